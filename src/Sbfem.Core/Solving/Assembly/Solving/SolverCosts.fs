namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Numerics

/// Estimated seconds for the parts of the linear solvers. A factorisation grows with the cube of the widest separator,
/// and a product with the entries that it passes over. The constants are fitted to the benchmarks.
[<Sealed>]
type internal SolverCosts(work: Work, model: DiscreteModel, system: ElementSystem, ?ordered: Lazy<Fronts>) =
    /// Floating-point operations of a factorisation in a second.
    static let rate = 7e10

    let fronts = defaultArg ordered (lazy (Fronts.analyse work system (Dissection.order work system)))
    let size, vertexSize = float system.Size, float (model.Mesh.PointCount * model.Components)
    let isRegular, isCareful = system.Matrices.Length < system.Count / 4, model.Setup.Materials.HasHighContrast

    let separator =
        lazy
            (float (if system.Size > 20_000 then Dissection.separatorSize system.Dofs system.Places system.Size else 0))

    let factor (separatorSize: float) (unknowns: float) : float = 2.5e-10 * separatorSize ** 3.0 + 2.2e-6 * unknowns

    let direct = lazy (Fronts.flops fronts.Value / rate + 6e-9 * Fronts.fill fronts.Value + 6e-7 * size)

    let product =
        lazy
            ((if isRegular then 0.05e-9 else 0.07e-9) * ElementSystem.entries system.Dofs
             + 1.5e-9 * float system.Dofs.Items.Length
             + 1.5e-9 * size)

    /// The floating-point operations that a factorisation does in so many seconds.
    static member Operations(seconds: float) : float = rate * seconds

    /// The symbolic factorisation.
    member _.Fronts: Lazy<Fronts> = fronts

    /// The cost of the direct solver, from one plane through the mesh. Where the plane cuts the cells jaggedly, this is
    /// several times too high.
    member _.RoughDirect: float = factor separator.Value size

    /// What it takes to know `Direct`.
    member _.Ordering: float = 3e-6 * float system.Count

    /// The cost of the direct solver, from the ordering itself.
    member _.Direct: float = direct.Value

    /// The vertices' share of a separator is greater than their share of all unknowns.
    member _.VertexFactor: float =
        factor (separator.Value * (vertexSize / size) ** (1.0 - 1.0 / float model.Mesh.Dim)) vertexSize

    /// Whether most elements share their matrix with others.
    member _.IsRegular: bool = isRegular

    /// Whether the outer iteration takes its products by `Equations.ApplyCarefully`.
    member _.IsCareful: bool = isCareful

    /// One iteration with a smoother of the given degree.
    member _.Iteration(degree: int) : float =
        float (2 * degree + (if isCareful then 6 else 1)) * product.Value
        + 4e-8 * vertexSize * float (model.Components + 1)
