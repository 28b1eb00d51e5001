namespace Sbfem;

/// <summary>The solution of a <see cref="DiffusionProblem"/>. A point outside the body throws an <see cref="InputException"/>.</summary>
public sealed class DiffusionSolution : Solution
{
    internal DiffusionSolution(Core.Solution inner, Problem problem) : base(inner, problem) { }

    /// <summary>The flux through each resistance, from its first part into its second.</summary>
    public IReadOnlyList<SectionTotal> Contacts => Interop.Guard(() => Inner.Contacts).Select(own => new SectionTotal(own)).Frozen();

    /// <summary>The value as a source, a boundary value or any other field of a problem, on any mesh within this body.</summary>
    /// <example><code>var detail = new DiffusionProblem(fine).WithValue(Selection.All, whole.AsField()).Solve();</code></example>
    public Field AsField() => new(Inner.AsField(0));

    /// <summary>The mean flow in each cell of the problem's mesh, as a new array.</summary>
    public Point[] GetMeanFluxes() => Array.ConvertAll(Interop.Guard(Inner.MeanFluxes), Point.Of);

    /// <summary>The value less a reference, as the temperature of an elastic problem on any mesh of the same body.</summary>
    public Field AsTemperature(double reference = 0) => new(Inner.AsTemperature(reference));

    /// <summary>The value, the gradient and the flux on a crack or an interface, on the side that lies toward a direction.</summary>
    public (double Value, Point Gradient, Point Flux) AtSide(Point point, Point toward)
    {
        var found = (Core.Sample.Diffusion)Inner.AtSide(point.Inner, toward.Inner).Get();
        return (found.value, Point.Of(found.gradient), Point.Of(found.flux));
    }

    /// <summary>The value at a point.</summary>
    public double ValueAt(Point point) => At(point).value;

    /// <inheritdoc cref="ValueAt(Point)"/>
    public double ValueAt(double x, double y, double z = 0) => ValueAt((x, y, z));

    /// <summary>The gradient at a point; NaN at a singular point.</summary>
    public Point GradientAt(Point point) => Point.Of(At(point).gradient);

    /// <inheritdoc cref="GradientAt(Point)"/>
    public Point GradientAt(double x, double y, double z = 0) => GradientAt((x, y, z));

    /// <summary>The flow at a point: −conductivity × gradient.</summary>
    public Point FluxAt(Point point) => Point.Of(At(point).flux);

    /// <inheritdoc cref="FluxAt(Point)"/>
    public Point FluxAt(double x, double y, double z = 0) => FluxAt((x, y, z));

    /// <summary>The values at many points, far faster than one by one.</summary>
    public double[] ValuesAt(IEnumerable<Point> points) => Inner.ValuesAt(points.Inner()).Get();

    /// <summary>The gradients at many points, far faster than one by one.</summary>
    public Point[] GradientsAt(IEnumerable<Point> points) => AtPoints(points, sample => Point.Of(((Core.Sample.Diffusion)sample).gradient));

    /// <summary>The flows at many points, far faster than one by one.</summary>
    public Point[] FluxesAt(IEnumerable<Point> points) => AtPoints(points, sample => Point.Of(((Core.Sample.Diffusion)sample).flux));

    /// <summary>The value at each of <see cref="Solution.GetNodes"/>.</summary>
    public double[] GetNodalValues() => Interop.Guard(() => Inner.Traces).ToArray();

    /// <summary>The value at each of <see cref="Mesh.GetPoints"/>. Each face of a crack has its own points.</summary>
    public double[] GetVertexValues() => Interop.Guard(Inner.VertexValues);

    /// <summary>
    /// The total flux into the body through some boundary facets. Across a line or a surface inside the body, it is positive toward
    /// growing x, y or z, by the axis that crosses that most squarely; and across a closed one, inward.
    /// </summary>
    public double FluxThrough(Selection facets) => Inner.Through(facets.NotNull().Inner).Get().Total[0];

    /// <summary>
    /// A stand-in for the harmonic function with the same trace: that trace, extended in S-elements with split facets
    /// and a higher order. Raise both until it stops changing.
    /// </summary>
    public DiffusionSolution HarmonicExtension(int split, int order)
    {
        var richer = Core.Solver.harmonicExtension(split, order, Inner).Get();
        return new(richer, Problem.Of(richer.Problem));
    }

    private Core.Sample.Diffusion At(Point point) => (Core.Sample.Diffusion)Inner.At(point.Inner).Get();
}
