namespace Sbfem.Generators

open System.Numerics
open FsCheck
open FsCheck.FSharp
open MathNet.Numerics.LinearAlgebra
open Sbfem.Core

/// The kinds of law that are generated.
[<RequireQualifiedAccess>]
type LawKind =
    /// A conductivity of 1.
    | Laplace
    /// A conductor that is better along one direction.
    | Conducting
    /// An isotropic solid; in 2D, in plane strain.
    | Elastic
    /// Such a solid, stiffened along one direction.
    | Fibrous

/// A recipe for a material in two or three dimensions. Every recipe, and so every shrunk one, gives a definite law.
type Law =
    {
        /// What kind of material it is.
        Kind: LawKind
        /// About how many times better it conducts, or how much stiffer it is, along its direction.
        Ratio: float
        /// The angle of that direction about z. In 3D it rises out of the plane by half as much.
        Turn: float
        /// Poisson's ratio of a solid.
        Poisson: float
    }

    member private law.Direction(dimension: int) : Point =
        let rise = if dimension = 3 then 0.5 * law.Turn else 0.0
        Point(cos law.Turn * cos rise, sin law.Turn * cos rise, sin rise)

    /// The equation that it belongs to.
    member law.Physics(dimension: int) : Physics =
        match law.Kind with
        | LawKind.Laplace
        | LawKind.Conducting -> Diffusion
        | _ -> if dimension = 2 then PlaneStrain else Elasticity

    /// The matrix of conductivities, or that of the stiffness in the order xx, yy, zz, xy, yz, xz.
    member law.Matrix(dimension: int) : Matrix<float> =
        let a, extra =
            law.Direction dimension, (if law.Kind.IsLaplace || law.Kind.IsElastic then 0.0 else law.Ratio - 1.0)

        let delta (i: int) (j: int) = if i = j then 1.0 else 0.0

        if law.Physics dimension = Diffusion then
            Matrix<float>.Build.Dense(dimension, dimension, fun i j -> delta i j + extra * a[i] * a[j])
        else
            let mu = 0.5 / (1.0 + law.Poisson)

            let lambda, stretch =
                2.0 * mu * law.Poisson / (1.0 - 2.0 * law.Poisson),
                [| for i, j in [ 0, 0; 1, 1; 2, 2; 0, 1; 1, 2; 0, 2 ] -> a[i] * a[j] |]

            Matrix<float>
                .Build.Dense(
                    6,
                    6,
                    fun i j ->
                        (if max i j < 3 then lambda + 2.0 * mu * delta i j else mu * delta i j)
                        + extra * stretch[i] * stretch[j]
                )

    /// The law for a single element.
    member law.Material(dimension: int) : MaterialLaw =
        match law.Kind with
        | LawKind.Laplace -> MaterialLaw.Laplace
        | LawKind.Conducting -> MaterialLaw.Conducting(law.Matrix dimension)
        | LawKind.Elastic -> MaterialLaw.Elastic(law.Physics dimension, 1.0, law.Poisson)
        | LawKind.Fibrous -> MaterialLaw.Stiffness(law.Physics dimension, law.Matrix dimension)

    /// A problem of this material on a mesh, with no conditions yet.
    member law.Problem(mesh: Mesh) : Problem =
        let physics, everywhere = law.Physics mesh.Dimension, Material.on Selection.all

        let rows =
            [ for row in law.Matrix(mesh.Dimension).ToRowArrays() -> [ for entry in row -> Field.Constant entry ] ]

        Problem.create physics mesh
        |> Problem.withMaterial (
            if physics = Diffusion then
                { everywhere with Conductivity = Some(Anisotropic rows) }
            else
                { everywhere with Law = Some(ElasticLaw.Stiffness rows) }
        )

    /// An exact solution without a source, by its components, that no trace space holds. It is the real part of
    /// v exp(p · x) with p = a + μ b, where a and b are orthonormal, and μ and v make the law's matrix for p singular (Stroh).
    member law.Solution(dimension: int, turn: float) : Field list =
        let tensor, rise =
            (Outcome.get (law.Material(dimension).Linear dimension)).Tensor, (if dimension = 3 then 0.4 else 0.0)

        let a, b, n =
            Point(cos turn * cos rise, sin turn * cos rise, sin rise),
            Point(-sin turn, cos turn),
            tensor.RowCount / dimension

        let between (p: Point) (q: Point) =
            Matrix<float>
                .Build.Dense(
                    n,
                    n,
                    fun r s ->
                        List.sum
                            [ for i, j in List.allPairs [ 0 .. dimension - 1 ] [ 0 .. dimension - 1 ] ->
                                  p[i] * tensor[r * dimension + i, s * dimension + j] * q[j] ]
                )

        let q, mixed, t = between a a, between a b + between b a, between b b
        let complex (m: Matrix<float>) = Matrix<Complex>.Build.Dense(n, n, fun i j -> Complex(m[i, j], 0.0))

        let companion =
            Matrix<float>
                .Build.DenseOfMatrixArray(
                    array2D [ [ 0.0 * q; Matrix<float>.Build.DenseIdentity n ]; [ -t.Solve q; -t.Solve mixed ] ]
                )

        // In an isotropic law the root i is a multiple one, which an eigensolver would find to few digits.
        let isIsotropic = law.Kind.IsLaplace || law.Kind.IsElastic || law.Ratio = 1.0

        let mu =
            if isIsotropic then
                Complex.ImaginaryOne
            else
                companion.Evd().EigenValues
                |> Seq.filter (fun root -> root.Imaginary > 0.0)
                |> Seq.maxBy (fun root -> (root - Complex.ImaginaryOne).Magnitude)

        let v = (complex q + mu * complex mixed + mu * mu * complex t).Svd().VT.Row(n - 1).Conjugate()
        let scale = 1.0 / max 1.0 mu.Magnitude
        let wave (c: int) (p: Point) = v[c] * Complex.Exp(scale * (Complex(a.Dot p, 0.0) + mu * b.Dot p))

        List.init n (fun c ->
            Field.Smooth(
                (fun p -> (wave c p).Real),
                (fun p -> scale * ((wave c p).Real * a + (mu * wave c p).Real * b))
            ))

/// Arbitrary laws.
[<RequireQualifiedAccess>]
module Laws =
    let private shrink (law: Law) : Law seq =
        seq {
            for kind in
                List.takeWhile ((<>) law.Kind) [ LawKind.Laplace; LawKind.Conducting; LawKind.Elastic; LawKind.Fibrous ] ->
                { law with Kind = kind }

            for ratio in Numbers.toward 2.0 law.Ratio -> { law with Ratio = ratio }
            for turn in Numbers.toward 0.0 law.Turn -> { law with Turn = turn }
            for poisson in Numbers.toward 0.0 law.Poisson -> { law with Poisson = poisson }
        }

    /// Laws of the given kinds, with ratios up to 30, and Poisson's ratios from -0.5 to 0.45.
    let from (kinds: LawKind list) : Arbitrary<Law> =
        Arb.fromGenShrink (
            Gen.map4
                (fun kind ratio turn poisson -> { Kind = kind; Ratio = ratio; Turn = turn; Poisson = poisson })
                (Gen.elements kinds)
                (Gen.elements [ 2.0; 8.0; 30.0 ])
                (Numbers.between 0.0 3.14)
                (Numbers.between -0.5 0.45),
            shrink
        )

    /// Anisotropic conductors, and isotropic and anisotropic solids.
    let any: Arbitrary<Law> = from [ LawKind.Conducting; LawKind.Elastic; LawKind.Fibrous ]

/// Joins arbitraries.
[<RequireQualifiedAccess>]
module Cases =
    /// Pairs whose parts shrink one at a time. Those of `Arb.zip` stop as soon as either part has.
    let zip (first: Arbitrary<'A>) (second: Arbitrary<'B>) : Arbitrary<'A * 'B> =
        let shrink (a: 'A, b: 'B) =
            Seq.append
                (second.Shrinker b |> Seq.map (fun simpler -> a, simpler))
                (first.Shrinker a |> Seq.map (fun smaller -> smaller, b))

        Arb.fromGenShrink (Gen.zip first.Generator second.Generator, shrink)
