namespace Sbfem.Core.Numerics

open System
open Sbfem.Core

/// A level of the multigrid, as its smoother sees it.
[<NoEquality; NoComparison>]
type internal Smoothable =
    {
        /// 1 / diagonal, and 0 where held.
        Inverse: float[]
        /// From a weight w, b and x: writes x + w D⁻¹ (b - A x) to the last vector.
        Relax: float -> float[] -> float[] -> float[] -> unit
        /// From b and x: writes b - A x to the last vector.
        Residual: float[] -> float[] -> float[] -> unit
    }

/// Smoothing by Jacobi steps whose weights make a Chebyshev polynomial.
module internal Chebyshev =
    /// The largest eigenvalue of a symmetric tridiagonal matrix, from above and to 1%, by Sturm's test.
    let private largestEigenvalue (diagonal: ResizeArray<float>) (beside: ResizeArray<float>) : float =
        let isAbove (bound: float) =
            let mutable pivot = 1.0

            for i in 0 .. diagonal.Count - 1 do
                if pivot > 0.0 then pivot <- bound - diagonal[i] - beside[i] * beside[i] / pivot

            pivot > 0.0

        let mutable bound = 1.0

        while bound < 1e4 && not (isAbove bound) do
            bound <- 1.01 * bound

        bound

    /// The largest eigenvalue of D⁻¹ A, from below, by Lanczos's method. A smoother of higher degree forgives less,
    /// and gets more steps. `total` adds a number up over all processes.
    let radiusAmong (work: Work) (total: float -> float) (apply: Operator) (inverse: float[]) (degree: int) : float =
        let diagonal, beside, n = ResizeArray<float>(), ResizeArray [ 0.0 ], inverse.Length
        let mutable latest = Bulk.init work n (fun i -> (Hash.unit (int64 i) - 0.5) * sqrt inverse[i])
        let mutable before = Array.zeroCreate<float> n
        let image = Array.zeroCreate n

        // `before` becomes the next vector. Gives its length in the norm of D.
        let extend (a: float) (b: float) (c: float) (latest: float[]) (before: float[]) =
            let part (first: int) (last: int) =
                let mutable sum = 0.0

                for i in first .. last - 1 do
                    let next = a * inverse[i] * image[i] - b * latest[i] - c * before[i]
                    before[i] <- next
                    if inverse[i] > 0.0 then sum <- sum + next * next / inverse[i]

                sum

            sqrt (total (work.Sum(n, Bulk.Range, part)))

        // The vectors are not scaled to length 1.
        let mutable length = extend 0.0 0.0 -1.0 latest latest
        let mutable lengthBefore = 1.0

        while diagonal.Count < 6 + 2 * degree && length > 1e-8 do
            apply latest image
            diagonal.Add(total (Vectors.dot work latest image) / (length * length))
            let step = diagonal.Count - 1
            beside.Add(extend (1.0 / length) (diagonal[step] / length) (beside[step] / lengthBefore) latest before)
            let next = before
            before <- latest
            latest <- next
            lengthBefore <- length
            length <- beside[step + 1]

        largestEigenvalue diagonal beside

    let spectralRadius (work: Work) (apply: Operator) (inverse: float[]) (degree: int) : float =
        radiusAmong work id apply inverse degree

    /// The inverse roots of the polynomial that is least on an interval, in Leja's order, which keeps the partial
    /// products from growing.
    let private weights (low: float) (high: float) (degree: int) : float[] =
        let middle, halfWidth = (high + low) / 2.0, (high - low) / 2.0
        let roots = Array.init degree (fun i -> middle + halfWidth * cos (Math.PI * (float i + 0.5) / float degree))

        for i in 1 .. degree - 1 do
            let distance (j: int) = Array.sumBy (fun earlier -> log (abs (roots[j] - earlier))) roots[.. i - 1]
            let farthest = Array.maxBy distance [| i .. degree - 1 |]
            let root = roots[farthest]
            roots[farthest] <- roots[i]
            roots[i] <- root

        roots |> Array.map (fun root -> 1.0 / root)

    /// Smooths, corrects, and smooths again, symmetrically. `correct residual x` adds to x, and may spoil the residual.
    let cycle (work: Work) (level: Smoothable) (radius: float) (degree: int) (correct: Operator) : Operator =
        let inverse, high = level.Inverse, 1.1 * radius
        let steps = weights (high / (2.0 + (if degree < 5 then 1.5 else 2.0) * float (degree * degree))) high degree
        let spare = Array.zeroCreate inverse.Length

        // The steps go to and fro between two vectors, and their number makes them end in x.
        fun b x ->
            let vector (step: int) = if step % 2 = 0 then spare else x
            Bulk.each work inverse.Length (fun i -> spare[i] <- steps[0] * inverse[i] * b[i])

            for step in 1 .. 2 * degree - 1 do
                if step = degree then
                    level.Residual b (vector (step - 1)) (vector step)
                    correct (vector step) (vector (step - 1))

                level.Relax steps[step % degree] b (vector (step - 1)) (vector step)

    /// A closer solve from several runs of a multigrid cycle, whose product with A has its eigenvalues in (0, 1].
    /// Unlike conjugate gradients this is linear, as a preconditioner must be.
    let accelerated (work: Work) (a: Sparse) (once: Operator) (runs: int) : Operator =
        let steps, size = weights (1.0 / float (runs * runs)) 1.02 runs, a.Rows * a.Height
        let residual, change = Array.zeroCreate size, Array.zeroCreate size

        fun b x ->
            once b change
            Bulk.each work size (fun i -> x[i] <- steps[0] * change[i])

            for run in 1 .. runs - 1 do
                Sparse.residual work a b x residual
                once residual change
                Vectors.add work steps[run] change x
