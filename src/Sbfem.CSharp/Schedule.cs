using Schedules = Sbfem.Core.ScheduleModule;

namespace Sbfem;

/// <summary>How a problem is followed in time: from t = 0 to <paramref name="End"/>.</summary>
/// <param name="End">The last time.</param>
public sealed record Schedule(double End)
{
    /// <summary>The longest step. Elasticity needs one. In diffusion null lets the solver choose steps that keep five digits.</summary>
    public double? Step { get; init; }

    /// <summary>The times to report, in ascending order. With none there are enough to follow the loads, or the motion.</summary>
    public IReadOnlyList<double> Times { get; init => field = value.NotNull().Frozen(); } = [];

    /// <summary>The value at t = 0, or the components of the displacement. With none it is zero.</summary>
    public IReadOnlyList<Field> Initial { get; init => field = value.NoneNull().Frozen(); } = [];

    /// <summary>Whether to start from the static solution for the loads at t = 0, in place of <see cref="Initial"/>.</summary>
    public bool StartsSteady { get; init; }

    /// <summary>The components of the velocity at t = 0. With none it is zero.</summary>
    public IReadOnlyList<Field> Velocity { get; init => field = value.NoneNull().Frozen(); } = [];

    /// <summary>Rayleigh's damping, Mass × M + Stiffness × K. Its ratio at the angular frequency ω is Mass / 2ω + Stiffness ω / 2.</summary>
    public (double Mass, double Stiffness) Damping { get; init; }

    internal Core.Schedule Inner
    {
        get
        {
            var plain = Schedules.withStep(Interop.Optional(Step), Schedules.withTimes(Times, Schedules.until(End)));
            var moving = Schedules.withDamping(Damping.Mass, Damping.Stiffness, Schedules.withVelocity(Velocity.Inner(), plain));
            return !StartsSteady ? Schedules.withInitial(Initial.Inner(), moving)
                : Initial.Count == 0 ? Schedules.withSteadyStart(moving) : throw new InputException(DiagnosticCode.ConflictingKeys, "The schedule has an initial state and a steady start. Keep one.");
        }
    }
}
