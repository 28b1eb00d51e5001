using System.Reflection;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Sbfem.Reports;
using static Sbfem.Html.Markup;

namespace Sbfem.Html;

/// <summary>The file of a page, and the sections that all pages have.</summary>
internal static class Document
{
    private static readonly Assembly Own = typeof(Document).Assembly;

    /// <summary>Where the script puts the model. The report reads without it.</summary>
    public static Markup Viewer { get; } = Element("section.viewer", Element("noscript", "The model is drawn by a script. Open this file in a browser to see it."));

    public static Markup Warnings(IReadOnlyList<string> warnings, IReadOnlyList<string> files) =>
        Section("section.warnings", "Warnings", warnings.Count == 0 ? Nothing : Element("ul", warnings.Select(warning => Element("li", files.Aggregate(warning, WithoutFolder)))));

    /// <summary>Files go by their names alone, since a page is sent to others.</summary>
    public static Markup Inputs(Request request) => Section("section.inputs", "Inputs", Facts(
    [
        .. request.InputFiles.Take(1).Select(_ => new[] { "files", string.Join(", ", request.InputFiles.Take(20).Select(Path.GetFileName)) }),
        .. request.Parameters.Select(parameter => new[] { $"parameter {parameter.Key}", parameter.Value }),
        .. Core.Model.Description.ofProblem(request.Problem.Inner).Select(row => new[] { row.Item1, row.Item2 }),
    ]));

    public static string TitleOf(string? given, IReadOnlyList<string> inputs, string path) => given ?? Path.GetFileNameWithoutExtension(inputs.Count > 0 ? inputs[0] : path);

    public static void Save(string path, string title, string subtitle, IEnumerable<Markup> sections, PageData data)
    {
        var version = Own.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion;
        var licences = Element("details", Element("summary", "Licences of the libraries in this page"), Element("pre", Resource("THIRD-PARTY-NOTICES.txt")));
        var body = Element(
            "main",
            [
                Element("header", Element("h1", title), Element("p", subtitle)),
                .. sections,
                Element("footer", Element("p", $"Sbfem {version}"), licences),
            ]);

        // The policy forbids every request, so the page cannot reach a network.
        var head = $"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:">
            <link rel="icon" href="data:,">
            {Element("title", title)}
            <style>{Resource("page.css")}</style>
            </head>
            <body>
            {body}
            <script type="application/json" id="data">
            """;
        var tail = $"</script>\n<script>{Resource("libraries.js")}</script>\n<script>{Resource("viewer.js")}</script>\n</body>\n</html>\n";
        Interop.WriteWhole(path, stream =>
        {
            stream.Write(Encoding.UTF8.GetBytes(head));
            JsonSerializer.Serialize(stream, data, PageJson.Default.PageData);
            stream.Write(Encoding.UTF8.GetBytes(tail));
        });
    }

    /// <summary>A message names a file by its full path, or else as the user gave it, before a colon.</summary>
    private static string WithoutFolder(string message, string file) => Regex.Replace(
        message.Replace(file, Path.GetFileName(file), StringComparison.Ordinal), $@"(?<=^|: )([A-Za-z]:)?[^:]*[/\\](?={Regex.Escape(Path.GetFileName(file))}:)", "");

    private static string Resource(string name)
    {
        using var reader = new StreamReader(Own.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
