namespace Sbfem.Core.Elements

open Sbfem.Core
open Sbfem.Core.Numerics

/// K of a closed cell whose law is not definite, so that the factors of doubling do not exist. The radial equation is
/// ξ (u, q)′ = Z (u, q), where q are the nodal forces, and K maps u to q on the modes with exponents of at least 0. Those
/// are the constants, and the invariant subspace of Z on which the sign of Z - ½ is 1. It needs no eigenvectors.
module internal SignFunction =
    let private failure () : 'T =
        Code.InvalidMaterial.Fail
            "Its law has no modes that stay finite, or the cell is too thin for it. The law must be elliptic: definite, or made of a positive and a negative definite part."

    let private norm (m: Mat) : float = sqrt (Seq.sum (Seq.init m.Rows (fun i -> Dense.dot m i m i)))

    /// Newton's iteration W ← (c W + (c W)⁻¹) / 2, in place. The scale c shortens its slow start.
    let private sign (arena: Arena) (w: Mat) : unit =
        let rec iterate (left: int) (change: float) =
            let next =
                arena.Scope(fun () ->
                    let inverse = Dense.inverse arena w 0.0
                    let c = if change > 0.01 then sqrt (norm inverse / norm w) else 1.0
                    Dense.scale (0.5 / c) inverse
                    Dense.add (0.5 * c - 1.0) w inverse
                    Dense.add 1.0 inverse w
                    norm inverse / norm w)

            if not (next < infinity) || left = 0 then failure ()
            elif next > 1e-8 then iterate (left - 1) next

        iterate 60 1.0

    /// K, and the S for which the functions are ξ^S u. Rows of `constants` are the modes of exponent 0.
    let solve (home: Arena) (dimension: int) (e: Coefficients) (constants: Mat) : Mat * Mat =
        let arena, n = Arena.Scratch, e.E0.Rows

        arena.Scope(fun () ->
            let flexible, e1t = Dense.inverse arena e.E0 0.0, Dense.transpose arena e.E1
            let coupled, w = Dense.product arena flexible e1t, arena.Mat(2 * n, 2 * n)
            Dense.add -1.0 coupled (w.Part(0, 0, n, n))
            Dense.add 1.0 flexible (w.Part(0, n, n, n))
            Dense.add 1.0 e.E2 (w.Part(n, 0, n, n))
            Dense.addProduct -1.0 e.E1 coupled (w.Part(n, 0, n, n))
            Dense.transposeInto coupled (w.Part(n, n, n, n))
            Dense.addDiagonal (2.0 - float dimension) (w.Part(n, n, n, n))
            Dense.addDiagonal -0.5 w
            sign arena w

            // The columns of W + 1 span that subspace, and the constants have no forces.
            let moved, forces = arena.Copy(w.Part(0, 0, n, n)), w.Part(n, 0, n, n)
            let pushed, pushing = w.Part(0, n, n, n), arena.Copy(w.Part(n, n, n, n))
            Dense.addDiagonal 1.0 moved
            Dense.addDiagonal 1.0 pushing
            let spanning, images = arena.Mat(2 * n + constants.Rows, n), arena.Mat(2 * n + constants.Rows, n)

            for i, u, q in [ 0, moved, forces; n, pushed, pushing ] do
                Dense.transposeInto u (spanning.RowRange(i, n))
                Dense.transposeInto q (images.RowRange(i, n))

            constants.CopyTo(spanning.RowRange(2 * n, constants.Rows))
            let found = spanning.ToMatrix().QR().Solve(images.ToMatrix())
            let k = home.Mat(n, n)

            for i in 0 .. n - 1 do
                for j in 0 .. n - 1 do
                    k[i, j] <- 0.5 * (found[i, j] + found[j, i])

            if not ((found - found.Transpose()).FrobeniusNorm() <= 1e-6 * norm k) then failure ()
            let s = Dense.product home flexible k
            Dense.add -1.0 coupled s
            k, s)
