using static Sbfem.Writing;

namespace Sbfem.Reports;

/// <summary>A face of a CAD model, whose box has a diagonal of <paramref name="size"/>.</summary>
internal sealed class FaceRecord(CadFace face, int dimension, double size)
{
    private static readonly string[] Kinds = ["plane", "cylinder", "cone", "sphere", "torus", "other"];

    public string Name => face.Name;
    public string Kind => (dimension, face.Kind) switch { (2, FaceKind.Plane) => "line", (2, FaceKind.Cylinder) => "circle", _ => Kinds[(int)face.Kind] };
    public double Area => face.Area;
    public double[] Centre => face.Centre.Parts(dimension);
    public double? Radius => face.Radius;
    public bool? Hollow => face.Radius is null ? null : face.IsHollow;
    public double[]? Normal => face.Kind == FaceKind.Plane ? face.Direction?.Parts(dimension) : null;
    public double[]? Axis => face.Kind == FaceKind.Plane ? null : face.Direction?.Parts(dimension);

    /// <summary>Rows of a label and a value. The first is the kind.</summary>
    public IEnumerable<string[]> Facts()
    {
        (string Label, string? Value)[] all =
        [
            ("kind", $"{(face.IsHollow ? "hollow " : "")}{Kind}"), (dimension == 2 ? "length" : "area", Brief(Area, "G4")), ("centre", Rounded(Centre, size)),
            ("radius", Radius is { } radius ? Brief(radius, "G4") : null), ("normal", Normal is null ? null : Rounded(Normal, 10)), ("axis", Axis is null ? null : Rounded(Axis, 10)),
        ];
        return all.Where(fact => fact.Value is not null).Select(fact => new[] { fact.Label, fact.Value! });
    }

    public override string ToString() => string.Join(", ", Facts().Select((fact, i) => i == 0 ? fact[1] : $"{fact[0]} {fact[1]}"));
}
