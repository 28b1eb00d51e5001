using System.CommandLine;
using Sbfem.Plotting;
using static Sbfem.Cli.CommonOptions;

namespace Sbfem.Cli;

internal static class MeshCommand
{
    private static readonly Argument<string> Source = new("file") { Description = "A mesh, a drawing, a CAD model, or a problem file (.toml)." };
    private static readonly Option<string> Out = new("--out") { Description = "Write the mended mesh (.vtu).", HelpName = "file" };
    private static readonly Option<bool?> Merge = new("--merge") { Description = "Join coincident points of a mesh file; with false, keep them apart." };
    private static readonly Option<string> Size = new("--size") { Description = "The widest cell for a drawing or a CAD model: a number or a formula.", HelpName = "h" };

    public static Command Create()
    {
        var command = new Command("mesh", "Make, describe, check, draw and convert a mesh.") { Source, Set, Size, Out, Plot, Zoom, Merge, Json };
        command.SetAction(Run);
        return command;
    }

    private static string WithOptions(string warning) => warning
        .Replace("Merge the mesh's points", "Add --merge", StringComparison.Ordinal)
        .Replace("load the mesh with merging off", "add --merge false", StringComparison.Ordinal);

    private static void Run(ParseResult parsed)
    {
        Launcher.RequireAlone("Start it without mpirun.");
        var (path, converted, picture) = (parsed.GetRequiredValue(Source), Output(parsed, Out, ".vtu"), Output(parsed, Plot, ".png", ".svg"));
        var mesh = (path.EndsWith(".toml", StringComparison.OrdinalIgnoreCase), parsed.GetValue(Size), parsed.GetValue(Merge)) switch
        {
            (true, null, _) => ProblemFile.LoadWithParameters(path, Parameters(parsed), progress: Terminal.Progress, cancellation: Terminal.Cancellation).Problem.Mesh,
            (true, _, _) => throw new InputException("--size is for a drawing or a CAD model. In a problem file, give size under [mesh]."),
            (_, null, { } merge) => Sbfem.Mesh.Load(path, merge, Terminal.Cancellation),
            (_, var size, _) => Sbfem.Mesh.Import(path, new() { Size = size is null ? null : Field.Parse(size) }, Terminal.Progress, Terminal.Cancellation),
        };
        var report = new MeshReport(mesh);
        Terminal.Warn(mesh.Warnings.Select(WithOptions));
        Terminal.Print(parsed.GetValue(Json) ? report.ToJson() : report.ToString());
        if (converted is not null)
        {
            mesh.Save(converted);
        }

        if (picture is not null && parsed.GetValue(Zoom) is var (min, max))
        {
            mesh.Plot(picture, min, max);
        }
        else if (picture is not null)
        {
            mesh.Plot(picture);
        }
    }
}
