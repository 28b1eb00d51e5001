using static Sbfem.Writing;

namespace Sbfem.Reports;

/// <summary>The description of a mesh.</summary>
internal sealed class MeshRecord(Mesh mesh)
{
    private const int WorstShown = 5, GroupsShown = 20;

    public int Dimension => mesh.Dimension;
    public string? LengthUnit => mesh.LengthUnit;
    public int Cells => mesh.SourceCellCount;
    public int Elements => mesh.CellCount;
    public int Facets => mesh.FacetCount;
    public int Points => mesh.PointCount;
    public int Pieces => mesh.PieceCount;
    public double[] Min => mesh.Min.Parts(Dimension);
    public double[] Max => mesh.Max.Parts(Dimension);
    public double Measure => mesh.Measure;
    public double BoundaryMeasure => mesh.BoundaryMeasure;
    public GroupRecord[] CellGroups => Groups(Core.MeshModule.cellGroupSizes(mesh.Inner));
    public GroupRecord[] FacetGroups => Groups(Core.MeshModule.facetGroupSizes(mesh.Inner));
    public GroupRecord[] EdgeGroups => Groups(Core.MeshModule.edgeGroupSizes(mesh.Inner));
    public GroupRecord[] PointGroups => Groups(Core.MeshModule.pointGroupSizes(mesh.Inner));
    public FaceRecord[] Faces { get; } = [.. mesh.GetFaces().Select(face => new FaceRecord(face, mesh.Dimension, mesh.Inner.Bounds.Diameter))];
    public CellRecord[] WorstCells => [.. mesh.WorstCells(WorstShown).Select(cell => new CellRecord(cell.Cell, cell.Centre.Parts(Dimension), cell.Quality))];
    public IReadOnlyList<string> Warnings => mesh.Warnings;
    public IReadOnlyList<Diagnostic> Diagnostics => mesh.Diagnostics;

    public string[][] Rows() =>
    [
        ["cells", $"{Count(Cells)} in {Dimension}D" + (Elements > Cells ? $", cut into {Count(Elements)}" : "")],
        ["facets", Count(Facets)],
        ["points", Count(Points)],
        ["pieces", Count(Pieces)],
        ["box", $"{Brief(Min)} to {Brief(Max)}{(LengthUnit is null ? "" : $", in {LengthUnit}")}"],
        [Dimension == 2 ? "area" : "volume", Brief(Measure)],
        [Dimension == 2 ? "perimeter" : "surface", Brief(BoundaryMeasure)],
        ["cell groups", List(CellGroups)],
        ["facet groups", List(FacetGroups)],
        .. new[] { (Title: "edge groups", Groups: EdgeGroups), (Title: "point groups", Groups: PointGroups) }
            .Where(row => row.Groups.Length > 0).Select(row => new[] { row.Title, List(row.Groups) }),
        .. WorstCells.Select((cell, i) => new[] { i == 0 ? "worst cells" : "", $"{cell.Cell} at {Brief(cell.At)}, quality {Brief(cell.Quality, "G2")}" }),
        .. Faces.Select(face => new[] { $"{(Dimension == 2 ? "edge" : "face")} {face.Name}", face.ToString() }),
    ];

    private static GroupRecord[] Groups(IEnumerable<Tuple<string, int>> sizes) => [.. sizes.Select(group => new GroupRecord(group.Item1, group.Item2))];

    private static string List(GroupRecord[] groups) => groups.Length == 0
        ? "none"
        : string.Join(", ", groups.Take(GroupsShown).Select(group => $"{group.Name} ({Count(group.Count)})")) + (groups.Length > GroupsShown ? ", ..." : "");
}

internal sealed record GroupRecord(string Name, int Count);

internal sealed record CellRecord(long Cell, double[] At, double Quality);
