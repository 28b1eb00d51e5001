namespace Sbfem.Core.Solving

open System
open Sbfem.Core
open Sbfem.Core.Numerics

/// Takes diffusion from interval to interval: in steps of a given length, or in steps of its own.
[<Sealed>]
type internal HeatFlow
    (
        dynamics: DynamicSystem,
        stages: IHeatStages,
        loads: LoadHistory,
        timeline: Timeline,
        intervals: TimeInterval[],
        schedule: Schedule,
        start: float[] * float[]
    ) =
    /// The error of one step, over the range of the solution.
    let tolerance = schedule.StepError

    let longest = defaultArg schedule.Step infinity
    let work, traces, stepper = dynamics.Work, dynamics.Model.Size, HeatStep(dynamics, stages)
    let whole, nodes = dynamics.Model.Whole, dynamics.Model.Nodes
    let span, warnings = (Array.last intervals).To, ResizeArray<Diagnostic>()

    let mutable state =
        { Free = fst start
          Y = Array.append (snd start) (Array.zeroCreate (1 + dynamics.BubbleMass.Length))
          Rate = [||] }

    let mutable steps = 0
    let mutable failures = 0
    let mutable lowest = infinity
    let mutable highest = -infinity

    /// The steps are this over a power of two, so that few factors serve them all.
    let unit =
        intervals
        |> Array.groupBy (fun interval -> round (1e8 * log interval.Length))
        |> Array.maxBy (fun (key, own) -> own.Length, key)
        |> snd
        |> Array.head
        |> _.Length

    let mutable length = unit
    let mutable lastJump = 0.0

    /// With fixed steps: the states since the loads were last rough, the latest first; and how many of them are smooth.
    let mutable past: HeatState list = []
    let mutable taken = 0
    let mutable isSmooth = false

    /// The first steps after a jump are halved if a report comes before their error has died away.
    let mutable startParts = 2

    /// The least and the greatest value so far, with one more state. A bubble's amount is about its height.
    let widened (time: float) (free: float[]) : float * float =
        let held = (loads.At time).Held
        let mutable least = lowest
        let mutable most = highest
        let mutable bubble = 0.0

        for i in 0 .. traces - 1 do
            if nodes.Counts i then
                least <- Math.Min(least, free[i] + held[i])
                most <- Math.Max(most, free[i] + held[i])

        for i in traces .. free.Length - 1 do
            bubble <- Math.Max(bubble, abs free[i])

        let bottom = whole.Min least
        bottom, whole.Max(max most (bottom + bubble))

    let accept (time: float) (next: HeatState) : unit =
        state <- next
        steps <- steps + 1
        work.Report("time steps", time / span)

        if steps > Limits.timeSteps then
            Code.OverLimit.Fail
                $"At t = {Show.number time} the limit of {Show.count (float Limits.timeSteps)} time steps is reached. The loads vary too fast for so long a run."

    let onLadder (step: float) : float = Math.ScaleB(unit, int (floor (Math.Log2(step / unit) + 1e-6)))
    let divides (step: float) (time: float) : bool = abs (Math.IEEERemainder(time, step)) <= 1e-6 * step + 1e-14 * span

    /// A step's error over what is allowed. That of the first moments after a jump dies away before the next report, and
    /// while the loads are far below their peaks the range so far is no measure.
    let excess (interval: TimeInterval) (time: float) (error: float) (least: float, most: float) : float =
        let range =
            (most - least) / min 1.0 (100.0 * timeline.Reached time + 1e-100) + 1e-8 * max (abs least) (abs most)

        error / (tolerance * range * (interval.NextReport - lastJump) / (time - lastJump) + 1e-300)

    /// A longer step is taken where it ends with the interval, and if it needs a new factor, only when that will pay.
    let lengthened (left: float) (room: float) (calm: int) : float =
        let fits (factor: float) = room >= factor && (divides (factor * length) left || not (divides length left))

        if fits 4.0 then
            4.0 * length
        elif
            fits 2.0
            && (stages.IsReady(HeatStep.Shift(2.0 * length))
                || calm >= (if dynamics.Model.GlobalCounts.Nodes > 5000L then 4 else 0))
        then
            2.0 * length
        else
            length

    /// A nonlinear step that fails may succeed if it is shorter.
    let attempt
        (interval: TimeInterval)
        (time: float)
        (step: float)
        (isLeast: bool)
        : (HeatState * (unit -> float[])) option =
        match Outcome.attempt (fun () -> stepper.RungeKutta(interval, time, step, state)) with
        | Ok found ->
            failures <- 0
            Some found
        | Error error when dynamics.Model.Setup.IsNonlinear ->
            failures <- failures + 1

            if isLeast || failures > 20 || error.IsTooLarge then
                Fail.within $"At t = {Show.rough time}" (fun () -> Fail.raiseError error)
            else
                None
        | Error error -> Fail.raiseError error

    let adapt (interval: TimeInterval) : unit =
        let mutable time = interval.From
        let mutable calm = 0

        while time < interval.To do
            let isLast = interval.To - time < length * (1.0 + 1e-6)

            let step =
                if not isLast || interval.To - time > length * (1.0 - 1e-6) then
                    length
                else if divides (onLadder (interval.To - time)) (interval.To - time) then
                    onLadder (interval.To - time)
                else
                    interval.To - time

            let until, isLeast = (if isLast then interval.To else time + step), step < 1e-12 * span

            let isMissed = not isLeast && timeline.Miss(interval.Within time, interval.Within until, 5) > 1e-3

            match (if isMissed then None else attempt interval time step isLeast) with
            | None -> length <- onLadder (0.5 * step)
            | Some(next, error) ->
                let range = widened (interval.Within until) next.Free
                let over = excess interval until (stepper.Greatest [ 1.0, error () ]) range

                if not (Double.IsFinite over) then
                    Code.NotFinite.Fail
                        "The solution is too large for double precision. Choose units that bring the loads nearer to 1."

                if over <= 1.0 || isLeast then
                    if over > 1.0 && warnings.Count = 0 then
                        warnings.Add(
                            Code.LongTimeStep.Warn
                                $"At t = {Show.number time} even the shortest step keeps fewer than five digits. A load may have no bound there."
                        )

                    accept until next
                    lowest <- fst range
                    highest <- snd range
                    time <- until
                    let room = 0.85 * over ** -0.25
                    let longer = if step = length then lengthened (interval.To - time) room calm else length
                    calm <- if longer > length || room < 2.0 then 0 else calm + 1
                    length <- min longer (onLadder (min span longest))
                else
                    // After a jump the error falls only as the step does.
                    length <-
                        onLadder (
                            step
                            * Math.Clamp(
                                (if state.Rate.Length = 0 then 0.5 / over else 0.85 * over ** -0.25),
                                1e-3,
                                0.5
                            )
                        )

    let restart (known: HeatState list) : unit =
        past <- known
        taken <- 0
        isSmooth <- false

    /// Runge-Kutta steps go on until the solution is smooth on the scale of a step, and only then the cheaper formula,
    /// which would ring if it were not.
    let fixedStep (interval: TimeInterval) (time: float) (step: float) (isLast: bool) : unit =
        let until = if isLast then interval.To else time + step

        if warnings.Count = 0 then
            TimeIntervals.missedLoad timeline interval (time, until) 3 |> Option.iter warnings.Add

        if timeline.HasKnot(time - 1e-6 * step, until - 1e-6 * step) then restart [ state ]

        if isSmooth then
            accept until (stepper.Backward(interval.Within until, step, past))
        else
            let parts = if state.Rate.Length = 0 && isLast then 4 else startParts

            let part (own: HeatState) (i: int) =
                fst (stepper.RungeKutta(interval, time + float i * step / float parts, step / float parts, own))

            accept until (List.fold part state [ 0 .. parts - 1 ])

        past <- state :: List.truncate 4 past
        taken <- taken + 1

        if not isSmooth && past.Length = 5 then
            let least, most = widened (interval.Within until) state.Free

            isSmooth <-
                taken >= 12
                || stepper.Greatest(Seq.zip [ 1.0; -4.0; 6.0; -4.0; 1.0 ] (past |> Seq.map _.Free))
                   <= 1e-3 * (most - least)

    let cross (interval: TimeInterval) : unit =
        if interval.StartsWithJump then
            state <- { state with Rate = [||] }
            lastJump <- interval.From

        match schedule.Step |> Option.filter (fun _ -> schedule.Tolerance.IsNone) with
        | None ->
            if interval.StartsWithJump then
                length <- onLadder (min (min length longest) (interval.Length / 16.0))

            adapt interval
        | Some longest ->
            let count = interval.Steps longest
            let isAlike = abs (interval.Length / float count - length) < 1e-9 * length

            if interval.StartsWithJump || not isAlike then
                restart (if interval.StartsWithJump && interval.From > 0.0 then [] else [ state ])
                startParts <- if interval.NextReport - interval.From > 11.5 * longest then 1 else 2

            if not isAlike then length <- interval.Length / float count

            for i in 0 .. count - 1 do
                fixedStep interval (interval.From + float i * length) length ((i = count - 1))

    let momentOf (time: float) (loadTime: float) (free: float[]) (pendingRate: float[]) (y: float[]) : Moment =
        let rate = stepper.Settled pendingRate
        let residual, one = dynamics.ForcesOf free, dynamics.Uniform 0
        let total (values: float[]) = nodes.Dot(work, values[.. traces - 1], one)
        Vectors.add work 1.0 rate[.. traces - 1] residual
        Vectors.add work -1.0 (loads.At loadTime).Drive residual
        let remainder = stages.Remainder(loadTime, free)
        remainder |> Option.iter (fun own -> Vectors.add work -1.0 own.Loads residual)

        { Time = time
          LoadTime = loadTime
          State = { Free = free; Residual = residual; Viscous = [||]; Remainder = remainder }
          Steps = if time = 0.0 then 0 else steps
          Balance =
            EnergyBalance.Heat(total (Array.map2 (-) (stepper.Settled y) (snd start)), y[dynamics.Size], total rate)
          Warnings = List.ofSeq warnings }

    /// The rate at the start: a step so short that only the held unknowns' jump shows, and one after that.
    let firstRate (interval: TimeInterval) : float[] =
        let step = onLadder (interval.Length / 1000.0)
        (fst (stepper.RungeKutta(interval, step, step, fst (stepper.RungeKutta(interval, 0.0, step, state))))).Rate

    do
        let least, most = widened 0.0 state.Free
        lowest <- least
        highest <- most

    member _.Moments() : Moment seq =
        seq {
            if Array.contains 0.0 schedule.Times then
                momentOf 0.0 0.0 state.Free (firstRate intervals[0]) state.Y

            for interval in intervals do
                cross interval

                if interval.IsReported then
                    momentOf interval.To (interval.Within interval.To) state.Free state.Rate state.Y
        }
