namespace Sbfem.Core.Elements

open System
open Sbfem.Core
open Sbfem.Core.Numerics

/// `Rings` for every lane of a batch. Row i holds unknown i, radius after radius and lane after lane.
[<Struct; NoEquality; NoComparison>]
type internal BatchRings = { U: Mat; V: Mat }

/// The interiors of a batch. A cell is given by one row: its n traces, less a constant for each component, and then
/// rows 2, 3, ... of its particular solution's `Inside`, if it has a source. The constants are not moved as in `Interior`,
/// so gradients lose as many digits as the radius has zeros.
module internal BatchInterior =
    let private emptyRings (arena: Arena) (n: int) (radii: int) : BatchRings =
        let rows () =
            let flat, width = arena.Mat(1, n * radii * Packs.lanes), radii * Packs.lanes
            Mat(flat.Data, flat.Offset, n, width, width)

        { U = rows (); V = rows () }

    /// The matrix A of ξ z′ = z A, its norm, and the state z at ξ = 1; see `Interior`.
    let private initialState
        (arena: Arena)
        (e: BatchCoefficients)
        (k: Pack)
        (given: Pack)
        : struct (Pack * float * Pack) =
        let n = k.Rows
        let sources = given.Cols / n - 1
        let wide = Packs.zeros arena n (3 * n)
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

        struct (a, Math.Max(BatchExponential.norm (a.Part(0, 0, n, n)), float (sources + 1)), state)

    /// For cells that differ, from their coefficients and K.
    let rings (arena: Arena) (e: BatchCoefficients) (k: Pack) (given: Pack) (radii: float[]) : BatchRings =
        let n, result = k.Rows, emptyRings arena k.Rows radii.Length
        let struct (a, size, state) = initialState arena e k given
        let states = BatchExponential.advance arena a size state (radii |> Array.map (fun xi -> -log xi))
        Packs.copy (states.Part(0, 0, radii.Length, n).T) (Packs.ofMat result.U)
        Packs.addProduct 1.0 states (a.Part(0, 0, a.Rows, n)) (Packs.ofMat result.V).T
        result

    /// U and V as in `Rings`, where each lane has its own radii: that of row r is radii[r × lanes + lane].
    let ringsOfEach (arena: Arena) (e: BatchCoefficients) (k: Pack) (given: Pack) (radii: float[]) : Pack * Pack =
        let struct (a, size, state) = initialState arena e k given
        let states = BatchExponential.advanceEach arena a size state (radii |> Array.map (fun xi -> -log xi))
        states.Part(0, 0, states.Rows, k.Rows), Packs.product arena states (a.Part(0, 0, a.Rows, k.Rows))

    /// For cells of one shape the rings are one linear map of the given row. Its two matrices, (n × radii) × inputs,
    /// are found by trying each input alone.
    let propagator (home: Arena) (outline: Outline) (cell: ILocalCell) (inputs: int) (radii: float[]) : BatchRings =
        let n, arena = outline.Unknowns, Arena.Scratch
        let map = { U = home.Mat(n * radii.Length, inputs); V = home.Mat(n * radii.Length, inputs) }

        let nothing = { Loading.none outline.Components with Forces = Mat(0, n) }

        for input in 0 .. inputs - 1 do
            let mark, traces = arena.CellMark, Array.init n (fun i -> if i = input then 1.0 else 0.0)
            let inside = arena.Mat(input / n + 2, n)
            inside[inside.Rows - 1, input % n] <- 1.0
            let particular = { Loading = nothing; Vector = traces; Energy = 0.0; Inside = inside }
            // The exponential's squares go into `home`, since `Rings` releases what it takes from `arena`.
            let homeMark = home.CellMark
            let field = cell.Field(home, traces, (if input < n then None else Some particular))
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
