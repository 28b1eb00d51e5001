using System.Collections.Immutable;

namespace Sbfem.Reports;

/// <summary>Evenly chosen steps of a transient run, with the first and the last. Their memory is bounded however long the run is.</summary>
internal sealed record KeptSteps(ImmutableList<TimeStep> Even, TimeStep? Last, int Count, int Every)
{
    public static KeptSteps None { get; } = new([], null, 0, 1);

    public IReadOnlyList<TimeStep> Steps => Last is null || Even[^1] == Last ? Even : Even.Add(Last);

    public KeptSteps With(TimeStep step)
    {
        var even = Count % Every == 0 ? Even.Add(step) : Even;
        return even.Count > Math.Clamp(1e7 / step.Solution.Dofs, 6, 64)
            ? new([.. even.Where((_, i) => i % 2 == 0)], step, Count + 1, 2 * Every)
            : new(even, step, Count + 1, Every);
    }
}
