using static Sbfem.Writing;

namespace Sbfem;

/// <summary>One solution of K u = λ M u.</summary>
public class VibrationMode
{
    private readonly Core.VibrationMode inner;
    private readonly Problem problem;

    internal VibrationMode(Core.VibrationMode inner, Problem problem) => (this.inner, this.problem) = (inner, problem.WithoutFunctions());

    /// <summary>Its place among all modes of the body, from 1 on.</summary>
    public int Number => inner.Number;

    /// <summary>λ, the square of the angular frequency. In diffusion, the rate at which this shape decays.</summary>
    public double Eigenvalue => inner.Eigenvalue;

    /// <summary>sqrt(λ) / 2π.</summary>
    public double Frequency => inner.Frequency;

    /// <summary>For each component, the square of ∫ ρ u. Over all modes these add up to the body's mass.</summary>
    public IReadOnlyList<double> EffectiveMass => inner.EffectiveMass.Frozen();

    /// <summary>How far the eigenvalue may be off; null unless the problem asks for an accuracy or an estimate.</summary>
    public double? EigenvalueUncertainty => inner.Uncertainty?.Value;

    /// <summary>How far the frequency may be off; null without an estimate.</summary>
    public double? FrequencyUncertainty => EigenvalueUncertainty is { } doubt ? Frequency * (1 - Math.Sqrt(Math.Max(0, 1 - (doubt / (Eigenvalue + 1e-300))))) : null;

    /// <summary>A <see cref="DiffusionSolution"/> or an <see cref="ElasticitySolution"/>, with ∫ ρ |u|² = 1.</summary>
    public Solution Shape => Solution.Of(Interop.Guard(() => inner.Shape), problem);

    /// <summary>The mode's number and frequency.</summary>
    public override string ToString() => inner.ToString();
}

/// <summary>A <see cref="VibrationMode"/> whose physics is known.</summary>
public sealed class VibrationMode<T> : VibrationMode where T : Solution
{
    internal VibrationMode(Core.VibrationMode inner, Problem problem) : base(inner, problem) { }

    /// <inheritdoc cref="VibrationMode.Shape"/>
    public new T Shape => (T)base.Shape;
}

/// <summary>Some modes of a body, by ascending eigenvalue. It never changes, and may be shared between threads.</summary>
public class Spectrum
{
    private readonly Core.Spectrum inner;

    internal Spectrum(Core.Spectrum inner, Problem problem, IReadOnlyList<VibrationMode> modes) => (this.inner, Problem, Modes) = (inner, problem.WithoutFunctions(), modes);

    /// <summary>The problem that was solved.</summary>
    public Problem Problem { get; }

    /// <summary>The modes.</summary>
    public IReadOnlyList<VibrationMode> Modes { get; }

    /// <summary>The body's mass; in diffusion, its heat capacity.</summary>
    public double Mass => inner.Mass;

    /// <summary>What the user should know, such as repairs to the mesh and doubts about the numbers.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics => inner.Diagnostics.Translate();

    /// <summary>The messages of the <see cref="Diagnostics"/>.</summary>
    public IReadOnlyList<string> Warnings => Diagnostics.Messages();

    /// <summary>
    /// The steps of refinement, each with the greatest relative error of any mode in the energy norm. Empty unless the
    /// problem asks for an accuracy or an estimate.
    /// </summary>
    public IReadOnlyList<AccuracyStep> Steps => inner.Steps.Select(step => new AccuracyStep(step)).Frozen();

    /// <summary>Why refinement ended.</summary>
    public StopReason Stop => (StopReason)inner.Stop;

    internal double Seconds => inner.Seconds;

    private string[] MassNames => Modes[0].EffectiveMass.Count == 1 ? ["effective_mass"] : [.. "xyz".Take(Modes[0].EffectiveMass.Count).Select(axis => $"effective_mass_{axis}")];

    /// <summary>Writes one row for each mode.</summary>
    public void SaveCsv(string path) => Interop.WriteWhole(path, Csv(
    [
        ["mode", "eigenvalue", "frequency", .. MassNames],
        .. Modes.Select(mode => ((double[])[mode.Number, mode.Eigenvalue, mode.Frequency, .. mode.EffectiveMass]).Select(value => Exact(value))),
    ]));

    /// <summary>Writes a .pvd file for ParaView, in which the number of each mode stands for the time.</summary>
    /// <param name="path">The list. Each mode gets a .vtu file beside it.</param>
    /// <param name="resolution">As in <see cref="Solution.Save(string, int?)"/>.</param>
    public void Save(string path, int? resolution = null) => _ = Modes.Aggregate(new ResultSeries(path, resolution), (series, mode) => series.Add(mode.Number, mode.Shape));

    /// <summary>A table of the modes, with each effective mass as a share of the whole.</summary>
    public override string ToString() => Table(Rows());

    internal string[][] Rows() =>
    [
        ["mode", "frequency", "eigenvalue", .. MassNames.Select(name => name.Replace('_', ' '))],
        .. Modes.Select(mode => (string[])
        [
            Count(mode.Number), Known([mode.Frequency], mode.FrequencyUncertainty), mode.EigenvalueUncertainty is null ? Brief(mode.Eigenvalue, "G10") : Known([mode.Eigenvalue], mode.EigenvalueUncertainty),
            .. mode.EffectiveMass.Select(part => $"{Brief(100 * part / Mass, "F2")}%"),
        ]),
    ];
}

/// <summary>A <see cref="Spectrum"/> whose physics is known.</summary>
public sealed class Spectrum<T> : Spectrum where T : Solution
{
    internal Spectrum(Core.Spectrum inner, Problem problem) : base(inner, problem, inner.Modes.Select(mode => new VibrationMode<T>(mode, problem)).Frozen()) { }

    /// <inheritdoc cref="Spectrum.Modes"/>
    public new IReadOnlyList<VibrationMode<T>> Modes => (IReadOnlyList<VibrationMode<T>>)base.Modes;
}

/// <summary>The sparse stiffness and mass matrices. Component c of node i is unknown i × components + c, and the bubbles of all cells follow the nodes.</summary>
public sealed class AssembledMatrices
{
    private readonly Core.AssembledMatrices inner;

    internal AssembledMatrices(Core.AssembledMatrices inner) => this.inner = inner;

    /// <summary>A copy of K, with the rows and columns of held unknowns in it.</summary>
    public MathNet.Numerics.LinearAlgebra.Matrix<double> Stiffness => inner.Stiffness;

    /// <summary>The mass matrix M, as a new matrix.</summary>
    public MathNet.Numerics.LinearAlgebra.Matrix<double> Mass => inner.Mass;

    /// <summary>The unknowns that the supports hold, ascending.</summary>
    public IReadOnlyList<int> Held => inner.Held.Frozen();

    /// <summary>Where the nodes lie.</summary>
    public IReadOnlyList<Point> Nodes => inner.Space.Positions().Select(Point.Of).Frozen();

    /// <summary>The numbers of unknowns.</summary>
    public override string ToString() => inner.ToString();
}
