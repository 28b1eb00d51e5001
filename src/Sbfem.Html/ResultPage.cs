using Sbfem.Reports;
using static Sbfem.Html.Markup;

namespace Sbfem.Html;

/// <summary>The page of a solved problem. Its rows are those of the report's text.</summary>
internal static class ResultPage
{
    private const int MostAnswers = 8;

    public static void Save(Report report, string path, string? title, CancellationToken cancellation)
    {
        var (request, units) = (report.Request, new UnitLabels(report.Request.Problem));
        var governing = report.Parts.FirstOrDefault(part => part.Name == report.Cases?.Governing);
        var main = governing.Report ?? report;
        var lead = governing.Report is null ? Nothing : Element("p", $"The case \"{governing.Name}\" governs. Each number below is the worst of all cases.");
        IEnumerable<Markup> Each(Func<Report, Markup[]> content) => report.Parts.Count == 0 ? content(report)
            : report.Parts.SelectMany(part => content(part.Report) is var own && own.Any(piece => piece != Nothing) ? [Element("h3", part.Name), .. own] : Array.Empty<Markup>());

        var data = new Scenery(report, cancellation).Build();
        var answers = OverTime(report, data, units).Concat(Answers(report, units)).Take(MostAnswers);
        Markup[] sections =
        [
            Element("section.answers", lead, Element("div.cards", answers.Select(Card)), Element("p.accuracy", Accuracy(main.Record))),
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

    private static IEnumerable<Answer> Answers(Report report, UnitLabels units) => report.Parts.Count == 0 ? report.Record.Answers(units) : report.Parts
        .SelectMany(part => part.Report.Record.Answers(units).Select(answer => answer with { Note = $"{answer.Note}, in \"{part.Name}\"" }))
        .GroupBy(answer => answer.Name, (_, alike) => alike.MaxBy(answer => answer.Severity)!);

    /// <summary>
    /// The report's extremes are those of the last time, which is seldom the worst. The highest in the body is known only if every time is
    /// drawn. Otherwise the probes, which are read at all times, stand in.
    /// </summary>
    private static Answer[] OverTime(Report report, PageData data, UnitLabels units)
    {
        if (report is not { Parts.Count: 0, History.Moments: { Count: > 1 } moments } || data.Series is not [{ Fields: [var field, ..] } series])
        {
            return [];
        }

        if (series.Frames.Length == moments.Count && series.Frames[series.First].Highest(field.Key) is { } top)
        {
            return [new($"highest {field.Name} of all reported times", top.Text, series.IsElastic ? units.Stress : units.Value, $"at {series.Frames[series.First].Label}")];
        }

        var probed = moments.SelectMany(moment => moment.Probes.Select((probe, i) => (moment.Time, Answer: probe.Answer($"probe {i + 1}", units))));
        var highest = probed.OrderByDescending(own => own.Answer.Severity).Take(1);
        return [.. highest.Select(own => own.Answer with { Name = $"highest {own.Answer.Name}", Note = $"at t = {Writing.Brief(own.Time, "G6")}" })];
    }

    private static Markup Card(Answer answer) => Element(
        "div.card",
        Element("div.name", answer.Name),
        Element(
            answer.Value.Length > 16 ? "div.long" : "div.value",
            Element("strong", answer.Value),
            answer.Unit is null || !answer.Value.Any(char.IsAsciiDigit) ? Nothing : Element("span.unit", $" {answer.Unit}")),
        Element("div.note", answer.Note));

    private static string Accuracy(RunRecord record) => record.Accuracy is { } accuracy
        ? $"Accuracy: {accuracy}."
        : "The error was not estimated, since the problem sets the order itself. These numbers may be less sure than their digits.";

    private static Markup[] Results(Report report) =>
    [
        Table(report.Spectrum?.Rows() ?? report.Effective?.MatrixRows()),
        Facts([.. report.Effective?.ConstantRows() ?? [], .. report.Record.ResultRows().Select(row => new[] { row[0], row[1].Replace(Writing.InJson, "", StringComparison.Ordinal) })]),
        Table(report.Growth?.Rows()),
        report.History is null ? Nothing : Element("details", Element("summary", "The history as a table"), Table(report.History.Rows())),
    ];
}
