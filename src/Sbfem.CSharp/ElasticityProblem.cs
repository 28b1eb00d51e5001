using System.Runtime.CompilerServices;
using Condition = Sbfem.Core.BoundaryCondition;

namespace Sbfem;

/// <summary>A direction of the coordinate system.</summary>
public enum Axis
{
    /// <summary>The first.</summary>
    X,
    /// <summary>The second.</summary>
    Y,
    /// <summary>The third.</summary>
    Z,
}

/// <summary>Linear elasticity. Every cell needs a material, and a boundary without a condition is free.</summary>
public sealed partial record ElasticityProblem : Problem
{
    internal ElasticityProblem(Mesh mesh, Core.Physics physics) : base(mesh, physics) { }

    /// <summary>A thin plate of unit thickness, on a 2D mesh.</summary>
    public static ElasticityProblem PlaneStress(Mesh mesh, int order = 2) => new(mesh, Core.Physics.PlaneStress) { Order = order };

    /// <summary>A unit length of a long body, on a 2D mesh.</summary>
    public static ElasticityProblem PlaneStrain(Mesh mesh, int order = 2) => new(mesh, Core.Physics.PlaneStrain) { Order = order };

    /// <summary>A solid, on a 3D mesh.</summary>
    public static ElasticityProblem Solid(Mesh mesh, int order = 2) => new(mesh, Core.Physics.Elasticity) { Order = order };

    /// <summary>Sets Young's modulus and Poisson's ratio of some cells, or all. They are taken at each cell's centre.</summary>
    public ElasticityProblem WithMaterial(Field young, Field poisson, Selection? cells = null) => (ElasticityProblem)AddMaterial(cells, elastic: (young.NotNull(), poisson.NotNull()));

    /// <inheritdoc cref="WithMaterial(Field, Field, Selection)"/>
    public ElasticityProblem WithMaterial(Func<Point, double> young, Field poisson, Selection? cells = null) => WithMaterial(Field.From(young), poisson, cells);

    /// <summary>Sets the force per unit of area or volume, by components, in some cells or all.</summary>
    public ElasticityProblem WithBodyForce(Field[] force, Selection? cells = null) => (ElasticityProblem)AddMaterial(cells, force: force.NoneNull());

    /// <inheritdoc cref="WithBodyForce(Field[], Selection)"/>
    public ElasticityProblem WithBodyForce(Func<Point, Point> force, Selection? cells = null) => WithBodyForce(Field.Components(force, Mesh.Dimension), cells);

    /// <summary>Gives some cells a local space of their own.</summary>
    public ElasticityProblem WithSpace(LocalSpace space, Selection cells) => (ElasticityProblem)AddMaterial(cells.NotNull(), space: space.NotNull());

    /// <summary>Prescribes every component of the displacement on some facets.</summary>
    public ElasticityProblem WithDisplacement(Selection facets, params Field[] components) => Hold(facets, components.NoneNull());

    /// <inheritdoc cref="WithDisplacement(Selection, Field[])"/>
    public ElasticityProblem WithDisplacement(Selection facets, Func<Point, Point> displacement) => Hold(facets, Field.Components(displacement, Mesh.Dimension));

    /// <summary>Prescribes one component of the displacement on some facets, and leaves the others as they were.</summary>
    public ElasticityProblem WithDisplacementAlong(Selection facets, Axis axis, Field value) =>
        Hold(facets, Enumerable.Range(0, Math.Max(Mesh.Dimension, (int)axis + 1)).Select(c => c == (int)axis ? value.NotNull() : null));

    /// <inheritdoc cref="WithDisplacementAlong(Selection, Axis, Field)"/>
    public ElasticityProblem WithDisplacementAlong(Selection facets, Axis axis, Func<Point, double> value) => WithDisplacementAlong(facets, axis, Field.From(value));

    /// <summary>Applies a force per unit of length or area, by components, to some facets.</summary>
    public ElasticityProblem WithTraction(Selection facets, params Field[] components) =>
        (ElasticityProblem)AddBoundary(facets, Condition.NewTraction(components.Inner()));

    /// <inheritdoc cref="WithTraction(Selection, Field[])"/>
    public ElasticityProblem WithTraction(Selection facets, Func<Point, Point> traction) => WithTraction(facets, Field.Components(traction, Mesh.Dimension));

    /// <summary>Applies a pressure to some facets; positive pushes in.</summary>
    public ElasticityProblem WithPressure(Selection facets, Field pressure) => (ElasticityProblem)AddBoundary(facets, Condition.NewPressure(pressure.NotNull().Inner));

    /// <inheritdoc cref="WithPressure(Selection, Field)"/>
    public ElasticityProblem WithPressure(Selection facets, Func<Point, double> pressure) => WithPressure(facets, Field.From(pressure));

    /// <inheritdoc cref="DiffusionProblem.WithUnbounded"/>
    public ElasticityProblem WithUnbounded(Selection facets) => (ElasticityProblem)AddBoundary(facets, Condition.Unbounded);

    /// <inheritdoc cref="DiffusionProblem.WithSingularity"/>
    public ElasticityProblem WithSingularity(Point at, Selection? merge = null) => (ElasticityProblem)AddSingularPoint(at, merge);

    /// <inheritdoc/>
    public override ElasticitySolution Solve(SolveOptions? options = null, IProgress<SolveProgress>? progress = null, CancellationToken cancellation = default) =>
        new(Run(options, progress, cancellation), this);

    /// <inheritdoc cref="Problem.SolveAsync()"/>
    public new Task<ElasticitySolution> SolveAsync() => SolveAsync(null, null, default);

    /// <inheritdoc cref="Problem.SolveAsync(CancellationToken)"/>
    public new Task<ElasticitySolution> SolveAsync(CancellationToken cancellation) => SolveAsync(null, null, cancellation);

    /// <inheritdoc cref="Problem.SolveAsync(CancellationToken)"/>
    public new Task<ElasticitySolution> SolveAsync(SolveOptions? options, IProgress<SolveProgress>? progress, CancellationToken cancellation) =>
        RunAsync<ElasticitySolution>(options, progress, cancellation);

    /// <inheritdoc/>
    public override string ToString() => base.ToString();

    private ElasticityProblem Hold(Selection facets, IEnumerable<Field?> components, [CallerMemberName] string method = "") =>
        (ElasticityProblem)AddBoundary(facets, Condition.NewDisplacement(components.Select(part => part is null ? null! : Interop.Some(part.Inner)).ToFSharp()), method);
}
