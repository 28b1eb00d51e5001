namespace Sbfem.Core.Numerics

open System.Runtime.CompilerServices
open System.Runtime.Intrinsics.X86
open Microsoft.FSharp.NativeInterop

/// A window on as many matrices of one size as a vector has lanes. Entry (i, j) of all of them is one vector.
/// It points into an arena with pinned blocks.
[<Struct; IsReadOnly; NoEquality; NoComparison>]
type internal Pack(address: Ptr, rows: int, cols: int, rowStep: nativeint, columnStep: nativeint) =
    member _.Rows = rows
    member _.Cols = cols
    member _.RowStep = rowStep
    member _.ColumnStep = columnStep

    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member _.At(i: int, j: int) : Ptr = address +> (nativeint i * rowStep + nativeint j * columnStep)

    member pack.Get(i: int, j: int, lane: int) : float = peek (pack.At(i, j) +> nativeint lane)
    member pack.Set(i: int, j: int, lane: int, value: float) : unit = poke (pack.At(i, j) +> nativeint lane) value
    member _.T: Pack = Pack(address, cols, rows, columnStep, rowStep)

    member pack.Part(i: int, j: int, height: int, width: int) : Pack =
        Pack(pack.At(i, j), height, width, rowStep, columnStep)

    member _.Diagonal: Pack = Pack(address, 1, rows, 0n, rowStep + columnStep)
    member pack.Row(i: int) : Pack = pack.Part(i, 0, 1, cols)

/// Dense algebra on packs, at the vector width of this processor. Small matrices cannot fill vectors one at a time.
[<AbstractClass>]
type internal PackKernels() =
    /// C = alpha A B, or C += that. With `upper`, entries below C's diagonal may be skipped.
    abstract Product:
        alpha: float * a: inref<Pack> * b: inref<Pack> * accumulate: bool * c: inref<Pack> * upper: bool -> unit

    /// C = alpha A + beta B
    abstract Combine: alpha: float * a: inref<Pack> * beta: float * b: inref<Pack> * c: inref<Pack> -> unit
    /// Multiplies each matrix by its lane of a vector.
    abstract Scale: factor: Ptr * a: inref<Pack> -> unit
    /// [A B] becomes [U U⁻ᵀB] with A = Uᵀ U, but for U's diagonal. A lane that is not definite gets NaN.
    abstract Cholesky: a: inref<Pack> -> unit
    /// y = factor K x for n vectors x, with the upper triangle of K stored row after row.
    abstract Symmetric: n: int * factor: Ptr * k: Ptr * x: Ptr * y: Ptr -> unit
    /// The same with K in single precision.
    abstract SinglePrecision: n: int * factor: Ptr * k: nativeptr<float32> * x: Ptr * y: Ptr -> unit

[<Sealed>]
type internal PackKernels<'V, 'W when 'V: struct and 'W: struct and 'W :> ILanes<'V>>() =
    inherit PackKernels()

    /// Missing columns repeat the last one, and so store the same value again.
    static member inline Put
        (p: Ptr, second: nativeint, third: nativeint, alpha: 'V, add: bool, s0: 'V, s1: 'V, s2: 'V)
        : unit =
        let c0 = if add then 'W.Fma(alpha, s0, 'W.Load p) else 'W.Mul(alpha, s0)
        let c1 = if add then 'W.Fma(alpha, s1, 'W.Load(p +> second)) else 'W.Mul(alpha, s1)
        let c2 = if add then 'W.Fma(alpha, s2, 'W.Load(p +> third)) else 'W.Mul(alpha, s2)
        'W.Store(p, c0)
        'W.Store(p +> second, c1)
        'W.Store(p +> third, c2)

    /// Three rows of the product if tall, else one, from column `first` on and three columns at a time.
    static member inline Rows
        (tall: bool, alpha: 'V, a: inref<Pack>, b: inref<Pack>, add: bool, c: inref<Pack>, i: int, first: int)
        : unit =
        let down, along, deeper = a.RowStep, a.ColumnStep, b.RowStep
        let mutable j = first

        while j < c.Cols do
            let second, third = (if j + 1 < c.Cols then 1n else 0n), nativeint (min 2 (c.Cols - 1 - j))
            let b1, b2 = second * b.ColumnStep, third * b.ColumnStep
            let mutable pa = a.At(i, 0)
            let mutable pb = b.At(0, j)
            let mutable r0 = Unchecked.defaultof<'V>
            let mutable r1 = Unchecked.defaultof<'V>
            let mutable r2 = Unchecked.defaultof<'V>
            let mutable s0 = Unchecked.defaultof<'V>
            let mutable s1 = Unchecked.defaultof<'V>
            let mutable s2 = Unchecked.defaultof<'V>
            let mutable t0 = Unchecked.defaultof<'V>
            let mutable t1 = Unchecked.defaultof<'V>
            let mutable t2 = Unchecked.defaultof<'V>

            for _ in 1 .. a.Cols do
                let x0 = 'W.Load pb
                let x1 = 'W.Load(pb +> b1)
                let x2 = 'W.Load(pb +> b2)
                let top = 'W.Load pa
                r0 <- 'W.Fma(top, x0, r0)
                r1 <- 'W.Fma(top, x1, r1)
                r2 <- 'W.Fma(top, x2, r2)

                if tall then
                    let middle = 'W.Load(pa +> down)
                    s0 <- 'W.Fma(middle, x0, s0)
                    s1 <- 'W.Fma(middle, x1, s1)
                    s2 <- 'W.Fma(middle, x2, s2)
                    let bottom = 'W.Load(pa +> 2n * down)
                    t0 <- 'W.Fma(bottom, x0, t0)
                    t1 <- 'W.Fma(bottom, x1, t1)
                    t2 <- 'W.Fma(bottom, x2, t2)

                pa <- pa +> along
                pb <- pb +> deeper

            let target, c1, c2 = c.At(i, j), second * c.ColumnStep, third * c.ColumnStep
            PackKernels<'V, 'W>.Put(target, c1, c2, alpha, add, r0, r1, r2)

            if tall then
                PackKernels<'V, 'W>.Put(target +> c.RowStep, c1, c2, alpha, add, s0, s1, s2)
                PackKernels<'V, 'W>.Put(target +> 2n * c.RowStep, c1, c2, alpha, add, t0, t1, t2)

            j <- j + 3

    static member inline Triangle(single: bool, n: int, factor: Ptr, k: nativeint, x: Ptr, y: Ptr) : unit =
        let w, by = nativeint 'W.Count, 'W.Load factor
        let last, step = nativeint n * w, (if single then 4n else 8n) * w
        let mutable next = k

        let inline read (at: nativeint) =
            // The next pack follows in memory, and would not be fetched while its vectors are gathered.
            if Sse.IsSupported then Sse.Prefetch1(NativePtr.toVoidPtr (NativePtr.ofNativeInt<byte>(at + 4096n)))
            if single then 'W.Widen(NativePtr.ofNativeInt at) else 'W.Load(NativePtr.ofNativeInt at)

        for i in 0 .. n - 1 do
            'W.Store(y +> nativeint i * w, Unchecked.defaultof<'V>)

        for i in 0 .. n - 1 do
            let row = nativeint i * w
            let own = 'W.Load(x +> row)
            let mutable sum = 'W.Fma(read next, own, 'W.Load(y +> row))
            let mutable j = row + w
            next <- next + step

            while j < last do
                let entry = read next
                sum <- 'W.Fma(entry, 'W.Load(x +> j), sum)
                'W.Store(y +> j, 'W.Fma(entry, own, 'W.Load(y +> j)))
                next <- next + step
                j <- j + w

            'W.Store(y +> row, 'W.Mul(by, sum))

    override _.Product(alpha, a: inref<Pack>, b: inref<Pack>, accumulate, c: inref<Pack>, upper) =
        let times = 'W.Splat alpha
        let mutable i = 0

        while i + 3 <= c.Rows do
            PackKernels<'V, 'W>.Rows(true, times, &a, &b, accumulate, &c, i, (if upper then i else 0))
            i <- i + 3

        while i < c.Rows do
            PackKernels<'V, 'W>.Rows(false, times, &a, &b, accumulate, &c, i, (if upper then i else 0))
            i <- i + 1

    override _.Combine(alpha, a: inref<Pack>, beta, b: inref<Pack>, c: inref<Pack>) =
        let first, second = 'W.Splat alpha, 'W.Splat beta
        let stepA, stepB, stepC = a.ColumnStep, b.ColumnStep, c.ColumnStep

        for i in 0 .. c.Rows - 1 do
            let pa, pb, pc = a.At(i, 0), b.At(i, 0), c.At(i, 0)

            for j in 0n .. nativeint c.Cols - 1n do
                let rest = 'W.Mul(second, 'W.Load(pb +> j * stepB))
                'W.Store(pc +> j * stepC, 'W.Fma(first, 'W.Load(pa +> j * stepA), rest))

    override _.Scale(factor, a: inref<Pack>) =
        let by = 'W.Load factor

        for i in 0 .. a.Rows - 1 do
            for j in 0 .. a.Cols - 1 do
                'W.Store(a.At(i, j), 'W.Mul(by, 'W.Load(a.At(i, j))))

    override kernels.Cholesky(a: inref<Pack>) =
        let step, zero = a.ColumnStep, Unchecked.defaultof<'V>

        for first in 0..3 .. a.Rows - 1 do
            let height, width = min 3 (a.Rows - first), a.Cols - first
            let left, above = a.Part(0, first, first, height).T, a.Part(0, first, first, width)
            let block = a.Part(first, first, height, width)
            if first > 0 then kernels.Product(-1.0, &left, &above, true, &block, false)

            for i in 0 .. height - 1 do
                // A row with fewer than two before it in the block takes itself for them, with weight zero.
                let own, one, two = block.At(i, 0), block.At(max 0 (i - 1), 0), block.At(0, 0)
                let at = nativeint i * step
                let byOne = if i > 0 then 'W.Sub(zero, 'W.Load(one +> at)) else zero
                let byTwo = if i > 1 then 'W.Sub(zero, 'W.Load(two +> at)) else zero

                let inline left (at: nativeint) =
                    'W.Fma(byOne, 'W.Load(one +> at), 'W.Fma(byTwo, 'W.Load(two +> at), 'W.Load(own +> at)))

                let scale = 'W.InverseRoot(left at)

                for j in nativeint i + 1n .. nativeint width - 1n do
                    'W.Store(own +> j * step, 'W.Mul(scale, left (j * step)))

    override _.Symmetric(n, factor, k, x, y) =
        PackKernels<'V, 'W>.Triangle(false, n, factor, NativePtr.toNativeInt k, x, y)

    override _.SinglePrecision(n, factor, k, x, y) =
        PackKernels<'V, 'W>.Triangle(true, n, factor, NativePtr.toNativeInt k, x, y)
