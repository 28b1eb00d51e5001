namespace Sbfem;

/// <summary>A function's components at one point.</summary>
public readonly struct FunctionValue
{
    private readonly Core.FunctionValue inner;

    internal FunctionValue(Core.FunctionValue inner) => this.inner = inner;

    /// <summary>The value of a component.</summary>
    public double Value(int component = 0) => inner.Value(Checked(component));

    /// <summary>The gradient of a component.</summary>
    public Point Gradient(int component = 0) => Point.Of(inner.Gradient(Checked(component)));

    private int Checked(int component) => (uint)component < inner.Components ? component : throw new ArgumentOutOfRangeException(nameof(component));
}

/// <summary>A point of a quadrature rule.</summary>
/// <param name="At">Where it lies.</param>
/// <param name="Weight">The area or volume that it stands for, with the body's thickness or its turn about the axis.</param>
/// <param name="Normal">On a facet, the outward unit normal; zero inside an element.</param>
public readonly record struct QuadraturePoint(Point At, double Weight, Point Normal)
{
    internal static QuadraturePoint Of(Core.QuadraturePoint inner) => new(Point.Of(inner.At), inner.Weight, Point.Of(inner.Normal));
}

/// <summary>The basis functions of one element, at the points of a quadrature rule.</summary>
public sealed class BasisSamples
{
    private readonly Core.BasisSamples inner;

    internal BasisSamples(Core.BasisSamples inner) => (this.inner, Points) = (inner, inner.Points.Select(QuadraturePoint.Of).Frozen());

    /// <summary>The number of each function among all unknowns.</summary>
    public IReadOnlyList<int> Unknowns => inner.Unknowns;

    /// <summary>The points of the rule.</summary>
    public IReadOnlyList<QuadraturePoint> Points { get; }

    /// <summary>One of the functions at one of the points.</summary>
    public FunctionValue this[int function, int point] => new(Interop.Guard(() => inner[function, point]));
}
