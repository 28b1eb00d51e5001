using System.Text.Json.Serialization;

namespace Sbfem.Html;

/// <summary>What the page's script draws. script/src/data.ts has the same records, and says what each property means.</summary>
internal sealed record PageData(int Dimension, double[] Centre, double Size, string[] Axes, GeometryData[] Geometries, SymbolSetData[][] Symbols)
{
    public SeriesData[] Series { get; init; } = [];

    public ChartData[] Charts { get; init; } = [];

    public ModelData? Model { get; init; }
}

internal sealed record LayerData(Numbers[] Points, byte[] Simplices);

internal sealed record GeometryData(LayerData Surface, LayerData? Interior, byte[] Outline, byte[] Edges, bool IsCoarse);

internal sealed record SymbolSetData(string Title, string Text, bool IsLoad, int[] Shapes, double[] Places);

internal sealed record SeriesData(string Name, string Kind, bool IsElastic, FieldData[] Fields, FrameData[] Frames, int First, bool IsTrueToScale, string? Note);

internal sealed record FieldData(string Key, string Name, string Unit);

internal sealed record FrameData(string Label, int Geometry, int Symbols, SamplesData Surface, SamplesData? Interior)
{
    public MarkData[] Marks { get; init; } = [];

    public double? Limit { get; init; }

    public double[][] Singular { get; init; } = [];

    public double[][] Fronts { get; init; } = [];

    public double? Abscissa { get; init; }

    public ChartData[] Charts { get; init; } = [];

    public ReadingData? Highest(string key) => Array.Find(Marks, mark => mark.Kind == "highest" && mark.Readings.ContainsKey(key))?.Readings[key];
}

internal sealed record SamplesData(Numbers[] Values, Numbers[] Fluxes, Numbers Doubts, Numbers? Errors);

internal sealed record MarkData(string Kind, string Name, double[] At, Dictionary<string, ReadingData> Readings);

internal sealed record ReadingData(double Value, double? Doubt, string Text);

internal sealed record ChartData(string Title, string X, string Y, CurveData[] Curves, bool IsLogarithmic = false, bool FollowsFrames = false);

internal sealed record CurveData(string Name, double[] X, double[] Y, double[]? Doubts = null);

internal sealed record ModelData(PartData[] Faces, PartData[] Solids, PartData[] Groups, byte[] FaceOf, byte[] SolidOf, byte[] OutlineFaces, byte[] OutlineSolids, byte[]? InteriorSolids)
{
    public double[][] Cracks { get; init; } = [];
}

internal sealed record PartData(string Title, string[][] Facts, string? Lines, string? Note, int[]? Faces = null);

/// <summary>The serialiser writes &lt; and &amp; as escapes, so no text can end the element that holds it.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    GenerationMode = JsonSourceGenerationMode.Metadata,
    Converters = [typeof(Reports.Json.NumberConverter)])]
[JsonSerializable(typeof(PageData))]
internal sealed partial class PageJson : JsonSerializerContext;
