using System.Text.Json.Serialization;
using static Sbfem.Writing;

namespace Sbfem.Reports;

/// <summary>What the report of any analysis holds. Its properties are the keys of the JSON, and its text is made from them.</summary>
internal abstract record RunRecord
{
    protected RunRecord(Problem problem, Core.Statistics statistics, IReadOnlyList<AccuracyStep> steps, StopReason stop)
    {
        Dimension = problem.Mesh.Dimension;
        LengthUnit = problem.Mesh.LengthUnit;
        Accuracy = steps.Count > 0 ? new(steps, stop, problem) : null;
        Cells = steps.Count > 0 ? steps[^1].Cells : problem.Mesh.WholeCellCount;
        Statistics = statistics;
        MeasureName = Dimension == 2 && !problem.IsAxisymmetric ? "area" : "volume";
        Breadth = problem.IsAxisymmetric ? ", axisymmetric" : problem.Inner.Thickness is { } thickness ? $", thickness {Brief(thickness.Value)}" : "";
    }

    /// <summary>Of a load case, or a step of a deck.</summary>
    [JsonPropertyOrder(-2)] public string? Name { get; init; }
    [JsonPropertyOrder(-1)] public int Dimension { get; }
    [JsonPropertyOrder(-1)] public string? LengthUnit { get; }
    [JsonPropertyOrder(-1)] public long Cells { get; }
    [JsonPropertyOrder(-1)] public int Order { get; init; }
    [JsonPropertyOrder(-1)] public long Dofs { get; init; }
    [JsonPropertyOrder(-1)] public double Measure { get; init; }
    [JsonPropertyOrder(-1)] public double BoundaryMeasure { get; init; }
    [JsonPropertyOrder(-1)] public AccuracyRecord? Accuracy { get; }
    public IReadOnlyList<string> Warnings => Diagnostics.Messages();
    public IReadOnlyList<Diagnostic> Diagnostics { get; init; } = [];
    public string Solver => Statistics.Solver;
    public int Iterations => Statistics.Iterations;
    public int DistinctElements => Statistics.DistinctElements;
    public SecondsRecord? Seconds { get; init; }
    public string? Governing { get; init; }

    /// <summary>Each is a <see cref="RunRecord"/>, of whichever kind.</summary>
    public object[]? Cases { get; init; }

    internal Core.Statistics Statistics { get; }

    private string MeasureName { get; }
    private string Breadth { get; }

    /// <summary>The lines of the text, each as a label and a value.</summary>
    public IEnumerable<string[]> Rows() => [.. RunRows(), .. TotalRows(), .. ResultRows()];

    public abstract IEnumerable<Answer> Answers(UnitLabels units);

    /// <summary>What passes through the boundaries, points, contacts and sections.</summary>
    public virtual IEnumerable<string[]> TotalRows() => [];

    public abstract IEnumerable<string[]> ResultRows();

    /// <summary>How the run went.</summary>
    public virtual IEnumerable<string[]> RunRows() =>
    [
        ["mesh", $"{Dimension}D, {Count(Cells)} cells, {MeasureName} {Brief(Measure)}{Breadth}{(LengthUnit is null ? "" : $", lengths in {LengthUnit}")}"],
        ["unknowns", $"{Count(Dofs)} at order {Order}"],
        ["solver", $"{Solver}{(Iterations > 0 ? $" in {Iterations} iterations" : "")}, {Brief(Seconds!.Total, "F2")} s in all"],
        .. Accuracy is null ? [] : new string[][] { ["accuracy", Accuracy.ToString()] },
    ];
}

/// <summary><c>Accuracy</c> is the time of refinement beyond the last step's elements and solve.</summary>
internal sealed record SecondsRecord(double Mesh, double Elements, double Solve, double? Accuracy, double Results)
{
    public double Total => Mesh + Elements + Solve + (Accuracy ?? 0) + Results;
}

internal sealed class AccuracyRecord(IReadOnlyList<AccuracyStep> steps, StopReason stop, Problem problem)
{
    private static readonly string[] StopNames =
        ["not asked", "reached", "round-off", "memory", "unknowns", "seconds", "infinite energy", "no progress", "model", "interrupted"];

    public double Error => Steps[^1].Error;
    public double Asked => problem.Accuracy ?? problem.Uncertainty ?? double.NaN;
    public double Uncertainty => Steps[^1].Uncertainty;
    public bool Reached => stop == StopReason.Reached;
    public string Stop => StopNames[(int)stop];
    public StepRecord[] Steps { get; } =
        [.. steps.Select(step => new StepRecord(step.Dofs, step.Cells, step.Order, step.Error, step.Uncertainty ?? double.NaN, step.Seconds))];

    public override string ToString()
    {
        var count = Steps.Length == 1 ? "1 step" : $"{Steps.Length} steps";
        var outcome = Reached ? $"reached in {count}" : $"not reached in {count} ({Stop})";
        var error = $"error about {Brief(Error, "0.0e0")}";
        var known = double.IsFinite(Uncertainty) ? $"numbers known to {Brief(100 * Uncertainty, "G2")}%" : error;
        return problem.Accuracy is not null ? $"{error}; {Brief(Asked, "0.###e0")} {outcome}"
            : problem.Uncertainty is not null && stop == StopReason.InfiniteEnergy ? $"{known} in {count}, but for those that do not converge"
            : problem.Uncertainty is not null ? $"{known}; {Brief(100 * Asked)}% {outcome}" : error;
    }
}

internal sealed record StepRecord(long Dofs, int Cells, int Order, double Error, double Uncertainty, double Seconds);
