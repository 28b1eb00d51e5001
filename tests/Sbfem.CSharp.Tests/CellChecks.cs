using static Sbfem.CSharp.Tests.Check;

namespace Sbfem.CSharp.Tests;

public static class CellChecks
{
    public static void TheFibresExampleIsIsotropicInEveryFormat()
    {
        using var folder = new Folder();
        var report = folder.Sbfem("solve", Path.Combine(Root, "examples", "fibres.toml"), "--json", "--out", "r.pvd", "--csv", "r.csv", "--plot", "r.svg").Json();
        double First(string key) => report.GetProperty(key)[0].GetDouble();
        Near(report.GetProperty("young")[1].GetDouble(), First("young"), 1e-7);
        Near(2 * (1 + First("poisson")) * First("shear"), First("young"), 1e-7);
        Near(report.GetProperty("fractions")[1].GetProperty("fraction").GetDouble(), 0.6, 1e-8);
        That(folder.Files.Count(name => name.EndsWith(".vtu", StringComparison.Ordinal)) == 3 && File.ReadAllLines(folder["r.csv"])[0] == "component,xx,yy,xy");
        That(File.ReadAllText(folder["r.svg"]).Contains("strain xy", StringComparison.Ordinal));
    }

    public static void ArraysAreImages()
    {
        var layers = new DiffusionProblem(Mesh.FromPixels(new byte[,] { { 1, 1, 1 }, { 2, 2, 2 } }, new() { Spacing = [0.1] })).WithConductivity(3, "1").Homogenize();
        Near(layers.Matrix[0, 0], 2, 1e-12);
        Near(((DiffusionSolution)layers.Field(1)).GradientAt((0.15, 0.15)).Y, 0.5, 1e-12);

        var sheet = new DiffusionProblem(Mesh.FromVoxels(new[, ,] { { { 0.2, 0.3 } }, { { 0.7, 0.9 } } }, new() { Threshold = 0.5, Voids = ["dark"] })).Homogenize();
        That(sheet.Blocked is [{ Z: 1 }] && sheet.Fractions is [("light", > 0.49999 and < 0.50001), ("void", _)]);
        Near(sheet.Tortuosity[0], 1, 1e-12);
    }

    public static void APeriodicProblemIsPreparedOnce()
    {
        var ring = new DiffusionProblem(Mesh.Voronoi((0, 0), (1, 1), 20)).WithPeriodic(Axis.X).WithValue(Selection.All, 0);
        using var prepared = ring.Prepare();
        Near(prepared.Solve(ring.WithSource(1)).Energy, 1.0 / 12, 1e-9);
        That(ring.PeriodicAxes is [Axis.X] && prepared.Solve(ring.WithSource(1).WithPeriodic()).Energy < 0.04);
    }
}
