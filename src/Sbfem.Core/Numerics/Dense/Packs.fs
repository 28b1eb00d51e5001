namespace Sbfem.Core.Numerics

open System.Runtime.Intrinsics

/// Dense algebra on packs. Shapes are checked here, so that the kernels need not.
module internal Packs =
    let lanes: int = Simd.kernels.Lanes

    let kernels: PackKernels =
        match lanes with
        | 8 -> PackKernels<Vector512<float>, Lanes512>()
        | 4 -> PackKernels<Vector256<float>, Lanes256>()
        | _ -> PackKernels<Vector128<float>, Lanes128>()

    let private require (fits: bool) : unit = if not fits then invalidOp "The shapes of the packs do not fit."

    /// Each row of the matrix, which must lie in a pinned arena, as a row of vectors.
    let ofMat (m: Mat) : Pack = Pack(&&m.Data[m.Offset], m.Rows, m.Cols / lanes, nativeint m.Stride, nativeint lanes)

    /// A new pack, which holds whatever was there before.
    let unset (arena: Arena) (rows: int) (cols: int) : Pack =
        require arena.IsPinned
        let m = arena.Unset(rows, cols * lanes)
        Pack(&&m.Data[m.Offset], rows, cols, nativeint m.Stride, nativeint lanes)

    let zeros (arena: Arena) (rows: int) (cols: int) : Pack =
        let pack = unset arena rows cols
        (spanAt (pack.At(0, 0)) (rows * int pack.RowStep)).Clear()
        pack

    let private multiply (alpha: float) (a: Pack) (b: Pack) (accumulate: bool) (c: Pack) (upper: bool) : unit =
        require (a.Rows = c.Rows && a.Cols = b.Rows && b.Cols = c.Cols)

        // The kernel takes three columns at a time, and would do a single one three times over.
        if c.Cols = 1 && c.Rows > 1 then
            let left, right, row = b.T, a.T, c.T
            kernels.Product(alpha, &left, &right, accumulate, &row, false)
        else
            kernels.Product(alpha, &a, &b, accumulate, &c, upper)

    /// C = alpha A B
    let setProduct (alpha: float) (a: Pack) (b: Pack) (c: Pack) : unit = multiply alpha a b false c false
    /// C += alpha A B
    let addProduct (alpha: float) (a: Pack) (b: Pack) (c: Pack) : unit = multiply alpha a b true c false
    /// The upper triangle of C += alpha A B.
    let addUpper (alpha: float) (a: Pack) (b: Pack) (c: Pack) : unit = multiply alpha a b true c true

    /// The upper triangle of C = alpha A B.
    let setUpper (alpha: float) (a: Pack) (b: Pack) (c: Pack) : unit = multiply alpha a b false c true

    let product (arena: Arena) (a: Pack) (b: Pack) : Pack =
        let c = unset arena a.Rows b.Cols
        setProduct 1.0 a b c
        c

    /// C = alpha A + beta B
    let combine (alpha: float) (a: Pack) (beta: float) (b: Pack) (c: Pack) : unit =
        require (a.Rows = c.Rows && a.Cols = c.Cols && b.Rows = c.Rows && b.Cols = c.Cols)
        kernels.Combine(alpha, &a, beta, &b, &c)

    /// Y += alpha X
    let add (alpha: float) (x: Pack) (y: Pack) : unit = combine alpha x 1.0 y y
    let copy (source: Pack) (target: Pack) : unit = combine 1.0 source 0.0 source target

    /// Multiplies each matrix by its lane of the first entry of `factor`.
    let scale (factor: Pack) (a: Pack) : unit = kernels.Scale(factor.At(0, 0), &a)

    /// Copies the upper triangle into the lower.
    let mirror (a: Pack) : unit =
        for i in 1 .. a.Rows - 1 do
            copy (a.Part(0, i, i, 1).T) (a.Part(i, 0, 1, i))

    /// Writes the upper triangle, row after row.
    let writeUpper (a: Pack) (target: System.Span<float>) : unit =
        let mutable at = 0

        for i in 0 .. a.Rows - 1 do
            (spanAt (a.At(i, i)) ((a.Rows - i) * lanes)).CopyTo(target.Slice at)
            at <- at + (a.Rows - i) * lanes

    /// Fills a symmetric pack from what `writeUpper` wrote.
    let readUpper (source: System.ReadOnlySpan<float>) (a: Pack) : unit =
        let mutable at = 0

        for i in 0 .. a.Rows - 1 do
            source.Slice(at, (a.Rows - i) * lanes).CopyTo(spanAt (a.At(i, i)) ((a.Rows - i) * lanes))
            at <- at + (a.Rows - i) * lanes

        mirror a

    /// The same matrix in every lane.
    let repeat (arena: Arena) (m: Mat) : Pack =
        let pack = unset arena m.Rows m.Cols

        for i in 0 .. m.Rows - 1 do
            for j in 0 .. m.Cols - 1 do
                let value, target = Vector128.Create m[i, j], pack.At(i, j)

                for lane in 0n .. 2n .. nativeint lanes - 1n do
                    Vector128.Store(value, target +> lane)

        pack

    let isZero (entry: Ptr) : bool =
        let mutable zero = true

        for lane in 0n .. nativeint lanes - 1n do
            zero <- zero && peek (entry +> lane) = 0.0

        zero

    let addDiagonal (value: float) (a: Pack) : unit =
        for i in 0 .. a.Rows - 1 do
            let entry = a.At(i, i)

            for lane in 0n .. nativeint lanes - 1n do
                poke (entry +> lane) (peek (entry +> lane) + value)

    /// [A B] becomes [? U⁻ᵀB] with A = Uᵀ U; only the upper triangle of A counts.
    let cholesky (a: Pack) : unit =
        require (a.Cols >= a.Rows)
        kernels.Cholesky &a

    /// Leaves A⁻¹ B in the place of B in [A B]. Rows are not exchanged, so A's symmetric part should be definite.
    let eliminate (a: Pack) : unit =
        let n = a.Rows

        // Takes the product of some pivots' columns and rows off a block.
        let update (pivot: int) (depth: int) (i: int) (j: int) (height: int) (width: int) =
            addProduct
                -1.0
                (a.Part(i, pivot, height, depth))
                (a.Part(pivot, j, depth, width))
                (a.Part(i, j, height, width))

        for first in 0..6 .. n - 1 do
            let last = min n (first + 6)

            for j in first .. last - 1 do
                if j > first then
                    update first (j - first) j j 1 (a.Cols - j)
                    update first (j - first) (j + 1) j (n - j - 1) 1

                for lane in 0 .. lanes - 1 do
                    a.Set(j, j, lane, 1.0 / a.Get(j, j, lane))

                scale (a.Part(j, j, 1, 1)) (a.Part(j, j + 1, 1, a.Cols - j - 1))

            update first (last - first) last last (n - last) (a.Cols - last)

        for j in n - 1 .. -1 .. 1 do
            addProduct -1.0 (a.Part(j, n, 1, a.Cols - n).T) (a.Part(0, j, j, 1).T) (a.Part(0, n, j, a.Cols - n).T)

    /// Combinations of the rows that are orthonormal in the inner product for which `weighted` holds their duals.
    let orthonormal (arena: Arena) (rows: Pack) (weighted: Pack) : Pack =
        let both = zeros arena rows.Rows (rows.Rows + rows.Cols)
        let result = both.Part(0, rows.Rows, rows.Rows, rows.Cols)
        addProduct 1.0 weighted rows.T (both.Part(0, 0, rows.Rows, rows.Rows))
        copy rows result
        cholesky both
        result
