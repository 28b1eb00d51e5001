namespace Sbfem.Core

/// From a problem to its solution.
[<RequireQualifiedAccess>]
module Solver =
    /// The token of the settings also covers later work on the solution; see `Solution.WithCancellation`.
    let run (settings: Settings) (definition: Definition) : Result<Solution, SbfemError> =
        Outcome.attempt (fun () -> Adaptive.solve settings definition)

    /// The same on a thread of its own. The workflow's token takes the place of that in the settings, and covers the
    /// solve alone.
    let runAsync (settings: Settings) (definition: Definition) : Async<Result<Solution, SbfemError>> =
        async {
            let! token = Async.CancellationToken
            do! Async.SwitchToNewThread()
            let outcome = run { settings with Cancellation = token } definition
            return outcome |> Result.map _.WithCancellation(System.Threading.CancellationToken.None)
        }

    let solveWith (settings: Settings) (problem: Problem) : Result<Solution, SbfemError> =
        run settings (Definition.ofProblem problem)

    /// On all cores, with the solver chosen automatically.
    let solve (problem: Problem) : Result<Solution, SbfemError> = solveWith Settings.Default problem

    /// The interpolant of a function (one field for each component) in the problem's spaces: the trace interpolant,
    /// continued into each cell by its local space. Of the boundary conditions, only those on side faces count.
    let interpolate (nodes: NodeSet) (u: Field list) (problem: Problem) : Result<Solution, SbfemError> =
        Outcome.attempt (fun () -> Interpolation.create nodes (Array.ofList u) (Definition.ofProblem problem))

    /// A stand-in for the harmonic function with the same trace as `solution`: that trace, extended in S-elements whose
    /// facets are cut into `split` parts and carry degree `order`. Raise both until it stops changing.
    let harmonicExtension (split: int) (order: int) (solution: Solution) : Result<Solution, SbfemError> =
        Outcome.attempt (fun () -> Interpolation.harmonic split order solution)

    /// The matrix, the loads and the prescribed unknowns, before any solving.
    let assemble (problem: Problem) : Result<AssembledSystem, SbfemError> =
        Outcome.attempt (fun () -> AssembledSystem.create (Definition.ofProblem problem))
