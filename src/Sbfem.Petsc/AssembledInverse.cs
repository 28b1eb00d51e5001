using static Sbfem.Petsc.Library;
using static Sbfem.Petsc.Native;

namespace Sbfem.Petsc;

/// <summary>An assembled matrix with the preconditioner that PETSc's options choose, or with its factor.</summary>
internal sealed unsafe class AssembledInverse : Core.ISharedInverse
{
    private readonly SharedVector right, solution;
    private readonly Defaults defaults;
    private nint matrix, inverse;

    public AssembledInverse(Library library, Core.ISharedMatrix terms, bool isExact)
    {
        var (blockSize, narrow) = (terms.Nodes.Components, new int[64]);
        (right, solution) = (new(library, blockSize, terms.Nodes.OwnedRows), new(library, blockSize, terms.Nodes.OwnedRows));
        matrix = Matrices.Create(library, blockSize, terms.CountEntries());
        terms.ForEachRow((row, count, columns, values) =>
        {
            narrow = narrow.Length < count ? new int[count] : narrow;
            fixed (byte* indices = library.Indices(columns.AsSpan(0, count), narrow))
            fixed (double* entries = values)
            {
                // The low bytes of a long come first, so the row suits both widths.
                var own = row;
                Check(MatSetValues(matrix, 1, (byte*)&own, count, indices, entries, AddValues));
            }
        });
        Matrices.Finish(library, matrix, blockSize, terms.Coordinates);

        defaults = new(isExact ? Defaults.Factor : Defaults.Multigrid(library, blockSize));
        Check(PCCreate(library.World, out inverse));
        if (isExact)
        {
            Check(PCSetOptionsPrefix(inverse, Defaults.FactorPrefix));
        }

        Check(PCSetOperators(inverse, matrix, matrix));
        CheckOptions(PCSetFromOptions(inverse));
    }

    /// <summary>Makes the preconditioner now. False on all processes if that fails, as a factor may for want of memory.</summary>
    public bool TrySetUp()
    {
        Check(PCSetUp(inverse));
        Check(PCGetFailedReason(inverse, out var reason));
        return reason == 0;
    }

    public void Apply(double[] b, double[] x) => SharedVector.Lend((right, b, 0), (solution, x, 0), () => Check(PCApply(inverse, right.Handle, solution.Handle)));

    public void Dispose()
    {
        if (!PetscSolver.IsFinalised)
        {
            defaults.Dispose();
            Check(PCDestroy(ref inverse));
            Check(MatDestroy(ref matrix));
            right.Dispose();
            solution.Dispose();
        }
    }
}
