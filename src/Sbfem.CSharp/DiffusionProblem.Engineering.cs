namespace Sbfem;

public sealed partial record DiffusionProblem
{
    /// <summary>A body of revolution: the 2D mesh turned about the y axis. Totals are for the whole body.</summary>
    public static DiffusionProblem Axisymmetric(Mesh mesh) => new DiffusionProblem(mesh).With(d => Core.DefinitionModule.withAxisymmetry(true, d));

    /// <summary>Sets the thickness of a plane body. Forces, fluxes and the energy are for all of it.</summary>
    public DiffusionProblem WithThickness(double thickness) =>
        With(d => Core.DefinitionModule.withThickness(Interop.Some(thickness), d));

    /// <summary>Follows the material inside some cells or all, and does not take it at their centres. An accuracy implies it. Its lambdas are then called after the solve too.</summary>
    public DiffusionProblem WithGrading(bool graded = true, Selection? cells = null) =>
        With(d => Core.Properties.graded(Cells(cells), graded, d));

    /// <summary>Turns the axes of an anisotropic material counter-clockwise about z, by so many degrees.</summary>
    public DiffusionProblem WithAngle(Field degrees, Selection? cells = null) =>
        With(d => Core.Properties.angle(Cells(cells), degrees.NotNull().Inner, d));

    /// <summary>Sets the directions of a solid material's first two axes, or of all three.</summary>
    public DiffusionProblem WithAxes(Field[][] directions, Selection? cells = null) =>
        With(d => Core.Properties.axes(Cells(cells), directions.Rows(), d));

    /// <summary>Names the last boundary condition, for a report.</summary>
    public DiffusionProblem WithBoundaryName(string name) =>
        With(d => Core.Boundaries.named(name.NotNull(), d));

    /// <summary>Names the last load or support at a point, for a report.</summary>
    public DiffusionProblem WithPointName(string name) =>
        With(d => Core.Points.named(name.NotNull(), d));

    /// <summary>Lets flux + coefficient × (ambient − u) flow in through some facets.</summary>
    public DiffusionProblem WithFluxAndConvection(Selection facets, Field flux, Field coefficient, Field ambient) =>
        With(d => Core.Boundaries.fluxAndConvection(facets.NotNull().Inner, flux.NotNull().Inner, coefficient.NotNull().Inner, ambient.NotNull().Inner, d));

    /// <summary>Gives some facets one unknown value, with no net flux.</summary>
    public DiffusionProblem WithFloating(Selection facets) =>
        With(d => Core.Boundaries.floating(facets.NotNull().Inner, d));

    /// <summary>Lets the medium go on to infinity, with this gradient far away.</summary>
    public DiffusionProblem WithRemoteGradient(Selection facets, Point gradient) =>
        With(d => Core.Boundaries.remote(facets.NotNull().Inner, gradient.Parts(Mesh.Dimension).ToFSharp(), d));

    /// <summary>Adds a source at a place. The points or edges of a group share it evenly.</summary>
    public DiffusionProblem WithPointSource(Site site, double total) =>
        With(d => Core.Points.load(site.NotNull().Inner, [total], d));

    /// <summary>Prescribes the value at a vertex, or on a group of points or edges.</summary>
    public DiffusionProblem WithPointValue(Site site, Field value) =>
        With(d => Core.Points.support(site.NotNull().Inner, [Interop.Some(value.NotNull().Inner)], d));

    private DiffusionProblem With(Func<Core.Definition, Core.Definition> add) => (DiffusionProblem)Adding(add);
}
