namespace Sbfem.Core.Solving

open System.Diagnostics
open Sbfem.Core
open Sbfem.Core.Model

/// Where refinement on S-elements has ended.
[<NoEquality; NoComparison>]
type internal Refined<'Found> =
    {
        Run: Run
        Last: SolvedStep<'Found>
        Steps: AccuracyStep list
        Reason: StopReason
        /// The relative error of the model, which refinement cannot mend.
        Flaw: float
        /// They say what was asked for and not reached.
        Warnings: Diagnostic list
    }

/// The adaptive analysis on S-elements: solve, estimate, mark and refine, until the error is below the accuracy and the
/// reported numbers are within the uncertainty.
module internal Adaptive =
    let private methodOf (run: Run) (clock: Stopwatch) : Method<SolvedStep<'Found>> =
        let verdict (step: SolvedStep<'Found>) (steps: AccuracyStep list) =
            let ofReadings (share: float) (readings: Reading list) = Stopping.ofReadings share readings steps

            match Option.map2 ofReadings run.Asked.Uncertainty step.Readings |> Option.flatten, step.Readings with
            | Some stop, _ -> Some stop
            | _, None when step.Error <= run.Gate -> Some Stopping.reached
            | _ when Stopping.isStalled step.Assessed (steps |> List.map _.Steered) ->
                Some(
                    step.Readings
                    |> Option.filter (fun _ -> step.Error > 1e-8)
                    |> Option.fold (fun _ -> Stopping.unsure) (Stopping.stuck step.Assessed)
                )
            | _ -> None

        let next (settings: Settings) (step: SolvedStep<'Found>) =
            Stopping.bounds run.Problem step.Assessed clock.Elapsed.TotalSeconds step.Seconds
            |> Steps.next { run with Work = settings.Work; Settings = settings } step

        { Summary = _.Summary
          Headline = fun step -> defaultArg step.Headline $"error {Show.brief step.Error}"
          Verdict = verdict
          Next = next }

    /// With an accuracy the curves are kept whole, whatever the first order is.
    let private rootOf (work: Work) (inertia: Inertia) (problem: Problem) : Setup =
        let mesh, order = problem.Mesh, problem.Order
        mesh.RequireWhole "An accuracy or an estimate"
        Limits.requireOrder mesh.Dim order

        // A plane mesh may get curves when it is fitted to the problem.
        if problem.Accuracy.IsNone || (mesh.Bulges.Length = 0 && (mesh.Dim = 3 || order = 1)) then
            Setup.Create(work, problem, inertia)
        else
            let whole = max (max 2 order) (defaultArg mesh.Naming.CadOrder (Limits.order mesh.Dim))

            Setup
                .Create(work, { problem with Order = whole }, inertia)
                .WithOrder(if problem.Physics.IsElastic then max 2 order else order)

    let private conclude (run: Run) (best: SolvedStep<'Found>, steps: AccuracyStep list, stop: Stop) : Refined<'Found> =
        let isOutOfRoom = List.contains stop.Reason [ StopReason.Seconds; StopReason.Memory; StopReason.Interrupted ]
        let last = Steps.read run (if isOutOfRoom then best else Steps.confirm run best)
        let error, main = last.Assessed.Error, last.Assessed.Orders.Main
        let allowed = run.Asked.Accuracy |> Option.orElse run.Asked.Uncertainty

        let flaw =
            run.Settings.Collectively(fun () -> Stopping.ofModel run.Root last.Jumps (defaultArg allowed error) main)

        let outcome = if stop.Reason = StopReason.Reached then flaw |> Option.fold (fun _ -> fst) stop else stop

        { Run = run
          Last = last
          Steps = List.updateAt (steps.Length - 1) last.Summary steps
          Reason = outcome.Reason
          Flaw = Option.fold (fun _ -> snd) 0.0 flaw
          Warnings =
            [ yield! Option.toList (Stopping.ofDrawnCurves run.Root (min error (defaultArg run.Asked.Uncertainty 1.0)))
              yield! Stopping.shortOf run.Asked outcome
              match flaw with
              | Some(cause, _) when cause.Reason = StopReason.Model && outcome.Reason <> StopReason.Model ->
                  Code.ModelError.Warn $"The error is larger than estimated: {cause.Cause}."
              | _ -> () ] }

    /// The accuracy that refinement steers by, and the `Run.Gate`. The error of a frequency or an effective modulus is
    /// the square of that in energy. Other numbers are read one by one, as soon as they may be sure.
    let private goalsOf (isSet: bool) (asked: Problem) : float option * float =
        let ofUncertainty (ofSet: float -> float) (ofNumbers: float -> float) =
            asked.Uncertainty |> Option.map (if isSet then ofSet else ofNumbers)

        let least (other: float option) =
            Option.map2 min asked.Accuracy other |> Option.orElse asked.Accuracy |> Option.orElse other

        let ofSet (share: float) = 0.9 * sqrt share
        least (ofUncertainty ofSet id), defaultArg (least (ofUncertainty ofSet sqrt)) -1.0

    /// Estimates, and refines if the problem has an uncertainty or an accuracy.
    let refine (analysis: AdaptiveAnalysis<'Found>) (settings: Settings) (asked: Problem) : Refined<'Found> =
        let clock, work, (accuracy, gate) = Stopwatch.StartNew(), settings.Work, goalsOf analysis.IsErrorSquared asked

        let run =
            { Work = work
              Settings =
                { settings with Tolerance = min settings.Tolerance (max 1e-14 (1e-4 * defaultArg accuracy 1e-4)) }
              Asked = asked
              Gate = gate
              Root = settings.Collectively(fun () -> rootOf work analysis.Inertia { asked with Accuracy = accuracy })
              Known = accuracy |> Option.map (fun _ -> KnownMatrices())
              AtOrder = None
              Latest = ref None }

        let first = Steps.first analysis run clock

        if asked.Refines then
            conclude run (Loop.run run.Settings (asked.MaxSeconds, clock) (methodOf run clock) first)
        else
            conclude run (first, [ first.Summary ], { Reason = StopReason.NotAsked; Cause = "" })

    let private onSElements (settings: Settings) (asked: Problem) (cases: Problem list) : Solution list =
        let clock = Stopwatch.StartNew()

        let refined =
            refine (if cases.IsEmpty then Estimation.ofStatic else CaseEstimation.analysis cases) settings asked

        [ for run, step in Steps.byCase { refined.Run with Settings = settings } refined.Last ->
              Steps.answer
                  run
                  step
                  (refined.Steps, refined.Reason, clock.Elapsed.TotalSeconds)
                  (refined.Flaw, Loads.unresolved settings.Work step.Assessed.Model @ refined.Warnings) ]

    /// With a warning if a problem that asks for K along fronts is solved on S-elements, which do not give it.
    let private withoutFronts (asked: Problem) : Problem =
        if
            ((asked.Uncertainty.IsSome && asked.Contacts.IsEmpty) || not asked.Cracks.IsEmpty)
            && TetAdaptive.hasFronts asked
        then
            let note =
                Code.NoIntensity.Warn(
                    if asked.Uncertainty.IsNone || asked.Accuracy.IsSome then
                        "The cracks have no K, since that needs an uncertainty. Give one, in place of any order or accuracy."
                    else
                        "The cracks have no K. That needs the direct solver, a mesh of up to about 35,000 tetrahedra or 7,000 hexahedra, and no unbounded medium, periodic side, listed singular point or other local space."
                )

            { asked with Mesh = { asked.Mesh with Notes = asked.Mesh.Notes @ [ note ] } }
        else
            asked

    let private solveAll
        (counts: Subject -> bool)
        (settings: Settings)
        (asked: Problem)
        (cases: Problem list)
        : Solution list =
        NonlinearStatic.requireOneProcess settings asked

        (if asked.IsEstimated then TetAdaptive.tryRun settings counts asked cases else None)
        |> Option.defaultWith (fun () ->
            let noted = withoutFronts asked

            if asked.IsEstimated then onSElements settings noted cases
            elif Dependence.isNonlinear asked then [ NonlinearStatic.solve settings noted ]
            elif cases.IsEmpty then [ Static.solve settings noted ]
            else Static.solveCases settings noted cases)

    let private solveFor
        (counts: Subject -> bool)
        (settings: Settings)
        (given: Problem)
        (acting: Map<string, float> list)
        : Solution list =
        Problem.requireLimits given
        let loan = Loan given
        let asked, cases = loan.Problem, [ for own in acting -> { loan.Problem with Acting = Some own } ]

        let solutions =
            solveAll counts settings asked cases
            |> List.map (fun solution ->
                if settings.Collectively(fun () -> CrackClosure.isNeeded solution) then
                    (solveAll counts settings { solution.Approximation.Problem with Closure = Closure.Always } []).Head
                else
                    solution)

        solutions |> List.iter (_.Settled() >> ignore)
        loan.Settle(settings.Work, lazy solutions.Head.Approximation.Setup)
        solutions

    /// The static analysis of some load cases that have the same supports, or with none of the problem itself. It is refined
    /// and estimated as far as the problem asks for that. The problem has the loads of all the cases.
    let solveTogether (settings: Settings) (given: Problem) (acting: Map<string, float> list) : Solution list =
        solveFor (fun _ -> true) settings given acting

    let solve (settings: Settings) (given: Problem) : Solution = (solveTogether settings given []).Head

    /// A solution of which only K along the fronts has the problem's uncertainty.
    let solveFronts (settings: Settings) (given: Problem) : Solution = (solveFor _.IsIntensity settings given []).Head
