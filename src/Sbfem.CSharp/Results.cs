using System.Numerics;

namespace Sbfem;

/// <summary>The size of the difference between two functions; or, in a study, the rates at which it falls.</summary>
/// <param name="L2">In the L2 norm.</param>
/// <param name="Energy">In the energy norm, the square root of a(e, e).</param>
public readonly record struct ErrorNorms(double L2, double Energy)
{
    internal static ErrorNorms Of(Core.Errors errors) => new(errors.L2, errors.Energy);
}

/// <summary>A stress or a strain. In 2D, Zz is what plane stress or plane strain makes it; in axisymmetry it is the hoop part.</summary>
/// <param name="Xx">A normal part.</param>
/// <param name="Yy">A normal part.</param>
/// <param name="Zz">A normal part.</param>
/// <param name="Xy">A shear part; of a strain, half the engineering one.</param>
/// <param name="Yz">A shear part.</param>
/// <param name="Xz">A shear part.</param>
public readonly record struct SymmetricTensor(double Xx, double Yy, double Zz, double Xy, double Yz, double Xz)
{
    /// <summary>The von Mises equivalent of a stress.</summary>
    public double VonMises => new Core.SymmetricTensor(Xx, Yy, Zz, Xy, Yz, Xz).VonMises;

    /// <summary>The eigenvalues, from the greatest to the least.</summary>
    public (double First, double Second, double Third) GetPrincipal() => new Core.SymmetricTensor(Xx, Yy, Zz, Xy, Yz, Xz).Principal.ToValueTuple();

    internal static SymmetricTensor Of(Core.SymmetricTensor t) => new(t.Xx, t.Yy, t.Zz, t.Xy, t.Yz, t.Xz);

    internal double[] Parts(int dimension, bool hasHoop) => hasHoop ? [Xx, Yy, Xy, Zz] : dimension == 2 ? [Xx, Yy, Xy] : [Xx, Yy, Zz, Xy, Yz, Xz];
}

/// <summary>What passes through the facets that one boundary condition governs.</summary>
public sealed class BoundaryTotal
{
    internal BoundaryTotal(Core.BoundaryTotal inner, double? uncertainty) => (Measure, Total, Uncertainty) = (inner.Measure, inner.Total.Frozen(), uncertainty);

    /// <summary>The length or area of the facets.</summary>
    public double Measure { get; }

    /// <summary>The flux into the body, or the components of the force on it.</summary>
    public IReadOnlyList<double> Total { get; }

    /// <summary>How far any component of the total may be off; null without an estimate, and infinite if it does not converge.</summary>
    public double? Uncertainty { get; }

    /// <summary>The total and the measure.</summary>
    public override string ToString() => $"{Writing.Known(Total, Uncertainty)} over {Writing.Brief(Measure)}";
}

/// <summary>Why the solution is singular at a point.</summary>
public enum SingularKind
{
    /// <summary>A crack ends there.</summary>
    CrackTip,
    /// <summary>The boundary condition changes.</summary>
    ConditionChange,
    /// <summary>A re-entrant corner.</summary>
    Corner,
    /// <summary>Materials meet.</summary>
    Junction,
    /// <summary>The user listed it, and it is none of the others.</summary>
    Listed,
}

/// <summary>A point that was treated as singular. Near it the solution is u(O) + Σ A_i r^(exponent_i) g_i(θ).</summary>
public sealed class Singularity
{
    private readonly Core.Singularity inner;

    internal Singularity(Core.Singularity inner, SingularityUncertainty? uncertainty) => (this.inner, Uncertainty) = (inner, uncertainty);

    /// <summary>Where it lies.</summary>
    public Point At => Point.Of(inner.At);

    /// <summary>Why it is singular.</summary>
    public SingularKind Kind => (SingularKind)inner.Kind.Tag;

    /// <summary>How many cells were merged about it.</summary>
    public int Cells => inner.Cells;

    /// <summary>The lowest exponents, by ascending real part, without zero.</summary>
    public IReadOnlyList<Complex> Exponents => inner.Exponents.Frozen();

    /// <summary>In diffusion, the A_i for max |g_i| = 1. Of equal exponents the first gets the whole term. At a free notch in plane elasticity, its opening and sliding intensities.</summary>
    public IReadOnlyList<double> Intensities => inner.Intensities.Frozen();

    /// <summary>The opening stress intensity factor, at a crack tip in 2D elasticity.</summary>
    public double? K1 => inner.StressIntensity?.Value.Item1;

    /// <summary>The sliding stress intensity factor, at a crack tip in 2D elasticity.</summary>
    public double? K2 => inner.StressIntensity?.Value.Item2;

    /// <summary>How far these numbers may be off; null without an estimate.</summary>
    public SingularityUncertainty? Uncertainty { get; }

    /// <summary>Its kind, its place, its lowest exponent and its strength.</summary>
    public override string ToString() => $"{Reports.SingularityRecord.NameOf(this)}: {Reports.SingularityRecord.Describe(this)}";
}

/// <summary>A tip of a crack in 2D, with its strength or the reason why that is not known.</summary>
public sealed class CrackTip
{
    private readonly Core.CrackTip inner;

    internal CrackTip(Core.CrackTip inner, Singularity? singularity) => (this.inner, Singularity) = (inner, singularity);

    /// <summary>Where it lies.</summary>
    public Point At => Point.Of(inner.At);

    /// <summary>The tip's exponents and its K or intensities; null if it was left to ordinary cells.</summary>
    public Singularity? Singularity { get; }

    /// <summary>In elasticity, the constant stress along the crack. A crack between two materials has none.</summary>
    public double? TStress => inner.TStress?.Value;

    /// <summary>In elasticity, the energy that is set free as the crack advances by a unit of area.</summary>
    public double? EnergyReleaseRate => inner.EnergyReleaseRate?.Value;

    /// <summary>Why it has no K, or in diffusion no intensity; null if it has.</summary>
    public string? Reason => inner.Reason?.Value;

    /// <summary>Its place, and its strength or the reason why that is not known.</summary>
    public override string ToString() => $"crack tip {At}: {(Reason is null && Singularity is { } point ? Reports.SingularityRecord.Describe(point) : Reason)}";
}
