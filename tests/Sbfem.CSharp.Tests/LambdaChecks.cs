using System.Runtime.CompilerServices;
using Microsoft.Extensions.Logging;
using static Sbfem.CSharp.Tests.Check;

namespace Sbfem.CSharp.Tests;

/// <summary>What a solve borrows from its caller: lambdas, tokens and loggers.</summary>
public static class LambdaChecks
{
    private static Mesh Ring(int dimension) => Mesh.FromShapes(
        [.. new[] { Shape.Circle((0, 0), 2), Shape.Circle((0, 0), 1).AsHole() }.Select(shape => dimension == 2 ? shape : shape.Extruded(0, 1))]);

    public static void NoLambdaIsCalledOutsideTheBodyAndALinearOneStaysExact()
    {
        foreach (var (dimension, order, uncertainty) in new (int, int, double?)[] { (2, 1, null), (2, 3, null), (2, 2, 1e-3), (3, 2, null), (3, 2, 0.05) })
        {
            double Inside(Point p, double value) => Math.Abs(double.Hypot(p.X, p.Y) - 1.5) <= 0.5 + 1e-6 ? value : throw new InvalidOperationException($"called at {p} in {dimension}D at order {order}");
            var ring = new DiffusionProblem(Ring(dimension), order) { Uncertainty = uncertainty };
            var first = ring.WithConductivity(p => Inside(p, 3 + p.X)).WithSource(p => Inside(p, -1)).WithValue(Selection.All, p => Inside(p, p.X)).Solve();
            var second = (ring with { Order = order + 1 }).WithValue(Selection.All, p => first.ValueAt(p)).Solve();
            var third = ring.WithValue(Selection.All, first.AsField()).Solve();
            Point probe = (1.2, 0.9, 0.5 * (dimension - 2));
            That(new[] { first, second, third }.All(solution => Math.Abs(solution.ValueAt(probe) - 1.2) < (order == 1 ? 0.02 : 1e-3)));
        }

        Near(new DiffusionProblem(Ring(2)).WithValue(Selection.All, p => p.X - p.Y).Solve().GradientAt(1.9, 0.3).X, 1, 1e-9);
    }

    public static void ASolutionDoesNotChangeWithWhatItsLambdasCaptured()
    {
        var k = 1.0;
        foreach (var mesh in new[] { Mesh.Grid((0, 0), (1, 1), 4, 4).Cut("y == 0.5 and x < 0.5"), Mesh.Grid((0, 0, 0), (1, 1, 1), 2, 2, 2) })
        {
            foreach (var uncertainty in new double?[] { null, 0.01 })
            {
                k = 1;
                Field[] held = [.. Enumerable.Repeat<Field>(0, mesh.Dimension)];
                var heat = (new DiffusionProblem(mesh, 4) { Uncertainty = uncertainty }).WithConductivity(p => k * Math.Exp(p.X)).WithValue("xmin", 0).WithFlux("xmax", _ => 2 * k);
                var solid = (mesh.Dimension == 2 ? ElasticityProblem.PlaneStress(mesh) : ElasticityProblem.Solid(mesh)) with { Uncertainty = 10 * uncertainty };
                var bar = solid.WithMaterial(_ => k, 0).WithExpansion(1).WithTemperature(p => k * p.X).WithDisplacement("xmin", held).WithDisplacement("xmax", held);
                var (steady, stressed, mode, step) = (heat.Solve(), bar.Solve(), heat.SolveModes(1).Modes[0].Shape, (heat with { Uncertainty = null }).SolveInTime(new(50)).Last().Solution);
                k = double.NaN;
                Point probe = (0.8, 0.3, 0.4 * (mesh.Dimension - 2));
                That(new[] { steady, step }.All(solution => Math.Abs(solution.FluxAt(probe).X + 2) < 0.02));
                Near(steady.FluxAt(probe).X, -Math.Exp(0.8) * steady.GradientAt(probe).X, 1e-6);
                Near(stressed.StressAt(probe).Xx, stressed.StrainAt(probe).Xx - 0.8, 1e-6);
                That(double.IsFinite(mode.FluxAt(probe).X + stressed.Extremes.Max!.Value + steady.Extremes.Max!.Value + steady.GetCellEnergies()[0]));
                Refused(() => steady.Problem.Solve(), DiagnosticCode.UnsupportedCombination);
            }
        }
    }

    public static void ASolutionKeepsNeitherItsLambdasNorEarlierSolutions()
    {
        foreach (var uncertainty in new double?[] { null, 0.01 })
        {
            var (latest, earlier) = Iterate(uncertainty);
            GC.Collect();
            That(earlier.All(reference => !reference.IsAlive));

            // (1 + u) u′ is constant, so u = √(1 + 3 x) − 1.
            Near(latest.ValueAt(0.5, 0.5), Math.Sqrt(2.5) - 1, 1e-3);
        }
    }

    public static void NoResultKeepsItsListener()
    {
        // A thread of the pool would hold on to the work for a moment.
        var alone = new SolveOptions { Threads = 1 };
        var (flat, solid) = (Mesh.Grid((0, 0), (1, 1), 2, 2), Mesh.Grid((0, 0, 0), (1, 1, 1), 1, 1, 1));
        foreach (var (mesh, uncertainty) in new (Mesh, double?)[] { (flat, null), (flat, 0.01), (solid, 0.05) })
        {
            var heat = (new DiffusionProblem(mesh) { Uncertainty = uncertainty }).WithSource(1).WithValue("xmin", 0);
            Func<Listener, object>[] runs =
            [
                listener => heat.Solve(alone, listener),
                listener => heat.SolveModes(1, alone, listener),
                listener => heat.SolveInTime(new(1), alone, listener).Last(),
                listener => (new DiffusionProblem(mesh) { Uncertainty = uncertainty }).Homogenize(alone, listener),
            ];
            foreach (var (i, run) in runs.Index())
            {
                var (result, listener) = Heard(run);
                GC.Collect();
                That(!listener.IsAlive, $"run {i} in {mesh.Dimension}D to {uncertainty}");
                GC.KeepAlive(result);
            }
        }
    }

    public static void CancellingAtAnyMomentGivesACancelledTask()
    {
        var problem = new DiffusionProblem(Mesh.Grid((0, 0), (1, 1), 2, 2)) { Accuracy = 1e-5 }.WithSource(1).WithValue(Selection.All, 0);
        var reports = 0;
        var whole = problem.Solve(new() { Threads = 1 }, new Listener(_ => reports++));
        That(whole.Estimate!.Steps.Count > 2);
        foreach (var moment in Enumerable.Range(1, 12).Select(i => i * reports / 13))
        {
            using var stop = new CancellationTokenSource();
            var count = 0;
            var task = problem.SolveAsync(new() { Threads = 1 }, new Listener(_ => stop.CancelIf(++count == moment)), stop.Token);
            That(task.ContinueWith(done => done.IsCanceled, TaskScheduler.Default).Result);
        }
    }

    public static void ALoggerGetsStagesAndTypedWarnings()
    {
        var log = new Recorder();
        new DiffusionProblem(Mesh.Grid((0, 0), (1, 1), 2, 2)).WithValue("xmin", 0).WithFlux("xmax", 1).WithFlux("xmax", 2).Solve(new() { Logger = log, Threads = 1 });
        That(log.Events.Contains((LogLevel.Warning, (int)DiagnosticCode.Overridden)));
        That(log.Events.Select(entry => entry.Level).Distinct().SequenceEqual([LogLevel.Debug, LogLevel.Warning, LogLevel.Information]));
    }

    private static void CancelIf(this CancellationTokenSource source, bool isTime)
    {
        if (isTime)
        {
            source.Cancel();
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static (DiffusionSolution, List<WeakReference>) Iterate(double? uncertainty)
    {
        var rod = new DiffusionProblem(Mesh.Grid((0, 0), (1, 1), 4, 1), 3) { Uncertainty = uncertainty }.WithValue("xmin", 0).WithValue("xmax", 1);
        var (latest, earlier) = (rod.Solve(), new List<WeakReference>());
        for (var i = 0; i < 6; i++)
        {
            var before = latest;
            earlier.Add(new(before));
            latest = rod.WithConductivity(p => 1 + before.ValueAt(p), Selection.Where(p => before.Contains(p))).WithSource(p => 0 * before.ValueAt(p))
                .WithValue("xmax", before.AsField()).Solve(progress: new Listener(_ => GC.KeepAlive(before)));
        }

        return (latest, earlier);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static (object, WeakReference) Heard(Func<Listener, object> run)
    {
        var listener = new Listener(_ => { });
        return (run(listener), new(listener));
    }

    private sealed class Listener(Action<SolveProgress> hear) : IProgress<SolveProgress>
    {
        public void Report(SolveProgress value) => hear(value);
    }

    private sealed class Recorder : ILogger
    {
        public List<(LogLevel Level, int Id)> Events { get; } = [];

        public IDisposable? BeginScope<TState>(TState state) where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => true;

        public void Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) => Events.Add((logLevel, eventId.Id));
    }
}
