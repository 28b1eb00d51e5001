namespace Sbfem.Core

open MathNet.Numerics.LinearAlgebra
open Sbfem.Core.Model
open Sbfem.Core.Solving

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

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal AssembledSystem =
    let create (problem: Problem) : AssembledSystem =
        let work = Work.Default
        let model = Static.discretise work Settings.Default Inertia.Ignored problem
        let stiffness = Stiffness.assemble work model
        let loads, held = Loads.assemble work model stiffness, Constraints.Held model

        if not ((Ties.create model held).IsEmpty && model.PeriodicNodes.IsEmpty) then
            Code.UnsupportedCombination.Fail
                "An assembled system has only prescribed unknowns, and cannot show slanted sliding supports, floating conductors or periodic sides. Leave those out."

        // Held side faces and the ambient values act through the matrices, even where the traces are zero.
        let zero = Traces.Of(Array.zeroCreate model.Size, loads.Prescribed.Levels)
        let atZero = Equations(work, model, stiffness, Constraints.None model).Forces(zero).AtNodes

        { Space = model.Space
          Matrix = PreparedSolvers.matrixOf work stiffness.System
          Loads = Vector<float>.Build.Dense(Array.map2 (-) loads.Vector atZero)
          Prescribed =
            Indices.where held.Length (Array.get held)
            |> Array.map (fun dof -> dof, loads.Prescribed.Values[dof])
            |> Map.ofArray }
