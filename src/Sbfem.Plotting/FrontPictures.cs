using ScottPlot;

namespace Sbfem.Plotting;

/// <summary>Pictures of the crack fronts of a solid, as PNG or SVG.</summary>
public static class FrontPictures
{
    private const int Height = 480;
    private static readonly ScottPlot.Palettes.Category10 Palette = new();

    /// <summary>Draws the fronts in the plane of the one with the highest K, and K along each front with its uncertainty.</summary>
    public static void PlotFronts(this Solution solution, string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        var fronts = WithPoints(solution.NotNull().CrackFronts);
        Panels.Save(path, [InPlane(solution, [fronts], "crack fronts, with the highest K marked"), Along(fronts)]);
    }

    /// <summary>Draws the fronts of a solid at each step of their growth, and their highest K against the cycles or the steps.</summary>
    public static void PlotFronts(this CrackGrowth growth, string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        var steps = growth.NotNull().Fronts.Select(WithPoints).ToArray();
        Panels.Save(path, [InPlane(growth.Solution, steps, "the fronts at each step"), Course(growth, steps)]);
    }

    private static CrackFront[] WithPoints(IEnumerable<CrackFront> fronts) => fronts.Where(front => front.Points.Count > 0).ToArray() is { Length: > 0 } some
        ? some
        : throw new InputException(DiagnosticCode.InvalidValue, "The solution has no crack front with a K. Add a crack to a solid, and ask for an uncertainty.");

    private static Picture InPlane(Solution solution, CrackFront[][] steps, string title)
    {
        var worst = steps[^1].Select(front => front.Highest!).MaxBy(point => point.EnergyReleaseRate)!;
        var normal = worst.Normal.Inner;
        var axes = Enumerable.Range(0, 3).OrderBy(axis => Math.Round(Math.Abs(normal[axis]), 6)).Take(2).Order().ToArray();
        var slanted = new Core.Point(axes[0] == 0 ? 1 : 0, axes[0] == 1 ? 1 : 0, 0) - (normal[axes[0]] * normal);
        var right = slanted / slanted.Length;
        var up = normal.Cross(right) is var across && across[axes[1]] < 0 ? -across : across;
        var isSquare = Math.Abs(normal[3 - axes.Sum()]) > 0.9999;
        var view = new View(right, up, [.. axes.Select(axis => isSquare ? $"{"xyz"[axis]}" : $"in the crack's plane, toward {"xyz"[axis]}")]);

        var shades = new ScottPlot.Colormaps.Viridis();
        var lines = steps.SelectMany((fronts, step) => fronts.Select((front, i) => new Figure(
            view.Project(front.Line()),
            steps.Length > 1 ? shades.GetColor(0.9 * step / (steps.Length - 1)) : Palette.GetColor(i),
            2))).ToArray();
        var outline = CrackFront.Outline(solution.Problem.Mesh, worst).Select(ends => new Figure(view.Project(ends), Colors.Black, 1.2f));

        var plot = new Plot();
        plot.Add.Plottable(new Scene([.. outline, .. lines]));
        plot.Add.Marker(view.Project([worst.At.Inner])[0], MarkerShape.FilledCircle, 9, Colors.Red);
        var limits = new Scene(lines).GetAxisLimits();
        var rim = 0.2 * Math.Max(limits.HorizontalSpan, limits.VerticalSpan);
        plot.Axes.SetLimits(limits.Left - rim, limits.Right + rim, limits.Bottom - rim, limits.Top + rim);
        plot.Axes.Rules.Add(new ScottPlot.AxisRules.SquareZoomOut(plot.Axes.Bottom, plot.Axes.Left));
        plot.HideGrid();
        return Labelled(plot, title, view.AxisNames![0], view.AxisNames[1]);
    }

    private static Picture Along(CrackFront[] fronts)
    {
        (string Name, Func<FrontPoint, (double Value, double Doubt)> Read, LinePattern Pattern)[] modes =
        [
            ("K1", point => (point.K1, point.Uncertainty.K1), LinePattern.Solid),
            ("K2", point => (point.K2, point.Uncertainty.K2), LinePattern.Dashed),
            ("K3", point => (point.K3, point.Uncertainty.K3), LinePattern.Dotted),
        ];

        var plot = new Plot();
        foreach (var (i, front) in fronts.Index())
        {
            foreach (var (name, read, pattern) in modes.Where(mode => mode.Name == "K1" || front.Points.Select(mode.Read).Any(k => Math.Abs(k.Value) > k.Doubt)))
            {
                var (distances, values) = (front.Points.Select(point => point.Distance).ToArray(), front.Points.Select(read).ToArray());
                var band = plot.Add.FillY(distances, [.. values.Select(k => k.Value - k.Doubt)], [.. values.Select(k => k.Value + k.Doubt)]);
                (band.FillColor, band.LineWidth) = (Palette.GetColor(i).WithAlpha(0.2), 0);
                var line = plot.Add.Scatter(distances, values.Select(k => k.Value).ToArray(), Palette.GetColor(i));
                (line.LegendText, line.LineWidth, line.MarkerSize, line.LinePattern) = (fronts.Length > 1 ? $"{name}, front {i + 1}" : name, 1.8f, 4, pattern);
            }
        }

        plot.Axes.AutoScale();
        plot.ShowLegend(Alignment.LowerCenter, Orientation.Horizontal);
        var limits = plot.Axes.GetLimits();
        plot.Axes.SetLimits(0, fronts.Max(front => front.Length), limits.Bottom - (0.2 * limits.VerticalSpan), limits.Top);
        return Labelled(plot, "K along the front, with its uncertainty", "distance along the front", "K");
    }

    private static Picture Course(CrackGrowth growth, CrackFront[][] steps)
    {
        var plot = new Plot();
        double[] counts = growth.Cycles.Count > 0 ? [.. growth.Cycles.Select(count => count.Values[0])] : [.. steps.Select((_, step) => (double)step)];
        var line = plot.Add.Scatter(counts, steps.Select(fronts => fronts.SelectMany(front => front.Points).Max(point => point.K1)).ToArray(), Palette.GetColor(0));
        (line.LineWidth, line.MarkerSize) = (1.8f, 6);
        plot.Axes.AutoScale();
        return Labelled(plot, growth.Life is { } life ? $"a life of {life} cycles" : "the highest K at each step", growth.Cycles.Count > 0 ? "cycles" : "step", "highest K1");
    }

    private static Picture Labelled(Plot plot, string title, string right, string up)
    {
        var limits = plot.Axes.GetLimits();
        plot.Axes.Bottom.TickGenerator = Pictures.Ticks(Math.Max(-limits.Left, limits.Right));
        plot.Axes.Left.TickGenerator = Pictures.Ticks(Math.Max(-limits.Bottom, limits.Top));
        plot.Title(title);
        plot.XLabel(right);
        plot.YLabel(up);
        return new(plot, 560, Height);
    }
}
