namespace Sbfem.Core.Meshes

open System
open Sbfem.Core

/// Voronoi meshes of a box. The work is done in the box shifted to the origin and scaled to cells of unit measure.
module internal Voronoi =
    [<Literal>]
    let private LloydSteps = 10

    let private binOf (span: Point) (bins: int[]) (p: Point) (axis: int) : int =
        Math.Clamp(int (p[axis] / span[axis] * float bins[axis]), 0, bins[axis] - 1)

    /// The number of bins along each axis, the seeds in each bin, and the least width of a bin.
    let private sortIntoBins (d: int) (span: Point) (seeds: Point[]) : int[] * Lists * float =
        let bins =
            Array.init 3 (fun axis -> Math.Clamp(int (span[axis] / 1.2), 1, (if axis < d then seeds.Length else 1)))

        let binOf = binOf span bins

        let sorted =
            Lists.GroupBy(
                seeds |> Array.map (fun p -> binOf p 0 + bins[0] * (binOf p 1 + bins[1] * binOf p 2)),
                bins[0] * bins[1] * bins[2]
            )

        let width =
            Array.init 3 (fun axis -> if bins[axis] = 1 then infinity else span[axis] / float bins[axis]) |> Array.min

        bins, sorted, width

    /// Calls `visit part seed cell` for every seed; each part of 1024 seeds runs on one thread. A cell starts as the box, and
    /// is cut by the seeds in ever wider rings of bins until the rest are too far away to touch it.
    let private eachCell
        (work: Work)
        (d: int)
        (span: Point)
        (seeds: Point[])
        (visit: int -> int -> VoronoiCell -> unit)
        : unit =
        let bins, sorted, width = sortIntoBins d span seeds

        work.Ranges(
            seeds.Length,
            1024,
            fun first last ->
                let cell = VoronoiCell()
                let distances, neighbours = ResizeArray<float>(), ResizeArray<int>()

                for s in first .. last - 1 do
                    let seed = seeds[s]
                    let x, y, z = binOf span bins seed 0, binOf span bins seed 1, binOf span bins seed 2
                    cell.Reset { Min = Point.Zero - seed; Max = span - seed }
                    let mutable ring = 1

                    // Seeds in ring r of bins are at least r - 1 bins away.
                    while ring = 1 || (ring < Array.max bins && float (ring - 1) * width < sqrt cell.Horizon) do
                        distances.Clear()
                        neighbours.Clear()

                        for k in max 0 (z - ring) .. min (bins[2] - 1) (z + ring) do
                            for j in max 0 (y - ring) .. min (bins[1] - 1) (y + ring) do
                                for i in max 0 (x - ring) .. min (bins[0] - 1) (x + ring) do
                                    if ring = 1 || abs (i - x) = ring || abs (j - y) = ring || abs (k - z) = ring then
                                        for other in sorted.Span(i + bins[0] * (j + bins[1] * k)) do
                                            let step = seeds[other] - seed

                                            if other <> s && step.Dot step < cell.Horizon then
                                                distances.Add(step.Dot step)
                                                neighbours.Add other

                        MemoryExtensions.Sort(
                            Runtime.InteropServices.CollectionsMarshal.AsSpan distances,
                            Runtime.InteropServices.CollectionsMarshal.AsSpan neighbours
                        )

                        for i in 0 .. neighbours.Count - 1 do
                            if distances[i] < cell.Horizon then cell.Cut(seeds[neighbours[i]] - seed)

                        ring <- ring + 1

                    visit (first / 1024) s cell
        )

    let private centroid (cell: VoronoiCell) : Point =
        let loop = ResizeArray<int> 16
        let moment, volume = [| Point.Zero |], [| 0.0 |]

        cell.Faces(
            loop,
            fun _ ->
                for i in 2 .. loop.Count - 1 do
                    let a, b, c = cell.Vertex loop[0], cell.Vertex loop[i - 1], cell.Vertex loop[i]
                    let weight = a.Dot(b.Cross c)
                    volume[0] <- volume[0] + weight
                    moment[0] <- moment[0] + weight * (a + b + c)
        )

        (0.25 / volume[0]) * moment[0]

    /// Numbers points so that those within 1e-6 of each other get one number.
    let private weld (points: Point[]) : int[] * Point[] =
        let table, kept = LongMap(points.Length / 3), ResizeArray<Point>()
        let inline bucket (value: float) = int64 (floor (value * 1e5 + 0.37))

        let number (p: Point) =
            let mutable found = -1

            for x in bucket (p.X - 1e-7) .. bucket (p.X + 1e-7) do
                for y in bucket (p.Y - 1e-7) .. bucket (p.Y + 1e-7) do
                    for z in bucket (p.Z - 1e-7) .. bucket (p.Z + 1e-7) do
                        found <- max found (table.Find(Hash.mix (Hash.mix (Hash.mix x + y) + z)))

            if found < 0 then
                found <-
                    table.GetOrAdd(Hash.mix (Hash.mix (Hash.mix (bucket p.X) + bucket p.Y) + bucket p.Z), kept.Count)

                kept.Add p

            found

        let numbers = Array.map number points
        numbers, kept.ToArray()

    /// Lloyd's relaxation: moves each seed to its cell's centroid, again and again.
    let private relaxed (work: Work) (d: int) (span: Point) (scattered: Point[]) : Point[] =
        let mutable seeds = Morton.order work scattered |> Array.map (fun i -> scattered[i])

        for step in 1..LloydSteps do
            work.Report("relaxing", float step / float LloydSteps)
            let before, moved = seeds, Array.zeroCreate seeds.Length

            eachCell work d span before (fun _ s cell ->
                let p = before[s] + centroid cell
                moved[s] <- Point(p.X, p.Y, (if d = 3 then p.Z else 0.0)))

            seeds <- moved

        seeds

    /// One soup from parts whose cells each have their own points.
    let private join (d: int) (count: int) (parts: (SoupBuilder * ResizeArray<Point>)[]) : Soup =
        let numbers, points = weld (parts |> Array.collect (fun (_, points) -> points.ToArray()))
        let whole = SoupBuilder(count, 0, 0)
        let mutable offset = 0

        for builder, own in parts do
            let part = builder.Build(d, [||])

            for cell in 0 .. part.Count - 1 do
                for f in part.CellStart[cell] .. part.CellStart[cell + 1] - 1 do
                    for v in part.Faces.Span f do
                        whole.Vertex numbers[offset + v]

                    whole.CloseFace -1

                whole.CloseCell part.Source[cell]

            offset <- offset + own.Count

        whole.Build(d, points)

    let build (work: Work) (low: float[]) (high: float[]) (count: int) (seed: int) : Mesh =
        let box, d = Grid.box low high, low.Length
        if count < 1 then Code.InvalidValue.Fail "cells must be 1 or more."
        Limits.requireCells "The Voronoi mesh" (float count) (if d = 2 then 1000.0 else 10000.0)
        let size = box.Max - box.Min
        let spacing = (Array.reduce (*) (size.ToArray d) / float count) ** (1.0 / float d)
        let span = Point(size.X / spacing, size.Y / spacing, (if d = 3 then size.Z / spacing else 1e-3))

        let random (i: int) (axis: int) =
            if axis = d then 0.0 else span[axis] * Hash.unit (Hash.mix (int64 seed) + 3L * int64 i + int64 axis)

        let scattered = Array.init count (fun i -> Point(random i 0, random i 1, random i 2))
        let final = relaxed work d span scattered
        let parts = Array.init ((count + 1023) / 1024) (fun _ -> SoupBuilder(0, 0, 0), ResizeArray<Point>())

        eachCell work d span final (fun part s cell ->
            let builder, points = parts[part]
            let loop, offset = ResizeArray<int>(), points.Count

            for i in 0 .. cell.VertexCount - 1 do
                let p = final[s] + cell.Vertex i
                points.Add(Point(p.X, p.Y, (if d = 3 then p.Z else 0.0)))

            cell.Faces(
                loop,
                fun plane ->
                    let vertices = loop.ToArray() |> Array.map ((+) offset)

                    if d = 3 then
                        builder.Face(ReadOnlySpan vertices, -1)
                    elif plane = 5 then
                        for a, b in Soup.edges vertices do
                            builder.Face(ReadOnlySpan [| a; b |], -1)
            )

            builder.CloseCell s)

        let fraction (p: Point) (axis: int) =
            if p[axis] < 1e-9 then 0.0
            elif p[axis] > span[axis] - 1e-9 then 1.0
            else p[axis] / span[axis]

        let joined = join d count parts
        let clean = Cleaning.clean work joined

        Topology.build
            work
            { clean with
                Points =
                    joined.Points
                    |> Array.map (fun p -> Grid.within box (Point(fraction p 0, fraction p 1, fraction p 2)))
                Notes = [] }
            None
