using static Sbfem.Writing;

namespace Sbfem;

/// <summary>What the highest stress or flux is.</summary>
public enum ExtremeKind
{
    /// <summary>A true local extreme.</summary>
    Peak,
    /// <summary>The stress that beam or plate theory gives at a singular corner or edge, where the exact one is infinite.</summary>
    Structural,
}

/// <summary>Why the stress or the flux has no limit at a place.</summary>
public enum SingularCause
{
    /// <summary>A sharp re-entrant corner or edge. A fillet removes it.</summary>
    Notch,
    /// <summary>A support, or a prescribed value, ends or jumps.</summary>
    Support,
    /// <summary>A load ends or jumps.</summary>
    Load,
    /// <summary>Materials meet each other at a corner, or meet the surface.</summary>
    Junction,
    /// <summary>A crack's tip or front, or the end of an inner line.</summary>
    Crack,
    /// <summary>A load or a support on no area.</summary>
    Point,
}

/// <summary>A corner, an edge or a point at which the exact stress or flux is infinite.</summary>
/// <param name="At">Of an edge, the point with the highest structural stress, if that was sought; else its middle.</param>
/// <param name="Cause">What makes it singular.</param>
/// <param name="Length">That of an edge; 0 for a point.</param>
public sealed record SingularPlace(Point At, SingularCause Cause, double Length);

/// <summary>An extreme, and where it is.</summary>
public sealed class Extreme
{
    private readonly Lazy<double?> uncertainty;

    internal Extreme(Core.Extreme inner, Core.Estimate? estimate) =>
        (At, Value, Kind, uncertainty) = (Point.Of(inner.At), inner.Value, (ExtremeKind)inner.Kind, new(() => estimate?.Of(inner)));

    /// <summary>Where it lies.</summary>
    public Point At { get; }

    /// <summary>The value, the von Mises stress, or the size of the displacement or the flux.</summary>
    public double Value { get; }

    /// <summary>Whether it is a true peak or a structural stress.</summary>
    public ExtremeKind Kind { get; }

    /// <summary>How far it may be off; null if the solution has no estimate.</summary>
    public double? Uncertainty => uncertainty.Value;

    /// <summary>The value and the place.</summary>
    public override string ToString() => $"{Brief(Value)} at {At}";
}

/// <summary>The extremes of the value, or of the von Mises stress, over the body or over a boundary.</summary>
public sealed class Extremes
{
    internal Extremes(Core.Extremes inner, Core.Estimate? estimate)
    {
        Extreme? Of(Microsoft.FSharp.Core.FSharpOption<Core.Extreme>? found) => found is null ? null : new(found.Value, estimate);
        (Min, Max, Displacement, Flux) = (Of(inner.Min), Of(inner.Max), Of(inner.Displacement), Of(inner.Flux));
        SingularPlaces = inner.SingularPlaces.Select(place => new SingularPlace(Point.Of(place.At), (SingularCause)place.Cause, place.Length)).Frozen();
    }

    /// <summary>The least; null if no memory is left for the search.</summary>
    public Extreme? Min { get; }

    /// <summary>The greatest. The highest stress is the greater of the highest true peak and the highest structural stress; null if there is neither.</summary>
    public Extreme? Max { get; }

    /// <summary>In elasticity, the largest displacement of the body.</summary>
    public Extreme? Displacement { get; }

    /// <summary>In diffusion with an estimate, the highest flux in the body, by the same rule as the highest stress.</summary>
    public Extreme? Flux { get; }

    /// <summary>Those of the body, with the most highly stressed first.</summary>
    public IReadOnlyList<SingularPlace> SingularPlaces { get; }

    /// <summary>Both extremes.</summary>
    public override string ToString() => $"from {Min} to {Max}";
}
