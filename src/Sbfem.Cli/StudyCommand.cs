using System.CommandLine;
using Sbfem.Plotting;
using static Sbfem.Cli.CommonOptions;

namespace Sbfem.Cli;

internal static class StudyCommand
{
    private static readonly Option<string> Orders = new("--orders") { Description = "Trace degrees, as in 1..4 or 2,4,6; by default the problem's.", HelpName = "list" };
    private static readonly Option<int> Levels = new("--levels") { Description = "How many meshes, each half as coarse as the last.", HelpName = "n", DefaultValueFactory = _ => 3 };
    private static readonly Option<bool> Follow = new("--follow") { Description = "Add columns for the problem's probes and crack tips." };
    private static readonly Option<string> Csv = new("--csv") { Description = "Write the table as CSV.", HelpName = "file" };
    private static readonly Option<string> Method = Solver();

    public static Command Create()
    {
        var command = new Command("study", "Show convergence in cell size and order, against [exact] or else the finest run.")
        {
            CommonOptions.Problem, Set, Orders, Levels, Follow, CommonOptions.Mesh, Plot, Csv, Json, Threads, Method, Tolerance,
        };
        command.SetAction(Run);
        return command;
    }

    private static void Run(ParseResult parsed)
    {
        Launcher.RequireAlone("Start it without mpirun.");
        var (path, options) = (parsed.GetRequiredValue(CommonOptions.Problem), Settings(parsed, parsed.GetValue(Method)));
        var (picture, table) = (Output(parsed, Plot, ".png", ".svg"), Output(parsed, Csv, ".csv"));
        var orders = parsed.GetValue(Orders)?.Split(',').SelectMany(Range).Distinct().Order().ToArray();
        var file = ProblemFile.LoadWithParameters(path, Parameters(parsed), Math.Max(2, orders?.Max() ?? 2), parsed.GetValue(CommonOptions.Mesh), options, Terminal.Progress, Terminal.Cancellation);
        Protect(file.InputFiles, 1, picture, table);
        if (file.Analysis is not (Analysis.Static or Analysis.Growth))
        {
            throw new InputException(DiagnosticCode.Usage, $"{path}: A study is not built for modes, periodic cells or transient problems. Give the first two an accuracy, or solve at two orders and compare.");
        }

        var study = Within(path, () => parsed.GetValue(Follow)
            ? Study.Follow(file.Refined, orders ?? [file.Problem.Order], parsed.GetValue(Levels), file.Probes, file.Exact, options, Terminal.Progress, Terminal.Cancellation)
            : Study.Run(file.Refined, orders ?? [file.Problem.Order], parsed.GetValue(Levels), file.Exact, options, Terminal.Progress, Terminal.Cancellation));
        Terminal.Warn([.. file.Problem.Mesh.Warnings, .. file.Analysis == Analysis.Growth ? ["A study solves for the cracks as they start, and does not let them grow."] : Array.Empty<string>()]);
        Terminal.Print(parsed.GetValue(Json) ? study.ToJson() : study.ToString());
        if (table is not null)
        {
            study.SaveCsv(table);
        }

        if (picture is not null)
        {
            study.Plot(picture);
        }
    }

    private static IEnumerable<int> Range(string text) => text.Split("..") is { Length: <= 2 } ends && byte.TryParse(ends[0], out var first) && byte.TryParse(ends[^1], out var last) && first <= last
        ? Enumerable.Range(first, last - first + 1)
        : throw new InputException(DiagnosticCode.Usage, $"--orders: \"{text}\" is not an order or a rising range. Write 1..4, or 2,4,6.");
}
