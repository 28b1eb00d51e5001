module Sbfem.Tests.PeriodicTests

open Expecto
open FsCheck.FSharp
open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Core.Solving
open Sbfem.Tests.Texts

let private wave = "sin(2*pi*x + 1) * exp(2*pi*(y - 1))"
let private polygons = "[mesh]; voronoi = { min = [0, 0], max = [1, 1], cells = 40 }"
let private squares = grid "0, 0" "1, 1" "4, 4"

/// A strip at the value 0 in a floor, under a lid at the value 1.
let private strip condition more =
    solved
        $"order = 6; periodic = ['x']; {squares}; {more}; [[boundary]]; on = 'ymin'; where = '{condition}'; value = 0; [[boundary]]; on = 'ymax'; value = 1"

[<Tests>]
let tests =
    testList
        "periodic sides"
        [ forAll
              "a wave runs through sides that do not match"
              6
              (Arb.fromGen (Gen.zip (Gen.choose (2, 3)) (Gen.choose (1, 500))))
              (fun (d, seed) ->
                  let box =
                      if d = 2 then
                          "min = [0, 0], max = [1, 1], cells = 50"
                      else
                          "min = [0, 0, 0], max = [1, 1, 0.2], cells = 25"

                  let solution =
                      solvedBy
                          (if seed % 2 = 0 then LinearSolver.Direct else LinearSolver.Iterative)
                          $"""order = {12 - 3 * d}; periodic = {if d = 2 then "['x']" else "['x', 'z']"}; [mesh]; voronoi = {{ {box}, seed = {seed} }}; [[boundary]]; value = '{wave}'"""

                  below (if d = 2 then 1e-5 else 2e-2) (errorOf (get solution) [ formula wave ]).Energy "the error"

                  near
                      1e-7
                      (valueAt (get solution) (Point(0.0, 0.93)))
                      (valueAt (get solution) (Point(1.0, 0.93)))
                      "the two sides")
          test "one cell reaches from side to side" {
              let solution =
                  get (
                      solvedBy
                          LinearSolver.Iterative
                          $"""order = 10; periodic = ['x']; {grid "0, 0" "1, 1" "1, 4"}; [[boundary]]; value = '{wave}'"""
                  )

              below 1e-4 (errorOf solution [ formula wave ]).Energy "the error"
          }
          test "a torus that nothing holds gets the mean 0, to an accuracy" {
              let u = "sin(2*pi*x + 1) * cos(2*pi*y)"

              below
                  1e-6
                  (errorOf
                      (solved $"accuracy = 1e-6; periodic = ['x', 'y']; {polygons}; [[material]]; source = '8*pi^2*{u}'")
                      [ formula u ])
                      .L2
                  "the error"
          }
          test "a periodic layer may be sheared with nothing to stop it turning" {
              let layer =
                  solved
                      $"physics = 'plane-stress'; periodic = ['x']; {polygons}; {steel}; [[boundary]]; on = 'ymin'; traction = [-1, 0]; [[boundary]]; on = 'ymax'; traction = [1, 0]"

              near 1e-10 (movedAt layer (Point(1.0, 1.0))).X (1.3 / 200.0) "the top"
          }
          test "a singular point on a side is as good as one inside" {
              for more, tolerance in
                  [ "", 1e-7; "[[material]]; source = 1", 1e-7; "[[material]]; source = 'sin(2*pi*y)'", 1e-3 ] do
                  let onSide, inside = strip "x < 0.5" more, strip "x > 0.25 and x < 0.75" more
                  let points = [ for x in [ 0.0; 0.02; 0.6; 0.98; 1.0 ] -> Point(x, 0.02) ]
                  near tolerance onSide.Boundaries.Head.Total.Head inside.Boundaries.Head.Total.Head "the flux"

                  for point, value in Seq.zip points (get (onSide.ValuesAt points)) do
                      near
                          (10.0 * tolerance)
                          value
                          (valueAt inside (Point((point.X + 0.25) % 1.0, point.Y)))
                          $"at {point}"

                      near 1e-10 value (valueAt onSide point) "one by one"
          }
          test "its tiles lie in the box, and fill it" {
              let parts = Tessellation.build Work.Serial (strip "x < 0.5" "").Function 2 false (fun _ -> true)

              let area (part: TilePart) =
                  Seq.pairwise (Seq.append [ 0 ] part.Ends)
                  |> Seq.sumBy (fun (first, last) ->
                      (Polygons.areaVector [| for i in first .. last - 1 -> part.Points[part.Corners[i]] |]).Length)

              below 1e-12 (Box.Around(parts |> Array.collect _.Points.ToArray())).Min.X "the left edge"
              near 1e-9 (Array.sumBy area parts) 1.0 "the area"
          }
          test "a source on a side is left out of the extremes at both its copies" {
              let highest x =
                  (solved
                      $"order = 2; periodic = ['x']; {squares}; [[boundary]]; value = 0; [[point]]; at = [{x}, 0.5]; source = 1")
                      .Extremes.Max.Value.Value

              near 1e-6 (highest "0") (highest "0.5") "the highest value"
          }
          test "supports that meet the sides take all of the load" {
              near
                  1e-10
                  (solved
                      $"periodic = ['x', 'y']; {squares}; [[material]]; source = 1; [[point]]; at = [1, 1]; value = 0")
                      .Points.Head.Head
                  -1.0
                  "a point"

              let lid =
                  solved
                      $"periodic = ['x']; {polygons}; [[material]]; source = 1; [[boundary]]; on = 'ymin'; value = 0; [[boundary]]; on = 'ymax'; floating = true"

              near 1e-9 (valueAt lid (Point(1.0, 1.0))) 0.5 "a floating lid"

              let saw =
                  solved
                      $"physics = 'plane-stress'; order = 3; periodic = ['x']; [[shape]]; polygon = [[0, 0.1], [0.25, 0], [0.75, 0.2], [1, 0.1], [1, 1], [0, 1]]; {steel}; [[boundary]]; where = 'y < 0.3'; un = 0; [[boundary]]; on = 'ymax'; pressure = 1"

              near 1e-8 saw.Boundaries.Head.Total[1] 1.0 "a slanted sliding support"
          }
          test "what makes no sense is refused, or warned of" {
              attempt $"periodic = ['x']; {squares}; [[boundary]]; on = 'xmin'; value = 0"
              |> refused Code.EmptySelection

              attempt $"periodic = ['z']; {squares}" |> refusedAs (Code.WrongDimension, [ "2D" ])
              attempt $"periodic = ['x']; axisymmetric = true; {squares}" |> refused Code.UnsupportedCombination
              (strip "x < 0.5" "").Through(side "xmax") |> refused Code.EmptySelection

              fileOf $"periodic = ['x']; {squares}"
              |> Result.bind (_.Problem >> Modal.lowest Settings.Default 1)
              |> refused Code.UnsupportedCombination

              (solved $"periodic = ['x']; {squares}; [[boundary]]; value = 'x'").Diagnostics |> warns Code.ValueJumps

              (solved
                  "periodic = ['x']; order = 2; [[shape]]; circle = { centre = [0, 0], radius = 1 }; [[boundary]]; value = 1")
                  .Diagnostics
              |> warns Code.NoEffect
          } ]
