module Sbfem.Tests.AccuracyTests

open System
open Expecto
open Sbfem.Core
open Sbfem.Tests.KnownProblems

let private asking accuracy problem = problem |> Problem.withAccuracy (Some accuracy)
let private estimating problem = problem |> Problem.withEstimate true
let private answer problem = get (Solver.run Settings.Default problem)
let private stopOf (solution: Solution) = solution.Estimate.Value.Stop
let private trueError (solution: Solution) exact = (errorOf solution [ exact ]).Energy / sqrt solution.Energy
let private sines = formula "sin(pi*x) * sin(pi*y)"
let private bump order mesh = dirichlet order (number 0.0) mesh |> heating (formula "2*pi^2 * sin(pi*x) * sin(pi*y)")
let private ell = get (Mesh.remove (where "x > 0.5 and y > 0.5") (square 2))
let private heatedEll = dirichlet 2 (number 0.0) ell |> heating (number 1.0)

let private requireHonest (verdict: Honesty.Verdict) =
    Expect.isTrue verdict.IsSharp $"the estimate is {verdict.Ratio} times the true error"
    Expect.isEmpty verdict.Uncovered "numbers that miss by more than their uncertainty"

let private requireReaches (case: Case) =
    let verdict = Honesty.judge Settings.Default (Problem.withAccuracy (Some case.Accuracy)) case
    Expect.isTrue verdict.Estimate.Reached $"%A{verdict.Solution.Diagnostics}"
    below case.Accuracy verdict.True "the true error"
    requireHonest verdict

let private solidCase kind isElastic =
    { Kind = kind
      Cells = Grid
      Dimension = 3
      Elastic = isElastic
      Count = 2
      Order = 2
      Digits = 1.3
      Natural = true
      Varying = false
      Seed = 3 }

let private honesty =
    [ forAll "the accuracy is reached, the estimate is sharp, and uncertainties cover the misses" 24 plane (fun case ->
          requireReaches { case with Digits = min case.Digits 4.0 })

      test "the same holds in 3D, at a singular edge and in elasticity" {
          requireReaches { solidCase Notch false with Digits = 2.0 }
          requireReaches (solidCase Wave true)
      }
      test "control: the uncertainties of a fine solution do not cover a coarse one" {
          let case = { solidCase Wave false with Dimension = 2 }
          let coarse = Honesty.judge Settings.Default (Problem.withEstimate true) case
          let fine = Honesty.judge Settings.Default (Problem.withAccuracy (Some 1e-6)) case
          requireHonest coarse

          for (what, miss, _), (_, _, uncertainty) in List.zip coarse.Numbers fine.Numbers do
              above uncertainty miss what
      }
      test "an estimate changes neither the mesh nor the answer, and its parts add up" {
          let problem = bump 2 (get (Mesh.voronoi [ 0.0; 0.0 ] [ 1.0; 1.0 ] 30 1))
          let plain, solution = solve problem, answer (estimating problem)
          let estimate = solution.Estimate.Value
          Expect.equal (solution.Dofs, estimate.Steps.Length, estimate.Reached) (plain.Dofs, 1, false) "one step"
          near 1e-12 solution.Energy plain.Energy "the energy"
          near 1e-12 (sqrt (estimate.Indicators() |> Array.sumBy (fun part -> part * part))) estimate.Error "the parts"
          let miss = abs (solution.Energy - Math.PI ** 2.0 / 2.0)

          Expect.isTrue
              (miss < estimate.Energy && estimate.Energy < 20.0 * miss)
              $"{estimate.Energy} for a miss of {miss}"
      }
      test "a symmetry that gives every second order nothing does not fool it" {
          for order in 1..6 do
              for text in [ "cos(3*x) * cosh(3*y)"; "sin(3*x) * sinh(3*y)" ] do
                  let mesh = get (Mesh.grid [ -1.0; -1.0 ] [ 1.0; 1.0 ] [ 1; 1 ])
                  let solution = answer (estimating (dirichlet (order + 1) (formula text) mesh))
                  // The coarsest solutions have far less energy than the exact one.
                  let norm = (errorOf (solve (dirichlet 8 (number 0.0) mesh)) [ formula text ]).Energy

                  above
                      0.7
                      (solution.Estimate.Value.Error * norm / (errorOf solution [ formula text ]).Energy)
                      $"{text} at order {order + 1}"
      }
      test "a source that no quadrature point meets is found" {
          let spot = formula "1 + 1e7 * exp(-1e7 * ((x - 0.37)^2 + (y - 0.21)^2))"
          let solution = answer (asking 1e-3 (dirichlet 2 (number 0.0) (square 2) |> heating spot))
          near 1e-5 solution.Boundaries.Head.Total.Head -(1.0 + Math.PI) "all that the source gives leaves"
      }
      test "the stress at a corner does not converge, and the displacement there does" {
          let solution =
              elastic 2 1.0 0.3 ell
              |> moving (side "ymin") [ number 0.0; number 0.0 ]
              |> Problem.withBoundary (side "ymax") (BoundaryCondition.Pressure(number 1.0))
              |> asking 1e-3
              |> answer

          let corner, inside =
              get (solution.Estimate.Value.At(Point(0.5, 0.5))), get (solution.Estimate.Value.At(Point(0.2, 0.7)))

          Expect.equal (corner.Flux, corner.VonMises) (infinity, infinity) "at the corner"
          below 1e-3 corner.Value "its displacement"
          below 0.02 inside.Flux "the stress elsewhere"
      }
      test "a layered wall has its materials where the condition puts them" {
          let solution =
              diffusion 1 (square 2)
              |> conducting (where "x > 0.4") 10.0
              |> heating (formula "sin(2*pi*y - pi/2)")
              |> holding (side "xmin") (number 0.0)
              |> holding (side "xmax") (number 1.0)
              |> asking 1e-7
              |> answer

          above 4.0 (float solution.Estimate.Value.Mesh.CellCount) "cells were cut"
          near 1e-8 solution.Boundaries[1].Total.Head (1.0 / (0.4 + 0.06)) "the flux"
      }
      test "threads do not change a bit" {
          let run threads = get (Solver.run { Settings.Default with Threads = threads } (asking 1e-6 heatedEll))
          Expect.equal ((run 2).Traces.ToArray()) ((run 1).Traces.ToArray()) "the traces"
      } ]

let private ending =
    [ test "at round-off, with the best result" {
          let solution = answer (asking 1e-15 (bump 2 (square 2)))
          Expect.equal (stopOf solution) StopReason.RoundOff "the reason"
          warns Code.NotReached solution.Diagnostics
          below 1e-9 (trueError solution sines) "the true error"
      }
      test "at the limit of unknowns" {
          let solution = answer (asking 1e-9 heatedEll |> Problem.withMaxUnknowns (Some 300L))
          Expect.equal (stopOf solution) StopReason.Unknowns "the reason"
          Expect.isTrue (100L < solution.Dofs && solution.Dofs <= 300L) $"{solution.Dofs} unknowns"
          warnsAs (Code.NotReached, [ "300 unknowns" ]) solution.Diagnostics
      }
      test "at the limit of seconds, after the first step" {
          let solution = answer (asking 1e-9 heatedEll |> Problem.withMaxSeconds (Some 1e-6))
          Expect.equal (stopOf solution, solution.Estimate.Value.Steps.Length) (StopReason.Seconds, 1) "the reason"
      }
      test "with infinite energy, and right away from the jump" {
          // By symmetry, each of the four sides gives the middle a quarter of its value.
          let solution =
              answer (asking 1e-6 (dirichlet 2 (number 0.0) (square 2) |> holding (side "ymax") (number 1.0)))

          Expect.equal (stopOf solution) StopReason.InfiniteEnergy "the reason"

          Expect.equal
              (solution.Estimate.Value.Energy :: solution.Estimate.Value.Boundaries)
              [ infinity; infinity; infinity ]
              "the totals"

          near 1e-6 (valueAt solution (Point(0.5, 0.5))) 0.25 "the middle"
      }
      test "at once, if the solution is exact or has no energy" {
          for text in [ "0"; "7"; "x - 2*y" ] do
              let estimate = (answer (asking 1e-8 (dirichlet 2 (formula text) (square 3)))).Estimate.Value
              Expect.equal (estimate.Reached, estimate.Steps.Length) (true, 1) text
      }
      test "without a claim, if the cells do not follow a material" {
          let graded = { Material.on Selection.all with Conductivity = Some(Isotropic(formula "1 + x")) }

          let solution =
              answer (
                  asking 1e-6 (bump 2 (square 4) |> Problem.withMaterial graded)
                  |> Properties.graded Selection.all false
              )

          Expect.equal (stopOf solution) StopReason.Model "the reason"
      }
      test "when cancelled, and progress names each step" {
          use source = new Threading.CancellationTokenSource()
          let watch (stage: string, _) = if stage.StartsWith("step 3", StringComparison.Ordinal) then source.Cancel()

          let settings =
              { Settings.Default with
                  Cancellation = source.Token
                  Progress = fun stage share -> watch (stage, share) }

          Expect.throwsT<OperationCanceledException>
              (fun () -> Solver.run settings (asking 1e-9 heatedEll) |> ignore)
              "cancelled"
      } ]

let private files =
    let load (text: string) = withFile "p.toml" (utf8 text) ProblemFile.load

    let asked text = (get (load text)).Problem |> fun own -> own.Accuracy, own.EstimateError

    let grid, disc =
        "[mesh]\ngrid = { min = [0, 0], max = [1, 1], cells = [2, 2] }",
        "[[shape]]\ncircle = { centre = [0, 0], radius = 1 }"

    [ test "only a file with no order implies an uncertainty" {
          Expect.equal (List.map asked [ grid; "order = 3\n" + disc ]) [ None, false; None, false ] "as given"

          Expect.equal (List.map asked [ disc; "accuracy = 1e-5\n" + grid ]) [ None, false; Some 1e-5, false ] "refined"

          let uncertaintyOf text = (get (load text)).Problem.Uncertainty

          Expect.equal
              (List.map uncertaintyOf [ disc; grid; "order = 3\n" + disc ])
              [ Some 1e-3; Some 1e-3; None ]
              "the default"

          Expect.equal (asked ("estimate = true\n" + disc)) (None, true) "estimated"
      }
      test "bad limits are refused with their line" {
          for line in
              [ "accuracy = 0"
                "accuracy = 5"
                "accuracy = nan"
                "max_unknowns = 0"
                "max_seconds = -1"
                "estimate = 1" ] do
              refusedAs (Code.InvalidValue, [ "line 2" ]) (load $"order = 2\n{line}\n{grid}")
      } ]

[<Tests>]
let tests = testList "accuracy" [ testList "honesty" honesty; testList "it ends" ending; testList "files" files ]
