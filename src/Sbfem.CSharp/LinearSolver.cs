namespace Sbfem;

/// <summary>A way to solve the linear system.</summary>
public sealed class LinearSolver
{
    private LinearSolver(Core.LinearSolver inner) => Inner = inner;

    /// <summary>Direct or iterative, by estimated time and memory.</summary>
    public static LinearSolver Auto { get; } = new(Core.LinearSolver.Auto);

    /// <summary>Supernodal Cholesky with nested dissection.</summary>
    public static LinearSolver Direct { get; } = new(Core.LinearSolver.Direct);

    /// <summary>Conjugate gradients with a multilevel preconditioner.</summary>
    public static LinearSolver Iterative { get; } = new(Core.LinearSolver.Iterative);

    internal Core.LinearSolver Inner { get; }

    /// <summary>A solver that runs as several processes, such as PETSc.</summary>
    public static implicit operator LinearSolver(DistributedSolver solver) => new(Core.LinearSolver.NewDistributed(new Adapter(solver.NotNull())));

    /// <summary>"auto", "direct", "iterative", or a plug-in's name.</summary>
    public override string ToString() => Inner switch
    {
        Core.LinearSolver.Distributed shared => shared.Item.Name,
        { IsDirect: true } => "direct",
        { IsIterative: true } => "iterative",
        _ => "auto",
    };

    private sealed class Adapter(DistributedSolver solver) : Core.IDistributedSolver, Core.IMayTakeShells
    {
        public Microsoft.FSharp.Core.FSharpOption<Core.IShellSolver>? Shell => solver.Shell is { } shell ? Interop.Some(shell) : null;
        public string Name => solver.Name;

        public int Rank => solver.Rank;

        public int Ranks => solver.Ranks;

        public void Sum(double[] values) => solver.Sum(values);

        public (double[], int) Solve(Core.IDistributedSystem system, double tolerance, CancellationToken cancellation) =>
            solver.Solve(new DistributedSystem(system), tolerance, cancellation);
    }
}

/// <summary>
/// The plug for a solver that runs as several processes. Each computes its own share of the elements, and all of them
/// make the same calls in the same order.
/// </summary>
public abstract class DistributedSolver
{
    /// <summary>What reports call it.</summary>
    public abstract string Name { get; }

    /// <summary>This process, from 0.</summary>
    public abstract int Rank { get; }

    /// <summary>The number of processes.</summary>
    public abstract int Ranks { get; }

    /// <summary>What takes an operator in place of the assembled system, if anything does.</summary>
    internal virtual Core.IShellSolver? Shell => null;

    /// <summary>Replaces each entry by its sum over all processes.</summary>
    public abstract void Sum(double[] values);

    /// <summary>Gives this process's rows of the solution.</summary>
    /// <exception cref="ComputationException">The tolerance was not met.</exception>
    public abstract (double[] Rows, int Iterations) Solve(DistributedSystem system, double tolerance, CancellationToken cancellation);
}

/// <summary>One process's share of a symmetric positive definite system. A prescribed unknown has the identity's row.</summary>
public sealed class DistributedSystem
{
    private readonly Core.IDistributedSystem inner;

    internal DistributedSystem(Core.IDistributedSystem inner) => this.inner = inner;

    /// <summary>The rows of all processes.</summary>
    public int Size => inner.Size;

    /// <summary>The first row that this process owns.</summary>
    public int FirstRow => inner.FirstRow;

    /// <summary>How many rows it owns.</summary>
    public int RowCount => inner.RowCount;

    /// <summary>Unknowns to a node: 1 in diffusion, the dimension in elasticity.</summary>
    public int BlockSize => inner.BlockSize;

    /// <summary>For each owned row, the exact number of entries in owned columns, and in the others.</summary>
    public (int[] Inside, int[] Outside) CountEntries() => inner.CountEntries();

    /// <summary>The owned rows of the right side.</summary>
    public double[] RightSide() => inner.RightSide();

    /// <summary><see cref="BlockSize"/> coordinates for each owned node, about the middle of the mesh and scaled to its size.</summary>
    public double[] Coordinates() => inner.Coordinates();

    /// <summary>
    /// Gives this process's dense blocks to add up: a size n, n rows (negative ones are to be skipped), and n × n values.
    /// The arrays are reused from call to call.
    /// </summary>
    public void ForEachBlock(Action<int, int[], double[]> add) => inner.ForEachBlock(add.NotNull());
}
