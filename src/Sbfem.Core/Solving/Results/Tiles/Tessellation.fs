namespace Sbfem.Core.Solving

open System
open System.Runtime.InteropServices
open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Meshes
open Sbfem.Core.Elements
open Sbfem.Core.Model

/// Tiles one element after another into a part. `expected` is the number of them, if they have one connectivity.
[<Sealed>]
type private Tiler
    (solution: DiscreteFunction, resolution: int, withSkin: bool, closedRule: Rule, openRule: Rule, expected: int) =
    let model, part, sampler = solution.Model, TilePart(), Sampler()
    let components, isElastic = model.Components, model.Physics.IsElastic
    let valueCount, slopeCount = (if isElastic then 3 else 1), (if isElastic then 12 else 3)
    let gradients = Array.zeroCreate<Point> components
    let mutable known: TilePattern option = None

    /// The next `count` places of a list.
    member private _.Extend(list: ResizeArray<'T>, count: int) : Span<'T> =
        if list.Count = 0 then list.Capacity <- max 1 expected * count
        CollectionsMarshal.SetCount(list, list.Count + count)
        CollectionsMarshal.AsSpan(list).Slice(list.Count - count)

    member private _.Put(target: Span<float32>, t: SymmetricTensor) : unit =
        target[0] <- float32 t.Xx
        target[1] <- float32 t.Yy
        target[2] <- float32 t.Zz
        target[3] <- float32 t.Xy
        target[4] <- float32 t.Yz
        target[5] <- float32 t.Xz

    /// Row i of `found` holds point i, and then for each component its value and the sum of its gradients over the
    /// sectors that have the point.
    member private tiler.AddPoints(pattern: TilePattern, e: int, found: Pack, lane: int) : unit =
        let count, materials = pattern.Visits.Length, model.Setup.Materials
        let points = tiler.Extend(part.Points, count)
        let values = tiler.Extend(part.Values, valueCount * count)
        let slopes = tiler.Extend(part.Derivatives, slopeCount * count)

        let inline read (i: int) (j: int) = CellBatch.point found i j lane

        let rotation = solution.RotationLeftOut e

        for i in 0 .. count - 1 do
            points[i] <- read i 0
            let turned = rotation.Spin.Cross(points[i] - rotation.Origin)

            for c in 0 .. components - 1 do
                values[valueCount * i + c] <- found.Get(i, 3 + 4 * c, lane) + turned[c]
                gradients[c] <- (1.0 / float pattern.Visits[i]) * read i (4 + 4 * c)

            if not isElastic then
                slopes[3 * i] <- float32 gradients[0].X
                slopes[3 * i + 1] <- float32 gradients[0].Y
                slopes[3 * i + 2] <- float32 gradients[0].Z
            elif not model.Setup.IsPlain then
                let own = values.Slice(valueCount * i, components).ToArray()
                let plain = PointValue.unturned Medium.identity 1.0 (own, gradients)
                let strain, stress = (PointValue.located model e pattern.SectorOf[i] points[i] plain).State
                tiler.Put(slopes.Slice(12 * i), stress)
                tiler.Put(slopes.Slice(12 * i + 6), strain)
            else
                let cell = model.CellOf(e, pattern.SectorOf[i])
                let medium = materials.Medium cell

                tiler.Put(slopes.Slice(12 * i), medium.Stress(materials.Modulus[cell], gradients))
                tiler.Put(slopes.Slice(12 * i + 6), medium.Strain gradients)

    member private tiler.Add(pattern: TilePattern, e: int, found: Pack, lane: int) : unit =
        let firstPoint, firstCorner = part.Points.Count, part.Corners.Count
        let corners = tiler.Extend(part.Corners, pattern.Corners.Length)
        let ends = tiler.Extend(part.Ends, pattern.Ends.Length)
        let cells = tiler.Extend(part.Cells, pattern.Ends.Length)
        tiler.AddPoints(pattern, e, found, lane)
        ReadOnlySpan(pattern.Tiles).CopyTo(tiler.Extend(part.Tiles, pattern.Tiles.Length))

        for i in 0 .. corners.Length - 1 do
            corners[i] <- firstPoint + pattern.Corners[i]

        for t in 0 .. ends.Length - 1 do
            ends[t] <- firstCorner + pattern.Ends[t]
            cells[t] <- if e < model.Mesh.CellCount then e else model.Patch(e).Behind[pattern.Behind[t]]

        if withSkin then
            for facet, loop in pattern.Skin(model.FacetsOf(e).ToArray()) do
                part.Skin.Add((facet, Array.map ((+) firstPoint) loop))

    member _.Part: TilePart = part

    member tiler.AddSingle(outline: Outline, e: int, field: CellField) : unit =
        let arena, isOpen = Arena.Scratch, e >= model.Mesh.CellCount
        let mark, rule = arena.CellMark, (if isOpen then openRule else closedRule)
        let rings = field.Rings arena rule.At

        let pattern =
            TilePattern(outline, resolution, rule.At.Length - 1, (if isOpen then Some(model.Patch(e).Sides) else None))

        let found = arena.Packed(pattern.Visits.Length, 3 + 4 * components)

        let centre =
            if field.Direct.IsSome then
                fst (Sampling.at outline Closed field { Sector = 0; Eta = Point.Zero; Xi = 0.0 })
            else
                field.Offset

        for s in 0 .. outline.Sectors - 1 do
            let numbers = pattern.Numbers s
            sampler.Sample(outline, s, outline.Reference(s).Lattice resolution, rule, field, rings)
            let results = sampler.Results

            for i in 0 .. numbers.Length - 1 do
                let row = found.Row numbers[i]
                let isCentre = i = numbers.Length - 1
                let at = if isCentre then outline.Centre else sampler.Points[i]

                for axis in 0..2 do
                    row[axis] <- at[axis]

                for c in 0 .. components - 1 do
                    row[3 + 4 * c] <- if isCentre then centre[c] else results[1 + 4 * c, i]

                    for j in 4 + 4 * c .. 6 + 4 * c do
                        row[j] <- row[j] + results[j - 2, i]

        tiler.Add(pattern, e, Pack(&&found[0, 0], found.Rows, found.Cols, nativeint found.Stride, 1n), 0)
        arena.Release mark

    member tiler.AddBatch(field: BatchField) : unit =
        let arena, batch, radii = Arena.Scratch, field.Batch, field.Radial.At.Length
        if known.IsNone then known <- Some(TilePattern(batch.Outline, resolution, radii - 1, None))
        let mark, pattern = arena.CellMark, known.Value
        let found = Packs.zeros arena pattern.Visits.Length (3 + 4 * components)
        let inner, step = arena.CellMark, found.ColumnStep

        for s in 0 .. batch.Outline.Sectors - 1 do
            let numbers, table = pattern.Numbers s, batch.Outline.Reference(s).Lattice resolution
            let samples = Packs.ofMat (BatchSampling.sample arena field s table)
            let down = samples.RowStep

            for i in 0 .. numbers.Length - 1 do
                let source, target = samples.At(0, i % table.Count * radii + i / table.Count), found.At(numbers[i], 0)

                Slice.each Packs.lanes (fun lane ->
                    for j in 0n .. 2n do
                        Slice.store (target +> j * step +> lane) (Slice.load (source +> j * down +> lane))

                    for j in 3n .. nativeint found.Cols - 1n do
                        let into, value = target +> j * step +> lane, Slice.load (source +> (j + 1n) * down +> lane)
                        if j &&& 3n = 3n then Slice.store into value else Slice.add into value)

            arena.Release inner

        // The value at the centre lies one step along the tangent from the innermost ring.
        let centre, u, v = Array.last (pattern.Numbers 0), Packs.ofMat field.Rings.U, Packs.ofMat field.Rings.V
        Packs.copy (batch.Place.Part(0, 0, 1, 3)) (found.Part(centre, 0, 1, 3))

        for c in 0 .. components - 1 do
            let value = found.Part(centre, 3 + 4 * c, 1, 1)
            Packs.combine 1.0 (u.Part(c, radii - 1, 1, 1)) -1.0 (v.Part(c, radii - 1, 1, 1)) value
            Packs.add 1.0 (field.Offset.Row c) value

        for lane in 0 .. batch.Count - 1 do
            tiler.Add(pattern, batch.Cell lane, found, lane)

        arena.Release mark

module internal Tessellation =
    /// Enough tiles to show the order, but fewer on a mesh so fine that they would pass `budget` points.
    let resolution (mesh: Mesh) (order: int) (budget: float) : int =
        let sectors =
            mesh.Whole.Total(float (Indices.where mesh.CellCount mesh.OwnsCell |> Array.sumBy mesh.FacetsOf.Length))

        let points (r: int) = sectors * pown (float r) mesh.Dim

        [ max 2 order + (if mesh.Dim = 2 then 1 else 0) .. -1 .. 1 ]
        |> List.find (fun r -> r = 1 || points r <= budget)

    /// `sharers` is the number of processes that share the output of a whole mesh.
    let requireRoom (mesh: Mesh) (sharers: int) (resolution: int) : unit =
        if resolution < 1 || resolution > 32 then
            Code.InvalidValue.Fail $"The resolution is {resolution}; it must be from 1 to 32."

        Limits.requireMemory
            "The output"
            (150.0 * float mesh.FacetsOf.Items.Length / float sharers * pown (float resolution) mesh.Dim / 4.0)
            "Use a lower resolution."

    /// The rings from the boundary inward. The innermost ring stands for the centre.
    let private ringsOf (resolution: int) (isOpen: bool) : Rule =
        let radii =
            if isOpen then
                Array.append
                    (Array.init (8 * resolution) (fun i -> (1.0 - float i / float (8 * resolution)) ** 2.5))
                    [| 1e-5 / float resolution |]
            else
                Array.append (Array.init resolution (fun i -> 1.0 - float i / float resolution)) [| 1e-6 |]

        { At = radii; Weights = radii }

    /// The owned elements, with `resolution` tiles along each edge and each ray.
    let build
        (work: Work)
        (solution: DiscreteFunction)
        (resolution: int)
        (withSkin: bool)
        (wanted: int -> bool)
        : TilePart[] =
        let mesh = solution.Model.Mesh
        requireRoom mesh (if mesh.IsPart then 1 else solution.Model.Processes.Ranks) resolution
        let closedRule, openRule = ringsOf resolution false, ringsOf resolution true

        // Only traces that were refined beyond double precision have digits to gain.
        let unturned = if solution.Traces.Remainders.Length = 0 then solution else solution.WithoutRotations

        ElementLoop.run
            work
            unturned
            wanted
            { Begin = fun expected -> Tiler(unturned, resolution, withSkin, closedRule, openRule, expected)
              Radii = Radii.Fixed closedRule
              Batch = fun tiler field -> tiler.AddBatch field
              Single = fun tiler outline e _ field -> tiler.AddSingle(outline, e, field) }
        |> Array.map (fun tiler ->
            if solution.HasMovedCells then MovedCells.broughtHome solution tiler.Part else tiler.Part)
