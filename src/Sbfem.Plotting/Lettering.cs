using ScottPlot;

namespace Sbfem.Plotting;

/// <summary>The type of all pictures, which stays legible when one is shown at half its size.</summary>
internal static class Lettering
{
    private static readonly string[] Families = ["Segoe UI", "Helvetica Neue", "DejaVu Sans", "Liberation Sans", "Noto Sans"];

    public static string Family { get; } = Families.Intersect(SkiaSharp.SKFontManager.Default.FontFamilies).FirstOrDefault(Fonts.Default);

    public static Plot Lettered(this Plot plot)
    {
        var bars = plot.Axes.GetPanels().OfType<ScottPlot.Panels.ColorBar>().ToArray();
        plot.Font.Set(Family);
        plot.Legend.FontSize = 14;
        (plot.Axes.Title.Label.FontSize, plot.Axes.Title.Label.Bold) = (17, false);
        foreach (var axis in plot.Axes.GetAxes().Concat(bars.Select(bar => bar.Axis)))
        {
            (axis.Label.FontName, axis.Label.FontSize, axis.Label.Bold) = (Family, 16, false);
            (axis.TickLabelStyle.FontName, axis.TickLabelStyle.FontSize) = (Family, 14);
        }

        Array.ForEach(bars, bar => bar.Axis.Label.Padding = 4);
        foreach (var text in plot.GetPlottables<ScottPlot.Plottables.Text>())
        {
            text.LabelFontName = Family;
        }

        return plot;
    }
}
