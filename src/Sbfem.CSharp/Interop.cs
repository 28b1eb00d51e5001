using System.Runtime.CompilerServices;
using Microsoft.FSharp.Collections;
using Microsoft.FSharp.Core;

namespace Sbfem;

/// <summary>Conversions between C# and the F# core.</summary>
internal static class Interop
{
    public static T Get<T>(this FSharpResult<T, Core.SbfemError> result) => result.IsOk ? result.ResultValue : throw Translate(result.ErrorValue);

    /// <summary>For the members of the core that throw.</summary>
    public static T Guard<T>(Func<T> compute) => Core.Outcome.attempt(FuncConvert.FromFunc(compute)).Get();

    public static T NotNull<T>(this T? argument, [CallerArgumentExpression(nameof(argument))] string? name = null) where T : class =>
        argument ?? throw new ArgumentNullException(name);

    /// <summary>Reads a sequence once; neither it nor any item may be null.</summary>
    public static T[] NoneNull<T>(this IEnumerable<T>? items, [CallerArgumentExpression(nameof(items))] string? name = null) where T : class =>
        [.. items.NotNull(name).Select((item, i) => item ?? throw new ArgumentNullException(name, $"Item {i} is null."))];

    public static FSharpList<Core.Field> Inner(this IEnumerable<Field>? fields, [CallerArgumentExpression(nameof(fields))] string? name = null) =>
        fields.NoneNull(name).Select(field => field.Inner).ToFSharp();

    public static FSharpList<FSharpList<Core.Field>> Rows(this Field[][]? matrix, [CallerArgumentExpression(nameof(matrix))] string? name = null) =>
        matrix.NoneNull(name).Select(row => row.Inner(name)).ToFSharp();

    public static Core.Point[] Inner(this IEnumerable<Point>? points, [CallerArgumentExpression(nameof(points))] string? name = null) =>
        [.. points.NotNull(name).Select(point => point.Inner)];

    /// <summary>A solve keeps its thread busy, so it gets one that is not the pool's.</summary>
    public static Task<T> InBackground<T>(Func<T> compute, CancellationToken cancellation) =>
        Task.Factory.StartNew(compute, cancellation, TaskCreationOptions.LongRunning | TaskCreationOptions.DenyChildAttach, TaskScheduler.Default);

    public static FSharpList<T> ToFSharp<T>(this IEnumerable<T> items) => ListModule.OfSeq(items);

    public static IReadOnlyList<T> Frozen<T>(this IEnumerable<T> items) => Array.AsReadOnly(items.ToArray());

    public static FSharpOption<T> Some<T>(T value) => FSharpOption<T>.Some(value);

    public static FSharpOption<T>? Given<T>(T? value) where T : class => value is null ? null : Some(value);

    public static FSharpOption<T>? Optional<T>(T? value) where T : struct => value is { } given ? Some(given) : null;

    public static void WriteWhole(string path, Action<Stream> write) => Core.Files.write(path.NotNull(), write).Get();

    public static void WriteWhole(string path, string text) => WriteWhole(path, stream => stream.Write(System.Text.Encoding.UTF8.GetBytes(text)));

    public static IReadOnlyList<Diagnostic> Translate(this IEnumerable<Core.Diagnostic> all) => all.Select(Diagnostic.Of).Frozen();

    public static IReadOnlyList<string> Messages(this IEnumerable<Diagnostic> all) => all.Select(diagnostic => diagnostic.ToString()).Frozen();

    private static SbfemException Translate(Core.SbfemError error) =>
        error.IsFailed ? new ComputationException(Diagnostic.Of(error.Diagnostic)) : new InputException(Diagnostic.Of(error.Diagnostic));
}
