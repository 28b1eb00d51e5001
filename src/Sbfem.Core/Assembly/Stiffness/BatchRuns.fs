namespace Sbfem.Core

open System

/// Cells that go through batches together: of one shape if `Shared`, else small and of one layout.
/// All have no source, or a constant one, or one that varies.
[<NoEquality; NoComparison>]
type internal BatchRun = { Cells: ArraySegment<int>; Shared: bool }

module internal BatchRuns =
    /// So Many cells of one shape are worth treating together.
    [<Literal>]
    let Many = 32

    /// Sorts some of this process's elements into runs, and gives those that fit none. Cells of one shape can share
    /// work: `sharingCost e` is what preparing that takes, counted in cells, or None if it is not to be shared.
    let plan
        (work: Work)
        (model: DiscreteModel)
        (shapes: Shapes)
        (chosen: int[])
        (sharingCost: int -> int option)
        : BatchRun[] * int[] =
        let common =
            Bulk.where work shapes.Count (fun shape ->
                shapes.Users[shape] >= Many && Shapes.suitsBatch model shapes.Examples[shape])

        let kindOf (e: int) =
            let shape = shapes.ShapeOf[e]
            let rank = if shapes.Users[shape] < Many then -1 else Array.BinarySearch(common, shape)
            let kind = if rank >= 0 then shapes.Layouts + rank else shapes.LayoutOf[shape]
            let materials = model.Setup.Materials

            if kind < 0 || materials.IsHeated e then -1
            elif materials.SourceOf[e] < 0 then 3 * kind
            elif materials.HasConstantSource e then 3 * kind + 1
            else 3 * kind + 2

        let kindOfEach = Bulk.init work chosen.Length (fun i -> kindOf chosen[i])
        let kinds = Lists.GroupBy(kindOfEach, 3 * (shapes.Layouts + common.Length))
        let cells, taken, runs = Bulk.pick work chosen kinds.Items, Array.zeroCreate kinds.Count, ResizeArray()

        for kind in 0 .. (if cells.Length < CellBatch.Fewest then -1 else kinds.Count - 1) do
            let first, count = kinds.Start[kind], kinds.Length kind

            if count > Packs.lanes / 4 then
                let cost =
                    sharingCost cells[first]
                    |> Option.filter (fun cost -> kind >= 3 * shapes.Layouts && count >= 2 * cost)

                let batches = if model.Dofs.Length cells[first] > CellBatch.Small && cost.IsNone then 16 else 128
                let size = Packs.lanes * max batches (4 * defaultArg cost 0)
                taken[kind] <- cost.IsSome || shapes.LayoutOf[shapes.ShapeOf[cells[first]]] >= 0

                for at in 0..size .. (if taken[kind] then count - 1 else -1) do
                    runs.Add(
                        (kinds.Items[first + at],
                         { Cells = ArraySegment(cells, first + at, min size (count - at)); Shared = cost.IsSome })
                    )

        let left = Bulk.where work chosen.Length (fun i -> kindOfEach[i] < 0 || not taken[kindOfEach[i]])
        // Runs through the same part of the mesh follow one another, while that is in the cache.
        runs.ToArray() |> Array.sortBy fst |> Array.map snd, Bulk.pick work chosen left

    /// Loads one batch after another into the arena. `outline` must hold a cell of the run.
    let eachBatch
        (work: Work)
        (model: DiscreteModel)
        (arena: Arena)
        (outline: Outline)
        (run: BatchRun)
        (visit: CellBatch -> unit)
        : unit =
        let mark, mediumOf, cells = arena.Mark, model.Setup.Materials.Medium, run.Cells

        for first in 0 .. Packs.lanes .. cells.Count - 1 do
            work.Check()
            visit (CellBatch.load arena outline (cells.Slice(first, min Packs.lanes (cells.Count - first))) mediumOf)
            arena.Release mark
