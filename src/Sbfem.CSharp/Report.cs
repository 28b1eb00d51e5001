using System.Diagnostics;
using System.Text.Json;
using static Sbfem.Writing;

namespace Sbfem;

/// <summary>What a problem file asked for, as text or as JSON.</summary>
public sealed class Report
{
    private const int MostSingularities = 16;
    private static readonly string[] KindNames = ["crack tip", "change of condition", "corner", "junction", "listed point"];
    private readonly Probe[] probes = [];
    private readonly Probe[][] fieldProbes = [];
    private readonly Solution? solved;
    private readonly Mesh mesh;
    private readonly IReadOnlyList<BoundaryTotal> boundaries = [];
    private readonly IReadOnlyList<Singularity> singularities = [];
    private readonly IReadOnlyList<CrackTip> crackTips = [];
    private readonly Extremes? extremes;
    private readonly IReadOnlyList<Extremes> boundaryExtremes = [];
    private readonly string?[] boundaryNames = [], pointNames = [];
    private readonly AccuracySummary? accuracy;
    private readonly TimeStep? lastStep;
    private readonly (string Name, double Value)[] seconds;

    internal Report(ProblemFile file, Spectrum spectrum)
    {
        var clock = Stopwatch.StartNew();
        (Spectrum, solved, mesh, Warnings) = (spectrum, spectrum.Modes[0].Shape, file.Problem.Mesh, spectrum.Warnings);
        accuracy = spectrum.Steps.Count > 0 ? new(spectrum.Steps, spectrum.Stop, file.Problem) : null;
        fieldProbes = [.. spectrum.Modes.Select(mode => ProbesOf(file, () => mode.Shape))];
        seconds = Stages(file, accuracy is null ? null : spectrum.Seconds, clock.Elapsed.TotalSeconds);
    }

    internal Report(ProblemFile file, EffectiveMaterial effective)
    {
        var clock = Stopwatch.StartNew();
        (Effective, mesh, Warnings) = (effective, file.Problem.Mesh, effective.Warnings);
        accuracy = effective.Steps.Count > 0 ? new(effective.Steps, effective.Stop, file.Problem) : null;
        fieldProbes = [.. effective.Components.Select((_, i) => ProbesOf(file, () => effective.Field(i)))];
        seconds = Stages(file, accuracy is null ? null : effective.Inner.Seconds, clock.Elapsed.TotalSeconds + (accuracy is null ? effective.Inner.Seconds - Statistics.ElementSeconds - Statistics.SolveSeconds : 0));
    }

    internal Report(ProblemFile file, Solution solution, CrackGrowth? growth = null, (TimeStep Last, History History, double Seconds)? course = null)
    {
        var clock = Stopwatch.StartNew();
        (lastStep, History) = (course?.Last, course?.History);
        accuracy = solution.Estimate is { } found ? new(found.Steps, found.Stop, solution.Problem) : null;
        (solved, mesh, Growth, extremes, boundaryExtremes) = (solution, solution.Problem.Mesh, growth, solution.Extremes, solution.BoundaryExtremes);
        boundaryNames = [.. Core.Boundaries.names(solution.Problem.Definition).Select(name => name?.Value)];
        pointNames = [.. Core.Points.names(solution.Problem.Definition).Select(name => name?.Value)];
        probes = ProbesOf(file, () => solution);
        boundaries = solution.Boundaries;
        singularities = solution.Singularities;
        crackTips = solution.CrackTips;
        Errors = file.Exact is { } exact ? solution.ErrorsAgainst([.. exact.Select(part => part.AtTime(lastStep?.Time ?? 0))]) : null;
        Warnings = solution.Warnings
            .Concat(growth?.Stop is { } stop ? [$"The cracks stopped growing after step {growth.Steps.Count - 1}: {stop}."] : [])
            .Concat(probes.Where(probe => !probe.IsFinite).Select(probe => $"The probe {probe.At} is a singular point, where derivatives have no limit."))
            .Concat(probes.SelectMany(WarningsAt).Take(3)).Frozen();
        seconds = Stages(file, solution.Estimate?.Seconds, clock.Elapsed.TotalSeconds + (course?.Seconds ?? 0));
    }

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
    public ErrorNorms? Errors { get; }

    /// <summary>The solution's warnings, and the report's own.</summary>
    public IReadOnlyList<string> Warnings { get; }

    private Core.Statistics Statistics => Effective?.Inner.Statistics ?? Solution.Inner.Statistics;

    private int Order => Effective?.Inner.Order ?? Solution.Order;

    private long Dofs => Effective?.Inner.Dofs ?? Solution.Dofs;

    private double Measure => Effective is null ? Solution.Measure : mesh.Measure;

    private long Cells => accuracy?.Steps[^1].Cells ?? mesh.WholeCellCount;

    private string TotalName => Solution is DiffusionSolution ? "flux" : "force";

    /// <summary>One JSON object; docs/command.md lists its keys.</summary>
    public string ToJson() => Json(json =>
    {
        json.WriteNumber("dimension", mesh.Dimension);
        json.WriteNumber("cells", Cells);
        json.WriteNumber("order", Order);
        json.WriteNumber("dofs", Dofs);
        json.Number("measure", Measure);
        json.Number("boundary_measure", Effective is null ? Solution.BoundaryMeasure : mesh.BoundaryMeasure);
        accuracy?.Write(json);
        if (Effective is not null)
        {
            Effective.Write(json);
            json.Objects("fields", Effective.Components.Zip(fieldProbes), field =>
            {
                json.WriteString("component", field.First);
                json.Objects("probes", field.Second, probe => probe.Write(json));
            });
        }
        else if (Spectrum is null)
        {
            WriteSolution(json);
        }

        Spectrum?.Write(json, fieldProbes);
        History?.WriteLast(json);
        History?.Write(json, boundaryNames);
        json.Texts("warnings", Warnings);
        json.WriteString("solver", Statistics.Solver);
        json.WriteNumber("iterations", Statistics.Iterations);
        json.WriteNumber("distinct_elements", Statistics.DistinctElements);
        json.WriteStartObject("seconds");
        Array.ForEach(seconds, stage => json.Number(stage.Name, stage.Value));
        json.WriteEndObject();
    });

    /// <summary>A short report for people.</summary>
    public override string ToString()
    {
        var steps = Statistics.Iterations > 0 ? $" in {Statistics.Iterations} iterations" : "";
        List<string[]> rows =
        [
            ["mesh", $"{mesh.Dimension}D, {Count(Cells)} cells, {(mesh.Dimension == 2 && solved?.Problem.IsAxisymmetric != true ? "area" : "volume")} {Brief(Measure)}"],
            ["unknowns", $"{Count(Dofs)} at order {Order}"],
            ["solver", $"{Statistics.Solver}{steps}, {Brief(seconds[^1].Value, "F2")} s in all"],
        ];
        rows.AddRange(accuracy is null ? [] : [["accuracy", accuracy.ToString()]]);
        if (Effective is not null)
        {
            rows.AddRange(Effective.Components.Zip(fieldProbes).SelectMany(field => field.Second.Select(probe => new[] { $"field {field.First} at {probe.Place}", probe.ToString() })));
            return $"{Table(rows)}\n\n{Effective}";
        }

        if (Spectrum is not null)
        {
            return $"{Table([.. rows, [Solution is DiffusionSolution ? "capacity" : "mass", Brief(Spectrum.Mass)]])}\n\n{Spectrum}";
        }

        if (lastStep is not null)
        {
            rows.Add(["time", $"{Brief(lastStep.Time)}, after {Count(lastStep.Steps)} steps"]);
            rows.Add(lastStep.Heat is { } heat ? ["heat", heat.ToString()] : ["kinetic energy", Brief(lastStep.KineticEnergy!.Value, "G10")]);
        }

        rows.Add(["energy", Solution.Estimate is { } known ? Known([Solution.Energy], known.EnergyUncertainty) : Brief(Solution.Energy, "G10")]);
        if (Errors is { } errors)
        {
            rows.Add(["error", $"{Brief(errors.L2, "0.00E+0")} in L2, {Brief(errors.Energy, "0.00E+0")} in energy"]);
        }

        rows.AddRange(boundaries.Select((boundary, i) => new[] { boundaryNames[i] ?? $"boundary {i + 1}", $"{TotalName} {boundary}{Lowest(boundaryExtremes[i])}" }));
        rows.AddRange(Solution.PointTotals.Select((total, i) => new[] { pointNames[i] ?? $"point {i + 1}", $"{TotalName} {Known(total, Solution.Estimate?.PointUncertainties[i])}" }));
        rows.AddRange(extremes!.Rows(Solution));
        foreach (var probe in probes)
        {
            rows.Add([probe.Side is { } side ? $"probe {probe.Place} toward {side}" : $"probe {probe.Place}", probe.ToString()]);
            rows.AddRange(probe.Principal is { } principal ? [["", principal]] : []);
        }

        var listed = singularities.Where(point => point.Kind is SingularKind.CrackTip or SingularKind.Listed).Union(singularities.Take(MostSingularities)).ToHashSet();
        foreach (var point in singularities.Where(listed.Contains))
        {
            rows.Add([NameOf(point), Describe(point)]);
            rows.AddRange(TipAt(point) is { EnergyReleaseRate: { } release } tip
                ? [["", $"G {Known([release], point.Uncertainty?.EnergyReleaseRate)}" + (tip.TStress is { } stress ? $", T-stress {Known([stress], point.Uncertainty?.TStress)}" : "")]] : []);
        }

        rows.AddRange(listed.Count < singularities.Count ? [["singular points", $"{Count(singularities.Count - listed.Count)} more, which the JSON lists"]] : []);
        rows.AddRange(crackTips.Where(tip => tip.Reason is not null).Select(tip => new[] { $"crack tip {tip.At}", $"no {(Solution is DiffusionSolution ? "intensity" : "K")}: {tip.Reason}" }));
        return ((object?)Growth ?? History) is { } course ? $"{Table(rows)}\n\n{course}" : Table(rows);
    }

    internal static string NameOf(Singularity point) => $"{KindNames[(int)point.Kind]} {point.At}";

    internal static string Describe(Singularity point)
    {
        var (lowest, doubt) = (point.Exponents[0], point.Uncertainty);
        var exponent = lowest.Imaginary == 0 ? Known([lowest.Real], doubt?.Exponents[0])
            : doubt is null ? $"{Brief(lowest.Real)} ± {Brief(Math.Abs(lowest.Imaginary))}i"
            : $"{Known([lowest.Real], doubt.Exponents[0])}, oscillation {Known([Math.Abs(lowest.Imaginary)], doubt.Exponents[0])}";
        var strength = point is { K1: { } k1, K2: { } k2 } ? $", K1 {Known([k1], doubt?.K1)}, K2 {Known([k2], doubt?.K2)}"
            : point.Intensities.Count > 0 ? $", intensity {Known([point.Intensities[0]], doubt?.Intensities[0])}" : "";
        return $"exponent {exponent}{strength} ({point.Cells} {(point.Cells == 1 ? "cell" : "cells")} merged)";
    }

    internal static void WriteCrackTip(Utf8JsonWriter json, CrackTip tip, int dimension)
    {
        json.Numbers("at", tip.At.Parts(dimension));
        if (tip.Reason is { } reason)
        {
            json.WriteString("reason", reason);
        }
        else if (tip.Singularity is { K1: not null } point)
        {
            json.Number("k1", point.K1);
            json.Number("k2", point.K2);
            json.Number("t_stress", tip.TStress);
            json.Number("energy_release_rate", tip.EnergyReleaseRate);
            json.Uncertainty(("k1", point.Uncertainty?.K1), ("k2", point.Uncertainty?.K2), ("t_stress", point.Uncertainty?.TStress), ("energy_release_rate", point.Uncertainty?.EnergyReleaseRate));
        }
        else
        {
            json.Number("intensity", tip.Singularity?.Intensities[0]);
            json.Uncertainty(("intensity", tip.Singularity?.Uncertainty?.Intensities[0]));
        }
    }

    private static Probe[] ProbesOf(ProblemFile file, Func<Solution> solution) => [.. file.Probes.Zip(file.ProbeSides, (at, side) => new Probe(solution(), at, side))];

    /// <summary><paramref name="refined"/> is the time of all steps of refinement, if there were any.</summary>
    private (string, double)[] Stages(ProblemFile file, double? refined, double results)
    {
        var (elements, solve) = (Statistics.ElementSeconds, Statistics.SolveSeconds);
        (string, double)[] refining = refined is { } all ? [("accuracy", all - elements - solve)] : [];
        (string, double Value)[] stages = [("mesh", file.MeshSeconds), ("elements", elements), ("solve", solve), .. refining, ("results", results)];
        return [.. stages, ("total", stages.Sum(stage => stage.Value))];
    }

    private void WriteSolution(Utf8JsonWriter json)
    {
        json.Number("energy", Solution.Energy);
        if (Errors is { } errors)
        {
            json.Number("l2_error", errors.L2);
            json.Number("energy_error", errors.Energy);
        }

        json.Uncertainty(("energy", Solution.Estimate?.EnergyUncertainty));
        json.Objects("probes", probes, probe => probe.Write(json));
        json.Objects("boundaries", Enumerable.Range(0, boundaries.Count), i =>
        {
            json.Text("name", boundaryNames[i]);
            json.Number("measure", boundaries[i].Measure);
            json.Quantity(TotalName, boundaries[i].Total);
            json.Uncertainty((TotalName, boundaries[i].Uncertainty));
            boundaryExtremes[i].Write(json, Solution);
        });
        json.Objects("points", Solution.PointTotals.Index(), point =>
        {
            json.Text("name", pointNames[point.Index]);
            json.Quantity(TotalName, point.Item);
            json.Uncertainty((TotalName, Solution.Estimate?.PointUncertainties[point.Index]));
        });
        extremes!.Write(json, Solution);
        Growth?.Write(json);
        json.Objects("singularities", singularities, point => WriteSingularity(json, point));
        json.Objects("crack_tips", crackTips, tip => WriteCrackTip(json, tip, mesh.Dimension));
    }

    private CrackTip? TipAt(Singularity point) => crackTips.FirstOrDefault(tip => tip.At == point.At);

    /// <summary>In diffusion, the lowest value on a boundary.</summary>
    private string Lowest(Extremes own) => Solution is DiffusionSolution && own is { Min: { } least, Max: { } greatest }
        ? (greatest.Value - least.Value <= 1e-9 * Math.Abs(least.Value) ? $", value {Brief(least.Value)}" : $", lowest {Extremes.Describe(least, Solution)}") : "";

    private IEnumerable<string> WarningsAt(Probe probe) => Solution.WarningsAt(probe.At) is { Count: > 0 } known ? known
        : probe is { IsFinite: true, Converges: false } ? [$"The probe {probe.At} lies where derivatives do not converge as the mesh is refined. Take it some way off."] : [];

    private void WriteSingularity(Utf8JsonWriter json, Singularity point)
    {
        json.Numbers("at", point.At.Parts(mesh.Dimension));
        json.WriteString("kind", KindNames[(int)point.Kind]);
        json.WriteNumber("cells", point.Cells);
        json.Numbers("exponents", point.Exponents.Select(exponent => exponent.Real));
        json.Numbers("oscillations", point.Exponents.Select(exponent => exponent.Imaginary));
        if (Solution is DiffusionSolution || point.Intensities.Count > 0)
        {
            json.Numbers("intensities", point.Intensities);
        }

        if (point.K1 is not null)
        {
            json.Number("k1", point.K1);
            json.Number("k2", point.K2);
            json.Number("t_stress", TipAt(point)?.TStress);
            json.Number("energy_release_rate", TipAt(point)?.EnergyReleaseRate);
        }

        if (point.Uncertainty is { } doubt)
        {
            json.Uncertainty(("exponents", doubt.Exponents.Max()), ("oscillations", doubt.Exponents.Max()),
                ("intensities", doubt.Intensities.Count > 0 ? doubt.Intensities.Max() : null), ("k1", doubt.K1), ("k2", doubt.K2), ("t_stress", doubt.TStress), ("energy_release_rate", doubt.EnergyReleaseRate));
        }
    }
}
