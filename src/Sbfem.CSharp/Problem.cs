using System.Runtime.CompilerServices;
using Microsoft.FSharp.Collections;
using Microsoft.FSharp.Core;
using Definitions = Sbfem.Core.DefinitionModule;

namespace Sbfem;

/// <summary>
/// A problem on a mesh. It never changes: each <c>With</c> method gives a new one, and a later material or condition
/// overrides an earlier one. It is checked when it is solved, and faults then throw an <see cref="InputException"/>.
/// </summary>
public abstract partial record Problem
{
    private readonly Core.Physics physics;

    private protected Problem(Mesh mesh, Core.Physics physics) => (Mesh, this.physics) = (mesh.NotNull(), physics);

    /// <summary>The mesh.</summary>
    public Mesh Mesh { get; init => field = value.NotNull(); }

    /// <summary>The trace degree k: 1 to 12 in 2D, and 1 to 8 in 3D.</summary>
    public int Order { get; init; } = 2;

    /// <summary>The local space of the cells that are given no other.</summary>
    public LocalSpace Space { get; init => field = value.NotNull(); } = LocalSpace.ScaledBoundary;

    /// <summary>Whether to find corners, crack tips and junctions beyond the listed points (2D).</summary>
    public bool FindSingularities { get; init; } = true;

    /// <summary>Where prescribed values are interpolated. With null, the default, they are projected in L2.</summary>
    public NodeSet? InterpolateAt { get; init; }

    /// <summary>
    /// Asks for refinement until each reported number is known to this share of the largest of its kind, such as 0.01: the
    /// energy, the totals, the extremes, the <see cref="Probes"/>, K, frequencies and effective matrices.
    /// </summary>
    public double? Uncertainty { get; init; }

    /// <summary>The points at which the <see cref="Uncertainty"/> holds. On a crack or an interface, each may have a direction to its side.</summary>
    public IReadOnlyList<(Point At, Point? Side)> Probes { get; init => field = value.NotNull().Frozen(); } = [];

    /// <summary>
    /// The relative error in the energy norm to refine to, such as 1e-4. The mesh and the order are then where refinement
    /// starts. With null, the default, they stay as they are.
    /// </summary>
    public double? Accuracy { get; init; }

    /// <summary>Whether to estimate the error on the mesh and at the order as given. An <see cref="Uncertainty"/> or an <see cref="Accuracy"/> implies it.</summary>
    public bool EstimateError { get; init; }

    /// <summary>Refinement stops before the solution has more unknowns than this.</summary>
    public long? MaxUnknowns { get; init; }

    /// <summary>Refinement stops after this time. The first step is always finished.</summary>
    public double? MaxSeconds { get; init; }

    /// <summary>Whether the body is the plane mesh turned about the y axis.</summary>
    public bool IsAxisymmetric => Definitions.isAxisymmetric(Definitions.ofProblem(Inner));

    internal Core.Problem Inner => new(Mesh.Inner, physics, Order, Space.Inner, Materials, Boundaries, SingularPoints, FindSingularities,
        InterpolateAt is { } nodes ? Core.Prescription.NewInterpolated(nodes.Inner()) : Core.Prescription.Projected);

    internal Core.Definition Definition
    {
        get
        {
            var probes = Probes.Select(probe => Tuple.Create(probe.At.Inner, Interop.Optional(probe.Side?.Inner)));
            var definition = Definitions.withUncertainty(Interop.Optional(Uncertainty), Definitions.withProbes(probes, Definitions.ofProblem(Inner)));
            definition = Definitions.withAccuracy(Interop.Optional(Accuracy), Definitions.withEstimate(EstimateError, definition));
            return Definitions.withMaxUnknowns(Interop.Optional(MaxUnknowns), Definitions.withMaxSeconds(Interop.Optional(MaxSeconds), definition));
        }
    }

    private FSharpList<Core.Material> Materials { get; init; } = [];

    private FSharpList<Core.Boundary> Boundaries { get; init; } = [];

    private FSharpList<Core.SingularPoint> SingularPoints { get; init; } = [];

    /// <summary>Solves the problem.</summary>
    /// <param name="options">Threads and the linear solver.</param>
    /// <param name="progress">Is told of each stage, from any thread.</param>
    /// <param name="cancellation">Stops the solve, and later work on its solution that is not given a token of its own.</param>
    /// <exception cref="InputException">The problem is not well posed, or is too large.</exception>
    /// <exception cref="ComputationException">An iterative solver did not converge.</exception>
    public abstract Solution Solve(SolveOptions? options = null, IProgress<SolveProgress>? progress = null, CancellationToken cancellation = default);

    /// <summary>Solves the problem on a thread of its own.</summary>
    public Task<Solution> SolveAsync() => SolveAsync(null, null, default);

    /// <summary>Solves the problem on a thread of its own. The token covers the solve alone.</summary>
    public Task<Solution> SolveAsync(CancellationToken cancellation) => SolveAsync(null, null, cancellation);

    /// <inheritdoc cref="SolveAsync(CancellationToken)"/>
    public Task<Solution> SolveAsync(SolveOptions? options, IProgress<SolveProgress>? progress, CancellationToken cancellation) =>
        RunAsync<Solution>(options, progress, cancellation);

    /// <summary>Computes the stiffness and its factor or multigrid hierarchy once, for solving with many loads.</summary>
    public PreparedProblem Prepare() => Prepare(null, null, default);

    /// <inheritdoc cref="Prepare()"/>
    public PreparedProblem Prepare(SolveOptions? options) => Prepare(options, null, default);

    /// <inheritdoc cref="Prepare()"/>
    /// <param name="options">Threads and the linear solver, for the later solves too.</param>
    /// <param name="progress">Is told of each stage, from any thread, in the later solves too.</param>
    /// <param name="cancellation">Stops the preparation alone.</param>
    public PreparedProblem Prepare(SolveOptions? options, IProgress<SolveProgress>? progress, CancellationToken cancellation) =>
        new(Core.PreparedProblem.Create(SolveOptions.Settings(options, progress, cancellation), Definition).Get());

    /// <summary>The physics, the order, the mesh and the number of conditions.</summary>
    public override string ToString() => Definition.ToString();

    /// <summary>The matrix, the loads and the prescribed unknowns, before any solving.</summary>
    public AssembledSystem Assemble() => new(Core.Solver.assemble(Inner).Get());

    internal static Problem Of(Core.Problem inner)
    {
        var mesh = new Mesh(inner.Mesh);
        Problem blank = inner.Physics.IsDiffusion ? new DiffusionProblem(mesh) : new ElasticityProblem(mesh, inner.Physics);
        return blank with
        {
            Order = inner.Order,
            Space = new(inner.Space),
            FindSingularities = inner.FindSingularities,
            InterpolateAt = inner.Prescription is Core.Prescription.Interpolated at ? (at.Item.IsGaussLobatto ? NodeSet.GaussLobatto : NodeSet.EquallySpaced) : null,
            Materials = inner.Materials,
            Boundaries = inner.Boundaries,
            SingularPoints = inner.SingularPoints,
        };
    }

    internal Problem Asking(Core.Definition definition) => this with
    {
        Uncertainty = Definitions.uncertainty(definition)?.Value,
        Accuracy = Definitions.accuracy(definition)?.Value,
        EstimateError = Definitions.estimates(definition),
        MaxUnknowns = Definitions.maxUnknowns(definition)?.Value,
        MaxSeconds = Definitions.maxSeconds(definition)?.Value,
    };

    private protected Core.Solution Run(SolveOptions? options, IProgress<SolveProgress>? progress, CancellationToken cancellation) =>
        Core.Solver.run(SolveOptions.Settings(options, progress, cancellation), Definition).Get();

    private protected Task<T> RunAsync<T>(SolveOptions? options, IProgress<SolveProgress>? progress, CancellationToken cancellation) where T : Solution =>
        Interop.InBackground(() => (T)Solution.Of(Run(options, progress, cancellation).WithCancellation(default), this), cancellation);

    private protected static Core.Selection Cells(Selection? cells) => (cells ?? Selection.All).Inner;

    // Messages call each entry by the method that added it, and its selection.
    private protected Problem AddMaterial(Selection? cells, Core.Conductivity? conductivity = null, Field? source = null, (Field Young, Field Poisson)? elastic = null, Field[]? force = null, LocalSpace? space = null,
        [CallerMemberName] string method = "")
    {
        static FSharpOption<T>? Given<T>(T? value) where T : class => value is null ? null : Interop.Some(value);

        var material = new Core.Material(cells is null ? method : cells.AsArgumentOf(method), Cells(cells), Given(conductivity), Given(source?.Inner), Given(elastic?.Young.Inner),
            Given(elastic?.Poisson.Inner), Given(force?.Inner()), Given(space?.Inner));
        return this with { Materials = [.. Materials, material] };
    }

    /// <summary>The problem with what a function of the core adds to it.</summary>
    internal Problem Adding(Func<Core.Definition, Core.Definition> add)
    {
        var changed = Definitions.toProblem(add(Definitions.ofProblem(Inner)));
        return this with { Materials = changed.Materials, Boundaries = changed.Boundaries };
    }

    private protected Problem AddBoundary(Selection facets, Core.BoundaryCondition condition, [CallerMemberName] string method = "") =>
        this with { Boundaries = [.. Boundaries, new(facets.NotNull().AsArgumentOf(method), facets.Inner, condition)] };

    private protected Problem AddSingularPoint(Point at, Selection? merge) =>
        this with { SingularPoints = [.. SingularPoints, new($"WithSingularity({at})", at.Inner, merge is null ? null : Interop.Some(merge.Condition))] };
}

/// <summary>The equations of a problem. Component c of node i is unknown i × components + c.</summary>
public sealed class AssembledSystem
{
    private readonly Core.AssembledSystem inner;

    internal AssembledSystem(Core.AssembledSystem inner) => this.inner = inner;

    /// <summary>A copy of the sparse matrix, with the rows and columns of prescribed unknowns in it.</summary>
    public MathNet.Numerics.LinearAlgebra.Matrix<double> Matrix => inner.Matrix.Clone();

    /// <summary>A copy of the load vector.</summary>
    public MathNet.Numerics.LinearAlgebra.Vector<double> Loads => inner.Loads.Clone();

    /// <summary>The prescribed unknowns, and their values.</summary>
    public IReadOnlyDictionary<int, double> Prescribed => inner.Prescribed;

    /// <summary>Where the nodes lie.</summary>
    public IReadOnlyList<Point> Nodes => inner.Space.Positions().Select(Point.Of).Frozen();

    /// <summary>The number of equations.</summary>
    public override string ToString() => FormattableString.Invariant($"{inner.Loads.Count} equations, {Prescribed.Count} of them for prescribed unknowns");
}
