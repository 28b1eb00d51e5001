namespace Sbfem.Core

open System.Diagnostics
open MathNet.Numerics.LinearAlgebra

/// The equations of a problem before any is solved. Component c of node i is unknown i × components + c.
[<NoEquality; NoComparison>]
type AssembledSystem =
    {
        Space: TraceSpace
        /// Sparse, with the rows and columns of prescribed unknowns in it.
        Matrix: Matrix<float>
        Loads: Vector<float>
        /// The prescribed unknowns, and their values.
        Prescribed: Map<int, float>
    }

/// From a problem to its solution.
[<RequireQualifiedAccess>]
module Solver =
    [<NoEquality; NoComparison>]
    type private Discrete =
        { Elements: Elements
          FacetLoads: float[]
          Cooled: (int * int[] * Mat)[]
          Held: bool[]
          Values: float[]
          Warnings: string list
          Seconds: float }

    /// `prescribe` gives the held unknowns on facets, and their values.
    let private discretise
        (settings: Settings)
        (prescribe: Work -> Model -> bool[] * float[])
        (given: Problem)
        : Discrete =
        let clock, work, team = Stopwatch.StartNew(), settings.Work, Team settings.Solver

        // Linear traces on curved facets cannot follow a rotation, and would make the body too stiff.
        let straighten = given.Order = 1 && given.Physics <> Diffusion && given.Mesh.Bulges.Length > 0

        let problem =
            if straighten then
                { given with Mesh = Topology.build work { Soup.ofMesh given.Mesh with Curves = [||] } None }
            else
                given

        team.Together(fun () ->
            let model = Model(work, Setup problem, team)
            let facetLoads, cooled = BoundaryLoads.compute model

            let computeElements () =
                let stiffness = Stiffness.compute work model
                Elements(model, stiffness, CellLoads.compute work model stiffness)

            let elements, (held, values) = work.Both(computeElements, fun () -> prescribe work model)
            Prescribed.holdRims model elements.ResponseOf held values

            { Elements = elements
              Held = held
              Values = values
              FacetLoads = facetLoads
              Cooled = cooled
              Warnings =
                problem.Mesh.Notes
                @ model.Warnings
                @ [ if straighten then
                        "Curved facets are taken as straight, because elasticity needs order 2 or more to follow them." ]
              Seconds = clock.Elapsed.TotalSeconds })

    /// Adds `factor` times the load vectors of this process's chosen elements.
    let private addCellLoads (elements: Elements) (chosen: int[]) (factor: float) (target: float[]) : unit =
        for e in chosen do
            for response in Option.toArray elements.Responses[e] do
                let dofs = elements.Model.Dofs.Span e

                for i in 0 .. dofs.Length - 1 do
                    target[dofs[i]] <- target[dofs[i]] + factor * elements.Stiffness.Scales[e] * response.Vector[i]

    let private loadsOf (work: Work) (discrete: Discrete) : float[] =
        let model = discrete.Elements.Model
        let loads = Array.zeroCreate model.Size
        addCellLoads discrete.Elements (model.Chosen(work, CellLoads.isLoaded model)) 1.0 loads
        model.Team.Sum loads
        Vectors.add work 1.0 discrete.FacetLoads loads
        loads

    /// The equations with no unknown held.
    let private unheld (discrete: Discrete) : Equations =
        let model = discrete.Elements.Model
        Equations(Work.Default, model, discrete.Elements.Stiffness, discrete.Cooled, Array.zeroCreate model.Size)

    /// The energy, and A u - loads over the body alone.
    let private balance (work: Work) (discrete: Discrete) (equations: Equations) (fields: Fields) : float * float[] =
        let elements, model = discrete.Elements, fields.Model
        let cells, residual = model.Mesh.CellCount, Array.zeroCreate (model.Size + 1)
        let loaded, patches = model.Chosen(work, CellLoads.isLoaded model) |> Array.partition (fun e -> e < cells)
        let bubbles = loaded |> Array.sumBy (fun e -> elements.Stiffness.Scales[e] * elements.Responses[e].Value.Energy)

        residual[model.Size] <-
            equations.Product((fun e -> e < cells || e >= model.Count), fields.Traces, residual) + bubbles

        addCellLoads elements loaded -1.0 residual

        for e in patches |> Array.filter (fun e -> (model.Extent e).IsOpen) do
            let own = fields.Balance e
            residual[model.Size] <- residual[model.Size] + own.Energy
            Array.iter2 (fun dof flux -> residual[dof] <- residual[dof] + flux) (model.Dofs.Copy e) own.AtFacets

        model.Team.Sum residual
        Dense.add -1.0 (Mat.OfRow discrete.FacetLoads) (Mat(residual, 0, 1, model.Size, 0))
        residual[model.Size], residual

    let private finish
        (settings: Settings)
        (problem: Problem)
        (discrete: Discrete)
        (equations: Equations)
        (solved: Solved)
        (clock: Stopwatch)
        : Solution =
        let fields = Fields(discrete.Elements, solved.X)
        let totals = balance settings.Work discrete equations fields

        if not (System.Double.IsFinite(fst totals)) then
            Fail.problem
                "The solution is too large for double precision. Choose units that bring the loads and the materials nearer to 1."

        let statistics =
            { Solver = solved.Method
              Iterations = solved.Iterations
              DistinctElements = discrete.Elements.Stiffness.Matrices.Length
              ElementSeconds = discrete.Seconds
              SolveSeconds = clock.Elapsed.TotalSeconds }

        Solution(problem, settings, fields, totals, discrete.Warnings @ solved.Warnings, statistics)

    let solveWith (settings: Settings) (problem: Problem) : Result<Solution, SbfemError> =
        Outcome.attempt (fun () ->
            let discrete, work = discretise settings Prescribed.onFacets problem, settings.Work
            let clock, elements = Stopwatch.StartNew(), discrete.Elements
            let model, loads = elements.Model, loadsOf work discrete
            let floating = Floating(model, discrete.Held, discrete.Cooled |> Array.map (fun (f, _, _) -> f))
            let equations = Equations(work, model, elements.Stiffness, discrete.Cooled, floating.Pin loads)
            let solved = Solvers.solve settings model equations loads discrete.Values
            floating.Centre(work, elements, solved.X)

            finish
                settings
                problem
                discrete
                equations
                { solved with Warnings = floating.Warnings @ solved.Warnings }
                clock)

    /// On all cores, with the solver chosen automatically.
    let solve (problem: Problem) : Result<Solution, SbfemError> = solveWith Settings.Default problem

    /// The interpolant of a function (one field for each component) in the problem's spaces: the trace interpolant,
    /// continued into each cell by its local space. Of the boundary conditions, only those on side faces count.
    let interpolate (nodes: NodeSet) (u: Field list) (problem: Problem) : Result<Solution, SbfemError> =
        Outcome.attempt (fun () ->
            let discrete = discretise Settings.Default (fun _ -> Prescribed.everywhere nodes (Array.ofList u)) problem
            let clock = Stopwatch.StartNew()

            let equations = unheld discrete

            finish
                Settings.Default
                problem
                discrete
                equations
                { X = discrete.Values; Method = "interpolated"; Iterations = 0; Warnings = [] }
                clock)

    /// A stand-in for the harmonic function with the same trace as `solution`: that trace, extended in S-elements whose
    /// facets are cut into `split` parts and carry degree `order`. Raise both until it stops changing.
    let harmonicExtension (split: int) (order: int) (solution: Solution) : Result<Solution, SbfemError> =
        let problem = solution.Problem

        Outcome.attempt (fun () ->
            if order < problem.Order then
                Fail.problem $"The order must be at least the solution's, {problem.Order}."

            { problem with Mesh = Subdivision.split problem.Mesh split; Order = order; Space = ScaledBoundary })
        |> Result.bind (interpolate GaussLobatto (List.init solution.Fields.Model.Components solution.Component))

    let assemble (problem: Problem) : Result<AssembledSystem, SbfemError> =
        Outcome.attempt (fun () ->
            let discrete = discretise Settings.Default Prescribed.onFacets problem
            let model = discrete.Elements.Model
            let held, values = discrete.Held, discrete.Values

            let equations = unheld discrete

            // Transposing sorts the columns of each row.
            let a = Sparse.transpose (Sparse.assemble Work.Default equations.System)

            { Space = model.Space
              Matrix =
                Matrix<float>
                    .Build.SparseFromCompressedSparseRowFormat(
                        a.Rows,
                        a.Rows,
                        a.Values.Length,
                        a.Pattern.Start,
                        a.Pattern.Items,
                        a.Values
                    )
              Loads = Vector<float>.Build.Dense(loadsOf Work.Default discrete)
              Prescribed =
                Indices.where held.Length (Array.get held) |> Array.map (fun dof -> dof, values[dof]) |> Map.ofArray })
