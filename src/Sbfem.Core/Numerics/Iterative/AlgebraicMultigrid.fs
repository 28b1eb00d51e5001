namespace Sbfem.Core.Numerics

open Sbfem.Core

/// A multigrid cycle for an assembled matrix, with levels made by `Aggregation`.
module internal AlgebraicMultigrid =
    /// A level with at most so many unknowns is inverted.
    [<Literal>]
    let private Coarsest = 600

    let private inverted (a: Sparse) (inverse: float[]) : Operator =
        let n, size = inverse.Length, a.Height
        let dense, full = Mat(n, n), Mat(n, n)

        for i in 0 .. n - 1 do
            for j in a.Pattern.Start[i / size] .. a.Pattern.Start[i / size + 1] - 1 do
                for c in 0 .. size - 1 do
                    dense[i, a.Pattern.Items[j] * size + c] <- a.Values[(j * size + c) * size + i % size]

            dense[i, i] <- if inverse[i] > 0.0 then (1.0 + 1e-13) * dense[i, i] else 1.0
            full[i, i] <- if inverse[i] > 0.0 then 1.0 else 0.0

        // A failed factorisation leaves NaN, which the outer iteration reports as not converged.
        Dense.cholesky dense |> ignore
        Dense.solveCholesky dense full

        fun b x ->
            for i in 0 .. n - 1 do
                x[i] <- Dense.dot full i (Mat.OfRow b) 0

    let private smoothable (work: Work) (a: Sparse) (inverse: float[]) : Smoothable =
        { Inverse = inverse
          Relax =
            fun weight b x y ->
                Sparse.multiplyThen work a x y (fun first last ->
                    for i in first .. last - 1 do
                        y[i] <- x[i] + weight * inverse[i] * (b[i] - y[i]))
          Residual = Sparse.residual work a }

    /// Two steps of the stationary iteration: turns a V-cycle into a W-cycle.
    let private twice (work: Work) (a: Sparse) (once: Operator) : Operator =
        let residual, change = Array.zeroCreate (a.Rows * a.Height), Array.zeroCreate (a.Rows * a.Height)

        fun b x ->
            once b x
            Sparse.residual work a b x residual
            once residual change
            Vectors.add work 1.0 change x

    /// `least` and `modes` are as in `Aggregation`.
    let rec cycle (work: Work) (least: float) (a: Sparse) (modes: Mat) : Operator =
        let inverse = Sparse.inverseDiagonal work a

        if inverse.Length <= Coarsest then
            inverted a inverse
        else
            let radius = Chebyshev.spectralRadius work (Sparse.multiply work a) inverse 2
            let p, coarseModes = Aggregation.coarsen work least a inverse radius modes
            let restriction, image = work.Both((fun () -> Sparse.transpose p), fun () -> Sparse.product work a p)
            let coarse, size = Sparse.product work restriction image, coarseModes.Rows

            let once =
                if coarse.Rows < a.Rows then
                    cycle work least coarse coarseModes
                else
                    fun _ x -> Array.fill x 0 size 0.0

            let below = if size > Coarsest && 3 * coarse.Entries < a.Entries then twice work coarse once else once
            let coarseB, coarseX = Array.zeroCreate size, Array.zeroCreate size

            Chebyshev.cycle work (smoothable work a inverse) radius 2 (fun residual x ->
                Sparse.multiply work restriction residual coarseB
                below coarseB coarseX

                Sparse.multiplyThen work p coarseX residual (fun first last ->
                    for i in first .. last - 1 do
                        x[i] <- x[i] + residual[i]))
