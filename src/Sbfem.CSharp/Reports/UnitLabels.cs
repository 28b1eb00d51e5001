namespace Sbfem.Reports;

/// <summary>The units of a problem's results. One that is not known is null, and is never guessed.</summary>
internal sealed class UnitLabels(Problem problem)
{
    /// <summary>A mode has no size of its own.</summary>
    public const string OfModes = "for a modal mass of 1";

    private readonly Units given = problem.Units;

    public string? Length => problem.Mesh.LengthUnit;

    public string? Stress => given.Stress;

    public string? Value => given.Value;

    public string? Flux => given.Flux;

    public string? Time => given.Time;

    public string? Intensity => Stress is null || Length is null ? null : $"{Stress} √{Length}";

    public string? Frequency => Time switch { null => null, "s" => "Hz", _ => $"1/{Time}" };

    /// <summary>What the value in diffusion is called. Its unit, a heat capacity or radiation tell that it is a temperature.</summary>
    public string ValueName =>
        Value is "°C" or "°F" or "K" || (Value is null && (problem.Inner.AbsoluteZero is not null || problem.Inner.Materials.Any(material => material.HeatCapacity is not null)))
            ? "temperature"
            : "value";

    /// <summary>For a colour bar, which always says what its numbers are measured in.</summary>
    public string StressOnBar => Stress ?? (Length is null ? "unit of Young's modulus" : $"force / {Length}²");

    public string LengthOnBar => Length ?? "unit of length";

    public string ValueOnBar => Value ?? "unit of the given values";

    public string GradientOnBar => $"{Value ?? "value"} / {Length ?? "length"}";

    public string FluxOnBar => Flux ?? $"conductivity × {GradientOnBar}";

    /// <summary>The title of an axis, with its unit if that is known.</summary>
    public static string Titled(string name, string? unit) => unit is null ? name : $"{name} ({unit})";
}
