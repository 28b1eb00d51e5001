namespace Sbfem.Core.Model

open Sbfem.Core

/// A support that only pushes.
[<NoEquality; NoComparison; RequireQualifiedAccess>]
type internal Obstacle =
    /// The normal has the length 1.
    | Plane of through: Point * normal: Point
    /// It is rigid, and follows the facets at this distance.
    | Stop of clearance: Field
    | Bed of stiffness: Field

/// What a boundary condition does to one component.
[<NoEquality; NoComparison; RequireQualifiedAccess>]
type internal ComponentCondition =
    | Free
    /// A prescribed value (Dirichlet).
    | Held of Field
    /// A flux or a traction (Neumann).
    | Load of Field
    /// The component of a pressure.
    | Pressure of Field
    /// Loads and pressures that add up, each with its entry.
    | Several of (int * ComponentCondition) list
    | Convection of coefficient: Field * ambient: Field * flux: Field
    /// The stiffness in this component, or else along the normal.
    | Spring of stiffness: Field * alongNormal: bool
    /// The displacement along the normal. All components have it.
    | Sliding of Field
    /// All components have it.
    | Pushed of Obstacle
    | Floating
    /// The component follows a rigid body. It is always one of `Several`.
    | Rigid
    /// The facet is one side of the contact with this index. No entry gives this.
    | Joined of contact: int * isFirst: bool
    | Unbounded
    /// The facet is joined to one on the opposite side. No entry gives this.
    | Periodic

    member condition.HasRigid: bool =
        match condition with
        | Several parts -> parts |> List.exists (snd >> _.IsRigid)
        | _ -> false

    /// Whether it ties unknowns to each other.
    member condition.IsTied: bool = condition.IsSliding || condition.IsFloating

    /// Whether the value is not free to vary along the facet.
    member condition.IsFixed: bool = condition.IsHeld || condition.IsFloating || condition.HasRigid

    /// Whether it is a flux or a force that is known beforehand.
    member condition.IsGiven: bool = condition.IsLoad || condition.IsPressure || condition.IsSeveral

    /// The condition itself, or the several that it consists of.
    member condition.Parts: ComponentCondition list =
        match condition with
        | Several parts -> List.map snd parts
        | _ -> [ condition ]

    /// Whether it is a flux, a force, convection or a spring.
    member condition.IsApplied: bool = condition.IsGiven || condition.IsConvection || condition.IsSpring

    member condition.Mapped(change: LoadChange) : ComponentCondition =
        match condition with
        | Held field -> Held(change.Held field)
        | Sliding field -> Sliding(change.Held field)
        | Load field -> Load(change.Applied field)
        | Pressure field -> Pressure(change.Applied field)
        | Convection(coefficient, ambient, flux) -> Convection(coefficient, change.Applied ambient, change.Applied flux)
        | Several parts -> Several [ for entry, part in parts -> entry, part.Mapped change ]
        | _ -> condition

    /// Those of its fields that are not constant.
    member condition.VaryingFields: Field list =
        match condition with
        | Held field
        | Load field
        | Pressure field
        | Sliding field
        | Pushed(Obstacle.Stop field | Obstacle.Bed field)
        | Spring(field, _) -> [ field ]
        | Convection(coefficient, ambient, flux) -> [ coefficient; ambient; flux ]
        | Several parts -> parts |> List.collect (snd >> _.VaryingFields)
        | Pushed(Obstacle.Plane _)
        | Floating
        | Rigid
        | Joined _
        | Free
        | Periodic
        | Unbounded -> []
        |> List.filter (Field.constant >> Option.isNone)
