namespace Sbfem;

/// <summary>
/// A problem's stiffness with its factor or multigrid hierarchy, kept for solving with other sources, body forces,
/// fluxes, tractions, pressures, or prescribed and ambient values. A problem that needs another stiffness is solved
/// from the start, which <see cref="Solution.ReusedStiffness"/> tells. Threads may share it, and then take turns.
/// </summary>
public sealed class PreparedProblem : IDisposable
{
    private readonly Core.PreparedProblem inner;

    internal PreparedProblem(Core.PreparedProblem inner) => this.inner = inner;

    /// <summary>Solves a load case.</summary>
    public Solution Solve(Problem problem) => Solve(problem, default);

    /// <summary>Solves a load case. The token covers this solve alone.</summary>
    public Solution Solve(Problem problem, CancellationToken cancellation) => Solution.Of(inner.Solve(problem.NotNull().Inner, cancellation).Get(), problem);

    /// <inheritdoc cref="Solve(Problem)"/>
    public DiffusionSolution Solve(DiffusionProblem problem) => Solve(problem, default);

    /// <inheritdoc cref="Solve(Problem, CancellationToken)"/>
    public DiffusionSolution Solve(DiffusionProblem problem, CancellationToken cancellation) => (DiffusionSolution)Solve((Problem)problem, cancellation);

    /// <inheritdoc cref="Solve(Problem)"/>
    public ElasticitySolution Solve(ElasticityProblem problem) => Solve(problem, default);

    /// <inheritdoc cref="Solve(Problem, CancellationToken)"/>
    public ElasticitySolution Solve(ElasticityProblem problem, CancellationToken cancellation) => (ElasticitySolution)Solve((Problem)problem, cancellation);

    /// <summary>The problem that was prepared.</summary>
    public override string ToString() => inner.ToString();

    /// <summary>Frees the factor. The solutions stay good.</summary>
    public void Dispose() => ((IDisposable)inner).Dispose();
}
