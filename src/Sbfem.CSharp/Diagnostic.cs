namespace Sbfem;

/// <summary>A refusal, a failure or a warning.</summary>
/// <param name="Code">What it is about. A program should go by this, since the texts may change.</param>
/// <param name="Place">The file, the line or the entry that it is about. It is empty if that is the whole problem.</param>
/// <param name="Text">The cause and the mend, for people.</param>
public sealed record Diagnostic(DiagnosticCode Code, string Place, string Text)
{
    internal Core.Diagnostic Inner => new(Code, Place, Text);

    /// <summary>The place and the text.</summary>
    public override string ToString() => Inner.ToString();

    /// <summary>One JSON object, whose key <c>error</c> holds this diagnostic. The command prints it when it refuses or fails.</summary>
    public string ToErrorJson() => Reports.Json.Write(new Reports.ErrorRecord(this));

    internal static Diagnostic Of(Core.Diagnostic inner) => new(inner.Code, inner.Place, inner.Text);
}
