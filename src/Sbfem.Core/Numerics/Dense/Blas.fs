namespace Sbfem.Core.Numerics

open System
open Microsoft.FSharp.NativeInterop
open Sbfem.Core

/// C (Rows × Columns) = Alpha A B, or C += that. A(i, p) lies at A + i RowStep + p DepthStep; B and C are row-major.
/// With `Upper`, entries below C's diagonal may be skipped or overwritten.
[<Struct>]
type internal Product =
    { Rows: int
      Columns: int
      Depth: int
      Alpha: float
      Accumulate: bool
      Upper: bool
      A: Ptr
      RowStep: int
      DepthStep: int
      B: Ptr
      StrideB: int
      C: Ptr
      StrideC: int }

[<AbstractClass; Sealed>]
type private PackingBuffer =
    [<ThreadStatic; DefaultValue>]
    static val mutable private Memory: float[]

    static member Get() : Ptr =
        if isNull PackingBuffer.Memory then
            PackingBuffer.Memory <- GC.AllocateUninitializedArray<float>(256 * (24 + 384) + 8, true)

        NativePtr.ofNativeInt ((NativePtr.toNativeInt &&PackingBuffer.Memory[0] + 63n) &&& ~~~63n)

/// Blocked dense routines on raw memory.
module internal Blas =
    [<Literal>]
    let private DepthBlock = 256

    [<Literal>]
    let private RowBlock = 384

    /// Columns first .. last - 1 of the product. An entry's bits do not depend on how the columns are shared out.
    /// The loops over blocks stay in one function, since they share their packing buffers and are the hottest of all.
    let private productColumns (p: inref<Product>) (first: int) (last: int) : unit =
        let kernels = Simd.kernels
        let width = 3 * kernels.Lanes
        let rows = if p.Upper then min p.Rows last else p.Rows
        let mutable s = Unchecked.defaultof<Strip>
        s.Alpha <- p.Alpha
        s.StrideC <- nativeint p.StrideC
        let mutable depth = 0

        while depth < p.Depth || depth = 0 do
            s.Depth <- min DepthBlock (p.Depth - depth)
            s.Accumulate <- p.Accumulate || depth > 0
            let packB = rows > 32 && s.Depth * abs p.StrideB > 6000
            let packA = p.RowStep = 1 && last - first > 48 && s.Depth * abs p.DepthStep > 100_000
            let buffer = if packA || packB then PackingBuffer.Get() else p.B
            let mutable row = 0

            while row < rows do
                let height = min RowBlock (rows - row)
                s.A <- entry (entry p.A p.RowStep row 0) p.DepthStep depth 0
                s.RowStep <- nativeint p.RowStep
                s.DepthStep <- nativeint p.DepthStep
                s.EightRows <- 8n * s.RowStep

                if packA then
                    let packed = buffer +> nativeint (24 * DepthBlock)

                    for i in 0..8 .. height - 1 do
                        kernels.Copy(
                            s.Depth,
                            min 8 (height - i),
                            s.A +> nativeint i,
                            s.DepthStep,
                            packed +> nativeint (i * s.Depth),
                            8n
                        )

                    s.A <- packed
                    s.DepthStep <- 8n
                    s.EightRows <- nativeint (8 * s.Depth)

                let mutable column = if p.Upper then max first row else first

                while column < last do
                    // Narrow strips go first, where the columns of a triangle are short. Four vectors go as two and two:
                    // a tile of one vector is bound by loads.
                    let vectors = (last - column + kernels.Lanes - 1) / kernels.Lanes
                    s.Columns <- min (last - column) (if vectors % 3 = 0 then width else 2 * kernels.Lanes)
                    s.Rows <- if p.Upper then min height (column + s.Columns - row) else height
                    s.B <- entry p.B p.StrideB depth column
                    s.StrideB <- nativeint p.StrideB
                    s.C <- entry p.C p.StrideC row column

                    if packB then
                        kernels.Copy(s.Depth, s.Columns, s.B, s.StrideB, buffer, nativeint width)
                        s.B <- buffer
                        s.StrideB <- nativeint width

                    kernels.Strip &s
                    column <- column + s.Columns

                row <- row + height

            depth <- depth + DepthBlock

    let private productShared (work: Work) (p: Product) : unit =
        let width =
            if p.Columns > 3000 then 480
            elif p.Columns > 700 then 192
            else 96

        let parts = (p.Columns + width - 1) / width

        // From the right, where the columns of a triangle are longest.
        work.Each(parts, (fun i -> productColumns &p ((parts - 1 - i) * width) (min p.Columns ((parts - i) * width))))

    let product (work: Work) (p: inref<Product>) : unit =
        let size = float p.Rows * float p.Columns * float p.Depth

        if size > 1e10 || (work.Threads > 1 && size > 4e6) then
            productShared work p
        else
            productColumns &p 0 p.Columns

    let private half (n: int) : int = (n / 2 + 7) &&& ~~~7

    /// B (n × columns) = T⁻¹ B for the lower triangle with T(i, j) at t + i rowStep + j columnStep.
    /// Negative steps and stride turn it into back substitution.
    let rec substitute
        (work: Work)
        (n: int)
        (columns: int)
        (t: Ptr)
        (rowStep: int)
        (columnStep: int)
        (b: Ptr)
        (stride: int)
        : unit =
        if n <= 16 then
            Simd.kernels.Substitute(n, columns, t, nativeint rowStep, nativeint columnStep, b, nativeint stride)
        else
            let top = half n
            let lower = entry t rowStep top 0
            substitute work top columns t rowStep columnStep b stride

            let update =
                { Rows = n - top
                  Columns = columns
                  Depth = top
                  Alpha = -1.0
                  Accumulate = true
                  Upper = false
                  A = lower
                  RowStep = rowStep
                  DepthStep = columnStep
                  B = b
                  StrideB = stride
                  C = entry b stride top 0
                  StrideC = stride }

            product work &update
            substitute work (n - top) columns (entry lower columnStep top 0) rowStep columnStep update.C stride

    /// The upper part of C (rows × columns) gets - Uᵀ U for U (depth × columns), on top of what it holds or in its place.
    let subtractSquare
        (work: Work)
        (rows: int)
        (columns: int)
        (depth: int)
        (u: Ptr)
        (strideU: int)
        (accumulate: bool)
        (c: Ptr)
        (strideC: int)
        : unit =
        let update =
            { Rows = rows
              Columns = columns
              Depth = depth
              Alpha = -1.0
              Accumulate = accumulate
              Upper = true
              A = u
              RowStep = 1
              DepthStep = strideU
              B = u
              StrideB = strideU
              C = c
              StrideC = strideC }

        product work &update

    let private factorSmall (n: int) (a: Ptr) (stride: int) : bool =
        let mutable positive = true

        for i in 0 .. n - 1 do
            let row = entry a stride i 0
            let pivot = NativePtr.get row i
            positive <- positive && pivot > 0.0
            let inverse = 1.0 / pivot

            for r in i + 1 .. n - 1 do
                let below = entry a stride r 0
                let factor = NativePtr.get row r * inverse

                for j in r .. n - 1 do
                    NativePtr.set below j (NativePtr.get below j - factor * NativePtr.get row j)

            let scale = sqrt inverse

            for j in i .. n - 1 do
                NativePtr.set row j (NativePtr.get row j * scale)

        positive

    /// [A B] (n × columns, upper part of A) becomes [U U⁻ᵀB] with A = Uᵀ U. False if a pivot is not positive.
    let rec cholesky (work: Work) (n: int) (columns: int) (a: Ptr) (stride: int) : bool =
        if n <= 8 then
            let positive = factorSmall n a stride
            if columns > n then substitute work n (columns - n) a 1 stride (a +> nativeint n) stride
            positive
        else
            let top = half n
            let rest = entry a stride top top

            cholesky work top columns a stride
            && (subtractSquare work (n - top) (columns - top) top (a +> nativeint top) stride true rest stride
                cholesky work (n - top) (columns - top) rest stride)
