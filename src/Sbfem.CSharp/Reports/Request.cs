namespace Sbfem.Reports;

/// <summary>What a report is asked to hold, by a problem file or by a problem alone.</summary>
internal sealed record Request(Problem Problem)
{
    public IReadOnlyList<(Point At, Point? Side)> Probes { get; init; } = Problem.Probes;

    internal IEnumerable<Core.SampleLine> Lines { get; init; } = Problem.Inner.Walls.Select(wall => new Core.SampleLine(wall.Item1, wall.Item2, 101, true));

    public IReadOnlyList<Field>? Exact { get; init; }

    public double? Moment { get; init; }

    public double MeshSeconds { get; init; }

    public IReadOnlyList<string> InputFiles { get; init; } = Problem.Mesh.SourceFiles;

    public IEnumerable<KeyValuePair<string, string>> Parameters { get; init; } = [];
}
