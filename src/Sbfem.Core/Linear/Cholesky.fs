namespace Sbfem.Core

open System
open System.Runtime.InteropServices
open System.Threading
open Microsoft.FSharp.NativeInterop

/// Memory outside the garbage collector, which may be larger than any array.
module internal NativeBlock =
    [<DllImport("libc", EntryPoint = "madvise")>]
    extern int private advise(nativeint _address, unativeint _length, int _advice)

    let allocate (count: int64) : Ptr =
        let bytes = unativeint (8L * count + 64L)
        let address = NativePtr.ofVoidPtr<float>(NativeMemory.Alloc bytes)

        // First touches of small pages cost as much as the arithmetic on them, so ask Linux for huge ones.
        if count > 1_000_000L && OperatingSystem.IsLinux() then
            advise (NativePtr.toNativeInt address &&& ~~~4095n, bytes, 14) |> ignore

        address

    let free (address: nativeint) : unit = NativeMemory.Free(NativePtr.toVoidPtr (NativePtr.ofNativeInt<float> address))

/// A supernodal, multifrontal Cholesky factor, built straight from the elements.
/// Supernode s stores its rows of U, pivots × (pivots + border), one after the other.
[<Sealed>]
type internal Cholesky(fronts: Fronts) =
    let starts = fronts.Ordering.Starts
    let offsets = Array.zeroCreate<int64>(fronts.Count + 1)

    do
        for s in 0 .. fronts.Count - 1 do
            offsets[s + 1] <- offsets[s] + int64 (fronts.Pivots s) * int64 (fronts.Pivots s + fronts.Borders.Length s)

    let values = NativeBlock.allocate offsets[fronts.Count]
    /// What each supernode leaves for its parent: the upper triangle of border × border.
    let updates = Array.zeroCreate<nativeint> fronts.Count
    let mutable broken = -1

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

            if not toPivots then
                NativeBlock.free updates[child]
                updates[child] <- 0n

    let addElements (system: ElementSystem) (s: int) (place: int[]) (panel: Ptr) (update: Ptr) : unit =
        let pivots, border = fronts.Pivots s, fronts.Borders.Length s

        for e in fronts.Elements.Span s do
            let dofs = system.Dofs.Span e
            let matrix = system.Matrices[system.MatrixOf[e]]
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

            Buffers.ArrayPool<int>.Shared.Return map

    /// `place` is scratch: where each unknown lies in this front.
    let eliminate (work: Work) (system: ElementSystem) (place: int[]) (s: int) : unit =
        let pivots = fronts.Pivots s
        let border = fronts.Borders.Span s
        let width = pivots + border.Length
        let panel = values +> nativeint offsets[s]
        let update = NativeBlock.allocate (int64 border.Length * int64 border.Length)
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

        if not (Blas.cholesky work pivots width panel width) then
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

        addChildren work s place false update border.Length

    /// Gives an unknown near which the matrix proved singular, or None when all is well.
    member _.Factor(work: Work, system: ElementSystem) : int option =
        let subtrees, levels = Fronts.schedule fronts work.Threads
        let total = Array.init fronts.Count fronts.Flops |> Array.sum
        let finished = [| 0L |]

        let run (inner: Work) (supernodes: int[]) =
            let place = Buffers.ArrayPool<int>.Shared.Rent fronts.Ordering.Dofs.Length

            for s in supernodes do
                if broken < 0 then eliminate inner system place s

                if fronts.Flops s > 1e6 then
                    work.Report("factorising", float (Interlocked.Add(&finished[0], int64 (fronts.Flops s))) / total)

            Buffers.ArrayPool<int>.Shared.Return place

        work.Each(subtrees.Length, (fun i -> run work.Alone subtrees[i]))

        for level in levels do
            if level.Length >= 2 * work.Threads then
                work.Each(level.Length, (fun i -> run work.Alone [| level[i] |]))
            else
                run work level

        if broken < 0 then None else Some broken

    /// A⁻¹ b on the free unknowns, and zero on the held ones.
    member _.Solve(b: float[]) : float[] =
        let kernels = Simd.kernels
        let x = fronts.Ordering.Dofs |> Array.map (fun dof -> b[dof])
        let front = Array.zeroCreate<float>(x.Length + 1)
        use local = fixed &front[0]

        let inline visit (s: int) (step: int -> int -> Ptr -> unit) =
            let pivots, border = fronts.Pivots s, fronts.Borders.Length s
            let borderAt = fronts.Borders.Start[s]
            Array.Copy(x, starts[s], front, 0, pivots)

            for i in 0 .. border - 1 do
                front[pivots + i] <- x[fronts.Borders.Items[borderAt + i]]

            step pivots (pivots + border) (values +> nativeint offsets[s])
            Array.Copy(front, 0, x, starts[s], pivots)

        for s in 0 .. fronts.Count - 1 do
            visit s (fun pivots width panel ->
                for i in 0 .. pivots - 1 do
                    front[i] <- front[i] / peek (entry panel width i i)
                    kernels.Axpy(width - i - 1, -front[i], entry panel width i (i + 1), NativePtr.add local (i + 1))

                for i in pivots .. width - 1 do
                    x[fronts.Borders.Items[fronts.Borders.Start[s] + i - pivots]] <- front[i])

        for s in fronts.Count - 1 .. -1 .. 0 do
            visit s (fun pivots width panel ->
                for i in pivots - 1 .. -1 .. 0 do
                    let known = kernels.Dot(width - i - 1, entry panel width i (i + 1), NativePtr.add local (i + 1))
                    front[i] <- (front[i] - known) / peek (entry panel width i i))

        let result = Array.zeroCreate b.Length

        for i in 0 .. x.Length - 1 do
            result[fronts.Ordering.Dofs[i]] <- x[i]

        result

    interface IDisposable with
        member _.Dispose() =
            Array.iter NativeBlock.free updates
            NativeBlock.free (NativePtr.toNativeInt values)
