namespace Sbfem.Core

open System
open System.Threading

/// How to compute. None of this changes a result beyond the iterative solvers' tolerance.
[<NoEquality; NoComparison>]
type Settings =
    {
        /// How many threads a solve may use.
        Threads: int
        /// How the equations are solved.
        Solver: LinearSolver
        /// By how much an iterative solver reduces the residual. The built-in one stops sooner if it reaches round-off.
        Tolerance: float
        /// The iterative solver gives up after this many iterations.
        MaxIterations: int
        /// Cancelling throws an OperationCanceledException.
        Cancellation: CancellationToken
        /// Ends refinement with its best step.
        Interruption: Interruption
        /// Gets a stage's name and the share of it that is done, from any thread.
        Progress: string -> float -> unit
    }

    /// All processors, and the linear solver that suits the problem.
    static member Default: Settings =
        { Threads = Environment.ProcessorCount
          Solver = LinearSolver.Auto
          Tolerance = 1e-12
          MaxIterations = 1000
          Cancellation = CancellationToken.None
          Interruption = Interruption()
          Progress = fun _ _ -> () }

    /// The processes that share the work. There is one, unless the solver is distributed.
    member internal settings.Processes: Communicator = Communicator settings.Solver

    member internal settings.IsDistributed: bool = settings.Processes.Solver.IsSome

    /// If the work fails on any of those processes, all of them throw that error.
    member internal settings.Collectively(compute: unit -> 'T) : 'T = settings.Processes.Collectively compute

    /// For what outlives the call, and so must keep neither its token nor its listener.
    member internal settings.Detached: Settings = { Settings.Default with Threads = settings.Threads }

    member internal settings.Work: Work =
        if settings.Threads < 1 then
            Code.InvalidValue.Fail $"The number of threads is {settings.Threads}; it must be 1 or more."

        if not (settings.Tolerance > 0.0 && settings.Tolerance < 1.0) then
            Code.InvalidValue.Fail "The tolerance must lie between 0 and 1."

        Work(min settings.Threads (4 * Environment.ProcessorCount), settings.Cancellation, settings.Progress)
