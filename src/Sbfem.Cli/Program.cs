using System.CommandLine;
using Sbfem;
using Sbfem.Cli;

Launcher.KeepOutputPlain();
HugePages.Request();
var root = new RootCommand("""
    Solves diffusion and elasticity problems with the Scaled Boundary Finite Element Method.

    Examples:
      sbfem new thermal-bridge
      sbfem solve thermal-bridge.toml --html bridge.html --out bridge.vtu
      sbfem study thermal-bridge.toml --orders 1..4 --levels 2
      sbfem mesh part.step --html part.html

    Exit codes: 0 done, 1 the computation failed, 2 bad input or usage, 130 cancelled.
    """)
{
    SolveCommand.Create(), ShowCommand.Create(), StudyCommand.Create(), MeshCommand.Create(), NewCommand.Create(),
};

var parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new() { ResponseFileTokenReplacer = null });
Terminal.PrintsJson = parsed.GetResult(CommonOptions.Json) is { Implicit: false };
if (Terminal.PrintsJson)
{
    _ = Task.Run(Report.PrepareJson);
}

return Terminal.Run(() => CommonOptions.Fault(parsed) is { } fault
    ? throw new InputException(DiagnosticCode.Usage, $"{fault} See \"sbfem --help\".")
    : parsed.Invoke(new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null }));
