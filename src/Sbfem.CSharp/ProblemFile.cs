using System.Diagnostics;

namespace Sbfem;

/// <summary>What a problem file asks for.</summary>
public enum Analysis
{
    /// <summary>A static solution.</summary>
    Static,
    /// <summary>Modes of vibration.</summary>
    Modes,
    /// <summary>The solution in time.</summary>
    Transient,
    /// <summary>The effective material of a periodic cell.</summary>
    Homogenization,
    /// <summary>The growth of cracks.</summary>
    Growth,
}

/// <summary>A TOML problem file, or a deck of Abaqus or CalculiX, read and with its mesh built.</summary>
public sealed record ProblemFile
{
    private readonly Core.ProblemFile inner;

    private ProblemFile(Core.ProblemFile inner, double seconds)
    {
        (this.inner, MeshSeconds) = (inner, seconds);
        StatedProblem = Problem.Of(inner.StatedProblem);
        Problem = StatedProblem with { Inner = inner.Problem };
    }

    private delegate Microsoft.FSharp.Core.FSharpResult<Core.ProblemFile, Core.SbfemError> Loader(
        Core.Settings settings, Microsoft.FSharp.Core.FSharpOption<string>? mesh, int order, IEnumerable<Tuple<string, string>> parameters, string path);

    /// <summary>A <see cref="DiffusionProblem"/> or an <see cref="ElasticityProblem"/>.</summary>
    public Problem Problem { get; init => field = value.NotNull(); }

    /// <summary>The problem without the uncertainty that a file implies by giving no order.</summary>
    public Problem StatedProblem { get; }

    /// <summary>The exact solution by components, or null.</summary>
    public IReadOnlyList<Field>? Exact => inner.Exact?.Value.Select(part => new Field(part)).Frozen();

    /// <summary>The points to report.</summary>
    public IReadOnlyList<Point> Probes => StatedProblem.Probes.Select(probe => probe.At).Frozen();

    /// <summary>The points along the lines to sample, one line after the other.</summary>
    public IReadOnlyList<Point> LinePoints => inner.Lines
        .SelectMany(line => Enumerable.Range(0, line.Points).Select(i => Point.Of(line.From + (double)i / (line.Points - 1) * (line.To - line.From))))
        .Frozen();

    /// <summary>The full paths of the problem file and of all that it names: meshes, drawings, images, tables and heat problems.</summary>
    public IReadOnlyList<string> InputFiles => inner.InputFiles.Frozen();

    /// <summary>What the file asks for.</summary>
    public Analysis Analysis => (Analysis)inner.Analysis.Tag;

    /// <summary>The time at which it takes a temperature from a transient problem, or null. For the worst moment, asking starts the search.</summary>
    public double? Moment => Interop.Guard(() => inner.Moment)?.Value;

    /// <summary>Whether the report of a transient problem keeps up to 65 of its solutions, for a page to show. False saves their memory.</summary>
    public bool KeepsSteps { get; init; } = true;

    internal double MeshSeconds { get; }

    /// <summary>The end of a transient problem, and else 0.</summary>
    internal double EndTime => (inner.Analysis as Core.Analysis.Transient)?.Item.End ?? 0;

    internal Reports.Request Inputs =>
        new(Problem) { Probes = StatedProblem.Probes, Lines = inner.Lines, Exact = Exact, MeshSeconds = MeshSeconds, InputFiles = InputFiles, Parameters = inner.Parameters };

    private Reports.Request Request => Inputs with { Moment = Moment };

    /// <summary>Reads the file, and builds its mesh.</summary>
    /// <param name="path">The problem file.</param>
    /// <param name="mesh">A mesh file to use in place of the one that it names.</param>
    /// <param name="options">Threads; and a distributed solver, whose processes then agree on any fault.</param>
    /// <param name="progress">Is told of each stage, from any thread.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static ProblemFile Load(string path, string? mesh = null, SolveOptions? options = null, IProgress<SolveProgress>? progress = null, CancellationToken cancellation = default) =>
        LoadWithParameters(path, new Dictionary<string, string>(), 1, mesh, options, progress, cancellation);

    /// <summary>
    /// <see cref="Load"/>, with numbers or formulas in place of some of the file's parameters. The order is the highest at which
    /// the problem will be solved, to which a CAD model is curved.
    /// </summary>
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
    public Report Solve(SolveOptions? options = null, IProgress<SolveProgress>? progress = null, CancellationToken cancellation = default)
    {
        if (inner.Earlier.IsEmpty)
        {
            return SolveOwn(options, progress, cancellation);
        }

        // The steps of a deck are all solved as accurately as the last.
        ProblemFile Alike(Core.ProblemFile step) => new ProblemFile(step, 0) is var file
            ? file with { KeepsSteps = KeepsSteps, Problem = file.Problem with { Order = Problem.Order, Uncertainty = Problem.Uncertainty, Accuracy = Problem.Accuracy, EstimateError = Problem.EstimateError, MaxUnknowns = Problem.MaxUnknowns, MaxSeconds = Problem.MaxSeconds } }
            : this;

        var clock = Stopwatch.StartNew();
        var reports = inner.Earlier.Select(Alike).Append(this).Select(file => (file.inner.Name, Report: file.SolveOwn(options, progress, cancellation))).ToArray();
        var parts = reports.SelectMany(own => own.Report.Parts is { Count: > 0 } cases ? cases : [own]).Frozen();
        return new(parts, reports.Select(own => own.Report.Cases).LastOrDefault(cases => cases is not null), clock.Elapsed.TotalSeconds);
    }

    /// <summary><see cref="Solve"/> for a transient problem, which hands over each step as it arrives, with the history up to it.</summary>
    public Report SolveInTime(Action<TimeStep, History> onStep, SolveOptions? options = null, IProgress<SolveProgress>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(onStep);
        var transient = inner.Analysis as Core.Analysis.Transient ?? throw new InputException(DiagnosticCode.MissingKey, "The file has no [transient]. Add it.");
        var steps = Core.Transient.steps(SolveOptions.Settings(options, progress, cancellation), transient.Item, Problem.Inner);
        return Report.OfSteps(_ => Request, steps.Select(step => new TimeStep(step.Get(), Problem)), KeepsSteps, onStep);
    }

    /// <summary>The file with only one of its load cases or combinations to solve, or one step of a deck.</summary>
    public ProblemFile InCase(string name) =>
        inner.Earlier.Append(inner).FirstOrDefault(step => step.Name == name.NotNull() || step.Problem.CaseNames.Contains(name)) is { } found && !inner.Earlier.IsEmpty
            ? new ProblemFile(found.Alone, MeshSeconds) { KeepsSteps = KeepsSteps }.InCase(name)
            : inner.Name == name.NotNull() ? this : new ProblemFile(inner.InCase(name), MeshSeconds) { KeepsSteps = KeepsSteps };

    /// <summary>The problem with the cell size halved so many times.</summary>
    public Problem Refined(int level) => level == 0 ? Problem : Problem with { Mesh = new(inner.Refined(level).Get().Mesh) };

    private static ProblemFile Read(Loader load, string path, IReadOnlyDictionary<string, string> parameters, int order, string? mesh, Core.Settings settings, IProgress<SolveProgress>? progress)
    {
        var overrides = parameters.NotNull().Select(pair => Tuple.Create(pair.Key, pair.Value.NotNull()));
        var clock = Stopwatch.StartNew();
        progress?.Report(new("mesh", 0));
        var read = load(settings, mesh is null ? null : Interop.Some(mesh), order, overrides, path.NotNull()).Get();
        return new(read, clock.Elapsed.TotalSeconds);
    }

    private Report SolveOwn(SolveOptions? options, IProgress<SolveProgress>? progress, CancellationToken cancellation) =>
        inner.Analysis switch
        {
            Core.Analysis.Modes { near: null } modes => new(Request, Problem.SolveModes(modes.count, options, progress, cancellation)),
            Core.Analysis.Modes modes => new(Request, Problem.SolveModesNear(modes.near.Value, modes.count, options, progress, cancellation)),
            { IsHomogenization: true } => new(Request, Problem.Homogenize(options, progress, cancellation)),
            { IsTransient: true } => SolveInTime((_, _) => { }, options, progress, cancellation),
            { IsGrowth: true } => Grow(SolveOptions.Settings(options, progress, cancellation)),
            _ when Problem.Inner is { Acting: null } and ({ CaseNames.IsEmpty: false } or { Combinations.IsEmpty: false }) => SolveCases(options, progress, cancellation),
            _ => new(Request, Problem.Solve(options, progress, cancellation)),
        };

    private Report SolveCases(SolveOptions? options, IProgress<SolveProgress>? progress, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        var cases = Problem.SolveCases(options, progress, cancellation);
        return Report.OfCases(Request, cases, clock);
    }

    private Report Grow(Core.Settings settings)
    {
        var growth = new CrackGrowth(Core.ProblemFileModule.grow(settings, Problem.Inner, inner).Get(), Problem);
        return new(Request, growth.Solution, growth: growth);
    }
}
