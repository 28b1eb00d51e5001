using ScottPlot;
using Corner = Sbfem.Core.DrawnPoint;

namespace Sbfem.Plotting;

/// <summary>A mesh with its groups in colours, each with its name on it.</summary>
internal sealed class MeshPicture
{
    private const int MostInLegend = 12, MostGroups = 200;
    private static readonly Color Edge = new(60, 60, 60), Blank = new(232, 232, 232);
    private readonly Mesh mesh;
    private readonly Group[] groups;
    private readonly Dictionary<int, Color> cellColours = [], facetColours = [];

    private MeshPicture(Mesh mesh)
    {
        this.mesh = mesh;
        var cells = Core.MeshModule.cellGroupSizes(mesh.Inner).Where(group => group.Item2 > 0).Select(group => group.Item1).Take(MostGroups).ToArray();
        var facets = Core.MeshModule.facetGroupSizes(mesh.Inner).Select(group => group.Item1).ToArray();

        // The sides of the bounding box are shown only where the mesh names nothing itself.
        var named = facets.Where(name => name is not ['x' or 'y' or 'z', 'm', 'i', 'n'] and not ['x' or 'y' or 'z', 'm', 'a', 'x']).ToArray();
        facets = [.. (named.Length > 0 || cells.Length > 1 ? named : facets).Take(MostGroups)];
        var (palette, names) = (new ScottPlot.Palettes.Category10(), facets.Union(cells).ToList());
        groups =
        [
            .. cells.Select(name => new Group(name, true, palette.GetColor(names.IndexOf(name)).Lighten(0.65), [.. mesh.SelectCells(name)])),
            .. facets.Select(name => new Group(name, false, palette.GetColor(names.IndexOf(name)), [.. mesh.SelectFacets(name)])),
        ];

        // Where groups overlap, the smaller shows.
        foreach (var group in groups.OrderByDescending(group => group.Members.Count))
        {
            group.Members.ToList().ForEach(member => (group.IsOfCells ? cellColours : facetColours)[member] = group.Colour);
        }
    }

    public static Picture Draw(Mesh mesh, (Point, Point)? zoom)
    {
        var (own, window, drawing) = (new MeshPicture(mesh), Window.Of(mesh, zoom), Core.DrawingModule.ofMesh(mesh.Inner));
        var (polygons, lines) = (drawing.Polygons.Where(window.Shows).ToArray(), drawing.Lines.Where(window.Shows).ToArray());
        if (polygons.Length == 0)
        {
            throw new InputException(DiagnosticCode.InvalidValue, "The zoom shows nothing of the body. Choose another box.");
        }

        var (figures, labels) = mesh.Dimension == 2 ? own.Plane(polygons, lines, window) : own.BothSides(polygons);
        var hasLegend = own.groups.Length is > 0 and <= MostInLegend;
        var picture = (mesh.Dimension == 2 ? View.Across(Axis.Z) : View.Oblique)
            .Frame(figures, $"{Writing.Count(mesh.SourceCellCount)} cells", window, hasLegend ? 80 + (9 * Math.Min(30, own.groups.Max(group => own.InLegend(group).Length))) : 10, mesh.LengthUnit);
        foreach (var (group, at) in labels)
        {
            var text = picture.Plot.Add.Text(group.Name, at);
            (text.LabelAlignment, text.LabelFontSize, text.LabelPadding, text.LabelFontColor) = (Alignment.MiddleCenter, 15, 2, Colors.Black);
            (text.LabelBackgroundColor, text.LabelBorderColor, text.LabelBorderWidth) = (group.IsOfCells ? group.Colour : Colors.White, group.IsOfCells ? Edge : group.Colour, group.IsOfCells ? 0.7f : 2);
        }

        if (hasLegend)
        {
            picture.Plot.Legend.ManualItems.AddRange(own.groups.Select(group => group.IsOfCells
                ? new LegendItem { LabelText = own.InLegend(group), FillColor = group.Colour }
                : new LegendItem { LabelText = own.InLegend(group), LineColor = group.Colour, LineWidth = 4 }));
            picture.Plot.ShowLegend(ScottPlot.Edge.Right);
        }

        if (mesh.Dimension == 3)
        {
            picture.Plot.XLabel("from above, and from behind and below");
        }

        return picture;
    }

    private static Core.Point Middle(Corner[] corners) => corners.Aggregate(default(Core.Point), (sum, corner) => sum + corner.At) / corners.Length;

    private string InLegend(Group group) => groups.Count(other => other.Name == group.Name) == 1 ? group.Name : $"{group.Name} ({(group.IsOfCells ? "cells" : "facets")})";

    /// <summary>For each group, one of its places that can be seen: near their middle, and clear of earlier labels.</summary>
    private List<(Group, Coordinates)> Labels(View view, double room, Func<Group, IEnumerable<Core.Point>> placesOf, Func<Core.Point, bool> isSeen)
    {
        List<(Group Group, Coordinates At)> labels = [];
        foreach (var group in groups.OrderBy(group => group.Members.Count))
        {
            var places = placesOf(group).ToArray();
            var middle = places.Aggregate(default(Core.Point), (sum, place) => sum + place) / Math.Max(1, places.Length);
            var seen = places.OrderBy(place => (place - middle).Length).Where((_, i) => i % (1 + (places.Length / 30)) == 0).Where(isSeen).Select(place => view.Project([place])[0]);
            bool IsClear(Coordinates at) => labels.All(label => Math.Abs(label.At.Y - at.Y) > 2 * room || Math.Abs(label.At.X - at.X) > room * (1 + (0.4 * (label.Group.Name.Length + group.Name.Length))));
            labels.AddRange(seen.Where(IsClear).Concat(seen).Take(1).Select(at => (group, at)));
        }

        return labels;
    }

    private (List<Figure>, List<(Group, Coordinates)>) Plane(Corner[][] sectors, Corner[][] lines, Window window)
    {
        var (view, width) = (View.Across(Axis.Z), lines.Length > 12_000 ? 0.25f : 0.7f);
        Coordinates[] Flat(Corner[] corners) => view.Project(corners.Select(corner => corner.At));
        List<Figure> figures =
        [
            .. sectors.Select(sector => new Figure(Flat(sector), cellColours.GetValueOrDefault((int)sector[0].Value, Blank))),
            .. lines.Select(line => facetColours.TryGetValue((int)line[0].Value, out var colour)
                ? new Figure(Flat(line), colour, 2.8f)
                : new Figure(Flat(line), Edge, mesh.Inner.IsBoundary((int)line[0].Value) ? 1.8f : width)).OrderBy(figure => figure.Width),
        ];
        IEnumerable<Core.Point> PlacesOf(Group group) => group.IsOfCells
            ? group.Members.Select(mesh.Inner.Centre)
            : lines.Where(line => group.Members.Contains((int)line[0].Value)).Select(Middle);
        return (figures, Labels(view, 0.015 * window.Diameter, PlacesOf, window.Holds));
    }

    private (List<Figure> Figures, List<(Group Group, Coordinates At)> Labels) Surface(View view, Corner[][] all)
    {
        var facing = all.Where(polygon => Core.DrawingModule.outwardNormal(mesh.Inner, (int)polygon[0].Value).Dot(view.Toward) > -0.3);
        var polygons = view.Sorted(facing).Select(corners => (Corners: corners, Facet: (int)corners[0].Value, Flat: view.Project(corners.Select(corner => corner.At)), Middle: Middle(corners))).ToArray();
        var figures = polygons.SelectMany(polygon => new Figure[]
        {
            new(polygon.Flat, view.Shade(facetColours.TryGetValue(polygon.Facet, out var colour) ? colour.Lighten(0.35) : cellColours.GetValueOrDefault(mesh.Inner.CellAt(polygon.Facet), Blank), polygon.Corners)),
            new([.. polygon.Flat, polygon.Flat[0]], Edge, all.Length > 5000 ? 0.25f : 0.6f),
        }).ToList();
        var boxes = Array.ConvertAll(polygons, polygon => new AxisLimits(polygon.Flat).Rect);
        bool IsSeen(Core.Point place)
        {
            var at = view.Project([place])[0];
            var front = Enumerable.Range(0, polygons.Length).LastOrDefault(i => boxes[i].Contains(at) && View.Covers(polygons[i].Flat, at), -1);
            return front >= 0 && (polygons[front].Middle - place).Length == 0;
        }

        IEnumerable<Core.Point> PlacesOf(Group group) =>
            polygons.Where(polygon => group.Members.Contains(group.IsOfCells ? mesh.Inner.CellAt(polygon.Facet) : polygon.Facet)).Select(polygon => polygon.Middle);
        return (figures, Labels(view, 0.02 * mesh.Inner.Bounds.Diameter, PlacesOf, IsSeen));
    }

    /// <summary>The second view stands beside the first, or under it if they are wide.</summary>
    private (List<Figure>, List<(Group, Coordinates)>) BothSides(Corner[][] polygons)
    {
        var (front, back) = (Surface(View.Oblique, polygons), Surface(View.Opposite, polygons));
        var (first, second) = (new AxisLimits(View.Oblique.Project(polygons.Select(polygon => polygon[0].At))), new AxisLimits(View.Opposite.Project(polygons.Select(polygon => polygon[0].At))));
        var (right, down) = first.HorizontalSpan > 1.6 * first.VerticalSpan ? (0, 1.1 * first.VerticalSpan) : (1.1 * first.HorizontalSpan, 0.0);
        Coordinates Shifted(Coordinates at) => new(at.X + first.Left - second.Left + right, at.Y + first.Bottom - second.Bottom - down);
        return ([.. front.Figures, .. back.Figures.Select(figure => figure with { Points = Array.ConvertAll(figure.Points, Shifted) })],
            [.. front.Labels, .. back.Labels.Select(label => (label.Group, Shifted(label.At)))]);
    }

    private sealed record Group(string Name, bool IsOfCells, Color Colour, HashSet<int> Members);
}
