using System.Globalization;
using Sbfem.Core.Formats;
using Sbfem.Reports;
using static Sbfem.Html.Markup;
using static Sbfem.Writing;

namespace Sbfem.Html;

/// <summary>The page of a mesh, or of a problem that is not solved yet.</summary>
internal static class ModelPage
{
    private const int MostPoints = 150_000;

    /// <summary>Loads that vary are drawn as they are at a fifth of <paramref name="endTime"/>, since many start from zero.</summary>
    public static void Save(Mesh mesh, Request? request, double endTime, string path, string? title, CancellationToken cancellation)
    {
        var (space, work) = (new Space(mesh), SolveOptions.Settings(null, null, cancellation).Work);
        var view = Interop.Guard(() => ModelViewModule.create(work, mesh.Inner, MostPoints));
        List<string> warnings = [.. mesh.Warnings];
        (SymbolSetData[] symbols, double[][] cracks) = ([], []);
        try
        {
            symbols = request is null ? [] : space.Symbols(Interop.Guard(() => Symbols.ofProblem(work, 0.2 * endTime, request.Problem.Inner)));
            cracks = request is null ? [] : [.. Interop.Guard(() => Symbols.ofCracks(request.Problem.Inner)).Select(curve => curve.SelectMany(space.Place).ToArray())];
        }
        catch (InputException refused)
        {
            // The page is there to find the right face, so it is written even if an entry names a wrong one.
            warnings.Insert(0, $"{refused.Message} Until then, the supports and loads are not drawn.");
        }

        var data = space.Page(request?.Problem.IsAxisymmetric ?? false, [space.Geometry(view.Surface, view.Interior?.Value, view.Lines)], [symbols]);
        var files = request?.InputFiles ?? mesh.SourceFiles;
        Markup[] sections =
        [
            Document.Warnings(warnings, files),
            Document.Viewer,
            request is null ? Nothing : Document.Inputs(request),
            Section("section.mesh", "The mesh", Facts(new MeshRecord(mesh).Rows())),
        ];
        var subtitle = $"{mesh.Dimension}D model of {Count(mesh.SourceCellCount)} cells{(mesh.LengthUnit is { } unit ? $", in {unit}" : "")}";
        Document.Save(path, Document.TitleOf(title, files, path), subtitle, sections, data with { Model = Parts(mesh, view) with { Cracks = cracks } });
    }

    private static ModelData Parts(Mesh mesh, ModelView view)
    {
        static byte[] Through(int[] items, int[] table) => Packing.Whole(Array.ConvertAll(items, item => table[item]));
        var area = mesh.Dimension == 2 ? "length" : "area";
        PartData[] groups =
        [
            .. view.FacetGroups.Select(group => new PartData(
                group.Item1, [["group", group.Item1], [area, Brief(group.Item2, "G5")]], $"[[boundary]]\non = {Name(group.Item1)}", null, group.Item3)),
        ];
        return new(
            [.. view.Faces.Select(face => Face(mesh, face))], [.. view.Solids.Select((solid, i) => Solid(mesh, view, solid, i))], groups,
            Through(view.Surface.Facets, view.FaceOf), Through(view.Surface.Cells, view.SolidOf),
            Through(view.Lines.OutlineFacets, view.FaceOf), Through(view.Lines.OutlineCells, view.SolidOf),
            view.Interior is { } interior ? Through(interior.Value.Cells, view.SolidOf) : null);
    }

    private static PartData Face(Mesh mesh, ModelFace face)
    {
        var (number, noun) = (face.Shape.Name, mesh.Dimension == 2 ? "edge" : "face");
        var record = new FaceRecord(CadFace.Of(face.Shape), mesh.Dimension, mesh.Inner.Bounds.Diameter);
        string[] names = [.. face.Groups.Where(name => name != number)];
        var (group, condition) = (face.Selection?.Value.Item1?.Value, face.Selection?.Value.Item2?.Value);
        string?[] lines = ["[[boundary]]", group is null ? null : $"on = {Name(group)}", condition is null ? null : $"where = {Quoted(condition)}"];
        string[][] facts = [["number", number], ["name", string.Join(", ", names)], .. record.Facts()];
        return new(
            number is not "" ? $"{noun} {number}" : group is not null && condition is null ? $"{noun} {group}" : noun,
            [.. facts.Where(fact => fact[1] is not "")],
            face.Selection is null ? null : string.Join('\n', lines.OfType<string>()),
            face.Selection is null ? $"No group holds just this {noun}. Give it a name in the mesh, or pick it by a condition with \"where\"." : null);
    }

    private static PartData Solid(Mesh mesh, ModelView view, ModelSolid solid, int index)
    {
        var noun = mesh.Dimension == 2 ? "region" : "solid";
        var own = solid.Groups.FirstOrDefault(name => view.Solids.Count(other => other.Groups.Contains(name)) == 1);
        var (numbers, names) = (solid.Groups.Where(IsNumber).ToArray(), solid.Groups.Where(name => !IsNumber(name)).ToArray());
        string[][] facts = [["number", string.Join(", ", numbers)], ["name", string.Join(", ", names)], [mesh.Dimension == 2 ? "area" : "volume", Brief(solid.Measure, "G5")]];
        return new(
            solid.Groups.IsEmpty ? (view.Solids.Length == 1 ? "the body" : $"unnamed {noun} {index + 1}") : $"{noun} {string.Join(", ", solid.Groups)}",
            [.. facts.Where(fact => fact[1] is not "")],
            own is not null ? $"[[material]]\non = {Name(own)}" : view.Solids.Length == 1 ? "[[material]]" : null,
            own is not null || view.Solids.Length == 1 ? null : $"No group holds just this {noun}. Give its material first, for all cells, and then those of the others.");
    }

    private static bool IsNumber(string name) => name is "0" or [>= '1' and <= '9', ..] and { Length: < 10 } && name.All(char.IsAsciiDigit);

    private static string Name(string name) => IsNumber(name) ? name : Quoted(name);

    /// <summary>As a string of TOML.</summary>
    private static string Quoted(string text) => $"\"{string.Concat(text.Select(letter =>
        letter is '"' or '\\' ? $"\\{letter}" : char.IsControl(letter) ? string.Create(CultureInfo.InvariantCulture, $"\\u{(int)letter:X4}") : $"{letter}"))}\"";
}
