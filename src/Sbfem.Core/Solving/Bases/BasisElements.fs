namespace Sbfem.Core.Solving

open System.Collections.Concurrent
open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Meshes
open Sbfem.Core.Elements

/// One element of a basis, ready to be sampled.
[<NoEquality; NoComparison>]
type internal BasisElement =
    {
        Outline: Outline
        Unknowns: int[]
        IsOpen: bool
        HighestExponent: float
        /// The rings, offset included, of the function with these traces.
        Rings: float[] -> float[] -> Rings
    }

/// What a `Basis` needs of its elements.
type internal IBasisElements =
    abstract Mesh: Mesh
    abstract Components: int
    abstract Nodes: Point[]
    /// The number of elements within the body.
    abstract Count: int
    abstract Element: int -> BasisElement
    abstract ElementOf: cell: int -> int
    abstract Select: Selection -> int[]
    abstract NodesOn: facet: int -> int[]
    /// What an area or a volume at a point counts for: a thickness, or a turn about the axis.
    abstract Breadth: Point -> float
    abstract Stiffness: ElementSystem

/// The elements that the solver has chosen for a problem.
[<Sealed>]
type internal ProblemElements(model: DiscreteModel, stiffness: Stiffness) =
    let inside = Indices.where model.Count (fun e -> model.Dofs.Length e > 0 && not (model.Extent e).IsExterior)
    let places, nodes = Indices.inverse model.Count inside, model.Space.Positions()

    interface IBasisElements with
        member _.Mesh = model.Mesh
        member _.Components = model.Components
        member _.Nodes = nodes
        member _.Count = inside.Length
        member _.ElementOf cell = places[model.ElementOf cell]
        member _.Select facets = model.Setup.Select facets
        member _.NodesOn f = if model.Space.Carries f then model.Space.Nodes f else [||]
        member _.Breadth point = model.Setup.Breadth * model.Setup.Weight point

        member _.Stiffness =
            { stiffness.System with Scales = stiffness.System.Scales |> Array.map ((*) model.Setup.Breadth) }

        member _.Element i =
            let e, outline = inside[i], model.NewOutline()
            model.Load(outline, e)

            if (model.LocalSpace e).IsTensor then
                Code.UnsupportedCombination.Fail
                    "The functions of the tensor space cannot be sampled. Use another local space."

            let cell =
                Arena.Scratch.Scope(fun () ->
                    model.LocalCell(Work.Serial, Arena 0, outline, e, stiffness.Matrices.Known(Arena 0, e), false))

            let rings (traces: float[]) (radii: float[]) =
                lock cell (fun () ->
                    let field = cell.Field(Arena 0, traces, None)
                    let found = field.Rings (Arena 0) radii

                    { found with
                        U =
                            Mat.Init(
                                radii.Length,
                                found.U.Cols,
                                fun r j -> found.U[r, j] + field.Offset[j % model.Components]
                            ) })

            { Outline = outline
              Unknowns = model.Dofs.Copy e
              IsOpen = (model.Extent e).IsOpen
              HighestExponent = cell.HighestExponent
              Rings = rings }

/// One closed SBFEM element for each cell, with its own order and law.
[<Sealed>]
type internal LawElements(work: Work, given: Mesh, orders: int[], laws: LinearLaw[]) =
    let mesh, components = Isoparametric.atOrder work (Array.min orders) given, laws[0].Components
    let traces, shapes = MixedTraces(mesh, orders), ConcurrentDictionary<LinearLaw * int64, LawCell>()

    /// Cells that are equal up to shift and scale share their modes.
    let create (e: int) : Outline * int[] * LawCell =
        if not mesh.Centres[e].IsFinite then
            Code.NotStarShaped.At(mesh.Describe e).Fail
                "At the lowest order, no point of the cell sees all its curved facets. Raise that order."

        let outline = Outline(traces.Space, Diffusion, components)
        outline.Load(mesh.FacetsOf.Span e, mesh.Centres[e], laws[e].Medium, 1.0)
        let unknowns, rows = traces.In outline

        let key =
            [| for facet in outline.Facets[.. outline.Sectors - 1] do
                   for p in Array.append (Array.init facet.Corners facet.Corner) facet.Bulges do
                       yield! p.ToArray 3
               for i in 0..components .. rows.Rows - 1 do
                   yield! rows.Row(i).ToArray() |]
            |> Array.fold (fun sum value -> Hash.mix (sum + int64 (floor (1e11 * value + 0.618)))) 0L

        outline,
        unknowns,
        shapes.GetOrAdd(
            (laws[e], key),
            fun _ -> Fail.within ("In " + mesh.Describe e) (fun () -> LawCell(outline, laws[e], rows))
        )

    let elements = work.Map(mesh.CellCount, 1, fun e _ -> create e)

    interface IBasisElements with
        member _.Mesh = mesh
        member _.Components = components
        member _.Nodes = traces.Positions
        member _.Count = mesh.CellCount
        member _.ElementOf cell = cell
        member _.Select facets = Selection.facets given facets
        member _.NodesOn f = traces.NodesOn f
        member _.Breadth _ = 1.0

        member _.Stiffness =
            ElementSystem.ofMatrices
                (traces.Positions.Length * components)
                (elements
                 |> Array.mapi (fun e (outline, unknowns, cell) ->
                     unknowns, cell.Stiffness, outline.Scale, mesh.Centres[e]))

        member _.Element e =
            let outline, unknowns, cell = elements[e]

            { Outline = outline
              Unknowns = unknowns
              IsOpen = false
              HighestExponent = cell.HighestExponent
              Rings = fun values radii -> cell.Rings(Arena 0, values, radii) }
