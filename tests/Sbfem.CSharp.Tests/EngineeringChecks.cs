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

    public static void ACrackInASolidHasItsFrontInEveryFile()
    {
        var sneddon = 2 / Math.Sqrt(Math.PI);
        var problem = ElasticityProblem.Solid(Mesh.Grid((0, 0, 0), (20, 20, 20), 1, 1, 1)).WithMaterial(1, 0.3)
            .WithNormalDisplacement("xmin", 0).WithNormalDisplacement("ymin", 0).WithNormalDisplacement("zmin", 0)
            .WithCrack(Crack.Circle((0, 0, 0), (0, 0, 1), 1).Named("flaw")).WithPressure("flaw", 1);
        var front = (problem with { Uncertainty = 0.01 }).Solve().CrackFronts.Single();
        That(front.Crack == "flaw" && !front.IsClosed);
        Near(front.Highest!.K1, sneddon, 0.01);

        using var folder = new Folder();
        var file = folder.Write("p.toml", """
            physics = "elasticity"
            shape = [{ box = { min = [0, 0, 0], max = [20, 20, 20] } }]
            crack = [{ circle = { centre = [0, 0, 0], normal = [0, 0, 1], radius = 1 } }]
            material = [{ young = 1, poisson = 0.3 }]
            boundary = [{ on = ["xmin", "ymin", "zmin"], un = 0 }, { on = "zmax", pressure = -1 }]
            """);
        var report = folder.Sbfem("solve", file, "--json", "--csv", "k.csv", "--plot", "k.svg", "--out", "k.vtu").Json();
        var (points, rows) = (report.GetProperty("crack_fronts")[0].GetProperty("points"), File.ReadAllLines(folder["k.csv"]));
        Near(points[0].GetProperty("k1").GetDouble(), sneddon, 0.01);
        That(rows.Length == points.GetArrayLength() + 1 && rows[0].StartsWith("front,distance,x,y,z,k1,", StringComparison.Ordinal));
        That(File.ReadAllText(folder["k.svg"]).Contains("K1", StringComparison.Ordinal));
        That(File.ReadAllText(folder["k.vtu"]).Contains("Name=\"k1\"", StringComparison.Ordinal));
    }

    public static void ContactRadiationAndTheWorstMomentHaveMethods()
    {
        var square = Mesh.Grid((0, 0), (2, 1), 2, 1);
        var fit = ElasticityProblem.PlaneStress(square).WithMaterial(100, 0.3).WithNormalDisplacement("xmin", 0).WithLiftingSupport("xmax", 0)
            .WithContact(Selection.Where("x < 1"), Selection.Where("x > 1"), overlap: 0.02).Solve();
        Near(fit.Contacts[0].MaxPressure.Values[0], 1, 1e-5);

        var wall = new DiffusionProblem(square, order: 5).WithConductivity(Field.OverTemperature([(0, 1), (100, 2)])).WithFlux("xmin", 8)
            .WithRadiationConstants(-1, 1).WithRadiation("xmax", 0.5, -1).Solve();
        Near(wall.ValueAt((2, 0.5)), 1, 1e-4);

        // The whole bar warms as sin t between walls.
        var heat = new DiffusionProblem(square).WithSource("cos(t)");
        var worst = ElasticityProblem.PlaneStress(square).WithMaterial(100, 0.3).WithExpansion(0.01).WithNormalDisplacement("xmin", 0).WithNormalDisplacement("xmax", 0)
            .SolveWorstMoment(heat, new Schedule(3));
        Near(Math.Sin(worst.Time), 1, 5e-3);
        Near(worst.Solution.StressAt((1, 0.5)).Xx, -1, 5e-3);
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
