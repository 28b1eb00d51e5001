using Options = Sbfem.Core.MeshOptionsModule;

namespace Sbfem;

/// <summary>How shapes, drawings, CAD models and images are meshed.</summary>
public sealed record MeshOptions
{
    /// <summary>The width of the widest cell, as a number or a formula; by default about an eighth of the body's. Small features get smaller cells anyway.</summary>
    public Field? Size { get; init; }

    /// <summary>The unit that a model, a drawing or a scan which states another is converted to: m, cm, mm, um, nm, km, in or ft.</summary>
    public string? LengthUnit { get; init; }

    /// <summary>A factor for a file's coordinates, whatever unit it states.</summary>
    public double? Scale { get; init; }

    /// <summary>Points at which a body made of shapes is to have vertices.</summary>
    public IReadOnlyList<Point> Vertices { get; init => field = value.NotNull().Frozen(); } = [];

    /// <summary>Selections of facets. On a body made of shapes, facets end where their conditions change. In 2D the solver sees to that too.</summary>
    public IReadOnlyList<Selection> Boundaries { get; init => field = value.NoneNull().Frozen(); } = [];

    /// <summary>Selections of cells. On a body made of shapes, cells end where their conditions change along straight lines and circles.</summary>
    public IReadOnlyList<Selection> Regions { get; init => field = value.NoneNull().Frozen(); } = [];

    /// <summary>The highest order at which a CAD model will be solved. Facets follow its surfaces to that degree, and to 4 at least.</summary>
    public int Order { get; init; } = 4;

    /// <summary>Whether a solid gets few, large cells, as a start for a problem with an <see cref="Problem.Uncertainty"/>.</summary>
    public bool Coarse { get; init; }

    /// <summary>Whether the cells of a mesh file are the whole body, without its ties, springs, shells and the like.</summary>
    public bool CellsOnly { get; init; }

    /// <summary>Whether a surface of an STL file that lies inside another, and faces the same way, is an insert or a cavity.</summary>
    public bool? Inserts { get; init; }

    /// <summary>The number of pixels along each axis, for an image of raw bytes.</summary>
    public IReadOnlyList<int> Pixels { get; init => field = value.NotNull().Frozen(); } = [];

    /// <summary>The width of an image's pixels: one number, or one for each axis. By default it is 1, or what the file says.</summary>
    public IReadOnlyList<double> Spacing { get; init => field = value.NotNull().Frozen(); } = [];

    /// <summary>Sorts an image's pixels into the group "dark", below this value, and the group "light".</summary>
    public double? Threshold { get; init; }

    /// <summary>Groups of an image's pixels to leave out. The walls of those pores become groups of facets with the same names.</summary>
    public IReadOnlyList<string> Voids { get; init => field = value.NoneNull().Frozen(); } = [];

    internal Core.MeshOptions Inner
    {
        get
        {
            var options = Options.withOrder(Order, Size is null ? Options.usual : Options.withSize(Size.Inner, Options.usual));
            options = LengthUnit is null ? options : Options.withLengthUnit(LengthUnit, options).Get();
            options = Scale is { } factor ? Options.withScale(factor, options) : options;
            options = Coarse ? Options.coarse(options) : options;
            options = CellsOnly ? Options.cellsOnly(options) : options;
            options = Inserts is { } areSolid ? Options.withInserts(areSolid, options) : options;
            options = Options.withPixels(Pixels, Options.withSpacing(Spacing, Threshold is { } level ? Options.withThreshold(level, options) : options));
            options = Voids.Aggregate(options, (before, group) => Options.withVoid(group, before));
            options = Vertices.Aggregate(options, (before, at) => Options.withVertex(at.Inner, before));
            options = Regions.Aggregate(options, (before, cells) => Options.withRegion(cells.Inner, before));
            return Boundaries.Aggregate(options, (before, facets) => Options.withBoundary(facets.Inner, before));
        }
    }
}
