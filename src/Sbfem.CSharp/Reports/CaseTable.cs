namespace Sbfem.Reports;

/// <summary>The main numbers of all load cases, side by side.</summary>
internal static class CaseTable
{
    public static string[][] Rows(LoadCases cases)
    {
        static string Of(Extreme? extreme) => extreme is null ? "" : Writing.Known([extreme.Value], extreme.Uncertainty);
        var isElastic = cases.Solutions[0] is ElasticitySolution;
        var hasStrength = cases.Solutions[0].Problem.Inner.Materials.Any(material => material.Strength is not null);

        string[] RowOf(string name, Solution solution) =>
        [
            name, Of(solution.Extremes.Max), Of(isElastic ? solution.Extremes.Displacement : solution.Extremes.Min),
            .. hasStrength ? [solution.Materials.Select(material => material.SafetyFactor).MinBy(factor => factor?.Values[0])?.ToString() ?? ""] : Array.Empty<string>(),
            name == cases.Governing ? "governs" : "",
        ];

        return
        [
            ["case", isElastic ? "highest von Mises" : "highest value", isElastic ? "largest displacement" : "lowest value", hasStrength ? "factor of safety" : ""],
            .. cases.Names.Zip(cases.Solutions, RowOf),
        ];
    }
}
