using System.Text.Json;
using Sbfem.Core.Formats;

namespace Sbfem.Html;

/// <summary>Samples the frames of a report. Those that have the same cells, or the same loads, share them.</summary>
internal sealed class Scenery(Report report, CancellationToken cancellation)
{
    /// <summary>The points of one frame, and the numbers of all frames together. Each number takes a little over a byte.</summary>
    private const int MostPoints = 130_000, MostNumbers = 8_000_000;

    private readonly Space space = new(report.Request.Problem.Mesh);
    private readonly List<GeometryData> geometries = [];
    private readonly List<SymbolSetData[]> symbols = [];
    private readonly List<string> symbolKeys = [];
    private SolutionView? last;

    public PageData Build()
    {
        var all = Series.Of(report);

        // Each step of growth has its own cells, which take as much room as twelve numbers for each point.
        var perPoint = (report.Request.Problem is ElasticityProblem ? 3 * report.Request.Problem.Mesh.Dimension : 4) + (report.Growth is null ? 0 : 12);
        var most = Math.Min(MostPoints, MostNumbers / perPoint / all.Sum(series => series.Frames.Length));
        var series = Array.ConvertAll(all, own => Sample(own, most));
        return space.Page(report.Request.Problem.IsAxisymmetric, [.. geometries], [.. symbols]) with { Series = series, Charts = Charts.OfReport(report) };
    }

    private SeriesData Sample(Series series, int most)
    {
        // The last step of growth shares nothing with the others, and is the one that is looked at.
        FrameData[] frames = [.. series.Frames.Select((frame, i) => Sample(frame, series.Kind == "step" && i == series.First ? MostPoints : most, series.Kind == "mode"))];
        var problem = series.Frames[0].Solution().Problem;
        var fields = Series.FieldsOf(problem, frames.All(frame => frame.Surface.Errors is not null));
        fields = series.Kind == "mode" ? Array.ConvertAll(fields, field => field with { Unit = Reports.UnitLabels.OfModes }) : fields;
        var first = series.Kind == "time" ? Enumerable.Range(0, frames.Length).Reverse().MaxBy(i => frames[i].Highest(fields[0].Key)?.Value) : series.First;
        return new(series.Name, series.Kind, problem is ElasticityProblem, fields, frames, first, problem.HasTouchingParts, series.Note);
    }

    private FrameData Sample(Frame frame, int most, bool isMode)
    {
        cancellation.ThrowIfCancellationRequested();
        var solution = frame.Solution().Heeding(cancellation);
        var view = Interop.Guard(() => SolutionView.Of(solution.Inner, most, Interop.Given(last)));
        var (surface, interior) = (view.Surface.Layer, view.Interior?.Value.Layer);
        if (!ReferenceEquals(surface, last?.Surface.Layer) || !ReferenceEquals(interior, last?.Interior?.Value.Layer))
        {
            geometries.Add(space.Geometry(surface, interior, view.Lines()));
        }

        last = view;
        var (extremes, isSolid) = (solution.Extremes, solution.Problem.Mesh.Dimension == 3);
        var limit = isSolid && (extremes.SingularPlaces.Count > 0 || solution.CrackFronts.Count > 0) ? (solution is DiffusionSolution ? extremes.Flux : extremes.Max)?.Value : null;
        return new(frame.Label, geometries.Count - 1, SymbolsOf(solution, frame.Time), Packed(view, view.Surface), view.Interior is null ? null : Packed(view, view.Interior.Value))
        {
            Marks = Marks.Of(solution, extremes, report.Request, space, isMode),
            Limit = limit,
            Singular = [.. Core.DrawingModule.singularPoints(solution.Inner).Concat(isSolid && limit is null ? view.SingularLines() : []).Take(2000).Select(space.Place)],
            Fronts = [.. solution.CrackFronts.Select(front => front.Line().SelectMany(space.Place).ToArray())],
            Abscissa = frame.Abscissa,
            Charts = Charts.OfSolution(solution, report.Request),
        };
    }

    private static SamplesData Packed(SolutionView view, SampledLayer sampled)
    {
        var (isElastic, isPlane) = (sampled.Fluxes.Length == 6, sampled.Layer.Mesh.Dimension == 2);
        var errors = view.Errors(sampled.Layer);
        return new(
            Packing.Values(isElastic && isPlane ? sampled.Values[..2] : sampled.Values),
            Packing.Derivatives(isPlane ? sampled.Fluxes[..(isElastic ? 4 : 2)] : sampled.Fluxes),
            Packing.Logarithms(view.Doubts(sampled), 0.2),
            errors.Length == 0 ? null : Packing.Logarithms(errors, 0.01));
    }

    private int SymbolsOf(Solution solution, double time)
    {
        // Where a load jumps, the solution is that of the load just before.
        var sets = space.Symbols(Interop.Guard(() => Symbols.ofSetup(solution.Inner.Problem, solution.Inner.Approximation.Given, (1 - 1e-9) * time)));
        var key = JsonSerializer.Serialize(sets, PageJson.Default.SymbolSetDataArray);
        if (!symbolKeys.Contains(key))
        {
            symbolKeys.Add(key);
            symbols.Add(sets);
        }

        return symbolKeys.IndexOf(key);
    }
}
