using static Sbfem.Petsc.Library;
using static Sbfem.Petsc.Native;

namespace Sbfem.Petsc;

/// <summary>Assembled matrices.</summary>
internal static unsafe class Matrices
{
    /// <summary>An empty one with room for so many entries in each owned row. PETSc refuses more, so a wrong count cannot pass unseen.</summary>
    public static nint Create(Library library, int blockSize, (int[] Inside, int[] Outside) counts)
    {
        Check(MatCreate(library.World, out var matrix));
        Check(MatSetSizes(matrix, counts.Inside.Length, counts.Inside.Length, Decide, Decide));
        Check(MatSetBlockSize(matrix, blockSize));
        Check(MatSetType(matrix, "aij"));
        CheckOptions(MatSetFromOptions(matrix));
        fixed (byte* inside = library.Indices(counts.Inside), outside = library.Indices(counts.Outside))
        {
            Check(MatSeqAIJSetPreallocation(matrix, 0, inside));
            Check(MatMPIAIJSetPreallocation(matrix, 0, inside, 0, outside));
        }

        return matrix;
    }

    /// <summary>Adds up the processes' terms. In elasticity the matrix also gets the rigid motions of its nodes.</summary>
    public static void Finish(Library library, nint matrix, int blockSize, Func<double[]> coordinates)
    {
        Check(MatAssemblyBegin(matrix, FinalAssembly));
        Check(MatAssemblyEnd(matrix, FinalAssembly));
        if (blockSize > 1)
        {
            double[] places = [.. coordinates(), 0];
            fixed (double* first = places)
            {
                Check(VecCreateMPIWithArray(library.World, blockSize, places.Length - 1, Decide, first, out var vector));
                Check(MatNullSpaceCreateRigidBody(vector, out var motions));
                Check(MatSetNearNullSpace(matrix, motions));
                Check(MatNullSpaceDestroy(ref motions));
                Check(VecDestroy(ref vector));
            }
        }
    }
}
