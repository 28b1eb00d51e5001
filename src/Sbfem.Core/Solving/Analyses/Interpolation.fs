namespace Sbfem.Core.Solving

open System.Diagnostics
open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Core.Model

/// The paper's interpolants on a mesh.
module internal Interpolation =
    /// The function with some traces, under a problem's loads. `seconds` are those that its elements took.
    let ofTraces
        (problem: Problem, model: DiscreteModel, stiffness: Stiffness, loads: Loads)
        (traces: Traces)
        (method: string, seconds: float, warnings: Diagnostic list)
        : Solution =
        let work = Work.Default
        let equations = Equations(work, model, stiffness, Constraints.None model)
        let state = IterativeRefinement.assess work equations loads.Vector traces
        let solution = DiscreteFunction(LoadedElements(model, stiffness, loads), state.Traces)
        let totals = Totals.compute work equations loads solution state.Forces
        let solved = { Result = state; Method = method; Iterations = 0; Target = 0.0; Warnings = [] }
        let statistics = Solution.statistics stiffness solved (seconds, 0.0)

        Solution(
            SolutionData(problem, solution, totals, model.Warnings @ loads.Warnings @ warnings, statistics, 0.0),
            Settings.Default,
            false
        )

    /// The trace interpolant, continued into each cell by its local space. In the SBFEM space that is Π u of
    /// equations (24) and (25).
    let create (nodes: NodeSet) (u: Field[]) (given: Problem) : Solution =
        let clock, work, loan = Stopwatch.StartNew(), Work.Default, Loan given
        let problem = loan.Problem
        let model = Static.discretise work Settings.Default Inertia.Ignored problem
        let stiffness = Stiffness.assemble work model

        let loads =
            Loads.assembleWith work model stiffness (Particulars(model.Count, model.Components)) (fun () ->
                Prescribed.everywhere nodes u model)

        let warnings = Loads.unresolved work model
        loan.Settle(work, lazy model.Setup)

        ofTraces
            (problem, model, stiffness, loads)
            loads.Prescribed
            ("interpolated", clock.Elapsed.TotalSeconds, warnings)

    /// A stand-in for the harmonic interpolant of equations (28) and (29), which has no closed form: the same trace,
    /// continued in S-elements with split facets and a higher order.
    let harmonic (split: int) (order: int) (solution: Solution) : Solution =
        let given = solution.Approximation.Problem

        if order < given.Order then
            Code.InvalidValue.Fail $"The order must be at least the solution's, {given.Order}."

        let richer =
            { given with
                Mesh = (Subdivision.split given.Mesh split).Mesh
                Order = order
                Space = ScaledBoundary }

        create GaussLobatto (Array.init given.Physics.Components solution.Component) richer
