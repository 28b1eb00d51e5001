using System.Globalization;
using System.Text;
using System.Text.Json;

namespace Sbfem;

/// <summary>Numbers, tables and JSON, the same in every locale. What is not finite is left empty, or null.</summary>
internal static class Writing
{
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

    public static string Count(long count) => count.ToString("N0", CultureInfo.InvariantCulture);

    /// <summary>Rows in columns, two spaces apart.</summary>
    public static string Table(IReadOnlyList<string[]> rows)
    {
        var widths = Enumerable.Range(0, rows.Max(row => row.Length)).Select(c => rows.Max(row => c < row.Length ? row[c].Length : 0)).ToArray();
        return string.Join('\n', rows.Select(row => string.Join("  ", row.Select((cell, c) => string.Concat(cell.Select(letter => char.IsControl(letter) ? ' ' : letter)).PadRight(widths[c]))).TrimEnd()));
    }

    public static string Csv(IEnumerable<IEnumerable<string>> rows) => string.Concat(rows.Select(row => string.Join(',', row) + "\n"));

    public static string Json(Action<Utf8JsonWriter> members)
    {
        using var stream = new MemoryStream();
        using (var json = new Utf8JsonWriter(stream, new() { Indented = true, NewLine = "\n" }))
        {
            json.WriteStartObject();
            members(json);
            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(stream.ToArray());
    }

    public static void Number(this Utf8JsonWriter json, string name, double? value)
    {
        json.WritePropertyName(name);
        json.WriteRawValue(Literal(value), skipInputValidation: true);
    }

    public static void Numbers(this Utf8JsonWriter json, string name, IEnumerable<double> values)
    {
        json.WritePropertyName(name);
        json.WriteRawValue(Listed(values), skipInputValidation: true);
    }

    public static void Rows(this Utf8JsonWriter json, string name, IEnumerable<IEnumerable<double>> rows)
    {
        json.WritePropertyName(name);
        json.WriteRawValue($"[{string.Join(", ", rows.Select(Listed))}]", skipInputValidation: true);
    }

    /// <summary>One number, or a list of them.</summary>
    public static void Quantity(this Utf8JsonWriter json, string name, IReadOnlyList<double> values)
    {
        if (values.Count == 1)
        {
            json.Number(name, values[0]);
        }
        else
        {
            json.Numbers(name, values);
        }
    }

    /// <summary>The uncertainties that are given, under the keys of their results; nothing if there is none.</summary>
    public static void Uncertainty(this Utf8JsonWriter json, params (string Name, double? Value)[] all)
    {
        if (Array.FindAll(all, one => one.Value is not null) is { Length: > 0 } given)
        {
            json.WriteStartObject("uncertainty");
            Array.ForEach(given, one => json.Number(one.Name, one.Value));
            json.WriteEndObject();
        }
    }

    /// <summary>Nothing, if there is no text.</summary>
    public static void Text(this Utf8JsonWriter json, string name, string? text)
    {
        if (text is not null)
        {
            json.WriteString(name, text);
        }
    }

    public static void Texts(this Utf8JsonWriter json, string name, IEnumerable<string> texts)
    {
        json.WriteStartArray(name);
        foreach (var text in texts)
        {
            json.WriteStringValue(text);
        }

        json.WriteEndArray();
    }

    public static void Objects<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> members)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            json.WriteStartObject();
            members(item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    /// <summary>A number rounded to a power of ten, with no digit below that.</summary>
    private static string ToPlace(double value, int place)
    {
        var units = Math.Round(value / Math.Pow(10, place));
        var (rounded, further) = (units * Math.Pow(10, place), (int)Math.Floor(Math.Log10(Math.Abs(units) + 0.5)));
        return units == 0 ? "0" : place <= 0 && Math.Abs(rounded) >= 1e-3 ? Brief(rounded, $"F{-place}") : Brief(rounded, $"0.{new string('0', further)}e0");
    }

    private static string Listed(IEnumerable<double> values) => $"[{string.Join(", ", values.Select(value => Literal(value)))}]";

    private static string Literal(double? value) => Exact(value) is { Length: > 0 } text ? text : "null";
}
