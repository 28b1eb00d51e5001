namespace Sbfem.Core.Meshes

open System
open System.Collections.Generic
open Sbfem.Core

/// Cells on their way to becoming a mesh: each has its own list of faces, which are edges in 2D and polygons in 3D.
[<NoEquality; NoComparison>]
type internal Soup =
    {
        Dim: int
        Points: Point[]
        /// Cell c has the faces CellStart[c] .. CellStart[c + 1] - 1.
        CellStart: int[]
        Faces: Lists
        FaceTags: int[]
        Source: int[]
        /// The vertices of each curved edge with its bulges, and those of each face that has bulges of its own.
        Curves: (int[] * Point[])[]
        Naming: Naming
        Notes: Diagnostic list
    }

    member soup.Count: int = soup.Source.Length
    member soup.Corners(face: int) : Point[] = soup.Faces.Copy face |> Array.map (fun v -> soup.Points[v])
    member soup.FaceRange(cell: int) : int[] = [| soup.CellStart[cell] .. soup.CellStart[cell + 1] - 1 |]
    member soup.Note(warning: Diagnostic) : Soup = { soup with Notes = soup.Notes @ [ warning ] }

    member soup.Vertices(cell: int) : ReadOnlySpan<int> =
        let first = soup.Faces.Start[soup.CellStart[cell]]
        ReadOnlySpan(soup.Faces.Items, first, soup.Faces.Start[soup.CellStart[cell + 1]] - first)

    /// The cell that has a face.
    member soup.Owner(face: int) : int = Indices.runOf soup.CellStart face

    member soup.Box(cell: int) : Box =
        let mutable box = Box.Empty

        for v in soup.Vertices cell do
            box <- box.With soup.Points[v]

        box

    member soup.Describe(cell: int) : string =
        $"cell {soup.Naming.Label soup.Source[cell]} near {soup.Box(cell).Middle.Show soup.Dim}"

/// A face by itself: its vertices and its tag.
type internal Face = { Loop: int[]; Tag: int }

[<Sealed>]
type internal SoupBuilder(cells: int, faces: int, vertices: int) =
    let cellStart = IntBuffer(cells + 1)
    let loops = ListsBuilder(faces, vertices)
    let tags, source = IntBuffer faces, IntBuffer cells
    do cellStart.Add 0
    member _.Count = source.Count
    member _.Vertex(vertex: int) : unit = loops.Add vertex

    /// Makes room for so many more cells with these faces.
    member _.Expect(more: int, shape: int[][]) : unit =
        loops.Expect(more * shape.Length, more * Array.sumBy Array.length shape)
        tags.Expect(more * shape.Length)
        cellStart.Expect more
        source.Expect more

    member _.CloseFace(tag: int) : unit =
        loops.Close()
        tags.Add tag

    member _.Face(loop: ReadOnlySpan<int>, tag: int) : unit =
        loops.AddList loop
        tags.Add tag

    /// Adds untagged faces whose corners are positions in `nodes`.
    member _.Faces(shape: int[][], nodes: ReadOnlySpan<int>) : unit =
        for face in shape do
            for corner in face do
                loops.Add nodes[corner]

            loops.Close()
            tags.Add -1

    member _.CloseCell(origin: int) : unit =
        cellStart.Add loops.Count
        source.Add origin

    member builder.Cell(all: Face[], origin: int) : unit =
        for face in all do
            builder.Face(ReadOnlySpan face.Loop, face.Tag)

        builder.CloseCell origin

    member _.Build(dimension: int, points: Point[]) : Soup =
        { Dim = dimension
          Points = points
          CellStart = cellStart.ToArray()
          Faces = loops.Build()
          FaceTags = tags.ToArray()
          Source = source.ToArray()
          Curves = [||]
          Naming = Naming.None
          Notes = [] }

module internal Soup =
    /// The same for any order of the vertices.
    let key (loop: ReadOnlySpan<int>) : int64 =
        let mutable sum = 0L

        for v in loop do
            sum <- sum + Hash.mix (int64 v)

        sum

    let edgeKey (a: int) (b: int) : int64 = key (ReadOnlySpan &a) + key (ReadOnlySpan &b)

    let keyOf (loop: int[]) : int64 = key (ReadOnlySpan loop)

    /// The edges of a closed loop; a loop of two is one edge.
    let edges (loop: int[]) : (int * int)[] =
        Array.init (if loop.Length = 2 then 1 else loop.Length) (fun i -> loop[i], loop[(i + 1) % loop.Length])

    let faces (soup: Soup) (cell: int) : Face[] =
        soup.FaceRange cell |> Array.map (fun f -> { Loop = soup.Faces.Copy f; Tag = soup.FaceTags[f] })

    let reversed (face: Face) : Face = { face with Loop = Array.rev face.Loop }

    /// The connected closed surfaces among some faces.
    let shells (faces: Face[]) : Face[][] =
        let sets, first = UnionFind faces.Length, LongMap faces.Length

        for f in 0 .. faces.Length - 1 do
            for a, b in edges faces[f].Loop do
                sets.Union(f, first.GetOrAdd(Hash.pair a b, f))

        faces |> Array.indexed |> Array.groupBy (fst >> sets.Find) |> Array.map (snd >> Array.map snd)

    /// Replaces each of the given cells (ascending) by those that `change` makes of it.
    let rewrite (soup: Soup) (cells: int[]) (change: int -> Face[][]) : Soup =
        if cells.Length = 0 then
            soup
        else
            let builder = SoupBuilder(soup.Count, soup.Faces.Count, soup.Faces.Items.Length)
            let mutable next = 0

            for cell in 0 .. soup.Count - 1 do
                if next < cells.Length && cells[next] = cell then
                    next <- next + 1

                    for piece in change cell do
                        builder.Cell(piece, soup.Source[cell])
                else
                    for f in soup.CellStart[cell] .. soup.CellStart[cell + 1] - 1 do
                        builder.Face(soup.Faces.Span f, soup.FaceTags[f])

                    builder.CloseCell soup.Source[cell]

            { builder.Build(soup.Dim, soup.Points) with
                Curves = soup.Curves
                Naming = soup.Naming
                Notes = soup.Notes }

    /// Changes the faces of every cell that has a marked vertex.
    let rewriteNear (soup: Soup) (marked: HashSet<int>) (change: Face -> Face[]) : Soup =
        let touches (cell: int) =
            let mutable found = false

            for v in soup.Vertices cell do
                found <- found || marked.Contains v

            found

        rewrite soup (Indices.where soup.Count touches) (fun cell -> [| Array.collect change (faces soup cell) |])

    /// Puts the vertices `between a b` into each edge from a to b.
    let insert (between: int -> int -> int[]) (face: Face) : Face[] =
        let loop = edges face.Loop |> Array.collect (fun (a, b) -> Array.append [| a |] (between a b))

        if face.Loop.Length = 2 then
            Array.append loop [| face.Loop[1] |]
            |> Array.windowed 2
            |> Array.map (fun edge -> { face with Loop = edge })
        else
            [| { face with Loop = loop } |]

    let renumber (soup: Soup) (target: int -> int) : Soup =
        { soup with
            Faces = Lists(soup.Faces.Start, Array.map target soup.Faces.Items)
            Curves = soup.Curves |> Array.map (fun (loop, bulge) -> Array.map target loop, bulge) }

    /// The same cells, and their points, in the order of a space-filling curve. Meshers number them as they please,
    /// and every later pass would wait on memory.
    let inSpatialOrder (work: Work) (soup: Soup) : Soup =
        // For a simplex this is the scaling centre, so that later passes along the curve find the cells in order.
        let middle (cell: int) =
            let vertices = soup.Vertices cell
            let mutable sum = Point.Zero

            for v in vertices do
                sum <- sum + soup.Points[v]

            (1.0 / float vertices.Length) * sum

        let order = Morton.order work (Bulk.init work soup.Count middle)
        let start = soup.CellStart

        let faces =
            Bulk.lists work soup.Count (fun i -> start[order[i] + 1] - start[order[i]]) (fun i items at ->
                for j in 0 .. start[order[i] + 1] - start[order[i]] - 1 do
                    items[at + j] <- start[order[i]] + j)

        let loops =
            Bulk.lists work faces.Items.Length (fun f -> soup.Faces.Length faces.Items[f]) (fun f items at ->
                let loop = soup.Faces.Span faces.Items[f]

                for j in 0 .. loop.Length - 1 do
                    items[at + j] <- loop[j])

        let number, met, items = Array.create soup.Points.Length -1, IntBuffer soup.Points.Length, loops.Items

        let inline renamed (v: int) =
            if number[v] < 0 then
                number[v] <- met.Count
                met.Add v

            number[v]

        for i in 0 .. items.Length - 1 do
            items[i] <- renamed items[i]

        let curves = soup.Curves |> Array.map (fun (loop, bulge) -> Array.map renamed loop, bulge)

        { soup with
            Points = Bulk.pick work soup.Points (met.ToArray())
            CellStart = faces.Start
            Faces = loops
            FaceTags = Bulk.pick work soup.FaceTags faces.Items
            Source = Bulk.pick work soup.Source order
            Curves = curves }

    /// The curves that give a facet these bulges.
    let curvesOf (loop: int[]) (bulges: Point[]) : (int[] * Point[])[] =
        if bulges.Length = 0 then
            [||]
        else
            edges loop
            |> Array.mapi (fun e (a, b) -> [| a; b |], Bulges.ofEdge loop.Length bulges e)
            |> Array.append [| loop, Bulges.ofFace loop.Length bulges |]
            |> Array.filter (fun (_, own) -> own.Length > 0)

    let ofMesh (mesh: Mesh) : Soup =
        let builder = SoupBuilder(mesh.CellCount, mesh.FacetsOf.Items.Length, 0)

        for cell in 0 .. mesh.CellCount - 1 do
            builder.Cell(
                mesh.FacetsOf.Copy cell |> Array.map (fun f -> { Loop = mesh.OutwardLoop(f, cell); Tag = mesh.Tags[f] }),
                mesh.Source[cell]
            )

        { builder.Build(mesh.Dim, mesh.Points) with
            Curves = mesh.Bulges |> Array.mapi (fun f -> curvesOf (mesh.Loops.Copy f)) |> Array.concat
            Naming = mesh.Naming
            Notes = mesh.Notes }
