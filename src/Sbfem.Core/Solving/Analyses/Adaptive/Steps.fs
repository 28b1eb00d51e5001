namespace Sbfem.Core.Solving

open System.Diagnostics
open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Core.Model

/// Where refinement stands before a solve.
[<NoEquality; NoComparison>]
type internal Stage = { Setup: Setup; Plan: OpenCellPlan; IsRefined: bool }

/// A step that was solved.
[<NoEquality; NoComparison>]
type internal SolvedStep<'Found> =
    {
        Stage: Stage
        /// The model with the problem's own loads. That of a solution may have those of one time only.
        Model: DiscreteModel
        Analysis: AdaptiveAnalysis<'Found>
        Estimated: Estimated<'Found>
        Jumps: Jump[]
        Ridges: Ridge[]
        /// How much each element's error counts; less than 1 only near a jump.
        Weights: float[]
        /// For an uncertainty, once the error is small enough for them to mean something.
        Readings: Reading list option
        Headline: string option
        Seconds: float
    }

    member step.Assessed: Assessed = step.Estimated.Assessed
    member step.Squares: float[] = Array.map2 (*) step.Weights step.Assessed.Squares
    member step.Error: float = sqrt (Array.sum step.Squares)

    member step.Summary: AccuracyStep =
        let model = step.Assessed.Model
        let cells = if step.Stage.IsRefined then model.Mesh.CellCount else model.Given.Mesh.SourceCellCount

        let uncertainty =
            model.Setup.Problem.Uncertainty
            |> Option.map (fun _ ->
                if step.Analysis.IsErrorSquared then
                    step.Error ** 2.0
                else
                    step.Readings |> Option.fold (fun _ -> Readings.worst) infinity)

        AccuracyStep(
            model.CountUnknowns(),
            cells,
            model.Space.Order,
            step.Assessed.Error,
            step.Error,
            uncertainty,
            step.Seconds
        )

/// One step of refinement: mark, refine, solve and estimate.
module internal Steps =
    let private discretise (run: Run) (stage: Stage) : OpenCells * DiscreteModel =
        // The curves of a cell may leave it without a centre at a low order.
        let rec atOrder (setup: Setup) =
            match Outcome.attempt (fun () -> OpenCells.makeBy stage.Plan run.Work setup) with
            | Error(BadMesh _) when run.Problem.Accuracy.IsSome && setup.Order < Limits.order setup.Mesh.Dim ->
                atOrder (setup.WithOrder(setup.Order + 1))
            | outcome -> { Outcome.get outcome with Given = run.Root }

        run.Settings.Collectively(fun () ->
            let cells = atOrder stage.Setup
            cells, DiscreteModel.Create(run.Work, cells, run.Settings))

    /// A load or a reaction on no area has infinite energy, as a jump has.
    let private atPoints (solution: SolutionData) : Jump[] =
        let model = solution.Function.Model

        [| for i in Totals.activePoints model solution.Totals do
               for at in (PointTerms.find model).[i].At |> Array.collect model.Setup.Period.Repeated do
                   if model.Mesh.Extent.Grown(model.Mesh.Slack).Contains at then
                       { At = at; Vertex = -1; Entry = -1; Values = 0.0, 0.0 } |]

    /// The step with a third order in its estimate.
    let confirm (run: Run) (step: SolvedStep<'Found>) : SolvedStep<'Found> =
        let clock = Stopwatch.StartNew()

        match step.Estimated.Confirm with
        | Some confirmed ->
            let estimated = confirmed run
            { step with Estimated = estimated; Seconds = step.Seconds + clock.Elapsed.TotalSeconds }
        | None -> step

    /// The solution of a step, with its estimate. `flaw` is the relative error of the model.
    let answer
        (run: Run)
        (step: SolvedStep<'Found>)
        (steps: AccuracyStep list, reason: StopReason, seconds: float)
        (flaw: float, warnings: Diagnostic list)
        : Solution =
        let assessed = step.Assessed
        // A source that jumps within cells is integrated with an error that no order follows smoothly.
        let erratic =
            if assessed.Model.Setup.Materials.Sources |> Array.exists (Array.exists Field.mayJump) then
                0.1 * assessed.Error
            else
                0.0

        // A load at a point moves to a vertex within the mesh's slack. A large misfit is in the flaw.
        let misplaced =
            (if Stopping.isMisfit run.Root run.Allowed then 0.0 else run.Root.Mesh.Naming.Misfit)
            + (if run.Problem.Points.IsEmpty || step.Jumps.Length = 0 then 0.0 else 1e-6)

        let orders = { assessed.Orders with Shared = assessed.Orders.Shared + erratic + misplaced + flaw }

        let estimate =
            Estimate(OrderUncertainties(orders, step.Jumps, Estimation.indicators assessed), steps, reason, seconds)

        Solution(ScaledApproximation(orders.Main.Answering(run.Asked, warnings)), estimate, run.Settings)

    /// The run and the step as each load case sees them; or themselves, if there are no cases.
    let byCase (run: Run) (step: SolvedStep<'Found>) : (Run * SolvedStep<'Found>) list =
        let ofCase (asked: Problem, assessed: Assessed) =
            { run with Asked = asked },
            { step with
                Estimated = { step.Estimated with Assessed = assessed }
                Jumps = Array.append (Jumps.find assessed.Model.Setup) (atPoints assessed.Orders.Main) }

        if step.Estimated.Cases.IsEmpty then [ run, step ] else List.map ofCase step.Estimated.Cases

    /// The step with the readings of its numbers, if an uncertainty is asked of those.
    let read (run: Run) (step: SolvedStep<'Found>) : SolvedStep<'Found> =
        if run.Asked.Uncertainty.IsNone || step.Analysis.IsErrorSquared || step.Readings.IsSome then
            step
        else
            let solutions =
                [ for own, case in byCase run step ->
                      answer own case ([ step.Summary ], StopReason.NotAsked, 0.0) (0.0, []) ]

            run.Settings.Collectively(fun () ->
                { step with
                    Readings =
                        Some(List.collect Readings.take solutions |> List.sortBy (fun reading -> -reading.Share))
                    Headline = Some(Readings.headline (List.last solutions)) })

    /// The squares of the elements' errors as they count, and the error to aim at. While numbers are not sure enough,
    /// an error counts by how near it lies to those.
    let private aimOf (run: Run) (step: SolvedStep<'Found>) : float[] * float =
        let model, accuracy = step.Assessed.Model, max 3e-12 run.Problem.Accuracy.Value

        match step.Readings, run.Asked.Uncertainty with
        | Some readings, Some share when Readings.worst readings > share ->
            let places = readings |> List.filter (fun reading -> reading.Share > share) |> List.map _.Subject.Place
            let reach = 0.1 * model.Mesh.Extent.Diameter

            let nearness (e: int) (place: Point option) =
                let size =
                    if (model.Extent e).IsExterior then
                        infinity
                    else
                        model.Mesh.Reach(model.FacetsOf e, model.Places[e])

                place
                |> Option.fold
                    (fun _ at ->
                        pown (reach / (0.1 * reach + max 0.0 ((at - model.Places[e]).Length - size))) model.Mesh.Dim)
                    1.0

            let squares =
                step.Squares |> Array.mapi (fun e square -> square * (places |> List.map (nearness e) |> List.max))

            let whole = Array.sum squares

            squares |> Array.map (fun square -> square * step.Error ** 2.0 / (whole + 1e-300)),
            max 3e-12 (step.Error * System.Math.Clamp(share / Readings.worst readings, 0.01, 0.7))
        | _ -> step.Squares, accuracy

    /// A step that seems to reach the accuracy is confirmed, and only that is sure to be searched for hidden loads.
    /// `clock` has run since the step began.
    let private solve
        (analysis: AdaptiveAnalysis<'Found>)
        (run: Run)
        (clock: Stopwatch)
        (searches: bool)
        (stage: Stage)
        (cells: OpenCells, model: DiscreteModel)
        : SolvedStep<'Found> =
        run.Known |> Option.iter _.NextStep()
        let accuracy = run.Problem.Accuracy
        let estimated = analysis.Solve run searches cells model

        let jumps =
            model.Whole.Collectively(fun () ->
                Array.append (Jumps.find model.Setup) (atPoints estimated.Assessed.Orders.Main))

        let ridges = if accuracy.IsSome then Ridges.find model.Setup jumps else [||]

        let step =
            { Stage = stage
              Model = model
              Analysis = analysis
              Estimated = estimated
              Jumps = jumps
              Ridges = ridges
              Weights = Marking.weights model jumps ridges
              Readings = estimated.Readings
              Headline = None
              Seconds = clock.Elapsed.TotalSeconds }

        if step.Assessed.IsFromBelow then
            // A higher order is dear, and is worth its cost only if it may show the numbers to be sure.
            let quick = read run step
            let excess = quick.Summary.Uncertainty.Value / run.Asked.Uncertainty.Value
            let isLate = run.Asked.MaxSeconds |> Option.exists (fun limit -> 12.0 * step.Seconds > limit)

            let settled = { quick with Estimated = { estimated with Confirm = None } }

            if excess > 1.0 && excess < 100.0 && not isLate then
                Outcome.attempt (fun () -> read run (confirm run step)) |> Result.defaultValue settled
            else
                settled
        elif step.Error <= run.Gate then
            read run (confirm run step)
        else
            step

    let first (analysis: AdaptiveAnalysis<'Found>) (run: Run) (clock: Stopwatch) : SolvedStep<'Found> =
        let stage = { Setup = run.Root; Plan = OpenCellPlan.None; IsRefined = false }
        solve analysis run clock true stage (discretise run stage)

    /// The stage after a move. Open cells keep their cells while the order stays, so that cutting their facets is sure to help.
    let private advance (work: Work) (step: SolvedStep<'Found>) (move: Move) : Stage =
        let model, confined = step.Model, step.Stage.Plan.Confined + Set move.Confined

        let isKept (e: int) =
            not (confined.Contains(Marking.vertexOf model e)) && model.Dofs.Length e <= Marking.MostOpenUnknowns

        if move.Marks.Length = 0 && move.Confined.Length = 0 then
            { step.Stage with
                Setup = step.Stage.Setup.WithOrder move.Order
                Plan = { OpenCellPlan.None with Confined = confined } }
        else
            let kept =
                if move.Order = model.Space.Order && model.Mesh.Dim = 2 then
                    model.SingularElements |> Array.map fst |> Array.filter isKept
                else
                    [||]

            let isInKept (cell: int) = Array.contains (model.ElementOf cell) kept

            let edited =
                Refinement.apply work (Marking.mostFacets model move.Order) isInKept move.Marks (model.Setup.TrueMesh())

            { Setup = model.Setup.WithOrder(move.Order).On edited
              Plan =
                { Kept = Map [ for e in kept -> Marking.vertexOf model e, model.Patch(e).Cells ]
                  Confined = confined }
              IsRefined = true }

    /// Curved facets on the periodic sides of a solid cannot be cut to fit each other, so there the order rises instead.
    let private prepare (run: Run) (step: SolvedStep<'Found>) (move: Move) : Stage * (OpenCells * DiscreteModel) =
        let model = step.Assessed.Model

        let after (own: Move) =
            let stage = run.Settings.Collectively(fun () -> advance run.Work step own)
            stage, discretise run stage

        match Outcome.attempt (fun () -> after move) with
        | Error(BadMesh _) when
            model.Setup.HasSeams && model.Mesh.Dim = 3 && model.Space.Order < Marking.highestOrder model
            ->
            after { move with Order = max move.Order (model.Space.Order + 1); Marks = [||] }
        | outcome -> Outcome.get outcome

    /// The next step, or why there is none. If it would pass a bound, or proves too large, a smaller one is tried.
    let next (run: Run) (step: SolvedStep<'Found>) (bounds: Bound list) : Result<SolvedStep<'Found>, Stop> =
        let model, (squares, accuracy), clock = step.Assessed.Model, aimOf run step, Stopwatch.StartNew()
        let tightest = List.minBy _.Room bounds

        let rec attempt (aim: float) =
            run.Work.Report("refining", 0.0)

            let move =
                Marking.next run.Work step.Assessed (step.Jumps, step.Ridges) squares accuracy aim
                |> ContactEdges.move step.Assessed (defaultArg run.Asked.Uncertainty 1.0) (defaultArg step.Readings [])

            let stage, (cells, finer) = prepare run step move

            let retry (share: float) (stop: Stop) =
                let smaller = 1.0 + (min aim move.Growth - 1.0) * min 0.9 share
                if smaller < 1.03 then Error stop else attempt smaller

            let share (bound: Bound) = (bound.Room - 1.0) / max 1e-9 (bound.Cost finer / bound.Cost model - 1.0)
            let passed = List.minBy share bounds

            if share passed < 1.0 then
                retry (max 0.2 (0.95 * share passed)) passed.Stop
            elif
                finer.Size = model.Size
                && finer.Mesh.FacetCount = model.Mesh.FacetCount
                && stage.Plan.Confined = step.Stage.Plan.Confined
            then
                Error(if tightest.Room < 2.0 || aim < 1.5 then tightest.Stop else Stopping.stuck step.Assessed)
            else
                match
                    Outcome.attempt (fun () ->
                        solve step.Analysis run clock (Array.sum step.Assessed.Hidden > 0.0) stage (cells, finer))
                with
                | Error(TooLarge _ as error) -> retry 0.3 (Stopping.failure error)
                | outcome -> Ok(Outcome.get outcome)

        // A forecast that reaches further than this often overshoots, and in 3D that is dear.
        let stride = if model.Mesh.Dim = 3 then max 6.0 (20_000.0 / float model.Size) else infinity
        if tightest.Room < 1.2 then Error tightest.Stop else attempt (min stride tightest.Room)
