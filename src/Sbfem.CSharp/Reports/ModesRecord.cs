namespace Sbfem.Reports;

/// <summary>The report of a modal analysis.</summary>
internal sealed record ModesRecord : RunRecord
{
    private readonly string massName;

    public ModesRecord(Request request, Spectrum spectrum, Solution first) : base(request.Problem, first.Inner.Statistics, spectrum.Steps, spectrum.Stop)
    {
        (Order, Dofs, Measure, BoundaryMeasure) = (first.Order, first.Dofs, first.Measure, first.BoundaryMeasure);
        massName = first is DiffusionSolution ? "capacity" : "mass";
        Mass = spectrum.Mass;
        Modes = [.. spectrum.Modes.Select(mode => new ModeRecord(mode, ProbeRecord.Of(request.Probes, () => mode.Shape)))];
        Diagnostics = spectrum.Diagnostics;
    }

    public double Mass { get; }
    public ModeRecord[] Modes { get; }

    public override IEnumerable<string[]> ResultRows() => [[massName, Writing.Brief(Mass)]];

    /// <summary>The lowest modes that are not those of a free body.</summary>
    public override IEnumerable<Answer> Answers(UnitLabels units) => Modes
        .Where(mode => mode.Frequency > 0 || Modes[^1].Frequency == 0).Take(4)
        .Select(mode => new Answer($"mode {mode.Number}", mode.KnownFrequency, units.Frequency, "frequency"));
}

internal sealed class ModeRecord(VibrationMode mode, ProbeRecord[] probes)
{
    public int Number => mode.Number;
    public double Eigenvalue => mode.Eigenvalue;
    public double Frequency => mode.Frequency;

    /// <summary>One number in diffusion, and a list in elasticity.</summary>
    public object EffectiveMass => mode.EffectiveMass is [var only] ? only : mode.EffectiveMass.ToArray();
    public Dictionary<string, double>? Uncertainty => Json.Uncertainties(("eigenvalue", mode.EigenvalueUncertainty), ("frequency", mode.FrequencyUncertainty));
    public ProbeRecord[] Probes => probes;

    internal string KnownFrequency => Writing.Known([mode.Frequency], mode.FrequencyUncertainty);
}
