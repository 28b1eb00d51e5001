using Sbfem.Reports;

namespace Sbfem.Plotting;

/// <summary>A quantity as a picture shows it. One that <c>HasPeaks</c> has no bound at singular places; <c>Extreme</c> is the report's highest.</summary>
internal sealed record ShownField(Core.Shown Shown, string Name, string Unit, bool HasPeaks = false, Func<Extremes, Extreme?>? Extreme = null)
{
    public static ShownField Of(Quantity show, Problem problem)
    {
        var units = new UnitLabels(problem);
        var (magnitude, intensity) = (Core.Shown.NewUsual(Core.Quantity.Magnitude), Core.Shown.NewUsual(Core.Quantity.Intensity));
        return (show, problem is ElasticityProblem) switch
        {
            (Quantity.Error, _) => new(Core.Shown.Error, "each cell's part of the relative error", "power of ten"),
            (Quantity.Default or Quantity.Magnitude, false) => new(magnitude, units.ValueName, units.ValueOnBar, false, found => found.Max),
            (Quantity.Intensity, false) => new(intensity, "length of the gradient", units.GradientOnBar, true),
            (Quantity.Default or Quantity.Intensity, true) => new(intensity, "von Mises stress", units.StressOnBar, true, found => found.Max),
            (Quantity.Magnitude, true) => new(magnitude, "length of the displacement", units.LengthOnBar, false, found => found.Displacement),
            ( >= Quantity.X and <= Quantity.Z, true) => new(Core.Shown.NewUsual(Core.Quantity.NewComponent(show - Quantity.X)), $"displacement along {"xyz"[show - Quantity.X]}", units.LengthOnBar),
            ( >= Quantity.X and <= Quantity.Z, false) => new(Core.Shown.NewGradient(show - Quantity.X), $"gradient along {"xyz"[show - Quantity.X]}", units.GradientOnBar, true),
            ( >= Quantity.Xx and <= Quantity.Xz, _) when "xxyyzzxyyzxz".Substring(2 * (show - Quantity.Xx), 2) is var axes =>
                new(Core.Shown.NewStress(axes[0] - 'x', axes[1] - 'x'), $"stress {axes}", units.StressOnBar, true),
            _ => throw new ArgumentOutOfRangeException(nameof(show)),
        };
    }
}
