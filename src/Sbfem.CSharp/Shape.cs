using Shapes = Sbfem.Core.ShapeModule;

namespace Sbfem;

/// <summary>A point on the way of a polygon, a crack or a line. A point, or a tuple such as <c>(2, 0)</c>, converts to a corner.</summary>
/// <param name="At">Where it lies.</param>
/// <param name="IsVia">Whether it makes the side between the corners before and after it the circular arc through it.</param>
public readonly record struct Waypoint(Point At, bool IsVia)
{
    internal Core.Waypoint Inner => IsVia ? Core.Waypoint.NewVia(At.Inner) : Core.Waypoint.NewCorner(At.Inner);

    /// <summary>A corner.</summary>
    public static implicit operator Waypoint(Point corner) => new(corner, false);

    /// <summary>A corner.</summary>
    public static implicit operator Waypoint((double X, double Y) corner) => new(corner, false);

    /// <summary>A point of the circular arc between the corners before and after it.</summary>
    public static Waypoint Via(double x, double y) => new(new(x, y), true);
}

/// <summary>
/// A part of a body, a hole, a crack or an inner line. Shapes are laid down in order, and a later one covers what lies
/// under it. A shape never changes, and is checked when <see cref="Mesh.FromShapes(IEnumerable{Shape})"/> meshes it.
/// </summary>
public sealed class Shape
{
    private Shape(Core.Shape inner) => Inner = inner;

    internal Core.Shape Inner { get; }

    /// <summary>A rectangle between its lowest and its highest corner; a solid if they differ in z.</summary>
    public static Shape Box(Point min, Point max) => new(Shapes.box(min.Inner, max.Inner));

    /// <summary>A disc.</summary>
    public static Shape Circle(Point centre, double radius) => new(Shapes.circle(centre.Inner, radius));

    /// <summary>An ellipse with its radii along x and y.</summary>
    public static Shape Ellipse(Point centre, double first, double second) => Ellipse(centre, first, second, 0);

    /// <summary>An ellipse whose first radius points along an angle, in degrees counter-clockwise from x.</summary>
    public static Shape Ellipse(Point centre, double first, double second, double angle) => new(Shapes.ellipse(centre.Inner, first, second, angle));

    /// <summary>A polygon, whose sides may be arcs. The corners may run either way round.</summary>
    public static Shape Polygon(params IEnumerable<Waypoint> points) => new(Shapes.polygon(Path(points)));

    /// <inheritdoc cref="Polygon(IEnumerable{Waypoint})"/>
    public static Shape Polygon(IEnumerable<Point> corners) => Polygon(Corners(corners));

    /// <summary>A cut of no width. What lies outside the body is ignored.</summary>
    public static Shape Crack(params IEnumerable<Waypoint> points) => new(Shapes.crack(Path(points)));

    /// <inheritdoc cref="Crack(IEnumerable{Waypoint})"/>
    public static Shape Crack(IEnumerable<Point> corners) => Crack(Corners(corners));

    /// <summary>Facets inside the body, which can carry a condition once the line has a name.</summary>
    public static Shape Line(params IEnumerable<Waypoint> points) => new(Shapes.line(Path(points)));

    /// <inheritdoc cref="Line(IEnumerable{Waypoint})"/>
    public static Shape Line(IEnumerable<Point> corners) => Line(Corners(corners));

    /// <summary>The closed outlines of a DXF file: nested ones are body, hole, body, and each layer is a group.</summary>
    /// <param name="path">The file.</param>
    /// <param name="layers">The layers to take; with none, all that show.</param>
    public static Shape Drawing(string path, params IEnumerable<string> layers) => new(Shapes.drawing(Core.Settings.Default, layers.NoneNull(), path.NotNull()).Get());

    /// <summary>Makes a group of its cells, and one of the facets on what is left of its outline.</summary>
    public Shape Named(string name) => new(Shapes.named(name.NotNull(), Inner));

    /// <summary>Makes it take away what lies under it.</summary>
    public Shape AsHole() => new(Shapes.asHole(Inner));

    /// <summary>Makes a prism of it, between two values of z. Then every other shape must be one too.</summary>
    public Shape Extruded(double bottom, double top) => new(Shapes.extruded(bottom, top, Inner));

    /// <summary>The shape's kind and name.</summary>
    public override string ToString() => Inner.ToString();

    private static IEnumerable<Core.Waypoint> Path(IEnumerable<Waypoint> points) => points.NotNull().Select(point => point.Inner);

    private static IEnumerable<Waypoint> Corners(IEnumerable<Point> corners) => corners.NotNull().Select(corner => (Waypoint)corner);
}
