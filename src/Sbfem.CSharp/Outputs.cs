namespace Sbfem;

/// <summary>Keeps results from taking the place of inputs.</summary>
public static class Outputs
{
    /// <summary>
    /// Throws if writing a file would overwrite an input, also through a link. A <c>.pvd</c> file has a series of numbered files
    /// beside it, and a <c>.pvtu</c> so many pieces.
    /// </summary>
    /// <exception cref="InputException">An input would be lost.</exception>
    public static void RequireApart(string output, IEnumerable<string> inputs, int pieces = 1)
    {
        var stem = Path.ChangeExtension(Path.GetFullPath(output.NotNull()), null) + "_";
        IEnumerable<string> series = Directory.Exists(Path.GetDirectoryName(stem)) ? Directory.EnumerateFiles(Path.GetDirectoryName(stem)!) : [];
        IEnumerable<string> beside = Path.GetExtension(output).ToUpperInvariant() switch
        {
            ".PVTU" => Enumerable.Range(0, pieces).Select(piece => $"{stem}{piece}.vtu"),
            ".PVD" => series.Where(file => file.StartsWith(stem, StringComparison.Ordinal) && file.EndsWith("vtu", StringComparison.Ordinal)
                && Path.ChangeExtension(file, null)[stem.Length..].All(letter => letter is '_' or (>= '0' and <= '9'))),
            _ => [],
        };
        string[] existing = [.. beside.Prepend(output).Where(File.Exists)];
        if (inputs.NotNull().FirstOrDefault(input => existing.Any(file => Interop.Guard(() => Core.Files.areSame(file, input)))) is { } lost)
        {
            throw new InputException(DiagnosticCode.WrongFileName, $"This would overwrite the input {Path.GetFileName(lost)}. Choose another name.", output);
        }
    }
}
