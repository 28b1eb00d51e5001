namespace Sbfem.Core

/// All that is asked of the solver. It is opaque, so it can take new kinds of input without breaking compiled callers,
/// which the record `Problem` cannot. Build one with the functions of its module.
[<ReferenceEquality; NoComparison; RequireQualifiedAccess>]
type Definition =
    internal
        { Mesh: Mesh
          Physics: Physics
          Order: int
          Space: LocalSpace
          Materials: Material[]
          Boundaries: Boundary[]
          // One for each material, and one for each boundary.
          FurtherMaterials: FurtherMaterial[]
          FurtherBoundaries: FurtherBoundary[]
          Further: FurtherProblem
          SingularPoints: SingularPoint[]
          FindSingularities: bool
          Prescription: Prescription
          Uncertainty: float option
          // Each with the side that it asks for.
          Probes: (Point * Point option)[]
          Accuracy: float option
          Estimates: bool
          MaxUnknowns: int64 option
          MaxSeconds: float option }

    /// What messages call an entry: its own name, or its kind and its place in its list.
    static member private Name(own: string, kind: string, index: int) : string =
        if System.String.IsNullOrEmpty own then $"{kind} {index + 1}" else own

    member internal d.MaterialName(i: int) : string = Definition.Name(d.Materials[i].Name, "material", i)
    member internal d.BoundaryName(i: int) : string = Definition.Name(d.Boundaries[i].Name, "boundary", i)
    member internal d.SingularPointName(i: int) : string = Definition.Name(d.SingularPoints[i].Name, "singularity", i)

    member internal d.PointName(i: int) : string = Definition.Name(d.Further.Points[i].Place, "point", i)

    member internal d.Refines: bool = d.Uncertainty.IsSome || d.Accuracy.IsSome
    member internal d.IsEstimated: bool = d.Refines || d.Estimates
    member internal d.Period: Period = Period.Of(d.Mesh, d.Further.Periodic)

    override d.ToString() : string =
        let physics =
            match d.Physics with
            | Diffusion -> if d.Further.IsAxisymmetric then "Axisymmetric diffusion" else "Diffusion"
            | _ when d.Further.IsAxisymmetric -> "Axisymmetric elasticity"
            | PlaneStress -> "Plane stress"
            | PlaneStrain -> "Plane strain"
            | Elasticity -> "Elasticity"

        let conditions = Show.plural d.Boundaries.Length "boundary condition"
        $"{physics} at order {d.Order} on a {d.Mesh.ToString()}, with {conditions}"

[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Definition =
    let ofProblem (problem: Problem) : Definition =
        let ofWhole (material: Material) = snd (Parcel.unwrap<FurtherProblem> material.Cells)

        let materials =
            [| for m in problem.Materials do
                   if (ofWhole m).IsNone then m, Parcel.unwrap<FurtherMaterial> m.Cells |]

        let boundaries = [| for b in problem.Boundaries -> b, Parcel.unwrap<FurtherBoundary> b.Facets |]

        { Definition.Mesh = problem.Mesh
          Physics = problem.Physics
          Order = problem.Order
          Space = problem.Space
          Materials = [| for m, (cells, _) in materials -> { m with Cells = cells } |]
          Boundaries = [| for b, (facets, _) in boundaries -> { b with Facets = facets } |]
          FurtherMaterials = [| for _, (_, further) in materials -> defaultArg further FurtherMaterial.None |]
          FurtherBoundaries = [| for _, (_, further) in boundaries -> defaultArg further FurtherBoundary.None |]
          Further = defaultArg (List.tryPick ofWhole problem.Materials) FurtherProblem.None
          SingularPoints = Array.ofList problem.SingularPoints
          FindSingularities = problem.FindSingularities
          Prescription = problem.Prescription
          Uncertainty = None
          Probes = [||]
          Accuracy = None
          Estimates = false
          MaxUnknowns = None
          MaxSeconds = None }

    /// The problem as a record, without its accuracy. What the record has no field for travels inside its lists of
    /// materials and boundaries, so `ofProblem` gives it back.
    let toProblem (definition: Definition) : Problem =
        let whole = definition.Further

        { Mesh = definition.Mesh
          Physics = definition.Physics
          Order = definition.Order
          Space = definition.Space
          Materials =
            [ for m, further in Array.zip definition.Materials definition.FurtherMaterials do
                  if further.IsEmpty then m else { m with Cells = Parcel.wrap further m.Cells }
              if
                  whole.Thickness.IsSome || whole.IsAxisymmetric || whole.Points.Length > 0 || whole.Periodic.Length > 0
              then
                  Material.on (Parcel.wrap whole Selection.all) ]
          Boundaries =
            [ for b, further in Array.zip definition.Boundaries definition.FurtherBoundaries ->
                  if further.Label.IsNone && further.Special.IsNone then
                      b
                  else
                      { b with Facets = Parcel.wrap further b.Facets } ]
          SingularPoints = List.ofArray definition.SingularPoints
          FindSingularities = definition.FindSingularities
          Prescription = definition.Prescription }

    /// Order 2, the SBFEM space, and no conditions yet.
    let create (physics: Physics) (mesh: Mesh) : Definition = ofProblem (Problem.create physics mesh)

    /// Sets the degree of the traces.
    let withOrder (order: int) (definition: Definition) : Definition = { definition with Order = order }

    /// Sets the local space of the cells whose material gives none.
    let withSpace (space: LocalSpace) (definition: Definition) : Definition = { definition with Space = space }

    let internal addMaterial (material: Material) (further: FurtherMaterial) (definition: Definition) : Definition =
        { definition with
            Materials = Array.append definition.Materials [| material |]
            FurtherMaterials = Array.append definition.FurtherMaterials [| further |] }

    let internal addBoundary (boundary: Boundary) (further: FurtherBoundary) (definition: Definition) : Definition =
        { definition with
            Boundaries = Array.append definition.Boundaries [| boundary |]
            FurtherBoundaries = Array.append definition.FurtherBoundaries [| further |] }

    /// Adds a material, which overrides the properties that it gives on the cells that it selects.
    let withMaterial (material: Material) (definition: Definition) : Definition =
        addMaterial material FurtherMaterial.None definition

    /// Adds a condition, which overrides earlier ones on these facets.
    let withBoundary (facets: Selection) (condition: BoundaryCondition) (definition: Definition) : Definition =
        addBoundary { Name = ""; Facets = facets; Condition = condition } FurtherBoundary.None definition

    /// Sets the thickness of a plane body. Forces, fluxes and the energy are for all of it. None stands for 1.
    let withThickness (thickness: float option) (definition: Definition) : Definition =
        { definition with Further = { definition.Further with Thickness = thickness } }

    /// Sets whether the body is the plane mesh turned about the y axis, in `Diffusion` or `Elasticity`.
    let withAxisymmetry (isAxisymmetric: bool) (definition: Definition) : Definition =
        { definition with Further = { definition.Further with IsAxisymmetric = isAxisymmetric } }

    /// Joins the opposite sides of the mesh's box across these axes, where 0 is x. Their facets need not match.
    let withPeriodic (axes: int seq) (definition: Definition) : Definition =
        { definition with Further = { definition.Further with Periodic = Array.ofSeq (Set axes) } }

    let periodic (definition: Definition) : int list = List.ofArray definition.Further.Periodic
    let thickness (definition: Definition) : float option = definition.Further.Thickness
    let isAxisymmetric (definition: Definition) : bool = definition.Further.IsAxisymmetric

    /// Makes a vertex the scaling centre of one S-element; see `SingularPoint`.
    let withSingularPoint (at: Point) (merge: Condition option) (definition: Definition) : Definition =
        { definition with
            SingularPoints = Array.append definition.SingularPoints [| { Name = ""; At = at; Merge = merge } |] }

    /// Sets whether to look for singular points beyond the listed ones.
    let withSingularitySearch (search: bool) (definition: Definition) : Definition =
        { definition with FindSingularities = search }

    /// Sets how prescribed values become traces.
    let withPrescription (prescription: Prescription) (definition: Definition) : Definition =
        { definition with Prescription = prescription }

    /// Sets the mesh. Materials and conditions are selected on it anew.
    let withMesh (mesh: Mesh) (definition: Definition) : Definition = { definition with Mesh = mesh }

    /// Asks for refinement until each reported number is known to this share of the largest of its kind: the energy, the
    /// totals, the extremes, the probes, K, frequencies and effective matrices. The solver may then choose its own cells and orders.
    let withUncertainty (share: float option) (definition: Definition) : Definition =
        { definition with Uncertainty = share }

    /// Sets the points at which an uncertainty holds. On a crack or an interface, each may have a direction to its side.
    let withProbes (probes: (Point * Point option) seq) (definition: Definition) : Definition =
        { definition with Probes = Array.ofSeq probes }

    /// Asks for refinement until the relative error in the energy norm is below this. The mesh and the order are then
    /// where it starts. None keeps them as they are.
    let withAccuracy (accuracy: float option) (definition: Definition) : Definition =
        { definition with Accuracy = accuracy }

    /// Sets whether the error is estimated on the mesh and at the order as given. An accuracy implies it.
    let withEstimate (estimate: bool) (definition: Definition) : Definition = { definition with Estimates = estimate }

    /// Lets refinement stop before the solution has more unknowns than this.
    let withMaxUnknowns (limit: int64 option) (definition: Definition) : Definition =
        { definition with MaxUnknowns = limit }

    /// Lets refinement stop after this time. The first step is always finished.
    let withMaxSeconds (limit: float option) (definition: Definition) : Definition =
        { definition with MaxSeconds = limit }

    let uncertainty (definition: Definition) : float option = definition.Uncertainty
    let accuracy (definition: Definition) : float option = definition.Accuracy
    let estimates (definition: Definition) : bool = definition.Estimates
    let maxUnknowns (definition: Definition) : int64 option = definition.MaxUnknowns
    let maxSeconds (definition: Definition) : float option = definition.MaxSeconds

    let internal requireLimits (definition: Definition) : unit =
        match definition.Accuracy, definition.MaxUnknowns, definition.MaxSeconds with
        | Some accuracy, _, _ when not (accuracy > 0.0 && accuracy < 1.0) ->
            Fail.problem
                $"The accuracy is {Show.number accuracy}. It is a relative error, so give a number between 0 and 1, such as 1e-4."
        | _ when definition.Uncertainty |> Option.exists (fun share -> not (share > 0.0 && share < 1.0)) ->
            Fail.problem
                $"The uncertainty is {Show.number definition.Uncertainty.Value}. It is a share of the results, so give a number between 0 and 1, such as 0.01."
        | _, Some unknowns, _ when unknowns < 1L ->
            Fail.problem $"The limit on unknowns is {unknowns}; it must be 1 or more."
        | _, _, Some seconds when not (seconds > 0.0) ->
            Fail.problem $"The limit on seconds is {Show.number seconds}; it must be positive."
        | _ -> ()
