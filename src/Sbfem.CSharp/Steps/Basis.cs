using MathNet.Numerics.LinearAlgebra;
using Microsoft.FSharp.Core;
using Bilinear = System.Func<Sbfem.FunctionValue, Sbfem.FunctionValue, Sbfem.QuadraturePoint, double>;
using Linear = System.Func<Sbfem.FunctionValue, Sbfem.QuadraturePoint, double>;

namespace Sbfem;

/// <summary>
/// The basis functions on a mesh, for forms of one's own. Component c of node i is unknown i × components + c. Forms are called
/// from several threads at once.
/// </summary>
public sealed class Basis
{
    private readonly Core.Basis inner;

    /// <summary>One closed SBFEM element for each cell, with one order and one law.</summary>
    public Basis(Mesh mesh, int order, LinearLaw law) : this(Core.Basis.Create(mesh.NotNull().Inner, order, law.NotNull().Inner).Get()) { }

    /// <summary>The same with the order and the law that two functions give for each cell's index.</summary>
    public Basis(Mesh mesh, Func<int, int> orderOf, Func<int, LinearLaw> lawOf)
    {
        ArgumentNullException.ThrowIfNull(lawOf);
        inner = Core.Basis.Create(mesh.NotNull().Inner, FuncConvert.FromFunc(orderOf.NotNull()), FuncConvert.FromFunc((int cell) => lawOf(cell).NotNull().Inner)).Get();
    }

    internal Basis(Core.Basis inner) => this.inner = inner;

    /// <summary>The number of unknowns.</summary>
    public int Size => inner.Size;

    /// <summary>The number of unknowns at each node.</summary>
    public int Components => inner.Components;

    /// <summary>Where the nodes lie.</summary>
    public IReadOnlyList<Point> Nodes => inner.Nodes.Select(Point.Of).Frozen();

    /// <summary>The number of elements. Cells that are merged about a singular point count as one.</summary>
    public int ElementCount => inner.ElementCount;

    /// <summary>The matrix of the law itself, as a new sparse matrix.</summary>
    public Matrix<double> Stiffness => inner.Stiffness;

    /// <summary>An element's functions at the points of a rule that suits products of two of them.</summary>
    public BasisSamples InElement(int index) => new(Interop.Guard(() => inner.InElement(index)));

    /// <summary>The same on each of some facets.</summary>
    public IReadOnlyList<BasisSamples> OnFacets(Selection facets) => Interop.Guard(() => inner.OnFacets(facets.NotNull().Inner)).Select(own => new BasisSamples(own)).Frozen();

    /// <summary>The sparse matrix of a form of u and v, integrated over the body or over some facets. It has a row for each v.</summary>
    /// <example><code>var mass = basis.Matrix((u, v, _) => u.Value() * v.Value());</code></example>
    public Matrix<double> Matrix(Bilinear form, Selection? facets = null)
    {
        ArgumentNullException.ThrowIfNull(form);
        var own = FuncConvert.FromFunc((Core.FunctionValue u, Core.FunctionValue v, Core.QuadraturePoint at) => form(new(u), new(v), QuadraturePoint.Of(at)));
        return Interop.Guard(() => facets is null ? inner.Matrix(own) : inner.FacetMatrix(facets.Inner, own));
    }

    /// <summary>The vector of a form of v, integrated over the body or over some facets.</summary>
    /// <example><code>var pull = basis.Vector((v, _) => 100 * v.Value(1), "ymax");</code></example>
    public Vector<double> Vector(Linear form, Selection? facets = null)
    {
        ArgumentNullException.ThrowIfNull(form);
        var own = FuncConvert.FromFunc((Core.FunctionValue v, Core.QuadraturePoint at) => form(new(v), QuadraturePoint.Of(at)));
        return Interop.Guard(() => facets is null ? inner.Vector(own) : inner.FacetVector(facets.Inner, own));
    }

    /// <summary>The unknowns of one component on some facets, each with a field's value at its node.</summary>
    public IReadOnlyList<KeyValuePair<int, double>> Prescribe(Selection facets, int component, Field value) =>
        Interop.Guard(() => inner.Prescribe(facets.NotNull().Inner, component, value.NotNull().Inner)).Select(pair => KeyValuePair.Create(pair.Item1, pair.Item2)).Frozen();

    /// <summary>Eliminates prescribed unknowns from some equations. Of two values for one unknown, the later holds.</summary>
    public ConstrainedSystem Constrain(Matrix<double> matrix, Vector<double> loads, IEnumerable<KeyValuePair<int, double>> prescribed) =>
        new(Interop.Guard(() => inner.Constrain(matrix.NotNull(), loads.NotNull(), prescribed.NotNull().Select(pair => Tuple.Create(pair.Key, pair.Value)))));

    /// <summary>The function with these unknowns, at a point of the body.</summary>
    public FunctionValue At(Vector<double> values, Point point) => new(Interop.Guard(() => inner.At(values.NotNull(), point.Inner)));

    /// <summary>The numbers of unknowns and of elements.</summary>
    public override string ToString() => inner.ToString();
}
