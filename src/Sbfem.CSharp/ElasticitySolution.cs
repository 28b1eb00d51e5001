namespace Sbfem;

/// <summary>The solution of an <see cref="ElasticityProblem"/>. A point outside the body throws an <see cref="InputException"/>.</summary>
public sealed class ElasticitySolution : Solution
{
    internal ElasticitySolution(Core.Solution inner, Problem problem) : base(inner, problem) { }

    /// <summary>The components of the displacement, for the supports of a problem on any mesh within this body.</summary>
    /// <example><code>var detail = submodel.WithDisplacement("cut", whole.AsFields()).Solve();</code></example>
    public Field[] AsFields() => [.. Enumerable.Range(0, Problem.Mesh.Dimension).Select(axis => new Field(Inner.AsField(axis)))];

    /// <summary>The moment of each of the <see cref="Solution.Boundaries"/>, about the origin or its own centre. It is one number in the plane, and there is none in axisymmetry.</summary>
    public IReadOnlyList<Measured> Moments => Interop.Guard(() => Inner.Moments).Select(own => new Measured(own)).Frozen();

    /// <summary>The membrane and bending stress along each line that the problem asks for.</summary>
    public IReadOnlyList<WallStress> Walls => Interop.Guard(() => Inner.Walls).Select(own => new WallStress(own)).Frozen();

    /// <summary>The force, the highest pressure and the area of each of the problem's contacts.</summary>
    public IReadOnlyList<ContactResult> Contacts => Interop.Guard(() => Inner.ContactResults).Select(own => new ContactResult(own)).Frozen();

    /// <summary>The same for each of the <see cref="Solution.Boundaries"/> that only pushes, and null for the others.</summary>
    public IReadOnlyList<ContactResult?> Supports => Interop.Guard(() => Inner.SupportResults).Select(own => own is null ? null : new ContactResult(own.Value)).Frozen();

    /// <summary>The mean stress in each cell of the problem's mesh, as a new array.</summary>
    public SymmetricTensor[] GetMeanStresses() => Array.ConvertAll(Interop.Guard(Inner.MeanStresses), SymmetricTensor.Of);

    /// <summary>For each of the <see cref="Solution.Boundaries"/>, how it has moved if it is rigid, and else null.</summary>
    public IReadOnlyList<FaceMotion?> Motions => Interop.Guard(() => Inner.Motions).Select(own => own is null ? null : new FaceMotion(own.Value)).Frozen();

    /// <summary>The displacement at a point.</summary>
    public Point DisplacementAt(Point point) => Point.Of(At(point).displacement);

    /// <inheritdoc cref="DisplacementAt(Point)"/>
    public Point DisplacementAt(double x, double y, double z = 0) => DisplacementAt((x, y, z));

    /// <summary>The stress at a point; NaN at a singular point.</summary>
    public SymmetricTensor StressAt(Point point) => SymmetricTensor.Of(At(point).stress);

    /// <inheritdoc cref="StressAt(Point)"/>
    public SymmetricTensor StressAt(double x, double y, double z = 0) => StressAt((x, y, z));

    /// <summary>The strain at a point; NaN at a singular point.</summary>
    public SymmetricTensor StrainAt(Point point) => SymmetricTensor.Of(At(point).strain);

    /// <inheritdoc cref="StrainAt(Point)"/>
    public SymmetricTensor StrainAt(double x, double y, double z = 0) => StrainAt((x, y, z));

    /// <summary>The displacement, the strain and the stress on a crack or an interface, on the side that lies toward a direction.</summary>
    public (Point Displacement, SymmetricTensor Strain, SymmetricTensor Stress) AtSide(Point point, Point toward)
    {
        var found = (Core.Sample.Elastic)Inner.AtSide(point.Inner, toward.Inner).Get();
        return (Point.Of(found.displacement), SymmetricTensor.Of(found.strain), SymmetricTensor.Of(found.stress));
    }

    /// <summary>The displacements at many points, far faster than one by one.</summary>
    public Point[] DisplacementsAt(IEnumerable<Point> points) => Vectors(Inner.ValuesAt(points.Inner()).Get());

    /// <summary>The stresses at many points, far faster than one by one.</summary>
    public SymmetricTensor[] StressesAt(IEnumerable<Point> points) => AtPoints(points, sample => SymmetricTensor.Of(((Core.Sample.Elastic)sample).stress));

    /// <summary>The strains at many points, far faster than one by one.</summary>
    public SymmetricTensor[] StrainsAt(IEnumerable<Point> points) => AtPoints(points, sample => SymmetricTensor.Of(((Core.Sample.Elastic)sample).strain));

    /// <summary>The displacement at each of <see cref="Solution.GetNodes"/>.</summary>
    public Point[] GetNodalDisplacements() => Vectors(Interop.Guard(() => Inner.Traces).ToArray());

    /// <summary>The displacement at each of <see cref="Mesh.GetPoints"/>. Each face of a crack has its own points.</summary>
    public Point[] GetVertexDisplacements() => Vectors(Interop.Guard(Inner.VertexValues));

    /// <summary>
    /// The total force on the body through some boundary facets: loads, or reactions. For a section inside the body, it is the force
    /// on the side toward which x, y or z grows, by the axis that crosses that most squarely; and for a closed one, on what it encloses.
    /// </summary>
    public Point ForceOn(Selection facets) => Vectors([.. Inner.Through(facets.NotNull().Inner).Get().Total])[0];

    private Point[] Vectors(double[] components)
    {
        var d = Problem.Mesh.Dimension;
        return [.. Enumerable.Range(0, components.Length / d).Select(i => new Point(components[d * i], components[(d * i) + 1], d == 3 ? components[(d * i) + 2] : 0))];
    }

    private Core.Sample.Elastic At(Point point) => (Core.Sample.Elastic)Inner.At(point.Inner).Get();
}
