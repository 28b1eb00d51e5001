using System.Xml.Linq;
using Sbfem.Plotting;
using static Sbfem.CSharp.Tests.Check;

namespace Sbfem.CSharp.Tests;

public static class ShapeChecks
{
    private static readonly Shape[] Holed = [Shape.Box((0, 0), (400, 400)), Shape.Circle((0, 0), 1).Named("bore").AsHole()];

    public static void ShapesAreWrittenWithTuples()
    {
        var outline = Shape.Polygon((0, 0), (4, 0), Waypoint.Via(5, 1), (4, 2), (0, 2));
        Near(Mesh.FromShapes(outline, Shape.Ellipse((2, 1), 0.8, 0.5, 30).AsHole()).Measure, 8 + (0.1 * Math.PI), 1e-12);
        var prism = Mesh.FromShapes([outline.Extruded(0, 1)], new() { Size = 1, Boundaries = [Selection.Where("x == 0 and z < 0.3")], Vertices = [(1.1, 0.7, 0.3)] });
        That(prism.GetPoints().Any(point => (point - (1.1, 0.7, 0.3)).Length < 1e-12));
        Refused(() => Mesh.FromShapes(outline.AsHole()), DiagnosticCode.InvalidShape);
    }

    public static void APictureShowsAStressUpToItsPeakUnlessThatIsSingular()
    {
        using var folder = new Folder();
        string[] Words(Solution solution, PlotOptions options)
        {
            solution.Plot(folder["u.svg"], options);
            return TextsIn(folder["u.svg"]);
        }

        static Solution Pulled(params Shape[] shapes) => ElasticityProblem.PlaneStress(Mesh.FromShapes(shapes), order: 6).WithMaterial(young: 2e11, poisson: 0.3)
            .WithDisplacementAlong("xmin", Axis.X, 0).WithDisplacementAlong("ymin", Axis.Y, 0).WithPressure("ymax", -1e8).Solve();

        // Kirsch: three times the stress beside the hole, and its opposite across the top.
        var (plate, near) = (Pulled(Holed), new PlotOptions { Zoom = ((0, 0), (3, 3)) });
        That(Words(plate, near with { Show = Quantity.Yy }).Any(text => text.EndsWith("to 3e+08", StringComparison.Ordinal)));
        That(Words(plate, near with { Show = Quantity.Xx }).Any(text => text.StartsWith("from -1e+08", StringComparison.Ordinal)));
        That(Words(plate, new() { Show = Quantity.Yy }).Contains("3e8"));
        That(Words(Pulled([.. Holed, Shape.Crack((100, 100), (200, 100))]), new()).Any(text => text.Contains("cut off", StringComparison.Ordinal)));
        Refused(() => plate.Plot(folder["u.svg"], new() { Zoom = ((-9, -9), (-8, -8)) }), DiagnosticCode.InvalidValue);
    }

    public static void APictureOfASolidMarksItsPeakAndIsCutOpenIfThatLiesInside()
    {
        using var folder = new Folder();
        var block = new DiffusionProblem(Mesh.Grid((0, 0, 0), (2, 2, 1), 2, 2, 2)) { Order = 3, Units = new() { Value = "°C" } };
        block.WithValue(Selection.All, "y - x - z").Solve().Plot(folder["u.svg"]);
        That(TextsIn(folder["u.svg"]) is var outside && outside.Contains("highest 2") && outside.Contains("°C") && outside.Contains("temperature"));
        block.WithValue(Selection.All, "1 - (x - 1)^2 - (y - 1)^2 - (z - 0.5)^2").WithSource(6).Solve().Plot(folder["u.svg"]);
        That(TextsIn(folder["u.svg"]) is var inside && inside.Contains("highest 1") && inside.Contains("temperature at z = 0.5"));
    }

    public static void AMeshPictureFitsTheBodyAndLabelsItsGroups()
    {
        using var folder = new Folder();
        Mesh.FromShapes(Shape.Box((0, 0), (10, 1)), Shape.Circle((5, 0.5), 0.2).Named("bore").AsHole()).Plot(folder["m.svg"]);
        var picture = XDocument.Load(folder["m.svg"]).Root!;
        That((double)picture.Attribute("width")! > 3 * (double)picture.Attribute("height")!);
        That(TextsIn(folder["m.svg"]).Count(text => text == "bore") == 2);
    }

    public static void WithoutGmshShapesWorkAndAModelSaysWhatToInstall()
    {
        using var folder = new Folder();
        string[] command = ["dotnet", Folder.Tool, "mesh"];
        var problem = folder.Write("p.toml", "[[shape]]\ncircle = { centre = [0, 0], radius = 1 }\n");
        Near(folder.Execute([.. command, problem, "--json"], ("PATH", folder[""])).Json().GetProperty("measure").GetDouble(), Math.PI, 1e-12);
        Ended(folder.Execute([.. command, folder.Write("a.step", "ISO-10303-21;\n")], ("PATH", folder[""]), ("SBFEM_GMSH", "")), 2, "apt install gmsh");
    }

    private static string[] TextsIn(string path) => [.. XDocument.Load(path).Descendants().Where(element => element.Name.LocalName == "text").Select(element => element.Value.Trim())];
}
