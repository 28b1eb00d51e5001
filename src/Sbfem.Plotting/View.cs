using ScottPlot;

namespace Sbfem.Plotting;

/// <summary>A parallel projection: the directions that point right and up in the picture.</summary>
internal sealed record View(Core.Point Right, Core.Point Up, string[]? AxisNames)
{
    public static View Oblique { get; } = new(new(0.8, 0.6, 0), new(-0.6 * 0.45, 0.8 * 0.45, Math.Sqrt(1 - (0.45 * 0.45))), null);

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

    public Coordinates[] Project(IEnumerable<Core.Point> points) => [.. points.Select(point => new Coordinates(point.Dot(Right), point.Dot(Up)))];

    /// <summary>The farthest first.</summary>
    public IEnumerable<Core.DrawnPoint[]> Sorted(IEnumerable<Core.DrawnPoint[]> polygons) =>
        IsFlat ? polygons : polygons.OrderBy(polygon => polygon.Average(corner => corner.At.Dot(Toward)));

    /// <summary>Darkens a face that turns from the light, so that edges show.</summary>
    public Color Shade(Color colour, Core.DrawnPoint[] polygon)
    {
        var normal = (polygon[1].At - polygon[0].At).Cross(polygon[polygon.Length * 2 / 3].At - polygon[0].At);
        var light = IsFlat || normal.Length == 0 ? 1 : Math.Round(0.68 + (0.32 * Math.Abs(normal.Dot(new(0.25, -0.55, 0.8))) / normal.Length), 2);
        return new Color((byte)(colour.R * light), (byte)(colour.G * light), (byte)(colour.B * light));
    }

    /// <summary>A picture as wide and high as suits what it shows, with <paramref name="margin"/> pixels more on its right.</summary>
    public Picture Frame(IReadOnlyList<Figure> figures, string title, Window window, int margin)
    {
        var (plot, scene) = (new Plot(), new Scene(figures));
        plot.Add.Plottable(scene);
        plot.Title(title, 14);
        plot.HideGrid();
        var limits = window.Box is { } box && IsFlat ? new(Project([box.Min, box.Max])) : scene.GetAxisLimits();
        var rim = window.Box is null ? 0.02 * Math.Max(limits.HorizontalSpan, limits.VerticalSpan) : 0;
        plot.Axes.SetLimits(limits.Left - rim, limits.Right + rim, limits.Bottom - rim, limits.Top + rim);
        plot.Axes.Rules.Add(new ScottPlot.AxisRules.SquareZoomOut(plot.Axes.Bottom, plot.Axes.Left));
        var (across, high) = (limits.HorizontalSpan + (2 * rim), limits.VerticalSpan + (2 * rim));
        var pixels = Math.Min(950 / across, 640 / high);
        if (AxisNames is [var right, var up])
        {
            plot.XLabel(right);
            plot.YLabel(up);
            plot.Axes.Bottom.TickGenerator = Pictures.Ticks(Math.Max(-limits.Left, limits.Right));
            plot.Axes.Left.TickGenerator = Pictures.Ticks(Math.Max(-limits.Bottom, limits.Top));
        }
        else
        {
            plot.Axes.Bottom.TickGenerator = plot.Axes.Left.TickGenerator = new ScottPlot.TickGenerators.EmptyTickGenerator();
            plot.XLabel("x runs right, y back, z up");
        }

        return new(plot, (int)Math.Max(330, pixels * across) + 80 + margin, (int)Math.Max(150, pixels * high) + 115);
    }
}
