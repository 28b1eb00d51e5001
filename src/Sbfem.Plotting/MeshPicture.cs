using ScottPlot;

namespace Sbfem.Plotting;

internal static class MeshPicture
{
    private const int MostNamed = 10;

    public static Plot Draw(Mesh mesh)
    {
        var (drawing, palette) = (Core.DrawingModule.ofMesh(mesh.Inner), new ScottPlot.Palettes.Category10());
        var view = mesh.Dimension == 2 ? View.Across(Axis.Z) : View.Oblique;
        var cellGroups = Core.MeshModule.cellGroupSizes(mesh.Inner).Where(group => group.Item2 > 0).Select(group => group.Item1).Take(200).ToArray();
        var facetGroups = Core.MeshModule.facetGroupSizes(mesh.Inner).Select(group => group.Item1).ToArray();

        // The sides of the bounding box are shown only where the mesh names nothing itself.
        var named = facetGroups.Where(name => name is not ['x' or 'y' or 'z', 'm', 'i', 'n'] and not ['x' or 'y' or 'z', 'm', 'a', 'x']).ToArray();
        facetGroups = [.. (named.Length > 0 || cellGroups.Length > 1 ? named : facetGroups).Take(MostNamed)];

        var (cellColours, facetColours, legend) = (new Dictionary<int, Color>(), new Dictionary<int, Color>(), new List<LegendItem>());
        foreach (var (i, name) in cellGroups.Index())
        {
            var colour = palette.GetColor(i + facetGroups.Length).Lighten(0.6);
            mesh.SelectCells(name).ToList().ForEach(cell => cellColours[cell] = colour);
            legend.AddRange(cellGroups.Length <= MostNamed ? [new() { LabelText = name, FillColor = colour }] : []);
        }

        foreach (var (i, name) in facetGroups.Index())
        {
            mesh.SelectFacets(name).ToList().ForEach(facet => facetColours[facet] = palette.GetColor(i));
            legend.Add(new() { LabelText = name, LineColor = palette.GetColor(i), LineWidth = 4 });
        }

        var (edge, blank) = (new Color(60, 60, 60), new Color(232, 232, 232));
        var width = mesh.CellCount > 5000 ? 0.25f : 0.7f;
        List<Shape> shapes = [];
        foreach (var polygon in view.Sorted(drawing.Polygons))
        {
            var (index, points) = ((int)polygon[0].Value, view.Project(polygon.Select(corner => corner.At)));
            var own = cellColours.GetValueOrDefault(view.IsFlat ? index : mesh.Inner.CellAt(index), blank);
            shapes.Add(new(points, view.Shade(view.IsFlat ? own : facetColours.GetValueOrDefault(index, own), polygon)));
            shapes.AddRange(view.IsFlat ? [] : [new([.. points, points[0]], edge, width)]);
        }

        shapes.AddRange(drawing.Lines
            .Select(line => (Facet: (int)line[0].Value, Points: view.Project(line.Select(corner => corner.At))))
            .Select(line => facetColours.TryGetValue(line.Facet, out var colour) ? new Shape(line.Points, colour, 3.5f) : new Shape(line.Points, edge, mesh.Inner.IsBoundary(line.Facet) ? 1.8f : width))
            .OrderBy(shape => shape.Width));

        var plot = view.Frame(shapes, $"{Writing.Count(mesh.SourceCellCount)} cells");
        plot.Legend.ManualItems.AddRange(legend);
        plot.ShowLegend(Edge.Right);
        return plot;
    }
}
