using System.Text.Json;

namespace Sbfem;

/// <summary>The solution at a point that a report or a study shows, with its uncertainties if there is an estimate.</summary>
internal sealed class Probe
{
    private readonly int dimension;

    public Probe(Solution solution, Point at)
    {
        (At, dimension) = (at, solution.Problem.Mesh.Dimension);
        var doubt = solution.Estimate?.UncertaintyAt(at);
        Quantities = [.. SampleTable.Quantities(solution.Inner.At(at.Inner).Get(), dimension).Select(quantity => (quantity.Name, quantity.Values, quantity.Name switch
        {
            "value" or "displacement" => doubt?.Value,
            "gradient" or "strain" => doubt?.Derivative,
            "von_mises" => doubt?.VonMises,
            _ => doubt?.Flux,
        }))];
    }

    public Point At { get; }

    public string Place => At.Z == 0 && dimension == 3 ? $"{At.ToString()[..^1]}, 0)" : At.ToString();

    public (string Name, double[] Values, double? Uncertainty)[] Quantities { get; }

    public bool IsFinite => Quantities.All(quantity => quantity.Values.All(double.IsFinite));

    public bool Converges => Quantities.All(quantity => quantity.Uncertainty is not double.PositiveInfinity);

    public void Write(Utf8JsonWriter json)
    {
        json.Numbers("at", At.Parts(dimension));
        Array.ForEach(Quantities, quantity => json.Quantity(quantity.Name, quantity.Values));
        json.Uncertainty([.. Quantities.Select(quantity => (quantity.Name, quantity.Uncertainty))]);
    }

    public override string ToString() => string.Join(", ", Quantities.Take(2).Select(quantity => $"{quantity.Name} {Writing.Known(quantity.Values, quantity.Uncertainty)}"));
}
