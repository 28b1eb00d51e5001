namespace Sbfem.Core.Solving

open System.Diagnostics
open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Core.Model

/// The paper's interpolants on a mesh.
module internal Interpolation =
    /// The trace interpolant, continued into each cell by its local space. In the SBFEM space that is Π u of
    /// equations (24) and (25).
    let create (nodes: NodeSet) (u: Field[]) (problem: Problem) : Solution =
        let clock, work = Stopwatch.StartNew(), Work.Default
        let model = Static.discretise work Settings.Default Inertia.Ignored problem
        let stiffness = Stiffness.assemble work model

        let loads =
            Loads.assembleWith work model stiffness (Particulars(model.Count, model.Components)) (fun () ->
                Prescribed.everywhere nodes u model)

        let assembled, equations = clock.Elapsed.TotalSeconds, Equations(work, model, stiffness, Constraints.None model)

        let state = IterativeRefinement.assess work equations loads.Vector loads.Prescribed
        let solution = DiscreteFunction(LoadedElements(model, stiffness, loads), state.Traces)
        let totals = Totals.compute work equations loads solution state.Forces

        let solved = { Result = state; Method = "interpolated"; Iterations = 0; Target = 0.0; Warnings = [] }
        let statistics = Solution.statistics stiffness solved (assembled, clock.Elapsed.TotalSeconds - assembled)

        Solution(
            SolutionData(
                problem,
                solution,
                totals,
                model.Warnings @ loads.Warnings @ Loads.unresolved work model,
                statistics,
                0.0
            ),
            Settings.Default,
            false
        )

    /// A stand-in for the harmonic interpolant of equations (28) and (29), which has no closed form: the same trace,
    /// continued in S-elements with split facets and a higher order.
    let harmonic (split: int) (order: int) (solution: Solution) : Solution =
        let given = solution.Problem

        if order < given.Order then
            Code.InvalidValue.Fail $"The order must be at least the solution's, {given.Order}."

        let richer =
            { given with
                Mesh = (Subdivision.split given.Mesh split).Mesh
                Order = order
                Space = ScaledBoundary }

        create GaussLobatto (Array.init given.Physics.Components solution.Component) richer
