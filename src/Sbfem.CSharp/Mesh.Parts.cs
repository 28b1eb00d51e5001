using Meshes = Sbfem.Core.MeshModule;

namespace Sbfem;

public sealed partial class Mesh
{
    /// <summary>
    /// Whether this is one process's part of a mesh, with some cells of the others about it. Its bounds and measures are then those of
    /// the whole, and its cells, facets and points only those that it holds. All processes must make the same calls on it, and on its solutions.
    /// </summary>
    public bool IsPart => Inner.IsPart;

    /// <summary>The <see cref="SourceCellCount"/> of the whole mesh, whether this is a part of it or all.</summary>
    public long WholeCellCount => Inner.WholeCellCount;

    /// <summary><see cref="Import(string, MeshOptions)"/> for the processes of a solver: each gets its part. An image or a .pvtu is never meshed whole.</summary>
    public static Mesh ImportPart(string path, MeshOptions options, SolveOptions processes) =>
        new(Meshes.importPart(Settings(processes), options.NotNull().Inner, path.NotNull()).Get());

    /// <summary>This process's part of a grid of rectangles or bricks between two corners.</summary>
    public static Mesh GridPart(Point min, Point max, int[] cells, SolveOptions processes) =>
        new(Meshes.gridPart(Settings(processes), min.Parts(cells.NotNull().Length), max.Parts(cells.Length), cells).Get());

    /// <summary>This process's part of a balanced quadtree or octree whose cells are no wider than <paramref name="size"/>.</summary>
    public static Mesh TreePart(Point min, Point max, Field size, SolveOptions processes) =>
        new(Meshes.treePart(Settings(processes), min.Parts(DimensionOf(min, max)), max.Parts(DimensionOf(min, max)), size.NotNull().Inner).Get());

    /// <summary>This process's part of a mesh that every process has whole.</summary>
    public Mesh Part(SolveOptions processes) => new(Meshes.part(Settings(processes), Inner).Get());

    /// <summary>Writes a .pvtu file, and beside it so many .vtu pieces, which several processes can read one each.</summary>
    public void SaveInParts(string path, int parts) => SaveInParts(path, parts, null, default);

    /// <inheritdoc cref="SaveInParts(string, int)"/>
    public void SaveInParts(string path, int parts, IProgress<SolveProgress>? progress, CancellationToken cancellation) =>
        Meshes.saveInParts(SolveOptions.Settings(null, progress, cancellation), parts, path.NotNull(), Inner).Get();

    private static Core.Settings Settings(SolveOptions processes) => SolveOptions.Settings(processes.NotNull(), null, default);
}
