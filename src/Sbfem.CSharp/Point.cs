namespace Sbfem;

/// <summary>A point or a vector. A tuple such as <c>(0.5, 1)</c> converts to it.</summary>
/// <param name="X">The first coordinate.</param>
/// <param name="Y">The second coordinate.</param>
/// <param name="Z">The third coordinate; zero in 2D.</param>
public readonly record struct Point(double X, double Y, double Z = 0)
{
    /// <summary>The Euclidean length.</summary>
    public double Length => Inner.Length;

    internal Core.Point Inner => new(X, Y, Z);

    /// <summary>A point of the plane.</summary>
    public static implicit operator Point((double X, double Y) point) => new(point.X, point.Y);

    /// <summary>A point in space.</summary>
    public static implicit operator Point((double X, double Y, double Z) point) => new(point.X, point.Y, point.Z);

    /// <summary>The coordinates in brackets, the same in every locale.</summary>
    public override string ToString() => Inner.ToString();

    internal static Point Of(Core.Point point) => new(point.X, point.Y, point.Z);

    internal double[] Parts(int dimension) => dimension == 2 ? [X, Y] : [X, Y, Z];
}
