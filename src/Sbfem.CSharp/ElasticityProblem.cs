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
public sealed record ElasticityProblem : Problem<ElasticityProblem, ElasticitySolution>
{
    internal ElasticityProblem(Mesh mesh, Core.Physics physics) : base(mesh, physics) { }

    /// <summary>A thin plate of unit thickness, on a 2D mesh.</summary>
    public static ElasticityProblem PlaneStress(Mesh mesh, int order = 2) => new(mesh, Core.Physics.PlaneStress) { Order = order };

    /// <summary>A unit length of a long body, on a 2D mesh.</summary>
    public static ElasticityProblem PlaneStrain(Mesh mesh, int order = 2) => new(mesh, Core.Physics.PlaneStrain) { Order = order };

    /// <summary>A solid, on a 3D mesh.</summary>
    public static ElasticityProblem Solid(Mesh mesh, int order = 2) => new(mesh, Core.Physics.Elasticity) { Order = order };

    /// <summary>A body of revolution: the 2D mesh turned about the y axis. Totals are for the whole body, and a tensor's Zz is its hoop part.</summary>
    public static ElasticityProblem Axisymmetric(Mesh mesh, int order = 2)
    {
        var plane = Solid(mesh, order);
        return plane.With(Core.ProblemModule.withAxisymmetry(true, plane.Inner));
    }

    /// <summary>Sets Young's modulus and Poisson's ratio of some cells, or all.</summary>
    public ElasticityProblem WithMaterial(Field young, Field poisson, Selection? cells = null) =>
        AddMaterial(cells, young: young.NotNull().Inner, poisson: poisson.NotNull().Inner);

    /// <inheritdoc cref="WithMaterial(Field, Field, Selection)"/>
    public ElasticityProblem WithMaterial(Func<Point, double> young, Field poisson, Selection? cells = null) => WithMaterial(Field.From(young), poisson, cells);

    /// <summary>Sets the force per unit of area or volume, by components, in some cells or all.</summary>
    public ElasticityProblem WithBodyForce(Field[] force, Selection? cells = null) => AddMaterial(cells, force: force.NoneNull());

    /// <inheritdoc cref="WithBodyForce(Field[], Selection)"/>
    public ElasticityProblem WithBodyForce(Func<Point, Point> force, Selection? cells = null) => WithBodyForce(Field.Components(force, Mesh.Dimension), cells);

    /// <summary>Sets E1, E2, E3; ν12, ν13, ν23; and G12, G13, G23. In plane stress E1, E2; ν12; and G12 will do.</summary>
    public ElasticityProblem WithOrthotropic(Field[] young, Field[] poisson, Field[] shear, Selection? cells = null) =>
        AddMaterial(cells, law: Core.ElasticLaw.NewOrthotropic(young.Inner(), poisson.Inner(), shear.Inner()));

    /// <summary>
    /// Sets the stiffness matrix by rows, for engineering shear strains: xx, yy, zz, xy, yz, xz; or xx, yy, xy in the plane,
    /// and then the hoop direction in axisymmetry.
    /// </summary>
    public ElasticityProblem WithStiffness(Field[][] matrix, Selection? cells = null) => AddMaterial(cells, law: Core.ElasticLaw.NewStiffness(matrix.Rows()));

    /// <summary>Sets the coefficient of thermal expansion.</summary>
    public ElasticityProblem WithExpansion(Field coefficient, Selection? cells = null) => WithExpansion([coefficient.NotNull()], cells);

    /// <summary>Sets a coefficient of thermal expansion for each of the material's axes.</summary>
    public ElasticityProblem WithExpansion(Field[] coefficients, Selection? cells = null) => AddMaterial(cells, expansion: coefficients.NoneNull());

    /// <summary>
    /// Sets the temperature above the state that is free of stress; see <see cref="DiffusionSolution.AsTemperature"/>.
    /// </summary>
    public ElasticityProblem WithTemperature(Field rise, Selection? cells = null) => AddMaterial(cells, temperature: rise.NotNull().Inner);

    /// <inheritdoc cref="WithTemperature(Field, Selection)"/>
    public ElasticityProblem WithTemperature(Func<Point, double> rise, Selection? cells = null) => WithTemperature(Field.From(rise), cells);

    /// <summary>Solves at the moment of a flow of heat that stresses the body most. At the reference temperature it is free of stress.</summary>
    public TimeStep<ElasticitySolution> SolveWorstMoment(
        DiffusionProblem heat, Schedule schedule, double reference = 0, SolveOptions? options = null, IProgress<SolveProgress>? progress = null, CancellationToken cancellation = default)
    {
        var stressed = Microsoft.FSharp.Core.FuncConvert.FromFunc((Core.Solution found) => WithTemperature(new Field(found.AsTemperature(reference))).Inner);
        return new(Core.WorstMoment.solve(SolveOptions.Settings(options, progress, cancellation), schedule.NotNull().Inner, heat.NotNull().Inner, stressed).Get(), this);
    }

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
        AddBoundary(facets, Condition.NewTraction(components.Inner()));

    /// <inheritdoc cref="WithTraction(Selection, Field[])"/>
    public ElasticityProblem WithTraction(Selection facets, Func<Point, Point> traction) => WithTraction(facets, Field.Components(traction, Mesh.Dimension));

    /// <summary>Applies a pressure to some facets; positive pushes in.</summary>
    public ElasticityProblem WithPressure(Selection facets, Field pressure) => AddBoundary(facets, Condition.NewPressure(pressure.NotNull().Inner));

    /// <inheritdoc cref="WithPressure(Selection, Field)"/>
    public ElasticityProblem WithPressure(Selection facets, Func<Point, double> pressure) => WithPressure(facets, Field.From(pressure));

    /// <summary>Prescribes the displacement along the outward normal, with no friction.</summary>
    public ElasticityProblem WithNormalDisplacement(Selection facets, Field value) => AddBoundary(facets, Condition.NewSliding(value.NotNull().Inner));

    /// <summary>Spreads a total force evenly over some facets. Its components may vary in time, but not in space.</summary>
    public ElasticityProblem WithForce(Selection facets, params Field[] total) => AddBoundary(facets, Condition.NewForce(total.Inner()));

    /// <inheritdoc cref="WithForce(Selection, Field[])"/>
    public ElasticityProblem WithForce(Selection facets, params double[] total) => WithForce(facets, Constants(total));

    /// <summary>Applies a force that acts at some point, and a moment, as a traction that is linear over some facets.</summary>
    /// <example><code>var bent = bar.WithRemoteForce("xmax", force: (0, -1, 0), at: (150, 0, 0));</code></example>
    public ElasticityProblem WithRemoteForce(Selection facets, Point force, Point at, Point moment = default) =>
        AddBoundary(facets, Condition.NewResultant(Vector(force), Turning(moment))).WithMomentCentre(at);

    /// <summary>Applies a moment, as a traction that is linear over some facets. In the plane it has only a z component.</summary>
    public ElasticityProblem WithMoment(Selection facets, Point moment) => AddBoundary(facets, Condition.NewResultant([], Turning(moment)));

    /// <summary>Lets a pin press with a total force on half of a round bore, as the cosine of the angle from that force.</summary>
    public ElasticityProblem WithBearing(Selection facets, Point force) => AddBoundary(facets, Condition.NewBearing(Vector(force)));

    /// <summary>Makes some facets move as one rigid body, which may be loaded, held, or carry a mass; see <see cref="ElasticitySolution.Motions"/>.</summary>
    /// <example><code>var guided = bar.WithRigidFace("xmax", new() { Force = (0, -1, 0), Rotation = [0, 0, 0] });</code></example>
    public ElasticityProblem WithRigidFace(Selection facets, RigidFace? face = null)
    {
        var own = face ?? new();
        var loaded = AddBoundary(facets, own.Moment == default ? Condition.NewForce(Vector(own.Force)) : Condition.NewResultant(Vector(own.Force), Turning(own.Moment)));
        var rigid = With(Core.Boundaries.rigid(own.Inner, loaded.Inner));
        return own.At is { } at ? rigid.WithMomentCentre(at) : rigid;
    }

    /// <summary>Sets the point that the last boundary condition's <see cref="ElasticitySolution.Moments">moment</see> is about. A total force then acts there.</summary>
    public ElasticityProblem WithMomentCentre(Point at) => With(Core.Boundaries.at(at.Inner, Inner));

    /// <summary>Loads each cell by its density times this acceleration.</summary>
    public ElasticityProblem WithGravity(Point acceleration) => With(Core.ProblemModule.withGravity(Interop.Some(acceleration.Inner), Inner));

    /// <summary>Loads each cell by its centrifugal force. The speed is in radians for a unit of time, and only a solid needs an axis.</summary>
    public ElasticityProblem WithRotation(double speed, Point through = default, Point? axis = null) =>
        With(Core.ProblemModule.withRotation(Interop.Some(new Core.Rotation(through.Inner, Interop.Optional(axis?.Inner), speed, "")), Inner));

    /// <summary>Sets the von Mises stress that some cells, or all, may carry; see <see cref="Solution.Materials"/>.</summary>
    public ElasticityProblem WithStrength(double strength, Selection? cells = null) => AddMaterial(cells, strength: strength);

    /// <summary>Asks for the membrane and bending stress along a line through a wall; see <see cref="ElasticitySolution.Walls"/>.</summary>
    public ElasticityProblem WithWall(Point from, Point to) => With(Core.ProblemModule.withWall(from.Inner, to.Inner, Inner));

    /// <summary>Rests some facets on springs: the traction is −stiffness × u, by components.</summary>
    public ElasticityProblem WithSprings(Selection facets, params Field[] stiffness) => AddBoundary(facets, Condition.NewSprings(stiffness.Inner()));

    /// <summary>Rests some facets on springs that act along the normal alone.</summary>
    public ElasticityProblem WithNormalSpring(Selection facets, Field stiffness) => AddBoundary(facets, Condition.NewNormalSpring(stiffness.NotNull().Inner));

    /// <summary>Rests some facets on springs along the normal that only push.</summary>
    public ElasticityProblem WithLiftingSpring(Selection facets, Field stiffness) => AddBoundary(facets, Condition.NewLiftingSpring(stiffness.NotNull().Inner));

    /// <summary>Gives some facets a support without friction that only pushes, once they have moved so far along their outward normal.</summary>
    public ElasticityProblem WithLiftingSupport(Selection facets, Field clearance) => AddBoundary(facets, Condition.NewLiftingSupport(clearance.NotNull().Inner));

    /// <summary>Keeps some facets on one side of a rigid plane without friction. Its normal points toward the body.</summary>
    public ElasticityProblem WithFloor(Selection facets, Point through, Point normal) => AddBoundary(facets, Condition.NewFloor(through.Inner, normal.Inner));

    /// <summary>Lets two parts press on each other, part and slide, without friction; see <see cref="ElasticitySolution.Contacts"/>.</summary>
    /// <param name="first">The cells of one part.</param>
    /// <param name="second">The cells of the other.</param>
    /// <param name="overlap">By how much they are too large for each other. A clearance is negative.</param>
    public ElasticityProblem WithContact(Selection first, Selection second, double overlap = 0) =>
        With(Core.ProblemModule.withContact(first.NotNull().Inner, second.NotNull().Inner, overlap, Inner));

    /// <summary>With false the faces of cracks pass through each other, so that the K of several loads can be added. By default they close.</summary>
    public ElasticityProblem WithClosure(bool closes) => With(Core.ProblemModule.withClosure(closes ? Core.Closure.WhereNeeded : Core.Closure.Never, Inner));

    /// <summary>Lets the medium go on to infinity, with this stress far away.</summary>
    public ElasticityProblem WithRemoteStress(Selection facets, SymmetricTensor stress) =>
        AddBoundary(facets, Condition.NewRemote(stress.Parts(Mesh.Dimension, IsAxisymmetric).ToFSharp()));

    /// <summary>Adds a force at a place, by components. The points or edges of a group share it evenly. It may vary in time, but not in space.</summary>
    public ElasticityProblem WithPointForce(Site site, params Field[] total) => AddPoint(site, Core.PointAction.NewLoad(total.Inner()));

    /// <inheritdoc cref="WithPointForce(Site, Field[])"/>
    public ElasticityProblem WithPointForce(Site site, params double[] total) => WithPointForce(site, Constants(total));

    /// <summary>Prescribes components of the displacement at a vertex, or on a group of points or edges. Null leaves a component free.</summary>
    public ElasticityProblem WithPointDisplacement(Site site, params Field?[] components) =>
        AddPoint(site, Core.PointAction.NewSupport(components.NotNull().Select(part => Interop.Given(part?.Inner)!).ToFSharp()));

    /// <summary>Lets the cracks among some shapes grow. The shapes are meshed anew at each step, in place of the problem's mesh.</summary>
    /// <param name="shapes">The body, with its cracks.</param>
    /// <param name="steps">How many steps to take.</param>
    /// <param name="length">What a step adds at the tip with the greatest K; the others grow in proportion.</param>
    /// <param name="meshing">How the shapes are meshed.</param>
    /// <param name="options">Threads and the linear solver.</param>
    /// <param name="progress">Is told of each stage, from any thread.</param>
    /// <param name="cancellation">Stops the work.</param>
    public CrackGrowth Grow(
        IEnumerable<Shape> shapes, int steps, double length, MeshOptions? meshing = null,
        SolveOptions? options = null, IProgress<SolveProgress>? progress = null, CancellationToken cancellation = default)
    {
        var settings = SolveOptions.Settings(options, progress, cancellation);
        return new(Core.Growth.run(settings, (meshing ?? new()).Inner, steps, length, shapes.NoneNull().Select(shape => shape.Inner), Inner).Get(), this);
    }

    /// <summary>The same by a plan, which may have a fatigue law and leave the steps to the solver.</summary>
    public CrackGrowth Grow(
        IEnumerable<Shape> shapes, GrowthPlan plan, MeshOptions? meshing = null,
        SolveOptions? options = null, IProgress<SolveProgress>? progress = null, CancellationToken cancellation = default)
    {
        var settings = SolveOptions.Settings(options, progress, cancellation);
        return new(Core.Growth.ofShapes(settings, (meshing ?? new()).Inner, plan.NotNull().Inner, shapes.NoneNull().Select(shape => shape.Inner), Inner).Get(), this);
    }

    /// <summary>Lets the flat cracks of a solid grow. A problem with no uncertainty gets one of 1%.</summary>
    public CrackGrowth Grow(GrowthPlan plan, SolveOptions? options = null, IProgress<SolveProgress>? progress = null, CancellationToken cancellation = default) =>
        new(Core.Growth.ofCracks(SolveOptions.Settings(options, progress, cancellation), plan.NotNull().Inner, Inner).Get(), this);

    // A component that a plane body cannot take is kept, so that it is refused.
    private Microsoft.FSharp.Collections.FSharpList<Core.Field> Vector(Point vector) => Constants(vector.Parts(vector.Z == 0 ? Mesh.Dimension : 3)).Inner();

    private Microsoft.FSharp.Collections.FSharpList<Core.Field> Turning(Point moment) =>
        Constants(Mesh.Dimension == 2 && moment is { X: 0, Y: 0 } ? [moment.Z] : moment.Parts(3)).Inner();

    private static Field[] Constants(double[] total) => Array.ConvertAll(total.NotNull(), part => (Field)part);

    private ElasticityProblem Hold(Selection facets, IEnumerable<Field?> components, [CallerMemberName] string method = "") =>
        AddBoundary(facets, Condition.NewDisplacement(components.Select(part => Interop.Given(part?.Inner)!).ToFSharp()), method: method);
}
