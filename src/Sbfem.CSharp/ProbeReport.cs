using Sbfem.Reports;

namespace Sbfem;

/// <summary>A solution's energy and its values at some points, as text or as JSON.</summary>
public sealed class ProbeReport
{
    private readonly ProbesRecord record;

    /// <summary>Evaluates the solution at the points, which must lie in its body.</summary>
    public ProbeReport(Solution solution, IEnumerable<Point> points) => record = new(solution.NotNull(), [.. points.NotNull()]);

    /// <summary>The messages of the solution's warnings, and of those about the points.</summary>
    public IReadOnlyList<string> Warnings => record.Warnings;

    /// <summary>One JSON object, with the keys that the report of a solve has for the same things.</summary>
    public string ToJson() => Json.Write(record);

    /// <summary>A short report for people.</summary>
    public override string ToString() => Writing.Table([.. record.Rows()]);
}
