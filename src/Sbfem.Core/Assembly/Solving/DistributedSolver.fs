namespace Sbfem.Core

open System

/// Solves the equations on several processes. A solver that takes shells gets our products and our smoother, which are made
/// once; any other gets the matrix, each time anew. It must be disposed of on all processes.
[<Sealed>]
type internal DistributedSolver(work: Work, solver: IDistributedSolver, settings: Settings, equations: Equations) =
    let model = equations.Model
    let shells = model.Processes.Shell |> Option.map (fun shell -> lazy (new ShellSystem(work, shell, equations)))

    let change (tolerance: float) (residual: float[]) : float[] * int =
        match shells with
        | Some made -> made.Value.Solve(residual, tolerance)
        | None ->
            let rows = DistributedSystem(model, equations.System, residual)

            let struct (own, iterations) =
                model.Processes.Natively(fun () -> solver.Solve(rows, tolerance, work.Cancellation))

            rows.Gather own, iterations

    member _.Solve(right: RightSide) : Solved =
        let steps = ref 0

        let solve (_: bool) (tolerance: float) (residual: float[]) =
            let found, iterations = change tolerance residual
            steps.Value <- steps.Value + iterations
            Some found

        let corrector = IterativeRefinement.ofIteration settings model solve
        // With ties each correction gains little, so the last would only just meet the target.
        let aim = (if equations.Constraints.Ties.IsEmpty then 1.0 else 0.03) * corrector.Target
        let result = IterativeRefinement.solve work equations right { corrector with Target = aim }

        { Result = result
          Method = solver.Name
          Iterations = steps.Value
          Target = corrector.Target
          Warnings = [] }

    interface IDisposable with
        member _.Dispose() =
            shells |> Option.filter _.IsValueCreated |> Option.iter (fun made -> (made.Value :> IDisposable).Dispose())
