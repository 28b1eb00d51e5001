namespace Sbfem.Core

/// The built-in iterative solution of the equations.
module internal IterativeSolver =
    /// The solution, or why there is none.
    let solve
        (work: Work)
        (settings: Settings)
        (equations: Equations)
        (hierarchy: Hierarchy)
        (right: RightSide)
        : Result<Solved, string> =
        let steps, failure = ref 0, ref None

        let solve (isFirst: bool) (tolerance: float) (residual: float[]) =
            let run, converged = hierarchy.Solve(residual, tolerance, settings.MaxIterations)
            steps.Value <- steps.Value + run.Steps

            if not converged && isFirst then
                failure.Value <-
                    Some $"after {run.Steps} iterations the residual was {Show.rough run.Reduction} of the first"

            if converged && failure.Value.IsNone then Some run.X else None

        let corrector = IterativeRefinement.ofIteration settings equations.Model solve
        let result = IterativeRefinement.solve work equations right corrector

        match failure.Value with
        | Some reason -> Error $"The iterative solver did not converge: {reason}."
        | None when not (result.Error <= 100.0 * corrector.Target) ->
            Error
                $"The iterative solver did not converge: round-off left the equations out by {Show.rough result.Error}."
        | None ->
            Ok
                { Result = result
                  Method = "iterative"
                  Iterations = steps.Value
                  Target = corrector.Target
                  Warnings = [] }
