using System.Runtime.InteropServices;
using static Sbfem.Petsc.Library;
using static Sbfem.Petsc.Native;

namespace Sbfem.Petsc;

/// <summary>One solve: PETSc's objects, and the arrays that they look into.</summary>
internal sealed unsafe class LinearSystem(Library library, DistributedSystem system) : IDisposable
{
    private const int MostIterations = 2000, Interrupted = 83;
    private readonly List<string> defaults = [];
    private nint matrix, right, solution, residual, coordinates, motions, solver;

    public (double[] Rows, int Iterations) Solve(double tolerance, CancellationToken cancellation)
    {
        Assemble();
        double[] loads = [.. system.RightSide(), 0], rows = new double[system.RowCount + 1];
        var token = GCHandle.Alloc(cancellation);
        try
        {
            fixed (double* known = loads, unknown = rows)
            {
                Check(VecCreateMPIWithArray(library.World, system.BlockSize, system.RowCount, system.Size, known, out right));
                Check(VecCreateMPIWithArray(library.World, system.BlockSize, system.RowCount, system.Size, unknown, out solution));
                Configure(tolerance);

                // With several processes one cannot stop alone; the launcher ends them all.
                if (system.RowCount == system.Size)
                {
                    Check(KSPMonitorSet(solver, &StopIfCancelled, GCHandle.ToIntPtr(token), 0));
                }

                var outcome = KSPSolve(solver, right, solution);
                cancellation.ThrowIfCancellationRequested();
                Check(outcome, nameof(KSPSolve));
                var iterations = RequireConvergence(tolerance);
                return (rows[..^1], iterations);
            }
        }
        finally
        {
            token.Free();
        }
    }

    public void Dispose()
    {
        defaults.ForEach(name => Check(PetscOptionsClearValue(0, name)));
        Check(KSPDestroy(ref solver));
        Check(MatNullSpaceDestroy(ref motions));
        Check(MatDestroy(ref matrix));
        Check(VecDestroy(ref right));
        Check(VecDestroy(ref solution));
        Check(VecDestroy(ref residual));
        Check(VecDestroy(ref coordinates));
    }

    [UnmanagedCallersOnly]
    private static int StopIfCancelled(nint solver, nint iteration, double norm, nint token) =>
        GCHandle.FromIntPtr(token).Target is CancellationToken { IsCancellationRequested: true } ? Interrupted : 0;

    private void Assemble()
    {
        Check(MatCreate(library.World, out matrix));
        Check(MatSetSizes(matrix, system.RowCount, system.RowCount, system.Size, system.Size));
        Check(MatSetBlockSize(matrix, system.BlockSize));
        Check(MatSetType(matrix, "aij"));
        Check(MatSetFromOptions(matrix));

        // PETSc refuses an entry beyond these counts, so a wrong one cannot pass unseen.
        var counts = system.CountEntries();
        fixed (byte* inside = library.Indices(counts.Inside), outside = library.Indices(counts.Outside))
        {
            Check(MatSeqAIJSetPreallocation(matrix, 0, inside));
            Check(MatMPIAIJSetPreallocation(matrix, 0, inside, 0, outside));
        }

        system.ForEachBlock((size, rows, values) =>
        {
            fixed (byte* indices = library.Indices(rows.AsSpan(0, size)))
            fixed (double* block = values)
            {
                Check(MatSetValues(matrix, size, indices, size, indices, block, AddValues));
            }
        });
        Check(MatAssemblyBegin(matrix, FinalAssembly));
        Check(MatAssemblyEnd(matrix, FinalAssembly));

        if (system.BlockSize > 1)
        {
            fixed (double* places = (double[])[.. system.Coordinates(), 0])
            {
                Check(VecCreateMPIWithArray(library.World, system.BlockSize, system.RowCount, system.Size, places, out coordinates));
                Check(MatNullSpaceCreateRigidBody(coordinates, out motions));
            }

            Check(MatSetNearNullSpace(matrix, motions));
        }

        // Give the scratch of the assembly back to the system before the preconditioner takes its memory.
        GC.Collect(2, GCCollectionMode.Aggressive, blocking: true, compacting: true);
    }

    private void Configure(double tolerance)
    {
        string[] preconditioner = system.BlockSize == 1 && library.HasHypre
            ? ["-pc_type hypre", "-pc_hypre_boomeramg_strong_threshold 0.5", "-pc_hypre_boomeramg_coarsen_type HMIS", "-pc_hypre_boomeramg_interp_type ext+i", "-pc_hypre_boomeramg_P_max 4"]
            : ["-pc_type gamg", "-pc_gamg_esteig_ksp_type cg", "-mg_levels_ksp_max_it 3", "-mg_levels_pc_type jacobi"];

        // Ours are defaults: an option that the user gave wins.
        foreach (var option in preconditioner.Append("-ksp_type cg").Select(text => text.Split(' ')))
        {
            Check(PetscOptionsHasName(0, 0, option[0], out var given));
            if (given == 0)
            {
                Check(PetscOptionsSetValue(0, option[0], option[1]));
                defaults.Add(option[0]);
            }
        }

        Check(KSPCreate(library.World, out solver));
        Check(KSPSetOperators(solver, matrix, matrix));
        Check(KSPSetTolerances(solver, tolerance, 1e-300, 1e8, MostIterations));
        Check(KSPSetFromOptions(solver));
    }

    /// <summary>Some options make PETSc report success without looking, so the true residual is checked too.</summary>
    private int RequireConvergence(double tolerance)
    {
        Check(KSPGetConvergedReason(solver, out var reason));
        Check(KSPGetConvergedReasonString(solver, out var text));
        Check(KSPGetIterationNumber(solver, out var steps));
        Check(VecDuplicate(right, out residual));
        Check(MatResidual(matrix, right, solution, residual));
        Check(VecNorm(residual, Norm2, out var left));
        Check(VecNorm(right, Norm2, out var first));
        return reason > 0 && left <= Math.Max(1e-3, 10 * tolerance) * first
            ? library.Index(steps)
            : throw new ComputationException(FormattableString.Invariant(
                $"PETSc did not converge ({Marshal.PtrToStringUTF8(text)}): after {library.Index(steps)} iterations the residual was {left / first:G3} of the first. Change PETSc's options, or use the direct solver."));
    }
}
