namespace Sbfem.Core.Model

open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Meshes

/// Spreads a total force or moment over some facets, as a traction or a pressure that has just that total.
module internal Spreading =
    /// Points of the owned facets, each with its outward unit normal and its area.
    let private ruleOn (problem: Problem) (count: int) (facets: int[]) : (Point * Point * float)[] =
        let mesh = problem.Mesh

        [| for f in Array.filter mesh.OwnsFacet facets do
               let facet = mesh.OutwardFacet(f, mesh.CellAt f)

               for at, weight in Facet.quadrature facet.Corners (Gauss.legendre count) ||> Array.zip ->
                   let frame = facet.Frame(at.X, at.Y)
                   frame.At, frame.Normal.Unit, weight * frame.Normal.Length * defaultArg problem.Thickness 1.0 |]

    let private integral (mesh: Mesh) (rule: (Point * Point * float)[]) (integrand: Point -> Point -> Point) : Point =
        let sum = (rule |> Array.sumBy (fun (at, normal, area) -> area * integrand at normal)).ToArray 3
        mesh.Whole.Sum sum
        Point.Of sum

    /// An entry's `At`, or else the centroid of its facets.
    let pointOf (problem: Problem) (entry: Boundary) (facets: Lazy<int[]>) : Point =
        entry.At
        |> Option.defaultWith (fun () ->
            let over =
                integral problem.Mesh (ruleOn problem (if problem.Mesh.Bulges.Length = 0 then 3 else 10) facets.Value)

            let centroid = over (fun x _ -> x) / (over (fun _ _ -> Point.Axis 0)).X
            if problem.IsAxisymmetric then Point(0.0, centroid.Y) else centroid)

    /// For each component, the terms of the traction F / A + ω × r, where r starts at the centroid and ∫ r × (ω × r) is the moment about that.
    let linear
        (problem: Problem)
        (facets: int[])
        (force: Field list, moment: Field list, at: Point option)
        : Field list[] =
        let mesh = problem.Mesh
        let over = integral mesh (ruleOn problem (if mesh.Bulges.Length = 0 then 3 else 10) facets)
        let area = (over (fun _ _ -> Point.Axis 0)).X
        let centroid = over (fun x _ -> x) / area
        let inertia = Jacobian.Of(fun spin -> over (fun x _ -> (x - centroid).Cross(spin.Cross(x - centroid))))

        let spinOf (turning: Point) =
            if mesh.Dim = 2 then (turning.Z / inertia.AlongZ.Z) * Point.Axis 2 else inertia.Solve turning

        let units =
            [ for a, part in List.indexed force do
                  part, Point.Axis a / area, spinOf ((defaultArg at centroid - centroid).Cross(Point.Axis a))
              for a, part in List.indexed moment do
                  part, Point.Zero, spinOf (Point.Axis(if mesh.Dim = 2 then 2 else a)) ]

        Array.init mesh.Dim (fun c ->
            let steady, timed =
                units
                |> List.map (fun (part, even, spin) -> Field.constant part, part, even[c], Point.Axis(c).Cross spin)
                |> List.partition (fun (size, _, _, _) -> size.IsSome)

            FieldAlgebra.affine
                (steady |> List.sumBy (fun (size, _, even, _) -> size.Value * even))
                (steady |> List.sumBy (fun (size, _, _, slope) -> size.Value * slope))
                centroid
            :: [ for _, part, even, slope in timed -> FieldAlgebra.times (FieldAlgebra.affine even slope centroid) part ])

    /// The axis of a round bore, a point of that axis, and the radius, which is negative for a shaft.
    let private bore (mesh: Mesh) (rule: (Point * Point * float)[]) : Point * Point * float =
        let over = integral mesh rule
        let area = (over (fun _ _ -> Point.Axis 0)).X

        let centroid, spread =
            over (fun x _ -> x) / area, Jacobian.Of(fun way -> over (fun _ normal -> normal.Dot way * normal) / area)

        // The normals are all across the axis, and their lines meet on it.
        let axis =
            [ spread.Cofactors.AlongX; spread.Cofactors.AlongY; spread.Cofactors.AlongZ ]
            |> List.maxBy _.Length
            |> _.Unit

        let across (way: Point) = way - axis.Dot way * axis
        let offLine (normal: Point) (way: Point) = across way - normal.Dot way * normal

        let centre =
            centroid
            + (Jacobian.Of(fun way -> way - spread.Apply way))
                .Solve(over (fun x normal -> offLine normal (x - centroid)) / area)

        let radius = (over (fun x normal -> normal.Dot(centre - x) * Point.Axis 0)).X / area

        let misses =
            over (fun x normal ->
                Point(
                    ((across (x - centre)).Length / abs radius - 1.0) ** 2.0,
                    axis.Dot normal ** 2.0,
                    (normal + across (x - centre) / radius).Length ** 2.0
                ))
            / area

        if not (misses.X < 1e-3 && misses.Y < 1e-3 && misses.Z < 0.06) then
            Code.InvalidValue.Fail
                "A bearing needs the wall of one round bore or pin, and these facets are none. Select that wall alone, or give a force."

        axis, centre, radius

    /// The pressure max(0, g · (x - centre)) of a pin. On less than the whole bore, g turns so that the total is still the force.
    let bearing (problem: Problem) (facets: int[]) (force: Point) : Field =
        let mesh = problem.Mesh
        let fine = (4e5 / float (mesh.Whole.Count facets.Length)) ** (1.0 / float (mesh.Dim - 1))
        let rule = ruleOn problem (System.Math.Clamp(int fine, 4, 60)) facets
        let axis, centre, radius = bore mesh (ruleOn problem 4 facets)

        if abs (axis.Dot force) > 1e-3 * force.Length then
            Code.InvalidValue.Fail
                $"The bore runs along {axis.Show 3}, and a pin cannot press that way. Give that part as a force in an entry of its own."

        let across (way: Point) = way - axis.Dot way * axis

        let improved (slope: Point) (_: int) =
            let pushed (way: Point) =
                integral mesh rule (fun x normal ->
                    if slope.Dot(x - centre) > 0.0 then -way.Dot(across (x - centre)) * normal else Point.Zero)

            across ((Jacobian.Of(fun way -> across (pushed way) + axis.Dot way * axis)).Solve(across force))

        let slope = List.fold improved (across force / radius) [ 1..6 ]
        let total = integral mesh rule (fun x normal -> -(max 0.0 (slope.Dot(x - centre))) * normal)

        if not ((total - across force).Length < 1e-3 * force.Length && (radius * slope).Unit.Dot force.Unit > 0.9) then
            Code.InvalidValue.Fail
                "The facets lack the side of the bore that the pin presses on. Select the whole wall, or turn the force."

        FieldAlgebra.combine Op.Max (FieldAlgebra.affine 0.0 slope centre) (Field.Constant 0.0)
