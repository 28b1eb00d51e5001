module Sbfem.Tests.PartTests


open Expecto
open FsCheck.FSharp
open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Core.Model
open Sbfem.Core.Solving

let private requireNone (differences: string list) = Expect.isEmpty differences (String.concat "\n" differences)

let private inFile (text: string) (work: string -> 'T) = withFile "job.toml" (utf8 text) work
let private gridPart (settings: Settings) (n: int) = get (Mesh.gridPart settings [ 0.0; 0.0 ] [ 1.0; 1.0 ] [ n; n ])

/// Long enough that no process holds the cells about both ends of the crack.
let private cracked =
    """
    order = 2
    [mesh]
    grid = { min = [0, 0], max = [12, 1], cells = [192, 16] }
    cut = "y == 0.5 and 0.5 < x < 9"
    [[boundary]]
    on = "ymin"
    where = "x < 6"
    value = 0
    [[boundary]]
    on = "ymax"
    flux = 1
    """

[<Tests>]
let tests =
    testList
        "meshes in parts"
        [ forAll
              "grids, trees, images and pieces give what the whole mesh gives"
              12
              Jobs.any
              (Jobs.differences >> requireNone)
          forAll
              "so do coarse and awkward problems"
              8
              (Arb.zip (Arb.fromGen (Gen.choose (2, 5)), Recipes.any))
              (fun (ranks, recipe) -> requireNone (Jobs.differencesOfRecipe ranks recipe))
          test "open cells that reach over several parts are those of the whole mesh" {
              inFile cracked (fun path -> requireNone (Agreement.compare 4 (Jobs.solveFile path)))
          }
          test "a part has its share of the cells, and two layers about them" {
              let job (settings: Settings) =
                  let mesh = get (Mesh.gridPart settings [ 0.0; 0.0; 0.0 ] [ 1.0; 1.0; 1.0 ] [ 16; 16; 16 ])

                  let model =
                      Static.discretise
                          Work.Serial
                          settings
                          Inertia.Ignored
                          (Problem.create Diffusion mesh |> Problem.withOrder 1)

                  mesh.CellCount, mesh.WholeCellCount, model.Size, model.GlobalCounts.Nodes

              Expect.allEqual (Team.run 8 job) (pown 10 3, 4096L, pown 9 3, pown 17L 3) "cells and nodes"
          }
          test "a sample of a large grid divides it evenly" {
              let centres =
                  Array.init (pown 96 3) (fun i -> Point(float (i % 96), float (i / 96 % 96), float (i / 96 / 96)))

              for _, count in Array.countBy (Territories.ofPoints 16 centres).PartAt centres do
                  near 0.05 (float count) (float centres.Length / 16.0) "a part"
          }
          test "a thin plate takes no more iterations for being divided" {
              let text =
                  "order = 2\nphysics = 'elasticity'\n[mesh]\ngrid = { min = [0, 0, 0], max = [100, 20, 0.2], cells = [9, 3, 1] }\n"
                  + "[[material]]\nyoung = 1\npoisson = 0.3\n[[boundary]]\non = 'xmin'\ndisplacement = [0, 0, 0]\n"
                  + "[[boundary]]\non = 'xmax'\nforce = [0, 0, 1]"

              let job (path: string) (settings: Settings) =
                  let file = get (ProblemFile.loadInParts settings None 1 [] path)
                  let solution = get (Solver.run settings (file.Problem))
                  solution.Statistics.Iterations, solution.Energy

              inFile text (fun path ->
                  let iterations, energy = (Team.run 4 (job path))[0]
                  near 1e-7 energy (snd (job path Settings.Default)) "the energy"
                  below 115.0 (float iterations) "a hundred, and then a few with the factor")
          }
          test "more processes than cells" {
              let text = "[mesh]\ngrid = { min = [0, 0], max = [2, 1], cells = [3, 1] }\n[[boundary]]\nvalue = 'x*y'"
              inFile text (fun path -> requireNone (Agreement.compare 7 (Jobs.solveFile path)))
          }
          test "removed cells do not count when the rest is shared out" {
              let text = "[mesh]\ngrid = { min = [0, 0], max = [2, 2], cells = [40, 40] }\nremove = 'x > 1 and y > 1'"

              let job (path: string) (settings: Settings) =
                  let mesh = (get (ProblemFile.loadInParts settings None 1 [] path)).Problem.Mesh
                  Seq.init mesh.CellCount mesh.OwnsCell |> Seq.filter id |> Seq.length

              for own in inFile text (job >> Team.run 4) do
                  near 0.1 (float own) 300.0 "a quarter"
          }
          test "a prepared problem takes new loads" {
              let job (settings: Settings) =
                  let mesh = gridPart settings 8

                  let loaded (level: float) =
                      (diffusion 2 mesh |> holding (side "xmin") (number 0.0) |> holding (side "xmax") (number level))

                  use prepared = get (PreparedProblem.Create(settings, loaded 1.0))
                  let solution = get (prepared.Solve(loaded 3.0))
                  solution.ReusedStiffness, solution.Energy

              for isReused, energy in Team.run 3 job do
                  Expect.isTrue isReused "reused"
                  near 1e-10 energy 9.0 "the square of the slope"
          }
          test "a fault in one part is every process's" {
              let job (settings: Settings) =
                  Solver.run
                      settings
                      (dirichlet 2 (number 0.0) (gridPart settings 32) |> heating (formula "sqrt(1.9 - x - y)"))

              Team.run 4 job |> Array.iter (refused Code.NotFinite)
          }
          test "what needs the whole mesh is refused by name" {
              let job (settings: Settings) =
                  let mesh = gridPart settings 4
                  let plain = (dirichlet 1 (formula "x") mesh)
                  refused Code.NeedsWholeMesh (Solver.run settings (Problem.withAccuracy (Some 1e-3) plain))

                  refused
                      Code.NeedsWholeMesh
                      (Solver.run settings (Problem.withBoundary (side "xmax") BoundaryCondition.Unbounded plain))

                  refused Code.NeedsWholeMesh (Solver.run settings (Problem.withPeriodic [ 0 ] plain))
                  refused Code.NeedsWholeMesh (Solver.run Settings.Default plain)
                  refused Code.NeedsWholeMesh (Mesh.refine mesh)
                  refused Code.NeedsWholeMesh (Mesh.save "never.vtu" mesh)

              Team.run 2 job |> ignore
          }
          test "a file that needs the whole mesh gets it" {
              let square = "[mesh]\ngrid = { min = [0, 0], max = [1, 1], cells = [4, 4] }\n"

              for text, isPart in [ square, true; "accuracy = 1e-3\n" + square, false; square + "[homogenize]", false ] do
                  let job (path: string) (settings: Settings) =
                      (get (ProblemFile.loadInParts settings None 1 [] path)).Problem.Mesh.IsPart

                  Expect.allEqual (inFile text (job >> Team.run 2)) isPart text
          } ]
