// dotnet run --project examples/Tutorial
// The C# of the README and of docs/csharp.md.
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using Sbfem;
using Sbfem.Plotting;

var mesh = Mesh.FromShapes(
    Shape.Box((-100, -50), (100, 50)),
    Shape.Circle((0, 0), radius: 10).AsHole(),
    Shape.Crack((0, 0), (0, 25)));

var tension = ElasticityProblem.PlaneStress(mesh)
    .WithMaterial(young: 210e3, poisson: 0.3)
    .WithDisplacement("xmin", 0, 0)
    .WithTraction("xmax", 100, 0);

var cracked = (tension with { Accuracy = 1e-5 }).Solve();
Console.WriteLine($"K1 = {cracked.CrackTips[0].Singularity?.K1:F1}");

var plate = new DiffusionProblem(Mesh.Load("examples/plate.msh"), order: 4)
    .WithConductivity(52)
    .WithValue("base", 100)
    .WithConvection("sides", coefficient: 25, ambient: 20)
    .WithConvection("channel", coefficient: 750, ambient: 10)
    .Solve();

Console.WriteLine($"{plate.ValueAt(0.6, 0.2):F2} °C, {plate.FluxThrough("base"):F0} W/m");
plate.Save("plate.vtu");

var layered = new DiffusionProblem(Mesh.Voronoi((0, 0), (1, 1), cells: 200), order: 3)
    .WithConductivity([[2, 0.5], [0.5, 1]])
    .WithSource("sin(pi*x)", Selection.Where("y > 0.5") & !Selection.Where(p => p.X > 0.8))
    .WithValue(Selection.Groups("xmin", "xmax"), p => p.X * p.Y);

var twoCells = Mesh.FromPolygons([(0, 0), (1, 0), (2, 0), (2, 1), (1, 1), (0, 1)], [[0, 1, 4, 5], [1, 2, 3, 4]])
    .WithCellGroup("insulation", [1]);
var wall = new DiffusionProblem(twoCells).WithConductivity(0.25, "insulation").WithValue("xmin", 20).WithValue("xmax", 0).Solve();

Console.WriteLine(string.Join(", ", wall.GetVertexValues().Select(value => $"{value:F0}")));
Console.WriteLine(string.Join(", ", wall.ValuesAt([(0.5, 0.5), (1.5, 0.5)]).Select(value => $"{value:F0}")));

var layers = Mesh.Grid((0, 0), (3, 1), 3, 1).WithInnerFacetGroup("joint", Selection.Where("x == 1"));
var rod = new DiffusionProblem(layers).WithConductivity(Field.PerCell(layers, [1, 2, 2])).WithValue("xmin", 8).WithValue("xmax", 0).Solve();
Console.WriteLine($"energies {string.Join(", ", rod.GetCellEnergies().Select(part => $"{part:F0}"))}; across the joint {rod.FluxThrough("joint"):F0}");

plate.Save("plate.sbfem");
var whole = (DiffusionSolution)Solution.Load("plate.sbfem");
var detail = new DiffusionProblem(Mesh.Grid((0.5, 0.1), (0.6, 0.3), 2, 4), order: 4).WithValue(Selection.All, whole.AsField()).Solve();
Console.WriteLine($"whole {whole.ValueAt(0.55, 0.2):F2}, submodel {detail.ValueAt(0.55, 0.2):F2}");

var strip = Mesh.Grid((0, -200), (100, 200), 4, 16).Cut("y == 0 and x < 50");
var pulled = ElasticityProblem.PlaneStrain(strip, order: 5)
    .WithMaterial(young: 210e3, poisson: 0.3)
    .WithPressure(Selection.Groups("ymin", "ymax"), -100)
    .Solve();

Console.WriteLine($"K1 = {pulled.CrackTips[0].Singularity?.K1:F0}, von Mises {pulled.StressAt(75, 0).VonMises:F0}");
pulled.Plot("crack.png");

var flawed = ElasticityProblem.Solid(Mesh.Grid((0, 0, -40), (40, 10, 40), 2, 1, 4))
    .WithMaterial(young: 210e3, poisson: 0.3)
    .WithPressure(Selection.Groups("zmin", "zmax"), -100)
    .WithCrack(Crack.Circle(centre: (0, 0, 0), normal: (0, 0, 1), radius: 2));

var front = (flawed with { Uncertainty = 0.01 }).Solve().CrackFronts[0];
Console.WriteLine($"K1 is at most {front.Points.Max(point => point.K1) / 100:F1} times the stress");

var beam = ElasticityProblem.Solid(Mesh.Grid((0, 0, 0), (10, 1, 1), 20, 2, 2))
    .WithMaterial(young: 1000, poisson: 0)
    .WithDisplacement("xmin", 0, 0, 0);
using var prepared = beam.Prepare();
foreach (var load in new[] { 1.0, 2.0 })
{
    var bent = prepared.Solve(beam.WithTraction("xmax", 0, 0, -load));
    Console.WriteLine($"load {load}: tip {bent.DisplacementAt(10, 0.5, 0.5).Z:F2}, reused {bent.ReusedStiffness}");
}

using var stop = new CancellationTokenSource(TimeSpan.FromMinutes(5));
try
{
    var options = new SolveOptions { Threads = 2, Solver = LinearSolver.Iterative };
    var progress = new Progress<SolveProgress>(step => Console.Error.WriteLine(step.Stage));
    await layered.WithFlux("top", 1).SolveAsync(options, progress, stop.Token);
}
catch (InputException refused)
{
    Console.WriteLine(refused.Diagnostic.Code);
    Console.WriteLine(refused.Message);
}

var asked = new DiffusionProblem(Mesh.Grid((0, 0), (1, 1), 2, 2)) { Accuracy = 1e-6 }
    .WithSource(1)
    .WithValue(Selection.All, 0)
    .Solve();
var estimate = asked.Estimate!;
Console.WriteLine($"{estimate.Stop}: {asked.ValueAt((0.5, 0.5)):F7}, sure to 1e-7: {estimate.UncertaintyAt((0.5, 0.5)).Value < 1e-7}");

Field exact = "exp(x) * sin(y)";
var study = Study.Run(
    level => new DiffusionProblem(Mesh.Grid((0, 0), (1, 1), 2 << level, 2 << level)).WithValue(Selection.All, exact),
    orders: [1, 2, 3], levels: 3, exact: [exact]);
Console.WriteLine("rates " + string.Join(", ", study.Rows.Where(row => row.Level == 2).Select(row => $"{row.Rates?.Energy:F1}")));

var own = new DiffusionProblem(Mesh.Grid((0, 0), (1, 1), 2, 2)).WithValue("xmin", 0).WithFlux("xmax", 3)
    .Solve(new SolveOptions { Solver = new DenseCholesky() });
Console.WriteLine($"{own.Solver}: {own.ValueAt(1, 0.5):F3}");

var discretised = new DiffusionProblem(Mesh.Grid((0, 0), (1, 1), 8, 8), order: 3).WithValue("xmax", Math.Cosh(1)).Discretise();
var (basis, system) = (discretised.Basis, discretised.Assemble());
var reaction = basis.Matrix((u, v, _) => u.Value() * v.Value());
var unknowns = basis.Constrain(system.Matrix + reaction, system.Loads, system.Prescribed).Solve();
Console.WriteLine($"cosh 0 = {basis.At(unknowns, (0, 0.5)).Value():F2}");
Console.WriteLine($"without the reaction: {((DiffusionSolution)discretised.SolutionOf(system.Constrain().Solve())).ValueAt(0, 0.5):F2}");

var element = SElement.Polygon([(0, 0), (2, 0), (1, 0.7), (2, 2), (0, 1)], order: 3);
var phi = element.Extend(element.TraceOf("exp(x) * cos(y)"));
var psi = element.Polynomial([0, 1, -1], element.TraceOf("x^3 + y"));
Console.WriteLine($"orthogonal: {Math.Abs(phi.Inner(psi)) < 1e-8}; largest exponent {element.Exponents[^1].Real:F2}");

internal sealed class DenseCholesky : LinearSolver
{
    public override string Name => "dense";

    public override PreparedSolver Prepare(LinearSystem system) => new Factor(Matrix<double>.Build.DenseOfMatrix(system.ToMatrix()).Cholesky());

    private sealed class Factor(Cholesky<double> factor) : PreparedSolver
    {
        public override (double[] Solution, int Iterations) Solve(double[] right, double tolerance, CancellationToken cancellation) =>
            (factor.Solve(CreateVector.Dense(right)).ToArray(), 0);
    }
}
