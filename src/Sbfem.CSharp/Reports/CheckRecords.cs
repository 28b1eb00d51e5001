namespace Sbfem.Reports;

/// <summary>The results in the cells of one material.</summary>
internal sealed class MaterialRecord(string name, MaterialResult found, Solution solution)
{
    public string? Name => string.IsNullOrEmpty(name) ? null : name;
    public double Measure => found.Measure;
    public ExtremesRecord Extremes { get; } = new(found.Extremes, solution);
    public Measured? SafetyFactor => found.SafetyFactor;
    public Dictionary<string, double>? Uncertainty => Json.Uncertainties(("safety_factor", found.SafetyFactor?.Uncertainty));

    public override string ToString() => Extremes.Range + (SafetyFactor is null ? "" : $"; factor of safety {SafetyFactor}");
}

/// <summary>A line of the output, with its membrane and bending stress if it is linearised.</summary>
internal sealed class LineRecord(Point from, Point to, WallStress? wall, Problem problem)
{
    public double[] From => from.Parts(problem.Mesh.Dimension);
    public double[] To => to.Parts(problem.Mesh.Dimension);
    public double[]? Membrane => wall?.Membrane.Parts(problem.Mesh.Dimension, problem.IsAxisymmetric);
    public double[]? Bending => wall?.Bending.Parts(problem.Mesh.Dimension, problem.IsAxisymmetric);
    public Dictionary<string, double>? Uncertainty => Json.Uncertainties(("membrane", wall?.Uncertainty), ("bending", wall?.Uncertainty));

    public static LineRecord[] Of(IEnumerable<Core.SampleLine> lines, Solution solution)
    {
        var walls = new Queue<WallStress>((solution as ElasticitySolution)?.Walls ?? []);
        return [.. lines.Select(line => new LineRecord(Point.Of(line.From), Point.Of(line.To), line.IsLinearised && walls.Count > 0 ? walls.Dequeue() : null, solution.Problem))];
    }

    public IEnumerable<string[]> Rows(int index) => wall is null ? [] :
    [
        [$"line {index + 1}", wall.ToString()],
        ["", $"membrane {Writing.Known(Membrane!, wall.Uncertainty)}"],
        ["", $"bending at {Writing.Brief(From)}: {Writing.Known(Bending!, wall.Uncertainty)}"],
    ];
}
