namespace Sbfem.Reports;

/// <summary>The main numbers of all load cases, side by side.</summary>
internal static class CaseTable
{
    public static string[][] Rows(LoadCases cases)
    {
        static string Of(Extreme? extreme) => extreme is null ? "" : Writing.Known([extreme.Value], extreme.Uncertainty);
        var isElastic = cases.Solutions[0] is ElasticitySolution;
        var hasStrength = cases.Solutions[0].Problem.Inner.Materials.Any(material => material.Strength is not null);
        var hasFronts = cases.Solutions[0].CrackFronts.Any(front => front.Points.Count > 0);

        static string HighestK(Solution solution) => solution.CrackFronts.SelectMany(front => front.Points).MaxBy(point => point.K1) is { } top
            ? Writing.Known([top.K1], top.Uncertainty.K1)
            : "";

        string[] RowOf(string name, Solution solution) =>
        [
            name, Of(solution.Extremes.Max), Of(isElastic ? solution.Extremes.Displacement : solution.Extremes.Min),
            .. hasFronts ? [HighestK(solution)] : Array.Empty<string>(),
            .. hasStrength ? [solution.Materials.Select(material => material.SafetyFactor).MinBy(factor => factor?.Values[0])?.ToString() ?? ""] : Array.Empty<string>(),
            name == cases.Governing ? "governs" : "",
        ];

        return
        [
            ["case", isElastic ? "highest von Mises" : "highest value", isElastic ? "largest displacement" : "lowest value",
                .. hasFronts ? ["highest K1"] : Array.Empty<string>(), hasStrength ? "factor of safety" : ""],
            .. cases.Names.Zip(cases.Solutions, RowOf),
        ];
    }
}
