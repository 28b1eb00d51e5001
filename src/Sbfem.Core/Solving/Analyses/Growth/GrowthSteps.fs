namespace Sbfem.Core.Solving

open System
open Sbfem.Core

/// A crack tip, or a short part of a front.
[<Struct; NoEquality; NoComparison>]
type internal GrowingPlace =
    {
        At: Point
        /// The K that drives it, which is 0 if it is closed; and how far that may be off.
        K: float
        Doubt: float
        /// Its length of front; 1 for a tip.
        Weight: float
    }

/// Why cracks grow no further.
[<NoEquality; NoComparison>]
type internal Ending = { End: GrowthEnd; Cause: string }

/// The cracks at one step of growth.
[<NoEquality; NoComparison>]
type internal GrowthStage<'Cracks> =
    {
        Cracks: 'Cracks
        Dimension: int
        Places: GrowingPlace[]
        /// The cracks' area, or in 2D their length.
        Size: float
        /// The length of the smallest crack, which steps are measured against.
        Scale: float
        /// By what share of that the last step may have missed the true shape.
        Stray: float
        /// How far there is to go until the part is broken, where the places grow at these speeds.
        Room: float[] -> float
        /// The next stage, when the places advance by these shares of a length.
        Advance: float[] -> float -> Result<GrowthStage<'Cracks>, Ending>
    }

/// A growth from its start to its end.
[<NoEquality; NoComparison>]
type internal GrowthCourse<'Cracks> =
    {
        /// The steps that are reported, each with the cycles up to it and their uncertainty.
        Steps: ('Cracks * (float * float) option) list
        Ending: Ending
        /// The cycles to failure, and their uncertainty.
        Life: (float * float) option
    }

/// A stage that was reached, by a step of some length.
[<NoEquality; NoComparison>]
type private Reached<'Cracks> = { Stage: GrowthStage<'Cracks>; Step: float; IsShown: bool }

/// Chooses the steps of a growth, and ends it.
module internal GrowthSteps =
    /// With so many steps of the solver's own, it gives up.
    [<Literal>]
    let private MostSteps = 400

    let private highest (stage: GrowthStage<'Cracks>) : GrowingPlace = stage.Places |> Array.maxBy _.K

    /// da/dN at each place. Those within their uncertainty of the threshold still count, so that the last step has a rate.
    let private speeds (plan: GrowthPlan) (stage: GrowthStage<'Cracks>) : float[] =
        match plan.Law with
        | None -> stage.Places |> Array.map _.K
        | Some law ->
            let least = min law.Threshold (law.Range (highest stage).K)

            stage.Places
            |> Array.map (fun own ->
                if law.Range(own.K + own.Doubt) >= least then law.C * law.Range own.K ** law.M else 0.0)

    let private total (stage: GrowthStage<'Cracks>) (values: float[]) : float =
        Array.fold2 (fun sum (own: GrowingPlace) value -> sum + own.Weight * value) 0.0 stage.Places values

    /// The K that grows the cracks as a whole.
    let private typical (plan: GrowthPlan) (stage: GrowthStage<'Cracks>) : float =
        let own = speeds plan stage

        total stage (Array.map2 (fun (place: GrowingPlace) speed -> place.K * speed) stage.Places own)
        / total stage own

    /// The cycles up to each stage with their uncertainty, the first stage first.
    let private cyclesOf (plan: GrowthPlan) (law: FatigueLaw) (stages: GrowthStage<'Cracks> list) : (float * float)[] =
        let stateOf (stage: GrowthStage<'Cracks>) =
            let own = speeds plan stage

            let doubts =
                Array.map2
                    (fun (place: GrowingPlace) speed -> if speed > 0.0 then speed * place.Doubt / place.K else 0.0)
                    stage.Places
                    own

            stage.Size, total stage own, law.M * (total stage doubts / total stage own + 0.25 * stage.Stray)

        Cycles.ofSteps (Array.ofList (List.rev stages) |> Array.map stateOf)
        |> Array.scan (fun (sum, doubt) (cycles, own) -> sum + cycles, doubt + own) (0.0, 0.0)

    /// The K at which growth ends if K goes on rising, or falling.
    let private limitOf (plan: GrowthPlan) (isRising: bool) : float option =
        plan.Law
        |> Option.bind (fun law ->
            if isRising then law.Toughness
            elif law.Threshold > 0.0 then Some(law.Threshold / law.Range 1.0)
            else None)

    /// How near to such a K counts as there.
    let private nearness (stage: GrowthStage<'Cracks>) : float =
        max (0.5 * (highest stage).Doubt) (2e-4 * (highest stage).K)

    let private placeOf (stage: GrowthStage<'Cracks>) : string =
        let at = (highest stage).At

        let parts =
            at.ToArray stage.Dimension
            |> Array.map (fun own -> Show.digits 4 (if abs own < 1e-6 * stage.Scale then 0.0 else own))

        "(" + String.Join(", ", parts) + ")"

    let private verdict (plan: GrowthPlan) (stage: GrowthStage<'Cracks>) (isFirst: bool) : Ending option =
        let k, near = (highest stage).K, (if isFirst then 0.0 else nearness stage)

        match limitOf plan true, limitOf plan false with
        | Some most, _ when k >= most - near ->
            Some
                { End = GrowthEnd.Toughness
                  Cause = $"K has reached the toughness of {Show.number most} at {placeOf stage}" }
        | _ when not (k > 0.0) ->
            Some { End = GrowthEnd.Arrested; Cause = "every crack is closed, with K1 at or below zero" }
        | _, Some least when k < least + near ->
            Some { End = GrowthEnd.Arrested; Cause = "the range of K is nowhere above the threshold" }
        | _ -> None

    /// The step after which K is at a limit, if K² goes on as it did between two stages that are a step apart.
    let private stepTo (limit: float) (before: float, after: float) (step: float) : float =
        step * (limit * limit - after * after) / (after * after - before * before)

    /// A step that changes the cracks' size, K and shape only so much, and does not pass the toughness or the threshold.
    let private chosen (plan: GrowthPlan) (course: Reached<'Cracks> list) : float =
        let stage = course.Head.Stage
        let room = 0.45 * stage.Room(speeds plan stage)

        match course with
        | last :: before :: _ ->
            let ks, change =
                ((highest before.Stage).K, (highest stage).K),
                abs (log (typical plan stage / typical plan before.Stage))

            let usual = course |> List.truncate 2 |> List.map _.Step |> List.max

            List.min
                [ room
                  0.35 * stage.Scale
                  2.2 * usual
                  last.Step * max 0.4 (0.17 / (change + 1e-9))
                  last.Step * max 0.5 (Math.Cbrt(0.008 / (stage.Stray + 1e-9)))
                  for limit in Option.toList (limitOf plan (snd ks > fst ks)) do
                      abs (stepTo limit ks last.Step) ]
        | _ -> min (0.5 * room) (0.13 * stage.Scale)

    /// Takes a step, or a shorter one if that fails, changes K by too much or passes a limit.
    let rec private take
        (plan: GrowthPlan)
        (stage: GrowthStage<'Cracks>)
        (tries: int)
        (step: float)
        : Result<GrowthStage<'Cracks> * float, Ending> =
        let own, start = speeds plan stage, (highest stage).K
        let shorter (share: float) = take plan stage (tries - 1) (share * step)

        match stage.Advance (own |> Array.map (fun speed -> speed / Array.max own)) step with
        | Error _ when tries > 0 -> shorter 0.55
        | Error ending -> Error ending
        | Ok next when not (next.Size > stage.Size) ->
            if tries > 0 then
                shorter 1.5
            else
                Error { End = GrowthEnd.Unfinished; Cause = "a step did not make the cracks larger" }
        | Ok next ->
            let k = (highest next).K

            match
                limitOf plan (k > start)
                |> Option.filter (fun limit -> (k - limit) * float (sign (k - start)) > 2.0 * nearness next)
            with
            | Some limit when tries > 0 -> shorter (Math.Clamp(1.0 + stepTo limit (start, k) 1.0, 0.02, 0.98))
            | _ when tries > 1 && not (abs (log (typical plan next / typical plan stage)) < 0.45) -> shorter 0.45
            | _ -> Ok(next, step)

    /// The cycles that are left once a crack is nearly through, at most.
    let private restOf (plan: GrowthPlan) (stage: GrowthStage<'Cracks>) : float =
        let own = speeds plan stage
        stage.Room own * total stage own / total stage (own |> Array.map (fun speed -> speed * speed))

    let private finish (plan: GrowthPlan) (course: Reached<'Cracks> list) (ending: Ending) : GrowthCourse<'Cracks> =
        let stages = course |> List.map _.Stage
        let moving = if (highest stages.Head).K > 0.0 || stages.Length = 1 then stages else stages.Tail
        let cycles = plan.Law |> Option.map (fun law -> cyclesOf plan law moving)

        let lifeOf (all: (float * float)[]) =
            let count, doubt = Array.last all

            match ending.End, stages with
            | GrowthEnd.Toughness, last :: before :: _ ->
                // The K that is read decides where the count ends.
                let k, perCycle =
                    highest last, ((highest last).K - (highest before).K) / (count - fst all[all.Length - 2])

                Some(count, doubt + (abs (k.K - plan.Law.Value.Toughness.Value) + k.Doubt) / perCycle)
            | GrowthEnd.Toughness, _ -> Some(0.0, 0.0)
            | GrowthEnd.Through, last :: _ -> Some(count + 0.3 * restOf plan last, doubt + 0.7 * restOf plan last)
            | _ -> None

        { Steps =
            [ for i, own in List.indexed (List.rev course) do
                  if own.IsShown || i = course.Length - 1 then
                      own.Stage.Cracks, cycles |> Option.map (fun all -> all[min i (all.Length - 1)]) ]
          Ending = ending
          Life = Option.bind lifeOf cycles }

    /// `share` is the uncertainty that K is asked for. With `isFixed` each step is taken as the plan has it.
    let run (plan: GrowthPlan) (share: float) (isFixed: bool) (first: GrowthStage<'Cracks>) : GrowthCourse<'Cracks> =
        let isNearlyThrough (course: Reached<'Cracks> list) =
            let stage = course.Head.Stage

            match plan.Law with
            | Some law when law.Toughness.IsNone && (plan.Steps.IsNone || plan.Length.IsNone) && course.Length > 2 ->
                restOf plan stage < 2.0 * share * fst (Array.last (cyclesOf plan law (List.map _.Stage course)))
            | _ -> false
            || stage.Room(speeds plan stage) < 0.01 * stage.Scale

        // `left` is what the step that is to be reported still lacks.
        let rec loop (course: Reached<'Cracks> list) (left: float) =
            let stage, shown = course.Head.Stage, course |> List.filter _.IsShown |> List.length

            let next () =
                if isFixed then
                    let own = speeds plan stage

                    stage.Advance (own |> Array.map (fun speed -> speed / Array.max own)) left
                    |> Result.map (fun next -> next, left)
                else
                    let most = chosen plan course

                    let parts =
                        max (ceil (left / most - 0.15)) (if plan.Steps = Some 1 && course.Length = 1 then 2.0 else 1.0)

                    take plan stage 3 (if left < infinity then left / parts else most)

            match verdict plan stage (course.Length = 1) with
            | Some ending when ending.End = GrowthEnd.Toughness || plan.Steps <> Some(shown - 1) ->
                finish plan course ending
            | _ when plan.Steps = Some(shown - 1) -> finish plan course { End = GrowthEnd.Steps; Cause = "" }
            | _ when not isFixed && isNearlyThrough course ->
                finish
                    plan
                    course
                    { End = GrowthEnd.Through
                      Cause = $"the crack at {placeOf stage} is about to break through what lies ahead of it" }
            | _ when course.Length - shown > MostSteps + 3 * shown || (plan.Steps.IsNone && shown > MostSteps) ->
                finish
                    plan
                    course
                    { End = GrowthEnd.Unfinished; Cause = $"{MostSteps} steps are the most that the solver takes" }
            | _ ->
                match next () with
                | Error ending -> finish plan course ending
                | Ok(found, step) ->
                    let isShown = not (left - step > 1e-9 * step && left < infinity)

                    loop
                        ({ Stage = found; Step = step; IsShown = isShown } :: course)
                        (if isShown then defaultArg plan.Length infinity else left - step)

        loop [ { Stage = first; Step = 0.0; IsShown = true } ] (defaultArg plan.Length infinity)

    /// The next solve, or why growth ends without it.
    let attempt (solve: unit -> Result<'T, Ending>) : Result<'T, Ending> =
        Outcome.attempt solve
        |> Result.defaultWith (fun failure ->
            Error
                { End = GrowthEnd.Unfinished
                  Cause = "the next step could not be solved. " + failure.Message.TrimEnd '.' })
