namespace Sbfem.Core

open System
open System.Threading

/// One process's share of a symmetric positive definite system. Rows are numbered so that each process owns a range;
/// the row of a prescribed unknown is that of the identity. The arrays are the receiver's own.
type IDistributedSystem =
    abstract Size: int
    abstract FirstRow: int
    abstract RowCount: int
    /// Unknowns to a node.
    abstract BlockSize: int
    /// For each owned row, its entries in owned columns, and in the others.
    abstract CountEntries: unit -> struct (int[] * int[])
    abstract RightSide: unit -> float[]
    /// BlockSize coordinates for each owned node.
    abstract Coordinates: unit -> float[]
    /// Gives this process's dense blocks to add up: a size n, n rows (negative ones are to be skipped), and n × n values.
    /// The arrays are reused from call to call.
    abstract ForEachBlock: Action<int, int[], float[]> -> unit

/// A solver that runs as several processes. All of them make the same calls in the same order.
type IDistributedSolver =
    abstract Name: string
    abstract Rank: int
    abstract Ranks: int
    /// Replaces each entry by its sum over all processes.
    abstract Sum: float[] -> unit

    /// The owned rows of the solution, and the iterations taken. Throws unless the tolerance is met.
    abstract Solve:
        system: IDistributedSystem * tolerance: float * cancellation: CancellationToken -> struct (float[] * int)

[<NoEquality; NoComparison; RequireQualifiedAccess>]
type LinearSolver =
    /// Direct or iterative, by estimated time and memory.
    | Auto
    | Direct
    | Iterative
    | Distributed of IDistributedSolver

/// How to compute. None of this changes a result beyond the iterative solvers' tolerance.
[<NoEquality; NoComparison>]
type Settings =
    {
        Threads: int
        Solver: LinearSolver
        /// By how much an iterative solver reduces the residual. The built-in one stops sooner if it reaches round-off.
        Tolerance: float
        MaxIterations: int
        /// Cancelling throws an OperationCanceledException.
        Cancellation: CancellationToken
        /// Ends refinement with its best step.
        Interruption: Interruption
        /// Gets a stage's name and the share of it that is done, from any thread.
        Progress: string -> float -> unit
    }

    static member Default: Settings =
        { Threads = Environment.ProcessorCount
          Solver = LinearSolver.Auto
          Tolerance = 1e-12
          MaxIterations = 1000
          Cancellation = CancellationToken.None
          Interruption = Interruption()
          Progress = fun _ _ -> () }

    member internal settings.Work: Work =
        if settings.Threads < 1 then
            Fail.problem $"The number of threads is {settings.Threads}; it must be 1 or more."

        if not (settings.Tolerance > 0.0 && settings.Tolerance < 1.0) then
            Fail.problem "The tolerance must lie between 0 and 1."

        Work(min settings.Threads (4 * Environment.ProcessorCount), settings.Cancellation, settings.Progress)
