namespace Sbfem.Reports;

/// <summary>The report of a homogenization.</summary>
internal sealed record PeriodicCellRecord : RunRecord
{
    private readonly EffectiveMaterial material;

    public PeriodicCellRecord(Request request, EffectiveMaterial material) : base(request.Problem, material.Inner.Statistics, material.Steps, material.Stop)
    {
        this.material = material;
        (Order, Dofs, Measure, BoundaryMeasure) = (material.Inner.Order, material.Inner.Dofs, request.Problem.Mesh.Measure, request.Problem.Mesh.BoundaryMeasure);
        Fields = [.. material.Components.Select((name, i) => new UnitFieldRecord(name, ProbeRecord.Of(request.Probes, () => material.Field(i))))];
        Diagnostics = material.Diagnostics;
    }

    public double[][] Effective => material.Matrix.ToRowArrays();
    public Dictionary<string, double>? Uncertainty => Json.Uncertainties(("effective", material.Uncertainty?.Enumerate().Max()));
    public IReadOnlyList<string> Components => material.Components;
    public string Convention => material.Convention;
    public double[][] Box => [material.Min.Parts(Dimension), material.Max.Parts(Dimension)];
    public FractionRecord[] Fractions => [.. material.Fractions.Select(part => new FractionRecord(part.Name, part.Fraction))];
    public double[][] Blocked => [.. material.Blocked.Select(way => way.Parts(Dimension))];
    public double[]? Young => IfAny(material.Young);
    public double[]? Poisson => IfAny(material.Poisson);
    public double[]? Shear => IfAny(material.Shear);
    public double[]? Tortuosity => IfAny(material.Tortuosity);
    public UnitFieldRecord[] Fields { get; }

    public override IEnumerable<string[]> ResultRows() =>
        Fields.SelectMany(unit => unit.Probes.Select(probe => new[] { $"field {unit.Component} at {probe.Place}", probe.ToString() }));

    public override IEnumerable<Answer> Answers(UnitLabels units) => Components.Select((name, i) => new Answer(
        $"{material.MatrixName} {name}", material.Entry(i, i), material.Problem is ElasticityProblem ? units.Stress : null, "effective"));

    private static double[]? IfAny(IReadOnlyList<double> values) => values.Count > 0 ? [.. values] : null;
}

internal sealed record FractionRecord(string Name, double Fraction);

internal sealed record UnitFieldRecord(string Component, ProbeRecord[] Probes);
