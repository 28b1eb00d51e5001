using System.Runtime.InteropServices;
using static Sbfem.Petsc.Library;
using static Sbfem.Petsc.Native;

namespace Sbfem.Petsc;

/// <summary>One run of PETSc's Krylov solver. With a patience it gives up after so many iterations, and else it throws.</summary>
internal sealed unsafe class Krylov : IDisposable
{
    private const int MostIterations = 2000, Interrupted = 83, StoppedAtCount = 4, OutOfIterations = -3, Unchanged = -2;
    private readonly Library library;
    private readonly nint matrix;
    private readonly double tolerance;
    private readonly int patience;
    private nint solver;

    public Krylov(Library library, nint matrix, double tolerance, int patience = 0)
    {
        (this.library, this.matrix, this.tolerance, this.patience) = (library, matrix, tolerance, patience);
        Check(KSPCreate(library.World, out solver));
        Check(KSPSetOperators(solver, matrix, matrix));
        Check(KSPSetTolerances(solver, tolerance, 1e-300, 1e8, patience > 0 ? patience : MostIterations));
    }

    public nint Handle => solver;

    /// <summary>Takes the user's options, but for a tolerance: Sbfem's own decides how many digits a result has.</summary>
    public void ReadOptions()
    {
        CheckOptions(KSPSetFromOptions(solver));
        Check(KSPSetTolerances(solver, tolerance, 1e-300, Unchanged, Unchanged));
    }

    /// <summary>Solves for the first <paramref name="rows"/> entries of two arrays, from x on. Gives the iterations, and whether they sufficed.</summary>
    public (int Iterations, bool IsDone) Solve(int blockSize, int rows, double[] b, double[] x, CancellationToken cancellation)
    {
        using SharedVector right = new(library, blockSize, rows), solution = new(library, blockSize, rows);
        var (token, reason) = (GCHandle.Alloc(cancellation), 0);
        try
        {
            // With several processes one cannot stop alone; the launcher ends them all.
            Check(VecGetSize(right.Handle, out var size));
            if (library.Index(size) == rows)
            {
                Check(KSPMonitorSet(solver, &StopIfCancelled, GCHandle.ToIntPtr(token), 0));
            }

            SharedVector.Lend((right, b, 0), (solution, x, 0), () =>
            {
                Check(VecNorm(solution.Handle, Norm2, out var start));
                Check(KSPSetInitialGuessNonzero(solver, start > 0 ? 1 : 0));
                var outcome = KSPSolve(solver, right.Handle, solution.Handle);
                cancellation.ThrowIfCancellationRequested();
                Check(outcome, nameof(KSPSolve));
                Check(KSPGetConvergedReason(solver, out reason));
                if (reason == StoppedAtCount || (reason <= 0 && patience == 0))
                {
                    RequireConvergence(reason, right.Handle, solution.Handle);
                }
            });

            // After a breakdown the next try starts afresh.
            if (reason is <= 0 and not OutOfIterations)
            {
                Array.Clear(x);
            }

            return (Iterations(), reason > 0);
        }
        finally
        {
            token.Free();
        }
    }

    public void Dispose() => Check(KSPDestroy(ref solver));

    [UnmanagedCallersOnly]
    private static int StopIfCancelled(nint solver, nint iteration, double norm, nint token) =>
        GCHandle.FromIntPtr(token).Target is CancellationToken { IsCancellationRequested: true } ? Interrupted : 0;

    private int Iterations()
    {
        Check(KSPGetIterationNumber(solver, out var steps));
        return (int)library.Index(steps);
    }

    /// <summary>Some options make PETSc report success without looking, so the true residual is checked then.</summary>
    private void RequireConvergence(int reason, nint right, nint solution)
    {
        Check(KSPGetConvergedReasonString(solver, out var text));
        Check(VecDuplicate(right, out var residual));
        Check(MatResidual(matrix, right, solution, residual));
        Check(VecNorm(residual, Norm2, out var left));
        Check(VecNorm(right, Norm2, out var first));
        Check(VecDestroy(ref residual));
        if (!(reason > 0 && left <= Math.Max(1e-3, 10 * tolerance) * first))
        {
            throw new ComputationException(FormattableString.Invariant(
                $"PETSc did not converge ({Marshal.PtrToStringUTF8(text)}): after {Iterations()} iterations the residual was {left / first:G3} of the first. Change PETSc's options, or use the direct solver."), DiagnosticCode.NotConverged);
        }
    }
}
