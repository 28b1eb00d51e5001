using MathNet.Numerics.LinearAlgebra;

namespace Sbfem;

/// <summary>A problem with its elements chosen and computed. It is the first of the steps of a solve.</summary>
/// <example><code>
/// var discretised = problem.Discretise();
/// var solution = discretised.SolutionOf(discretised.Assemble().Constrain().Solve());
/// </code></example>
public sealed class Discretisation
{
    private readonly Core.Discretisation inner;
    private readonly Problem problem;

    internal Discretisation(Core.Discretisation inner, Problem problem) => (this.inner, this.problem) = (inner, problem);

    /// <summary>The basis functions, for forms of one's own.</summary>
    public Basis Basis => new(inner.Basis);

    /// <summary>The matrix, the loads and the prescribed unknowns.</summary>
    public AssembledSystem Assemble() => new(Interop.Guard(inner.Assemble));

    /// <summary>The function with these unknowns, prescribed ones too. Inside the elements it has the problem's own law and loads.</summary>
    public Solution SolutionOf(Vector<double> values) => Solution.Of(inner.SolutionOf(values.NotNull()).Get(), problem);

    /// <summary>The problem and the number of unknowns.</summary>
    public override string ToString() => inner.ToString();
}
