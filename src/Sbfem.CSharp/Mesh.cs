using Meshes = Sbfem.Core.MeshModule;

namespace Sbfem;

/// <summary>How well a cell's scaling centre sees its facets.</summary>
/// <param name="Cell">The cell's number in its file, or its index.</param>
/// <param name="Centre">Its scaling centre.</param>
/// <param name="Quality">The least distance from the centre to a facet, over the greatest to a corner: 0.71 for a square.</param>
public readonly record struct CellQuality(long Cell, Point Centre, double Quality);

/// <summary>
/// Star-shaped polygons or polyhedra that meet facet to facet. A mesh is checked and mended when it is built, and never
/// changes: every method gives a new one. Faults throw an <see cref="InputException"/>.
/// </summary>
public sealed partial class Mesh
{
    internal Mesh(Core.Mesh inner) => Inner = inner;

    /// <summary>2 or 3.</summary>
    public int Dimension => Inner.Dimension;

    /// <summary>The S-elements. A cell that was not star-shaped counts once for each of its pieces.</summary>
    public int CellCount => Inner.CellCount;

    /// <summary>The cells as the source gave them, less those removed.</summary>
    public int SourceCellCount => Inner.SourceCellCount;

    /// <summary>The number of edges in 2D, and of triangles and quadrilaterals in 3D.</summary>
    public int FacetCount => Inner.FacetCount;

    /// <summary>The number of vertices.</summary>
    public int PointCount => Inner.PointCount;

    /// <summary>The number of parts that share no facet with each other.</summary>
    public int PieceCount => Meshes.pieceCount(Inner);

    /// <summary>The lowest corner of the bounding box.</summary>
    public Point Min => Point.Of(Inner.Bounds.Min);

    /// <summary>The highest corner of the bounding box.</summary>
    public Point Max => Point.Of(Inner.Bounds.Max);

    /// <summary>The unit of its coordinates, such as "mm"; null unless its file states one or one was asked for.</summary>
    public string? LengthUnit => Inner.LengthUnit?.Value;

    /// <summary>The numbered faces of a CAD model, each with its kind, area, centre and radius. Other meshes have none.</summary>
    public CadFace[] GetFaces() => [.. Meshes.faces(Inner).Select(CadFace.Of)];

    /// <summary>The area or volume.</summary>
    public double Measure => Meshes.measure(Inner);

    /// <summary>The perimeter or surface. Both faces of a crack count.</summary>
    public double BoundaryMeasure => Meshes.boundaryMeasure(Inner);

    /// <summary>The names of the groups of cells.</summary>
    public IReadOnlyList<string> CellGroups => Core.SelectionModule.cellGroups(Inner).Frozen();

    /// <summary>The names of the groups of facets, with xmin, xmax and so on.</summary>
    public IReadOnlyList<string> FacetGroups => Core.SelectionModule.facetGroups(Inner).Frozen();

    /// <summary>The names of a 3D mesh's groups of edges. In 2D an edge is a facet.</summary>
    public IReadOnlyList<string> EdgeGroups => Core.SelectionModule.edgeGroups(Inner).Frozen();

    /// <summary>The names of the groups of points, with the node sets.</summary>
    public IReadOnlyList<string> PointGroups => Core.SelectionModule.pointGroups(Inner).Frozen();

    /// <summary>What was mended when the mesh was built, and what looks doubtful.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics => Inner.Diagnostics.Translate();

    /// <summary>The messages of the <see cref="Diagnostics"/>.</summary>
    public IReadOnlyList<string> Warnings => Diagnostics.Messages();

    /// <summary>The full path of the file that the mesh was read from, or null.</summary>
    public string? SourceFile => Inner.SourceFile?.Value;

    /// <summary>All files that the mesh came from: the main file, and then its pieces or the further drawings.</summary>
    public IReadOnlyList<string> SourceFiles => Inner.SourceFiles.Frozen();

    internal Core.Mesh Inner { get; }

    /// <summary>Reads a Gmsh, VTK, Abaqus, CalculiX, Exodus II, Neper, OFF or OBJ file, and with the program Gmsh MED, UNV, Nastran or Medit. It takes what <see cref="Import(string, MeshOptions)"/> does too.</summary>
    /// <param name="path">The file; its content, or else its extension, tells the format.</param>
    /// <param name="merge">Whether to join coincident points. By default they are joined only if every cell has its own.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Mesh Load(string path, bool? merge = null, CancellationToken cancellation = default) =>
        new(Meshes.loadWith(SolveOptions.Settings(null, null, cancellation), Interop.Optional(merge), path.NotNull()).Get());

    /// <summary>Meshes an image (PNG, TIFF, NumPy, VTK or raw bytes), a DXF drawing, or with the program Gmsh a STEP, IGES, BREP or STL model.</summary>
    public static Mesh Import(string path, MeshOptions options) => Import(path, options, null, default);

    /// <inheritdoc cref="Import(string, MeshOptions)"/>
    public static Mesh Import(string path, MeshOptions options, IProgress<SolveProgress>? progress, CancellationToken cancellation) =>
        new(Meshes.import(SolveOptions.Settings(null, progress, cancellation), options.NotNull().Inner, path.NotNull()).Get());

    /// <summary>Meshes what is left when the shapes are laid over each other in order.</summary>
    public static Mesh FromShapes(params IEnumerable<Shape> shapes) => FromShapes(shapes, new());

    /// <inheritdoc cref="FromShapes(IEnumerable{Shape})"/>
    public static Mesh FromShapes(IEnumerable<Shape> shapes, MeshOptions options) => FromShapes(shapes, options, null, default);

    /// <inheritdoc cref="FromShapes(IEnumerable{Shape})"/>
    public static Mesh FromShapes(IEnumerable<Shape> shapes, MeshOptions options, IProgress<SolveProgress>? progress, CancellationToken cancellation) =>
        new(Meshes.ofShapesWith(SolveOptions.Settings(null, progress, cancellation), options.NotNull().Inner, shapes.NoneNull().Select(shape => shape.Inner)).Get());

    /// <summary>Meshes a picture, with a group of cells for each value.</summary>
    /// <param name="pixels">By row and column. The first row is the top one.</param>
    /// <param name="options">The spacing, a threshold, voids, and the size of the widest cell.</param>
    public static Mesh FromPixels<T>(T[,] pixels, MeshOptions? options = null) where T : System.Numerics.INumberBase<T>
    {
        var width = pixels.NotNull().GetLength(1);
        return FromPixels([width, pixels.GetLength(0)], i => double.CreateTruncating(pixels[i / width, i % width]), options);
    }

    /// <summary>Meshes a stack of pictures, with a group of cells for each value.</summary>
    /// <param name="voxels">By layer, row and column. The first row of each layer is its top one.</param>
    /// <param name="options">The spacing, a threshold, voids, and the size of the widest cell.</param>
    public static Mesh FromVoxels<T>(T[,,] voxels, MeshOptions? options = null) where T : System.Numerics.INumberBase<T>
    {
        var (height, width) = (voxels.NotNull().GetLength(1), voxels.GetLength(2));
        return FromPixels([width, height, voxels.GetLength(0)], i => double.CreateTruncating(voxels[i / width / height, i / width % height, i % width]), options);
    }

    /// <summary>Equal rectangles or bricks, with two or three counts of cells.</summary>
    public static Mesh Grid(Point min, Point max, params int[] cells) => new(Meshes.grid(min.Parts(cells.NotNull().Length), max.Parts(cells.Length), cells).Get());

    /// <summary>Lloyd-relaxed Voronoi cells in a box, which is 3D if its corners differ in z.</summary>
    public static Mesh Voronoi(Point min, Point max, int cells, int seed = 1) =>
        new(Meshes.voronoi(min.Parts(DimensionOf(min, max)), max.Parts(DimensionOf(min, max)), cells, seed).Get());

    /// <summary>A balanced quadtree or octree whose cells are no wider than <paramref name="size"/>.</summary>
    public static Mesh Tree(Point min, Point max, Field size) =>
        new(Meshes.tree(min.Parts(DimensionOf(min, max)), max.Parts(DimensionOf(min, max)), size.NotNull().Inner).Get());

    /// <inheritdoc cref="Tree(Point, Point, Field)"/>
    public static Mesh Tree(Point min, Point max, Func<Point, double> size) => Tree(min, max, Field.From(size));

    /// <summary>Polygons, each as positions in <paramref name="points"/>, in either direction.</summary>
    public static Mesh FromPolygons(IEnumerable<Point> points, IEnumerable<IReadOnlyList<int>> polygons) =>
        new(Meshes.ofPolygons(points.Inner(), polygons.NoneNull()).Get());

    /// <summary>Tetrahedra, pyramids, wedges and hexahedra, with their corners in the order of Gmsh and VTK.</summary>
    public static Mesh FromSolids(IEnumerable<Point> points, IEnumerable<IReadOnlyList<int>> solids) =>
        new(Meshes.ofSolids(points.Inner(), solids.NoneNull()).Get());

    /// <summary>Polyhedra, each as a list of faces, and each face as positions in <paramref name="points"/>.</summary>
    public static Mesh FromPolyhedra(IEnumerable<Point> points, IEnumerable<IReadOnlyList<IReadOnlyList<int>>> polyhedra) =>
        new(Meshes.ofPolyhedra<IReadOnlyList<IReadOnlyList<int>>, IReadOnlyList<int>>(points.Inner(), polyhedra.NoneNull().Select(faces => faces.NoneNull(nameof(polyhedra)))).Get());

    /// <summary>Joins coincident points, which closes cracks.</summary>
    public Mesh Merge() => new(Meshes.merge(Inner).Get());

    /// <summary>Drops the selected cells.</summary>
    public Mesh Remove(Selection cells) => new(Meshes.remove(cells.NotNull().Inner, Inner).Get());

    /// <summary>Opens a crack along the inner facets whose centre meets a condition such as <c>"y == 0 and x &lt; 1"</c>.</summary>
    public Mesh Cut(string condition) => Cut(Selection.Where(condition));

    /// <summary>Opens a crack along the inner facets whose centre meets a condition.</summary>
    public Mesh Cut(Func<Point, bool> condition) => Cut(Selection.Where(condition));

    /// <summary>Opens a crack along the selected inner facets.</summary>
    public Mesh Cut(Selection facets) => new(Meshes.cutAlong(facets.NotNull().Inner, Inner).Get());

    /// <summary>Cuts every facet into so many parts in each direction. The cells stay as they are.</summary>
    public Mesh Split(int parts) => new(Meshes.split(parts, Inner).Get());

    /// <summary>Cuts every cell into one piece for each of its vertices, which about halves the cell size.</summary>
    public Mesh Refine() => new(Meshes.refine(Inner).Get());

    /// <summary>
    /// Cuts the cells with these indices to half their size, and such neighbours as would get too many facets. Curves are
    /// followed. Groups and conditions on position select what they did before, so a problem stays the same.
    /// </summary>
    public Mesh Refine(IEnumerable<int> cells) => new(Meshes.refineCells(cells.NotNull(), Inner).Get());

    /// <summary>
    /// Adds the cells with these indices to a group. In a mesh from your own lists, a cell's index is its place in them,
    /// and stands for all its pieces if it was cut up.
    /// </summary>
    public Mesh WithCellGroup(string name, IEnumerable<int> cells) => new(Meshes.withCellGroup(name.NotNull(), cells.NotNull(), Inner).Get());

    /// <summary>Adds the cells with these source numbers to a group; see <see cref="GetSourceNumbers"/>.</summary>
    public Mesh WithSourceCellGroup(string name, IEnumerable<long> numbers) => new(Meshes.withSourceCellGroup(name.NotNull(), numbers.NotNull(), Inner).Get());

    /// <summary>Adds the selected facets inside the body to a group, which can then be held, loaded or cut along.</summary>
    public Mesh WithInnerFacetGroup(string name, Selection facets) => new(Meshes.withInnerFacetGroup(name.NotNull(), facets.NotNull().Inner, Inner).Get());

    /// <summary>Adds the selected facets to a group. A condition alone picks among those of the boundary.</summary>
    public Mesh WithFacetGroup(string name, Selection facets) => new(Meshes.withFacetGroup(name.NotNull(), facets.NotNull().Inner, Inner).Get());

    /// <summary>The vertices, as a new array.</summary>
    public Point[] GetPoints() => Array.ConvertAll(Meshes.points(Inner), Point.Of);

    /// <summary>
    /// Each cell's vertices, as positions in <see cref="GetPoints"/>. A polygon's run counter-clockwise, and a tetrahedron's or
    /// a hexahedron's are in the order of Gmsh and VTK. Other polyhedra have no order; see <see cref="GetCellFacets"/>.
    /// </summary>
    public int[][] GetCells() => Meshes.cellVertices(Inner);

    /// <summary>Each facet's corners, as positions in <see cref="GetPoints"/>.</summary>
    public int[][] GetFacets() => [.. Enumerable.Range(0, FacetCount).Select(Inner.FacetCorners)];

    /// <summary>Each cell's facets, as positions in <see cref="GetFacets"/>.</summary>
    public int[][] GetCellFacets() => [.. Enumerable.Range(0, CellCount).Select(Inner.CellFacets)];

    /// <summary>Each cell's scaling centre.</summary>
    public Point[] GetCentres() => [.. Enumerable.Range(0, CellCount).Select(cell => Point.Of(Inner.Centre(cell)))];

    /// <summary>Each cell's number in its source: its place in your list, or its number in its file. Repairs and edits keep it.</summary>
    public long[] GetSourceNumbers() => Meshes.sourceNumbers(Inner);

    /// <summary>The points of a group or a node set, as the mesh's file gave them. They need not be vertices.</summary>
    public Point[] GetGroupPoints(string name) => Array.ConvertAll(Meshes.pointsOfGroup(name.NotNull(), Inner).Get(), Point.Of);

    /// <summary>The two ends of each edge in a group, as the mesh's file gave them.</summary>
    public (Point From, Point To)[] GetGroupEdges(string name) =>
        Array.ConvertAll(Meshes.edgesOfGroup(name.NotNull(), Inner).Get(), edge => (Point.Of(edge.Item1), Point.Of(edge.Item2)));

    /// <summary>The indices of the selected cells.</summary>
    public IReadOnlyList<int> SelectCells(Selection cells) => Meshes.selectCells(cells.NotNull().Inner, Inner).Get().Frozen();

    /// <summary>The indices of the selected facets. A condition alone picks among those of the boundary.</summary>
    public IReadOnlyList<int> SelectFacets(Selection facets) => Meshes.selectFacets(facets.NotNull().Inner, Inner).Get().Frozen();

    /// <summary>The index of the cell that holds a point, or null.</summary>
    public int? Locate(Point point) => Meshes.locate(point.Inner, Inner)?.Value;

    /// <summary>So many cells of the lowest quality, the worst first.</summary>
    public IReadOnlyList<CellQuality> WorstCells(int count) =>
        Meshes.worstCells(count, Inner).Select(cell => new CellQuality(cell.Label, Point.Of(cell.Centre), cell.Quality)).Frozen();

    /// <summary>Writes a .vtu file that reads back with its groups and curves.</summary>
    public void Save(string path) => Meshes.save(path.NotNull(), Inner).Get();

    /// <summary>The dimension and the number of cells.</summary>
    public override string ToString() => Inner.ToString();

    private static Mesh FromPixels(int[] counts, Func<int, double> valueAt, MeshOptions? options) =>
        new(Meshes.ofPixels(Core.Settings.Default, (options ?? new()).Inner, counts, Microsoft.FSharp.Core.FuncConvert.FromFunc(valueAt)).Get());

    private static int DimensionOf(Point min, Point max) => min.Z == max.Z ? 2 : 3;
}
