using static Sbfem.CSharp.Tests.Check;

namespace Sbfem.CSharp.Tests;

public static class EngineeringChecks
{
    public static void AHeatedTubeHasTimoshenkosHoopStress()
    {
        var heat = (DiffusionProblem.Axisymmetric(Mesh.Grid((1, 0), (2, 0.3), 3, 1)) with { Order = 7 }).WithValue("xmin", 120).WithValue("xmax", 20).Solve();
        Near(heat.FluxThrough("xmin"), 2 * Math.PI * 0.3 * 100 / Math.Log(2), 1e-9);
        var tube = ElasticityProblem.Axisymmetric(Mesh.Grid((1, 0), (2, 0.3), 4, 1), order: 7).WithMaterial(2e5, 0.3).WithExpansion(1e-5)
            .WithTemperature(heat.AsTemperature(20)).WithNormalDisplacement("ymin", 0).WithNormalDisplacement("ymax", 0).Solve();
        Near(tube.StressAt(1, 0.1).Zz, 200 / (1.4 * Math.Log(2)) * (1 - (8 * Math.Log(2) / 3)), 1e-5);
        Near(tube.Extremes.Max!.At.X, 1, 1e-9);
    }

    public static void LoadCasesKeepSupportsAtPointsAndOnSlopes()
    {
        var wedge = ElasticityProblem.PlaneStress(Mesh.FromShapes(Shape.Polygon((0, 0), (4, 3), (0, 3)))).WithThickness(2).WithMaterial(1, 0.3)
            .WithNormalDisplacement(Selection.Where("3*x == 4*y"), 0).WithPointDisplacement((0, 0), 0, null);
        using var prepared = wedge.Prepare();
        var solution = prepared.Solve(wedge.WithForce("ymax", 0, -8));
        That(solution.ReusedStiffness);
        Near(solution.PointTotals[0][0], 6, 1e-7);
    }

    public static void TheCommandSetsParametersNamesEntriesAndGrowsCracks()
    {
        using var folder = new Folder();
        string[] solve = ["solve", folder.Write("p.toml", """
            physics = "plane-strain"
            order = 4
            [parameters]
            a = 0.3
            [[shape]]
            box = { min = [0, -2], max = [1, 2] }
            [[shape]]
            crack = [[0, 0], ["a", 0]]
            [[material]]
            young = 1
            poisson = 0.3
            [[boundary]]
            name = "grips"
            on = ["ymin", "ymax"]
            pressure = -1
            [growth]
            steps = 1
            length = 0.1
            [output]
            probes = [{ at = [0.1, 0], side = [0, 1] }, { at = [0.1, 0], side = [0, -1] }]
            """)];
        var json = folder.Sbfem([.. solve, "--set", "a=0.4", "--json", "--csv", "g.csv", "--out", "g.vtu"]).Json();
        Near(json.GetProperty("growth")[1].GetProperty("tips")[0].GetProperty("k1").GetDouble(), 2.82458 * Math.Sqrt(Math.PI * 0.5), 1e-3);
        double Rise(int probe) => json.GetProperty("probes")[probe].GetProperty("displacement")[1].GetDouble();
        That(Rise(0) > 1 && Rise(1) < -1 && File.ReadAllLines(folder["g.csv"]).Length == 3);
        That(folder.Sbfem(solve).Output.Contains("\ngrips ", StringComparison.Ordinal));
        Ended(folder.Sbfem([.. solve, "--set", "b=1"]), 2, "\"b\"");
    }
}
