namespace Sbfem.Core

/// The start of the iteration for one cell. K is the limit of X, plus Rest. Only the upper triangle of X counts.
[<Struct; NoEquality; NoComparison>]
type internal DoublingStart = { X: Mat; B: Mat; Rest: Mat }

/// K from the Riccati equation (K - E1) E0⁻¹ (K - E1ᵀ) - E2 + (d - 2) K = 0 by cyclic reduction; see docs/method.md.
module internal Doubling =
    [<Literal>]
    let MostSteps = 64

    /// Convergence is quadratic, so after a step that changes X by this much of A the next would be lost in round-off.
    [<Literal>]
    let Settled = 1e-10

    /// Raises the exponent of the constants by 1, which leaves K as it is. In 2D doubling would otherwise converge only
    /// linearly; in 3D it saves a step.
    let private shiftConstants (arena: Arena) (cell: ScaledCell) (m: Mat) (f: Mat) : unit =
        let n, r = cell.Size, cell.Constants.Rows
        let both = arena.Mat(r, r + n)
        let weighted = Dense.product arena cell.Constants cell.E.E0

        for a in 0 .. r - 1 do
            for b in 0 .. r - 1 do
                both[a, b] <- Dense.dot weighted a cell.Constants b

        let modes = both.Part(0, r, r, n)
        cell.Constants.CopyTo modes
        Dense.cholesky both |> ignore
        let g, h = Dense.product arena modes cell.E.E0, arena.Mat(r, n)

        for a in 0 .. r - 1 do
            for i in 0 .. n - 1 do
                h[a, i] <- Dense.dot cell.E.E1 i modes a - 0.5 * (cell.D - 1.0) * g[a, i]

        Dense.addInner -1.0 h g m
        Dense.addInner -1.0 g h m
        Dense.addInner -1.0 g g f

    /// g: near the geometric mean of the lowest and the highest exponent. `most` is the greatest M_ii / E0_ii.
    let balance (c: float) (most: float) : float = sqrt (1.2 * (1.0 + abs c) * sqrt most)

    let start (home: Arena) (cell: ScaledCell) : DoublingStart =
        let n, c = cell.Size, (cell.D - 2.0) / 2.0
        let e0, e1, e2 = cell.E.E0, cell.E.E1, cell.E.E2
        let m, b, f = home.Mat(n, n), home.Mat(n, n), home.Mat(n, n)

        for i in 0 .. n - 1 do
            for j in 0 .. n - 1 do
                m[i, j] <- e2[i, j] - c * (e1[i, j] + e1[j, i]) + c * c * e0[i, j]
                f[i, j] <- e1[i, j] - c * e0[i, j]

        if cell.Constants.Rows > 0 then shiftConstants home cell m f
        let mutable most = 1.0

        for i in 0 .. n - 1 do
            most <- System.Double.MaxNative(most, m[i, i] / e0[i, i])

        let g = balance c most
        let half = 0.5 / g

        for i in 0 .. n - 1 do
            for j in i .. n - 1 do
                let mass, stiffness, skew = 0.5 * g * e0[i, j], half * m[i, j], 0.5 * (f[i, j] - f[j, i])
                m[i, j] <- stiffness + mass
                b[i, j] <- stiffness - mass - skew
                b[j, i] <- stiffness - mass + skew
                f[i, j] <- f[i, j] - skew

        { X = m; B = b; Rest = f }

    /// Iterates X in place. False if it does not settle.
    let iterate (work: Work) (state: DoublingStart) : bool =
        let arena = Arena.Scratch
        let mark = arena.Mark
        let x, n = state.X, state.X.Rows
        let padded = (n + 7) &&& ~~~7
        let a, change, wide = arena.Mat(n, n), arena.Mat(n, n), arena.Mat(n, padded + n)
        let p, q = wide.Part(0, padded, n, n), arena.Mat(n, n)
        Dense.add 2.0 x a
        let mutable steps = MostSteps
        let mutable settled = false

        while steps > 0 && not settled do
            work.Check()
            a.CopyTo wide
            Dense.transposeInto state.B p
            steps <- if Dense.cholesky wide then steps - 1 else -1
            Dense.square false 1.0 p change
            Dense.add -1.0 change x
            settled <- steps >= 0

            for i in 0 .. n - 1 do
                settled <- settled && change[i, i] <= Settled * a[i, i]

            if not settled then
                state.B.CopyTo q
                Dense.solveTransposed wide q
                Dense.add -1.0 change a
                Dense.square true -1.0 q a
                Dense.setInner -1.0 p q state.B

        arena.Release mark
        settled

    /// Writes K into `target`.
    let finish (cell: ScaledCell) (state: DoublingStart) (target: Mat) : unit =
        for i in 0 .. target.Rows - 1 do
            for j in i .. target.Rows - 1 do
                let value = state.X[i, j] + state.Rest[i, j]
                target[i, j] <- value
                target[j, i] <- value

        ScaledCell.polish cell target

    let failure () : 'T =
        Fail.mesh
            "It is too thin, or its material too extreme, for double precision. Remove its tiny edges or mesh that part again."

    let stiffness (work: Work) (home: Arena) (cell: ScaledCell) : Mat =
        let state = start home cell
        if not (iterate work state) then failure ()
        finish cell state state.B
        state.B
