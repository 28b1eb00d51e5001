namespace Sbfem.Core.Numerics

open System
open System.Runtime.InteropServices
open System.Threading
open Microsoft.FSharp.NativeInterop
open Sbfem.Core

/// A supernodal, multifrontal Cholesky factor, built straight from the elements.
/// Supernode s stores its rows of U, pivots × (pivots + border), one after the other. They lie in `room`, if that is given.
[<Sealed>]
type internal Cholesky(fronts: Fronts, ?room: FactorRoom) =
    let starts = fronts.Ordering.Starts
    let offsets = Array.zeroCreate<int64>(fronts.Count + 1)

    do
        for s in 0 .. fronts.Count - 1 do
            offsets[s + 1] <- offsets[s] + int64 (fronts.Pivots s) * int64 (fronts.Pivots s + fronts.Borders.Length s)

    let values =
        if room.IsSome then
            room.Value.Take offsets[fronts.Count]
        else
            NativeBlock.allocate offsets[fronts.Count]

    /// What each supernode leaves for its parent: the upper triangle of border × border.
    let updates = Array.zeroCreate<nativeint> fronts.Count
    let mutable broken = -1
    let mutable boost = 0.0
    /// D in A = Uᵀ D U; empty for a definite matrix.
    let mutable signs: sbyte[] = [||]

    /// For each thread at work, its slab and where each unknown lies in its present front.
    let workspaces = Collections.Concurrent.ConcurrentQueue<Slab * int[]>()

    /// Adds rows first .. last - 1 of a child's update at the places `map`, less `shift`.
    let extendAdd
        (source: Ptr)
        (size: int)
        (map: nativeptr<int>)
        (first: int)
        (last: int)
        (target: Ptr)
        (stride: int)
        (shift: int)
        : unit =
        let runEnd = NativePtr.add map size
        let kernels = Simd.kernels

        for i in first .. last - 1 do
            let from = entry source size i 0
            let into = entry target stride (NativePtr.get map i - shift) -shift
            let mutable j = i

            if size < 64 then
                for column in i .. size - 1 do
                    let at = NativePtr.add into (NativePtr.get map column)
                    poke at (peek at + NativePtr.get from column)
            else
                while j < size do
                    let next = NativePtr.get runEnd j
                    kernels.Axpy(next - j, 1.0, NativePtr.add from j, NativePtr.add into (NativePtr.get map j))
                    j <- next

    /// Adds to the pivot rows, or else to the update, what the children left.
    let addChildren (work: Work) (s: int) (place: int[]) (toPivots: bool) (target: Ptr) (stride: int) : unit =
        let pivots = fronts.Pivots s

        for child in fronts.Children.Span s do
            let border = fronts.Borders.Span child
            let size = border.Length
            let buffer = Buffers.ArrayPool<int>.Shared.Rent(2 * size)
            use map = fixed &buffer[0]
            let mutable inPivots = 0

            for i in size - 1 .. -1 .. 0 do
                buffer[i] <- place[border[i]]

                buffer[size + i] <-
                    if i + 1 < size && buffer[i + 1] = buffer[i] + 1 then buffer[size + i + 1] else i + 1

                if buffer[i] < pivots then inPivots <- inPivots + 1

            let source = NativePtr.ofNativeInt updates[child]
            let first = if toPivots then 0 else inPivots
            let last = if toPivots then inPivots else size
            let shift = if toPivots then 0 else pivots

            if size > 500 then
                work.Ranges(
                    last - first,
                    32,
                    (fun a b -> extendAdd source size map (first + a) (first + b) target stride shift)
                )
            else
                extendAdd source size map first last target stride shift

            Buffers.ArrayPool<int>.Shared.Return buffer

    let addElements (system: ElementSystem) (s: int) (place: int[]) (panel: Ptr) (update: Ptr) : unit =
        let pivots, border = fronts.Pivots s, fronts.Borders.Length s

        for e in fronts.Elements.Span s do
            let dofs = system.Dofs.Span e
            let mark = Arena.Scratch.CellMark
            let matrix = system.Matrix(e).Whole Arena.Scratch
            let scale = system.Scales[e]
            let map = Buffers.ArrayPool<int>.Shared.Rent dofs.Length

            for i in 0 .. dofs.Length - 1 do
                map[i] <- if fronts.Position[dofs[i]] < 0 then -1 else place[fronts.Position[dofs[i]]]

            for i in 0 .. dofs.Length - 1 do
                let row = matrix.Row i
                let own = map[i]

                if own >= 0 then
                    let into =
                        if own < pivots then
                            entry panel (pivots + border) own 0
                        else
                            entry update border (own - pivots) -pivots

                    for j in 0 .. row.Length - 1 do
                        if map[j] >= own then NativePtr.set into map[j] (NativePtr.get into map[j] + scale * row[j])

                    if boost > 0.0 then NativePtr.set into own (NativePtr.get into own + boost * scale * row[i])

            Buffers.ArrayPool<int>.Shared.Return map
            Arena.Scratch.Release mark

    /// The update stays on the slab if the parent follows on the same thread.
    let eliminate (work: Work) (system: ElementSystem) (slab: Slab, place: int[]) (staysHere: bool) (s: int) : unit =
        let pivots = fronts.Pivots s
        let border = fronts.Borders.Span s
        let width = pivots + border.Length
        let panel = values +> nativeint offsets[s]
        let size = int64 border.Length * int64 border.Length
        let update = if staysHere then slab.Allocate size else NativeBlock.allocate size
        let hasElements = fronts.Elements.Length s > 0
        updates[s] <- NativePtr.toNativeInt update

        for i in 0 .. pivots - 1 do
            // Tiles reach a little below the diagonal.
            let first = max 0 (i - 32)
            (spanAt (entry panel width i first) (width - first)).Clear()

        for i in 0 .. pivots - 1 do
            place[starts[s] + i] <- i

        for i in 0 .. border.Length - 1 do
            place[border[i]] <- pivots + i

        if hasElements then
            NativeMemory.Clear(NativePtr.toVoidPtr update, 8un * unativeint border.Length * unativeint border.Length)
            addElements system s place panel update

        addChildren work s place true panel width

        let own = if signs.Length = 0 then ArraySegment.Empty else ArraySegment(signs, starts[s], pivots)

        if
            not (
                if own.Count = 0 then
                    Blas.cholesky work pivots width panel width
                else
                    Indefinite.factor work own width panel width
            )
        then
            Interlocked.CompareExchange(&broken, fronts.Ordering.Dofs[starts[s]], -1) |> ignore

        Blas.subtractSquare
            work
            border.Length
            border.Length
            pivots
            (panel +> nativeint pivots)
            width
            hasElements
            update
            border.Length

        if own.Count > 0 then
            Indefinite.mend
                work
                (border.Length, border.Length)
                own
                (panel +> nativeint pivots, width)
                (update, border.Length)

        addChildren work s place false update border.Length

        for child in fronts.Children.Span s do
            slab.Free updates[child]
            updates[child] <- 0n

    let release () : unit =
        for s in 0 .. updates.Length - 1 do
            if updates[s] <> 0n && not (workspaces |> Seq.exists (fun (slab, _) -> slab.Holds updates[s])) then
                NativeBlock.free updates[s]

            updates[s] <- 0n

        for slab, _ in workspaces do
            (slab :> IDisposable).Dispose()

        workspaces.Clear()

    /// Gives an unknown near which the matrix proved singular, or None when all is well.
    member factor.Factor(work: Work, system: ElementSystem) : int option = factor.Factor(work, system, 0.0)

    /// The same with the diagonal raised by a share of itself, which keeps round-off from making a pivot negative.
    member _.Factor(work: Work, system: ElementSystem, raise: float) : int option =
        broken <- -1
        boost <- raise
        let subtrees, levels = Fronts.schedule fronts work.Threads
        let total, finished = Fronts.flops fronts, [| 0L |]

        let slabSize =
            int (min (if room.IsSome && work.Threads = 1 then 2e8 else 8e6) (3.0 * float fronts.Widest ** 2.0))

        let run (inner: Work) (supernodes: int[]) =
            let workspace =
                match workspaces.TryDequeue() with
                | true, idle -> idle
                | _ -> new Slab(slabSize), GC.AllocateUninitializedArray<int> fronts.Ordering.Dofs.Length

            try
                for s in supernodes do
                    if broken < 0 then eliminate inner system workspace (s <> supernodes[supernodes.Length - 1]) s

                    if fronts.Flops s > 1e6 then
                        work.Report(
                            "factorising",
                            float (Interlocked.Add(&finished[0], int64 (fronts.Flops s))) / total
                        )
            finally
                workspaces.Enqueue workspace

        work.Each(subtrees.Length, (fun i -> run work.Alone subtrees[i]))

        for level in levels do
            if level.Length >= 2 * work.Threads then
                work.Each(level.Length, (fun i -> run work.Alone [| level[i] |]))
            else
                level |> Array.iter (fun s -> run work [| s |])

        release ()
        if broken < 0 then None else Some broken

    /// A⁻¹ b on the free unknowns, and zero on the held ones.
    member _.Solve(work: Work, b: float[]) : float[] = Substitution(fronts, values, offsets).Solve(work, b)

    /// For a matrix with some negative eigenvalues. Gives their number, or None if a pivot is zero. Only `SolveBlock` takes such a factor.
    member factor.FactorIndefinite(work: Work, system: ElementSystem) : int option =
        signs <- Array.zeroCreate fronts.Ordering.Dofs.Length

        if factor.Factor(work, system).IsNone then
            Some(MemoryExtensions.Count(ReadOnlySpan signs, -1y))
        else
            None

    /// `Solve` for each column, in place.
    member _.SolveBlock(work: Work, b: Mat) : unit = BlockSubstitution(fronts, values, offsets, signs).Solve(work, b)

    interface IDisposable with
        member _.Dispose() =
            release ()
            if room.IsNone then NativeBlock.free (NativePtr.toNativeInt values)
