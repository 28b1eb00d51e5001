namespace Sbfem.Reports;

/// <summary>One step of growth.</summary>
internal sealed record GrowthRecord(double? Cycles, Dictionary<string, double>? Uncertainty, TipRecord[] Tips, FrontRecord[] CrackFronts)
{
    public static GrowthRecord[] Of(CrackGrowth growth) =>
    [
        .. growth.Steps.Select((tips, step) => new GrowthRecord(
            growth.Cycles.ElementAtOrDefault(step)?.Values[0],
            Json.Uncertainties(("cycles", growth.Cycles.ElementAtOrDefault(step)?.Uncertainty)),
            [.. tips.Select(tip => new TipRecord(tip.At.Parts(2), tip.K1, tip.K2, tip.Angle))],
            [.. growth.Fronts[step].Select(front => new FrontRecord(front))])),
    ];
}

/// <summary>How a growth by fatigue has ended. It has cycles only if the part has failed.</summary>
internal sealed class LifeRecord(CrackGrowth growth)
{
    public double? Cycles => growth.Life?.Values[0];
    public Dictionary<string, double>? Uncertainty => Json.Uncertainties(("cycles", growth.Life?.Uncertainty));
    public string End => growth.End.ToString().ToLowerInvariant();

    internal Answer Answer => growth.End switch
    {
        GrowthEnd.Toughness or GrowthEnd.Through => new("life", $"{growth.Life}", "cycles", $"until {growth.Stop}"),
        GrowthEnd.Arrested => new("life", "unlimited", null, $"after {growth.Cycles[^1]} cycles {growth.Stop}"),
        _ => new("life", $"over {growth.Cycles[^1]}", "cycles", "the part has not failed in these steps"),
    };

    public override string ToString() => growth.End switch
    {
        GrowthEnd.Toughness or GrowthEnd.Through => $"{growth.Life} cycles, until {growth.Stop}",
        GrowthEnd.Arrested => $"unlimited: after {growth.Cycles[^1]} cycles {growth.Stop}",
        _ => $"more than the {growth.Cycles[^1]} cycles of these steps",
    };
}
