module Sbfem.Tests.SavedSolutionTests

open System
open System.IO
open Expecto
open Sbfem.Core
open Sbfem.Core.Solving

let private solvedText (text: string) =
    withFile "p.toml" (utf8 (text.Replace("; ", "\n"))) (ProblemFile.load >> get >> _.Problem >> solve)

let private reloaded (solution: Solution) =
    inFolder (fun folder ->
        get (ResultFile.save (Path.Combine(folder, "a.sbfem")) None solution)
        get (ResultFile.load (Path.Combine(folder, "a.sbfem"))))

let private steel = "[[material]]; young = 200; poisson = 0.3"

let private pulled =
    "[[boundary]]; on = 'xmin'; displacement = [0, 0]; [[boundary]]; on = 'xmax'; traction = [1, 0.3]"

let private unit = "[mesh]; grid = { min = [0, 0], max = [1, 1], cells = [4, 4] }"

let private problems =
    [ "a crack and a hole",
      $"physics = 'plane-stress'; thickness = 2; [[shape]]; box = {{ min = [0, 0], max = [1, 1] }}; [[shape]]; circle = {{ centre = [0.3, 0.3], radius = 0.1 }}; hole = true; [[shape]]; crack = [[0.6, 1], [0.6, 0.6]]; {steel}; {pulled}"
      "graded, turned and heated",
      $"physics = 'plane-stress'; order = 3; {unit}; [[material]]; orthotropic = {{ young = ['9 + x', 2], poisson = [0.3], shear = [1] }}; angle = '40 * y'; expansion = 0.1; temperature = 'sin(x)'; {pulled}"
      "axisymmetric",
      $"physics = 'elasticity'; axisymmetric = true; order = 3; {unit}; {steel}; body_force = ['x', 1]; [[boundary]]; on = 'ymin'; uy = 0"
      "unbounded",
      "order = 4; [mesh]; grid = { min = [0.3, 0.3, 0.3], max = [0.7, 0.7, 0.7], cells = [1, 1, 1] }; [[material]]; source = '1 + x'; [[boundary]]; unbounded = true"
      "polyhedra",
      "order = 2; [mesh]; voronoi = { min = [0, 0, 0], max = [1, 1, 1], cells = 5, seed = 1 }; [[material]]; source = 1; conductivity = '1 + z'; [[boundary]]; on = 'xmin'; value = 0"
      "tensor cells", $"order = 2; space = 'tensor'; {unit}; [[material]]; source = 1; [[boundary]]; value = 'x * y'"
      "curved tetrahedra",
      $"physics = 'elasticity'; uncertainty = 0.1; [[shape]]; box = {{ min = [0, 0], max = [1, 1] }}; z = [0, 1]; [[shape]]; circle = {{ centre = [0.5, 0.5], radius = 0.2 }}; hole = true; z = [0, 1]; {steel}; [[boundary]]; on = 'xmin'; displacement = [0, 0, 0]; [[boundary]]; on = 'zmax'; pressure = 1" ]

[<Tests>]
let tests =
    testList
        "saved solutions"
        [ for name, text in problems do
              test $"{name}: the loaded solution has the same values and stresses" {
                  let solution, random = solvedText text, Random 1
                  let loaded, depth = reloaded solution, float (solution.Problem.Mesh.Dimension - 2)

                  let points =
                      [ Point(0.6001, 0.5999, 0.0)
                        for i in 1..150 do
                            Point(
                                random.NextDouble(),
                                random.NextDouble(),
                                (if i % 5 = 0 then depth else depth * random.NextDouble())
                            ) ]

                  let before, after = solution.TryAtPoints points, loaded.TryAtPoints points
                  Expect.equal (Array.map Option.isSome after) (Array.map Option.isSome before) "the same body"

                  let parts (all: Sample option[]) (kind: int) =
                      all |> Array.choose id |> Array.collect (Uncertainty.quantities >> Array.item kind)

                  // A solve finds a point by the mesh's own curves, and a loaded solution by the polynomials that stand for them.
                  for kind, share in [ 0, (if name.StartsWith "curved" then 1e-5 else 1e-7); 1, 1e-4; 2, 1e-4 ] do
                      let size = parts before kind |> Array.map abs |> Array.max

                      below
                          (share * size)
                          (Array.map2 (fun a b -> abs (a - b)) (parts before kind) (parts after kind) |> Array.max)
                          $"quantity {kind}"

                  Expect.equal
                      (loaded.Energy, loaded.Dofs, loaded.Diagnostics)
                      (solution.Energy, solution.Dofs, solution.Diagnostics)
                      "the summary"

                  Expect.equal (List.map _.Total loaded.Boundaries) (List.map _.Total solution.Boundaries) "the totals"
                  inFolder (fun folder -> get (ResultFile.save (Path.Combine(folder, "a.vtu")) (Some 1) loaded))
              }
          test "version 1 opens: a bar under its weight, and heat in tetrahedra" {
              // σ = 1 - x and u = x - x² / 2, with E = 1 and ν = 0.
              match get ((get (ResultFile.load (sample "version-1.sbfem"))).At(Point(0.3, 0.4))) with
              | Sample.Elastic(u, _, stress) ->
                  near 1e-8 u.X 0.255 "the displacement"
                  near 1e-6 stress.Xx 0.7 "the stress"
              | Sample.Diffusion _ -> failtest "it is elastic"

              near
                  1e-9
                  (valueAt (get (ResultFile.load (sample "version-1-solid.sbfem"))) (Point(0.3, 0.4, 0.9)))
                  0.255
                  "the same temperature"
          }
          test "a file that is damaged or too new is refused, and so is what is not kept" {
              let bytes = File.ReadAllBytes(sample "version-1.sbfem")
              refused Code.DamagedFile (withFile "a.sbfem" bytes[..2000] ResultFile.load)
              refused Code.UnsupportedFile (ResultFile.load (sample "strip.obj"))

              refusedAs
                  (Code.UnsupportedFile, [ "version 2" ])
                  (inFolder (fun folder ->
                      let path = Path.Combine(folder, "a.sbfem")
                      Files.writeWhole path (Formats.NamedArrays.write 2 [] [])
                      ResultFile.load path))

              refused
                  Code.UnsupportedCombination
                  (Outcome.attempt (fun () -> (get (ResultFile.load (sample "version-1.sbfem"))).Extremes))
          }
          test "a problem file takes the supports of a submodel, and a source, from saved solutions" {
              let within = "[mesh]; voronoi = { min = [0.2, 0.1], max = [0.6, 0.5], cells = 7, seed = 1 }"
              let from (name: string) = $"{{ solution = '{sample name}' }}"

              let part =
                  solvedText
                      $"""physics = 'plane-stress'; order = 2; {within}; [[material]]; young = 1; poisson = 0; body_force = [1, 0]; [[boundary]]; displacement = {from "version-1.sbfem"}"""

              near 1e-7 (valueAt part (Point(0.3, 0.4))) 0.255 "the submodel"

              let heated =
                  solvedText
                      $"""order = 2; [mesh]; grid = {{ min = [0, 0, 0], max = [1, 1, 1], cells = [2, 1, 1] }}; [[material]]; source = {from "version-1-solid.sbfem"}; [[boundary]]; on = 'xmin'; value = 0"""

              near 1e-8 heated.Boundaries.Head.Total.Head (-1.0 / 3.0) "∫ x - x² / 2"
          } ]
