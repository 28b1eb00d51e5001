using System.Globalization;
using System.Net;
using System.Text.RegularExpressions;
using Sbfem.Html;
using static Sbfem.CSharp.Tests.Check;

namespace Sbfem.CSharp.Tests;

/// <summary>What holds for the file of a page, with no browser.</summary>
public static partial class PageChecks
{
    private static DiffusionProblem Rod => new DiffusionProblem(Mesh.Grid((0, 0), (1, 1), 2, 2)).WithValue("xmin", 0).WithFlux("xmax", 1);

    public static void ThePageHasEveryRowOfTheTextAndNoPath()
    {
        using var folder = new Folder();
        File.Copy(Path.Combine(Root, "examples", "pressure-vessel.toml"), folder["vessel.toml"]);
        var report = ProblemFile.Load(folder["vessel.toml"]).Solve();
        report.SaveHtml(folder["p.html"]);
        var cells = Cells(folder["p.html"]);
        That(report.ToString().Split('\n').SelectMany(line => line.Split("  ", StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)).Except(cells).ToArray() is []);
        That(cells.Contains("vessel.toml") && !File.ReadAllText(folder["p.html"]).Contains(folder[""], StringComparison.Ordinal));
        That(File.ReadAllText(folder["p.html"]).Contains("Permission is hereby granted", StringComparison.Ordinal));
    }

    public static void TheInputsSayWhatWasGiven()
    {
        using var folder = new Folder();
        folder.Write("p.toml", """
            parameters = { q = 2 }
            mesh = { grid = { min = [0, 0], max = [1, 1], cells = [2, 2] } }
            boundary = [{ name = "heater", on = "xmax", flux = "q * sin(t)" }, { on = "nowhere", value = 0 }]
            transient = { end = 1 }
            """);
        That(folder.Sbfem("mesh", Path.Combine("..", Path.GetFileName(folder[""].TrimEnd('/')), "p.toml"), "--set", "q=3", "--html", "p.html").Code == 0);
        var cells = string.Join('|', Cells(folder["p.html"]));
        That(cells.Contains("parameter q|3|", StringComparison.Ordinal) && cells.Contains("heater|flux q * sin(t) on \"xmax\"", StringComparison.Ordinal), cells);
        That(cells.Contains("p.toml: line 3", StringComparison.Ordinal) && !cells.Contains("sbfem tests", StringComparison.Ordinal) && cells.Contains("no group \"nowhere\"", StringComparison.Ordinal), cells);
    }

    public static void ALongRunDrawsSomeOfItsTimes()
    {
        using var folder = new Folder();
        Rod.SolveInTime(new(1) { Times = [.. Enumerable.Range(1, 200).Select(i => i / 200.0)] }).SaveHtml(folder["p.html"]);
        var labels = Labels().Matches(File.ReadAllText(folder["p.html"])).Select(label => label.Groups[1].Value).ToArray();
        That(labels is ["0.005", .., "1"] and { Length: > 32 and <= 65 }, string.Join(' ', labels));
        That(!File.ReadAllText(folder["p.html"]).Contains("of all reported times", StringComparison.Ordinal), "it claims no highest value in time");
    }

    public static void EachAnswerIsThatOfItsWorstCase()
    {
        using var folder = new Folder();
        folder.Write("p.toml", """
            mesh = { grid = { min = [0, 0], max = [1, 1], cells = [2, 2] } }
            boundary = [{ on = "xmin", value = 20 }, { case = "summer", on = "xmax", flux = 10 }, { case = "winter", on = "xmax", flux = -30 }]
            """);
        ProblemFile.Load(folder["p.toml"]).Solve().SaveHtml(folder["p.html"]);
        var answers = Strong().Matches(File.ReadAllText(folder["p.html"])).Select(answer => Math.Round(double.Parse(answer.Groups[1].Value, CultureInfo.InvariantCulture), 6));
        That(answers.SequenceEqual([-10, 30, 30]), "the lowest value, the highest, and the highest flux");
    }

    public static void NothingIsWrittenUnderAWrongNameOrAfterCancelling()
    {
        using var folder = new Folder();
        Refused(() => Rod.Solve().SaveHtml(folder["p.toml"]), DiagnosticCode.WrongFileName, ".html");
        Refused(() => Array.Empty<TimeStep>().SaveHtml(folder["p.html"]), DiagnosticCode.InvalidValue);
        Throws<OperationCanceledException>(() => Rod.Solve().SaveHtml(folder["p.html"], cancellation: new(true)));
        Throws<ArgumentNullException>(() => Rod.SaveHtml(null!));
        That(folder.Files is []);
    }

    private static string[] Cells(string path) => [.. Cell().Matches(File.ReadAllText(path).Split("<script")[0]).Select(cell => WebUtility.HtmlDecode(cell.Groups[2].Value))];

    [GeneratedRegex("<strong>([-0-9.]+)")]
    private static partial Regex Strong();

    [GeneratedRegex("<(dt|dd|li)>([^<]*)<")]
    private static partial Regex Cell();

    [GeneratedRegex("\"label\":\"t = ([^\"]*)")]
    private static partial Regex Labels();
}
