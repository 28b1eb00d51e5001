namespace Sbfem.Core.Model

open Sbfem.Core
open Sbfem.Core.Meshes

/// Checks one boundary entry, and tells what it does to each component.
module internal BoundaryEntry =
    /// A total stands here for its traction, which `spread` finds once the facets are known.
    let byComponent (physics: Physics) (d: int) (condition: BoundaryCondition) : ComponentCondition[] =
        let scalar (own: ComponentCondition) =
            if physics.IsElastic then
                Code.WrongPhysics.Fail
                    "A value, a flux, convection and a floating conductor belong to diffusion. In elasticity give a displacement, a traction or a pressure."

            [| own |]

        let vector (parts: ComponentCondition list) =
            if not physics.IsElastic then
                Code.WrongPhysics.Fail
                    "Displacements, tractions, pressures, forces and springs belong to elasticity. Set the physics, or give a value, a flux or convection."

            if parts.Length <> d then
                Code.WrongDimension.Fail $"The mesh is {d}D, so the condition needs {d} components, one for each axis."

            Array.ofList parts

        let pushed (obstacle: Obstacle) = vector (List.replicate d (ComponentCondition.Pushed obstacle))

        match condition with
        | BoundaryCondition.Unbounded
        | BoundaryCondition.Remote _ -> Array.create physics.Components ComponentCondition.Unbounded
        | BoundaryCondition.Value value -> scalar (ComponentCondition.Held value)
        | BoundaryCondition.Flux flux -> scalar (ComponentCondition.Load flux)
        | BoundaryCondition.Convection(coefficient, ambient) ->
            scalar (ComponentCondition.Convection(coefficient, ambient, Field.Constant 0.0))
        | BoundaryCondition.FluxAndConvection(flux, coefficient, ambient) ->
            scalar (ComponentCondition.Convection(coefficient, ambient, flux))
        | BoundaryCondition.Floating -> scalar ComponentCondition.Floating
        | BoundaryCondition.Displacement parts ->
            vector (parts |> List.map (Option.fold (fun _ -> ComponentCondition.Held) ComponentCondition.Free))
        | BoundaryCondition.Sliding displacement -> vector (List.replicate d (ComponentCondition.Sliding displacement))
        | BoundaryCondition.Power total -> scalar (ComponentCondition.Load total)
        | BoundaryCondition.Resultant(force, moment) when
            physics.IsElastic
            && ((not force.IsEmpty && force.Length <> d) || (not moment.IsEmpty && moment.Length <> 2 * d - 3))
            ->
            Code.WrongDimension.Fail
                $"""The mesh is {d}D, so a force needs {d} components, and a moment {if d = 2 then "one number" else "3"}."""
        | BoundaryCondition.Resultant _ -> vector (List.replicate d (ComponentCondition.Load(Field.Constant 1.0)))
        | BoundaryCondition.Bearing parts -> vector (List.map ComponentCondition.Pressure parts)
        | BoundaryCondition.Force parts
        | BoundaryCondition.Traction parts -> vector (List.map ComponentCondition.Load parts)
        | BoundaryCondition.Pressure pressure -> vector (List.replicate d (ComponentCondition.Pressure pressure))
        | BoundaryCondition.Springs parts -> vector [ for part in parts -> ComponentCondition.Spring(part, false) ]
        | BoundaryCondition.NormalSpring stiffness ->
            vector (List.replicate d (ComponentCondition.Spring(stiffness, true)))
        | BoundaryCondition.LiftingSpring stiffness -> pushed (Obstacle.Bed stiffness)
        | BoundaryCondition.LiftingSupport clearance -> pushed (Obstacle.Stop clearance)
        | BoundaryCondition.Floor(through, normal) ->
            if not (through.IsFinite && normal.Length > 0.0 && normal.IsFinite) || (d = 2 && normal.Z <> 0.0) then
                Code.InvalidValue.Fail
                    "A floor needs a finite point, and a normal that is not zero and lies in the mesh's plane or space."

            pushed (Obstacle.Plane(through, normal.Unit))

    let requireTotals (problem: Problem) (entry: Boundary) : unit =
        let totals, hasLever =
            match entry.Condition with
            | BoundaryCondition.Power total -> [ total ], false
            | BoundaryCondition.Force force -> force, entry.At.IsSome
            | BoundaryCondition.Resultant(force, moment) -> force @ moment, true
            | BoundaryCondition.Bearing force -> force, true
            | _ -> [], false

        if not (List.forall TimeField.isUniform totals) || entry.At |> Option.exists (_.IsFinite >> not) then
            Code.InvalidValue.Fail
                "A total needs finite numbers, which may vary in time but not in space. For that, give a traction or a flux."

        if hasLever && problem.IsAxisymmetric then
            Code.UnsupportedCombination.Fail
                "A moment, a lever and a bearing are not the same all round the axis. Give a force alone, or model the solid."

        if entry.At.IsSome && not problem.Physics.IsElastic then
            Code.WrongPhysics.Fail "Only a force or a moment has a point that it acts at. Remove that."

    let requireRigid (problem: Problem) (entry: Boundary) (face: RigidFace) : unit =
        let d, fits =
            problem.Mesh.Dim, fun (count: int) (parts: Field option list) -> parts.IsEmpty || parts.Length = count

        problem.Mesh.RequireWhole "A rigid face"

        if not problem.Physics.IsElastic then
            Code.WrongPhysics.Fail "A rigid face belongs to elasticity. In diffusion, let the facets float."
        elif not entry.Condition.IsLoad || not problem.Periodic.IsEmpty then
            Code.UnsupportedCombination.Fail
                "A rigid face takes a load, and a displacement and a rotation of its own. It takes no other condition, and no periodic body."
        elif
            not (
                fits d face.Displacement
                && fits (2 * d - 3) face.Rotation
                && face.Loose.IsProperSubsetOf(set [ 0 .. d - 1 ])
            )
        then
            Code.WrongDimension.Fail
                $"""The mesh is {d}D, so a displacement needs {d} components and a rotation {if d = 2 then "one number" else "3"}, and one of the {d} axes must be tied."""
        elif not (List.forall TimeField.isUniform (List.choose id (face.Displacement @ face.Rotation))) then
            Code.InvalidValue.Fail
                "The motion of a rigid face needs finite numbers, which may vary in time but not in space."
        elif not (face.Mass >= 0.0 && face.Mass < infinity) then
            Code.InvalidValue.Fail "A mass must be finite, and not negative."

    /// For each component, what an entry's total becomes. `facetsOf` gives the facets that still have a component of it.
    let spread
        (problem: Problem)
        (entry: Boundary)
        (given: ComponentCondition[])
        (facetsOf: int -> int[])
        : ComponentCondition list[] =
        let mesh = problem.Mesh
        let all = lazy (Array.init given.Length facetsOf |> Array.concat |> Array.distinct)

        let linear (force: Field list) (moment: Field list) =
            Spreading.linear problem all.Value (force, moment, entry.At) |> Array.map (List.map ComponentCondition.Load)

        let evenly (c: int) (total: Field) =
            let area =
                facetsOf c
                |> Array.filter mesh.OwnsFacet
                |> Array.sumBy (Revolution.surface problem mesh)
                |> mesh.Whole.Total

            [ ComponentCondition.Load(
                  TimeField.scale (if area > 0.0 then 1.0 / area / defaultArg problem.Thickness 1.0 else 0.0) total
              ) ]

        // A pin that changes its force in time would change its side too.
        let pressed (force: Field list) =
            match List.map Field.constant force with
            | parts when List.contains None parts ->
                Code.UnsupportedCombination.Fail
                    "A bearing cannot vary in time. Give a force, or a formula for the pressure."
            | parts when List.forall ((=) (Some 0.0)) parts -> Field.Constant 0.0
            | parts -> Spreading.bearing problem all.Value (Point.Of [| for part in parts -> part.Value |])

        match entry.Condition with
        | BoundaryCondition.Force _
        | BoundaryCondition.Resultant _
        | BoundaryCondition.Bearing _ when mesh.Whole.All(all.Value.Length = 0) -> Array.map List.singleton given
        | BoundaryCondition.Force force when entry.At.IsSome -> linear force []
        | BoundaryCondition.Force force -> Array.mapi evenly (Array.ofList force)
        | BoundaryCondition.Power total -> [| evenly 0 total |]
        | BoundaryCondition.Resultant(force, moment) -> linear force moment
        | BoundaryCondition.Bearing force -> Array.create given.Length [ ComponentCondition.Pressure(pressed force) ]
        | _ -> Array.map List.singleton given

    let hasNoFlux (entry: Boundary) : bool =
        match entry.Condition with
        | BoundaryCondition.Flux flux -> Field.isZero flux
        | _ -> false

    let requireRadiation (problem: Problem) (conditions: ComponentCondition[]) : unit =
        if problem.Physics.IsElastic || not conditions[0].IsApplied then
            Code.WrongPhysics.Fail "Radiation belongs to diffusion, and goes with a flux or convection only."

        match problem.AbsoluteZero, problem.StefanBoltzmann with
        | Some zero, Some sigma when System.Double.IsFinite zero && sigma > 0.0 && sigma < infinity -> ()
        | _ ->
            Code.MissingKey.Fail
                "Radiation needs absolute_zero, which is 0 for kelvin and -273.15 for degrees Celsius, and a positive stefan_boltzmann, which is 5.67e-8 for watts and metres. Give both above the first table, or in a program as the radiation constants."
