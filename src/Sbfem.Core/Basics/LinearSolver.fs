namespace Sbfem.Core

open System
open System.Threading
open MathNet.Numerics.LinearAlgebra

/// A solver that has been set up for one matrix, as by factorising it. It serves one caller at a time.
type IPreparedSolver =
    inherit IDisposable

    /// Solves A x = right, until the residual has fallen by `tolerance`. Gives x and the number of iterations, and throws
    /// if it does not converge. The right side is zero at the prescribed unknowns.
    abstract Solve: right: float[] * tolerance: float * cancellation: CancellationToken -> struct (float[] * int)

/// A symmetric positive definite matrix A. Component c of node i is unknown i × BlockSize + c, and a prescribed unknown
/// has the row and the column of the identity.
type ILinearSystem =
    /// The number of unknowns, prescribed ones too.
    abstract Size: int
    /// The unknowns at each node: 1 in diffusion, and the dimension in elasticity.
    abstract BlockSize: int
    /// Where the nodes lie, as a new array.
    abstract Nodes: unit -> Point[]
    /// y = A x, matrix-free.
    abstract Apply: x: float[] * y: float[] -> unit
    /// A as a new sparse matrix.
    abstract ToMatrix: unit -> Matrix<float>
    /// Sets up any solver for A, such as one of Sbfem's own.
    abstract Prepare: LinearSolver -> IPreparedSolver

/// A linear solver from outside the core, such as PETSc. Sbfem checks the residual of what it returns.
and ILinearSolver =
    /// What reports call the solver.
    abstract Name: string
    /// Factorises a system, or builds a preconditioner for it.
    abstract Prepare: ILinearSystem -> IPreparedSolver

/// How the equations are solved.
and [<NoEquality; NoComparison; RequireQualifiedAccess>] LinearSolver =
    /// Direct or iterative, by estimated time and memory.
    | Auto
    /// Sparse Cholesky factorisation.
    | Direct
    /// Conjugate gradients with a multigrid preconditioner.
    | Iterative
    /// A solver of one's own, or a plug-in such as PETSc.
    | Custom of ILinearSolver
