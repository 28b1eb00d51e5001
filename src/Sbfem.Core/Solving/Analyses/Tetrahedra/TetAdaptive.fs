namespace Sbfem.Core.Solving

open System
open System.Diagnostics
open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Meshes
open Sbfem.Core.Model

/// One load case of a step on tetrahedra, solved and read.
[<NoEquality; NoComparison>]
type private TetCase =
    {
        Pair: TetPair
        Readings: Reading list
        Summary: AccuracyStep
        /// The case as an answer, with all steps, the reason for stopping and further warnings.
        Answer: AccuracyStep list -> StopReason -> Diagnostic list -> Solution
        /// What to refine, unless it is sure; see `TetMarking.marks`.
        Plan: (float -> TetPlan * TetGoal[]) option
        Findings: Findings
    }

/// A step on tetrahedra.
[<NoEquality; NoComparison>]
type private TetStep =
    { Cases: TetCase[]
      Summary: AccuracyStep }

    /// The case that is least sure.
    member step.Worst: TetCase = step.Cases |> Array.maxBy (_.Readings >> Readings.worst)

/// Refines a solid until its reported numbers are sure. The cells are cut into tetrahedra, which are plain finite
/// elements with an order each. A step solves twice: at those orders, and at one less, which costs about a third as much.
module internal TetAdaptive =
    /// Whether a problem has fronts along which K is wanted.
    let hasFronts (problem: Problem) : bool =
        problem.Mesh.Dim = 3
        && problem.Physics.IsElastic
        && (not problem.Cracks.IsEmpty || (not problem.Mesh.IsPart && Editing.hasSlits problem.Mesh))

    /// Whether tetrahedra can take a problem. They lack exteriors, periodic sides, open cells and
    /// floating conductors, and a local space that was asked for is kept. A large mesh would give too many, though
    /// only they give K.
    let private suits (settings: Settings) (problem: Problem) : bool =
        problem.Mesh.Dim = 3
        && problem.Uncertainty.IsSome
        && problem.Accuracy.IsNone
        && not (Estimation.isLarge 1.0 problem && (Estimation.isLarge 5.0 problem || not (hasFronts problem)))
        && not (settings.Solver.IsCustom || settings.Solver.IsIterative)
        && problem.Space.IsScaledBoundary
        && problem.Materials |> List.forall _.Space.IsNone
        && problem.SingularPoints.IsEmpty
        && problem.Periodic.IsEmpty
        && problem.UnboundedEntry.IsNone
        && not (problem.Boundaries |> List.exists _.Condition.IsFloating)

    /// The first tetrahedra, and the singular places of a setup that has the loads of all cases.
    let private firstMesh (work: Work) (setup: Setup) : TetBody * Front[] * (TetMesh * SharpEdges) =
        let mesh, jumps = setup.Mesh, Jumps.find setup

        let labelOf (f: int) =
            if
                mesh.IsBoundary f
                || mesh.Tags[f] >= 0
                || setup.ConditionSetOf f >= 0
                || not (setup.Materials.Alike(mesh.Sides[2 * f], mesh.Sides[2 * f + 1]))
            then
                (mesh.Tags[f] + 1) * 4096 + setup.ConditionSetOf f + 1
            else
                -1

        let first, spots =
            work.Both((fun () -> Untangling.tetrahedra work mesh labelOf), fun () -> HotSpots(setup, jumps, [||], []))

        let links, touches = spots.Edges |> Array.collect _.Links, Array.zeroCreate first.Points.Length

        for a, b in links do
            touches[int a] <- true
            touches[int b] <- true

        // A large mesh comes here for its cracks alone, and is fine enough away from those.
        let order =
            Math.Clamp(
                setup.Order,
                (if Estimation.isLarge 0.5 setup.Problem && hasFronts setup.Problem then 2 else 3),
                TetMarking.HighestOrder
            )

        let fronts = FrontSearch.find setup spots first

        let plain =
            { first with Tets = first.Tets |> Array.map (fun tet -> { tet with Order = order }) },
            { Edges = Set [ for a, b in links -> Hash.pair (int a) (int b) ]
              Fronts = Set.empty
              Touches = touches
              Distance =
                fun point -> spots.NearestEdge point |> Option.fold (fun _ (_, at) -> (at - point).Length) infinity }

        for front in fronts |> Array.filter (fun own -> own.Crack.IsSome && own.Reason.IsSome) do
            Code.NoIntensity.At(snd front.Crack.Value).Fail
                $"The front near {(front.Line.Frame 0.5).At.Show 3} has no K, since {front.Reason.Value}. K is given for fronts within an isotropic material, with faces that are free or loaded."

        for k, (tag, _) in List.indexed (if setup.Physics.IsElastic then mesh.Naming.Cracks else []) do
            if not (fronts |> Array.exists (_.Crack >> Option.exists (fst >> (=) k))) then
                Code.NoIntensity.At(mesh.Naming.TagGroups[tag].Head).Fail
                    "The crack lies in a surface of the body, and so has no front. Check its normal. If that surface is a plane of symmetry, give it un = 0."

        let body = TetBody(setup, first, jumps, spots, [])
        body, fronts, FrontGrading.prepare work body fronts plain

    /// A case's own singular places. Which points carry a load shows only in a solution.
    let private bodyFor (known: TetBody) (solution: TetSolution) : TetBody =
        let setup, carrying = solution.Function.Setup, TetSolution.activePoints solution

        if obj.ReferenceEquals(known.Setup, setup) && carrying = known.Carrying then
            known
        else
            let jumps = Jumps.find setup
            TetBody(setup, solution.Function.Space.Mesh, jumps, HotSpots(setup, jumps, [||], carrying), carrying)

    let private read
        (settings: Settings, work: Work, clock: Stopwatch, counts: Subject -> bool)
        (
            stiffness: TetStiffness,
            factors: TetFactor * TetFactor,
            sharp: SharpEdges,
            lines: Front[],
            statistics: Statistics,
            notes: Diagnostic list
        )
        (asked: Problem, known: TetBody, findings: Findings)
        (high: TetSolution, low: TetSolution)
        : TetCase =
        let share, body, tets = asked.Uncertainty.Value, bodyFor known high, stiffness.Space.Mesh.Tets
        let pair = TetPair(work, body, sharp, high, low, TetErrors(work, stiffness, sharp, high, low.Function))
        let extremes, error = TetExtremes(pair, findings), sqrt (Array.sum pair.Errors.Squares / pair.EnergyScale)

        let fronts = TetFronts(work, pair, lines)

        let summary (worst: float) =
            AccuracyStep(
                int64 stiffness.Space.Size,
                tets.Length,
                (tets |> Array.maxBy _.Order).Order,
                error,
                error,
                Some worst,
                0.0
            )

        let known =
            body.Setup.Warnings
            @ Jumps.warnings body.Setup (body.Jumps |> Array.filter (fun jump -> jump.Entry >= 0))
            @ stiffness.Problem.Bodies.Warnings
            @ Totals.pointWarnings body.Setup body.Carrying
            @ fronts.Warnings
            @ notes

        let answer (steps: AccuracyStep list) (reason: StopReason) (warnings: Diagnostic list) =
            let found =
                TetApproximation(asked, stiffness.Problem.Areas, pair, extremes, fronts, known @ warnings, statistics)

            Solution(found, Estimate(found, steps, reason, clock.Elapsed.TotalSeconds), settings)

        let readings =
            Readings.take (answer [ summary 0.0 ] StopReason.NotAsked []) |> List.filter (_.Subject >> counts)

        { Pair = pair
          Readings = readings
          Summary = summary (Readings.worst readings)
          Answer = answer
          Plan =
            if Readings.worst readings <= share then
                None
            else
                Some(TetMarking.marks work (pair, extremes.Contenders, fronts) factors share readings)
          Findings = if TetGoals.isLocked readings then findings else extremes.Findings }

    /// `cases` has each case's problem and setup, and what the last step knew of it.
    let private solve
        (settings: Settings, work: Work, clock: Stopwatch, counts: Subject -> bool)
        (problem: TetProblem, lines: Front[], rooms: (FactorRoom * FactorRoom))
        (cases: (Problem * Setup * TetBody * Findings)[])
        (mesh: TetMesh, sharp: SharpEdges, earlier: TetSolution option)
        : TetStep =
        let began, numbering = clock.Elapsed.TotalSeconds, TetNumbering mesh

        let equationsAt (below: int) =
            let stiffness = TetStiffness(work, problem, TetSpace(work, numbering, problem.Setup.Components, below))
            stiffness, cases |> Array.map (fun (_, setup, _, _) -> TetLoads(work, stiffness, setup))

        problem.Elements.NextStep()
        let (fine, fineLoads), (coarse, coarseLoads) = equationsAt 0, equationsAt 1
        let assembled = clock.Elapsed.TotalSeconds

        for own in fineLoads do
            fine.Motions.RequireBalance(own.Vector, max 1.0 (1e3 * problem.Setup.Problem.Uncertainty.Value))

        let contact = problem.Setup.Touching |> Option.map (fun _ -> TetContact(work, problem.Setup, fine.Space))
        use high = new TetEquations(work, fine, fineLoads, contact, fst rooms)
        use low = new TetEquations(work, coarse, coarseLoads, contact, snd rooms)
        work.Report("ordering", 0.0)
        let ordering = Dissection.orderThoroughly work high.Pattern
        let fronts = Fronts.analyse work high.Pattern ordering

        Limits.requireMemory
            "The factor"
            (1.15 * (1.4 * Fronts.memory fronts + float (GC.GetTotalMemory false)))
            "Ask for less, or use a larger machine."

        let lows, _ =
            low.Solve(Fronts.analyse work low.Pattern (Dissection.restricted low.Pattern.Held ordering), earlier)

        let highs, notes = high.Solve(fronts, Some lows[0])

        let statistics =
            { Solver = "direct"
              Iterations = 0
              DistinctElements = mesh.Tets.Length
              ElementSeconds = assembled - began
              SolveSeconds = clock.Elapsed.TotalSeconds - assembled }

        work.Report("estimate", 0.0)

        let found =
            (cases, Array.zip highs lows)
            ||> Array.map2 (fun (asked, _, body, findings) ->
                read
                    (settings, work, clock, counts)
                    (fine, (high.Factor, low.Factor), sharp, lines, statistics, notes)
                    (asked, body, findings))

        let worst, error =
            (found |> Array.maxBy _.Summary.Uncertainty).Summary, found |> Array.map _.Summary.Error |> Array.max

        let seconds = clock.Elapsed.TotalSeconds - began

        { Cases = found
          Summary = AccuracyStep(worst.Dofs, worst.Cells, worst.Order, error, error, worst.Uncertainty, seconds) }

    /// The next mesh, its unknowns, and for each case the goals that it serves. A step that would grow too much serves only
    /// the more pressing ones, which often settle the others. One that would hardly grow costs a whole solve all the same,
    /// and so does more.
    let rec private refined (work: Work) (step: TetStep) (effort: float) : TetMesh * SharpEdges * int64 * TetGoal[][] =
        let plans, pair = step.Cases |> Array.map (_.Plan >> Option.map (fun plan -> plan effort)), step.Cases[0].Pair
        let served = plans |> Array.map (Option.fold (fun _ -> snd) [||])

        let mesh, sharp =
            TetRefinement.apply work (TetMarking.together (Array.choose (Option.map fst) plans)) (pair.Mesh, pair.Sharp)

        let unknowns = int64 (TetNumbering(mesh).FunctionCount * pair.Body.Setup.Components)

        let before, canDoLess =
            float step.Summary.Dofs,
            effort = 1.0 || (effort < 1.0 && served |> Array.exists (fun own -> own.Length > 3))

        if float unknowns > 1e5 + 1.3 * before && canDoLess then
            refined work step (0.6 * effort)
        elif float unknowns < 1.06 * before && effort >= 1.0 && effort < 20.0 then
            refined work step (2.5 * effort)
        else
            mesh, sharp, unknowns, served

    let private run
        (settings: Settings)
        (counts: Subject -> bool)
        (asked: Problem)
        (cases: (Problem * Setup)[])
        (setup: Setup)
        : Solution list =
        let clock, work, share = Stopwatch.StartNew(), settings.Work, asked.Uncertainty.Value
        work.Report("tetrahedra", 0.0)
        let body, lines, first = firstMesh work setup
        let problem = TetProblem.Create(work, setup)
        use room = new FactorRoom()
        use lowRoom = new FactorRoom()

        let next (own: Settings) (step: TetStep) : Result<TetStep, Stop> =
            let mesh, sharp, unknowns, served = refined own.Work step 1.0

            let carried (problem: Problem, loaded: Setup) (case: TetCase) (goals: TetGoal[]) =
                problem,
                loaded,
                case.Pair.Body,
                { case.Findings with Examined = TetGoals.examined goals @ case.Findings.Examined }

            match asked.MaxUnknowns with
            | Some limit when unknowns > limit -> Error(Stopping.unknowns limit)
            | _ when unknowns = step.Summary.Dofs -> Error(Stopping.unsure step.Worst.Readings)
            | _ ->
                Ok(
                    solve
                        (settings, own.Work, clock, counts)
                        (problem, lines, (room, lowRoom))
                        (Array.map3 carried cases step.Cases served)
                        (mesh, sharp, Some step.Cases[0].Pair.High)
                )

        let method =
            { Summary = fun (step: TetStep) -> step.Summary
              Headline = fun step -> Readings.headline (step.Worst.Answer [ step.Summary ] StopReason.NotAsked [])
              Verdict =
                fun step earlier ->
                    // It will be solved again with the faces in contact.
                    if
                        step.Cases.Length = 1
                        && CrackClosure.isPressedOnFront (step.Worst.Answer earlier StopReason.NotAsked [])
                    then
                        Some Stopping.reached
                    else
                        Stopping.ofReadings share step.Worst.Readings earlier
              Next = next }

        let start = cases |> Array.map (fun (own, loaded) -> own, loaded, body, Findings.None)

        let last, steps, stop =
            Loop.run
                settings
                (asked.MaxSeconds, clock)
                method
                (solve
                    (settings, work, clock, counts)
                    (problem, lines, (room, lowRoom))
                    start
                    (fst first, snd first, None))

        [ for case in last.Cases do
              let own =
                  if case.Plan.IsNone then
                      defaultArg (Stopping.ofJumps setup case.Pair.Body.Jumps) Stopping.reached
                  else
                      stop

              let curves = Stopping.ofDrawnCurves setup (if case.Summary.Error < 1e-9 then 0.0 else share)
              case.Answer steps own.Reason (Option.toList curves @ Stopping.shortOf asked own) ]

    /// The solutions of some load cases of a problem, or with none its own. None if the problem is one for S-elements.
    /// Those also keep their digits where materials differ by many powers of ten. `counts` picks the numbers to make sure.
    let tryRun
        (settings: Settings)
        (counts: Subject -> bool)
        (asked: Problem)
        (cases: Problem list)
        : Solution list option =
        (if suits settings asked then Some(Setup.ForTetrahedra(settings.Work, asked)) else None)
        |> Option.filter (fun setup -> setup.Materials.Contrast < 1e8 && TetPoints.suit setup)
        |> Option.map (fun setup ->
            let loaded = [| for case in cases -> case, setup.In(setup.LoadsOf case) |]
            run settings counts asked (if cases.IsEmpty then [| asked, setup |] else loaded) setup)
