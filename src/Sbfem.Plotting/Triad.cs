using ScottPlot;

namespace Sbfem.Plotting;

/// <summary>The directions of the axes, in the upper left corner of a view of a solid.</summary>
internal sealed class Triad(View view) : IPlottable
{
    public bool IsVisible { get; set; } = true;

    public IAxes Axes { get; set; } = new Axes();

    public IEnumerable<LegendItem> LegendItems => [];

    public AxisLimits GetAxisLimits() => AxisLimits.NoLimits;

    public void Render(RenderPack rp)
    {
        var origin = new Pixel(rp.DataRect.Left + 42, rp.DataRect.Top + 48);
        for (var axis = 0; axis < 3; axis++)
        {
            Pixel Along(double length) => new(origin.X + (length * view.Right[axis]), origin.Y - (length * view.Up[axis]));
            Drawing.DrawLine(rp.Canvas, rp.Paint, origin, Along(26), new LineStyle { Color = Colors.Black, Width = 1.5f });
            new LabelStyle { Text = $"{"xyz"[axis]}", FontName = Lettering.Family, FontSize = 15, Alignment = Alignment.MiddleCenter }.Render(rp.Canvas, Along(38), rp.Paint);
        }
    }
}
