using MathNet.Numerics.LinearAlgebra;

namespace Sbfem;

/// <summary>A way to solve linear systems. Derive from it to bring your own; Sbfem checks the residual of what it returns.</summary>
public abstract class LinearSolver : Core.ILinearSolver
{
    /// <summary>Direct or iterative, by estimated time and memory.</summary>
    public static LinearSolver Auto { get; } = new BuiltIn(Core.LinearSolver.Auto, "auto");

    /// <summary>Supernodal Cholesky with nested dissection.</summary>
    public static LinearSolver Direct { get; } = new BuiltIn(Core.LinearSolver.Direct, "direct");

    /// <summary>Conjugate gradients with a multigrid preconditioner.</summary>
    public static LinearSolver Iterative { get; } = new BuiltIn(Core.LinearSolver.Iterative, "iterative");

    /// <summary>What reports call the solver.</summary>
    public abstract string Name { get; }

    internal virtual Core.LinearSolver Inner => Core.LinearSolver.NewCustom(this);

    /// <summary>Sets the solver up for one matrix, as by factorising it. The result then serves any number of right sides.</summary>
    public abstract PreparedSolver Prepare(LinearSystem system);

    /// <summary>The name.</summary>
    public override string ToString() => Name;

    Core.IPreparedSolver Core.ILinearSolver.Prepare(Core.ILinearSystem system) => new ForCore(Prepare(new(system)));

    /// <summary>For the solvers that the core sets up itself.</summary>
    private protected PreparedSolver PrepareInCore(LinearSystem system) => new OfCore(Interop.Guard(() => system.NotNull().Inner.Prepare(Inner)));

    private sealed class BuiltIn(Core.LinearSolver inner, string name) : LinearSolver
    {
        public override string Name => name;

        internal override Core.LinearSolver Inner => inner;

        public override PreparedSolver Prepare(LinearSystem system) => PrepareInCore(system);
    }

    private sealed class OfCore(Core.IPreparedSolver inner) : PreparedSolver
    {
        public override (double[] Solution, int Iterations) Solve(double[] right, double tolerance, CancellationToken cancellation) =>
            Interop.Guard(() => inner.Solve(right.NotNull(), tolerance, cancellation));

        protected override void Release() => inner.Dispose();
    }

    private sealed class ForCore(PreparedSolver own) : Core.IPreparedSolver
    {
        public (double[], int) Solve(double[] right, double tolerance, CancellationToken cancellation) => own.Solve(right, tolerance, cancellation);

        public void Dispose() => own.Dispose();
    }
}

/// <summary>A <see cref="LinearSolver"/> that has been set up for one matrix. It serves one caller at a time.</summary>
public abstract class PreparedSolver : IDisposable
{
    /// <summary>Solves A x = right, until the residual has fallen by the tolerance. The right side is zero at the prescribed unknowns.</summary>
    /// <exception cref="ComputationException">The solver did not converge.</exception>
    public abstract (double[] Solution, int Iterations) Solve(double[] right, double tolerance, CancellationToken cancellation);

    /// <summary>Calls <see cref="Release"/>. Sbfem does so once it has solved for the last time.</summary>
    public void Dispose()
    {
        Release();
        GC.SuppressFinalize(this);
    }

    /// <summary>Frees whatever the solver holds.</summary>
    protected virtual void Release() { }
}

/// <summary>
/// A symmetric positive definite matrix A. Component c of node i is unknown i × <see cref="BlockSize"/> + c, and a prescribed
/// unknown has the row and the column of the identity.
/// </summary>
public sealed class LinearSystem
{
    internal LinearSystem(Core.ILinearSystem inner) => Inner = inner;

    /// <summary>The number of unknowns.</summary>
    public int Size => Inner.Size;

    /// <summary>The unknowns at each node: 1 in diffusion, and the dimension in elasticity.</summary>
    public int BlockSize => Inner.BlockSize;

    internal Core.ILinearSystem Inner { get; }

    /// <summary>Where the nodes lie, as a new array.</summary>
    public Point[] GetNodes() => Array.ConvertAll(Inner.Nodes(), Point.Of);

    /// <summary>Sets y = A x, matrix-free.</summary>
    public void Apply(double[] x, double[] y) => Interop.Guard(() =>
    {
        Inner.Apply(x.NotNull(), y.NotNull());
        return y;
    });

    /// <summary>A as a new sparse matrix.</summary>
    public Matrix<double> ToMatrix() => Interop.Guard(Inner.ToMatrix);
}
