using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;
using static Sbfem.Petsc.Library;
using static Sbfem.Petsc.Native;

namespace Sbfem.Petsc;

/// <summary>Runs PETSc's Krylov solver on a shell matrix and a shell preconditioner, which call back into the core.</summary>
internal sealed unsafe class ShellSolver(Library library)
{
    private const int Multiply = 3, FailedInCallback = 76;

    public (int, bool) Iterate(Core.SharedNodes nodes, Action<double[], double[]> apply, Action<double[], double[]> precondition, double[] right, double[] solution, double tolerance, int patience, CancellationToken cancellation)
    {
        var calls = new Calls(nodes, apply, precondition);
        var context = GCHandle.Alloc(calls);
        Check(MatCreateShell(library.World, nodes.OwnedRows, nodes.OwnedRows, Decide, Decide, GCHandle.ToIntPtr(context), out var matrix));
        try
        {
            Check(MatShellSetOperation(matrix, Multiply, &OnProduct));
            // The user's own limit or method gets one try.
            using var krylov = new Krylov(library, matrix, tolerance, Defaults.IsGiven("-ksp_max_it") || Defaults.IsGiven("-ksp_type") ? 0 : patience);
            using var defaults = new Defaults(Defaults.Iteration());

            // The options for a preconditioner are meant for the vertices, so this one has a prefix that hides them.
            Check(PCCreate(library.World, out var cycle));
            Check(PCSetOptionsPrefix(cycle, "shell_"));
            Check(PCSetType(cycle, "shell"));
            Check(PCShellSetContext(cycle, GCHandle.ToIntPtr(context)));
            Check(PCShellSetApply(cycle, &OnCycle));
            Check(PCSetOperators(cycle, matrix, matrix));
            Check(KSPSetPC(krylov.Handle, cycle));
            Check(PCDestroy(ref cycle));
            krylov.ReadOptions();

            return krylov.Solve(1, nodes.OwnedRows, right, solution, cancellation);
        }
        catch (ComputationException) when (calls.Failure is not null)
        {
            calls.Failure.Throw();
            throw;
        }
        finally
        {
            Check(MatDestroy(ref matrix));
            context.Free();
        }
    }

    [UnmanagedCallersOnly]
    private static int OnProduct(nint matrix, nint x, nint y) =>
        MatShellGetContext(matrix, out var context) == 0 && GCHandle.FromIntPtr(context).Target is Calls calls ? calls.Run(calls.Apply, x, y) : FailedInCallback;

    [UnmanagedCallersOnly]
    private static int OnCycle(nint cycle, nint x, nint y) =>
        PCShellGetContext(cycle, out var context) == 0 && GCHandle.FromIntPtr(context).Target is Calls calls ? calls.Run(calls.Precondition, x, y) : FailedInCallback;

    /// <summary>The core's operators work on arrays with room for the ghosts. An exception may not cross native code, so it waits here.</summary>
    private sealed record Calls(Core.SharedNodes Nodes, Action<double[], double[]> Apply, Action<double[], double[]> Precondition)
    {
        private readonly double[] source = new double[Nodes.Rows], image = new double[Nodes.Rows];

        public ExceptionDispatchInfo? Failure { get; private set; }

        public int Run(Action<double[], double[]> operation, nint x, nint y)
        {
            try
            {
                Check(VecGetArrayRead(x, out var given));
                new Span<double>(given, Nodes.OwnedRows).CopyTo(source);
                Check(VecRestoreArrayRead(x, ref given));
                operation(source, image);
                Check(VecGetArray(y, out var found));
                image.AsSpan(0, Nodes.OwnedRows).CopyTo(new(found, Nodes.OwnedRows));
                Check(VecRestoreArray(y, ref found));
                return 0;
            }
            catch (Exception failure) when (Failure is null)
            {
                Failure = ExceptionDispatchInfo.Capture(failure);
                return FailedInCallback;
            }
        }
    }
}
