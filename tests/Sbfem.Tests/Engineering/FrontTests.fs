/// K along the fronts of cracks in solids, with no settings.
module Sbfem.Tests.FrontTests

open System
open Expecto
open Sbfem.Core
open Sbfem.Tests.Texts
open Sbfem.Tests.DefaultRuns

let private listed (at: Point) = $"['{written at.X}', '{written at.Y}', '{written at.Z}']"
let private block low high = $"physics = 'elasticity'; [[shape]]; box = {{ min = [{low}], max = [{high}] }}"
let private large = block "-20, -20, -20" "20, 20, 20"
let private pulled = "[[boundary]]; on = ['zmin', 'zmax']; pressure = -1"

let private disc (centre: Point) (normal: Point) (radius: float) =
    $"[[crack]]; circle = {{ centre = {listed centre}, normal = {listed normal}, radius = '{written radius}' }}"

let private penny = disc Point.Zero (Point.Axis 2) 1.0
let private sneddon = 2.0 / sqrt Math.PI

let private onlyFront (solution: Solution) =
    Expect.isTrue solution.Estimate.Value.Reached $"{solution.Warnings}"
    let front = List.exactlyOne solution.CrackFronts
    above 7.0 (float front.Points.Length) "the number of points"
    front

/// Each K is known to 1%, and is right to its uncertainty and a quarter of a percent.
let private requireK (exact: FrontPoint -> Point) (solution: Solution) =
    for point in (onlyFront solution).Points do
        let k, doubt = exact point, point.Uncertainty

        for name, found, own, wanted in
            [ "K1", point.K1, doubt.K1, k.X; "K2", point.K2, doubt.K2, k.Y; "K3", point.K3, doubt.K3, k.Z ] do
            below (0.0102 * k.Length) own $"the uncertainty of {name}"
            close (own + 0.0025 * k.Length) found wanted $"{name} at {point.At}"

let private opening (k: float) (_: FrontPoint) = Point(k, 0.0)

let private closedForms =
    [ test "a slanted penny has Kassir and Sih's three K, with their signs" {
          let normal = Point(1.0, 2.0, 2.0) / 3.0
          let traction = normal.Z * Point.Axis 2

          solved $"{large}; {disc Point.Zero normal 1.0}; {steel}; {pulled}"
          |> requireK (fun point ->
              above 0.9999 (point.Ahead.Dot point.At.Unit) "the way ahead leads outward"
              let sliding, tearing = traction.Dot point.Ahead, traction.Dot(point.Ahead.Cross normal)
              sneddon * Point(traction.Dot normal, 2.0 / 1.7 * sliding, 1.4 / 1.7 * tearing))
      }
      test "an eighth of a pressed ellipse has Irwin's K" {
          let crack = "ellipse = { centre = [0, 0, 0], normal = [0, 0, 1], radii = [2, 1], direction = [1, 0, 0] }"
          let mirrors = "[[boundary]]; on = ['xmin', 'ymin', 'zmin']; un = 0"
          let body = block "0, 0, 0" "30, 30, 30"

          // The complete elliptic integral E(3/4) is 1.211056.
          solved
              $"{body}; [[crack]]; name = 'flaw'; {crack}; {steel}; {mirrors}; [[boundary]]; on = 'flaw'; pressure = 1"
          |> requireK (fun point -> Point(sqrt (Math.PI * Double.Hypot(point.At.Y, 0.25 * point.At.X)) / 1.211056, 0.0))
      }
      test "a cooled bar between walls has the K of its thermal stress" {
          let quarter = block "0, 0, -20" "20, 20, 20"
          let walls = "[[boundary]]; on = ['xmin', 'ymin', 'zmin', 'zmax']; un = 0"

          solved $"{quarter}; {penny}; {steel}; expansion = 0.005; temperature = -1; {walls}"
          |> requireK (opening sneddon)
      }
      test "a body force along the crack leaves K as it is" {
          // With ν = 0 it adds a stress along x alone, whose part in the integrals its own part must cancel.
          let eighth = block "0, 0, 0" "12, 12, 12"
          let material = "[[material]]; young = 1; poisson = 0; body_force = [1, 0, 0]"
          let loads = "[[boundary]]; on = ['xmin', 'ymin', 'zmin']; un = 0; [[boundary]]; on = 'zmax'; pressure = -1"
          solved $"{eighth}; {penny}; {material}; {loads}" |> requireK (opening sneddon)
      }
      test "a crack round a narrow neck has the K of a rigid punch" {
          let eighth = block "0, 0, 0" "12, 12, 24"

          let loads =
              "[[boundary]]; on = ['xmin', 'ymin', 'zmin']; un = 0; [[boundary]]; on = 'zmax'; force = [0, 0, 1]"

          // K = P / (2 a √(π a)), where P is the force on all four quarters.
          solved $"{eighth}; {penny}; outside = true; {steel}; {loads}" |> requireK (opening (2.0 / sqrt Math.PI))
      }
      test "the case with the highest K governs" {
          let eighth = block "0, 0, 0" "12, 12, 12"
          let case name side load = $"[[boundary]]; case = '{name}'; on = '{side}'; pressure = {load}"
          let loads = String.Join("; ", case "along" "xmax" -3, case "across" "zmax" -1)

          let file =
              get (fileOf $"{eighth}; {penny}; {steel}; [[boundary]]; on = ['xmin', 'ymin', 'zmin']; un = 0; {loads}")

          Expect.equal (LoadCases.governing (get (LoadCases.solve file.Problem))).Name "across" "the case"
      }
      test "a cut through a slab in plane strain has the plane K" {
          let slab = grid "0, 0, -2" "1, 0.5, 2" "2, 1, 8"

          // The edge crack of half the width, after Tada, Paris and Irwin.
          solved
              $"physics = 'elasticity'; {slab}; cut = 'z == 0 and x < 0.5'; {steel}; {pulled}; [[boundary]]; on = ['ymin', 'ymax']; uy = 0"
          |> requireK (opening (2.82458 * sqrt (0.5 * Math.PI)))
      }
      test "a surface crack has Newman and Raju's K at its deepest point" {
          let crack = "ellipse = { centre = [0, 0, 0], normal = [0, 0, 1], radii = [4, 2], direction = [1, 0, 0] }"
          let plate = block "-60, 0, -80" "60, 10, 80"
          let front = onlyFront (solved $"{plate}; [[crack]]; {crack}; {steel}; {pulled}")
          near 0.03 (front.Points |> List.maxBy _.At.Y).K1 (1.114 * sqrt (2.0 * Math.PI / 1.466)) "K1"
          above 0.01 (front.Points |> List.minBy _.At.Y).At.Y "no K is given at the surface"
      }
      test "a slit in a mesh of first order has one smooth front" {
          let script =
              "Box(1) = {-9, -9, -9, 18, 18, 18}; Disk(7) = {0, 0, 0, 1}; BooleanFragments{Volume{1}; Delete;}{Surface{7}; Delete;}
               Physical Volume(1) = {1}; Physical Surface(2) = {7}; MeshSize{:} = 9; MeshSize{PointsOf{Surface{7};}} = 0.4;
               Mesh 3; Plugin(Crack).Dimension = 2; Plugin(Crack).PhysicalGroup = 2; Plugin(Crack).Run;"

          let solution =
              CadTests.withModel "slit.msh" script (fun path ->
                  solved $"physics = 'elasticity'; [mesh]; file = '{path}'; {steel}; {pulled}")

          warns Code.CurvesRestored solution.Diagnostics
          requireK (opening sneddon) solution
      } ]

/// A bar of 3 × 2 × 8 with a slanted crack round an edge, turned about an axis and in some unit of length.
let private inFrame (axis: Point, angle: float) (unit: float) (n: int list) =
    let turned (way: Point) = cos angle * way + sin angle * axis.Cross way + (1.0 - cos angle) * axis.Dot way * axis
    let along, normal = turned (Point.Axis 2), Point(0.6 * share n[3] - 0.3, 0.6 * share n[4] - 0.3, 1.0)
    let crack = disc (unit * turned (Point(0.2, -0.1))) (turned normal) unit
    let height = $"abs({written along.X} * x + {written along.Y} * y + {written along.Z} * z) / {written unit}"

    let script =
        $"u = {written unit}; Box(1) = {{0, 0, -4 * u, 3 * u, 2 * u, 8 * u}};
          Rotate{{{{{written axis.X}, {written axis.Y}, {written axis.Z}}}, {{0, 0, 0}}, {written angle}}}{{Volume{{1}};}}"

    CadTests.withModel "bar.step" script (fun path ->
        solved
            $"physics = 'elasticity'; [mesh]; file = '{path}'; {crack}; {steel}; [[boundary]]; where = '{height} > 3.9999'; pressure = -1")
    |> onlyFront

let private properties =
    [ forAll "K is the same in any frame and unit" 2 (cases 1) (fun (_, n) ->
          let axis, unit = Point(share n[0] - 0.5, share n[1] - 0.5, 0.3).Unit, 10.0 ** (3.0 * share n[2] - 1.0)
          let level, turned = inFrame (axis, 0.0) 1.0 n, inFrame (axis, 0.5 + 5.0 * share n[1]) unit n
          near 1e-3 turned.Length (unit * level.Length) "the length of the front"

          for a, b in List.pairwise level.Points do
              for point in turned.Points do
                  let part = (point.Distance / unit - a.Distance) / (b.Distance - a.Distance)

                  for pick in
                      (if part >= 0.0 && part < 1.0 then [ (fun (own: FrontPoint) -> own.K1); _.K2; _.K3 ] else []) do
                      let doubt = max a.Uncertainty.K1 b.Uncertainty.K1 + point.Uncertainty.K1 / sqrt unit
                      close doubt (pick point / sqrt unit) ((1.0 - part) * pick a + part * pick b) $"K at {a.At}")
      forAll "G is the change of energy with the crack's area" 1 (cases 1) (fun (_, n) ->
          let normal, radius = Point(2.0 * share n[0] - 1.0, 2.0 * share n[1] - 1.0, 1.0), 0.4 + 0.2 * share n[2]
          let body = block "-1, -1, -1" "1, 1.2, 1"

          let loads =
              $"[[boundary]]; on = 'flaw'; pressure = '1 + x'; [[boundary]]; on = ['zmin', 'zmax']; pressure = '{written -(share n[3])}'"

          let at (size: float) =
              solved
                  $"{body}; {disc Point.Zero normal size}; name = 'flaw'; {steel}; {loads}; [[boundary]]; on = 'xmin'; ux = 0"

          let front = onlyFront (at radius)

          let released =
              List.pairwise (front.Points @ [ front.Points.Head ])
              |> List.sumBy (fun (a, b) ->
                  0.5
                  * (a.EnergyReleaseRate + b.EnergyReleaseRate)
                  * ((b.Distance - a.Distance + front.Length) % front.Length))

          // The energy is twice the strain energy.
          near 0.02 released (((at (1.06 * radius)).Energy - (at (0.94 * radius)).Energy) / (0.24 * radius)) "∫ G ds") ]

let private refusals =
    [ test "a crack that has no K is refused with the cause" {
          let stiffer = "[[material]]; where = 'z > 0'; young = 900; poisson = 0.3"

          let wood = "[[material]]; orthotropic = { young = [9, 2, 1], poisson = [0.3, 0.3, 0.3], shear = [1, 1, 1] }"

          for text, expected in
              [ $"{disc (Point(50.0, 0.0)) (Point.Axis 2) 1.0}; {steel}", (Code.OutsideBody, [ "misses the body" ])
                $"{penny}; {disc (Point(1.0, 0.0)) (Point.Axis 2) 1.0}; {steel}", (Code.InvalidShape, [ "meets" ])
                $"{penny}; {steel}; {stiffer}", (Code.NoIntensity, [ "interface" ])
                $"{disc (Point(20.0, 0.0)) (Point.Axis 0) 1.0}; {steel}", (Code.NoIntensity, [ "in a surface" ])
                $"{disc Point.Zero (Point.Axis 2) 40.0}; {steel}", (Code.OutsideBody, [ "right through" ])
                $"{penny}; {wood}", (Code.NoIntensity, [ "anisotropic" ])
                $"[[crack]]; polygon = [[0, 0, 0], [1, 0, 0], [1, 1, 1], [0, 1, 0]]; {steel}",
                (Code.InvalidShape, [ "not flat" ]) ] do
              refusedAs expected (attempt $"{large}; {text}; {pulled}")
      } ]

[<Tests>]
let tests = testList "fronts" (closedForms @ properties @ refusals)
