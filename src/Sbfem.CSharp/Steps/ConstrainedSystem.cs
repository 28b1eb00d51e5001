using MathNet.Numerics.LinearAlgebra;

namespace Sbfem;

/// <summary>Equations from which the prescribed unknowns are eliminated.</summary>
public sealed class ConstrainedSystem
{
    private readonly Core.ConstrainedSystem inner;

    internal ConstrainedSystem(Core.ConstrainedSystem inner) => this.inner = inner;

    /// <summary>The unknowns that are left, ascending.</summary>
    public IReadOnlyList<int> Free => inner.Free;

    /// <summary>The rows and columns of those unknowns, as a new sparse matrix.</summary>
    public Matrix<double> Matrix => inner.Matrix;

    /// <summary>Their loads, less the forces of the prescribed values.</summary>
    public Vector<double> Right => inner.Right;

    /// <summary>All unknowns, from the values of those that are left.</summary>
    public Vector<double> Expand(Vector<double> values) => Interop.Guard(() => inner.Expand(values.NotNull()));

    /// <summary>All unknowns, by a sparse factorisation. The matrix must be symmetric, and need not be definite.</summary>
    public Vector<double> Solve() => inner.Solve().Get();

    /// <summary>The numbers of free and of prescribed unknowns.</summary>
    public override string ToString() => inner.ToString();
}
