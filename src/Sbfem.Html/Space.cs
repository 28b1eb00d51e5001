using Sbfem.Core.Formats;

namespace Sbfem.Html;

/// <summary>The coordinates of a page: the body's centre is 0 and its diameter 1, so that a graphics card's single precision is enough.</summary>
internal sealed class Space(Mesh mesh)
{
    private readonly Core.Point centre = mesh.Inner.Bounds.Middle;
    private readonly double size = mesh.Inner.Bounds.Diameter;

    public double[] Place(Core.Point at) => Rounded((at - centre) / size, 8);

    public PageData Page(bool isAxisymmetric, GeometryData[] geometries, SymbolSetData[][] symbols) =>
        new(mesh.Dimension, [centre.X, centre.Y, centre.Z], size, isAxisymmetric ? ["radial", "axial", "hoop"] : ["x", "y", "z"], geometries, symbols);

    public GeometryData Geometry(Layer surface, Layer? interior, LayerLines lines) =>
        new(Packed(surface), interior is null ? null : Packed(interior), Packing.Whole(lines.Outline), Packing.Whole(lines.Edges), surface.IsCoarse);

    public SymbolSetData[] Symbols(IEnumerable<SymbolSet> sets) =>
    [
        .. sets.Select(set => new SymbolSetData(
            set.Title, set.Text, set.IsLoad, Array.ConvertAll(set.Symbols, symbol => (int)symbol.Shape),
            [.. set.Symbols.SelectMany(symbol => (double[])[.. Rounded((symbol.At - centre) / size, 5), .. Rounded(symbol.Outward, 2), .. Rounded(symbol.Way, 2)])])),
    ];

    private static double[] Rounded(Core.Point vector, int decimals) => [Math.Round(vector.X, decimals), Math.Round(vector.Y, decimals), Math.Round(vector.Z, decimals)];

    private LayerData Packed(Layer layer) => new(
        [.. Enumerable.Range(0, mesh.Dimension).Select(axis => Packing.Real(Array.ConvertAll(layer.Points, at => (at[axis] - centre[axis]) / size), 0, 1.0 / (1 << 23)))],
        Packing.Whole(layer.Simplices, layer.Corners));
}
