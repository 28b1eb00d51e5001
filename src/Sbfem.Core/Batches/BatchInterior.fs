namespace Sbfem.Core

open System

/// `Rings` for every lane of a batch. Row i holds unknown i, radius after radius and lane after lane.
[<Struct; NoEquality; NoComparison>]
type internal BatchRings = { U: Mat; V: Mat }

/// The interiors of a batch. A cell is given by one row: its n traces, less a constant for each component, and then
/// rows 2, 3, ... of its response's `Inside`, if it has a source. The constants are not moved as in `Interior`,
/// so gradients lose as many digits as the radius has zeros.
module internal BatchInterior =
    let private emptyRings (arena: Arena) (n: int) (radii: int) : BatchRings =
        let rows () =
            let flat, width = arena.Mat(1, n * radii * Packs.lanes), radii * Packs.lanes
            Mat(flat.Data, flat.Offset, n, width, width)

        { U = rows (); V = rows () }

    /// The greatest column sum in any lane.
    let private norm (a: Pack) : float =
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
    let private firstRung (arena: Arena) (a: Pack) (terms: float[]) : Pack =
        let square = Packs.product arena a a
        let cube = Packs.product arena square a
        let mutable sum = Packs.zeros arena a.Rows a.Rows
        let mutable before = Packs.zeros arena a.Rows a.Rows

        for j in 9..-3..0 do
            let target = before
            Packs.combine terms[j + 2] square terms[j + 1] a target
            if j = 9 then Packs.add terms[Degree] cube target else Packs.addProduct 1.0 cube sum target
            if j > 0 then Packs.addDiagonal terms[j] target
            before <- sum
            sum <- target

        sum

    /// state exp(-t A), one row for each time: a Taylor step, and then rungs exp(-2ʲ τ A) - I as in `Ladder`.
    let private advance (arena: Arena) (a: Pack) (size: float) (state: Pack) (times: float[]) : Pack =
        if not (size < 1e15) then Doubling.failure ()
        let n, step = a.Rows, Math.ScaleB(0.25, -Math.ILogB size)
        let terms, steps = Array.create (Degree + 1) 1.0, Array.zeroCreate<uint64> times.Length
        let powers, weights = arena.Mat(Degree + 1, n * Packs.lanes), arena.Mat(times.Length, Degree + 1)
        let moved, taylor = arena.Mat(times.Length, n * Packs.lanes), Packs.ofMat powers
        let mutable bits = 0UL
        Packs.copy state (taylor.Row 0)

        for j in 1..Degree do
            terms[j] <- -terms[j - 1] * step / float j
            Packs.setProduct (-step / float j) (taylor.Row(j - 1)) a (taylor.Row j)

        for r in 0 .. times.Length - 1 do
            steps[r] <- uint64 (times[r] / step)
            bits <- bits ||| steps[r]
            weights[r, 0] <- 1.0

            for j in 1..Degree do
                weights[r, j] <- weights[r, j - 1] * (times[r] / step - float steps[r])

        Dense.setProduct 1.0 weights powers moved
        let states, row = Packs.ofMat moved, taylor.Row 0
        let mutable rung = firstRung arena a terms
        let mutable spare = Packs.zeros arena n n

        while bits > 0UL do
            for r in 0 .. times.Length - 1 do
                if steps[r] &&& 1UL = 1UL then
                    Packs.copy (states.Row r) row
                    Packs.addProduct 1.0 row rung (states.Row r)

                steps[r] <- steps[r] >>> 1

            bits <- bits >>> 1

            if bits > 0UL then
                let below = rung
                rung <- spare
                spare <- below
                Packs.combine 2.0 below 0.0 below rung
                Packs.addProduct 1.0 below below rung

        states

    /// For cells that differ, from their coefficients and K.
    let rings (arena: Arena) (e: BatchCoefficients) (k: Pack) (given: Pack) (radii: float[]) : BatchRings =
        let n = k.Rows
        let sources = given.Cols / n - 1
        let result, wide = emptyRings arena n radii.Length, Packs.zeros arena n (3 * n)
        let inverse, right = wide.Part(0, n, n, n), wide.Part(0, 2 * n, n, n)
        let a, state = Packs.zeros arena (n + sources) (n + sources), Packs.zeros arena 1 (n + sources)
        // Sᵀ = (K - E1) E0⁻¹
        Packs.copy e.E0 (wide.Part(0, 0, n, n))
        Packs.addDiagonal 1.0 inverse
        Packs.combine 1.0 k -1.0 e.E1.T right
        Packs.cholesky wide
        Packs.addProduct 1.0 right.T inverse (a.Part(0, 0, n, n))
        Packs.copy (given.Part(0, 0, 1, n)) (state.Part(0, 0, 1, n))

        for r in 0 .. sources - 1 do
            Packs.add -1.0 (given.Part(0, (r + 1) * n, 1, n)) (a.Part(n + r, 0, 1, n))
            Packs.addDiagonal (float (r + 2)) (a.Part(n + r, n + r, 1, 1))
            Packs.addDiagonal 1.0 (state.Part(0, n + r, 1, 1))

        let size = Math.Max(norm (a.Part(0, 0, n, n)), float (sources + 1))
        let states = advance arena a size state (radii |> Array.map (fun xi -> -log xi))
        Packs.copy (states.Part(0, 0, radii.Length, n).T) (Packs.ofMat result.U)
        Packs.addProduct 1.0 states (a.Part(0, 0, n + sources, n)) (Packs.ofMat result.V).T
        result

    /// For cells of one shape the rings are one linear map of the given row. Its two matrices, (n × radii) × inputs,
    /// are found by trying each input alone.
    let propagator (home: Arena) (outline: Outline) (cell: ILocalCell) (inputs: int) (radii: float[]) : BatchRings =
        let n, arena = outline.Unknowns, Arena.Scratch
        let map = { U = home.Mat(n * radii.Length, inputs); V = home.Mat(n * radii.Length, inputs) }

        let nothing =
            { Source = None; Forces = Mat(0, n); Lift = Mat(0, 0); Base = Array.zeroCreate outline.Components }

        for input in 0 .. inputs - 1 do
            let mark, traces = arena.Mark, Array.init n (fun i -> if i = input then 1.0 else 0.0)
            let inside = arena.Mat(input / n + 2, n)
            inside[inside.Rows - 1, input % n] <- 1.0
            let response = { Loading = nothing; Vector = traces; Energy = 0.0; Inside = inside }
            // The ladder's rungs must outlive what `Rings` gives back to its own arena.
            let homeMark = home.Mark
            let field = cell.Field(home, traces, (if input < n then None else Some response))
            let found = field.Rings arena radii

            for i in 0 .. n - 1 do
                for r in 0 .. radii.Length - 1 do
                    map.U[i * radii.Length + r, input] <- found.U[r, i] + field.Offset[i % outline.Components]
                    map.V[i * radii.Length + r, input] <- found.V[r, i]

            home.Release homeMark
            arena.Release mark

        map

    /// `given` is inputs × lanes.
    let propagate (arena: Arena) (map: BatchRings) (n: int) (given: Mat) : BatchRings =
        let result = emptyRings arena n (map.U.Rows / n)
        let columns (m: Mat) = Mat(m.Data, m.Offset, map.U.Rows, Packs.lanes, Packs.lanes)
        Dense.setProduct 1.0 map.U given (columns result.U)
        Dense.setProduct 1.0 map.V given (columns result.V)
        result
