namespace Sbfem.Core.Numerics

open System.Runtime.CompilerServices

/// One strip of C = alpha A B (+ C): all rows, and at most three vectors of columns.
/// A(i, p) lies at A + (i / 8) EightRows + (i % 8) RowStep + p DepthStep; B and C are row-major.
[<Struct>]
type internal Strip =
    val mutable Rows: int
    val mutable Columns: int
    val mutable Depth: int
    val mutable Alpha: float
    val mutable Accumulate: bool
    val mutable A: Ptr
    val mutable RowStep: nativeint
    val mutable EightRows: nativeint
    val mutable DepthStep: nativeint
    val mutable B: Ptr
    val mutable StrideB: nativeint
    val mutable C: Ptr
    val mutable StrideC: nativeint

/// The register tiles of the dense product. `tall`, `vectors` and `masked` are constants at each use,
/// so the compiler leaves straight-line code with every sum in a register.
[<AbstractClass; Sealed>]
type internal Tiles<'V, 'W when 'V: struct and 'W: struct and 'W :> ILanes<'V>> =
    static member inline Get(some: bool, p: Ptr, mask: 'V) : 'V = if some then 'W.LoadSome(p, mask) else 'W.Load p

    static member inline Put(some: bool, p: Ptr, mask: 'V, add: bool, alpha: 'V, sum: 'V) : unit =
        let value = if add then 'W.Fma(alpha, sum, Tiles<'V, 'W>.Get(some, p, mask)) else 'W.Mul(alpha, sum)
        if some then 'W.StoreSome(p, mask, value) else 'W.Store(p, value)

    static member inline PutRow
        (vectors: int, masked: bool, c: Ptr, mask: 'V, add: bool, alpha: 'V, s0: 'V, s1: 'V, s2: 'V)
        : unit =
        Tiles<'V, 'W>.Put(masked && vectors = 1, c, mask, add, alpha, s0)

        if vectors > 1 then
            Tiles<'V, 'W>.Put(masked && vectors = 2, c +> nativeint 'W.Count, mask, add, alpha, s1)

        if vectors > 2 then Tiles<'V, 'W>.Put(masked, c +> nativeint (2 * 'W.Count), mask, add, alpha, s2)

    static member inline AddRow
        (vectors: int, p: Ptr, b0: 'V, b1: 'V, b2: 'V, s0: byref<'V>, s1: byref<'V>, s2: byref<'V>)
        : unit =
        let a = 'W.Splat(peek p)
        s0 <- 'W.Fma(a, b0, s0)
        if vectors > 1 then s1 <- 'W.Fma(a, b1, s1)
        if vectors > 2 then s2 <- 'W.Fma(a, b2, s2)

    /// One function, since its sums must stay in registers. Eight rows from `row` if tall, else up to four; missing rows repeat the first and are not stored.
    static member inline Tile(tall: bool, vectors: int, masked: bool, s: inref<Strip>, row: int) : unit =
        let rows = s.Rows - row
        let mask = if masked then 'W.Mask(s.Columns - (vectors - 1) * 'W.Count) else Unchecked.defaultof<'V>
        let row1 = if tall || rows > 1 then s.RowStep else 0n
        let row2 = if tall || rows > 2 then 2n * s.RowStep else 0n
        let row3 = if tall || rows > 3 then 3n * s.RowStep else 0n
        let stepA = s.DepthStep
        let stepB = s.StrideB
        let mutable top = s.A +> (nativeint (row >>> 3) * s.EightRows + nativeint (row &&& 7) * s.RowStep)
        let mutable bottom = top +> 4n * s.RowStep
        let mutable b = s.B
        let mutable remaining = s.Depth
        let mutable c00 = Unchecked.defaultof<'V>
        let mutable c01 = Unchecked.defaultof<'V>
        let mutable c02 = Unchecked.defaultof<'V>
        let mutable c10 = Unchecked.defaultof<'V>
        let mutable c11 = Unchecked.defaultof<'V>
        let mutable c12 = Unchecked.defaultof<'V>
        let mutable c20 = Unchecked.defaultof<'V>
        let mutable c21 = Unchecked.defaultof<'V>
        let mutable c22 = Unchecked.defaultof<'V>
        let mutable c30 = Unchecked.defaultof<'V>
        let mutable c31 = Unchecked.defaultof<'V>
        let mutable c32 = Unchecked.defaultof<'V>
        let mutable c40 = Unchecked.defaultof<'V>
        let mutable c41 = Unchecked.defaultof<'V>
        let mutable c42 = Unchecked.defaultof<'V>
        let mutable c50 = Unchecked.defaultof<'V>
        let mutable c51 = Unchecked.defaultof<'V>
        let mutable c52 = Unchecked.defaultof<'V>
        let mutable c60 = Unchecked.defaultof<'V>
        let mutable c61 = Unchecked.defaultof<'V>
        let mutable c62 = Unchecked.defaultof<'V>
        let mutable c70 = Unchecked.defaultof<'V>
        let mutable c71 = Unchecked.defaultof<'V>
        let mutable c72 = Unchecked.defaultof<'V>

        while remaining > 0 do
            let b0 = Tiles<'V, 'W>.Get(masked && vectors = 1, b, mask)
            let b1 = if vectors > 1 then Tiles<'V, 'W>.Get(masked && vectors = 2, b +> nativeint 'W.Count, mask) else b0
            let b2 = if vectors > 2 then Tiles<'V, 'W>.Get(masked, b +> nativeint (2 * 'W.Count), mask) else b0
            Tiles<'V, 'W>.AddRow(vectors, top, b0, b1, b2, &c00, &c01, &c02)
            Tiles<'V, 'W>.AddRow(vectors, top +> row1, b0, b1, b2, &c10, &c11, &c12)
            Tiles<'V, 'W>.AddRow(vectors, top +> row2, b0, b1, b2, &c20, &c21, &c22)
            Tiles<'V, 'W>.AddRow(vectors, top +> row3, b0, b1, b2, &c30, &c31, &c32)

            if tall then
                Tiles<'V, 'W>.AddRow(vectors, bottom, b0, b1, b2, &c40, &c41, &c42)
                Tiles<'V, 'W>.AddRow(vectors, bottom +> row1, b0, b1, b2, &c50, &c51, &c52)
                Tiles<'V, 'W>.AddRow(vectors, bottom +> row2, b0, b1, b2, &c60, &c61, &c62)
                Tiles<'V, 'W>.AddRow(vectors, bottom +> row3, b0, b1, b2, &c70, &c71, &c72)
                bottom <- bottom +> stepA

            top <- top +> stepA
            b <- b +> stepB
            remaining <- remaining - 1

        let alpha = 'W.Splat s.Alpha
        let add = s.Accumulate
        let stride = s.StrideC
        let c = s.C +> nativeint row * stride
        Tiles<'V, 'W>.PutRow(vectors, masked, c, mask, add, alpha, c00, c01, c02)

        if tall || rows > 1 then
            Tiles<'V, 'W>.PutRow(vectors, masked, c +> 1n * stride, mask, add, alpha, c10, c11, c12)

        if tall || rows > 2 then
            Tiles<'V, 'W>.PutRow(vectors, masked, c +> 2n * stride, mask, add, alpha, c20, c21, c22)

        if tall || rows > 3 then
            Tiles<'V, 'W>.PutRow(vectors, masked, c +> 3n * stride, mask, add, alpha, c30, c31, c32)

        if tall then
            Tiles<'V, 'W>.PutRow(vectors, masked, c +> 4n * stride, mask, add, alpha, c40, c41, c42)
            Tiles<'V, 'W>.PutRow(vectors, masked, c +> 5n * stride, mask, add, alpha, c50, c51, c52)
            Tiles<'V, 'W>.PutRow(vectors, masked, c +> 6n * stride, mask, add, alpha, c60, c61, c62)
            Tiles<'V, 'W>.PutRow(vectors, masked, c +> 7n * stride, mask, add, alpha, c70, c71, c72)

    [<MethodImpl(MethodImplOptions.AggressiveOptimization ||| MethodImplOptions.NoInlining)>]
    static member TallFull(s: inref<Strip>, row: int) : unit = Tiles<'V, 'W>.Tile(true, 3, false, &s, row)

    [<MethodImpl(MethodImplOptions.AggressiveOptimization ||| MethodImplOptions.NoInlining)>]
    static member Tall3(s: inref<Strip>, row: int) : unit = Tiles<'V, 'W>.Tile(true, 3, true, &s, row)

    [<MethodImpl(MethodImplOptions.AggressiveOptimization ||| MethodImplOptions.NoInlining)>]
    static member Tall2(s: inref<Strip>, row: int) : unit = Tiles<'V, 'W>.Tile(true, 2, true, &s, row)

    [<MethodImpl(MethodImplOptions.AggressiveOptimization ||| MethodImplOptions.NoInlining)>]
    static member Tall1(s: inref<Strip>, row: int) : unit = Tiles<'V, 'W>.Tile(true, 1, true, &s, row)

    [<MethodImpl(MethodImplOptions.AggressiveOptimization ||| MethodImplOptions.NoInlining)>]
    static member ShortFull(s: inref<Strip>, row: int) : unit = Tiles<'V, 'W>.Tile(false, 3, false, &s, row)

    [<MethodImpl(MethodImplOptions.AggressiveOptimization ||| MethodImplOptions.NoInlining)>]
    static member Short3(s: inref<Strip>, row: int) : unit = Tiles<'V, 'W>.Tile(false, 3, true, &s, row)

    [<MethodImpl(MethodImplOptions.AggressiveOptimization ||| MethodImplOptions.NoInlining)>]
    static member ShortPair(s: inref<Strip>, row: int) : unit = Tiles<'V, 'W>.Tile(false, 2, false, &s, row)

    [<MethodImpl(MethodImplOptions.AggressiveOptimization ||| MethodImplOptions.NoInlining)>]
    static member Short2(s: inref<Strip>, row: int) : unit = Tiles<'V, 'W>.Tile(false, 2, true, &s, row)

    [<MethodImpl(MethodImplOptions.AggressiveOptimization ||| MethodImplOptions.NoInlining)>]
    static member Short1(s: inref<Strip>, row: int) : unit = Tiles<'V, 'W>.Tile(false, 1, true, &s, row)

    [<MethodImpl(MethodImplOptions.AggressiveOptimization ||| MethodImplOptions.NoInlining)>]
    static member ShortSingle(s: inref<Strip>, row: int) : unit = Tiles<'V, 'W>.Tile(false, 1, false, &s, row)

    /// Tall tiles need the 32 registers of AVX-512, and only there do masks cost nothing.
    [<MethodImpl(MethodImplOptions.AggressiveOptimization)>]
    static member Run(s: inref<Strip>) : unit =
        let mutable row = 0

        while 'W.Count = 8 && row + 8 <= s.Rows do
            if s.Columns = 3 * 'W.Count then Tiles<'V, 'W>.TallFull(&s, row)
            elif s.Columns > 2 * 'W.Count then Tiles<'V, 'W>.Tall3(&s, row)
            elif s.Columns > 'W.Count then Tiles<'V, 'W>.Tall2(&s, row)
            else Tiles<'V, 'W>.Tall1(&s, row)

            row <- row + 8

        while row < s.Rows do
            if s.Columns = 3 * 'W.Count then Tiles<'V, 'W>.ShortFull(&s, row)
            elif s.Columns > 2 * 'W.Count then Tiles<'V, 'W>.Short3(&s, row)
            elif s.Columns = 2 * 'W.Count && 'W.Count < 8 then Tiles<'V, 'W>.ShortPair(&s, row)
            elif s.Columns > 'W.Count then Tiles<'V, 'W>.Short2(&s, row)
            elif s.Columns = 'W.Count && 'W.Count < 8 then Tiles<'V, 'W>.ShortSingle(&s, row)
            else Tiles<'V, 'W>.Short1(&s, row)

            row <- row + 4
