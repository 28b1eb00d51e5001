using static Sbfem.CSharp.Tests.Check;

namespace Sbfem.CSharp.Tests;

/// <summary>The command as schedulers, shells and careless fingers start it.</summary>
public static class LauncherChecks
{
    public const string Square = "[mesh]\ngrid = { min = [0, 0], max = [1, 1], cells = [4, 4] }\n[[boundary]]\nvalue = \"x\"\n";

    public static void EachTaskOfAFarmReports()
    {
        using var folder = new Folder();
        string[] solve = ["dotnet", Folder.Tool, "solve", folder.Write("p.toml", Square), "--json"];
        var run = folder.Execute(solve, ("SLURM_STEP_NUM_TASKS", "4"), ("SLURM_PROCID", "2"), ("PMI_SIZE", "4"), ("PMI_RANK", "2"), ("SLURM_STEP_TASKS_PER_NODE", "2(x2)"));
        Near(run.Json().GetProperty("energy").GetDouble(), 1, 1e-10);
    }

    public static void NoProcessOfARefusedJobEndsWell()
    {
        using var folder = new Folder();
        Ended(folder.Execute(["dotnet", Folder.Tool, "solve", folder.Write("p.toml", Square)], ("PMI_SIZE", "2"), ("PMI_RANK", "1")), 2, "--solver petsc");
    }

    public static void SolvesUnderALimitOnData()
    {
        if (!OperatingSystem.IsLinux())
        {
            throw new SkipException("huge pages are asked for only on Linux");
        }

        // The limit leaves room for the range that huge pages would open, and for little more.
        using var folder = new Folder();
        var limit = (GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2048) + 60_000;
        var run = folder.Execute(["sh", "-c", $"ulimit -d {limit} && exec dotnet '{Folder.Tool}' solve {folder.Write("p.toml", Square.Replace("4, 4", "200, 200", StringComparison.Ordinal))} --json"]);
        Near(run.Json().GetProperty("energy").GetDouble(), 1, 1e-8);
    }

    public static void MistypedOptionsAreNamed()
    {
        using var folder = new Folder();
        var problem = folder.Write("p.toml", Square);
        Ended(folder.Sbfem("solve", problem, "--tolerance", "1,5e-8"), 2, "--tolerance 1,5e-8");
        Ended(folder.Sbfem("solve", problem, "--deform", "2,5"), 2, "--deform 2,5");
        Ended(folder.Sbfem("solve", "--jsn", problem), 2, "--jsn");
        Ended(folder.Sbfem("mesh", problem, "-o=m.vtu"), 2, " -o.");
        Ended(folder.Sbfem("solve", problem, "--order", "2,0"), 2, "--order 2,0");
        Ended(folder.Sbfem("slove", problem), 2, "\"slove\"");
        Failed(folder.Sbfem("solve", folder.Write("m.msh", "$MeshFormat\n"), "--json"), 2, "unsupported-file");
        That(folder.Sbfem("solve", problem, "--show", "x").Errors.Contains("--plot", StringComparison.Ordinal));
        That(folder.Sbfem("solve", "--deform", "-2", "--", folder.Write("-p.toml", Square)).Code == 0);
    }

    public static void AResultDoesNotReplaceItsMesh()
    {
        using var folder = new Folder();
        var problem = folder.Write("p.toml", Square);
        That(folder.Sbfem("mesh", problem, "--out", "m.vtu").Code == 0);
        Ended(folder.Sbfem("solve", problem, "--mesh", "m.vtu", "--out", "./m.vtu"), 2, "./m.vtu");
        Near(folder.Sbfem("mesh", "m.vtu", "--json").Json().GetProperty("cells").GetInt32(), 16, 0);

        That(folder.Sbfem("mesh", problem, "--parts", "2", "--out", "n.pvtu").Code == 0);
        File.Move(folder["n.pvtu"], folder["list.pvtu"]);
        Ended(folder.Sbfem("solve", problem, "--mesh", "list.pvtu", "--out", "n_1.vtu"), 2, "error: n_1.vtu");
        Ended(folder.Sbfem("solve", problem, "--mesh", "list.pvtu", "--out", "n.pvtu"), 2, "n_0.vtu");
    }

    public static void AdviceOnMergingNamesTheOption()
    {
        using var folder = new Folder();
        folder.Write("m.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 1 1 0\nv 0 1 0\nf 1 2 3\nf 2 4 5\n");
        var advice = folder.Sbfem("mesh", "m.obj").Errors;
        That(advice.Contains("--merge false", StringComparison.Ordinal), advice);
    }

    public static void ControlCharactersDoNotReachTheTerminal()
    {
        using var folder = new Folder();
        folder.Write("m.inp", "*Node\n1,0,0\n2,1,0\n3,0,1\n*Element,type=CPS3,elset=a\u001b[2J\u009bb\n1,1,2,3\n*Nset,nset=c\u0007d\n1,2\n");
        folder.Write("p.toml", "[mesh]\nfile = \"m.inp\"\n[[boundary]]\non = \"none\"\nvalue = 0\n");
        var all = string.Concat(new[] { folder.Sbfem("mesh", "m.inp"), folder.Sbfem("solve", "p.toml") }.Select(run => run.Output + run.Errors));
        That(all.Contains("a [2J b (1)", StringComparison.Ordinal) && all.Contains("are c d", StringComparison.Ordinal) && !all.Any(letter => char.IsControl(letter) && letter != '\n'), all);
    }
}
