namespace Sbfem.Core.Meshes

open Sbfem.Core

/// Meshes of equal rectangles or bricks.
module internal Grid =
    /// The box between two corners given by two or three coordinates each.
    let box (low: float[]) (high: float[]) : Box =
        if low.Length <> high.Length || low.Length < 2 || low.Length > 3 then
            Code.InvalidValue.Fail "min and max must both have two coordinates, or both three."

        if not (Array.forall2 (fun a b -> b - a > 1e-50 + 1e-10 * abs a && abs a + abs b < 1e50) low high) then
            Code.InvalidValue.Fail "max must be finite, and clearly greater than min, in every direction."

        { Min = Point.Of low; Max = Point.Of high }

    /// The corners of a square or a cube in the standard order, as bits x + 2 y + 4 z.
    let cornerBits: int[] = [| 0; 1; 3; 2; 4; 5; 7; 6 |]

    /// The corners of a box, in the order above.
    let corners (box: Box) : Point[] =
        cornerBits
        |> Array.map (fun bits ->
            let pick (axis: int) = (if bits >>> axis &&& 1 = 0 then box.Min else box.Max)[axis]
            Point(pick 0, pick 1, pick 2))

    let kind (dimension: int) : CellKind = if dimension = 2 then CellKinds.quadrilateral else CellKinds.hexahedron

    /// The point at the given fractions of a box; exact at both ends.
    let within (box: Box) (fraction: Point) : Point =
        let inline along (axis: int) =
            if fraction[axis] = 1.0 then
                box.Max[axis]
            else
                box.Min[axis] + fraction[axis] * (box.Max[axis] - box.Min[axis])

        Point(along 0, along 1, along 2)

    let private requireCounts (d: int) (cells: int[]) : unit =
        if cells.Length <> d || Array.min cells < 1 then
            Code.InvalidValue.Fail $"cells must be {d} whole numbers, each 1 or more."

    let private product (counts: int[]) : float = counts |> Array.fold (fun total n -> total * float n) 1.0

    /// So many cells along each axis, from the first ones on, of a grid that has `cells`.
    let private window (work: Work) (bounds: Box) (cells: int[]) (first: int[], counts: int[]) : Mesh =
        let d = cells.Length

        Limits.requireCells
            (if counts = cells then "The grid" else "A process's part of the grid")
            (product counts)
            (if d = 2 then 400.0 else 800.0)

        let nx, ny, nz = counts[0], counts[1], (if d = 3 then counts[2] else 1)
        let layer = (nx + 1) * (ny + 1)
        let inline share (axis: int) (i: int) = if axis < d then float (first[axis] + i) / float cells[axis] else 0.0

        let points =
            Bulk.init work (if d = 3 then layer * (nz + 1) else layer) (fun v ->
                within bounds (Point(share 0 (v % (nx + 1)), share 1 (v % layer / (nx + 1)), share 2 (v / layer))))

        let count = nx * ny * nz

        let steps =
            cornerBits |> Array.map (fun bits -> (bits &&& 1) + (bits >>> 1 &&& 1) * (nx + 1) + (bits >>> 2) * layer)

        let faces = (kind d).Faces
        let sides, corners = faces.Length, faces[0].Length

        let offsets, items =
            Array.concat faces |> Array.map (Array.get steps), Array.zeroCreate (count * sides * corners)

        Bulk.each work count (fun cell ->
            let first = cell % nx + cell / nx % ny * (nx + 1) + cell / (nx * ny) * layer

            for i in 0 .. offsets.Length - 1 do
                items[cell * offsets.Length + i] <- first + offsets[i])

        Topology.build
            work
            { Dim = d
              Points = points
              CellStart = Bulk.init work (count + 1) (fun cell -> cell * sides)
              Faces = Lists(Bulk.init work (count * sides + 1) (fun f -> f * corners), items)
              FaceTags = Bulk.init work (count * sides) (fun _ -> -1)
              Source = Bulk.init work count id
              Curves = [||]
              Naming = Naming.None
              Notes = [] }
            None

    let build (work: Work) (low: float[]) (high: float[]) (cells: int[]) : Mesh =
        let bounds = box low high
        requireCounts low.Length cells
        window work bounds cells (Array.zeroCreate cells.Length, cells)

    /// This process's part.
    let private buildPart (work: Work) (division: Division) (low: float[]) (high: float[]) (cells: int[]) : Mesh =
        let bounds, d, size = box low high, low.Length, EvenSample.Size division.Processes.Ranks
        requireCounts d cells
        Limits.requireCells "A process's part of the grid" (product cells / float division.Processes.Ranks) 0.0

        let centreOf (indices: int[]) =
            within bounds (Point.Of(Array.map2 (fun i n -> (float i + 0.5) / float n) indices cells))

        let indicesOf (counts: int[]) (cell: int) =
            [| cell % counts[0]; cell / counts[0] % counts[1]; cell / counts[0] / counts[1] |][.. d - 1]

        // Multiples of the powers of this number spread evenly over a box.
        let scattered (i: int) =
            cells |> Array.mapi (fun axis n -> int (float n * (float i * pown 0.8191725133961645 (axis + 1) % 1.0)))

        let territories =
            division.Territories(
                Array.map
                    centreOf
                    (if product cells > float size then
                         Array.init size scattered
                     else
                         Array.init (int (product cells)) (indicesOf cells))
            )

        let firstFrom (axis: int) (level: float) =
            let rec search (least: int) (most: int) =
                let middle = least + (most - least) / 2

                if least = most then least
                elif centreOf(Array.create d middle)[axis] < level then search (middle + 1) most
                else search least middle

            search 0 cells[axis]

        let ranges = Array.init d (fun axis -> territories.Range(division.Processes.Rank, axis))
        let first = ranges |> Array.mapi (fun axis (level, _) -> firstFrom axis level)
        let counts = ranges |> Array.mapi (fun axis (_, level) -> max 0 (firstFrom axis level - first[axis]))

        let numberOf (cell: int) =
            let x, y, z = cell % counts[0], cell / counts[0] % counts[1], cell / counts[0] / counts[1]

            int64 (first[0] + x)
            + int64 cells[0] * (int64 (first[1] + y) + int64 cells[1] * int64 (if d = 3 then first[2] + z else 0))

        let own =
            if Array.contains 0 counts then
                Fragment.empty d
            else
                Fragment.ofMesh numberOf (window work bounds cells (first, counts))

        Partition.around work division (Naming.None, []) { own with Labels = own.Ids }

    let create (work: Work) (division: Division option) (low: float[]) (high: float[]) (cells: int[]) : Mesh =
        match division with
        | Some own -> buildPart work own low high cells
        | None -> build work low high cells
