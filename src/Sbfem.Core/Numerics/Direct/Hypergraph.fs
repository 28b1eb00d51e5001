namespace Sbfem.Core.Numerics

open System.Collections.Generic
open Sbfem.Core

/// The small graph that the ordering works on. A net is a run of free unknowns that lie in the same elements, such as
/// those of one edge. Cells are the elements, renumbered along a space-filling curve for the cache's sake.
[<NoEquality; NoComparison>]
type internal Hypergraph = { Places: Point[]; NetsOf: Lists; CellsOf: Lists; FirstDof: int[]; Weight: int[] }

module internal Hypergraph =
    /// For each free unknown that starts a run, the run's length; else 0.
    let private runs (work: Work) (system: ElementSystem) : int[] =
        let endsRun = Array.zeroCreate<bool> system.Size

        work.Ranges(
            system.Count,
            Bulk.Range,
            fun first last ->
                // A place counts only if it points back at its unknown, so rented memory needs no clearing.
                let place, items = System.Buffers.ArrayPool<int>.Shared.Rent(system.Size + 1), system.Dofs.Items

                for e in first .. last - 1 do
                    let start, stop = system.Dofs.Start[e], system.Dofs.Start[e + 1]
                    let inline lacks (dof: int) = place[dof] < start || place[dof] >= stop || items[place[dof]] <> dof

                    for i in start .. stop - 1 do
                        place[items[i]] <- i

                    for i in start .. stop - 1 do
                        if lacks (items[i] + 1) then endsRun[items[i]] <- true
                        if items[i] > 0 && lacks (items[i] - 1) then endsRun[items[i] - 1] <- true

                System.Buffers.ArrayPool<int>.Shared.Return place
        )

        let held = system.Held

        let inline continues (dof: int) =
            dof > 0 && dof < held.Length && not (held[dof] || held[dof - 1] || endsRun[dof - 1])

        Bulk.init work system.Size (fun dof ->
            let mutable length = if held[dof] || continues dof then 0 else 1

            while length > 0 && continues (dof + length) do
                length <- length + 1

            length)

    let ofSystem (work: Work) (system: ElementSystem) : Hypergraph =
        let length, order = runs work system, system.Sequence
        let first = Bulk.where work system.Size (fun dof -> length[dof] > 0)
        let netOf = System.GC.AllocateUninitializedArray<int> system.Size
        Bulk.each work first.Length (fun net -> netOf[first[net]] <- net)

        let nets =
            Bulk.filtered work order.Length (fun cell -> order[cell]) system.Dofs (fun dof ->
                if length[dof] > 0 then netOf[dof] else -1)

        { Places = Bulk.pick work system.Places order
          NetsOf = nets
          CellsOf = nets.Transpose first.Length
          FirstDof = first
          Weight = Bulk.pick work length first }

/// Fiduccia–Mattheyses refinement: moves cells across a cut, through worse states too, and keeps the best state seen.
/// `side` is 0 or 1 for each cell; `onRight` counts each net's cells on side 1, and is -1 for nets of earlier cuts.
[<Sealed>]
type internal CutRefiner(graph: Hypergraph, side: byte[], onRight: int[], gains: int[], locked: bool[]) =
    let queue = PriorityQueue<int, int64>()
    let moves = ResizeArray<int>()
    let touched = ResizeArray<int>()
    let mutable clock = 0L

    let gainOf (cell: int) : int =
        let mutable gain = 0

        for net in graph.NetsOf.Span cell do
            if onRight[net] >= 0 then
                let total = graph.CellsOf.Length net
                let own = if side[cell] = 1uy then onRight[net] else total - onRight[net]
                if own = 1 then gain <- gain + graph.Weight[net]
                if own = total then gain <- gain - graph.Weight[net]

        gain

    // Among equal gains the newest goes first, so that a cluster of neighbours moves across together.
    let offer (cell: int) (gain: int) : unit =
        if gains[cell] = System.Int32.MinValue then touched.Add cell
        gains[cell] <- gain
        clock <- clock + 1L
        queue.Enqueue(cell, (int64 -gain <<< 32) - clock)

    let flip (cell: int) : unit =
        let change = if side[cell] = 0uy then 1 else -1
        side[cell] <- 1uy - side[cell]

        for net in graph.NetsOf.Span cell do
            if onRight[net] >= 0 then onRight[net] <- onRight[net] + change

    let offerNeighbours (cell: int) : unit =
        for net in graph.NetsOf.Span cell do
            let total = graph.CellsOf.Length net
            let joined = if side[cell] = 1uy then onRight[net] else total - onRight[net]

            if onRight[net] >= 0 && (joined <= 2 || total - joined <= 1) then
                for other in graph.CellsOf.Span net do
                    let affected =
                        joined = 1
                        || joined = total
                        || (if side[other] = side[cell] then joined = 2 else total - joined = 1)

                    if affected && not locked[other] then
                        let gain = gainOf other
                        if gain <> gains[other] then offer other gain

    /// One pass over the cut nets among nets[first .. last - 1]. `right` counts the cells on side 1.
    /// Gives the share of the cut's weight that it saved.
    member _.Improve(nets: int[], first: int, last: int, cells: int, right: byref<int>) : float =
        let mutable weight = 0

        for i in first .. last - 1 do
            let net = nets[i]

            if onRight[net] > 0 && onRight[net] < graph.CellsOf.Length net then
                weight <- weight + graph.Weight[net]

                for cell in graph.CellsOf.Span net do
                    if gains[cell] = System.Int32.MinValue then offer cell (gainOf cell)

        let patience = 8 + touched.Count / 4
        let least = min (cells * 2 / 5) (min right (cells - right))
        let mutable saved = 0
        let mutable best = 0
        let mutable bestMoves = 0
        let mutable cell = 0
        let mutable priority = 0L

        while moves.Count - bestMoves < patience && queue.TryDequeue(&cell, &priority) do
            let own = if side[cell] = 1uy then right else cells - right

            if not locked[cell] && int (-priority >>> 32) = gains[cell] && own > least then
                saved <- saved + gains[cell]
                right <- right + 1 - 2 * int side[cell]
                locked[cell] <- true
                moves.Add cell
                flip cell
                offerNeighbours cell

                if saved > best then
                    best <- saved
                    bestMoves <- moves.Count

        for i in bestMoves .. moves.Count - 1 do
            right <- right + 1 - 2 * int side[moves[i]]
            flip moves[i]

        for visited in touched do
            gains[visited] <- System.Int32.MinValue
            locked[visited] <- false

        queue.Clear()
        moves.Clear()
        touched.Clear()
        clock <- 0L
        float best / float (max 1 weight)
