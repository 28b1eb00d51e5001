namespace Sbfem.Core.Solving

open System
open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Meshes

/// Names the nodes that a part may share, alike on every process.
module private NodeKeys =
    /// For the wanted vertices, and 0 for the others. The cells about a vertex tell the two faces of a crack apart.
    let ofVertices (mesh: Mesh) (isWanted: bool[]) : int64[] =
        let ids, least = mesh.Naming.Part.Value.Ids, Array.create mesh.PointCount Int64.MaxValue

        for f in 0 .. mesh.FacetCount - 1 do
            for v in mesh.Loops.Span f do
                if isWanted[v] then
                    for cell in mesh.CellsAt f do
                        least[v] <- min least[v] ids[mesh.Source[cell]]

        Array.init mesh.PointCount (fun v ->
            if isWanted[v] then Hash.mix (Fragment.placeKey mesh.Points[v] + least[v]) else 0L)

    /// It depends on the order of the corners, as the order of the facet's inner nodes does.
    let ofFacet (mesh: Mesh) (vertexKeys: int64[]) (f: int) : int64 =
        mesh.Loops.Copy f |> Array.fold (fun key v -> Hash.mix (key + vertexKeys[v])) 1L

    /// For the nodes on some facets, and on every edge between their vertices; 0 for the others.
    let ofNodes (space: TraceSpace) (vertexKeys: int64[]) (facets: int[]) : int64[] =
        let mesh, order, keys = space.Mesh, space.Order, Array.zeroCreate space.NodeCount

        for v in Indices.where vertexKeys.Length (fun v -> vertexKeys[v] <> 0L && space.VertexNodes[v] >= 0) do
            keys[space.VertexNodes[v]] <- vertexKeys[v]

        for f in facets do
            let nodes, key = space.Nodes f, ofFacet mesh vertexKeys f

            space.Reference(mesh.Loops.Length f).Inner
            |> Array.iteri (fun i inner -> keys[nodes[inner]] <- Hash.mix (key + int64 i))

        for f in (if mesh.Dim = 3 && order > 1 then space.Facets else [||]) do
            let loop = mesh.Loops.Span f

            for c in 0 .. loop.Length - 1 do
                let a, b = vertexKeys[loop[c]], vertexKeys[loop[(c + 1) % loop.Length]]

                if a <> 0L && b <> 0L then
                    let nodes, along = space.Nodes f, space.Reference(loop.Length).Edges[c]

                    for i in 1 .. order - 1 do
                        keys[nodes[along[i]]] <-
                            Hash.mix (Hash.mix (min a b) + max a b + int64 (if a < b then i else order - i))

        keys

/// How the processes share the nodes of a model. Where each has the whole mesh, each has every node, and counts it. A part
/// has the nodes of its own elements and their periodic copies, and counts those that it owns. It also numbers some further
/// nodes of its ghosts, whose values mean nothing.
[<Sealed>]
type internal NodeSharing private (processes: Communicator, components: int, shared: (Sharing * bool[]) option) =
    static member OfWhole(processes: Communicator, components: int) : NodeSharing =
        NodeSharing(processes, components, None)

    /// `isOwn` says whether a cell lies in an own element, and `isTouched` whether a node does.
    static member OfPart
        (space: TraceSpace, periodicNodes: PeriodicNodes, components: int, isOwn: int -> bool, isTouched: bool[])
        : NodeSharing =
        let mesh, has, processes = space.Mesh, Array.copy isTouched, space.Mesh.Processes
        periodicNodes.Each(1, fun copy original -> has[original] <- has[original] || has[copy])
        periodicNodes.Each(1, fun copy original -> has[copy] <- has[original])

        let borders =
            space.Facets
            |> Array.filter (fun f -> not (mesh.IsBoundary f) && isOwn mesh.Sides[2 * f] <> isOwn mesh.Sides[2 * f + 1])

        let facets, isWanted =
            Array.append borders (Seams.facetsOf periodicNodes.Seams), Array.zeroCreate mesh.PointCount

        facets |> Array.iter (mesh.Loops.Copy >> Array.iter (fun v -> isWanted[v] <- true))
        let vertexKeys = NodeKeys.ofVertices mesh isWanted

        // A border that its other side sees differently would act as a crack.
        let across =
            Sharing(
                processes,
                borders.Length,
                Array.init borders.Length id,
                Array.map (NodeKeys.ofFacet mesh vertexKeys) borders
            )

        for i in Array.except (Array.collect across.With [| 0 .. processes.Ranks - 1 |]) [| 0 .. borders.Length - 1 |] do
            Code.ComputationFailed.Fail
                $"The parts of the mesh do not fit each other near {mesh.Facet(borders[i]).Middle.At.Show mesh.Dim}. Use another number of processes, and please report this."

        let keys = NodeKeys.ofNodes space vertexKeys facets
        let items = Indices.where keys.Length (fun node -> has[node] && keys[node] <> 0L)
        let sharing = Sharing(processes, keys.Length, items, Array.map (Array.get keys) items)
        NodeSharing(processes, components, Some(sharing, has))

    /// None unless the mesh is a part.
    member _.Sharing: Sharing option = Option.map fst shared

    member _.Has(node: int) : bool =
        match shared with
        | Some(_, has) -> has[node]
        | None -> true

    member _.Counts(node: int) : bool =
        match shared with
        | Some(sharing, has) -> has[node] && sharing.IsOwned[node]
        | None -> true

    member nodes.CountsDof(dof: int) : bool = shared.IsNone || nodes.Counts(dof / components)

    /// Adds up what each part has for the unknowns. With a whole mesh there is nothing to add.
    member nodes.SumOfParts(values: float[]) : unit = nodes.Sharing |> Option.iter _.Sum(values, components)

    /// Adds up what each process's elements have for the unknowns.
    member nodes.Sum(values: float[]) : unit = if shared.IsSome then nodes.SumOfParts values else processes.Sum values

    /// The dot product over the unknowns of the whole problem.
    member nodes.Dot(work: Work, x: float[], y: float[]) : float =
        let part (first: int) (last: int) =
            let mutable sum = 0.0

            for i in first .. last - 1 do
                if nodes.CountsDof i then sum <- sum + x[i] * y[i]

            sum

        if shared.IsNone then
            Vectors.dot work x y
        else
            processes.Total(work.Sum(x.Length, Bulk.Range, part))
