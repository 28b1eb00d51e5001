namespace Sbfem;

/// <summary>Anything that Sbfem refuses or fails at. The message names the place, the cause and the mend.</summary>
public abstract class SbfemException : Exception
{
    private protected SbfemException(Diagnostic diagnostic) : base(diagnostic.NotNull().ToString()) => Diagnostic = diagnostic;

    /// <summary>The code, the place and the text.</summary>
    public Diagnostic Diagnostic { get; }
}

/// <summary>What was wrong with the input.</summary>
public enum InputFault
{
    /// <summary>A formula, selection, material or condition is wrong.</summary>
    Problem,
    /// <summary>A file is missing, damaged, or cannot be written.</summary>
    File,
    /// <summary>The cells do not form a body that can be solved on.</summary>
    Mesh,
    /// <summary>The input is past a stated limit, or would not fit in memory.</summary>
    TooLarge,
}

/// <summary>The input was refused.</summary>
public sealed class InputException(Diagnostic diagnostic) : SbfemException(diagnostic)
{
    /// <summary>A refusal with this code and text, and perhaps a place.</summary>
    public InputException(DiagnosticCode code, string text, string place = "") : this(new(code, place, text)) { }

    /// <summary>What kind of input was wrong.</summary>
    public InputFault Fault => Core.SbfemError.Of(Diagnostic.Inner) switch
    {
        { IsBadFile: true } => InputFault.File,
        { IsBadMesh: true } => InputFault.Mesh,
        { IsTooLarge: true } => InputFault.TooLarge,
        _ => InputFault.Problem,
    };
}

/// <summary>The input was accepted, and the computation did not succeed.</summary>
public sealed class ComputationException(Diagnostic diagnostic) : SbfemException(diagnostic)
{
    /// <summary>A failure with this text, which says what happened and what to try.</summary>
    public ComputationException(string text, DiagnosticCode code = DiagnosticCode.ComputationFailed) : this(new Diagnostic(code, "", text)) { }
}
