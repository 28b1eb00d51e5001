namespace Sbfem.Core

/// Adds one property of a material to a problem. The fields of `Material` say what each means.
[<RequireQualifiedAccess>]
module Properties =
    /// With false, each cell gets the properties at its centre.
    let graded (cells: Selection) (isGraded: bool) : Problem -> Problem =
        Problem.withMaterial { Material.on cells with Graded = Some isGraded }

    /// The engineering constants of a solid with three planes of symmetry.
    let orthotropic
        (cells: Selection)
        (young: Field list)
        (poisson: Field list)
        (shear: Field list)
        : Problem -> Problem =
        Problem.withMaterial { Material.on cells with Law = Some(ElasticLaw.Orthotropic(young, poisson, shear)) }

    /// The matrix of an anisotropic solid; see `ElasticLaw.Stiffness`.
    let stiffness (cells: Selection) (rows: Field list list) : Problem -> Problem =
        Problem.withMaterial { Material.on cells with Law = Some(ElasticLaw.Stiffness rows) }

    /// Turns the material's axes about z.
    let angle (cells: Selection) (degrees: Field) : Problem -> Problem =
        Problem.withMaterial { Material.on cells with Orientation = Some(Orientation.Angle degrees) }

    /// The directions of the material's axes.
    let axes (cells: Selection) (directions: Field list list) : Problem -> Problem =
        Problem.withMaterial { Material.on cells with Orientation = Some(Orientation.Axes directions) }

    /// The coefficient of thermal expansion: one, or one for each axis.
    let expansion (cells: Selection) (coefficients: Field list) : Problem -> Problem =
        Problem.withMaterial { Material.on cells with Expansion = Some coefficients }

    /// The temperature above the state that is free of stress.
    let temperature (cells: Selection) (rise: Field) : Problem -> Problem =
        Problem.withMaterial { Material.on cells with Temperature = Some rise }

    /// The mass of a unit of volume.
    let density (cells: Selection) (value: Field) : Problem -> Problem =
        Problem.withMaterial { Material.on cells with Density = Some value }

    /// The heat that a unit of mass takes up for each degree.
    let heatCapacity (cells: Selection) (value: Field) : Problem -> Problem =
        Problem.withMaterial { Material.on cells with HeatCapacity = Some value }

/// Adds a boundary condition to a problem. The cases of `BoundaryCondition` say what each means.
[<RequireQualifiedAccess>]
module Boundaries =
    /// Prescribes the displacement along the normal, and leaves the facets free to slide.
    let sliding (facets: Selection) (displacement: Field) : Problem -> Problem =
        Problem.withBoundary facets (BoundaryCondition.Sliding displacement)

    /// A total force, spread evenly over the facets.
    let force (facets: Selection) (total: float list) : Problem -> Problem =
        Problem.withBoundary facets (BoundaryCondition.Force(List.map Field.Constant total))

    /// An elastic bed, with a stiffness for a unit of area along each axis.
    let springs (facets: Selection) (stiffness: Field list) : Problem -> Problem =
        Problem.withBoundary facets (BoundaryCondition.Springs stiffness)

    /// An elastic bed that acts only along the normal.
    let normalSpring (facets: Selection) (stiffness: Field) : Problem -> Problem =
        Problem.withBoundary facets (BoundaryCondition.NormalSpring stiffness)

    /// Springs along the normal that only push.
    let liftingSpring (facets: Selection) (stiffness: Field) : Problem -> Problem =
        Problem.withBoundary facets (BoundaryCondition.LiftingSpring stiffness)

    /// A support that only pushes, once the facets have moved so far along their outward normal.
    let liftingSupport (facets: Selection) (clearance: Field) : Problem -> Problem =
        Problem.withBoundary facets (BoundaryCondition.LiftingSupport clearance)

    /// A rigid plane that only pushes. Its normal points toward the body.
    let floor (facets: Selection) (through: Point) (normal: Point) : Problem -> Problem =
        Problem.withBoundary facets (BoundaryCondition.Floor(through, normal))

    /// A conductor, whose one value is not known.
    let floating (facets: Selection) : Problem -> Problem = Problem.withBoundary facets BoundaryCondition.Floating

    /// A given flux, and convection on the same facets.
    let fluxAndConvection (facets: Selection) (flux: Field) (coefficient: Field) (ambient: Field) : Problem -> Problem =
        Problem.withBoundary facets (BoundaryCondition.FluxAndConvection(flux, coefficient, ambient))

    /// Radiation to far surroundings, which adds to a flux or to convection on the same facets.
    let radiation (facets: Selection) (emissivity: Field) (ambient: Field) : Problem -> Problem =
        Problem.addBoundary
            { Boundary.On(facets, BoundaryCondition.Flux(Field.Constant 0.0)) with
                Radiation = Some { Emissivity = emissivity; Ambient = ambient } }

    /// An unbounded medium beyond the facets, with a gradient or a stress far away.
    let remote (facets: Selection) (components: float list) : Problem -> Problem =
        Problem.withBoundary facets (BoundaryCondition.Remote components)

    /// Gives the last boundary condition its `At`: where its force acts, and what its moment is about.
    let at (point: Point) (problem: Problem) : Problem =
        let placed (i: int) (entry: Boundary) =
            if i = problem.Boundaries.Length - 1 then { entry with At = Some point } else entry

        { problem with Boundaries = List.mapi placed problem.Boundaries }

    /// Makes the facets of the last boundary condition, which is a load, move as one rigid body.
    let rigid (face: RigidFace) (problem: Problem) : Problem =
        let tied (i: int) (entry: Boundary) =
            if i = problem.Boundaries.Length - 1 then { entry with Rigid = Some face } else entry

        { problem with Boundaries = List.mapi tied problem.Boundaries }

    /// Names the last boundary condition, for the report.
    let named (name: string) (problem: Problem) : Problem =
        let rename (i: int) (entry: Boundary) =
            if i = problem.Boundaries.Length - 1 then { entry with Name = name } else entry

        { problem with Boundaries = List.mapi rename problem.Boundaries }

/// Adds a load or a support at points or along edges to a problem. The cases of `PointAction` say what each means.
[<RequireQualifiedAccess>]
module Points =
    /// A total source, or the components of a total force.
    let load (site: Site) (total: float list) : Problem -> Problem =
        Problem.withPoint site (PointAction.Load(List.map Field.Constant total))

    /// A prescribed value, or components of the displacement, of which None leaves one free.
    let support (site: Site) (values: Field option list) : Problem -> Problem =
        Problem.withPoint site (PointAction.Support values)

    /// Names the last load or support, for the report.
    let named (name: string) (problem: Problem) : Problem =
        let rename (i: int) (entry: PointCondition) =
            if i = problem.Points.Length - 1 then { entry with Name = name } else entry

        { problem with Points = List.mapi rename problem.Points }
