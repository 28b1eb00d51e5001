namespace Sbfem.Core.Solving

open System
open System.Diagnostics
open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Meshes
open Sbfem.Core.Model

/// A step on tetrahedra that was solved and read.
[<NoEquality; NoComparison>]
type private TetStep =
    {
        Pair: TetPair
        Readings: Reading list
        Summary: AccuracyStep
        /// The step as an answer, with those before it, the reason for stopping and further warnings.
        Answer: AccuracyStep list -> StopReason -> Diagnostic list -> Solution
        /// What to refine, unless it is sure; see `TetMarking.marks`.
        Plan: (float -> TetPlan * TetGoal[]) option
        Findings: Findings
    }

/// Refines a solid until its reported numbers are sure. The cells are cut into tetrahedra, which are plain finite
/// elements with an order each. A step solves twice: at those orders, and at one less, which costs about a third as much.
module internal TetAdaptive =
    /// Whether tetrahedra can take a problem. They lack exteriors, periodic sides, open cells, point entries and
    /// floating conductors, and a local space that was asked for is kept. A large mesh would give too many.
    let private suits (settings: Settings) (problem: Problem) : bool =
        problem.Mesh.Dim = 3
        && problem.Uncertainty.IsSome
        && problem.Accuracy.IsNone
        && not (Estimation.isLarge 1.0 problem)
        && not (settings.Solver.IsCustom || settings.Solver.IsIterative)
        && problem.Space.IsScaledBoundary
        && problem.Materials |> List.forall _.Space.IsNone
        && problem.SingularPoints.IsEmpty
        && problem.Points.IsEmpty
        && problem.Periodic.IsEmpty
        && problem.UnboundedEntry.IsNone
        && not (problem.Boundaries |> List.exists _.Condition.IsFloating)

    let private bodyOf (work: Work) (setup: Setup) : TetBody * (TetMesh * SharpEdges) =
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
            work.Both((fun () -> Untangling.tetrahedra work mesh labelOf), fun () -> HotSpots(setup, jumps, [||]))

        let links, touches = spots.Edges |> Array.collect _.Links, Array.zeroCreate first.Points.Length

        for a, b in links do
            touches[int a] <- true
            touches[int b] <- true

        let order = System.Math.Clamp(setup.Order, 3, TetMarking.HighestOrder)

        TetBody(setup, first, jumps, spots),
        ({ first with Tets = first.Tets |> Array.map (fun tet -> { tet with Order = order }) },
         { Edges = Set [ for a, b in links -> Hash.pair (int a) (int b) ]
           Touches = touches
           Distance =
             fun point -> spots.NearestEdge point |> Option.fold (fun _ (_, at) -> (at - point).Length) infinity })

    let private solve
        (settings: Settings, work: Work)
        (asked: Problem)
        (problem: TetProblem, body: TetBody, rooms: (FactorRoom * FactorRoom))
        (clock: Stopwatch)
        (findings: Findings)
        (mesh: TetMesh, sharp: SharpEdges)
        : TetStep =
        let share, began, numbering = asked.Uncertainty.Value, clock.Elapsed.TotalSeconds, TetNumbering mesh

        let equationsAt (below: int) =
            TetEquations(work, problem, TetSpace(work, numbering, asked.Physics.Components, below))

        problem.Elements.NextStep()
        let fine, coarse = equationsAt 0, equationsAt 1
        let assembled = clock.Elapsed.TotalSeconds
        fine.Motions.RequireBalance(fine.Loads, max 1.0 (1e3 * share))
        work.Report("ordering", 0.0)
        let ordering = Dissection.orderThoroughly work fine.System
        let fronts = Fronts.analyse work fine.System ordering

        Limits.requireMemory
            "The factor"
            (1.15 * (1.4 * Fronts.memory fronts + float (GC.GetTotalMemory false)))
            "Ask for less, or use a larger machine."

        use coarseFactor =
            new TetFactor(
                work,
                coarse,
                Fronts.analyse work coarse.System (Dissection.restricted coarse.System.Held ordering),
                snd rooms
            )

        let low = TetSolution.solve work coarse coarseFactor
        use fineFactor = new TetFactor(work, fine, fronts, fst rooms)
        let high = TetSolution.solve work fine fineFactor

        let statistics =
            { Solver = "direct"
              Iterations = 0
              DistinctElements = mesh.Tets.Length
              ElementSeconds = assembled - began
              SolveSeconds = clock.Elapsed.TotalSeconds - assembled }

        work.Report("estimate", 0.0)
        let pair = TetPair(work, body, sharp, high, low, TetErrors(work, fine, sharp, high, low.Function))
        let errors, extremes = pair.Errors, TetExtremes(pair, findings)
        let error = sqrt (Array.sum errors.Squares / pair.EnergyScale)

        let summary (worst: float) =
            AccuracyStep(
                int64 fine.Space.Size,
                mesh.Tets.Length,
                (mesh.Tets |> Array.maxBy _.Order).Order,
                error,
                error,
                Some worst,
                clock.Elapsed.TotalSeconds - began
            )

        let known = body.Setup.Warnings @ Jumps.warnings body.Setup body.Jumps @ problem.Bodies.Warnings

        let answer (steps: AccuracyStep list) (reason: StopReason) (warnings: Diagnostic list) =
            let found = TetApproximation(asked, pair, extremes, known @ warnings, statistics)
            Solution(found, Estimate(found, steps, reason, clock.Elapsed.TotalSeconds), settings)

        let readings = Readings.take (answer [ summary 0.0 ] StopReason.NotAsked [])
        let isSure = Readings.worst readings <= share

        let plan =
            if isSure then
                None
            else
                Some(TetMarking.marks work (pair, extremes.Contenders) (fineFactor, coarseFactor) share readings)

        { Pair = pair
          Readings = readings
          Summary = summary (Readings.worst readings)
          Answer = answer
          Plan = plan
          Findings = if TetGoals.isLocked readings then findings else extremes.Findings }

    /// The next mesh, its unknowns, and the goals that it serves. A step that would grow too much serves only the more
    /// pressing ones, which often settle the others. One that would hardly grow costs a whole solve all the same, and so does more.
    let rec private refined (work: Work) (step: TetStep) (effort: float) : TetMesh * SharpEdges * int64 * TetGoal[] =
        let plan, served = step.Plan.Value effort
        let mesh, sharp = TetRefinement.apply work plan (step.Pair.Mesh, step.Pair.Sharp)
        let unknowns = int64 (TetNumbering(mesh).FunctionCount * step.Pair.Body.Setup.Components)
        let before, canDoLess = float step.Summary.Dofs, effort = 1.0 || (effort < 1.0 && served.Length > 3)

        if float unknowns > 1e5 + 1.3 * before && canDoLess then
            refined work step (0.6 * effort)
        elif float unknowns < 1.06 * before && effort >= 1.0 && effort < 20.0 then
            refined work step (2.5 * effort)
        else
            mesh, sharp, unknowns, served

    let private run (settings: Settings) (asked: Problem) (setup: Setup) : Solution =
        let clock, work, share = Stopwatch.StartNew(), settings.Work, asked.Uncertainty.Value
        work.Report("tetrahedra", 0.0)
        let body, first = bodyOf work setup
        let problem = TetProblem.Create(work, setup)
        use room = new FactorRoom()
        use lowRoom = new FactorRoom()

        let next (own: Settings) (step: TetStep) : Result<TetStep, Stop> =
            let mesh, sharp, unknowns, served = refined own.Work step 1.0
            let findings = { step.Findings with Examined = TetGoals.examined served @ step.Findings.Examined }

            match asked.MaxUnknowns with
            | Some limit when unknowns > limit -> Error(Stopping.unknowns limit)
            | _ when unknowns = step.Summary.Dofs -> Error(Stopping.unsure step.Readings)
            | _ -> Ok(solve (settings, own.Work) asked (problem, body, (room, lowRoom)) clock findings (mesh, sharp))

        let method =
            { Summary = fun (step: TetStep) -> step.Summary
              Headline = fun step -> Readings.headline (step.Answer [ step.Summary ] StopReason.NotAsked [])
              Verdict = fun step earlier -> Stopping.ofReadings share step.Readings earlier
              Next = next }

        let last, steps, stop =
            Loop.run
                settings
                (asked.MaxSeconds, clock)
                method
                (solve (settings, work) asked (problem, body, (room, lowRoom)) clock Findings.None first)

        let outcome =
            if stop.Reason = StopReason.Reached then
                defaultArg (Stopping.ofJumps setup body.Jumps) stop
            else
                stop

        let curves = Stopping.ofDrawnCurves setup (if last.Summary.Error < 1e-9 then 0.0 else share)
        let warnings = Option.toList curves @ Stopping.shortOf asked outcome
        last.Answer steps outcome.Reason warnings

    /// None if the problem is one for S-elements. Those also keep their digits where materials differ by many powers of ten.
    let tryRun (settings: Settings) (asked: Problem) : Solution option =
        (if suits settings asked then Some(Setup.ForTetrahedra(settings.Work, asked)) else None)
        |> Option.filter (fun setup -> setup.Materials.Contrast < 1e8)
        |> Option.map (run settings asked)
