module Sbfem.Tests.LinearSolverTests

open System
open System.Threading
open Expecto
open Sbfem.Core

let private using solver problem = get (Solver.run { Settings.Default with Solver = solver } problem)
let private heated order mesh = diffusion order mesh |> heating (number 1.0) |> holding (side "xmin") (formula "y")
let private voronoi d cells = get (Mesh.voronoi (List.replicate d 0.0) (List.replicate d 1.0) cells 3)

let private bent order (mesh: Mesh) =
    elastic order 1.0 0.3 mesh
    |> moving (side "xmin") (List.replicate mesh.Dimension (number 0.0))
    |> Problem.withBoundary (side "ymax") (BoundaryCondition.Pressure(number 1.0))

let private problems =
    [ "polygons", (fun () -> heated 3 (voronoi 2 2000))
      "two bodies, with many levels of dissection",
      (fun () -> heated 2 (get (Mesh.remove (where "abs(y - 0.5) < 0.02") (voronoi 2 9000))))
      "order 1", (fun () -> heated 1 (voronoi 2 3000))
      "a jump of 1e6 and convection",
      (fun () ->
          heated 2 (square 50)
          |> conducting (where "hypot(x - 0.5, y - 0.5) < 0.3") 1e6
          |> Problem.withBoundary (side "xmax") (BoundaryCondition.Convection(number 2.0, number 1.0)))
      "an octree",
      (fun () -> heated 2 (get (Mesh.tree [ 0.0; 0.0; 0.0 ] [ 1.0; 1.0; 1.0 ] (formula "0.04 + 0.3 * hypot(x, y, z)"))))
      "plane strain with singular corners", (fun () -> bent 2 (voronoi 2 1000))
      "a solid", (fun () -> bent 2 (cube 7))
      "a body that nothing holds",
      (fun () ->
          elastic 2 1.0 0.3 (square 30) |> Problem.withBoundary Selection.all (BoundaryCondition.Pressure(formula "1"))) ]

let private hanging order poisson (size: float list) cells =
    let zeros = size |> List.map (fun _ -> 0.0)

    { elastic order 1.0 poisson (get (Mesh.grid zeros size cells)) with FindSingularities = false }
    |> moving (side "xmin") (List.map number zeros)
    |> Problem.withMaterial { Material.on Selection.all with BodyForce = Some(size |> List.map (fun _ -> number -1.0)) }

let private hardBodies =
    [ "a plate of flat cells", (fun () -> hanging 2 0.3 [ 1.0; 1.0; 0.01 ] [ 16; 16; 1 ])
      "a foil", (fun () -> hanging 2 0.3 [ 1.0; 1.0; 0.003 ] [ 12; 12; 2 ])
      "a block with a foil on it",
      (fun () ->
          let block = hanging 2 0.3 [ 2.0; 1.0; 0.1 ] [ 12; 6; 8 ]
          { block with Mesh = get (Mesh.remove (where "x > 1 and z > 0.0125") block.Mesh) })
      "rubber", (fun () -> hanging 2 0.499 [ 1.0; 1.0; 1.0 ] [ 8; 8; 8 ])
      "rubber in plane strain", (fun () -> hanging 4 0.499 [ 1.0; 1.0 ] [ 30; 30 ])
      "rubber at order 1", (fun () -> hanging 1 0.499 [ 1.0; 1.0; 1.0 ] [ 12; 12; 12 ])
      "stiff inclusions",
      (fun () ->
          hanging 2 0.3 [ 1.0; 1.0; 1.0 ] [ 9; 9; 9 ]
          |> solid (where "sin(13*x) * sin(13*y) * sin(13*z) > 0.3") 1e6 0.3)
      "a conductor of flat cells",
      (fun () -> heated 2 (get (Mesh.grid [ 0.0; 0.0; 0.0 ] [ 1.0; 1.0; 1e-2 ] [ 10; 10; 10 ]))) ]

[<Tests>]
let tests =
    testList
        "linear solvers"
        [ for name, make in problems do
              test $"iterative and direct agree, each to the bit on any number of threads: {name}" {
                  let problem = make ()

                  let on threads solver =
                      (get (Solver.run { Settings.Default with Solver = solver; Threads = threads } problem)).Traces

                  let direct, iterative = on 1 LinearSolver.Direct, on 1 LinearSolver.Iterative
                  below (1e-8 * direct.InfinityNorm()) ((direct - iterative).InfinityNorm()) "difference"

                  Expect.isTrue
                      (direct.Equals(on 3 LinearSolver.Direct) && iterative.Equals(on 3 LinearSolver.Iterative))
                      "the same bits"
              }
          for name, make in hardBodies do
              test $"under 100 iterations give the direct solver's answer: {name}" {
                  let problem = make ()

                  let on threads =
                      get (
                          Solver.run
                              { Settings.Default with Solver = LinearSolver.Iterative; Threads = threads }
                              problem
                      )

                  let direct, iterative = (using LinearSolver.Direct problem).Traces, on 1
                  below 99.0 (float iterative.Statistics.Iterations) "iterations"
                  below (1e-7 * direct.InfinityNorm()) ((direct - iterative.Traces).InfinityNorm()) "difference"
                  Expect.isTrue (iterative.Traces.Equals (on 3).Traces) "the same bits"
              }
          test "stiff inclusions take no more iterations for having curved edges" {
              let straight =
                  hanging 2 0.3 [ 1.0; 1.0 ] [ 40; 40 ] |> solid (where "sin(31*x) * sin(31*y) > 0.3") 1e6 0.3

              let mesh = straight.Mesh

              let bulge f =
                  if mesh.IsBoundary f then [||] else [| (0.03 * sin (float f)) * mesh.Facet(f).Middle.Normal |]

              let curved = { straight with Mesh = { mesh with Bulges = Array.init mesh.FacetCount bulge } }
              let direct, iterative = (using LinearSolver.Direct curved).Traces, using LinearSolver.Iterative curved
              below (1e-7 * direct.InfinityNorm()) ((direct - iterative.Traces).InfinityNorm()) "difference"

              below
                  (float (using LinearSolver.Iterative straight).Statistics.Iterations + 3.0)
                  (float iterative.Statistics.Iterations)
                  "iterations"
          }
          test "iterations stay nearly flat in h, and grow mildly in k and with jumps" {
              let steps problem =
                  float (using LinearSolver.Iterative { problem with FindSingularities = false }).Statistics.Iterations

              let first = steps (heated 2 (square 32))
              below (first + 5.0) (steps (heated 2 (square 256))) "64 times the cells"
              below (2.5 * first) (steps (heated 8 (square 32))) "order 8"

              below
                  (2.5 * first)
                  (steps (heated 2 (square 64) |> conducting (where "sin(4*pi*x) * sin(4*pi*y) > 0") 1e6))
                  "a checkerboard"
          }
          test "an iteration that does not converge never passes for a result" {
              match
                  Solver.run
                      { Settings.Default with Solver = LinearSolver.Iterative; MaxIterations = 2 }
                      (heated 3 (square 40))
              with
              | Error(Failed failure) -> Expect.equal failure.Code Code.NotConverged "the code"
              | _ -> failtest "it must fail"

              let rescued = get (Solver.run { Settings.Default with MaxIterations = 2 } (heated 2 (cube 24)))
              Expect.equal rescued.Statistics.Solver "direct" "auto falls back"
              warns Code.SolverChanged rescued.Diagnostics
          }
          test "auto leaves an iteration that is slower than it expected" {
              let thin = heated 2 (get (Mesh.grid [ 0.0; 0.0; 0.0 ] [ 1.0; 1.0; 1e-3 ] [ 18; 18; 18 ]))
              let stages = Collections.Concurrent.ConcurrentQueue()

              let solution =
                  get (Solver.run { Settings.Default with Progress = fun stage _ -> stages.Enqueue stage } thin)

              let steps = stages |> Seq.filter ((=) "iterating") |> Seq.length
              Expect.equal solution.Statistics.Solver "direct" "the solver"
              Expect.isTrue (steps > 0 && steps < 300) $"{steps} iterations were tried"
              Expect.isEmpty solution.Diagnostics "warnings"
          }

          test "prescribed values on a large surface are projected to round-off" {
              let u = formula "1 + x^3 - 2*x*y*z"
              let system = get (Solver.assemble (dirichlet 3 u (cube 9)))
              let positions = system.Space.Positions()
              above 3000.0 (float system.Prescribed.Count) "nodes"

              for KeyValue(node, value) in system.Prescribed do
                  below 1e-13 (value - Field.valueAt u positions[node]) "a value"
          }

          test "norms and result files have the same bits on any number of threads" {
              let on threads =
                  let solution =
                      get (Solver.run { Settings.Default with Threads = threads } (heated 2 (voronoi 2 4000)))

                  inFolder (fun folder ->
                      let path = IO.Path.Combine(folder, "result.vtu")
                      get (ResultFile.save path None solution)
                      solution.Energy, errorOf solution [ formula "sin(x*y)" ], IO.File.ReadAllBytes path)

              Expect.isTrue (on 1 = on 3) "the same bits"
          }

          test "cancelling stops a solve" {
              use source = new CancellationTokenSource()

              let settings =
                  { Settings.Default with Cancellation = source.Token; Progress = fun _ _ -> source.Cancel() }

              Expect.throwsT<OperationCanceledException>
                  (fun () -> Solver.run settings (heated 2 (square 20)) |> ignore)
                  "cancelled"
          } ]
