namespace Sbfem.Core

open System
open Sbfem.Core.Numerics

/// Λ_k: the continuous piecewise polynomials of degree k on the facets of a mesh, with their nodes numbered.
/// The nodes of one edge, or inside one facet, have consecutive numbers.
[<Sealed>]
type TraceSpace internal (work: Work, mesh: Mesh, order: int, facets: int[]) =
    let references = Array.init 5 (fun corners -> lazy (Reference.Of(corners, order)))
    let vertexNode = Array.create mesh.PointCount -1
    let innerNode = Array.create mesh.FacetCount -1

    /// Beside Loops.Items: the first node of the edge that leaves that corner, counted from its lower vertex.
    let edgeNode = Array.zeroCreate<int>(if mesh.Dim = 3 && order > 1 then mesh.Loops.Items.Length else 0)

    /// Beside Loops.Items: the first corner that the same edge leaves.
    let firstUses (work: Work) : int[] =
        let items, start = mesh.Loops.Items, mesh.Loops.Start

        let keys, lower =
            GC.AllocateUninitializedArray<int64> items.Length, GC.AllocateUninitializedArray<int> items.Length

        Bulk.each work mesh.FacetCount (fun f ->
            for i in start[f] .. start[f + 1] - 1 do
                let next = items[if i + 1 = start[f + 1] then start[f] else i + 1]
                keys[i] <- Hash.mix (Hash.pair items[i] next)
                lower[i] <- min items[i] next)

        Bulk.firstsWithin work (Lists.GroupBy(lower, mesh.PointCount)) keys

    /// The nodes inside a facet, by its number of corners.
    let inner = [| 0; 0; order - 1; (order - 1) * (order - 2) / 2; (order - 1) * (order - 1) |]

    let count =
        let firsts = if edgeNode.Length > 0 then firstUses work else [||]

        let mutable next = 0

        for f in facets do
            let loop = mesh.Loops.Span f

            for c in 0 .. loop.Length - 1 do
                if vertexNode[loop[c]] < 0 then
                    vertexNode[loop[c]] <- next
                    next <- next + 1

                if edgeNode.Length > 0 then
                    let corner = mesh.Loops.Start[f] + c

                    // Node 0 is a vertex, so 0 marks an edge without numbers.
                    if edgeNode[firsts[corner]] = 0 then
                        edgeNode[firsts[corner]] <- next
                        next <- next + order - 1

                    edgeNode[corner] <- edgeNode[firsts[corner]]

            innerNode[f] <- next
            next <- next + inner[loop.Length]

            if next > 700_000_000 then
                Code.OverLimit.Fail
                    "The problem has more than 700 million nodes, which is the limit. Use a lower order or fewer cells."

        next

    /// The mesh whose facets carry the traces.
    member _.Mesh: Mesh = mesh
    /// The degree of the polynomials.
    member _.Order: int = order
    /// The number of nodes; each has one unknown for each component.
    member _.NodeCount: int = count

    /// The facets that carry nodes.
    member internal _.Facets: int[] = facets

    member internal _.Carries(facet: int) : bool = innerNode[facet] >= 0
    member internal _.VertexNodes: int[] = vertexNode
    member internal _.Reference(corners: int) : Reference = references[corners].Value

    /// Writes the facet's nodes in the order of its reference facet.
    member internal _.Write(facet: int, target: Span<int>) : unit =
        let loop = mesh.Loops.Span facet
        let reference = references[loop.Length].Value

        for c in 0 .. loop.Length - 1 do
            target[reference.CornerNodes[c]] <- vertexNode[loop[c]]

            if edgeNode.Length > 0 then
                let first, along = edgeNode[mesh.Loops.Start[facet] + c], reference.Edges[c]
                let ascending = loop[c] < loop[if c + 1 = loop.Length then 0 else c + 1]

                for i in 1 .. order - 1 do
                    target[along[i]] <- if ascending then first + i - 1 else first + order - 1 - i

        for i in 0 .. reference.Inner.Length - 1 do
            target[reference.Inner[i]] <- innerNode[facet] + i

    member internal space.Nodes(facet: int) : int[] =
        let nodes = Array.zeroCreate (space.Reference(mesh.Loops.Length facet).Size)
        space.Write(facet, Span nodes)
        nodes

    /// Where the nodes lie, as a new array.
    member space.Positions() : Point[] =
        let positions, nodes = Array.zeroCreate count, Array.zeroCreate ((order + 1) * (order + 1))

        for v in 0 .. (if order = 1 then vertexNode.Length - 1 else -1) do
            if vertexNode[v] >= 0 then positions[vertexNode[v]] <- mesh.Points[v]

        for f in (if order = 1 then [||] else facets) do
            let facet = mesh.Facet f
            let places = space.Reference(facet.Corners).Nodes
            space.Write(f, Span nodes)

            for i in 0 .. places.Length - 1 do
                positions[nodes[i]] <- facet.Frame(places[i].X, places[i].Y).At

        positions

    /// Linear interpolation from the vertices; and the nodes of the vertices.
    member internal space.FromVertices(work: Work) : Sparse * int[] =
        let isVertex = Array.zeroCreate<bool> count
        Bulk.each work vertexNode.Length (fun v -> if vertexNode[v] >= 0 then isVertex[vertexNode[v]] <- true)
        let vertices = Bulk.where work count (fun node -> isVertex[node])
        let coarse = GC.AllocateUninitializedArray<int> count
        Bulk.each work vertices.Length (fun i -> coarse[vertices[i]] <- i)

        // For each kind of facet and each of its nodes, the corners that count there and their weights.
        let weights =
            Array.init 5 (fun corners ->
                [| for at in
                       (if corners < 2 || (corners = 2) <> (mesh.Dim = 2) then [||] else space.Reference(corners).Nodes) ->
                       Array.init corners (fun c -> struct (c, Facet.cornerWeight corners c at))
                       |> Array.filter (fun (struct (_, weight)) -> weight > 1e-9) |])

        // Facets bring in their new nodes in ascending order, so each node's first facet is found without a search.
        let eachNode (visit: int -> int -> struct (int * float)[] -> unit) =
            work.Ranges(
                facets.Length,
                4096,
                fun first last ->
                    let nodes = Array.zeroCreate ((order + 1) * (order + 1))

                    for i in first .. last - 1 do
                        let own = weights[mesh.Loops.Length facets[i]]

                        let before =
                            if i = 0 then 0 else innerNode[facets[i - 1]] + inner[mesh.Loops.Length facets[i - 1]]

                        if innerNode[facets[i]] + inner[mesh.Loops.Length facets[i]] > before then
                            space.Write(facets[i], Span nodes)

                            for j in 0 .. own.Length - 1 do
                                if nodes[j] >= before then visit facets[i] nodes[j] own[j]
            )

        let start = Array.zeroCreate (count + 1)
        eachNode (fun _ node own -> start[node + 1] <- own.Length)
        Bulk.accumulate start

        let items, values =
            GC.AllocateUninitializedArray<int>(Array.last start), GC.AllocateUninitializedArray<float>(Array.last start)

        eachNode (fun facet node own ->
            for j in 0 .. own.Length - 1 do
                let struct (corner, weight) = own[j]
                items[start[node] + j] <- coarse[vertexNode[mesh.Loops.Span(facet)[corner]]]
                values[start[node] + j] <- weight)

        { Pattern = Lists(start, items); Values = values; Columns = vertices.Length; Height = 1; Width = 1 }, vertices

    /// The traces on all facets of a mesh.
    static member Create(mesh: Mesh, order: int) : Result<TraceSpace, SbfemError> =
        Outcome.attempt (fun () ->
            Limits.requireOrder mesh.Dim order
            TraceSpace(Work.Default, mesh, order, [| 0 .. mesh.FacetCount - 1 |]))
