/// The steps of a solve, forms of one's own, and laws with any number of components.
module Sbfem.Tests.BasisTests

open System
open Expecto
open FsCheck.FSharp
open MathNet.Numerics.LinearAlgebra
open Sbfem.Core
open Sbfem.Generators

let private matrixOf (rows: float list list) = Matrix<float>.Build.DenseOfRows(rows |> Seq.map Seq.ofList)
let private distance (a: Matrix<float>) (b: Matrix<float>) = (a - b).FrobeniusNorm() / b.FrobeniusNorm()
let private voronoi d cells = get (Mesh.voronoi (List.replicate d 0.0) (List.replicate d 1.0) cells 3)

/// The constants of PZT-4 in SI units, poled along the last axis.
let private c11, c13, c33, c44, e31, e33, e15, k11, k33 =
    139e9, 74.3e9, 115e9, 25.6e9, -5.2, 15.1, 12.7, 6.46e-9, 5.62e-9

let private ceramic =
    LinearLaw.OfStrains(
        2,
        [ [ 0, 0 ]; [ 1, 1 ]; [ 0, 1; 1, 0 ]; [ 2, 0 ]; [ 2, 1 ] ],
        matrixOf
            [ [ c11; c13; 0.0; 0.0; e31 ]
              [ c13; c33; 0.0; 0.0; e33 ]
              [ 0.0; 0.0; c44; e15; 0.0 ]
              [ 0.0; 0.0; e15; -k11; 0.0 ]
              [ e31; e33; 0.0; 0.0; -k33 ] ]
    )
    |> get

[<Tests>]
let tests =
    testList
        "bases"
        [ test "the steps give what a solve gives, and the loads are those of the whole thickness" {
              let plate =
                  elastic 3 10.0 0.3 (voronoi 2 12)
                  |> Problem.withThickness (Some 5.0)
                  |> moving (side "xmin") [ number 0.0; number 0.0 ]
                  |> Problem.withBoundary (side "xmax") (BoundaryCondition.Force [ number 0.0; number 1.0 ])

              let steps = get (Discretisation.Create plate)
              let system, whole = steps.Assemble(), solve plate
              near 1e-12 (system.Loads.Sum()) 1.0 "the force"
              let x = get (system.Constrain().Solve())
              near 1e-9 (x * (system.Matrix * x)) whole.Energy "the energy, from the matrix"
              let own, probe = get (steps.SolutionOf x), Point(0.7, 0.4)
              near 1e-9 own.Energy whole.Energy "that of the solution"
              near 1e-9 (valueAt own probe) (valueAt whole probe) "the same function"
              let constrained = system.Constrain()

              below
                  1e-9
                  ((constrained.Expand(Matrix<float>.Build.DenseOfMatrix(constrained.Matrix).Solve constrained.Right)
                    - x)
                      .L2Norm())
                  "by another solver"
          }
          test "a form of one's own gives the solver's matrices, also about a crack tip and an axis" {
              let cracked = get (Mesh.cut (get (Condition.parse "y == 0.5 and x < 0.5")) (square 4))

              for problem in
                  [ diffusion 2 cracked
                    diffusion 2 (voronoi 3 4)
                    diffusion 2 (square 2) |> Problem.withAxisymmetry true ] do
                  let basis = (get (Discretisation.Create problem)).Basis

                  below
                      1e-6
                      (distance (basis.Matrix(fun u v _ -> (u.Gradient 0).Dot(v.Gradient 0))) basis.Stiffness)
                      "the stiffness"

                  near
                      1e-8
                      (basis.Vector(fun v _ -> v.Value 0).Sum())
                      (if problem.IsAxisymmetric then Math.PI else 1.0)
                      "the volume"

                  let outflow = basis.FacetVector(Selection.all, fun v at -> v.Value 0 * at.At.Y * at.Normal.Y).Sum()
                  near 1e-8 outflow (if problem.IsAxisymmetric then Math.PI else 1.0) "the same, by Gauss's theorem"
          }
          test "a reaction term converges to cosh" {
              let miss (cells: int) =
                  let basis = (get (Discretisation.Create(diffusion 2 (square cells)))).Basis
                  let matrix = basis.Stiffness + basis.Matrix(fun u v _ -> u.Value 0 * v.Value 0)

                  let x =
                      get (
                          basis
                              .Constrain(
                                  matrix,
                                  Vector<float>.Build.Dense basis.Size,
                                  basis.Prescribe(side "xmax", 0, number (cosh 1.0))
                              )
                              .Solve()
                      )

                  abs (basis.At(x, Point(0.0, 0.5)).Value 0 - 1.0)

              below 2e-3 (miss 8) "the error"
              below (0.3 * miss 4) (miss 8) "it falls with the square of the size"
          }
          forAll "the sign function gives the K of doubling" 12 (Cases.zip Meshes.any Laws.any) (fun (given, recipe) ->
              let case = { given with Cells = 2; Order = (if given.Dimension = 3 then 1 else given.Order) }

              let basis =
                  get (
                      Basis.Create(case.Mesh, case.Order, get (recipe.Material(case.Dimension).Linear case.Dimension))
                  )

              let usual =
                  (get (
                      Discretisation.Create
                          { recipe.Problem case.Mesh with Order = case.Order; FindSingularities = false }
                  ))
                      .Basis

              let energy (own: Basis) =
                  let x =
                      Vector<float>
                          .Build.Dense(
                              own.Size,
                              fun i ->
                                  sin (
                                      own.Nodes[i / own.Components].Dot(Point(7.0, 11.0, 5.0))
                                      + float (i % own.Components)
                                  )
                          )

                  x * (own.Stiffness * x)

              near 1e-8 (energy basis) (energy usual) "the energy of a rough trace")
          test "a piezoelectric strip under a voltage stretches as its constants say" {
              let basis = get (Basis.Create(voronoi 2 9, 2, ceramic))

              let held =
                  [ for name, c, value in [ "xmin", 0, 0.0; "ymin", 1, 0.0; "ymin", 2, 0.0; "ymax", 2, 100.0 ] do
                        yield! basis.Prescribe(side name, c, number value) ]

              let at =
                  basis.At(
                      get (basis.Constrain(basis.Stiffness, Vector<float>.Build.Dense basis.Size, held).Solve()),
                      Point(0.7, 0.4)
                  )
              // Free of stress, c ε = -e ∂φ/∂y.
              let strain =
                  (matrixOf [ [ c11; c13 ]; [ c13; c33 ] ])
                      .Solve(Vector<float>.Build.Dense [| -100.0 * e31; -100.0 * e33 |])

              near 1e-8 (1e9 * at.Value 0) (1e9 * 0.7 * strain[0]) "along"
              near 1e-8 (1e9 * at.Value 1) (1e9 * 0.4 * strain[1]) "across"

              near
                  1e-8
                  (1e9 * ceramic.Flux(2, at.Gradient).Y)
                  (1e9 * (e31 * strain[0] + e33 * strain[1] - 100.0 * k33))
                  "the charge"
          }
          test "an indefinite law converges at its order, in 2D and 3D" {
              // In antiplane shear, w and φ are each harmonic.
              for d, orders, cells in [ 2, [ 2; 4 ], 16; 3, [ 1; 3 ], 4 ] do
                  let law =
                      get (
                          LinearLaw.OfTensor(
                              d,
                              (matrixOf [ [ c44; e15 ]; [ e15; -k11 ] ])
                                  .KroneckerProduct(Matrix<float>.Build.DenseIdentity d)
                          )
                      )

                  let w, phi, point =
                      formula "1e-9 * exp(x) * cos(y)", formula "exp(y) * sin(x)", Point(0.4, 0.55, 0.3 * float (d - 2))

                  let miss (order: int) =
                      let basis = get (Basis.Create((if d = 2 then voronoi 2 cells else cube 2), order, law))
                      let held = basis.Prescribe(Selection.all, 0, w) @ basis.Prescribe(Selection.all, 1, phi)

                      let at =
                          basis.At(
                              get (basis.Constrain(basis.Stiffness, Vector<float>.Build.Dense basis.Size, held).Solve()),
                              point
                          )

                      1e9 * (at.Gradient 0 - gradientOf w point).Length + (at.Gradient 1 - gradientOf phi point).Length

                  below (0.02 * miss orders[0]) (miss orders[1]) $"two orders more, in {d}D"
          }
          test "what cannot be solved is refused by name" {
              let basis = get (Basis.Create(square 2, 1, ceramic))
              let zero = Vector<float>.Build.Dense basis.Size

              refused
                  Code.WeaklyHeld
                  (basis.Constrain(basis.Stiffness, zero, basis.Prescribe(side "ymin", 2, number 1.0)).Solve())

              let drift = basis.Stiffness + basis.Matrix(fun u v _ -> 1e11 * (u.Gradient 0).X * v.Value 0)
              refusedAs (Code.UnsupportedCombination, [ "symmetric" ]) (basis.Constrain(drift, zero, []).Solve())
              refused Code.InvalidMaterial (LinearLaw.OfTensor(2, matrixOf [ [ 1.0; 1.0 ]; [ 0.0; 1.0 ] ]))

              refused
                  Code.InvalidMaterial
                  (Basis.Create(square 1, 2, get (LinearLaw.OfTensor(2, matrixOf [ [ 1.0; 0.0 ]; [ 0.0; -2.0 ] ]))))
          } ]
