namespace Sbfem.Reports;

/// <summary>The probes and totals of a transient problem at one time. It keeps no solution.</summary>
internal sealed class MomentRecord(TimeStep step, ProbeRecord[] probes)
{
    private static readonly string[] Axes = ["_x", "_y", "_z"];
    private readonly int dimension = step.Solution.Problem.Mesh.Dimension;
    private readonly bool hasHoop = step.Solution.Problem.IsAxisymmetric;

    public double Time { get; } = step.Time;
    public int Steps { get; } = step.Steps;
    public HeatBalance? Heat { get; } = step.Heat;
    public double? KineticEnergy { get; } = step.KineticEnergy;
    public double Energy { get; } = step.Solution.Energy;
    public ProbeRecord[] Probes => probes;
    public TotalRecord[] Boundaries { get; } = TotalRecord.OfBoundaries(step.Solution, null);
    public TotalRecord[] Points { get; } = TotalRecord.OfPoints(step.Solution);
    public TipRecord[] CrackTips { get; } = step.Solution is DiffusionSolution ? []
        : [.. step.Solution.CrackTips.Select(tip => new TipRecord(tip.At.Parts(2), tip.Singularity?.K1 ?? double.NaN, tip.Singularity?.K2 ?? double.NaN, null))];

    internal UnitLabels Units { get; } = new(step.Solution.Problem);

    /// <summary>The same numbers, as the columns of a table.</summary>
    internal IEnumerable<(string Name, double Value)> Columns =>
    [
        .. probes.SelectMany((probe, i) => probe.Quantities.SelectMany(quantity =>
            Parts($"probe_{i + 1}_{quantity.Name}", SampleTable.Suffixes(quantity.Name, dimension, hasHoop), quantity.Values))),
        .. Boundaries.SelectMany((total, i) => Parts($"boundary_{i + 1}", total)),
        .. Points.SelectMany((total, i) => Parts($"point_{i + 1}", total)),
        .. CrackTips.SelectMany((tip, i) => Parts($"tip_{i + 1}", ["_k1", "_k2"], [tip.K1, tip.K2])),
        ("energy", Energy),
        .. Heat is { } heat ? Parts("heat", ["_stored", "_supplied", "_lost"], [heat.Stored, heat.Supplied, heat.Lost]) : [("kinetic_energy", KineticEnergy!.Value)],
    ];

    private static IEnumerable<(string, double)> Parts(string name, TotalRecord total) =>
        Parts($"{name}_{total.Quantity}", total.Flux is null ? Axes : [""], total.Total);

    private static IEnumerable<(string, double)> Parts(string name, string[] suffixes, IReadOnlyList<double> values) =>
        suffixes.Zip(values, (suffix, value) => (name + suffix, value));
}
