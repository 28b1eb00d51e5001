using static Sbfem.Petsc.Library;
using static Sbfem.Petsc.Native;

namespace Sbfem.Petsc;

/// <summary>Options that hold until this is disposed of. One that the user gave wins.</summary>
internal sealed class Defaults : IDisposable
{
    /// <summary>It hides the options that are meant for the vertices from the factor.</summary>
    public const string FactorPrefix = "exact_";

    public static readonly string[] Factor = [$"-{FactorPrefix}pc_type cholesky", $"-{FactorPrefix}pc_factor_mat_solver_type mumps"];

    private static readonly string[] BoomerAmg =
        ["strong_threshold 0.25", "coarsen_type HMIS", "P_max 4", "no_CF true", "relax_type_down SOR/Jacobi", "relax_type_up backward-SOR/Jacobi"];

    private readonly List<string> names = [];

    public Defaults(IEnumerable<string> options)
    {
        foreach (var option in options.Select(text => text.Split(' ')))
        {
            if (!IsGiven(option[0]))
            {
                Check(PetscOptionsSetValue(0, option[0], option[1]));
                names.Add(option[0]);
            }
        }
    }

    /// <summary>BoomerAMG for one unknown to a node, and else GAMG.</summary>
    public static string[] Multigrid(Library library, int blockSize) => blockSize == 1 && library.HasHypre
        ? ["-pc_type hypre", .. BoomerAmg.Append(library.Version.Minor >= 18 ? "interp_type ext+e-mm" : "interp_type ext+i").Select(option => "-pc_hypre_boomeramg_" + option)]
        : ["-pc_type gamg", "-pc_gamg_threshold 0.02", "-pc_gamg_coarse_eq_limit 1000", "-pc_gamg_esteig_ksp_type cg", "-mg_levels_ksp_max_it 3", "-mg_levels_pc_type jacobi"];

    /// <summary>Conjugate gradients, which measure the residual in energy as the built-in solver does. Other methods cannot.</summary>
    public static string[] Iteration() => IsGiven("-ksp_type") ? [] : ["-ksp_type cg", "-ksp_norm_type natural"];

    public static bool IsGiven(string name)
    {
        Check(PetscOptionsHasName(0, 0, name, out var given));
        return given != 0;
    }

    public void Dispose() => names.ForEach(name => Check(PetscOptionsClearValue(0, name)));
}
