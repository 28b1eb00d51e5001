namespace Sbfem;

/// <summary>Where a load or a support acts: at a place, or on groups of points, nodes or edges. A tuple or a group's name converts to it.</summary>
public sealed class Site
{
    private Site(Core.Site inner) => Inner = inner;

    internal Core.Site Inner { get; }

    /// <summary>A place in the plane.</summary>
    public static implicit operator Site((double X, double Y) point) => At(point);

    /// <summary>A place in space.</summary>
    public static implicit operator Site((double X, double Y, double Z) point) => At(point);

    /// <summary>A group.</summary>
    public static implicit operator Site(string group) => OnGroups(group.NotNull());

    /// <summary>A place. A support needs a vertex there.</summary>
    public static Site At(Point point) => new(Core.Site.NewAt(point.Inner));

    /// <summary>A place on a crack, on the face that lies toward a direction.</summary>
    public static Site OnFace(Point point, Point toward) => new(Core.Site.NewOnFace(point.Inner, toward.Inner));

    /// <summary>Groups of points or nodes, or groups of edges. The edge between two groups of facets is called as in "xmin-zmax".</summary>
    public static Site OnGroups(params string[] names) => new(Core.Site.NewOnGroups(names.NoneNull().ToFSharp()));

    /// <summary>The edges of a solid's boundary that meet a condition, such as "x == 0 and z == 0"; if none do, and in the plane, the vertices that do.</summary>
    public static Site Where(string condition) => new(Core.Site.NewWhere(Core.ConditionModule.parse(condition.NotNull()).Get()));

    /// <summary>The place, or the names.</summary>
    public override string ToString() => Inner.ToString();
}
