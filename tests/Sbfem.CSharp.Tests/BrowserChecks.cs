using System.Globalization;
using Sbfem.Html;
using static Sbfem.CSharp.Tests.Check;

namespace Sbfem.CSharp.Tests;

/// <summary>Pages in a real browser. Pointed values are held to closed forms, within the doubt that the page gives them.</summary>
public static class BrowserChecks
{
    private const string Hostile = "</script><img src=x onerror=alert(1)><!-- &amp; \"q\"";

    public static void APlateShowsKirschsStressesAndTheNumbersOfItsReport()
    {
        Tab.Require();
        using var folder = new Folder();
        folder.Write("p.toml", $$"""
            physics = "plane-stress"
            units = { stress = '{{Hostile}}' }
            shape = [{ box = { min = [0, 0], max = [4, 3] } }, { circle = { centre = [0, 0], radius = 1 }, hole = true }]
            material = [{ young = 1000, poisson = 0.3 }]
            output = { probes = [[2, 0.5]], lines = [{ from = [0, 1], to = [0, 3] }] }
            [parameters]
            q = "1 / (x^2 + y^2)"
            c2 = "cos(2 * atan2(y, x))"
            c4 = "cos(4 * atan2(y, x))"
            xy = "100 * (-q * (sin(2 * atan2(y, x)) / 2 + sin(4 * atan2(y, x))) + 1.5 * q^2 * sin(4 * atan2(y, x)))"
            [[boundary]]
            name = '{{Hostile}}'
            on = ["xmin", "ymin"]
            un = 0
            [[boundary]]
            on = "xmax"
            traction = ["100 * (1 - q * (1.5 * c2 + c4) + 1.5 * q^2 * c4)", "xy"]
            [[boundary]]
            on = "ymax"
            traction = ["xy", "100 * (-q * (c2 / 2 - c4) - 1.5 * q^2 * c4)"]
            """);
        var report = folder.Sbfem("solve", "p.toml", "--html", "p.html");
        using var tab = new Tab(folder["p.html"]);
        var (peak, probe) = (tab.PointAtMark(".pin.highest"), tab.PointAtMark(".pin.probe"));
        That(peak[0].StartsWith("300.0", StringComparison.Ordinal) && report.Output.Contains($"{peak[0]} at (0, 1), a true peak", StringComparison.Ordinal), $"{peak[0]} in {report}");
        That(probe[1] == "probe 1 at (2, 0.5)" && report.Output.Contains($"von Mises {probe[0]}", StringComparison.Ordinal), $"{probe[0]} in {report}");
        That(tab.Texts(".legend b")[0] == Hostile && tab.Texts(".bar .unit")[0] == Hostile && tab.Texts("img").Length == 0);
        That(tab.Texts("figcaption").Contains("Along line 1"));

        foreach (var (field, exact) in new (string, Func<SymmetricTensor, double>)[]
        {
            ("stress xx", stress => stress.Xx), ("stress xy", stress => stress.Xy), ("greatest principal stress", stress => stress.GetPrincipal().First),
            ("least principal stress", stress => stress.GetPrincipal().Third), ("von Mises stress", stress => stress.VonMises),
        })
        {
            tab.Changes(() => tab.Choose("#field", field));
            RequireValues(tab.PointAll(4, 2), 4, at => exact(Kirsch(at)), 1);
        }

        // Twelve bands of 50 from 0 on, of which the bar has the highest first.
        tab.Changes(() => tab.Type("#high", "600"));
        tab.Type("#low", "0");
        var (pointed, colours) = (tab.PointAt(0.45, 0.3)!, tab.Ask<string[]>("() => [...document.querySelectorAll('.bands i')].map(band => band.style.background)"));
        That(tab.ColourAt(0.45, 0.3) == colours[11 - (int)(Kirsch(pointed.At).VonMises / 50)], $"the colour of {pointed}");
        tab.Changes(() => tab.Click("#automatic"));
        That(tab.ValueOf("#high") == "300");

        tab.Changes(() => tab.Choose("#field", "error of each cell"));
        tab.Changes(() => tab.Choose("#field", "displacement x"));
        UseCommonControls(tab);
        tab.RequireQuiet();
    }

    public static void ASolidIsTurnedAndCutAndHasLamesStressesInEachCase()
    {
        Tab.Require();
        using var folder = new Folder();
        folder.Write("p.toml", """
            physics = "elasticity"
            shape = [{ circle = { centre = [0, 0], radius = 2 }, z = [0, 1] }, { name = "bore", circle = { centre = [0, 0], radius = 1 }, z = [0, 1], hole = true }]
            material = [{ young = 1000, poisson = 0.3 }]
            boundary = [{ case = "proof", on = "bore", pressure = 30 }]
            combination = [{ name = "burst", factors = { proof = 2 } }]
            """);
        var report = folder.Sbfem("solve", "p.toml", "--html", "p.html");
        using var tab = new Tab(folder["p.html"]);

        // Lamé: the radial and the hoop stress are p (1 ∓ 4 / r²) / 3.
        static double VonMises(Point at, double pressure) => pressure / 3 * Math.Sqrt(1 + (48 / Math.Pow((at.X * at.X) + (at.Y * at.Y), 2)));
        That(tab.ValueOf("#frame") == "burst" && report.Output.Contains($"{tab.PointAtMark(".pin.highest")[0]} at", StringComparison.Ordinal));
        RequireValues(tab.PointAll(5, 3), 5, at => VonMises(at, 60), 4);
        tab.Choose("#frame", "proof");
        tab.Changes(tab.Drag);
        tab.Changes(() => tab.Click("#along-y"));
        tab.Changes(() => tab.Click("#along-x"));
        tab.Changes(() => tab.Click("#along-z"));

        tab.Changes(() => tab.Choose("#cut", "z"));
        tab.Press("#cut-position", "Home");
        That(tab.ValueOf("#cut-level") == "0");
        tab.Type("#cut-level", "0.3");
        var inside = tab.PointAll(5, 3);
        That(inside.All(pointed => pointed.At.Z == 0.3));
        RequireValues(inside, 4, at => VonMises(at, 30), 3);
        tab.Click("#flip");
        That(tab.PointAll(5, 3) is { Length: > 3 } top && top.All(pointed => pointed.At.Z == 1));
        tab.Choose("#cut", "none");
        UseCommonControls(tab);
        tab.RequireQuiet();
    }

    public static void APeakInsideIsCutOpen()
    {
        Tab.Require();
        using var folder = new Folder();
        static double Exact(Point at) => 64 * at.X * (1 - at.X) * at.Y * (1 - at.Y) * at.Z * (1 - at.Z);
        new DiffusionProblem(Mesh.Grid((0, 0, 0), (1, 1, 1), 3, 3, 3)) { Order = 4 }.WithValue(Selection.All, 0)
            .WithSource("128 * (x*(1 - x)*y*(1 - y) + y*(1 - y)*z*(1 - z) + x*(1 - x)*z*(1 - z))").Solve().SaveHtml(folder["p.html"]);
        using var tab = new Tab(folder["p.html"]);
        tab.Click("#peak");
        That(tab.ValueOf("#cut") != "none");
        Near(double.Parse(tab.ValueOf("#cut-level"), CultureInfo.InvariantCulture), 0.5, 0.01);
        RequireValues(tab.PointAll(3, 3), 6, Exact, 0.02);
        tab.RequireQuiet();
    }

    public static void ModesSwing()
    {
        Tab.Require();
        using var folder = new Folder();
        ElasticityProblem.PlaneStress(Mesh.Grid((0, 0), (2, 0.8), 4, 2), order: 4).WithMaterial(young: 1.25, poisson: 0).WithDensity(1.25)
            .WithDisplacementAlong(Selection.All, Axis.Y, 0).WithDisplacement("xmin", 0, 0).SolveModes(2).SaveHtml(folder["p.html"]);
        using var tab = new Tab(folder["p.html"]);
        tab.WaitUntil("before => document.querySelector('.stage canvas').toDataURL() !== before", tab.Picture);
        tab.Click("#play");
        var still = tab.Picture;
        tab.Choose("#frame", tab.Options("#frame")[0]);
        That(tab.Picture == still && tab.Options("#frame")[0].StartsWith("mode 1, frequency 0.125", StringComparison.Ordinal));

        // A bar of length 2 and mass 2 that is held at one end.
        RequireValues(tab.PointAll(4, 2), 8, at => Math.Sin(Math.PI * at.X / 4), 0.01);
        tab.Changes(() => tab.Choose("#frame", tab.Options("#frame")[1]));
        RequireValues(tab.PointAll(4, 2), 6, at => Math.Abs(Math.Sin(3 * Math.PI * at.X / 4)), 0.01);
        UseCommonControls(tab);
        tab.RequireQuiet();
    }

    public static void ATransientIsPlayedAndReadsOnANarrowScreenAndOnPaper()
    {
        Tab.Require();
        using var folder = new Folder();
        folder.Write("p.toml", """
            order = 4
            units = { value = "K", time = "s" }
            mesh = { grid = { min = [0, 0], max = [1, 1], cells = [3, 3] } }
            material = [{ conductivity = 2, heat_capacity = 2 }]
            boundary = [{ on = ["xmin", "xmax"], value = 300 }]
            transient = { end = 0.1, times = [0.02, 0.05, 0.1], initial = "300 + 50 * sin(pi * x)" }
            output = { probes = [[0.25, 0.5]] }
            """);
        folder.Sbfem("solve", "p.toml", "--html", "p.html");
        using var tab = new Tab(folder["p.html"], width: 380);
        static double Rise(double time) => 50 * Math.Exp(-Math.PI * Math.PI * time);
        That(tab.ValueOf("#frame") == "t = 0.02 s");
        tab.Changes(() => tab.Press("#frame-position", "End"));
        RequireValues(tab.PointAll(4, 2), 6, at => 300 + (Rise(0.1) * Math.Sin(Math.PI * at.X)), 0.1);
        tab.Changes(() => tab.Press("#frame-position", "Home"));
        That(tab.ValueOf("#frame") == "t = 0.02 s" && tab.Texts(".card .name")[0] == "highest temperature of all reported times");
        Near(double.Parse(tab.Texts(".card strong")[0], CultureInfo.InvariantCulture), 300 + Rise(0.02), 1e-4);
        tab.Changes(() => tab.Choose("#field", "flux x"));
        RequireValues(tab.PointAll(4, 2), 6, at => -2 * Math.PI * Rise(0.02) * Math.Cos(Math.PI * at.X), 2);
        tab.Click("#play");
        tab.WaitUntil("() => document.querySelector('#frame').selectedIndex === 2");
        tab.Click("#play");

        That(tab.Texts("figcaption").Contains("At the probes") && tab.Ask<bool>("() => document.documentElement.scrollWidth <= innerWidth"));
        tab.AsOnPaper();
        That(tab.Texts("button").Length == 0 && tab.Texts(".stage canvas, .bar, .inputs").Length == 3);
        tab.RequireQuiet();
    }

    public static void EachStepOfGrowthHasItsOwnCrack()
    {
        Tab.Require();
        using var folder = new Folder();
        folder.Write("p.toml", """
            physics = "plane-stress"
            order = 3
            shape = [{ box = { min = [-200, -200], max = [200, 200] } }, { crack = [[-1, 0], [1, 0]] }]
            material = [{ young = 1000, poisson = 0.3 }]
            boundary = [{ on = ["ymin", "ymax"], pressure = -1 }]
            growth = { steps = 1, length = 3 }
            """);
        ProblemFile.Load(folder["p.toml"]).Solve().SaveHtml(folder["p.html"]);
        using var tab = new Tab(folder["p.html"]);
        foreach (var (step, half) in new[] { ("step 1", 4), ("step 0", 1) })
        {
            tab.Choose("#frame", step);
            Near(double.Parse(tab.PointAtMark(".pin.crack")[0], CultureInfo.InvariantCulture), Math.Sqrt(Math.PI * half), 2e-3);
        }

        That(tab.Texts("figcaption").Contains("Growth"));
        tab.RequireQuiet();
    }

    public static void TheLinesOfAPickedFaceSelectThatFace()
    {
        Tab.Require();
        using var folder = new Folder();
        var shapes = $$"""
            shape = [{ name = 'base', box = { min = [0, 0, 0], max = [4, 4, 1] } }, { name = '{{Hostile}}', circle = { centre = [2, 2], radius = 1 }, z = [1, 3] }]
            """;
        folder.Sbfem("mesh", folder.Write("p.toml", shapes), "--html", "p.html");
        using var tab = new Tab(folder["p.html"]);
        Report Pasted(string more) => ProblemFile.Load(folder[folder.Write("q.toml", $"order = 2\n{shapes}\n{more}")]).Solve();

        tab.Click("#along-x");
        tab.Changes(() => tab.ClickAt(0.5, 0.35));
        var (facts, lines) = (tab.Texts(".part dd"), tab.Texts(".part pre"));
        That(facts.Contains("cylinder") && facts.Contains("12.57") && facts.Contains("6.2832"), string.Join('|', facts));
        var solution = Pasted($"{lines[0]}\nvalue = 0\n{lines[1]}\nsource = 1").Solution;
        Near(solution.Boundaries[0].Measure, 4 * Math.PI, 1e-3);
        Near(solution.Boundaries[0].Total[0], -2 * Math.PI, 1e-3);
        tab.Click(".part button");
        tab.WaitUntil("() => getSelection().toString().startsWith('[[boundary]]')");

        tab.Changes(() => tab.Click("#solid-1"));
        tab.ClickAt(0.5, 0.35);
        That(tab.Texts(".part").Length == 0);
        tab.Changes(() => tab.Click(".solids button"));
        tab.Changes(() => tab.Choose("#group", "zmin"));
        Near(Pasted($"{tab.Texts(".part pre")[0]}\nvalue = 0").Solution.Boundaries[0].Measure, 16, 1e-9);
        tab.Changes(() => tab.Choose("#cut", "x"));
        tab.Changes(() => tab.Click("#edges"));
        tab.RequireQuiet();
    }

    private static SymmetricTensor Kirsch(Point at)
    {
        var (q, angle) = (1 / ((at.X * at.X) + (at.Y * at.Y)), Math.Atan2(at.Y, at.X));
        var (c2, c4, s2, s4) = (Math.Cos(2 * angle), Math.Cos(4 * angle), Math.Sin(2 * angle), Math.Sin(4 * angle));
        return new(100 * (1 - (q * ((1.5 * c2) + c4)) + (1.5 * q * q * c4)), 100 * ((-q * ((c2 / 2) - c4)) - (1.5 * q * q * c4)), 0, 100 * ((-q * ((s2 / 2) + s4)) + (1.5 * q * q * s4)), 0, 0);
    }

    /// <summary>So many places at least have a value. Each is right to its doubt, and most doubts are at most <paramref name="usual"/>.</summary>
    private static void RequireValues(Pointed[] all, int least, Func<Point, double> exact, double usual)
    {
        That(all.Length >= least && 2 * all.Count(pointed => pointed.Doubt <= usual) > all.Length, string.Join('\n', all.AsEnumerable()));
        Array.ForEach(all, pointed => That(Math.Abs(pointed.Value - exact(pointed.At)) <= pointed.Doubt, $"{pointed} is {exact(pointed.At)}"));
    }

    private static void UseCommonControls(Tab tab)
    {
        tab.Changes(() => tab.Click("#edges"));
        tab.Changes(() => tab.Click("#symbols"));
        That(tab.Texts(".legend li").Length == 0);
        tab.Changes(() => tab.Press("#deformation", "End"));
        tab.Changes(() => tab.Type("#factor", "0"));
        That(tab.ValueOf("#deformation") == "0");
        tab.Changes(() => tab.Click("#peak"));
        That(tab.Ask<bool>("() => ['left', 'top'].every(side => Math.abs(parseFloat(document.querySelector('.pin.highest').style[side]) - 50) < 0.1)"), "the peak is in the middle");
        tab.Changes(() => tab.Click("#whole"));
        tab.Changes(tab.Zoom);
        tab.Changes(tab.Drag);
    }
}
