using Microsoft.Extensions.Logging;
using Microsoft.FSharp.Core;

namespace Sbfem;

/// <summary>How far a computation has come.</summary>
/// <param name="Stage">What it is doing, in a word or two.</param>
/// <param name="Fraction">The share of that stage that is done.</param>
public readonly record struct SolveProgress(string Stage, double Fraction);

/// <summary>A way to end refinement early and keep its best step. It serves one solve at a time.</summary>
public sealed class Interruption
{
    internal Core.Interruption Inner { get; } = new();

    /// <summary>Ends refinement, from any thread. Gives false, and does nothing, unless a solve is refining and has finished a step.</summary>
    public bool Request() => Inner.Request();
}

/// <summary>How to compute. None of this changes a result beyond the iterative solvers' tolerance.</summary>
public sealed record SolveOptions
{
    /// <summary>The number of threads; by default all cores. Results are the same to the bit for any number.</summary>
    public int Threads { get; init; } = Core.Settings.Default.Threads;

    /// <summary>The linear solver.</summary>
    public LinearSolver Solver { get; init => field = value.NotNull(); } = LinearSolver.Auto;

    /// <summary>By how much an iterative solver reduces the residual.</summary>
    public double Tolerance { get; init; } = Core.Settings.Default.Tolerance;

    /// <summary>When the built-in iterative solver gives up.</summary>
    public int MaxIterations { get; init; } = Core.Settings.Default.MaxIterations;

    /// <summary>Ends refinement early with its best step, where cancelling would give nothing.</summary>
    public Interruption? Interruption { get; init; }

    /// <summary>Gets each stage at the level Debug, a summary of the result, and each warning with its <see cref="DiagnosticCode"/> as the event.</summary>
    public ILogger? Logger { get; init; }

    internal static Core.Settings Settings(SolveOptions? options, IProgress<SolveProgress>? progress, CancellationToken cancellation)
    {
        options ??= new();
        progress = options.Logger is { } logger ? new Logging.Stages(logger, progress) : progress;
        var report = FuncConvert.FromAction((string stage, double fraction) => progress?.Report(new(stage, fraction)));
        return new(options.Threads, options.Solver.Inner, options.Tolerance, options.MaxIterations, cancellation, options.Interruption?.Inner ?? new(), report);
    }
}
