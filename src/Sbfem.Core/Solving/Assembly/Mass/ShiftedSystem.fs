namespace Sbfem.Core.Solving

open System
open Sbfem.Core
open Sbfem.Core.Numerics

/// Takes the bubbles out of (K + σ M) x = b, and puts them back. It serves one caller at a time.
[<Sealed>]
type internal BubbleElimination(dynamics: DynamicSystem) =
    let work, traces, stiff, heavy = dynamics.Work, dynamics.Model.Size, dynamics.BubbleStiffness, dynamics.BubbleMass
    let part, image = Array.zeroCreate<float> dynamics.Size, Array.zeroCreate<float> dynamics.Size

    /// Leaves the right side for the traces in their place in b. `pending` is empty, or ends with amounts of the bubbles
    /// whose inertia, times σ, the traces' part of b still lacks.
    member _.Condense(sigma: float, b: float[], pending: float[]) : unit =
        let first = pending.Length - stiff.Length
        Array.Clear(part, 0, traces)

        Bulk.each work stiff.Length (fun j ->
            part[traces + j] <-
                b[traces + j] / (stiff[j] + sigma * heavy[j])
                - (if pending.Length = 0 then 0.0 else pending[first + j]))

        dynamics.Inertia(part, image)
        Bulk.each work traces (fun i -> b[i] <- b[i] - sigma * image[i])

    /// M times the traces alone of the x that was expanded last.
    member _.OfTraces: float[] = image

    /// For an x with the traces, and with the right side in the place of the bubbles.
    member _.Expand(sigma: float, x: float[]) : unit =
        Array.Copy(x, part, traces)
        Array.Clear(part, traces, stiff.Length)
        dynamics.Inertia(part, image)

        Bulk.each work stiff.Length (fun j ->
            x[traces + j] <- (x[traces + j] - sigma * image[traces + j]) / (stiff[j] + sigma * heavy[j]))

/// A solver for the traces at one σ.
[<NoEquality; NoComparison>]
type private ShiftedSolver = { Sigma: float; Solve: float[] -> float[] -> float[]; Owned: IDisposable }

/// Solves (K + σ M) x = b for any positive σ, and keeps the factors or hierarchies of the latest. `solves` and `shifts` are
/// about how many of each to expect. It serves one caller at a time, and must be disposed of.
[<Sealed>]
type internal ShiftedSystem(dynamics: DynamicSystem, settings: Settings, solves: float, shifts: float) =
    let work, model, bubbles = dynamics.Work, dynamics.Model, BubbleElimination dynamics
    let stiffened, kept = dynamics.Supports.Stiffened, ResizeArray<ShiftedSolver>()
    let pattern = stiffened.Reduce(work, (ShiftedMatrices.withCarried dynamics 1.0 dynamics.Stiffness.System).System)
    let costs = SolverCosts(work, model, pattern)
    let fronts = costs.Fronts
    let mutable iterations = 0

    /// How many factors there is room for.
    let room = lazy ((0.8 * Limits.memory () - float (GC.GetTotalMemory false)) / (Fronts.memory fronts.Value + 1e6))

    let isDirect =
        match settings.Solver with
        | _ when not dynamics.Supports.LeaveAnyFree -> true
        | LinearSolver.Iterative
        | LinearSolver.Custom _ -> false
        | LinearSolver.Direct -> room.Value >= 1.0 || DirectSolver.refuse (Fronts.memory fronts.Value)
        | LinearSolver.Auto -> SolverChoice.isDirectInTime model costs (solves, shifts) room

    let equationsAt (constraints: Constraints) (sigma: float) : Equations =
        Equations(work, model, ShiftedMatrices.create dynamics sigma, constraints)

    let factorised (sigma: float) : ShiftedSolver =
        let equations, factor = equationsAt stiffened sigma, new Cholesky(fronts.Value)
        DirectSolver.factorRobustly work model.PlaceOf equations.System factor
        let solver = PreparedSolvers.ofFactor work equations factor

        let solve (b: float[]) (_: float[]) =
            let struct (x, _) = solver.Solve(b, 1e-13, work.Cancellation)
            x

        { Sigma = sigma; Solve = solve; Owned = solver }

    let cycled (sigma: float) : ShiftedSolver =
        let equations = equationsAt dynamics.Supports sigma
        let solver = PreparedSolvers.create work settings equations costs
        let image = Array.zeroCreate model.Size

        let solve (b: float[]) (guess: float[]) =
            let whole = model.Nodes.Dot(work, b, b)
            equations.Operator.Apply(guess, image)
            model.Nodes.Sum image
            Vectors.add work -1.0 image b
            dynamics.Restrict b
            // What a good guess has gained need not be gained again.
            let aim = Math.Clamp(1e-10 * sqrt (whole / (model.Nodes.Dot(work, b, b) + 1e-300)), 1e-9, 0.1)
            let struct (change, steps) = solver.Solve(b, max aim settings.Tolerance, work.Cancellation)
            iterations <- iterations + steps
            Bulk.init work change.Length (fun i -> guess[i] + change[i])

        { Sigma = sigma; Solve = solve; Owned = solver }

    let find (sigma: float) : int = kept.FindIndex(fun own -> abs (own.Sigma - sigma) <= 1e-11 * sigma)

    let solverAt (sigma: float) : ShiftedSolver =
        let known = find sigma

        if
            known < 0
            && float kept.Count
               >= (if isDirect then
                       min (if Fronts.memory fronts.Value < 1e8 then 8.0 else 3.0) (floor room.Value)
                   else
                       2.0)
        then
            kept[0].Owned.Dispose()
            kept.RemoveAt 0

        let solver =
            if known >= 0 then kept[known]
            elif isDirect then factorised sigma
            else cycled sigma

        if known >= 0 then kept.RemoveAt known
        kept.Add solver
        solver

    member _.Method: string = if isDirect then "direct" else PreparedSolvers.nameOf settings.Solver
    member _.IsDirect: bool = isDirect
    member _.Iterations: int = iterations

    /// Whether a solve at this σ needs nothing new.
    member _.IsReady(sigma: float) : bool = find sigma >= 0

    /// M times the traces alone of the last solution.
    member _.InertiaOfTraces: float[] = bubbles.OfTraces

    /// Replaces b by the solution, which is zero where held. An iteration starts from `guess`, which the supports allow.
    /// For `pending` see `BubbleElimination.Condense`.
    member _.Solve(sigma: float, b: float[], guess: float[], pending: float[]) : unit =
        bubbles.Condense(sigma, b, pending)
        dynamics.Restrict b

        if dynamics.Supports.LeaveAnyFree then
            Array.Copy((solverAt sigma).Solve b[.. model.Size - 1] guess, b, model.Size)

        bubbles.Expand(sigma, b)

    interface IDisposable with
        member _.Dispose() =
            kept |> Seq.iter _.Owned.Dispose()
            kept.Clear()
