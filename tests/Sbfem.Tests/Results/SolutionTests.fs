/// A solution never changes, and is compared only with its like.
module Sbfem.Tests.SolutionTests

open System.Threading
open Expecto
open MathNet.Numerics.LinearAlgebra
open Sbfem.Core

/// u = x² + y on a notched square, with all its data as functions that fail once `isOpen` is false.
let private guarded (isOpen: bool ref) space =
    let guard (value: Point -> 'T) p =
        if isOpen.Value then value p else failtest "a function was called after the solve"

    let field value = Field.Function(guard value)
    let mesh = get (Mesh.remove (where "x > 0.5 and y > 0.5") (square 8))

    { dirichlet 2 (field (fun p -> p.X * p.X + p.Y)) mesh with Space = space }
    |> Problem.withMaterial
        { Material.on (Selection.where (guard (fun _ -> true))) with
            Conductivity = Some(Isotropic(field (fun _ -> 3.0)))
            Source = Some(field (fun _ -> -6.0)) }
    |> Problem.withBoundary (side "xmax") (BoundaryCondition.Flux(field (fun _ -> 6.0)))
    |> Problem.withBoundary
        (side "ymin")
        (BoundaryCondition.Convection(field (fun _ -> 3.0), field (fun p -> p.X * p.X - 1.0)))

let private requireAnswers (solution: Solution) =
    let points = solution.Problem.Mesh.Centroids

    Array.iter2
        (fun (p: Point) value -> below 1e-9 (value - p.X * p.X - p.Y) "many values")
        points
        (get (solution.ValuesAt points))

    points |> Array.iter (fun p -> below 1e-9 (valueAt solution p - p.X * p.X - p.Y) "one value")
    near 1e-9 (through solution (side "xmax")).Head 3.0 "the flux"
    near 1e-9 (through solution (side "ymin")).Head -3.0 "the convection"
    near 1e-8 (through solution (side "ymax")).Head 1.5 "the reaction"
    Expect.isEmpty solution.Diagnostics "warnings"
    Expect.equal solution.Singularities.Length solution.Function.Model.Patches.Length "singular points"

[<Tests>]
let tests =
    testList
        "solutions"
        [ for space in [ ScaledBoundary; Tensor ] do
              test $"no function is called after the solve: {space}" {
                  let isOpen = ref true
                  let solution = solve (guarded isOpen space)
                  isOpen.Value <- false
                  requireAnswers solution
                  below 1e-9 (errorOf solution [ formula "x^2 + y" ]).Energy "the error"
                  inFolder (fun folder -> get (ResultFile.save (System.IO.Path.Combine(folder, "u.vtu")) None solution))
              }

              test $"nor for the cells of another process: {space}" {
                  let isOpen = ref true

                  let solutions = Team.run 2 (fun settings -> get (Solver.run settings (guarded isOpen space)))
                  isOpen.Value <- false
                  Array.iter requireAnswers solutions
              }

          test "plane stress is not compared with plane strain" {
              let strain = elastic 1 1.0 0.3 (square 2) |> moving Selection.all [ formula "x"; number 0.0 ]
              refused Code.WrongPhysics ((solve strain).Errors(solve { strain with Physics = PlaneStress }))
          } ]
