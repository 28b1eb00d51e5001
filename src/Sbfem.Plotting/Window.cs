namespace Sbfem.Plotting;

/// <summary>The part of a body that a picture shows. Without a box it is the whole.</summary>
internal sealed record Window(Core.Box? Box, double Diameter)
{
    /// <summary>With a margin for what the deformation moves in, and for a frame of another shape.</summary>
    public Window Widened => this with { Box = Box is { } box ? new(box.Min - new Core.Point(0.2 * Diameter, 0.2 * Diameter), box.Max + new Core.Point(0.2 * Diameter, 0.2 * Diameter)) : null };

    public static Window Of(Mesh mesh, (Point Min, Point Max)? zoom)
    {
        if (zoom is not var (low, high))
        {
            return new(null, mesh.Inner.Bounds.Diameter);
        }

        if (!(low.X < high.X && low.Y < high.Y && low.Z <= high.Z && double.IsFinite((high - low).Length)))
        {
            throw new InputException(DiagnosticCode.InvalidValue, $"The zoom runs from {low} to {high}. Each coordinate of its first corner must be the lower.");
        }

        var (bottom, top) = low.Z < high.Z ? (low.Z, high.Z) : (mesh.Min.Z, mesh.Max.Z);
        var box = new Core.Box(new(low.X, low.Y, bottom), new(high.X, high.Y, top));
        return new(box, box.Diameter);
    }

    public bool Holds(Core.Point point) => Box is not { } box || Enumerable.Range(0, 3).All(axis => box.Min[axis] <= point[axis] && point[axis] <= box.Max[axis]);

    /// <summary>Whether a polygon or a line may reach into it.</summary>
    public bool Shows(Core.DrawnPoint[] corners) =>
        Box is not { } box || Enumerable.Range(0, 3).All(axis => corners.Any(corner => corner.At[axis] >= box.Min[axis]) && corners.Any(corner => corner.At[axis] <= box.Max[axis]));
}
