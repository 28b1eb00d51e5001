using System.Globalization;

namespace Sbfem;

/// <summary>Numbers and tables, the same in every locale. What is not finite is left empty.</summary>
internal static class Writing
{
    /// <summary>Ends a row that leaves some items out.</summary>
    public const string InJson = ", which the JSON lists";

    public static string Exact(double? value) => value is { } given && double.IsFinite(given) ? given.ToString("R", CultureInfo.InvariantCulture) : "";

    public static string Brief(double value, string format = "G7") => double.IsFinite(value) ? (value + 0.0).ToString(format, CultureInfo.InvariantCulture).Replace('E', 'e') : "unbounded";

    public static string Brief(IReadOnlyList<double> values) => values.Count == 1 ? Brief(values[0]) : $"({string.Join(", ", values.Select(value => Brief(value)))})";

    /// <summary>The digits that an uncertainty leaves, and that uncertainty, rounded up. Without one, the usual seven.</summary>
    public static string Known(IReadOnlyList<double> values, double? uncertainty)
    {
        if (uncertainty is not { } given || (given == 0 && values.All(value => value == 0)))
        {
            return Brief(values);
        }

        if (!double.IsFinite(given) || !values.All(double.IsFinite))
        {
            return "does not converge";
        }

        var place = (int)Math.Floor(Math.Log10(Math.Max(given, 1e-10 * values.Max(Math.Abs))));
        var units = Math.Ceiling((given / Math.Pow(10, place)) + 0.5);
        (place, units) = units < 10 ? (place, units) : (place + 1, 2);
        var digits = values.Select(value => ToPlace(value, place)).ToArray();
        return $"{(digits.Length == 1 ? digits[0] : $"({string.Join(", ", digits)})")} ± {ToPlace(units * Math.Pow(10, place), place is > 0 and < 4 ? 0 : place)}";
    }

    /// <summary>A place in a body of some size, to five digits of that size.</summary>
    public static string Rounded(double[] at, double size)
    {
        var grain = Math.Pow(10, Math.Floor(Math.Log10(size)) - 4);
        return $"({string.Join(", ", at.Select(part => Brief(Math.Round(part / grain) * grain, "G12")))})";
    }

    public static string Count(long count) => count.ToString("N0", CultureInfo.InvariantCulture);

    /// <summary>Rows in columns, two spaces apart.</summary>
    public static string Table(IReadOnlyList<string[]> rows)
    {
        var widths = Enumerable.Range(0, rows.Max(row => row.Length)).Select(c => rows.Max(row => c < row.Length ? row[c].Length : 0)).ToArray();
        return string.Join('\n', rows.Select(row => string.Join("  ", row.Select((cell, c) => string.Concat(cell.Select(letter => char.IsControl(letter) ? ' ' : letter)).PadRight(widths[c]))).TrimEnd()));
    }

    public static string Csv(IEnumerable<IEnumerable<string>> rows) => string.Concat(rows.Select(row => string.Join(',', row) + "\n"));

    /// <summary>A number rounded to a power of ten, with no digit below that.</summary>
    private static string ToPlace(double value, int place)
    {
        var units = Math.Round(value / Math.Pow(10, place));
        var (rounded, further) = (units * Math.Pow(10, place), (int)Math.Floor(Math.Log10(Math.Abs(units) + 0.5)));
        return units == 0 ? "0" : place <= 0 && Math.Abs(rounded) >= 1e-3 ? Brief(rounded, $"F{-place}") : Brief(rounded, $"0.{new string('0', further)}e0");
    }
}
