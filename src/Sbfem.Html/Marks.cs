using Sbfem.Reports;
using static Sbfem.Writing;

namespace Sbfem.Html;

/// <summary>The places on a model whose numbers are those of the report: extremes, probes and cracks.</summary>
internal static class Marks
{
    private const int MostProbes = 50, MostTips = 50;

    /// <summary>The key of a reading that holds whichever field is shown.</summary>
    private const string AnyField = "any";

    /// <summary>The shape of a mode is refined for its frequency, and so its numbers get few digits.</summary>
    public static MarkData[] Of(Solution solution, Extremes extremes, Request request, Space space, bool isMode)
    {
        ReadingData Reading(double value, double? doubt) => new(value, doubt, isMode ? $"≈ {Brief(value, "G3")}" : Known([value], doubt));
        string Remark(string key, Extreme extreme) =>
            extreme.Kind == ExtremeKind.Structural ? " (structural)" : key is "mises" or "flux" && solution.CrackTips.Count + solution.CrackFronts.Count > 0 ? " off the cracks" : "";
        MarkData[] OfExtreme(string kind, string key, Extreme? extreme) => extreme is null ? [] :
        [
            new(kind, kind + Remark(key, extreme), space.Place(extreme.At.Inner), new() { [key] = Reading(extreme.Value, extreme.Uncertainty) }),
        ];
        MarkData OfIntensity(string name, Point at, double k1, double? doubt) => new("crack", name, space.Place(at.Inner), new() { [AnyField] = Reading(k1, doubt) });

        MarkData[] highest = solution is DiffusionSolution
            ? [.. OfExtreme("highest", "value", extremes.Max), .. OfExtreme("lowest", "value", extremes.Min), .. OfExtreme("highest", "flux", extremes.Flux)]
            : [.. OfExtreme("highest", "mises", extremes.Max), .. OfExtreme("highest", "displacement", extremes.Displacement)];
        var tips = solution.CrackTips.Where(tip => tip is { Reason: null, Singularity.K1: not null }).OrderByDescending(tip => tip.Singularity!.K1).Take(MostTips);
        var fronts = solution.CrackFronts.Select(front => front.Points.MaxBy(point => point.K1)).OfType<FrontPoint>().OrderByDescending(point => point.K1);

        // A crack that has grown may have passed over a probe.
        var probes = request.Probes.Take(MostProbes).Index().Where(probe => solution.Contains(probe.Item.At));
        return
        [
            .. highest,
            .. tips.Select(tip => OfIntensity("K1", tip.At, tip.Singularity!.K1!.Value, tip.Singularity.Uncertainty?.K1)),
            .. fronts.Select(point => OfIntensity("highest K1", point.At, point.K1, point.Uncertainty.K1)),
            .. probes.Select(probe => new MarkData("probe", $"probe {probe.Index + 1}", space.Place(probe.Item.At.Inner), Readings(new(solution, probe.Item.At, probe.Item.Side), Reading))),
        ];
    }

    private static Dictionary<string, ReadingData> Readings(ProbeRecord probe, Func<double, double?, ReadingData> read)
    {
        Dictionary<string, ReadingData> readings = [];
        void Add(string key, double value, string quantity, double factor = 1) => readings[key] = read(value, factor * probe.Uncertainty?[quantity]);
        void AddVector(string quantity, double[] parts)
        {
            Add(quantity, Math.Sqrt(parts.Sum(part => part * part)), quantity, Math.Sqrt(parts.Length));
            foreach (var (axis, part) in parts.Index())
            {
                Add($"{quantity}{axis}", part, quantity);
            }
        }

        if (probe is { Value: { } value, Flux: { } flux })
        {
            Add("value", value, "value");
            AddVector("flux", flux);
        }
        else if (probe is { Stress: { } stress, PrincipalStresses: { } principal })
        {
            Add("mises", probe.VonMises!.Value, "von_mises");
            Add("greatest", principal[0], "principal_stresses");
            Add("least", principal[2], "principal_stresses");
            AddVector("displacement", probe.Displacement!);

            // In the plane a probe has the shear stress third, and the hoop stress after it.
            foreach (var (i, part) in stress.Index())
            {
                Add($"stress{(stress.Length == 6 || i < 2 ? i : 5 - i)}", part, "stress");
            }
        }

        return readings;
    }
}
