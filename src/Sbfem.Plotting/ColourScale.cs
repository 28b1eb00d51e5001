using Corner = Sbfem.Core.DrawnPoint;

namespace Sbfem.Plotting;

/// <summary>The values that the colours of a picture span. <c>IsCutOff</c> says that singular places lie beyond them.</summary>
internal sealed record ColourScale(ShownField Field, double Least, double Most, bool IsCutOff)
{
    /// <summary>
    /// Values within a radius of a singular point would use up the scale, and are left out. So are those above a limit, which only the
    /// singular edges of a solid pass.
    /// </summary>
    public static ColourScale Of(ShownField field, Corner[] corners, Core.Point[] singular, double radius, double? limit)
    {
        var sorted = corners.Where(corner => double.IsFinite(corner.Value)).DefaultIfEmpty().OrderBy(corner => corner.Value).ToArray();
        var (lowest, highest) = (sorted[0].Value, sorted[^1].Value);
        if (limit > lowest && highest > 1.03 * limit)
        {
            return new(field, lowest, limit.Value, true);
        }

        bool IsClear(Corner corner) => singular.All(point => (point - corner.At).Length > radius);
        var (least, most) = (sorted.FirstOrDefault(IsClear, sorted[0]).Value, sorted.LastOrDefault(IsClear, sorted[^1]).Value);
        var isCutOff = highest - lowest > 1.1 * (most - least) && highest - lowest > 1e-5 * Math.Abs(most);
        return isCutOff ? new(field, least, most, true) : new(field, lowest, highest, false);
    }

    /// <summary>Stresses are drawn in single precision, and one that is zero within its uncertainty is round-off. Neither may show as a pattern.</summary>
    public Bands Bands(double? uncertainty) => Field.HasPeaks && uncertainty is { } noise && double.IsFinite(noise) && Most <= noise
        ? new(0, 50 * noise, 0)
        : new(Least, Most, Field.HasPeaks ? 2e-4 : 1e-6);

    public override string ToString()
    {
        var digits = !Field.HasPeaks && Most - Least < 0.05 * Math.Abs(Most) ? "G7" : "G4";
        var least = Math.Abs(Least) < 1e-6 * Most ? 0 : Least;
        return IsCutOff ? "peaks at singular places are cut off" : $"from {Writing.Brief(least, digits)} to {Writing.Brief(Most, digits)}";
    }
}
