namespace Sbfem.Core

open Sbfem.Core.Meshes
open Sbfem.Core.Model
open Sbfem.Core.Solving

/// Solves problems in time.
[<RequireQualifiedAccess>]
module Transient =
    let private require (settings: Settings) (schedule: Schedule) (asked: Problem) : unit =
        Schedule.require asked.Physics asked.Refines schedule
        Problem.requireLimits asked
        DynamicSystem.Require("transient problems", asked)
        if asked.Physics.IsElastic then Dependence.requireLinear "motion in time" asked
        NonlinearStatic.requireOneProcess settings asked

        if
            asked.Boundaries |> List.exists (_.Rigid >> Option.exists (fun face -> face.Mass > 0.0))
            && not (List.forall Field.isZero (schedule.Initial @ schedule.Velocity))
        then
            Code.UnsupportedCombination.Fail
                "A body that carries a mass on a rigid face must start at rest, or from its static solution. Set it in motion by a load or a support."

        if asked.IsEstimated && settings.IsDistributed then
            Code.UnsupportedCombination.Fail
                "An uncertainty, an accuracy and an estimate are not built for a distributed solver in time. Remove them, and compare two orders instead."

        if asked.Physics.IsElastic && settings.IsDistributed then
            Code.UnsupportedCombination.Fail
                $"The {PreparedSolvers.nameOf settings.Solver} solver is not built for elastic waves. Use the direct or the iterative solver, on one process."

    let private onOwnMesh (settings: Settings) (schedule: Schedule) (asked: Problem) : (Moment * Solution) seq =
        // The bubbles of a cell are known only where it is computed, so a distributed solver needs the mesh in parts.
        let divided = { asked with Mesh = Partition.forSolver settings asked.Mesh }

        Static.discretise
            settings.Work
            settings
            Inertia.Included
            (Timeline.withMeans settings.Work schedule.End divided)
        |> TimeSteps.follow settings schedule asked
        |> Seq.map (fun (moment, data) -> moment, Solution(data, settings, false))

    let private all (settings: Settings) (schedule: Schedule) (given: Problem) : TimeStep seq =
        seq {
            let loan, latest = Loan given, ref None

            let asked =
                Dependence.about
                    ((if schedule.Initial.IsEmpty && not schedule.StartsSteady then
                          [ Field.Constant 0.0 ]
                      else
                          schedule.Initial),
                     schedule.End)
                    loan.Problem

            require settings schedule asked

            let follow =
                if not asked.IsEstimated then onOwnMesh
                elif asked.Physics.IsElastic then WaveEstimation.steps
                else HeatEstimation.steps

            for moment, solution in follow settings schedule asked do
                // The loads are needed until the last step.
                loan.Settle(settings.Work, lazy solution.Approximation.Setup, _.IsProperty)
                latest.Value <- Some solution
                let breadth = solution.Approximation.Given.Breadth

                match moment.Balance with
                | EnergyBalance.Heat(stored, supplied, storing) ->
                    let heat = HeatBalance(breadth * stored, breadth * supplied, breadth * storing)
                    yield TimeStep(moment.Time, moment.Steps, solution, Some heat, None)
                | EnergyBalance.Kinetic energy ->
                    yield TimeStep(moment.Time, moment.Steps, solution, None, Some(breadth * energy))

            latest.Value |> Option.iter (fun last -> loan.Settle(settings.Work, lazy last.Approximation.Setup))
        }

    /// The reported times, one after the other. Each is computed when it is asked for, and none is kept, so the memory does
    /// not grow with their number. A fault is the last item.
    let steps (settings: Settings) (schedule: Schedule) (problem: Problem) : Result<TimeStep, SbfemError> seq =
        seq {
            use inner = (all settings schedule problem).GetEnumerator()

            let next (hasFailed: bool) =
                match
                    (if hasFailed then Ok false else Outcome.attempt (fun () -> settings.Collectively inner.MoveNext))
                with
                | Ok true -> Some(Ok inner.Current, false)
                | Ok false -> None
                | Error error -> Some(Error error, true)

            yield! Seq.unfold next false
        }
