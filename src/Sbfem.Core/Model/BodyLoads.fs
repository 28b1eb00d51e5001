namespace Sbfem.Core.Model

open Sbfem.Core
open Sbfem.Core.Meshes

/// Turns gravity, rotation and totals of heat into the body forces and sources of materials.
module internal BodyLoads =
    /// None if it selects nothing.
    let private cellsOf (mesh: Mesh) (selection: Selection) : int[] option =
        match Outcome.attempt (fun () -> Selection.cells mesh selection) with
        | Error error when error.Diagnostic.Code = Code.EmptySelection -> None
        | outcome -> Some(Outcome.get outcome)

    let private withPowers (problem: Problem) : Problem =
        let mesh = problem.Mesh

        let spread (i: int) (material: Material) =
            match material.Power with
            | None -> material
            | Some _ when problem.Physics.IsElastic || material.Source.IsSome ->
                Code.ConflictingKeys.Fail
                    "A power is the total of a source of heat. Give it in diffusion, and in place of the source."
            | Some total when not (TimeField.isUniform total) ->
                Code.InvalidValue.Fail
                    "A power needs a finite number, which may vary in time but not in space. For that, give a source."
            | Some total ->
                let later =
                    problem.Materials[i + 1 ..] |> List.filter (fun own -> own.Source.IsSome || own.Power.IsSome)

                let taken = later |> Seq.collect (fun own -> defaultArg (cellsOf mesh own.Cells) [||])

                let volume =
                    Selection.cells mesh material.Cells
                    |> Array.except taken
                    |> Array.filter mesh.OwnsCell
                    |> Array.sumBy (Revolution.volume problem mesh)
                    |> mesh.Whole.Total

                { material with
                    Power = None
                    Source = Some(TimeField.scale (if volume > 0.0 then 1.0 / volume else 0.0) total) }

        { problem with
            Materials =
                problem.Materials
                |> List.mapi (fun i own -> Fail.within (problem.MaterialName i) (fun () -> spread i own)) }

    let private axisOf (problem: Problem) (rotation: Rotation) : Point =
        let usual = Point.Axis(if problem.IsAxisymmetric then 1 else 2)
        let axis = (defaultArg rotation.Axis usual).Unit

        if
            not (
                axis.IsFinite && axis.Length > 0.5 && rotation.Through.IsFinite && System.Double.IsFinite rotation.Speed
            )
        then
            Code.InvalidValue.Fail "A rotation needs a finite point and speed, and an axis that is not zero."
        elif problem.Mesh.Dim = 3 && rotation.Axis.IsNone then
            Code.MissingKey.Fail "The rotation of a solid needs an axis. Give its direction."
        elif
            problem.Mesh.Dim = 2
            && (axis.Cross(usual).Length > 1e-12 || (problem.IsAxisymmetric && rotation.Through.X <> 0.0))
        then
            Code.WrongDimension.Fail
                "A plane body turns about z, and a body of revolution about its own axis, at x = 0. Leave the axis out."
        else
            axis

    /// The components of the force on a unit of mass.
    let private accelerations (problem: Problem) : Field list =
        let gravity, d = defaultArg problem.Gravity Point.Zero, problem.Mesh.Dim

        if not problem.Physics.IsElastic then
            Code.WrongPhysics.Fail "Gravity and rotation belong to elasticity. Set the physics to that, or remove them."

        if not gravity.IsFinite || (d = 2 && gravity.Z <> 0.0) || (problem.IsAxisymmetric && gravity.X <> 0.0) then
            Code.WrongDimension.Fail
                "Gravity must be finite. It must lie in the plane of a plane body, and along y in a body of revolution."

        List.init d (fun c ->
            match problem.Rotation with
            | Some own ->
                let axis = axisOf problem own
                FieldAlgebra.affine gravity[c] (own.Speed ** 2.0 * (Point.Axis c - axis[c] * axis)) own.Through
            | None -> Field.Constant gravity[c])

    /// A further material for each pair of a body force and a density, in such an order that each cell's own pair comes last.
    let private withMassLoads (problem: Problem) : Problem =
        let mesh, perMass, all = problem.Mesh, accelerations problem, List.indexed problem.Materials
        let dense, loaded = all |> List.filter (snd >> _.Density.IsSome), all |> List.filter (snd >> _.BodyForce.IsSome)

        // A fault in a selection is reported under its own entry.
        for i, own in dense @ loaded do
            Fail.within (problem.MaterialName i) (fun () ->
                Selection.cells mesh own.Cells |> ignore

                if own.BodyForce |> Option.exists (fun parts -> parts.Length <> mesh.Dim) then
                    Code.WrongDimension.Fail $"The body force needs {mesh.Dim} components, one for each axis.")

        for bare in
            Option.toList (
                cellsOf
                    mesh
                    (dense
                     |> List.fold
                         (fun left (_, own) -> Selection.Intersection(left, Selection.Complement own.Cells))
                         Selection.All)
            ) do
            Code.MissingMaterial.Fail
                $"No material gives a density to {mesh.Whole.First(Array.tryHead bare |> Option.map mesh.Describe).Value}. Gravity and rotation need one in every cell, even if it is 0."

        let further =
            [ for force in None :: List.map Some loaded do
                  for i, own in dense do
                      let cells =
                          force
                          |> Option.fold (fun cells (_, other) -> Selection.Intersection(cells, other.Cells)) own.Cells

                      let given =
                          force
                          |> Option.fold
                              (fun _ (_, other) -> other.BodyForce.Value)
                              (List.replicate mesh.Dim (Field.Constant 0.0))

                      if not (Field.constant own.Density.Value |> Option.forall (fun density -> density >= 0.0)) then
                          Code.InvalidMaterial.At(problem.MaterialName i).Fail
                              "The density is negative. Give one of 0 or more."

                      if force.IsNone || (cellsOf mesh cells).IsSome then
                          { Material.on cells with
                              Origin = problem.MaterialName(force |> Option.fold (fun _ -> fst) i)
                              BodyForce =
                                  Some(
                                      List.map2
                                          (fun part -> FieldAlgebra.plus (FieldAlgebra.times part own.Density.Value))
                                          perMass
                                          given
                                  ) } ]

        { problem with Materials = problem.Materials @ further; Gravity = None; Rotation = None }

    let lowered (problem: Problem) : Problem =
        let heated = if problem.Materials |> List.exists _.Power.IsSome then withPowers problem else problem
        if problem.Gravity.IsSome || problem.Rotation.IsSome then withMassLoads heated else heated
