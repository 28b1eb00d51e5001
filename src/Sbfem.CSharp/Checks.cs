namespace Sbfem;

/// <summary>A number or a vector of a solution.</summary>
public sealed class Measured
{
    internal Measured(Core.Measured inner) => (Values, Uncertainty) = (inner.Values.Frozen(), inner.Uncertainty?.Value);

    /// <summary>Its components.</summary>
    public IReadOnlyList<double> Values { get; }

    /// <summary>How far any of them may be off; null if the solution has no estimate.</summary>
    public double? Uncertainty { get; }

    /// <summary>The digits that are known.</summary>
    public override string ToString() => Writing.Known(Values, Uncertainty);
}

/// <summary>What passes through a section or a contact.</summary>
public sealed class SectionTotal
{
    internal SectionTotal(Core.SectionTotal inner) => (Measure, Total, Moment) = (inner.Measure, new(inner.Total), inner.Moment is { } own ? new(own.Value) : null);

    /// <summary>The area of the cut, with the thickness or the turn of a plane mesh.</summary>
    public double Measure { get; }

    /// <summary>The flux along the normal; or the force that the side toward the normal puts on the other.</summary>
    public Measured Total { get; }

    /// <summary>The moment of that force about the section's point, which in the plane is one number. Null in diffusion and axisymmetry.</summary>
    public Measured? Moment { get; }

    /// <summary>The total, the area and the moment.</summary>
    public override string ToString() => $"{(Total.Values.Count == 1 ? "flux" : "force")} {Total} over {Writing.Brief(Measure)}{(Moment is null ? "" : $", moment {Moment}")}";
}

/// <summary>The stress along a line through a wall, as its mean and its linear part.</summary>
public sealed class WallStress
{
    internal WallStress(Core.WallStress inner) => (Membrane, Bending, Uncertainty) = (SymmetricTensor.Of(inner.Membrane), SymmetricTensor.Of(inner.Bending), inner.Uncertainty?.Value);

    /// <summary>The mean stress.</summary>
    public SymmetricTensor Membrane { get; }

    /// <summary>What the linear part adds at the start of the line, and takes away at its end.</summary>
    public SymmetricTensor Bending { get; }

    /// <summary>How far any component of either may be off; null if the solution has no estimate.</summary>
    public double? Uncertainty { get; }

    /// <summary>The von Mises stress of the membrane part, and the greater one of both parts together at the two ends.</summary>
    public override string ToString()
    {
        var (m, b) = (Membrane, Bending);
        double AtEnd(double s) => new SymmetricTensor(m.Xx + (s * b.Xx), m.Yy + (s * b.Yy), m.Zz + (s * b.Zz), m.Xy + (s * b.Xy), m.Yz + (s * b.Yz), m.Xz + (s * b.Xz)).VonMises;

        // A change of one in each component moves the von Mises stress by less than four.
        return $"von Mises of membrane {Writing.Known([m.VonMises], 4 * Uncertainty)}, with bending {Writing.Known([Math.Max(AtEnd(1), AtEnd(-1))], 8 * Uncertainty)}";
    }
}

/// <summary>The results in the cells of one material.</summary>
public sealed class MaterialResult
{
    internal MaterialResult(Core.MaterialResult inner, Core.Estimate? estimate) =>
        (Measure, Extremes, SafetyFactor) = (inner.Measure, new(inner.Extremes, estimate), inner.SafetyFactor is { } own ? new(own.Value) : null);

    /// <summary>Their area or volume.</summary>
    public double Measure { get; }

    /// <summary>The extremes of the value, or of the von Mises stress.</summary>
    public Extremes Extremes { get; }

    /// <summary>The material's strength over its highest stress; null if it has no strength.</summary>
    public Measured? SafetyFactor { get; }

    /// <summary>The extremes.</summary>
    public override string ToString() => Extremes.ToString();
}

/// <summary>What passes between two elastic parts, or from a support that only pushes.</summary>
public sealed class ContactResult
{
    internal ContactResult(Core.ContactResult inner) =>
        (Force, MaxPressure, At, Measure) = (new(inner.Force), new(inner.MaxPressure), inner.At is { } at ? Point.Of(at.Value.Item1) : null, new(inner.Measure));

    /// <summary>The force of the first part on the second, or of the support on the body.</summary>
    public Measured Force { get; }

    /// <summary>The highest pressure. Beside a singular edge, where it has no bound, it is read where the structural stress is.</summary>
    public Measured MaxPressure { get; }

    /// <summary>Where the pressure is highest; null if nothing touches.</summary>
    public Point? At { get; }

    /// <summary>The area that touches, with the thickness or the turn of a plane mesh.</summary>
    public Measured Measure { get; }

    internal string Pressure =>
        At?.Parts(Force.Values.Count).Select(part => Math.Abs(part) < 1e-12 * Measure.Values[0] ? 0 : part) is { } at
            ? $"touches over {Measure}, highest pressure {MaxPressure} at {Writing.Brief([.. at])}"
            : "does not touch";

    /// <summary>The force, the area and the highest pressure.</summary>
    public override string ToString() => $"force {Force}; {Pressure}";
}
