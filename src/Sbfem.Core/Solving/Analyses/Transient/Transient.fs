namespace Sbfem.Core

open System
open Sbfem.Core.Numerics
open Sbfem.Core.Meshes
open Sbfem.Core.Elements
open Sbfem.Core.Model
open Sbfem.Core.Solving

/// The heat that has changed hands since t = 0: supplied = stored + lost.
[<Sealed>]
type HeatBalance internal (stored: float, supplied: float, storing: float) =
    /// By how much the body's heat content has risen.
    member _.Stored: float = stored

    /// What sources and fluxes have put in.
    member _.Supplied: float = supplied

    /// What has left by convection and where the value is prescribed; negative if heat came in there.
    member _.Lost: float = supplied - stored

    /// The present rate of `Stored`, which the sources and the fluxes through all boundaries add up to.
    member _.Storing: float = storing

    override heat.ToString() : string =
        $"stored {Show.number stored}, supplied {Show.number supplied}, lost {Show.number heat.Lost}"

/// A transient problem at one of the times that are reported. It never changes, and is safe to share between threads.
[<Sealed>]
type TimeStep internal (time: float, steps: int, solution: Solution, heat: HeatBalance option, kinetic: float option) =
    member _.Time: float = time

    /// How many steps the solver has taken so far.
    member _.Steps: int = steps

    /// Its reactions include the inertia and the damping, and its warnings are all that have come up so far.
    member _.Solution: Solution = solution

    /// The balance of heat; None in elasticity.
    member _.Heat: HeatBalance option = heat

    /// The kinetic energy; None in diffusion. Half of `Solution.Energy` is the strain energy.
    member _.KineticEnergy: float option = kinetic

    override _.ToString() : string = $"t = {Show.number time}"

/// The transient analysis: ρ c u′ = div(conductivity grad u) + source, or ρ u″ = div stress + body force.
module internal TimeSteps =
    /// A warning if the layer that a jump makes at a boundary is thinner than the cells there can follow.
    let private thinLayer (dynamics: DynamicSystem) (solution: SolutionData) (elapsed: float) : Diagnostic option =
        let model, k, roughness = dynamics.Model, dynamics.Model.Space.Order, Roughness solution.Function
        let scales = dynamics.Stiffness.Matrices.Scales

        let rough =
            model.Setup.FacetsWithConditions
            |> Array.map (model.Mesh.CellAt >> model.ElementOf)
            |> Array.distinct
            |> Array.filter (fun e ->
                model.Owns e && dynamics.Mass.System.Scales[e] / scales[e] > 2.0 * float (k * k) * elapsed)

        let share (e: int) =
            if k = 1 then infinity else scales[e] * (roughness.OfElement e).Highest / solution.Totals.Energy

        let shares = model.Mesh.Whole.Concat [| for e in rough -> share e, model.Places[e] |]

        if solution.Totals.Energy > 0.0 && Array.sumBy fst shares > 0.003 then
            Some(
                Code.CoarseInTime.Warn
                    $"In the time {Show.rough elapsed} from the start or a jump, heat has spread less far than the cells near {(snd (Array.maxBy fst shares)).Show model.Mesh.Dim} can follow. Values and fluxes there are rough until it has spread across them. Use smaller cells there, or a higher order."
            )
        else
            None

    let private moments
        (dynamics: DynamicSystem)
        (settings: Settings)
        (schedule: Schedule)
        (modelAt: float -> DiscreteModel)
        (notes: ResizeArray<Diagnostic>)
        (system: ShiftedSystem, loads: LoadHistory)
        (timeline: Timeline, intervals: TimeInterval[])
        : Moment seq =
        let first = loads.At 0.0

        let free, content =
            if schedule.StartsSteady then
                let found, warnings = InitialState.steady dynamics settings (modelAt 0.0) first
                notes.AddRange warnings
                found, Array.map2 (+) (dynamics.InertiaOf found) first.Content
            else
                let found, products, warnings =
                    InitialState.ofFields dynamics "The initial state" schedule.Initial first

                notes.AddRange warnings
                found, products

        if dynamics.Model.Physics.IsElastic then
            let early = fst intervals[0].Inside
            let soon = 1e-4 * min schedule.Step.Value intervals[0].Length

            let rates =
                LoadSample.Sum(
                    dynamics.Work,
                    if loads.IsContentSteady then
                        [ 0.0, first ]
                    else
                        [ 1.0 / soon, loads.At(early + soon); -1.0 / soon, loads.At early ]
                )

            let velocity, _, warnings = InitialState.ofFields dynamics "The velocity" schedule.Velocity rates
            notes.AddRange warnings
            ElasticWaves(dynamics, system, loads, timeline, schedule).Moments(intervals, free, velocity, rates)
        else
            HeatFlow(dynamics, system, loads, timeline, intervals, (free, content)).Moments schedule

    /// Nothing is computed until the first is asked for.
    let all (settings: Settings) (schedule: Schedule) (asked: Problem) : TimeStep seq =
        seq {
            let clock, work = Diagnostics.Stopwatch.StartNew(), settings.Work
            Schedule.require asked.Physics schedule

            if asked.IsEstimated then
                Code.UnsupportedCombination.Fail
                    "An uncertainty, an accuracy and an estimate are not built for transient problems. Remove them, and compare two orders instead."

            if asked.Physics.IsElastic && settings.IsDistributed then
                Code.UnsupportedCombination.Fail
                    $"The {PreparedSolvers.nameOf settings.Solver} solver is not built for elastic waves. Use the direct or the iterative solver, on one process."

            DynamicSystem.Require("transient problems", asked)
            // The bubbles of a cell are known only where it is computed, so a distributed solver needs the mesh in parts.
            let divided = { asked with Mesh = Partition.forSolver settings asked.Mesh }
            let model = Static.discretise work settings Inertia.Included (Timeline.withMeans work schedule.End divided)

            let dynamics, timeline =
                DynamicSystem.Create(work, model, MassUse.Loads), Timeline(work, model.Setup, schedule.End)

            let loads, intervals, notes =
                LoadHistory(dynamics, LoadChange.all),
                TimeIntervals.create schedule timeline,
                ResizeArray model.Warnings

            let modelAt (time: float) = model.With(model.Setup.WithLoads(LoadChange.all (TimeField.at time)))
            let solves = schedule.Step |> Option.fold (fun _ step -> 50.0 + schedule.End / step) 500.0
            use system = new ShiftedSystem(dynamics, settings, solves, (if schedule.Step.IsSome then 2.0 else 9.0))
            let assembled, checkedAfter, breadth = clock.Elapsed.TotalSeconds, ref -1.0, model.Setup.Breadth

            for moment in moments dynamics settings schedule modelAt notes (system, loads) (timeline, intervals) do
                let statistics =
                    { Solver = system.Method
                      Iterations = system.Iterations
                      DistinctElements = dynamics.Stiffness.Matrices.Distinct.Length
                      ElementSeconds = assembled
                      SolveSeconds = clock.Elapsed.TotalSeconds - assembled }

                let data = Snapshot.create dynamics asked (modelAt moment.LoadTime) moment.State ([], statistics)

                let jump =
                    timeline.Jumps
                    |> Array.fold (fun latest time -> if time < moment.LoadTime then time else latest) 0.0

                if not model.Physics.IsElastic && moment.Time > 0.0 && jump > checkedAfter.Value then
                    let found = thinLayer dynamics data (moment.Time - jump)
                    checkedAfter.Value <- if found.IsSome then infinity else jump
                    Option.iter notes.Add found

                let solution =
                    Solution(
                        data.Answering(
                            asked,
                            List.ofSeq notes @ loads.Warnings @ moment.Warnings @ Totals.pointWarnings model data.Totals
                        ),
                        settings,
                        false
                    )
                // What the caller does with a step is no part of the solver's time.
                clock.Stop()

                match moment.Balance with
                | EnergyBalance.Heat(stored, supplied, storing) ->
                    let heat = HeatBalance(breadth * stored, breadth * supplied, breadth * storing)
                    yield TimeStep(moment.Time, moment.Steps, solution, Some heat, None)
                | EnergyBalance.Kinetic energy ->
                    yield TimeStep(moment.Time, moment.Steps, solution, None, Some(breadth * energy))

                clock.Start()
        }

/// Solves problems in time.
[<RequireQualifiedAccess>]
module Transient =
    /// The reported times, one after the other. Each is computed when it is asked for, and none is kept, so the memory does
    /// not grow with their number. A fault is the last item.
    let steps (settings: Settings) (schedule: Schedule) (problem: Problem) : Result<TimeStep, SbfemError> seq =
        seq {
            use inner = (TimeSteps.all settings schedule problem).GetEnumerator()

            let next (hasFailed: bool) =
                match
                    (if hasFailed then Ok false else Outcome.attempt (fun () -> settings.Collectively inner.MoveNext))
                with
                | Ok true -> Some(Ok inner.Current, false)
                | Ok false -> None
                | Error error -> Some(Error error, true)

            yield! Seq.unfold next false
        }
