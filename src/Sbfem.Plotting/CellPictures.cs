namespace Sbfem.Plotting;

/// <summary>Pictures of periodic cells, as PNG or SVG.</summary>
public static class CellPictures
{
    /// <summary>Draws the field under each unit mean gradient or strain. By default they show the length of the gradient, or the von Mises stress.</summary>
    public static void Plot(this EffectiveMaterial effective, string path, PlotOptions? options = null)
    {
        var (given, load) = (options ?? new(), effective.NotNull().Problem is ElasticityProblem ? "strain" : "gradient");
        var shown = given with { Show = given.Show == Quantity.Default ? Quantity.Intensity : given.Show };
        var matrix = effective.Matrix;

        // The field along a blocked direction has nothing to show.
        var carrying = Enumerable.Range(0, matrix.RowCount).Where(i => matrix[i, i] > 0).DefaultIfEmpty(0);
        var colours = ShownField.Of(shown.Show, effective.Problem).Name;
        Panels.Save(path, carrying.Select(i => FieldPicture.Draw(effective.Field(i), shown, $"{colours},\nunit mean {load} {effective.Components[i]}")));
    }
}
