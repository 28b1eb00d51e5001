using System.Collections.Immutable;
using Sbfem.Reports;
using static Sbfem.Writing;

namespace Sbfem;

/// <summary>The probes and the totals of a transient problem against time. It keeps no solution, and never changes.</summary>
public sealed class History
{
    private readonly (Point At, Point? Side)[] places;
    private readonly ImmutableList<MomentRecord> rows = [];

    /// <summary>A history with no times yet.</summary>
    public History(IEnumerable<Point> probes) => places = [.. probes.NotNull().Select(at => (at, (Point?)null))];

    internal History((Point At, Point? Side)[] places, ImmutableList<MomentRecord> rows) => (this.places, this.rows) = (places, rows);

    /// <summary>The times.</summary>
    public IReadOnlyList<double> Times => rows.Select(row => row.Time).Frozen();

    /// <summary>The name of each column, such as "probe_1_value" or "boundary_2_flux".</summary>
    public IReadOnlyList<string> Names => rows.IsEmpty ? [] : rows[0].Columns.Select(column => column.Name).Frozen();

    /// <summary>One column, with a number for each time.</summary>
    public IReadOnlyList<double> Column(string name) => Names.ToList().IndexOf(name.NotNull()) is var at and >= 0
        ? rows.Select(row => row.Columns.ElementAt(at).Value).Frozen()
        : throw new InputException(DiagnosticCode.InvalidValue, $"The history has no column \"{name}\". Its columns are {string.Join(", ", Names)}.");

    /// <summary>The history with one more time.</summary>
    public History With(TimeStep step) => new(places, rows.Add(new(step.NotNull(), ProbeRecord.Of(places, () => step.Solution))));

    /// <summary>Writes one row for each time, with all columns.</summary>
    public void SaveCsv(string path) => Interop.WriteWhole(path, Csv([["time", .. Names], .. rows.Select(row => row.Columns.Select(column => column.Value).Prepend(row.Time).Select(value => Exact(value)))]));

    /// <summary>
    /// A table of the values or displacements at the first probes, and of the first boundaries' totals and crack tips' K.
    /// A long history shows some of its times, and then the lowest and the highest of all.
    /// </summary>
    public override string ToString() => Table(Rows());

    internal string[][] Rows()
    {
        var shown = Names.Index().Where(name => IsMain(name.Item) || name.Item.StartsWith("boundary", StringComparison.Ordinal) || name.Item.StartsWith("tip", StringComparison.Ordinal) || name.Item is "heat_stored" or "kinetic_energy").Take(7).ToArray();
        string[] Line(MomentRecord row) => [Brief(row.Time), .. shown.Select(name => Brief(row.Columns.ElementAt(name.Index).Value, "G6"))];
        string[] Extreme(string label, Func<IEnumerable<double>, double> pick) => [label, .. shown.Select(name => Brief(pick(Column(name.Item)), "G6"))];
        var every = 1 + rows.Count / 75;
        string[][] extremes = every > 1 ? [Extreme("lowest", Enumerable.Min), Extreme("highest", Enumerable.Max)] : [];
        string[] heading = ["time", .. shown.Select(name => name.Item.Replace("displacement_", "u", StringComparison.Ordinal).Replace('_', ' '))];
        return [heading, .. rows.Where((_, i) => (rows.Count - 1 - i) % every == 0).Select(Line), .. extremes];
    }

    /// <summary>Whether a column is the value or a displacement at a probe.</summary>
    internal static bool IsMain(string name) => name.EndsWith("_value", StringComparison.Ordinal) || name.Contains("_displacement_", StringComparison.Ordinal);

    internal UnitLabels? Units => rows.IsEmpty ? null : rows[0].Units;

    internal IReadOnlyList<MomentRecord> Moments => rows;
}
