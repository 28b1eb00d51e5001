namespace Sbfem.Core.Meshes

open Sbfem.Core

/// Finds and joins points that coincide. Tolerances are relative to the mesh and to the edges at each point.
module internal Welding =
    /// Calls `visit` with the ends and the squared length of each edge of a face.
    let inline private eachEdge (soup: Soup) (f: int) ([<InlineIfLambda>] visit: int -> int -> float -> unit) : unit =
        let items, start = soup.Faces.Items, soup.Faces.Start

        for i in start[f] .. start[f + 1] - (if soup.Dim = 2 then 2 else 1) do
            let a, b = items[i], items[if i + 1 = start[f + 1] then start[f] else i + 1]
            let step = soup.Points[a] - soup.Points[b]
            visit a b (step.Dot step)

    let usedPoints (work: Work) (soup: Soup) : int[] = Bulk.occurring work soup.Points.Length soup.Faces.Items

    let bounds (work: Work) (soup: Soup) : Box = Box.Around(Bulk.pick work soup.Points (usedPoints work soup))

    /// The pairs among `vertices` that lie within the digits that files keep, and far closer than their edges are long.
    let coincident (work: Work) (soup: Soup) (vertices: int[]) : (int * int)[] =
        let box = bounds work soup
        let tiny = 1e-13 * box.Diameter + box.Noise
        let shortest = Array.zeroCreate soup.Points.Length

        for v in vertices do
            shortest[v] <- infinity

        let matters (f: int) =
            let mutable found = false

            for v in soup.Faces.Span f do
                found <- found || shortest[v] > 0.0

            found

        for f in Bulk.where work soup.Faces.Count matters do
            eachEdge soup f (fun a b square ->
                if square > tiny * tiny then
                    if square < shortest[a] then shortest[a] <- square
                    if square < shortest[b] then shortest[b] <- square)

        let reach (v: int) = tiny + min (2e-6 * box.Diameter) (0.01 * sqrt shortest[v])
        let tree = BoxTree.OfPoints(vertices |> Array.map (fun v -> soup.Points[v]))
        let pairs = ResizeArray<int * int>()
        let paired = Array.zeroCreate<bool> vertices.Length

        for i in 0 .. vertices.Length - 1 do
            let v = vertices[i]

            let consider (j: int) =
                if j > i && (soup.Points[vertices[j]] - soup.Points[v]).Length <= min (reach v) (reach vertices[j]) then
                    paired[j] <- true
                    pairs.Add((v, vertices[j]))

            if not paired[i] then tree.Near(soup.Points[v], reach v, consider)

        pairs.ToArray()

    let join (soup: Soup) (pairs: (int * int) seq) : Soup =
        let sets = UnionFind soup.Points.Length
        Seq.iter sets.Union pairs
        Soup.renumber soup sets.Find

    /// Joins the two ends of every edge of no length.
    let collapseEdges (work: Work) (soup: Soup) : Soup =
        let box = bounds work soup
        let tiny = 1e-14 * box.Diameter + box.Noise

        let pairsIn (first: int) (last: int) =
            let pairs = ResizeArray<int * int>()

            for f in first .. last - 1 do
                eachEdge soup f (fun a b square -> if a <> b && square <= tiny * tiny then pairs.Add((a, b)))

            pairs.ToArray()

        match Array.concat (work.Map(soup.Faces.Count, Bulk.Range, pairsIn)) with
        | [||] -> soup
        | pairs -> join soup pairs

    /// Whether no point belongs to two cells.
    let cellsOwnTheirPoints (soup: Soup) : bool =
        let owner = Array.create soup.Points.Length -1
        let mutable apart = soup.Count > 1

        for cell in 0 .. soup.Count - 1 do
            if apart then
                for v in soup.Vertices cell do
                    apart <- apart && (owner[v] < 0 || owner[v] = cell)
                    owner[v] <- cell

        apart
