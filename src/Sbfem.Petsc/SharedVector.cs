using static Sbfem.Petsc.Library;
using static Sbfem.Petsc.Native;

namespace Sbfem.Petsc;

/// <summary>A vector with no memory of its own, which looks into part of an array for the length of a call.</summary>
internal sealed unsafe class SharedVector : IDisposable
{
    private nint handle;

    public SharedVector(Library library, int blockSize, int rows) => Check(VecCreateMPIWithArray(library.World, blockSize, rows, Decide, null, out handle));

    public nint Handle => handle;

    /// <summary>Runs a call while two vectors look into arrays, each from some entry on.</summary>
    public static void Lend((SharedVector Vector, double[] Values, int From) first, (SharedVector Vector, double[] Values, int From) second, Action call)
    {
        fixed (double* a = &System.Runtime.InteropServices.MemoryMarshal.GetArrayDataReference(first.Values), b = &System.Runtime.InteropServices.MemoryMarshal.GetArrayDataReference(second.Values))
        {
            Check(VecPlaceArray(first.Vector.handle, a + first.From));
            Check(VecPlaceArray(second.Vector.handle, b + second.From));
            call();
            Check(VecResetArray(first.Vector.handle));
            Check(VecResetArray(second.Vector.handle));
        }
    }

    public void Dispose() => Check(VecDestroy(ref handle));
}
