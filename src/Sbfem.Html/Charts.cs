using System.Globalization;
using System.Text.RegularExpressions;
using Sbfem.Reports;
using static Sbfem.Reports.UnitLabels;

namespace Sbfem.Html;

/// <summary>The curves of a page.</summary>
internal static partial class Charts
{
    private const int MostPoints = 2000, MostCurves = 12;

    /// <summary>Those that hold for the whole run.</summary>
    public static ChartData[] OfReport(Report report)
    {
        var units = new UnitLabels(report.Request.Problem);
        return
        [
            .. report.History is { } history ? Histories(history, report.Request.Problem, units) : [],
            .. report.Growth is { } growth ? [Course(growth, units)] : Array.Empty<ChartData>(),
            .. Convergence(report.Record.Accuracy),
        ];
    }

    /// <summary>Those of one frame: along lines, and along the fronts of cracks.</summary>
    public static ChartData[] OfSolution(Solution solution, Request request)
    {
        var units = new UnitLabels(solution.Problem);
        return [.. request.Lines.Take(MostCurves).SelectMany((line, i) => Along(solution, line, $"line {i + 1}", units)), .. Fronts(solution, units)];
    }

    private static ChartData[] Convergence(AccuracyRecord? accuracy)
    {
        CurveData Curve(string name, Func<StepRecord, double> read) => new(name, [.. accuracy.Steps.Select(step => (double)step.Dofs)], [.. accuracy.Steps.Select(read)]);
        CurveData[] curves = accuracy is { Steps.Length: > 1 } ? [Curve("least sure number", step => step.Uncertainty), Curve("error in energy", step => step.Error)] : [];
        var shown = Array.FindAll(curves, curve => curve.Y.Any(value => value > 0 && double.IsFinite(value)));
        return shown.Length > 0 ? [new("Convergence", "unknowns", "relative error", shown, IsLogarithmic: true)] : [];
    }

    private static IEnumerable<ChartData> Histories(History history, Problem problem, UnitLabels units)
    {
        var (times, names) = (history.Times.ToArray(), history.Names);
        var rows = history.Moments.Select(moment => moment.Columns.Select(column => column.Value).ToArray()).ToArray();
        (string Title, string Pattern, string Axis)[] kinds =
        [
            ("At the probes", "probe_.*_value", Titled(units.ValueName, units.Value)), ("At the probes", "probe_.*_displacement", Titled("displacement", units.Length)),
            ("At the probes", "probe_.*_von_mises", Titled("von Mises stress", units.Stress)), ("At the crack tips", "tip_", Titled("K", units.Intensity)),
            ("Through the boundaries", "(boundary|point)_.*_flux", "total flux"), ("Reactions and loads", "(boundary|point)_.*_force", "force"),
            ("The balance of heat", "heat_", "heat"), ("Kinetic energy", "kinetic_energy", "energy"),
        ];
        foreach (var (title, pattern, axis) in kinds)
        {
            var matching = names.Index().Where(name => Regex.IsMatch(name.Item, $"^{pattern}"));
            CurveData[] all = [.. matching.Select(name => Thinned(Called(name.Item, problem), times, Array.ConvertAll(rows, row => row[name.Index])))];
            if (all.Length > 0 && times.Length > 1)
            {
                yield return new(title, Titled("time", units.Time), axis, NotZero(all), FollowsFrames: true);
            }
        }
    }

    /// <summary>A column's name in the legend. A boundary or a point goes by the name that the user gave it.</summary>
    private static string Called(string column, Problem problem)
    {
        var words = Plain().Replace(column, "").Split('_');
        int Index() => int.Parse(words[1], CultureInfo.InvariantCulture) - 1;
        var name = words[0] switch { "boundary" => problem.Inner.Boundaries[Index()].Name, "point" => problem.Inner.Points[Index()].Name, _ => "" };
        return string.Join(' ', string.IsNullOrEmpty(name) ? words : [name, .. words[2..]]);
    }

    /// <summary>The words of a column's name that the axis already has.</summary>
    [GeneratedRegex("_(value|displacement|von_mises|flux|force)|heat_")]
    private static partial Regex Plain();

    /// <summary>A long curve keeps the lowest and the highest point of each short stretch, so that no peak is lost.</summary>
    private static CurveData Thinned(string name, double[] x, double[] y)
    {
        int[] kept = [.. Enumerable.Range(0, x.Length).Chunk(1 + (x.Length / MostPoints)).SelectMany(own => new[] { own.MinBy(i => y[i]), own.MaxBy(i => y[i]) }.Distinct().Order())];
        return new(name, Array.ConvertAll(kept, i => x[i]), Array.ConvertAll(kept, i => y[i]));
    }

    /// <summary>Leaves out the curves that are zero beside the others.</summary>
    private static CurveData[] NotZero(CurveData[] curves)
    {
        static double Size(CurveData curve) => curve.Y.Where(double.IsFinite).Select(Math.Abs).Append(0).Max();
        var largest = curves.Max(Size);
        return [.. curves.Where(curve => Size(curve) >= 1e-7 * largest).Take(MostCurves)];
    }

    private static ChartData Course(CrackGrowth growth, UnitLabels units)
    {
        double[] counts = growth.Cycles.Count > 0 ? [.. growth.Cycles.Select(count => count.Values[0])] : [.. growth.Steps.Select((_, step) => (double)step)];
        var tops = growth.Fronts.Select(fronts => fronts.SelectMany(front => front.Points).MaxBy(point => point.K1)).OfType<FrontPoint>().ToArray();
        CurveData[] curves = tops.Length == counts.Length
            ? [new("highest K1", counts, [.. tops.Select(top => top.K1)], [.. tops.Select(top => top.Uncertainty.K1)])]
            : [.. growth.Steps[0].Take(MostCurves).Select((_, tip) => new CurveData($"tip {tip + 1}", counts, [.. growth.Steps.Select(tips => tips[tip].K1)]))];
        return new("Growth", growth.Cycles.Count > 0 ? "cycles" : "step", Titled("K1", units.Intensity), curves, FollowsFrames: true);
    }

    private static IEnumerable<ChartData> Along(Solution solution, Core.SampleLine line, string name, UnitLabels units)
    {
        var (d, hasHoop) = (solution.Problem.Mesh.Dimension, solution.Problem.IsAxisymmetric);
        double[] shares = [.. Enumerable.Range(0, 201).Select(i => i / 200.0)];
        var samples = Array.ConvertAll(
            Interop.Guard(() => solution.Inner.TryAtPoints(shares.Select(share => line.From + (share * (line.To - line.From))))),
            found => found is null ? null : SampleTable.Quantities(found.Value, d, hasHoop).ToDictionary(quantity => quantity.Name, quantity => quantity.Values));
        var distances = Array.ConvertAll(shares, share => share * (line.To - line.From).Length);
        IEnumerable<CurveData> Curves(string quantity, string label) => SampleTable.Suffixes(quantity, d, hasHoop)
            .Select((suffix, c) => new CurveData(suffix is "" ? label : suffix[1..], distances, Array.ConvertAll(samples, sample => sample?[quantity][c] ?? double.NaN)));
        ChartData Chart(string axis, IEnumerable<CurveData> curves) => new(
            $"Along {name}", Titled($"distance from {Writing.Brief(Point.Of(line.From).Parts(d))}", units.Length), axis, NotZero([.. curves]));
        return solution is DiffusionSolution
            ? [Chart(Titled(units.ValueName, units.Value), Curves("value", units.ValueName))]
            : [Chart(Titled("stress", units.Stress), [.. Curves("von_mises", "von Mises"), .. Curves("stress", "")]), Chart(Titled("displacement", units.Length), Curves("displacement", ""))];
    }

    private static IEnumerable<ChartData> Fronts(Solution solution, UnitLabels units)
    {
        (string Name, Func<FrontPoint, (double Value, double Doubt)> Read)[] modes =
            [("K1", point => (point.K1, point.Uncertainty.K1)), ("K2", point => (point.K2, point.Uncertainty.K2)), ("K3", point => (point.K3, point.Uncertainty.K3))];
        foreach (var (i, front) in solution.CrackFronts.Index().Where(front => front.Item.Points.Count > 0).Take(MostCurves))
        {
            double[] distances = [.. front.Points.Select(point => point.Distance)];
            var curves = modes.Select(mode => (mode.Name, All: front.Points.Select(mode.Read).ToArray()))
                .Where(mode => mode.Name == "K1" || mode.All.Any(k => Math.Abs(k.Value) > k.Doubt))
                .Select(mode => new CurveData(mode.Name, distances, [.. mode.All.Select(k => k.Value)], [.. mode.All.Select(k => k.Doubt)]));
            yield return new($"K along front {i + 1}, with its uncertainty", Titled("distance along the front", units.Length), Titled("K", units.Intensity), [.. curves]);
        }
    }
}
