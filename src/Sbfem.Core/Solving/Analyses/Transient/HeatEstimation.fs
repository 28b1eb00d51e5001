namespace Sbfem.Core.Solving

open System
open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Core.Model

/// The solutions of two orders at one reported time.
[<NoEquality; NoComparison>]
type internal Instant = { Moment: Moment; Orders: Orders }

/// Error control in space for heat flow: each step of refinement follows the whole run at two orders.
module internal HeatEstimation =
    /// A run with more numbers than this is not kept, and is computed again once the mesh is settled.
    [<Literal>]
    let private MostKept = 1e7

    let private instants (run: Run) (schedule: Schedule) (cells: OpenCells) (model: DiscreteModel) : Instant seq =
        let finer = DiscreteModel.Create(run.Work, OpenCells.companion (model.Space.Order + 1) cells, run.Settings)
        let follow = TimeSteps.follow run.Settings schedule run.Asked

        Seq.map2
            (fun (moment, low) (_, high) ->
                { Moment = moment
                  Orders =
                    { Solutions = [| low; high |]; Reported = 0; Decay = 0.5; Shared = 3.0 * schedule.Tolerance.Value } })
            (follow model)
            (follow finer)

    /// What a number is measured against: the largest of its kind at any time.
    [<RequireQualifiedAccess>]
    type private Kind =
        | Value
        | Flux
        | Total

    /// A reading whose share is still the uncertainty itself.
    type private Doubt = { Kind: Kind; Reading: Reading; Size: float }

    let private doubts (problem: Problem) (jumps: Jump[]) (instant: Instant) : Doubt list =
        let orders, time = instant.Orders, Show.number instant.Moment.Time
        let main, found = orders.Main, OrderUncertainties(orders, jumps, [||]) :> IUncertainties

        let doubt (kind: Kind) (name: string) (subject: Subject) (uncertainty: float) (size: float) =
            { Kind = kind
              Reading = { Name = $"{name} at t = {time}"; Subject = subject; Share = uncertainty }
              Size = abs size }

        [ for at, side in problem.Probes do
              let place = at.Show problem.Mesh.Dim

              for own in Option.toList (found.At(at, side)) do
                  doubt Kind.Value $"the value at {place}" (Subject.Value(at, side)) own.Value 0.0
                  doubt Kind.Flux $"the flux at {place}" (Subject.Stress(at, side)) own.Flux 0.0
          for i, (total, uncertainty) in List.indexed (List.zip main.Totals.Boundaries.Value found.Boundaries) do
              doubt Kind.Total $"the flux of {problem.BoundaryName i}" Subject.Whole uncertainty total.Total.Head ]

    /// A layer that is too thin for its cells shows as a value outside the physical range.
    let private ofExtremes (jumps: Jump[]) (instant: Instant) : Doubt list =
        let extremes = (ScaledApproximation instant.Orders.Main :> IApproximation).Extremes

        [ for own in List.choose id [ extremes.Min; extremes.Max ] ->
              let uncertainty = Uncertainty.ofExtreme instant.Orders jumps own

              { Kind = Kind.Value
                Reading = { Name = "the range of the values"; Subject = Subject.Whole; Share = 2.0 * uncertainty }
                Size = 0.0 } ]

    /// The error in energy, at the last time and where the energy is least sure, guards the field between the probes.
    let private solve
        (schedule: Schedule)
        (run: Run)
        (_: bool)
        (cells: OpenCells)
        (model: DiscreteModel)
        : Estimated<Run -> Instant seq> =
        let all, jumps = instants run schedule cells model, Jumps.find model.Setup
        let kept, seen = ResizeArray<Instant>(), ResizeArray<Doubt>()
        let mutable isKept = true
        let mutable least = infinity
        let mutable most = -infinity
        let mutable energy = 0.0
        let mutable worst: (float * Instant) option = None
        let mutable last: Instant option = None

        for instant in all do
            isKept <- isKept && float kept.Count * float model.Size < MostKept
            if isKept then kept.Add instant
            let low, high = instant.Orders.Main, instant.Orders.Solutions[1]
            least <- min least (Array.min low.Function.Traces.Values)
            most <- max most (Array.max low.Function.Traces.Values)
            last <- Some instant

            // At t = 0 there is only the initial state, which may jump.
            if instant.Moment.Time > 0.0 then
                seen.AddRange(doubts run.Asked jumps instant)
                energy <- max energy low.Totals.Energy
                let change = abs (high.Totals.Energy - low.Totals.Energy)
                if worst |> Option.forall (fun (known, _) -> change > known) then worst <- Some(change, instant)

        let assess (instant: Instant) = Estimation.assess run cells (instant.Orders.Main, instant.Orders.Solutions[1])
        let final = assess last.Value

        let hardest =
            worst
            |> Option.map snd
            |> Option.filter (fun own -> own.Moment.Time < last.Value.Moment.Time)
            |> Option.fold (fun _ -> assess) final

        let scale = max energy (max hardest.Energy final.Energy)

        // A solution that has died away need not be right in proportion.
        let weighted (own: Assessed) = own.Squares |> Array.map ((*) (min 1.0 (20.0 * own.Energy / scale)))
        let squares = Array.map2 max (weighted hardest) (weighted final)
        let assessed = { hardest with Squares = squares; IsSearched = true }
        let size, modulus = model.Mesh.Extent.Diameter, Array.min model.Setup.Materials.Modulus
        let range = max (most - least) (0.1 * max (abs least) (abs most))

        let measureOf (kind: Kind) =
            match kind with
            | Kind.Value -> range
            | Kind.Flux -> max (scale / (range + 1e-300) / pown size (model.Mesh.Dim - 1)) (modulus * range / size)
            | Kind.Total ->
                seen
                |> Seq.map _.Size
                |> Seq.fold max (0.1 * modulus * range * pown size (model.Mesh.Dim - 2) * model.Setup.Breadth)

        let measures = Map [ for kind in [ Kind.Value; Kind.Flux; Kind.Total ] -> kind, measureOf kind + 1e-300 ]
        let field = Array.sum (Array.map2 (*) (Marking.weights model jumps (Ridges.find model.Setup jumps)) squares)

        let readings =
            { Name = "the field"; Subject = Subject.Whole; Share = 10.0 * field }
            :: [ for own in Seq.append seen (ofExtremes jumps last.Value) do
                     if own.Reading.Share < infinity then
                         { own.Reading with Share = own.Reading.Share / measures[own.Kind] } ]
            |> List.sortByDescending _.Share
            |> List.distinctBy (fun reading -> reading.Subject.Place |> Option.map string)

        { Found = if isKept then (fun _ -> kept :> Instant seq) else fun own -> instants own schedule cells model
          Assessed = assessed
          Readings = run.Asked.Uncertainty |> Option.map (fun _ -> readings)
          Confirm = None }

    /// The problem on a mesh with cells that are thin enough for the first report after each sudden change.
    let private layered (work: Work) (schedule: Schedule) (problem: Problem) : Problem =
        let borders = schedule.Initial |> List.collect (LevelSet.ofField "The initial state" problem.Mesh.Slack)
        let mesh = Fitting.alongBorders work [ for border in borders -> border, Selection.all ] problem.Mesh
        let setup = Setup.Create(work, { problem with Mesh = mesh; Order = Limits.order mesh.Dim }, Inertia.Included)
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
        let schedule = { given with Tolerance = Some(Math.Clamp(0.01 * defaultArg goal 1.0, 1e-11, 1e-5)) }
        let problem = Timeline.withMeans settings.Work schedule.End asked

        let start =
            if asked.Refines then
                { layered settings.Work schedule problem with Order = max asked.Order (6 - asked.Mesh.Dim) }
            else
                problem

        let refined =
            Adaptive.refine
                { Inertia = Inertia.Included; IsErrorSquared = false; Solve = solve schedule }
                settings
                start

        let indicators, seconds = Estimation.indicators refined.Last.Assessed, clock.Elapsed.TotalSeconds

        refined.Last.Estimated.Found refined.Run
        |> Seq.map (fun instant ->
            let orders = { instant.Orders with Shared = instant.Orders.Shared + refined.Flaw }

            let estimate =
                Estimate(
                    OrderUncertainties(orders, refined.Last.Jumps, indicators),
                    refined.Steps,
                    refined.Reason,
                    seconds
                )

            instant.Moment,
            Solution(ScaledApproximation(orders.Main.Answering(asked, refined.Warnings)), estimate, settings))
