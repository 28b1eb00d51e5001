namespace Sbfem.Core.Solving

open System
open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Elements
open Sbfem.Core.Model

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
        (system: ShiftedSystem, stages: IHeatStages, loads: LoadHistory)
        (nonlinear: NonlinearDynamics option)
        (timeline: Timeline, intervals: TimeInterval[])
        : Moment seq =
        let first = loads.At 0.0

        let free, content =
            if schedule.StartsSteady then
                let found, more =
                    match nonlinear with
                    | Some own ->
                        Fail.within "In the steady start" (fun () ->
                            let found, remainder = own.Steady first in found, remainder.Content)
                    | None ->
                        let found, warnings = InitialState.steady dynamics settings (modelAt 0.0) first
                        notes.AddRange warnings
                        found, Array.zeroCreate dynamics.Size

                found, Array.map3 (fun a b c -> a + b + c) (dynamics.InertiaOf found) first.Content more
            else
                let found, products, warnings =
                    InitialState.ofFields dynamics "The initial state" schedule.Initial first

                notes.AddRange warnings
                let initial = defaultArg (List.tryHead schedule.Initial) (Field.Constant 0.0)

                found,
                nonlinear
                |> Option.fold (fun linear own -> Array.map2 (+) linear (own.Terms.ContentOf initial)) products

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
            HeatFlow(dynamics, stages, loads, timeline, intervals, schedule, (free, content)).Moments()

    /// The solution on one model at each reported time. Nothing is computed until the first is asked for.
    let follow
        (settings: Settings)
        (schedule: Schedule)
        (asked: Problem)
        (model: DiscreteModel)
        : (Moment * SolutionData) seq =
        seq {
            let clock, work = Diagnostics.Stopwatch.StartNew(), settings.Work
            let dynamics = DynamicSystem.Create(work, model, MassUse.Loads)
            let timeline, loads = Timeline(work, model.Setup, schedule.End), LoadHistory(dynamics, LoadChange.all)

            let intervals, notes =
                TimeIntervals.create schedule timeline model.Physics.IsElastic, ResizeArray model.Warnings

            let modelAt (time: float) = model.With(model.Setup.WithLoads(LoadChange.all (TimeField.at time)))
            let fixedStep = schedule.Step |> Option.filter (fun _ -> schedule.Tolerance.IsNone)
            let solves = fixedStep |> Option.fold (fun _ step -> 50.0 + schedule.End / step) 500.0
            let shifts = if fixedStep.IsSome then 2.0 else 9.0
            use system = new ShiftedSystem(dynamics, settings, solves, shifts)

            let nonlinear =
                if model.Setup.IsNonlinear then
                    Some(new NonlinearDynamics(dynamics, settings, 3.0 * solves, shifts))
                else
                    None

            use _ = nonlinear |> Option.fold (fun _ own -> own :> System.IDisposable) null

            let stages: IHeatStages =
                match nonlinear with
                | Some own -> NonlinearStages(dynamics, own, loads, schedule.StepError)
                | None -> LinearStages(dynamics, system, loads)

            let assembled, checkedAfter = clock.Elapsed.TotalSeconds, ref -1.0

            for moment in
                moments dynamics settings schedule modelAt notes (system, stages, loads) nonlinear (timeline, intervals) do
                let statistics =
                    { Solver = fst stages.Solver
                      Iterations = snd stages.Solver
                      DistinctElements = dynamics.Stiffness.Matrices.Distinct.Length
                      ElementSeconds = assembled
                      SolveSeconds = clock.Elapsed.TotalSeconds - assembled }

                let data = Snapshot.create dynamics asked (modelAt moment.LoadTime) moment.State ([], statistics)
                let jump = timeline.JumpBefore moment.LoadTime

                if
                    not (model.Physics.IsElastic || asked.IsEstimated) && moment.Time > 0.0 && jump > checkedAfter.Value
                then
                    let found = thinLayer dynamics data (moment.Time - jump)
                    checkedAfter.Value <- if found.IsSome then infinity else jump
                    Option.iter notes.Add found

                let warnings =
                    List.ofSeq notes
                    @ loads.Warnings
                    @ moment.Warnings
                    @ Totals.pointWarnings model.Setup (Totals.activePoints model data.Totals)

                // What the caller does with a step is no part of the solver's time.
                clock.Stop()
                yield moment, data.Answering(asked, warnings)
                clock.Start()
        }
