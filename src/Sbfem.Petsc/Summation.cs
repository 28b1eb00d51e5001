using static Sbfem.Petsc.Library;
using static Sbfem.Petsc.Native;

namespace Sbfem.Petsc;

/// <summary>Adds up arrays of one length over all processes.</summary>
internal sealed unsafe class Summation : IDisposable
{
    private nint shared, scatter, whole;

    public Summation(Library library, int length)
    {
        Check(VecCreateMPI(library.World, Decide, length, out shared));
        Check(VecScatterCreateToAll(shared, out scatter, out whole));
    }

    public void Run(Span<double> values)
    {
        Check(VecSet(shared, 0));
        fixed (double* own = values)
        {
            Check(VecPlaceArray(whole, own));
            Check(VecScatterBegin(scatter, whole, shared, AddValues, ScatterReverse));
            Check(VecScatterEnd(scatter, whole, shared, AddValues, ScatterReverse));
            Check(VecScatterBegin(scatter, shared, whole, InsertValues, ScatterForward));
            Check(VecScatterEnd(scatter, shared, whole, InsertValues, ScatterForward));
            Check(VecResetArray(whole));
        }
    }

    public void Dispose()
    {
        Check(VecScatterDestroy(ref scatter));
        Check(VecDestroy(ref whole));
        Check(VecDestroy(ref shared));
    }
}
