using System.Diagnostics;
using Sbfem.Reports;

namespace Sbfem;

/// <summary>What a problem file asked for, as text or as JSON.</summary>
public sealed class Report
{
    private readonly Solution? solved;
    private readonly RunRecord record;
    private readonly IReadOnlyList<(string Name, Report Report)> parts = [];

    internal Report(Request request, Spectrum spectrum)
    {
        var clock = Stopwatch.StartNew();
        (Request, Spectrum, solved) = (request, spectrum, spectrum.Modes[0].Shape);
        record = Timed(request, new ModesRecord(request, spectrum, solved), spectrum.Seconds, clock.Elapsed.TotalSeconds);
    }

    internal Report(Request request, EffectiveMaterial effective)
    {
        var clock = Stopwatch.StartNew();
        (Request, Effective) = (request, effective);
        var cell = new PeriodicCellRecord(request, effective);
        var rest = cell.Accuracy is null ? effective.Inner.Seconds - cell.Statistics.ElementSeconds - cell.Statistics.SolveSeconds : 0;
        record = Timed(request, cell, effective.Inner.Seconds, clock.Elapsed.TotalSeconds + rest);
    }

    /// <summary><paramref name="earlier"/> is the time that the results of earlier steps took.</summary>
    internal Report(Request request, Solution solution, History? history = null, double earlier = 0, CrackGrowth? growth = null)
    {
        var clock = Stopwatch.StartNew();
        (Request, solved, History, Growth) = (request, solution, history, growth);
        record = Timed(request, new SolutionRecord(request, solution, growth, history), solution.Estimate?.Seconds ?? 0, clock.Elapsed.TotalSeconds + earlier);
    }

    /// <summary>The report of the last of some parts, which lists them all.</summary>
    internal Report(IReadOnlyList<(string Name, Report Report)> parts, LoadCases? cases, double seconds)
    {
        var last = parts[^1].Report;
        (solved, Spectrum, History, Cases, this.parts) = (last.solved, last.Spectrum, last.History, cases, parts);
        Request = last.Request;
        var own = last.record.Seconds!;
        var results = parts.Sum(part => part.Report.record.Seconds!.Results);

        // A warning that all parts share is given once.
        var diagnostics = parts.SelectMany(part => part.Report.Diagnostics.Select(diagnostic => parts.All(other => other.Report.Diagnostics.Contains(diagnostic))
            ? diagnostic
            : diagnostic with { Text = $"In \"{part.Name}\": {diagnostic.Text}" }));

        record = last.record with
        {
            Cases = [.. parts.Select(part => part.Report.record with { Name = part.Name })],
            Governing = cases?.Governing,
            Diagnostics = diagnostics.Distinct().Frozen(),
            Seconds = own with { Accuracy = Math.Max(0, seconds - own.Elements - own.Solve - results), Results = results },
        };
    }

    /// <summary>The load cases, or null if the file has none. The <see cref="Solution"/> is then the last one's.</summary>
    public LoadCases? Cases { get; }

    /// <summary>The report of each load case, or of each step of a deck; empty if there is only one.</summary>
    public IReadOnlyList<(string Name, Report Report)> Parts => parts;

    /// <summary>The solution: of a transient problem at its last time, of modes the first one's shape, and of a periodic cell its first field.</summary>
    public Solution Solution => solved ?? Effective!.Field(0);

    /// <summary>The effective material, or null if the file asks for none.</summary>
    public EffectiveMaterial? Effective { get; }

    /// <summary>The modes, or null if the file asks for none.</summary>
    public Spectrum? Spectrum { get; }

    /// <summary>The probes and totals against time, or null if the problem is not transient.</summary>
    public History? History { get; }

    /// <summary>The course of the cracks, or null if the file does not let them grow.</summary>
    public CrackGrowth? Growth { get; }

    /// <summary>The distance to the file's exact solution, or null if it has none.</summary>
    public ErrorNorms? Errors => (record as SolutionRecord)?.Errors;

    /// <summary>The solution's warnings, and the report's own.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics => record.Diagnostics;

    /// <summary>The messages of the <see cref="Diagnostics"/>.</summary>
    public IReadOnlyList<string> Warnings => record.Warnings;

    internal Request Request { get; }

    internal RunRecord Record => record;

    /// <summary>Some steps of a transient problem, for a page.</summary>
    internal KeptSteps Kept { get; private init; } = KeptSteps.None;

    /// <summary>Sets up the serialiser, which takes about 50 ms once. A short program may call this on another thread while it solves.</summary>
    public static void PrepareJson() => Json.Prepare();

    /// <summary>One JSON object; docs/command.md lists its keys.</summary>
    public string ToJson() => Json.Write(record);

    /// <summary>A short report for people.</summary>
    public override string ToString()
    {
        if (parts.Count > 0)
        {
            var whole = record.Rows().Where(row => row[0] is "mesh" or "solver");
            var each = parts.Select(part => $"{Writing.Table([[$"== {part.Name}"]])}\n{part.Report.Text(row => row[0] is not ("mesh" or "solver"))}");
            return string.Join("\n\n", [Writing.Table([.. whole]), .. each, .. Cases is null ? [] : new[] { Writing.Table(CaseTable.Rows(Cases)) }]);
        }

        return Text(_ => true);
    }

    internal static Report OfCases(Request request, LoadCases cases, Stopwatch clock) =>
        new(cases.Names.Zip(cases.Solutions, (name, solution) => (name, new Report(request, solution))).Frozen(), cases, clock.Elapsed.TotalSeconds);

    /// <summary>Takes the steps of a transient problem as they arrive, and hands each on with the history up to it.</summary>
    internal static Report OfSteps(Func<TimeStep, Request> requestOf, IEnumerable<TimeStep> steps, bool keepsSteps, Action<TimeStep, History> onStep)
    {
        var (clock, kept) = (new Stopwatch(), KeptSteps.None);
        (Request Request, History History, TimeStep Step)? last = null;
        foreach (var step in steps)
        {
            var request = last?.Request ?? requestOf(step.NotNull());
            clock.Start();
            last = (request, (last?.History ?? new([.. request.Probes], [])).With(step), step);
            clock.Stop();
            kept = keepsSteps ? kept.With(step) : kept;
            onStep(step, last.Value.History);
        }

        var end = last ?? throw new InputException(DiagnosticCode.InvalidValue, "There are no steps to report. Give one or more.");
        return new(end.Request, end.Step.Solution, end.History, clock.Elapsed.TotalSeconds) { Kept = kept };
    }

    private string Text(Func<string[], bool> isShown)
    {
        var summary = Writing.Table([.. record.Rows().Where(isShown)]);
        return (Effective ?? Spectrum ?? Growth ?? (object?)History) is { } table ? $"{summary}\n\n{table}" : summary;
    }

    /// <summary><paramref name="refined"/> is the time of all steps of refinement, if there were any.</summary>
    private static RunRecord Timed(Request request, RunRecord run, double refined, double results)
    {
        var (elements, solve) = (run.Statistics.ElementSeconds, run.Statistics.SolveSeconds);
        return run with { Seconds = new(request.MeshSeconds, elements, solve, run.Accuracy is null ? null : refined - elements - solve, results) };
    }
}
