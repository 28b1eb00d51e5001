using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Sbfem.Cli;

/// <summary>Messages, progress, Ctrl-C and exit codes. Under an MPI launcher only the first process speaks.</summary>
internal sealed class Terminal : IProgress<SolveProgress>
{
    private const int Failed = 1, BadInput = 2, Cancelled = 130;
    private static readonly Terminal Instance = new();
    private static readonly CancellationTokenSource Stop = new();
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private long nextShown = 700;
    private int width = 16;
    private bool showing;

    public static CancellationToken Cancellation => Stop.Token;

    public static Interruption Interruption { get; } = new();

    /// <summary>Whether a refusal or a failure is printed as JSON too.</summary>
    public static bool PrintsJson { get; set; }

    public static IProgress<SolveProgress>? Progress => Console.IsErrorRedirected || !Launcher.IsFirst ? null : Instance;

    /// <summary>Runs a command, and turns what goes wrong into one message and an exit code.</summary>
    public static int Run(Func<int> command)
    {
        try
        {
            using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Cancel);
            using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Cancel);
            return command();
        }
        catch (OperationCanceledException)
        {
            Say("cancelled");
            return Cancelled;
        }
        catch (Exception failure)
        {
            var cause = failure is SbfemException ? failure.Message : $"Sbfem failed unexpectedly ({failure.GetType().Name}: {failure.Message}). Please report this, with the input.";
            if (!Launcher.IsFirst)
            {
                // If the first process failed alike, it speaks, and the launcher ends this one meanwhile.
                Thread.Sleep(3000);
            }

            Instance.Clear();
            Console.Error.WriteLine(Plain("error: " + cause));
            PrintError((failure as SbfemException)?.Diagnostic ?? new(DiagnosticCode.ComputationFailed, "", cause));
            return failure is InputException ? BadInput : Failed;
        }
    }

    /// <summary>Reports bad input that all processes know of, and gives the exit code.</summary>
    public static int Refuse(InputException refused)
    {
        Say("error: " + refused.Message);
        PrintError(refused.Diagnostic);
        return BadInput;
    }

    public static void Print(string text)
    {
        Instance.Clear();
        PrintsJson = false;
        if (Launcher.IsFirst)
        {
            Console.Out.WriteLine(Plain(text));
        }
    }

    public static void Warn(IEnumerable<string> warnings)
    {
        foreach (var warning in warnings)
        {
            Say("warning: " + warning);
        }
    }

    public void Report(SolveProgress value)
    {
        lock (clock)
        {
            if (clock.ElapsedMilliseconds >= nextShown)
            {
                (nextShown, showing) = (clock.ElapsedMilliseconds + 100, true);
                width = Math.Max(width, value.Stage.Length);
                Console.Error.Write($"\r{value.Stage.PadRight(width)} [{new string('#', (int)(20 * Math.Clamp(value.Fraction, 0, 1))),-20}] {clock.Elapsed.TotalSeconds,5:F0} s");
            }
        }
    }

    /// <summary>Once a report has been printed, a second object would spoil its JSON.</summary>
    private static void PrintError(Diagnostic error)
    {
        if (PrintsJson)
        {
            Print(error.ToErrorJson());
        }
    }

    /// <summary>Text from a user's file must not steer the terminal.</summary>
    private static string Plain(string text) => string.Concat(text.Select(letter => char.IsControl(letter) && letter != '\n' ? ' ' : letter));

    private static void Say(string text)
    {
        Instance.Clear();
        if (Launcher.IsFirst)
        {
            Console.Error.WriteLine(Plain(text));
        }
    }

    /// <summary>
    /// Refinement that has a step ends with it, and a second signal cancels. A stage that does not look at the token in time is
    /// cut short; files being written are removed on exit.
    /// </summary>
    private static void Cancel(PosixSignalContext context)
    {
        context.Cancel = true;
        if (context.Signal == PosixSignal.SIGINT && Interruption.Request())
        {
            return;
        }

        Stop.Cancel();
        new Thread(() =>
        {
            Thread.Sleep(400);
            Say("cancelled");
            Environment.Exit(Cancelled);
        })
        { IsBackground = true }.Start();
    }

    private void Clear()
    {
        lock (clock)
        {
            if (showing)
            {
                Console.Error.Write($"\r{new string(' ', width + 32)}\r");
            }

            showing = false;
        }
    }
}
