namespace Sbfem;

/// <summary>The equations of a problem, for its whole thickness or its whole turn. Component c of node i is unknown i × components + c.</summary>
public sealed class AssembledSystem
{
    private readonly Core.AssembledSystem inner;

    internal AssembledSystem(Core.AssembledSystem inner) => this.inner = inner;

    /// <summary>A copy of the sparse matrix, with the rows and columns of prescribed unknowns in it.</summary>
    public MathNet.Numerics.LinearAlgebra.Matrix<double> Matrix => inner.Matrix.Clone();

    /// <summary>A copy of the load vector.</summary>
    public MathNet.Numerics.LinearAlgebra.Vector<double> Loads => inner.Loads.Clone();

    /// <summary>The prescribed unknowns, and their values.</summary>
    public IReadOnlyDictionary<int, double> Prescribed => inner.Prescribed;

    /// <summary>Where the nodes lie.</summary>
    public IReadOnlyList<Point> Nodes => inner.Space.Positions().Select(Point.Of).Frozen();

    /// <summary>The basis functions, for forms of one's own.</summary>
    public Basis Basis => new(inner.Basis);

    /// <summary>Eliminates the prescribed unknowns.</summary>
    public ConstrainedSystem Constrain() => new(Interop.Guard(inner.Constrain));

    /// <summary>The number of equations.</summary>
    public override string ToString() => FormattableString.Invariant($"{inner.Loads.Count} equations, {Prescribed.Count} of them for prescribed unknowns");
}
