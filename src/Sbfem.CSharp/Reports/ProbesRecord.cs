using static Sbfem.Writing;

namespace Sbfem.Reports;

/// <summary>What <c>sbfem show</c> tells of a solution.</summary>
internal sealed class ProbesRecord(Solution solution, Point[] points)
{
    public int Dimension => solution.Problem.Mesh.Dimension;
    public int Cells => solution.Problem.Mesh.CellCount;
    public int Order => solution.Order;
    public long Dofs => solution.Dofs;
    public double Measure => solution.Measure;
    public double Energy => solution.Energy;
    public TotalRecord[] Boundaries { get; } = [.. solution.Boundaries.Select(total => new TotalRecord("", total.Measure, total.Total, null, null))];
    public TotalRecord[] Points { get; } = [.. solution.PointTotals.Select(total => new TotalRecord("", null, total, null, null))];
    public ProbeRecord[] Probes { get; } = [.. points.Select(at => new ProbeRecord(solution, at, null))];
    public IReadOnlyList<string> Warnings => Diagnostics.Messages();
    public IReadOnlyList<Diagnostic> Diagnostics { get; } = [.. solution.Diagnostics, .. points.SelectMany(solution.DiagnosticsAt)];

    public IEnumerable<string[]> Rows() =>
    [
        ["mesh", $"{Dimension}D, {Count(Cells)} cells"],
        ["unknowns", $"{Count(Dofs)} at order {Order}"],
        ["energy", Brief(Energy)],
        .. Boundaries.Select((total, i) => new[] { $"boundary {i + 1}", total.ToString() }),
        .. Points.Select((total, i) => new[] { $"point {i + 1}", total.ToString() }),
        .. Probes.SelectMany(probe => probe.Rows()),
    ];
}
