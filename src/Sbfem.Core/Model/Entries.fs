namespace Sbfem.Core

/// Adds one property of a material to a problem. The fields of `Material` say what each means.
[<RequireQualifiedAccess>]
module Properties =
    let graded (cells: Selection) (isGraded: bool) : Problem -> Problem =
        Problem.withMaterial { Material.on cells with Graded = Some isGraded }

    let orthotropic
        (cells: Selection)
        (young: Field list)
        (poisson: Field list)
        (shear: Field list)
        : Problem -> Problem =
        Problem.withMaterial { Material.on cells with Law = Some(ElasticLaw.Orthotropic(young, poisson, shear)) }

    let stiffness (cells: Selection) (rows: Field list list) : Problem -> Problem =
        Problem.withMaterial { Material.on cells with Law = Some(ElasticLaw.Stiffness rows) }

    let angle (cells: Selection) (degrees: Field) : Problem -> Problem =
        Problem.withMaterial { Material.on cells with Orientation = Some(Orientation.Angle degrees) }

    let axes (cells: Selection) (directions: Field list list) : Problem -> Problem =
        Problem.withMaterial { Material.on cells with Orientation = Some(Orientation.Axes directions) }

    let expansion (cells: Selection) (coefficients: Field list) : Problem -> Problem =
        Problem.withMaterial { Material.on cells with Expansion = Some coefficients }

    let temperature (cells: Selection) (rise: Field) : Problem -> Problem =
        Problem.withMaterial { Material.on cells with Temperature = Some rise }

    let density (cells: Selection) (value: Field) : Problem -> Problem =
        Problem.withMaterial { Material.on cells with Density = Some value }

    let heatCapacity (cells: Selection) (value: Field) : Problem -> Problem =
        Problem.withMaterial { Material.on cells with HeatCapacity = Some value }

/// Adds a boundary condition to a problem. The cases of `BoundaryCondition` say what each means.
[<RequireQualifiedAccess>]
module Boundaries =
    let sliding (facets: Selection) (displacement: Field) : Problem -> Problem =
        Problem.withBoundary facets (BoundaryCondition.Sliding displacement)

    let force (facets: Selection) (total: float list) : Problem -> Problem =
        Problem.withBoundary facets (BoundaryCondition.Force(List.map Field.Constant total))

    let springs (facets: Selection) (stiffness: Field list) : Problem -> Problem =
        Problem.withBoundary facets (BoundaryCondition.Springs stiffness)

    let normalSpring (facets: Selection) (stiffness: Field) : Problem -> Problem =
        Problem.withBoundary facets (BoundaryCondition.NormalSpring stiffness)

    let floating (facets: Selection) : Problem -> Problem = Problem.withBoundary facets BoundaryCondition.Floating

    let fluxAndConvection (facets: Selection) (flux: Field) (coefficient: Field) (ambient: Field) : Problem -> Problem =
        Problem.withBoundary facets (BoundaryCondition.FluxAndConvection(flux, coefficient, ambient))

    let remote (facets: Selection) (components: float list) : Problem -> Problem =
        Problem.withBoundary facets (BoundaryCondition.Remote components)

    /// Names the last boundary condition, for the report.
    let named (name: string) (problem: Problem) : Problem =
        let rename (i: int) (entry: Boundary) =
            if i = problem.Boundaries.Length - 1 then { entry with Name = name } else entry

        { problem with Boundaries = List.mapi rename problem.Boundaries }

/// Adds a load or a support at points or along edges to a problem. The cases of `PointAction` say what each means.
[<RequireQualifiedAccess>]
module Points =
    let load (site: Site) (total: float list) : Problem -> Problem =
        Problem.withPoint site (PointAction.Load(List.map Field.Constant total))

    let support (site: Site) (values: Field option list) : Problem -> Problem =
        Problem.withPoint site (PointAction.Support values)

    /// Names the last load or support, for the report.
    let named (name: string) (problem: Problem) : Problem =
        let rename (i: int) (entry: PointCondition) =
            if i = problem.Points.Length - 1 then { entry with Name = name } else entry

        { problem with Points = List.mapi rename problem.Points }
