namespace Sbfem.Plotting;

/// <summary>Pictures of periodic cells, as PNG or SVG.</summary>
public static class CellPictures
{
    /// <summary>Draws the field under each unit mean gradient or strain. By default they show the length of the gradient, or the von Mises stress.</summary>
    public static void Plot(this EffectiveMaterial effective, string path, PlotOptions? options = null)
    {
        var (given, load) = (options ?? new(), effective.NotNull().Problem is ElasticityProblem ? "strain" : "gradient");
        var shown = given with { Show = given.Show == Quantity.Default ? Quantity.Intensity : given.Show };
        Panels.Save(path, effective.Components.Select((name, i) => FieldPicture.Draw(effective.Field(i), shown, $"unit mean {load} {name}")));
    }
}
