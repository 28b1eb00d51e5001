namespace Sbfem.Core

open MathNet.Numerics.LinearAlgebra
open Sbfem.Core.Elements

/// Any linear law between the gradients of some components and their fluxes, with a symmetric tensor D: component a has
/// the flux Σ D[a d + i, b d + j] ∂u_b/∂x_j along axis i, in d dimensions. It need not be definite.
[<Sealed>]
type LinearLaw private (dimension: int, tensor: Matrix<float>) =
    let components = tensor.RowCount / dimension

    /// The components may differ in size by many decades, so each is measured in a unit of its own.
    let units =
        Array.init components (fun a ->
            List.init dimension (fun i -> abs tensor[a * dimension + i, a * dimension + i]) |> List.max |> sqrt)

    let medium =
        let entry (a: int) (i: int) (b: int) (j: int) =
            if i < dimension && j < dimension then
                tensor[a * dimension + i, b * dimension + j] / units[a] / units[b]
            else
                0.0

        Medium(Diffusion, components, entry, None, Medium.flat)

    /// 2 or 3.
    member _.Dimension: int = dimension

    /// The number of unknowns at each node.
    member _.Components: int = components

    /// A copy of D.
    member _.Tensor: Matrix<float> = tensor.Clone()

    /// The law for the components times their `Units`.
    member internal _.Medium: Medium = medium

    member internal _.Units: float[] = units

    /// The flux of one component, from the gradients of all.
    member _.Flux(index: int, gradientOf: int -> Point) : Point =
        units[index] * medium.Flux(1.0, index, Array.init components (fun b -> units[b] * gradientOf b))

    /// From D, whose rows and columns go by component and then by axis.
    static member OfTensor(dimension: int, tensor: Matrix<float>) : Result<LinearLaw, SbfemError> =
        Outcome.attempt (fun () ->
            let n = tensor.RowCount

            if dimension < 2 || dimension > 3 || n <> tensor.ColumnCount || n % dimension <> 0 || n = 0 then
                Code.WrongDimension.Fail
                    "The dimension must be 2 or 3, and the tensor square, with that many rows for each component."

            let law = LinearLaw(dimension, 0.5 * (tensor + tensor.Transpose()))
            let scaleOf (row: int) = law.Units[row / dimension]

            if not (Seq.forall System.Double.IsFinite (tensor.Enumerate())) || Array.contains 0.0 law.Units then
                Code.InvalidMaterial.Fail
                    "The tensor must be finite, and each component needs a stiffness of its own: one of its entries on the diagonal must differ from zero."

            if
                Seq.init (n * n) (fun e ->
                    abs (tensor[e / n, e % n] - tensor[e % n, e / n]) / scaleOf (e / n) / scaleOf (e % n))
                |> Seq.max
                    >
                    1e-9
            then
                Code.InvalidMaterial.Fail
                    "The tensor is not symmetric. Make each entry equal to its mirror image; for a potential, that may take a change of its sign."

            law)

    /// From a law as handbooks give it, D = Bᵀ C B. Each strain is the sum of some derivatives, given as a component and an
    /// axis: the engineering shear strain is [(0, 1); (1, 0)]. The matrix C takes the strains to their stresses.
    static member OfStrains
        (dimension: int, strains: (int * int) list list, matrix: Matrix<float>)
        : Result<LinearLaw, SbfemError> =
        let terms = List.concat strains

        if
            terms.IsEmpty
            || matrix.RowCount <> strains.Length
            || matrix.ColumnCount <> strains.Length
            || terms |> List.exists (fun (c, axis) -> c < 0 || c > 99 || axis < 0 || axis >= dimension)
        then
            Error(
                Code.WrongDimension.Error
                    "The matrix needs a row and a column for each strain. Components and axes are numbered from 0."
            )
        else
            let columns = dimension * (1 + fst (List.max terms))

            let b =
                Matrix<float>
                    .Build.Dense(
                        strains.Length,
                        columns,
                        fun s k -> if List.contains (k / dimension, k % dimension) strains[s] then 1.0 else 0.0
                    )

            LinearLaw.OfTensor(dimension, b.TransposeThisAndMultiply matrix * b)

    /// The law of a medium with its modulus.
    static member internal OfMedium(dimension: int, own: Medium, modulus: float) : LinearLaw =
        let n = dimension * own.Components

        LinearLaw(
            dimension,
            Matrix<float>
                .Build
                .Dense(n, n, fun r k -> modulus * own.Row(r / dimension, r % dimension, k / dimension)[k % dimension])
        )

    /// The dimension and the number of components.
    override _.ToString() : string = $"""a law in {dimension}D for {Show.plural components "component"}"""
