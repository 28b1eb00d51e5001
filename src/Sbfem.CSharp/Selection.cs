namespace Sbfem;

/// <summary>
/// Picks cells or facets by group, by a condition at their centre, or by both. A group's name converts to it.
/// Selections combine with <c>&amp;</c>, <c>|</c> and <c>!</c>.
/// </summary>
public sealed class Selection
{
    private Selection(Core.Selection inner) => Inner = inner;

    /// <summary>Every cell, or the whole boundary.</summary>
    public static Selection All { get; } = new(Core.SelectionModule.all);

    internal Core.Selection Inner { get; }

    /// <summary>The group of that name.</summary>
    public static implicit operator Selection(string group) => Groups(group.NotNull());

    /// <summary>Selects what belongs to any of these groups.</summary>
    public static Selection Groups(params string[] names) => names.NoneNull().Length > 0
        ? new(Core.Selection.NewGroups(names.ToFSharp()))
        : throw new InputException(DiagnosticCode.InvalidValue, "Name at least one group, or use Selection.All.");

    /// <summary>What meets a condition such as <c>"y == 0 and x &lt; 1"</c>.</summary>
    public static Selection Where(string condition) => new(Core.Selection.NewWhere(Core.ConditionModule.parse(condition.NotNull()).Get()));

    /// <summary>What meets a condition.</summary>
    public static Selection Where(Func<Point, bool> condition) => new(Core.SelectionModule.where(Field.Wrap(condition)));

    /// <summary>What both select.</summary>
    public static Selection operator &(Selection left, Selection right) => new(Core.SelectionModule.both(left.NotNull().Inner, right.NotNull().Inner));

    /// <summary>What either selects.</summary>
    public static Selection operator |(Selection left, Selection right) => new(Core.SelectionModule.either(left.NotNull().Inner, right.NotNull().Inner));

    /// <summary>The other cells, or the rest of the boundary.</summary>
    public static Selection operator !(Selection selection) => selection.NotNull().Not();

    /// <summary>The part of this selection that meets a condition.</summary>
    public Selection And(string condition) => this & Where(condition);

    /// <summary>The part of this selection that meets a condition.</summary>
    public Selection And(Func<Point, bool> condition) => this & Where(condition);

    /// <summary>What both select.</summary>
    public Selection And(Selection other) => this & other;

    /// <summary>This selection, and also what meets a condition.</summary>
    public Selection Or(string condition) => this | Where(condition);

    /// <summary>This selection, and also what meets a condition.</summary>
    public Selection Or(Func<Point, bool> condition) => this | Where(condition);

    /// <summary>What either selects.</summary>
    public Selection Or(Selection other) => this | other;

    /// <summary>The other cells, or the rest of the boundary.</summary>
    public Selection Not() => new(Core.SelectionModule.negate(Inner));

    /// <summary>The groups and conditions, in words.</summary>
    public override string ToString() => Core.SelectionModule.describe(Inner);

    internal string AsArgumentOf(string method) => ToString() is ['(', .., ')'] bracketed ? method + bracketed : $"{method}({this})";

    internal Core.Condition Condition => Inner is Core.Selection.Where given
        ? given.Item
        : throw new InputException(DiagnosticCode.InvalidValue, "A condition is needed here, and no group. Use Selection.Where.");
}
