namespace Sbfem.Core.Model

open Sbfem.Core

/// What becomes of a problem's prescribed values, and of all its other loads.
[<NoEquality; NoComparison>]
type internal LoadChange = { Held: Field -> Field; Applied: Field -> Field }

module internal LoadChange =
    let all (change: Field -> Field) : LoadChange = { Held = change; Applied = change }
    let toZero: LoadChange = all (fun _ -> Field.Constant 0.0)

    let condition (change: LoadChange) (given: BoundaryCondition) : BoundaryCondition =
        let held, applied = change.Held, change.Applied

        match given with
        | BoundaryCondition.Value value -> BoundaryCondition.Value(held value)
        | BoundaryCondition.Displacement parts -> BoundaryCondition.Displacement(List.map (Option.map held) parts)
        | BoundaryCondition.Flux flux -> BoundaryCondition.Flux(applied flux)
        | BoundaryCondition.Convection(coefficient, ambient) ->
            BoundaryCondition.Convection(coefficient, applied ambient)
        | BoundaryCondition.Traction parts -> BoundaryCondition.Traction(List.map applied parts)
        | BoundaryCondition.Pressure pressure -> BoundaryCondition.Pressure(applied pressure)
        | BoundaryCondition.FluxAndConvection(flux, coefficient, ambient) ->
            BoundaryCondition.FluxAndConvection(applied flux, coefficient, applied ambient)
        | BoundaryCondition.Sliding value -> BoundaryCondition.Sliding(held value)
        | BoundaryCondition.Force parts -> BoundaryCondition.Force(List.map applied parts)
        | BoundaryCondition.Power total -> BoundaryCondition.Power(applied total)
        | BoundaryCondition.Resultant(force, moment) ->
            BoundaryCondition.Resultant(List.map applied force, List.map applied moment)
        | BoundaryCondition.Bearing parts -> BoundaryCondition.Bearing(List.map applied parts)
        | BoundaryCondition.LiftingSupport value -> BoundaryCondition.LiftingSupport(held value)
        | BoundaryCondition.LiftingSpring _
        | BoundaryCondition.Floor _
        | BoundaryCondition.Floating
        | BoundaryCondition.Unbounded
        | BoundaryCondition.Remote _
        | BoundaryCondition.Springs _
        | BoundaryCondition.NormalSpring _ -> given

    let action (change: LoadChange) (given: PointAction) : PointAction =
        match given with
        | PointAction.Load parts -> PointAction.Load(List.map change.Applied parts)
        | PointAction.Support parts -> PointAction.Support(List.map (Option.map change.Held) parts)

    let material (change: LoadChange) (given: Material) : Material =
        { given with
            Source = Option.map change.Applied given.Source
            Power = Option.map change.Applied given.Power
            BodyForce = Option.map (List.map change.Applied) given.BodyForce
            Temperature = Option.map change.Applied given.Temperature }

    let rigid (change: LoadChange) (given: RigidFace) : RigidFace =
        let held = List.map (Option.map change.Held)
        { given with Displacement = held given.Displacement; Rotation = held given.Rotation }

    /// `changeOf` gives the change for the entries of a load case.
    let byCase (changeOf: string -> LoadChange) (problem: Problem) : Problem =
        { problem with
            Materials = [ for entry in problem.Materials -> material (changeOf entry.Case) entry ]
            Boundaries =
                [ for entry in problem.Boundaries ->
                      { entry with
                          Condition = condition (changeOf entry.Case) entry.Condition
                          Radiation =
                              entry.Radiation
                              |> Option.map (fun own ->
                                  { own with Ambient = (changeOf entry.Case).Applied own.Ambient })
                          Rigid = Option.map (rigid (changeOf entry.Case)) entry.Rigid } ]
            Points =
                [ for entry in problem.Points -> { entry with Action = action (changeOf entry.Case) entry.Action } ] }

    let apply (change: LoadChange) (problem: Problem) : Problem = byCase (fun _ -> change) problem

    /// For analyses that need no loads. Of the supports, those stay that belong to no case.
    let unloaded (problem: Problem) : Problem =
        { apply toZero problem with
            Gravity = None
            Rotation = None
            Acting = Some(defaultArg problem.Acting Map.empty) }

    /// The prescribed values and the other loads of a problem.
    let fieldsOf (problem: Problem) : Field list =
        let found = ResizeArray<Field>()

        apply
            (all (fun field ->
                found.Add field
                field))
            problem
        |> ignore

        List.ofSeq found
