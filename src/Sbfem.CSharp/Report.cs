using System.Diagnostics;
using System.Text.Json;
using static Sbfem.Writing;

namespace Sbfem;

/// <summary>What a problem file asked for, as text or as JSON.</summary>
public sealed class Report
{
    private static readonly string[] KindNames = ["crack tip", "change of condition", "corner", "junction", "listed point"];
    private static readonly string[] StopNames = ["not asked", "reached", "round-off", "memory", "unknowns", "seconds", "infinite energy", "no progress", "model"];
    private readonly Probe[] probes;
    private readonly IReadOnlyList<BoundaryTotal> boundaries;
    private readonly IReadOnlyList<Singularity> singularities;
    private readonly IReadOnlyList<CrackTip> crackTips;
    private readonly (string Name, double Value)[] seconds;

    internal Report(ProblemFile file, Solution solution)
    {
        var clock = Stopwatch.StartNew();
        Solution = solution;
        probes = [.. file.Probes.Select(at => new Probe(solution, at))];
        boundaries = solution.Boundaries;
        singularities = solution.Singularities;
        crackTips = solution.CrackTips;
        Errors = file.Exact is { } exact ? solution.ErrorsAgainst([.. exact]) : null;
        Warnings = solution.Warnings
            .Concat(probes.Where(probe => !probe.IsFinite).Select(probe => $"The probe {probe.At} is a singular point, where derivatives have no limit."))
            .Concat(probes.SelectMany(WarningsAt).Take(3)).Frozen();

        var statistics = solution.Inner.Statistics;
        (string, double)[] refining = solution.Estimate is { } estimate ? [("accuracy", estimate.Seconds - statistics.ElementSeconds - statistics.SolveSeconds)] : [];
        seconds = [("mesh", file.MeshSeconds), ("elements", statistics.ElementSeconds), ("solve", statistics.SolveSeconds), .. refining, ("results", clock.Elapsed.TotalSeconds)];
        seconds = [.. seconds, ("total", seconds.Sum(stage => stage.Value))];
    }

    /// <summary>The solution.</summary>
    public Solution Solution { get; }

    /// <summary>The distance to the file's exact solution, or null if it has none.</summary>
    public ErrorNorms? Errors { get; }

    /// <summary>The solution's warnings, and the report's own.</summary>
    public IReadOnlyList<string> Warnings { get; }

    private Mesh Mesh => Solution.Problem.Mesh;

    private int Cells => Solution.Estimate?.Steps[^1].Cells ?? Mesh.SourceCellCount;

    private string TotalName => Solution is DiffusionSolution ? "flux" : "force";

    /// <summary>One JSON object; docs/command.md lists its keys.</summary>
    public string ToJson() => Json(json =>
    {
        json.WriteNumber("dimension", Mesh.Dimension);
        json.WriteNumber("cells", Cells);
        json.WriteNumber("order", Solution.Order);
        json.WriteNumber("dofs", Solution.Dofs);
        json.Number("measure", Mesh.Measure);
        json.Number("boundary_measure", Mesh.BoundaryMeasure);
        json.Number("energy", Solution.Energy);
        if (Errors is { } errors)
        {
            json.Number("l2_error", errors.L2);
            json.Number("energy_error", errors.Energy);
        }

        if (Solution.Estimate is { } estimate)
        {
            json.Uncertainty(("energy", estimate.EnergyUncertainty));
            WriteAccuracy(json, estimate);
        }

        json.Objects("probes", probes, probe => probe.Write(json));
        json.Objects("boundaries", boundaries, boundary =>
        {
            json.Number("measure", boundary.Measure);
            json.Quantity(TotalName, boundary.Total);
            json.Uncertainty((TotalName, boundary.Uncertainty));
        });
        json.Objects("singularities", singularities, point => WriteSingularity(json, point));
        json.Objects("crack_tips", crackTips, tip => WriteCrackTip(json, tip, Mesh.Dimension));
        json.Texts("warnings", Warnings);
        json.WriteString("solver", Solution.Solver);
        json.WriteNumber("iterations", Solution.Iterations);
        json.WriteNumber("distinct_elements", Solution.DistinctElements);
        json.WriteStartObject("seconds");
        Array.ForEach(seconds, stage => json.Number(stage.Name, stage.Value));
        json.WriteEndObject();
    });

    /// <summary>A short report for people.</summary>
    public override string ToString()
    {
        var steps = Solution.Iterations > 0 ? $" in {Solution.Iterations} iterations" : "";
        List<string[]> rows =
        [
            ["mesh", $"{Mesh.Dimension}D, {Count(Cells)} cells, {(Mesh.Dimension == 2 ? "area" : "volume")} {Brief(Mesh.Measure)}"],
            ["unknowns", $"{Count(Solution.Dofs)} at order {Solution.Order}"],
            ["solver", $"{Solution.Solver}{steps}, {Brief(seconds[^1].Value, "F2")} s in all"],
        ];
        if (Solution.Estimate is { } estimate)
        {
            rows.Add(["accuracy", Describe(estimate)]);
        }

        rows.Add(["energy", Solution.Estimate is { } known ? Known([Solution.Energy], known.EnergyUncertainty) : Brief(Solution.Energy, "G10")]);
        if (Errors is { } errors)
        {
            rows.Add(["error", $"{Brief(errors.L2, "0.00E+0")} in L2, {Brief(errors.Energy, "0.00E+0")} in energy"]);
        }

        rows.AddRange(boundaries.Select((boundary, i) => new[] { $"boundary {i + 1}", $"{TotalName} {boundary}" }));
        rows.AddRange(probes.Select(probe => new[] { $"probe {probe.Place}", probe.ToString() }));
        rows.AddRange(singularities.Select(point => new[] { NameOf(point), Describe(point) }));
        rows.AddRange(crackTips.Where(tip => tip.Reason is not null).Select(tip => new[] { $"crack tip {tip.At}", $"no {(Solution is DiffusionSolution ? "intensity" : "K")}: {tip.Reason}" }));
        return Table(rows);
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
            json.Uncertainty(("k1", point.Uncertainty?.K1), ("k2", point.Uncertainty?.K2));
        }
        else
        {
            json.Number("intensity", tip.Singularity?.Intensities[0]);
            json.Uncertainty(("intensity", tip.Singularity?.Uncertainty?.Intensities[0]));
        }
    }

    private static string Describe(ErrorEstimate estimate)
    {
        var (error, steps) = ($"error about {Brief(estimate.Error, "0.0e0")}", estimate.Steps.Count == 1 ? "1 step" : $"{estimate.Steps.Count} steps");
        return estimate.Asked is not { } asked ? error
            : estimate.Reached ? $"{error}; {Brief(asked, "0.###e0")} reached in {steps}"
            : $"{error}; {Brief(asked, "0.###e0")} not reached in {steps} ({StopNames[(int)estimate.Stop]})";
    }

    private static void WriteAccuracy(Utf8JsonWriter json, ErrorEstimate estimate)
    {
        json.WriteStartObject("accuracy");
        json.Number("error", estimate.Error);
        json.Number("asked", estimate.Asked);
        json.WriteBoolean("reached", estimate.Reached);
        json.WriteString("stop", StopNames[(int)estimate.Stop]);
        json.Objects("steps", estimate.Steps, step =>
        {
            json.WriteNumber("dofs", step.Dofs);
            json.WriteNumber("cells", step.Cells);
            json.WriteNumber("order", step.Order);
            json.Number("error", step.Error);
            json.Number("seconds", step.Seconds);
        });
        json.WriteEndObject();
    }

    private IEnumerable<string> WarningsAt(Probe probe) => Solution.WarningsAt(probe.At) is { Count: > 0 } known ? known
        : probe is { IsFinite: true, Converges: false } ? [$"The probe {probe.At} lies where derivatives do not converge as the mesh is refined. Take it some way off."] : [];

    private void WriteSingularity(Utf8JsonWriter json, Singularity point)
    {
        json.Numbers("at", point.At.Parts(Mesh.Dimension));
        json.WriteString("kind", KindNames[(int)point.Kind]);
        json.WriteNumber("cells", point.Cells);
        json.Numbers("exponents", point.Exponents.Select(exponent => exponent.Real));
        json.Numbers("oscillations", point.Exponents.Select(exponent => exponent.Imaginary));
        if (Solution is DiffusionSolution)
        {
            json.Numbers("intensities", point.Intensities);
        }

        if (point.K1 is not null)
        {
            json.Number("k1", point.K1);
            json.Number("k2", point.K2);
        }

        if (point.Uncertainty is { } doubt)
        {
            json.Uncertainty(("exponents", doubt.Exponents.Max()), ("oscillations", doubt.Exponents.Max()),
                ("intensities", Solution is DiffusionSolution ? doubt.Intensities.Max() : null), ("k1", doubt.K1), ("k2", doubt.K2));
        }
    }
}
