using ScottPlot;
using SkiaSharp;

namespace Sbfem.Plotting;

/// <summary>A polygon to fill, or with a width a line to stroke, in the plane of the picture.</summary>
internal readonly record struct Figure(Coordinates[] Points, Color Colour, float Width = 0);

/// <summary>Figures, drawn in order. A run of one colour is one path, which keeps an SVG small and free of seams.</summary>
internal sealed class Scene(IReadOnlyList<Figure> figures) : IPlottable
{
    public bool IsVisible { get; set; } = true;

    public IAxes Axes { get; set; } = new Axes();

    public IEnumerable<LegendItem> LegendItems => [];

    public AxisLimits GetAxisLimits() => new(figures.SelectMany(figure => figure.Points));

    public void Render(RenderPack rp)
    {
        using var path = new SKPath();
        using var paint = new SKPaint { IsAntialias = true, StrokeJoin = SKStrokeJoin.Round };
        for (var i = 0; i < figures.Count; i++)
        {
            var figure = figures[i];
            var points = Array.ConvertAll(figure.Points, point => Axes.GetPixel(point).ToSKPoint());
            if (figure.Width == 0 && points.Zip(points.Skip(1).Append(points[0]), (a, b) => ((a.X - points[0].X) * (b.Y - points[0].Y)) - ((a.Y - points[0].Y) * (b.X - points[0].X))).Sum() < 0)
            {
                // Overlapping polygons that turn opposite ways would cancel.
                Array.Reverse(points);
            }

            path.AddPoly(points, close: figure.Width == 0);
            if (i + 1 == figures.Count || figures[i + 1].Colour != figure.Colour || figures[i + 1].Width != figure.Width || path.PointCount > 2000)
            {
                paint.Color = figure.Colour.ToSKColor();
                paint.Style = figure.Width == 0 ? SKPaintStyle.StrokeAndFill : SKPaintStyle.Stroke;
                paint.StrokeWidth = figure.Width == 0 ? 0.7f : figure.Width;
                rp.Canvas.DrawPath(path, paint);
                path.Reset();
            }
        }
    }
}
