namespace Sbfem.Core.Numerics

open System

/// Eigenpairs and orthonormal bases from small symmetric matrices.
module internal SymmetricEigen =
    /// Householder's reduction: the diagonal and the entries beside it of Q A Qᵀ. It overwrites `a`, and multiplies `q` by Q.
    let private tridiagonal (arena: Arena) (a: Mat) (q: Mat) : float[] * float[] =
        let n, beside, rows = a.Rows, Array.zeroCreate a.Rows, arena.Mat(2, a.Rows)

        for k in 0 .. n - 2 do
            let m = n - k - 1
            let v, rest, p = a.Part(k, k + 1, 1, m), a.Part(k + 1, k + 1, m, m), rows.Part(0, 0, 1, m)
            beside[k] <- -Math.CopySign(sqrt (Dense.dot v 0 v 0), v[0, 0])
            v[0, 0] <- v[0, 0] - beside[k]

            if abs beside[k] > 1e-150 then
                Dense.scale (1.0 / sqrt (Dense.dot v 0 v 0)) v
                Dense.setProduct 1.0 v rest p
                Dense.add -(Dense.dot p 0 v 0) v p
                Dense.addInner -2.0 v p rest
                Dense.addInner -2.0 p v rest
                Dense.setProduct 1.0 v (q.RowRange(k + 1, m)) (rows.RowRange(1, 1))
                Dense.addInner -2.0 v (rows.RowRange(1, 1)) (q.RowRange(k + 1, m))

        Array.init n (fun i -> a[i, i]), beside

    let private rotate (q: Mat) (i: int) (cosine: float) (sine: float) : unit =
        let upper = q.Row i
        let lower = q.Row(i + 1)

        for j in 0 .. upper.Length - 1 do
            let a, b = upper[j], lower[j]
            upper[j] <- cosine * a + sine * b
            lower[j] <- cosine * b - sine * a

    /// One QR step with Wilkinson's shift on rows `first` to `last`, by chasing the bulge down.
    let private sweep (diagonal: float[], beside: float[]) (q: Mat) (first: int) (last: int) : unit =
        let half, corner = 0.5 * (diagonal[last - 1] - diagonal[last]), beside[last - 1]
        let shift = diagonal[last] - corner * corner / (half + Math.CopySign(Double.Hypot(half, corner), half))
        let mutable x = diagonal[first] - shift
        let mutable bulge = beside[first]

        for i in first .. last - 1 do
            let radius = sqrt (x * x + bulge * bulge)
            let c = if radius > 0.0 then x / radius else 1.0
            let s = if radius > 0.0 then bulge / radius else 0.0
            let a, b, e = diagonal[i], diagonal[i + 1], beside[i]
            if i > first then beside[i - 1] <- radius
            diagonal[i] <- c * c * a + 2.0 * c * s * e + s * s * b
            diagonal[i + 1] <- a + b - diagonal[i]
            beside[i] <- c * s * (b - a) + (c * c - s * s) * e
            x <- beside[i]

            if i + 1 < last then
                bulge <- s * beside[i + 1]
                beside[i + 1] <- c * beside[i + 1]

            rotate q i c s

    /// The eigenvalues, ascending, and the eigenvectors as rows. Only the upper triangle counts.
    let solve (arena: Arena) (matrix: Mat) : float[] * Mat =
        let n, a, q = matrix.Rows, arena.Unset(matrix.Rows, matrix.Rows), arena.Mat(matrix.Rows, matrix.Rows)
        let mutable size = 1e-300

        for i in 0 .. n - 1 do
            for j in i .. n - 1 do
                size <- max size (abs matrix[i, j])

        for i in 0 .. n - 1 do
            for j in 0 .. n - 1 do
                a[i, j] <- matrix[min i j, max i j] / size

        Dense.addDiagonal 1.0 q
        let diagonal, beside = tridiagonal arena a q
        let isSplit (i: int) = not (abs beside[i] > 1e-16 * (abs diagonal[i] + abs diagonal[i + 1]) + 1e-30)
        let mutable last = n - 1
        let mutable sweeps = 0

        while last > 0 && sweeps < 60 * n do
            if isSplit (last - 1) then
                last <- last - 1
            else
                let mutable first = last - 1

                while first > 0 && not (isSplit (first - 1)) do
                    first <- first - 1

                sweep (diagonal, beside) q first last
                sweeps <- sweeps + 1

        let order = Array.init n id
        Array.Sort(diagonal, order)
        order |> Array.iteri (fun i from -> q.Row(from).CopyTo(a.Row i))
        Array.map ((*) size) diagonal, a

    /// Rows T with T G Tᵀ = I for a Gram matrix G, by Cholesky's method with pivots. What is left of a vector is dropped
    /// once its square is below `least` times the whole. Also gives the least such share that was kept.
    let whiten (arena: Arena) (least: float) (gram: Mat) : Mat * float =
        let n = gram.Rows
        let units = Array.init n (fun i -> if gram[i, i] > 1e-290 then 1.0 / sqrt gram[i, i] else 0.0)
        // The Schur complement, and beside it what is left of each vector.
        let left, found = arena.Mat(n, 2 * n), arena.Mat(n, 2 * n)
        let mutable rank = 0
        let mutable share = 1.0
        let mutable isDone = n = 0

        for i in 0 .. n - 1 do
            left[i, n + i] <- units[i]

            for j in 0 .. n - 1 do
                left[i, j] <- 0.5 * (gram[i, j] + gram[j, i]) * units[i] * units[j]

        while not isDone do
            let mutable pivot = 0

            for i in 1 .. n - 1 do
                if left[i, i] > 1.001 * left[pivot, pivot] then pivot <- i

            if left[pivot, pivot] > least then
                share <- left[pivot, pivot]
                Dense.add (1.0 / sqrt share) (left.RowRange(pivot, 1)) (found.RowRange(rank, 1))
                Dense.addInner -1.0 (found.Part(rank, 0, 1, n)) (found.RowRange(rank, 1)) left
                left.Row(pivot).Clear()
                rank <- rank + 1
                isDone <- rank = n
            else
                isDone <- true

        found.Part(0, n, rank, n), share
