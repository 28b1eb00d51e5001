namespace Sbfem.Core

/// Meshes of equal rectangles or bricks.
module internal Grid =
    /// The box between two corners given by two or three coordinates each.
    let box (low: float[]) (high: float[]) : Box =
        if low.Length <> high.Length || low.Length < 2 || low.Length > 3 then
            Fail.problem "min and max must both have two coordinates, or both three."

        if not (Array.forall2 (fun a b -> b - a > 1e-50 + 1e-10 * abs a && abs a + abs b < 1e50) low high) then
            Fail.problem "max must be finite, and clearly greater than min, in every direction."

        { Min = Point.Of low; Max = Point.Of high }

    /// The corners of a unit cell in the standard order, as bits x + 2 y + 4 z.
    let cornerBits: int[] = [| 0; 1; 3; 2; 4; 5; 7; 6 |]

    /// In that order.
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

    let build (work: Work) (low: float[]) (high: float[]) (cells: int[]) : Mesh =
        let bounds, d = box low high, low.Length

        if cells.Length <> d || Array.min cells < 1 then
            Fail.problem $"cells must be {d} whole numbers, each 1 or more."

        Limits.requireCells
            "The grid"
            (cells |> Array.fold (fun total n -> total * float n) 1.0)
            (if d = 2 then 400.0 else 800.0)

        let nx, ny, nz = cells[0], cells[1], (if d = 3 then cells[2] else 1)
        let layer = (nx + 1) * (ny + 1)

        let points =
            Bulk.init work (if d = 3 then layer * (nz + 1) else layer) (fun v ->
                within
                    bounds
                    (Point(
                        float (v % (nx + 1)) / float nx,
                        float (v % layer / (nx + 1)) / float ny,
                        float (v / layer) / float nz
                    )))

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
