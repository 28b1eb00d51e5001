using Sbfem.Reports;
using ScottPlot;

namespace Sbfem.Plotting;

/// <summary>Pictures of modes and of histories, as PNG or SVG.</summary>
public static class TimePictures
{
    private const int MostModes = 12;

    /// <summary>Draws the first twelve modes side by side. In elasticity they show the length of the displacement by default.</summary>
    public static void Plot(this Spectrum spectrum, string path, PlotOptions? options = null)
    {
        var given = options ?? new();
        var shown = given with { Show = given.Show == Quantity.Default ? Quantity.Magnitude : given.Show };
        var unit = new UnitLabels(spectrum.NotNull().Problem).Frequency;
        string TitleOf(VibrationMode mode) => $"mode {mode.Number}, frequency {Writing.Brief(mode.Frequency, "G5")} {unit}".TrimEnd();
        Panels.Save(path, spectrum.Modes.Take(MostModes).Select(mode => FieldPicture.Draw(mode.Shape, shown, TitleOf(mode), UnitLabels.OfModes)));
    }

    /// <summary>Draws columns of a history against time: by default the value or the displacement at each probe.</summary>
    public static void Plot(this History history, string path, params string[] columns) => Pictures.Save(path, () =>
    {
        var names = columns.NoneNull().Length > 0 ? columns : [.. history.NotNull().Names.Where(History.IsMain).Take(20)];
        if (names.Length == 0)
        {
            throw new InputException(DiagnosticCode.InvalidValue, "The history has no probes to draw. Add some, or name its columns.");
        }

        var (plot, palette, times, largest) = (new Plot(), new ScottPlot.Palettes.Category10(), history.NotNull().Times.ToArray(), 0.0);
        foreach (var (i, name) in names.Index())
        {
            var values = history.Column(name).ToArray();
            var line = plot.Add.Scatter(times, values, palette.GetColor(i));
            (line.LegendText, line.LineWidth, line.MarkerSize) = (name.Replace('_', ' '), 1.8f, times.Length > 60 ? 0 : 5);
            largest = values.Where(double.IsFinite).Select(Math.Abs).Append(largest).Max();
        }

        (plot.Axes.Bottom.TickGenerator, plot.Axes.Left.TickGenerator) = (Pictures.Ticks(times[^1]), Pictures.Ticks(largest));
        plot.XLabel(UnitLabels.Titled("time", history.Units?.Time));
        if (columns.Length == 0 && history.Units is { } units)
        {
            plot.YLabel(names[0].EndsWith("_value", StringComparison.Ordinal) ? UnitLabels.Titled(units.ValueName, units.Value) : UnitLabels.Titled("displacement", units.Length));
        }

        plot.ShowLegend(Edge.Right);
        return new(plot, 1000, 560);
    });
}
