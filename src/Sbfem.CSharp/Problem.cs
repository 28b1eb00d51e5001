using Problems = Sbfem.Core.ProblemModule;

namespace Sbfem;

/// <summary>
/// A problem on a mesh. It never changes: each <c>With</c> method gives a new problem, in which a later material or condition
/// overrides an earlier one. It is checked when it is solved, and a fault then throws an <see cref="InputException"/>.
/// </summary>
public abstract record Problem
{
    private readonly Mesh mesh;

    private protected Problem(Mesh mesh, Core.Physics physics)
    {
        this.mesh = mesh.NotNull();
        Inner = Problems.create(physics, mesh.Inner);
    }

    /// <summary>The mesh.</summary>
    public Mesh Mesh { get => mesh; init => (mesh, Inner) = (value.NotNull(), Problems.withMesh(value.Inner, Inner)); }

    /// <summary>The polynomial degree on the facets: 1 to 12 in 2D, and 1 to 8 in 3D. It is 2 by default.</summary>
    public int Order { get => Inner.Order; init => Inner = Problems.withOrder(value, Inner); }

    /// <summary>The local space of the cells that are given no other.</summary>
    public LocalSpace Space { get => new(Inner.Space); init => Inner = Problems.withSpace(value.NotNull().Inner, Inner); }

    /// <summary>Whether to find corners, crack tips and junctions beyond the listed points (2D).</summary>
    public bool FindSingularities { get => Inner.FindSingularities; init => Inner = Problems.withSingularitySearch(value, Inner); }

    /// <summary>Where prescribed values are interpolated. With null, the default, they are projected in L2.</summary>
    public NodeSet? InterpolateAt
    {
        get => Inner.Prescription is Core.Prescription.Interpolated at ? (at.Item.IsGaussLobatto ? NodeSet.GaussLobatto : NodeSet.EquallySpaced) : null;
        init => Inner = Problems.withPrescription(value is { } nodes ? Core.Prescription.NewInterpolated(nodes.Inner()) : Core.Prescription.Projected, Inner);
    }

    /// <summary>
    /// Asks for refinement until each reported number is known to this share of the largest of its kind, such as 0.01: the
    /// energy, the totals, the extremes, the <see cref="Probes"/>, K, frequencies and effective matrices.
    /// </summary>
    public double? Uncertainty { get => Inner.Uncertainty?.Value; init => Inner = Problems.withUncertainty(Interop.Optional(value), Inner); }

    /// <summary>The points at which the <see cref="Uncertainty"/> holds. On a crack or an interface, each may have a direction to its side.</summary>
    public IReadOnlyList<(Point At, Point? Side)> Probes
    {
        get => Inner.Probes.Select(probe => (Point.Of(probe.Item1), probe.Item2 is { } side ? Point.Of(side.Value) : (Point?)null)).Frozen();
        init => Inner = Problems.withProbes(value.NotNull().Select(probe => Tuple.Create(probe.At.Inner, Interop.Optional(probe.Side?.Inner))), Inner);
    }

    /// <summary>
    /// The relative error in the energy norm to refine to, such as 1e-4. The mesh and the order are then where refinement
    /// starts. With null, the default, they stay as they are.
    /// </summary>
    public double? Accuracy { get => Inner.Accuracy?.Value; init => Inner = Problems.withAccuracy(Interop.Optional(value), Inner); }

    /// <summary>Whether to estimate the error even without an <see cref="Uncertainty"/> or an <see cref="Accuracy"/>.</summary>
    public bool EstimateError { get => Inner.EstimateError; init => Inner = Problems.withEstimate(value, Inner); }

    /// <summary>Refinement stops before the solution has more unknowns than this.</summary>
    public long? MaxUnknowns { get => Inner.MaxUnknowns?.Value; init => Inner = Problems.withMaxUnknowns(Interop.Optional(value), Inner); }

    /// <summary>Refinement stops after this time. The first step is always finished.</summary>
    public double? MaxSeconds { get => Inner.MaxSeconds?.Value; init => Inner = Problems.withMaxSeconds(Interop.Optional(value), Inner); }

    /// <summary>The names of the units, for pictures and pages.</summary>
    public Units Units { get => Units.Of(Inner.Units); init => Inner = Problems.withUnits(value.NotNull().Inner, Inner); }

    /// <summary>Whether the body is the plane mesh turned about the y axis.</summary>
    public bool IsAxisymmetric => Inner.IsAxisymmetric;

    /// <summary>Whether it is an elastic solid with flat cracks, or with slits in its mesh.</summary>
    public bool HasFronts => Core.Solving.TetAdaptive.hasFronts(Inner);

    /// <summary>The axes across which opposite sides of the mesh's box are joined.</summary>
    public IReadOnlyList<Axis> PeriodicAxes => Inner.Periodic.Select(axis => (Axis)axis).Frozen();

    /// <summary>The names of the load cases, in order.</summary>
    public IReadOnlyList<string> CaseNames => Inner.CaseNames.Frozen();

    /// <summary>Whether parts press on each other or on supports, so that a magnified deformation would show gaps that are not there.</summary>
    internal bool HasTouchingParts => this is ElasticityProblem && (!Inner.Contacts.IsEmpty || Inner.Boundaries.Any(entry => entry.Condition.IsFloor));

    /// <summary>The load case or the combination that acts, or null.</summary>
    internal string? ActingName => Inner.Acting?.Value is { } acting
        ? Inner.Combinations.FirstOrDefault(own => own.Factors.Equals(acting))?.Name ?? string.Join(" + ", acting.Keys)
        : null;

    internal Core.Problem Inner { get; init; }

    /// <summary>Solves the static problem.</summary>
    /// <param name="options">Threads and the linear solver.</param>
    /// <param name="progress">Is told of each stage, from any thread.</param>
    /// <param name="cancellation">Stops the solve. The solution does not remember it.</param>
    /// <exception cref="InputException">The problem is not well posed, or is too large.</exception>
    /// <exception cref="ComputationException">An iterative solver did not converge.</exception>
    /// <example><code>
    /// var solution = new DiffusionProblem(Mesh.Grid((0, 0), (1, 1), 8, 8)).WithSource(1).WithValue(Selection.All, 0).Solve();
    /// Console.WriteLine(solution.ValueAt(0.5, 0.5));
    /// </code></example>
    public abstract Solution Solve(SolveOptions? options = null, IProgress<SolveProgress>? progress = null, CancellationToken cancellation = default);

    /// <summary>
    /// Solves each load case and then each combination. Those with the same supports share one factor and one mesh, which is refined for all of them.
    /// </summary>
    public abstract LoadCases SolveCases(SolveOptions? options = null, IProgress<SolveProgress>? progress = null, CancellationToken cancellation = default);

    /// <summary>The lowest modes of vibration, with those of frequency zero. An <see cref="Accuracy"/> holds for each.</summary>
    public abstract Spectrum SolveModes(
        int count, SolveOptions? options = null, IProgress<SolveProgress>? progress = null, CancellationToken cancellation = default);

    /// <summary>The modes whose frequencies are nearest to the given one.</summary>
    public abstract Spectrum SolveModesNear(
        double frequency, int count, SolveOptions? options = null, IProgress<SolveProgress>? progress = null, CancellationToken cancellation = default);

    /// <summary>
    /// Follows the problem in time. Each reported time is computed when it is asked for, and none is kept, so the memory does
    /// not grow with their number. After cancelling, the steps that have arrived stay good.
    /// </summary>
    public abstract IEnumerable<TimeStep> SolveInTime(
        Schedule schedule, SolveOptions? options = null, IProgress<SolveProgress>? progress = null, CancellationToken cancellation = default);

    /// <summary><see cref="Solve"/> on a thread of its own.</summary>
    public Task<Solution> SolveAsync(SolveOptions? options = null, IProgress<SolveProgress>? progress = null, CancellationToken cancellation = default) =>
        Interop.InBackground(() => Solve(options, progress, cancellation), cancellation);

    /// <inheritdoc cref="SolveAsync(SolveOptions, IProgress{SolveProgress}, CancellationToken)"/>
    public Task<Solution> SolveAsync(CancellationToken cancellation) => SolveAsync(null, null, cancellation);

    /// <summary>
    /// The effective conductivity or stiffness of the body that repeats the mesh's box along every axis. The problem gives
    /// materials, and no conditions or loads. An <see cref="Accuracy"/> holds for each field, so the matrix has twice its digits.
    /// The tolerance of the options is that of the matrix.
    /// </summary>
    public EffectiveMaterial Homogenize(SolveOptions? options = null, IProgress<SolveProgress>? progress = null, CancellationToken cancellation = default) =>
        new(Core.Homogenization.solve(SolveOptions.Settings(options, progress, cancellation), Inner).Get().Logged(options?.Logger), this);

    /// <summary>
    /// Computes the stiffness and its factor or multigrid hierarchy once, for solving with many loads or materials. The options and the
    /// progress hold for the later solves too, and the token for the preparation alone.
    /// </summary>
    /// <example><code>
    /// using var prepared = beam.Prepare();
    /// var bent = prepared.Solve(beam.WithTraction("xmax", 0, -1));
    /// </code></example>
    public PreparedProblem Prepare(SolveOptions? options = null, IProgress<SolveProgress>? progress = null, CancellationToken cancellation = default) =>
        new(Core.PreparedProblem.Create(SolveOptions.Settings(options, progress, cancellation), Inner).Get(), options?.Logger);

    /// <summary>The first of the steps of a solve, for forms and solvers of one's own. It keeps to the mesh and the order as given.</summary>
    public Discretisation Discretise() => new(Core.Discretisation.Create(Inner).Get(), WithoutFunctions());

    /// <summary>The matrix, the loads and the prescribed unknowns, before any solving.</summary>
    public AssembledSystem Assemble() => new(Core.Solver.assemble(Inner).Get());

    /// <summary>The stiffness and mass matrices, before any solving.</summary>
    public AssembledMatrices AssembleWithMass() => new(Core.Modal.assemble(Inner).Get());

    /// <summary>The physics, the order, the mesh and the number of conditions.</summary>
    public sealed override string ToString() => Inner.ToString();

    /// <summary>As a result keeps it.</summary>
    internal Problem WithoutFunctions() => Core.Model.LoanModule.withoutFunctions(Inner) is var bare && ReferenceEquals(bare, Inner) ? this : this with { Inner = bare };

    internal static Problem Of(Core.Problem inner) => inner.Physics.IsDiffusion
        ? new DiffusionProblem(new Mesh(inner.Mesh)) { Inner = inner }
        : new ElasticityProblem(new Mesh(inner.Mesh), inner.Physics) { Inner = inner };
}
