using Sbfem.Reports;
using static Sbfem.Writing;

namespace Sbfem.Html;

/// <summary>One state of the body that a page can show. <c>Abscissa</c> is its place on the charts of its series.</summary>
internal sealed record Frame(string Label, Func<Solution> Solution, double Time = 0, double? Abscissa = null);

/// <summary>The frames that one control chooses among. <c>Kind</c> says what they are, and <c>First</c> which is shown at the start, unless they are times.</summary>
internal sealed record Series(string Name, string Kind, Frame[] Frames, int First, string? Note = null)
{
    private const int MostFrames = 65;

    /// <summary>Static cases are one series. The steps of a deck may be of several kinds, and then give several.</summary>
    public static Series[] Of(Report report)
    {
        var cases = report.Parts.Where(part => part.Report is { Spectrum: null, History: null }).ToArray();
        var governing = Math.Max(0, Array.FindIndex(cases, part => part.Name == report.Cases?.Governing));
        Series[] ofCases = cases.Length == 0 ? [] :
        [
            new("load cases", "case", [.. cases.Select(part => new Frame(part.Name, () => part.Report.Solution))], governing),
        ];
        return report.Parts.Count == 0 ? [OfOne("", report)] : [.. ofCases, .. report.Parts.Except(cases).Select(part => OfOne(part.Name, part.Report))];
    }

    /// <summary>What the colours can show, in the order of the list.</summary>
    public static FieldData[] FieldsOf(Problem problem, bool hasErrors)
    {
        var (units, d) = (new UnitLabels(problem), problem.Mesh.Dimension);
        string[] axes = problem.IsAxisymmetric ? ["radial", "axial"] : ["x", "y", "z"];
        IEnumerable<FieldData> Components(string key, string name, string unit) => Enumerable.Range(0, d).Select(axis => new FieldData($"{key}{axis}", $"{name} {axes[axis]}", unit));
        string?[] stresses = problem.IsAxisymmetric ? ["radial", "axial", "hoop", "shear"]
            : d == 3 ? ["xx", "yy", "zz", "xy", "yz", "xz"] : ["xx", "yy", problem.Inner.Physics.IsPlaneStress ? null : "zz", "xy"];
        FieldData[] own = problem is DiffusionProblem
            ? [new("value", units.ValueName, units.ValueOnBar), new("flux", "flux", units.FluxOnBar), .. Components("flux", "flux", units.FluxOnBar)]
            :
            [
                new("mises", "von Mises stress", units.StressOnBar),
                new("greatest", "greatest principal stress", units.StressOnBar),
                new("least", "least principal stress", units.StressOnBar),
                .. stresses.Index().Where(stress => stress.Item is not null).Select(stress => new FieldData($"stress{stress.Index}", $"stress {stress.Item}", units.StressOnBar)),
                new("displacement", "displacement", units.LengthOnBar),
                .. Components("displacement", "displacement", units.LengthOnBar),
            ];
        return hasErrors ? [.. own, new("error", "error of each cell", "share of the energy norm")] : own;
    }

    private static Series OfOne(string name, Report report)
    {
        var units = new UnitLabels(report.Request.Problem);
        static string With(string? unit) => unit is null ? "" : $" {unit}";
        if (report.Spectrum is { Modes: var modes })
        {
            string Label(VibrationMode mode) => $"mode {mode.Number}, frequency {Known([mode.Frequency], mode.FrequencyUncertainty)}{With(units.Frequency)}";
            Frame[] frames = [.. modes.Take(MostFrames).Select(mode => new Frame(Label(mode), () => mode.Shape))];
            var firstElastic = Math.Min(modes.Count(mode => mode.Frequency == 0), frames.Length - 1);
            return new(name, "mode", frames, firstElastic, modes.Count > MostFrames ? $"The first {MostFrames} modes are drawn." : null);
        }

        if (report.Effective is { } effective)
        {
            var load = effective.Problem is ElasticityProblem ? "strain" : "gradient";
            return new(name, "field", [.. effective.Components.Select((component, i) => new Frame($"unit mean {load} {component}", () => effective.Field(i)))], 0);
        }

        if (report.Growth is { } growth)
        {
            var every = 1 + ((growth.Solutions.Count - 1) / MostFrames);
            Frame At(int step) => new(
                $"step {step}{(growth.Cycles.Count > 0 ? $", after {growth.Cycles[step]} cycles" : "")}",
                () => growth.Solutions[step],
                Abscissa: growth.Cycles.ElementAtOrDefault(step)?.Values[0] ?? step);
            Frame[] frames = [.. Enumerable.Range(0, growth.Solutions.Count).Where(step => step % every == 0 || step == growth.Solutions.Count - 1).Select(At)];
            return new(name, "step", frames, frames.Length - 1, Share(frames.Length, growth.Solutions.Count, "steps"));
        }

        if (report.History is { Times: var times })
        {
            var steps = report.Kept.Steps.Select(step => (step.Time, step.Solution)).DefaultIfEmpty((times[^1], report.Solution));
            Frame[] frames = [.. steps.Select(step => new Frame($"t = {Brief(step.Item1, "G6")}{With(units.Time)}", () => step.Item2, step.Item1, step.Item1))];
            return new(name, "time", frames, frames.Length - 1, Share(frames.Length, times.Count, "times"));
        }

        return new(name, "case", [new("", () => report.Solution)], 0);
    }

    private static string? Share(int shown, int all, string noun) => shown < all ? $"The model has {Count(shown)} of the {Count(all)} {noun}, and the charts have all." : null;
}
