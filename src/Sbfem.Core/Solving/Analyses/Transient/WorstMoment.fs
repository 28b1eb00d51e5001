namespace Sbfem.Core

open Sbfem.Core.Model
open Sbfem.Core.Solving

/// Finds the moment of a flow of heat at which it stresses a body most.
[<RequireQualifiedAccess>]
module WorstMoment =
    let private stepsOf (settings: Settings) (schedule: Schedule) (heat: Problem) : TimeStep seq =
        Transient.steps settings schedule heat |> Seq.map Outcome.get

    /// The run, cut short at the last of some times.
    let private through (times: float list) (schedule: Schedule) : Schedule =
        { schedule with End = max (List.last times) (1e-6 * schedule.End); Times = Array.ofList times }

    let internal stepAt (settings: Settings) (schedule: Schedule) (heat: Problem) (time: float) : TimeStep =
        Schedule.require heat.Physics true { schedule with Times = [| time |] }
        Seq.last (stepsOf settings (through [ time ] schedule) heat)

    /// The times that follow the loads. Where the solver needs many steps between two, as after a jump, more crowd toward the first.
    let private candidates (settings: Settings) (schedule: Schedule) (heat: Problem) : float list =
        let rough = { schedule with Times = [||]; Step = None }

        [ yield! [ 0.0; schedule.End ]
          yield! schedule.Times
          for (first, before), (last, after) in
              stepsOf settings rough (Problem.unrefined heat)
              |> Seq.map (fun step -> step.Time, step.Steps)
              |> Seq.append [ 0.0, 0 ]
              |> Seq.pairwise do
              for k in 0 .. min 7 ((after - before) / 3) -> first + (last - first) * pown 0.5 k ]
        |> List.sort
        |> List.fold
            (fun (kept: float list) time ->
                if kept.IsEmpty || time - kept.Head > 1e-9 * schedule.End then time :: kept else kept)
            []
        |> List.rev

    /// How far a state lies from the segment between two others, at the point where it is furthest.
    let private departure (first: float[]) (last: float[]) (state: float[]) : float =
        let along, own = Array.map2 (-) last first, Array.map2 (-) state first
        let dot (a: float[]) (b: float[]) = Array.fold2 (fun sum x y -> sum + x * y) 0.0 a b
        let share = System.Math.Clamp(dot own along / (dot along along + 1e-300), 0.0, 1.0)
        Array.fold2 (fun most x y -> max most (abs (x - share * y))) 0.0 own along

    /// The stress is linear in the temperature, and its measure is convex. So between two moments it passes the higher of
    /// theirs only by as much as the temperature leaves the segment between theirs. Most moments are ruled out by that.
    let private search (share: float) (states: float[][]) (severity: int -> float) : int =
        let range = (states |> Array.map Array.max |> Array.max) - (states |> Array.map Array.min |> Array.min)

        let rec refine (known: Map<int, float>) (slope: float) =
            let best = known.Keys |> Seq.maxBy (fun i -> known[i])
            let steepness = max slope (2.0 * (known[best] - Seq.min known.Values) / (range + 1e-300))

            let gaps =
                [ for a, b in Seq.pairwise known.Keys do
                      if b > a + 1 then
                          let i, far =
                              [ for i in a + 1 .. b - 1 -> i, departure states[a] states[b] states[i] ]
                              |> List.maxBy snd

                          let ends = max known[a] known[b]
                          // The first few moments show how steeply the stress follows the temperature.
                          if known.Count < 5 && far > 1e-3 * range then
                              infinity, far, i, ends
                          elif ends + steepness * far > (1.0 + share) * known[best] then
                              ends + steepness * far, far, i, ends ]

            match gaps with
            | [] -> best
            | _ ->
                let _, far, i, ends = List.max gaps
                let own = severity i
                refine (known.Add(i, own)) (max slope (2.0 * (own - ends) / far))

        refine (Map [ for i in [ 0; states.Length - 1 ] -> i, severity i ]) 0.0

    /// The step of the heat problem at the worst moment. `stressed` gives the elastic problem for a solution of heat.
    let internal find
        (settings: Settings)
        (schedule: Schedule)
        (heat: Problem)
        (stressed: Solution -> Problem)
        : TimeStep =
        let severityOf (step: TimeStep) =
            let problem = stressed step.Solution
            let own = { settings with Progress = fun stage -> settings.Progress $"t = {Show.rough step.Time}: {stage}" }

            let solutions =
                if problem.CaseNames.IsEmpty || problem.Acting.IsSome then
                    [ Adaptive.solve own problem ]
                else
                    LoadCases.run own problem |> Outcome.get |> List.map _.Solution

            let intensity, stress = solutions |> List.map LoadCases.severity |> List.max
            if intensity > 0.0 then intensity else max 0.0 stress

        let mesh = heat.Mesh

        let places =
            PeakSearch.spread 1500 [| 0 .. mesh.CellCount - 1 |]
            |> Array.collect (fun cell ->
                Array.append
                    [| mesh.Centres[cell] |]
                    [| for f in mesh.FacetsOf.Copy cell -> (mesh.Facet f).Middle.At |])

        /// Looks again between the neighbours of the worst moment, while the peak between them could be higher.
        let rec among (times: float list) (before: (TimeStep * float) option) (depth: int) =
            let steps = stepsOf settings (through times schedule) heat |> Array.ofSeq
            let share = 0.5 * defaultArg (stressed steps[0].Solution).Uncertainty 0.01
            let severities = steps |> Array.map (fun step -> lazy (severityOf step))

            let states =
                steps
                |> Array.map (fun step ->
                    places
                    |> step.Solution.TryAtPoints
                    |> Array.choose (
                        Option.bind (function
                            | Sample.Diffusion(value, _, _) -> Some value
                            | _ -> None)
                    ))

            let best = search share states (fun i -> severities[i].Value)
            let first, last, highest = max 0 (best - 1), min (steps.Length - 1) (best + 1), severities[best].Value
            let drop = highest - min severities[first].Value severities[last].Value
            let atEnd = best = steps.Length - 1

            match before with
            | Some(step, own) when highest <= own -> step
            | Some(_, own) when highest <= (1.0 + share) * own -> steps[best]
            | _ when depth = 0 || drop <= 4.0 * share * highest || (atEnd && depth < 4) -> steps[best]
            | _ ->
                let from, span = steps[first].Time, steps[last].Time - steps[first].Time
                among [ for k in 0..12 -> from + span * float k / 12.0 ] (Some(steps[best], highest)) (depth - 1)

        if heat.Physics.IsElastic then
            Code.WrongPhysics.Fail "A temperature must come from a problem of diffusion."

        Schedule.require heat.Physics true schedule
        among (candidates settings schedule heat) None 4

    /// The elastic problem at its worst moment, as `LoadCases.governing` judges that. `stressed` makes that problem of a
    /// solution of heat, usually with `Solution.AsTemperature`.
    let solve
        (settings: Settings)
        (schedule: Schedule)
        (heat: Problem)
        (stressed: Solution -> Problem)
        : Result<TimeStep, SbfemError> =
        Outcome.attempt (fun () ->
            let step = find settings schedule heat stressed
            TimeStep(step.Time, step.Steps, Adaptive.solve settings (stressed step.Solution), None, None))
