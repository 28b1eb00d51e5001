using System.Text.Json;

namespace Sbfem;

/// <summary>The least or the greatest value, or von Mises stress.</summary>
public sealed class Extreme
{
    internal Extreme(Core.Extreme inner) => (At, Value) = (Point.Of(inner.At), inner.Value);

    /// <summary>Where it lies.</summary>
    public Point At { get; }

    /// <summary>The value, or the von Mises stress.</summary>
    public double Value { get; }

    /// <summary>The value and the place.</summary>
    public override string ToString() => $"{Writing.Brief(Value)} at {At}";
}

/// <summary>The extremes of the value, or of the von Mises stress, over the body or over a boundary.</summary>
public sealed class Extremes
{
    internal Extremes(Core.Extremes inner) =>
        (Min, Max, LeftOut) = (inner.Min is { } least ? new(least.Value) : null, inner.Max is { } greatest ? new(greatest.Value) : null, inner.LeftOut.Select(Point.Of).Frozen());

    /// <summary>The least; null if there is nothing but singular cells.</summary>
    public Extreme? Min { get; }

    /// <summary>The greatest; null if there is nothing but singular cells.</summary>
    public Extreme? Max { get; }

    /// <summary>Singular points whose cells were left out, since the quantity has no bound there. Of a singular edge, some points.</summary>
    public IReadOnlyList<Point> LeftOut { get; }

    /// <summary>Both extremes.</summary>
    public override string ToString() => $"from {Min} to {Max}";

    internal void Write(Utf8JsonWriter json, Solution solution)
    {
        var (dimension, name) = (solution.Problem.Mesh.Dimension, solution is DiffusionSolution ? "value" : "von_mises");
        json.WriteStartObject("extremes");
        foreach (var (key, extreme) in new[] { ("min", Min), ("max", Max) })
        {
            json.WriteStartObject(key);
            if (extreme is not null)
            {
                json.Numbers("at", extreme.At.Parts(dimension));
            }

            json.Number(name, extreme?.Value);
            json.Uncertainty((name, extreme is null ? null : UncertaintyOf(extreme, solution)));
            json.WriteEndObject();
        }

        json.Objects("left_out", LeftOut, at => json.Numbers("at", at.Parts(dimension)));
        json.WriteEndObject();
    }

    /// <summary>The digits that are known, and the place.</summary>
    internal static string Describe(Extreme extreme, Solution solution)
    {
        var grain = Math.Pow(10, Math.Floor(Math.Log10(solution.Inner.Problem.Mesh.Bounds.Diameter)) - 4);
        var place = extreme.At.Parts(solution.Problem.Mesh.Dimension).Select(part => Writing.Brief(Math.Round(part / grain) * grain, "G12"));
        return $"{Writing.Known([extreme.Value], UncertaintyOf(extreme, solution))} at ({string.Join(", ", place)})";
    }

    private static double? UncertaintyOf(Extreme extreme, Solution solution) =>
        solution.Inner.Estimate?.Value.At(extreme.At.Inner) is { IsOk: true } found ? (solution is DiffusionSolution ? found.ResultValue.Value : found.ResultValue.VonMises) : null;
}
