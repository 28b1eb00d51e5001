namespace Sbfem.Core

open System
open System.Diagnostics
open System.Threading

/// A step, with those that led to it, the latest first.
[<NoEquality; NoComparison>]
type private Trail = { Last: SolvedStep; Before: AccuracyStep list }

/// The adaptive analysis: solve, estimate, mark and refine, until the error is below the accuracy.
module internal Adaptive =
    /// The next step, under the time limit and with progress that names it; or why there is none.
    let private attempt
        (run: Run)
        (clock: Stopwatch)
        (limit: CancellationToken)
        (trail: Trail)
        : Result<SolvedStep, Stop> =
        let label = $"step {trail.Before.Length + 2}, error {Show.brief trail.Last.Error}: "

        let settings =
            { run.Settings with
                Cancellation = limit
                Progress = fun stage -> run.Settings.Progress(label + stage) }

        let bounds = Stopping.bounds run.Definition trail.Last.Assessed clock.Elapsed.TotalSeconds trail.Last.Seconds

        try
            Outcome.attempt (fun () ->
                Steps.next { run with Work = settings.Work; Settings = settings } trail.Last bounds)
            |> Result.defaultWith (Stopping.failure >> Error)
        with :? OperationCanceledException when
            limit.IsCancellationRequested && not run.Settings.Cancellation.IsCancellationRequested ->
            Error(Stopping.seconds run.Definition.MaxSeconds.Value)

    /// Gives the best step, and why refinement ended.
    let private refine (run: Run) (clock: Stopwatch) (accuracy: float) : Trail * Stop =
        use limit = CancellationTokenSource.CreateLinkedTokenSource run.Settings.Cancellation

        let rec loop (trail: Trail) (errors: float list) (bestSoFar: Trail) =
            // Above round-off a coarser step may only seem better, since it has not yet seen all of the solution.
            let best =
                if trail.Last.Error <= bestSoFar.Last.Error || bestSoFar.Last.Error > 1e-7 then trail else bestSoFar

            if trail.Last.Error <= accuracy then
                trail, Stopping.reached
            elif Stopping.isStalled trail.Last.Assessed errors then
                best, Stopping.stuck trail.Last.Assessed
            else
                match attempt run clock limit.Token trail with
                | Ok next ->
                    loop { Last = next; Before = trail.Last.Summary :: trail.Before } (next.Error :: errors) best
                | Error stop -> best, stop

        let start = { Last = Steps.first run clock; Before = [] }

        // Several processes would not all notice it at the same point.
        if run.Definition.MaxSeconds.IsSome && run.Processes.Ranks = 1 then
            limit.CancelAfter(
                int (Math.Clamp(1e3 * (run.Definition.MaxSeconds.Value - clock.Elapsed.TotalSeconds), 0.0, 2e9))
            )

        loop start [ start.Last.Error ] start

    /// With an accuracy the curves are kept whole, whatever the first order is.
    let private rootOf (work: Work) (definition: Definition) : Setup =
        let mesh, order = definition.Mesh, definition.Order
        Limits.requireOrder mesh.Dim order

        if definition.Accuracy.IsNone || mesh.Bulges.Length = 0 then
            Setup.Create(work, definition)
        else
            let whole = max (max 2 order) (defaultArg mesh.Naming.CadOrder (Limits.order mesh.Dim))

            Setup
                .Create(work, { definition with Order = whole })
                .WithOrder(if definition.Physics.IsElastic then max 2 order else order)

    /// The solution of the last step, with its estimate and with warnings of what was not reached.
    let private answer
        (run: Run)
        (settings: Settings)
        (asked: Definition)
        (clock: Stopwatch)
        (trail: Trail, stop: Stop)
        : Solution =
        let isOutOfRoom = stop.Reason = StopReason.Seconds || stop.Reason = StopReason.Memory
        let last = if isOutOfRoom then trail.Last else Steps.confirm run trail.Last
        let model, assessed = last.Assessed.Model, last.Assessed

        let flaw =
            run.Processes.Collectively(fun () ->
                Stopping.ofModel run.Root last.Jumps (defaultArg asked.Accuracy assessed.Error) model.Space.Order)

        let outcome = if stop.Reason = StopReason.Reached then flaw |> Option.fold (fun _ -> fst) stop else stop
        // A source that jumps within cells is integrated with an error that no order follows smoothly.
        let erratic =
            if model.Setup.Materials.Sources |> Array.exists (Array.exists Field.mayJump) then
                0.1 * assessed.Error
            else
                0.0

        let orders =
            { assessed.Orders with
                Shared = assessed.Orders.Shared + erratic + Option.fold (fun _ -> snd) 0.0 flaw }

        let warnings =
            [ yield! Loads.unresolved run.Work model
              yield! Option.toList (Stopping.ofDrawnCurves run.Root assessed.Error)
              if asked.Accuracy.IsSome && outcome.Reason <> StopReason.Reached then
                  $"The accuracy of {Show.brief asked.Accuracy.Value} was not reached: {outcome.Cause}."
              match flaw with
              | Some(cause, _) when cause.Reason = StopReason.Model && outcome.Reason <> StopReason.Model ->
                  $"The error is larger than estimated: {cause.Cause}."
              | _ -> () ]

        let steps = List.rev (last.Summary :: trail.Before)

        let estimate =
            Estimate(
                orders,
                last.Jumps,
                Estimation.indicators assessed,
                steps,
                outcome.Reason,
                clock.Elapsed.TotalSeconds
            )

        Solution(orders.Main.Answering(asked, warnings), estimate, settings)

    /// The static analysis, refined and estimated as far as the problem asks for that.
    let solve (settings: Settings) (definition: Definition) : Solution =
        Definition.requireLimits definition

        if definition.Accuracy.IsNone && not definition.Estimates then
            Static.solve settings definition
        else
            let clock, work = Stopwatch.StartNew(), settings.Work

            let run =
                { Work = work
                  Settings =
                    { settings with
                        Tolerance = min settings.Tolerance (max 1e-14 (1e-4 * defaultArg definition.Accuracy 1e-4)) }
                  Root = Communicator(settings.Solver).Collectively(fun () -> rootOf work definition)
                  Known = definition.Accuracy |> Option.map (fun _ -> KnownMatrices()) }

            match definition.Accuracy with
            | Some accuracy -> refine run clock accuracy
            | None -> { Last = Steps.first run clock; Before = [] }, { Reason = StopReason.NotAsked; Cause = "" }
            |> answer run settings definition clock
