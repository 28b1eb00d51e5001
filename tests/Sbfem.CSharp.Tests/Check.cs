using System.Diagnostics;
using System.Text.Json;

namespace Sbfem.CSharp.Tests;

/// <summary>Thrown by a check that cannot run on this machine.</summary>
public sealed class SkipException(string message) : Exception(message);

internal sealed record Run(int Code, string Output, string Errors)
{
    public JsonElement Json() => Code == 0 ? JsonDocument.Parse(Output).RootElement : throw new InvalidOperationException($"exit {Code}: {Errors}");
}

/// <summary>A scratch folder to run programs in.</summary>
internal sealed class Folder : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("sbfem tests");

    public static string Tool => Path.Combine(AppContext.BaseDirectory, "sbfem.dll");

    public string[] Files => [.. folder.GetFiles().Select(file => file.Name).Order(StringComparer.Ordinal)];

    public string this[string name] => Path.Combine(folder.FullName, name);

    public string Write(string name, string text)
    {
        File.WriteAllText(this[name], text);
        return name;
    }

    public Process Start(string[] command, params (string Name, string Value)[] environment)
    {
        var info = new ProcessStartInfo(command[0], command[1..]) { RedirectStandardOutput = true, RedirectStandardError = true, WorkingDirectory = folder.FullName };
        Array.ForEach(environment, variable => info.Environment[variable.Name] = variable.Value);
        return Process.Start(info)!;
    }

    public Run Execute(string[] command, params (string Name, string Value)[] environment) => Finish(Start(command, environment));

    public Run Sbfem(params string[] arguments) => Execute(["dotnet", Tool, .. arguments]);

    public static Run Finish(Process process)
    {
        using (process)
        {
            var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
            if (!process.WaitForExit(TimeSpan.FromMinutes(3)))
            {
                process.Kill(entireProcessTree: true);
                throw new TimeoutException("The program hangs.");
            }

            return new(process.ExitCode, output.Result, errors.Result);
        }
    }

    public void Dispose() => folder.Delete(recursive: true);
}

internal static class Check
{
    public static string Root { get; } = Climb(new(AppContext.BaseDirectory));

    public static void That(bool holds, [System.Runtime.CompilerServices.CallerArgumentExpression(nameof(holds))] string claim = "")
    {
        if (!holds)
        {
            throw new InvalidOperationException("Not so: " + claim);
        }
    }

    public static void Near(double actual, double expected, double tolerance) =>
        That(Math.Abs(actual - expected) <= tolerance * Math.Abs(expected), $"{actual} is {expected} within {tolerance}");

    /// <summary>The action is refused with this code, and the message names this place or value of the input.</summary>
    public static void Refused(Action action, DiagnosticCode code, string named = "")
    {
        try
        {
            action();
        }
        catch (InputException refused)
        {
            That(refused.Diagnostic.Code == code && refused.Message.Contains(named, StringComparison.Ordinal), $"{refused.Diagnostic.Code}: {refused.Message}");
            return;
        }

        That(false, "it is refused");
    }

    public static void Throws<T>(Action action, [System.Runtime.CompilerServices.CallerArgumentExpression(nameof(action))] string call = "") where T : Exception
    {
        try
        {
            action();
        }
        catch (T)
        {
            return;
        }

        That(false, $"{call} throws {typeof(T).Name}");
    }

    /// <summary>The program ended with this code, and named this option, file or value exactly once.</summary>
    public static void Ended(Run run, int code, string part) =>
        That(run.Code == code && run.Errors.Split(part).Length == 2 && !run.Errors.Contains("   at ", StringComparison.Ordinal), $"exit {code} with \"{part}\", got {run}");

    /// <summary>A run with --json ended with this exit code and one message, and printed the code of its error.</summary>
    public static void Failed(Run run, int exit, string code)
    {
        Ended(run, exit, "error: ");
        That(JsonDocument.Parse(run.Output).RootElement.GetProperty("error").GetProperty("code").GetString() == code, run.ToString());
    }

    private static string Climb(DirectoryInfo folder) => File.Exists(Path.Combine(folder.FullName, "Sbfem.sln")) ? folder.FullName : Climb(folder.Parent!);
}
