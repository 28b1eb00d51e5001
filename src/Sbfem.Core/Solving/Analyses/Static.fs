namespace Sbfem.Core.Solving

open System.Diagnostics
open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Core.Model

/// The static analysis: find u_h in S_k^h with the prescribed traces such that a(u_h, v) = l(v) for every v that is
/// zero where those are prescribed. These are the paper's equations (35) and (36), with loads added.
module internal Static =
    /// Checks the problem, gives each singular point an open cell, and numbers the unknowns.
    let discretise (work: Work) (settings: Settings) (inertia: Inertia) (problem: Problem) : DiscreteModel =
        settings.Collectively(fun () ->
            DiscreteModel.Create(
                work,
                OpenCells.make work (SingularBalls.setUp work settings inertia problem),
                settings
            ))

    /// A body that nothing holds is pinned, so that the system is definite.
    let equationsOf
        (hooks: AssemblyHooks, links: ContactLink[])
        (work: Work)
        (settings: Settings)
        (model: DiscreteModel)
        : Equations * FreeBodies =
        if settings.IsDistributed then Limits.collectBetweenStages ()

        model.Whole.Collectively(fun () ->
            let stiffness, (supports, pieces) =
                (model.Mesh.Whole.Beside work)
                    .Both(
                        (fun () -> Stiffness.assembleFrom hooks work model),
                        fun () -> Constraints.Held model, Partition.pieces model.Mesh
                    )

            let bodies = FreeBodies(model, pieces, supports, stiffness.Convection, links)

            Equations(work, model, stiffness, Constraints.Create(model, supports, bodies.Pins(), settings.Solver)),
            bodies)

    let assembleFrom
        (hooks: AssemblyHooks)
        (work: Work)
        (settings: Settings)
        (model: DiscreteModel)
        : LinearSystem * FreeBodies =
        let equations, bodies = equationsOf (hooks, [||]) work settings model
        new LinearSystem(work, settings, equations), bodies

    /// All that does not depend on the loads.
    let assemble (work: Work) (settings: Settings) (model: DiscreteModel) : LinearSystem * FreeBodies =
        assembleFrom AssemblyHooks.None work settings model

    /// The loads of a model, with prescribed values that meet the ties and the periodic sides; and warnings.
    let loadsOn
        (work: Work)
        (equations: Equations, bodies: FreeBodies)
        (model: DiscreteModel, found: Particulars)
        : Loads * Diagnostic list =
        let loads = bodies.Balance(Loads.assembleFrom found work model equations.Stiffness)
        let unequal = Folding.share model bodies.Held loads.Prescribed.Values
        model.Whole.Collectively(fun () -> Ties.meet equations.Constraints.Ties model loads.Prescribed.Values)
        Folding.unfold model.PeriodicNodes model.Components loads.Prescribed.Values
        loads, model.Warnings @ loads.Warnings @ unequal @ bodies.Warnings

    /// From solved traces to the totals and their checks. `seconds` are those for the elements and for the equations.
    let conclude
        (work: Work)
        (equations: Equations, loads: Loads, elements: LoadedElements)
        (problem: Problem, known: Diagnostic list)
        (solved: Solved, seconds: float * float)
        (toBalance: Totals -> BoundaryTotal list)
        : SolutionData =
        let model, solution = elements.Model, DiscreteFunction(elements, solved.Result.Traces)
        let totals = Totals.compute work equations loads solution solved.Result.Forces
        let rounding, doubts = SelfCheck.run equations loads solved (totals.Points @ toBalance totals)

        let warnings =
            known @ Totals.pointWarnings model.Setup (Totals.activePoints model totals) @ solved.Warnings @ doubts

        SolutionData(
            problem,
            solution,
            totals,
            warnings,
            Solution.statistics equations.Stiffness solved seconds,
            rounding
        )

    /// The sum over all entries, which needs none of the work of telling them apart.
    let together (totals: Totals) : BoundaryTotal list =
        let model = totals.Reactions.Model

        [ Totals.through totals.Reactions model.Mesh model.Setup.FacetsWithConditions (fun _ _ -> true)
          |> Totals.withExchanges model.Setup totals.Exchanges (fun _ -> true) ]

    /// Solves for the loads of a model, on a system with its stiffness. `clock` has run since the work began.
    let private solveUnchecked
        (work: Work)
        (system: LinearSystem, bodies: FreeBodies)
        (clock: Stopwatch)
        (problem: Problem)
        (model: DiscreteModel, found: Particulars)
        (toBalance: Totals -> BoundaryTotal list)
        : SolutionData =
        let loads, warnings = loadsOn work (system.Equations, bodies) (model, found)
        let elements = LoadedElements(model, system.Equations.Stiffness, loads)
        let assembled = clock.Elapsed.TotalSeconds
        let solved = system.Solve(loads, Centring.motion work bodies elements)

        conclude
            work
            (system.Equations, loads, elements)
            (problem, warnings)
            (solved, (assembled, clock.Elapsed.TotalSeconds - assembled))
            toBalance

    /// The same, with warnings of loads that are too sharp for the cells.
    let solveLoadCase
        (work: Work)
        (prepared: LinearSystem * FreeBodies)
        (clock: Stopwatch)
        (problem: Problem)
        (model: DiscreteModel, found: Particulars)
        : SolutionData =
        (solveUnchecked work prepared clock problem (model, found) _.Boundaries.Value)
            .Answering(problem, Loads.unresolved work model)

    /// One of many solves, of which most are not reported, and so are spared that search. `clock` has run since it began.
    let solveOn
        (work: Work)
        (prepared: LinearSystem * FreeBodies)
        (clock: Stopwatch)
        (model: DiscreteModel, found: Particulars)
        : SolutionData =
        solveUnchecked work prepared clock model.Setup.Problem (model, found) together

    /// `solveOn` with a system of its own.
    let solveModel
        (known: KnownMatrices option)
        (work: Work)
        (settings: Settings)
        (model: DiscreteModel)
        : SolutionData =
        let clock = Stopwatch.StartNew()
        let found, hooks = CellLoads.beside known model
        let system, bodies = assembleFrom hooks work settings model
        use _ = system
        solveOn work (system, bodies) clock (model, found)

    /// Load cases on one factor. `joint` has the loads of all, so that the elements suit each.
    let solveCases (settings: Settings) (joint: Problem) (cases: Problem list) : Solution list =
        let work = settings.Work

        settings.Collectively(fun () ->
            let clock, model = Stopwatch.StartNew(), discretise work settings Inertia.Ignored joint
            let system, bodies = assemble work settings model
            use _ = system

            [ for case in cases ->
                  let own = model.In(model.Given.LoadsOf case), Particulars(model.Count, model.Components)
                  Solution(solveLoadCase work (system, bodies) clock case own, settings, false) ])

    let solve (settings: Settings) (problem: Problem) : Solution =
        let clock, work = Stopwatch.StartNew(), settings.Work

        settings.Collectively(fun () ->
            let model = discretise work settings Inertia.Ignored problem
            let found, hooks = CellLoads.beside None model
            let system, bodies = assembleFrom hooks work settings model
            use _ = system
            Solution(solveLoadCase work (system, bodies) clock problem (model, found), settings, false))
