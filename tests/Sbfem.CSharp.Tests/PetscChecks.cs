using System.Text.Json;
using static Sbfem.CSharp.Tests.Check;

namespace Sbfem.CSharp.Tests;

public static class PetscChecks
{
    private const string Heated = """
        order = 3
        [mesh]
        grid = { min = [-1, -1], max = [1, 1], cells = [24, 24] }
        remove = "x > 0 and y < 0"
        [[material]]
        source = "1 + x"
        [[material]]
        where = "y > 0.5"
        conductivity = 100
        [[boundary]]
        value = "x*y"
        [[boundary]]
        on = "xmin"
        convection = { coefficient = 2, ambient = 1 }
        [exact]
        value = "x"
        [output]
        probes = [[-0.5, -0.5], [0.9, 0.9]]
        """;

    private const string Cracked = """
        order = 2
        physics = "plane-stress"
        [mesh]
        grid = { min = [0, -2], max = [1, 2], cells = [8, 32] }
        cut = "y == 0 and x < 0.5"
        [[material]]
        young = 1
        poisson = 0.3
        [[boundary]]
        on = ["ymin", "ymax"]
        pressure = -1
        [output]
        probes = [[0.7, 1]]
        """;

    private const string Solid = """
        order = 2
        physics = "elasticity"
        [mesh]
        voronoi = { min = [0, 0, 0], max = [2, 1, 1], cells = 12 }
        [[material]]
        young = 1
        poisson = 0.3
        body_force = [0, 0, -1]
        [[boundary]]
        on = "xmin"
        displacement = [0, 0, 0]
        [output]
        probes = [[2, 1, 1]]
        """;

    private const string TwoCells = """
        order = 3
        [mesh]
        grid = { min = [0, 0, 0], max = [2, 1, 1], cells = [2, 1, 1] }
        [[material]]
        source = "y"
        [[boundary]]
        on = "xmin"
        value = 1
        [exact]
        value = "1"
        """;

    public static void DiffusionIn2D() => AgreesWithDirect(Heated);

    public static void ElasticityIn2D() => AgreesWithDirect(Cracked);

    public static void ElasticityIn3D() => AgreesWithDirect(Solid);

    public static void DiffusionIn3DWithRanksThatGetNoCell() => AgreesWithDirect(TwoCells);

    public static void SlopesSpringsPointsAndHeatInABodyOfRevolution() => AgreesWithDirect("""
        physics = "elasticity"
        axisymmetric = true
        order = 3
        [[shape]]
        polygon = [[0, 0], [4, 3], [4, 5], [0, 5]]
        [[material]]
        young = "1 + y"
        poisson = 0.3
        graded = true
        expansion = 0.1
        temperature = "x"
        [[boundary]]
        where = "3*x == 4*y"
        un = 0
        [[boundary]]
        on = "ymax"
        spring = 2
        [[point]]
        at = [4, 4]
        force = [1, -1]
        [output]
        probes = [[1, 3], [3.5, 4.5]]
        """);

    public static void AFloatingConductor() => AgreesWithDirect("""
        order = 2
        [mesh]
        grid = { min = [0, 0], max = [1, 1], cells = [12, 12] }
        [[material]]
        source = "x"
        [[boundary]]
        on = "xmin"
        value = 0
        [[boundary]]
        on = "xmax"
        floating = true
        [output]
        probes = [[1, 0.3]]
        """);

    public static void APeriodicCell() => AgreesWithDirect("""
        order = 2
        physics = "plane-strain"
        [mesh]
        voronoi = { min = [0, 0], max = [1, 1], cells = 40 }
        [[material]]
        young = 1
        poisson = 0.3
        [[material]]
        where = "x < y"
        young = 5
        [homogenize]
        """, writes: false);

    public static void HeatInTimeFromPieces()
    {
        using var folder = new Folder();
        const string Cooling = """
            order = 2
            [mesh]
            file = "m.pvtu"
            [[boundary]]
            on = "xmin"
            value = "t"
            [transient]
            end = 0.2
            step = 0.05
            times = [0.1, 0.2]
            initial = "x*y"
            [output]
            probes = [[0.1, 0.1, 0.2], [1.9, 0.8, 0.7]]
            """;
        That(folder.Sbfem(["mesh", folder.Write("solid.toml", Solid), "--parts", "3", "--out", "m.pvtu"]).Code == 0);
        string[] solve = ["solve", folder.Write("p.toml", Cooling), "--json"];
        var found = Finish(folder, 3, [.. solve, "--solver", "petsc", "--out", "r.pvd", "--csv", "r.csv"]).Json();
        That(Agree([.. Numbers(found.GetProperty("history"))], [.. Numbers(folder.Sbfem([.. solve, "--solver", "direct"]).Json().GetProperty("history"))]));
        That(File.ReadAllText(folder["r.pvd"]).Contains("r_0002.pvtu", StringComparison.Ordinal) && File.ReadAllLines(folder["r.csv"]).Length == 3);
        Near(Mesh.Load(folder["r_0002.pvtu"], merge: false).Measure, 2, 1e-9);
    }

    public static void FlatCellsMakeTheCycleStronger()
    {
        using var folder = new Folder();
        var flat = Cracked.Replace("[8, 32]", "[40, 8]", StringComparison.Ordinal).Replace("order = 2", "order = 4", StringComparison.Ordinal);
        string[] solve = ["solve", folder.Write("p.toml", flat), "--json"];
        var found = Finish(folder, 2, [.. solve, "--solver", "petsc"]).Json();
        Near(found.GetProperty("energy").GetDouble(), folder.Sbfem(solve).Json().GetProperty("energy").GetDouble(), 1e-8);
        That(found.GetProperty("iterations").GetInt32() is > 100 and < 300);
    }

    public static void ModesAndWavesAreRefusedByName()
    {
        using var folder = new Folder();
        Failed(Finish(folder, 2, ["solve", folder.Write("p.toml", Solid + "\n[modes]\ncount = 2"), "--solver", "petsc", "--json"]), 2, "unsupported-combination");
        Failed(Finish(folder, 2, ["solve", folder.Write("p.toml", Solid + "\n[transient]\nend = 1\nstep = 0.1"), "--solver", "petsc", "--json"]), 2, "unsupported-combination");
    }

    public static void LinearCellsWithPetscsOwnOptions()
    {
        using var folder = new Folder();
        var run = Finish(folder, 2, ["solve", folder.Write("p.toml", LauncherChecks.Square), "--order", "1", "--solver", "petsc", "--petsc=-ksp_type gmres -pc_type sor -ksp_view -ksp_typo 1"]);
        That(run.Errors.Split("-ksp_typo").Length == 2 && run.Errors.Split("warning: ").Length == 2, run.ToString());
        That(run.Code == 0 && run.Output.Contains("type: gmres", StringComparison.Ordinal) && run.Output.Contains("type: shell", StringComparison.Ordinal), run.ToString());
    }

    public static void AnAccuracyIsReachedOnSeveralProcesses()
    {
        using var folder = new Folder();
        string[] solve = ["solve", folder.Write("p.toml", Cracked), "--json", "--accuracy", "1e-4"];
        var (one, three) = (folder.Sbfem(solve).Json(), Finish(folder, 3, [.. solve, "--solver", "petsc", "--out", "r.pvtu"]).Json());
        That(three.GetProperty("accuracy").GetProperty("reached").GetBoolean());
        Near(three.GetProperty("energy").GetDouble(), one.GetProperty("energy").GetDouble(), 2e-8);
    }

    public static void AnOptionCannotLoosenTheToleranceAndABadOneIsAnInputError()
    {
        using var folder = new Folder();
        string[] solve = ["solve", folder.Write("p.toml", Solid), "--json"];
        var loose = Finish(folder, 1, [.. solve, "--solver", "petsc", "--petsc=-ksp_rtol 0.1"]).Json();
        Near(loose.GetProperty("energy").GetDouble(), folder.Sbfem(solve).Json().GetProperty("energy").GetDouble(), 1e-9);
        Ended(Finish(folder, 1, [.. solve, "--solver", "petsc", "--petsc=-ksp_type nonsense"]), 2, "nonsense");
    }

    public static void IndicesOf64Bits()
    {
        if (!System.Runtime.InteropServices.NativeLibrary.TryLoad("libpetsc64_real.so", out _))
        {
            throw new SkipException("PETSc with 64-bit indices is not installed");
        }

        using var folder = new Folder();
        string[] solve = ["solve", folder.Write("p.toml", Solid), "--json"];
        var wide = Folder.Finish(Launch(folder, 2, ["env", "SBFEM_PETSC_LIBRARY=libpetsc64_real.so", "dotnet", Folder.Tool, .. solve, "--solver", "petsc"]));
        Near(wide.Json().GetProperty("energy").GetDouble(), folder.Sbfem(solve).Json().GetProperty("energy").GetDouble(), 1e-8);
    }

    public static void AFolderMissingOnOneProcessEndsAll()
    {
        using var folder = new Folder();
        var second = $"if [ $OMPI_COMM_WORLD_RANK = 1 ]; then to=nowhere/; fi; exec dotnet '{Folder.Tool}' solve {folder.Write("p.toml", LauncherChecks.Square)} --solver petsc --out ${{to}}r.pvtu";
        Ended(Folder.Finish(Launch(folder, 2, ["sh", "-c", second])), 2, "On process 1: --out nowhere/r.pvtu");
    }

    public static void TheRankComesFromMpi()
    {
        using var folder = new Folder();
        string[] hidden = ["env", "-u", "OMPI_COMM_WORLD_SIZE", "-u", "OMPI_COMM_WORLD_RANK"];
        var run = Folder.Finish(Launch(folder, 2, [.. hidden, "dotnet", Folder.Tool, "solve", folder.Write("p.toml", LauncherChecks.Square), "--solver", "petsc", "--json"]));
        Near(run.Json().GetProperty("energy").GetDouble(), 1, 1e-8);
    }

    public static void FaultsEndTheWholeJobWithOneMessage()
    {
        using var folder = new Folder();
        string[] solve = ["solve", folder.Write("p.toml", Heated), "--out", "r.pvtu"];
        Ended(Finish(folder, 2, solve), 2, "--solver petsc");
        Failed(Finish(folder, 3, [.. solve, "--solver", "petsc", "--petsc=-ksp_max_it 1", "--json"]), 1, "not-converged");
        Failed(Finish(folder, 2, [.. solve, "--solver", "petsc", "--petsc=-ksp_type preonly -pc_type jacobi", "--json"]), 1, "not-converged");

        // Only the last process has the cells where this source has no value.
        folder.Write("p.toml", Heated.Replace("1 + x", "sqrt(1.8 - x - y)", StringComparison.Ordinal));
        Failed(Finish(folder, 3, [.. solve, "--solver", "petsc", "--json"]), 2, "not-finite");
        That(folder.Files is ["p.toml"]);
    }

    public static void ARankThatDiesEndsTheJob()
    {
        using var folder = new Folder();
        folder.Write("p.toml", TwoCells.Replace("[2, 1, 1] }", "[70, 70, 70] }", StringComparison.Ordinal));
        var second = $"if [ $OMPI_COMM_WORLD_RANK = 1 ]; then limit='timeout -s KILL 3'; fi; exec $limit dotnet '{Folder.Tool}' solve p.toml --solver petsc --out r.pvtu";
        That(Folder.Finish(Launch(folder, 2, ["sh", "-c", second])).Code != 0 && folder.Files is ["p.toml"]);
    }

    private static System.Diagnostics.Process Launch(Folder folder, int ranks, string[] command) =>
        Petsc.PetscSolver.IsAvailable && Environment.GetEnvironmentVariable("PATH")!.Split(Path.PathSeparator).Any(path => File.Exists(Path.Combine(path, "mpirun")))
            ? folder.Start(["mpirun", "-n", $"{ranks}", .. command], ("OMPI_ALLOW_RUN_AS_ROOT", "1"), ("OMPI_ALLOW_RUN_AS_ROOT_CONFIRM", "1"),
                ("OMPI_MCA_rmaps_base_oversubscribe", "1"), ("OMPI_MCA_btl", "self,vader"), ("OMPI_MCA_pml", "ob1"), ("OPENBLAS_NUM_THREADS", "1"))
            : throw new SkipException("PETSc and mpirun are not installed");

    private static Run Finish(Folder folder, int ranks, string[] arguments) => Folder.Finish(Launch(folder, ranks, ["dotnet", Folder.Tool, .. arguments]));

    private static IEnumerable<double> Numbers(JsonElement element) => element.ValueKind switch
    {
        JsonValueKind.Number => [element.GetDouble()],
        JsonValueKind.Array => element.EnumerateArray().SelectMany(Numbers),
        JsonValueKind.Object => element.EnumerateObject().Where(member => member.Name is not ("seconds" or "iterations" or "distinct_elements"))
            // Where an extreme lies is open if several places share it.
            .SelectMany(member => member is { Name: "min" or "max" or "displacement", Value.ValueKind: JsonValueKind.Object } ? member.Value.EnumerateObject().Where(part => part.Name != "at").SelectMany(part => Numbers(part.Value)) : Numbers(member.Value)),
        _ => [],
    };

    private static bool Agree(double[] found, double[] direct) =>
        found.Length == direct.Length && found.Zip(direct).All(pair => Math.Abs(pair.First - pair.Second) <= 1e-7 * (1 + Math.Abs(pair.Second)));

    private static void AgreesWithDirect(string problem, bool writes = true)
    {
        using var folder = new Folder();
        string[] solve = ["solve", folder.Write("p.toml", problem), "--json"];
        string[] Out(string name) => writes ? ["--out", name] : [];
        var direct = Numbers(folder.Sbfem([.. solve, "--solver", "direct", .. Out("whole.vtu")]).Json()).ToArray();
        for (var ranks = 1; ranks <= 4; ranks++)
        {
            var found = Numbers(Finish(folder, ranks, [.. solve, "--solver", "petsc", .. Out("r.pvtu")]).Json()).ToArray();
            That(Agree(found, direct), $"{ranks} ranks agree");
            That(folder.Files.Count(name => name.StartsWith("r_", StringComparison.Ordinal)) == (writes ? ranks : 0));
        }

        if (writes)
        {
            Near(Mesh.Load(folder["r.pvtu"], merge: false).Measure, Mesh.Load(folder["whole.vtu"], merge: false).Measure, 1e-9);
        }
    }
}
