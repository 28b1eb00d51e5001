using Condition = Sbfem.Core.BoundaryCondition;

namespace Sbfem;

/// <summary>
/// −div(conductivity grad u) = source: heat, seepage, electrostatics. The conductivity is 1 unless it is given, and a
/// boundary without a condition is insulated.
/// </summary>
public sealed partial record DiffusionProblem : Problem
{
    /// <summary>A problem with no conditions yet.</summary>
    public DiffusionProblem(Mesh mesh) : base(mesh, Core.Physics.Diffusion) { }

    /// <summary>Sets the conductivity of some cells, or all. It is taken at each cell's centre.</summary>
    public DiffusionProblem WithConductivity(Field conductivity, Selection? cells = null) =>
        (DiffusionProblem)AddMaterial(cells, Core.Conductivity.NewIsotropic(conductivity.NotNull().Inner));

    /// <inheritdoc cref="WithConductivity(Field, Selection)"/>
    public DiffusionProblem WithConductivity(Func<Point, double> conductivity, Selection? cells = null) => WithConductivity(Field.From(conductivity), cells);

    /// <summary>Sets a symmetric conductivity matrix, given by rows.</summary>
    public DiffusionProblem WithConductivity(Field[][] matrix, Selection? cells = null) =>
        (DiffusionProblem)AddMaterial(cells, Core.Conductivity.NewAnisotropic(matrix.Rows()));

    /// <summary>Sets the source, per unit of area or volume, in some cells or all.</summary>
    public DiffusionProblem WithSource(Field source, Selection? cells = null) => (DiffusionProblem)AddMaterial(cells, source: source.NotNull());

    /// <inheritdoc cref="WithSource(Field, Selection)"/>
    public DiffusionProblem WithSource(Func<Point, double> source, Selection? cells = null) => WithSource(Field.From(source), cells);

    /// <summary>Gives some cells a local space of their own.</summary>
    public DiffusionProblem WithSpace(LocalSpace space, Selection cells) => (DiffusionProblem)AddMaterial(cells.NotNull(), space: space.NotNull());

    /// <summary>Prescribes the value on some facets.</summary>
    public DiffusionProblem WithValue(Selection facets, Field value) => (DiffusionProblem)AddBoundary(facets, Condition.NewValue(value.NotNull().Inner));

    /// <inheritdoc cref="WithValue(Selection, Field)"/>
    public DiffusionProblem WithValue(Selection facets, Func<Point, double> value) => WithValue(facets, Field.From(value));

    /// <summary>Prescribes the flux on some facets; positive flows in.</summary>
    public DiffusionProblem WithFlux(Selection facets, Field flux) => (DiffusionProblem)AddBoundary(facets, Condition.NewFlux(flux.NotNull().Inner));

    /// <inheritdoc cref="WithFlux(Selection, Field)"/>
    public DiffusionProblem WithFlux(Selection facets, Func<Point, double> flux) => WithFlux(facets, Field.From(flux));

    /// <summary>Lets coefficient × (ambient − u) flow in through some facets.</summary>
    public DiffusionProblem WithConvection(Selection facets, Field coefficient, Field ambient) =>
        (DiffusionProblem)AddBoundary(facets, Condition.NewConvection(coefficient.NotNull().Inner, ambient.NotNull().Inner));

    /// <inheritdoc cref="WithConvection(Selection, Field, Field)"/>
    public DiffusionProblem WithConvection(Selection facets, Func<Point, double> coefficient, Func<Point, double> ambient) =>
        WithConvection(facets, Field.From(coefficient), Field.From(ambient));

    /// <summary>Lets the medium go on to infinity beyond some facets, which must form a star-shaped surface.</summary>
    public DiffusionProblem WithUnbounded(Selection facets) => (DiffusionProblem)AddBoundary(facets, Condition.Unbounded);

    /// <summary>Makes a vertex the scaling centre of one S-element, merged from the cells that meet a condition or that the solver chooses.</summary>
    public DiffusionProblem WithSingularity(Point at, Selection? merge = null) => (DiffusionProblem)AddSingularPoint(at, merge);

    /// <inheritdoc/>
    public override DiffusionSolution Solve(SolveOptions? options = null, IProgress<SolveProgress>? progress = null, CancellationToken cancellation = default) =>
        new(Run(options, progress, cancellation), this);

    /// <inheritdoc cref="Problem.SolveAsync()"/>
    public new Task<DiffusionSolution> SolveAsync() => SolveAsync(null, null, default);

    /// <inheritdoc cref="Problem.SolveAsync(CancellationToken)"/>
    public new Task<DiffusionSolution> SolveAsync(CancellationToken cancellation) => SolveAsync(null, null, cancellation);

    /// <inheritdoc cref="Problem.SolveAsync(CancellationToken)"/>
    public new Task<DiffusionSolution> SolveAsync(SolveOptions? options, IProgress<SolveProgress>? progress, CancellationToken cancellation) =>
        RunAsync<DiffusionSolution>(options, progress, cancellation);

    /// <inheritdoc/>
    public override string ToString() => base.ToString();

    /// <summary>The interpolant of a function: its trace interpolant, continued into each cell by the local space.</summary>
    public DiffusionSolution Interpolate(Field function, NodeSet nodes = NodeSet.GaussLobatto) =>
        new(Core.Solver.interpolate(nodes.Inner(), [function.NotNull().Inner], Inner).Get(), this);
}
