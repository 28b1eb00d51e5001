namespace Sbfem.Core.Elements

open Sbfem.Core
open Sbfem.Core.Numerics

/// The matrices that cyclic reduction starts from. K is the limit of X, plus Rest. Only the upper triangle of X counts.
[<Struct; NoEquality; NoComparison>]
type internal DoublingStart = { X: Mat; B: Mat; Rest: Mat }

/// K from the Riccati equation (K - E1) E0⁻¹ (K - E1ᵀ) - E2 + (d - 2) K = 0 by cyclic reduction. It takes the place
/// of the eigenproblem in the paper's appendix. docs/method.md derives it, with the same letters.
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

        Dense.addInnerUpper -1.0 h g m
        Dense.addInnerUpper -1.0 g h m
        Dense.square true -1.0 g f

    /// The parameter g of the Cayley transform. Doubling is fastest with g near the geometric mean of the lowest and
    /// the highest exponent, each raised by c. `most` is the greatest M_ii / E0_ii.
    let cayleyParameter (lowest: float) (most: float) : float = sqrt (1.2 * lowest * sqrt most)

    let start (home: Arena) (cell: ScaledCell) : DoublingStart =
        let n, c = cell.Size, (cell.D - 2.0) / 2.0
        let e0, e1, e2 = cell.E.E0, cell.E.E1, cell.E.E2
        // B starts as E1ᵀ, since F and E1 have the same skew part. Of M and F only the upper triangles count.
        let m, b, f = home.Copy e2, Dense.transpose home e1, home.Copy e1

        if c <> 0.0 then
            Dense.addUpper -c e0 f
            Dense.addUpper -c f m
            Dense.addUpper -c b m

        if cell.Constants.Rows > 0 then shiftConstants home cell m f
        let mutable most = 1.0

        for i in 0 .. n - 1 do
            most <- System.Double.MaxNative(most, m[i, i] / e0[i, i])

        let g = cayleyParameter (1.0 + abs c) most
        let half = 0.5 / g

        for i in 0 .. n - 1 do
            let mass = e0.Row i
            let x = m.Row i
            let rest = f.Row i
            let mixed = e1.Row i
            let link = b.Row i

            for j in i .. n - 1 do
                let inertia, stiffness, skew = 0.5 * g * mass[j], half * x[j], 0.5 * (mixed[j] - link[j])
                x[j] <- stiffness + inertia
                link[j] <- stiffness - inertia - skew
                b[j, i] <- stiffness - inertia + skew
                rest[j] <- rest[j] - skew

        { X = m; B = b; Rest = f }

    /// The greatest row[i] / A[i, i], and its i.
    let private greatest (row: Mat) (a: Mat) : struct (float * int) =
        let mutable most = 0.0
        let mutable at = 0

        for i in 0 .. row.Cols - 1 do
            // This lets NaN through, which then never counts as settled.
            if not (row[0, i] <= most * a[i, i] || System.Double.IsNaN most) then
                most <- row[0, i] / a[i, i]
                at <- i

        struct (most, at)

    let private diagonal (arena: Arena) (m: Mat) : Mat =
        let row = arena.Unset(1, m.Rows)

        for i in 0 .. m.Rows - 1 do
            row[0, i] <- m[i, i]

        row

    /// Rows Y with Yᵀ Y = C but for `slack` times the diagonal of A, by Cholesky's method with pivoting. None if there would be many.
    let private lowRank (arena: Arena) (c: Mat) (a: Mat) (slack: float) : Mat option =
        let n = c.Rows
        let rows, left = arena.Unset(4 + n / 4, n), diagonal arena c

        let rec extend (rank: int) =
            let struct (most, pivot) = greatest left a

            if most <= slack then
                Some(rows.RowRange(0, rank))
            elif rank = rows.Rows then
                None
            else
                let row = rows.RowRange(rank, 1)

                for i in 0 .. n - 1 do
                    row[0, i] <- c[min i pivot, max i pivot]

                Dense.addInner -1.0 (rows.Part(0, pivot, rank, 1)) (rows.RowRange(0, rank)) row
                Dense.scale (1.0 / sqrt left[0, pivot]) row

                for i in 0 .. n - 1 do
                    left.Add(0, i, -row[0, i] * row[0, i])

                extend (rank + 1)

        extend 0

    /// Near the end A hardly changes, so the change after C = PᵀP is Pᵀ L⁻¹ C L⁻ᵀ P; and C is down to the few modes with
    /// extreme exponents. Takes that change off X at a fraction of a step's cost, if what follows it is lost in round-off.
    let private finishEarly (arena: Arena) (factor: Mat) (p: Mat) (change: Mat) (size: float) (a: Mat) (x: Mat) : bool =
        // What is left out of C would come back smaller by about `size`.
        match lowRank arena change a (min (0.1 * size) (2e-17 / size)) with
        | None -> false
        | Some rows ->
            let columns, z, squares = Dense.transpose arena rows, arena.Unset(rows.Rows, x.Rows), arena.Mat(1, x.Rows)
            Dense.solveTransposed factor columns
            Dense.setInner 1.0 columns p z

            for r in 0 .. z.Rows - 1 do
                for i in 0 .. z.Cols - 1 do
                    squares.Add(0, i, z[r, i] * z[r, i])

            let struct (next, _) = greatest squares a
            let isLast = next * next <= 1e-17 * size
            if isLast then Dense.square true -1.0 z x
            isLast

    /// Iterates X in place, and overwrites B. False if it does not converge.
    let iterate (work: Work) (state: DoublingStart) : bool =
        let arena = Arena.Scratch
        let mark = arena.CellMark
        let x, n = state.X, state.X.Rows
        let padded = (n + 7) &&& ~~~7
        let a, wide = arena.Mat(n, n), arena.Mat(n, padded + n)
        let p = wide.Part(0, padded, n, n)
        let mutable b = state.B
        let mutable spare = arena.Mat(n, n)
        let mutable steps = MostSteps
        let mutable settled = false
        Dense.addUpper 2.0 x a

        while steps > 0 && not settled do
            work.Check()

            for i in 0 .. n - 1 do
                a.Row(i).Slice(i).CopyTo(wide.Row(i).Slice i)

            Dense.transposeInto b p
            steps <- if Dense.cholesky wide then steps - 1 else -1
            let change = spare
            Dense.square false 1.0 p change
            Dense.addUpper -1.0 change x
            let struct (size, _) = greatest (diagonal arena change) a
            settled <- steps >= 0 && (size <= Settled || (size <= 2e-6 && finishEarly arena wide p change size a x))

            if not settled then
                let q = b
                Dense.solveTransposed wide q
                Dense.addUpper -1.0 change a
                Dense.square true -1.0 q a
                Dense.setInner -1.0 p q spare
                b <- spare
                spare <- q

        arena.Release mark
        settled

    /// Writes K into `target`.
    let finish (cell: ScaledCell) (state: DoublingStart) (target: Mat) : unit =
        Dense.addUpper 1.0 state.Rest state.X
        Dense.transposeInto state.X target

        for i in 0 .. target.Rows - 1 do
            state.X.Row(i).Slice(i).CopyTo(target.Row(i).Slice i)

        ScaledCell.projectNullSpace cell target

    let failure () : 'T =
        Code.ThinCell.Fail
            "It is too thin, or its material too extreme, for double precision. Remove its tiny edges or mesh that part again."

    let stiffness (work: Work) (home: Arena) (cell: ScaledCell) : Mat =
        let state = start home cell
        if not (iterate work state) then failure ()
        finish cell state state.B
        state.B
