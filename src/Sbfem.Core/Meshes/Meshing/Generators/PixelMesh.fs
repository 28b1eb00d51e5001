namespace Sbfem.Core.Meshes

open System
open System.Numerics
open Sbfem.Core

/// The corners of pixels that are vertices of some block, numbered with x running fastest.
[<Sealed>]
type private PixelVertices(image: PhaseGrid, blocks: PixelBlock[]) =
    let row, layer = int64 image.Nx + 1L, (int64 image.Nx + 1L) * (int64 image.Ny + 1L)
    let marks = Array.zeroCreate<uint64>(int (layer * (int64 image.Nz + 1L) / 64L) + 1)
    let steps = [| 1L; row; layer |]
    let keyOf (block: PixelBlock) : int64 = int64 block.X + row * int64 block.Y + layer * int64 block.Z

    do
        for block in blocks do
            let first = keyOf block

            for bits in 0L .. (1L <<< image.Dim) - 1L do
                let key = first + int64 block.Width * ((bits &&& 1L) + row * (bits >>> 1 &&& 1L) + layer * (bits >>> 2))
                marks[int (key >>> 6)] <- marks[int (key >>> 6)] ||| (1UL <<< int key)

    let before = Bulk.starts Work.Serial marks.Length (fun word -> BitOperations.PopCount marks[word])

    /// A corner's key grows by this with each pixel along an axis.
    member _.Step(axis: int) : int64 = steps[axis]

    member _.KeyOf(block: PixelBlock) : int64 = keyOf block
    member _.Has(key: int64) : bool = marks[int (key >>> 6)] >>> int key &&& 1UL = 1UL

    member _.Number(key: int64) : int =
        before[int (key >>> 6)] + BitOperations.PopCount(marks[int (key >>> 6)] &&& ((1UL <<< int key) - 1UL))

    /// `place` takes a position in pixels.
    member _.Points(work: Work, place: Point -> Point) : Point[] =
        let points = GC.AllocateUninitializedArray<Point>(Array.last before)

        Bulk.each work marks.Length (fun word ->
            let mutable left = marks[word]

            for v in before[word] .. before[word + 1] - 1 do
                let key = 64L * int64 word + int64 (BitOperations.TrailingZeroCount left)
                points[v] <- place (Point(float (key % row), float (key % layer / row), float (key / layer)))
                left <- left &&& (left - 1UL))

        points

/// Connects the blocks of a `PixelTree`. A scan has millions, and their places tell all, so nothing is searched for.
/// Face 2 a of a block is its lower one across axis a, and face 2 a + 1 its upper one. All normals point up their axis.
/// Only the image's size counts. The blocks may leave gaps in it, and then those beside a gap come out wrong.
[<Sealed>]
type internal PixelMesh(work: Work, image: PhaseGrid, blocks: PixelBlock[]) =
    /// The facets of a square, for each set of edges that have a vertex in their middle. Place 2 i is corner i, and place
    /// 2 i + 1 the middle of the edge that leaves it.
    static let patterns: int[][][] =
        let turned (by: int) (facets: int list list) =
            [| for facet in facets -> [| for place in facet -> (place + 2 * by) % 8 |] |]

        let plain =
            [ 0b0000, [ [ 0; 2; 4; 6 ] ]
              0b0001, [ [ 0; 1; 6 ]; [ 1; 4; 6 ]; [ 1; 2; 4 ] ]
              0b0101, [ [ 0; 1; 5; 6 ]; [ 1; 2; 4; 5 ] ]
              0b0011, [ [ 1; 2; 3 ]; [ 0; 1; 6 ]; [ 1; 3; 6 ]; [ 3; 4; 6 ] ]
              0b0111, [ [ 0; 1; 5; 6 ]; [ 1; 2; 3 ]; [ 3; 4; 5 ]; [ 1; 3; 5 ] ]
              0b1111, [ [ 1; 3; 5; 7 ]; [ 7; 0; 1 ]; [ 1; 2; 3 ]; [ 3; 4; 5 ]; [ 5; 6; 7 ] ] ]

        Array.init 16 (fun edges ->
            List.allPairs plain [ 0..3 ]
            |> List.pick (fun ((own, facets), by) ->
                if ((own <<< by) ||| (own >>> (4 - by))) &&& 15 = edges then Some(turned by facets) else None))

    /// The places in half widths along the face's two axes.
    static let alongFirst, alongSecond = [| 0L; 1L; 2L; 2L; 2L; 1L; 0L; 0L |], [| 0L; 0L; 0L; 1L; 2L; 2L; 2L; 1L |]

    let d, vertices = image.Dim, PixelVertices(image, blocks)
    let pixelSteps = [| 1; image.Nx; image.Nx * image.Ny |]

    /// In 2D a face is an edge, and those across y run against x.
    let edgePatterns = [| [| [| 0; 2 |] |]; [| [| 6; 0 |] |] |]

    let cellAt = Array.create (image.Nx * image.Ny * image.Nz) -1

    do
        Bulk.each work blocks.Length (fun cell ->
            let block = blocks[cell]

            for z in block.Z .. block.Z + (if d = 2 then 0 else block.Width - 1) do
                for y in block.Y .. block.Y + block.Width - 1 do
                    Span(cellAt, image.Index(block.X, y, z), block.Width).Fill cell)

    /// The pixel just beyond a face at its lowest corner, or -1.
    let pixelBeyond (block: PixelBlock) (face: int) : int =
        let axis, step = face / 2, (if face % 2 = 0 then -1 else block.Width)

        let reached =
            step
            + (if axis = 0 then block.X
               elif axis = 1 then block.Y
               else block.Z)

        if reached < 0 || reached >= image.Size axis then
            -1
        else
            image.Index(block.X, block.Y, block.Z) + step * pixelSteps[axis]

    let cellBeyond (block: PixelBlock) (face: int) : int =
        match pixelBeyond block face with
        | -1 -> -1
        | pixel -> cellAt[pixel]

    /// A face's facets belong to the smaller of its two blocks, or else to the lower.
    let owns (block: PixelBlock) (face: int) : bool =
        match cellBeyond block face with
        | -1 -> true
        | other -> blocks[other].Level > block.Level || (blocks[other].Level = block.Level && face % 2 = 1)

    let keyAt (block: PixelBlock) (face: int) (place: int) : int64 =
        let axis, width = face / 2, int64 block.Width

        vertices.KeyOf block
        + int64 (face % 2) * width * vertices.Step axis
        + (alongFirst[place] * width / 2L) * vertices.Step((axis + 1) % 3)
        + (alongSecond[place] * width / 2L) * vertices.Step((axis + 2) % 3)

    let patternOf (block: PixelBlock) (face: int) : int[][] =
        if d = 2 then
            edgePatterns[face / 2]
        else
            let mutable edges = 0

            for edge in 0 .. (if block.Level = 0uy then -1 else 3) do
                if vertices.Has(keyAt block face (2 * edge + 1)) then edges <- edges ||| (1 <<< edge)

            patterns[edges]

    /// For each block, how many of its own facets come before each face and after the last, in five bits each.
    let offsets =
        Bulk.init work blocks.Length (fun cell ->
            let mutable packed = 0L
            let mutable count = 0L
            let mutable corners = 0L

            for face in 0 .. 2 * d - 1 do
                if owns blocks[cell] face then
                    for facet in patternOf blocks[cell] face do
                        count <- count + 1L
                        corners <- corners + int64 facet.Length

                packed <- packed ||| (count <<< (5 * face + 5))

            // The corners of all those facets follow.
            packed ||| (corners <<< 40))

    let offsetOf (cell: int) (face: int) : int = int (offsets[cell] >>> (5 * face)) &&& 31
    let firstFacet = Bulk.starts work blocks.Length (fun cell -> offsetOf cell (2 * d))

    let loopsAndSides () : Lists * int[] =
        let firstCorner, count =
            Bulk.starts work blocks.Length (fun cell -> int (offsets[cell] >>> 40)), Array.last firstFacet

        let start, sides = Array.zeroCreate (count + 1), GC.AllocateUninitializedArray<int>(2 * count)
        let items = GC.AllocateUninitializedArray<int>(Array.last firstCorner)

        Bulk.each work blocks.Length (fun cell ->
            let block = blocks[cell]
            let mutable f = firstFacet[cell]
            let mutable at = firstCorner[cell]

            for face in 0 .. 2 * d - 1 do
                if offsetOf cell (face + 1) > offsetOf cell face then
                    for facet in patternOf block face do
                        for place in facet do
                            items[at] <- vertices.Number(keyAt block face place)
                            at <- at + 1

                        sides[2 * f + 1 - face % 2] <- cell
                        sides[2 * f + face % 2] <- cellBeyond block face
                        f <- f + 1
                        start[f] <- at)

        Lists(start, items), sides

    /// Writes a cell's facets from `at` on, face by face, unless `items` is empty. Gives their number.
    let listFacets (cell: int) (items: int[]) (at: int) : int =
        let block = blocks[cell]
        let mutable count = 0

        for face in 0 .. 2 * d - 1 do
            let isOwn, pixel = offsetOf cell (face + 1) > offsetOf cell face, pixelBeyond block face
            let parts = if isOwn || blocks[cellAt[pixel]].Level = block.Level then 1 else 2 * d - 2
            let first, second = pixelSteps[(face / 2 + 1) % d], pixelSteps[(face / 2 + 2) % d]

            for part in 0 .. parts - 1 do
                let owner =
                    if isOwn then cell else cellAt[pixel + block.Width / 2 * (part % 2 * first + part / 2 * second)]

                let side = if isOwn then face else face ^^^ 1

                for offset in offsetOf (max 0 owner) side .. (if owner < 0 then -1 else offsetOf owner (side + 1) - 1) do
                    if items.Length > 0 then items[at + count] <- firstFacet[owner] + offset
                    count <- count + 1

        count

    /// The mesh with a cell for each block, of an image that fills a box. `place` takes a position in pixels.
    member _.Build(box: Box, place: Point -> Point) : Mesh =
        let loops, sides = loopsAndSides ()

        let centres =
            Bulk.init work blocks.Length (fun cell ->
                let block, half = blocks[cell], 0.5 * float blocks[cell].Width
                place (Point(float block.X + half, float block.Y + half, float block.Z + half)))

        { Mesh.Dim = d
          Points = vertices.Points(work, place)
          Loops = loops
          Sides = sides
          Bulges = [||]
          Tags = Array.create loops.Count -1
          FacetsOf =
            Bulk.lists work blocks.Length (fun cell -> listFacets cell (Array.Empty()) 0) (fun cell items at ->
                listFacets cell items at |> ignore)
          Centres = centres
          Source = Bulk.init work blocks.Length id
          Centroids = centres
          Naming = { Naming.None with Image = Some box }
          Extent = box
          Notes = []
          Lineage = None
          CellTree = Slot() }
