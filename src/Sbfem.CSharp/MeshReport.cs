namespace Sbfem;

/// <summary>A description of a mesh: its counts, groups, repairs and worst cells.</summary>
/// <param name="mesh">The mesh to describe.</param>
public sealed class MeshReport(Mesh mesh)
{
    private readonly Reports.MeshRecord record = new(mesh.NotNull());

    /// <summary>One JSON object; docs/command.md lists its keys.</summary>
    public string ToJson() => Reports.Json.Write(record);

    /// <summary>A short report for people.</summary>
    public override string ToString() => Writing.Table(record.Rows());
}
