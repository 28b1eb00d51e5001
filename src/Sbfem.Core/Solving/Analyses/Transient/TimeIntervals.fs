namespace Sbfem.Core.Solving

open Sbfem.Core

/// A stretch of time within which no load jumps, and nothing is reported.
[<NoEquality; NoComparison>]
type internal TimeInterval =
    {
        From: float
        To: float
        /// The same two, but a hair inside where a load jumps: the times at which loads are taken.
        Inside: float * float
        StartsWithJump: bool
        IsReported: bool
        /// The first time from `To` on that is reported.
        NextReport: float
    }

    member interval.Length: float = interval.To - interval.From
    member interval.Within(time: float) : float = max (fst interval.Inside) (min (snd interval.Inside) time)

    /// So many equal steps are no longer than this one.
    member interval.Steps(step: float) : int = max 1 (int (ceil (interval.Length / step - 1e-6)))

/// The terms of the balance of heat or of energy, for a breadth of 1.
[<RequireQualifiedAccess>]
type internal EnergyBalance =
    /// `storing` is the rate at which heat is stored.
    | Heat of stored: float * supplied: float * storing: float
    | Kinetic of float

/// What the integrators give at a reported time.
[<NoEquality; NoComparison>]
type internal Moment =
    {
        Time: float
        /// The time at which its loads were taken.
        LoadTime: float
        State: State
        /// The steps so far.
        Steps: int
        Balance: EnergyBalance
        Warnings: Diagnostic list
    }

module internal TimeIntervals =
    /// Without a list of times, at most about so many are reported.
    [<Literal>]
    let private MostTimes = 2000

    /// Fifty even times, and more between them until straight lines through them follow every load to 2% of its range.
    /// A vibration has periods of its own, so in elasticity every step is reported.
    let reported (schedule: Schedule) (timeline: Timeline) (isElastic: bool) : float[] =
        let count =
            schedule.Step |> Option.fold (fun _ step -> max 1L (int64 (ceil (schedule.End / step - 1e-6)))) (50L <<< 20)

        let timeOf (i: int64) = if i = count then schedule.End else schedule.End * float i / float count
        let every = max 1L (if isElastic then 1L + (count - 1L) / int64 MostTimes else (count + 25L) / 50L)

        let missed (first: int64, last: int64) =
            let a, b = timeOf first, timeOf last
            let hasJump = timeline.Jumps |> Array.exists (fun jump -> jump >= a && jump <= b)
            last - first > 1L && not hasJump && timeline.Miss(a, b, 2) > 0.02

        let rec refined (ends: int64[]) =
            match Array.pairwise ends |> Array.filter missed with
            | more when more.Length = 0 || ends.Length + more.Length > MostTimes -> ends
            | more -> refined (Array.sort (Array.append ends (more |> Array.map (fun (a, b) -> (a + b) / 2L))))

        if schedule.Times.Length > 0 then
            schedule.Times |> Array.filter (fun time -> time > 0.0)
        else
            // The state at the end of a pulse is often the extreme one.
            let jumps = if schedule.Step.IsNone && timeline.Jumps.Length < MostTimes then timeline.Jumps else [||]
            let even = Array.map timeOf (refined (Array.append [| 0L .. every .. count - 1L |] [| count |])).[1..]
            let isNew (jump: float) = even |> Array.forall (fun time -> abs (time - jump) > 1e-9 * schedule.End)
            Array.sort (Array.append even (Array.filter isNew jumps))

    /// Intervals end at the reported times and at the jumps; where the steps are free, at the rows of tables too.
    let create (schedule: Schedule) (timeline: Timeline) (isElastic: bool) : TimeInterval[] =
        let hair, reports = 2e-11 * schedule.End, reported schedule timeline isElastic
        // The start alone is reported with the rates of a first step.
        let last = if reports.Length > 0 then Array.last reports else defaultArg schedule.Step (0.02 * schedule.End)

        let among (times: float[]) (time: float) = Array.tryItem (TimeFunction.placeOf times (time - hair)) times

        let isAmong (times: float[]) (time: float) = among times time |> Option.exists (fun own -> own <= time + hair)

        let others (times: float[]) (known: float[]) =
            times |> Array.filter (fun time -> time > 4.0 * hair && time < last && not (isAmong known time))

        let withJumps =
            Array.sort (
                Array.concat
                    [ [| 0.0 |]; (if reports.Length > 0 then reports else [| last |]); others timeline.Jumps reports ]
            )

        Array.sort (
            Array.append
                withJumps
                (if schedule.Step.IsNone || schedule.Tolerance.IsSome then others timeline.Knots withJumps else [||])
        )
        |> Array.pairwise
        |> Array.map (fun (first, next) ->
            let jumps, margin = first = 0.0 || isAmong timeline.Jumps first, min (1.5 * hair) (0.4 * (next - first))

            { From = first
              To = next
              Inside =
                (if jumps then first + margin else first),
                (if isAmong timeline.Jumps next then next - margin else next)
              StartsWithJump = jumps
              IsReported = isAmong reports next
              NextReport = defaultArg (among reports next) last })

    /// A warning if a step of fixed length misses much of what the loads do. `points` is how many times in it count.
    let missedLoad
        (timeline: Timeline)
        (interval: TimeInterval)
        (first: float, last: float)
        (points: int)
        : Diagnostic option =
        if timeline.Miss(interval.Within first, interval.Within last, points) > 0.05 then
            Some(
                Code.LongTimeStep.Warn
                    $"Between t = {Show.number first} and {Show.number last} a load changes faster than the steps can follow. Use a shorter step."
            )
        else
            None
