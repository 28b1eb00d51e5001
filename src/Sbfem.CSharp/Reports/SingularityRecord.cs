using static Sbfem.Writing;

namespace Sbfem.Reports;

/// <summary>A singular point, with the numbers of its crack tip if it is one.</summary>
internal sealed class SingularityRecord(Singularity point, CrackTip? tip, Solution solution)
{
    private static readonly string[] Kinds = ["crack tip", "change of condition", "corner", "junction", "listed point"];

    public double[] At => point.At.Parts(solution.Problem.Mesh.Dimension);
    public string Kind => Kinds[(int)point.Kind];
    public int Cells => point.Cells;
    public double[] Exponents => [.. point.Exponents.Select(exponent => exponent.Real)];
    public double[] Oscillations => [.. point.Exponents.Select(exponent => exponent.Imaginary)];
    public double[]? Intensities => solution is DiffusionSolution || point.Intensities.Count > 0 ? [.. point.Intensities] : null;
    public double? K1 => point.K1;
    public double? K2 => point.K2;
    public double? TStress => K1 is null ? null : tip?.TStress ?? double.NaN;
    public double? EnergyReleaseRate => K1 is null ? null : tip?.EnergyReleaseRate ?? double.NaN;
    public Dictionary<string, double>? Uncertainty => point.Uncertainty is not { } doubt ? null : Json.Uncertainties(
        ("exponents", doubt.Exponents.Max()), ("oscillations", doubt.Exponents.Max()),
        ("intensities", doubt.Intensities.Count > 0 ? doubt.Intensities.Max() : null),
        ("k1", doubt.K1), ("k2", doubt.K2), ("t_stress", doubt.TStress), ("energy_release_rate", doubt.EnergyReleaseRate));

    /// <summary>Whether the text shows it however many singular points there are.</summary>
    internal bool IsAlwaysShown => point.Kind is SingularKind.CrackTip or SingularKind.Listed;

    public static string NameOf(Singularity point) => $"{Kinds[(int)point.Kind]} {point.At}";

    public static string Describe(Singularity point)
    {
        var (lowest, doubt) = (point.Exponents[0], point.Uncertainty);
        var exponent = lowest.Imaginary == 0 ? Known([lowest.Real], doubt?.Exponents[0])
            : doubt is null ? $"{Brief(lowest.Real)} ± {Brief(Math.Abs(lowest.Imaginary))}i"
            : $"{Known([lowest.Real], doubt.Exponents[0])}, oscillation {Known([Math.Abs(lowest.Imaginary)], doubt.Exponents[0])}";
        var strength = point is { K1: { } k1, K2: { } k2 } ? $", K1 {Known([k1], doubt?.K1)}, K2 {Known([k2], doubt?.K2)}"
            : point.Intensities.Count > 0 ? $", intensity {Known([point.Intensities[0]], doubt?.Intensities[0])}" : "";
        return $"exponent {exponent}{strength} ({point.Cells} {(point.Cells == 1 ? "cell" : "cells")} merged)";
    }

    public IEnumerable<string[]> Rows()
    {
        yield return [NameOf(point), Describe(point)];
        if (tip?.EnergyReleaseRate is { } release)
        {
            var stress = tip.TStress is { } along ? $", T-stress {Known([along], point.Uncertainty?.TStress)}" : "";
            yield return ["", $"G {Known([release], point.Uncertainty?.EnergyReleaseRate)}{stress}"];
        }
    }
}

/// <summary>A crack tip with its strength, or with the reason why that is not known.</summary>
internal sealed class CrackTipRecord(CrackTip tip)
{
    private readonly Singularity? point = tip.Reason is null ? tip.Singularity : null;

    public double[] At => tip.At.Parts(2);
    public string? Reason => tip.Reason;
    public double? K1 => point?.K1;
    public double? K2 => point?.K2;
    public double? TStress => K1 is null ? null : tip.TStress ?? double.NaN;
    public double? EnergyReleaseRate => K1 is null ? null : tip.EnergyReleaseRate ?? double.NaN;
    public double? Intensity => Reason is null && K1 is null ? point?.Intensities[0] ?? double.NaN : null;
    public Dictionary<string, double>? Uncertainty => point?.Uncertainty is not { } doubt ? null
        : K1 is null ? Json.Uncertainties(("intensity", doubt.Intensities[0]))
        : Json.Uncertainties(("k1", doubt.K1), ("k2", doubt.K2), ("t_stress", doubt.TStress), ("energy_release_rate", doubt.EnergyReleaseRate));

    internal Point Point => tip.At;

    /// <summary>For a tip that has a K.</summary>
    public Answer Answer(UnitLabels units) =>
        new("highest K1", Known([K1!.Value], point!.Uncertainty?.K1), units.Intensity, $"at the tip {Brief(At)}, with K2 {Known([K2!.Value], point.Uncertainty?.K2)}", K1.Value);
}

/// <summary>A tip at one step of growth, or at one time.</summary>
internal sealed record TipRecord(double[] At, double K1, double K2, double? Angle);
