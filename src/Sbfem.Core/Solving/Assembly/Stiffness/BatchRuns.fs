namespace Sbfem.Core.Solving

open System
open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Elements
open Sbfem.Core.Model

/// Cells that go through batches together: of one class of similar cells if `Shared`, else small and of one connectivity.
/// All have no source, or a constant one, or one that varies.
[<NoEquality; NoComparison>]
type internal BatchRun = { Cells: ArraySegment<int>; Shared: bool }

module internal BatchRuns =
    /// So Many cells of one class of similar cells are worth treating together.
    [<Literal>]
    let Many = 32

    /// Sorts some owned elements into runs, and gives those that fit none. Cells of one class of similar cells can share
    /// work: `sharingCost e` is what preparing that takes, counted in cells, or None if it is not to be shared.
    let plan
        (work: Work)
        (model: DiscreteModel)
        (similarCells: SimilarCells)
        (chosen: int[])
        (sharingCost: int -> int option)
        : BatchRun[] * int[] =
        let common =
            Bulk.where work similarCells.Count (fun cellClass ->
                similarCells.Users[cellClass] >= Many && SimilarCells.suitsBatch model similarCells.Examples[cellClass])

        let kindOf (e: int) =
            let cellClass = similarCells.ClassOf[e]
            let rank = if similarCells.Users[cellClass] < Many then -1 else Array.BinarySearch(common, cellClass)
            let kind = if rank >= 0 then similarCells.Connectivities + rank else similarCells.ConnectivityOf[cellClass]
            let materials = model.Setup.Materials

            if kind < 0 || materials.IsHeated e then -1
            elif materials.SourceOf[e] < 0 then 3 * kind
            elif materials.HasConstantSource e then 3 * kind + 1
            else 3 * kind + 2

        let kindOfEach = Bulk.init work chosen.Length (fun i -> kindOf chosen[i])
        let kinds = Lists.GroupBy(kindOfEach, 3 * (similarCells.Connectivities + common.Length))
        let cells, taken, runs = Bulk.pick work chosen kinds.Items, Array.zeroCreate kinds.Count, ResizeArray()

        for kind in 0 .. (if cells.Length < CellBatch.Fewest then -1 else kinds.Count - 1) do
            let first, count = kinds.Start[kind], kinds.Length kind

            if count > Packs.lanes / 4 then
                let cost =
                    sharingCost cells[first]
                    |> Option.filter (fun cost -> kind >= 3 * similarCells.Connectivities && count >= 2 * cost)

                let batches = if model.Dofs.Length cells[first] > CellBatch.Small && cost.IsNone then 16 else 128
                let size = Packs.lanes * max batches (4 * defaultArg cost 0)
                taken[kind] <- cost.IsSome || similarCells.ConnectivityOf[similarCells.ClassOf[cells[first]]] >= 0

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
        let mark, mediumOf, cells = arena.CellMark, model.Setup.Materials.Medium, run.Cells

        for first in 0 .. Packs.lanes .. cells.Count - 1 do
            work.Check()
            visit (CellBatch.load arena outline (cells.Slice(first, min Packs.lanes (cells.Count - first))) mediumOf)
            arena.Release mark
