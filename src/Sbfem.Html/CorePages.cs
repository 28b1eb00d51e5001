using Microsoft.FSharp.Collections;

namespace Sbfem.Html;

/// <summary>The <see cref="Pages"/> of the results that the F# core gives. A fault throws an <see cref="InputException"/>.</summary>
/// <example><code>solution.SaveHtml "bracket.html"</code></example>
public static class CorePages
{
    /// <summary>Writes a solution with its report.</summary>
    public static void SaveHtml(this Core.Solution solution, string path, string? title = null) =>
        Solution.Of(solution.NotNull(), Problem.Of(solution.Problem)).SaveHtml(path, title);

    /// <summary>Writes modes, which swing.</summary>
    public static void SaveHtml(this Core.Spectrum spectrum, string path, string? title = null) =>
        new Spectrum<Solution>(spectrum.NotNull(), Problem.Of(spectrum.Modes.Head.Shape.Problem)).SaveHtml(path, title);

    /// <summary>Writes load cases and their combinations.</summary>
    public static void SaveHtml(this FSharpList<Core.CaseSolution> cases, string path, string? title = null) =>
        new LoadCases<Solution>(cases.NotNull(), own => Solution.Of(own.Solution, Problem.Of(own.Solution.Problem))).SaveHtml(path, title);

    /// <summary>Writes each step of growing cracks.</summary>
    public static void SaveHtml(this Core.CrackGrowth growth, string path, string? title = null) =>
        new CrackGrowth(growth.NotNull(), Problem.Of(growth.Solution.Problem)).SaveHtml(path, title);

    /// <summary>Writes an effective material, with the field under each unit load.</summary>
    public static void SaveHtml(this Core.EffectiveMaterial effective, string path, string? title = null) =>
        new EffectiveMaterial(effective.NotNull(), Problem.Of(effective.Field(0).Problem)).SaveHtml(path, title);

    /// <summary>Runs through the steps of a transient problem.</summary>
    public static void SaveHtml(this IEnumerable<Core.TimeStep> steps, string path, string? title = null) =>
        steps.NotNull().Select(step => new TimeStep(step, Problem.Of(step.Solution.Problem))).SaveHtml(path, title);

    /// <summary>Writes a mesh, on which faces and solids can be picked.</summary>
    public static void SaveHtml(this Core.Mesh mesh, string path, string? title = null) => new Mesh(mesh.NotNull()).SaveHtml(path, title);

    /// <summary>Writes the mesh of a problem with its supports and loads, and does not solve it.</summary>
    public static void SaveHtml(this Core.Problem problem, string path, string? title = null) => Problem.Of(problem.NotNull()).SaveHtml(path, title);
}
