namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Core.Model

/// On a free or loaded surface the traction is known, and the derivatives along the surface are the most accurate ones.
/// Together they give the whole stress.
module internal SurfaceStress =
    /// Points nearer to a face than this, in barycentric terms, lie on it.
    [<Literal>]
    let Near = 2e-3

    /// Whether the traction or the flux on a facet of the problem's mesh is known; -1 is no facet.
    let isKnown (setup: Setup) (f: int) : bool =
        let isApplied (condition: ComponentCondition) =
            condition.IsFree || (condition.IsApplied && not condition.IsSpring && not condition.HasRigid)

        f >= 0
        && setup.Mesh.IsBoundary f
        && not (setup.MayTouch f || setup.IsNonlinearOn f)
        && (setup.ConditionSetOf f < 0 || Array.forall isApplied (setup.Conditions f))

    /// That traction, where the solution has a value.
    let traction (setup: Setup) (f: int) (point: Point, normal: Point) (value: float) : Point =
        let ofField (c: int) (field: Field) =
            Field.constant field |> Option.defaultWith (fun () -> setup.Values(f, c, field, [| point |])[0])

        let ofPart (c: int) (part: ComponentCondition) =
            match part with
            | ComponentCondition.Load field -> ofField c field
            | ComponentCondition.Pressure field -> -normal[c] * ofField c field
            | ComponentCondition.Convection(film, ambient, flux) ->
                ofField c flux + ofField c film * (ofField c ambient - value)
            | _ -> 0.0

        let ofComponent (c: int) =
            if c < setup.Components then List.sumBy (ofPart c) (setup.Condition(f, c).Parts) else 0.0

        if setup.ConditionSetOf f < 0 then
            Point.Zero
        else
            Point(ofComponent 0, ofComponent 1, ofComponent 2)

    /// Changes the derivatives along the normal so that they give a traction.
    let impose (medium: Medium) (modulus: float) (normal: Point) (traction: Point) (gradients: Point[]) : unit =
        let inline miss (a: int) = traction[a] / modulus - medium.Flux(1.0, a, gradients).Dot normal
        let inline acoustic (a: int) (b: int) = medium.Apply(a, b, normal).Dot normal

        if gradients.Length = 1 then
            gradients[0] <- gradients[0] + (miss 0 / acoustic 0 0) * normal
        else
            let inline column (b: int) = Point(acoustic 0 b, acoustic 1 b, acoustic 2 b)

            let amounts =
                { AlongX = column 0; AlongY = column 1; AlongZ = column 2 }.Solve(Point(miss 0, miss 1, miss 2))

            for a in 0..2 do
                gradients[a] <- gradients[a] + amounts[a] * normal
