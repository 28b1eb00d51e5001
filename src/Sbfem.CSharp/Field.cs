using System.Runtime.CompilerServices;
using Microsoft.FSharp.Core;

namespace Sbfem;

/// <summary>
/// A number that may vary in space. A number, or a formula such as <c>"sin(pi*x)"</c>, converts to it.
/// Lambdas are called from several threads at once, only at points of the body, and only while a problem is being solved.
/// </summary>
public sealed class Field
{
    internal Field(Core.Field inner) => Inner = inner;

    internal Core.Field Inner { get; }

    /// <summary>A constant.</summary>
    public static implicit operator Field(double value) => new(Core.Field.NewConstant(value));

    /// <summary>A formula in x, y and z.</summary>
    public static implicit operator Field(string formula) => Parse(formula);

    /// <summary>Compiles a formula in x, y and z. That of a load or a boundary value of a transient problem may use t too, and a property or a source of heat the solution u.</summary>
    /// <exception cref="InputException">The formula is not valid.</exception>
    public static Field Parse(string formula) => new(Core.TimeField.parse(formula.NotNull()).Get());

    /// <summary>A function.</summary>
    public static Field From(Func<Point, double> value) => new(Core.Field.NewFunction(Wrap(value)));

    /// <summary>A function with its gradient, which an exact solution needs.</summary>
    public static Field From(Func<Point, double> value, Func<Point, Point> gradient)
    {
        ArgumentNullException.ThrowIfNull(gradient);
        return new(Core.Field.NewSmooth(Wrap(value), Wrap(p => gradient(p).Inner)));
    }

    /// <summary>One value for each cell of a mesh, which are copied.</summary>
    /// <example><code>var design = plate.WithMaterial(Field.PerCell(mesh, moduli), poisson: 0.3);</code></example>
    public static Field PerCell(Mesh mesh, ReadOnlySpan<double> values)
    {
        var own = values.ToArray();
        return new(Interop.Guard(() => Core.Meshes.CellFields.create(mesh.NotNull().Inner, own)));
    }

    /// <summary>A function of time, times a shape in space that is 1 by default. The shape is assembled once, which is far faster than <see cref="InTime"/>.</summary>
    public static Field OfTime(Func<double, double> value, Field? shape = null) => new(Core.TimeField.product(FuncConvert.FromFunc(value.NotNull()), (shape ?? 1).Inner));

    /// <summary>Rows of a time and a value, times a shape in space that is 1 by default. It is linear between the rows and constant beyond them, and a time that stands twice makes a jump.</summary>
    public static Field Table(IEnumerable<(double Time, double Value)> rows, Field? shape = null) =>
        new(Core.TimeField.table(rows.NotNull().Select(row => row.ToTuple()), (shape ?? 1).Inner).Get());

    /// <summary>Rows of a temperature and a value, for a property or a source of heat. It is linear between the rows, and constant beyond them.</summary>
    public static Field OverTemperature(IEnumerable<(double Temperature, double Value)> rows) => new(Core.SolutionField.table(rows.NotNull().Select(row => row.ToTuple())).Get());

    /// <summary>Any function of place and time.</summary>
    public static Field InTime(Func<Point, double, double> value)
    {
        ArgumentNullException.ThrowIfNull(value);
        return new(Core.TimeField.ofFunction(FuncConvert.FromFunc((Core.Point p, double time) => value(Point.Of(p), time))));
    }

    /// <summary>The field at one time. One that does not vary stays as it is.</summary>
    public Field AtTime(double time) => new(Core.TimeField.at(time, Inner));

    /// <summary>The value at a point.</summary>
    public double ValueAt(Point point) => Interop.Guard(() => Core.FieldModule.valueAt(Inner, point.Inner));

    /// <summary>The number, the formula, or "a function".</summary>
    public override string ToString() => Inner switch
    {
        Core.Field.Constant number => Writing.Brief(number.Item, "R"),
        Core.Field.Formula formula => formula.Item.Text,
        Core.Field.PerCell => "a value for each cell",
        _ => "a function",
    };

    internal static FSharpFunc<Core.Point, T> Wrap<T>(Func<Point, T> function, [CallerArgumentExpression(nameof(function))] string? name = null)
    {
        ArgumentNullException.ThrowIfNull(function, name);
        return FuncConvert.FromFunc((Core.Point p) => function(Point.Of(p)));
    }

    internal static Field[] Components(Func<Point, Point> vector, int dimension, [CallerArgumentExpression(nameof(vector))] string? name = null)
    {
        ArgumentNullException.ThrowIfNull(vector, name);
        return [.. Core.FieldModule.components(dimension, Wrap(p => vector(p).Inner)).Select(part => new Field(part))];
    }
}
