using static Sbfem.Writing;

namespace Sbfem.Reports;

/// <summary>The solution at a point, with its uncertainties if there is an estimate.</summary>
internal sealed class ProbeRecord
{
    public ProbeRecord(Solution solution, Point at, Point? side)
    {
        var dimension = solution.Problem.Mesh.Dimension;
        var sample = (side is { } toward ? solution.Inner.AtSide(at.Inner, toward.Inner) : solution.Inner.At(at.Inner)).Get();
        var doubt = side is null ? solution.Estimate?.UncertaintyAt(at) : solution.Estimate?.UncertaintyAt(at, side.Value);
        (Point, Side, At) = (at, side, at.Parts(dimension));
        Quantities = SampleTable.Quantities(sample, dimension, solution.Problem.IsAxisymmetric);
        if (sample is Core.Sample.Elastic { stress.Principal: var (first, second, third) })
        {
            // The principal stresses move by at most three times the most that a component does.
            PrincipalStresses = [first, second, third];
            Uncertainty = Json.Uncertainties(
                ("displacement", doubt?.Value), ("stress", doubt?.Flux), ("strain", doubt?.Derivative),
                ("von_mises", doubt?.VonMises), ("principal_stresses", 3 * doubt?.Flux));
        }
        else
        {
            Uncertainty = Json.Uncertainties(("value", doubt?.Value), ("gradient", doubt?.Derivative), ("flux", doubt?.Flux));
        }
    }

    public double[] At { get; }
    public double? Value => Quantity("value")?[0];
    public double[]? Gradient => Quantity("gradient");
    public double[]? Flux => Quantity("flux");
    public double[]? Displacement => Quantity("displacement");
    public double[]? Stress => Quantity("stress");
    public double[]? Strain => Quantity("strain");
    public double? VonMises => Quantity("von_mises")?[0];
    public double[]? PrincipalStresses { get; }
    public Dictionary<string, double>? Uncertainty { get; }

    internal Point Point { get; }
    internal Point? Side { get; }
    internal (string Name, double[] Values)[] Quantities { get; }
    internal string Place => At is [_, _, 0] ? $"{Point.ToString()[..^1]}, 0)" : Point.ToString();
    internal bool IsFinite => Quantities.All(quantity => quantity.Values.All(double.IsFinite));
    internal bool Converges => Uncertainty?.Any(own => own.Key is not ("value" or "displacement") && double.IsPositiveInfinity(own.Value)) != true;

    public static ProbeRecord[] Of(IReadOnlyList<(Point At, Point? Side)> probes, Func<Solution> solution) =>
        [.. probes.Select(probe => new ProbeRecord(solution(), probe.At, probe.Side))];

    public Answer Answer(string name, UnitLabels units) => VonMises is { } stress
        ? new($"von Mises at {name}", Known([stress], Uncertainty?["von_mises"]), units.Stress, $"at {Place}", stress)
        : new($"{units.ValueName} at {name}", Known([Value!.Value], Uncertainty?["value"]), units.Value, $"at {Place}", Value.Value);

    public IEnumerable<string[]> Rows()
    {
        yield return [Side is { } side ? $"probe {Place} toward {side}" : $"probe {Place}", ToString()];
        if (PrincipalStresses is { } principal && IsFinite && Converges)
        {
            yield return ["", $"principal stresses {Known(principal, Uncertainty?["principal_stresses"])}, von Mises {Known([VonMises!.Value], Uncertainty?["von_mises"])}"];
        }
    }

    public override string ToString() =>
        string.Join(", ", Quantities.Take(2).Select(quantity => $"{quantity.Name} {Known(quantity.Values, Uncertainty?[quantity.Name])}"));

    private double[]? Quantity(string name) => Array.Find(Quantities, quantity => quantity.Name == name).Values;
}
