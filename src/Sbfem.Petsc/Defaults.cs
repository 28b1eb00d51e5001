using static Sbfem.Petsc.Library;
using static Sbfem.Petsc.Native;

namespace Sbfem.Petsc;

/// <summary>Options that hold until this is disposed of. One that the user gave wins.</summary>
internal sealed class Defaults : IDisposable
{
    private static readonly string[] BoomerAmg =
        ["strong_threshold 0.5", "coarsen_type HMIS", "interp_type ext+i", "P_max 4", "no_CF true", "relax_type_down SOR/Jacobi", "relax_type_up backward-SOR/Jacobi"];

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
        ? ["-pc_type hypre", .. BoomerAmg.Select(option => "-pc_hypre_boomeramg_" + option)]
        : ["-pc_type gamg", "-pc_gamg_esteig_ksp_type cg", "-mg_levels_ksp_max_it 3", "-mg_levels_pc_type jacobi"];

    public void Dispose() => names.ForEach(name => Check(PetscOptionsClearValue(0, name)));
}
