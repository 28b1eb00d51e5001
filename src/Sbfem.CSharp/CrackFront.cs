using static Sbfem.Writing;

namespace Sbfem;

/// <summary>How far the numbers of a <see cref="FrontPoint"/> may be off.</summary>
/// <param name="K1">Of the opening.</param>
/// <param name="K2">Of the sliding.</param>
/// <param name="K3">Of the tearing.</param>
/// <param name="EnergyReleaseRate">Of the energy release rate.</param>
public readonly record struct FrontUncertainty(double K1, double K2, double K3, double EnergyReleaseRate);

/// <summary>The stress intensity factors at a point of a crack's front, in the axes Ahead, Normal, and their cross product.</summary>
public sealed class FrontPoint
{
    private readonly Core.FrontPoint inner;

    internal FrontPoint(Core.FrontPoint inner) => this.inner = inner;

    /// <summary>Where it lies.</summary>
    public Point At => Point.Of(inner.At);

    /// <summary>How far it lies along the front.</summary>
    public double Distance => inner.Distance;

    /// <summary>The unit vector in which the crack would go on.</summary>
    public Point Ahead => Point.Of(inner.Ahead);

    /// <summary>The unit normal of the crack.</summary>
    public Point Normal => Point.Of(inner.Normal);

    /// <summary>The stress intensity factor of opening.</summary>
    public double K1 => inner.K1;

    /// <summary>The stress intensity factor of sliding across the front.</summary>
    public double K2 => inner.K2;

    /// <summary>The stress intensity factor of tearing along the front.</summary>
    public double K3 => inner.K3;

    /// <summary>The energy that is set free as the crack advances by a unit of area.</summary>
    public double EnergyReleaseRate => inner.EnergyReleaseRate;

    /// <summary>How far its numbers may be off.</summary>
    public FrontUncertainty Uncertainty => new(inner.Uncertainty.K1, inner.Uncertainty.K2, inner.Uncertainty.K3, inner.Uncertainty.EnergyReleaseRate);

    /// <summary>Its K and its place.</summary>
    public override string ToString() => inner.ToString();
}

/// <summary>A smooth stretch of a crack's front in a solid: a loop, or a curve that ends at surfaces, corners or interfaces.</summary>
public sealed class CrackFront
{
    internal static readonly string[] Columns =
        ["front", "distance", "x", "y", "z", "k1", "k2", "k3", "energy_release_rate", "k1_uncertainty", "k2_uncertainty", "k3_uncertainty"];

    internal CrackFront(Core.CrackFront inner) => (Inner, Points) = (inner, inner.Points.Select(point => new FrontPoint(point)).Frozen());

    private Core.CrackFront Inner { get; }

    /// <summary>The name of the crack if it was put in as a <see cref="Sbfem.Crack"/>, or null.</summary>
    public string? Crack => Inner.Crack?.Value;

    /// <summary>Its length.</summary>
    public double Length => Inner.Length;

    /// <summary>Whether it is a loop.</summary>
    public bool IsClosed => Inner.IsClosed;

    /// <summary>The point halfway along it.</summary>
    public Point Middle => Point.Of(Inner.Middle);

    /// <summary>In order along it. None lies at a free surface or a corner, where K has no value.</summary>
    public IReadOnlyList<FrontPoint> Points { get; }

    /// <summary>The point with the greatest energy release rate, or null if it has none.</summary>
    public FrontPoint? Highest => Points.MaxBy(point => point.EnergyReleaseRate);

    /// <summary>Why it has no points; null if it has.</summary>
    public string? Reason => Inner.Reason?.Value;

    /// <summary>Its highest K.</summary>
    public override string ToString() => Inner.ToString();

    /// <summary>The body's outline in the plane of a front at one of its points, as short lines.</summary>
    internal static Core.Point[][] Outline(Mesh mesh, FrontPoint point) => Core.Formats.SectionOutline.through(mesh.Inner, point.At.Inner, point.Normal.Inner);

    /// <summary>Many points from one end to the other.</summary>
    internal IEnumerable<Core.Point> Line() => Enumerable.Range(0, 121).Select(k => Inner.Along(k / 120.0).Item1);

    /// <summary>A row of the <see cref="Columns"/> for each point of some fronts.</summary>
    internal static IEnumerable<string[]> Rows(IEnumerable<CrackFront> fronts) => fronts.SelectMany((front, i) => front.Points.Select(point =>
    {
        var (at, doubt) = (point.At, point.Uncertainty);
        double[] values = [i + 1, point.Distance, at.X, at.Y, at.Z, point.K1, point.K2, point.K3, point.EnergyReleaseRate, doubt.K1, doubt.K2, doubt.K3];
        return Array.ConvertAll(values, value => Exact(value));
    }));
}
