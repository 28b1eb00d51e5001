namespace Sbfem.Core

open System
open System.Diagnostics
open System.Threading

/// Where refinement has ended.
[<NoEquality; NoComparison>]
type internal Refined =
    {
        Last: SolvedStep
        Steps: AccuracyStep list
        Reason: StopReason
        /// The relative error of the model, which refinement cannot mend.
        Flaw: float
        /// Of what was not reached.
        Warnings: string list
    }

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
        mesh.RequireWhole "An accuracy or an estimate"
        Limits.requireOrder mesh.Dim order

        if definition.Accuracy.IsNone || mesh.Bulges.Length = 0 then
            Setup.Create(work, definition)
        else
            let whole = max (max 2 order) (defaultArg mesh.Naming.CadOrder (Limits.order mesh.Dim))

            Setup
                .Create(work, { definition with Order = whole })
                .WithOrder(if definition.Physics.IsElastic then max 2 order else order)

    let private conclude (run: Run) (trail: Trail, stop: Stop) : Refined =
        let isOutOfRoom, accuracy =
            stop.Reason = StopReason.Seconds || stop.Reason = StopReason.Memory, run.Definition.Accuracy

        let last = if isOutOfRoom then trail.Last else Steps.confirm run trail.Last
        let error, order = last.Assessed.Error, last.Assessed.Model.Space.Order

        let flaw =
            run.Processes.Collectively(fun () -> Stopping.ofModel run.Root last.Jumps (defaultArg accuracy error) order)

        let outcome = if stop.Reason = StopReason.Reached then flaw |> Option.fold (fun _ -> fst) stop else stop

        { Last = last
          Steps = List.rev (last.Summary :: trail.Before)
          Reason = outcome.Reason
          Flaw = Option.fold (fun _ -> snd) 0.0 flaw
          Warnings =
            [ yield! Option.toList (Stopping.ofDrawnCurves run.Root error)
              if accuracy.IsSome && outcome.Reason <> StopReason.Reached then
                  $"The accuracy of {Show.brief accuracy.Value} was not reached: {outcome.Cause}."
              match flaw with
              | Some(cause, _) when cause.Reason = StopReason.Model && outcome.Reason <> StopReason.Model ->
                  $"The error is larger than estimated: {cause.Cause}."
              | _ -> () ] }

    /// Estimates, and refines if the problem has an accuracy. See `Run.Analysis`.
    let refineWith
        (analysis: (Run -> OpenCells -> DiscreteModel -> Assessed) option)
        (settings: Settings)
        (definition: Definition)
        : Refined =
        let clock, work = Stopwatch.StartNew(), settings.Work

        let run =
            { Work = work
              Settings =
                { settings with
                    Tolerance = min settings.Tolerance (max 1e-14 (1e-4 * defaultArg definition.Accuracy 1e-4)) }
              Root = Communicator(settings.Solver).Collectively(fun () -> rootOf work definition)
              Known = definition.Accuracy |> Option.map (fun _ -> KnownMatrices())
              Analysis = analysis }

        match definition.Accuracy with
        | Some accuracy -> refine run clock accuracy
        | None -> { Trail.Last = Steps.first run clock; Before = [] }, { Stop.Reason = StopReason.NotAsked; Cause = "" }
        |> conclude run

    /// The solution of the last step, with its estimate.
    let private answer (settings: Settings) (asked: Definition) (clock: Stopwatch) (refined: Refined) : Solution =
        let model, assessed = refined.Last.Assessed.Model, refined.Last.Assessed

        // A source that jumps within cells is integrated with an error that no order follows smoothly.
        let erratic =
            if model.Setup.Materials.Sources |> Array.exists (Array.exists Field.mayJump) then
                0.1 * assessed.Error
            else
                0.0

        let orders = { assessed.Orders with Shared = assessed.Orders.Shared + erratic + refined.Flaw }
        let warnings = Loads.unresolved settings.Work model @ refined.Warnings

        let estimate =
            Estimate(
                orders,
                refined.Last.Jumps,
                Estimation.indicators assessed,
                refined.Steps,
                refined.Reason,
                clock.Elapsed.TotalSeconds
            )

        Solution(orders.Main.Answering(asked, warnings), estimate, settings)

    /// The static analysis, refined and estimated as far as the problem asks for that.
    let solve (settings: Settings) (definition: Definition) : Solution =
        Definition.requireLimits definition

        if definition.Accuracy.IsNone && not definition.Estimates then
            Static.solve settings definition
        else
            let clock = Stopwatch.StartNew()
            answer settings definition clock (refineWith None settings definition)
