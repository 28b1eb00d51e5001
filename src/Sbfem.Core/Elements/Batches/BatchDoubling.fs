namespace Sbfem.Core.Elements

open System.Numerics
open Sbfem.Core.Numerics

/// `Doubling` for every lane of a batch, step for step and with the same letters.
module internal BatchDoubling =
    let private shiftConstants
        (arena: Arena)
        (d: float)
        (e: BatchCoefficients)
        (constants: Pack)
        (m: Pack)
        (f: Pack)
        : unit =
        let modes = Packs.orthonormal arena constants (Packs.product arena constants e.E0)
        let g, h = Packs.product arena modes e.E0, Packs.product arena modes e.E1.T
        Packs.add (-0.5 * (d - 1.0)) g h
        Packs.addUpper -1.0 h.T g m
        Packs.addUpper -1.0 g.T h m
        Packs.addProduct -1.0 g.T g f

    /// Turns E2 into X and E1 into F, and writes B.
    let private start
        (arena: Arena)
        (d: float)
        (e: BatchCoefficients)
        (constants: Pack)
        (lowest: float)
        (b: Pack)
        : unit =
        let c, m, f = (d - 2.0) / 2.0, e.E2, e.E1

        if c <> 0.0 then
            Packs.combine 1.0 e.E1 1.0 e.E1.T b
            Packs.combine -c b (c * c) e.E0 b
            Packs.add 1.0 b m

        if constants.Rows > 0 then shiftConstants arena d e constants m f
        Packs.add -c e.E0 f
        Packs.mirror m
        let factors = Packs.unset arena 2 1

        for lane in 0 .. Packs.lanes - 1 do
            let most = BatchCoefficients.ratio m e.E0 lane
            let g = min (Doubling.cayleyParameter (lowest + c) most) (sqrt most)
            factors.Set(0, 0, lane, 0.5 * g)
            factors.Set(1, 0, lane, 0.5 / g)

        Packs.scale (factors.Row 0) e.E0
        Packs.scale (factors.Row 1) m
        Packs.combine -0.5 f 0.5 f.T b
        Packs.add 1.0 m b
        Packs.add -1.0 e.E0 b
        Packs.add 1.0 e.E0 m

    let private hasSettled (x: Pack) (y: Pack) (before: Pack) : bool =
        let mutable settled = true

        for i in 0 .. x.Rows - 1 do
            for lane in 0n .. nativeint Vector<float>.Count .. nativeint Packs.lanes - 1n do
                let now = Slice.load (x.At(i, i) +> lane)
                let allowed = Doubling.Settled * (now + Slice.load (y.At(i, i) +> lane))
                settled <- settled && Vector.LessThanOrEqualAll(Slice.load (before.At(0, i) +> lane) - now, allowed)

        settled

    /// Iterates X in place, with A = X + Y. False unless every lane settles.
    let private iterate (arena: Arena) (x: Pack) (y: Pack) (b: Pack) : bool =
        let n = x.Rows
        let wide, before = Packs.unset arena n (3 * n), Packs.unset arena 1 n
        let p, q = wide.Part(0, n, n, n), wide.Part(0, 2 * n, n, n)
        let mutable steps = Doubling.MostSteps
        let mutable settled = false
        Packs.copy x y

        while steps > 0 && not settled do
            steps <- steps - 1
            Packs.combine 1.0 x 1.0 y (wide.Part(0, 0, n, n))
            Packs.copy b.T p
            Packs.copy b q
            Packs.cholesky wide
            Packs.copy x.Diagonal before
            Packs.addUpper -1.0 p.T p x
            settled <- hasSettled x y before

            if not settled then
                Packs.addUpper -1.0 q.T q y
                Packs.setProduct -1.0 p.T q b

        settled

    /// Overwrites the coefficients, and leaves K in the place of E2. False if a lane has failed. `constants` are the
    /// modes of exponent 0, and `lowest` is about the lowest of the others.
    let solve (arena: Arena) (d: int) (e: BatchCoefficients) (constants: Pack) (lowest: float) : bool =
        let b, k = Packs.unset arena e.E0.Rows e.E0.Rows, e.E2
        start arena (float d) e constants lowest b
        let settled = iterate arena k e.E0 b
        Packs.mirror k
        Packs.add 0.5 e.E1 k
        Packs.add 0.5 e.E1.T k
        settled
