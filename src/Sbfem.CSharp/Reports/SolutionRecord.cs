using static Sbfem.Writing;

namespace Sbfem.Reports;

/// <summary>The report of a static solution, of the last step of crack growth, or of the last time of a transient problem.</summary>
internal sealed record SolutionRecord : RunRecord
{
    private const int MostSingularities = 16;
    private readonly string strengthName;
    private readonly MomentRecord? last;

    public SolutionRecord(ProblemFile file, Solution solution, CrackGrowth? growth, History? history)
        : base(solution.Problem, solution.Inner.Statistics, solution.Estimate?.Steps ?? [], solution.Estimate?.Stop ?? StopReason.NotAsked)
    {
        (Order, Dofs, Measure, BoundaryMeasure) = (solution.Order, solution.Dofs, solution.Measure, solution.BoundaryMeasure);
        strengthName = solution is DiffusionSolution ? "intensity" : "K";
        History = history?.Moments;
        last = History?[^1];
        Energy = solution.Energy;
        Uncertainty = Json.Uncertainties(("energy", solution.Estimate?.EnergyUncertainty));
        Extremes = new(solution.Extremes, solution);
        Boundaries = TotalRecord.OfBoundaries(solution, solution.BoundaryExtremes);
        Points = TotalRecord.OfPoints(solution);
        Probes = ProbeRecord.Of(file.StatedProblem.Probes, () => solution);

        var tips = solution.CrackTips;
        CrackTips = [.. tips.Select(tip => new CrackTipRecord(tip))];
        Singularities = [.. solution.Singularities.Select(point => new SingularityRecord(point, tips.FirstOrDefault(tip => tip.At == point.At), solution))];
        Growth = growth?.Steps.Select(step => new GrowthRecord([.. step.Select(tip => new TipRecord(tip.At.Parts(2), tip.K1, tip.K2, tip.Angle))])).ToArray();
        Errors = file.Exact is { } exact ? solution.ErrorsAgainst([.. exact.Select(part => part.AtTime(Time ?? 0))]) : null;
        Diagnostics = solution.Diagnostics.Concat(OwnDiagnostics(solution, growth)).Frozen();
    }

    public double Energy { get; }
    public double? L2Error => Errors?.L2;
    public double? EnergyError => Errors?.Energy;
    public Dictionary<string, double>? Uncertainty { get; }
    public ProbeRecord[] Probes { get; }
    public TotalRecord[] Boundaries { get; }
    public TotalRecord[] Points { get; }
    public ExtremesRecord Extremes { get; }
    public GrowthRecord[]? Growth { get; }
    public SingularityRecord[] Singularities { get; }
    public CrackTipRecord[] CrackTips { get; }
    public double? Time => last?.Time;
    public int? Steps => last?.Steps;
    public HeatBalance? Heat => last?.Heat;
    public double? KineticEnergy => last?.KineticEnergy;
    public IReadOnlyList<MomentRecord>? History { get; }

    internal ErrorNorms? Errors { get; }

    public override IEnumerable<string[]> Rows()
    {
        List<string[]> rows = [.. base.Rows()];
        if (last is not null)
        {
            rows.Add(["time", $"{Brief(last.Time)}, after {Count(last.Steps)} steps"]);
            rows.Add(Heat is { } heat ? ["heat", heat.ToString()] : ["kinetic energy", Brief(KineticEnergy!.Value, "G10")]);
        }

        rows.Add(["energy", Uncertainty is null ? Brief(Energy, "G10") : Known([Energy], Uncertainty["energy"])]);
        if (Errors is { } errors)
        {
            rows.Add(["error", $"{Brief(errors.L2, "0.00E+0")} in L2, {Brief(errors.Energy, "0.00E+0")} in energy"]);
        }

        rows.AddRange(Boundaries.Select((total, i) => new[] { total.Name ?? $"boundary {i + 1}", total.ToString() }));
        rows.AddRange(Points.Select((total, i) => new[] { total.Name ?? $"point {i + 1}", total.ToString() }));
        rows.AddRange(Extremes.Rows());
        rows.AddRange(Probes.SelectMany(probe => probe.Rows()));

        var shown = Singularities.Where((point, i) => i < MostSingularities || point.IsAlwaysShown).ToArray();
        rows.AddRange(shown.SelectMany(point => point.Rows()));
        if (shown.Length < Singularities.Length)
        {
            rows.Add(["singular points", $"{Count(Singularities.Length - shown.Length)} more, which the JSON lists"]);
        }

        rows.AddRange(CrackTips.Where(tip => tip.Reason is not null).Select(tip => new[] { $"crack tip {tip.Point}", $"no {strengthName}: {tip.Reason}" }));
        return rows;
    }

    private IEnumerable<Diagnostic> OwnDiagnostics(Solution solution, CrackGrowth? growth)
    {
        static Diagnostic Singular(ProbeRecord probe, string text) => new(DiagnosticCode.SingularProbe, "", $"The probe {probe.Point} {text}");
        IEnumerable<Diagnostic> DoubtsAt(ProbeRecord probe) => solution.DiagnosticsAt(probe.Point) is { Count: > 0 } known ? known
            : probe is { IsFinite: true, Converges: false } ? [Singular(probe, "lies where derivatives do not converge as the mesh is refined. Take it some way off.")]
            : [];

        IEnumerable<Diagnostic> stopped = growth?.Stop is { } stop
            ? [new(DiagnosticCode.GrowthStopped, "", $"The cracks stopped growing after step {growth.Steps.Count - 1}: {stop}.")]
            : [];
        return stopped
            .Concat(Probes.Where(probe => !probe.IsFinite).Select(probe => Singular(probe, "is a singular point, where derivatives have no limit.")))
            .Concat(Probes.SelectMany(DoubtsAt).Take(3));
    }
}

/// <summary>What passes through a boundary or a point: the flux in diffusion, and the force in elasticity.</summary>
internal sealed class TotalRecord(string name, double? measure, IReadOnlyList<double> total, double? uncertainty, ExtremesRecord? extremes)
{
    public string? Name => string.IsNullOrEmpty(name) ? null : name;
    public double? Measure => measure;
    public double? Flux => total.Count == 1 ? total[0] : null;
    public double[]? Force => total.Count == 1 ? null : [.. total];
    public Dictionary<string, double>? Uncertainty => Json.Uncertainties((Quantity, uncertainty));
    public ExtremesRecord? Extremes => extremes;

    internal string Quantity => total.Count == 1 ? "flux" : "force";
    internal IReadOnlyList<double> Total => total;

    public static TotalRecord[] OfBoundaries(Solution solution, IReadOnlyList<Extremes>? extremes) =>
    [
        .. solution.Boundaries.Zip(solution.Problem.Inner.Boundaries).Select((pair, i) =>
            new TotalRecord(pair.Second.Name, pair.First.Measure, pair.First.Total, pair.First.Uncertainty, extremes is null ? null : new(extremes[i], solution))),
    ];

    public static TotalRecord[] OfPoints(Solution solution) =>
    [
        .. solution.PointTotals.Zip(solution.Problem.Inner.Points).Select((pair, i) =>
            new TotalRecord(pair.Second.Name, null, pair.First, solution.Estimate?.PointUncertainties[i], null)),
    ];

    public override string ToString() => $"{Quantity} {Known(total, uncertainty)}{(measure is { } size ? $" over {Brief(size)}" : "")}{extremes?.Lowest}";
}
