using MathNet.Numerics.LinearAlgebra;
using static Sbfem.Writing;

namespace Sbfem;

/// <summary>The uniform material that a periodic cell amounts to. It never changes, and may be shared between threads.</summary>
public sealed class EffectiveMaterial
{
    private const int MostFractions = 8;

    internal EffectiveMaterial(Core.EffectiveMaterial inner, Problem problem) => (Inner, Problem) = (inner, problem.WithoutFunctions());

    /// <summary>The problem that was solved.</summary>
    public Problem Problem { get; }

    /// <summary>
    /// A copy of the conductivity or the stiffness: the mean flux or stress over the whole box, for each unit of mean gradient
    /// or strain. Shear strains are engineering ones.
    /// </summary>
    public Matrix<double> Matrix => Inner.Matrix;

    /// <summary>The names of its rows and columns: x, y, z; or xx, yy, zz, xy, yz, xz, and in a plane xx, yy, xy.</summary>
    public IReadOnlyList<string> Components => Inner.Components.Frozen();

    /// <summary>How far each entry may be off; null unless the problem asks for an accuracy or an estimate.</summary>
    public Matrix<double>? Uncertainty => Inner.Uncertainty?.Value;

    /// <summary>The lowest corner of the periodic cell.</summary>
    public Point Min => Point.Of(Inner.Box.Min);

    /// <summary>The highest corner of the cell.</summary>
    public Point Max => Point.Of(Inner.Box.Max);

    /// <summary>
    /// The share of the box that each group of cells fills, or where the mesh has no groups each material. Any others are
    /// called "other", and what no cell fills is "void".
    /// </summary>
    public IReadOnlyList<(string Name, double Fraction)> Fractions => Inner.Fractions.Select(part => part.ToValueTuple()).Frozen();

    /// <summary>The directions in which nothing connects one box to the next, as unit vectors.</summary>
    public IReadOnlyList<Point> Blocked => Inner.Blocked.Select(Point.Of).Frozen();

    /// <summary>Young's modulus along each axis; 0 where the cell cannot carry that stress. Empty in diffusion.</summary>
    public IReadOnlyList<double> Young => Inner.Young.Frozen();

    /// <summary>The shear moduli in xy, xz and yz, as an orthotropic material takes them; in a plane, that in xy.</summary>
    public IReadOnlyList<double> Shear => Inner.Shear.Frozen();

    /// <summary>
    /// Poisson's ratios in the same order: the contraction along the second axis under a stress along the first. NaN where the
    /// cell cannot carry a stress along both.
    /// </summary>
    public IReadOnlyList<double> Poisson => Inner.Poisson.Frozen();

    /// <summary>
    /// Where one phase conducts and the rest is void, the tortuosity factor along each axis: its share of the box times its
    /// conductivity, over the effective one. It is infinite where nothing connects. Else empty.
    /// </summary>
    public IReadOnlyList<double> Tortuosity => Inner.Tortuosity.Frozen();

    /// <summary>What the user should know, such as repairs to the mesh and doubts about the numbers.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics => Inner.Diagnostics.Translate();

    /// <summary>The messages of the <see cref="Diagnostics"/>.</summary>
    public IReadOnlyList<string> Warnings => Diagnostics.Messages();

    /// <summary>
    /// The steps of refinement, each with the greatest relative error of any field in the energy norm. Empty unless the problem
    /// asks for an accuracy or an estimate.
    /// </summary>
    public IReadOnlyList<AccuracyStep> Steps => Inner.Steps.Select(step => new AccuracyStep(step)).Frozen();

    /// <summary>Why refinement ended.</summary>
    public StopReason Stop => (StopReason)Inner.Stop;

    internal Core.EffectiveMaterial Inner { get; }

    private bool IsElastic => Problem is ElasticityProblem;

    private int Dimension => Problem.Mesh.Dimension;

    internal string Convention => !IsElastic ? "mean flux = -matrix × mean gradient, with means over the whole box"
        : $"mean stress = matrix × mean strain, with means over the whole box and engineering shear strains{(Dimension == 3 ? "" : Problem.Inner.Physics.IsPlaneStress ? ", in plane stress" : ", in plane strain")}";

    /// <summary>The solution under a unit of one of the <see cref="Components"/>. It is made when it is first asked for.</summary>
    public Solution Field(int index) => Solution.Of(Interop.Guard(() => Inner.Field(index)), Problem);

    /// <summary>Writes the matrix, with the names of its rows and columns.</summary>
    public void SaveCsv(string path) => Interop.WriteWhole(path, Csv(Rows("component", (i, j) => Exact(Matrix[i, j]))));

    /// <summary>Writes a .pvd file for ParaView, in which the number of each field, from 1 on, stands for the time.</summary>
    /// <param name="path">The list. Each field gets a .vtu file beside it.</param>
    /// <param name="resolution">As in <see cref="Solution.Save(string, int?)"/>.</param>
    public void Save(string path, int? resolution = null) =>
        _ = Enumerable.Range(0, Components.Count).Aggregate(new ResultSeries(path, resolution), (series, i) => series.Add(i + 1, Field(i)));

    /// <summary>The cell, the matrix with its conventions, and the constants that follow from it.</summary>
    public override string ToString() => $"{Table(MatrixRows())}\n\n{Table(ConstantRows())}";

    internal string MatrixName => IsElastic ? "stiffness" : "conductivity";

    internal string Entry(int i, int j) =>
        Matrix is var matrix && Math.Abs(matrix[i, j]) <= 1e-9 * Math.Sqrt(matrix[i, i] * matrix[j, j]) ? "0" : Known([matrix[i, j]], Uncertainty?[i, j]);

    internal string[][] MatrixRows() => Rows(MatrixName, Entry);

    internal List<string[]> ConstantRows()
    {
        string Corner(Point at) => Brief([.. at.Parts(Dimension).Select(part => Math.Abs(part) < 1e-13 * Inner.Box.Diameter ? 0 : part)]);
        static string Named(string names, IEnumerable<double> values) => string.Join(", ", names.Split(' ').Zip(values, (name, value) => $"{name} {(double.IsNaN(value) ? "none" : Brief(value))}"));

        var shares = Fractions.OrderByDescending(part => Fractions.Count > MostFractions ? part.Fraction : 0).Take(MostFractions).Select(part => $"{Brief(100 * part.Fraction, "G6")}% \"{part.Name}\"");
        List<string[]> rows =
        [
            ["cell", $"periodic, from {Corner(Min)} to {Corner(Max)}"],
            ["fractions", string.Join(", ", shares) + (Fractions.Count > MostFractions ? $", and {Count(Fractions.Count - MostFractions)} smaller ones" : "")],
            ["convention", Convention],
        ];
        rows.AddRange(Uncertainty is null ? [["error", "not estimated; the cells and their order make the diagonal too high, most of all at a high contrast"]] : []);
        rows.AddRange(IsElastic ? [["Young's moduli", Named("x y z", Young)], ["Poisson's ratios", Named("xy xz yz", Poisson.Select(ratio => Math.Round(ratio, 10)))], ["shear moduli", Named("xy xz yz", Shear)]] : []);
        rows.AddRange(Tortuosity.Count > 0 ? [["tortuosity", $"{Named("x y z", Tortuosity)} (fraction × conductivity / effective conductivity)"]] : []);
        return rows;
    }

    private string[][] Rows(string corner, Func<int, int, string> entry) =>
        [[corner, .. Components], .. Components.Select((name, i) => (string[])[name, .. Components.Select((_, j) => entry(i, j))])];
}
