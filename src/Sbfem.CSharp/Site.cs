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

    /// <summary>Groups of points or nodes, or groups of edges.</summary>
    public static Site OnGroups(params string[] names) => new(Core.Site.NewOnGroups(names.NoneNull().ToFSharp()));

    /// <summary>The place, or the names.</summary>
    public override string ToString() => Inner.ToString();
}
