namespace Sbfem;

/// <summary>Picks cells or facets by group, by a condition at their centre, or by both. A group's name converts to it.</summary>
public sealed class Selection
{
    private Selection(Core.Selection inner) => Inner = inner;

    /// <summary>Every cell, or the whole boundary.</summary>
    public static Selection All { get; } = new(Core.SelectionModule.all);

    internal Core.Selection Inner { get; }

    /// <summary>The group of that name.</summary>
    public static implicit operator Selection(string group) => Groups(group);

    /// <summary>All of these groups.</summary>
    public static Selection Groups(params string[] names) =>
        names.Length > 0 ? new(new Core.Selection(names.ToFSharp(), null)) : throw new InputException("Name at least one group, or use Selection.All.");

    /// <summary>What meets a condition such as <c>"y == 0 and x &lt; 1"</c>.</summary>
    public static Selection Where(string condition) => All.And(condition);

    /// <summary>What meets a condition.</summary>
    public static Selection Where(Func<Point, bool> condition) => All.And(condition);

    /// <summary>The part of these groups that meets a condition.</summary>
    public Selection And(string condition) => With(Core.ConditionModule.parse(condition).Get());

    /// <summary>The part of these groups that meets a condition.</summary>
    public Selection And(Func<Point, bool> condition) => With(Core.Condition.NewFunction(Field.Wrap(condition)));

    internal Core.Condition Condition => Inner is { Groups.IsEmpty: true, Where: { } given }
        ? given.Value
        : throw new InputException("A condition is needed here, and no group. Use Selection.Where.");

    private Selection With(Core.Condition condition) => Inner.Where is null
        ? new(new Core.Selection(Inner.Groups, condition))
        : throw new InputException("A selection has one condition. Join the two with \"and\".");
}
