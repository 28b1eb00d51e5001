using System.Globalization;
using System.Runtime.InteropServices;
using Sbfem.Petsc;

namespace Sbfem.Cli;

/// <summary>
/// This process's place among those that were started with it. Until MPI itself is loaded, only the launcher's variables tell.
/// The tasks of Slurm's srun are each on their own unless MPI joins them, since they are often a farm of different jobs.
/// </summary>
internal static class Launcher
{
    private static readonly bool ByMpirun = Variable("OMPI_COMM_WORLD_SIZE", "MPI_LOCALNRANKS") is not null || Variable("SLURM_STEP_NUM_TASKS") is null;
    private static int rank = Variable("OMPI_COMM_WORLD_RANK", "PMI_RANK", "PMIX_RANK") ?? 0;

    /// <summary>The processes that work on the same job.</summary>
    public static int Ranks { get; private set; } = ByMpirun ? Math.Max(1, Variable("OMPI_COMM_WORLD_SIZE", "PMI_SIZE") ?? 1) : 1;

    public static bool IsFirst => Ranks == 1 || rank == 0;

    /// <summary>The tasks of this srun. The shell of srun --pty is the only one at work.</summary>
    public static int SlurmTasks => ByMpirun || Variable("SLURM_PTY_PORT") is not null ? 1 : Variable("SLURM_STEP_NUM_TASKS") ?? 1;

    /// <summary>This process's share of the machine's cores. One that is pinned to its share keeps all of that.</summary>
    public static int Threads
    {
        get
        {
            var sharing = Variable("OMPI_COMM_WORLD_LOCAL_SIZE", "MPI_LOCALNRANKS") ?? (SlurmTasks > 1 ? Variable("SLURM_STEP_TASKS_PER_NODE") ?? SlurmTasks : Ranks);
            var own = Environment.ProcessorCount;
            return sharing <= 1 ? own : Math.Clamp((PinnedAmong() ?? own) / sharing, 1, own);
        }
    }

    /// <summary>Takes this process's place from MPI, which knows it under any launcher.</summary>
    public static void Join(PetscSolver solver) => (rank, Ranks) = (solver.Rank, solver.Ranks);

    /// <summary>Runs a check that may fail on some processes alone. Then all of them fail, so that none is left waiting.</summary>
    public static T Agree<T>(PetscSolver? solver, Func<T> check)
    {
        if (solver is null || solver.Ranks == 1)
        {
            return check();
        }

        var (result, message) = (default(T), "");
        try
        {
            result = check();
        }
        catch (InputException refused)
        {
            // The first letter tells the code.
            message = (char)refused.Diagnostic.Code + refused.Message;
        }

        var lengths = new double[solver.Ranks];
        lengths[solver.Rank] = message.Length;
        solver.Sum(lengths);
        var first = Array.FindIndex(lengths, length => length > 0);
        if (first < 0)
        {
            return result!;
        }

        var letters = first == solver.Rank ? [.. message.Select(letter => (double)letter)] : new double[(int)lengths[first]];
        solver.Sum(letters);
        throw new InputException((DiagnosticCode)letters[0], string.Concat(letters.Skip(1).Select(letter => (char)letter)), first > 0 ? $"On process {first}" : "");
    }

    /// <summary>Open MPI gives each process a pseudo-terminal, to which .NET would send escape codes ahead of the JSON.</summary>
    public static void KeepOutputPlain()
    {
        if (Variable("OMPI_COMM_WORLD_SIZE", "PMIX_RANK") is not null)
        {
            Environment.SetEnvironmentVariable("TERM", "dumb");
        }
    }

    /// <summary>On one machine Open MPI need not look for networks, which takes a third of a second. The user's own choice stands.</summary>
    public static void SkipNetworks()
    {
        var isAlone = Variable("PMIX_RANK", "PMI_RANK", "SLURM_PROCID") is null;
        if (OperatingSystem.IsLinux() && (isAlone || (Variable("OMPI_COMM_WORLD_SIZE") is { } all && Variable("OMPI_COMM_WORLD_LOCAL_SIZE") == all)))
        {
            // .NET keeps its own copy of the variables, which MPI would not see.
            _ = SetVariable("OMPI_MCA_pml\0"u8.ToArray(), "ob1\0"u8.ToArray(), 0);
        }
    }

    public static void RequireAlone(string mend)
    {
        if (Ranks > 1)
        {
            throw new InputException(DiagnosticCode.Usage, $"Started as {Ranks} MPI processes, each of which would do the same work. {mend}");
        }
    }

    [DllImport("libc", EntryPoint = "setenv")]
    private static extern int SetVariable(byte[] name, byte[] value, int overwrites);

    /// <summary>The cores that the job has on this machine, if this process may run on only some of them.</summary>
    private static int? PinnedAmong()
    {
        var allowed = CoresIn("/proc/self/status", "Cpus_allowed_list:");
        var all = Variable("SLURM_CPUS_ON_NODE") ?? CoresIn("/sys/fs/cgroup/cpuset.cpus.effective", "") ?? CoresIn("/sys/devices/system/cpu/online", "");
        return allowed < all ? all : null;
    }

    /// <summary>How many cores a list such as 0-3,8 names, on the line of a file that begins with the label.</summary>
    private static int? CoresIn(string path, string label)
    {
        try
        {
            return File.ReadLines(path).FirstOrDefault(line => line.StartsWith(label, StringComparison.Ordinal))?[label.Length..].Split(',')
                .Select(range => Array.ConvertAll(range.Split('-'), end => int.Parse(end, CultureInfo.InvariantCulture)))
                .Sum(ends => ends[^1] - ends[0] + 1);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or FormatException)
        {
            return null;
        }
    }

    /// <summary>The number that the first of these variables begins with. Slurm writes counts for several machines as 4(x2),3.</summary>
    private static int? Variable(params string[] names) => names
        .Select(name => string.Concat((Environment.GetEnvironmentVariable(name) ?? "").TakeWhile(char.IsAsciiDigit)))
        .Select(digits => int.TryParse(digits, CultureInfo.InvariantCulture, out var value) ? value : (int?)null)
        .FirstOrDefault(value => value is not null);
}
