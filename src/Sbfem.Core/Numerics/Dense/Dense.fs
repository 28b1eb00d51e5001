namespace Sbfem.Core.Numerics

open System.Runtime.InteropServices
open System.Runtime.Intrinsics
open Sbfem.Core

/// Dense algebra on windows. Shapes are checked here, so that the kernels need not.
module internal Dense =
    let private serial = Work.Serial

    let inline private start (m: Mat) : byref<float> =
        &System.Runtime.CompilerServices.Unsafe.Add(&MemoryMarshal.GetArrayDataReference m.Data, m.Offset)

    let private require (fits: bool) : unit = if not fits then invalidOp "The shapes of the matrices do not fit."

    let private run
        (transposed: bool)
        (upper: bool)
        (accumulate: bool)
        (alpha: float)
        (a: Mat)
        (b: Mat)
        (c: Mat)
        : unit =
        require (
            b.Cols = c.Cols
            && (if transposed then a.Cols = c.Rows && a.Rows = b.Rows else a.Rows = c.Rows && a.Cols = b.Rows)
        )

        use pa = fixed &start a
        use pb = fixed &start b
        use pc = fixed &start c

        let product =
            { Rows = c.Rows
              Columns = c.Cols
              Depth = b.Rows
              Alpha = alpha
              Accumulate = accumulate
              Upper = upper
              A = pa
              RowStep = (if transposed then 1 else a.Stride)
              DepthStep = (if transposed then a.Stride else 1)
              B = pb
              StrideB = b.Stride
              C = pc
              StrideC = c.Stride }

        Blas.product serial &product

    /// C = alpha A B
    let setProduct (alpha: float) (a: Mat) (b: Mat) (c: Mat) : unit = run false false false alpha a b c
    /// C += alpha A B
    let addProduct (alpha: float) (a: Mat) (b: Mat) (c: Mat) : unit = run false false true alpha a b c
    /// C = alpha Aᵀ B
    let setInner (alpha: float) (a: Mat) (b: Mat) (c: Mat) : unit = run true false false alpha a b c
    /// C += alpha Aᵀ B
    let addInner (alpha: float) (a: Mat) (b: Mat) (c: Mat) : unit = run true false true alpha a b c
    /// The upper triangle of C += alpha Aᵀ B.
    let addInnerUpper (alpha: float) (a: Mat) (b: Mat) (c: Mat) : unit = run true true true alpha a b c

    /// The upper triangle of C = alpha Aᵀ A, or of C += that.
    let square (accumulate: bool) (alpha: float) (a: Mat) (c: Mat) : unit = run true true accumulate alpha a a c

    let product (arena: Arena) (a: Mat) (b: Mat) : Mat =
        let c = arena.Mat(a.Rows, b.Cols)
        setProduct 1.0 a b c
        c

    /// Y += alpha X
    let add (alpha: float) (x: Mat) (y: Mat) : unit =
        require (x.Rows = y.Rows && x.Cols = y.Cols)
        let kernels = Simd.kernels
        use px = fixed &start x
        use py = fixed &start y

        for i in 0 .. x.Rows - 1 do
            kernels.Axpy(x.Cols, alpha, entry px x.Stride i 0, entry py y.Stride i 0)

    /// The upper triangle of Y += alpha X; entries just below it change too.
    let addUpper (alpha: float) (x: Mat) (y: Mat) : unit =
        require (x.Rows = y.Rows && x.Cols = y.Cols && x.Rows <= x.Cols)
        let kernels = Simd.kernels
        use px = fixed &start x
        use py = fixed &start y

        for i in 0 .. x.Rows - 1 do
            let first = i &&& ~~~7
            kernels.Axpy(x.Cols - first, alpha, entry px x.Stride i first, entry py y.Stride i first)

    /// Row i of A times row j of B.
    let dot (a: Mat) (i: int) (b: Mat) (j: int) : float =
        require (a.Cols = b.Cols && i < a.Rows && j < b.Rows)
        use pa = fixed &start a
        use pb = fixed &start b
        Simd.kernels.Dot(a.Cols, entry pa a.Stride i 0, entry pb b.Stride j 0)

    let scale (factor: float) (a: Mat) : unit =
        for i in 0 .. a.Rows - 1 do
            let row = a.Row i

            for j in 0 .. row.Length - 1 do
                row[j] <- factor * row[j]

    /// C(i, j) = A(i, j) × factors(0, j), or C += that.
    let scaleColumns (accumulate: bool) (factors: Mat) (a: Mat) (c: Mat) : unit =
        require (factors.Cols = a.Cols && a.Rows = c.Rows && a.Cols = c.Cols)
        use by = fixed &start factors
        use pa = fixed &start a
        use pc = fixed &start c
        Simd.kernels.ScaleColumns(a.Rows, a.Cols, accumulate, by, pa, a.Stride, pc, c.Stride)

    let addDiagonal (value: float) (a: Mat) : unit =
        for i in 0 .. a.Rows - 1 do
            a.Add(i, i, value)

    let transposeInto (a: Mat) (target: Mat) : unit =
        require (a.Rows = target.Cols && a.Cols = target.Rows)
        use pa = fixed &start a
        use pt = fixed &start target

        let down, across, fours = nativeint a.Stride, nativeint target.Stride, a.Rows &&& ~~~3

        // Four rows at a time, so that each cache line of the target is written in two goes.
        for i in 0..4 .. fours - 1 do
            let mutable from = entry pa a.Stride i 0
            let mutable into = pt +> nativeint i

            for _ in 1 .. a.Cols do
                Vector128.Store(Vector128.Create(peek from, peek (from +> down)), into)
                Vector128.Store(Vector128.Create(peek (from +> 2n * down), peek (from +> 3n * down)), into +> 2n)
                from <- from +> 1n
                into <- into +> across

        for i in fours .. a.Rows - 1 do
            for j in 0 .. a.Cols - 1 do
                poke (entry pt target.Stride j i) (peek (entry pa a.Stride i j))

    let transpose (arena: Arena) (a: Mat) : Mat =
        let target = arena.Unset(a.Cols, a.Rows)
        transposeInto a target
        target

    /// The entries at the given rows and columns.
    let pick (arena: Arena) (a: Mat) (rows: int[]) (cols: int[]) : Mat =
        let target = arena.Mat(rows.Length, cols.Length)

        for i in 0 .. rows.Length - 1 do
            for j in 0 .. cols.Length - 1 do
                target[i, j] <- a[rows[i], cols[j]]

        target

    /// [A B] becomes [U U⁻ᵀB] with A = Uᵀ U; only the upper triangle of A counts. False if a pivot is not positive.
    let cholesky (a: Mat) : bool =
        require (a.Cols >= a.Rows)
        use p = fixed &start a
        Blas.cholesky serial a.Rows a.Cols p a.Stride

    let private substitute (transposed: bool) (backward: bool) (t: Mat) (b: Mat) : unit =
        require (t.Rows = b.Rows && t.Cols >= t.Rows)
        use pt = fixed &start t
        use pb = fixed &start b
        let last = if backward then b.Rows - 1 else 0
        let sign = if backward then -1 else 1
        let rowStep = sign * (if transposed then 1 else t.Stride)
        let columnStep = sign * (if transposed then t.Stride else 1)

        Blas.substitute
            serial
            b.Rows
            b.Cols
            (entry pt t.Stride last last)
            rowStep
            columnStep
            (entry pb b.Stride last 0)
            (sign * b.Stride)

    /// B = U⁻¹ B
    let solveUpper (u: Mat) (b: Mat) : unit = substitute false true u b

    /// B = U⁻ᵀ B
    let solveTransposed (u: Mat) (b: Mat) : unit = substitute true false u b

    /// B = (Uᵀ U)⁻¹ B
    let solveCholesky (u: Mat) (b: Mat) : unit =
        solveTransposed u b
        solveUpper u b

    let private swapRows (a: Mat) (i: int) (j: int) : unit =
        if i <> j then
            let first = a.Row i
            let second = a.Row j

            for c in 0 .. first.Length - 1 do
                let kept = first[c]
                first[c] <- second[c]
                second[c] <- kept

    /// Gaussian elimination with row exchanges on [A B], in panels: leaves A⁻¹ B in the place of B.
    let eliminate (a: Mat) : unit =
        let n = a.Rows

        for first in 0..16 .. n - 1 do
            let last = min n (first + 16)

            for j in first .. last - 1 do
                let mutable best = j

                for i in j + 1 .. n - 1 do
                    if abs a[i, j] > abs a[best, j] then best <- i

                swapRows a j best
                let pivot = a.Row(j).Slice(j + 1, last - j - 1)
                let inverse = 1.0 / a[j, j]

                for c in 0 .. pivot.Length - 1 do
                    pivot[c] <- inverse * pivot[c]

                for i in j + 1 .. n - 1 do
                    let factor = a[i, j]
                    let row = a.Row(i).Slice(j + 1, pivot.Length)

                    for c in 0 .. pivot.Length - 1 do
                        row[c] <- row[c] - factor * pivot[c]

            let right = a.Part(first, last, last - first, a.Cols - last)
            substitute false false (a.Part(first, first, last - first, last - first)) right

            addProduct
                -1.0
                (a.Part(last, first, n - last, last - first))
                right
                (a.Part(last, last, n - last, a.Cols - last))

        for i in 0 .. n - 1 do
            a[i, i] <- 1.0

        solveUpper a (a.Part(0, n, n, a.Cols - n))

    /// (A + shift I)⁻¹ B
    let solveShifted (arena: Arena) (a: Mat) (shift: float) (b: Mat) : Mat =
        let both = arena.Mat(a.Rows, a.Cols + b.Cols)
        let result = both.Part(0, a.Cols, b.Rows, b.Cols)
        a.CopyTo both
        b.CopyTo result
        addDiagonal shift both
        eliminate both
        result

    /// (A + shift I)⁻¹
    let inverse (arena: Arena) (a: Mat) (shift: float) : Mat =
        let identity = arena.Mat(a.Rows, a.Rows)
        addDiagonal 1.0 identity
        solveShifted arena a shift identity

    /// Makes the rows from `first` on orthonormal to all before them, in place, and moves them up over rows that
    /// depend on earlier ones. Gives the number of good rows.
    let orthonormalise (a: Mat) (first: int) : int =
        let mutable kept = first

        for i in first .. a.Rows - 1 do
            let row = a.RowRange(i, 1)
            let before = dot a i a i

            for _ in 1..2 do
                for j in 0 .. kept - 1 do
                    add (-(dot a i a j)) (a.RowRange(j, 1)) row

            let after = dot a i a i

            if after > 1e-18 * before then
                scale (1.0 / sqrt after) row
                row.CopyTo(a.RowRange(kept, 1))
                kept <- kept + 1

        kept
