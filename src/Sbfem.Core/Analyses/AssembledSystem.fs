namespace Sbfem.Core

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

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal AssembledSystem =
    let create (definition: Definition) : AssembledSystem =
        let work = Work.Default
        let model = Static.discretise work (Communicator LinearSolver.Direct) definition
        let stiffness = Stiffness.assemble work model
        let loads, held = Loads.assemble work model stiffness, Constraints.Held model

        if not ((Ties.create model held).IsEmpty && model.Twins.IsEmpty) then
            Fail.problem
                "An assembled system has only prescribed unknowns, and cannot show slanted sliding supports, floating conductors or periodic sides. Leave those out."

        // Held side faces and the ambient values act through the matrices, even where the traces are zero.
        let zero = Traces.Of(Array.zeroCreate model.Size, loads.Prescribed.Levels)
        let atZero = Equations(work, model, stiffness, Constraints.None model).Forces(zero).AtNodes
        // Transposing sorts the columns of each row.
        let a = Sparse.transpose (Sparse.assemble work stiffness.System)
        let pattern = a.Pattern

        { Space = model.Space
          Matrix =
            Matrix<float>
                .Build.SparseFromCompressedSparseRowFormat(
                    a.Rows,
                    a.Rows,
                    a.Values.Length,
                    pattern.Start,
                    pattern.Items,
                    a.Values
                )
          Loads = Vector<float>.Build.Dense(Array.map2 (-) loads.Vector atZero)
          Prescribed =
            Indices.where held.Length (Array.get held)
            |> Array.map (fun dof -> dof, loads.Prescribed.Values[dof])
            |> Map.ofArray }
