using System.Text.Json;

namespace Sbfem;

/// <summary>The solution at a point that a report or a study shows, with its uncertainties if there is an estimate.</summary>
internal sealed class Probe
{
    private readonly int dimension;
    private readonly double[]? principal;

    public Probe(Solution solution, Point at, Point? side)
    {
        (At, dimension) = (at, solution.Problem.Mesh.Dimension);
        var sample = (side is { } toward ? solution.Inner.AtSide(at.Inner, toward.Inner) : solution.Inner.At(at.Inner)).Get();
        var doubt = side is null ? solution.Estimate?.UncertaintyAt(at) : solution.Estimate?.UncertaintyAt(at, side.Value);
        (Side, principal) = (side, sample is Core.Sample.Elastic { stress.Principal: var (first, second, third) } ? [first, second, third] : null);
        Quantities = [.. SampleTable.Quantities(sample, dimension, solution.Problem.IsAxisymmetric).Select(quantity => (quantity.Name, quantity.Values, quantity.Name switch
        {
            "value" or "displacement" => doubt?.Value,
            "gradient" or "strain" => doubt?.Derivative,
            "von_mises" => doubt?.VonMises,
            _ => doubt?.Flux,
        }))];
    }

    public Point At { get; }

    public Point? Side { get; }

    /// <summary>The principal stresses move by at most three times the most that a component does.</summary>
    public string? Principal => principal is null || !IsFinite || !Converges ? null
        : $"principal stresses {Writing.Known(principal, 3 * Quantities[1].Uncertainty)}, von Mises {Writing.Known(Quantities[3].Values, Quantities[3].Uncertainty)}";

    public string Place => At.Z == 0 && dimension == 3 ? $"{At.ToString()[..^1]}, 0)" : At.ToString();

    public (string Name, double[] Values, double? Uncertainty)[] Quantities { get; }

    public bool IsFinite => Quantities.All(quantity => quantity.Values.All(double.IsFinite));

    public bool Converges => Quantities.All(quantity => quantity.Uncertainty is not double.PositiveInfinity);

    public void Write(Utf8JsonWriter json)
    {
        json.Numbers("at", At.Parts(dimension));
        Array.ForEach(Quantities, quantity => json.Quantity(quantity.Name, quantity.Values));
        if (principal is not null)
        {
            json.Numbers("principal_stresses", principal);
        }

        json.Uncertainty([.. Quantities.Select(quantity => (quantity.Name, quantity.Uncertainty)), ("principal_stresses", principal is null ? null : 3 * Quantities[1].Uncertainty)]);
    }

    public override string ToString() => string.Join(", ", Quantities.Take(2).Select(quantity => $"{quantity.Name} {Writing.Known(quantity.Values, quantity.Uncertainty)}"));
}
