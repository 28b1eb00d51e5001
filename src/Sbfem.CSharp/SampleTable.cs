using System.Text;

namespace Sbfem;

/// <summary>The quantities of a solution at a point, by the names that JSON and CSV give them.</summary>
internal static class SampleTable
{
    public static (string Name, double[] Values)[] Quantities(Core.Sample sample, int dimension, bool hasHoop) => sample switch
    {
        Core.Sample.Diffusion at => [("value", [at.value]), ("gradient", Point.Of(at.gradient).Parts(dimension)), ("flux", Point.Of(at.flux).Parts(dimension))],
        Core.Sample.Elastic at =>
        [
            ("displacement", Point.Of(at.displacement).Parts(dimension)),
            ("stress", SymmetricTensor.Of(at.stress).Parts(dimension, hasHoop)),
            ("strain", SymmetricTensor.Of(at.strain).Parts(dimension, hasHoop)),
            ("von_mises", [at.stress.VonMises]),
        ],
        _ => [],
    };

    /// <summary>What each component adds to a quantity's name in a table.</summary>
    public static string[] Suffixes(string quantity, int dimension, bool hasHoop) => quantity switch
    {
        "value" or "von_mises" => [""],
        "stress" or "strain" => hasHoop ? ["_xx", "_yy", "_xy", "_hoop"] : dimension == 2 ? ["_xx", "_yy", "_xy"] : ["_xx", "_yy", "_zz", "_xy", "_yz", "_xz"],
        _ => dimension == 2 ? ["_x", "_y"] : ["_x", "_y", "_z"],
    };

    public static string Csv(Solution solution, Core.Point[] points)
    {
        var (d, hasHoop) = (solution.Problem.Mesh.Dimension, solution.Problem.IsAxisymmetric);
        string[] axes = d == 2 ? ["x", "y"] : ["x", "y", "z"];
        string[] names = solution is DiffusionSolution ? ["value", "gradient", "flux"] : ["displacement", "stress", "strain", "von_mises"];
        string[] columns = [.. names.SelectMany(name => Suffixes(name, d, hasHoop).Select(suffix => name + suffix))];

        var text = new StringBuilder().AppendJoin(',', [.. axes, .. columns]).Append('\n');
        foreach (var (point, found) in points.Select(Point.Of).Zip(Interop.Guard(() => solution.Inner.TryAtPoints(points))))
        {
            var values = found?.Value is { } sample ? Quantities(sample, d, hasHoop).SelectMany(quantity => quantity.Values) : columns.Select(_ => double.NaN);
            text.AppendJoin(',', point.Parts(d).Concat(values).Select(value => Writing.Exact(value))).Append('\n');
        }

        return text.ToString();
    }
}
