namespace Sbfem.Core.Solving

open System.Diagnostics
open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Meshes
open Sbfem.Core.Elements
open Sbfem.Core.Model

/// The static analysis on S-elements with contact or nonlinear heat. Once those are solved for, their forces and fluxes are loads
/// of the linear problem, and all results follow as they do for that.
module internal NonlinearStatic =
    let private toleranceOf (model: DiscreteModel) : float = if model.Mesh.Dim = 2 then 1e-10 else 1e-8

    /// `added` are the nodal loads of the nonlinear terms.
    let private conclude
        (work: Work, clock: Stopwatch, assembled: float)
        (equations: Equations, bodies: FreeBodies)
        (loads: Loads, warnings: Diagnostic list)
        (values: float[], added: float[], exchanges: Exchange[])
        : SolutionData =
        let model, all =
            equations.Model, { loads with Vector = Array.map2 (+) loads.Vector added; Exchanges = exchanges }

        let elements, traces =
            LoadedElements(model, equations.Stiffness, all), Traces.Of(values, loads.Prescribed.Levels)

        let centred =
            Centring.motion work bodies elements
            |> Option.fold (fun own motion -> Traces.add work (motion own) own) traces

        let found = IterativeRefinement.assess work equations all.Vector centred

        // Where radiation and a flux cancel on each facet, nothing flows through the body but round-off.
        let least =
            if model.Physics.IsElastic then
                0.0
            else
                1e-7
                * model.GlobalCounts.Softest
                * PeakSearch.typical values
                * pown model.Mesh.Extent.Diameter (model.Mesh.Dim - 2)

        let solved =
            { Result = if found.Flow < least then { found with Flow = 0.0; Error = 0.0 } else found
              Method = "direct"
              Iterations = 0
              Target = 1e-6
              Warnings = [] }

        Static.conclude
            work
            (equations, all, elements)
            (model.Setup.Problem, warnings)
            (solved, (assembled, clock.Elapsed.TotalSeconds - assembled))
            Static.together

    let private withContact
        (known: KnownMatrices option, earlier: SolutionData option)
        (work: Work)
        (settings: Settings)
        (model: DiscreteModel)
        : SolutionData =
        let clock, faces, (found, hooks) =
            Stopwatch.StartNew(), ContactFaces.ofModel work model, CellLoads.beside known model

        let equations, bodies = Static.equationsOf (hooks, faces.Links model.Setup) work settings model
        let loads, warnings = Static.loadsOn work (equations, bodies) (model, found)

        let functionsOf (side: int) =
            let f = faces.Sides[side].Facet

            { Numbers = model.Space.Nodes f
              ValuesAt = model.Space.Reference(model.Mesh.Loops.Length f).Values }

        let terms = ContactTerm.All(work, model.Components, faces.Pieces, functionsOf)

        let resting =
            [| for piece in bodies.Resting ->
                   { Piece = piece; Dofs = bodies.DofsOf piece; Rows = bodies.MotionRows piece } |]

        let assembled = clock.Elapsed.TotalSeconds
        use factor = new TraceFactor(work, equations)

        let solver =
            ContactSolver(work, model.Setup, factor.Under(loads, toleranceOf model), faces.Sides, terms, resting)

        let pressed = solver.Solve(earlier |> Option.bind _.Totals.Contact)

        (conclude
            (work, clock, assembled)
            (equations, bodies)
            (loads, warnings @ pressed.Warnings)
            (pressed.Values, pressed.Loads, pressed.State.Exchanges))
            .WithContact
            pressed.State

    let private withFluxes
        (known: KnownMatrices option)
        (work: Work)
        (settings: Settings)
        (model: DiscreteModel)
        : SolutionData =
        let clock, (found, hooks) = Stopwatch.StartNew(), CellLoads.beside known model
        let equations, bodies = Static.equationsOf (hooks, [||]) work settings model
        let loads, warnings = Static.loadsOn work (equations, bodies) (model, found)

        let solver, assembled =
            HeatSolver(work, HeatTerms(work, model.Setup, model.Size, [||], HeatCells.faces work model)),
            clock.Elapsed.TotalSeconds

        use factor = new TraceFactor(work, equations)

        let values, remainder =
            solver.Steady(
                factor.Under(loads, toleranceOf model),
                [||],
                Array.create model.Size 1.0,
                HeatCells.isHeld model.Setup
            )

        conclude
            (work, clock, assembled)
            (equations, bodies)
            (loads, warnings)
            (values, remainder.Loads, remainder.Exchanges)

    /// Where a material or a source depends on u, the cells are not in balance by themselves, and take bubbles as they do in time.
    let private withBubbles (work: Work) (settings: Settings) (model: DiscreteModel) : SolutionData =
        DynamicSystem.Require("materials and sources that depend on u", model.Setup.Problem)
        let clock, dynamics = Stopwatch.StartNew(), DynamicSystem.Create(work, model, MassUse.Loads)
        let sample, warnings = LoadSample.create dynamics model
        use nonlinear = new NonlinearDynamics(dynamics, settings, 20.0, 1.0)
        let assembled = clock.Elapsed.TotalSeconds
        let free, remainder = nonlinear.Steady sample

        let residual =
            Array.map3
                (fun force drive more -> force - drive - more)
                (dynamics.ForcesOf free)
                sample.Drive
                remainder.Loads

        let statistics =
            { Solver = nonlinear.System.Value.Method
              Iterations = nonlinear.System.Value.Iterations
              DistinctElements = dynamics.Stiffness.Matrices.Distinct.Length
              ElementSeconds = assembled
              SolveSeconds = clock.Elapsed.TotalSeconds - assembled }

        let data =
            Snapshot.create
                dynamics
                model.Setup.Problem
                model
                { Free = free; Residual = residual; Viscous = [||]; Remainder = Some remainder }
                (model.Warnings @ warnings, statistics)

        data.Answering(model.Setup.Problem, Totals.pointWarnings model.Setup (Totals.activePoints model data.Totals))

    let requireOneProcess (settings: Settings) (problem: Problem) : unit =
        if (settings.IsDistributed || settings.Solver.IsCustom) && Dependence.isNonlinear problem then
            Code.UnsupportedCombination.Fail(
                if problem.Closure.IsAlways then
                    "The faces of a crack press on each other, which needs the direct solver in one process. Use that, or let them overlap with closure = false."
                else
                    "Contact, radiation and fields that depend on u need one process, and one of Sbfem's own solvers."
            )

    /// `earlier` is a solution of the same problem on any elements, to start from.
    let solveModel
        (known: KnownMatrices option, earlier: SolutionData option)
        (work: Work)
        (settings: Settings)
        (model: DiscreteModel)
        : SolutionData =
        match model.Setup.Materials.Dependence with
        | Some dependence when dependence.IsInside -> withBubbles work settings model
        | Some _ -> withFluxes known work settings model
        | None -> withContact (known, earlier) work settings model

    let solve (settings: Settings) (problem: Problem) : Solution =
        let work = settings.Work
        let model = Static.discretise work settings Inertia.Ignored problem
        let data = solveModel (None, None) work settings model
        Solution(data.Answering(problem, Loads.unresolved work model), settings, false)
