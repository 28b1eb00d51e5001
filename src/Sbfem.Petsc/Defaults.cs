using static Sbfem.Petsc.Library;
using static Sbfem.Petsc.Native;

namespace Sbfem.Petsc;

/// <summary>Options that hold until this is disposed of. One that the user gave wins.</summary>
internal sealed class Defaults : IDisposable
{
    private readonly List<string> names = [];

    public Defaults(IEnumerable<string> options)
    {
        foreach (var option in options.Select(text => text.Split(' ')))
        {
            Check(PetscOptionsHasName(0, 0, option[0], out var given));
            if (given == 0)
            {
                Check(PetscOptionsSetValue(0, option[0], option[1]));
                names.Add(option[0]);
            }
        }
    }

    /// <summary>BoomerAMG for one unknown to a node, and else GAMG.</summary>
    public static string[] Multigrid(Library library, int blockSize) => blockSize == 1 && library.HasHypre
        ? ["-pc_type hypre", "-pc_hypre_boomeramg_strong_threshold 0.5", "-pc_hypre_boomeramg_coarsen_type HMIS", "-pc_hypre_boomeramg_interp_type ext+i", "-pc_hypre_boomeramg_P_max 4"]
        : ["-pc_type gamg", "-pc_gamg_esteig_ksp_type cg", "-mg_levels_ksp_max_it 3", "-mg_levels_pc_type jacobi"];

    public void Dispose() => names.ForEach(name => Check(PetscOptionsClearValue(0, name)));
}
