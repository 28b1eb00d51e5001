using ScottPlot;

namespace Sbfem.Plotting;

/// <summary>A parallel projection: the directions that point right and up in the picture.</summary>
internal sealed record View(Core.Point Right, Core.Point Up, string[]? AxisNames)
{
    /// <summary>From four sides and a little above, starting in front; then more steeply; and then from below.</summary>
    private static readonly View[] Usual =
    [
        .. from height in new[] { 0.55, 1.5, -0.55, -1.5 }
           from side in new Core.Point[] { new(0.6, -0.8, 0), new(-0.6, -0.8, 0), new(0.6, 0.8, 0), new(-0.6, 0.8, 0) }
           let right = new Core.Point(-side.Y, side.X, 0)
           select new View(right, new Core.Point(side.X, side.Y, height).Unit.Cross(right), null),
    ];

    public static View Oblique => Usual[0];

    /// <summary>From the opposite side: from behind and below.</summary>
    public static View Opposite { get; } = new(-Oblique.Right, Oblique.Up, null);

    public bool IsFlat => AxisNames is not null;

    public Core.Point Toward => Right.Cross(Up);

    /// <summary>Looking along an axis.</summary>
    public static View Across(Axis axis) => axis switch
    {
        Axis.X => new(new(0, 1, 0), new(0, 0, 1), ["y", "z"]),
        Axis.Y => new(new(1, 0, 0), new(0, 0, 1), ["x", "z"]),
        _ => new(new(1, 0, 0), new(0, 1, 0), ["x", "y"]),
    };

    /// <summary>The first usual view in which no polygon lies more than a margin before a point, and the surface there faces the viewer if it can.</summary>
    public static View? Showing(Core.Point at, Core.DrawnPoint[][] polygons, double margin)
    {
        var near = polygons.OrderBy(polygon => polygon.Min(corner => (corner.At - at).Length)).Take(6).Select(NormalOf).ToArray();
        var isOnSurface = polygons.Any(polygon => polygon.Min(corner => (corner.At - at).Length) < 2 * (polygon[1].At - polygon[0].At).Length + margin);
        return Usual.Where(_ => isOnSurface).OrderBy(view => !near.Any(normal => Math.Abs(normal.Dot(view.Toward)) > 0.4))
            .FirstOrDefault(view => !polygons.Any(polygon => view.Hides(polygon, at, margin)));
    }

    public static bool Covers(Coordinates[] polygon, Coordinates point) =>
        polygon.Zip(polygon.Skip(1).Append(polygon[0])).Count(side =>
            (side.First.Y > point.Y) != (side.Second.Y > point.Y)
            && point.X < side.First.X + ((point.Y - side.First.Y) / (side.Second.Y - side.First.Y) * (side.Second.X - side.First.X))) % 2 == 1;

    public Coordinates[] Project(IEnumerable<Core.Point> points) => [.. points.Select(point => new Coordinates(point.Dot(Right), point.Dot(Up)))];

    /// <summary>The farthest first.</summary>
    public IEnumerable<Core.DrawnPoint[]> Sorted(IEnumerable<Core.DrawnPoint[]> polygons) =>
        IsFlat ? polygons : polygons.OrderBy(polygon => polygon.Average(corner => corner.At.Dot(Toward)));

    /// <summary>Darkens a face that turns from the light, so that edges show.</summary>
    public Color Shade(Color colour, Core.DrawnPoint[] polygon)
    {
        var facing = Math.Abs(NormalOf(polygon).Dot((0.86 * Toward) + (0.45 * Up) - (0.22 * Right)));
        var light = IsFlat || !double.IsFinite(facing) ? 1 : Math.Min(1, Math.Round(0.68 + (0.35 * facing), 2));
        return new Color((byte)(colour.R * light), (byte)(colour.G * light), (byte)(colour.B * light));
    }

    /// <summary>A picture as wide and high as suits what it shows, with <paramref name="margin"/> pixels more on its right.</summary>
    public Picture Frame(IReadOnlyList<Figure> figures, string title, Window window, int margin, string? lengthUnit)
    {
        var (plot, scene) = (new Plot(), new Scene(figures));
        plot.Add.Plottable(scene);
        plot.Title(title);
        plot.HideGrid();
        var limits = window.Box is { } box && IsFlat ? new(Project([box.Min, box.Max])) : scene.GetAxisLimits();
        var rim = window.Box is null ? (IsFlat ? 0.02 : 0.05) * Math.Max(limits.HorizontalSpan, limits.VerticalSpan) : 0;
        limits = IsFlat ? limits : new(limits.Left - (0.1 * Math.Max(0.7 * limits.HorizontalSpan, limits.VerticalSpan)), limits.Right, limits.Bottom, limits.Top);
        plot.Axes.SetLimits(limits.Left - rim, limits.Right + rim, limits.Bottom - rim, limits.Top + rim);
        plot.Axes.Rules.Add(new ScottPlot.AxisRules.SquareZoomOut(plot.Axes.Bottom, plot.Axes.Left));
        var (across, high) = (limits.HorizontalSpan + (2 * rim), limits.VerticalSpan + (2 * rim));
        var pixels = Math.Min(950 / across, 640 / high);
        if (AxisNames is [var right, var up])
        {
            plot.XLabel(Reports.UnitLabels.Titled(right, lengthUnit));
            plot.YLabel(Reports.UnitLabels.Titled(up, lengthUnit));
            plot.Axes.Bottom.TickGenerator = Pictures.Ticks(Math.Max(-limits.Left, limits.Right));
            plot.Axes.Left.TickGenerator = Pictures.Ticks(Math.Max(-limits.Bottom, limits.Top));
        }
        else
        {
            plot.Axes.Bottom.TickGenerator = plot.Axes.Left.TickGenerator = new ScottPlot.TickGenerators.EmptyTickGenerator();
            plot.Axes.FrameWidth(0);
            plot.Add.Plottable(new Triad(this));
        }

        return new(plot, (int)Math.Max(400, pixels * across) + 80 + margin, (int)Math.Max(190, pixels * high) + 125);
    }

    private static Core.Point NormalOf(Core.DrawnPoint[] polygon) => (polygon[1].At - polygon[0].At).Cross(polygon[polygon.Length * 2 / 3].At - polygon[0].At).Unit;

    private bool Hides(Core.DrawnPoint[] polygon, Core.Point at, double margin)
    {
        var sides = 0;
        foreach (var corner in polygon)
        {
            sides |= (corner.At - at).Dot(Right) > 0 ? 1 : 2;
        }

        return sides == 3 && Covers(Project(polygon.Select(corner => corner.At)), Project([at])[0])
            && NormalOf(polygon) is var normal && (polygon[0].At - at).Dot(normal) / Toward.Dot(normal) > margin;
    }
}
