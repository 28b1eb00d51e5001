/// Cracks that grow by Paris's law, beside its integrals in closed form.
module Sbfem.Tests.FatigueTests

open System
open Expecto
open Sbfem.Core
open Sbfem.Tests.Texts

let private tryGrow text = fileOf text |> Result.bind (fun file -> ProblemFile.grow Settings.Default file.Problem file)
let private grown text = get (tryGrow text)
let private paris = "[growth]; paris = { c = 1e-6, m = 3 }"

let private plate =
    $"physics = 'plane-stress'; [[shape]]; box = {{ min = [-500, -500], max = [500, 500] }}; [[shape]]; crack = [[-1, 0], [1, 0]]; {steel}"

let private pulled = "[[boundary]]; on = ['ymin', 'ymax']; pressure = -1"

/// The cycles in which a crack with ΔK = factor √a grows from a = 1 to a size.
let private cyclesTo (size: float) (factor: float) = 2.0 * (1.0 - 1.0 / sqrt size) / (1e-6 * factor ** 3.0)

let private requireCycles (share: float) (found: Measured) (exact: float) =
    below (share * exact) found.Uncertainty.Value "the uncertainty"
    close found.Uncertainty.Value found.Values.Head exact "the cycles"

[<Tests>]
let tests =
    testList
        "fatigue"
        [ test "a crack in a wide plate lives until K reaches the toughness" {
              let course = grown $"{plate}; {pulled}; {paris}; ratio = 0.2; toughness = '2 * sqrt(pi)'"
              Expect.equal course.End GrowthEnd.Toughness "the end"
              near 2e-3 (abs (List.last course.Steps).Head.At.X) 4.0 "the last half length"
              requireCycles 0.01 course.Life.Value (cyclesTo 4.0 (0.8 * sqrt Math.PI))
          }
          test "a floor must touch from the start, or not at all" {
              let onFloor (level: string) =
                  $"{plate}; [[boundary]]; on = 'xmin'; ux = 0; [[boundary]]; on = 'ymin'; uy = 0; [[boundary]]; on = 'ymax'; pressure = -1; [[boundary]]; on = 'xmax'; floor = {{ through = [{level}, 0], normal = [-1, 0] }}; {paris}; steps = 1; length = 0.2"

              // The pull narrows the plate, so it leaves a floor that it touched.
              near 0.01 (grown (onFloor "500")).Cycles[1].Values.Head (cyclesTo 1.2 (sqrt Math.PI)) "the cycles"
              refused Code.UnsupportedCombination (tryGrow (onFloor "499"))
          }
          test "long steps do not spoil the count" {
              let course = grown $"{plate}; {pulled}; {paris}; steps = 2; length = 2"
              Expect.equal (course.Steps.Length, course.Life.IsNone) (3, true) "two steps, and no failure"
              near 1e-3 course.Cycles[2].Values.Head (cyclesTo 5.0 (sqrt Math.PI)) "the cycles"
          }
          test "a reversed load grows the cracks that it opens" {
              let pressed = "[[boundary]]; on = ['ymin', 'ymax']; pressure = 1"
              let course = grown $"{plate}; {pressed}; {paris}; ratio = -0.5; steps = 1; length = 0.3"
              near 1e-3 course.Cycles[1].Values.Head (cyclesTo 1.3 (0.5 * sqrt Math.PI)) "the cycles"
          }
          test "a crack stops where its K has fallen to the threshold" {
              // A pressure of 1 on |x| < 1/2 gives K = 2 √(a / π) asin(1 / (2 a)), which is 0.40323 at a = 2.
              let wedge = "[[boundary]]; where = 'y == 0 and abs(x) < 0.5'; pressure = 1"
              let course = grown $"{plate}; {wedge}; {paris}; threshold = 0.40323"
              Expect.equal (course.End, course.Life.IsNone) (GrowthEnd.Arrested, true) "it does not fail"
              near 5e-3 (abs (List.last course.Steps).Head.At.X) 2.0 "the last half length"
          }
          test "a double cantilever's crack stays on its line" {
              let beam = "[[shape]]; box = { min = [0, -1], max = [20, 1] }; [[shape]]; crack = [[0, 0], [5, 0]]"
              let loads = "[[boundary]]; on = 'xmin'; traction = [0, 'y']"
              let course = grown $"physics = 'plane-strain'; {beam}; {steel}; {loads}; [growth]; steps = 10; length = 1"
              below 1e-9 ((List.last course.Steps).Head.At - Point(15.0, 0.0)).Length "the last tip"
          }
          test "a penny stays round, and takes the cycles of Sneddon's K" {
              let body = "[[shape]]; box = { min = [0, 0, 0], max = [30, 30, 30] }"
              let crack = "[[crack]]; circle = { centre = [0, 0, 0], normal = [0, 0, 1], radius = 1 }"

              let loads =
                  "[[boundary]]; on = ['xmin', 'ymin', 'zmin']; un = 0; [[boundary]]; on = 'zmax'; pressure = -1"

              let course =
                  grown $"physics = 'elasticity'; {body}; {crack}; {steel}; {loads}; {paris}; steps = 2; length = 0.3"

              for point in (List.last course.Fronts).Head.Points do
                  near 0.01 point.At.Length 1.6 "the radius"

              requireCycles 0.04 course.Cycles[2] (cyclesTo 1.6 (2.0 / sqrt Math.PI))
          }
          test "the manual's example is the file that it names" {
              let example = IO.File.ReadAllLines(IO.Path.Combine(root, "examples", "shaft.toml"))
              let page = IO.File.ReadAllText(IO.Path.Combine(root, "docs", "cracks.md"))
              Expect.stringContains page (String.Join("\n", example[3..])) "the problem file"
              let file = get (ProblemFile.load (IO.Path.Combine(root, "examples", "shaft.toml")))
              Expect.hasLength file.Problem.Cracks 1 "its crack"
          }
          test "a law that makes no sense is refused, and so is half a plane model" {
              refusedAs (Code.InvalidValue, [ "ratio" ]) (tryGrow $"{plate}; {pulled}; {paris}; ratio = 1")
              let half = "[[shape]]; box = { min = [0, 0], max = [4, 4] }; [[shape]]; crack = [[0, 0], [1, 0]]"
              let loads = "[[boundary]]; where = 'y == 0 and x > 1'; un = 0; [[boundary]]; on = 'ymax'; pressure = -1"

              refusedAs
                  (Code.CannotGrow, [ "symmetry" ])
                  (tryGrow $"physics = 'plane-strain'; {half}; {steel}; {loads}; {paris}")

              refusedAs (Code.MissingKey, [ "paris" ]) (tryGrow $"{plate}; {pulled}; [growth]; toughness = 3")
          } ]
