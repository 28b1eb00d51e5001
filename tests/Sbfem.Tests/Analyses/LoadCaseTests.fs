/// Solving again on a stiffness that is kept.
module Sbfem.Tests.LoadCaseTests

open System
open System.Threading
open Expecto
open Sbfem.Core

let private prepare solver problem = get (PreparedProblem.Create({ Settings.Default with Solver = solver }, problem))

let private solveOn (prepared: PreparedProblem) problem = get (prepared.Solve(problem))
let private flux facets q = Problem.withBoundary facets (BoundaryCondition.Flux(number q))
let private cooling facets h ambient = Problem.withBoundary facets (BoundaryCondition.Convection(number h, ambient))

/// Held at x = 0, with a source, and with convection at x = 1.
let private rod mesh held source ambient =
    diffusion 2 mesh
    |> holding (side "xmin") (number held)
    |> heating (number source)
    |> cooling (side "xmax") 2.0 (number ambient)

let private cracked = get (Mesh.cut (get (Condition.parse "y == 0.5 and x < 0.5")) (square 8))

let private requireSame (a: Solution) (b: Solution) =
    near 1e-9 a.Energy b.Energy "the energy"
    below (1e-9 * b.Traces.InfinityNorm()) ((a.Traces - b.Traces).InfinityNorm()) "the traces"
    Expect.equal a.Diagnostics b.Diagnostics "the warnings"

    for own, other in List.zip a.Boundaries b.Boundaries do
        List.iter2 (fun x y -> below (1e-8 * (1.0 + abs y)) (x - y) "a total") own.Total other.Total

[<Tests>]
let tests =
    testList
        "load cases"
        [ for solver in [ LinearSolver.Direct; LinearSolver.Iterative ] do
              test $"values, sources and ambient values may change: {solver}" {
                  for mesh in [ square 30; cube 3 ] do
                      use prepared = prepare solver (rod mesh 0.0 0.0 0.0)

                      for held, source, ambient in [ 1.0, 0.0, 4.0; -2.0, 6.0, 1.0; 300.0, 1.0, 300.0 ] do
                          let solution = solveOn prepared (rod mesh held source ambient)
                          // u = held + a x - source x² / 2, with u′(1) = 2 (ambient - u(1)).
                          let slope = (2.0 * (ambient - held) + 2.0 * source) / 3.0
                          Expect.isTrue solution.ReusedStiffness "the stiffness is kept"
                          near 1e-9 (valueAt solution (Point(0.5, 0.3))) (held + 0.5 * slope - source / 8.0) "the value"
                          near 1e-8 (through solution (side "xmin")).Head -slope "the flux"
              }

          test "a cracked body that nothing holds takes pressure on its faces, and refuses loads out of balance" {
              let pressed facets =
                  elastic 3 1.0 0.3 cracked
                  |> Problem.withClosure Closure.Never
                  |> Problem.withBoundary facets (BoundaryCondition.Pressure(number 1.0))

              let ends = Selection.either (side "ymin") (side "ymax")
              use prepared = prepare LinearSolver.Direct (pressed ends)
              refused Code.UnbalancedLoads (prepared.Solve((pressed (side "ymax"))))
              let onEnds, onFaces = solveOn prepared (pressed ends), solveOn prepared (pressed (where "y == 0.5"))
              let k1 (solution: Solution) = fst solution.Singularities.Head.StressIntensity.Value
              Expect.isTrue (onEnds.ReusedStiffness && onFaces.ReusedStiffness) "the stiffness is kept"
              near 1e-6 (k1 onFaces) -(k1 onEnds) "Bueckner's principle"
              requireSame onFaces (solve (pressed (where "y == 0.5")))
          }

          test "a slender beam keeps its digits, though its factor alone does not" {
              let mesh = get (Mesh.grid [ 0.0; 0.0 ] [ 2000.0; 1.0 ] [ 500; 1 ])

              let beam =
                  { elastic 2 1.0 0.0 mesh with FindSingularities = false }
                  |> moving (side "xmin") [ number 0.0; number 0.0 ]

              use prepared = prepare LinearSolver.Direct beam
              // Pure bending, with the curvature 1.
              let bent =
                  beam
                  |> Problem.withBoundary (side "xmax") (BoundaryCondition.Traction [ formula "0.5 - y"; number 0.0 ])

              near 1e-8 (solveOn prepared bent).Energy (2000.0 / 12.0) "the energy"
          }

          test "values on the side faces of an open cell may change" {
              let held text = dirichlet 3 (formula text) cracked
              use prepared = prepare LinearSolver.Direct (held "0")
              let solution = solveOn prepared (held "5 + x*y")
              Expect.isTrue solution.ReusedStiffness "the stiffness is kept"
              below 1e-9 (errorOf solution [ formula "5 + x*y" ]).Energy "the error"
          }

          test "a problem with another stiffness is solved from the start" {
              let first = rod cracked 1.0 1.0 0.0
              use prepared = prepare LinearSolver.Direct first

              for other in
                  [ first |> conducting (where "y > 0.8") 2.0
                    first |> holding (side "ymax") (number 1.0)
                    first |> cooling (side "xmax") 3.0 (number 0.0)
                    first |> flux (where "y == 0.5 and x < 0.3") 1.0
                    { first with Order = 3 }
                    { first with Space = FiniteElement }
                    { first with Mesh = square 8 }
                    elastic 2 1.0 0.3 cracked |> moving (side "xmin") [ formula "y^2"; number 0.0 ] ] do
                  let solution = solveOn prepared other
                  Expect.isFalse solution.ReusedStiffness "it is not kept"
                  requireSame solution (solve other)
          }

          test "threads may share it, a cancelled case does no harm, and solutions outlive it" {
              let mesh = square 12
              let prepared = prepare LinearSolver.Iterative (rod mesh 0.0 0.0 0.0)

              let cancelled () = prepared.Solve((rod mesh 1.0 1.0 1.0), CancellationToken true) |> ignore

              Expect.throwsT<OperationCanceledException> cancelled "the cancelled case"
              let solutions = Array.Parallel.init 8 (fun i -> solveOn prepared (rod mesh 0.0 0.0 (float (i + 1))))
              (prepared :> IDisposable).Dispose()

              solutions
              |> Array.iteri (fun i solution ->
                  near 1e-9 (valueAt solution (Point(0.75, 0.1))) (float (i + 1) / 2.0) "a value")

              Expect.throwsT<ObjectDisposedException>
                  (fun () -> solveOn prepared (rod mesh 0.0 0.0 0.0) |> ignore)
                  "after disposal"
          }

          test "a problem is built step by step, and solved in a workflow" {
              let problem =
                  Problem.create Diffusion (square 2)
                  |> Problem.withOrder 3
                  |> Problem.withSpace FiniteElement
                  |> Problem.withPrescription (Interpolated GaussLobatto)
                  |> Problem.withMaterial { Material.on Selection.all with Source = Some(formula "-6*x") }
                  |> Problem.withBoundary Selection.all (BoundaryCondition.Value(formula "x^3"))

              let solution = get (Async.RunSynchronously(Solver.runAsync Settings.Default problem))
              below 1e-10 (errorOf solution [ formula "x^3" ]).Energy "the error"
              Expect.equal solution.Problem.Space FiniteElement "the space"
          } ]
