using System.Globalization;
using ScottPlot;
using Corner = Sbfem.Core.DrawnPoint;

namespace Sbfem.Plotting;

/// <summary>A solution with contours, a colour bar, and its peak marked.</summary>
internal static class FieldPicture
{
    /// <summary>A panel among several has its own title, and no mark.</summary>
    public static Picture Draw(Solution solution, PlotOptions options, string? panelTitle = null, string? unit = null)
    {
        var field = ShownField.Of(options.Show, solution.Problem);
        var (mesh, window) = (solution.Problem.Mesh, Window.Of(solution.Problem.Mesh, options.Zoom));
        var drawn = mesh.Dimension == 2 ? window.Widened : window;
        var cut = options.Slice is { } plane ? Interop.Some(Tuple.Create((int)plane.Axis, plane.Level)) : null;
        var drawing = Core.DrawingModule.ofPart(field.Shown, cut, Interop.Optional(drawn.Box), solution.Inner).Get();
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
        scale = options.Deformation is null && solution.Problem.HasTouchingParts ? Math.Min(1, scale) : scale;
        Corner Move(Corner corner) => new(corner.At + (scale * (corner.Displacement - shift)), corner.Value, default);
        var moved = Array.ConvertAll(polygons, polygon => Array.ConvertAll(polygon, Move));

        var extremes = panelTitle is null && solution.Inner.Approximation is not Core.Solving.SavedApproximation && field.Extreme is not null ? solution.Extremes : null;
        var reported = extremes is null ? null : field.Extreme!(extremes);
        var limit = mesh.Dimension == 3 && field.HasPeaks && extremes is { SingularPlaces.Count: > 0 } ? reported?.Value : null;
        var colours = ColourScale.Of(field, corners, field.HasPeaks ? Core.DrawingModule.singularPoints(solution.Inner) : [], 0.01 * window.Diameter, limit);
        var tip = field.HasPeaks && reported is not null ? Peak.OfTip(solution, corners, window) : null;
        var peak = panelTitle is null ? tip ?? Peak.Of(reported, corners, window, options.Slice, colours.IsCutOff || options.Show == Quantity.Error) : null;
        var marked = peak is null ? default : Move(peak.Corner).At;

        var view = options.Slice is { } across ? View.Across(across.Axis) : mesh.Dimension == 2 ? View.Across(Axis.Z)
            : peak is null ? View.Oblique : View.Showing(marked, moved, 0.004 * window.Diameter);
        if (view is null && reported is not null && options.Zoom is null)
        {
            // The peak lies inside, so the body is cut open through it, where it is thinnest.
            var axis = Enumerable.Range(0, 3).Reverse().MinBy(axis => (mesh.Max - mesh.Min).Inner[axis]);
            return Draw(solution, options with { Slice = ((Axis)axis, reported.At.Inner[axis]) });
        }

        view ??= View.Oblique;
        var bands = colours.Bands(reported?.Uncertainty);
        var figures = Fill(view, bands, moved, [.. drawing.Lines.Where(drawn.Shows).Select(line => Array.ConvertAll(line, Move))], mesh);
        var title = string.Concat(
            field.Name,
            solution.Problem.ActingName is { Length: > 0 } name ? $" in \"{name}\"" : "",
            options.Slice is { } at ? $" at {"xyz"[(int)at.Axis]} = {Writing.Brief(at.Level, "G5")}" : "",
            scale is 0 or 1 ? "" : $", deformed {Writing.Brief(scale, "G3")} times",
            $"\n{colours}");
        var picture = view.Frame(figures, panelTitle ?? title, window, margin: 140, mesh.LengthUnit);
        var bar = picture.Plot.Add.ColorBar(bands);
        (bar.Axis.TickGenerator, bar.Label) = (bands.Ticks(panelTitle is null ? (picture.Height - 130) / 28 : 5), unit ?? field.Unit);
        peak?.Mark(picture.Plot, view.Project([marked])[0]);
        return picture;
    }

    /// <summary>On a solid the farthest polygon comes first, and a line follows the last polygon that has it as an edge.</summary>
    private static List<Figure> Fill(View view, Bands bands, Corner[][] polygons, Corner[][] lines, Mesh mesh)
    {
        Coordinates[] Flat(Corner[] corners) => view.Project(corners.Select(corner => corner.At));
        var sorted = view.Sorted(polygons).ToArray();
        Dictionary<long, int> lastAt = [];
        long KeyOf(Corner corner) => Core.Formats.TileJoining.placeKey(mesh.Inner, corner.At);
        foreach (var (i, polygon) in view.IsFlat ? [] : sorted.Index())
        {
            foreach (var (k, corner) in polygon.Index())
            {
                lastAt[KeyOf(corner) ^ KeyOf(polygon[(k + 1) % polygon.Length])] = i;
            }
        }

        var linesAfter = lines.ToLookup(line => view.IsFlat ? -1 : lastAt.GetValueOrDefault(KeyOf(line[0]) ^ KeyOf(line[1]), -1), line => new Figure(Flat(line), Colors.Black, 1.2f));
        List<Figure> figures = [], contours = [];
        foreach (var (i, polygon) in sorted.Index())
        {
            foreach (var (band, part, contour) in bands.Cut(polygon))
            {
                figures.Add(new(Flat(part), view.Shade(bands.ColourOf(band), polygon)));
                if (contour.Length == 2 && view.IsFlat)
                {
                    contours.Add(new(Flat(contour), Colors.Black.WithAlpha(0.35), 0.7f));
                }
            }

            figures.AddRange(linesAfter[i]);
        }

        return view.IsFlat ? [.. figures.OrderBy(figure => figure.Colour.ARGB), .. contours, .. linesAfter[-1]] : figures;
    }
}
