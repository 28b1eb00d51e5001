namespace Sbfem.PaperChecks

open Sbfem.Core

/// The outcome of one computation.
type Run = { Dofs: int64; Errors: Errors }

/// The paper's problems.
module Cases =
    let private formula (text: string) : Field = Outcome.get (Field.parse text)
    let private condition (text: string) : Condition = Outcome.get (Condition.parse text)
    let private where (text: string) : Selection = Selection.Where(condition text)
    let private root: Field = formula "2^0.25 * hypot(x, y)^0.5 * cos(atan2(abs(y), x)/2)"

    let private smooth (d: int) : Field =
        formula (
            if d = 2 then
                "exp(pi*x) * sin(pi*y)"
            else
                "4 * (exp(pi*x/4) * sin(pi*y/4) + exp(pi*y/4) * sin(pi*z/4))"
        )

    let private corners (d: int) : float list * float list =
        List.replicate d (if d = 2 then -1.0 else 0.0), List.replicate d 1.0

    let grid (d: int) (cells: int) (split: int) : Mesh =
        let low, high = corners d
        Outcome.get (Mesh.grid low high (List.replicate d cells) |> Result.bind (Mesh.split split))

    let voronoi (d: int) (cells: int) : Mesh =
        let low, high = corners d
        Outcome.get (Mesh.voronoi low high cells 1)

    let private measured (exact: Field) (found: Result<Solution, SbfemError>) : Run =
        let solution = Outcome.get found
        { Dofs = solution.Dofs; Errors = Outcome.get (solution.Errors [ exact ]) }

    /// Laplace's equation with the smooth solution of that dimension prescribed on the boundary.
    let galerkin (space: LocalSpace) (order: int) (mesh: Mesh) : Run =
        { Problem.create Diffusion mesh with Order = order; Space = space }
        |> Problem.withBoundary Selection.all (BoundaryCondition.Value(smooth mesh.Dimension))
        |> Solver.solve
        |> measured (smooth mesh.Dimension)

    /// Held to the left of the origin and free to the right, with the cells that meet `merged` as one open S-element.
    let private singular (order: int) (cells: int) (merged: string) : Problem =
        { Problem.create Diffusion (Outcome.get (Mesh.grid [ -1.0; 0.0 ] [ 1.0; 1.0 ] [ 2 * cells; cells ])) with
            Order = order
            FindSingularities = false }
        |> Problem.withBoundary (where "y == 0 and x < 0") (BoundaryCondition.Value(Field.Constant 0.0))
        |> Problem.withSingularPoint Point.Zero (Some(condition merged))

    /// Q_k elements about one open S-element.
    let private coupled (order: int) (level: int) : Run =
        { singular order (1 <<< level) "abs(x) < 0.5 and y < 0.5" with Space = Tensor }
        |> Problem.withBoundary
            (where "abs(x) == 1")
            (BoundaryCondition.Flux(formula "x * 2^-0.75 * hypot(x, y)^-0.5 * cos(atan2(abs(y), x)/2)"))
        |> Problem.withBoundary
            (Selection.group "ymax")
            (BoundaryCondition.Flux(formula "2^-0.75 * hypot(x, y)^-0.5 * sin(atan2(y, x)/2)"))
        |> Solver.solve
        |> measured root

    let private interpolated (u: Field) (problem: Problem) : Run =
        measured u (Solver.interpolate EquallySpaced [ u ] problem)

    /// One row of a table or an example, by its series in reference.csv.
    let run (series: string) (order: int) (level: int) : Run =
        match series with
        | "quadrilateral" -> galerkin ScaledBoundary order (grid 2 (2 <<< level) 1)
        | "polygon" -> galerkin ScaledBoundary order (grid 2 (1 <<< level) 2)
        | "hexahedron" -> galerkin ScaledBoundary order (grid 3 (1 <<< level) 1)
        | "polyhedron" -> galerkin ScaledBoundary order (grid 3 (1 <<< level - 1) 2)
        | "coupled" -> coupled order level
        | "example-1" -> interpolated (smooth 2) { Problem.create Diffusion (grid 2 1 level) with Order = order }
        | "example-2" -> interpolated (smooth 3) { Problem.create Diffusion (grid 3 1 level) with Order = order }
        | _ -> interpolated root (singular order level "y > 0")
