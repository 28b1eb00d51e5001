using MathNet.Numerics.LinearAlgebra;
using static Sbfem.CSharp.Tests.Check;

namespace Sbfem.CSharp.Tests;

/// <summary>What every linear solver must do, Sbfem's own and a user's alike.</summary>
public static class SolverChecks
{
    private static readonly Mesh Square = Mesh.Grid((0, 0), (1, 1), 3, 3);

    private static LinearSolver[] Solvers => [LinearSolver.Auto, LinearSolver.Direct, LinearSolver.Iterative, new Dense(1)];

    public static void EverySolverInvertsTheMatrixThatItIsGiven()
    {
        var plate = ElasticityProblem.PlaneStress(Square).WithMaterial(1, 0.3).WithDisplacement("xmin", 0, 0).WithTraction("xmax", 1, 0);
        var calls = 0;
        foreach (var solver in Solvers)
        {
            plate.Solve(new()
            {
                Solver = new Watching(solver, (system, right, x) =>
            {
                var (b, image) = (Vector<double>.Build.Dense(right), new double[system.Size]);
                system.Apply(x, image);
                That((system.ToMatrix() * Vector<double>.Build.Dense(x) - b).L2Norm() < 1e-6 * b.L2Norm());
                That((Vector<double>.Build.Dense(image) - b).L2Norm() < 1e-6 * b.L2Norm());
                That(system.GetNodes().Length * system.BlockSize == system.Size);
                calls++;
            })
            });
        }

        That(calls >= Solvers.Length);
    }

    public static void EverySolverTakesTiesPeriodicSidesAndTime()
    {
        foreach (var options in Solvers.Select(solver => new SolveOptions { Solver = solver }))
        {
            // No net flux passes a floating side, so u = 2x - x².
            var floating = new DiffusionProblem(Square).WithValue("xmin", 0).WithSource(2).WithFloating("xmax").Solve(options);
            Near(floating.ValueAt(1, 0.3), 1, 1e-8);
            var periodic = new DiffusionProblem(Square).WithPeriodic(Axis.Y).WithValue("xmin", 0).WithFlux("xmax", 3).Solve(options);
            Near(periodic.ValueAt(0.5, 0.2), 1.5, 1e-8);
            var heated = new DiffusionProblem(Square).WithSource(Field.OfTime(t => 2 * t)).SolveInTime(new(End: 2) { Step = 0.5 }, options).Last();
            Near(heated.Solution.ValueAt(0.5, 0.5), 4, 1e-7);
            var falling = ElasticityProblem.PlaneStress(Square).WithMaterial(1, 0).WithDensity(1).WithBodyForce([0, -2]);
            Near(falling.SolveInTime(new(End: 3) { Step = 0.5 }, options).Last().Solution.DisplacementAt(0.5, 0.5).Y, -9, 1e-7);
        }
    }

    public static void AWrongSolverGivesNoNumber()
    {
        var rod = new DiffusionProblem(Square).WithValue("xmin", 0).WithSource(2);
        foreach (var factor in new[] { 0, -1, double.NaN })
        {
            Throws<SbfemException>(() => rod.Solve(new() { Solver = new Dense(factor) }));
            Throws<SbfemException>(() => _ = rod.SolveInTime(new(End: 1) { Step = 0.5 }, new() { Solver = new Dense(factor) }).Last());
        }
    }

    /// <summary>Gives the solution times a factor.</summary>
    private sealed class Dense(double factor) : LinearSolver
    {
        public override string Name => "dense";

        public override PreparedSolver Prepare(LinearSystem system)
        {
            var cholesky = Matrix<double>.Build.DenseOfMatrix(system.ToMatrix()).Cholesky();
            return new Solving((right, _) => (factor * cholesky.Solve(Vector<double>.Build.Dense(right))).ToArray());
        }
    }

    private sealed class Watching(LinearSolver inner, Action<LinearSystem, double[], double[]> look) : LinearSolver
    {
        public override string Name => inner.Name;

        public override PreparedSolver Prepare(LinearSystem system) => new Solving((right, tolerance) =>
        {
            using var prepared = inner.Prepare(system);
            var x = prepared.Solve([.. right], Math.Min(tolerance, 1e-10), default).Solution;
            look(system, right, x);
            return x;
        });
    }

    private sealed class Solving(Func<double[], double, double[]> solve) : PreparedSolver
    {
        public override (double[] Solution, int Iterations) Solve(double[] right, double tolerance, CancellationToken cancellation) => (solve(right, tolerance), 1);
    }
}
