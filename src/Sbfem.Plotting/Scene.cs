using ScottPlot;
using SkiaSharp;

namespace Sbfem.Plotting;

/// <summary>A polygon to fill, or with a width a line to stroke, in the plane of the picture.</summary>
internal readonly record struct Shape(Coordinates[] Points, Color Colour, float Width = 0);

/// <summary>Shapes, drawn in order. A run of one colour is one path, which keeps an SVG small and free of seams.</summary>
internal sealed class Scene(IReadOnlyList<Shape> shapes) : IPlottable
{
    public bool IsVisible { get; set; } = true;

    public IAxes Axes { get; set; } = new Axes();

    public IEnumerable<LegendItem> LegendItems => [];

    public AxisLimits GetAxisLimits() => new(shapes.SelectMany(shape => shape.Points));

    public void Render(RenderPack rp)
    {
        using var path = new SKPath();
        using var paint = new SKPaint { IsAntialias = true, StrokeJoin = SKStrokeJoin.Round };
        for (var i = 0; i < shapes.Count; i++)
        {
            var shape = shapes[i];
            var points = Array.ConvertAll(shape.Points, point => Axes.GetPixel(point).ToSKPoint());
            if (shape.Width == 0 && points.Zip(points.Skip(1).Append(points[0]), (a, b) => ((a.X - points[0].X) * (b.Y - points[0].Y)) - ((a.Y - points[0].Y) * (b.X - points[0].X))).Sum() < 0)
            {
                // Overlapping polygons that turn opposite ways would cancel.
                Array.Reverse(points);
            }

            path.AddPoly(points, close: shape.Width == 0);
            if (i + 1 == shapes.Count || shapes[i + 1].Colour != shape.Colour || shapes[i + 1].Width != shape.Width || path.PointCount > 2000)
            {
                paint.Color = shape.Colour.ToSKColor();
                paint.Style = shape.Width == 0 ? SKPaintStyle.StrokeAndFill : SKPaintStyle.Stroke;
                paint.StrokeWidth = shape.Width == 0 ? 0.7f : shape.Width;
                rp.Canvas.DrawPath(path, paint);
                path.Reset();
            }
        }
    }
}
