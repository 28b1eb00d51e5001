namespace Sbfem.Core

open System.Numerics
open MathNet.Numerics.LinearAlgebra
open Sbfem.Core.Numerics
open Sbfem.Core.Meshes
open Sbfem.Core.Elements

/// The material of a single element.
[<NoEquality; NoComparison; RequireQualifiedAccess>]
type MaterialLaw =
    /// A conductivity of 1.
    | Laplace
    /// A symmetric matrix of conductivities.
    | Conducting of Matrix<float>
    /// An isotropic solid.
    | Elastic of physics: Physics * young: float * poisson: float
    /// An anisotropic solid, with its matrix as in `ElasticLaw.Stiffness`.
    | Stiffness of physics: Physics * matrix: Matrix<float>

    member internal law.Medium(d: int) : Medium * float =
        let fits (physics: Physics) = physics <> Diffusion && (physics = Elasticity) = (d = 3)

        match law with
        | Laplace -> Medium.identity, 1.0
        | Conducting k when k.RowCount = d && k.ColumnCount = d -> Medium.conducting (k.ToRowArrays())
        | Elastic(physics, young, poisson) when fits physics ->
            Medium.elastic physics poisson, Medium.requirePositive "Young's modulus" young
        | Stiffness(physics, m) when
            fits physics && m.RowCount = m.ColumnCount && (m.RowCount = 6 || (m.RowCount = 3 && d = 2))
            ->
            Anisotropy.medium physics Anisotropy.usualAxes (Anisotropy.ofMatrix (m.ToRowArrays()))
        | _ ->
            Code.WrongDimension.Fail
                $"The material does not fit an element in {d}D. Give a {d} by {d} matrix, or elasticity of that dimension."

    /// The same law as a tensor, in two or three dimensions.
    member law.Linear(dimension: int) : Result<LinearLaw, SbfemError> =
        Outcome.attempt (fun () ->
            let medium, modulus = law.Medium dimension in LinearLaw.OfMedium(dimension, medium, modulus))

/// An S-element with a trace degree and a material: the paper's matrices, in physical units.
/// Unknown c of node i is number i × Components + c; unknowns on held side faces are left out.
/// Every matrix is a new copy, and nothing is computed until it is asked for.
[<Sealed>]
type LocalElement private (shape: SElement, order: int, medium: Medium, modulus: float) =
    let outline = Outline(TraceSpace(Work.Serial, shape.Host, order, shape.Region.Facets), medium.Physics)
    do outline.Load(System.ReadOnlySpan shape.Region.Facets, shape.Centre, medium, modulus)

    do
        if outline.Unknowns > Limits.cellUnknowns then
            Code.OverLimit.Fail
                $"The element has {outline.Unknowns} unknowns; the limit is {Limits.cellUnknowns}. Use a lower order."

    let home = Arena 0
    let cell = ScaledCell.create home outline shape.Kind (outline.Held(shape.HeldSides, (fun _ _ -> true)))
    let spaces = System.Collections.Generic.Dictionary<LocalSpace, ILocalCell>()

    let localCell (space: LocalSpace) : ILocalCell =
        lock home (fun () ->
            if not (spaces.ContainsKey space) then
                LocalCell.requireValid space

                if (space <> ScaledBoundary && shape.Kind = Exterior) || (space = Tensor && shape.Kind <> Closed) then
                    Code.UnsupportedCombination.Fail
                        "This local space is not defined on this kind of element. Use the SBFEM space."

                spaces[space] <- LocalCell.create Work.Serial home outline cell space (Mat(0, 0)) false

            spaces[space])

    let s () : Mat = (localCell ScaledBoundary).Powers.Value.Interior.S
    let modes = lazy (Modes.eigen (s().ToMatrix()))

    /// The mass, and the bubbles that do not depend on others.
    let withBubbles =
        lazy
            (if shape.Kind = Exterior then
                 Code.UnsupportedCombination.Fail "An exterior has no finite mass matrix."

             let density = { OfSector = (fun _ -> 1.0); At = None }

             let mass =
                 lock home (fun () ->
                     CellMass.Create(Arena 0, outline, localCell ScaledBoundary, density, MassUse.Shifts))

             mass,
             Indices.where mass.Bubbles.Count (fun j -> Dense.dot mass.Bubbles.Mixing j mass.Bubbles.Mixing j > 0.0))

    member internal _.Outline: Outline = outline
    member internal _.Cell: ScaledCell = cell

    member internal _.Extend(space: LocalSpace, trace: float[]) : CellField =
        let field =
            lock home (fun () ->
                (localCell space).Field(Arena 0, cell.Widen(Arena 0, Mat.OfRow trace).Row(0).ToArray(), None))

        { field with Rings = fun arena radii -> lock home (fun () -> field.Rings arena radii) }

    /// Its geometry, with curves no higher in degree than the traces.
    member _.Shape: SElement = shape
    /// The degree of the traces.
    member _.Order: int = order
    /// The number of unknowns at each node.
    member _.Components: int = medium.Components

    /// The number of unknowns.
    member _.Size: int = cell.Size

    /// Where the nodes lie.
    member _.Nodes: Point list =
        let positions = outline.Positions()

        [ for i in 0 .. medium.Components .. cell.Size - 1 ->
              shape.Centre + outline.Size * positions[cell.FreeAt i / medium.Components] ]

    /// The paper's E11.
    member _.E0: Matrix<float> = outline.Scale * cell.E.E0.ToMatrix()

    /// The paper's E12, and the transpose of its E21. For an exterior the sign is already changed, as the formulas need.
    member _.E1: Matrix<float> = outline.Scale * cell.E.E1.ToMatrix()

    /// The paper's E22.
    member _.E2: Matrix<float> = outline.Scale * cell.E.E2.ToMatrix()

    /// K of a local space: uᵀ K u is the least energy of a function of that space with the trace u.
    member _.StiffnessOf(space: LocalSpace) : Matrix<float> =
        let kept = Array.init cell.Size cell.FreeAt
        lock home (fun () -> outline.Scale * (Dense.pick (Arena 0) (localCell space).Stiffness kept kept).ToMatrix())

    /// K of the SBFEM space.
    member element.Stiffness: Matrix<float> = element.StiffnessOf ScaledBoundary

    /// S = E0⁻¹ (K - E1ᵀ): the SBFEM functions are ξ^S u.
    member _.S: Matrix<float> = s().ToMatrix()

    /// The eigenvalues of S, by ascending real part.
    member _.Exponents: Complex list = List.ofArray (fst modes.Value)

    /// The eigenvectors of S as columns, in the order of the exponents.
    member _.Modes: Matrix<Complex> = (snd modes.Value).Clone()

    /// uᵀ M u is the integral of |u|² over the element.
    member _.Mass: Matrix<float> =
        if shape.Kind = Exterior then
            Code.UnsupportedCombination.Fail "An exterior has no finite mass matrix."

        let arena, kept = Arena 0, Array.init cell.Size cell.FreeAt

        let boundary =
            Dense.pick
                arena
                (RawMass.ofBoundary arena outline (fun _ points -> Array.create points.Length 1.0))
                kept
                kept

        pown outline.Size shape.Dimension
        * (Modes.mass arena (s ()) cell.D (ScaledCell.highestExponent cell) boundary).ToMatrix()

    /// The bubbles that vibration and time add to the SBFEM space: functions that are zero on the facets. Each has the
    /// energy 1 and a mass of its own, and the stiffness couples it to nothing.
    member _.BubbleCount: int = (snd withBubbles.Value).Length

    /// The mass matrix for a density of 1, on the unknowns and then the bubbles.
    member _.MassWithBubbles: Matrix<float> =
        let mass, bubbles = withBubbles.Value
        let kept = Array.append (Array.init cell.Size cell.FreeAt) (bubbles |> Array.map ((+) outline.Unknowns))
        let unit (i: int) = if i < cell.Size then 1.0 else 1.0 / sqrt outline.Scale
        let size = pown outline.Size shape.Dimension

        Matrix<float>
            .Build.Dense(kept.Length, kept.Length, fun i j -> size * unit i * unit j * mass.Matrix[kept[i], kept[j]])

    /// The components of a bubble at a point of the element.
    member _.BubbleAt(index: int, point: Point) : Result<float list, SbfemError> =
        Outcome.attempt (fun () ->
            let mass, bubbles = withBubbles.Value
            let place, miss = Location.inSectors shape.Host shape.Region.Facets shape.Centre point

            if index < 0 || index >= bubbles.Length then
                Code.InvalidValue.Fail $"There is no bubble {index}. They are numbered from 0 to {bubbles.Length - 1}."

            if miss > 1e-6 || place.Xi > 1.0 + 1e-9 then
                Code.OutsideBody.Fail $"The point {point} lies outside the element. Move it inside."

            let amounts, own = mass.Bubbles.Mixing.Row(bubbles[index]).ToArray(), localCell ScaledBoundary

            lock home (fun () ->
                let particular =
                    own.SolveParticular(outline, mass.Sources.AddTo(Loading.none medium.Components, amounts))

                let field = own.Field(Arena 0, Array.zeroCreate outline.Unknowns, Some particular)
                [ for value in fst (Sampling.at outline shape.Kind field place) -> value / sqrt outline.Scale ]))

    /// The element for Laplace's equation.
    static member Create(shape: SElement, order: int) : Result<LocalElement, SbfemError> =
        LocalElement.Create(shape, order, MaterialLaw.Laplace)

    static member Create(shape: SElement, order: int, law: MaterialLaw) : Result<LocalElement, SbfemError> =
        Outcome.attempt (fun () ->
            Limits.requireOrder shape.Dimension order
            let medium, modulus = law.Medium shape.Dimension

            // As in a solve, curves come down to the degree of the traces, which can then follow a rigid motion.
            let isLowered = shape.Region.Facets |> Array.exists (fun f -> shape.Host.Facet(f).Degree > order)
            let host = if isLowered then Isoparametric.atOrder Work.Serial order shape.Host else shape.Host
            let facets = Array.map2 (fun f cell -> host.OutwardFacet(f, cell)) shape.Region.Facets shape.Region.Behind

            if isLowered && not (Kernel.depth (System.ReadOnlySpan facets) shape.Centre > 0.0) then
                Code.NotStarShaped.Fail
                    $"At order {order} the centre does not see all the curved facets. Raise the order."

            LocalElement({ shape with Host = host }, order, medium, modulus))
