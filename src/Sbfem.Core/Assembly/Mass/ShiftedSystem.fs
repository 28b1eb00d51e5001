namespace Sbfem.Core

open System

/// Takes the bubbles out of (K + σ M) x = b, and puts them back. It serves one caller at a time.
[<Sealed>]
type internal BubbleElimination(pencil: Pencil) =
    let work, traces, stiff, heavy = pencil.Work, pencil.Model.Size, pencil.BubbleStiffness, pencil.BubbleMass
    let part, image = Array.zeroCreate<float> pencil.Size, Array.zeroCreate<float> pencil.Size

    /// Leaves the right side for the traces in their place in b. `pending` is empty, or ends with amounts of the bubbles
    /// whose inertia, times σ, the traces' part of b still lacks.
    member _.Condense(sigma: float, b: float[], pending: float[]) : unit =
        let first = pending.Length - stiff.Length
        Array.Clear(part, 0, traces)

        Bulk.each work stiff.Length (fun j ->
            part[traces + j] <-
                b[traces + j] / (stiff[j] + sigma * heavy[j])
                - (if pending.Length = 0 then 0.0 else pending[first + j]))

        pencil.Inertia(part, image)
        Bulk.each work traces (fun i -> b[i] <- b[i] - sigma * image[i])

    /// M times the traces alone of the x that was expanded last.
    member _.OfTraces: float[] = image

    /// For an x with the traces, and with the right side in the place of the bubbles.
    member _.Expand(sigma: float, x: float[]) : unit =
        Array.Copy(x, part, traces)
        Array.Clear(part, traces, stiff.Length)
        pencil.Inertia(part, image)

        Bulk.each work stiff.Length (fun j ->
            x[traces + j] <- (x[traces + j] - sigma * image[traces + j]) / (stiff[j] + sigma * heavy[j]))

/// A solver for the traces at one σ.
[<NoEquality; NoComparison>]
type private ShiftedSolver = { Sigma: float; Solve: float[] -> float[] -> float[]; Owned: IDisposable }

/// Solves (K + σ M) x = b for any positive σ, and keeps the factors or hierarchies of the latest. `solves` and `shifts` are
/// about how many of each to expect. It serves one caller at a time, and must be disposed of.
[<Sealed>]
type internal ShiftedSystem(pencil: Pencil, settings: Settings, solves: float, shifts: float) =
    let work, model, bubbles = pencil.Work, pencil.Model, BubbleElimination pencil
    let stiffened, kept = pencil.Supports.Stiffened, ResizeArray<ShiftedSolver>()
    let pattern = stiffened.Reduce(work, pencil.Stiffness.System)
    let fronts = lazy (Fronts.analyse work pattern (Dissection.order work pattern))
    let costs = SolverCosts(model, pattern, fronts)
    let mutable iterations = 0

    /// How many factors there is room for.
    let room = lazy ((0.8 * Limits.memory () - float (GC.GetTotalMemory false)) / (Fronts.memory fronts.Value + 1e6))

    let isDirect =
        let iterating = solves * (if model.Physics.IsElastic || shifts > 2.0 then 10.0 else 5.0) * costs.Iteration 2

        match settings.Solver with
        | _ when not pencil.Supports.LeaveAnyFree -> true
        | LinearSolver.Iterative
        | LinearSolver.Distributed _ -> false
        | LinearSolver.Direct when room.Value < 1.0 ->
            Fail.tooLarge
                $"The direct solver needs about {Show.gigabytes (Fronts.memory fronts.Value)} of memory, which is too much. Use the iterative solver, a lower order or fewer cells."
        | LinearSolver.Direct -> true
        | _ ->
            shifts * costs.RoughDirect < 3.0 * iterating + 1.0
            && shifts * costs.Direct + solves * 1.5e-9 * Fronts.fill fronts.Value < iterating + 1.0
            && room.Value >= 1.0

    let equationsAt (constraints: Constraints) (sigma: float) : Equations =
        Equations(work, model, { pencil.Stiffness with System = ShiftedMatrices.create pencil sigma }, constraints)

    let factorised (sigma: float) : ShiftedSolver =
        let equations, factor = equationsAt stiffened sigma, new Cholesky(fronts.Value)
        DirectSolver.factorRobustly work model.PlaceOf equations.System factor
        // The springs of the ties are slack for the vectors that the ties allow.
        let tied =
            if stiffened.Ties.IsEmpty then
                None
            else
                Some(stiffened.Tied(fun x y -> equations.Operator.Apply(x, y)))

        let precondition = stiffened.Tied(fun r z -> Array.Copy(factor.Solve(work, r), z, z.Length))

        let solve (b: float[]) (_: float[]) =
            match tied with
            | Some apply -> (ConjugateGradients.run work apply precondition b 1e-13 200).X
            | None -> factor.Solve(work, b)

        { Sigma = sigma; Solve = solve; Owned = factor }

    /// Solves to a tolerance and gives the iterations; and what must be disposed of.
    let iterating (equations: Equations) : (float[] -> float -> float[] * int) * IDisposable =
        match model.Processes.Shell with
        | Some shell ->
            let shared = new ShellSystem(work, shell, equations)
            (fun b tolerance -> shared.Solve(b, tolerance)), shared
        | None ->
            let hierarchy = new Hierarchy(work, equations, costs, true, false)

            let solve (b: float[]) (tolerance: float) =
                match hierarchy.Solve(b, tolerance, settings.MaxIterations) with
                | run, true -> run.X, run.Steps
                | run, false ->
                    Fail.computation
                        $"The iterative solver did not converge: after {run.Steps} iterations the residual was {Show.rough run.Reduction} of the first. Use the direct solver, or allow more iterations."

            solve, hierarchy

    let cycled (sigma: float) : ShiftedSolver =
        let equations = equationsAt pencil.Supports sigma
        let (iterate, owned), image = iterating equations, Array.zeroCreate model.Size

        let solve (b: float[]) (guess: float[]) =
            let whole = model.Nodes.Dot(work, b, b)
            equations.Operator.Apply(guess, image)
            model.Nodes.Sum image
            Vectors.add work -1.0 image b
            pencil.Restrict b
            // What a good guess has gained need not be gained again.
            let aim = Math.Clamp(1e-10 * sqrt (whole / (model.Nodes.Dot(work, b, b) + 1e-300)), 1e-9, 0.1)
            let change, steps = iterate b (max aim settings.Tolerance)
            iterations <- iterations + steps
            Bulk.init work change.Length (fun i -> guess[i] + change[i])

        { Sigma = sigma; Solve = solve; Owned = owned }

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

    member _.Method: string =
        match settings.Solver with
        | _ when isDirect -> "direct"
        | LinearSolver.Distributed solver -> solver.Name
        | _ -> "iterative"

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
        pencil.Restrict b

        if pencil.Supports.LeaveAnyFree then
            Array.Copy((solverAt sigma).Solve b[.. model.Size - 1] guess, b, model.Size)

        bubbles.Expand(sigma, b)

    interface IDisposable with
        member _.Dispose() =
            kept |> Seq.iter _.Owned.Dispose()
            kept.Clear()
