namespace Sbfem.Core.Numerics

open System
open Microsoft.FSharp.NativeInterop
open Sbfem.Core

/// A = Uᵀ D U with D = ±1, for a symmetric matrix with few negative eigenvalues. Rows are not exchanged, so a pivot
/// near zero costs digits.
module internal Indefinite =
    /// The upper triangle of C -= Uᵀ U has been taken; this makes it C -= Uᵀ D U. `signs` are those of U's rows.
    let mend
        (work: Work)
        (rows: int, columns: int)
        (signs: ArraySegment<sbyte>)
        (u: Ptr, strideU: int)
        (c: Ptr, strideC: int)
        : unit =
        let negative = Indices.where signs.Count (fun i -> signs[i] < 0y)

        if negative.Length > 0 && columns > 0 then
            let kept = Array.zeroCreate<float>(negative.Length * columns + 8)
            use start = fixed kept

            for i in 0 .. negative.Length - 1 do
                (spanAt (entry u strideU negative[i] 0) columns).CopyTo(Span(kept, i * columns, columns))

            let update =
                { Rows = rows
                  Columns = columns
                  Depth = negative.Length
                  Alpha = 2.0
                  Accumulate = true
                  Upper = true
                  A = start
                  RowStep = 1
                  DepthStep = columns
                  B = start
                  StrideB = columns
                  C = c
                  StrideC = strideC }

            Blas.product work &update

    /// [A B] (n × columns, upper part of A) becomes [U, D U⁻ᵀB], and `signs` gets D. False if a pivot is zero.
    let rec factor (work: Work) (signs: ArraySegment<sbyte>) (columns: int) (a: Ptr) (stride: int) : bool =
        let n = signs.Count

        if n = 1 then
            let pivot = peek a
            let scale = Math.CopySign(1.0 / sqrt (abs pivot), pivot)
            signs.Array[signs.Offset] <- if pivot < 0.0 then -1y else 1y

            for j in 0 .. columns - 1 do
                NativePtr.set a j (NativePtr.get a j * scale)

            Double.IsFinite scale
        else
            let top = if n > 16 then (n / 2) &&& ~~~7 else n / 2
            let link, rest = a +> nativeint top, entry a stride top top

            factor work (signs.Slice(0, top)) columns a stride
            && (Blas.subtractSquare work (n - top) (columns - top) top link stride true rest stride
                mend work (n - top, columns - top) (signs.Slice(0, top)) (link, stride) (rest, stride)
                factor work (signs.Slice top) (columns - top) rest stride)
