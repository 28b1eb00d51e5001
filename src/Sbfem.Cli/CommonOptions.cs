using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using System.Numerics;

namespace Sbfem.Cli;

/// <summary>What several commands take.</summary>
internal static class CommonOptions
{
    public static readonly Option<string[]> Set = new("--set") { Description = "A value in place of one of the file's parameters; may be repeated.", HelpName = "name=value" };
    public static Argument<string> Problem { get; } = new("problem") { Description = "The problem file (.toml)." };

    public static Option<string> Mesh { get; } = new("--mesh") { Description = "A mesh file to use in place of the problem's.", HelpName = "file" };

    public static Option<string> Plot { get; } = new("--plot") { Description = "Draw a picture (.png or .svg).", HelpName = "file" };

    public static Option<string> Page { get; } = new("--html") { Description = "Write a page with the model and the report, which opens in any browser.", HelpName = "file" };

    public static Option<(Point Min, Point Max)?> Zoom { get; } =
        new("--zoom") { Description = "The part to draw, by its lowest and its highest corner; with z too in 3D.", HelpName = "x0,y0,x1,y1", CustomParser = Corners };

    public static Option<bool> Json { get; } = new("--json") { Description = "Print one JSON object in place of the report." };

    public static Option<int?> Threads { get; } = new("--threads") { Description = "How many threads; by default all cores.", HelpName = "n", CustomParser = Whole };

    public static Option<double?> Tolerance { get; } = new("--tolerance") { Description = "By how much an iterative solver reduces the residual; 1e-12 by default.", HelpName = "t", CustomParser = Number };

    public static Option<string> Solver(params string[] more) =>
        new Option<string>("--solver") { Description = "The linear solver; auto by default." }.AcceptOnlyFromAmong(["auto", "direct", "iterative", .. more]);

    /// <summary>The usual parser would take the comma of 1,5 as a separator of thousands.</summary>
    public static double? Number(ArgumentResult given) => Parse<double>(given, NumberStyles.Float, "This is not a number. Write decimals with a point, as in 1.5e-8.");

    public static int? Whole(ArgumentResult given) => Parse<int>(given, NumberStyles.Integer, "This is not a whole number.");

    /// <summary>What is wrong with a command line, if anything. The parser takes a misspelt option for a file's name.</summary>
    public static string? Fault(ParseResult parsed)
    {
        if (parsed is { CommandResult.Command: RootCommand root, UnmatchedTokens: [[not '-', ..] first, ..], Errors.Count: > 0 })
        {
            return $"There is no command \"{first}\". The commands are {string.Join(", ", root.Subcommands.Select(known => known.Name))}.";
        }

        var words = parsed.CommandResult.Children.OfType<ArgumentResult>().SelectMany(argument => argument.Tokens).Select(token => token.Value).Concat(parsed.UnmatchedTokens);
        var quoted = parsed.Tokens.SkipWhile(token => token.Type != TokenType.DoubleDash).Select(token => token.Value);
        if (words.Except(quoted).FirstOrDefault(word => word is ['-', _, ..] && !File.Exists(word)) is not { } unknown || parsed.Action is { ClearsParseErrors: true })
        {
            return parsed.Errors.Count == 0 ? null : parsed.Errors[0].Message;
        }

        var (name, command) = (unknown.Split('=')[0], parsed.CommandResult.Command);
        return $"{command.Name} has no option {name}. Its options are {string.Join(", ", command.Options.Select(option => option.Name))}.";
    }

    public static SolveOptions Settings(ParseResult parsed, string? solver)
    {
        var usual = new SolveOptions();
        return usual with
        {
            Threads = parsed.GetValue(Threads) ?? Launcher.Threads,
            Tolerance = parsed.GetValue(Tolerance) ?? usual.Tolerance,
            Solver = solver switch { "direct" => LinearSolver.Direct, "iterative" => LinearSolver.Iterative, _ => LinearSolver.Auto },
        };
    }

    /// <summary>The file that an option names, checked now so that no long run ends at a wrong name.</summary>
    public static string? Output(ParseResult parsed, Option<string> option, params string[] extensions) => parsed.GetValue(option) switch
    {
        null => null,
        var path when !extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase) =>
            throw new InputException(DiagnosticCode.WrongFileName, $"{option.Name} {path}: End the name with {string.Join(" or ", extensions)}."),
        var path when !Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))) =>
            throw new InputException(DiagnosticCode.MissingFile, $"{option.Name} {path}: Its folder does not exist. Create it, or change the path."),
        var path => path,
    };

    /// <summary>Refuses outputs that would overwrite an input.</summary>
    public static bool Protect(IReadOnlyList<string> inputs, int pieces, params string?[] outputs)
    {
        foreach (var output in outputs.OfType<string>())
        {
            Outputs.RequireApart(output, inputs, pieces);
        }

        return true;
    }

    /// <summary>Puts the problem file's name before a fault that does not name it.</summary>
    public static T Within<T>(string path, Func<T> compute)
    {
        try
        {
            return compute();
        }
        catch (InputException refused) when (!refused.Diagnostic.Place.Contains(path, StringComparison.Ordinal))
        {
            throw new InputException(refused.Diagnostic with { Place = refused.Diagnostic.Place is "" ? path : $"{path}: {refused.Diagnostic.Place}" });
        }
    }

    private static (Point, Point)? Corners(ArgumentResult given)
    {
        var text = given.Tokens[^1].Value;
        switch (Array.ConvertAll(text.Split(','), part => double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : double.NaN))
        {
            case [var x0, var y0, var x1, var y1] when x0 < x1 && y0 < y1:
                return ((x0, y0), (x1, y1));
            case [var x0, var y0, var z0, var x1, var y1, var z1] when x0 < x1 && y0 < y1 && z0 < z1:
                return ((x0, y0, z0), (x1, y1, z1));
            default:
                given.AddError($"--zoom {text}: Write the lowest corner and then the highest, as in 0,0,2,1.");
                return null;
        }
    }

    private static T? Parse<T>(ArgumentResult given, NumberStyles styles, string complaint) where T : struct, INumberBase<T>
    {
        var text = given.Tokens[^1].Value;
        if (T.TryParse(text, styles, CultureInfo.InvariantCulture, out var value) && T.IsFinite(value))
        {
            return value;
        }

        given.AddError($"{(given.Parent as OptionResult)?.Option.Name} {text}: {complaint}");
        return null;
    }

    public static Dictionary<string, string> Parameters(ParseResult parsed)
    {
        var found = new Dictionary<string, string>(StringComparer.Ordinal);
        foreach (var text in parsed.GetValue(Set) ?? [])
        {
            var parts = text.Split('=', 2, StringSplitOptions.TrimEntries);
            found[parts[0]] = parts.Length == 2 ? parts[1] : throw new InputException(DiagnosticCode.Usage, $"--set {text}: Write a name and a value, as in D=60.");
        }

        return found;
    }
}
