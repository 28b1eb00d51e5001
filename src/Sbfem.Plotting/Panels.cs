using SkiaSharp;

namespace Sbfem.Plotting;

/// <summary>Several pictures of one body side by side.</summary>
internal static class Panels
{
    private const int PanelWidth = 560;

    public static void Save(string path, IEnumerable<Picture> pictures)
    {
        var (isPng, panels) = (Pictures.IsPng(path), pictures.ToArray());
        try
        {
            var height = Math.Clamp(((panels[0].Height - 125) * (PanelWidth - 220) / (panels[0].Width - 220)) + 125, 220, 520);
            Interop.WriteWhole(path, stream => Compose(panels, panels.Length is 2 or 4 || height < 260 ? Math.Min(2, panels.Length) : Math.Min(3, panels.Length), height, isPng, stream));
        }
        finally
        {
            Array.ForEach(panels, panel => panel.Plot.Dispose());
        }
    }

    private static void Compose(Picture[] panels, int across, int height, bool isPng, Stream stream)
    {
        var size = new SKImageInfo(across * PanelWidth, (panels.Length + across - 1) / across * height);
        void DrawOn(SKCanvas canvas)
        {
            canvas.Clear(SKColors.White);
            foreach (var (i, panel) in panels.Index())
            {
                canvas.Save();
                canvas.Translate(i % across * PanelWidth, i / across * height);
                canvas.ClipRect(SKRect.Create(PanelWidth, height));
                panel.Plot.Lettered().Render(canvas, PanelWidth, height);
                canvas.Restore();
            }
        }

        if (isPng)
        {
            using var surface = SKSurface.Create(size);
            DrawOn(surface.Canvas);
            using var image = surface.Snapshot();
            using var bytes = image.Encode();
            bytes.SaveTo(stream);
        }
        else
        {
            using var canvas = SKSvgCanvas.Create(size.Rect, stream);
            DrawOn(canvas);
        }
    }
}
