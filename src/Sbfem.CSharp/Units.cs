namespace Sbfem;

/// <summary>What pictures and pages write beside numbers. They are labels, and convert nothing. The unit of length belongs to the mesh.</summary>
public sealed record Units
{
    /// <summary>Such as "MPa".</summary>
    public string? Stress { get; init; }

    /// <summary>Of the value in diffusion, such as "°C".</summary>
    public string? Value { get; init; }

    /// <summary>Such as "W/m²".</summary>
    public string? Flux { get; init; }

    /// <summary>Such as "s".</summary>
    public string? Time { get; init; }

    internal Core.Units Inner => new(Stress ?? "", Value ?? "", Flux ?? "", Time ?? "");

    internal static Units Of(Core.Units inner)
    {
        static string? Known(string name) => string.IsNullOrEmpty(name) ? null : name;
        return new() { Stress = Known(inner.Stress), Value = Known(inner.Value), Flux = Known(inner.Flux), Time = Known(inner.Time) };
    }
}
