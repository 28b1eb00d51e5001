namespace Sbfem.Core.Solving

open System
open MathNet.Numerics.LinearAlgebra
open Sbfem.Core
open Sbfem.Core.Numerics

/// Sets up any linear solver for some equations. All of them solve among the vectors that the ties allow.
module internal PreparedSolvers =
    let nameOf (solver: LinearSolver) : string =
        match solver with
        | LinearSolver.Custom own -> own.Name
        | LinearSolver.Direct -> "direct"
        | LinearSolver.Auto
        | LinearSolver.Iterative -> "iterative"

    /// The matrix has springs in place of the ties, so with ties its inverse is only a preconditioner.
    let private withTies (work: Work) (equations: Equations) (plain: IPreparedSolver) : IPreparedSolver =
        let tied = equations.Constraints.Tied

        { new IPreparedSolver with
            member _.Solve(right, tolerance, cancellation) =
                let steps = ref 0

                let invert (r: float[]) (z: float[]) =
                    let struct (x, iterations) = plain.Solve(r, min 1e-10 tolerance, cancellation)
                    steps.Value <- steps.Value + iterations
                    Array.Copy(x, z, z.Length)

                if equations.Constraints.Ties.IsEmpty then
                    plain.Solve(right, tolerance, cancellation)
                else
                    let apply = tied (fun x y -> equations.Operator.Apply(x, y))
                    let run = ConjugateGradients.run work apply (tied invert) right tolerance 200
                    struct (run.X, steps.Value)

            member _.Dispose() = plain.Dispose() }

    /// It takes over the factor.
    let ofFactor (work: Work) (equations: Equations) (factor: Cholesky) : IPreparedSolver =
        withTies
            work
            equations
            { new IPreparedSolver with
                member _.Solve(right, _, _) = struct (factor.Solve(work, right), 0)
                member _.Dispose() = (factor :> IDisposable).Dispose() }

    /// It takes over the hierarchy, and fails after `limit` iterations.
    let ofHierarchy (limit: int) (hierarchy: Hierarchy) : IPreparedSolver =
        { new IPreparedSolver with
            member _.Solve(right, tolerance, _) =
                match hierarchy.Solve(right, tolerance, limit) with
                | run, true -> struct (run.X, run.Steps)
                | run, false ->
                    Code.NotConverged.Fail
                        $"The iterative solver did not converge: after {run.Steps} iterations the residual was {Show.rough run.Reduction} of the first. Use the direct solver, or allow more iterations."

            member _.Dispose() = (hierarchy :> IDisposable).Dispose() }

    /// A solver from outside must reduce the residual. How far round-off lets it do so is not known, so only a solution that
    /// is plainly wrong is refused here; a static solve goes on to correct it.
    let private withCheck
        (name: string)
        (work: Work)
        (system: ILinearSystem)
        (solver: IPreparedSolver)
        : IPreparedSolver =
        { new IPreparedSolver with
            member _.Solve(right, tolerance, cancellation) =
                let struct (x, iterations) = solver.Solve(Array.copy right, tolerance, cancellation)

                if isNull x || x.Length <> right.Length then
                    Code.ComputationFailed.Fail $"The {name} solver must give a vector of {right.Length} entries."

                let residual = Array.zeroCreate right.Length
                system.Apply(x, residual)
                Vectors.add work -1.0 right residual
                let share = sqrt (Vectors.dot work residual residual / (Vectors.dot work right right + 1e-300))

                if not (share <= max 1e-5 (min 0.5 (100.0 * tolerance))) then
                    Code.NotConverged.Fail
                        $"The {name} solver left a residual of {Show.rough share} of the right side, and was asked for {Show.rough tolerance}."

                struct (Array.copy x, iterations)

            member _.Dispose() = solver.Dispose() }

    /// With ones on the diagonal of the held unknowns.
    let matrixOf (work: Work) (system: ElementSystem) : Matrix<float> =
        // Transposing sorts the columns of each row.
        let a = Sparse.transpose (Sparse.assemble work system)
        let build, pattern = Matrix<float>.Build, a.Pattern

        let free =
            build.SparseFromCompressedSparseRowFormat(
                a.Rows,
                a.Rows,
                a.Values.Length,
                pattern.Start,
                pattern.Items,
                a.Values
            )

        free + build.SparseOfDiagonalArray(system.Held |> Array.map (fun isHeld -> if isHeld then 1.0 else 0.0))

    let rec create (work: Work) (settings: Settings) (equations: Equations) (costs: SolverCosts) : IPreparedSolver =
        match settings.Solver, equations.Model.Processes.Solver with
        | LinearSolver.Custom(:? IDistributedSolver), Some distributed ->
            new DistributedSystem(work, distributed, equations)
        | LinearSolver.Custom(:? IDistributedSolver), None ->
            Code.UnsupportedCombination.Fail
                "A distributed solver must be the solver of the settings itself, and not a part of another."
        | LinearSolver.Custom own, _ ->
            let system = systemOf work settings equations costs
            withTies work equations (withCheck own.Name work system (own.Prepare system))
        | LinearSolver.Direct, _ ->
            DirectSolver.factorise work equations costs.Fronts ignore
            |> Result.defaultWith DirectSolver.refuse
            |> ofFactor work equations
        | _ -> ofHierarchy settings.MaxIterations (new Hierarchy(work, equations, costs, true, false))

    and private systemOf (work: Work) (settings: Settings) (equations: Equations) (costs: SolverCosts) : ILinearSystem =
        let system = equations.System

        { new ILinearSystem with
            member _.Size = system.Size
            member _.BlockSize = equations.Model.Components
            member _.Nodes() = Array.copy (equations.Model.Space.Positions())
            member _.ToMatrix() = matrixOf work system
            member _.Prepare solver = create work { settings with Solver = solver } equations costs

            member _.Apply(x, y) =
                if x.Length <> system.Size || y.Length <> system.Size then
                    Code.InvalidValue.Fail $"A product with the matrix needs two vectors of {system.Size} entries."

                equations.Operator.Apply(
                    Array.map2 (fun isHeld value -> if isHeld then 0.0 else value) system.Held x,
                    y
                )

                Bulk.each work system.Size (fun i -> if system.Held[i] then y[i] <- x[i]) }
