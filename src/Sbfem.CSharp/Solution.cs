using System.Runtime.CompilerServices;

namespace Sbfem;

/// <summary>A solved problem. It never changes, keeps none of the problem's lambdas, and may be shared between threads.</summary>
public abstract class Solution
{
    private protected Solution(Core.Solution inner, Problem problem) =>
        (Inner, Problem, Estimate) = (inner, problem.WithoutFunctions(), inner.Estimate is { } found ? new(found.Value, problem.Accuracy) : null);

    /// <summary>The problem that was solved. Its lambdas are left out, so a problem that had any cannot be solved again from this.</summary>
    public Problem Problem { get; }

    /// <summary>How accurate it is; null unless the problem asks for an uncertainty, an accuracy or an estimate.</summary>
    public ErrorEstimate? Estimate { get; }

    /// <summary>The highest degree in use: the problem's order, unless refinement made it higher.</summary>
    public int Order => Inner.Order;

    /// <summary>All unknowns: prescribed ones too, and those inside cells of the polynomial spaces.</summary>
    public long Dofs => Inner.Dofs;

    /// <summary>a(u, u) over the mesh: twice the stored energy.</summary>
    public double Energy => Inner.Energy;

    /// <summary>What the user should know, such as repairs to the mesh and doubts about the numbers.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics => Interop.Guard(() => Inner.Diagnostics).Translate();

    /// <summary>The messages of the <see cref="Diagnostics"/>.</summary>
    public IReadOnlyList<string> Warnings => Diagnostics.Messages();

    /// <summary>The total of each boundary condition, in order. The totals balance the sources.</summary>
    public IReadOnlyList<BoundaryTotal> Boundaries => Interop.Guard(() => Inner.Boundaries.Select((total, i) => new BoundaryTotal(total, Inner.Estimate?.Value.Boundaries[i])).Frozen());

    /// <summary>For each load or support at points, in order: the flux into the body, or the components of the force on it.</summary>
    public IReadOnlyList<IReadOnlyList<double>> PointTotals => Inner.Points.Select(total => total.Frozen()).Frozen();

    /// <summary>The least and the greatest value, or von Mises stress.</summary>
    public Extremes Extremes => new(Interop.Guard(() => Inner.Extremes), Inner.Estimate?.Value);

    /// <summary>The extremes on each of the <see cref="Boundaries"/>.</summary>
    public IReadOnlyList<Extremes> BoundaryExtremes => Interop.Guard(() => Inner.BoundaryExtremes).Select(own => new Extremes(own, Inner.Estimate?.Value)).Frozen();

    /// <summary>The mean value or displacement over each of the <see cref="Boundaries"/>.</summary>
    public IReadOnlyList<Measured> Means => Interop.Guard(() => Inner.Means).Select(own => new Measured(own)).Frozen();

    /// <summary>What passes through each section that the problem asks for.</summary>
    public IReadOnlyList<SectionTotal> Sections => Interop.Guard(() => Inner.Sections).Select(own => new SectionTotal(own)).Frozen();

    /// <summary>
    /// For each call that gave cells a property, in order, the results in those cells. A strength leaves out the cells that get a later
    /// one, and so does a stiffness or a conductivity.
    /// </summary>
    public IReadOnlyList<MaterialResult> Materials => Interop.Guard(() => Inner.Materials).Select(own => new MaterialResult(own, Inner.Estimate?.Value)).Frozen();

    /// <summary>The area or volume of the body. That of an axisymmetric one is a volume.</summary>
    public double Measure => Inner.Measure;

    /// <summary>The perimeter or the surface area of the body.</summary>
    public double BoundaryMeasure => Inner.BoundaryMeasure;

    /// <summary>The points that were treated as singular.</summary>
    public IReadOnlyList<Singularity> Singularities => Interop.Guard(() => Inner.Singularities.Select(Described).Frozen());

    /// <summary>In 2D every crack tip, whether it was treated or not.</summary>
    public IReadOnlyList<CrackTip> CrackTips => Interop.Guard(() => Inner.CrackTips.Select(tip => new CrackTip(tip, tip.Singularity is { } found ? Described(found.Value) : null)).Frozen());

    /// <summary>In an elastic solid with an uncertainty, the fronts of all cracks with K along them.</summary>
    public IReadOnlyList<CrackFront> CrackFronts => Inner.CrackFronts.Select(front => new CrackFront(front)).Frozen();

    /// <summary>Writes K along the <see cref="CrackFronts"/>, with a row for each point.</summary>
    public void SaveFrontsCsv(string path) => Interop.WriteWhole(path, Writing.Csv([CrackFront.Columns, .. CrackFront.Rows(CrackFronts)]));

    /// <summary>The linear solver that gave the result: "direct", "iterative", or a plug-in's name.</summary>
    public string Solver => Inner.Statistics.Solver;

    /// <summary>The iterations that it took; 0 for the direct solver.</summary>
    public int Iterations => Inner.Statistics.Iterations;

    /// <summary>How many element matrices this process had to compute.</summary>
    public int DistinctElements => Inner.Statistics.DistinctElements;

    /// <summary>Whether it was found with the stiffness of a <see cref="PreparedProblem"/>.</summary>
    public bool ReusedStiffness => Inner.ReusedStiffness;

    internal Core.Solution Inner { get; }

    /// <summary>Whether the point lies in the body or its unbounded medium.</summary>
    public bool Contains(Point point) => Sample(point) is not null;

    /// <summary>Warnings about the stress or gradient at a point: that it lies on a singular edge, or by a curve that is drawn with straight facets.</summary>
    public IReadOnlyList<Diagnostic> DiagnosticsAt(Point point) => Interop.Guard(() => Inner.DiagnosticsAt(point.Inner)).Translate();

    /// <summary>The messages of the <see cref="DiagnosticsAt"/> a point.</summary>
    public IReadOnlyList<string> WarningsAt(Point point) => DiagnosticsAt(point).Messages();

    /// <summary>The first of the <see cref="DiagnosticsAt"/> some points that is not among the known ones, or null.</summary>
    public Diagnostic? FirstDiagnosticAt(IEnumerable<Point> points, IEnumerable<Diagnostic> known) =>
        Interop.Guard(() => Inner.FirstDiagnosticAt(points.Inner(), known.NoneNull().Select(own => own.Inner))) is { } found ? Diagnostic.Of(found.Value) : null;

    /// <summary>The distance to an exact solution, with one formula, or function with gradient, for each component.</summary>
    public ErrorNorms ErrorsAgainst(params Field[] exact) => ErrorNorms.Of(Inner.Errors(exact.Inner()).Get());

    /// <summary>The distance to an exact solution, which can be cancelled.</summary>
    [OverloadResolutionPriority(-1)]
    public ErrorNorms ErrorsAgainst(Field[] exact, CancellationToken cancellation) => Heeding(cancellation).ErrorsAgainst(exact);

    /// <summary>The distance to another solution of the same physics on the same body.</summary>
    public ErrorNorms ErrorsAgainst(Solution other) => ErrorNorms.Of(Inner.Errors(other.NotNull().Inner).Get());

    /// <summary>The distance to another solution, which can be cancelled.</summary>
    public ErrorNorms ErrorsAgainst(Solution other, CancellationToken cancellation) => Heeding(cancellation).ErrorsAgainst(other);

    /// <summary>Each cell's part of the <see cref="Energy"/>, as a new array. The cells are those of the problem's mesh.</summary>
    public double[] GetCellEnergies() => Interop.Guard(Inner.CellEnergies);

    /// <summary>Where the nodes of the traces lie, as a new array. Cells that were merged about a singular point have none inside.</summary>
    public Point[] GetNodes() => Array.ConvertAll(Inner.TraceSpace.Positions(), Point.Of);

    /// <summary>Writes a .sbfem file for <see cref="Load"/>; or for ParaView a .vtu, or a .pvtu with one piece for each process.</summary>
    /// <param name="path">The file, which is written whole or not at all.</param>
    /// <param name="resolution">Tiles along each edge and ray of a cell. By default it follows the order, and falls on large meshes.</param>
    public void Save(string path, int? resolution = null) => Core.ResultFile.save(path.NotNull(), Interop.Optional(resolution), Inner).Get();

    /// <summary>Writes a .sbfem, .vtu or .pvtu file, and can be cancelled.</summary>
    [OverloadResolutionPriority(-1)]
    public void Save(string path, CancellationToken cancellation) => Save(path, null, cancellation);

    /// <inheritdoc cref="Save(string, CancellationToken)"/>
    public void Save(string path, int? resolution, CancellationToken cancellation) => Heeding(cancellation).Save(path, resolution);

    /// <summary>Writes the solution at some points as CSV. The values of a point outside the body are left empty. With a mesh in parts, all processes call this and the first writes.</summary>
    public void SaveCsv(string path, IEnumerable<Point> points) => SaveCsv(path, points, default);

    /// <inheritdoc cref="SaveCsv(string, IEnumerable{Point})"/>
    public void SaveCsv(string path, IEnumerable<Point> points, CancellationToken cancellation)
    {
        var table = SampleTable.Csv(Heeding(cancellation), points.Inner());
        if (Inner.IsFirstPart)
        {
            Interop.WriteWhole(path, table);
        }
    }

    /// <summary>
    /// Reads a .sbfem file that <see cref="Save(string, int?)"/> has written. The solution can be probed, drawn and used as a field.
    /// It has its energy, totals and warnings, and no extremes, crack tips or estimate.
    /// </summary>
    /// <example><code>var heat = (DiffusionSolution)Solution.Load("plate.sbfem");</code></example>
    public static Solution Load(string path)
    {
        var inner = Core.ResultFile.load(path.NotNull()).Get();
        return Of(inner, Problem.Of(inner.Problem));
    }

    /// <summary>The problem, the number of unknowns and the energy.</summary>
    public override string ToString() => Inner.ToString();

    internal static Solution Of(Core.Solution inner, Problem problem) =>
        problem is DiffusionProblem ? new DiffusionSolution(inner, problem) : new ElasticitySolution(inner, problem);

    internal Solution Heeding(CancellationToken cancellation) => Of(Inner.WithCancellation(cancellation), Problem);

    private protected T[] AtPoints<T>(IEnumerable<Point> points, Converter<Core.Sample, T> pick) => Array.ConvertAll(Inner.AtPoints(points.Inner()).Get(), pick);

    internal Core.Sample? Sample(Point point) => Interop.Guard(() => Inner.TryAt(point.Inner))?.Value;

    private Singularity Described(Core.Singularity point) =>
        new(point, Inner.Estimate is { } estimate ? new(Inner.Singularities.Zip(estimate.Value.Singularities).First(pair => ReferenceEquals(pair.First, point)).Second) : null);
}
