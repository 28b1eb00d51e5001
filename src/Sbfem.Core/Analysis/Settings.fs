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
        /// By how much an iterative solver reduces the residual.
        Tolerance: float
        MaxIterations: int
        /// Cancelling throws an OperationCanceledException.
        Cancellation: CancellationToken
        /// Gets a stage's name and the share of it that is done, from any thread.
        Progress: string -> float -> unit
    }

    static member Default: Settings =
        { Threads = Environment.ProcessorCount
          Solver = LinearSolver.Auto
          Tolerance = 1e-12
          MaxIterations = 1000
          Cancellation = CancellationToken.None
          Progress = fun _ _ -> () }

    member internal settings.Work: Work =
        if settings.Threads < 1 then
            Fail.problem $"The number of threads is {settings.Threads}; it must be 1 or more."

        if not (settings.Tolerance > 0.0 && settings.Tolerance < 1.0) then
            Fail.problem "The tolerance must lie between 0 and 1."

        Work(min settings.Threads (4 * Environment.ProcessorCount), settings.Cancellation, settings.Progress)

/// The processes that share a solve: one, unless the solver is distributed.
[<Sealed>]
type internal Team(solver: LinearSolver) =
    let rank, ranks, sum =
        match solver with
        | LinearSolver.Distributed shared when shared.Ranks > 1 -> shared.Rank, shared.Ranks, shared.Sum
        | _ -> 0, 1, ignore

    member _.Rank = rank
    member _.Ranks = ranks
    member _.Sum(values: float[]) : unit = sum values

    /// Runs work of this process alone. If it fails on any process, every process throws the first one's error,
    /// so that none is left waiting.
    member _.Together(compute: unit -> 'T) : 'T =
        if ranks = 1 then
            compute ()
        else
            let outcome = Outcome.attempt compute

            let text =
                match outcome with
                | Error(Failed text) -> "F" + text
                | Error other -> "I" + other.Message
                | Ok _ -> ""

            let lengths = Array.init ranks (fun r -> if r = rank then float text.Length else 0.0)
            sum lengths

            match Array.tryFindIndex (fun length -> length > 0.0) lengths with
            | None -> Outcome.get outcome
            | Some first ->
                let letters =
                    Array.init (int lengths[first]) (fun i -> if first = rank then float (int text[i]) else 0.0)

                sum letters
                let message = String(letters[1..] |> Array.map (int >> char))
                if char (int letters[0]) = 'F' then Fail.computation message else Fail.problem message
