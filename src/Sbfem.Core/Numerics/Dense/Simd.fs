namespace Sbfem.Core.Numerics

open System.Runtime.CompilerServices
open System.Runtime.Intrinsics
open System.Runtime.Intrinsics.X86

/// The innermost loops, at the vector width of this processor.
[<AbstractClass>]
type internal Kernels(lanes: int) =
    member _.Lanes = lanes
    abstract Strip: inref<Strip> -> unit
    /// y += alpha x
    abstract Axpy: count: int * alpha: float * x: Ptr * y: Ptr -> unit
    abstract Dot: count: int * x: Ptr * y: Ptr -> float

    /// C(i, j) = A(i, j) × factors(j), or C += that.
    abstract ScaleColumns:
        rows: int * columns: int * accumulate: bool * factors: Ptr * a: Ptr * strideA: int * c: Ptr * strideC: int ->
            unit

    /// Copies rows × columns numbers from one stride to another.
    abstract Copy:
        rows: int * columns: int * source: Ptr * sourceStride: nativeint * target: Ptr * targetStride: nativeint -> unit

    /// B = T⁻¹ B for a small lower triangle with T(i, j) at t + i rowStep + j columnStep.
    abstract Substitute:
        rows: int * columns: int * t: Ptr * rowStep: nativeint * columnStep: nativeint * b: Ptr * stride: nativeint ->
            unit

[<Sealed>]
type internal Kernels<'V, 'W when 'V: struct and 'W: struct and 'W :> ILanes<'V>>() =
    inherit Kernels('W.Count)

    [<MethodImpl(MethodImplOptions.AggressiveOptimization)>]
    override _.Strip(s: inref<Strip>) = Tiles<'V, 'W>.Run &s

    [<MethodImpl(MethodImplOptions.AggressiveOptimization)>]
    override _.Axpy(count, alpha, x, y) =
        let factor = 'W.Splat alpha
        let mutable i = 0n

        while int i + 'W.Count <= count do
            'W.Store(y +> i, 'W.Fma(factor, 'W.Load(x +> i), 'W.Load(y +> i)))
            i <- i + nativeint 'W.Count

        if int i < count then
            let mask = 'W.Mask(count - int i)
            'W.StoreSome(y +> i, mask, 'W.Fma(factor, 'W.LoadSome(x +> i, mask), 'W.LoadSome(y +> i, mask)))

    [<MethodImpl(MethodImplOptions.AggressiveOptimization)>]
    override _.Dot(count, x, y) =
        let mutable sum = Unchecked.defaultof<'V>
        let mutable other = Unchecked.defaultof<'V>
        let mutable i = 0n

        // Two sums, so that one need not wait for the other.
        while int i + 2 * 'W.Count <= count do
            let next = i + nativeint 'W.Count
            sum <- 'W.Fma('W.Load(x +> i), 'W.Load(y +> i), sum)
            other <- 'W.Fma('W.Load(x +> next), 'W.Load(y +> next), other)
            i <- next + nativeint 'W.Count

        sum <- 'W.Add(sum, other)

        while int i + 'W.Count <= count do
            sum <- 'W.Fma('W.Load(x +> i), 'W.Load(y +> i), sum)
            i <- i + nativeint 'W.Count

        if int i < count then
            let mask = 'W.Mask(count - int i)
            sum <- 'W.Fma('W.LoadSome(x +> i, mask), 'W.LoadSome(y +> i, mask), sum)

        'W.Sum sum

    [<MethodImpl(MethodImplOptions.AggressiveOptimization)>]
    override _.ScaleColumns(rows, columns, accumulate, factors, a, strideA, c, strideC) =
        let mutable j = 0

        while j < columns do
            let some, mask = columns - j < 'W.Count, 'W.Mask(columns - j)
            let by = Tiles<'V, 'W>.Get(some, factors +> nativeint j, mask)

            for i in 0 .. rows - 1 do
                Tiles<'V, 'W>
                    .Put(
                        some,
                        entry c strideC i j,
                        mask,
                        accumulate,
                        by,
                        Tiles<'V, 'W>.Get(some, entry a strideA i j, mask)
                    )

            j <- j + 'W.Count

    [<MethodImpl(MethodImplOptions.AggressiveOptimization)>]
    override _.Copy(rows, columns, source, sourceStride, target, targetStride) =
        let whole = nativeint (columns - columns % 'W.Count)
        let mask = 'W.Mask(columns % 'W.Count)

        for i in 0 .. rows - 1 do
            let from = source +> nativeint i * sourceStride
            let into = target +> nativeint i * targetStride
            let mutable j = 0n

            while j < whole do
                'W.Store(into +> j, 'W.Load(from +> j))
                j <- j + nativeint 'W.Count

            if int whole < columns then 'W.StoreSome(into +> j, mask, 'W.LoadSome(from +> j, mask))

    // Four rows at a time stay in registers. Missing rows repeat the last one and are not stored.
    [<MethodImpl(MethodImplOptions.AggressiveOptimization)>]
    override _.Substitute(rows, columns, t, rowStep, columnStep, b, stride) =
        let mutable first = 0

        while first < rows do
            let i0 = nativeint first
            let i1 = nativeint (min (first + 1) (rows - 1))
            let i2 = nativeint (min (first + 2) (rows - 1))
            let i3 = nativeint (min (first + 3) (rows - 1))
            let t0 = t +> i0 * rowStep
            let t1 = t +> i1 * rowStep
            let t2 = t +> i2 * rowStep
            let t3 = t +> i3 * rowStep
            let d0 = 'W.Splat(-1.0 / peek (t0 +> i0 * columnStep))
            let d1 = 'W.Splat(-1.0 / peek (t1 +> i1 * columnStep))
            let d2 = 'W.Splat(-1.0 / peek (t2 +> i2 * columnStep))
            let d3 = 'W.Splat(-1.0 / peek (t3 +> i3 * columnStep))
            let zero = Unchecked.defaultof<'V>
            let mutable j = 0

            while j < columns do
                let some = columns - j < 'W.Count
                let mask = 'W.Mask(columns - j)
                let column = b +> nativeint j
                let mutable s0 = 'W.Sub(zero, Tiles<'V, 'W>.Get(some, column +> i0 * stride, mask))
                let mutable s1 = 'W.Sub(zero, Tiles<'V, 'W>.Get(some, column +> i1 * stride, mask))
                let mutable s2 = 'W.Sub(zero, Tiles<'V, 'W>.Get(some, column +> i2 * stride, mask))
                let mutable s3 = 'W.Sub(zero, Tiles<'V, 'W>.Get(some, column +> i3 * stride, mask))
                let mutable at = 0n

                for p in 0 .. first - 1 do
                    let x = Tiles<'V, 'W>.Get(some, column +> nativeint p * stride, mask)
                    s0 <- 'W.Fma('W.Splat(peek (t0 +> at)), x, s0)
                    s1 <- 'W.Fma('W.Splat(peek (t1 +> at)), x, s1)
                    s2 <- 'W.Fma('W.Splat(peek (t2 +> at)), x, s2)
                    s3 <- 'W.Fma('W.Splat(peek (t3 +> at)), x, s3)
                    at <- at + columnStep

                let x0 = 'W.Mul(d0, s0)
                Tiles<'V, 'W>.Put(some, column +> i0 * stride, mask, false, d0, s0)

                if i1 > i0 then
                    s1 <- 'W.Fma('W.Splat(peek (t1 +> at)), x0, s1)
                    let x1 = 'W.Mul(d1, s1)
                    Tiles<'V, 'W>.Put(some, column +> i1 * stride, mask, false, d1, s1)

                    if i2 > i1 then
                        s2 <- 'W.Fma('W.Splat(peek (t2 +> at)), x0, s2)
                        s2 <- 'W.Fma('W.Splat(peek (t2 +> i1 * columnStep)), x1, s2)
                        Tiles<'V, 'W>.Put(some, column +> i2 * stride, mask, false, d2, s2)

                        if i3 > i2 then
                            s3 <- 'W.Fma('W.Splat(peek (t3 +> at)), x0, s3)
                            s3 <- 'W.Fma('W.Splat(peek (t3 +> i1 * columnStep)), x1, s3)
                            s3 <- 'W.Fma('W.Splat(peek (t3 +> i2 * columnStep)), 'W.Mul(d2, s2), s3)
                            Tiles<'V, 'W>.Put(some, column +> i3 * stride, mask, false, d3, s3)

                j <- j + 'W.Count

            first <- first + 4

module internal Simd =
    /// The widest kernels that this processor runs well.
    let kernels: Kernels =
        if Vector512.IsHardwareAccelerated && Avx512F.IsSupported then Kernels<Vector512<float>, Lanes512>()
        elif Avx2.IsSupported then Kernels<Vector256<float>, Lanes256>()
        else Kernels<Vector128<float>, Lanes128>()
