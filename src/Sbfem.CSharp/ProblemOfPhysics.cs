using System.Runtime.CompilerServices;
using Microsoft.FSharp.Core;
using Problems = Sbfem.Core.ProblemModule;

namespace Sbfem;

/// <summary>What diffusion and elasticity have in common, with their own types of problem and solution.</summary>
public abstract record Problem<TProblem, TSolution> : Problem
    where TProblem : Problem<TProblem, TSolution>
    where TSolution : Solution
{
    private protected Problem(Mesh mesh, Core.Physics physics) : base(mesh, physics) { }

    /// <summary>Sets the thickness of a plane body. Forces, fluxes and the energy are for all of it.</summary>
    public TProblem WithThickness(double thickness) => With(Problems.withThickness(Interop.Some(thickness), Inner));

    /// <summary>Joins the opposite sides of the mesh's box across these axes. Their facets need not match.</summary>
    public TProblem WithPeriodic(params Axis[] axes) => With(Problems.withPeriodic(axes.NotNull().Select(axis => (int)axis), Inner));

    /// <summary>Sets the mass of a unit of volume. Vibration needs it; in diffusion it is 1 by default.</summary>
    public TProblem WithDensity(Field density, Selection? cells = null) => AddMaterial(cells, density: density.NotNull().Inner);

    /// <summary>
    /// With false, some cells or all take their material at their centres, as grains do. By default it is followed inside
    /// the cells, so a lambda is called at many points in each.
    /// </summary>
    public TProblem WithGrading(bool graded = true, Selection? cells = null) => AddMaterial(cells, graded: graded);

    /// <summary>Turns the axes of an anisotropic material counter-clockwise about z, by so many degrees.</summary>
    public TProblem WithAngle(Field degrees, Selection? cells = null) =>
        AddMaterial(cells, orientation: Core.Orientation.NewAngle(degrees.NotNull().Inner));

    /// <summary>Sets the directions of a solid material's first two axes, or of all three.</summary>
    public TProblem WithAxes(Field[][] directions, Selection? cells = null) => AddMaterial(cells, orientation: Core.Orientation.NewAxes(directions.Rows()));

    /// <summary>Gives some cells a local space of their own.</summary>
    public TProblem WithSpace(LocalSpace space, Selection cells) => AddMaterial(cells.NotNull(), space: space.NotNull().Inner);

    /// <summary>Lets the medium go on to infinity beyond some facets, which must form a star-shaped surface.</summary>
    public TProblem WithUnbounded(Selection facets) => AddBoundary(facets, Core.BoundaryCondition.Unbounded);

    /// <summary>Makes a vertex the scaling centre of one S-element, merged from the cells that meet a condition or that the solver chooses.</summary>
    public TProblem WithSingularity(Point at, Selection? merge = null) =>
        With(Problems.addSingularPoint(new($"WithSingularity({at})", at.Inner, Interop.Given(merge?.Condition)), Inner));

    /// <summary>Cuts a flat crack into a solid; see <see cref="Solution.CrackFronts"/>. In diffusion its faces insulate.</summary>
    public TProblem WithCrack(Crack crack) => With(Problems.withCrack(crack.NotNull().Inner, Inner));

    /// <summary>Asks for the total through a plane, or the part of it within a selection; see <see cref="Solution.Sections"/>.</summary>
    public TProblem WithSection(Point through, Point normal, Selection? within = null) =>
        With(Problems.withSection(through.Inner, normal.Inner, (within ?? Selection.All).Inner, Inner));

    /// <summary>Puts the loads and supports that a function adds into a load case; see <see cref="SolveCases"/>.</summary>
    /// <example><code>var cased = beam.WithCase("wind", own => own.WithPressure("ymax", 0.002));</code></example>
    public TProblem WithCase(string name, Func<TProblem, TProblem> add)
    {
        ArgumentNullException.ThrowIfNull(add);
        return With(Problems.withCase(name.NotNull(), FuncConvert.FromFunc((Core.Problem own) => add(With(own)).NotNull().Inner), Inner));
    }

    /// <summary>Adds a combination of load cases, each with its factor. Loads that belong to no case act once.</summary>
    public TProblem WithCombination(string name, params (string Case, double Factor)[] factors) =>
        With(Problems.withCombination(name.NotNull(), factors.NotNull().Select(own => Tuple.Create(own.Case.NotNull(), own.Factor)), Inner));

    /// <summary>The problem of one load case or combination, to be solved by itself.</summary>
    public TProblem InCase(string name) => With(Problems.inCase(name.NotNull(), Inner));

    /// <inheritdoc/>
    public override LoadCases<TSolution> SolveCases(SolveOptions? options = null, IProgress<SolveProgress>? progress = null, CancellationToken cancellation = default) =>
        new(Core.LoadCases.run(SolveOptions.Settings(options, progress, cancellation), Inner).Get(), own => (TSolution)Solution.Of(own.Solution.Logged(options?.Logger), InCase(own.Name)));

    /// <summary>Names the last boundary condition, for a report.</summary>
    public TProblem WithBoundaryName(string name) => With(Core.Boundaries.named(name.NotNull(), Inner));

    /// <summary>Names the last load or support at a point, for a report.</summary>
    public TProblem WithPointName(string name) => With(Core.Points.named(name.NotNull(), Inner));

    /// <inheritdoc/>
    public override TSolution Solve(SolveOptions? options = null, IProgress<SolveProgress>? progress = null, CancellationToken cancellation = default) =>
        (TSolution)Solution.Of(Core.Solver.run(SolveOptions.Settings(options, progress, cancellation), Inner).Get().Logged(options?.Logger), this);

    /// <inheritdoc/>
    public override Spectrum<TSolution> SolveModes(
        int count, SolveOptions? options = null, IProgress<SolveProgress>? progress = null, CancellationToken cancellation = default) =>
        new(Core.Modal.lowest(SolveOptions.Settings(options, progress, cancellation), count, Inner).Get().Logged(options?.Logger), this);

    /// <inheritdoc/>
    public override Spectrum<TSolution> SolveModesNear(
        double frequency, int count, SolveOptions? options = null, IProgress<SolveProgress>? progress = null, CancellationToken cancellation = default) =>
        new(Core.Modal.near(SolveOptions.Settings(options, progress, cancellation), frequency, count, Inner).Get().Logged(options?.Logger), this);

    /// <inheritdoc/>
    public override IEnumerable<TimeStep<TSolution>> SolveInTime(
        Schedule schedule, SolveOptions? options = null, IProgress<SolveProgress>? progress = null, CancellationToken cancellation = default) =>
        Core.Transient.steps(SolveOptions.Settings(options, progress, cancellation), schedule.NotNull().Inner, Inner)
            .Select(step => step.Get()).Logged(options?.Logger).Select(step => new TimeStep<TSolution>(step, this));

    /// <inheritdoc cref="Problem.SolveAsync(CancellationToken)"/>
    public new async Task<TSolution> SolveAsync(
        SolveOptions? options = null, IProgress<SolveProgress>? progress = null, CancellationToken cancellation = default) =>
        (TSolution)await base.SolveAsync(options, progress, cancellation).ConfigureAwait(false);

    /// <inheritdoc cref="Problem.SolveAsync(CancellationToken)"/>
    public new Task<TSolution> SolveAsync(CancellationToken cancellation) => SolveAsync(null, null, cancellation);

    private protected TProblem With(Core.Problem changed) => (TProblem)(this with { Inner = changed });

    // Messages call each entry by the method that added it, and its selection.
    private protected TProblem AddMaterial(
        Selection? cells, Core.Conductivity? conductivity = null, Core.Field? source = null, Core.Field? young = null, Core.Field? poisson = null,
        Core.ElasticLaw? law = null, Core.Orientation? orientation = null, bool? graded = null, Field[]? force = null, Field[]? expansion = null,
        Core.Field? temperature = null, Core.Field? density = null, Core.Field? capacity = null, Core.LocalSpace? space = null,
        Core.Field? power = null, double? strength = null,
        [CallerMemberName] string method = "")
    {
        static FSharpOption<T>? Given<T>(T? value) where T : class => Interop.Given(value);

        var material = new Core.Material(
            "", cells?.AsArgumentOf(method) ?? method, (cells ?? Selection.All).Inner, Given(conductivity), Given(source), Given(power), Given(young), Given(poisson),
            Given(law), Given(orientation), Interop.Optional(graded), Given(force?.Inner()), Given(expansion?.Inner()), Given(temperature),
            Given(density), Given(capacity), Interop.Optional(strength), Given(space), "");
        return With(Problems.withMaterial(material, Inner));
    }

    private protected TProblem AddBoundary(Selection facets, Core.BoundaryCondition condition, Core.Radiation? radiation = null, [CallerMemberName] string method = "") =>
        With(Problems.addBoundary(new("", facets.NotNull().AsArgumentOf(method), facets.Inner, condition, null, null, Interop.Given(radiation), ""), Inner));

    private protected TProblem AddPoint(Site site, Core.PointAction action) => With(Problems.withPoint(site.NotNull().Inner, action, Inner));
}
