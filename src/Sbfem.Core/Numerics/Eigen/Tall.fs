namespace Sbfem.Core.Numerics

open Sbfem.Core

/// Products of matrices whose few columns are long vectors.
module internal Tall =
    [<Literal>]
    let private Range = 2048

    let create (rows: int) (columns: int) : Mat =
        Limits.requireMemory
            "Keeping the vectors of the modes"
            (8.0 * float rows * float columns)
            "Ask for fewer modes, or use fewer unknowns."

        if float rows * float columns > 2e9 then
            Code.OverLimit.Fail
                "The vectors of the modes have over 2,000,000,000 entries. Ask for fewer modes, or use fewer unknowns."

        Mat(rows, columns)

    let columns (first: int) (count: int) (a: Mat) : Mat = a.Part(0, first, a.Rows, count)

    let private inRanges (work: Work) (rows: int) (body: (Mat -> Mat) -> unit) : unit =
        work.Ranges(rows, Range, fun first last -> body (fun a -> a.RowRange(first, last - first)))

    let copy (work: Work) (source: Mat) (target: Mat) : unit =
        inRanges work source.Rows (fun part ->
            let from, into = part source, part target

            // The rows are too short to pay for a call each.
            for i in 0 .. from.Rows - 1 do
                let own = from.Row i
                let other = into.Row i

                for j in 0 .. own.Length - 1 do
                    other[j] <- own[j])

    /// Aᵀ B
    let inner (work: Work) (a: Mat) (b: Mat) : Mat =
        let ofRange (first: int) (last: int) =
            let sum = Mat(a.Cols, b.Cols)

            for at in first..256 .. last - 1 do
                let count = min 256 (last - at)
                Dense.addInner 1.0 (a.RowRange(at, count)) (b.RowRange(at, count)) sum

            sum

        let total = Mat(a.Cols, b.Cols)

        if a.Cols > 0 && b.Cols > 0 then
            for part in work.Map(a.Rows, 16 * Range, ofRange) do
                Dense.add 1.0 part total

        total

    /// B -= A H
    let subtract (work: Work) (a: Mat) (h: Mat) (b: Mat) : unit =
        if a.Cols > 0 && b.Cols > 0 then
            inRanges work a.Rows (fun part -> Dense.addProduct -1.0 (part a) h (part b))

    /// B = A Tᵀ, where B may overlap A.
    let combine (work: Work) (a: Mat) (t: Mat) (b: Mat) : unit =
        let factors = Dense.transpose (Arena 0) t

        if b.Cols > 0 then
            inRanges work a.Rows (fun part ->
                Arena.Scratch.Scope(fun () -> (Dense.product Arena.Scratch (part a) factors).CopyTo(part b)))

    let column (work: Work) (a: Mat) (j: int) : float[] = Bulk.init work a.Rows (fun i -> a[i, j])

    /// Applies an operator to each column of A. B may be A.
    let map (work: Work) (operator: Operator) (a: Mat) (b: Mat) : unit =
        let pool, n = System.Buffers.ArrayPool<float>.Shared, a.Rows

        for first in 0..4 .. a.Cols - 1 do
            let vectors = Array.init (min 4 (a.Cols - first) + 1) (fun _ -> pool.Rent n)

            Bulk.each work n (fun i ->
                for j in 1 .. vectors.Length - 1 do
                    vectors[j][i] <- a[i, first + j - 1])

            for j in 1 .. vectors.Length - 1 do
                operator vectors[j] vectors[j - 1]

            Bulk.each work n (fun i ->
                for j in 0 .. vectors.Length - 2 do
                    b[i, first + j] <- vectors[j][i])

            for vector in vectors do
                pool.Return vector

    /// The same numbers on every run, for one seed.
    let randomise (work: Work) (seed: int) (a: Mat) : unit =
        Bulk.each work a.Rows (fun i ->
            for j in 0 .. a.Cols - 1 do
                a[i, j] <- Hash.unit ((int64 (1024 * seed + j) <<< 32) + int64 i) - 0.5)

/// Vectors that are orthonormal in M, as columns, and M times them.
[<NoEquality; NoComparison>]
type internal Basis =
    { Vectors: Mat
      Images: Mat }

    member basis.Count: int = basis.Vectors.Cols

    static member Create(size: int, count: int) : Basis =
        { Vectors = Tall.create size count; Images = Tall.create size count }

    member basis.Part(first: int, count: int) : Basis =
        { Vectors = Tall.columns first count basis.Vectors; Images = Tall.columns first count basis.Images }

    /// Takes the basis out of some columns, and gives the amounts.
    member basis.Remove(work: Work, w: Mat) : Mat =
        let amounts = Dense.transpose (Arena 0) (Tall.inner work w basis.Images)
        Tall.subtract work basis.Vectors amounts w
        amounts

    /// Makes its vectors orthonormal, as far as they are independent. `mass` multiplies columns by M.
    member basis.Orthonormalised(work: Work, mass: Mat -> Mat -> unit) : Basis =
        mass basis.Vectors basis.Images
        basis.Combined(work, fst (SymmetricEigen.whiten (Arena 0) 1e-13 (Tall.inner work basis.Vectors basis.Images)))

    /// Replaces its first vectors by combinations of all, one for each row.
    member basis.Combined(work: Work, rows: Mat) : Basis =
        let found = basis.Part(0, rows.Rows)
        Tall.combine work basis.Vectors rows found.Vectors
        Tall.combine work basis.Images rows found.Images
        found
