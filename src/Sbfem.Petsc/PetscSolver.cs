using System.Runtime.InteropServices;
using static Sbfem.Petsc.Library;
using static Sbfem.Petsc.Native;

namespace Sbfem.Petsc;

/// <summary>
/// Solves with PETSc over MPI: conjugate gradients on Sbfem's own products and smoother, with BoomerAMG or GAMG on the
/// vertices. Make one for the life of the process, use it from one thread, and dispose of it on every process.
/// </summary>
public sealed unsafe class PetscSolver : LinearSolver, Core.IDistributedSolver, IDisposable
{
    private const int SumChunk = 1 << 20;
    private readonly Library library;

    /// <summary>Sums of one number, or of one for each process, are frequent, so what they need is kept.</summary>
    private readonly Dictionary<int, Summation> kept = [];

    /// <summary>Loads and starts PETSc, and MPI with it.</summary>
    /// <param name="options">PETSc's own options, word by word, such as "-ksp_monitor". It also reads PETSC_OPTIONS.</param>
    /// <exception cref="InputException">No suitable PETSc is installed.</exception>
    public PetscSolver(params string[] options)
    {
        ObjectDisposedException.ThrowIf(IsFinalised, this);
        library = new(options);

        // A vector with one entry on each process tells the rank without any of MPI's own types.
        Check(VecCreateMPI(library.World, 1, Decide, out var vector));
        Check(VecGetSize(vector, out var size));
        Check(VecGetOwnershipRange(vector, out var first, out _));
        Check(VecDestroy(ref vector));
        (Rank, Ranks) = ((int)library.Index(first), (int)library.Index(size));
    }

    /// <summary>Whether a PETSc library can be loaded.</summary>
    public static bool IsAvailable => IsInstalled;

    /// <summary>The version of the loaded library.</summary>
    public Version Version => library.Version;

    /// <summary>The width of its indices: 32 or 64.</summary>
    public int IndexBits => 8 * library.IndexBytes;

    /// <inheritdoc/>
    public override string Name => "petsc";

    /// <summary>This process, from 0.</summary>
    public int Rank { get; }

    /// <summary>The number of processes.</summary>
    public int Ranks { get; }

    internal static bool IsFinalised { get; private set; }

    bool Core.IDistributedSolver.CanFactor => library.HasMumps;

    private Library Running => IsFinalised ? throw new ObjectDisposedException(nameof(PetscSolver)) : library;

    /// <summary>Replaces each entry by its sum over all processes, which must all call it.</summary>
    public void Sum(double[] values)
    {
        ObjectDisposedException.ThrowIf(IsFinalised, this);

        // In chunks, so that the scatter's own buffers stay small.
        for (var first = 0; first < values.Length; first += SumChunk)
        {
            var length = Math.Min(SumChunk, values.Length - first);
            var summation = kept.GetValueOrDefault(length) ?? new(library, length);
            summation.Run(values.AsSpan(first, length));
            if (length <= Math.Max(8, Ranks))
            {
                kept[length] = summation;
            }
            else
            {
                summation.Dispose();
            }
        }
    }

    /// <inheritdoc/>
    public override PreparedSolver Prepare(LinearSystem system) => PrepareInCore(system);

    /// <summary>The options for solvers and matrices that were given, and that no solve has read so far. They may be misspelt.</summary>
    public IReadOnlyList<string> UnusedOptions()
    {
        ObjectDisposedException.ThrowIf(IsFinalised, this);
        var count = 0L;
        nint* names, values;
        Check(PetscOptionsLeftGet(0, &count, &names, &values));
        var left = new ReadOnlySpan<nint>(names, (int)library.Index(count)).ToArray().Select(name => "-" + Marshal.PtrToStringUTF8(name)).ToList();
        Check(PetscOptionsLeftRestore(0, &count, &names, &values));

        // PETSc reads some of the others only when it ends.
        return left.FindAll(name => name.Split('_')[0] is "-ksp" or "-pc" or "-mg" or "-mat").AsReadOnly();
    }

    /// <summary>Ends PETSc and MPI, which cannot be started again in this process. It waits for the other processes.</summary>
    public void Dispose()
    {
        if (library.StartedHere && !IsFinalised)
        {
            kept.Values.ToList().ForEach(summation => summation.Dispose());
            IsFinalised = true;
            Check(PetscFinalize());
        }
    }

    void Core.IDistributedSolver.Sum(double[] value) => Sum(value);

    Core.IHalo Core.IDistributedSolver.Connect(Core.SharedNodes nodes) => new Halo(Running, nodes);

    Core.ISharedInverse Core.IDistributedSolver.Invert(Core.ISharedMatrix terms) => new AssembledInverse(Running, terms, isExact: false);

    Core.ISharedInverse? Core.IDistributedSolver.Factor(Core.ISharedMatrix terms)
    {
        var inverse = new AssembledInverse(Running, terms, isExact: true);
        if (inverse.TrySetUp())
        {
            return inverse;
        }

        inverse.Dispose();
        return null;
    }

    (int, bool) Core.IDistributedSolver.Iterate(
        Core.SharedNodes nodes, Action<double[], double[]> apply, Action<double[], double[]> precondition,
        double[] right, double[] solution, double tolerance, int patience, CancellationToken cancellation) =>
        new ShellSolver(Running).Iterate(nodes, apply, precondition, right, solution, tolerance, patience, cancellation);
}
