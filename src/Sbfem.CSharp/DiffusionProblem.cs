using Condition = Sbfem.Core.BoundaryCondition;

namespace Sbfem;

/// <summary>
/// −div(conductivity grad u) = source: heat, seepage, electrostatics. The conductivity is 1 unless it is given, and a
/// boundary without a condition is insulated.
/// </summary>
public sealed record DiffusionProblem : Problem<DiffusionProblem, DiffusionSolution>
{
    /// <summary>A problem with no conditions yet.</summary>
    public DiffusionProblem(Mesh mesh, int order = 2) : base(mesh, Core.Physics.Diffusion) => Order = order;

    /// <summary>A body of revolution: the 2D mesh turned about the y axis. Totals are for the whole body.</summary>
    public static DiffusionProblem Axisymmetric(Mesh mesh, int order = 2)
    {
        var plane = new DiffusionProblem(mesh, order);
        return plane.With(Core.ProblemModule.withAxisymmetry(true, plane.Inner));
    }

    /// <summary>Sets the conductivity of some cells, or all.</summary>
    public DiffusionProblem WithConductivity(Field conductivity, Selection? cells = null) =>
        AddMaterial(cells, Core.Conductivity.NewIsotropic(conductivity.NotNull().Inner));

    /// <inheritdoc cref="WithConductivity(Field, Selection)"/>
    public DiffusionProblem WithConductivity(Func<Point, double> conductivity, Selection? cells = null) => WithConductivity(Field.From(conductivity), cells);

    /// <summary>Sets a symmetric conductivity matrix, given by rows.</summary>
    public DiffusionProblem WithConductivity(Field[][] matrix, Selection? cells = null) =>
        AddMaterial(cells, Core.Conductivity.NewAnisotropic(matrix.Rows()));

    /// <summary>Sets the source, per unit of area or volume, in some cells or all.</summary>
    public DiffusionProblem WithSource(Field source, Selection? cells = null) => AddMaterial(cells, source: source.NotNull().Inner);

    /// <inheritdoc cref="WithSource(Field, Selection)"/>
    public DiffusionProblem WithSource(Func<Point, double> source, Selection? cells = null) => WithSource(Field.From(source), cells);

    /// <summary>Puts a resistance between two parts that touch: the value jumps by this times the flux. See <see cref="DiffusionSolution.Contacts"/>.</summary>
    public DiffusionProblem WithResistance(Selection first, Selection second, double resistance) =>
        With(Core.ProblemModule.withResistance(first.NotNull().Inner, second.NotNull().Inner, resistance, Inner));

    /// <summary>Sets the density, and the heat that a unit of mass takes up for each degree. Both are 1 by default.</summary>
    public DiffusionProblem WithHeatCapacity(Field density, Field capacity, Selection? cells = null) =>
        AddMaterial(cells, density: density.NotNull().Inner, capacity: capacity.NotNull().Inner);

    /// <summary>Prescribes the value on some facets.</summary>
    public DiffusionProblem WithValue(Selection facets, Field value) => AddBoundary(facets, Condition.NewValue(value.NotNull().Inner));

    /// <inheritdoc cref="WithValue(Selection, Field)"/>
    public DiffusionProblem WithValue(Selection facets, Func<Point, double> value) => WithValue(facets, Field.From(value));

    /// <summary>Lets a total flow in evenly through some facets. It may vary in time, but not in space.</summary>
    public DiffusionProblem WithPower(Selection facets, Field total) => AddBoundary(facets, Condition.NewPower(total.NotNull().Inner));

    /// <summary>Spreads a total source evenly over some cells, or all. It may vary in time, but not in space.</summary>
    public DiffusionProblem WithPowerInside(Field total, Selection? cells = null) => AddMaterial(cells, power: total.NotNull().Inner);

    /// <summary>Prescribes the flux on some facets; positive flows in.</summary>
    public DiffusionProblem WithFlux(Selection facets, Field flux) => AddBoundary(facets, Condition.NewFlux(flux.NotNull().Inner));

    /// <inheritdoc cref="WithFlux(Selection, Field)"/>
    public DiffusionProblem WithFlux(Selection facets, Func<Point, double> flux) => WithFlux(facets, Field.From(flux));

    /// <summary>Lets coefficient × (ambient − u) flow in through some facets.</summary>
    public DiffusionProblem WithConvection(Selection facets, Field coefficient, Field ambient) =>
        AddBoundary(facets, Condition.NewConvection(coefficient.NotNull().Inner, ambient.NotNull().Inner));

    /// <inheritdoc cref="WithConvection(Selection, Field, Field)"/>
    public DiffusionProblem WithConvection(Selection facets, Func<Point, double> coefficient, Func<Point, double> ambient) =>
        WithConvection(facets, Field.From(coefficient), Field.From(ambient));

    /// <summary>Lets flux + coefficient × (ambient − u) flow in through some facets.</summary>
    public DiffusionProblem WithFluxAndConvection(Selection facets, Field flux, Field coefficient, Field ambient) =>
        AddBoundary(facets, Condition.NewFluxAndConvection(flux.NotNull().Inner, coefficient.NotNull().Inner, ambient.NotNull().Inner));

    /// <summary>Lets some facets radiate to far surroundings, besides the flux or convection that they have. It needs <see cref="WithRadiationConstants"/>.</summary>
    public DiffusionProblem WithRadiation(Selection facets, Field emissivity, Field ambient) =>
        AddBoundary(facets, Condition.NewFlux(Core.Field.NewConstant(0)), new(emissivity.NotNull().Inner, ambient.NotNull().Inner));

    /// <summary>Sets absolute zero and the constant of Stefan and Boltzmann, in the problem's units: -273.15 and 5.67e-8 for °C, W and m.</summary>
    public DiffusionProblem WithRadiationConstants(double absoluteZero, double stefanBoltzmann) =>
        With(Core.ProblemModule.withRadiationConstants(absoluteZero, stefanBoltzmann, Inner));

    /// <summary>Gives some facets one unknown value, with no net flux.</summary>
    public DiffusionProblem WithFloating(Selection facets) => AddBoundary(facets, Condition.Floating);

    /// <summary>Lets the medium go on to infinity, with this gradient far away.</summary>
    public DiffusionProblem WithRemoteGradient(Selection facets, Point gradient) =>
        AddBoundary(facets, Condition.NewRemote(gradient.Parts(Mesh.Dimension).ToFSharp()));

    /// <summary>Adds a source at a place. The points or edges of a group share it evenly. It may vary in time, but not in space.</summary>
    public DiffusionProblem WithPointSource(Site site, Field total) => AddPoint(site, Core.PointAction.NewLoad([total.NotNull().Inner]));

    /// <summary>Prescribes the value at a vertex, or on a group of points or edges.</summary>
    public DiffusionProblem WithPointValue(Site site, Field value) => AddPoint(site, Core.PointAction.NewSupport([Interop.Some(value.NotNull().Inner)]));

    /// <summary>The interpolant of a function: its trace interpolant, continued into each cell by the local space.</summary>
    public DiffusionSolution Interpolate(Field function, NodeSet nodes = NodeSet.GaussLobatto) =>
        new(Core.Solver.interpolate(nodes.Inner(), [function.NotNull().Inner], Inner).Get(), this);
}
