using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using static Sbfem.CSharp.Tests.Check;

namespace Sbfem.CSharp.Tests;

public static class CommandChecks
{
    public static void ThermalBridge() => Near(Flux(Example("thermal-bridge"), 0), 16 * (11 - (2 * Math.Log(2) / Math.PI)), 1e-6);

    public static void SheetPile() => Near(Flux(Example("sheet-pile"), 0), 2e-5, 2e-5);

    public static void EdgeCrack() => Near(Example("edge-crack").GetProperty("singularities")[0].GetProperty("k1").GetDouble(), 282.458 * Math.Sqrt(50 * Math.PI), 2e-5);

    public static void PressureVessel() => Near(Stress(Example("pressure-vessel"), 0, 3), 10 * 244.0 / 44, 2e-5);

    public static void Lug()
    {
        var report = Example("lug");
        var cases = report.GetProperty("cases").EnumerateArray().ToDictionary(own => own.GetProperty("name").GetString()!);
        That(string.Join(' ', cases.Keys) == "dead pull lift tow hoist" && report.GetProperty("governing").GetString() == "tow", "the cases");
        Near(cases["lift"].GetProperty("sections")[0].GetProperty("moment")[2].GetDouble(), 8e3 * 80, 1e-6);
        Near(cases["lift"].GetProperty("lines")[0].GetProperty("bending")[0].GetDouble(), -8e3 * 80 * 6 / (16 * 70 * 70), 0.01);
    }

    public static void Link() => Near(Example("link").GetProperty("extremes").GetProperty("max").GetProperty("von_mises").GetDouble(), 2.24 * 62.5, 0.025);

    public static void Bimetal() => Near(Stress(Example("bimetal"), 1, 0), -100, 1e-6);

    public static void Composite() => Near(Stress(Example("composite"), 0, 0), 100 * (1 + Math.Sqrt((2 * (Math.Sqrt(181 / 10.3) - 0.28)) + (181 / 7.17))), 2e-4);

    public static void GrowingCrack()
    {
        var tips = Example("growing-crack").GetProperty("growth").EnumerateArray().Select(step => step.GetProperty("tips")[0]).ToArray();
        That(tips.All(tip => Math.Abs(tip.GetProperty("k2").GetDouble()) < 0.05 * tip.GetProperty("k1").GetDouble()) && tips[^1].GetProperty("at")[1].GetDouble() > 2);
    }

    public static void CrackedPlate()
    {
        using var folder = new Folder();
        double Energy(string tip) => folder.Sbfem("solve", folder.Write("p.toml", File.ReadAllText(Path.Combine(Root, "examples", "cracked-plate.toml")).Replace("[0, 25]", tip, StringComparison.Ordinal)), "--json")
            .Json().GetProperty("energy").GetDouble();

        // Under fixed loads, G is half the growth of a(u, u) with the crack's length.
        var released = (Energy("[0, 25.1]") - Energy("[0, 24.9]")) / 0.4;
        Near(Example("cracked-plate").GetProperty("crack_tips")[0].GetProperty("k1").GetDouble(), Math.Sqrt(210e3 * released), 5e-5);
    }

    public static void EveryCrackTipIsReported()
    {
        using var folder = new Folder();
        File.WriteAllText(folder["p.toml"], """
            physics = "plane-strain"
            order = 4
            [mesh]
            grid = { min = [0, -3], max = [1, 3], cells = [4, 12] }
            cut = "(y == 0 or y == 2.5) and x < 0.5"
            [[material]]
            young = 1
            poisson = 0.3
            [[material]]
            where = "y > 2 and x > 0.5"
            young = 10
            [[boundary]]
            where = "y == 0 and x < 0.5"
            pressure = 1
            """);
        var tips = folder.Sbfem("solve", "p.toml", "--json").Json().GetProperty("crack_tips").EnumerateArray().OrderBy(tip => tip.GetProperty("at")[1].GetDouble()).ToArray();
        Near(tips[0].GetProperty("k1").GetDouble(), 2.82458 * Math.Sqrt(0.5 * Math.PI), 1e-3);
        That(tips.Length == 2 && tips[1].GetProperty("reason").GetString()!.Contains("material changes", StringComparison.Ordinal));
        That(folder.Sbfem("solve", "p.toml").Output.Contains("no K: the material changes", StringComparison.Ordinal));
    }

    public static void Capacitor()
    {
        // K(k) = π / (2 AGM(1, k′)).
        static double Agm(double a, double b) => Math.Abs(a - b) < 1e-15 ? a : Agm((a + b) / 2, Math.Sqrt(a * b));
        Near(Flux(Example("capacitor"), 0), Agm(1, Math.Sqrt(8.0 / 9)) / Agm(1, 1.0 / 3), 1e-6);
    }

    public static void Bracket()
    {
        var probes = Example("bracket").GetProperty("probes");
        Near(probes[0].GetProperty("stress")[0].GetDouble(), 100, 0.01);
        Near(probes[1].GetProperty("stress")[2].GetDouble(), 100, 0.01);
    }

    public static void StudyWritesEveryForm()
    {
        using var folder = new Folder();
        folder.Sbfem("new", "laplace");
        var rows = folder.Sbfem("study", "laplace.toml", "--orders", "2..3", "--json", "--csv", "s.csv", "--plot", "s.svg").Json().GetProperty("rows");
        Near(rows[5].GetProperty("energy_rate").GetDouble(), 3, 0.1);
        That(File.ReadAllLines(folder["s.csv"]).Length == 7 && File.ReadAllText(folder["s.svg"]).Contains("<svg", StringComparison.Ordinal));
    }

    public static void ASolveWritesItsFilesInAnyLocale()
    {
        using var folder = new Folder();
        var run = folder.Execute(["dotnet", Folder.Tool, "solve", Path.Combine(Root, "examples", "plate.toml"), "--out", "r.vtu", "--csv", "r.csv"], ("LC_ALL", "de_DE.UTF-8"));
        That(run.Code == 0 && run.Output.Contains("probe (0.6, 0.2)", StringComparison.Ordinal), run.ToString());
        Near(double.Parse(File.ReadAllLines(folder["r.csv"])[1].Split(',')[2], CultureInfo.InvariantCulture), 100, 1e-12);
        Near(folder.Sbfem("mesh", "r.vtu", "--merge", "--json").Json().GetProperty("measure").GetDouble(), 0.6 - (Math.PI * 0.0144), 1e-3);
    }

    public static void BadInputAndUsageEndWithCode2()
    {
        using var folder = new Folder();
        folder.Sbfem("new", "laplace");
        Ended(folder.Sbfem("new", "laplace"), 2, "laplace.toml");
        Ended(folder.Sbfem("solve"), 2, "--help");
        Failed(folder.Sbfem("solve", "laplace.toml", "--order", "0", "--json"), 2, "invalid-value");
        Ended(folder.Sbfem("solve", "laplace.toml", "--out", "missing/r.vtu"), 2, "missing/r.vtu");
        Ended(folder.Execute(["dotnet", Folder.Tool, "solve", "laplace.toml", "--solver", "petsc"], ("SBFEM_PETSC_LIBRARY", "none.so")), 2, "from none.so");
        Ended(folder.Execute(["dotnet", Folder.Tool, "solve", "laplace.toml", "--solver", "petsc"], ("PETSC_DIR", "nowhere")), 2, "PETSC_DIR");
        folder.Write("large.toml", "order = 8\n[mesh]\ngrid = { min = [0, 0, 0], max = [1, 1, 1], cells = [50, 50, 50] }\n[[boundary]]\nvalue = 1");
        Failed(folder.Execute(["dotnet", Folder.Tool, "solve", "large.toml", "--json"], ("DOTNET_GCHeapHardLimit", "20000000")), 2, "out-of-memory");
    }

    public static void NoOutputOverwritesAnInput()
    {
        const string Held = "[[boundary]]\non = 'xmin'\nvalue = 1\n", Grid = "[mesh]\ngrid = { min = [0, 0], max = [1, 1], cells = [2, 2] }\n";
        using var folder = new Folder();
        folder.Write("load.csv", "0,0\n1,5\n");
        folder.Write("load.toml", Grid + "[[boundary]]\nvalue = { table = 'load.csv' }\n[transient]\nend = 1\n");
        That(folder.Sbfem("mesh", folder.Write("p.toml", Grid + Held + "[output]\nprobes = [[0, 0]]"), "--out", "heat.vtu").Code == 0);
        folder.Write("heat.toml", "[mesh]\nfile = 'heat.vtu'\n" + Held);
        folder.Write("stress.toml", $"physics = 'plane-stress'\n{Grid}[[material]]\nyoung = 1\npoisson = 0\nexpansion = 1\ntemperature = {{ problem = 'heat.toml' }}");
        string[][] runs = [["solve", "load.toml", "--csv", "load.csv"], ["solve", "stress.toml", "--out", "heat.vtu"], ["mesh", "heat.toml", "--out", "./heat.vtu"], ["mesh", "heat.vtu", "--out", "heat.vtu"]];
        foreach (var run in runs)
        {
            Failed(folder.Sbfem([.. run, "--json"]), 2, "wrong-file-name");
        }

        if (!OperatingSystem.IsWindows())
        {
            const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;
            File.SetUnixFileMode(folder[folder.Write("private.csv", "old")], Private);
            File.CreateSymbolicLink(folder["link.csv"], "private.csv");
            That(folder.Sbfem("solve", "p.toml", "--csv", "link.csv").Code == 0 && new FileInfo(folder["link.csv"]).LinkTarget is not null);
            That(File.ReadAllText(folder["private.csv"]) != "old" && File.GetUnixFileMode(folder["private.csv"]) == Private);
            Directory.CreateSymbolicLink(folder["here"], ".");
            Failed(folder.Sbfem("solve", "load.toml", "--csv", "here/load.csv", "--json"), 2, "wrong-file-name");
        }
    }

    public static void TheManualsCodeRuns()
    {
        static string[] Blocks(string page, string language) =>
            [.. Regex.Matches(File.ReadAllText(Path.Combine(Root, page)), $"```{language}\n(.*?)```", RegexOptions.Singleline).Select(block => block.Groups[1].Value)];

        // The C# of the manual is that of the tutorial program, word for word.
        var program = File.ReadAllText(Path.Combine(Root, "examples", "Tutorial", "Program.cs"));
        string[] blocks = [.. Blocks("README.md", "csharp"), .. Blocks("docs/csharp.md", "csharp")];
        That(blocks.Length > 3 && blocks.SelectMany(block => block.Split("\n\n")).All(part => program.Contains(part, StringComparison.Ordinal)));

        using var folder = new Folder();
        Directory.CreateDirectory(folder["examples"]);
        File.Copy(Path.Combine(Root, "examples", "plate.msh"), folder["examples/plate.msh"]);
        var run = folder.Execute(["dotnet", Path.Combine(AppContext.BaseDirectory, "Tutorial.dll")], ("LC_ALL", "C"));
        That(run.Code == 0 && run.Output.Contains("K1 = 3540", StringComparison.Ordinal) && File.Exists(folder["plate.vtu"]), run.ToString());
        That(string.Concat(Blocks("docs/csharp.md", "text")) == run.Output.ReplaceLineEndings("\n"), $"the manual shows what is printed: {run.Output}");
        foreach (var problem in Blocks("docs/problem-file.md", "toml").Append(Blocks("docs/shapes.md", "toml")[0]))
        {
            That(folder.Sbfem("solve", folder.Write("p.toml", problem), "--json").Json().GetProperty("energy").GetDouble() > 0);
        }
    }

    public static void TheTopologyExampleStiffensItsBeam()
    {
        using var folder = new Folder();
        var run = folder.Execute(["dotnet", Path.Combine(AppContext.BaseDirectory, "Topology.dll")], ("LC_ALL", "C"));
        double[] compliances = [.. Regex.Matches(run.Output, @"compliance (\S+)").Select(found => double.Parse(found.Groups[1].Value, System.Globalization.CultureInfo.InvariantCulture))];

        // A full beam has 4 (L / h)³ in bending and 3.12 L / h in shear. At half the density it is an eighth as stiff.
        const double Full = 108 + 9.36;
        Near(compliances[0], 8 * Full, 0.02);
        That(compliances[^1] > Full && compliances[^1] < 2 * Full, run.ToString());
    }

    public static void ASavedSolutionIsProbedDrawnAndConverted()
    {
        using var folder = new Folder();
        folder.Write("p.toml", "[mesh]\ngrid = { min = [0, 0], max = [1, 1], cells = [2, 2] }\n[[boundary]]\nvalue = 'x * y'");
        folder.Sbfem("solve", "p.toml", "--out", "r.sbfem");
        var shown = folder.Sbfem("show", "r.sbfem", "--probe", "0.3,0.6", "--json", "--plot", "r.png", "--out", "r.vtu", "--csv", "r.csv").Json();
        Near(shown.GetProperty("probes")[0].GetProperty("value").GetDouble(), 0.18, 1e-9);
        That(folder.Files.SequenceEqual(["p.toml", "r.csv", "r.png", "r.sbfem", "r.vtu"]));
        Ended(folder.Sbfem("show", "r.sbfem", "--probe", "0,3,0,6"), 2, "--probe");
        Ended(folder.Sbfem("show", "p.toml"), 2, "no saved solution");
    }

    private static double Stress(System.Text.Json.JsonElement report, int probe, int component) => report.GetProperty("probes")[probe].GetProperty("stress")[component].GetDouble();

    private static double Flux(JsonElement result, int boundary) => result.GetProperty("boundaries")[boundary].GetProperty("flux").GetDouble();

    /// <summary>Solves and draws what `sbfem new` writes.</summary>
    private static JsonElement Example(string name)
    {
        using var folder = new Folder();
        folder.Sbfem("new", name);
        var result = folder.Sbfem("solve", name + ".toml", "--json", "--plot", "r.png").Json();
        That(File.ReadAllBytes(folder["r.png"]) is [0x89, (byte)'P', (byte)'N', (byte)'G', ..] and { Length: > 5000 });
        return result;
    }
}
