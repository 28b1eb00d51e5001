namespace Sbfem.Core

open Sbfem.Core.Numerics
open Sbfem.Core.Elements
open Sbfem.Core.Model
open Sbfem.Core.Solving

/// The solution at a point. Derivatives are NaN at a singular point, where they have no limit.
[<NoEquality; NoComparison; RequireQualifiedAccess>]
type Sample =
    /// `flux` is -conductivity × gradient.
    | Diffusion of value: float * gradient: Point * flux: Point
    /// The strain is the tensor's, so its shear parts are half the engineering ones.
    | Elastic of displacement: Point * strain: SymmetricTensor * stress: SymmetricTensor

/// A discrete function at one point, with the material there.
[<NoEquality; NoComparison>]
type internal PointValue =
    {
        Values: float[]
        /// The gradient of each component, less that of the element's rigid rotation, which would cost digits.
        Deformation: Point[]
        Spin: Point
        Medium: Medium
        Modulus: float
        /// The hoop strain and the thermal strain, where there may be any.
        Further: (float * SymmetricTensor) option
    }

    /// The strain and the stress.
    member at.State: SymmetricTensor * SymmetricTensor =
        match at.Further with
        | Some(hoop, thermal) -> at.Medium.State(at.Modulus, at.Deformation, hoop, thermal)
        | None -> at.Medium.Strain at.Deformation, at.Medium.Stress(at.Modulus, at.Deformation)

    member at.Gradient(c: int) : Point = at.Deformation[c] + Point.Axis(c).Cross at.Spin

    member at.Flux(c: int) : Point =
        if at.Further.IsSome then (snd at.State).Row c else at.Medium.Flux(at.Modulus, c, at.Deformation)

    /// The von Mises stress, or the size of the flux.
    member at.Intensity: float =
        if not at.Medium.Physics.IsElastic then (at.Flux 0).Length
        elif at.Further.IsSome then (snd at.State).VonMises
        else at.Medium.Stress(at.Modulus, at.Deformation).VonMises

    member at.Sample: Sample =
        if at.Medium.Physics.IsElastic then
            let strain, stress = at.State
            Sample.Elastic(Point.Of at.Values, strain, stress)
        else
            Sample.Diffusion(at.Values[0], at.Deformation[0], Point.Zero - at.Flux 0)

module internal PointValue =
    /// From values and gradients as they stand, with no rotation to add.
    let unturned (medium: Medium) (modulus: float) (values: float[], gradients: Point[]) : PointValue =
        { Values = values
          Deformation = gradients
          Spin = Point.Zero
          Medium = medium
          Modulus = modulus
          Further = None }

    /// From the values and gradients that an element has without its rotation. The array of values is changed.
    let create
        (point: Point)
        (rotation: RigidMotion)
        (medium: Medium)
        (modulus: float)
        (values: float[], gradients: Point[])
        : PointValue =
        let turned = rotation.Spin.Cross(point - rotation.Origin)

        for c in 0 .. values.Length - 1 do
            values[c] <- values[c] + turned[c]

        { Values = values
          Deformation = gradients
          Spin = rotation.Spin
          Medium = medium
          Modulus = modulus
          Further = None }

    /// With the material that a sector of an element has at that very point.
    let located (model: DiscreteModel) (e: int) (sector: int) (point: Point) (at: PointValue) : PointValue =
        let setup, cell = model.Setup, model.CellOf(e, sector)

        if setup.IsPlain then
            at
        else
            let isExterior = (model.Extent e).IsExterior

            let media, moduli =
                LocalMaterial.lawsFor
                    setup
                    cell
                    [| if isExterior then model.Mesh.Centroids[cell] else point |]
                    (fun () -> at.Values)

            let hoop =
                if not setup.HasHoop then 0.0
                elif point.X > model.Mesh.Slack then at.Values[0] / point.X
                else at.Deformation[0].X

            let thermal () =
                if isExterior then
                    LocalMaterial.noStrain
                else
                    (LocalMaterial.thermalStrains setup cell [| point |])[0]

            { at with
                Medium = media[0]
                Modulus = moduli[0]
                Further = if model.Physics.IsElastic then Some(hoop, thermal ()) else None }

    /// The value at sample i of a sector.
    let ofSample
        (model: DiscreteModel)
        (outline: Outline)
        (e: int)
        (sector: int)
        (sampler: Sampler)
        (i: int)
        : PointValue =
        let values = Array.init model.Components (fun c -> sampler.Value(c, i))
        let gradients = Array.init model.Components (fun c -> sampler.Gradient(c, i))

        unturned (outline.Medium sector) (outline.ModulusOf sector) (values, gradients)
        |> located model e sector sampler.Points[i]

    /// Fills the rows of a `ReferenceFunction`, point by point.
    let asReference (at: Point -> PointValue) (points: Mat) (rows: Mat) : unit =
        for j in 0 .. rows.Cols - 1 do
            let found = at (Coordinates.point points j)

            for row in 0 .. rows.Rows - 1 do
                rows[row, j] <- if row % 4 = 0 then found.Values[row / 4] else found.Gradient(row / 4)[row % 4 - 1]
