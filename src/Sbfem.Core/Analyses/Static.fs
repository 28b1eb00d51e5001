namespace Sbfem.Core

open System.Diagnostics

/// The static analysis: find u_h in S_k^h with the prescribed traces such that a(u_h, v) = l(v) for every v that is
/// zero where those are prescribed. These are the paper's equations (35) and (36), with loads added.
module internal Static =
    /// The problem on a part that has all cells about the singular points near it.
    let private setUpPart (work: Work) (processes: Communicator) (definition: Definition) : Setup =
        let mesh = definition.Mesh

        if processes.Ranks <> mesh.Parts.Ranks || processes.Shell.IsNone then
            mesh.RequireWhole "Any solver but the one that the mesh was divided for"

        if definition.Boundaries |> Array.exists _.Condition.IsUnbounded then
            mesh.RequireWhole "An unbounded medium"

        let setup = Setup.Create(work, definition)

        match (if mesh.Dim = 2 || definition.SingularPoints.Length > 0 then Zones.find work setup else None) with
        | Some zones ->
            Setup.Create(work, { definition with Mesh = Partition.widened work definition.Further.Periodic zones mesh })
        | None -> setup

    let setUp (work: Work) (processes: Communicator) (definition: Definition) : Setup =
        if definition.Mesh.IsPart then
            setUpPart work processes definition
        else
            Setup.Create(work, definition)

    /// Checks the problem, gives each singular point an open cell, and numbers the unknowns.
    let discretise (work: Work) (processes: Communicator) (definition: Definition) : DiscreteModel =
        processes.Collectively(fun () ->
            DiscreteModel.Create(work, OpenCells.make work (setUp work processes definition), processes))

    let assembleFrom
        (shortcuts: Shortcuts)
        (work: Work)
        (settings: Settings)
        (model: DiscreteModel)
        : LinearSystem * FreeBodies =
        if model.Processes.Shell.IsSome then Limits.collectBetweenStages ()

        model.Processes.Collectively(fun () ->
            let stiffness, (supports, pieces) =
                (model.Mesh.Parts.Beside work)
                    .Both(
                        (fun () -> Stiffness.assembleFrom shortcuts work model),
                        fun () -> Constraints.Held model, Partition.pieces model.Mesh
                    )

            let bodies = FreeBodies(model, pieces, supports, stiffness.Convection)

            let equations =
                Equations(work, model, stiffness, Constraints.Create(model, supports, bodies.Pins(), settings.Solver))

            new LinearSystem(work, settings, equations), bodies)

    /// All that does not depend on the loads. A body that nothing holds is pinned, so that the system is definite.
    let assemble (work: Work) (settings: Settings) (model: DiscreteModel) : LinearSystem * FreeBodies =
        assembleFrom Shortcuts.None work settings model

    /// Solves for the loads of a model, on a system with its stiffness. `clock` has run since the work began.
    let private solveUnchecked
        (work: Work)
        (system: LinearSystem, bodies: FreeBodies)
        (clock: Stopwatch)
        (definition: Definition)
        (model: DiscreteModel, found: Responses)
        (toBalance: Totals -> BoundaryTotal list)
        : SolutionData =
        let equations, stiffness = system.Equations, system.Equations.Stiffness
        let loads = bodies.Balance(Loads.assembleFrom found work model stiffness)
        let unequal = Folding.share model bodies.Held loads.Prescribed.Values
        model.Processes.Collectively(fun () -> Ties.meet equations.Constraints.Ties model loads.Prescribed.Values)
        Folding.unfold model.Twins model.Components loads.Prescribed.Values
        let elements = LoadedElements(model, stiffness, loads)
        let assembled = clock.Elapsed.TotalSeconds

        let solved = system.Solve(loads, Centring.motion work bodies elements)
        let solution = DiscreteFunction(elements, solved.Result.Traces)
        let totals = Totals.compute work equations loads solution solved.Result.Forces

        let rounding, doubts = SelfCheck.run equations loads solved (totals.Points @ toBalance totals)

        let warnings =
            model.Warnings
            @ loads.Warnings
            @ unequal
            @ bodies.Warnings
            @ Totals.pointWarnings model totals
            @ solved.Warnings
            @ doubts

        let statistics = Solution.statistics stiffness solved (assembled, clock.Elapsed.TotalSeconds - assembled)
        SolutionData(definition, solution, totals, warnings, statistics, rounding)

    /// The same, with warnings of loads that are too sharp for the cells.
    let solveLoadCase
        (work: Work)
        (prepared: LinearSystem * FreeBodies)
        (clock: Stopwatch)
        (definition: Definition)
        (model: DiscreteModel, found: Responses)
        : SolutionData =
        (solveUnchecked work prepared clock definition (model, found) _.Boundaries.Value)
            .Answering(definition, Loads.unresolved work model)

    /// One of many solves, of which most are not reported, and so are spared that search.
    let solveModel
        (known: KnownMatrices option)
        (work: Work)
        (settings: Settings)
        (model: DiscreteModel)
        : SolutionData =
        let clock = Stopwatch.StartNew()
        let found, shortcuts = CellLoads.beside known model
        let system, bodies = assembleFrom shortcuts work settings model
        use _ = system
        // The sum over all entries needs none of the work of telling them apart.
        let together (totals: Totals) =
            [ Totals.through totals.Reactions model.Mesh model.Setup.FacetsWithConditions (fun _ _ -> true) ]

        solveUnchecked work (system, bodies) clock model.Setup.Definition (model, found) together

    let solve (settings: Settings) (definition: Definition) : Solution =
        let clock, work, processes = Stopwatch.StartNew(), settings.Work, Communicator settings.Solver

        processes.Collectively(fun () ->
            let model = discretise work processes definition
            let found, shortcuts = CellLoads.beside None model
            let system, bodies = assembleFrom shortcuts work settings model
            use _ = system
            Solution(solveLoadCase work (system, bodies) clock definition (model, found), settings, false))
