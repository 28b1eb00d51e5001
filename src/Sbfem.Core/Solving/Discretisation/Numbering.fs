namespace Sbfem.Core.Solving

open System
open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Meshes
open Sbfem.Core.Model
open Sbfem.Core.Elements

/// The S-elements of a mesh and their unknowns: the paper's space S_k^h. Element e is cell e, which has no unknowns
/// if it was merged, or else patch e - CellCount. Unknown c of node i has the number i × components + c.
/// In a part of a mesh the ghost cells have no unknowns either, though the ghost patches do.
[<Sealed>]
type internal Numbering(work: Work, setup: Setup, patches: Patch[], processes: Communicator) =
    let mesh, order, physics, components = setup.Mesh, setup.Order, setup.Physics, setup.Components
    let count = mesh.CellCount + patches.Length
    let elementOf = Array.init mesh.CellCount id

    do
        patches
        |> Array.iteri (fun p patch ->
            for cell in patch.Cells do
                elementOf[cell] <- mesh.CellCount + p)

    let ownsPatch =
        patches
        |> Array.map (fun patch ->
            let isAtCentre = mesh.CornersOf >> Array.exists (fun v -> mesh.Points[v].Equals patch.Centre)
            not mesh.IsPart || mesh.OwnsVertex(Array.filter isAtCentre patch.Cells))

    let owns (e: int) : bool = if e < mesh.CellCount then mesh.OwnsCell e else ownsPatch[e - mesh.CellCount]

    let facetsOf (e: int) : ReadOnlySpan<int> =
        if e >= mesh.CellCount then ReadOnlySpan patches[e - mesh.CellCount].Facets
        elif elementOf[e] = e && mesh.OwnsCell e then mesh.FacetsOf.Span e
        else ReadOnlySpan.Empty

    let places =
        if patches.Length = 0 then
            mesh.Centres
        else
            Array.append mesh.Centres (patches |> Array.map _.Centre)

    /// Along a space-filling curve: nodes are numbered, and processes get their shares, in this order.
    let sequence =
        let all = Morton.order work places

        if patches.Length = 0 && not mesh.IsPart then
            all
        else
            all |> Array.filter (fun e -> owns e && not (facetsOf e).IsEmpty)

    /// The facets of ghosts that bear on a part's own nodes, and so carry nodes too.
    let ofGhosts () : int[] =
        let isClosed (cell: int) = elementOf[cell] = cell

        Array.concat
            [ patches |> Array.collect _.Facets
              setup.FacetsWithConditions |> Array.filter (mesh.CellsAt >> Array.exists isClosed)
              Sites.cellsAt mesh setup.Spots |> Array.filter isClosed |> Array.collect mesh.FacetsOf.Copy ]

    let space =
        Limits.requireUnknowns mesh.Dim (float mesh.FacetCount, mesh.IsPart) order components processes.Ranks

        let seen, facets = Array.zeroCreate<bool> mesh.FacetCount, ResizeArray<int> mesh.FacetCount

        for e in sequence do
            for f in facetsOf e do
                if not seen[f] then facets.Add f
                seen[f] <- true

        for f in (if mesh.IsPart then ofGhosts () else [||]) do
            if not seen[f] then facets.Add f
            seen[f] <- true

        TraceSpace(work, mesh, order, facets.ToArray())

    let describe (e: int) : string =
        if e < mesh.CellCount then mesh.Describe e
        elif patches[e - mesh.CellCount].IsExterior then "the unbounded medium"
        else $"the cells merged about {places[e].Show mesh.Dim}"

    let dofs =
        let part (first: int) (last: int) =
            let outline, lists = Outline(space, physics), ListsBuilder(last - first, 16 * (last - first))

            for e in first .. last - 1 do
                if not (facetsOf e).IsEmpty then
                    outline.Number(facetsOf e)

                    if outline.Unknowns > Limits.cellUnknowns then
                        Code.OverLimit.Fail
                            $"There are {outline.Unknowns} unknowns on {describe e}; the limit for one S-element is {Limits.cellUnknowns}. Use a lower order, or fewer facets there."

                    for i in 0 .. outline.NodeCount - 1 do
                        for c in 0 .. components - 1 do
                            lists.Add(outline.Node i * components + c)

                lists.Close()

            lists.Build()

        Bulk.concatLists work (work.Map(count, 4096, part))

    let shareStart (rank: int) : int = int (int64 sequence.Length * int64 rank / int64 processes.Ranks)

    let share (rank: int) : int[] =
        if processes.Ranks = 1 || mesh.IsPart then
            sequence
        else
            sequence[shareStart rank .. shareStart (rank + 1) - 1]

    let periodicNodes =
        PeriodicNodes.Find(
            work,
            space,
            setup.Seams() |> Array.filter (fun seam -> space.Carries seam.First && space.Carries seam.Second)
        )

    let nodes =
        if mesh.IsPart then
            let isTouched = Subdomain.touched work components (space.NodeCount * components, dofs) sequence
            NodeSharing.OfPart(space, periodicNodes, components, Array.get elementOf >> owns, isTouched)
        else
            NodeSharing.OfWhole(processes, components)

    member _.Space: TraceSpace = space
    member _.PeriodicNodes: PeriodicNodes = periodicNodes
    member _.Nodes: NodeSharing = nodes
    member _.Owns(e: int) : bool = owns e
    member _.Dofs: Lists = dofs
    member _.Places: Point[] = places
    member _.Sequence: int[] = sequence
    member _.Describe(e: int) : string = describe e
    member _.FacetsOf(e: int) : ReadOnlySpan<int> = facetsOf e
    member _.ElementOf(cell: int) : int = elementOf[cell]
    member val Own: int[] = share processes.Rank
