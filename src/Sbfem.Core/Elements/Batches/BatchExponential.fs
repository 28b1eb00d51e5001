namespace Sbfem.Core.Elements

open System
open Sbfem.Core.Numerics

/// `MatrixExponential` for every lane of a batch.
module internal BatchExponential =
    /// The greatest column sum in any lane.
    let norm (a: Pack) : float =
        let mutable most = Numerics.Vector<float>.One

        for lane in 0n .. nativeint Numerics.Vector<float>.Count .. nativeint Packs.lanes - 1n do
            for j in 0 .. a.Cols - 1 do
                let mutable sum = Numerics.Vector<float>.Zero

                for i in 0 .. a.Rows - 1 do
                    sum <- sum + Numerics.Vector.Abs(Slice.load (a.At(i, j) +> lane))

                most <- Numerics.Vector.Max(most, sum)

        let mutable result = 1.0

        for lane in 0 .. Numerics.Vector<float>.Count - 1 do
            result <- Math.Max(result, most[lane])

        result

    /// With |τ A| ≤ 1/2 so many terms of the exponential reach round-off.
    [<Literal>]
    let private Degree = 12

    /// exp(-τ A) - I, by Horner's rule in the cube. `terms` holds (-τ)ʲ / j!.
    let private firstPower (arena: Arena) (a: Pack) (terms: float[]) : Pack =
        let square = Packs.product arena a a
        let cube = Packs.product arena square a
        let mutable sum = Packs.unset arena a.Rows a.Rows
        let mutable before = Packs.unset arena a.Rows a.Rows

        for j in 9..-3..0 do
            let target = before
            Packs.combine terms[j + 2] square terms[j + 1] a target
            if j = 9 then Packs.add terms[Degree] cube target else Packs.addProduct 1.0 cube sum target
            if j > 0 then Packs.addDiagonal terms[j] target
            before <- sum
            sum <- target

        sum

    /// τ for a matrix of this norm.
    let private stepFor (size: float) : float =
        if not (size < 1e15) then Doubling.failure ()
        Math.ScaleB(0.25, -Math.ILogB size)

    /// Row j holds state (-τ A)ʲ / j!.
    let private taylorTerms (arena: Arena) (a: Pack) (step: float) (state: Pack) : Mat =
        let rows = arena.Unset(Degree + 1, a.Rows * Packs.lanes)
        let terms = Packs.ofMat rows
        Packs.copy state (terms.Row 0)

        for j in 1..Degree do
            Packs.setProduct (-step / float j) (terms.Row(j - 1)) a (terms.Row j)

        rows

    /// Calls `apply j (exp(-2ʲ τ A) - I)` for each binary digit j of `most`.
    let inline private eachSquare
        (arena: Arena)
        (a: Pack)
        (step: float)
        (most: uint64)
        ([<InlineIfLambda>] apply: int -> Pack -> unit)
        : unit =
        let terms = Array.create (Degree + 1) 1.0

        for j in 1..Degree do
            terms[j] <- -terms[j - 1] * step / float j

        let mutable power = firstPower arena a terms
        let mutable spare = Packs.unset arena a.Rows a.Rows

        for level in 0 .. 63 - Numerics.BitOperations.LeadingZeroCount most do
            if level > 0 then
                let below = power
                power <- spare
                spare <- below
                Packs.combine 2.0 below 0.0 below power
                Packs.addProduct 1.0 below below power

            apply level power

    /// state exp(-t A), one row for each time. `size` is the norm of A.
    let advance (arena: Arena) (a: Pack) (size: float) (state: Pack) (times: float[]) : Pack =
        let step, steps = stepFor size, Array.zeroCreate<uint64> times.Length
        let taylor, weights = taylorTerms arena a step state, arena.Mat(times.Length, Degree + 1)
        let moved = arena.Unset(times.Length, a.Rows * Packs.lanes)

        for r in 0 .. times.Length - 1 do
            steps[r] <- uint64 (times[r] / step)
            weights[r, 0] <- 1.0

            for j in 1..Degree do
                weights[r, j] <- weights[r, j - 1] * (times[r] / step - float steps[r])

        Dense.setProduct 1.0 weights taylor moved
        let states, row = Packs.ofMat moved, (Packs.ofMat taylor).Row 0

        // The last square is applied again and again, once that costs less than squaring further.
        let rec lastLevel (level: int) =
            let mutable saved = 0UL

            for count in steps do
                saved <- saved + (count >>> (level + 1))

            if saved > uint64 (a.Rows / 3) then lastLevel (level + 1) else level

        let last = lastLevel 0

        eachSquare arena a step (1UL <<< last) (fun level power ->
            for r in 0 .. times.Length - 1 do
                for _ in 1UL .. (if level = last then steps[r] >>> level else steps[r] >>> level &&& 1UL) do
                    Packs.copy (states.Row r) row
                    Packs.addProduct 1.0 row power (states.Row r))

        states

    /// The same where each lane has its own times: that of row r is times[r × lanes + lane].
    let advanceEach (arena: Arena) (a: Pack) (size: float) (state: Pack) (times: float[]) : Pack =
        let step, lanes, rows = stepFor size, Packs.lanes, times.Length / Packs.lanes
        let steps, weights = times |> Array.map (fun t -> uint64 (t / step)), Packs.zeros arena rows (Degree + 1)

        for i in 0 .. times.Length - 1 do
            let rest = times[i] / step - float steps[i]
            let mutable weight = 1.0

            for j in 0..Degree do
                weights.Set(i / lanes, j, i % lanes, weight)
                weight <- weight * rest

        let states = Packs.product arena weights (Packs.ofMat (taylorTerms arena a step state))
        let change, digit = Packs.zeros arena rows a.Rows, Packs.zeros arena 1 1

        eachSquare arena a step (Array.max steps) (fun level power ->
            Packs.setProduct 1.0 states power change

            for r in 0 .. rows - 1 do
                for lane in 0 .. lanes - 1 do
                    digit.Set(0, 0, lane, float (int (steps[r * lanes + lane] >>> level &&& 1UL)))

                Packs.scale digit (change.Row r)

            Packs.add 1.0 change states)

        states
