namespace Sbfem.Core.Elements

open System
open Sbfem.Core.Numerics

/// u exp(-t A) for a row u and any t ≥ 0, by scaling and squaring. With t = (m + r) τ, a Taylor series covers r τ, and
/// the squares exp(-2ʲ τ A) cover the binary digits of m. The first squares are stored less the identity, so that slow
/// modes keep their digits beside very fast ones. With t = -ln ξ and A = Sᵀ this is ξ^S, without eigenvectors.
[<Sealed>]
type internal MatrixExponential(home: Arena, a: Mat) =
    static let degree = 12
    let n = a.Rows

    /// A power of two with |τ A| ≤ 1/4, where 12 terms reach round-off.
    let step =
        let mutable norm = 1.0

        for j in 0 .. n - 1 do
            let mutable sum = 0.0

            for i in 0 .. n - 1 do
                sum <- sum + abs a[i, j]

            norm <- max norm sum

        if not (norm < 1e15) then Doubling.failure ()
        Math.ScaleB(0.125, -Math.ILogB norm)

    let squares = ResizeArray<Mat> 16
    let lacksIdentity (level: int) : bool = Math.ScaleB(step, level) < 0.5

    /// exp(-τ A) - I, by Horner's rule in the cube.
    let firstPower (arena: Arena) (target: Mat) : unit =
        let square = Dense.product arena a a
        let cube = Dense.product arena square a
        let terms = Array.create (degree + 1) 1.0

        for j in 1..degree do
            terms[j] <- -terms[j - 1] * step / float j

        let spare = arena.Mat(n, n)
        Dense.add terms[degree] cube spare

        for j in [| 9; 6; 3; 0 |] do
            let sum = if j % 2 = 1 then spare else target
            if j < 9 then Dense.setProduct 1.0 cube (if j % 2 = 1 then target else spare) sum
            Dense.add terms[j + 2] square sum
            Dense.add terms[j + 1] a sum
            if j > 0 then Dense.addDiagonal terms[j] sum

    let addSquare () : unit =
        let level = squares.Count
        let power = home.Mat(n, n)

        if level = 0 then
            Arena.Scratch.Scope(fun () -> firstPower Arena.Scratch power)
        else
            Dense.setProduct 1.0 squares[level - 1] squares[level - 1] power

            if lacksIdentity (level - 1) then
                Dense.add 2.0 squares[level - 1] power
                if not (lacksIdentity level) then Dense.addDiagonal 1.0 power

        squares.Add power

    member _.Matrix: Mat = a

    /// One row for each time.
    member _.Advance(arena: Arena, u: Mat, times: float[]) : Mat =
        let count = times.Length
        let result = arena.Mat(count, n)
        let mark = arena.CellMark
        let powers, weights = arena.Mat(degree + 1, n), arena.Mat(count, degree + 1)
        let steps = times |> Array.map (fun t -> uint64 (t / step))
        u.CopyTo powers

        for j in 1..degree do
            Dense.setProduct (-step / float j) (powers.RowRange(j - 1, 1)) a (powers.RowRange(j, 1))

        for r in 0 .. count - 1 do
            let rest = times[r] / step - float steps[r]
            weights[r, 0] <- 1.0

            for j in 1..degree do
                weights[r, j] <- weights[r, j - 1] * rest

        Dense.setProduct 1.0 weights powers result
        let taken, moved = arena.Mat(count, n), arena.Mat(count, n)

        for level in 0 .. 63 - Numerics.BitOperations.LeadingZeroCount(Array.max steps) do
            if level = squares.Count then addSquare ()
            let low = lacksIdentity level
            let mutable rows = 0

            for r in 0 .. count - 1 do
                if steps[r] >>> level &&& 1UL = 1UL then
                    result.Row(r).CopyTo(taken.Row rows)
                    if low then result.Row(r).CopyTo(moved.Row rows) else moved.Row(rows).Clear()
                    rows <- rows + 1

            Dense.addProduct 1.0 (taken.RowRange(0, rows)) squares[level] (moved.RowRange(0, rows))

            for r in count - 1 .. -1 .. 0 do
                if steps[r] >>> level &&& 1UL = 1UL then
                    rows <- rows - 1
                    moved.Row(rows).CopyTo(result.Row r)

        arena.Release mark
        result
