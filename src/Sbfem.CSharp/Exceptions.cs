namespace Sbfem;

/// <summary>Anything that Sbfem refuses or fails at. The message names the place, the cause and the mend.</summary>
public abstract class SbfemException : Exception
{
    private protected SbfemException(string message) : base(message) { }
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
/// <param name="message">The place, the cause and the mend.</param>
/// <param name="fault">What kind of input was wrong.</param>
public sealed class InputException(string message, InputFault fault = InputFault.Problem) : SbfemException(message)
{
    /// <summary>What kind of input was wrong.</summary>
    public InputFault Fault { get; } = fault;
}

/// <summary>The input was accepted, and the computation did not succeed.</summary>
/// <param name="message">What happened, and what to try.</param>
public sealed class ComputationException(string message) : SbfemException(message);
