namespace Sbfem.Core.Model

open Sbfem.Core
open Sbfem.Core.Elements

/// How a law follows from the values of some fields at a point.
[<NoEquality; NoComparison>]
type internal ConstitutiveLaw =
    {
        /// What messages call its entry.
        Name: string
        Fields: Field[]
        Make: float[] -> Medium * float
        /// Whether the first field is the modulus, and the others are constant.
        OnlyScales: bool
    }

    member materialLaw.IsConstant: bool = materialLaw.Fields |> Array.forall (Field.constant >> Option.isSome)

/// The entries that give a cell its stiffness or conductivity, its Poisson's ratio and its axes; -1 where none does.
[<Struct>]
type internal LawEntries = { Stiffness: int; Ratio: int; Axes: int }

module internal ConstitutiveLaw =
    /// The fields that turn a material, and the axes from their values.
    let orientation (problem: Problem) (entry: int) : Field[] * (float[] -> Point[]) =
        match (if entry < 0 then None else problem.Materials[entry].Orientation) with
        | None -> [||], (fun _ -> Anisotropy.usualAxes)
        | Some(Orientation.Angle angle) -> [| angle |], (fun values -> Anisotropy.turnedBy values[0])
        | Some(Orientation.Axes rows) ->
            Array.ofList (List.concat rows), Array.chunkBySize 3 >> Array.map Point.Of >> Anisotropy.axesFrom

    let create (problem: Problem) (entryNumbers: LawEntries) : ConstitutiveLaw =
        let turning, axesOf = orientation problem entryNumbers.Axes
        let name = if entryNumbers.Stiffness < 0 then "the material" else problem.MaterialName entryNumbers.Stiffness

        let scaling (fields: Field list) (make: float[] -> Medium * float) =
            { Name = name
              Fields = Array.ofList fields
              Make = make
              OnlyScales = fields.Tail |> List.forall (Field.constant >> Option.isSome) }

        let directed (fields: Field list) (make: Point[] -> float[] -> Medium * float) =
            { Name = name
              Fields = Array.append (Array.ofList fields) turning
              Make = fun values -> make (axesOf values[fields.Length ..]) values[.. fields.Length - 1]
              OnlyScales = false }

        let conducting (k: Field) =
            scaling [ k ] (fun values -> Medium.identity, Medium.requirePositive "The conductivity" values[0])

        if entryNumbers.Stiffness < 0 then
            conducting (Field.Constant 1.0)
        else
            match problem.Materials[entryNumbers.Stiffness] with
            | { Law = Some(ElasticLaw.Orthotropic(young, poisson, shear)) } ->
                directed (young @ poisson @ shear) (fun axes values ->
                    let e, nu = young.Length, young.Length + poisson.Length

                    Anisotropy.medium
                        problem.Physics
                        axes
                        (Anisotropy.orthotropic values[.. e - 1] values[e .. nu - 1] values[nu..]))
            | { Law = Some(ElasticLaw.Stiffness rows) } ->
                directed (List.concat rows) (fun axes ->
                    Array.chunkBySize rows.Length >> Anisotropy.ofMatrix >> Anisotropy.medium problem.Physics axes)
            | { Conductivity = Some(Isotropic k) } -> conducting k
            | { Conductivity = Some(Anisotropic rows) } ->
                directed (List.concat rows) (fun axes ->
                    Array.chunkBySize rows.Length >> Anisotropy.turnConductivity axes >> Medium.conducting)
            | material ->
                scaling [ material.Young.Value; problem.Materials[entryNumbers.Ratio].Poisson.Value ] (fun values ->
                    Medium.elastic problem.Physics values[1], Medium.requirePositive "Young's modulus" values[0])

    /// The media and the moduli at some points. `medium` is the one that a material law has everywhere if it only scales.
    let ofValues
        (materialLaw: ConstitutiveLaw)
        (medium: Medium)
        (valuesOf: Field -> float[])
        (describe: int -> string)
        : Medium[] * float[] =
        Fail.within materialLaw.Name (fun () ->
            if materialLaw.OnlyScales then
                let moduli = valuesOf materialLaw.Fields[0]
                let least = System.Array.IndexOf(moduli, Array.min moduli)

                if not (moduli[least] > 1e-100) then
                    Medium.requirePositive $"At {describe least} the stiffness or conductivity" moduli[least] |> ignore

                Array.create moduli.Length medium, moduli
            else
                materialLaw.Fields
                |> Array.map valuesOf
                |> Array.transpose
                |> Array.map materialLaw.Make
                |> Array.unzip)

    let at (materialLaw: ConstitutiveLaw) (medium: Medium) (slack: float) (points: Point[]) : Medium[] * float[] =
        ofValues materialLaw medium (fun field -> Field.values field slack points) (Array.get points >> string)

    /// Refuses anisotropic and thermal properties that do not suit the problem.
    let requireFitting (problem: Problem) (material: Material) : unit =
        let physics, isAxisymmetric = problem.Physics, problem.IsAxisymmetric

        if
            not physics.IsElastic && (material.Law.IsSome || material.Expansion.IsSome || material.Temperature.IsSome)
        then
            Code.WrongPhysics.Fail
                "Orthotropic constants, a stiffness matrix, an expansion and a temperature belong to elasticity. Set the physics to that, or give a conductivity."

        if physics.IsElastic && material.HeatCapacity.IsSome then
            Code.WrongPhysics.Fail "A heat capacity belongs to diffusion. In elasticity give a density alone."

        if material.Law.IsSome && (material.Young.IsSome || material.Poisson.IsSome) then
            Code.ConflictingKeys.Fail
                "It gives an anisotropic law, and Young's modulus or Poisson's ratio too. Keep one law."

        match material.Law with
        | Some(ElasticLaw.Orthotropic(young, poisson, shear)) ->
            match young.Length, poisson.Length, shear.Length with
            | 3, 3, 3 -> ()
            | 2, 1, 1 when physics.IsPlaneStress -> ()
            | _ ->
                Code.InvalidMaterial.Fail
                    "An orthotropic material needs E1, E2, E3; nu12, nu13, nu23; and G12, G13, G23. In plane stress E1, E2; nu12; and G12 will do."
        | Some(ElasticLaw.Stiffness rows) ->
            let sizes =
                if problem.Mesh.Dim = 3 then [ 6 ]
                elif isAxisymmetric then [ 4; 6 ]
                else [ 3; 6 ]

            if not (List.contains rows.Length sizes) || rows |> List.exists (fun row -> row.Length <> rows.Length) then
                Code.InvalidMaterial.Fail
                    $"""The stiffness must be a square matrix of {String.concat " or " (List.map string sizes)} rows."""
        | None -> ()

        match material.Orientation with
        | Some(Orientation.Axes _) when problem.Mesh.Dim = 2 ->
            Code.WrongDimension.Fail "Axes are for a 3D mesh. In 2D give an angle."
        | Some(Orientation.Axes rows) when
            rows.Length < 2 || rows.Length > 3 || rows |> List.exists (fun row -> row.Length <> 3)
            ->
            Code.InvalidMaterial.Fail "The axes must be two or three directions, each with three components."
        | _ -> ()

        match material.Expansion |> Option.map _.Length with
        | None
        | Some 1
        | Some 3 -> ()
        | Some 2 when physics.IsPlaneStress -> ()
        | Some _ ->
            Code.InvalidMaterial.Fail
                "The expansion must be one number, or one for each of the material's three axes. In plane stress two will do."
