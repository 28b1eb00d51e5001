using System.Diagnostics;
using Sbfem.Reports;

namespace Sbfem.Html;

/// <summary>
/// Pages: single HTML files that open with no server and no network. Each is written whole or not at all. The title is by default the
/// name of the problem's file, or else that of the page's.
/// </summary>
/// <example><code>problem.Solve().SaveHtml("bracket.html", "Bracket, revision C");</code></example>
public static class Pages
{
    /// <summary>Writes all that a problem file asked for.</summary>
    public static void SaveHtml(this Report report, string path, string? title = null, CancellationToken cancellation = default) =>
        Write(report, path, title, own => own, cancellation);

    /// <summary>Writes a solution with its report.</summary>
    public static void SaveHtml(this Solution solution, string path, string? title = null, CancellationToken cancellation = default) =>
        Write(solution, path, title, own => new(new(own.Problem), own), cancellation);

    /// <summary>Writes modes, which swing.</summary>
    public static void SaveHtml(this Spectrum spectrum, string path, string? title = null, CancellationToken cancellation = default) =>
        Write(spectrum, path, title, own => new(new(own.Problem), own), cancellation);

    /// <summary>Writes load cases and their combinations.</summary>
    public static void SaveHtml(this LoadCases cases, string path, string? title = null, CancellationToken cancellation = default) =>
        Write(cases, path, title, own => Report.OfCases(new(own.Solutions[0].Problem), own, new Stopwatch()), cancellation);

    /// <summary>Writes each step of growing cracks.</summary>
    public static void SaveHtml(this CrackGrowth growth, string path, string? title = null, CancellationToken cancellation = default) =>
        Write(growth, path, title, own => new(new(own.Solution.Problem), own.Solution, growth: own), cancellation);

    /// <summary>Writes an effective material, with the field under each unit load.</summary>
    public static void SaveHtml(this EffectiveMaterial effective, string path, string? title = null, CancellationToken cancellation = default) =>
        Write(effective, path, title, own => new(new(own.Problem), own), cancellation);

    /// <summary>Runs through the steps of a transient problem. The charts have them all, and the model up to 65.</summary>
    public static void SaveHtml(this IEnumerable<TimeStep> steps, string path, string? title = null, CancellationToken cancellation = default) =>
        Write(steps, path, title, own => Report.OfSteps(first => new(first.Solution.Problem), own, true, (_, _) => cancellation.ThrowIfCancellationRequested()), cancellation);

    /// <summary>Writes a mesh, on which faces and solids can be picked.</summary>
    public static void SaveHtml(this Mesh mesh, string path, string? title = null, CancellationToken cancellation = default) =>
        ModelPage.Save(mesh.NotNull(), null, 0, Checked(path), title, cancellation);

    /// <summary>Writes the mesh of a problem with its supports and loads, and does not solve it.</summary>
    public static void SaveHtml(this Problem problem, string path, string? title = null, CancellationToken cancellation = default) =>
        ModelPage.Save(problem.NotNull().Mesh, new(problem), 0, Checked(path), title, cancellation);

    /// <inheritdoc cref="SaveHtml(Problem, string, string?, CancellationToken)"/>
    public static void SaveHtml(this ProblemFile file, string path, string? title = null, CancellationToken cancellation = default) =>
        ModelPage.Save(file.NotNull().Problem.Mesh, file.Inputs, file.EndTime, Checked(path), title, cancellation);

    private static string Checked(string path) => Path.GetExtension(path.NotNull()).ToUpperInvariant() is ".HTML" or ".HTM"
        ? path
        : throw new InputException(DiagnosticCode.WrongFileName, $"{path}: A page is saved as HTML. End the name with .html.");

    /// <summary>The name is checked first, since making the report may take long.</summary>
    private static void Write<T>(T result, string path, string? title, Func<T, Report> reportOf, CancellationToken cancellation) where T : class
    {
        var name = Checked(path);
        ResultPage.Save(reportOf(result.NotNull()), name, title, cancellation);
    }
}
