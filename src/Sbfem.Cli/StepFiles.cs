using System.Diagnostics;
using Sbfem.Petsc;

namespace Sbfem.Cli;

/// <summary>Writes a transient run's files as its steps arrive, so that one which is cut short leaves what it finished.</summary>
internal sealed class StepFiles(ResultSeries? series, string? table, PetscSolver? shared) : IDisposable
{
    private readonly Stopwatch sinceSaved = Stopwatch.StartNew();
    private History? unsaved;
    private int rows;

    public void Add(TimeStep step, History history)
    {
        series = series?.Add(step.Time, step.Solution);
        unsaved = history;
        rows++;

        // The table is written whole each time, which a long and fast run should not wait for.
        Launcher.Agree(shared, () => sinceSaved.ElapsedMilliseconds > 200 + rows && SaveTable());
    }

    public void Dispose() => SaveTable();

    private bool SaveTable()
    {
        var history = unsaved;
        unsaved = null;
        if (table is not null && Launcher.IsFirst)
        {
            history?.SaveCsv(table);
        }

        sinceSaved.Restart();
        return true;
    }
}
