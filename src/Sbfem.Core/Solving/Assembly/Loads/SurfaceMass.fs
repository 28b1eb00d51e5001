namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Numerics

/// Solves with the mass matrix of some facets.
module internal SurfaceMass =
    let private refuse () : 'T =
        Code.InvalidCell.Fail
            "A facet with a prescribed value has no area. Remove the degenerate cells on the boundary."

    /// A mass matrix is nearly diagonal, so on a large surface iterating to round-off is much cheaper than factoring.
    let solve (work: Work) (system: ElementSystem) (right: float[]) : float[] =
        let iterated () =
            let mass = ElementOperator(work, 1, system)
            let inverse = mass.InverseDiagonal()
            let jacobi = ConjugateGradients.jacobi work inverse
            let run = ConjugateGradients.run work (fun x y -> mass.Apply(x, y)) jacobi right 1e-17 300
            if run.Reduction <= 1e-17 && not (Array.contains 0.0 inverse) then Some run.X else None

        let factored () =
            use factor = new Cholesky(Fronts.analyse work system (Dissection.order work system))

            if factor.Factor(work, system).IsSome then refuse ()

            factor.Solve(work, right)

        (if system.Size > 3000 then iterated () else None) |> Option.defaultWith factored

    /// The same where each process has its own facets in the system and in the right side.
    let solveShared (work: Work) (whole: Whole) (sharing: Sharing) (system: ElementSystem) (right: float[]) : float[] =
        let mass = ElementOperator(work, 1, system)
        let reciprocal = Array.map (fun value -> if value > 0.0 then 1.0 / value else 0.0)
        let diagonal, steps = reciprocal (mass.InverseDiagonal()), ref 0
        sharing.Sum(diagonal, 1)
        sharing.Sum(right, 1)

        let apply (x: float[]) (y: float[]) =
            System.Array.Clear y
            mass.Apply(x, y)
            sharing.Sum(y, 1)

        let dot (x: float[]) (y: float[]) =
            whole.Total(Array.sum (Array.init x.Length (fun i -> if sharing.IsOwned[i] then x[i] * y[i] else 0.0)))

        let goesOn (_: float) (_: float[]) = System.Threading.Interlocked.Increment &steps.contents < 5000

        let run =
            ConjugateGradients.among
                work
                dot
                (apply, ConjugateGradients.jacobi work (reciprocal diagonal))
                right
                None
                1e-16
                goesOn

        if run.Reduction <= 1e-16 then run.X else refuse ()
