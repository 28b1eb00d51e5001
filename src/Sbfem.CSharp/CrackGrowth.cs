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

/// <summary>The course of growing cracks.</summary>
public sealed class CrackGrowth
{
    private static readonly string[] Columns = ["step", "tip", "x", "y", "k1", "k2", "angle"];

    internal CrackGrowth(Core.CrackGrowth inner, Problem problem)
    {
        Steps = inner.Steps.Select(tips => tips.Select(tip => new GrowingTip(tip)).Frozen()).Frozen();
        (Solution, Stop) = (new(inner.Solution, problem with { Mesh = new(inner.Solution.Problem.Mesh) }), inner.Stop?.Value);
    }

    /// <summary>The tips at the start, and then after each step, always in the same order.</summary>
    public IReadOnlyList<IReadOnlyList<GrowingTip>> Steps { get; }

    /// <summary>The solution after the last step. Its picture shows the paths.</summary>
    public ElasticitySolution Solution { get; }

    /// <summary>Why it ended before its last step, or null.</summary>
    public string? Stop { get; }

    /// <summary>Writes one row for each tip at each step.</summary>
    public void SaveCsv(string path) => Interop.WriteWhole(path, Csv(Rows(value => Exact(value))));

    /// <summary>The rows of the CSV file, as a table.</summary>
    public override string ToString() => Table(Rows(value => Brief(value, "G6")));

    private string[][] Rows(Func<double, string> write) =>
        [Columns, .. Steps.SelectMany((tips, step) => tips.Select((tip, i) => Array.ConvertAll([step, i + 1, tip.At.X, tip.At.Y, tip.K1, tip.K2, tip.Angle], (double value) => write(value))))];
}
