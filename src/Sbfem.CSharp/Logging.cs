using Microsoft.Extensions.Logging;

namespace Sbfem;

/// <summary>Passes stages, results and warnings to a caller's logger.</summary>
internal static partial class Logging
{
    public static Core.Solution Logged(this Core.Solution result, ILogger? logger) => logger is null ? result : Tell(logger, result, result.Diagnostics);

    public static Core.Spectrum Logged(this Core.Spectrum result, ILogger? logger) => logger is null ? result : Tell(logger, result, result.Diagnostics);

    public static Core.EffectiveMaterial Logged(this Core.EffectiveMaterial result, ILogger? logger) => logger is null ? result : Tell(logger, result, result.Diagnostics);

    /// <summary>A step has all warnings so far, and each is logged once.</summary>
    public static IEnumerable<Core.TimeStep> Logged(this IEnumerable<Core.TimeStep> steps, ILogger? logger)
    {
        var known = new HashSet<Core.Diagnostic>();
        foreach (var step in steps)
        {
            yield return logger is null ? step : Tell(logger, step, step.Solution.Diagnostics.Where(known.Add));
        }
    }

    private static T Tell<T>(ILogger logger, T result, IEnumerable<Core.Diagnostic> warnings) where T : notnull
    {
        foreach (var warning in warnings)
        {
            LoggerMessage.Define<DiagnosticCode, string>(LogLevel.Warning, new((int)warning.Code, warning.Code.ToString()), "{Code}: {Warning}")(logger, warning.Code, warning.ToString(), null);
        }

        Solved(logger, result);
        return result;
    }

    [LoggerMessage(1, LogLevel.Information, "Solved: {Result}")]
    private static partial void Solved(ILogger logger, object result);

    [LoggerMessage(2, LogLevel.Debug, "Stage: {Stage}")]
    private static partial void Began(ILogger logger, string stage);

    /// <summary>Logs each stage as it begins, and passes all progress on.</summary>
    internal sealed class Stages(ILogger logger, IProgress<SolveProgress>? next) : IProgress<SolveProgress>
    {
        private string? latest;

        public void Report(SolveProgress value)
        {
            if (Interlocked.Exchange(ref latest, value.Stage) != value.Stage)
            {
                Began(logger, value.Stage);
            }

            next?.Report(value);
        }
    }
}
