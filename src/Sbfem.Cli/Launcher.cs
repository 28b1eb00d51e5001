namespace Sbfem.Cli;

/// <summary>What mpirun, mpiexec or srun says about this process, before MPI itself is loaded.</summary>
internal static class Launcher
{
    public static int Ranks { get; } = First(1, "OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS");

    public static bool IsFirst { get; } = Ranks == 1 || First(0, "OMPI_COMM_WORLD_RANK", "PMI_RANK", "PMIX_RANK", "SLURM_PROCID") == 0;

    /// <summary>This process's share of the cores that it may use.</summary>
    public static int Threads => Math.Max(1, Environment.ProcessorCount / First(Ranks, "OMPI_COMM_WORLD_LOCAL_SIZE", "MPI_LOCALNRANKS"));

    /// <summary>Open MPI gives each process a pseudo-terminal, to which .NET would send escape codes ahead of the JSON.</summary>
    public static void KeepOutputPlain()
    {
        if (First(0, "OMPI_COMM_WORLD_SIZE") > 0)
        {
            Environment.SetEnvironmentVariable("TERM", "dumb");
        }
    }

    public static void RequireAlone(string mend)
    {
        if (Ranks > 1)
        {
            throw new InputException($"Started as {Ranks} MPI processes, each of which would do the same work. {mend}");
        }
    }

    private static int First(int otherwise, params string[] names) =>
        names.Select(name => int.TryParse(Environment.GetEnvironmentVariable(name), out var value) ? value : -1).FirstOrDefault(value => value >= Math.Min(otherwise, 1), otherwise);
}
