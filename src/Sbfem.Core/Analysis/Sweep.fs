namespace Sbfem.Core

open System

/// What to do with the function on each element. Every range of elements has a state of its own.
[<NoEquality; NoComparison>]
type internal Visitor<'S> =
    {
        /// Gets the number of elements that will follow, if they have one layout; else 0.
        Begin: int -> 'S
        /// The radii for a batch, from one of its elements and an estimate of its highest exponent.
        Radial: int -> float -> Rule
        Batch: 'S -> BatchField -> unit
        Single: 'S -> Outline -> int -> ILocalCell -> CellField -> unit
    }

/// Cells that go through batches together: of one shape if `Shared`, else of one layout.
[<NoEquality; NoComparison>]
type private Convoy = { Cells: ArraySegment<int>; Shared: bool }

/// Visits the function on many elements, in batches wherever that is faster.
module internal Sweep =
    /// The length of the row that `BatchInterior` takes.
    let private inputsOf (fields: Fields) (e: int) : int =
        fields.Model.Dofs.Length e
        * (match fields.Elements.Responses[e] with
           | Some response -> response.Inside.Rows - 1
           | None -> 1)

    /// The convoys, and the elements that are left.
    let private plan (work: Work) (fields: Fields) (chosen: int[]) : Convoy[] * int[] =
        let model, shapes = fields.Model, fields.Elements.Stiffness.Shapes

        let common =
            Bulk.where work shapes.Count (fun shape ->
                shapes.Users[shape] >= 32 && Shapes.suitsBatch model shapes.Examples[shape])

        let kindOf (e: int) =
            let shape = shapes.ShapeOf[e]
            let rank = if shapes.Users[shape] < 32 then -1 else Array.BinarySearch(common, shape)
            let kind = if rank >= 0 then shapes.Layouts + rank else shapes.LayoutOf[shape]
            if kind < 0 then -1 else 2 * kind + (if CellLoads.isLoaded model e then 1 else 0)

        let kindOfEach = Bulk.init work chosen.Length (fun i -> kindOf chosen[i])
        let kinds = Lists.GroupBy(kindOfEach, 2 * (shapes.Layouts + common.Length))
        let cells, taken, convoys = Bulk.pick work chosen kinds.Items, Array.zeroCreate kinds.Count, ResizeArray()

        for kind in 0 .. (if cells.Length < CellBatch.Fewest then -1 else kinds.Count - 1) do
            let first, count = kinds.Start[kind], kinds.Length kind

            if count > Packs.lanes / 4 then
                let e, inputs = cells[first], inputsOf fields cells[first]
                // A propagator costs as much as one cell for each input.
                let shared =
                    kind >= 2 * shapes.Layouts && count >= 2 * inputs && inputs * model.Dofs.Length e <= 100_000

                let size = if shared then Packs.lanes * max 128 (4 * inputs) else 128 * Packs.lanes
                taken[kind] <- shared || shapes.LayoutOf[shapes.ShapeOf[e]] >= 0

                for at in 0..size .. (if taken[kind] then count - 1 else -1) do
                    convoys.Add(
                        kinds.Items[first + at],
                        { Cells = ArraySegment(cells, first + at, min size (count - at)); Shared = shared }
                    )

        // Convoys through the same part of the mesh follow one another, while that is in the cache.
        convoys.ToArray() |> Array.sortBy fst |> Array.map snd,
        Bulk.pick work chosen (Bulk.where work chosen.Length (fun i -> kindOfEach[i] < 0 || not taken[kindOfEach[i]]))

    /// The rows for `BatchInterior` as the columns of a matrix, and the constants that they leave out.
    let private gather (arena: Arena) (fields: Fields) (batch: CellBatch) (inputs: int) : Mat * Pack =
        let components, traces = batch.Outline.Components, fields.Traces
        let given, offset = arena.Mat(inputs, Packs.lanes), Packs.zeros arena components 1

        for lane in 0 .. Packs.lanes - 1 do
            let dofs = fields.Model.Dofs.Span(batch.Cell lane)

            for c in 0 .. components - 1 do
                let level = traces[dofs[c]]
                offset.Set(c, 0, lane, level)

                for i in c..components .. dofs.Length - 1 do
                    given[i, lane] <- traces[dofs[i]] - level

            for r in 1 .. inputs / dofs.Length - 1 do
                let row = fields.Elements.Responses[batch.Cell lane].Value.Inside.Row(r + 1)

                for i in 0 .. row.Length - 1 do
                    given[r * row.Length + i, lane] <- row[i]

        given, offset

    let private ownRings
        (arena: Arena)
        (fields: Fields)
        (batch: CellBatch)
        (given: Mat)
        (radial: float -> Rule)
        : Rule * BatchRings =
        let e, n, stiffness = BatchCoefficients.compute arena batch, batch.Outline.Unknowns, fields.Elements.Stiffness
        let k = Packs.zeros arena n n
        let mutable most = 1.0

        let matrixOf (lane: int) = stiffness.Matrices[stiffness.Shapes.ShapeOf[batch.Cell lane]]
        let first = matrixOf 0
        let mutable isPack = first.Lanes > 0

        for lane in 0 .. Packs.lanes - 1 do
            most <- max most (BatchCoefficients.ratio e.E2 e.E0 lane)

            isPack <-
                isPack
                && (matrixOf lane).Offset = first.Offset + lane
                && obj.ReferenceEquals((matrixOf lane).Data, first.Data)

        if isPack then
            Packs.readUpper (ReadOnlySpan(first.Data).Slice first.Offset) k
        else
            for lane in 0 .. Packs.lanes - 1 do
                let own = matrixOf lane

                for i in 0 .. n - 1 do
                    for j in 0 .. n - 1 do
                        k.Set(i, j, lane, own[i, j])

        let rule = radial (ScaledCell.steepnessOf most)
        rule, BatchInterior.rings arena e k (Packs.ofMat given).T rule.At

    let private follow (work: Work) (fields: Fields) (visitor: Visitor<'S>) (convoy: Convoy) (workshop: Workshop) : 'S =
        let model, e, arena, home = fields.Model, convoy.Cells[0], workshop.ForCell, workshop.ForShape

        let outline, state, inputs =
            Outline(model.Space, model.Components), visitor.Begin convoy.Cells.Count, inputsOf fields e

        let mediumOf = model.Setup.Materials.Medium
        model.Load(outline, e)

        let ringsOf: CellBatch -> Mat -> Rule * BatchRings =
            if convoy.Shared then
                let cell = model.LocalCell(work, home, outline, e, fields.Elements.Stiffness.Known(home, e), true)
                let rule = visitor.Radial e cell.Steepness
                let map = BatchInterior.propagator arena outline cell inputs rule.At
                fun _ given -> rule, BatchInterior.propagate arena map outline.Unknowns given
            else
                fun batch given -> ownRings arena fields batch given (visitor.Radial e)

        let mark = arena.Mark

        for first in 0 .. Packs.lanes .. convoy.Cells.Count - 1 do
            work.Check()

            let batch =
                CellBatch.load
                    arena
                    outline
                    (convoy.Cells.Slice(first, min Packs.lanes (convoy.Cells.Count - first)))
                    mediumOf

            let given, offset = gather arena fields batch inputs
            let rule, rings = ringsOf batch given
            visitor.Batch state { Batch = batch; Radial = rule; Rings = rings; Offset = offset }
            arena.Release mark

        state

    /// Visits the wanted ones of this process's elements inside the body, and gives the states in a fixed order.
    let run (work: Work) (fields: Fields) (wanted: int -> bool) (visitor: Visitor<'S>) : 'S[] =
        let convoys, rest = plan work fields (fields.Inside(work, wanted))

        Array.append
            (work.Map(convoys.Length, 1, fun i _ -> Workshop.Use(follow work fields visitor convoys[i])))
            (fields.Sweep(work, rest, (fun () -> visitor.Begin 0), visitor.Single))
