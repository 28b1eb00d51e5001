namespace Sbfem.Core.Numerics

open Sbfem.Core

/// Writes the image of the first vector into the second.
type internal Operator = float[] -> float[] -> unit

module internal Vectors =
    let dot (work: Work) (x: float[]) (y: float[]) : float =
        work.Sum(
            x.Length,
            Bulk.Range,
            (fun first last -> Dense.dot (Mat(x, first, 1, last - first, 0)) 0 (Mat(y, first, 1, last - first, 0)) 0)
        )

    /// y += alpha x
    let add (work: Work) (alpha: float) (x: float[]) (y: float[]) : unit =
        work.Ranges(
            x.Length,
            Bulk.Range,
            (fun first last -> Dense.add alpha (Mat(x, first, 1, last - first, 0)) (Mat(y, first, 1, last - first, 0)))
        )

[<NoEquality; NoComparison>]
type internal Iteration =
    {
        X: float[]
        Steps: int
        /// The residual that is left, in the preconditioner's norm, relative to the first.
        Reduction: float
    }

module internal ConjugateGradients =
    /// Goes on from `start`, which it overwrites, or from zero. Stops at the tolerance, when an operator proves
    /// indefinite, or when `goesOn`, which gets the reduction and the solution after each step, says no. `dot` is the inner product.
    let among
        (work: Work)
        (dot: float[] -> float[] -> float)
        (apply: Operator, precondition: Operator)
        (b: float[])
        (start: float[] option)
        (tolerance: float)
        (goesOn: float -> float[] -> bool)
        : Iteration =
        let x, residual =
            start |> Option.defaultWith (fun () -> Array.zeroCreate b.Length), Bulk.init work b.Length (fun i -> b[i])

        let direction, image = Array.zeroCreate b.Length, Array.zeroCreate b.Length
        precondition residual direction
        let first = dot residual direction
        let mutable current = first

        if start.IsSome then
            apply x image
            Vectors.add work -1.0 image residual
            precondition residual direction
            current <- dot residual direction

        let mutable steps = 0
        let mutable isWanted = true
        let mutable definite = first >= 0.0 && current >= 0.0

        while definite && isWanted && current > tolerance * tolerance * first do
            apply direction image
            let length = current / dot direction image
            Vectors.add work -length image residual
            precondition residual image
            let next = dot residual image
            let ratio = next / current

            Bulk.each work b.Length (fun i ->
                x[i] <- x[i] + length * direction[i]
                direction[i] <- image[i] + ratio * direction[i])

            steps <- steps + 1
            definite <- length > 0.0 && next >= 0.0
            current <- next
            isWanted <- goesOn (sqrt (current / first)) x

        { X = x
          Steps = steps
          Reduction =
            if first = 0.0 then 0.0
            elif definite then sqrt (current / first)
            else nan }

    /// The same on vectors that are whole.
    let from
        (work: Work)
        (operators: Operator * Operator)
        (b: float[])
        (start: float[] option)
        (tolerance: float)
        (goesOn: float -> float[] -> bool)
        : Iteration =
        among work (Vectors.dot work) operators b start tolerance goesOn

    /// Iterates from a zero vector, for at most `limit` steps.
    let run
        (work: Work)
        (apply: Operator)
        (precondition: Operator)
        (b: float[])
        (tolerance: float)
        (limit: int)
        : Iteration =
        let steps = ref 0

        from work (apply, precondition) b None tolerance (fun _ _ ->
            steps.Value <- steps.Value + 1
            steps.Value < limit)

    /// Multiplies by the inverse of the diagonal.
    let jacobi (work: Work) (inverse: float[]) : Operator =
        fun r z -> Bulk.each work r.Length (fun i -> z[i] <- inverse[i] * r[i])
