namespace Sbfem.Core

open Sbfem.Core.Meshes

/// A vertex to make the scaling centre of one S-element, which is merged from the cells about it.
[<NoEquality; NoComparison>]
type SingularPoint =
    {
        /// Where it was written, for messages; may be empty.
        Origin: string
        /// The vertex.
        At: Point
        /// Which cells to merge; with None, the solver chooses.
        Merge: Condition option
    }

/// How prescribed values become traces.
type Prescription =
    /// In L2, on the facets that carry them.
    | Projected
    /// The traces take the given values at these nodes.
    | Interpolated of NodeSet

/// Whether the faces of cracks may press on each other, in static elasticity.
[<RequireQualifiedAccess>]
type Closure =
    /// The cracks are taken as open. If their faces then overlap, the problem is solved again with contact.
    | WhereNeeded
    /// With contact from the start, which saves that first solve.
    | Always
    /// The faces pass through each other, so that the K of several loads can be added.
    | Never

/// What pictures and pages write beside numbers. They are labels, and convert nothing. An empty one is not known.
type Units =
    {
        /// Such as "MPa".
        Stress: string
        /// Of the value in diffusion, such as "°C".
        Value: string
        /// Such as "W/m²".
        Flux: string
        /// Such as "s".
        Time: string
    }

    /// With none known.
    static member None: Units = { Stress = ""; Value = ""; Flux = ""; Time = "" }

/// All that is asked of the solver. Start from `Problem.create`, and change it with `with` or the functions of its module.
[<NoEquality; NoComparison>]
type Problem =
    {
        /// The body, with its groups.
        Mesh: Mesh
        /// The equation.
        Physics: Physics
        /// The thickness of a plane body. Forces, fluxes and the energy are for all of it. None stands for 1.
        Thickness: float option
        /// Whether the body is the plane mesh turned about the y axis. The physics is then `Diffusion` or `Elasticity`.
        IsAxisymmetric: bool
        /// The axes across which opposite sides of the mesh's box are joined, where 0 is x. Their facets need not match.
        Periodic: Set<int>
        /// In order; a later one overrides what it gives.
        Materials: Material list
        /// In order; on a facet, a later condition replaces an earlier one, but loads of different kinds add up.
        Boundaries: Boundary list
        /// Loads and supports at points and along edges.
        Points: PointCondition list
        /// Flat cracks in a solid. They are cut into the mesh when the problem is solved.
        Cracks: Crack list
        /// For radiation: the temperature of absolute zero, such as -273.15.
        AbsoluteZero: float option
        /// For radiation: Stefan and Boltzmann's constant, such as 5.67e-8.
        StefanBoltzmann: float option
        /// Whether cracks close.
        Closure: Closure
        /// Parts that press on each other, or have a thermal resistance between them.
        Contacts: Contact list
        /// The load cases in the order of the report. Those that entries name and this leaves out come after them.
        Cases: string list
        /// Load cases that act together.
        Combinations: Combination list
        /// The load cases that act, each with its factor; see `LoadCases`. A problem with cases needs this to be solved once.
        Acting: Map<string, float> option
        /// Gravity, which loads each cell by its density.
        Gravity: Gravity option
        /// A steady rotation, which does so too.
        Rotation: Rotation option
        /// Cuts whose totals are reported.
        Sections: Section list
        /// Straight lines through walls, each from one end to the other, whose membrane and bending stresses are reported.
        Walls: (Point * Point) list
        /// The polynomial degree of the traces.
        Order: int
        /// The local space of the cells whose material gives none.
        Space: LocalSpace
        /// Vertices to treat as singular, besides those that the solver finds.
        SingularPoints: SingularPoint list
        /// Whether to look for singular points beyond the listed ones (2D, SBFEM space).
        FindSingularities: bool
        /// How prescribed values become traces.
        Prescription: Prescription
        /// Refines until each reported number is known to this share of the largest of its kind: the energy, the totals,
        /// the extremes, the probes, K, frequencies and effective matrices. The solver may then choose its own cells and orders.
        Uncertainty: float option
        /// The points at which the uncertainty holds. On a crack or an interface, each may have a direction to its side.
        Probes: (Point * Point option) list
        /// Refines until the relative error in the energy norm is below this, from the mesh and the order as given.
        Accuracy: float option
        /// Whether to estimate the error even without refinement.
        EstimateError: bool
        /// Refinement stops before the solution has more unknowns than this.
        MaxUnknowns: int64 option
        /// Refinement stops after this time. The first step is always finished.
        MaxSeconds: float option
        /// The names of the units. That of length belongs to the mesh.
        Units: Units
    }

    /// What messages call an entry: its origin, its name, or else its kind and its place in its list.
    static member private Called(origin: string, name: string, kind: string, index: int) : string =
        if not (System.String.IsNullOrEmpty origin) then origin
        elif not (System.String.IsNullOrEmpty name) then name
        else $"{kind} {index + 1}"

    member internal problem.MaterialName(i: int) : string =
        Problem.Called(problem.Materials[i].Origin, problem.Materials[i].Name, "material", i)

    member internal problem.BoundaryName(i: int) : string =
        Problem.Called(problem.Boundaries[i].Origin, problem.Boundaries[i].Name, "boundary", i)

    member internal problem.PointName(i: int) : string =
        Problem.Called(problem.Points[i].Origin, problem.Points[i].Name, "point", i)

    member internal problem.ContactName(i: int) : string =
        Problem.Called(problem.Contacts[i].Origin, problem.Contacts[i].Name, "contact", i)

    /// The names of all load cases, in order.
    member problem.CaseNames: string list =
        [ yield! problem.Cases
          for own in Option.toList problem.Gravity -> own.Case
          for own in Option.toList problem.Rotation -> own.Case
          for own in problem.Materials -> own.Case
          for own in problem.Boundaries -> own.Case
          for own in problem.Points -> own.Case ]
        |> List.filter ((<>) "")
        |> List.distinct

    /// What the loads of a case are multiplied by; None if the case does not act.
    member internal problem.FactorOf(case: string) : float option =
        if case = "" then Some 1.0 else problem.Acting |> Option.bind _.TryFind(case)

    /// Whether some facets may press on each other, or on a support that only pushes.
    member internal problem.HasContact: bool =
        problem.Physics.IsElastic
        && (not problem.Contacts.IsEmpty
            || problem.Closure.IsAlways
            || problem.Boundaries |> List.exists _.Condition.OnlyPushes)

    member internal problem.HasRigidFaces: bool = problem.Boundaries |> List.exists _.Rigid.IsSome

    member internal problem.SectionName(i: int) : string =
        Problem.Called(problem.Sections[i].Origin, problem.Sections[i].Name, "section", i)

    member internal problem.SingularPointName(i: int) : string =
        Problem.Called(problem.SingularPoints[i].Origin, "", "singularity", i)

    /// The first boundary beyond which the medium goes on to infinity.
    member internal problem.UnboundedEntry: int option =
        problem.Boundaries |> List.tryFindIndex (fun entry -> entry.Condition.IsUnbounded || entry.Condition.IsRemote)

    member internal problem.Refines: bool = problem.Uncertainty.IsSome || problem.Accuracy.IsSome
    member internal problem.IsEstimated: bool = problem.Refines || problem.EstimateError
    member internal problem.PeriodicAxes: int[] = Set.toArray problem.Periodic
    member internal problem.Period: Period = Period.Of(problem.Mesh, problem.PeriodicAxes)

    member internal problem.PhysicsName: string =
        match problem.Physics with
        | Diffusion -> if problem.IsAxisymmetric then "Axisymmetric diffusion" else "Diffusion"
        | _ when problem.IsAxisymmetric -> "Axisymmetric elasticity"
        | PlaneStress -> "Plane stress"
        | PlaneStrain -> "Plane strain"
        | Elasticity -> "Elasticity"

    override problem.ToString() : string =
        let conditions = Show.plural problem.Boundaries.Length "boundary condition"
        $"{problem.PhysicsName} at order {problem.Order} on a {problem.Mesh.ToString()}, with {conditions}"

/// Builds a problem in a pipeline. The fields of `Problem` say what each function sets.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Problem =
    /// Order 2, the SBFEM space, and no conditions yet. A thickness or an axisymmetry is that of the mesh's file.
    let create (physics: Physics) (mesh: Mesh) : Problem =
        { Mesh = mesh
          Physics = physics
          Thickness =
            match mesh.Naming.Breadth with
            | Breadth.Thickness own -> Some own
            | _ -> None
          IsAxisymmetric = mesh.Naming.Breadth.IsRevolved
          Periodic = Set.empty
          Materials = []
          Boundaries = []
          Points = []
          Cracks = []
          AbsoluteZero = None
          StefanBoltzmann = None
          Closure = Closure.WhereNeeded
          Contacts = []
          Cases = []
          Combinations = []
          Acting = None
          Gravity = None
          Rotation = None
          Sections = []
          Walls = []
          Order = 2
          Space = ScaledBoundary
          SingularPoints = []
          FindSingularities = true
          Prescription = Projected
          Uncertainty = None
          Probes = []
          Accuracy = None
          EstimateError = false
          MaxUnknowns = None
          MaxSeconds = None
          Units = Units.None }

    /// Adds a material, which overrides the properties that it gives.
    let withMaterial (material: Material) (problem: Problem) : Problem =
        { problem with Materials = problem.Materials @ [ material ] }

    let internal addBoundary (entry: Boundary) (problem: Problem) : Problem =
        { problem with Boundaries = problem.Boundaries @ [ entry ] }

    let internal addSingularPoint (point: SingularPoint) (problem: Problem) : Problem =
        { problem with SingularPoints = problem.SingularPoints @ [ point ] }

    /// Adds a condition, as in `Problem.withBoundary (Selection.group "xmin") (BoundaryCondition.Value(Field.Constant 0.0))`.
    let withBoundary (facets: Selection) (condition: BoundaryCondition) (problem: Problem) : Problem =
        addBoundary (Boundary.On(facets, condition)) problem

    /// Adds a flat crack to a solid.
    let withCrack (crack: Crack) (problem: Problem) : Problem = { problem with Cracks = problem.Cracks @ [ crack ] }

    /// Adds a load or a support at a point or along edges.
    let withPoint (site: Site) (action: PointAction) (problem: Problem) : Problem =
        { problem with
            Points = problem.Points @ [ { Name = ""; Origin = ""; Site = site; Action = action; Case = "" } ] }

    /// Makes a vertex the centre of one S-element; see `SingularPoint`.
    let withSingularPoint (at: Point) (merge: Condition option) (problem: Problem) : Problem =
        addSingularPoint { Origin = ""; At = at; Merge = merge } problem

    /// Loads each cell by its density times this acceleration.
    let withGravity (acceleration: Point option) (problem: Problem) : Problem =
        { problem with Gravity = acceleration |> Option.map (fun own -> { Acceleration = own; Case = "" }) }

    /// Puts a thermal resistance between two parts; see `Contact`.
    let withResistance (first: Selection) (second: Selection) (resistance: float) (problem: Problem) : Problem =
        { problem with
            Contacts = problem.Contacts @ [ { Contact.Of(first, second) with Resistance = resistance } ] }

    /// Lets two elastic parts press on each other, part and slide; see `Contact`.
    let withContact (first: Selection) (second: Selection) (overlap: float) (problem: Problem) : Problem =
        { problem with
            Contacts = problem.Contacts @ [ { Contact.Of(first, second) with Overlap = overlap } ] }

    /// Sets the two constants that radiation needs.
    let withRadiationConstants (absoluteZero: float) (stefanBoltzmann: float) (problem: Problem) : Problem =
        { problem with AbsoluteZero = Some absoluteZero; StefanBoltzmann = Some stefanBoltzmann }

    /// Sets whether cracks close.
    let withClosure (closure: Closure) (problem: Problem) : Problem = { problem with Closure = closure }

    /// Puts all entries that a function adds into a load case, as in `Problem.withCase "wind" (Boundaries.force top [ 1.0; 0.0 ])`.
    let withCase (case: string) (add: Problem -> Problem) (problem: Problem) : Problem =
        let added = add problem

        let inline marked (before: 'T list) (mark: 'T -> 'T) (all: 'T list) =
            all |> List.mapi (fun i own -> if i < before.Length then own else mark own)

        let inline changed (before: 'T option) (mark: 'T -> 'T) (now: 'T option) =
            if obj.ReferenceEquals(before, now) then now else Option.map mark now

        { added with
            Cases = List.distinct (problem.CaseNames @ [ case ])
            Materials = added.Materials |> marked problem.Materials (fun own -> { own with Material.Case = case })
            Boundaries = added.Boundaries |> marked problem.Boundaries (fun own -> { own with Boundary.Case = case })
            Points = added.Points |> marked problem.Points (fun own -> { own with PointCondition.Case = case })
            Gravity = added.Gravity |> changed problem.Gravity (fun own -> { own with Gravity.Case = case })
            Rotation = added.Rotation |> changed problem.Rotation (fun own -> { own with Rotation.Case = case }) }

    /// Adds a combination of load cases, each with its factor.
    let withCombination (name: string) (factors: (string * float) seq) (problem: Problem) : Problem =
        { problem with
            Combinations = problem.Combinations @ [ { Name = name; Origin = ""; Factors = Map factors } ] }

    /// The problem of one load case or combination, to be solved by itself.
    let inCase (name: string) (problem: Problem) : Problem =
        let combined = problem.Combinations |> List.tryFind (fun own -> own.Name = name)

        { problem with
            Acting = Some(combined |> Option.fold (fun _ own -> own.Factors) (Map [ name, 1.0 ])) }

    /// Loads each cell by the centrifugal force of its density.
    let withRotation (rotation: Rotation option) (problem: Problem) : Problem = { problem with Rotation = rotation }

    /// Asks for the total through the part of a plane that lies within a selection; see `Solution.Sections`.
    let withSection (through: Point) (normal: Point) (within: Selection) (problem: Problem) : Problem =
        { problem with
            Sections =
                problem.Sections @ [ { Name = ""; Origin = ""; Through = through; Normal = normal; Within = within } ] }

    /// Asks for the membrane and bending stress along a line through a wall; see `Solution.Walls`.
    let withWall (from: Point) (until: Point) (problem: Problem) : Problem =
        { problem with Walls = problem.Walls @ [ from, until ] }

    /// The same problem on another mesh.
    let withMesh (mesh: Mesh) (problem: Problem) : Problem = { problem with Mesh = mesh }
    /// Sets the degree of the traces.
    let withOrder (order: int) (problem: Problem) : Problem = { problem with Order = order }
    /// Sets the space inside the cells.
    let withSpace (space: LocalSpace) (problem: Problem) : Problem = { problem with Space = space }
    /// Sets the thickness of a plane body, which totals and energies are then for.
    let withThickness (thickness: float option) (problem: Problem) : Problem = { problem with Thickness = thickness }

    /// With true, the body is the plane mesh turned about the y axis.
    let withAxisymmetry (isTurned: bool) (problem: Problem) : Problem =
        let isOwn (thickness: float) = not isTurned || problem.Mesh.Naming.Breadth <> Breadth.Thickness thickness
        { problem with IsAxisymmetric = isTurned; Thickness = Option.filter isOwn problem.Thickness }

    /// Makes the body repeat along some axes, which are numbered from 0.
    let withPeriodic (axes: int seq) (problem: Problem) : Problem = { problem with Periodic = Set axes }
    /// With false, only the listed points are treated as singular.
    let withSingularitySearch (search: bool) (problem: Problem) : Problem = { problem with FindSingularities = search }
    /// Sets how prescribed values become traces.
    let withPrescription (how: Prescription) (problem: Problem) : Problem = { problem with Prescription = how }
    /// Refines until the reported numbers are known to this share of their size.
    let withUncertainty (share: float option) (problem: Problem) : Problem = { problem with Uncertainty = share }
    /// Refines until the relative error in energy is below this.
    let withAccuracy (accuracy: float option) (problem: Problem) : Problem = { problem with Accuracy = accuracy }
    /// With true, the error is estimated even if nothing is refined.
    let withEstimate (estimate: bool) (problem: Problem) : Problem = { problem with EstimateError = estimate }
    /// Limits the size of a refined problem.
    let withMaxUnknowns (limit: int64 option) (problem: Problem) : Problem = { problem with MaxUnknowns = limit }
    /// Limits the time of the refinement.
    let withMaxSeconds (limit: float option) (problem: Problem) : Problem = { problem with MaxSeconds = limit }

    /// Names the units, for pictures and pages.
    let withUnits (units: Units) (problem: Problem) : Problem = { problem with Units = units }

    /// Sets the points whose results an uncertainty holds for, each with the direction of its side of a crack or an interface.
    let withProbes (probes: (Point * Point option) seq) (problem: Problem) : Problem =
        { problem with Probes = List.ofSeq probes }

    /// The problem on its mesh and at its order, with no refinement and no estimate.
    let internal unrefined (problem: Problem) : Problem =
        { problem with Uncertainty = None; Accuracy = None; EstimateError = false }

    let internal requireLimits (problem: Problem) : unit =
        let isShare (value: float) = value > 0.0 && value < 1.0

        match problem with
        | { Accuracy = Some accuracy } when not (isShare accuracy) ->
            Code.InvalidValue.Fail
                $"The accuracy is {Show.number accuracy}. It is a relative error, so give a number between 0 and 1, such as 1e-4."
        | { Uncertainty = Some share } when not (isShare share) ->
            Code.InvalidValue.Fail
                $"The uncertainty is {Show.number share}. It is a share of the results, so give a number between 0 and 1, such as 0.01."
        | { MaxUnknowns = Some unknowns } when unknowns < 1L ->
            Code.InvalidValue.Fail $"The limit on unknowns is {unknowns}; it must be 1 or more."
        | { MaxSeconds = Some seconds } when not (seconds > 0.0) ->
            Code.InvalidValue.Fail $"The limit on seconds is {Show.number seconds}; it must be positive."
        | _ -> ()
