namespace Sbfem.Core

open System.Diagnostics

/// Where refinement stands before a solve.
[<NoEquality; NoComparison>]
type internal Stage = { Setup: Setup; Plan: OpenCellPlan; IsRefined: bool }

/// A step that was solved.
[<NoEquality; NoComparison>]
type internal SolvedStep =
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

/// One step of refinement: mark, refine, solve and estimate.
module internal Steps =
    let private discretise (run: Run) (stage: Stage) : OpenCells * DiscreteModel =
        // The curves of a cell may leave it without a centre at a low order.
        let rec atOrder (setup: Setup) =
            match Outcome.attempt (fun () -> OpenCells.makeBy stage.Plan run.Work setup) with
            | Error(BadMesh _) when run.Definition.Accuracy.IsSome && setup.Order < Limits.order setup.Mesh.Dim ->
                atOrder (setup.WithOrder(setup.Order + 1))
            | outcome -> { Outcome.get outcome with Given = run.Root }

        run.Processes.Collectively(fun () ->
            let cells = atOrder stage.Setup
            cells, DiscreteModel.Create(run.Work, cells, run.Processes))

    /// A load or a reaction on no area has infinite energy, as a jump has.
    let private atPoints (solution: SolutionData) : Jump[] =
        let model = solution.Function.Model

        [| for i in Totals.activePoints model solution.Totals do
               for at in (PointTerms.find model).[i].At -> { At = at; Vertex = -1; Entry = -1; Values = 0.0, 0.0 } |]

    /// The step with a third order in its estimate.
    let confirm (run: Run) (step: SolvedStep) : SolvedStep =
        let clock = Stopwatch.StartNew()

        if step.Assessed.Orders.Solutions.Length > 2 || step.Assessed.Set |> Option.exists _.Confirm.IsNone then
            step
        else
            let assessed =
                match step.Assessed.Set with
                | Some several -> several.Confirm.Value run
                | None -> Estimation.confirm run (Estimation.withHiddenLoads run step.Assessed)

            { step with Assessed = assessed; Seconds = step.Seconds + clock.Elapsed.TotalSeconds }

    /// A step that seems to reach the accuracy is confirmed, and only that is sure to be searched for hidden loads.
    /// `clock` has run since the step began.
    let private solve
        (run: Run)
        (clock: Stopwatch)
        (searches: bool)
        (stage: Stage)
        (cells: OpenCells, model: DiscreteModel)
        : SolvedStep =
        run.Known |> Option.iter _.NextStep()
        let accuracy = run.Definition.Accuracy

        let plain =
            match run.Analysis with
            | Some assess -> assess run cells model
            | None -> Estimation.assess run cells (run.Solve model)

        let assessed = if searches then Estimation.withHiddenLoads run plain else plain

        let jumps =
            model.Processes.Collectively(fun () ->
                Array.append (Jumps.find model.Setup) (atPoints assessed.Orders.Main))

        let ridges = if accuracy.IsSome then Ridges.find model.Setup jumps else [||]

        let step =
            { Stage = stage
              Assessed = assessed
              Jumps = jumps
              Ridges = ridges
              Weights = Marking.weights model jumps ridges
              Seconds = clock.Elapsed.TotalSeconds }

        if accuracy |> Option.exists (fun goal -> step.Error <= goal) then confirm run step else step

    let first (run: Run) (clock: Stopwatch) : SolvedStep =
        let stage = { Setup = run.Root; Plan = OpenCellPlan.None; IsRefined = false }
        solve run clock true stage (discretise run stage)

    /// The stage after a move. Open cells keep their cells while the order stays, so that cutting their facets is sure to help.
    let private advance (work: Work) (step: SolvedStep) (move: Move) : Stage =
        let model, confined = step.Assessed.Model, step.Stage.Plan.Confined + Set move.Confined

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
    let private prepare (run: Run) (step: SolvedStep) (move: Move) : Stage * (OpenCells * DiscreteModel) =
        let model = step.Assessed.Model

        let after (own: Move) =
            let stage = run.Processes.Collectively(fun () -> advance run.Work step own)
            stage, discretise run stage

        match Outcome.attempt (fun () -> after move) with
        | Error(BadMesh _) when
            model.Setup.HasSeams && model.Mesh.Dim = 3 && model.Space.Order < Marking.highestOrder model
            ->
            after { move with Order = max move.Order (model.Space.Order + 1); Marks = [||] }
        | outcome -> Outcome.get outcome

    /// The next step, or why there is none. If it would pass a bound, or proves too large, a smaller one is tried.
    let next (run: Run) (step: SolvedStep) (bounds: Bound list) : Result<SolvedStep, Stop> =
        let model, accuracy, clock = step.Assessed.Model, max 3e-12 run.Definition.Accuracy.Value, Stopwatch.StartNew()
        let tightest = List.minBy _.Room bounds

        let rec attempt (aim: float) =
            run.Work.Report("refining", 0.0)
            let move = Marking.next run.Work step.Assessed (step.Jumps, step.Ridges) step.Squares accuracy aim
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
                        solve run clock (Array.sum step.Assessed.Hidden > 0.0) stage (cells, finer))
                with
                | Error(TooLarge _ as error) -> retry 0.3 (Stopping.failure error)
                | outcome -> Ok(Outcome.get outcome)

        // A forecast that reaches further than this often overshoots, and in 3D that is dear.
        let stride = if model.Mesh.Dim = 3 then max 6.0 (20_000.0 / float model.Size) else infinity
        if tightest.Room < 1.2 then Error tightest.Stop else attempt (min stride tightest.Room)
