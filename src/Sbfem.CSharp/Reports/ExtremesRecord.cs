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

    public IEnumerable<string[]> Rows()
    {
        (string Name, ExtremeRecord? Extreme, bool HasKind)[] all = solution is DiffusionSolution
            ? [("lowest value", Min, false), ("highest value", Max, false), ("highest flux", Flux, true)]
            : [("highest von Mises", Max, true), ("largest displacement", Displacement, false)];
        foreach (var (name, extreme, hasKind) in all.Where(row => row.Extreme?.At is not null))
        {
            var kind = !hasKind ? "" : extreme!.Kind == "peak" ? ", a true peak" : ", structural: the exact one is infinite there";
            yield return [name, Describe(extreme!) + kind];
        }

        var places = LeftOut;
        foreach (var (i, place) in places.Take(MostPlaces).Index())
        {
            var extent = place.Length > 0 ? $", an edge {Brief(place.Length, "G4")} long" : "";
            yield return [i == 0 ? "singular places" : "", $"{place.Cause} at {Rounded(place.At)}{extent}"];
        }

        if (places.Length > MostPlaces)
        {
            yield return ["", $"and {Count(places.Length - MostPlaces)} more, which the JSON lists"];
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

    private string Describe(ExtremeRecord extreme) =>
        $"{Known([(extreme.Value ?? extreme.VonMises ?? extreme.Magnitude)!.Value], extreme.Uncertainty?.Values.Single())} at {Rounded(extreme.At!)}";

    private string Rounded(double[] at) => Writing.Rounded(at, solution.Inner.Problem.Mesh.Bounds.Diameter);
}

internal sealed record ExtremeRecord(double[]? At, string? Kind, double? Value, double? VonMises, double? Magnitude, Dictionary<string, double>? Uncertainty);

internal sealed record SingularPlaceRecord(double[] At, string Cause, double Length);
