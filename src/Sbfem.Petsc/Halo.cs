using static Sbfem.Petsc.Library;
using static Sbfem.Petsc.Native;

namespace Sbfem.Petsc;

/// <summary>Passes values between the owners of nodes and their ghosts.</summary>
internal sealed unsafe class Halo : Core.IHalo
{
    private readonly SharedVector owned, ghosts;
    private readonly int firstGhost;
    private nint scatter;

    public Halo(Library library, Core.SharedNodes nodes)
    {
        library.RequireIndices(nodes.AllNodes * nodes.Components);
        (owned, ghosts, firstGhost) = (new(library, 1, nodes.OwnedRows), new(library, 1, nodes.Rows - nodes.OwnedRows), nodes.OwnedRows);
        long[] rows = [.. Enumerable.Range(firstGhost, nodes.Rows - firstGhost).Select(nodes.RowOf)];
        fixed (byte* indices = library.Indices(rows, new int[rows.Length]))
        {
            Check(ISCreateGeneral(library.World, rows.Length, indices, CopyValues, out var wanted));
            Check(VecScatterCreate(owned.Handle, wanted, ghosts.Handle, 0, out scatter));
            Check(ISDestroy(ref wanted));
        }
    }

    public void Fill(double[] values) => Pass(values, owned, ghosts, InsertValues, ScatterForward);

    public void Collect(double[] values) => Pass(values, ghosts, owned, AddValues, ScatterReverse);

    public void Dispose()
    {
        if (!PetscSolver.IsFinalised)
        {
            Check(VecScatterDestroy(ref scatter));
            owned.Dispose();
            ghosts.Dispose();
        }
    }

    private void Pass(double[] values, SharedVector from, SharedVector to, int mode, int direction) => SharedVector.Lend((owned, values, 0), (ghosts, values, firstGhost), () =>
    {
        Check(VecScatterBegin(scatter, from.Handle, to.Handle, mode, direction));
        Check(VecScatterEnd(scatter, from.Handle, to.Handle, mode, direction));
    });
}
