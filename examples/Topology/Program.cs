// dotnet run --project examples/Topology
// Finds the stiffest cantilever that fills half of its box. Each cell has a density, and a modulus that grows with its cube
// (Bendsøe's SIMP). The sensitivities are smoothed, and the densities follow the optimality criterion.
using Sbfem;

const int Columns = 72, Rows = 24, Passes = 60;
const double Share = 0.5, Penalty = 3, Radius = 1.8, Move = 0.2, Least = 0.01;

var mesh = Mesh.Grid((0, 0), (Columns, Rows), Columns, Rows);
var centres = mesh.GetCentres();
var neighbours = centres.Select(Near).ToArray();
var density = centres.Select(_ => Share).ToArray();

// Where the modulus changes from cell to cell, every vertex would be a singular point.
var beam = (ElasticityProblem.PlaneStress(mesh, order: 1) with { FindSingularities = false })
    .WithDisplacement("xmin", 0, 0)
    .WithForce("xmax" & Selection.Where("y > 10 and y < 14"), 0, -1);

using var prepared = Design().Prepare();
for (var pass = 0; pass <= Passes; pass++)
{
    var solution = prepared.Solve(Design());
    if (pass % 20 == 0)
    {
        Console.WriteLine($"pass {pass,2}: compliance {solution.Energy:F1}");
    }

    // The compliance falls by Penalty × energy / density for each unit of density that a cell gains.
    var energies = solution.GetCellEnergies();
    var gains = neighbours.Select((near, cell) => Penalty * near.Sum(own => own.Weight * energies[own.Cell]) / near.Sum(own => own.Weight) / density[cell]);
    density = Improved([.. gains]);
}

foreach (var row in Enumerable.Range(0, density.Length).GroupBy(cell => (int)centres[cell].Y / 2).OrderByDescending(row => row.Key))
{
    Console.WriteLine(string.Concat(row.GroupBy(cell => centres[cell].X).OrderBy(pair => pair.Key).Select(pair => " .:+#"[(int)(4.99 * pair.Average(cell => density[cell]))])));
}

ElasticityProblem Design() => beam.WithMaterial(Field.PerCell(mesh, [.. density.Select(own => Math.Pow(own, Penalty))]), poisson: 0.3);

(int Cell, double Weight)[] Near(Point centre) =>
    [.. centres.Select((other, cell) => (Cell: cell, Weight: Radius - double.Hypot(other.X - centre.X, other.Y - centre.Y))).Where(own => own.Weight > 0)];

// Bisects for the price of material at which just the given share is used.
double[] Improved(double[] gains)
{
    double[] At(double price) => [.. density.Zip(gains, (own, gain) => Math.Clamp(own * Math.Sqrt(gain / price), Math.Max(Least, own - Move), Math.Min(1, own + Move)))];

    var (low, high) = (1e-9, 1e9);
    while (high > 1.0001 * low)
    {
        var price = Math.Sqrt(low * high);
        (low, high) = At(price).Average() > Share ? (price, high) : (low, price);
    }

    return At(high);
}
