namespace Sbfem.Core

open MathNet.Numerics.LinearAlgebra
open Sbfem.Core.Model
open Sbfem.Core.Solving

/// The equations of a problem before any is solved, for its whole thickness or its whole turn. Component c of node i is
/// unknown i × components + c.
[<NoEquality; NoComparison>]
type AssembledSystem =
    {
        /// The traces on the facets.
        Space: TraceSpace
        /// Their functions on the whole body.
        Basis: Basis
        /// Sparse, with the rows and columns of prescribed unknowns in it.
        Matrix: Matrix<float>
        /// The right side.
        Loads: Vector<float>
        /// The prescribed unknowns, and their values.
        Prescribed: Map<int, float>
    }

    /// Eliminates the prescribed unknowns.
    member system.Constrain() : ConstrainedSystem =
        system.Basis.Constrain(system.Matrix, system.Loads, Map.toSeq system.Prescribed)

/// A problem with its elements chosen and computed. It is the first of the steps of a solve: discretise, assemble,
/// constrain, solve, and make a solution.
[<Sealed>]
type Discretisation
    private (problem: Problem, model: DiscreteModel, stiffness: Stiffness, loads: Loads, warnings: Diagnostic list) =
    let basis = lazy (Basis(ProblemElements(model, stiffness)))

    /// The basis functions, for forms of one's own.
    member _.Basis: Basis = basis.Value

    /// The matrix, the loads and the prescribed unknowns.
    member _.Assemble() : AssembledSystem =
        let held = Constraints.Held model

        // Held side faces and the ambient values act through the matrices, even where the traces are zero.
        let zero = Traces.Of(Array.zeroCreate model.Size, loads.Prescribed.Levels)
        let atZero = Equations(Work.Default, model, stiffness, Constraints.None model).Forces(zero).AtNodes

        { Space = model.Space
          Basis = basis.Value
          Matrix = basis.Value.Stiffness
          Loads = model.Setup.Breadth * Vector<float>.Build.Dense(Array.map2 (-) loads.Vector atZero)
          Prescribed =
            Indices.where held.Length (Array.get held)
            |> Array.map (fun dof -> dof, loads.Prescribed.Values[dof])
            |> Map.ofArray }

    /// The function with these unknowns. Inside the elements, and for its stresses and totals, it has the problem's own law and loads.
    member _.SolutionOf(values: Vector<float>) : Result<Solution, SbfemError> =
        Outcome.attempt (fun () ->
            if values.Count <> model.Size then
                Code.WrongDimension.Fail
                    $"The vector has {values.Count} entries; it needs one for each of the {model.Size} unknowns, prescribed ones too."

            Interpolation.ofTraces
                (problem, model, stiffness, loads)
                (Traces.Of(values.ToArray(), loads.Prescribed.Levels))
                ("given", 0.0, warnings))

    /// On the problem's mesh and at its order, with no refinement.
    static member Create(given: Problem) : Result<Discretisation, SbfemError> =
        Outcome.attempt (fun () ->
            Dependence.requireLinear "an assembled system" given
            let work, loan = Work.Default, Loan(Problem.unrefined given)
            let model = Static.discretise work Settings.Default Inertia.Ignored loan.Problem
            let stiffness = Stiffness.assemble work model

            if not ((Ties.create model (Constraints.Held model)).IsEmpty && model.PeriodicNodes.IsEmpty) then
                Code.UnsupportedCombination.Fail
                    "An assembled system has only prescribed unknowns, and cannot show slanted sliding supports, floating conductors or periodic sides. Leave those out."

            let made =
                Discretisation(
                    loan.Problem,
                    model,
                    stiffness,
                    Loads.assemble work model stiffness,
                    Loads.unresolved work model
                )

            loan.Settle(work, lazy model.Setup)
            made)

    /// The problem and the number of unknowns.
    override _.ToString() : string = $"{problem.ToString()}: {model.Size} unknowns"
