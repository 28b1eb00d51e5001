namespace Sbfem.Reports;

/// <summary>One of the numbers that a run is made for. A page shows these first.</summary>
/// <param name="Name">What it is.</param>
/// <param name="Value">Its digits and its uncertainty.</param>
/// <param name="Unit">Null if it has none, or that is not known.</param>
/// <param name="Note">Where it lies, or what else must be said of it.</param>
/// <param name="Severity">Of several load cases, the one in which this is greatest is shown.</param>
internal sealed record Answer(string Name, string Value, string? Unit, string Note, double Severity = 0);
