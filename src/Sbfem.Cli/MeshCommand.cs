using System.CommandLine;
using Sbfem.Html;
using Sbfem.Plotting;
using static Sbfem.Cli.CommonOptions;

namespace Sbfem.Cli;

internal static class MeshCommand
{
    private static readonly Argument<string> Source = new("file") { Description = "A mesh, a drawing, a CAD model, or a problem file (.toml)." };
    private static readonly Option<string> Out = new("--out") { Description = "Write the mended mesh (.vtu, or .pvtu with --parts).", HelpName = "file" };
    private static readonly Option<int?> Parts = new("--parts") { Description = "Write it in so many pieces, for as many processes to read one each; by default beside the file.", HelpName = "n", CustomParser = Whole };
    private static readonly Option<bool?> Merge = new("--merge") { Description = "Join coincident points of a mesh file; with false, keep them apart." };
    private static readonly Option<string> Size = new("--size") { Description = "The widest cell for a drawing or a CAD model: a number or a formula.", HelpName = "h" };

    public static Command Create()
    {
        var command = new Command("mesh", "Make, describe, check, draw and convert a mesh.") { Source, Set, Size, Page, Out, Parts, Plot, Zoom, Merge, Json };
        command.SetAction(Run);
        return command;
    }

    private static string WithOptions(Diagnostic warning) => warning + warning.Code switch
    {
        DiagnosticCode.NotJoined => " Here, that is --merge or --merge false.",
        DiagnosticCode.PiecesJoined => " Here, that is --merge false.",
        _ => "",
    };

    private static void Run(ParseResult parsed)
    {
        Launcher.RequireAlone("Start it without mpirun.");
        var (path, parts, picture) = (parsed.GetRequiredValue(Source), parsed.GetValue(Parts), Output(parsed, Plot, ".png", ".svg"));
        var page = Output(parsed, Page, ".html", ".htm");
        var converted = (parts, parsed.GetValue(Out)) switch
        {
            (null, { } name) when name.EndsWith(".pvtu", StringComparison.OrdinalIgnoreCase) => throw new InputException(DiagnosticCode.Usage, $"--out {name}: A .pvtu lists several pieces. Say how many with --parts."),
            (null, _) => Output(parsed, Out, ".vtu"),
            ( < 1, _) => throw new InputException(DiagnosticCode.Usage, $"--parts {parts}: It must be 1 or more."),
            (_, null) => Path.ChangeExtension(path, ".pvtu") is var beside && !File.Exists(beside) ? beside : throw new InputException(DiagnosticCode.Usage, $"--parts would write over {beside}. Name the .pvtu with --out."),
            _ => Output(parsed, Out, ".pvtu"),
        };
        Protect([path], parts ?? 1, converted, picture, page);
        var file = !path.EndsWith(".toml", StringComparison.OrdinalIgnoreCase) ? null
            : parsed.GetValue(Size) is null ? ProblemFile.LoadWithParameters(path, Parameters(parsed), progress: Terminal.Progress, cancellation: Terminal.Cancellation)
            : throw new InputException(DiagnosticCode.Usage, "--size is for a drawing or a CAD model. In a problem file, give size under [mesh].");
        var mesh = (file, parsed.GetValue(Size), parsed.GetValue(Merge)) switch
        {
            (not null, _, _) => file.Problem.Mesh,
            (_, null, { } merge) => Sbfem.Mesh.Load(path, merge, Terminal.Cancellation),
            (_, var size, _) => Sbfem.Mesh.Import(path, new() { Size = size is null ? null : Field.Parse(size) }, Terminal.Progress, Terminal.Cancellation),
        };
        Protect(file?.InputFiles ?? mesh.SourceFiles, parts ?? 1, converted, picture, page);
        var report = new MeshReport(mesh);
        Terminal.Warn(file is not null ? mesh.Warnings : mesh.Diagnostics.Select(WithOptions));
        Terminal.Print(parsed.GetValue(Json) ? report.ToJson() : report.ToString());
        if (converted is not null && parts is { } count)
        {
            mesh.SaveInParts(converted, count, Terminal.Progress, Terminal.Cancellation);
        }
        else if (converted is not null)
        {
            mesh.Save(converted);
        }

        if (page is not null && file is not null)
        {
            file.SaveHtml(page, cancellation: Terminal.Cancellation);
        }
        else if (page is not null)
        {
            mesh.SaveHtml(page, cancellation: Terminal.Cancellation);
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
