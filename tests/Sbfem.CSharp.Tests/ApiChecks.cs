using Sbfem.Plotting;
using static Sbfem.CSharp.Tests.Check;

namespace Sbfem.CSharp.Tests;

/// <summary>What a C# caller reaches for, beyond one solve.</summary>
public static class ApiChecks
{
    private static Mesh Square => Mesh.Grid((0, 0), (1, 1), 3, 3);

    private static DiffusionProblem Rod => new DiffusionProblem(Square).WithValue("xmin", 0);

    public static void ALambdaThatCapturesALoopVariableGivesEachSolveItsOwnLoad()
    {
        var (problem, all) = (Rod, new List<DiffusionSolution>());
        for (double q = 1; q <= 3; q++)
        {
            all.Add(problem.WithFlux("xmax", _ => q).Solve());
        }

        That(all.Select(solution => Math.Round(solution.FluxThrough("xmax"), 9)).SequenceEqual([1, 2, 3]));
    }

    public static void ALoadThatLeavesThePlaneIsWarnedOf()
    {
        var plate = ElasticityProblem.PlaneStress(Square).WithMaterial(1, 0).WithDisplacement("xmin", 0, 0);
        That(plate.WithTraction("xmax", _ => (1, 0)).WithBodyForce(_ => (1, 0)).Solve().Warnings.Count == 0);
        var warnings = plate.WithTraction("xmax", _ => (0, 0, 1)).WithBodyForce(_ => (0, 0, -9.81)).Solve().Diagnostics;
        That(warnings.Count(warning => warning.Code == DiagnosticCode.NoEffect) == 2);
    }

    public static void AnInnerLineCanBeNamedAndHeld()
    {
        var mesh = Mesh.Grid((0, 0), (1, 1), 4, 4).WithInnerFacetGroup("electrode", Selection.Where("x == 0.25"));
        var solution = new DiffusionProblem(mesh).WithValue("electrode", 3).WithValue("xmax", 0).Solve();
        Near(solution.FluxThrough("xmax"), -4, 1e-10);
        That(mesh.Cut(Selection.Groups("electrode")).PieceCount == 2);
    }

    public static void AValueMayBeGivenAgainButALoadThatIsReplacedIsWarnedOf()
    {
        That(Rod.WithValue("xmin", 1).Solve().Warnings.Count == 0);
        That(Rod.WithFlux("xmax", 1).WithFlux("xmax", 2).Solve().Diagnostics is [{ Code: DiagnosticCode.Overridden, Place: "WithFlux(\"xmax\")" }]);
    }

    public static void NamesAreToldFromConditionsAndPointsOutsideAreRefused()
    {
        Refused(() => Rod.WithValue("x == 1", 1).Solve(), DiagnosticCode.UnknownGroup, "x == 1");
        Refused(() => Square.Cut("xmin"), DiagnosticCode.InvalidFormula, "xmin");
        Refused(() => Square.Cut(Selection.Groups("xmin")), DiagnosticCode.EmptySelection, "xmin");
        Refused(() => Rod.Solve().ValuesAt([(0.5, 0.5), (0.5, 0.5, 3)]), DiagnosticCode.OutsideBody, "(0.5, 0.5, 3)");
        var frame = new DiffusionProblem(Square.Remove(Selection.Where("x == 0.5 and y == 0.5"))).WithValue("xmin", 0);
        Refused(() => frame.Solve().ValueAt(0.5, 0.5), DiagnosticCode.OutsideBody);
    }

    public static void LaterWorkHeedsOnlyATokenOfItsOwn()
    {
        using var folder = new Folder();
        using var limit = new CancellationTokenSource();
        var solution = Rod.WithFlux("xmax", 1).Solve(cancellation: limit.Token);
        limit.Cancel();
        Throws<OperationCanceledException>(() => Rod.Solve().Save(folder["stopped.vtu"], limit.Token));
        solution.Save(folder["u.vtu"]);
        solution.SaveCsv(folder["u.csv"], [(0.5, 0.5)]);
        solution.Plot(folder["u.svg"]);
        That(folder.Files.SequenceEqual(["u.csv", "u.svg", "u.vtu"]));
        Near(solution.ErrorsAgainst(0).Energy, 1, 1e-10);
        Near(solution.ErrorsAgainst(Rod.Solve(), CancellationToken.None).Energy, 1, 1e-10);
        Near(solution.ValuesAt([(0.5, 0.5)])[0], 0.5, 1e-10);
    }

    public static void SolveAsyncGivesTheTypedSolutionAndHeedsItsTokenOnlyWhileSolving()
    {
        using var limit = new CancellationTokenSource();
        var solution = Rod.WithFlux("xmax", 2).SolveAsync(limit.Token).GetAwaiter().GetResult();
        limit.Cancel();
        Near(solution.ErrorsAgainst(0).Energy, 2, 1e-10);
        Near(solution.ValueAt(1, 1), 2, 1e-10);
        Throws<OperationCanceledException>(() => Rod.SolveAsync(limit.Token).GetAwaiter().GetResult());
        Refused(() => Rod.WithFlux("top", 1).SolveAsync().GetAwaiter().GetResult(), DiagnosticCode.UnknownGroup, "top");
    }

    public static void LoadCasesAndArraysOfABar()
    {
        var mesh = Mesh.Grid((0, 0, 0), (2, 1, 1), 2, 1, 1);
        var bar = ElasticityProblem.Solid(mesh).WithMaterial(100, 0).WithDisplacement("xmin", 0, 0, 0);
        using var prepared = bar.Prepare();
        foreach (var load in new[] { 10.0, -30 })
        {
            var solution = prepared.Solve(bar.WithTraction("xmax", load, 0, 0));
            bool Stretched(Point[] points, Point[] found) =>
                points.Length == found.Length && points.Zip(found).All(pair => (pair.Second - (load / 100 * new Point(pair.First.X, 0))).Length < 1e-10);

            That(solution.ReusedStiffness);
            That(Stretched(solution.GetNodes(), solution.GetNodalDisplacements()));
            That(Stretched(mesh.GetPoints(), solution.GetVertexDisplacements()));
            That(Stretched(mesh.GetCentres(), solution.DisplacementsAt(mesh.GetCentres())));
            Near(solution.StressesAt([(0.3, 0.2, 0.9)])[0].Xx, load, 1e-10);
            Near(solution.StrainsAt([(0.3, 0.2, 0.9)])[0].Xx, load / 100, 1e-10);
        }

        Near(Mesh.FromSolids(mesh.GetPoints(), mesh.GetCells()).Measure, 2, 1e-12);
    }

    public static void ArraysDescribeTheMesh()
    {
        var mesh = Mesh.Voronoi((0, 0), (2, 1), 9);
        var (points, facets) = (mesh.GetPoints(), mesh.GetFacets());
        Near(mesh.GetCells().Sum(cell => cell.Select((v, i) => points[v].Cross(points[cell[(i + 1) % cell.Length]]).Z / 2).Sum()), 2, 1e-12);
        That(mesh.GetCells().Zip(mesh.GetCellFacets()).All(cell => cell.Second.SelectMany(f => facets[f]).ToHashSet().SetEquals(cell.First)));
        points[0] = (9, 9);
        That(mesh.GetPoints()[0] != points[0], "the arrays are copies");
    }

    public static void PointsAndSelectionsHaveOperators()
    {
        Point a = (1, 2), b = (3, -1, 2);
        That(a + b == (4, 1, 2) && a - b == (-2, 3, -2) && -a == (-1, -2) && 2 * a == a * 2 && a * 2 / 4 == (0.5, 1));
        That(a.Dot(b) == 1 && a.Cross(b) == (4, -2, -7));
        Selection left = "xmin", low = Selection.Where("y < 0.4");
        int Count(Selection facets) => Square.SelectFacets(facets).Count;
        That(Count(left & low) == 1 && Count(left | "ymax") == 6 && Count(!left) == 9 && Count(!(left | low)) == 5);
        That(Count(low.And(p => p.X > 0.5).Or("y == 1").Not()) == 7);
        Near(Square.Cut(Selection.Where("y == 1/3") & Selection.Where(p => p.X < 0.6)).BoundaryMeasure, 4 + (4.0 / 3), 1e-12);
        Refused(() => Square.Cut(left | "ymax"), DiagnosticCode.EmptySelection);
    }

    public static void MessagesNameMethods()
    {
        var plate = ElasticityProblem.PlaneStress(Square.WithCellGroup("steel", [0]));
        Refused(() => plate.Solve(), DiagnosticCode.MissingMaterial);
        Refused(() => plate.WithMaterial(1, 0.7, "steel").WithMaterial(1, 0.3, !Selection.Groups("steel")).Solve(), DiagnosticCode.InvalidMaterial, "WithMaterial(\"steel\"): ");
        Refused(() => plate.WithMaterial(1, 0.3).WithBodyForce([1]).Solve(), DiagnosticCode.WrongDimension, "WithBodyForce: ");
        Refused(() => plate.WithMaterial(1, 0.3).WithDisplacement("top", 0, 0).Solve(), DiagnosticCode.UnknownGroup, "WithDisplacement(\"top\"): ");
        var loose = Mesh.FromPolygons([(0, 0), (1, 0), (0, 1), (1, 0), (1, 1)], [[0, 1, 2], [3, 4, 2]]);
        That(loose.Diagnostics.Any(warning => warning.Code == DiagnosticCode.NotJoined));
    }

    public static void ValuesDescribeThemselves()
    {
        var solution = Rod.WithFlux("xmax", 2).Solve();
        That(Square.ToString() == "2D mesh of 9 cells");
        That(solution.ToString() == "Diffusion at order 2 on a 2D mesh of 9 cells, with 2 boundary conditions: 40 unknowns, energy 4");
        That(solution.Boundaries[1].ToString() == "2 over 1");
        That(((Selection)"top" & !Selection.Where("x < 1")).ToString() == "(\"top\" and not \"x < 1\")");
        That($"{(Field)0.5} {(Field)"x^2"} {LocalSpace.DuffyOfDegree(3)} {LinearSolver.Direct}" == "0.5 x^2 Duffy of radial degree 3 direct");
    }
}
