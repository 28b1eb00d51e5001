using static Sbfem.CSharp.Tests.Check;

namespace Sbfem.CSharp.Tests;

public static class AccuracyChecks
{
    // The value in the middle of a unit square with a unit source, from its Fourier series.
    private const double Middle = 0.07367135328151381;

    private const string Square = """
        [mesh]
        grid = { min = [0, 0], max = [1, 1], cells = [3, 3] }
        [[material]]
        source = 1
        [[boundary]]
        value = 0
        [output]
        probes = [[0.5, 0.5]]
        """;

    private static DiffusionProblem Heated(Mesh mesh) => new DiffusionProblem(mesh).WithSource(1).WithValue(Selection.All, 0);

    public static void AnAccuracyGivesEachNumberItsUncertainty()
    {
        var solution = (Heated(Mesh.Grid((0, 0), (1, 1), 3, 3)) with { Accuracy = 1e-6 }).Solve();
        var estimate = solution.Estimate!;
        That(estimate is { Reached: true, Stop: StopReason.Reached, Error: < 1e-6, Steps.Count: > 1 });
        That(estimate.Steps[^1].Dofs == solution.Dofs && estimate.Steps[^1].Order == solution.Order);
        var uncertainty = estimate.UncertaintyAt((0.5, 0.5)).Value;
        That(Math.Abs(solution.ValueAt((0.5, 0.5)) - Middle) <= uncertainty && uncertainty < 1e-7);
        That(solution.Boundaries[0].Uncertainty < 1e-8 && estimate.UncertaintyThrough("xmin") < 1e-5);
        Refused(() => estimate.UncertaintyAt((2, 2)), DiagnosticCode.OutsideBody);
    }

    public static void IndicatorsAndRefinementMakeALoopOfOnesOwn()
    {
        var (mesh, errors) = (Mesh.Grid((0, 0), (1, 1), 3, 3), new List<double>());
        for (var step = 0; step < 4; step++)
        {
            var estimate = (Heated(mesh) with { EstimateError = true }).Solve().Estimate!;
            var parts = estimate.GetIndicators();
            errors.Add(estimate.Error);
            mesh = estimate.Mesh.Refine(Enumerable.Range(0, parts.Length).Where(cell => parts[cell] > 0.3 * parts.Max()));
        }

        That(errors[^1] < 0.1 * errors[0], string.Join(", ", errors));
    }

    public static void TheCommandPrintsKnownDigitsAndWritesTheError()
    {
        using var folder = new Folder();
        string[] solve = ["solve", folder.Write("p.toml", Square)];
        var report = folder.Sbfem([.. solve, "--estimate", "--out", "r.vtu", "--plot", "r.svg", "--show", "error"]);
        var printed = System.Text.RegularExpressions.Regex.Match(report.Output, @"value (0\.\d{2,5}) ± (\S+),").Groups;
        That(printed[0].Success, report.Output + report.Errors);
        That(Math.Abs(Number(printed[1].Value) - Middle) <= Number(printed[2].Value));
        That(File.ReadAllText(folder["r.vtu"]).Contains("Name=\"error\"", StringComparison.Ordinal) && File.Exists(folder["r.svg"]));

        var stopped = folder.Sbfem([.. solve, "--accuracy", "1e-9", "--max-unknowns", "500", "--json"]).Json();
        That(!stopped.GetProperty("accuracy").GetProperty("reached").GetBoolean() && stopped.GetProperty("dofs").GetInt32() <= 500);
        Failed(folder.Sbfem([.. solve, "--accuracy", "2", "--json"]), 2, "invalid-value");
    }

    public static void AtTheLimitOfMemoryTheBestResultIsGiven()
    {
        using var folder = new Folder();
        var problem = folder.Write("p.toml", "accuracy = 1e-9\n[mesh]\ngrid = { min = [0, 0, 0], max = [1, 1, 1], cells = [2, 2, 2] }\n[[material]]\nsource = 1\n[[boundary]]\nvalue = 0\n");
        var json = folder.Execute(["dotnet", Folder.Tool, "solve", problem, "--json"], ("DOTNET_GCHeapHardLimit", "0x6000000")).Json();
        That(json.GetProperty("accuracy").GetProperty("stop").GetString() == "memory", json.ToString());
        Near(json.GetProperty("boundaries")[0].GetProperty("flux").GetDouble(), -1, 1e-8);
    }

    public static void AStudyFollowsProbes()
    {
        var study = Study.Follow(level => Heated(Mesh.Grid((0, 0), (1, 1), 2 << level, 2 << level)), [4], 3, [(0.5, 0.5)], null, null, null, default);
        var misses = study.Rows.Select(row => Math.Abs(row.Followed["probe1_value"] - Middle)).ToArray();
        That(misses[2] < 0.1 * misses[0] && misses[2] < 1e-7, string.Join(", ", misses));
    }

    private static double Number(string text) => double.Parse(text, System.Globalization.CultureInfo.InvariantCulture);
}
