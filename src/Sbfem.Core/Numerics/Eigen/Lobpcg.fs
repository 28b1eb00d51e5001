namespace Sbfem.Core.Numerics

open Sbfem.Core

/// K x = λ M x with no factor. All work on columns, and give zeros where unknowns are held.
[<NoEquality; NoComparison>]
type internal Preconditioned =
    {
        Stiffness: Mat -> Mat -> unit
        Mass: Mat -> Mat -> unit
        /// Replaces r by about K⁻¹ r.
        Precondition: Mat -> unit
    }

/// Knyazev's locally optimal block preconditioned conjugate gradients, for the lowest eigenpairs. The block is wider than
/// the count, so repeated eigenvalues are all found.
module internal Lobpcg =
    /// The lowest Ritz values in some columns, and their vectors as rows.
    let private ritz (work: Work) (space: Basis) (stiff: Mat) (count: int) : float[] * Mat =
        let arena = Arena 0
        let basis = fst (SymmetricEigen.whiten arena 1e-11 (Tall.inner work space.Vectors space.Images))
        let energies = Dense.product arena basis (Tall.inner work space.Vectors stiff)
        let values, vectors = SymmetricEigen.solve arena (Dense.product arena energies (Dense.transpose arena basis))
        Array.truncate count values, Dense.product arena (vectors.RowRange(0, min count values.Length)) basis

    /// The eigenvalues, ascending, the vectors as columns, and the steps taken; None if `limit` steps do not do.
    /// `tolerance` is for the relative error of each vector in the energy norm.
    let solve
        (work: Work)
        (problem: Preconditioned)
        (locked: Basis)
        (count: int)
        (tolerance: float, limit: int)
        : (float[] * Mat * int) option =
        let size, widest = locked.Vectors.Rows, count + max 2 (count / 4)
        // Columns: the Ritz vectors, their last changes, and the preconditioned residuals.
        let all, stiff, residuals =
            Basis.Create(size, 3 * widest), Tall.create size (3 * widest), Tall.create size widest

        /// Completes new columns, and gives the Ritz pairs of those up to them.
        let extend (first: int) (added: int) (known: int) =
            let own = all.Part(first, added)
            locked.Remove(work, own.Vectors) |> ignore
            all.Part(0, known).Remove(work, own.Vectors) |> ignore
            problem.Mass own.Vectors own.Images
            problem.Stiffness own.Vectors (Tall.columns first added stiff)
            ritz work (all.Part(0, first + added)) (Tall.columns 0 (first + added) stiff) widest

        /// `settled` vectors have converged, and get no new directions; `old` columns were Ritz vectors before.
        let rec iterate (values: float[], rows: Mat) (old: int) (settled: int) (step: int) =
            let width, active = values.Length, max 0 (values.Length - settled)
            let changes = if step = 0 then 0 else active

            let entry (i: int) (j: int) =
                if i < width then rows[i, j]
                elif j < old then 0.0
                else rows[i - width + settled, j]

            let both = Mat.Init(width + changes, rows.Cols, entry)
            all.Part(0, rows.Cols).Combined(work, both) |> ignore
            Tall.combine work (Tall.columns 0 rows.Cols stiff) both (Tall.columns 0 both.Rows stiff)
            let r, w = Tall.columns 0 active residuals, all.Part(both.Rows, active).Vectors

            Bulk.each work size (fun i ->
                for j in 0 .. active - 1 do
                    r[i, j] <- stiff[i, settled + j] - values[settled + j] * all.Images[i, settled + j]
                    w[i, j] <- r[i, j])

            problem.Precondition w
            let products = Tall.inner work r w
            let misses = Array.init active (fun j -> sqrt (abs (products[j, j] / values[settled + j])))
            let reached = settled + (misses |> Array.takeWhile (fun miss -> miss <= tolerance)).Length
            let worst = misses |> Array.truncate (count - settled) |> Array.fold max 1e-300
            work.Report("modes", System.Math.Clamp(log worst / log tolerance, 0.0, 1.0))

            if reached >= min count width then
                Some(Array.truncate count values, all.Part(0, min count width).Vectors, step)
            elif step >= limit then
                None
            else
                iterate (extend both.Rows active width) width reached (step + 1)

        let start = all.Part(0, widest)
        Tall.randomise work 1 start.Vectors
        locked.Remove(work, start.Vectors) |> ignore
        problem.Mass start.Vectors start.Vectors
        problem.Precondition start.Vectors
        iterate (extend 0 widest 0) 0 0 0
