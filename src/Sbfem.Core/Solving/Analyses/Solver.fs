namespace Sbfem.Core

open Sbfem.Core.Solving

/// From a problem to its solution.
[<RequireQualifiedAccess>]
module Solver =
    /// Solves a static problem. The token of the settings covers the solve alone; see `Solution.WithCancellation`.
    let run (settings: Settings) (problem: Problem) : Result<Solution, SbfemError> =
        Outcome.attempt (fun () -> Adaptive.solve settings problem)

    /// `run` on all cores, with the linear solver chosen automatically.
    let solve (problem: Problem) : Result<Solution, SbfemError> = run Settings.Default problem

    /// `run` on a thread of its own. The workflow's token takes the place of that in the settings.
    let runAsync (settings: Settings) (problem: Problem) : Async<Result<Solution, SbfemError>> =
        async {
            let! token = Async.CancellationToken
            do! Async.SwitchToNewThread()
            return run { settings with Cancellation = token } problem
        }

    /// The interpolant of a function (one field for each component) in the problem's spaces: the trace interpolant,
    /// continued into each cell by its local space. Of the boundary conditions, only those on side faces count.
    let interpolate (nodes: NodeSet) (u: Field list) (problem: Problem) : Result<Solution, SbfemError> =
        Outcome.attempt (fun () -> Interpolation.create nodes (Array.ofList u) (Problem.unrefined problem))

    /// Approximates the harmonic function with the same trace as `solution`: that trace, extended in S-elements whose
    /// facets are cut into `split` parts and carry degree `order`. Raise both until the result stops changing.
    let harmonicExtension (split: int) (order: int) (solution: Solution) : Result<Solution, SbfemError> =
        Outcome.attempt (fun () -> Interpolation.harmonic split order solution)

    /// The matrix, the loads and the prescribed unknowns, before any solving.
    let assemble (problem: Problem) : Result<AssembledSystem, SbfemError> =
        Discretisation.Create problem |> Result.map _.Assemble()
