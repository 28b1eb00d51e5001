using System.CommandLine;

namespace Sbfem.Cli;

internal static class NewCommand
{
    private static readonly string[] Names = [.. typeof(NewCommand).Assembly.GetManifestResourceNames().Order(StringComparer.Ordinal)];
    private static readonly Argument<string> Template = new("template") { Description = string.Join(", ", Names), Arity = ArgumentArity.ZeroOrOne };
    private static readonly Option<string> Out = new("--out") { Description = "The file to write; TEMPLATE.toml by default.", HelpName = "file" };

    public static Command Create()
    {
        var command = new Command("new", "Write a commented problem file that runs as it is.") { Template, Out };
        command.SetAction(Run);
        return command;
    }

    private static void Run(ParseResult parsed)
    {
        var name = parsed.GetValue(Template) ?? "";
        using var template = (name == "" ? null : typeof(NewCommand).Assembly.GetManifestResourceStream(name))
            ?? throw new InputException(DiagnosticCode.Usage, $"There is no template \"{name}\". The templates are {string.Join(", ", Names)}.");
        var path = CommonOptions.Output(parsed, Out, ".toml") ?? name + ".toml";
        if (Path.Exists(path))
        {
            throw new InputException(DiagnosticCode.WrongFileName, $"{path}: It exists already. Name another file with --out.");
        }

        try
        {
            using var reader = new StreamReader(template);
            File.WriteAllText(path, reader.ReadToEnd());
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InputException(DiagnosticCode.FileAccess, $"{path}: It cannot be written: {failure.Message}");
        }

        Terminal.Print($"Wrote {path}. Solve it with: sbfem solve {path}");
    }
}
