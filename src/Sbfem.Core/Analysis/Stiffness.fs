namespace Sbfem.Core

open System
open System.Threading

/// The matrices of this process's elements: Scales[e] × Matrices[ShapeOf[e]]. ShapeOf is -1 for the others.
[<NoEquality; NoComparison>]
type internal Stiffness =
    {
        Matrices: Mat[]
        ShapeOf: int[]
        Scales: float[]
        /// The elements of each shape.
        Users: Lists
    }

    member stiffness.Known(e: int) : Mat =
        if stiffness.ShapeOf[e] < 0 then Mat(0, 0) else stiffness.Matrices[stiffness.ShapeOf[e]]

module internal Stiffness =
    /// A digest of a cell's shape, up to shift and scale and to 2⁻³⁷ of its size, and of its material and space.
    let private fingerprint (model: Model) (e: int) (size: float) : int64 =
        let mesh, materials = model.Mesh, model.Setup.Materials
        let scale, centre = 137438953472.0 / size, mesh.Centres[e]
        let inline grain (value: float) = Double.ConvertToIntegerNative<int64>(floor (scale * value + 0.618))

        let inline digest (p: Point) =
            grain p.X * 0x2545F4914F6CDD1DL + grain p.Y * 0x5851F42D4C957F2DL + grain p.Z * 0x14057B7EF767814FL

        let mutable key = Hash.mix (Hash.pair materials.MediumOf[e] (Int32.MaxValue - 1 - materials.SpaceOf[e]))

        for f in mesh.FacetsOf.Span e do
            key <- key + int64 (mesh.Loops.Length f)

            for v in mesh.Loops.Span f do
                key <- Hash.mix (key + digest (mesh.Points[v] - centre))

            for bulge in (if mesh.Bulges.Length = 0 then Facet.straight else mesh.Bulges[f]) do
                key <- Hash.mix (key + digest bulge)

        key

    /// Each element's shape and scale, and the number of shapes.
    let private classify (work: Work) (model: Model) : int[] * float[] * int =
        let mesh, own = model.Mesh, model.Own
        let keys, scales = Array.zeroCreate own.Length, Array.zeroCreate model.Count

        work.Ranges(
            own.Length,
            4096,
            fun first last ->
                for i in first .. last - 1 do
                    let e = own[i]

                    if e < mesh.CellCount then
                        let size = Outline.SizeOf(mesh, mesh.FacetsOf.Span e, mesh.Centres[e])
                        keys[i] <- fingerprint model e size
                        scales[e] <- model.Setup.Materials.Modulus[e] * (if mesh.Dim = 2 then 1.0 else size)
                    else
                        let outline = Outline(model.Space, model.Components)
                        model.Load(outline, e)
                        keys[i] <- int64 e
                        scales[e] <- outline.Scale
        )

        let shapes, shapeOf = LongMap 1024, Array.create model.Count -1

        for i in 0 .. own.Length - 1 do
            shapeOf[own[i]] <- shapes.GetOrAdd(keys[i], shapes.Count)

        shapeOf, scales, shapes.Count

    /// Computes K for elements with the same number of unknowns; small SBFEM cells go several at a time.
    let private computeRun
        (work: Work)
        (model: Model)
        (elements: int[])
        (store: int -> Mat)
        (workshop: Workshop)
        : unit =
        let outline, home = Outline(model.Space, model.Components), workshop.ForShape
        let mark, lanes = home.Mark, Simd.kernels.Lanes
        let cells, starts = Array.zeroCreate<ScaledCell> lanes, Array.zeroCreate<DoublingStart> lanes

        let fitsLane (e: int) =
            elements.Length >= 64
            && e < model.Mesh.CellCount
            && model.LocalSpace(e).IsScaledBoundary
            && model.Dofs.Length e <= LaneDoubling.Largest

        let batched, single = Array.partition fitsLane elements

        let alone (e: int) =
            model.Load(outline, e)
            let cell = model.Scaled(home, outline, e)

            Fail.within ("In " + model.Describe e) (fun () ->
                if model.LocalSpace(e).IsScaledBoundary then
                    cell.WidenSquare(home, Doubling.stiffness work home cell).CopyTo(store e)
                else
                    (LocalCell.create work home outline cell (model.LocalSpace e) (Mat(0, 0)) false)
                        .Stiffness.CopyTo(store e))

            home.Release mark

        for first in 0..lanes .. batched.Length - 1 do
            let count = min lanes (batched.Length - first)

            for lane in 0 .. count - 1 do
                model.Load(outline, batched[first + lane])
                cells[lane] <- model.Scaled(home, outline, batched[first + lane])
                starts[lane] <- Doubling.start home cells[lane]

            let settled = LaneDoubling.iterate starts count

            for lane in 0 .. count - 1 do
                if settled then
                    Doubling.finish cells[lane] starts[lane] (store batched[first + lane])
                else
                    alone batched[first + lane]

            home.Release mark

        Array.iter alone single

    let compute (work: Work) (model: Model) : Stiffness =
        let shapeOf, scales, count = classify work model
        let users = Lists.GroupBy(shapeOf, count)
        let sizes = Array.init count (fun shape -> model.Dofs.Length(users.Span(shape)[0]))
        let largest = Array.fold max 0 sizes
        let stored = sizes |> Array.sumBy (fun n -> float n * float n)

        Limits.requireMemory
            "Keeping the element matrices"
            (8.0 * stored + 130.0 * float largest ** 2.0)
            "Use a lower order or fewer cells."

        let bySize, matrices = Lists.GroupBy(sizes, largest + 1), Array.zeroCreate count

        // The largest first, in runs of about equal cost.
        let runs =
            [| for n in largest .. -1 .. 1 do
                   yield! Array.chunkBySize (Math.Clamp(int (2e7 / float n ** 3.0), 1, 2048)) (bySize.Copy n) |]

        let finished = [| 0 |]

        work.Each(
            runs.Length,
            fun r ->
                let n = sizes[runs[r][0]]
                let home = Arena(runs[r].Length * n * n + 16)

                for shape in runs[r] do
                    matrices[shape] <- home.Packed(n, n)

                Workshop.Use(
                    computeRun work model (runs[r] |> Array.map (fun shape -> users.Span(shape)[0])) (fun e ->
                        matrices[shapeOf[e]])
                )

                work.Report("elements", float (Interlocked.Increment &finished[0]) / float runs.Length)
        )

        { Matrices = matrices; ShapeOf = shapeOf; Scales = scales; Users = users }

    /// Calls `visit range outline e cell arena` for own elements, shape by shape, in ranges of a fixed size.
    /// `begins` makes each range's state, and the states are given back in order.
    let sweep
        (work: Work)
        (model: Model)
        (stiffness: Stiffness)
        (wanted: int -> bool)
        (begins: unit -> 'S)
        (visit: 'S -> Outline -> int -> ILocalCell -> Arena -> unit)
        : 'S[] =
        let elements = Array.filter wanted stiffness.Users.Items

        let range (first: int) (last: int) (workshop: Workshop) =
            let outline, state = Outline(model.Space, model.Components), begins ()
            let shapeMark, cellMark = workshop.ForShape.Mark, workshop.ForCell.Mark
            let mutable cell = Unchecked.defaultof<ILocalCell>

            for i in first .. last - 1 do
                let e = elements[i]
                work.Check()
                model.Load(outline, e)

                if i = first || stiffness.ShapeOf[elements[i - 1]] <> stiffness.ShapeOf[e] then
                    workshop.ForShape.Release shapeMark

                    cell <-
                        model.LocalCell(
                            work,
                            workshop.ForShape,
                            outline,
                            e,
                            stiffness.Known e,
                            stiffness.Users.Length stiffness.ShapeOf[e] > 3
                        )

                visit state outline e cell workshop.ForCell
                workshop.ForCell.Release cellMark

            state

        work.Map(
            elements.Length,
            Math.Clamp(elements.Length / 16, 8, 512),
            fun first last -> Workshop.Use(range first last)
        )
