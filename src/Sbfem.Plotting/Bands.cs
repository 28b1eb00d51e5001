using ScottPlot;
using Corner = Sbfem.Core.DrawnPoint;

namespace Sbfem.Plotting;

/// <summary>Filled contours: equal steps of a value, each with one colour.</summary>
internal sealed class Bands : IHasColorAxis, IColormap
{
    private const int Count = 16;
    private readonly ScottPlot.Colormaps.Viridis colours = new();
    private readonly double low, high;

    /// <summary>With <paramref name="clipPeaks"/>, the top band also takes the highest hundredth by area, where a singular value would use up the scale.</summary>
    public Bands(Corner[][] polygons, bool clipPeaks)
    {
        var values = polygons.SelectMany(polygon => polygon).Select(corner => corner.Value).Where(double.IsFinite).DefaultIfEmpty().ToArray();
        (low, high) = (values.Min(), values.Max());
        if (clipPeaks)
        {
            static double Area(Corner[] polygon) => (polygon[1].At - polygon[0].At).Cross(polygon[2].At - polygon[0].At).Length;
            var spare = 0.01 * polygons.Sum(Area);
            var usual = polygons.OrderByDescending(polygon => polygon[0].Value).SkipWhile(polygon => (spare -= Area(polygon)) > 0).Select(polygon => polygon[0].Value).FirstOrDefault(high);
            IsClipped = high > 2 * usual && usual > low;
            high = IsClipped ? 2 * usual : high;
        }

        if (high - low <= 1e-6 * Math.Abs(high))
        {
            var margin = high == 0 ? 1 : 0.01 * Math.Abs(high);
            (low, high) = (low - margin, high + (1.1 * margin));
        }
    }

    public bool IsClipped { get; }

    public string Name => nameof(Bands);

    public IColormap Colormap { get => this; set => throw new NotSupportedException(); }

    public ScottPlot.Range GetRange() => new(low, high);

    public Color GetColor(double position) => ColourOf(Math.Clamp((int)(position * Count), 0, Count - 1));

    public Color ColourOf(int band) => colours.GetColor(band / (Count - 1.0));

    /// <summary>The parts of a convex polygon in each band that it reaches, and the contour line below each.</summary>
    public IEnumerable<(int Band, Corner[] Part, Corner[] Contour)> Cut(Corner[] polygon)
    {
        var (first, last) = (BandOf(polygon.Min(corner => corner.Value)), BandOf(polygon.Max(corner => corner.Value)));
        for (var band = first; band <= last; band++)
        {
            var above = band == first ? polygon : Clip(polygon, Level(band), 1);
            var part = band == last ? above : Clip(above, Level(band + 1), -1);
            if (part.Length > 2)
            {
                yield return (band, part, band == first ? [] : [.. above.Where(corner => corner.Value == Level(band))]);
            }
        }
    }

    private static Corner[] Clip(Corner[] polygon, double level, int side)
    {
        List<Corner> kept = [];
        for (var i = 0; i < polygon.Length; i++)
        {
            var (a, b) = (polygon[i], polygon[(i + 1) % polygon.Length]);
            if (side * (a.Value - level) >= 0)
            {
                kept.Add(a);
            }

            if ((a.Value - level) * (b.Value - level) < 0)
            {
                kept.Add(new(a.At + ((level - a.Value) / (b.Value - a.Value) * (b.At - a.At)), level, default));
            }
        }

        return [.. kept];
    }

    private double Level(int band) => low + ((high - low) * band / Count);

    private int BandOf(double value) => (int)Math.Clamp((value - low) / (high - low) * Count, 0, Count - 1);
}
