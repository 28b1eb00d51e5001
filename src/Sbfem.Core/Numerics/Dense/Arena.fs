namespace Sbfem.Core.Numerics

open System
open Microsoft.FSharp.NativeInterop

/// Hands out zeroed matrices from large blocks. Each thread has one for scratch, given back by `Release`;
/// one that is never released is a compact home for matrices that stay.
[<Sealed; AllowNullLiteral>]
type internal Arena(blockSize: int) =
    let mutable blocks = ResizeArray<float[]>()
    /// The numbers that all blocks hold together.
    let mutable capacity = 0L
    /// Where large blocks wait between uses, so that the garbage collector may take them.
    let mutable idle: WeakReference<ResizeArray<float[]>> = null
    let mutable current = 0
    let mutable used = 0

    [<ThreadStatic; DefaultValue>]
    static val mutable private Own: Arena

    static member Scratch: Arena =
        if isNull Arena.Own then Arena.Own <- Arena(1 <<< 17)
        Arena.Own

    /// Whether pointers into it stay good.
    member _.IsPinned: bool = blockSize > 10000

    member private _.Wake() : unit =
        match idle.TryGetTarget() with
        | true, kept ->
            blocks <- kept

            for block in kept do
                capacity <- capacity + int64 block.Length
        | _ -> ()

    member private _.Rest() : unit =
        if isNull idle then idle <- WeakReference<_> blocks else idle.SetTarget blocks
        blocks <- ResizeArray()
        capacity <- 0L

    member private arena.Take(size: int) : int =
        if capacity = 0L && not (isNull idle) then arena.Wake()

        if current < blocks.Count && used + size + 16 > blocks[current].Length then
            current <- current + 1
            used <- 0

        if current = blocks.Count then blocks.Add Array.empty

        if size + 16 > blocks[current].Length then
            capacity <- capacity + int64 (max blockSize (size + 16) - blocks[current].Length)
            blocks[current] <- GC.AllocateUninitializedArray<float>(max blockSize (size + 16), arena.IsPinned)

        used <- used + size
        used - size

    /// A matrix without padding or alignment.
    member arena.Packed(rows: int, cols: int) : Mat =
        let offset = arena.Take(rows * cols)
        Span(blocks[current], offset, rows * cols).Clear()
        Mat(blocks[current], offset, rows, cols, cols)

    /// As `Mat`, but holding whatever was there before.
    member arena.Unset(rows: int, cols: int) : Mat =
        let padded = (cols + 7) &&& ~~~7
        // Rows a multiple of 1 KB apart would fight for the same cache sets.
        let stride = if padded % 128 = 0 && padded > 0 then padded + 8 else padded
        let offset = arena.Take(rows * stride + 7)
        let data = blocks[current]
        let skew = int (-(NativePtr.toNativeInt &&data[offset]) &&& 63n) / 8
        Mat(data, offset + skew, rows, cols, stride)

    /// Every row starts on a cache line.
    member arena.Mat(rows: int, cols: int) : Mat =
        let m = arena.Unset(rows, cols)
        Span(m.Data, m.Offset, rows * m.Stride).Clear()
        m

    member arena.Copy(source: Mat) : Mat =
        let m = arena.Unset(source.Rows, source.Cols)
        source.CopyTo m
        m

    member _.CellMark: struct (int * int) = struct (current, used)

    /// Takes back all that was handed out after the mark. An arena that is then empty keeps 4 MB at most.
    member arena.Release(mark: struct (int * int)) : unit =
        let struct (block, position) = mark
        current <- block
        used <- position
        if capacity > 500_000L && block = 0 && position = 0 then arena.Rest()

    /// Runs `body`, and then takes back what it took.
    member inline arena.Scope([<InlineIfLambda>] body: unit -> 'T) : 'T =
        let mark = arena.CellMark

        try
            body ()
        finally
            arena.Release mark
