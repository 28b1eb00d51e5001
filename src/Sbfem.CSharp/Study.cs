using Microsoft.FSharp.Core;
using Sbfem.Reports;
using static Sbfem.Writing;

namespace Sbfem;

/// <summary>One run of a convergence study.</summary>
public sealed class StudyRow
{
    private readonly Core.StudyRow inner;

    internal StudyRow(Core.StudyRow inner, Followed? followed) =>
        (this.inner, Seen, Followed) = (inner, followed, (followed?.Columns ?? []).ToDictionary().AsReadOnly());

    /// <summary>The trace degree.</summary>
    public int Order => inner.Order;

    /// <summary>The level of refinement, from 0.</summary>
    public int Level => inner.Level;

    /// <summary>The cells of the mesh.</summary>
    public int Cells => inner.Cells;

    /// <summary>The unknowns.</summary>
    public long Dofs => inner.Dofs;

    /// <summary>The mean cell size h.</summary>
    public double Size => inner.Size;

    /// <summary>Null for the run that the others are compared with.</summary>
    public ErrorNorms? Errors => inner.Errors is { } errors ? ErrorNorms.Of(errors.Value) : null;

    /// <summary>The observed rates in h, against the level before.</summary>
    public ErrorNorms? Rates => inner.Rates is { } rates ? ErrorNorms.Of(rates.Value) : null;

    /// <summary>The time of the elements and the solve.</summary>
    public double Seconds => inner.Seconds;

    /// <summary>What <see cref="Study.Follow"/> follows, by the names of its columns; empty in another study.</summary>
    public IReadOnlyDictionary<string, double> Followed { get; }

    internal Followed? Seen { get; }

    /// <summary>The order, the level, the unknowns and the error in energy.</summary>
    public override string ToString() =>
        $"order {Count(Order)}, level {Count(Level)}: {Count(Dofs)} unknowns" + (Errors is { } errors ? $", energy error {Brief(errors.Energy, "0.00E+0")}" : "");
}

/// <summary>Convergence in the cell size h and in the order k.</summary>
public sealed class Study
{
    private static readonly (string Name, string Format, Func<StudyRow, double?> Value)[] Columns =
    [
        ("order", "F0", row => row.Order), ("level", "F0", row => row.Level), ("cells", "F0", row => row.Cells), ("dofs", "F0", row => row.Dofs),
        ("h", "G3", row => row.Size),
        ("l2_error", "0.00E+00", row => row.Errors?.L2), ("l2_rate", "F2", row => row.Rates?.L2),
        ("energy_error", "0.00E+00", row => row.Errors?.Energy), ("energy_rate", "F2", row => row.Rates?.Energy),
        ("seconds", "F2", row => row.Seconds),
    ];

    private Study(IReadOnlyList<StudyRow> rows, bool againstExact) => (Rows, AgainstExact) = (rows, againstExact);

    /// <summary>Order by order, and within each by level.</summary>
    public IReadOnlyList<StudyRow> Rows { get; }

    /// <summary>Whether errors are against an exact solution, and not against the finest run.</summary>
    public bool AgainstExact { get; }

    /// <summary>Solves for each order on each level.</summary>
    /// <param name="problemAt">The problem on a level, from 0; <see cref="ProblemFile.Refined"/> is one such function.</param>
    /// <param name="orders">The trace degrees.</param>
    /// <param name="levels">How many levels.</param>
    /// <param name="exact">The exact solution by components. Without it, errors are against the highest order on the last level.</param>
    /// <param name="options">Threads and the linear solver.</param>
    /// <param name="progress">Is told of each stage, from any thread.</param>
    /// <param name="cancellation">Stops the study.</param>
    public static Study Run(Func<int, Problem> problemAt, IEnumerable<int> orders, int levels, IReadOnlyList<Field>? exact = null,
        SolveOptions? options = null, IProgress<SolveProgress>? progress = null, CancellationToken cancellation = default) =>
        Observe(problemAt, orders, levels, exact, SolveOptions.Settings(options, progress, cancellation), _ => null);

    /// <summary><see cref="Run"/>, and each row also has the solution at some points, and the strength of each crack tip.</summary>
    public static Study Follow(Func<int, Problem> problemAt, IEnumerable<int> orders, int levels, IEnumerable<Point> probes, IReadOnlyList<Field>? exact,
        SolveOptions? options, IProgress<SolveProgress>? progress, CancellationToken cancellation)
    {
        Point[] points = [.. probes.NotNull()];
        return Observe(problemAt, orders, levels, exact, SolveOptions.Settings(options, progress, cancellation), solution => new(Solution.Of(solution, Problem.Of(solution.Problem)), points));
    }

    /// <summary>One JSON object, with <c>against</c> and <c>rows</c>.</summary>
    public string ToJson() => Json.Write(new StudyRecord(AgainstExact ? "exact" : "finest", [.. Rows.Select(row => new StudyRowRecord(row))]));

    /// <summary>Writes the rows as CSV.</summary>
    public void SaveCsv(string path) => Interop.WriteWhole(path, string.Concat(Cells((value, _) => Exact(value)).Select(row => string.Join(',', row) + "\n")));

    /// <summary>The rows as a table.</summary>
    public override string ToString() => Table(Cells((value, format) => value is { } given && double.IsFinite(given) ? Brief(given, format) : "-"));

    private static Study Observe(Func<int, Problem> problemAt, IEnumerable<int> orders, int levels, IReadOnlyList<Field>? exact, Core.Settings settings, Func<Core.Solution, Followed?> observe)
    {
        ArgumentNullException.ThrowIfNull(problemAt);
        var rows = Core.Study.follow(settings, orders.NotNull().ToFSharp(), levels, exact is null ? null : Interop.Some(exact.Inner()),
            FuncConvert.FromFunc((int level) => problemAt(level).NotNull().Inner), FuncConvert.FromFunc(observe));
        return new(rows.Get().Select(row => new StudyRow(row.Item1, row.Item2)).Frozen(), exact is not null);
    }

    private List<string[]> Cells(Func<double?, string, string> write)
    {
        var followed = Rows.SelectMany(row => row.Seen?.Columns ?? []).Select(column => column.Key).Distinct();
        (string Name, string Format, Func<StudyRow, double?> Value)[] all =
            [.. Columns, .. followed.Select(name => (name, "G9", (Func<StudyRow, double?>)(row => row.Followed.GetValueOrDefault(name, double.NaN))))];
        return [[.. all.Select(column => column.Name)], .. Rows.Select(row => all.Select(column => write(column.Value(row), column.Format)).ToArray())];
    }
}
