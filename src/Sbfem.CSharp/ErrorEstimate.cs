namespace Sbfem;

/// <summary>Why refinement ended. Later releases may add reasons.</summary>
public enum StopReason
{
    /// <summary>No uncertainty or accuracy was asked for, so nothing was refined.</summary>
    NotAsked,
    /// <summary>The numbers are within the uncertainty, and the error is below the accuracy.</summary>
    Reached,
    /// <summary>Round-off is as large as the error that is left.</summary>
    RoundOff,
    /// <summary>A finer problem would not fit in memory.</summary>
    Memory,
    /// <summary>A finer problem would pass <see cref="Problem.MaxUnknowns"/>.</summary>
    Unknowns,
    /// <summary>A further step would pass <see cref="Problem.MaxSeconds"/>.</summary>
    Seconds,
    /// <summary>A prescribed value jumps, or a load or a reaction acts on no area.</summary>
    InfiniteEnergy,
    /// <summary>The error stopped falling, or a finer problem could not be solved.</summary>
    NoProgress,
    /// <summary>The cells follow a material or a CAD model less closely than was asked.</summary>
    Model,
    /// <summary>An <see cref="Interruption"/> ended it.</summary>
    Interrupted,
}

/// <summary>One step of refinement.</summary>
public sealed class AccuracyStep
{
    private readonly Core.AccuracyStep inner;

    internal AccuracyStep(Core.AccuracyStep inner) => this.inner = inner;

    /// <summary>The unknowns.</summary>
    public long Dofs => inner.Dofs;

    /// <summary>The cells.</summary>
    public int Cells => inner.Cells;

    /// <summary>The highest degree in use.</summary>
    public int Order => inner.Order;

    /// <summary>The estimated relative error in the energy norm.</summary>
    public double Error => inner.Error;

    /// <summary>If an uncertainty was asked for: the greatest of any reported number, as a share of the largest of its kind.</summary>
    public double? Uncertainty => inner.Uncertainty?.Value;

    /// <summary>The time for refining, solving and estimating.</summary>
    public double Seconds => inner.Seconds;

    /// <summary>The unknowns, the order and the error.</summary>
    public override string ToString() => inner.ToString();
}

/// <summary>How far each quantity at a point may be off, in any of its components. It is infinite for one that does not converge.</summary>
public sealed class PointUncertainty
{
    private readonly Core.PointUncertainty inner;

    internal PointUncertainty(Core.PointUncertainty inner) => this.inner = inner;

    /// <summary>The uncertainty of the value, or of the displacement.</summary>
    public double Value => inner.Value;

    /// <summary>The uncertainty of the gradient, or of the strain.</summary>
    public double Derivative => inner.Derivative;

    /// <summary>The uncertainty of the flux, or of the stress.</summary>
    public double Flux => inner.Flux;

    /// <summary>The uncertainty of the von Mises stress; 0 in diffusion.</summary>
    public double VonMises => inner.VonMises;

    /// <summary>Those of the value, the derivative and the flux.</summary>
    public override string ToString() => $"value ± {Writing.Brief(Value, "G2")}, derivative ± {Writing.Brief(Derivative, "G2")}, flux ± {Writing.Brief(Flux, "G2")}";
}

/// <summary>How far each number of a <see cref="Singularity"/> may be off.</summary>
public sealed class SingularityUncertainty
{
    private readonly Core.SingularityUncertainty inner;

    internal SingularityUncertainty(Core.SingularityUncertainty inner) => this.inner = inner;

    /// <summary>The uncertainty of each exponent.</summary>
    public IReadOnlyList<double> Exponents => inner.Exponents.Frozen();

    /// <summary>The uncertainty of each intensity.</summary>
    public IReadOnlyList<double> Intensities => inner.Intensities.Frozen();

    /// <summary>The uncertainty of K1, the opening stress intensity factor.</summary>
    public double? K1 => inner.StressIntensity?.Value.Item1;

    /// <summary>The uncertainty of K2, the sliding stress intensity factor.</summary>
    public double? K2 => inner.StressIntensity?.Value.Item2;

    /// <summary>The uncertainty of a crack tip's T-stress.</summary>
    public double? TStress => inner.TStress?.Value;

    /// <summary>The uncertainty of a crack tip's energy release rate.</summary>
    public double? EnergyReleaseRate => inner.EnergyReleaseRate?.Value;

    /// <summary>The uncertainty of the lowest exponent.</summary>
    public override string ToString() => $"exponent ± {Writing.Brief(Exponents[0], "G2")}";
}

/// <summary>
/// How accurate a solution is. An uncertainty says how far a number may be off, in any of its components, and is infinite
/// for a number that does not converge. Those of totals and singular points stand beside them.
/// </summary>
public sealed class ErrorEstimate
{
    private readonly Core.Estimate inner;

    internal ErrorEstimate(Core.Estimate inner, double? asked) => (this.inner, Asked) = (inner, asked);

    /// <summary>The estimate of sqrt(a(e, e) / a(u, u)), for the error e of the solution u.</summary>
    public double Error => inner.Error;

    /// <summary>The problem's accuracy, or null.</summary>
    public double? Asked { get; }

    /// <summary>Whether an uncertainty or an accuracy was asked for, and was reached.</summary>
    public bool Reached => inner.Reached;

    /// <summary>Why refinement ended.</summary>
    public StopReason Stop => (StopReason)inner.Stop;

    /// <summary>The steps of refinement. The last one is that of the solution.</summary>
    public IReadOnlyList<AccuracyStep> Steps => inner.Steps.Select(step => new AccuracyStep(step)).Frozen();

    /// <summary>The time of all steps, those that were given up too.</summary>
    public double Seconds => inner.Seconds;

    /// <summary>The mesh that was solved on: the problem's, refined, and cut about singular points or into tetrahedra.</summary>
    public Mesh Mesh => field ??= new(inner.Mesh);

    /// <summary>The uncertainty of the energy.</summary>
    public double EnergyUncertainty => inner.Energy;

    /// <summary>The part of the error in each cell of <see cref="Mesh"/>, as a new array. Their squares add up to that of <see cref="Error"/>.</summary>
    public double[] GetIndicators() => inner.Indicators();

    /// <summary>The uncertainties of the solution at a point.</summary>
    public PointUncertainty UncertaintyAt(Point point) => new(inner.At(point.Inner).Get());

    /// <summary>The same on a crack or an interface, on the side that lies toward a direction.</summary>
    public PointUncertainty UncertaintyAt(Point point, Point toward) => new(inner.AtSide(point.Inner, toward.Inner).Get());

    /// <summary>The uncertainty of each of <see cref="Solution.PointTotals"/>.</summary>
    public IReadOnlyList<double> PointUncertainties => inner.Points.Frozen();

    /// <summary>The uncertainty of the flux through, or the force on, some boundary facets.</summary>
    public double UncertaintyThrough(Selection facets) => inner.Through(facets.NotNull().Inner).Get();

    /// <summary>The error and the number of steps.</summary>
    public override string ToString() => inner.ToString();
}
