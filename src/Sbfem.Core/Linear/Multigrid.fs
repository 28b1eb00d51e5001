namespace Sbfem.Core

open System

/// The step from a high-order system down to its vertices.
[<NoEquality; NoComparison>]
type internal VertexLevel =
    {
        /// unknowns × vertex unknowns: linear interpolation
        Prolongation: Sparse
        /// The unknown that each vertex unknown is.
        Dofs: int[]
        Space: NearNullSpace
    }

/// A multilevel preconditioner: Chebyshev smoothing on every level, first down to the vertices, then by aggregation.
module internal Multigrid =
    /// Pᵀ A P, element by element, once for each distinct matrix.
    let private restrict (work: Work) (system: ElementSystem) (level: VertexLevel) : ElementSystem =
        let coarseOf = Indices.inverse system.Size level.Dofs
        let lists = ListsBuilder(system.Count, 8 * system.Count)
        let example = Array.create system.Matrices.Length -1

        for e in 0 .. system.Count - 1 do
            for dof in system.Dofs.Span e do
                example[system.MatrixOf[e]] <- e
                if coarseOf[dof] >= 0 then lists.Add coarseOf[dof]

            lists.Close()

        let dofs = lists.Build()
        let matrices = Array.zeroCreate system.Matrices.Length
        let p = level.Prolongation

        let project (home: Arena) (m: int) =
            let arena = Arena.Scratch
            let mark = arena.Mark
            let fine = system.Dofs.Span example[m]
            let coarse = dofs.Span example[m]
            let local = arena.Mat(fine.Length, coarse.Length)

            for i in 0 .. fine.Length - 1 do
                for j in p.Pattern.Start[fine[i]] .. p.Pattern.Start[fine[i] + 1] - 1 do
                    local[i, MemoryExtensions.IndexOf(coarse, p.Pattern.Items[j])] <- p.Values[j]

            matrices[m] <- home.Packed(coarse.Length, coarse.Length)
            Dense.setInner 1.0 local (Dense.product arena system.Matrices[m] local) matrices[m]
            arena.Release mark

        work.Ranges(
            matrices.Length,
            4096,
            (fun first last ->
                let home = Arena(1 <<< 15)

                for m in first .. last - 1 do
                    if example[m] >= 0 then project home m)
        )

        { system with
            Size = level.Dofs.Length
            Dofs = dofs
            Matrices = matrices
            Held = level.Dofs |> Array.map (fun dof -> system.Held[dof]) }

    /// Smooths, corrects from the level below, and smooths again, symmetrically.
    let private cycle
        (work: Work)
        (apply: Operator)
        (inverse: float[])
        (radius: float)
        (degree: int)
        (p: Sparse)
        (below: Operator)
        : Operator =
        let n = inverse.Length
        let restriction = Sparse.transpose p
        let image, step = Array.zeroCreate n, Array.zeroCreate n
        let coarseB, coarseX = Array.zeroCreate p.Columns, Array.zeroCreate p.Columns
        let high = 1.1 * radius
        let low = high / (2.0 + 2.0 * float (degree * degree))
        let middle, halfWidth = (high + low) / 2.0, (high - low) / 2.0

        let smooth (b: float[]) (x: float[]) (fromZero: bool) =
            let mutable rho = halfWidth / middle

            for sweep in 1..degree do
                let next = if sweep = 1 then rho else 1.0 / (2.0 * middle / halfWidth - rho)
                let keep = if sweep = 1 then 0.0 else next * rho
                let weight = if sweep = 1 then 1.0 / middle else 2.0 * next / halfWidth
                rho <- next

                if fromZero && sweep = 1 then
                    Vectors.each work n (fun i ->
                        step[i] <- weight * inverse[i] * b[i]
                        x[i] <- step[i])
                else
                    apply x image

                    Vectors.each work n (fun i ->
                        step[i] <- keep * step[i] + weight * inverse[i] * (b[i] - image[i])
                        x[i] <- x[i] + step[i])

        fun b x ->
            smooth b x true
            apply x image
            Vectors.each work n (fun i -> image[i] <- if inverse[i] > 0.0 then b[i] - image[i] else 0.0)
            Sparse.multiply work restriction image coarseB
            below coarseB coarseX
            Sparse.multiply work p coarseX image
            Vectors.each work n (fun i -> if inverse[i] > 0.0 then x[i] <- x[i] + image[i])
            smooth b x false

    let private direct (a: Sparse) (inverse: float[]) : Operator =
        let dense, full = Mat(a.Rows, a.Rows), Mat(a.Rows, a.Rows)

        for i in 0 .. a.Rows - 1 do
            for j in a.Pattern.Start[i] .. a.Pattern.Start[i + 1] - 1 do
                dense[i, a.Pattern.Items[j]] <- a.Values[j]

            dense[i, i] <- if inverse[i] > 0.0 then (1.0 + 1e-13) * dense[i, i] else 1.0
            full[i, i] <- if inverse[i] > 0.0 then 1.0 else 0.0

        // A failed factorisation leaves NaN, which the outer iteration reports as not converged.
        Dense.cholesky dense |> ignore
        Dense.solveCholesky dense full

        fun b x ->
            for i in 0 .. a.Rows - 1 do
                x[i] <- Dense.dot full i (Mat.OfRow b) 0

    /// Two steps of the stationary iteration: turns a V-cycle into a W-cycle.
    let private twice (work: Work) (a: Sparse) (once: Operator) : Operator =
        let residual, change = Array.zeroCreate a.Rows, Array.zeroCreate a.Rows

        fun b x ->
            once b x
            Sparse.multiply work a x residual
            Vectors.each work a.Rows (fun i -> residual[i] <- b[i] - residual[i])
            once residual change
            Vectors.add work 1.0 change x

    let rec private algebraic (work: Work) (a: Sparse) (space: NearNullSpace) : Operator =
        let inverse = Sparse.inverseDiagonal a

        if a.Rows <= 600 then
            direct a inverse
        else
            let apply = Sparse.multiply work a
            let radius = ConjugateGradients.spectralRadius work apply inverse
            let p, coarseSpace = Aggregation.coarsen work a inverse radius space
            let coarse = Sparse.product work (Sparse.transpose p) (Sparse.product work a p)
            let once = if coarse.Rows < a.Rows then algebraic work coarse coarseSpace else fun _ x -> Array.Clear x
            let cheap = coarse.Rows > 600 && 3 * coarse.Values.Length < a.Values.Length
            cycle work apply inverse radius 2 p (if cheap then twice work coarse once else once)

    /// Solves for the free unknowns; b must be zero where held. `degree` is the smoother's on the top level.
    let solve
        (work: Work)
        (system: ElementSystem)
        (vertices: VertexLevel)
        (degree: int)
        (b: float[])
        (tolerance: float)
        (limit: int)
        : Iteration =
        let stored = system.Matrices |> Array.sumBy (fun m -> float m.Rows * float m.Rows)
        let total = ElementSystem.entries system.Dofs

        let apply, precondition =
            if vertices.Dofs.Length = system.Size then
                let a = Sparse.assemble work system
                Sparse.multiply work a, algebraic work a vertices.Space
            else
                // Assembling pays when few elements share a matrix, and elements are small enough to overlap much.
                let apply: Operator =
                    if stored > 0.5 * total && total < 400.0 * float system.Count && total < 1e9 then
                        Sparse.multiply work (Sparse.assemble work system)
                    else
                        let elements = ElementOperator(work, system)
                        fun x y -> elements.Apply(x, y)

                let inverse = ElementSystem.inverseDiagonal system
                let below = algebraic work (Sparse.assemble work (restrict work system vertices)) vertices.Space

                apply,
                cycle
                    work
                    apply
                    inverse
                    (ConjugateGradients.spectralRadius work apply inverse)
                    degree
                    vertices.Prolongation
                    below

        let watch (reduction: float) = work.Report("iterating", Math.Clamp(log reduction / log tolerance, 0.0, 1.0))
        ConjugateGradients.run work apply precondition b tolerance limit watch
