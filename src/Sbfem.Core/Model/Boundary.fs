namespace Sbfem.Core

/// What holds on some facets of the boundary.
[<NoEquality; NoComparison; RequireQualifiedAccess>]
type BoundaryCondition =
    /// A prescribed value (Dirichlet).
    | Value of Field
    /// (conductivity ∇u) · n with n outward, so a positive flux flows in (Neumann).
    | Flux of Field
    /// A total flux, spread evenly. It may vary in time, but not in space.
    | Power of Field
    /// The flux is coefficient × (ambient - u) (Robin).
    | Convection of coefficient: Field * ambient: Field
    /// The sum of the two conditions above.
    | FluxAndConvection of flux: Field * coefficient: Field * ambient: Field
    /// One unknown value over all the facets, with no net flux.
    | Floating
    /// The medium goes on to infinity.
    | Unbounded
    /// The medium goes on to infinity, and has this gradient or stress far away.
    | Remote of float list
    /// One entry for each component; None leaves that component to earlier conditions.
    | Displacement of Field option list
    /// The displacement along the outward normal, with no friction.
    | Sliding of Field
    /// The components of the force on a unit of area.
    | Traction of Field list
    /// A positive pressure pushes in.
    | Pressure of Field
    /// A total force, spread evenly unless the boundary has an `At`. Its components may vary in time, but not in space.
    | Force of Field list
    /// A total force and a total moment, as a traction that is linear over the facets. Either may be empty, and in the
    /// plane a moment has one component.
    | Resultant of force: Field list * moment: Field list
    /// The force of a pin in a round bore. It presses on half of the bore, as the cosine of the angle from the force.
    | Bearing of Field list
    /// The traction is -stiffness × u, by components.
    | Springs of Field list
    /// Springs that act along the normal alone.
    | NormalSpring of Field
    /// Springs along the normal that only push, so that the facets may lift off them.
    | LiftingSpring of Field
    /// A support without friction that only pushes: the displacement along the outward normal is at most this.
    | LiftingSupport of Field
    /// A rigid plane without friction that only pushes. Its normal points toward the body.
    | Floor of through: Point * normal: Point

    /// Whether it is a support that cannot pull.
    member condition.OnlyPushes: bool = condition.IsLiftingSpring || condition.IsLiftingSupport || condition.IsFloor

    /// Whether it is a flux or a force that is known beforehand.
    member internal condition.IsLoad: bool =
        match condition with
        | Flux _
        | Power _
        | Traction _
        | Pressure _
        | Force _
        | Resultant _
        | Bearing _ -> true
        | _ -> false

/// Makes some facets move as one rigid body. Such facets that touch are one body.
[<NoEquality; NoComparison>]
type RigidFace =
    {
        /// The prescribed components of the displacement at the boundary's `At`. None leaves one free, and so does an empty list.
        Displacement: Field option list
        /// Likewise of the rotation, in radians. In the plane it has one component. With an empty list, a face that ends on a
        /// plane of symmetry does not tilt against that.
        Rotation: Field option list
        /// A mass at the `At`, for gravity, rotation, modes and motion in time.
        Mass: float
        /// The axes along which the facets are not tied, where 0 is x. A face that is loose in its plane only stays plane.
        Loose: Set<int>
    }

    /// Tied in all directions, and neither held nor heavy.
    static member Free: RigidFace = { Displacement = []; Rotation = []; Mass = 0.0; Loose = Set.empty }

    member internal face.IsHeld: bool = List.exists Option.isSome (face.Displacement @ face.Rotation)

/// Heat that facets exchange with far surroundings: the flux is emissivity × σ × (ambient⁴ - u⁴), in absolute temperatures.
[<NoEquality; NoComparison>]
type Radiation =
    {
        /// From 0 to 1. It may depend on u.
        Emissivity: Field
        /// The temperature of the surroundings.
        Ambient: Field
    }

/// A condition on some facets. It overrides earlier conditions on those facets, but mechanical loads of different kinds add up.
[<NoEquality; NoComparison>]
type Boundary =
    {
        /// What the report calls the boundary; may be empty.
        Name: string
        /// Where the condition was written, such as a file and a line, for messages; may be empty.
        Origin: string
        /// Where it holds.
        Facets: Selection
        /// What holds there.
        Condition: BoundaryCondition
        /// Where a total force acts, if not at the centroid; and what the reported moment is about, if not the origin.
        At: Point option
        /// Makes the facets rigid. The condition is then a load.
        Rigid: RigidFace option
        /// Adds to the condition, which is then a flux or convection. With a flux of zero it adds to the earlier condition.
        Radiation: Radiation option
        /// The load case that it belongs to; empty for all.
        Case: string
    }

    /// A condition with no name, lever or load case.
    static member On(facets: Selection, condition: BoundaryCondition) : Boundary =
        { Name = ""
          Origin = ""
          Facets = facets
          Condition = condition
          At = None
          Rigid = None
          Radiation = None
          Case = "" }

/// Two parts that touch. In elasticity they may part or slide, without friction.
[<NoEquality; NoComparison>]
type Contact =
    {
        /// What the report calls it; may be empty.
        Name: string
        /// Where it was written, for messages; may be empty.
        Origin: string
        /// The cells of the two parts. The reported flux or force is that from the first on the second.
        Between: Selection * Selection
        /// In diffusion, the jump of the value over the flux through a unit of area.
        Resistance: float
        /// In elasticity, by how much the parts are too large for each other. A clearance is negative.
        Overlap: float
        /// In elasticity, how far the parts sink into each other for a unit of pressure; 0 for hard contact.
        Compliance: float
    }

    /// With no name, and all its numbers zero.
    static member Of(first: Selection, second: Selection) : Contact =
        { Name = ""
          Origin = ""
          Between = first, second
          Resistance = 0.0
          Overlap = 0.0
          Compliance = 0.0 }

/// Where a point condition acts.
[<NoEquality; NoComparison; RequireQualifiedAccess>]
type Site =
    /// At one point.
    | At of Point
    /// A place on a crack, on the face that lies toward a direction.
    | OnFace of at: Point * toward: Point
    /// Groups of points or nodes, or groups of edges. The edge between two groups of facets is called as in "xmin-zmax".
    | OnGroups of string list
    /// The edges of a solid's boundary that meet a condition; if none do, and in the plane, the vertices that do.
    | Where of Condition

    member internal site.Place: Point option =
        match site with
        | At at
        | OnFace(at, _) -> Some at
        | OnGroups _
        | Where _ -> None

    member internal site.Side: Point option =
        match site with
        | OnFace(_, toward) -> Some toward
        | _ -> None

    member internal site.Groups: string list =
        match site with
        | OnGroups names -> names
        | _ -> []

    override site.ToString() : string =
        match site with
        | Where condition -> Condition.describe condition
        | _ -> site.Place |> Option.map string |> Option.defaultValue (Show.list site.Groups)

/// What acts at a point or along an edge.
[<NoEquality; NoComparison; RequireQualifiedAccess>]
type PointAction =
    /// A total source, or the components of a total force. They may vary in time, but not in space.
    | Load of Field list
    /// A prescribed value, or components of the displacement. None leaves a component free.
    | Support of Field option list

/// A load or a support at points or along edges. Loads add up.
[<NoEquality; NoComparison>]
type PointCondition =
    {
        /// The user's name for it; may be empty.
        Name: string
        /// Where it was written, for messages; may be empty.
        Origin: string
        /// Where it acts.
        Site: Site
        /// The load or the support.
        Action: PointAction
        /// The load case that it belongs to; empty for all.
        Case: string
    }
