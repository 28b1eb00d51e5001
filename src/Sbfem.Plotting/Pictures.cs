using System.Globalization;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace Sbfem.Plotting;

/// <summary>One line of a log-log plot.</summary>
/// <param name="Label">Its name in the legend.</param>
/// <param name="Points">Its points; those that are not positive are left out.</param>
/// <param name="Dashed">Whether it is drawn dashed, in the colour of the line before it.</param>
public sealed record Curve(string Label, IReadOnlyList<(double X, double Y)> Points, bool Dashed = false);

/// <summary>A plot with its size in pixels.</summary>
internal sealed record Picture(Plot Plot, int Width, int Height);

/// <summary>Pictures as .png or .svg files, which are written whole or not at all.</summary>
public static class Pictures
{
    /// <summary>Draws a mesh with its groups, and labels them; in 3D, its surface from two sides.</summary>
    public static void Plot(this Mesh mesh, string path) => Save(path, () => MeshPicture.Draw(mesh.NotNull(), null));

    /// <summary>Draws the part of a mesh between two corners.</summary>
    public static void Plot(this Mesh mesh, string path, Point min, Point max) => Save(path, () => MeshPicture.Draw(mesh.NotNull(), (min, max)));

    /// <summary>Draws a solution with contours and a colour bar; in elasticity, on the deformed body.</summary>
    public static void Plot(this Solution solution, string path, PlotOptions? options = null) => Save(path, () => FieldPicture.Draw(solution.NotNull(), options ?? new()));

    /// <summary>Draws a solution, and can be cancelled.</summary>
    public static void Plot(this Solution solution, string path, PlotOptions? options, CancellationToken cancellation) =>
        solution.NotNull().Heeding(cancellation).Plot(path, options);

    /// <summary>Draws the errors of a study against the unknowns: one line for each order, or one through all if there is one level.</summary>
    public static void Plot(this Study study, string path)
    {
        var rows = study.NotNull().Rows.Where(row => row.Errors is not null).ToArray();
        var lines = rows.GroupBy(row => rows.All(other => other.Level == 0) ? "" : $"k = {row.Order}, ");
        LogLog(path, "unknowns", "error", lines.SelectMany(line => new Curve[]
        {
            new(line.Key + "energy", [.. line.Select(row => ((double)row.Dofs, row.Errors!.Value.Energy))]),
            new(line.Key + "L2", [.. line.Select(row => ((double)row.Dofs, row.Errors!.Value.L2))], Dashed: true),
        }));
    }

    /// <summary>Draws any curves on logarithmic axes.</summary>
    public static void LogLog(string path, string xLabel, string yLabel, IEnumerable<Curve> curves) => Save(path, () =>
    {
        var (plot, palette, colour) = (new Plot(), new ScottPlot.Palettes.Category10(), -1);
        foreach (var curve in curves.NoneNull())
        {
            colour += curve.Dashed && colour >= 0 ? 0 : 1;
            var points = curve.Points.NotNull().Where(point => point.X > 0 && point.Y > 0).Select(point => new Coordinates(Math.Log10(point.X), Math.Log10(point.Y)));
            var line = plot.Add.Scatter(points.ToArray(), palette.GetColor(colour));
            (line.LegendText, line.LineWidth, line.MarkerSize) = (curve.Label, 1.8f, 7);
            (line.LinePattern, line.MarkerShape) = curve.Dashed ? (LinePattern.Dashed, MarkerShape.OpenSquare) : (LinePattern.Solid, MarkerShape.FilledCircle);
        }

        plot.Axes.AutoScale();
        var limits = plot.Axes.GetLimits();
        plot.Axes.Bottom.TickGenerator = Decades(limits.Left, limits.Right);
        plot.Axes.Left.TickGenerator = Decades(limits.Bottom, limits.Top);
        plot.XLabel(xLabel.NotNull());
        plot.YLabel(yLabel.NotNull());
        plot.ShowLegend(Edge.Right);
        return new(plot, 900, 640);
    });

    /// <summary>A number on a scale that reaches to <paramref name="largest"/>: plain where that is short, and else with its power of ten.</summary>
    internal static string Label(double value, double largest) =>
        Math.Abs(value) < 1e-11 * largest ? "0" : Writing.Brief(value, largest is >= 0.01 and < 1e5 ? "0.##########" : "0.#########e0");

    internal static NumericAutomatic Ticks(double largest) => new() { LabelFormatter = value => Label(value, largest) };

    private static NumericManual Decades(double low, double high)
    {
        var ticks = new NumericManual();
        for (var power = (int)Math.Floor(low); power <= high; power++)
        {
            foreach (var digit in high - low < 2 ? new[] { 1, 2, 5 } : [1])
            {
                ticks.AddMajor(power + Math.Log10(digit), string.Create(CultureInfo.InvariantCulture, $"{digit}e{power}"));
            }
        }

        return ticks;
    }

    internal static bool IsPng(string path) => Path.GetExtension(path.NotNull()).ToUpperInvariant() switch
    {
        ".PNG" => true,
        ".SVG" => false,
        _ => throw new InputException(DiagnosticCode.WrongFileName, $"{path}: A picture is saved as PNG or SVG. End the name with .png or .svg."),
    };

    internal static void Save(string path, Func<Picture> draw)
    {
        var isPng = IsPng(path);
        var (drawn, width, height) = draw();
        using var plot = drawn.Lettered();
        var bytes = isPng ? plot.GetImageBytes(width, height, ImageFormat.Png) : System.Text.Encoding.UTF8.GetBytes(plot.GetSvgXml(width, height));
        Interop.WriteWhole(path, stream => stream.Write(bytes));
    }
}
