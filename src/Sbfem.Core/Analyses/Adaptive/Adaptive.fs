namespace Sbfem.Core

open System.Diagnostics
open System.Threading

/// Where refinement stands before a solve.
[<NoEquality; NoComparison>]
type private Stage = { Setup: Setup; Plan: OpenCellPlan; IsRefined: bool }

/// A step that was solved.
[<NoEquality; NoComparison>]
type private SolvedStep =
    {
        Stage: Stage
        Assessed: Assessed
        Jumps: Jump[]
        Ridges: Ridge[]
        /// How much each element's error counts; less than 1 only near a jump.
        Weights: float[]
        Seconds: float
    }

    member step.Squares: float[] = Array.map2 (*) step.Weights step.Assessed.Squares
    member step.Error: float = sqrt (Array.sum step.Squares)

    member step.Summary: AccuracyStep =
        let model = step.Assessed.Model
        let cells = if step.Stage.IsRefined then model.Mesh.CellCount else model.Given.Mesh.SourceCellCount
        AccuracyStep(model.CountUnknowns(), cells, model.Space.Order, step.Assessed.Error, step.Seconds)

/// The adaptive analysis: solve, estimate, mark and refine, until the error is below the accuracy.
module internal Adaptive =
    let private discretise
        (work: Work)
        (processes: Communicator)
        (root: Setup)
        (stage: Stage)
        : OpenCells * DiscreteModel =
        // The curves of a cell may leave it without a centre at a low order.
        let rec atOrder (setup: Setup) =
            match Outcome.attempt (fun () -> OpenCells.makeBy stage.Plan work setup) with
            | Error(BadMesh _) when setup.Definition.Accuracy.IsSome && setup.Order < Limits.order setup.Mesh.Dim ->
                atOrder (setup.WithOrder(setup.Order + 1))
            | outcome -> { Outcome.get outcome with Given = root }

        processes.Collectively(fun () ->
            let cells = atOrder stage.Setup
            cells, DiscreteModel.Create(work, cells, processes))

    let private confirmed (work: Work) (settings: Settings) (step: SolvedStep) : SolvedStep =
        let clock = Stopwatch.StartNew()

        if step.Assessed.Orders.Solutions.Length <> 2 then
            step
        else
            let assessed = Estimation.confirm work settings step.Assessed
            { step with Assessed = assessed; Seconds = step.Seconds + clock.Elapsed.TotalSeconds }

    /// A step that seems to reach the accuracy gets a third order to confirm it. `clock` has run since the step began.
    let private solveStep
        (work: Work)
        (settings: Settings)
        (clock: Stopwatch)
        (stage: Stage)
        (cells: OpenCells, model: DiscreteModel)
        : SolvedStep =
        let accuracy = model.Setup.Definition.Accuracy

        let assessed =
            Estimation.assess work settings (defaultArg accuracy 0.0) cells (Static.solveModel work settings model)

        let jumps = model.Processes.Collectively(fun () -> Jumps.find model.Setup)
        let ridges = if accuracy.IsSome then Ridges.find model.Setup jumps else [||]

        let step =
            { Stage = stage
              Assessed = assessed
              Jumps = jumps
              Ridges = ridges
              Weights = Marking.weights model jumps ridges
              Seconds = clock.Elapsed.TotalSeconds }

        if accuracy |> Option.forall (fun goal -> step.Error <= goal) then
            confirmed work settings step
        else
            step

    /// The stage after a move. Open cells keep their cells while the order stays, so that cutting their facets is sure to help.
    let private advance (work: Work) (step: SolvedStep) (move: Move) : Stage =
        let model, confined = step.Assessed.Model, step.Stage.Plan.Confined + Set move.Confined

        if move.Marks.Length = 0 && move.Confined.Length = 0 then
            { step.Stage with
                Setup = step.Stage.Setup.WithOrder move.Order
                Plan = { OpenCellPlan.None with Confined = confined } }
        else
            let kept =
                [| for e, _ in
                       (if move.Order = model.Space.Order && model.Mesh.Dim = 2 then model.SingularElements else [||]) do
                       if not (confined.Contains(Marking.vertexOf model e)) && model.Dofs.Length e <= 500 then e |]

            let isKept (cell: int) = Array.contains (model.ElementOf cell) kept

            let edited =
                Refinement.apply work (Marking.mostFacets model move.Order) isKept move.Marks (model.Setup.TrueMesh())

            { Setup = model.Setup.WithOrder(move.Order).On edited
              Plan =
                { Kept = Map [ for e in kept -> Marking.vertexOf model e, model.Patch(e).Cells ]
                  Confined = confined }
              IsRefined = true }

    /// The next step, or why there is none. If it has too many unknowns, a smaller one is tried.
    let rec private tryNext
        (work: Work)
        (settings: Settings)
        (root: Setup)
        (step: SolvedStep)
        (room: float, bound: Stop)
        : Result<SolvedStep, Stop> =
        let model, definition, clock = step.Assessed.Model, root.Definition, Stopwatch.StartNew()

        if room < 1.1 then
            Error bound
        else
            work.Report("refining", 0.0)

            let move =
                Marking.next
                    work
                    step.Assessed
                    (step.Jumps, step.Ridges)
                    step.Squares
                    (max 1e-13 definition.Accuracy.Value)
                    room

            let stage = model.Processes.Collectively(fun () -> advance work step move)
            let cells, next = discretise work model.Processes root stage
            let growth = float (next.CountUnknowns()) / float (model.CountUnknowns())

            if
                (if bound.Reason = StopReason.Unknowns then
                     next.CountUnknowns() > definition.MaxUnknowns.Value
                 else
                     growth > 1.3 * room)
            then
                tryNext
                    work
                    settings
                    root
                    step
                    (1.0 + 0.8 * (room - 1.0) * min 0.9 ((room - 1.0) / (growth - 1.0)), bound)
            elif next.Size = model.Size && next.Mesh.FacetCount = model.Mesh.FacetCount && move.Confined.Length = 0 then
                Error(if room < 2.0 then bound else Stopping.stuck step.Assessed)
            else
                Ok(solveStep work settings clock stage (cells, next))

    /// The settings of a later step: progress names the step and the error so far, and the time limit cancels it.
    let private forStep (settings: Settings) (limit: CancellationToken) (steps: AccuracyStep list) : Settings =
        let label = $"step {steps.Length + 1}, error {Show.rough steps.Head.Error}: "
        { settings with Cancellation = limit; Progress = fun stage -> settings.Progress(label + stage) }

    /// Refines from a first step on. Gives the best step, those before it with the latest first, and why it ended.
    let private refine
        (settings: Settings)
        (clock: Stopwatch)
        (root: Setup)
        (first: SolvedStep)
        : SolvedStep * AccuracyStep list * Stop =
        let definition = root.Definition
        use limit = CancellationTokenSource.CreateLinkedTokenSource settings.Cancellation

        // Several processes would not all notice it at the same point.
        if first.Assessed.Model.Processes.Ranks = 1 then
            definition.MaxSeconds
            |> Option.iter (fun seconds ->
                limit.CancelAfter(int (System.Math.Clamp(1e3 * (seconds - clock.Elapsed.TotalSeconds), 0.0, 2e9))))

        let attempt (step: SolvedStep) (steps: AccuracyStep list) =
            let own = forStep settings limit.Token steps

            try
                Outcome.attempt (fun () ->
                    tryNext
                        own.Work
                        own
                        root
                        step
                        (Stopping.room definition step.Assessed clock.Elapsed.TotalSeconds step.Seconds))
                |> Result.defaultWith (Stopping.failure >> Error)
            with :? System.OperationCanceledException when
                not settings.Cancellation.IsCancellationRequested && limit.IsCancellationRequested ->
                Error(Stopping.seconds definition.MaxSeconds.Value)

        let rec loop
            (step: SolvedStep)
            (before: AccuracyStep list)
            (errors: float list)
            (best: SolvedStep * AccuracyStep list)
            =
            // A coarser step may only seem better, since it has not yet seen all of the solution.
            let isBest = step.Error <= (fst best).Error || (fst best).Error > 1e-7
            let bestStep, beforeBest = if isBest then step, before else best

            if step.Error <= definition.Accuracy.Value then
                step, before, Stopping.reached
            elif Stopping.isStalled step.Assessed errors then
                bestStep, beforeBest, Stopping.stuck step.Assessed
            else
                match attempt step (step.Summary :: before) with
                | Ok next -> loop next (step.Summary :: before) (next.Error :: errors) (bestStep, beforeBest)
                | Error stop -> bestStep, beforeBest, stop

        loop first [] [ first.Error ] (first, [])

    /// With an accuracy the curves are kept whole, whatever the first order is.
    let private start (work: Work) (definition: Definition) : Setup =
        let mesh, order = definition.Mesh, definition.Order
        Limits.requireOrder mesh.Dim order

        if definition.Accuracy.IsNone || mesh.Bulges.Length = 0 then
            Setup.Create(work, definition)
        else
            let highest = max 2 (defaultArg mesh.Naming.CadOrder (Limits.order mesh.Dim))

            Setup
                .Create(work, { definition with Order = max order highest })
                .WithOrder(if definition.Physics.IsElastic then max 2 order else order)

    let private solveEstimated (given: Settings) (definition: Definition) : Solution =
        let clock, processes = Stopwatch.StartNew(), Communicator given.Solver

        let settings =
            { given with
                Tolerance = min given.Tolerance (max 1e-14 (1e-4 * defaultArg definition.Accuracy 1e-4)) }

        let work = given.Work
        let root = processes.Collectively(fun () -> start work definition)
        let stage = { Setup = root; Plan = OpenCellPlan.None; IsRefined = false }
        let first = solveStep work settings clock stage (discretise work processes root stage)

        let best, before, stop =
            if definition.Accuracy.IsSome then
                refine settings clock root first
            else
                first, [], { Reason = StopReason.NotAsked; Cause = "" }

        let last =
            if stop.Reason = StopReason.Seconds || stop.Reason = StopReason.Memory then
                best
            else
                confirmed work settings best

        let model, assessed = last.Assessed.Model, last.Assessed

        let flaw =
            processes.Collectively(fun () ->
                Stopping.ofModel root last.Jumps (defaultArg definition.Accuracy assessed.Error) model.Space.Order)

        let outcome = if stop.Reason = StopReason.Reached then flaw |> Option.fold (fun _ -> fst) stop else stop
        let orders = { assessed.Orders with Shared = assessed.Orders.Shared + Option.fold (fun _ -> snd) 0.0 flaw }

        let warnings =
            [ yield! Loads.unresolved work model
              match definition.Accuracy, flaw with
              | Some accuracy, _ when outcome.Reason <> StopReason.Reached ->
                  $"The accuracy of {Show.number accuracy} was not reached: {outcome.Cause}. The error is about {Show.rough assessed.Error}."
              | None, Some(cause, _) when cause.Reason = StopReason.Model ->
                  $"The error is larger than estimated: {cause.Cause}."
              | _ -> () ]

        let estimate =
            Estimate(
                orders,
                last.Jumps,
                Estimation.indicators assessed,
                List.rev (last.Summary :: before),
                outcome.Reason,
                clock.Elapsed.TotalSeconds
            )

        Solution(orders.Main.Answering(definition, warnings), estimate, given)

    /// The static analysis, refined and estimated as far as the problem asks for that.
    let solve (settings: Settings) (definition: Definition) : Solution =
        Definition.requireLimits definition

        if definition.Accuracy.IsSome || definition.Estimates then
            solveEstimated settings definition
        else
            Static.solve settings definition
