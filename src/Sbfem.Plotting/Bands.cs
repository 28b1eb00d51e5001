using ScottPlot;
using Corner = Sbfem.Core.DrawnPoint;

namespace Sbfem.Plotting;

/// <summary>Filled contours: equal steps of a value between round numbers, each with one colour.</summary>
internal sealed class Bands : IHasColorAxis, IColormap
{
    private static readonly int[] RoundSteps = [1, 2, 5, 10];
    private readonly ScottPlot.Colormaps.Turbo colours = new();
    private readonly double low, high, step;
    private readonly int count;
    private readonly double? level;

    /// <summary>The first and the last band also take what lies beyond the given values. Values that differ by less than a <paramref name="share"/> are one.</summary>
    public Bands(double least, double most, double share)
    {
        if (most - least <= share * Math.Abs(most))
        {
            var margin = most == 0 ? 1 : 0.01 * Math.Abs(most);
            (least, most) = (least - margin, most + (1.1 * margin));
            level = least + margin;
        }

        var decade = Math.Pow(10, Math.Floor(Math.Log10((most - least) / 20)));
        step = decade * RoundSteps.First(factor => 20 * factor * decade * (1 + 1e-3) >= most - least);
        var (first, last) = (Math.Floor((least / step) + 0.01), Math.Ceiling((most / step) - 0.01));
        (low, high, count) = (first * step, last * step, (int)(last - first));
    }

    /// <summary>Labels at the borders of the bands, with no more digits than tell them apart.</summary>
    public ScottPlot.TickGenerators.NumericManual Ticks(int most)
    {
        var (ticks, every) = (new ScottPlot.TickGenerators.NumericManual(), RoundSteps.First(every => count / every <= most));
        foreach (var band in Enumerable.Range(0, count + 1).Where(band => Math.Round(Level(band) / step) % every == 0))
        {
            ticks.AddMajor(Level(band), Pictures.Label(Math.Round(Level(band) / step) * step, Math.Max(-low, high)));
        }

        return ticks;
    }

    public string Name => nameof(Bands);

    public IColormap Colormap { get => this; set => throw new NotSupportedException(); }

    public ScottPlot.Range GetRange() => new(low, high);

    public Color GetColor(double position) => ColourOf(Math.Clamp((int)(position * count), 0, count - 1));

    public Color ColourOf(int band) => colours.GetColor(0.07 + (0.83 * band / (count - 1.0)));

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

    private double Level(int band) => low + ((high - low) * band / count);

    private int BandOf(double value) => (int)Math.Clamp(((level ?? value) - low) / (high - low) * count, 0, count - 1);
}
