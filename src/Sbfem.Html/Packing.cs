using System.IO.Compression;

namespace Sbfem.Html;

/// <summary>Real numbers as whole multiples of a step: the offset plus the step times each.</summary>
internal sealed record Numbers(double Offset, double Step, byte[] Data);

/// <summary>Makes long arrays small. script/src/unpack.ts undoes it.</summary>
internal static class Packing
{
    /// <summary>Stands for a number that is not finite.</summary>
    private const int Missing = int.MinValue;

    /// <summary>
    /// Each number less the one that lies <paramref name="stride"/> places before it, with the sign in the lowest bit. All first bytes come
    /// first, then all second ones and so on, which leaves long runs of zeros to deflate.
    /// </summary>
    public static byte[] Whole(ReadOnlySpan<int> values, int stride = 1)
    {
        var planes = new byte[4 * values.Length];
        for (var i = 0; i < values.Length; i++)
        {
            var change = unchecked(values[i] - (i < stride ? 0 : values[i - stride]));
            var folded = (change << 1) ^ (change >> 31);
            for (var plane = 0; plane < 4; plane++)
            {
                planes[(plane * values.Length) + i] = (byte)(folded >> (8 * plane));
            }
        }

        using var packed = new MemoryStream();
        using (var deflating = new ZLibStream(packed, new ZLibCompressionOptions { CompressionLevel = 3 }))
        {
            // An empty write would leave out the stream's header too.
            deflating.Write(planes.Length > 0 ? planes : [0]);
        }

        return packed.ToArray();
    }

    public static Numbers Real(double[] values, double offset, double step) =>
        new(offset, step, Whole(Array.ConvertAll(values, value => double.IsFinite(value) ? (int)Math.Clamp(Math.Round((value - offset) / step), -2e9, 2e9) : Missing)));

    /// <summary>The components of a continuous quantity, to a 65,000th of the widest one's range.</summary>
    public static Numbers[] Values(double[][] components)
    {
        var ranges = Array.ConvertAll(components, Range);
        var step = ranges.Max(range => Math.Max((range.Most - range.Least) / 65536, 1e-10 * Math.Abs(range.Most)));
        return [.. components.Zip(ranges, (values, range) => Real(values, range.Least, step > 0 ? step : 1))];
    }

    /// <summary>The components of a stress or a flux. Their step follows their usual size, since they may be huge at a few singular points.</summary>
    public static Numbers[] Derivatives(double[][] components)
    {
        var every = 1 + (components[0].Length / 2000);
        double[] sizes = [.. Enumerable.Range(0, components[0].Length / every).Select(i => components.Max(values => Math.Abs(values[i * every]))).Where(double.IsFinite).Append(0).Order()];
        var largest = components.Select(Range).Max(range => Math.Max(-range.Least, range.Most));
        var step = Math.Max(sizes[sizes.Length * 95 / 100] / 8192, largest / 1e7);
        return Array.ConvertAll(components, values => Real(values, 0, step > 0 ? step : 1));
    }

    /// <summary>The decimal logarithms of sizes, which may be zero.</summary>
    public static Numbers Logarithms(double[] sizes, double step) => Real(Array.ConvertAll(sizes, size => Math.Log10(Math.Max(size, 1e-40))), 0, step);

    /// <summary>Of the finite values; from 0 to 0 if there are none.</summary>
    private static (double Least, double Most) Range(double[] values)
    {
        var (least, most) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (var value in values)
        {
            (least, most) = double.IsFinite(value) ? (Math.Min(least, value), Math.Max(most, value)) : (least, most);
        }

        return least <= most ? (least, most) : (0, 0);
    }
}
