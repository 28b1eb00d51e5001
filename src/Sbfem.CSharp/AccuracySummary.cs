using System.Text.Json;
using static Sbfem.Writing;

namespace Sbfem;

/// <summary>What a report says of the refinement of a solution or of modes.</summary>
internal sealed record AccuracySummary(IReadOnlyList<AccuracyStep> Steps, StopReason Stop, Problem Asked)
{
    private static readonly string[] StopNames = ["not asked", "reached", "round-off", "memory", "unknowns", "seconds", "infinite energy", "no progress", "model", "interrupted"];

    public override string ToString()
    {
        var steps = Steps.Count == 1 ? "1 step" : $"{Steps.Count} steps";
        var outcome = Stop == StopReason.Reached ? $"reached in {steps}" : $"not reached in {steps} ({StopNames[(int)Stop]})";
        var error = $"error about {Brief(Steps[^1].Error, "0.0e0")}";
        var known = Steps[^1].Uncertainty is { } share && double.IsFinite(share) ? $"numbers known to {Brief(100 * share, "G2")}%" : error;
        return Asked.Accuracy is { } accuracy ? $"{error}; {Brief(accuracy, "0.###e0")} {outcome}"
            : Asked.Uncertainty is { } uncertainty ? $"{known}; {Brief(100 * uncertainty)}% {outcome}" : error;
    }

    public void Write(Utf8JsonWriter json)
    {
        json.WriteStartObject("accuracy");
        json.Number("error", Steps[^1].Error);
        json.Number("asked", Asked.Accuracy ?? Asked.Uncertainty);
        json.Number("uncertainty", Steps[^1].Uncertainty);
        json.WriteBoolean("reached", Stop == StopReason.Reached);
        json.WriteString("stop", StopNames[(int)Stop]);
        json.Objects("steps", Steps, step =>
        {
            json.WriteNumber("dofs", step.Dofs);
            json.WriteNumber("cells", step.Cells);
            json.WriteNumber("order", step.Order);
            json.Number("error", step.Error);
            json.Number("uncertainty", step.Uncertainty);
            json.Number("seconds", step.Seconds);
        });
        json.WriteEndObject();
    }
}
