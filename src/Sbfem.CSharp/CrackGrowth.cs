using static Sbfem.Writing;

namespace Sbfem;

/// <summary>A crack tip at one step of growth.</summary>
public sealed class GrowingTip
{
    private readonly Core.GrowingTip inner;

    internal GrowingTip(Core.GrowingTip inner) => this.inner = inner;

    /// <summary>Where it lies.</summary>
    public Point At => Point.Of(inner.At);

    /// <summary>The opening stress intensity factor.</summary>
    public double K1 => inner.K1;

    /// <summary>The sliding stress intensity factor.</summary>
    public double K2 => inner.K2;

    /// <summary>By how many degrees it turns next, counter-clockwise.</summary>
    public double Angle => inner.Angle;

    /// <summary>The tip's place and its K.</summary>
    public override string ToString() => inner.ToString();
}

/// <summary>Paris's law, da/dN = C ΔK^M. The loads of the problem are the highest of each cycle.</summary>
/// <param name="C">In the problem's units of length and stress.</param>
/// <param name="M">The exponent.</param>
public sealed record FatigueLaw(double C, double M)
{
    /// <summary>The lowest load over the highest. ΔK is (1 - ratio) K. With a negative ratio it is the K of whichever of the two loads opens the crack.</summary>
    public double Ratio { get; init; }

    /// <summary>A crack does not grow where ΔK is below this.</summary>
    public double Threshold { get; init; }

    /// <summary>The part fails once K reaches this.</summary>
    public double? Toughness { get; init; }
}

/// <summary>How far cracks grow, and by which law.</summary>
public sealed record GrowthPlan
{
    /// <summary>With null, they grow until the part fails or they stop.</summary>
    public int? Steps { get; init; }

    /// <summary>What a step adds where a crack grows fastest. With null the solver chooses.</summary>
    public double? Length { get; init; }

    /// <summary>With null, each place advances in proportion to its K, and no cycles are counted.</summary>
    public FatigueLaw? Law { get; init; }

    internal Core.GrowthPlan Inner => new(
        Interop.Optional(Steps), Interop.Optional(Length),
        Interop.Given(Law is { } law ? new Core.FatigueLaw(law.C, law.M, law.Ratio, law.Threshold, Interop.Optional(law.Toughness)) : null));
}

/// <summary>Why growth ended.</summary>
public enum GrowthEnd
{
    /// <summary>All steps that were asked for were taken.</summary>
    Steps,
    /// <summary>K reached the toughness.</summary>
    Toughness,
    /// <summary>A crack ran through to a boundary, a hole or another crack.</summary>
    Through,
    /// <summary>Every crack is closed, or its ΔK is below the threshold.</summary>
    Arrested,
    /// <summary>The cracks could not be followed further, and the part has not failed yet.</summary>
    Unfinished,
}

/// <summary>The course of growing cracks.</summary>
public sealed class CrackGrowth
{
    internal CrackGrowth(Core.CrackGrowth inner, Problem problem)
    {
        Steps = inner.Steps.Select(tips => tips.Select(tip => new GrowingTip(tip)).Frozen()).Frozen();
        Fronts = inner.Fronts.Select(fronts => fronts.Select(front => new CrackFront(front)).Frozen()).Frozen();
        (Cycles, Life) = (inner.Cycles.Select(count => new Measured(count)).Frozen(), inner.Life is { } life ? new(life.Value) : null);
        Solutions = inner.Solutions.Select(own => new ElasticitySolution(own, problem with { Mesh = new(own.Problem.Mesh) })).Frozen();
        (Solution, Stop, End) = (Solutions[^1], inner.Stop?.Value, (GrowthEnd)inner.End);
        Cracks = inner.Cracks.Select(crack => new Crack(crack)).Frozen();
    }

    /// <summary>The tips at the start, and then after each step, always in the same order. A solid has none.</summary>
    public IReadOnlyList<IReadOnlyList<GrowingTip>> Steps { get; }

    /// <summary>In a solid, the fronts at the start and after each step.</summary>
    public IReadOnlyList<IReadOnlyList<CrackFront>> Fronts { get; }

    /// <summary>With a fatigue law, the cycles from the start to each of the <see cref="Steps"/>.</summary>
    public IReadOnlyList<Measured> Cycles { get; }

    /// <summary>With a fatigue law, the cycles to failure. It is null unless the part has failed; see <see cref="End"/>.</summary>
    public Measured? Life { get; }

    /// <summary>In a solid the problem's cracks, as they have grown.</summary>
    public IReadOnlyList<Crack> Cracks { get; }

    /// <summary>The solution at each of the <see cref="Steps"/>. In a solid all but the last are refined for K alone.</summary>
    public IReadOnlyList<ElasticitySolution> Solutions { get; }

    /// <summary>The solution after the last step. In 2D its picture shows the paths.</summary>
    public ElasticitySolution Solution { get; }

    /// <summary>Why it ended.</summary>
    public GrowthEnd End { get; }

    /// <summary>The same in words, or null if it took all its steps.</summary>
    public string? Stop { get; }

    /// <summary>Writes one row for each tip, or each point of a front, at each step.</summary>
    public void SaveCsv(string path) => Interop.WriteWhole(path, Csv(Solution.Problem.Mesh.Dimension == 2
        ? TipRows(value => Exact(value), count => Exact(count.Values[0]))
        : ByStep(CrackFront.Columns, step => CrackFront.Rows(Fronts[step]), count => Exact(count.Values[0]))));

    /// <summary>A table with a row for each tip or front at each step.</summary>
    public override string ToString() => Table(Rows());

    internal string[][] Rows() => Solution.Problem.Mesh.Dimension == 2
        ? TipRows(value => Brief(value, "G6"), count => count.ToString())
        : ByStep(["front", "length", "lowest K1", "highest K1", "at"], step => Fronts[step].Select(Summary), count => count.ToString());

    private static string[] Summary(CrackFront front, int index)
    {
        static string Of(FrontPoint point) => Known([point.K1], point.Uncertainty.K1);
        var (least, most) = (front.Points.MinBy(point => point.K1)!, front.Points.MaxBy(point => point.K1)!);
        return [Count(index + 1), Brief(front.Length, "G4"), Of(least), Of(most), Rounded(most.At.Parts(3), 10 * front.Length)];
    }

    private string[][] TipRows(Func<double, string> write, Func<Measured, string> cycles) => ByStep(
        ["tip", "x", "y", "k1", "k2", "angle"],
        step => Steps[step].Select((tip, i) => Array.ConvertAll([i + 1, tip.At.X, tip.At.Y, tip.K1, tip.K2, tip.Angle], (double value) => write(value))),
        cycles);

    private string[][] ByStep(string[] columns, Func<int, IEnumerable<string[]>> rows, Func<Measured, string> cycles) =>
    [
        ["step", .. columns, .. Cycles.Take(1).Select(_ => "cycles")],
        .. Enumerable.Range(0, Steps.Count).SelectMany(step => rows(step).Select(string[] (row) => [Exact(step), .. row, .. Cycles.Skip(step).Take(1).Select(cycles)])),
    ];
}
