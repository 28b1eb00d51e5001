using ScottPlot;
using Corner = Sbfem.Core.DrawnPoint;

namespace Sbfem.Plotting;

/// <summary>The highest value in a picture, with its label.</summary>
internal sealed record Peak(Corner Corner, string Label)
{
    /// <summary>The report's extreme if the picture has its place. Otherwise the highest corner, unless that means nothing.</summary>
    public static Peak? Of(Extreme? reported, Corner[] corners, Window window, (Axis Axis, double Level)? slice, bool skipsCorners)
    {
        if (reported is { At.Inner: var at } && window.Holds(at) && (slice is not var (axis, level) || Math.Abs(at[(int)axis] - level) < 1e-4 * window.Diameter))
        {
            var digits = reported.Uncertainty > 1e-5 * Math.Abs(reported.Value)
                ? Writing.Known([reported.Value], reported.Uncertainty)
                : Writing.Brief(reported.Value, reported.Uncertainty is null ? "G4" : "G5");
            var moved = corners.MinBy(corner => (corner.At - at).Length).Displacement;
            return new(new(at, reported.Value, moved), $"highest {(reported.Kind == ExtremeKind.Structural ? "structural " : "")}{digits}");
        }

        var top = corners.MaxBy(corner => corner.Value);
        return skipsCorners || !double.IsFinite(top.Value) ? null : new(top, $"highest here {Writing.Brief(top.Value, "G3")}");
    }

    /// <summary>The crack tip with the highest K, where the stress is higher than at any peak.</summary>
    public static Peak? OfTip(Solution solution, Corner[] corners, Window window) =>
        solution.CrackTips.Where(tip => tip.Reason is null && window.Holds(tip.At.Inner)).MaxBy(tip => tip.Singularity?.K1) is { Singularity.K1: > 0 and { } k1, At.Inner: var at }
            ? new(new(at, k1, corners.MinBy(corner => (corner.At - at).Length).Displacement), $"K1 {Writing.Brief(k1, "G4")}")
            : null;

    /// <summary>The label lies toward the middle of the picture.</summary>
    public void Mark(Plot plot, Coordinates at)
    {
        var middle = plot.Axes.GetLimits().Center;
        var (isLeft, isLow) = (at.X <= middle.X + (0.1 * plot.Axes.GetLimits().HorizontalSpan), at.Y <= middle.Y + (0.35 * plot.Axes.GetLimits().VerticalSpan));
        plot.Add.Marker(at, MarkerShape.FilledCircle, 13, Colors.White);
        plot.Add.Marker(at, MarkerShape.FilledCircle, 8, Colors.Black);
        var text = plot.Add.Text(Label, at);
        (text.OffsetX, text.OffsetY) = (isLeft ? 14 : -14, isLow ? -14 : 14);
        text.LabelAlignment = isLow ? (isLeft ? Alignment.LowerLeft : Alignment.LowerRight) : isLeft ? Alignment.UpperLeft : Alignment.UpperRight;
        (text.LabelFontSize, text.LabelPadding, text.LabelFontColor, text.LabelBackgroundColor) = (15, 3, Colors.White, Colors.Black.WithAlpha(0.8));
    }
}
