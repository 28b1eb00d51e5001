/// What further load cases, passes of a design loop and values at many points cost, beside one solve in a running process.
module Sbfem.Benchmarks.Reuse

open System
open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Model
open Sbfem.Core.Solving

/// The best time of three, after a run that warms up the JIT.
let private seconds (job: unit -> unit) : float =
    let once (_: int) =
        let clock = Diagnostics.Stopwatch.StartNew()
        job ()
        clock.Elapsed.TotalSeconds

    List.init 4 once |> List.tail |> List.min

let private constants (values: float list) : Field list = List.map Field.Constant values

let private box (size: float list) (cells: int list) : Mesh =
    Outcome.get (Mesh.grid (List.map (fun _ -> 0.0) size) size cells)

let private voronoi (d: int) (cells: int) : Mesh =
    Outcome.get (Mesh.voronoi (List.replicate d 0.0) (List.replicate d 1.0) cells 1)

/// Held at one end and loaded at the other, by an amount that grows with `case`.
let private loaded (physics: Physics) (order: int) (mesh: Mesh) (hasSource: bool) (case: int) : Problem =
    let vector = constants (List.init mesh.Dimension (fun axis -> float (1 + case * axis)))
    let zero = constants (List.replicate mesh.Dimension 0.0) |> List.map Some
    let start, everywhere = Problem.create physics mesh |> Problem.withOrder order, Material.on Selection.all

    if physics = Diffusion then
        start
        |> Problem.withMaterial { everywhere with Source = (if hasSource then Some vector[1] else None) }
        |> Problem.withBoundary (Selection.group "xmin") (BoundaryCondition.Value vector[0])
        |> Problem.withBoundary (Selection.group "ymax") (BoundaryCondition.Flux vector[1])
    else
        let young, poisson = Some(Field.Constant 1.0), Some(Field.Constant 0.3)

        start
        |> Problem.withMaterial
            { everywhere with
                Young = young
                Poisson = poisson
                BodyForce = (if hasSource then Some vector else None) }
        |> Problem.withBoundary (Selection.group "xmin") (BoundaryCondition.Displacement zero)
        |> Problem.withBoundary (Selection.group "xmax") (BoundaryCondition.Traction vector)

let loadCases () : unit =
    printfn "| problem | unknowns | one case, s | ten cases, s | ratio |\n| --- | --- | --- | --- | --- |"
    let settings = { Settings.Default with Solver = LinearSolver.Direct }

    for name, case in
        [ "heat, 10³ cubes, order 2", loaded Diffusion 2 (box [ 1.0; 1.0; 1.0 ] [ 10; 10; 10 ]) false
          "heat, 20³ cubes, order 2", loaded Diffusion 2 (box [ 1.0; 1.0; 1.0 ] [ 20; 20; 20 ]) false
          "the same with a source", loaded Diffusion 2 (box [ 1.0; 1.0; 1.0 ] [ 20; 20; 20 ]) true
          "elasticity, 8³ cubes, order 2", loaded Elasticity 2 (box [ 1.0; 1.0; 1.0 ] [ 8; 8; 8 ]) false

          "elasticity, 14³ cubes, order 2", loaded Elasticity 2 (box [ 1.0; 1.0; 1.0 ] [ 14; 14; 14 ]) false
          "the same with a body force", loaded Elasticity 2 (box [ 1.0; 1.0; 1.0 ] [ 14; 14; 14 ]) true
          "elasticity, a beam of 40 × 8 × 8 cubes, order 2",
          loaded Elasticity 2 (box [ 5.0; 1.0; 1.0 ] [ 40; 8; 8 ]) false
          "elasticity, 150 polyhedra, order 2", loaded Elasticity 2 (voronoi 3 150) false
          "the same with a body force", loaded Elasticity 2 (voronoi 3 150) true ] do
        let solveOne () = Outcome.get (Solver.run settings (case 0))

        let solveTen () =
            use prepared = Outcome.get (PreparedProblem.Create(settings, case 0))

            for i in 0..9 do
                Outcome.get (prepared.Solve(case i)) |> ignore

        let one, ten = seconds (solveOne >> ignore), seconds solveTen
        printfn $"| {name} | {solveOne().Dofs} | %.2f{one} | %.2f{ten} | %.1f{ten / one} |"

/// A pass takes new moduli for all cells, solves, and reads each cell's energy. The bare work is the numeric factorisation
/// of the same system, whose ordering is known, and one solve with it.
let designPasses () : unit =
    printfn
        "| problem | unknowns | bare, s | a pass, s | ratio | a solve from the start, s |\n| --- | --- | --- | --- | --- | --- |"

    let settings, work, random =
        { Settings.Default with Solver = LinearSolver.Direct; Threads = 1 }, Work.Serial, Random 1

    for name, physics, order, mesh in
        [ "plane stress, 300 × 100 squares, order 1", PlaneStress, 1, box [ 3.0; 1.0 ] [ 300; 100 ]
          "plane stress, 180 × 60 squares, order 2", PlaneStress, 2, box [ 3.0; 1.0 ] [ 180; 60 ]
          "plane stress, 20,000 polygons, order 1", PlaneStress, 1, voronoi 2 20_000
          "heat, 300² squares, order 1", Diffusion, 1, box [ 1.0; 1.0 ] [ 300; 300 ]
          "elasticity, 48 × 16 × 16 cubes, order 1", Elasticity, 1, box [ 3.0; 1.0; 1.0 ] [ 48; 16; 16 ] ] do
        let start = { loaded physics order mesh false 1 with FindSingularities = false }

        let design () =
            let moduli =
                Outcome.get (
                    Mesh.perCell (Array.init mesh.CellCount (fun _ -> 1e-3 + pown (random.NextDouble()) 3)) mesh
                )

            let own = Material.on Selection.all

            start
            |> Problem.withMaterial (
                if physics = Diffusion then
                    { own with Conductivity = Some(Isotropic moduli) }
                else
                    { own with Young = Some moduli }
            )

        let model = Static.discretise work settings Inertia.Ignored (design ())
        let system = { (Stiffness.assemble work model).System with Held = Constraints.Held model }
        use factor = new Cholesky(Fronts.analyse work system (Dissection.order work system))
        use prepared = Outcome.get (PreparedProblem.Create(settings, design ()))

        let bare =
            seconds (fun () ->
                factor.Factor(work, system) |> ignore
                factor.Solve(work, Array.create system.Size 1.0) |> ignore)

        let pass =
            List.init 3 (fun _ ->
                seconds (fun () -> (Outcome.get (prepared.Solve(design ()))).CellEnergies() |> ignore))
            |> List.min

        let whole = seconds (fun () -> (Outcome.get (Solver.run settings (design ()))).CellEnergies() |> ignore)
        printfn $"| {name} | {system.Size} | %.3f{bare} | %.3f{pass} | %.2f{pass / bare} | %.3f{whole} |"

let manyPoints () : unit =
    printfn "| problem | solve, s | 100,000 values, s | with derivatives, s |\n| --- | --- | --- | --- |"

    for name, problem in
        [ "heat, 100² squares, order 3", loaded Diffusion 3 (box [ 1.0; 1.0 ] [ 100; 100 ]) false 1
          "heat, 2,000 polygons, order 3", loaded Diffusion 3 (voronoi 2 2000) false 1
          "heat with a source, 20,000 polygons, order 3", loaded Diffusion 3 (voronoi 2 20_000) true 1
          "plane stress, 5,000 polygons, order 3", loaded PlaneStress 3 (voronoi 2 5000) false 1
          "heat, 20³ cubes, order 3", loaded Diffusion 3 (box [ 1.0; 1.0; 1.0 ] [ 20; 20; 20 ]) false 1
          "heat, 1,000 polyhedra, order 2", loaded Diffusion 2 (voronoi 3 1000) false 1 ] do
        let solve () = Outcome.get (Solver.run Settings.Default problem)
        let solution, random = solve (), Random 1
        let depth = float (solution.Problem.Mesh.Dimension - 2)

        let points =
            Array.init 100_000 (fun _ -> Point(random.NextDouble(), random.NextDouble(), depth * random.NextDouble()))

        let values, samples =
            seconds (fun () -> solution.ValuesAt points |> ignore),
            seconds (fun () -> solution.AtPoints points |> ignore)

        printfn $"| {name} | %.3f{seconds (solve >> ignore)} | %.3f{values} | %.3f{samples} |"
