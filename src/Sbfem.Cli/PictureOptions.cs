using System.CommandLine;
using System.Globalization;
using Sbfem.Plotting;
using static Sbfem.Cli.CommonOptions;

namespace Sbfem.Cli;

/// <summary>The options that say how to draw a solution.</summary>
internal static class PictureOptions
{
    public static readonly Option<string> Show = new Option<string>("--show") { Description = "What the picture shows." }.AcceptOnlyFromAmong("magnitude", "intensity", "x", "y", "z", "xx", "yy", "zz", "xy", "yz", "xz", "error");
    public static readonly Option<string> Slice = new("--slice") { Description = "In 3D, draw a cut such as z=0.5 and not the surface.", HelpName = "axis=level" };
    public static readonly Option<double?> Deform = new("--deform") { Description = "What the picture multiplies displacements by.", HelpName = "factor", CustomParser = Number };

    public static PlotOptions Read(ParseResult parsed) => new()
    {
        Show = Enum.Parse<Quantity>(parsed.GetValue(Show) ?? "default", ignoreCase: true),
        Slice = ParseSlice(parsed.GetValue(Slice)),
        Zoom = parsed.GetValue(Zoom),
        Deformation = parsed.GetValue(Deform),
    };

    public static void WarnIfIdle(ParseResult parsed) => Terminal.Warn(
        new Option[] { Show, Slice, Zoom, Deform }.Where(option => parsed.GetValue(Plot) is null && parsed.GetResult(option) is not null).Select(option => $"{option.Name} does nothing without --plot."));

    private static (Axis, double)? ParseSlice(string? text) => text?.Split('=', StringSplitOptions.TrimEntries) switch
    {
        null => null,
        [['x' or 'y' or 'z'] axis, var level] when double.TryParse(level, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) => ((Axis)(axis[0] - 'x'), value),
        _ => throw new InputException(DiagnosticCode.Usage, $"--slice {text}: Write an axis and a level, as in z=0.5."),
    };
}
