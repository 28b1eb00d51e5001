namespace Sbfem;

public sealed partial record ElasticityProblem
{
    /// <summary>A body of revolution: the 2D mesh turned about the y axis. Totals are for the whole body, and a tensor's Zz is its hoop part.</summary>
    public static ElasticityProblem Axisymmetric(Mesh mesh, int order = 2) => Solid(mesh, order).With(d => Core.DefinitionModule.withAxisymmetry(true, d));

    /// <summary>Sets the thickness of a plane body. Forces, fluxes and the energy are for all of it.</summary>
    public ElasticityProblem WithThickness(double thickness) =>
        With(d => Core.DefinitionModule.withThickness(Interop.Some(thickness), d));

    /// <summary>Follows the material inside some cells or all, and does not take it at their centres. An accuracy implies it. Its lambdas are then called after the solve too.</summary>
    public ElasticityProblem WithGrading(bool graded = true, Selection? cells = null) =>
        With(d => Core.Properties.graded(Cells(cells), graded, d));

    /// <summary>Turns the axes of an anisotropic material counter-clockwise about z, by so many degrees.</summary>
    public ElasticityProblem WithAngle(Field degrees, Selection? cells = null) =>
        With(d => Core.Properties.angle(Cells(cells), degrees.NotNull().Inner, d));

    /// <summary>Sets the directions of a solid material's first two axes, or of all three.</summary>
    public ElasticityProblem WithAxes(Field[][] directions, Selection? cells = null) =>
        With(d => Core.Properties.axes(Cells(cells), directions.Rows(), d));

    /// <summary>Names the last boundary condition, for a report.</summary>
    public ElasticityProblem WithBoundaryName(string name) =>
        With(d => Core.Boundaries.named(name.NotNull(), d));

    /// <summary>Names the last load or support at a point, for a report.</summary>
    public ElasticityProblem WithPointName(string name) =>
        With(d => Core.Points.named(name.NotNull(), d));

    /// <summary>Sets E1, E2, E3; ν12, ν13, ν23; and G12, G13, G23. In plane stress E1, E2; ν12; and G12 will do.</summary>
    public ElasticityProblem WithOrthotropic(Field[] young, Field[] poisson, Field[] shear, Selection? cells = null) =>
        With(d => Core.Properties.orthotropic(Cells(cells), young.Inner(), poisson.Inner(), shear.Inner(), d));

    /// <summary>Sets the stiffness matrix by rows, for engineering shear strains: xx, yy, zz, xy, yz, xz; or xx, yy, xy in the plane, and then the hoop direction in axisymmetry.</summary>
    public ElasticityProblem WithStiffness(Field[][] matrix, Selection? cells = null) =>
        With(d => Core.Properties.stiffness(Cells(cells), matrix.Rows(), d));

    /// <summary>Sets the coefficient of thermal expansion.</summary>
    public ElasticityProblem WithExpansion(Field coefficient, Selection? cells = null) =>
        With(d => Core.Properties.expansion(Cells(cells), [coefficient.NotNull().Inner], d));

    /// <summary>Sets a coefficient of thermal expansion for each of the material's axes.</summary>
    public ElasticityProblem WithExpansion(Field[] coefficients, Selection? cells = null) =>
        With(d => Core.Properties.expansion(Cells(cells), coefficients.Inner(), d));

    /// <summary>Sets the temperature above the state that is free of stress; see <see cref="DiffusionSolution.AsTemperature"/>. A lambda is called after the solve too.</summary>
    public ElasticityProblem WithTemperature(Field rise, Selection? cells = null) =>
        With(d => Core.Properties.temperature(Cells(cells), rise.NotNull().Inner, d));

    /// <summary>Prescribes the displacement along the outward normal, with no friction.</summary>
    public ElasticityProblem WithNormalDisplacement(Selection facets, Field value) =>
        With(d => Core.Boundaries.sliding(facets.NotNull().Inner, value.NotNull().Inner, d));

    /// <summary>Spreads a total force evenly over some facets.</summary>
    public ElasticityProblem WithForce(Selection facets, params double[] total) =>
        With(d => Core.Boundaries.force(facets.NotNull().Inner, total.NotNull().ToFSharp(), d));

    /// <summary>Rests some facets on springs: the traction is −stiffness × u, by components.</summary>
    public ElasticityProblem WithSprings(Selection facets, params Field[] stiffness) =>
        With(d => Core.Boundaries.springs(facets.NotNull().Inner, stiffness.Inner(), d));

    /// <summary>Rests some facets on springs that act along the normal alone.</summary>
    public ElasticityProblem WithNormalSpring(Selection facets, Field stiffness) =>
        With(d => Core.Boundaries.normalSpring(facets.NotNull().Inner, stiffness.NotNull().Inner, d));

    /// <summary>Lets the medium go on to infinity, with this stress far away.</summary>
    public ElasticityProblem WithRemoteStress(Selection facets, SymmetricTensor stress) =>
        With(d => Core.Boundaries.remote(facets.NotNull().Inner, stress.Parts(Mesh.Dimension, IsAxisymmetric).ToFSharp(), d));

    /// <summary>Adds a force at a place, by components. The points or edges of a group share it evenly.</summary>
    public ElasticityProblem WithPointForce(Site site, params double[] total) =>
        With(d => Core.Points.load(site.NotNull().Inner, total.NotNull().ToFSharp(), d));

    /// <summary>Prescribes components of the displacement at a vertex, or on a group of points or edges. Null leaves one free.</summary>
    public ElasticityProblem WithPointDisplacement(Site site, params Field?[] components) =>
        With(d => Core.Points.support(site.NotNull().Inner, components.NotNull().Select(part => part is null ? null! : Interop.Some(part.Inner)).ToFSharp(), d));

    /// <summary>Lets the cracks among some shapes grow. Those are meshed anew at each step, in place of the problem's mesh.</summary>
    /// <param name="shapes">The body, with its cracks.</param>
    /// <param name="steps">How many steps to take.</param>
    /// <param name="length">What a step adds at the tip with the greatest K; the others grow in proportion.</param>
    /// <param name="meshing">How the shapes are meshed.</param>
    /// <param name="options">Threads and the linear solver.</param>
    /// <param name="progress">Is told of each stage, from any thread.</param>
    /// <param name="cancellation">Stops the work.</param>
    public CrackGrowth Grow(IEnumerable<Shape> shapes, int steps, double length, MeshOptions? meshing = null, SolveOptions? options = null, IProgress<SolveProgress>? progress = null, CancellationToken cancellation = default) =>
        new(Core.Growth.run(SolveOptions.Settings(options, progress, cancellation), (meshing ?? new()).Inner, steps, length, shapes.NoneNull().Select(shape => shape.Inner), Definition).Get(), this);

    private ElasticityProblem With(Func<Core.Definition, Core.Definition> add) => (ElasticityProblem)Adding(add);
}
