namespace Sbfem.Core.Numerics

open Sbfem.Core

/// K x = λ M x, as the Lanczos method takes it. All work on columns.
[<NoEquality; NoComparison>]
type internal ShiftInvert =
    {
        Size: int
        /// How many vectors go through the factor together.
        Block: int
        /// Writes M x, with zeros where unknowns are held.
        Mass: Mat -> Mat -> unit
        /// Replaces b by (K - σ M)⁻¹ b.
        Invert: Mat -> unit
        /// Makes the held unknowns zero.
        Hold: Mat -> unit
    }

/// A Krylov basis of (K - σ M)⁻¹ M that grows by blocks. It is kept orthogonal to some `locked` vectors.
[<Sealed>]
type private Krylov(work: Work, problem: ShiftInvert, locked: Basis, room: int) =
    let all, block = Basis.Create(problem.Size, room + problem.Block), problem.Block
    let fresh, image = Basis.Create(problem.Size, block), Tall.create problem.Size block
    /// The operator in the basis: its upper triangle.
    let projected = Mat(room, room)
    let mutable used = 0
    /// So many orthonormal columns follow the used ones, and go through the operator next.
    let mutable pending = 0
    /// The parts of the last images along the pending columns.
    let mutable beyond = Mat(0, 0)
    let mutable isExhausted = false
    let mutable seed = 1000 * locked.Count

    let squareOf (amounts: Mat) (j: int) : float = Seq.init amounts.Rows (fun i -> amounts[i, j] ** 2.0) |> Seq.sum

    /// Makes the first fresh columns orthonormal to the `known` ones and to each other, and gives what is left of them
    /// and their amounts of the known. Column j is dropped if its square falls below `floors[j]`.
    let rec settle (known: int) (floors: float[]) (rounds: int) : Basis * Mat =
        let own = fresh.Part(0, floors.Length)
        locked.Remove(work, own.Vectors) |> ignore
        let amounts = all.Part(0, known).Remove(work, own.Vectors)
        problem.Mass own.Vectors own.Images
        let gram = Tall.inner work own.Vectors own.Images
        let hasCancelled = Seq.init own.Count id |> Seq.exists (fun j -> gram[j, j] < 1e-4 * squareOf amounts j)

        for j in 0 .. own.Count - 1 do
            if gram[j, j] < floors[j] + 1e-24 * squareOf amounts j then gram[j, j] <- 0.0

        let rows, share = SymmetricEigen.whiten (Arena 0) 1e-14 gram
        let found = own.Combined(work, rows)

        if (hasCancelled || share < 1e-4) && rounds > 1 && found.Count > 0 then
            fst (settle known (Array.create found.Count 1e-4) (rounds - 1)), amounts
        else
            found, amounts

    let append (found: Basis) : unit =
        Tall.copy work found.Vectors (all.Part(used + pending, found.Count).Vectors)
        Tall.copy work found.Images (all.Part(used + pending, found.Count).Images)
        pending <- pending + found.Count

    /// Where the Krylov space has closed, random vectors go on.
    let fillUp () : unit =
        if pending < block && not isExhausted then
            let own = fresh.Part(0, block - pending)
            seed <- seed + 1
            Tall.randomise work seed own.Vectors
            problem.Hold own.Vectors
            let ofLocked = locked.Remove(work, own.Vectors)
            append (fst (settle (used + pending) (Array.init own.Count (fun j -> 1e-24 * squareOf ofLocked j)) 3))
            isExhausted <- pending < block

    do fillUp ()

    member _.Used: int = used
    member _.CanGrow: bool = pending > 0
    member _.IsFull: bool = used + pending > room

    member _.Grow() : unit =
        let width, recent = pending, min (used + pending) (2 * block)
        let w = Tall.columns 0 width fresh.Vectors
        Tall.copy work (all.Part(used, width).Images) w
        problem.Invert w
        used <- used + width
        pending <- 0
        // Nearly all lies in the last two blocks, so the pass over the whole basis cancels nothing.
        locked.Remove(work, w) |> ignore
        let local = all.Part(used - recent, recent).Remove(work, w)
        Tall.copy work w image
        let found, amounts = settle used (Array.init width (fun j -> 1e-26 * squareOf local j)) 3
        Dense.add 1.0 local (amounts.RowRange(used - recent, recent))
        amounts.CopyTo(projected.Part(0, used - width, used, width))
        let parts = Tall.inner work found.Images (Tall.columns 0 width image)
        append found
        fillUp ()
        beyond <- Mat(pending, width)
        parts.CopyTo beyond

    /// The Ritz values by descending size, their vectors in the basis as rows, and their residuals in the pending columns.
    member _.Ritz() : float[] * Mat * Mat =
        let arena = Arena 0
        let values, vectors = SymmetricEigen.solve arena (projected.Part(0, 0, used, used))
        let order = Array.init used id |> Array.sortBy (fun i -> -(abs values[i]))
        let rows, residuals = Dense.pick arena vectors order (Array.init used id), Mat(used, pending)

        if pending > 0 then
            Dense.setProduct
                1.0
                (rows.Part(0, used - beyond.Cols, used, beyond.Cols))
                (Dense.transpose arena beyond)
                residuals

        Array.map (Array.get values) order, rows, residuals

    /// Goes on with only some Ritz vectors.
    member _.Restart(values: float[], rows: Mat) : unit =
        let waiting = all.Part(used, pending)
        all.Part(0, used).Combined(work, rows) |> ignore
        used <- rows.Rows
        pending <- 0
        append waiting
        System.Array.Clear projected.Data
        values |> Array.iteri (fun i value -> projected[i, i] <- value)

    /// Combinations of the used and the pending columns.
    member _.Combine(rows: Mat) : Mat =
        let found = Tall.create problem.Size rows.Rows
        Tall.combine work (all.Part(0, used + pending).Vectors) rows found
        found

/// The block Lanczos method with thick restarts, for the eigenvalues θ = 1 / (λ - σ) of the greatest size.
module internal Lanczos =
    /// Fewer than `count` if the space has no more.
    let private once
        (work: Work)
        (problem: ShiftInvert)
        (locked: Basis)
        (count: int)
        (tolerance: float)
        : float[] * Mat =
        let room = min (2 * count + 8 * problem.Block) (problem.Size + problem.Block)
        let krylov = Krylov(work, problem, locked, room)

        let rec grow (checksFrom: int) (steps: int) =
            krylov.Grow()

            if krylov.Used < checksFrom && krylov.CanGrow && not krylov.IsFull then
                grow checksFrom (steps + 1)
            else
                let values, rows, residuals = krylov.Ritz()
                // What is left of M's null space shows as values that are nothing but round-off.
                let wanted =
                    values |> Array.truncate count |> Array.filter (fun value -> abs value > 1e-15 * abs values[0])

                let misses = wanted |> Array.mapi (fun i value -> sqrt (Dense.dot residuals i residuals i) / abs value)
                let isDone = Array.forall (fun miss -> miss <= tolerance) misses

                work.Report(
                    "modes",
                    misses |> Array.averageBy (fun miss -> min 1.0 (log (min 1.0 miss) / log tolerance))
                )

                if isDone || not krylov.CanGrow then
                    // The residuals make it one more step of inverse iteration, which clears what M does not see.
                    let entry (i: int) (j: int) =
                        if j < rows.Cols then rows[i, j] else residuals[i, j - rows.Cols] / wanted[i]

                    wanted, krylov.Combine(Mat.Init(wanted.Length, rows.Cols + residuals.Cols, entry))
                elif steps > 2000 + 20 * count then
                    Code.NotConverged.Fail
                        "The modes did not converge. Their frequencies may lie too close together; ask for more of them."
                else
                    if krylov.IsFull then
                        let kept = min (count + (room - count) / 3) (krylov.Used - problem.Block)
                        krylov.Restart(values[.. kept - 1], rows.RowRange(0, kept))

                    grow (if krylov.Used > 100 then krylov.Used * 9 / 8 else 0) (steps + 1)

        if krylov.CanGrow then grow count 0 else [||], Mat(problem.Size, 0)

    /// The values θ by descending size, and the vectors as columns, apart from the `locked` ones. A run finds no more
    /// copies of one value than a block has vectors, so while it finds that many, another looks among what is left.
    let rec solve (work: Work) (problem: ShiftInvert) (locked: Basis) (count: int) (tolerance: float) : float[] * Mat =
        let values, vectors = once work problem locked count tolerance

        let copies (value: float) =
            values |> Array.filter (fun other -> abs (other - value) <= 1e-5 * abs value) |> Array.length

        let isAboveLast (value: float) = abs value > abs (Array.last values) * (1.0 + 1e-9)

        match values |> Array.tryFindIndex (fun value -> copies value >= problem.Block && isAboveLast value) with
        | None -> values, vectors
        | Some first ->
            let sure, known = first + copies values[first], locked.Count
            let both = Basis.Create(problem.Size, known + min sure values.Length)
            Tall.copy work locked.Vectors both.Vectors
            Tall.copy work (Tall.columns 0 (both.Count - known) vectors) (both.Part(known, both.Count - known).Vectors)
            let taken = both.Count - known

            // All that follow the copies are sought again, with one to spare for a copy among them.
            let more, others =
                solve work problem (both.Orthonormalised(work, problem.Mass)) (count - taken + 1) tolerance

            let all = Array.append values[.. taken - 1] more
            let order = Array.init all.Length id |> Array.sortBy (fun i -> -(abs all[i])) |> Array.truncate count

            let entry (i: int) (j: int) = if order[j] < taken then vectors[i, order[j]] else others[i, order[j] - taken]
            Array.map (Array.get all) order, Mat.Init(problem.Size, order.Length, entry)
