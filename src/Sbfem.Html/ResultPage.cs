using Sbfem.Reports;
using static Sbfem.Html.Markup;

namespace Sbfem.Html;

/// <summary>The page of a solved problem. Its rows are those of the report's text.</summary>
internal static class ResultPage
{
    public static void Save(Report report, string path, string? title, CancellationToken cancellation)
    {
        var (request, units) = (report.Request, new UnitLabels(report.Request.Problem));
        var governing = report.Parts.FirstOrDefault(part => part.Name == report.Cases?.Governing);
        var main = governing.Report ?? report;
        var lead = governing.Report is null ? Nothing : Element("p", $"The case \"{governing.Name}\" governs.");
        IEnumerable<Markup> Each(Func<Report, Markup[]> content) => report.Parts.Count == 0 ? content(report)
            : report.Parts.SelectMany(part => content(part.Report) is var own && own.Any(piece => piece != Nothing) ? [Element("h3", part.Name), .. own] : Array.Empty<Markup>());

        var data = new Scenery(report, cancellation).Build();
        Markup[] sections =
        [
            Element("section.answers", lead, Element("div.cards", OverTime(data, units).Concat(main.Record.Answers(units)).Select(Card)), Element("p.accuracy", Accuracy(main.Record))),
            Document.Warnings(report.Warnings, request.InputFiles),
            Document.Viewer,
            Element("section.charts"),
            Section("section.cases", "Load cases", Table(report.Cases is null ? null : CaseTable.Rows(report.Cases))),
            Section("section.reactions", request.Problem is ElasticityProblem ? "Reactions and loads" : "Fluxes through the boundaries", Each(own => [Facts(own.Record.TotalRows())])),
            Section("section.results", "Results", Each(Results)),
            Document.Inputs(request),
            Section("section.run", "The run", Facts(main.Record.RunRows())),
        ];
        var subtitle = $"{request.Problem.Inner.PhysicsName} in {request.Problem.Mesh.Dimension}D{KindOf(report)}";
        Document.Save(path, Document.TitleOf(title, request.InputFiles, path), subtitle, sections, data);
    }

    private static string KindOf(Report report) => report switch
    {
        { Parts.Count: > 0 } => $", {Writing.Count(report.Parts.Count)} cases",
        { Spectrum: not null } => ", modes",
        { History: not null } => ", in time",
        { Growth: not null } => ", growing cracks",
        { Effective: not null } => ", a periodic cell",
        _ => "",
    };

    /// <summary>The report's extremes are those of the last time, which is seldom the worst.</summary>
    private static IEnumerable<Answer> OverTime(PageData data, UnitLabels units) =>
        from series in data.Series
        where series is { Kind: "time", Frames.Length: > 1 }
        let field = series.Fields[0]
        let top = series.Frames.SelectMany(frame => frame.Marks.Where(mark => mark.Kind == "highest" && mark.Readings.ContainsKey(field.Key)).Select(mark => new { frame.Label, Reading = mark.Readings[field.Key] }))
            .MaxBy(found => found.Reading.Value)
        where top is not null
        select new Answer($"highest {field.Name} in time", top.Reading.Text, series.IsElastic ? units.Stress : units.Value, $"at {top.Label}, of the {series.Frames.Length} times that are drawn");

    private static Markup Card(Answer answer) => Element(
        "div.card",
        Element("div.name", answer.Name),
        Element(answer.Value.Length > 16 ? "div.long" : "div.value", Element("strong", answer.Value), answer.Unit is null ? Nothing : Element("span.unit", $" {answer.Unit}")),
        Element("div.note", answer.Note));

    private static string Accuracy(RunRecord record) => record.Accuracy is { } accuracy
        ? $"Accuracy: {accuracy}."
        : "The error was not estimated, since the problem sets the order itself. These numbers may be less sure than their digits.";

    private static Markup[] Results(Report report) =>
    [
        Table(report.Spectrum?.Rows() ?? report.Effective?.MatrixRows()),
        Facts([.. report.Effective?.ConstantRows() ?? [], .. report.Record.ResultRows()]),
        Table(report.Growth?.Rows() ?? report.History?.Rows()),
    ];
}
