using MathNet.Numerics.LinearAlgebra;
using Microsoft.FSharp.Core;

namespace Sbfem;

/// <summary>Any linear law between the gradients of some components and their fluxes. It is symmetric, and need not be definite.</summary>
public sealed class LinearLaw
{
    private LinearLaw(Core.LinearLaw inner) => Inner = inner;

    /// <summary>The number of unknowns at each node.</summary>
    public int Components => Inner.Components;

    /// <summary>A copy of the tensor.</summary>
    public Matrix<double> Tensor => Inner.Tensor;

    internal Core.LinearLaw Inner { get; }

    /// <summary>From its tensor, whose rows and columns go by component and then by axis.</summary>
    public static LinearLaw FromTensor(int dimension, Matrix<double> tensor) => new(Core.LinearLaw.OfTensor(dimension, tensor.NotNull()).Get());

    /// <summary>From a matrix that takes some strains to their stresses. Each strain is a sum of derivatives of components along axes.</summary>
    /// <example><code>var planeSolid = LinearLaw.FromStrains(2, [[(0, 0)], [(1, 1)], [(0, 1), (1, 0)]], stiffness);</code></example>
    public static LinearLaw FromStrains(int dimension, (int Component, int Axis)[][] strains, Matrix<double> matrix) =>
        new(Core.LinearLaw.OfStrains(dimension, strains.NoneNull().Select(terms => terms.Select(term => term.ToTuple()).ToFSharp()).ToFSharp(), matrix.NotNull()).Get());

    /// <summary>The flux of one component of a function.</summary>
    public Point Flux(int component, FunctionValue at) => component >= 0 && component < Components
        ? Point.Of(Interop.Guard(() => Inner.Flux(component, FuncConvert.FromFunc((int other) => at.Gradient(other).Inner))))
        : throw new ArgumentOutOfRangeException(nameof(component));

    /// <summary>The dimension and the number of components.</summary>
    public override string ToString() => Inner.ToString();
}
