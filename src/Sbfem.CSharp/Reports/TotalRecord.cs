using static Sbfem.Writing;

namespace Sbfem.Reports;

/// <summary>What passes through a boundary or a point: the flux in diffusion, and the force in elasticity.</summary>
internal sealed class TotalRecord(string name, double? measure, IReadOnlyList<double> total, double? uncertainty, ExtremesRecord? extremes, Measured? moment = null, Measured? mean = null,
    FaceMotion? motion = null, ContactResult? contact = null)
{
    public string? Name => string.IsNullOrEmpty(name) ? null : name;
    public double? Measure => measure;
    public double? Flux => total.Count == 1 ? total[0] : null;
    public double[]? Force => total.Count == 1 ? null : [.. total];
    public Measured? Moment => moment;
    public Measured? Mean => mean;
    public Measured? Displacement => motion?.Displacement;
    public Measured? Rotation => motion?.Rotation;
    public Measured? MaxPressure => contact?.MaxPressure;
    public double[]? MaxPressureAt => contact?.At?.Parts(total.Count);
    public Measured? ContactMeasure => contact?.Measure;

    public Dictionary<string, double>? Uncertainty => Json.Uncertainties(
        (Quantity, uncertainty), ("moment", moment?.Uncertainty), ("mean", mean?.Uncertainty), ("displacement", Displacement?.Uncertainty), ("rotation", Rotation?.Uncertainty),
        ("max_pressure", MaxPressure?.Uncertainty), ("contact_measure", ContactMeasure?.Uncertainty));

    public ExtremesRecord? Extremes => extremes;

    internal string Quantity => total.Count == 1 ? "flux" : "force";
    internal IReadOnlyList<double> Total => total;

    /// <summary>With their extremes if those are given, and with their moments and means if it <paramref name="isSteady"/>.</summary>
    public static TotalRecord[] OfBoundaries(Solution solution, IReadOnlyList<Extremes>? extremes, bool isSteady = false)
    {
        var (moments, means) = isSteady ? ((solution as ElasticitySolution)?.Moments ?? [], solution.Means) : ([], []);
        var motions = solution is ElasticitySolution { Problem.Inner.HasRigidFaces: true } elastic ? elastic.Motions : [];
        var supports = (solution as ElasticitySolution)?.Supports ?? [];
        return
        [
            .. solution.Boundaries.Zip(solution.Problem.Inner.Boundaries).Select((pair, i) => new TotalRecord(
                pair.Second.Name, pair.First.Measure, pair.First.Total, pair.First.Uncertainty, extremes is null ? null : new(extremes[i], solution),
                moments.ElementAtOrDefault(i), means.ElementAtOrDefault(i), motions.ElementAtOrDefault(i), supports.ElementAtOrDefault(i))),
        ];
    }

    public static TotalRecord[] OfSections(Solution solution) =>
        [.. solution.Sections.Zip(solution.Problem.Inner.Sections, (found, asked) => new TotalRecord(asked.Name, found.Measure, found.Total.Values, found.Total.Uncertainty, null, found.Moment))];

    public static TotalRecord[] OfContacts(Solution solution) => solution is ElasticitySolution elastic
        ? [.. elastic.Contacts.Zip(solution.Problem.Inner.Contacts, (found, asked) => new TotalRecord(asked.Name, null, found.Force.Values, found.Force.Uncertainty, null, contact: found))]
        : [.. ((solution as DiffusionSolution)?.Contacts ?? []).Zip(solution.Problem.Inner.Contacts, (found, asked) => new TotalRecord(asked.Name, found.Measure, found.Total.Values, found.Total.Uncertainty, null))];

    public static TotalRecord[] OfPoints(Solution solution) =>
    [
        .. solution.PointTotals.Zip(solution.Problem.Inner.Points).Select((pair, i) =>
            new TotalRecord(pair.Second.Name, null, pair.First, solution.Estimate?.PointUncertainties[i], null)),
    ];

    public override string ToString()
    {
        var varies = Flux is not null && mean is not null && extremes is { IsLevel: false };
        return $"{Quantity} {Known(total, uncertainty)}{(measure is { } size ? $" over {Brief(size)}" : "")}{(moment is null ? "" : $", moment {moment}")}{(varies ? $", mean {mean}" : "")}{extremes?.Lowest}{(motion is null ? "" : $"; {motion}")}{(contact is null ? "" : $"; {contact.Pressure}")}";
    }
}
