namespace Sbfem.Core.Solving

open System
open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Meshes
open Sbfem.Core.Elements
open Sbfem.Core.Model

/// What is known of the whole of a model, of which a process may have a part.
[<NoEquality; NoComparison>]
type internal GlobalCounts =
    {
        /// The least and the greatest modulus.
        Softest: float
        Stiffest: float
        Elements: int64
        Nodes: int64
    }

    static member Of(setup: Setup, numbering: Numbering) : GlobalCounts =
        let whole, count = setup.Mesh.Whole, numbering.Space.NodeCount

        { Softest = whole.Min(Array.min setup.Materials.Modulus)
          Stiffest = whole.Max(Array.max setup.Materials.Modulus)
          Elements = setup.Mesh.WholeElementCount
          Nodes = whole.Count(if setup.Mesh.IsPart then (Indices.where count numbering.Nodes.Counts).Length else count) }

    member counts.Contrast: float = counts.Stiffest / counts.Softest

/// What one point entry does to the equations.
[<NoEquality; NoComparison>]
type internal PointTerm =
    {
        /// Unknowns, and the loads on them; in a part, its share of those.
        Loads: (int * float)[]
        /// Unknowns that no facet holds, and their prescribed values.
        Held: (int * float)[]
        /// Where it acts: its places, and the vertices on its edges.
        At: Point[]
        Warning: Diagnostic option
    }

/// A problem with its elements chosen and their unknowns numbered; see `Numbering`.
[<Sealed>]
type internal DiscreteModel
    private
    (
        openCells: OpenCells,
        patches: Patch[],
        numbering: Numbering,
        counts: GlobalCounts,
        processes: Communicator,
        openVarying: WeakReference<ILocalCell>[]
    ) =
    let setup, treated, space = openCells.Setup, openCells.Treated, numbering.Space
    let mesh, components, count = setup.Mesh, setup.Components, setup.Mesh.CellCount + patches.Length

    static let noneYet (all: Patch[]) : WeakReference<ILocalCell>[] =
        all |> Array.map (fun _ -> WeakReference<ILocalCell>(Unchecked.defaultof<_>))

    static let patchesOf (cells: OpenCells) : Patch[] =
        Array.append (Array.map fst cells.Treated) (Option.toArray (Unbounded.patch cells.Setup))

    static member Create(work: Work, cells: OpenCells, settings: Settings) : DiscreteModel =
        let given, all, processes = cells.Setup, patchesOf cells, settings.Processes
        let numbering = Numbering(work, given, all, processes)
        DiscreteModel(cells, all, numbering, GlobalCounts.Of(given, numbering), processes, noneYet all)

    /// The model of another problem on this one's numbering, if both have the same elements and held facets.
    /// Loads and materials can change the elements, since an open cell ends where they change along a ray.
    member _.ForElementsOf(cells: OpenCells) : DiscreteModel option =
        let other, all = cells.Setup, patchesOf cells

        let isSame =
            other.Physics = setup.Physics
            && other.Order = setup.Order
            && other.Mesh.HasCellsOf mesh
            && all = patches
            && Array.init components other.HeldFacets = Array.init components setup.HeldFacets
            && other.IsAxisymmetric = setup.IsAxisymmetric
            && other.Period.Axes = setup.Period.Axes

        if mesh.Whole.All isSame then
            Some(DiscreteModel(cells, all, numbering, GlobalCounts.Of(other, numbering), processes, noneYet all))
        else
            None

    /// The same elements under the loads of a setup that was made from this one's.
    member _.With(loaded: Setup) : DiscreteModel =
        DiscreteModel({ openCells with Setup = loaded }, patches, numbering, counts, processes, openVarying)

    /// The same elements with the loads of another case.
    member _.In(case: CaseLoads) : DiscreteModel =
        let cells = { openCells with Setup = setup.In case; Given = openCells.Given.In case }
        DiscreteModel(cells, patches, numbering, counts, processes, openVarying)

    member _.Setup = setup
    member _.Mesh = mesh
    member _.Processes: Communicator = processes

    /// For sums over the elements, which processes share even on a mesh that each holds whole.
    member _.Whole: Whole = Whole processes

    /// Kept here by `PointTerms.find`.
    member val PointTerms: Slot<PointTerm[]> = Slot()

    member _.Physics: Physics = setup.Physics
    member _.Components = components
    member _.Space: TraceSpace = space
    member _.Size: int = space.NodeCount * components
    member _.Count = count
    member _.Dofs: Lists = numbering.Dofs
    member _.PeriodicNodes: PeriodicNodes = numbering.PeriodicNodes
    member _.Nodes: NodeSharing = numbering.Nodes
    member _.GlobalCounts: GlobalCounts = counts

    /// Whether this process answers for an element. With a whole mesh it does for all, though it computes only its share.
    member _.Owns(e: int) : bool = numbering.Owns e

    member _.OwnsCell(cell: int) : bool = numbering.Owns(numbering.ElementOf cell)
    member model.OwnsFacet(f: int) : bool = model.OwnsCell(mesh.KeeperOf f)

    /// The scaling centre of each element.
    member _.Places: Point[] = numbering.Places
    member _.Patches: Patch[] = patches

    member _.Warnings: Diagnostic list =
        openCells.Warnings
        @ (patches |> Seq.filter _.IsExterior |> Seq.collect (Unbounded.warnings setup) |> List.ofSeq)

    /// The problem on its own mesh, before any cuts.
    member _.Given: Setup = openCells.Given
    member _.Untreated: SingularVertex[] = openCells.Untreated
    member _.Describe(e: int) : string = numbering.Describe e
    member _.FacetsOf(e: int) : ReadOnlySpan<int> = numbering.FacetsOf e
    member _.ElementOf(cell: int) : int = numbering.ElementOf cell
    member _.Patch(e: int) : Patch = patches[e - mesh.CellCount]

    /// The open elements, with the reason for each.
    member _.SingularElements: (int * SingularKind)[] =
        treated |> Array.mapi (fun p (_, kind) -> mesh.CellCount + p, kind)

    /// What `find` makes of each of the `SingularElements` of the whole mesh, on the process that owns it.
    member model.OfAllSingular(find: int * SingularKind -> 'T) : 'T[] =
        let own = model.SingularElements |> Array.filter (fst >> numbering.Owns)
        let orderOf (e: int) = openCells.Precedences[e - mesh.CellCount], numbering.Places[e].Y, numbering.Places[e].X

        if mesh.IsPart then
            mesh.Whole.Concat [| for e, kind in own -> orderOf e, find (e, kind) |] |> Array.sortBy fst |> Array.map snd
        else
            Array.map find own

    member _.ExteriorElement: int option = if patches.Length > treated.Length then Some(count - 1) else None

    /// The elements that this process computes, along a space-filling curve.
    member _.Own: int[] = numbering.Own

    /// The own elements that pass a test.
    member model.Chosen(inner: Work, wanted: int -> bool) : int[] =
        let own = model.Own
        Bulk.pick inner own (Bulk.where inner own.Length (fun i -> wanted own[i]))

    member model.Extent(e: int) : Extent =
        if e < mesh.CellCount then Closed
        elif model.Patch(e).IsExterior then Exterior
        else Open

    /// The cell that gives a sector of an element its material.
    member model.CellOf(e: int, sector: int) : int = if e < mesh.CellCount then e else model.Patch(e).Behind[sector]

    /// The point that a place in an element stands for.
    member model.PointOf(e: int, place: Place) : Point =
        let rim = mesh.Facet(model.FacetsOf(e)[place.Sector]).Frame(place.Eta.X, place.Eta.Y).At
        model.Places[e] + place.Xi * (rim - model.Places[e])

    /// Whether an element's matrix needs quadrature along the rays.
    member model.Varies(e: int) : bool =
        not setup.IsPlain
        && (if e < mesh.CellCount then
                setup.Varies e
            else
                not (model.Patch e).IsExterior && Array.exists setup.Varies (model.Patch e).Behind)

    /// The SBFEM space does not suit a closed cell whose law varies, which takes the Duffy space in its place.
    member _.LocalSpace(e: int) : LocalSpace =
        if e >= mesh.CellCount then ScaledBoundary
        elif setup.Varies e && setup.Materials.Space(e).IsScaledBoundary then Duffy None
        else setup.Materials.Space e

    member private model.Variation(e: int) : Variation =
        LocalMaterial.variation setup model.Places[e] (model.Extent e).IsExterior (fun s -> model.CellOf(e, s))

    /// Where an unknown lies, for a message.
    member _.PlaceOf(dof: int) : string = space.Positions().[dof / components].Show mesh.Dim

    /// The unknowns of a facet that carries nodes.
    member _.DofsOn(facet: int) : int[] =
        space.Nodes facet |> Array.collect (fun node -> Array.init components ((+) (node * components)))

    member _.NewOutline() : Outline = Outline(space, setup.Physics)

    member model.Load(outline: Outline, e: int) : unit =
        if e < mesh.CellCount then
            outline.Load(mesh.FacetsOf.Span e, mesh.Centres[e], setup.Materials.Medium e, setup.Materials.Modulus[e])
        else
            setup.Load(outline, model.Patch e)

    /// The scaled cell of the element that `outline` holds.
    member model.Scaled(home: Arena, outline: Outline, e: int) : ScaledCell =
        let held =
            if e < mesh.CellCount then
                [||], [||]
            else
                setup.HeldIn(outline, model.Patch e), setup.SlidesIn(outline, model.Patch e)

        if setup.IsAxisymmetric && (model.Extent e).IsExterior then
            ScaledCell.ofCoefficients
                home
                outline
                (RingCoefficients.aboutAxis home outline (model.Variation e))
                Exterior
                held
        else
            ScaledCell.withSlides home outline (model.Extent e) held

    /// It is kept until the garbage collector takes it.
    member private model.OpenVarying(inner: Work, e: int) : ILocalCell =
        match openVarying[e - mesh.CellCount].TryGetTarget() with
        | true, known -> known
        | _ ->
            let home, outline = Arena 0, model.NewOutline()
            model.Load(outline, e)

            let made =
                LocalCell.varying inner home outline (model.Scaled(home, outline, e)) ScaledBoundary (model.Variation e)

            openVarying[e - mesh.CellCount].SetTarget made
            made

    member model.LocalCell(inner: Work, home: Arena, outline: Outline, e: int, known: Mat, shared: bool) : ILocalCell =
        try
            let space = model.LocalSpace e

            if space.IsTensor && (model.Varies e || setup.Materials.IsHeated e) then
                Code.UnsupportedCombination.Fail
                    "The tensor space takes no graded material, no thermal strain and no axisymmetry. Use another space."
            elif not (model.Varies e) then
                LocalCell.create inner home outline (model.Scaled(home, outline, e)) space known shared
            elif e < mesh.CellCount then
                LocalCell.varying
                    inner
                    home
                    outline
                    (ScaledCell.withoutCoefficients home outline)
                    space
                    (model.Variation e)
            else
                model.OpenVarying(inner, e)
        with :? SbfemErrorException as failure ->
            Fail.within ("In " + numbering.Describe e) (fun () -> raise failure)

    /// All unknowns as the paper counts them: those inside the cells of the polynomial spaces too.
    member model.CountUnknowns() : int64 =
        let outline = model.NewOutline()

        let inner (e: int) =
            model.Load(outline, e)
            int64 (components * LocalCell.innerUnknowns (model.LocalSpace e) outline)

        let inside =
            numbering.Sequence
            |> Array.sumBy (fun e ->
                if e >= mesh.CellCount || setup.Materials.Space(e).IsScaledBoundary then 0L else inner e)

        counts.Nodes * int64 components + int64 (mesh.Whole.Total(float inside))
