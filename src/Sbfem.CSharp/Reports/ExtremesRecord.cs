using static Sbfem.Writing;

namespace Sbfem.Reports;

/// <summary>The extremes over the body or over a boundary.</summary>
internal sealed class ExtremesRecord(Extremes found, Solution solution)
{
    private const int MostPlaces = 4;
    private static readonly string[] Causes = ["sharp notch", "end of a support", "end of a load", "junction of materials", "crack", "point load"];

    public ExtremeRecord Min => Of(found.Min, Quantity, hasKind: false);
    public ExtremeRecord Max => Of(found.Max, Quantity, hasKind: true);
    public ExtremeRecord? Displacement => found.Displacement is null ? null : Of(found.Displacement, "magnitude", hasKind: false);
    public ExtremeRecord? Flux => found.Flux is null ? null : Of(found.Flux, "magnitude", hasKind: true);
    public SingularPlaceRecord[] LeftOut =>
        [.. found.SingularPlaces.Select(place => new SingularPlaceRecord(Parts(place.At), Causes[(int)place.Cause], place.Length))];

    /// <summary>In diffusion, what the line of a boundary adds: its lowest value.</summary>
    internal string Lowest => solution is DiffusionSolution && found is { Min: { } least, Max: not null }
        ? IsLevel ? $", value {Brief(least.Value)}" : $", lowest {Describe(Min)}"
        : "";

    internal bool IsLevel => found is not { Min: { } least, Max: { } greatest } || greatest.Value - least.Value <= 1e-9 * Math.Abs(least.Value);

    /// <summary>What the line of a material says.</summary>
    internal string Range => Max.At is null ? "no highest value"
        : solution is DiffusionSolution && Min.At is not null ? $"lowest {Describe(Min)}, highest {Describe(Max)}" : $"highest {Describe(Max)}{(Max.Kind == "structural" ? ", structural" : "")}";

    private string Quantity => solution is DiffusionSolution ? "value" : "von_mises";

    public IEnumerable<Answer> Answers(UnitLabels units, string valueName)
    {
        (string Name, ExtremeRecord? Extreme, bool HasKind, string? Unit)[] all = solution is DiffusionSolution
            ? [($"lowest {valueName}", Min, false, units.Value), ($"highest {valueName}", Max, false, units.Value), ("highest flux", Flux, true, units.Flux)]
            : [("highest von Mises", Max, true, units.Stress), ("largest displacement", Displacement, false, units.Length)];
        foreach (var (name, extreme, hasKind, unit) in all.Where(row => row.Extreme?.At is not null))
        {
            var kind = !hasKind ? "" : extreme!.Kind == "peak" ? ", a true peak" : ", structural: the exact one is infinite there";
            var apart = hasKind && solution.CrackFronts.Count > 0 ? ", away from the cracks" : "";
            var severity = (name.StartsWith("lowest", StringComparison.Ordinal) ? -1 : 1) * SizeOf(extreme!);
            yield return new(name, Digits(extreme!), unit, $"at {Rounded(extreme!.At!)}{kind}{apart}", severity);
        }
    }

    public IEnumerable<string[]> Rows()
    {
        foreach (var answer in Answers(new(solution.Problem), "value"))
        {
            yield return [answer.Name, $"{answer.Value} {answer.Note}"];
        }

        var places = LeftOut;
        foreach (var (i, place) in places.Take(MostPlaces).Index())
        {
            var extent = place.Length > 0 ? $", an edge {Brief(place.Length, "G4")} long" : "";
            yield return [i == 0 ? "singular places" : "", $"{place.Cause} at {Rounded(place.At)}{extent}"];
        }

        if (places.Length > MostPlaces)
        {
            yield return ["", $"and {Count(places.Length - MostPlaces)} more{InJson}"];
        }
    }

    private ExtremeRecord Of(Extreme? extreme, string quantity, bool hasKind)
    {
        double? Under(string key) => key == quantity ? extreme?.Value ?? double.NaN : null;
        var kind = hasKind && extreme is not null ? (extreme.Kind == ExtremeKind.Peak ? "peak" : "structural") : null;
        var uncertainty = Json.Uncertainties((quantity, extreme?.Uncertainty));
        return new(extreme is null ? null : Parts(extreme.At), kind, Under("value"), Under("von_mises"), Under("magnitude"), uncertainty);
    }

    private double[] Parts(Point at) => at.Parts(solution.Problem.Mesh.Dimension);

    private static string Digits(ExtremeRecord extreme) => Known([SizeOf(extreme)], extreme.Uncertainty?.Values.Single());

    private static double SizeOf(ExtremeRecord extreme) => (extreme.Value ?? extreme.VonMises ?? extreme.Magnitude)!.Value;

    private string Describe(ExtremeRecord extreme) => $"{Digits(extreme)} at {Rounded(extreme.At!)}";

    private string Rounded(double[] at) => Writing.Rounded(at, solution.Inner.Problem.Mesh.Bounds.Diameter);
}

internal sealed record ExtremeRecord(double[]? At, string? Kind, double? Value, double? VonMises, double? Magnitude, Dictionary<string, double>? Uncertainty);

internal sealed record SingularPlaceRecord(double[] At, string Cause, double Length);
