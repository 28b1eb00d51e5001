namespace Sbfem.Core.Solving

open System.Diagnostics
open Sbfem.Core
open Sbfem.Core.Model

/// The error of a wave passes through zero as the wave does. So at each time a number is as unsure as the least sure of its
/// kind at any time.
[<Sealed>]
type internal OverAllTimes(inner: IUncertainties, least: ResultKind -> float, share: float, energy: float) =
    let ofTotal (own: float) : float = max own (least ResultKind.Total)

    interface IUncertainties with
        member _.Mesh = inner.Mesh
        member _.Indicators = inner.Indicators
        member _.Fronts = []
        member _.Energy = max inner.Energy (2.0 * share * energy)
        member _.Boundaries = List.map ofTotal inner.Boundaries
        member _.Points = List.map ofTotal inner.Points
        member _.Singularities = inner.Singularities
        member _.Through facets = ofTotal (inner.Through facets)

        member _.OfNumbers(typical, isSampled, read) =
            max
                (inner.OfNumbers(typical, isSampled, read))
                (if typical > 0.0 then
                     share * typical
                 else
                     least (if isSampled then ResultKind.Flux else ResultKind.Value))

        member _.Of extreme =
            max (inner.Of extreme) (least (if extreme.Sought.IsStress then ResultKind.Flux else ResultKind.Value))

        member _.At(point, side) =
            inner.At(point, side)
            |> Option.map (fun own ->
                let stress = max own.Flux (least ResultKind.Flux)

                let strain =
                    if own.Flux > 0.0 && own.Flux < infinity then
                        own.Derivative * stress / own.Flux
                    else
                        own.Derivative

                PointUncertainty(max own.Value (least ResultKind.Value), strain, stress, max own.VonMises stress))

/// A run of elastic waves at one time step, compared with another order and with another step.
[<NoEquality; NoComparison>]
type private Trial =
    {
        Step: float
        InSpace: TimeDoubts
        InTime: TimeDoubts
        /// The error of the reported run over its distance from the run at the other step.
        TimeFactor: float
        /// A few instants from all over the run, which show where the cells are too large.
        Samples: Instant list
        Seconds: float
    }

    member trial.TimeShare: float = trial.TimeFactor * Readings.worst (trial.InTime.Readings [])

/// Error control for elastic waves, in space and in time.
module internal WaveEstimation =
    /// Runs are compared at about so many times. A prime, so that they seldom keep step with a load.
    [<Literal>]
    let private Compared = 61

    /// For an uncertainty the reported run is the finer one in space and in time. Else it is the run that was asked for.
    let private isFinest (asked: Problem) : bool = asked.Uncertainty.IsSome && asked.Accuracy.IsNone

    let private instants (run: Run) (schedule: Schedule) (step: float) : OpenCells * DiscreteModel -> Instant seq =
        TimeDoubts.instants run { schedule with Step = Some step } (isFinest run.Asked, 1e-9)

    /// The trapezoidal rule has a quarter of the error at half the step, once that is small.
    let private trial (run: Run) (schedule: Schedule) (cells: OpenCells, model: DiscreteModel) (step: float) : Trial =
        let clock, jumps, samples = Stopwatch.StartNew(), Jumps.find model.Setup, ResizeArray<Instant>()
        let inSpace, inTime = TimeDoubts(run.Asked, model, jumps), TimeDoubts(run.Asked, model, jumps)
        let otherStep = if run.Asked.Refines then 2.0 * step else 0.5 * step
        let others = TimeSteps.follow run.Settings { schedule with Step = Some otherStep } run.Asked model

        for i, (instant, (_, other)) in Seq.indexed (Seq.zip (instants run schedule step (cells, model)) others) do
            let main = instant.Orders.Main

            let gap =
                Array.map2 (-) main.Function.Traces.Values other.Function.Traces.Values |> Array.map abs |> Array.max

            inSpace.Add instant
            inTime.Add(Instant.Of(instant.Moment, [| other; main |], 1, 1e-9))
            inTime.Note(ResultKind.Value, "the displacement", Subject.Whole, gap)

            if instant.Moment.Time > 0.0 && (schedule.Times.Length - 1 - i) % (1 + schedule.Times.Length / 8) = 0 then
                samples.Add instant

        { Step = step
          InSpace = inSpace
          InTime = inTime
          TimeFactor = if run.Asked.Refines && Readings.worst (inTime.Readings []) < 0.03 then 0.5 else 2.0
          Samples = List.ofSeq samples
          Seconds = clock.Elapsed.TotalSeconds }

    /// The step gets shorter until its error is small, or less than that in space, or until the time would not suffice.
    let rec private settle (run: Run) (clock: Stopwatch) (attempt: float -> Trial) (span: float) (step: float) : Trial =
        let found = attempt step
        let inSpace = Readings.worst (found.InSpace.Readings [])
        let aim = max (0.4 * run.Allowed) (0.3 * inSpace)
        let left = run.Asked.MaxSeconds |> Option.fold (fun _ limit -> limit - clock.Elapsed.TotalSeconds) infinity
        let room = min (0.4 * left / found.Seconds) (0.1 * float Limits.timeSteps * step / span)
        let factor = min room (System.Math.Clamp(1.2 * sqrt (found.TimeShare / aim), 1.5, 8.0))

        if run.Asked.Refines && found.TimeShare > aim && factor > 1.4 then
            settle run clock attempt span (step / factor)
        else
            found

    /// The mean over the samples, in which each counts by its energy.
    let private assess (run: Run) (cells: OpenCells) (samples: Instant list) : Assessed =
        let all = List.map (TimeDoubts.assess run cells) samples
        let energy = all |> List.sumBy _.Energy
        let parts = all |> List.map (fun own -> own.Squares |> Array.map ((*) (own.Energy / energy)))
        let worst = all |> List.maxBy (fun own -> own.Energy * own.Error ** 2.0)
        { worst with Squares = List.reduce (Array.map2 (+)) parts; IsSearched = true }

    /// A step that follows the loads, and that halves most of the intervals between the compared times.
    let private firstStep (work: Work) (schedule: Schedule) (setup: Setup) : float =
        let timeline = Timeline(work, setup, schedule.End)
        let intervals = TimeIntervals.create schedule timeline true |> Array.sortBy _.Length
        let sums = intervals |> Array.scan (fun sum interval -> sum + interval.Length) 0.0
        let typical = intervals[(sums |> Array.findIndex (fun sum -> sum >= 0.2 * Array.last sums)) - 1].Length

        let follows (step: float) =
            intervals
            |> Array.forall (fun interval ->
                let count = interval.Steps step
                let at (i: int) = interval.From + float i * interval.Length / float count

                Seq.init count id
                |> Seq.forall (fun i -> (TimeIntervals.missedLoad timeline interval (at i, at (i + 1)) 2).IsNone))

        let longest = min (defaultArg schedule.Step infinity) (0.5 * min typical (schedule.End / float Compared))

        Seq.init 9 (fun halvings -> System.Math.ScaleB(longest, -halvings))
        |> Seq.tryFind (fun step -> follows (2.0 * step))
        |> Option.defaultValue longest

    /// Each reported time with its estimate, on a mesh and at a step that are fine enough for all of them.
    let steps (settings: Settings) (given: Schedule) (asked: Problem) : (Moment * Solution) seq =
        let clock, work = Stopwatch.StartNew(), settings.Work
        let problem = Timeline.withMeans work given.End asked
        let isListed = given.Times.Length > 0 && given.Times.Length <= 2 * Compared && Array.last given.Times > 0.0

        let compared =
            if isListed then
                given
            else
                { given with Times = Array.init Compared (fun i -> given.End * float (i + 1) / float Compared) }

        let step = ref (if asked.Refines then None else given.Step)

        let solve (run: Run) (_: bool) (cells: OpenCells) (model: DiscreteModel) =
            let start = step.Value |> Option.defaultWith (fun () -> firstStep run.Work compared model.Setup)
            let found = settle run clock (trial run compared (cells, model)) given.End start
            let assessed = assess run cells found.Samples
            let field = TimeDoubts.ofField model (Jumps.find model.Setup) assessed.Squares

            let readings =
                found.InSpace.Readings [ field ]
                |> List.map (fun own -> { own with Share = own.Share + found.TimeShare })

            step.Value <- Some found.Step

            { Found = found, (cells, model)
              Assessed = assessed
              Readings = run.Asked.Uncertainty |> Option.map (fun _ -> readings)
              Cases = []
              Confirm = None }

        let start =
            if asked.Refines then
                TimeDoubts.withFirstOrder
                    (if asked.Mesh.Dim = 2 then 5 else 3)
                    { problem with Order = max 2 asked.Order }
            else
                problem

        let refined =
            Adaptive.refine { Inertia = Inertia.Included; IsErrorSquared = false; Solve = solve } settings start

        let found, (cells, model) = refined.Last.Estimated.Found

        // The user's own step says which times are reported. Else every eighth step follows the motion closely enough.
        let interval = defaultArg given.Step (min (8.0 * found.Step) (0.005 * given.End))

        let times =
            if given.Times.Length > 0 then
                given.Times
            else
                TimeIntervals.reported { given with Step = Some interval } (Timeline(work, model.Setup, given.End)) true

        let least =
            Map
                [ for own in [ ResultKind.Value; ResultKind.Flux; ResultKind.Total ] ->
                      own, found.InSpace.Greatest own + found.TimeFactor * found.InTime.Greatest own ]

        let share = found.TimeShare + Readings.worst (found.InSpace.Readings [])

        instants { refined.Run with Work = work } { given with Times = times } found.Step (cells, model)
        |> TimeDoubts.answers settings (refined, clock.Elapsed.TotalSeconds) (fun inner ->
            OverAllTimes(inner, (fun own -> least[own]), share, model.Setup.Breadth * found.InSpace.Energy))
