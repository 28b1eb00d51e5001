namespace Sbfem.Core

open MathNet.Numerics.LinearAlgebra
open Sbfem.Core.Numerics
open Sbfem.Core.Meshes
open Sbfem.Core.Model
open Sbfem.Core.Solving

/// The uniform material that a periodic cell amounts to. It never changes, and is safe to share between threads.
[<Sealed>]
type EffectiveMaterial
    internal
    (
        fields: UnitFields,
        fractions: (string * float) list,
        errors: float[] option,
        locals: Lazy<Solution>[],
        warnings: Diagnostic list,
        course: AccuracyStep list * StopReason * float
    ) =
    let model, effective, carried, (steps, stop, seconds) = fields.Model, fields.Effective, fields.Carried, course
    let n, d, isElastic = effective.Rows, model.Mesh.Dim, model.Physics.IsElastic
    let matrixOf (m: Mat) : Matrix<float> = Matrix<float>.Build.Dense(n, n, fun i j -> m[i, j])

    /// The inverse on what the cell carries. The rest is filled in for the inversion, and taken out again.
    let compliance =
        lazy
            (let size, rest =
                max 1e-300 ((matrixOf effective).Trace()), Matrix<float>.Build.DenseIdentity n - matrixOf carried

             (matrixOf effective + size * rest).Inverse() - rest / size)

    let modulus (i: int) : float = if carried[i, i] = 1.0 then 1.0 / compliance.Value[i, i] else 0.0

    let planes =
        if not isElastic then []
        elif d = 2 then [ 0, 1, 2 ]
        else [ 0, 1, 3; 0, 2, 5; 1, 2, 4 ]

    /// The conductivity or the stiffness, as a new matrix: the mean flux or stress over the whole box, for each unit of
    /// mean gradient or strain. Shear strains are engineering ones.
    member _.Matrix: Matrix<float> = matrixOf effective

    /// The names of its rows and columns: x, y, z; or xx, yy, zz, xy, yz, xz, and in a plane xx, yy, xy.
    member _.Components: string list =
        [ for i, j in UnitFields.components model.Physics d ->
              (if isElastic then Periodicity.nameOf i else "") + Periodicity.nameOf j ]

    /// How far each entry may be off, if the problem asks for an accuracy or an estimate.
    member _.Uncertainty: Matrix<float> option =
        errors
        |> Option.map (fun own ->
            Matrix<float>
                .Build.Dense(n, n, fun i j -> sqrt (own[i] * effective[i, i]) * sqrt (own[j] * effective[j, j])))

    /// The periodic cell.
    member _.Box: Box = model.Setup.Period.Box

    /// The share of the box that each group of cells fills, or where the mesh has no groups each material. Any others are
    /// called "other", and what no cell fills is "void".
    member _.Fractions: (string * float) list = fractions

    /// The directions in which nothing connects one box to the next, as unit vectors.
    member _.Blocked: Point list = fields.Blocked

    /// Young's modulus along each axis; 0 where the cell cannot carry that stress. Empty in diffusion.
    member _.Young: float list = List.init (if isElastic then d else 0) modulus

    /// The shear moduli in xy, xz and yz, as an orthotropic material takes them; in a plane, that in xy.
    member _.Shear: float list = [ for _, _, row in planes -> modulus row ]

    /// Poisson's ratios in the same order: the contraction along the second axis under a stress along the first. NaN where
    /// the cell cannot carry a stress along both.
    member _.Poisson: float list =
        [ for i, j, _ in planes ->
              if modulus i > 0.0 && modulus j > 0.0 then -compliance.Value[j, i] * modulus i else nan ]

    /// Where one phase conducts and the rest is void, the tortuosity factor along each axis: its share of the box times its
    /// conductivity, over the effective one. It is infinite where nothing connects. Else empty.
    member val Tortuosity: float list =
        let empty = fractions |> List.filter (fst >> (=) "void") |> List.sumBy snd

        match (if isElastic then None else Constituents.soleConductivity model) with
        | Some own -> List.init d (fun i -> (1.0 - empty) * own / effective[i, i])
        | None -> []

    /// The field under a unit of one component of the mean gradient or strain. It is made when it is first asked for,
    /// which all processes must do together.
    member _.Field(index: int) : Solution =
        if index < 0 || index >= n then
            Code.InvalidValue.Fail $"There is no field {index}; they are numbered 0 to {n - 1}."

        locals[index].Value


    /// What the user should know, such as repairs to the mesh and doubts about the numbers.
    member _.Diagnostics: Diagnostic list = warnings

    /// The messages of the `Diagnostics`.
    member _.Warnings: string list = messagesOf warnings

    /// How the solves went.
    member _.Statistics: Statistics = fields.Statistics
    /// The degree of the traces that gave it.
    member _.Order: int = model.Space.Order
    /// The number of unknowns of one load case.
    member _.Dofs: int64 = fields.Unknowns

    /// The steps of refinement, each with the greatest relative error of any field in the energy norm. Empty unless the
    /// problem asks for an accuracy or an estimate.
    member _.Steps: AccuracyStep list = steps

    /// Why refinement ended.
    member _.Stop: StopReason = stop

    /// The time of the whole analysis.
    member _.Seconds: float = seconds

    override _.ToString() : string =
        $"""effective {if isElastic then "stiffness" else "conductivity"} with the diagonal {Show.list (List.init n (fun i -> Show.number effective[i, i]))}"""
