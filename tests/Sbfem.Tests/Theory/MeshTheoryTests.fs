/// The paper's statements on meshes. Distances are by quadrature in physical space.
module Sbfem.Tests.MeshTheoryTests

open Expecto
open FsCheck.FSharp
open Sbfem.Core
open Sbfem.Core.Solving
open Sbfem.Generators

let private cases = Cases.zip Meshes.any Harmonics.transcendental

let private problemOf (case: MeshCase) u =
    { dirichlet case.Order u case.Mesh with Prescription = Interpolated GaussLobatto }

let private interpolant space u problem = get (Solver.interpolate GaussLobatto [ u ] { problem with Space = space })
let private distance (a: Solution) (b: Solution) = (get (a.Errors b)).Energy

/// (|u - u_h|² + |u_h - v|²) / |u - v|² - 1, and |u - u_h| / |u - v|.
let private pythagoras u (galerkin: Solution) (v: Solution) =
    let own, other = (errorOf galerkin [ u ]).Energy, (errorOf v [ u ]).Energy
    (own ** 2.0 + distance galerkin v ** 2.0) / other ** 2.0 - 1.0, own / other

[<Tests>]
let tests =
    testList
        "theory on a mesh"
        [ forAll
              "Theorem 5.1: the Pythagorean equality, and the bound by the finite element interpolant"
              14
              cases
              (fun (case, harmonic) ->
                  let u = harmonic.Field case.Dimension
                  let problem = problemOf case u

                  for space in [ FiniteElement; Duffy None ] do
                      let defect, ratio = pythagoras u (solve problem) (interpolant space u problem)
                      below 1e-3 defect "the equality"
                      below 1.0005 ratio "the bound")
          forAll
              "Theorem 5.1's control: it fails for a u that is not harmonic"
              6
              (Meshes.inDimensions [ 2 ])
              (fun given ->
                  let u, case = formula "x^2 + y^2", { given with Order = max 2 given.Order }

                  let defect, ratio =
                      pythagoras u (solve (problemOf case u)) (interpolant FiniteElement u (problemOf case u))

                  above 0.05 (abs defect) "the equality must fail"
                  above 1.0 ratio "the bound must fail")
          forAll
              "the identity behind the estimate: |u - u_k|² = |u - u_(k+1)|² + |u_(k+1) - u_k|²"
              10
              cases
              (fun (given, harmonic) ->
                  let case = if given.Dimension = 2 then given else { given with Cells = min 2 given.Cells; Order = 1 }
                  // With its flux given all round, u has the same data at both orders.
                  let u = harmonic.Field case.Dimension

                  let atOrder order =
                      [ 0 .. case.Dimension - 1 ]
                      |> List.allPairs [ "min", -1.0; "max", 1.0 ]
                      |> List.fold
                          (fun problem ((suffix, sense), axis) ->
                              let flux = Field.Function(fun p -> sense * (gradientOf u p)[axis])

                              Problem.withBoundary
                                  (side ("xyz".Substring(axis, 1) + suffix))
                                  (BoundaryCondition.Flux flux)
                                  problem)
                          (diffusion order case.Mesh)

                  let low, high = solve (atOrder case.Order), solve (atOrder (case.Order + 1))
                  below 2e-3 (fst (pythagoras u high low)) "the identity"

                  let byMatrices = OrderDistance.squares Settings.Default.Work false low.Function high.Function

                  let sampled =
                      SampledDistance.squares
                          Settings.Default.Work
                          low.Function
                          high.Function
                          [| 0 .. byMatrices.Length - 1 |]

                  near 0.01 (Array.sum byMatrices) (distance high low ** 2.0) "its last term from the matrices"
                  near 0.03 (Array.sum sampled) (distance high low ** 2.0) "and from samples"

                  let tilted =
                      Field.Function(fun p ->
                          Field.valueAt u p + (errorOf low [ u ]).Energy * p.X / sqrt case.Corner.Y)

                  let wrong = interpolant ScaledBoundary tilted (atOrder (case.Order + 1))

                  above
                      0.1
                      (abs (fst (pythagoras u wrong low)))
                      "control: a function of the higher order that is no Galerkin solution")
          forAll
              "Galerkin orthogonality: the error is orthogonal to S_k with zero boundary values"
              10
              cases
              (fun (case, harmonic) ->
                  let u = harmonic.Field case.Dimension
                  let problem = problemOf case u
                  let galerkin = solve problem
                  let size = (errorOf galerkin [ u ]).Energy

                  // v - u_h is in S_k, and zero on the boundary unless `leak` is added.
                  let other leak =
                      let bump (p: Point) =
                          List.fold
                              (fun product axis -> product * sin (System.Math.PI * p[axis] / case.Corner[axis]))
                              1.0
                              [ 0 .. case.Dimension - 1 ]

                      interpolant
                          ScaledBoundary
                          (Field.Function(fun p -> Field.valueAt u p + 0.3 * size * bump p + leak p))
                          problem

                  below 1e-3 (fst (pythagoras u galerkin (other (fun _ -> 0.0)))) "the defect"
                  let wrong = other (fun p -> size * p.X)

                  above
                      0.05
                      (abs (fst (pythagoras u wrong galerkin)))
                      "control: a function that is not the Galerkin solution")
          forAll
              "Theorem 5.2: the bound through the harmonic interpolant"
              6
              (Cases.zip (Meshes.inDimensions [ 2 ]) Harmonics.transcendental)
              (fun (given, harmonic) ->
                  let case, u = { given with Cells = 2; Order = min given.Order 3 }, harmonic.Field 2
                  let problem = problemOf case u
                  let sbfem = interpolant ScaledBoundary u problem

                  let coarse, harmonicOne =
                      get (Solver.harmonicExtension 2 (case.Order + 3) sbfem),
                      get (Solver.harmonicExtension 3 (case.Order + 4) sbfem)

                  let traceError, deviation = (errorOf harmonicOne [ u ]).Energy, distance harmonicOne sbfem
                  near 0.01 (errorOf coarse [ u ]).Energy traceError "the stand-in has converged"
                  below (1.001 * (traceError + deviation)) (errorOf (solve problem) [ u ]).Energy "the bound"

                  near
                      5e-3
                      (traceError ** 2.0 + deviation ** 2.0)
                      ((errorOf sbfem [ u ]).Energy ** 2.0)
                      "the two parts are orthogonal"

                  let poisson = formula "exp(x + y)"

                  let extended =
                      get (Solver.harmonicExtension 2 (case.Order + 3) (interpolant ScaledBoundary poisson problem))

                  above
                      ((errorOf extended [ poisson ]).Energy
                       + distance extended (interpolant ScaledBoundary poisson problem))
                      (errorOf (solve (problemOf { case with Order = case.Order } poisson)) [ poisson ]).Energy
                      "control: not harmonic")
          forAll
              "Theorem 5.1 and Galerkin orthogonality hold on meshes that go through batches"
              4
              (Cases.zip (Meshes.inDimensions [ 2 ]) Harmonics.transcendental)
              (fun (given, harmonic) ->
                  let case, u =
                      { given with Kind = MeshKind.Shaken; Cells = 26; Order = min 2 given.Order }, harmonic.Field 2

                  let problem = problemOf case u
                  let galerkin = solve problem
                  above 500.0 (float galerkin.Function.Elements.Matrices.Packs.Items.Length) "cells in batches"

                  for space in [ FiniteElement; ScaledBoundary ] do
                      let defect, ratio = pythagoras u galerkin (interpolant space u problem)
                      below 1e-3 defect "the equality"
                      below 1.0005 ratio "the bound"

                  let wrong = interpolant FiniteElement u problem
                  above 0.01 (abs (fst (pythagoras u wrong galerkin))) "control: not the Galerkin solution")

          test "Theorem 5.2 holds in 3D" {
              let u = { Kind = HarmonicKind.Exponential; Turn = 0.5; Tilt = 0.7 }.Field 3
              let problem = { dirichlet 1 u (cube 2) with Prescription = Interpolated GaussLobatto }
              let sbfem = interpolant ScaledBoundary u problem
              let coarse, fine = get (Solver.harmonicExtension 1 3 sbfem), get (Solver.harmonicExtension 1 4 sbfem)
              near 0.01 (errorOf coarse [ u ]).Energy (errorOf fine [ u ]).Energy "the stand-in has converged"

              below
                  (1.001 * ((errorOf fine [ u ]).Energy + distance fine sbfem))
                  (errorOf (solve problem) [ u ]).Energy
                  "the bound"
          } ]
