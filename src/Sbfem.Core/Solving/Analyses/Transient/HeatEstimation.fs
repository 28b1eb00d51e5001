namespace Sbfem.Core.Solving

open System
open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Core.Model

/// Error control in space for heat flow: each step of refinement follows the whole run at two orders.
module internal HeatEstimation =
    /// A run with more numbers than this is not kept, and is computed again once the mesh is settled.
    [<Literal>]
    let private MostKept = 1e7

    /// In a solid or a large mesh a higher order takes several times as long, so for an uncertainty the run is compared with a lower one.
    let private instants (run: Run) (schedule: Schedule) (cells: OpenCells) (model: DiscreteModel) : Instant seq =
        let isDear = model.Mesh.Dim = 3 || Estimation.isLarge 0.3 run.Asked
        let isFinest = isDear && model.Space.Order > 1 && run.Asked.Uncertainty.IsSome && run.Asked.Accuracy.IsNone
        TimeDoubts.instants run schedule (isFinest, 3.0 * schedule.Tolerance.Value) (cells, model)

    /// The error in energy, at the last time and where the energy is least sure, guards the field between the probes.
    let private solve
        (schedule: Schedule)
        (run: Run)
        (_: bool)
        (cells: OpenCells)
        (model: DiscreteModel)
        : Estimated<Run -> Instant seq> =
        let all, jumps = instants run schedule cells model, Jumps.find model.Setup
        let kept, doubts = ResizeArray<Instant>(), TimeDoubts(run.Asked, model, jumps)
        let mutable isKept = true
        let mutable worst: (float * Instant) option = None
        let mutable last: Instant option = None

        for instant in all do
            isKept <- isKept && float kept.Count * float model.Size < MostKept
            if isKept then kept.Add instant
            let low, high = instant.Orders.Solutions[0], instant.Orders.Solutions[1]
            doubts.Add instant
            last <- Some instant

            if instant.Moment.Time > 0.0 then
                let change = abs (high.Totals.Energy - low.Totals.Energy)
                if worst |> Option.forall (fun (known, _) -> change > known) then worst <- Some(change, instant)

        let assess = TimeDoubts.assess run cells
        let final = assess last.Value

        let hardest =
            worst
            |> Option.map snd
            |> Option.filter (fun own -> own.Moment.Time < last.Value.Moment.Time)
            |> Option.fold (fun _ -> assess) final

        // The nonlinear solver leaves a little noise in a level field, which is no error of the cells.
        let scale =
            List.max
                [ doubts.Energy
                  hardest.Energy
                  final.Energy
                  (if model.Setup.IsNonlinear then 1e-4 * doubts.EnergyOfRange else 0.0) ]

        // A solution that has died away need not be right in proportion.
        let weighted (own: Assessed) = own.Squares |> Array.map ((*) (min 1.0 (20.0 * own.Energy / scale)))
        let squares = Array.map2 max (weighted hardest) (weighted final)
        let assessed = { hardest with Squares = squares; IsSearched = true }
        let extremes = (ScaledApproximation last.Value.Orders.Main :> IApproximation).Extremes

        // A layer that is too thin for its cells shows as a value outside the physical range.
        for own in List.choose id [ extremes.Min; extremes.Max ] do
            let uncertainty = Uncertainty.ofExtreme last.Value.Orders jumps own
            doubts.Note(ResultKind.Value, "the range of the values", Subject.Whole, uncertainty)

        { Found = if isKept then (fun _ -> kept :> Instant seq) else fun own -> instants own schedule cells model
          Assessed = assessed
          Readings =
            run.Asked.Uncertainty |> Option.map (fun _ -> doubts.Readings [ TimeDoubts.ofField model jumps squares ])
          Cases = []
          Confirm = None }

    /// The problem on a mesh with cells that are thin enough for the first report after each sudden change.
    let private layered (work: Work) (schedule: Schedule) (given: Problem) : Problem =
        let problem = Cracking.apply work given
        let borders = schedule.Initial |> List.collect (LevelSet.ofField "The initial state" problem.Mesh.Slack)
        let mesh = Fitting.alongBorders work [ for border in borders -> border, Selection.all ] problem.Mesh

        let setup =
            Setup.Create(
                work,
                { problem with Mesh = mesh; Order = Limits.order mesh.Dim; Contacts = [] },
                Inertia.Included
            )

        let timeline = Timeline(work, setup, schedule.End)

        let soonest =
            TimeIntervals.create schedule timeline false
            |> Array.map (fun interval ->
                let sinceJump = interval.NextReport - timeline.JumpBefore(0.5 * (interval.From + interval.To))
                // Loads that keep changing make a layer of their own, about as wide as in a few of their reported times.
                if timeline.IsSteady || schedule.Times.Length > 0 then
                    sinceJump
                else
                    min sinceJump (4.0 * interval.Length))
            |> Array.min

        match Outcome.attempt (fun () -> HeatLayers.cut work setup schedule.Initial (soonest, schedule.End)) with
        | Ok layered -> { problem with Mesh = layered }
        | Error _ -> { problem with Mesh = mesh }

    /// Each reported time with its estimate, on a mesh that is fine enough for all of them.
    let steps (settings: Settings) (given: Schedule) (asked: Problem) : (Moment * Solution) seq =
        let clock, goal = Diagnostics.Stopwatch.StartNew(), asked.Uncertainty |> Option.orElse asked.Accuracy
        let schedule = { given with Tolerance = Some(Math.Clamp(0.01 * defaultArg goal 1e-3, 1e-11, 1e-4)) }
        let problem = Timeline.withMeans settings.Work schedule.End asked

        let start =
            if asked.Refines then
                TimeDoubts.withFirstOrder (6 - asked.Mesh.Dim) (layered settings.Work schedule problem)
            else
                problem

        let refined =
            Adaptive.refine
                { Inertia = Inertia.Included; IsErrorSquared = false; Solve = solve schedule }
                settings
                start

        TimeDoubts.answers settings (refined, clock.Elapsed.TotalSeconds) id (refined.Last.Estimated.Found refined.Run)
