namespace Sbfem.Core.Elements

open System.Collections.Generic
open Sbfem.Core
open Sbfem.Core.Numerics

/// Continuous traces whose degree differs from facet to facet. A facet has the lower order of its two cells, and an edge
/// the lowest of its facets. They lie within a `TraceSpace` of the highest order.
[<Sealed>]
type internal MixedTraces(mesh: Mesh, orders: int[]) =
    let highest = Array.max orders
    let orderOf (f: int) : int = mesh.CellsAt f |> Array.map (Array.get orders) |> Array.min

    let positions, numbers, edgeOrders =
        ResizeArray<Point>(), Dictionary<struct (int * int * int), int>(), Dictionary<struct (int * int), int>()

    let edgesOf (f: int) : (int * int)[] =
        let loop = mesh.Loops.Copy f
        Array.init (if loop.Length = 2 then 1 else loop.Length) (fun c -> loop[c], loop[(c + 1) % loop.Length])

    do
        for f in 0 .. (if mesh.Dim = 3 then mesh.FacetCount - 1 else -1) do
            for a, b in edgesOf f do
                let key = struct (min a b, max a b)
                edgeOrders[key] <- min (orderOf f) (edgeOrders.GetValueOrDefault(key, highest))

    /// A facet's nodes, and for each a row with its function's values at the nodes of the highest order.
    let ofFacet (f: int) : int[] * Mat =
        let facet, loop = mesh.Facet f, mesh.Loops.Copy f
        let own, shares = Reference.Of(loop.Length, orderOf f), Dictionary<int, float[]>()

        let share (key: struct (int * int * int)) (at: Point) : float[] =
            if numbers.TryAdd(key, positions.Count) then positions.Add(facet.Frame(at.X, at.Y).At)
            shares.TryAdd(numbers[key], Array.zeroCreate own.Size) |> ignore
            shares[numbers[key]]

        for c, node in Array.indexed own.CornerNodes do
            (share (struct (loop[c], loop[c], 0)) own.Nodes[node])[node] <- 1.0

        for i, node in Array.indexed own.Inner do
            (share (struct (-1, f, i)) own.Nodes[node])[node] <- 1.0

        for e, (a, b) in Array.indexed (if mesh.Dim = 3 then edgesOf f else [||]) do
            let degree, along = edgeOrders[struct (min a b, max a b)], own.Edges[e]
            let line, first, last = Reference.Of(2, degree), own.Nodes[along[0]], own.Nodes[Array.last along]
            let values = line.Values(Reference.Of(2, orderOf f).Nodes)

            for i in 0..degree do
                let key =
                    if i = 0 then struct (a, a, 0)
                    elif i = degree then struct (b, b, 0)
                    else struct (min a b, max a b, (if a < b then i else degree - i))

                let row = share key (first + line.Nodes[i].X * (last - first))

                for j in 1 .. along.Length - 2 do
                    row[along[j]] <- values[j, i]

        let nodes, raised = Array.ofSeq shares.Keys, own.Values(Reference.Of(loop.Length, highest).Nodes)
        nodes, Mat.Init(nodes.Length, raised.Rows, fun i j -> Dense.dot (Mat.OfRow shares[nodes[i]]) 0 raised j)

    let onFacets = Array.init mesh.FacetCount ofFacet

    member val Space: TraceSpace = TraceSpace(Work.Serial, mesh, highest, [| 0 .. mesh.FacetCount - 1 |])
    member val Positions: Point[] = positions.ToArray()
    member _.NodesOn(f: int) : int[] = fst onFacets[f]

    /// An element's unknowns, and for each a row with its function's values at the unknowns of the outline.
    member _.In(outline: Outline) : int[] * Mat =
        let c = outline.Components

        let nodes =
            Array.init outline.Sectors (fun s -> fst onFacets[outline.FacetId s]) |> Array.concat |> Array.distinct

        let rows = Mat(nodes.Length * c, outline.Unknowns)

        for s in 0 .. outline.Sectors - 1 do
            let (own, values), local = onFacets[outline.FacetId s], outline.Local(s).ToArray()

            for i in 0 .. own.Length - 1 do
                for j in 0 .. local.Length - 1 do
                    for a in 0 .. c - 1 do
                        rows[System.Array.IndexOf(nodes, own[i]) * c + a, local[j] * c + a] <- values[i, j]

        nodes |> Array.collect (fun node -> Array.init c ((+) (node * c))), rows
