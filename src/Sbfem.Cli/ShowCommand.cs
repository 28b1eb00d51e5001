using System.CommandLine;
using System.Globalization;
using Sbfem.Plotting;
using static Sbfem.Cli.CommonOptions;
using static Sbfem.Cli.PictureOptions;

namespace Sbfem.Cli;

internal static class ShowCommand
{
    private static readonly Argument<string> Saved = new("solution") { Description = "A solution that solve --out has saved (.sbfem)." };
    private static readonly Option<string[]> Probe = new("--probe") { Description = "A point at which to give the solution; may be repeated.", HelpName = "x,y" };
    private static readonly Option<string> Out = new("--out") { Description = "Write the solution for ParaView (.vtu).", HelpName = "file" };
    private static readonly Option<string> Csv = new("--csv") { Description = "Write the probes as CSV.", HelpName = "file" };

    public static Command Create()
    {
        var command = new Command("show", "Probe, draw or convert a saved solution.") { Saved, Probe, Out, Csv, Plot, Show, Slice, Zoom, Deform, Json };
        command.SetAction(Run);
        return command;
    }

    private static Point PointOf(string text, int dimension)
    {
        double[] parts = [.. text.Split(',').Select(part => double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : double.NaN)];
        return parts.Length == dimension && parts.All(double.IsFinite)
            ? new(parts[0], parts[1], dimension == 3 ? parts[2] : 0)
            : throw new InputException(DiagnosticCode.Usage, $"--probe {text}: Write {dimension} numbers with commas between them, and decimals with a point.");
    }

    private static void Run(ParseResult parsed)
    {
        Launcher.RequireAlone("Start it without mpirun.");
        var (path, drawn) = (parsed.GetRequiredValue(Saved), PictureOptions.Read(parsed));
        var (result, table, picture) = (Output(parsed, Out, ".vtu"), Output(parsed, Csv, ".csv"), Output(parsed, Plot, ".png", ".svg"));
        Protect([path], 1, result, table, picture);
        WarnIfIdle(parsed);
        var solution = Solution.Load(path);
        Point[] probes = [.. (parsed.GetValue(Probe) ?? []).Select(text => PointOf(text, solution.Problem.Mesh.Dimension))];
        if (table is not null && probes.Length == 0)
        {
            throw new InputException(DiagnosticCode.Usage, "--csv has nothing to write. Give points with --probe.");
        }

        var report = new ProbeReport(solution, probes);
        Terminal.Warn(report.Warnings);
        Terminal.Print(parsed.GetValue(Json) ? report.ToJson() : report.ToString());
        if (result is not null)
        {
            solution.Save(result, Terminal.Cancellation);
        }

        if (table is not null)
        {
            solution.SaveCsv(table, probes, Terminal.Cancellation);
        }

        if (picture is not null)
        {
            solution.Plot(picture, drawn, Terminal.Cancellation);
        }
    }
}
