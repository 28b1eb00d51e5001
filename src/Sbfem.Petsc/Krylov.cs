using System.Runtime.InteropServices;
using static Sbfem.Petsc.Library;
using static Sbfem.Petsc.Native;

namespace Sbfem.Petsc;

/// <summary>One run of PETSc's Krylov solver.</summary>
internal sealed unsafe class Krylov : IDisposable
{
    private const int MostIterations = 2000, Interrupted = 83;
    private readonly Library library;
    private readonly nint matrix;
    private readonly double tolerance;
    private nint solver;

    public Krylov(Library library, nint matrix, double tolerance)
    {
        (this.library, this.matrix, this.tolerance) = (library, matrix, tolerance);
        Check(KSPCreate(library.World, out solver));
        Check(KSPSetOperators(solver, matrix, matrix));
        Check(KSPSetTolerances(solver, tolerance, 1e-300, 1e8, MostIterations));
    }

    public nint Handle => solver;

    /// <summary>Solves for the first <paramref name="rows"/> entries of two arrays, and gives the iterations.</summary>
    public int Solve(int blockSize, int rows, double[] b, double[] x, CancellationToken cancellation)
    {
        using SharedVector right = new(library, blockSize, rows), solution = new(library, blockSize, rows);
        var (token, iterations) = (GCHandle.Alloc(cancellation), 0);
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
                var outcome = KSPSolve(solver, right.Handle, solution.Handle);
                cancellation.ThrowIfCancellationRequested();
                Check(outcome, nameof(KSPSolve));
                iterations = RequireConvergence(right.Handle, solution.Handle);
            });
            return iterations;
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

    /// <summary>Some options make PETSc report success without looking, so the true residual is checked too.</summary>
    private int RequireConvergence(nint right, nint solution)
    {
        Check(KSPGetConvergedReason(solver, out var reason));
        Check(KSPGetConvergedReasonString(solver, out var text));
        Check(KSPGetIterationNumber(solver, out var steps));
        Check(VecDuplicate(right, out var residual));
        Check(MatResidual(matrix, right, solution, residual));
        Check(VecNorm(residual, Norm2, out var left));
        Check(VecNorm(right, Norm2, out var first));
        Check(VecDestroy(ref residual));
        return reason > 0 && left <= Math.Max(1e-3, 10 * tolerance) * first
            ? (int)library.Index(steps)
            : throw new ComputationException(FormattableString.Invariant(
                $"PETSc did not converge ({Marshal.PtrToStringUTF8(text)}): after {library.Index(steps)} iterations the residual was {left / first:G3} of the first. Change PETSc's options, or use the direct solver."));
    }
}
