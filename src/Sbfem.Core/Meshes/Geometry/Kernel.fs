namespace Sbfem.Core.Meshes

open System
open Sbfem.Core
open Sbfem.Core.Numerics

/// Finds scaling centres: points of a cell's kernel, from which all of its boundary is seen (the paper's section 3.1).
/// A cell is given by its facets, turned outward.
module internal Kernel =
    /// A point sees a facet well if it stands behind it by this share of the cell's width in that direction.
    [<Literal>]
    let private Well = 0.1

    [<Literal>]
    let private Barely = 1e-4

    /// A curved face is tested at some points only, and may turn away between them.
    [<Literal>]
    let private BarelyCurved = 2e-3

    /// The centroid of the straight cell, and its signed measure. A quadrilateral counts as four triangles about its
    /// middle, which gives a warped one its exact volume.
    let centroid (facets: ReadOnlySpan<Facet>) : struct (Point * float) =
        let origin = facets[0].A
        let mutable measure = 0.0
        let mutable moment = Point.Zero

        for f in facets do
            let a, b = f.A - origin, f.B - origin

            if f.Corners = 2 then
                let area = a.Cross(b).Z / 2.0
                measure <- measure + area
                moment <- moment + (area / 3.0) * (a + b)
            else
                let apex = if f.Corners = 3 then f.C - origin else 0.25 * (a + b + (f.C - origin) + (f.D - origin))

                for i in 0 .. (if f.Corners = 3 then 0 else 3) do
                    let p, q = f.Corner i - origin, f.Corner((i + 1) % 4) - origin
                    let volume = p.Cross(q).Dot apex / 6.0
                    measure <- measure + volume
                    moment <- moment + (volume / 4.0) * (p + q + apex)

        struct (origin + (1.0 / measure) * moment, measure)

    let private samples: Point[][] =
        [| for corners in 2..4 ->
               Facet.lattice corners 6 |> Array.map (fun (i, j) -> Point(float i / 6.0, float j / 6.0)) |]

    let private quadrilateralCorners: Point[] = Facet.referenceCorners 4

    /// Reference points whose tangent planes decide what sees the facet. On a warped quadrilateral the height of a
    /// point above the tangent plane is bilinear, so the corners settle it.
    let checkPoints (f: Facet) : ReadOnlySpan<Point> =
        if f.IsCurved then
            ReadOnlySpan samples[f.Corners - 2]
        else
            ReadOnlySpan(quadrilateralCorners, 0, (if f.IsAffine then 1 else 4))

    /// The half-spaces normal · x ≤ offset about `origin`, each scaled so that the cell is 1 wide along its normal.
    let private halfSpaces (facets: ReadOnlySpan<Facet>) (origin: Point) (arena: Arena) : Mat =
        let mutable count = 0

        for f in facets do
            count <- count + (checkPoints f).Length

        let planes = arena.Packed(count, 4)
        let mutable row = 0

        for f in facets do
            for at in checkPoints f do
                let frame = f.Frame(at.X, at.Y)
                let normal = frame.Normal
                let offset = normal.Dot(frame.At - origin)
                let mutable low = offset
                let mutable high = offset

                for i in 0 .. 1 + facets.Length / 64 .. facets.Length - 1 do
                    let p, q = normal.Dot(facets[i].A - origin), normal.Dot(facets[i].C - origin)
                    low <- Double.MinNative(low, Double.MinNative(p, q))
                    high <- Double.MaxNative(high, Double.MaxNative(p, q))

                let scale = 1.0 / (high - low + 1e-300)
                planes[row, 0] <- scale * normal.X
                planes[row, 1] <- scale * normal.Y
                planes[row, 2] <- scale * normal.Z
                planes[row, 3] <- scale * offset
                row <- row + 1

        planes

    let private depthAt (planes: Mat) (x: Point) : float =
        let mutable least = infinity

        for i in 0 .. planes.Rows - 1 do
            least <- Math.Min(least, planes[i, 3] - planes[i, 0] * x.X - planes[i, 1] * x.Y - planes[i, 2] * x.Z)

        least

    /// Maximises the depth by the simplex method. The columns are x⁺, x⁻, the gain in depth and the right side; the last
    /// row is the objective. Each plane is moved by a tiny amount, since many may meet in a point and would make it cycle.
    let private deepest (planes: Mat) (size: float) : Point =
        let m, start = planes.Rows, depthAt planes Point.Zero

        let table =
            Mat.Init(
                m + 1,
                8,
                fun i j ->
                    if i = m then (if j = 6 then -1.0 else 0.0)
                    elif j < 6 then planes[i, j % 3] * (if j < 3 then size else -size)
                    elif j = 6 then 1.0
                    else planes[i, 3] - start + 1e-7 * Hash.unit (int64 i)
            )

        let free, basic = Array.init 7 id, Array.init m ((+) 7)

        let pivot (row: int) (column: int) =
            let inverse = 1.0 / table[row, column]
            table[row, column] <- 1.0
            Dense.scale inverse (table.RowRange(row, 1))

            for i in 0..m do
                if i <> row then
                    let factor = table[i, column]
                    table[i, column] <- 0.0
                    Dense.add -factor (table.RowRange(row, 1)) (table.RowRange(i, 1))

            let entering = free[column]
            free[column] <- basic[row]
            basic[row] <- entering

        let rec improve (steps: int) =
            let column = [| 0..6 |] |> Array.minBy (fun j -> table[m, j])
            let rows = Indices.where m (fun i -> table[i, column] > 1e-7)

            if steps > 0 && table[m, column] < -1e-9 && rows.Length > 0 then
                pivot (rows |> Array.minBy (fun i -> max 0.0 table[i, 7] / table[i, column])) column
                improve (steps - 1)

        improve (100 + 2 * m)

        let value (variable: int) =
            match Array.tryFindIndex ((=) variable) basic with
            | Some row -> table[row, 7]
            | None -> 0.0

        size * Point(value 0 - value 3, value 1 - value 4, value 2 - value 5)

    /// The deepest point is often one of many, and round-off would pick. This is the one point that maximises
    /// Σ log(depth - 0.8 × the greatest depth) over the planes, found by Newton's method.
    let private middleOfDeep (planes: Mat) (size: float) (deep: Point) : Point =
        let level, system = 0.8 * depthAt planes deep, Mat(3, 4)

        let rec improve (x: Point) (steps: int) =
            Array.Clear system.Data
            Dense.addDiagonal 1e-12 system

            for i in 0 .. planes.Rows - 1 do
                let normal = Point(planes[i, 0], planes[i, 1], planes[i, 2])
                let slope = (size / (planes[i, 3] - normal.Dot x - level)) * normal

                for entry in 0..11 do
                    system.Add(
                        entry / 4,
                        entry % 4,
                        slope[entry / 4] * (if entry % 4 = 3 then -1.0 else slope[entry % 4])
                    )

            let downhill = Point(system[0, 3], system[1, 3], system[2, 3])
            Dense.eliminate system
            let step = Point(system[0, 3], system[1, 3], system[2, 3])
            let decrement = sqrt (max 0.0 (step.Dot downhill))
            let next = x + (size / (1.0 + decrement)) * step
            if steps > 0 && decrement > 1e-6 then improve next (steps - 1) else next

        let found = improve deep 200
        if depthAt planes found > level then found else deep

    /// A pentagram passes every half-space test, but its edges go round the centre twice.
    let private windsOnce (facets: ReadOnlySpan<Facet>) (centre: Point) : bool =
        let mutable upward = 0

        for f in facets do
            if f.A.Y <= centre.Y && f.B.Y > centre.Y then upward <- upward + 1

        facets[0].Corners > 2 || upward <= 1

    /// Whether the centroid of a simplex surely sees its curved facets. It stands behind each straight one by at
    /// least 1/4 of the cell's width, and the bulges are held to a small part of that in every direction.
    let isNearlyStraightSimplex (facets: ReadOnlySpan<Facet>) (measure: float) : bool =
        let mutable most = 0.0

        for f in facets do
            // The gradient of the barycentric coordinate that is zero on this facet.
            let across = if f.Corners = 2 then Point.Axis 2 else 0.5 * (f.C - f.A)
            let slope = (1.0 / (float f.Corners * measure)) * (f.B - f.A).Cross across

            for other in facets do
                let mutable sum = 0.0

                // Modes of higher degree are steeper.
                for i in 0 .. other.Bulges.Length - 1 do
                    sum <- sum + (if i < Bulges.edgeCount f.Corners then 1.0 else 4.0) * abs (slope.Dot other.Bulges[i])

                most <- Double.MaxNative(most, sum)

        most < 0.03

    /// The centroid where that sees every facet well, else a point deep in the kernel; NaN if there is no kernel.
    let centre (facets: ReadOnlySpan<Facet>) (centroid: Point) : Point =
        let arena = Arena.Scratch
        let mark = arena.CellMark
        let planes = halfSpaces facets centroid arena
        let mutable shift = Point.Zero

        if depthAt planes shift < Well then
            let mutable box = Box.Empty

            for f in facets do
                box <- box.With(f.A).With f.C

            let deep = deepest planes box.Diameter

            if depthAt planes deep > max Barely (depthAt planes shift) then
                shift <- middleOfDeep planes box.Diameter deep

        let mutable least = Barely

        for f in facets do
            if f.IsCurved && f.Corners > 2 then least <- BarelyCurved

        let found = depthAt planes shift > least && windsOnce facets (centroid + shift)
        arena.Release mark
        if found then centroid + shift else Point(nan, nan, nan)

    /// How far a point lies behind the facet that it sees worst, as a share of the cell's width.
    let depth (facets: ReadOnlySpan<Facet>) (point: Point) : float =
        let mark = Arena.Scratch.CellMark
        let found = depthAt (halfSpaces facets point Arena.Scratch) Point.Zero
        Arena.Scratch.Release mark
        found
