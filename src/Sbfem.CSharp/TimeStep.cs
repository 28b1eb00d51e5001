namespace Sbfem;

/// <summary>The heat that has changed hands since t = 0: supplied = stored + lost.</summary>
public sealed class HeatBalance
{
    private readonly Core.HeatBalance inner;

    internal HeatBalance(Core.HeatBalance inner) => this.inner = inner;

    /// <summary>By how much the body's heat content has risen.</summary>
    public double Stored => inner.Stored;

    /// <summary>What sources and fluxes have put in.</summary>
    public double Supplied => inner.Supplied;

    /// <summary>What has left by convection and where the value is prescribed; negative if heat came in there.</summary>
    public double Lost => inner.Lost;

    /// <summary>The present rate of <see cref="Stored"/>, which the sources and the fluxes through all boundaries add up to.</summary>
    public double Storing => inner.Storing;

    /// <summary>The three amounts.</summary>
    public override string ToString() => $"stored {Writing.Brief(Stored)}, supplied {Writing.Brief(Supplied)}, lost {Writing.Brief(Lost)}";
}

/// <summary>A transient problem at one of the times that are reported. It never changes, and may be shared between threads.</summary>
public class TimeStep
{
    private readonly Core.TimeStep inner;

    internal TimeStep(Core.TimeStep inner, Problem problem) => (this.inner, Solution) = (inner, Solution.Of(inner.Solution, problem));

    /// <summary>The time.</summary>
    public double Time => inner.Time;

    /// <summary>How many steps the solver has taken so far.</summary>
    public int Steps => inner.Steps;

    /// <summary>Its reactions include the inertia and the damping, and its warnings are all that have come up so far.</summary>
    public Solution Solution { get; }

    /// <summary>The balance of heat; null in elasticity.</summary>
    public HeatBalance? Heat => inner.Heat is { } heat ? new(heat.Value) : null;

    /// <summary>The kinetic energy; null in diffusion. Half of <see cref="Solution.Energy"/> is the strain energy.</summary>
    public double? KineticEnergy => inner.KineticEnergy?.Value;

    /// <summary>The time.</summary>
    public override string ToString() => inner.ToString();
}

/// <summary>A <see cref="TimeStep"/> whose physics is known.</summary>
public sealed class TimeStep<T> : TimeStep where T : Solution
{
    internal TimeStep(Core.TimeStep inner, Problem problem) : base(inner, problem) { }

    /// <inheritdoc cref="TimeStep.Solution"/>
    public new T Solution => (T)base.Solution;
}
