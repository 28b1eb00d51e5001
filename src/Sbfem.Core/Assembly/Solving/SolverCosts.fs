namespace Sbfem.Core

/// Estimated seconds for the parts of the linear solvers. A factorisation grows with the cube of the widest separator,
/// and a product with the entries that it passes over. The constants are fitted to the benchmarks.
[<Sealed>]
type internal SolverCosts(model: DiscreteModel, system: ElementSystem) =
    let size, vertexSize = float system.Size, float (model.Mesh.PointCount * model.Components)

    let separator =
        lazy
            (float (if system.Size > 20_000 then Dissection.separatorSize system.Dofs system.Places system.Size else 0))

    let factor (separatorSize: float) (unknowns: float) : float = 2.5e-10 * separatorSize ** 3.0 + 2e-6 * unknowns

    let product =
        lazy
            ((if system.Matrices.Length < system.Count / 4 then 0.05e-9 else 0.06e-9)
             * ElementSystem.entries system.Dofs
             + 1.5e-9 * float system.Dofs.Items.Length
             + 1.5e-9 * size)

    /// Floating-point operations of a factorisation in a second.
    static member Rate: float = 6e10

    member _.Direct: float = factor separator.Value size

    /// The vertices' share of a separator is greater than their share of all unknowns.
    member _.VertexFactor: float =
        factor (separator.Value * (vertexSize / size) ** (1.0 - 1.0 / float model.Mesh.Dim)) vertexSize

    /// One iteration with a smoother of the given degree.
    member _.Iteration(degree: int) : float =
        float (2 * degree + 1) * product.Value + 4e-8 * vertexSize * float (model.Components + 1)
