using System.Diagnostics;

namespace Sbfem;

/// <summary>A TOML problem file, read and with its mesh built.</summary>
public sealed record ProblemFile
{
    private readonly Core.ProblemFile inner;

    private ProblemFile(Core.ProblemFile inner, double seconds)
    {
        (this.inner, MeshSeconds) = (inner, seconds);
        StatedProblem = Problem.Of(inner.Problem).Asking(Core.ProblemFileModule.statedDefinition(inner)) with { Probes = [.. Probes.Zip(ProbeSides)] };
        Problem = StatedProblem.Asking(Core.ProblemFileModule.definition(inner));
    }

    private delegate Microsoft.FSharp.Core.FSharpResult<Core.ProblemFile, Core.SbfemError> Loader(
        Core.Settings settings, Microsoft.FSharp.Core.FSharpOption<string>? mesh, int order, IEnumerable<Tuple<string, string>> parameters, string path);

    /// <summary>A <see cref="DiffusionProblem"/> or an <see cref="ElasticityProblem"/>.</summary>
    public Problem Problem { get; init => field = value.NotNull(); }

    /// <summary>The problem without the uncertainty that a file implies by giving shapes and no order.</summary>
    public Problem StatedProblem { get; }

    /// <summary>The exact solution by components, or null.</summary>
    public IReadOnlyList<Field>? Exact => inner.Exact?.Value.Select(part => new Field(part)).Frozen();

    /// <summary>The points to report.</summary>
    public IReadOnlyList<Point> Probes => inner.Probes.Select(Point.Of).Frozen();

    /// <summary>The points along the lines to sample, one line after the other.</summary>
    public IReadOnlyList<Point> LinePoints => inner.Lines
        .SelectMany(line => Enumerable.Range(0, line.Points).Select(i => Point.Of(line.From + (double)i / (line.Points - 1) * (line.To - line.From))))
        .Frozen();

    /// <summary>For each probe, the direction of the side that it asks for, or null.</summary>
    public IReadOnlyList<Point?> ProbeSides => Core.ProblemFileModule.probeSides(inner).Select(side => side is null ? (Point?)null : Point.Of(side.Value)).Frozen();

    /// <summary>Whether the file lets its cracks grow.</summary>
    public bool Grows => Core.ProblemFileModule.grows(inner);

    /// <summary>Whether the file asks for modes.</summary>
    public bool HasModes => Core.ProblemFileModule.modes(inner) is not null;

    /// <summary>Whether the file follows its problem in time.</summary>
    public bool IsTransient => Core.ProblemFileModule.schedule(inner) is not null;

    /// <summary>Whether the file asks for the effective material of a periodic cell.</summary>
    public bool Homogenizes => Core.ProblemFileModule.homogenizes(inner);

    internal double MeshSeconds { get; }

    /// <summary>Reads the file, and builds its mesh.</summary>
    /// <param name="path">The problem file.</param>
    /// <param name="mesh">A mesh file to use in place of the one that it names.</param>
    /// <param name="options">Threads; and a distributed solver, whose processes then agree on any fault.</param>
    /// <param name="progress">Is told of each stage, from any thread.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static ProblemFile Load(string path, string? mesh = null, SolveOptions? options = null, IProgress<SolveProgress>? progress = null, CancellationToken cancellation = default) =>
        LoadForOrder(path, 1, mesh, options, progress, cancellation);

    /// <summary><see cref="Load"/>, for a problem that will be solved up to another order than its own. A CAD model is curved to that.</summary>
    public static ProblemFile LoadForOrder(string path, int order, string? mesh, SolveOptions? options, IProgress<SolveProgress>? progress, CancellationToken cancellation) =>
        LoadWithParameters(path, new Dictionary<string, string>(), order, mesh, options, progress, cancellation);

    /// <summary><see cref="LoadForOrder"/>, with numbers or formulas in place of some of the file's parameters.</summary>
    public static ProblemFile LoadWithParameters(string path, IReadOnlyDictionary<string, string> parameters, int order = 1, string? mesh = null, SolveOptions? options = null,
        IProgress<SolveProgress>? progress = null, CancellationToken cancellation = default) =>
        Read(Core.ProblemFileModule.loadWithParameters, path, parameters, order, mesh, SolveOptions.Settings(options, progress, cancellation), progress);

    /// <summary>
    /// <see cref="LoadWithParameters"/> for the processes of a distributed solver, which all call it. Each gets only its part of the
    /// mesh, unless the file asks for something that needs the whole. See <see cref="Mesh.IsPart"/>.
    /// </summary>
    public static ProblemFile LoadInParts(string path, SolveOptions options, IReadOnlyDictionary<string, string>? parameters = null, int order = 1, string? mesh = null,
        IProgress<SolveProgress>? progress = null, CancellationToken cancellation = default) =>
        Read(Core.ProblemFileModule.loadInParts, path, parameters ?? new Dictionary<string, string>(), order, mesh, SolveOptions.Settings(options.NotNull(), progress, cancellation), progress);

    /// <summary>Solves the problem, and works out all that the file asks for.</summary>
    /// <inheritdoc cref="Problem.Solve"/>
    public Report Solve(SolveOptions? options = null, IProgress<SolveProgress>? progress = null, CancellationToken cancellation = default) =>
        Core.ProblemFileModule.modes(inner)?.Value switch
        {
            (var count, null) => new(this, Problem.SolveModes(count, options, progress, cancellation)),
            (var count, var near) => new(this, Problem.SolveModesNear(near.Value, count, options, progress, cancellation)),
            _ when Homogenizes => new(this, Problem.Homogenize(options, progress, cancellation)),
            _ when IsTransient => SolveInTime((_, _) => { }, options, progress, cancellation),
            _ when Grows => Grow(SolveOptions.Settings(options, progress, cancellation)),
            _ => new(this, Problem.Solve(options, progress, cancellation)),
        };

    /// <summary><see cref="Solve"/> for a transient problem, which hands over each step as it arrives, with the history up to it.</summary>
    public Report SolveInTime(Action<TimeStep, History> onStep, SolveOptions? options = null, IProgress<SolveProgress>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(onStep);
        var schedule = Core.ProblemFileModule.schedule(inner)?.Value ?? throw new InputException("The file has no [transient]. Add it.");
        var (history, last, clock) = (new History([.. Probes.Zip(ProbeSides)], []), (TimeStep?)null, new Stopwatch());
        foreach (var step in Problem.Follow<Solution>(schedule, SolveOptions.Settings(options, progress, cancellation)))
        {
            clock.Start();
            (history, last) = (history.With(step), step);
            clock.Stop();
            onStep(step, history);
        }

        return new(this, last!.Solution, course: (last, history, clock.Elapsed.TotalSeconds));
    }

    /// <summary>The problem with the cell size halved so many times.</summary>
    public Problem Refined(int level) => level == 0 ? Problem : Problem with { Mesh = new(inner.Refined.Invoke(level).Get().Mesh) };

    private static ProblemFile Read(Loader load, string path, IReadOnlyDictionary<string, string> parameters, int order, string? mesh, Core.Settings settings, IProgress<SolveProgress>? progress)
    {
        var overrides = parameters.NotNull().Select(pair => Tuple.Create(pair.Key, pair.Value.NotNull()));
        var clock = Stopwatch.StartNew();
        progress?.Report(new("mesh", 0));
        var read = load(settings, mesh is null ? null : Interop.Some(mesh), order, overrides, path.NotNull()).Get();
        return new(read, clock.Elapsed.TotalSeconds);
    }

    private Report Grow(Core.Settings settings)
    {
        var growth = new CrackGrowth(Core.ProblemFileModule.grow(settings, Problem.Definition, inner).Get(), Problem);
        return new(this, growth.Solution, growth);
    }
}
