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
    /// <summary>The displacement along x.</summary>
    X,
    /// <summary>The displacement along y.</summary>
    Y,
    /// <summary>The displacement along z.</summary>
    Z,
}

/// <summary>How to draw a solution.</summary>
public sealed record PlotOptions
{
    /// <summary>What the colours show.</summary>
    public Quantity Show { get; init; }

    /// <summary>In 3D, the plane to cut along. With null the surface is shown.</summary>
    public (Axis Axis, double Level)? Slice { get; init; }

    /// <summary>What displacements are multiplied by. With null the largest is a twentieth of the body.</summary>
    public double? Deformation { get; init; }
}

internal static class FieldPicture
{
    public static Plot Draw(Solution solution, PlotOptions options)
    {
        var elastic = solution is ElasticitySolution;
        var (quantity, name) = (options.Show, elastic) switch
        {
            (Quantity.Default or Quantity.Magnitude, false) => (Core.Quantity.Magnitude, "value"),
            (Quantity.Intensity, false) => (Core.Quantity.Intensity, "length of the gradient"),
            (Quantity.Default or Quantity.Intensity, true) => (Core.Quantity.Intensity, "von Mises stress"),
            (Quantity.Magnitude, true) => (Core.Quantity.Magnitude, "length of the displacement"),
            (var axis, true) => (Core.Quantity.NewComponent(axis - Quantity.X), $"displacement along {"xyz"[axis - Quantity.X]}"),
            _ => throw new InputException("Only a displacement has components to show. Show the magnitude or the intensity."),
        };
        var drawing = (options.Slice is { } cut ? Core.DrawingModule.ofSlice(quantity, (int)cut.Axis, cut.Level, solution.Inner) : Core.DrawingModule.ofSolution(quantity, solution.Inner)).Get();
        if (drawing.Polygons.Length == 0)
        {
            throw new InputException("The slice misses the body. Choose another level.");
        }

        var mesh = solution.Problem.Mesh;
        var view = options.Slice is { } plane ? View.Across(plane.Axis) : mesh.Dimension == 2 ? View.Across(Axis.Z) : View.Oblique;
        var largest = drawing.Polygons.SelectMany(polygon => polygon).Max(corner => corner.Displacement.Length);
        var scale = options.Deformation ?? (largest > 0 ? 0.05 * mesh.Inner.Bounds.Diameter / largest : 0);
        Corner[] Moved(Corner[] corners) => Array.ConvertAll(corners, corner => new Corner(corner.At + (scale * corner.Displacement), corner.Value, default));

        var bands = new Bands(drawing.Polygons, quantity.IsIntensity);
        var shapes = Fill(view, bands, drawing.Polygons.Select(Moved));
        if (drawing.Lines.Length < 100_000 && mesh.CellCount < 5000)
        {
            shapes.AddRange(drawing.Lines.Select(line => new Shape(view.Project(Moved(line).Select(corner => corner.At)), Colors.White.WithAlpha(0.3), 0.6f)));
        }

        var title = name + (options.Slice is { } at ? string.Create(CultureInfo.InvariantCulture, $" at {"xyz"[(int)at.Axis]} = {at.Level}") : "")
            + (scale != 0 ? string.Create(CultureInfo.InvariantCulture, $", deformed {scale:G3} times") : "") + (bands.IsClipped ? " (peaks cut off)" : "");
        var plot = view.Frame(shapes, title);
        plot.Add.ColorBar(bands).Axis.TickGenerator = Pictures.Ticks();
        return plot;
    }

    private static List<Shape> Fill(View view, Bands bands, IEnumerable<Corner[]> polygons)
    {
        List<Shape> shapes = [], contours = [];
        foreach (var polygon in view.Sorted(polygons))
        {
            foreach (var (band, part, contour) in bands.Cut(polygon))
            {
                shapes.Add(new(view.Project(part.Select(corner => corner.At)), view.Shade(bands.ColourOf(band), polygon)));
                if (contour.Length == 2 && view.IsFlat)
                {
                    contours.Add(new(view.Project(contour.Select(corner => corner.At)), Colors.Black.WithAlpha(0.45), 0.7f));
                }
            }
        }

        return view.IsFlat ? [.. shapes.OrderBy(shape => shape.Colour.ARGB), .. contours] : shapes;
    }
}
