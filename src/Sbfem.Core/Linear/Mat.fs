namespace Sbfem.Core

open System
open System.Runtime.CompilerServices
open MathNet.Numerics.LinearAlgebra
open Microsoft.FSharp.NativeInterop

/// A window on a row-major matrix: entry (i, j) is Data[Offset + i Stride + j].
[<Struct; IsReadOnly; NoEquality; NoComparison>]
type internal Mat(data: float[], offset: int, rows: int, cols: int, stride: int) =
    new(rows: int, cols: int) = Mat(Array.zeroCreate (rows * cols + 1), 0, rows, cols, cols)
    member _.Data = data
    member _.Offset = offset
    member _.Rows = rows
    member _.Cols = cols
    member _.Stride = stride

    member m.Item
        with get (i: int, j: int): byref<float> = &m.Data[m.Offset + i * m.Stride + j]

    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member _.Add(i: int, j: int, value: float) : unit =
        let target = &data[offset + i * stride + j]
        target <- target + value

    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member _.Row(i: int) : Span<float> = Span(data, offset + i * stride, cols)

    member _.Part(i: int, j: int, height: int, width: int) : Mat =
        Mat(data, offset + i * stride + j, height, width, stride)

    member m.RowRange(i: int, height: int) : Mat = m.Part(i, 0, height, cols)

    member m.CopyTo(target: Mat) : unit =
        for i in 0 .. rows - 1 do
            m.Row(i).CopyTo(target.Row i)

    member m.ToMatrix() : Matrix<float> =
        let source = m
        Matrix<float>.Build.Dense(rows, cols, (fun i j -> source[i, j]))

    /// The array as one row, not copied.
    static member OfRow(values: float[]) : Mat = Mat(values, 0, 1, values.Length, values.Length)

    static member Init(rows: int, cols: int, value: int -> int -> float) : Mat =
        let m = Mat(rows, cols)

        for i in 0 .. rows - 1 do
            for j in 0 .. cols - 1 do
                m[i, j] <- value i j

        m

/// Hands out zeroed matrices from large blocks. Each thread has one for scratch, given back by `Release`;
/// one that is never released is a compact home for matrices that stay.
[<Sealed; AllowNullLiteral>]
type internal Arena(blockSize: int) =
    let blocks = ResizeArray<float[]>()
    let mutable current = 0
    let mutable used = 0

    [<ThreadStatic; DefaultValue>]
    static val mutable private Own: Arena

    static member Scratch: Arena =
        if isNull Arena.Own then Arena.Own <- Arena(1 <<< 17)
        Arena.Own

    /// Whether pointers into it stay good.
    member _.IsPinned: bool = blockSize > 10000

    member private arena.Take(size: int) : int =
        if current < blocks.Count && used + size + 16 > blocks[current].Length then
            current <- current + 1
            used <- 0

        if current = blocks.Count then blocks.Add Array.empty

        if size + 16 > blocks[current].Length then
            blocks[current] <- GC.AllocateUninitializedArray<float>(max blockSize (size + 16), arena.IsPinned)

        used <- used + size
        used - size

    /// Without padding or alignment.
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

    member _.Mark: struct (int * int) = struct (current, used)

    member _.Release(mark: struct (int * int)) : unit =
        let struct (block, position) = mark
        current <- block
        used <- position

    /// Runs `body`, and then takes back what it took.
    member inline arena.Scope([<InlineIfLambda>] body: unit -> 'T) : 'T =
        let mark = arena.Mark

        try
            body ()
        finally
            arena.Release mark
