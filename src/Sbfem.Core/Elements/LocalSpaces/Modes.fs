namespace Sbfem.Core.Elements

open System.Numerics
open MathNet.Numerics.LinearAlgebra
open Sbfem.Core
open Sbfem.Core.Numerics

/// A solution ξ^Exponent × Shape of the radial equation: λ_i and A_i in the paper's equation (16).
/// Dual · Shape = 1, and Dual is orthogonal to the other modes.
[<NoEquality; NoComparison>]
type internal Mode = { Exponent: Complex; Shape: Vector<Complex>; Dual: Vector<Complex> }

module internal Modes =
    /// Eigenvalues by ascending real part, and the eigenvectors as columns.
    let eigen (matrix: Matrix<float>) : Complex[] * Matrix<Complex> =
        let evd = matrix.Evd Symmetricity.Asymmetric
        let values, vectors = evd.EigenValues.ToArray(), evd.EigenVectors
        let order = [| 0 .. values.Length - 1 |] |> Array.sortBy (fun j -> values[j].Real, -values[j].Imaginary)

        // A conjugate pair comes as its real and imaginary parts, in neighbouring columns.
        let entry (i: int) (j: int) =
            if values[j].Imaginary > 0.0 then Complex(vectors[i, j], vectors[i, j + 1])
            elif values[j].Imaginary < 0.0 then Complex(vectors[i, j - 1], -vectors[i, j])
            else Complex(vectors[i, j], 0.0)

        Array.map (Array.get values) order,
        Matrix<Complex>.Build.Dense(values.Length, values.Length, (fun i j -> entry i order[j])).NormalizeColumns 2.0

    /// Orthonormal rows that span the dominant left-invariant subspace of a matrix.
    let private dominant (arena: Arena) (matrix: Mat) (count: int) : Mat =
        let rows = Mat.Init(count, matrix.Rows, fun i j -> Hash.unit (int64 (i * matrix.Rows + j)) - 0.5)

        for _ in 1..60 do
            arena.Scope(fun () -> (Dense.product arena rows matrix).CopyTo rows)
            Dense.orthonormalise rows 0 |> ignore

        rows

    /// The lowest eigenvalues of a matrix, and its eigenvectors, by inverse subspace iteration: at least half of `count`.
    let private lowestPairs (s: Mat) (count: int) : (Complex * Vector<Complex>)[] =
        let arena, whole = Arena.Scratch, s.ToMatrix()

        let basis =
            if s.Rows <= count + 8 then
                Matrix<float>.Build.DenseIdentity s.Rows
            else
                arena.Scope(fun () ->
                    (dominant arena (Dense.transpose arena (Dense.inverse arena s 1.0)) count).ToMatrix().Transpose())

        let complex (m: Matrix<float>) =
            Matrix<Complex>.Build.Dense(m.RowCount, m.ColumnCount, fun i j -> Complex(m[i, j], 0.0))

        let mapped = whole * basis
        let values, small = eigen (basis.TransposeThisAndMultiply mapped)
        let vectors, images = complex basis * small, complex mapped * small

        // A direction that has not converged can give any value, even one below the true exponents.
        let isTrue (j: int) =
            (images.Column j - values[j] * vectors.Column j).L2Norm() <= 1e-2 * (1.0 + values[j].Magnitude)

        [| for j in Indices.where values.Length isTrue -> values[j], vectors.Column j |]

    /// The modes of S with the lowest exponents. In a cell that is far from round the higher modes are nearly parallel,
    /// and inverting them all together would spoil the lower ones. So duals come from Sᵀ, for each exponent by itself.
    let lowest (s: Mat) (count: int) : Mode[] =
        let right, left = lowestPairs s count, lowestPairs (Dense.transpose (Arena 0) s) count

        right
        |> Array.map (fun (exponent, shape) ->
            let equals = right |> Array.filter (fun (other, _) -> (other - exponent).Magnitude <= 1e-4)

            let partners =
                left |> Array.sortBy (fun (other, _) -> (other - exponent).Magnitude) |> Array.truncate equals.Length

            let shapes, duals = Array.map snd equals, Matrix<Complex>.Build.DenseOfRowVectors(Array.map snd partners)
            let overlap = duals * Matrix<Complex>.Build.DenseOfColumnVectors shapes
            let own = shapes |> Array.findIndex (LanguagePrimitives.PhysicalEquality shape)
            { Exponent = exponent; Shape = shape; Dual = overlap.Inverse().Row own * duals })

    /// Solves Sᵀ M + M S + d M = boundary mass by Smith's squaring of the Cayley transform.
    let mass (home: Arena) (s: Mat) (d: float) (highestExponent: float) (boundary: Mat) : Mat =
        let arena, sum, gamma = Arena.Scratch, home.Mat(s.Rows, s.Rows), sqrt (d / 2.0 * (d / 2.0 + highestExponent))

        arena.Scope(fun () ->
            let power, spare = Dense.inverse arena s (d / 2.0 + gamma), arena.Unset(s.Rows, s.Rows)
            Dense.setProduct 1.0 boundary power spare
            Dense.setInner (2.0 * gamma) power spare sum
            Dense.scale (-2.0 * gamma) power
            Dense.addDiagonal 1.0 power

            let rec square (left: int) =
                Dense.setProduct 1.0 sum power spare
                Dense.addInner 1.0 power spare sum

                if left > 0 && Seq.init s.Rows (fun i -> Dense.dot power i power i) |> Seq.sum > 1e-8 then
                    Dense.setProduct 1.0 power power spare
                    spare.CopyTo power
                    square (left - 1)

            square 60)

        sum
