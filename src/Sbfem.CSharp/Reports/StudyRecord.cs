namespace Sbfem.Reports;

internal sealed record StudyRecord(string Against, StudyRowRecord[] Rows);

/// <summary>One run of a convergence study. A number that it lacks is NaN.</summary>
internal sealed class StudyRowRecord(StudyRow row)
{
    public int Order => row.Order;
    public int Level => row.Level;
    public int Cells => row.Cells;
    public long Dofs => row.Dofs;
    public double H => row.Size;
    public double L2Error => row.Errors?.L2 ?? double.NaN;
    public double L2Rate => row.Rates?.L2 ?? double.NaN;
    public double EnergyError => row.Errors?.Energy ?? double.NaN;
    public double EnergyRate => row.Rates?.Energy ?? double.NaN;
    public double Seconds => row.Seconds;
    public ProbeRecord[]? Probes => row.Seen?.Probes;
    public CrackTipRecord[]? CrackTips => row.Seen?.Tips;
}

/// <summary>The probes and crack tips of one run of a study.</summary>
internal sealed class Followed(Solution solution, Point[] points)
{
    private readonly int dimension = solution.Problem.Mesh.Dimension;
    private readonly bool hasHoop = solution.Problem.IsAxisymmetric;

    public ProbeRecord[] Probes { get; } = Array.ConvertAll(points, at => new ProbeRecord(solution, at, null));

    /// <summary>By place, since the solver's own order may change with the mesh.</summary>
    public CrackTipRecord[] Tips { get; } = [.. solution.CrackTips.OrderBy(tip => tip.At.X).ThenBy(tip => tip.At.Y).Select(tip => new CrackTipRecord(tip))];

    /// <summary>A probe has its value and gradient, or its displacement and stress.</summary>
    public KeyValuePair<string, double>[] Columns =>
    [
        .. Probes.SelectMany((probe, i) => probe.Quantities.Take(2).SelectMany(quantity => quantity.Values.Select((value, c) =>
            KeyValuePair.Create($"probe{i + 1}_{quantity.Name}{SampleTable.Suffixes(quantity.Name, dimension, hasHoop)[c]}", value)))),
        .. Tips.SelectMany((tip, i) => new (string Name, double? Value)[] { ("k1", tip.K1), ("k2", tip.K2), ("intensity", tip.Intensity) }
            .Where(strength => strength.Value is not null)
            .Select(strength => KeyValuePair.Create($"tip{i + 1}_{strength.Name}", strength.Value!.Value))),
    ];
}
