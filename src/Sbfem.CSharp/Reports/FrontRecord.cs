using static Sbfem.Writing;

namespace Sbfem.Reports;

/// <summary>A point of a crack's front.</summary>
internal sealed class FrontPointRecord(FrontPoint point)
{
    public double[] At => point.At.Parts(3);
    public double Distance => point.Distance;
    public double K1 => point.K1;
    public double K2 => point.K2;
    public double K3 => point.K3;
    public double EnergyReleaseRate => point.EnergyReleaseRate;
    public Dictionary<string, double>? Uncertainty => Json.Uncertainties(
        ("k1", point.Uncertainty.K1), ("k2", point.Uncertainty.K2), ("k3", point.Uncertainty.K3), ("energy_release_rate", point.Uncertainty.EnergyReleaseRate));
}

/// <summary>A crack's front, with K along it or the reason why that is not known.</summary>
internal sealed class FrontRecord(CrackFront front)
{
    public string? Crack => front.Crack;
    public double Length => front.Length;
    public bool Closed => front.IsClosed;
    public string? Reason => front.Reason;
    public FrontPointRecord? Highest => front.Highest is { } point ? new(point) : null;
    public FrontPointRecord[] Points => [.. front.Points.Select(point => new FrontPointRecord(point))];

    /// <summary>For a front that has points.</summary>
    public Answer Answer(UnitLabels units)
    {
        var top = front.Points.MaxBy(point => point.K1)!;
        return new("highest K1", Known([top.K1], top.Uncertainty.K1), units.Intensity, $"at {Place(top.At)}", top.K1);
    }

    /// <summary>The highest K1, and those of K2 and K3 that are not zero within their uncertainties.</summary>
    public IEnumerable<string[]> Rows(int index)
    {
        var title = $"front {index + 1}";
        var shape = $"{(Crack is null ? "" : $"of {Crack}, ")}{(Closed ? "a loop " : "")}{Brief(Length, "G5")} long";
        if (front.Highest is not { } worst)
        {
            return [[title, $"{shape}, through {Place(front.Middle)}; no K, since {Reason}"]];
        }

        string Highest(string name, Func<FrontPoint, double> value, Func<FrontUncertainty, double> doubt, Func<double, double> size)
        {
            var top = front.Points.MaxBy(point => size(value(point)))!;
            return $"{name} {Known([value(top)], doubt(top.Uncertainty))} at {Place(top.At)}";
        }

        bool Shows(Func<FrontPoint, double> value, Func<FrontUncertainty, double> doubt) => front.Points.Any(point => Math.Abs(value(point)) > doubt(point.Uncertainty));
        string?[] lines =
        [
            $"{Highest("highest K1", point => point.K1, doubt => doubt.K1, value => value)}; {Highest("lowest", point => point.K1, doubt => doubt.K1, value => -value)}",
            Shows(point => point.K2, doubt => doubt.K2) ? Highest("largest K2", point => point.K2, doubt => doubt.K2, Math.Abs) : null,
            Shows(point => point.K3, doubt => doubt.K3) ? Highest("largest K3", point => point.K3, doubt => doubt.K3, Math.Abs) : null,
            $"highest G {Known([worst.EnergyReleaseRate], worst.Uncertainty.EnergyReleaseRate)} at {Place(worst.At)}",
        ];
        return [[title, shape], .. lines.OfType<string>().Select(line => new[] { "", line })];
    }

    private string Place(Point at) => Rounded(at.Parts(3), 10 * Length);
}
