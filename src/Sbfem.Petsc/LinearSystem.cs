using static Sbfem.Petsc.Library;
using static Sbfem.Petsc.Native;

namespace Sbfem.Petsc;

/// <summary>Solves a system that is assembled whole.</summary>
internal static unsafe class LinearSystem
{
    public static (double[] Rows, int Iterations) Solve(Library library, DistributedSystem system, double tolerance, CancellationToken cancellation)
    {
        var matrix = Matrices.Create(library, system.BlockSize, system.CountEntries());
        try
        {
            system.ForEachBlock((size, rows, values) =>
            {
                fixed (byte* indices = library.Indices(rows.AsSpan(0, size)))
                fixed (double* block = values)
                {
                    Check(MatSetValues(matrix, size, indices, size, indices, block, AddValues));
                }
            });
            Matrices.Finish(library, matrix, system.BlockSize, system.Coordinates);

            // Give the scratch of the assembly back to the system before the preconditioner takes its memory.
            GC.Collect(2, GCCollectionMode.Aggressive, blocking: true, compacting: true);
            using var defaults = new Defaults([.. Defaults.Multigrid(library, system.BlockSize), "-ksp_type cg"]);
            using var krylov = new Krylov(library, matrix, tolerance);
            Check(KSPSetFromOptions(krylov.Handle));
            var solution = new double[system.RowCount];
            return (solution, krylov.Solve(system.BlockSize, system.RowCount, system.RightSide(), solution, cancellation).Iterations);
        }
        finally
        {
            Check(MatDestroy(ref matrix));
        }
    }
}
