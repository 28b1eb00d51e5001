using System.Text.Json;

namespace Sbfem;

/// <summary>The probes and crack tips of one run of a study.</summary>
internal sealed class Followed(Solution solution, Point[] points)
{
    private readonly int dimension = solution.Problem.Mesh.Dimension;
    private readonly bool hasHoop = solution.Problem.IsAxisymmetric;
    private readonly Probe[] probes = Array.ConvertAll(points, at => new Probe(solution, at, null));

    // By place, since the solver's own order may change with the mesh.
    private readonly CrackTip[] tips = [.. solution.CrackTips.OrderBy(tip => tip.At.X).ThenBy(tip => tip.At.Y)];

    /// <summary>A probe has its value and gradient, or its displacement and stress.</summary>
    public KeyValuePair<string, double>[] Columns =>
    [
        .. probes.SelectMany((probe, i) => probe.Quantities.Take(2).SelectMany(quantity => quantity.Values.Select((value, c) =>
            KeyValuePair.Create($"probe{i + 1}_{quantity.Name}{SampleTable.Suffixes(quantity.Name, dimension, hasHoop)[c]}", value)))),
        .. tips.SelectMany((tip, i) => Strengths(tip.Singularity).Select(strength => KeyValuePair.Create($"tip{i + 1}_{strength.Name}", strength.Value))),
    ];

    public void Write(Utf8JsonWriter json)
    {
        json.Objects("probes", probes, probe => probe.Write(json));
        json.Objects("crack_tips", tips, tip => Report.WriteCrackTip(json, tip, dimension));
    }

    private static (string Name, double Value)[] Strengths(Singularity? tip) => tip switch
    {
        { K1: { } k1, K2: { } k2 } => [("k1", k1), ("k2", k2)],
        { Intensities: [var first, ..] } => [("intensity", first)],
        _ => [],
    };
}
