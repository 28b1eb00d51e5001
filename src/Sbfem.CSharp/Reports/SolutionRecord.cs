using static Sbfem.Writing;

namespace Sbfem.Reports;

/// <summary>The report of a static solution, of the last step of crack growth, or of the last time of a transient problem.</summary>
internal sealed record SolutionRecord : RunRecord
{
    private const int MostSingularities = 16;
    private readonly string strengthName;
    private readonly MomentRecord? last;
    private readonly Core.Problem asked;

    public SolutionRecord(Request request, Solution solution, CrackGrowth? growth, History? history)
        : base(solution.Problem, solution.Inner.Statistics, solution.Estimate?.Steps ?? [], solution.Estimate?.Stop ?? StopReason.NotAsked)
    {
        (Order, Dofs, Measure, BoundaryMeasure) = (solution.Order, solution.Dofs, solution.Measure, solution.BoundaryMeasure);
        strengthName = solution is DiffusionSolution ? "intensity" : "K";
        asked = solution.Problem.Inner;
        History = history?.Moments;
        last = History?[^1];
        Moment = request.Moment;
        Energy = solution.Energy;
        Uncertainty = Json.Uncertainties(("energy", solution.Estimate?.EnergyUncertainty));
        Extremes = new(solution.Extremes, solution);
        Boundaries = TotalRecord.OfBoundaries(solution, solution.BoundaryExtremes, isSteady: history is null);
        Materials = history is null ? [.. solution.Materials.Zip(solution.Problem.Inner.Materials, (found, given) => new MaterialRecord(given.Name, found, solution))] : [];
        Sections = TotalRecord.OfSections(solution);
        Contacts = TotalRecord.OfContacts(solution);
        Lines = LineRecord.Of(request.Lines, solution);
        Points = TotalRecord.OfPoints(solution);
        Probes = ProbeRecord.Of(request.Probes, () => solution);

        var tips = solution.CrackTips;
        CrackTips = [.. tips.Select(tip => new CrackTipRecord(tip))];
        CrackFronts = [.. solution.CrackFronts.Select(front => new FrontRecord(front))];
        Singularities = [.. solution.Singularities.Select(point => new SingularityRecord(point, tips.FirstOrDefault(tip => tip.At == point.At), solution))];
        Growth = growth is null ? null : GrowthRecord.Of(growth);
        Life = growth is { Cycles.Count: > 0 } ? new(growth) : null;
        Errors = request.Exact is { } exact ? solution.ErrorsAgainst([.. exact.Select(part => part.AtTime(Time ?? 0))]) : null;
        Diagnostics = solution.Diagnostics.Concat(OwnDiagnostics(solution, growth)).Frozen();
    }

    public double Energy { get; }
    public double? L2Error => Errors?.L2;
    public double? EnergyError => Errors?.Energy;
    public Dictionary<string, double>? Uncertainty { get; }
    public ProbeRecord[] Probes { get; }
    public TotalRecord[] Boundaries { get; }
    public TotalRecord[] Points { get; }
    public TotalRecord[] Sections { get; }
    public TotalRecord[] Contacts { get; }
    public LineRecord[] Lines { get; }
    public MaterialRecord[] Materials { get; }
    public ExtremesRecord Extremes { get; }
    public LifeRecord? Life { get; }
    public GrowthRecord[]? Growth { get; }
    public SingularityRecord[] Singularities { get; }
    public CrackTipRecord[] CrackTips { get; }
    public FrontRecord[] CrackFronts { get; }
    public double? Moment { get; }

    public double? Time => last?.Time;
    public int? Steps => last?.Steps;
    public HeatBalance? Heat => last?.Heat;
    public double? KineticEnergy => last?.KineticEnergy;
    public IReadOnlyList<MomentRecord>? History { get; }

    internal ErrorNorms? Errors { get; }

    public override IEnumerable<Answer> Answers(UnitLabels units)
    {
        List<Answer> answers = [.. Life is null ? [] : new[] { Life.Answer }];
        answers.AddRange(CrackFronts.Where(front => front.Highest is not null)
            .OrderByDescending(front => front.Points.Max(point => point.K1)).Take(1).Select(front => front.Answer(units)));
        answers.AddRange(CrackTips.Where(tip => tip.K1 is not null).OrderByDescending(tip => tip.K1).Take(1).Select(tip => tip.Answer(units)));
        var apart = CrackTips.Length > 0 ? ", away from the crack tips" : "";
        answers.AddRange(Extremes.Answers(units, units.ValueName)
            .Select(answer => answer.Name is "highest von Mises" or "highest flux" ? answer with { Note = answer.Note + apart } : answer));
        answers.AddRange(Contacts.Concat(Boundaries).Where(total => total.MaxPressureAt is not null).OrderByDescending(total => total.MaxPressure!.Values[0]).Take(1)
            .Select(total => new Answer("highest contact pressure", $"{total.MaxPressure}", units.Stress, $"over a contact of {total.ContactMeasure}", total.MaxPressure!.Values[0])));
        answers.AddRange(Materials.Index().Where(own => own.Item.SafetyFactor is not null).OrderBy(own => own.Item.SafetyFactor!.Values[0]).Take(1)
            .Select(own => new Answer("factor of safety", $"{own.Item.SafetyFactor}", null, $"in {own.Item.Name ?? $"material {own.Index + 1}"}", -own.Item.SafetyFactor!.Values[0])));
        answers.AddRange(Probes.Take(Math.Max(0, 3 - answers.Count)).Select((probe, i) => probe.Answer($"probe {i + 1}", units)));
        return last is null ? answers : answers.Select(answer => answer with { Name = $"{answer.Name} at the end" });
    }

    public override IEnumerable<string[]> RunRows()
    {
        List<string[]> rows = [.. base.RunRows()];
        if (last is not null)
        {
            rows.Add(["time", $"{Brief(last.Time)}, after {Count(last.Steps)} steps"]);
            rows.Add(Heat is { } heat ? ["heat", heat.ToString()] : ["kinetic energy", Brief(KineticEnergy!.Value, "G10")]);
        }

        rows.AddRange(Moment is { } moment ? [["moment", $"the temperature is that at t = {Brief(moment, "G4")}"]] : []);
        rows.Add(["energy", Uncertainty is null ? Brief(Energy, "G10") : Known([Energy], Uncertainty["energy"])]);
        if (Errors is { } errors)
        {
            rows.Add(["error", $"{Brief(errors.L2, "0.00E+0")} in L2, {Brief(errors.Energy, "0.00E+0")} in energy"]);
        }

        return rows;
    }

    public override IEnumerable<string[]> TotalRows()
    {
        List<string[]> rows = [];
        rows.AddRange(Boundaries.Select((total, i) => new[] { total.Name ?? $"boundary {i + 1}", total.ToString() }).Where((_, i) => Acts(asked.Boundaries[i].Case)));
        rows.AddRange(Points.Select((total, i) => new[] { total.Name ?? $"point {i + 1}", total.ToString() }).Where((_, i) => Acts(asked.Points[i].Case)));
        rows.AddRange(Contacts.Select((total, i) => new[] { total.Name ?? $"contact {i + 1}", total.ToString() }));
        rows.AddRange(Sections.Select((total, i) => new[] { total.Name ?? $"section {i + 1}", total.ToString() }));
        return rows;
    }

    public override IEnumerable<string[]> ResultRows()
    {
        List<string[]> rows = Life is null ? [] : [["life", Life.ToString()]];
        rows.AddRange(CrackFronts.SelectMany((front, i) => front.Rows(i)));
        rows.AddRange(Extremes.Rows());
        rows.AddRange(Materials.Index().Where(own => own.Item.SafetyFactor is not null || (own.Item.Measure < (1 - 1e-6) * Measure && asked.Materials[own.Index].Case == ""))
            .Select(own => new[] { own.Item.Name ?? $"material {own.Index + 1}", own.Item.ToString() }));
        rows.AddRange(Lines.SelectMany((line, i) => line.Rows(i)));
        rows.AddRange(Probes.SelectMany(probe => probe.Rows()));

        var shown = Singularities.Where((point, i) => i < MostSingularities || point.IsAlwaysShown).ToArray();
        rows.AddRange(shown.SelectMany(point => point.Rows()));
        if (shown.Length < Singularities.Length)
        {
            rows.Add(["singular points", $"{Count(Singularities.Length - shown.Length)} more{InJson}"]);
        }

        rows.AddRange(CrackTips.Where(tip => tip.Reason is not null).Select(tip => new[] { $"crack tip {tip.Point}", $"no {strengthName}: {tip.Reason}" }));
        return rows;
    }

    private bool Acts(string name) => asked.FactorOf(name) is not null;

    private IEnumerable<Diagnostic> OwnDiagnostics(Solution solution, CrackGrowth? growth)
    {
        static Diagnostic Singular(ProbeRecord probe, string text) => new(DiagnosticCode.SingularProbe, "", $"The probe {Brief(probe.At)} {text}");
        IEnumerable<Diagnostic> DoubtsAt(ProbeRecord probe) => solution.DiagnosticsAt(probe.Point) is { Count: > 0 } known ? known
            : probe is { IsFinite: true, Converges: false } ? [Singular(probe, "lies where derivatives do not converge as the mesh is refined. Take it some way off.")]
            : [];

        IEnumerable<Diagnostic> stopped = growth is { Stop: { } stop } and ({ Cycles.Count: 0 } or { End: GrowthEnd.Unfinished })
            ? [new(DiagnosticCode.GrowthStopped, "", $"The cracks stopped growing after step {growth.Steps.Count - 1}: {stop}.")]
            : [];
        return stopped
            .Concat(Probes.Where(probe => !probe.IsFinite).Select(probe => Singular(probe, "is a singular point, where derivatives have no limit.")))
            .Concat(Probes.SelectMany(DoubtsAt).Take(3));
    }
}
