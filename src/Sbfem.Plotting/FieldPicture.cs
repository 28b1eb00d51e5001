using System.Globalization;
using ScottPlot;
using Corner = Sbfem.Core.DrawnPoint;

namespace Sbfem.Plotting;

/// <summary>What a picture of a solution shows.</summary>
public enum Quantity
{
    /// <summary>The value in diffusion, and the von Mises stress in elasticity.</summary>
    Default,
    /// <summary>The value, or the length of the displacement.</summary>
    Magnitude,
    /// <summary>The length of the gradient, or the von Mises stress.</summary>
    Intensity,
    /// <summary>The displacement along x, or in diffusion the gradient.</summary>
    X,
    /// <summary>The displacement along y, or in diffusion the gradient.</summary>
    Y,
    /// <summary>The displacement along z, or in diffusion the gradient.</summary>
    Z,
    /// <summary>The normal stress along x.</summary>
    Xx,
    /// <summary>The normal stress along y.</summary>
    Yy,
    /// <summary>The normal stress along z.</summary>
    Zz,
    /// <summary>The shear stress in the plane of x and y.</summary>
    Xy,
    /// <summary>The shear stress in the plane of y and z.</summary>
    Yz,
    /// <summary>The shear stress in the plane of x and z.</summary>
    Xz,
    /// <summary>Each cell's part of the estimated error, in decades.</summary>
    Error,
}

/// <summary>How to draw a solution.</summary>
public sealed record PlotOptions
{
    /// <summary>What the colours show.</summary>
    public Quantity Show { get; init; }

    /// <summary>In 3D, the plane to cut along. With null the surface is shown.</summary>
    public (Axis Axis, double Level)? Slice { get; init; }

    /// <summary>What displacements are multiplied by. With null the largest is a twentieth of what is shown.</summary>
    public double? Deformation { get; init; }

    /// <summary>The lowest and the highest corner of the part to show. The colours then span the values there.</summary>
    public (Point Min, Point Max)? Zoom { get; init; }
}

internal static class FieldPicture
{
    public static string NameOf(Quantity quantity, bool isElastic) => Choose(quantity, isElastic).Item2;

    public static Picture Draw(Solution solution, PlotOptions options, string? panelTitle = null)
    {
        var (shown, name, hasPeaks) = Choose(options.Show, solution is ElasticitySolution);
        var (mesh, window) = (solution.Problem.Mesh, Window.Of(solution.Problem.Mesh, options.Zoom));
        var drawn = mesh.Dimension == 2 ? window.Widened : window;
        var cut = options.Slice is { } plane ? Interop.Some(Tuple.Create((int)plane.Axis, plane.Level)) : null;
        var drawing = Core.DrawingModule.ofPart(shown, cut, Interop.Optional(drawn.Box), solution.Inner).Get();
        var polygons = drawing.Polygons.Where(drawn.Shows).ToArray();
        if (!polygons.Any(window.Shows))
        {
            throw new InputException(DiagnosticCode.InvalidValue, options.Zoom is null ? "The slice misses the body. Choose another level." : "The zoom shows nothing of the body. Choose another box.");
        }

        // The zoom follows the part that it shows, however far that has moved.
        var corners = polygons.SelectMany(polygon => polygon).Where(corner => window.Holds(corner.At)).DefaultIfEmpty(polygons[0][0]).ToArray();
        var shift = options.Zoom is null ? default : corners.Aggregate(default(Core.Point), (sum, corner) => sum + corner.Displacement) / corners.Length;
        var largest = corners.Max(corner => (corner.Displacement - shift).Length);
        var scale = options.Deformation ?? (largest > 0 ? double.Parse(Writing.Brief(0.05 * window.Diameter / largest, "G2"), CultureInfo.InvariantCulture) : 0);
        Corner[] Moved(Corner[] own) => Array.ConvertAll(own, corner => new Corner(corner.At + (scale * (corner.Displacement - shift)), corner.Value, default));

        var view = options.Slice is { } across ? View.Across(across.Axis) : mesh.Dimension == 2 ? View.Across(Axis.Z) : View.Oblique;
        var (least, most, isCutOff) = Range(corners, hasPeaks ? Core.DrawingModule.singularPoints(solution.Inner) : [], 0.01 * window.Diameter);
        var bands = new Bands(least, most);
        var figures = Fill(view, bands, polygons.Select(Moved));
        var lines = drawing.Lines.Where(drawn.Shows).ToLookup(line => mesh.Dimension == 2 && line[0].Value > 0);
        Figure Line(Corner[] line, Color colour, float width) => new(view.Project(Moved(line).Select(corner => corner.At)), colour, width);
        figures.AddRange(lines[false].Count() < 60_000 && ((solution.Estimate?.Mesh ?? mesh).CellCount < 5000 || options.Zoom is not null) ? lines[false].Select(line => Line(line, Colors.White.WithAlpha(0.2), 0.5f)) : []);
        figures.AddRange(lines[true].Select(line => Line(line, Colors.Black, 1.1f)));

        var title = name + (options.Slice is { } at ? $" at {"xyz"[(int)at.Axis]} = {Writing.Brief(at.Level)}" : "")
            + (scale != 0 ? $", deformed {Writing.Brief(scale, "G3")} times" : "") + "\n"
            + (isCutOff ? "peaks at singular points are cut off" : $"from {Writing.Brief(Math.Abs(least) < 1e-6 * most ? 0 : least, "G4")} to {Writing.Brief(most, "G4")}");
        var picture = view.Frame(figures, panelTitle ?? title, window, margin: 110);
        picture.Plot.Add.ColorBar(bands).Axis.TickGenerator = bands.Ticks(panelTitle is null ? (picture.Height - 130) / 24 : 5);
        return picture;
    }

    private static (Core.Shown Shown, string Name, bool HasPeaks) Choose(Quantity show, bool isElastic) => (show, isElastic) switch
    {
        (Quantity.Error, _) => (Core.Shown.Error, "log10 of each cell's part of the relative error", false),
        (Quantity.Default or Quantity.Magnitude, false) => (Core.Shown.NewUsual(Core.Quantity.Magnitude), "value", false),
        (Quantity.Intensity, false) => (Core.Shown.NewUsual(Core.Quantity.Intensity), "length of the gradient", true),
        (Quantity.Default or Quantity.Intensity, true) => (Core.Shown.NewUsual(Core.Quantity.Intensity), "von Mises stress", true),
        (Quantity.Magnitude, true) => (Core.Shown.NewUsual(Core.Quantity.Magnitude), "length of the displacement", false),
        ( >= Quantity.X and <= Quantity.Z, true) => (Core.Shown.NewUsual(Core.Quantity.NewComponent(show - Quantity.X)), $"displacement along {"xyz"[show - Quantity.X]}", false),
        ( >= Quantity.X and <= Quantity.Z, false) => (Core.Shown.NewGradient(show - Quantity.X), $"gradient along {"xyz"[show - Quantity.X]}", true),
        ( >= Quantity.Xx and <= Quantity.Xz, _) when "xxyyzzxyyzxz".Substring(2 * (show - Quantity.Xx), 2) is var axes =>
            (Core.Shown.NewStress(axes[0] - 'x', axes[1] - 'x'), $"stress {axes}", true),
        _ => throw new ArgumentOutOfRangeException(nameof(show)),
    };

    /// <summary>The least and the greatest value. Those within a radius of a singular point would use up the scale, and are left out.</summary>
    private static (double Least, double Most, bool IsCutOff) Range(Corner[] corners, Core.Point[] singular, double radius)
    {
        var sorted = corners.Where(corner => double.IsFinite(corner.Value)).DefaultIfEmpty().OrderBy(corner => corner.Value).ToArray();
        bool IsClear(Corner corner) => singular.All(point => (point - corner.At).Length > radius);
        var (least, most) = (sorted.FirstOrDefault(IsClear, sorted[0]).Value, sorted.LastOrDefault(IsClear, sorted[^1]).Value);
        var isCutOff = sorted[^1].Value - sorted[0].Value > 1.1 * (most - least) && sorted[^1].Value - sorted[0].Value > 1e-5 * Math.Abs(most);
        return isCutOff ? (least, most, true) : (sorted[0].Value, sorted[^1].Value, false);
    }

    private static List<Figure> Fill(View view, Bands bands, IEnumerable<Corner[]> polygons)
    {
        List<Figure> figures = [], contours = [];
        foreach (var polygon in view.Sorted(polygons))
        {
            foreach (var (band, part, contour) in bands.Cut(polygon))
            {
                figures.Add(new(view.Project(part.Select(corner => corner.At)), view.Shade(bands.ColourOf(band), polygon)));
                if (contour.Length == 2 && view.IsFlat)
                {
                    contours.Add(new(view.Project(contour.Select(corner => corner.At)), Colors.Black.WithAlpha(0.45), 0.7f));
                }
            }
        }

        return view.IsFlat ? [.. figures.OrderBy(figure => figure.Colour.ARGB), .. contours] : figures;
    }
}
