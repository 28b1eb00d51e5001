namespace Sbfem;

public abstract partial record Problem
{
    /// <summary>The axes across which opposite sides of the mesh's box are joined.</summary>
    public IReadOnlyList<Axis> PeriodicAxes => Core.DefinitionModule.periodic(Definition).Select(axis => (Axis)axis).Frozen();

    /// <summary>
    /// The effective conductivity or stiffness of the body that repeats the mesh's box along every axis. The problem gives
    /// materials, and no conditions or loads. An <see cref="Accuracy"/> holds for each field, so the matrix has twice its digits.
    /// </summary>
    /// <param name="options">Threads and the linear solver, whose tolerance is that of the matrix.</param>
    /// <param name="progress">Is told of each stage, from any thread.</param>
    /// <param name="cancellation">Stops the solve.</param>
    public EffectiveMaterial Homogenize(SolveOptions? options = null, IProgress<SolveProgress>? progress = null, CancellationToken cancellation = default) =>
        new(Core.Homogenization.solve(SolveOptions.Settings(options, progress, cancellation), Definition).Get(), this);

    private protected Problem Joining(Axis[] axes) => Adding(d => Core.DefinitionModule.withPeriodic(axes.NotNull().Select(axis => (int)axis), d));
}

public sealed partial record DiffusionProblem
{
    /// <summary>Joins the opposite sides of the mesh's box across these axes. Their facets need not match.</summary>
    public DiffusionProblem WithPeriodic(params Axis[] axes) => (DiffusionProblem)Joining(axes);
}

public sealed partial record ElasticityProblem
{
    /// <inheritdoc cref="DiffusionProblem.WithPeriodic"/>
    public ElasticityProblem WithPeriodic(params Axis[] axes) => (ElasticityProblem)Joining(axes);
}
