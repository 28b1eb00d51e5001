namespace Sbfem.Core.Solving

open Sbfem.Core

/// Solves the equations with a solver that works to a tolerance, and corrects the result by its true residual.
module internal IterativeSolver =
    /// The solution, or why there is none.
    let solve
        (work: Work)
        (settings: Settings)
        (equations: Equations)
        (solver: IPreparedSolver)
        (right: RightSide)
        : Result<Solved, SbfemError> =
        let name, steps = PreparedSolvers.nameOf settings.Solver, ref 0

        let solve (isFirst: bool) (tolerance: float) (residual: float[]) =
            match Outcome.attempt (fun () -> solver.Solve(residual, tolerance, work.Cancellation)) with
            | Ok(struct (change, iterations)) ->
                steps.Value <- steps.Value + iterations
                Some change
            // A correction that fails may not have been needed.
            | Error error when error.IsFailed && not isFirst -> None
            | Error error -> Fail.raiseError error

        let corrector = IterativeRefinement.ofIteration settings equations.Model solve
        // A distributed solver gains little in each correction where there are ties, so the last would only just meet the target.
        let isSlow = settings.Solver.IsCustom && not equations.Constraints.Ties.IsEmpty
        let aimed = { corrector with Target = (if isSlow then 0.03 else 1.0) * corrector.Target }

        match Outcome.attempt (fun () -> IterativeRefinement.solve work equations right aimed) with
        | Ok result when result.Error <= 100.0 * corrector.Target ->
            Ok
                { Result = result
                  Method = name
                  Iterations = steps.Value
                  Target = corrector.Target
                  Warnings = [] }
        | Ok result ->
            let code = if settings.Solver.IsCustom then Code.NotConverged else Code.RoundOff

            Error(
                code.Error
                    $"The {name} solver left the equations out by {Show.rough result.Error}, and did not converge further. Use the direct solver."
            )
        | Error error when error.IsFailed -> Error error
        | Error error -> Fail.raiseError error
