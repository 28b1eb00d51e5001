using System.Text.Json;
using System.Text.Json.Serialization;

namespace Sbfem.Reports;

/// <summary>Serialises the records of this folder. A null property is left out, and a number that is not finite becomes null.</summary>
[JsonSourceGenerationOptions(
    WriteIndented = true,
    NewLine = "\n",
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    GenerationMode = JsonSourceGenerationMode.Metadata,
    Converters = [typeof(NumberConverter), typeof(NumbersConverter), typeof(MeasuredConverter), typeof(CodeConverter)])]
[JsonSerializable(typeof(SolutionRecord))]
[JsonSerializable(typeof(ModesRecord))]
[JsonSerializable(typeof(PeriodicCellRecord))]
[JsonSerializable(typeof(ProbesRecord))]
[JsonSerializable(typeof(MeshRecord))]
[JsonSerializable(typeof(StudyRecord))]
[JsonSerializable(typeof(ErrorRecord))]
internal sealed partial class Json : JsonSerializerContext
{
    public static string Write(object record) => JsonSerializer.Serialize(record, record.GetType(), Default);

    public static void Prepare()
    {
        Default.Options.GetTypeInfo(typeof(SolutionRecord));
        Write(new ErrorRecord(new(Sbfem.DiagnosticCode.Usage, "", "")));
    }

    /// <summary>The uncertainties that are given, under the keys of their results; null if there is none.</summary>
    public static Dictionary<string, double>? Uncertainties(params (string Key, double? Value)[] all)
    {
        var given = new Dictionary<string, double>();
        foreach (var (key, value) in all)
        {
            if (value is { } number)
            {
                given[key] = number;
            }
        }

        return given.Count > 0 ? given : null;
    }

    private static string Literal(double value) => double.IsFinite(value) ? Writing.Exact(value) : "null";

    internal abstract class WriteOnly<T> : JsonConverter<T>
    {
        public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => throw new NotSupportedException();
    }

    internal sealed class NumberConverter : WriteOnly<double>
    {
        public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options) => writer.WriteRawValue(Literal(value));
    }

    /// <summary>Keeps a vector on one line.</summary>
    internal sealed class NumbersConverter : WriteOnly<double[]>
    {
        public override void Write(Utf8JsonWriter writer, double[] value, JsonSerializerOptions options) =>
            writer.WriteRawValue($"[{string.Join(", ", Array.ConvertAll(value, Literal))}]");
    }

    /// <summary>One number, or a vector.</summary>
    internal sealed class MeasuredConverter : WriteOnly<Measured>
    {
        public override void Write(Utf8JsonWriter writer, Measured value, JsonSerializerOptions options) =>
            writer.WriteRawValue(value.Values is [var only] ? Literal(only) : $"[{string.Join(", ", value.Values.Select(Literal))}]");
    }

    internal sealed class CodeConverter() : JsonStringEnumConverter<DiagnosticCode>(JsonNamingPolicy.KebabCaseLower);
}

internal sealed record ErrorRecord(Diagnostic Error);
