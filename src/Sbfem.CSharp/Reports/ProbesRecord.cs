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
    public ProbeRecord[] Probes { get; } = [.. points.Select(at => new ProbeRecord(solution, at, null))];
    public IReadOnlyList<string> Warnings => Diagnostics.Messages();
    public IReadOnlyList<Diagnostic> Diagnostics { get; } = [.. solution.Diagnostics, .. points.SelectMany(solution.DiagnosticsAt)];

    public IEnumerable<string[]> Rows() =>
    [
        ["mesh", $"{Dimension}D, {Count(Cells)} cells"],
        ["unknowns", $"{Count(Dofs)} at order {Order}"],
        ["energy", Brief(Energy)],
        .. Probes.SelectMany(probe => probe.Rows()),
    ];
}
