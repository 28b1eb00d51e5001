using Microsoft.Extensions.Logging;

namespace Sbfem;

/// <summary>
/// A problem's numbering, element matrices and ordering, with its factor or multigrid hierarchy. Other loads need only that factor,
/// which <see cref="Solution.ReusedStiffness"/> tells. Other materials get a new factor, and another mesh, order or set of supports
/// is solved from the start. Threads may share it, and then take turns.
/// </summary>
public sealed class PreparedProblem : IDisposable
{
    private readonly Core.PreparedProblem inner;
    private readonly ILogger? logger;

    internal PreparedProblem(Core.PreparedProblem inner, ILogger? logger) => (this.inner, this.logger) = (inner, logger);

    /// <summary>Solves a load case.</summary>
    public Solution Solve(Problem problem) => Solve(problem, default);

    /// <summary>Solves a load case. The token covers this solve alone.</summary>
    public Solution Solve(Problem problem, CancellationToken cancellation) => Solution.Of(inner.Solve(problem.NotNull().Inner, cancellation).Get().Logged(logger), problem);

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
