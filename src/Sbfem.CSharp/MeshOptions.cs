using Options = Sbfem.Core.MeshOptionsModule;

namespace Sbfem;

/// <summary>How shapes, drawings and CAD models are meshed.</summary>
public sealed record MeshOptions
{
    /// <summary>The width of the widest cell, as a number or a formula; by default about an eighth of the body's. Small features get smaller cells anyway.</summary>
    public Field? Size { get; init; }

    /// <summary>Points at which a body made of shapes is to have vertices.</summary>
    public IReadOnlyList<Point> Vertices { get; init => field = value.NotNull().Frozen(); } = [];

    /// <summary>Selections of facets. On a body made of shapes, facets end where their conditions change. In 2D the solver sees to that too.</summary>
    public IReadOnlyList<Selection> Boundaries { get; init => field = value.NoneNull().Frozen(); } = [];

    /// <summary>Selections of cells. On a body made of shapes, cells end where their conditions change along straight lines and circles.</summary>
    public IReadOnlyList<Selection> Regions { get; init => field = value.NoneNull().Frozen(); } = [];

    /// <summary>The highest order at which a CAD model will be solved. Facets follow its surfaces to that degree, and to 4 at least.</summary>
    public int Order { get; init; } = 4;

    internal Core.MeshOptions Inner
    {
        get
        {
            var options = Options.withOrder(Order, Size is null ? Options.usual : Options.withSize(Size.Inner, Options.usual));
            options = Vertices.Aggregate(options, (before, at) => Options.withVertex(at.Inner, before));
            options = Regions.Aggregate(options, (before, cells) => Options.withRegion(cells.Inner, before));
            return Boundaries.Aggregate(options, (before, facets) => Options.withBoundary(facets.Inner, before));
        }
    }
}
