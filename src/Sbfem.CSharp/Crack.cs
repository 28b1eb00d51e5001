using Cracks = Sbfem.Core.CrackModule;

namespace Sbfem;

/// <summary>A flat crack for a solid. What lies outside the body is ignored. It is checked when its problem is solved.</summary>
public sealed class Crack
{
    internal Crack(Core.Crack inner) => Inner = inner;

    internal Core.Crack Inner { get; }

    /// <summary>A disc at right angles to a normal.</summary>
    public static Crack Circle(Point centre, Point normal, double radius) => new(Cracks.circle(centre.Inner, normal.Inner, radius));

    /// <summary>An ellipse whose first radius lies along a direction.</summary>
    public static Crack Ellipse(Point centre, Point normal, Point direction, double first, double second) =>
        new(Cracks.ellipse(centre.Inner, normal.Inner, direction.Inner, first, second));

    /// <summary>A polygon with its corners in one plane. They turn counter-clockwise about its normal.</summary>
    public static Crack Polygon(params IEnumerable<Point> corners) => new(Cracks.polygon(corners.Inner()));

    /// <summary>Cracks all of the plane outside the figure, and leaves the figure whole; as for a crack right round a shaft.</summary>
    public Crack Outside() => new(Cracks.outside(Inner));

    /// <summary>Makes both faces a group of facets, as for a pressure, and names the crack's fronts.</summary>
    public Crack Named(string name) => new(Cracks.named(name.NotNull(), Inner));

    /// <summary>Its kind and its place.</summary>
    public override string ToString() => Inner.ToString();
}
