using System.CommandLine;
using Sbfem.Html;
using Sbfem.Petsc;
using Sbfem.Plotting;
using static Sbfem.Cli.CommonOptions;
using static Sbfem.Cli.PictureOptions;

namespace Sbfem.Cli;

internal static class SolveCommand
{
    private static readonly Option<int?> Order = new("--order") { Description = "The trace degree, in place of the problem's.", HelpName = "k", CustomParser = Whole };
    private static readonly Option<double?> Uncertainty = new("--uncertainty") { Description = "Refine until each reported number is known to this share.", HelpName = "u", CustomParser = Number };
    private static readonly Option<double?> Accuracy = new("--accuracy") { Description = "Refine until the relative error in the energy norm is below this.", HelpName = "e", CustomParser = Number };
    private static readonly Option<bool> Estimate = new("--estimate") { Description = "Estimate the error on the mesh and at the order as given." };
    private static readonly Option<int?> MaxUnknowns = new("--max-unknowns") { Description = "Stop refining before this many unknowns.", HelpName = "n", CustomParser = Whole };
    private static readonly Option<double?> MaxSeconds = new("--max-seconds") { Description = "Stop refining after this time.", HelpName = "s", CustomParser = Number };
    private static readonly Option<string> Out = new("--out") { Description = "Write the solution for ParaView (.vtu, or .pvtu under MPI); all modes, times or fields as .pvd; or as .sbfem, to load it again.", HelpName = "file" };
    private static readonly Option<int?> Resolution = new("--resolution") { Description = "Tiles along each edge and ray of a cell in that file.", HelpName = "n", CustomParser = Whole };
    private static readonly Option<string> Csv = new("--csv") { Description = "Write the problem's lines, or else K along its cracks' fronts or its probes, as CSV; or the cracks' growth, the modes, the history or the effective matrix.", HelpName = "file" };
    private static readonly Option<string> Case = new("--case") { Description = "Solve only this load case or combination. Without it, files and pictures show the one that governs.", HelpName = "name" };
    private static readonly Option<string> Method = Solver("petsc");
    private static readonly Option<string> PetscOptions = new("--petsc") { Description = "PETSc's own options, as in --petsc=\"-ksp_monitor\".", HelpName = "options" };

    public static Command Create()
    {
        var command = new Command("solve", "Solve a problem, and print a report.")
        {
            CommonOptions.Problem, Set, Case, Order, Uncertainty, Accuracy, Estimate, MaxUnknowns, MaxSeconds, CommonOptions.Mesh, Page, Out, Resolution, Plot, Show, Slice, Zoom, Deform, Csv, Json, Threads, Method, Tolerance, PetscOptions,
        };
        command.SetAction(parsed => parsed.GetValue(Method) == "petsc" ? RunOnPetsc(parsed) : RunAlone(parsed));
        return command;
    }

    private static int RunAlone(ParseResult parsed)
    {
        Launcher.RequireAlone("Add --solver petsc, or start it without mpirun.");
        Run(parsed, null);
        return 0;
    }

    private static int RunOnPetsc(ParseResult parsed)
    {
        const string Mend = "PETSc does not see the others: start it with the launcher of the MPI that PETSc was built with.";
        Launcher.SkipNetworks();
        var petsc = new PetscSolver((parsed.GetValue(PetscOptions) ?? "").Split(' ', StringSplitOptions.RemoveEmptyEntries));
        if (petsc.Ranks == 1)
        {
            Launcher.RequireAlone(Mend);
            Terminal.Warn(Launcher.SlurmTasks > 1 ? [$"This is one of {Launcher.SlurmTasks} Slurm tasks, and solves alone. {Mend}"] : []);
        }

        Launcher.Join(petsc);
        var code = 0;
        try
        {
            Run(parsed, petsc);
            Terminal.Warn(petsc.UnusedOptions().Select(name => $"PETSc had no use for the option {name}. Check its spelling."));
        }
        catch (InputException refused)
        {
            // All processes agree on bad input, so they can end MPI together, once the first has spoken. After any other
            // failure that could hang, and leaving without it makes the launcher end the job.
            code = Terminal.Refuse(refused);
        }

        petsc.Dispose();
        return code;
    }

    private static (string? Result, string? Picture, string? Page, string? Table, PlotOptions Drawn) OutputNames(ParseResult parsed)
    {
        if (Launcher.Ranks > 1 && new[] { Plot, Page }.FirstOrDefault(option => parsed.GetValue(option) is not null) is { } given)
        {
            throw new InputException(DiagnosticCode.Usage, $"{given.Name} needs the whole solution in one process. Write a .pvtu file, and open that in ParaView.");
        }

        var result = Launcher.Ranks > 1 ? Output(parsed, Out, ".pvtu", ".pvd") : Output(parsed, Out, ".vtu", ".pvtu", ".pvd", ".sbfem");
        return (result, Output(parsed, Plot, ".png", ".svg"), Output(parsed, Page, ".html", ".htm"), Launcher.IsFirst ? Output(parsed, Csv, ".csv") : parsed.GetValue(Csv), PictureOptions.Read(parsed));
    }

    private static void Run(ParseResult parsed, PetscSolver? shared)
    {
        var (path, usual) = (parsed.GetRequiredValue(CommonOptions.Problem), Settings(parsed, parsed.GetValue(Method)));
        var options = usual with { Solver = shared ?? usual.Solver, Interruption = Terminal.Interruption };
        var (result, picture, page, table, drawn) = Launcher.Agree(shared, () => OutputNames(parsed));
        var (order, mesh) = (HighestOrder(parsed), parsed.GetValue(CommonOptions.Mesh));

        // Refinement and its estimate need the whole mesh.
        var file = parsed.GetValue(Uncertainty) is null && parsed.GetValue(Accuracy) is null && !parsed.GetValue(Estimate)
            ? ProblemFile.LoadInParts(path, options, Parameters(parsed), order, mesh, Terminal.Progress, Terminal.Cancellation)
            : ProblemFile.LoadWithParameters(path, Parameters(parsed), order, mesh, options, Terminal.Progress, Terminal.Cancellation);
        file = parsed.GetValue(Case) is { } name ? file.InCase(name) : file;
        file = file with { Problem = Asked(parsed, file), KeepsSteps = page is not null };
        Terminal.Warn(file.StatedProblem is { Uncertainty: null, Accuracy: null } && file.Problem is { Uncertainty: null, Accuracy: null } and ({ MaxUnknowns: not null } or { MaxSeconds: not null }) ? ["A limit on unknowns or seconds does nothing without an uncertainty or an accuracy."] : []);
        Launcher.Agree(shared, () => Protect(file.InputFiles, Launcher.Ranks, result, picture, page, table));
        WarnIfIdle(parsed);
        var samples = table is null ? [] : file.LinePoints is { Count: > 0 } along ? along : file.Probes;
        if (table is not null && samples.Count == 0 && file.Analysis == Analysis.Static && !file.Problem.HasFronts)
        {
            throw new InputException(DiagnosticCode.Usage, $"{path}: --csv has nothing to write. Add lines or probes under [output].");
        }

        var isSeries = result?.EndsWith(".pvd", StringComparison.OrdinalIgnoreCase) == true;
        var hasSeveral = file.Analysis is Analysis.Modes or Analysis.Homogenization;
        var isTransient = file.Analysis == Analysis.Transient;
        if (result is not null && (isSeries ? !hasSeveral && !isTransient : hasSeveral))
        {
            var mend = isSeries ? "A .pvd file is for modes, periodic cells and transient problems. End the name with " + (Launcher.Ranks > 1 ? ".pvtu." : ".vtu.") : $"{(file.Analysis == Analysis.Modes ? "Modes" : "The fields of a periodic cell")} are written as a series. End the name with .pvd.";
            throw new InputException(DiagnosticCode.WrongFileName, $"--out {result}: {mend}");
        }

        // Reading a large mesh leaves much garbage, and reusing its pages is far cheaper than touching new ones.
        if (GC.GetTotalMemory(false) > 30_000_000)
        {
            GC.Collect();
        }

        using var steps = new StepFiles(isSeries ? new(result!, parsed.GetValue(Resolution)) : null, table, shared);
        var report = Within(path, () => isTransient ? file.SolveInTime(steps.Add, options, Terminal.Progress, Terminal.Cancellation) : file.Solve(options, Terminal.Progress, Terminal.Cancellation));
        Terminal.Warn(report.Warnings);
        Terminal.Print(parsed.GetValue(Json) ? report.ToJson() : report.ToString());
        if (page is not null)
        {
            Terminal.Progress?.Report(new("page", 0));
            report.SaveHtml(page, cancellation: Terminal.Cancellation);
        }

        report = report is { Cases: { } cases, Spectrum: null } ? report.Parts.First(part => part.Name == cases.Governing).Report : report;
        if (result is not null)
        {
            report.Spectrum?.Save(result, parsed.GetValue(Resolution));
            report.Effective?.Save(result, parsed.GetValue(Resolution));
        }

        if (result is not null && !isSeries)
        {
            report.Solution.Save(result, parsed.GetValue(Resolution), Terminal.Cancellation);
        }

        if (table is not null && !isTransient)
        {
            SaveTable(report, table, samples, file.LinePoints.Count > 0);
        }

        if (picture is not null)
        {
            Draw(report, file.Probes.Count > 0, picture, drawn);
        }
    }

    private static void SaveTable(Report report, string path, IReadOnlyList<Point> samples, bool hasLines)
    {
        if (Launcher.IsFirst)
        {
            report.Growth?.SaveCsv(path);
            report.Spectrum?.SaveCsv(path);
            report.Effective?.SaveCsv(path);
        }

        if (report is { Growth: null, Spectrum: null, Effective: null } && !hasLines && (samples.Count == 0 || report.Solution.CrackFronts.Any(front => front.Crack is not null)))
        {
            report.Solution.SaveFrontsCsv(path);
        }
        else if (report is { Growth: null, Spectrum: null, Effective: null } && (Launcher.IsFirst || report.Solution.Problem.Mesh.IsPart))
        {
            Terminal.Warn(report.Solution.FirstDiagnosticAt(samples.Take(2000), report.Diagnostics) is { } warning ? [warning.ToString()] : []);
            report.Solution.SaveCsv(path, samples);
        }
    }

    /// <summary>The order that the file is loaded for; 1 leaves that to the file, and the cells to the solver.</summary>
    private static int HighestOrder(ParseResult parsed) =>
        parsed.GetValue(Order) is null && parsed.GetValue(Accuracy) is null && !parsed.GetValue(Estimate) ? 1 : Math.Max(parsed.GetValue(Order) ?? 1, parsed.GetValue(Accuracy) is null ? 2 : 3);

    /// <summary>The file's problem, as the options change it. A picture of the error needs an estimate.</summary>
    private static Problem Asked(ParseResult parsed, ProblemFile file)
    {
        var (order, accuracy, estimate) = (parsed.GetValue(Order), parsed.GetValue(Accuracy), parsed.GetValue(Estimate));
        var uncertainty = parsed.GetValue(Uncertainty);
        var given = order is null && uncertainty is null && accuracy is null && !estimate ? file.Problem : file.StatedProblem;
        return given with
        {
            Order = order ?? given.Order,
            Uncertainty = uncertainty ?? (estimate || accuracy is not null ? null : given.Uncertainty),
            Accuracy = accuracy ?? (estimate || uncertainty is not null ? null : given.Accuracy),
            EstimateError = estimate || given.EstimateError || (parsed.GetValue(Show) == "error" && parsed.GetValue(Plot) is not null),
            MaxUnknowns = parsed.GetValue(MaxUnknowns) ?? given.MaxUnknowns,
            MaxSeconds = parsed.GetValue(MaxSeconds) ?? given.MaxSeconds,
        };
    }

    /// <summary>A transient problem with probes gets their histories and a cracked solid its fronts, unless an option asks for the field.</summary>
    private static void Draw(Report report, bool hasProbes, string path, PlotOptions options)
    {
        if (report.Spectrum is { } spectrum)
        {
            spectrum.Plot(path, options);
        }
        else if (report.Effective is { } effective)
        {
            effective.Plot(path, options);
        }
        else if (report.History is { } history && hasProbes && options == new PlotOptions())
        {
            history.Plot(path);
        }
        else if (report.Growth is { Fronts: [{ Count: > 0 }, ..] } growth && options == new PlotOptions())
        {
            growth.PlotFronts(path);
        }
        else if (report.Solution.CrackFronts.Any(front => front.Points.Count > 0) && options == new PlotOptions())
        {
            report.Solution.PlotFronts(path);
        }
        else
        {
            report.Solution.Plot(path, options, Terminal.Cancellation);
        }
    }
}
