namespace Sbfem.Core

open System.Runtime.CompilerServices
open System.Runtime.Intrinsics

/// Doubling for several small cells of one size at once, one to a SIMD lane. Every entry below is a whole vector;
/// n is the size rounded up to even, and `stride` counts vectors.
[<AbstractClass; Sealed>]
type private Batch<'V, 'W when 'V: struct and 'W: struct and 'W :> ILanes<'V>> =
    static member inline At(p: Ptr, index: int) : Ptr = p +> nativeint (index * 'W.Count)
    static member inline Lower(p: Ptr, by: 'V) : unit = 'W.Store(p, 'W.Sub('W.Load p, by))

    /// Two rows of C, from column `first` to `last`, lose Aᵀ B: A is depth × 2.
    [<MethodImpl(MethodImplOptions.AggressiveOptimization)>]
    static member Subtract(depth: int, a: Ptr, b: Ptr, stride: int, c: Ptr, first: int, last: int) : unit =
        let w, step = nativeint 'W.Count, nativeint (stride * 'W.Count)
        let mutable j = first

        while j < last do
            let wide = j + 2 < last
            let mutable pa = a
            let mutable pb = b +> nativeint j * w
            let zero = Unchecked.defaultof<'V>
            let mutable s0 = zero
            let mutable s1 = zero
            let mutable s2 = zero
            let mutable s3 = zero
            let mutable t0 = zero
            let mutable t1 = zero
            let mutable t2 = zero
            let mutable t3 = zero

            for _ in 1..depth do
                let upper = 'W.Load pa
                let lower = 'W.Load(pa +> w)
                let b0 = 'W.Load pb
                let b1 = 'W.Load(pb +> w)
                s0 <- 'W.Fma(upper, b0, s0)
                t0 <- 'W.Fma(lower, b0, t0)
                s1 <- 'W.Fma(upper, b1, s1)
                t1 <- 'W.Fma(lower, b1, t1)

                if wide then
                    let b2 = 'W.Load(pb +> 2n * w)
                    let b3 = 'W.Load(pb +> 3n * w)
                    s2 <- 'W.Fma(upper, b2, s2)
                    t2 <- 'W.Fma(lower, b2, t2)
                    s3 <- 'W.Fma(upper, b3, s3)
                    t3 <- 'W.Fma(lower, b3, t3)

                pa <- pa +> step
                pb <- pb +> step

            let top = c +> nativeint j * w
            Batch<'V, 'W>.Lower(top, s0)
            Batch<'V, 'W>.Lower(top +> w, s1)
            Batch<'V, 'W>.Lower(top +> step, t0)
            Batch<'V, 'W>.Lower(top +> step +> w, t1)

            if wide then
                Batch<'V, 'W>.Lower(top +> 2n * w, s2)
                Batch<'V, 'W>.Lower(top +> 3n * w, s3)
                Batch<'V, 'W>.Lower(top +> step +> 2n * w, t2)
                Batch<'V, 'W>.Lower(top +> step +> 3n * w, t3)

            j <- j + 4

    /// [A Bᵀ B] becomes [U P Q], two rows at a time.
    [<MethodImpl(MethodImplOptions.AggressiveOptimization)>]
    static member Factor(n: int, wide: Ptr, stride: int) : unit =
        for i in 0..2 .. n - 1 do
            let top = Batch<'V, 'W>.At(wide, i * stride)
            let bottom = Batch<'V, 'W>.At(top, stride)
            if i > 0 then Batch<'V, 'W>.Subtract(i, Batch<'V, 'W>.At(wide, i), wide, stride, top, i, 3 * n)
            let first = 'W.InverseRoot('W.Load(Batch<'V, 'W>.At(top, i)))
            let link = 'W.Mul(first, 'W.Load(Batch<'V, 'W>.At(top, i + 1)))
            let against = 'W.Sub(Unchecked.defaultof<'V>, link)
            let second = 'W.InverseRoot('W.Fma(against, link, 'W.Load(Batch<'V, 'W>.At(bottom, i + 1))))

            for j in i + 2 .. 3 * n - 1 do
                let upper = 'W.Mul(first, 'W.Load(Batch<'V, 'W>.At(top, j)))
                'W.Store(Batch<'V, 'W>.At(top, j), upper)

                'W
                    .Store(
                        Batch<'V, 'W>.At(bottom, j),
                        'W.Mul(second, 'W.Fma(against, upper, 'W.Load(Batch<'V, 'W>.At(bottom, j))))
                    )

    /// `state` holds [X Y B] with A = X + Y; `wide` is scratch of the same shape. True once every lane has settled.
    [<MethodImpl(MethodImplOptions.AggressiveOptimization)>]
    static member Step(n: int, state: Ptr, wide: Ptr, stride: int) : bool =
        let before = Batch<'V, 'W>.At(wide, n * stride)

        for i in 0 .. n - 1 do
            let from, into = Batch<'V, 'W>.At(state, i * stride), Batch<'V, 'W>.At(wide, i * stride)
            'W.Store(Batch<'V, 'W>.At(before, i), 'W.Load(Batch<'V, 'W>.At(from, i)))

            for j in 0 .. n - 1 do
                let b = 'W.Load(Batch<'V, 'W>.At(from, 2 * n + j))

                'W
                    .Store(
                        Batch<'V, 'W>.At(into, j),
                        'W.Fma('W.Splat 1.0, 'W.Load(Batch<'V, 'W>.At(from, j)), 'W.Load(Batch<'V, 'W>.At(from, n + j)))
                    )

                'W.Store(Batch<'V, 'W>.At(into, 2 * n + j), b)
                'W.Store(Batch<'V, 'W>.At(wide, j * stride + n + i), b)
                'W.Store(Batch<'V, 'W>.At(from, 2 * n + j), Unchecked.defaultof<'V>)

        Batch<'V, 'W>.Factor(n, wide, stride)
        let p, q = Batch<'V, 'W>.At(wide, n), Batch<'V, 'W>.At(wide, 2 * n)
        let mutable settled = true

        for i in 0..2 .. n - 1 do
            Batch<'V, 'W>.Subtract(n, Batch<'V, 'W>.At(p, i), p, stride, Batch<'V, 'W>.At(state, i * stride), i, n)

        for i in 0 .. n - 1 do
            for lane in 0 .. 'W.Count - 1 do
                let x = peek (Batch<'V, 'W>.At(state, i * stride + i) +> nativeint lane)
                let y = peek (Batch<'V, 'W>.At(state, i * stride + n + i) +> nativeint lane)

                settled <-
                    settled && peek (Batch<'V, 'W>.At(before, i) +> nativeint lane) - x <= Doubling.Settled * (x + y)

        for i in 0..2 .. (if settled then -1 else n - 1) do
            Batch<'V, 'W>.Subtract(n, Batch<'V, 'W>.At(q, i), q, stride, Batch<'V, 'W>.At(state, i * stride + n), i, n)

            Batch<'V, 'W>
                .Subtract(n, Batch<'V, 'W>.At(p, i), q, stride, Batch<'V, 'W>.At(state, i * stride + 2 * n), 0, n)

        settled

module internal LaneDoubling =
    /// Above this size a single cell fills the vectors well enough, and a batch would leave the cache.
    [<Literal>]
    let Largest = 28

    /// Iterates each X in place: at most one cell for each lane, all of one size. False, with nothing changed, unless
    /// all settle.
    let iterate (cells: DoublingStart[]) (count: int) : bool =
        let lanes, size = Simd.kernels.Lanes, cells[0].X.Rows
        let n = size + size % 2
        let stride = 3 * n + 1
        let arena = Arena.Scratch
        let mark = arena.Mark
        let memory = arena.Mat(1, (2 * n + 1) * stride * lanes)
        use state = fixed &memory.Data[memory.Offset]
        let wide = entry state (stride * lanes) n 0

        for lane in 0 .. lanes - 1 do
            let cell = cells[min lane (count - 1)]

            for i in 0 .. size - 1 do
                let x = cell.X.Row i
                let b = cell.B.Row i
                let row = entry state (stride * lanes) i lane

                for j in 0 .. size - 1 do
                    poke (entry row lanes j 0) x[j]
                    poke (entry row lanes (n + j) 0) x[j]
                    poke (entry row lanes (2 * n + j) 0) b[j]

            if n > size then poke (entry state lanes (size * stride + size) lane) 1.0

        let mutable steps = 0
        let mutable settled = false

        while not settled && steps < Doubling.MostSteps do
            steps <- steps + 1

            settled <-
                match lanes with
                | 8 -> Batch<Vector512<float>, Lanes512>.Step(n, state, wide, stride)
                | 4 -> Batch<Vector256<float>, Lanes256>.Step(n, state, wide, stride)
                | _ -> Batch<Vector128<float>, Lanes128>.Step(n, state, wide, stride)

        for lane in 0 .. (if settled then count - 1 else -1) do
            for i in 0 .. size - 1 do
                let x = cells[lane].X.Row i

                for j in i .. size - 1 do
                    x[j] <- peek (entry state lanes (i * stride + j) lane)

        arena.Release mark
        settled
