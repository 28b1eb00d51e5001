namespace Sbfem.Core.Numerics

open System
open System.Runtime.CompilerServices
open MathNet.Numerics.LinearAlgebra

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
