module Sbfem.Tests.ShapeTests

open System
open Expecto
open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Core.Model

let private at x y = Point(float x, float y)
let private corners points = [ for x, y in points -> Waypoint.Corner(at x y) ]
let private box x0 y0 x1 y1 = Shape.box (at x0 y0) (at x1 y1)
let private unitBox = box 0.0 0.0 1.0 1.0
let private sized size shapes = Mesh.ofShapesWith Settings.Default (MeshOptions.withSize size MeshOptions.usual) shapes
let private meshOf shapes = get (Mesh.ofShapes shapes)
let private problemOf (text: string) = withFile "p.toml" (utf8 text) ProblemFile.load

let private widths (mesh: Mesh) =
    Mesh.cellVertices mesh
    |> Array.map (fun own ->
        let box = Box.Around(Array.map mesh.Point own)
        box.Middle, Array.max ((box.Max - box.Min).ToArray 3))

let private meshing =
    [ forAll "overlapping shapes get their areas, and linear fields are exact" 60 Sketches.any (fun sketches ->
          let area, field, _ = Overlays.misses sketches
          below Overlays.mostAreaMiss area $"an area in\n{Sketches.tables sketches}"
          below Overlays.mostFieldMiss field $"a linear field in\n{Sketches.tables sketches}")

      forAll "prisms of them get their volumes" 8 Sketches.any (fun given ->
          let sketches =
              given
              |> List.filter (fun sketch -> Sketches.sizeOf sketch.Form > 0.01 && not sketch.IsHole)
              |> List.truncate 2

          let shapes = Sketches.shapes sketches |> List.mapi (fun i -> Shape.extruded 0.0 (0.4 - 0.1 * float i))
          let volume = 0.3 * Array.sum (Sketches.areas sketches) + 0.1 * Array.sum (Sketches.areas sketches[..0])
          below 1e-6 (Mesh.measure (meshOf shapes) - volume) (Sketches.tables sketches))

      test "a box is filled with equal cells, and most cells of any body are equal" {
          let mesh = get (sized (number 0.25) [ box 0.0 0.0 2.1 1.0 ])
          Expect.equal mesh.CellCount 36 "9 by 4"
          widths mesh |> Array.iter (fun (_, width) -> near 1e-12 width 0.25 "a cell")
          let disc = get (sized (number 0.01) [ Shape.circle Point.Zero 1.0 ])

          below
              (3.0 * Math.Tau / 0.01)
              (float (solve (dirichlet 1 (formula "x") disc)).Statistics.DistinctElements)
              "distinct cells, in a band three wide"

          above 0.1 (Mesh.worstCells 1 disc).Head.Quality "the worst cell"
      }
      test "no cell is wider than the size, which may vary or jump" {
          let plate = [ Shape.ellipse Point.Zero 2.0 1.0 30.0; Shape.circle (at 0.5 0.2) 0.3 |> Shape.asHole ]

          for size, slack in [ "0.13", 1.05; "0.02 + 0.2*hypot(x + 1, y)", 1.3 ] do
              for middle, width in widths (get (sized (formula size) plate)) do
                  below (slack * Field.valueAt (formula size) middle) width size

          let spot = get (sized (formula "if(hypot(x + 0.77, y + 0.31) < 0.01, 0.002, 0.5)") plate)
          below 0.002 (snd (widths spot).[(Mesh.locate (at -0.77 -0.31) spot).Value]) "in a small spot"
      }
      test "thin layers, straight or curved, take few cells and conduct as they should" {
          let layered = meshOf [ unitBox; box 0.0 0.4 1.0 0.4001 |> Shape.named "film" ]
          below 400.0 (float layered.CellCount) "cells"

          let across =
              diffusion 2 layered
              |> conducting (side "film") 1e-4
              |> holding (side "ymin") (number 0.0)
              |> holding (side "ymax") (number 1.0)

          near 1e-9 (through (solve across) (side "ymax")).[0] (1.0 / (0.9999 + 1.0)) "in series"

          let coated =
              meshOf
                  [ Shape.circle Point.Zero 2.002 |> Shape.named "coat"
                    Shape.circle Point.Zero 2.0
                    Shape.circle Point.Zero 1.0 |> Shape.named "bore" |> Shape.asHole ]

          below 1500.0 (float coated.CellCount) "cells"

          let radial =
              diffusion 4 coated
              |> conducting (side "coat") 1e-3
              |> holding Selection.all (number 0.0)
              |> holding (side "bore") (number 1.0)

          near
              1e-6
              (through (solve radial) (side "bore")).[0]
              (Math.Tau / (log 2.0 + 1e3 * log 1.001))
              "through the coat"
      }
      test "a narrow gap is resolved" {
          // Two cylinders, one in the other: 2π / acosh((a² + b² - d²) / 2ab).
          let mesh =
              meshOf
                  [ Shape.circle Point.Zero 2.0
                    Shape.circle (at 0.9999 0.0) 1.0 |> Shape.named "core" |> Shape.asHole ]

          let solution =
              solve (diffusion 5 mesh |> holding Selection.all (number 0.0) |> holding (side "core") (number 1.0))

          near
              1e-6
              (through solution (side "core")).[0]
              (Math.Tau / Math.Acosh((5.0 - 0.9999 ** 2.0) / 4.0))
              "the capacity"
      }
      test "the mesh is the same each time, and on any number of threads" {
          let shapes = Sketches.shapes (Sketches.numbered 7)
          let alone = get (Mesh.ofShapesWith { Settings.Default with Threads = 1 } MeshOptions.usual shapes)
          Expect.isTrue ((meshOf shapes).HasCellsOf alone) "the same cells"
      } ]

let private groups =
    [ test "a name gives what is left of a shape's cells and outline" {
          let mesh =
              meshOf
                  [ box 0.0 0.0 2.0 1.0 |> Shape.named "a"
                    box 1.0 0.5 3.0 2.0 |> Shape.named "b"
                    Shape.circle Point.Zero 0.5 |> Shape.named "c" |> Shape.asHole ]

          near 1e-12 (Overlays.areaOf "a" mesh) (1.5 - Math.PI / 16.0) "a's cells"
          near 1e-12 (extentOf "a" mesh) 3.5 "a's outline"
          near 1e-12 (extentOf "b" mesh) 7.0 "b's outline"
          near 1e-12 (extentOf "c" mesh) (Math.PI / 4.0) "the hole"
      }
      test "a line carries a condition, and a crack is open where it lies in the body" {
          let line = Shape.line (corners [ -1.0, 0.3; 2.0, 0.3 ]) |> Shape.named "wire"

          let held =
              diffusion 2 (meshOf [ unitBox; line ])
              |> holding (side "wire") (number 1.0)
              |> holding (side "ymin") (number 0.0)

          near 1e-10 (through (solve held) (side "ymin")).[0] (-1.0 / 0.3) "the flux"
          let cracked = meshOf [ unitBox; Shape.crack (corners [ -1.0, 0.5; 0.4, 0.5 ]) |> Shape.named "crack" ]
          near 1e-12 (extentOf "crack" cracked) 0.8 "both faces"
          near 1e-12 (Mesh.boundaryMeasure cracked) 4.8 "the boundary"
      }
      test "a prism's name covers its ends, and a crack has a range of z" {
          let mesh =
              meshOf
                  [ Shape.box Point.Zero (Point(2.0, 2.0, 1.0))
                    Shape.circle (at 1.0 1.0) 0.5 |> Shape.extruded 0.6 2.0 |> Shape.named "pocket" |> Shape.asHole
                    Shape.crack (corners [ -1.0, 0.2; 0.5, 0.2 ]) |> Shape.extruded 0.0 0.3 |> Shape.named "crack" ]

          near 1e-12 (Mesh.measure mesh) (4.0 - 0.1 * Math.PI) "the volume"
          near 1e-12 (extentOf "pocket" mesh) (0.4 * Math.PI + 0.25 * Math.PI) "its wall and its floor"
          near 1e-12 (extentOf "crack" mesh) 0.3 "both faces"
          let exact = [ formula "x + y"; formula "z - y"; formula "2*x" ]

          below
              1e-8
              (errorOf (solve (elastic 2 1.0 0.3 mesh |> moving Selection.all exact)) exact).Energy
              "a linear field"
      }
      test "heights that differ by round-off are one, and a hole may reach far" {
          let mesh =
              meshOf
                  [ Shape.extruded 0.0 0.3 unitBox
                    Shape.extruded (0.1 + 0.2) 1.0 unitBox
                    Shape.circle (at 0.5 0.5) 0.2 |> Shape.extruded -1e9 1e9 |> Shape.asHole ]

          Expect.equal (Mesh.pieceCount mesh) 1 "pieces"
          near 1e-12 (Mesh.measure mesh) (1.0 - 0.04 * Math.PI) "the volume"
      }
      test "a condition ends where it says, also on a mesh that was made and saved without it" {
          let made = meshOf [ unitBox; Shape.circle (at 0.5 0.5) 0.2 |> Shape.named "bore" |> Shape.asHole ]

          let mesh =
              inFolder (fun folder ->
                  get (Mesh.save (folder + "/m.vtu") made)
                  get (Mesh.load (folder + "/m.vtu")))

          for selection, length in
              [ where "y == 0 and x <= 0.3137", 0.3137
                where "x == 1 and 0.4101 < y < 0.4103", 2e-4
                Selection.where (fun p -> p.X = 0.0 && p.Y > 0.77), 0.23
                Selection.both (side "bore") (where "y > 0.61"), 0.4 * acos 0.55 ] do
              let problem =
                  diffusion 5 mesh
                  |> holding (side "ymax") (number 0.0)
                  |> Problem.withBoundary selection (BoundaryCondition.Flux(number 1.0))

              near 1e-9 (solve problem).Boundaries[1].Measure length (Selection.describe selection)
      }
      test "a material's condition gets cells of its own" {
          let heated (corner: string) (condition: string) =
              let zeros = System.Text.RegularExpressions.Regex.Replace(corner, "1", "0")

              let text =
                  $"[[shape]]\nbox = {{ min = {zeros}, max = {corner} }}\n[[material]]\nwhere = \"{condition}\"\nsource = 1\n[[boundary]]\nvalue = 0\n"

              solve (get (problemOf text)).Problem

          for corner, condition, measure in
              [ "[1, 1]", "0.3 < x < 0.33", 0.03
                "[1, 1]", "x < 0.25 and y < 0.33", 0.0825
                "[1, 1]", "hypot(x - 0.31, y - 0.56) < 0.01 or x + y > 1.7", 1e-4 * Math.PI + 0.045
                "[1, 1]", "y > 0.9 * sin(3*x)", 1.0 - 0.3 * (1.0 - cos 3.0)
                "[1, 1, 1]", "z > 0.6 and x < 0.3", 0.12 ] do
              let solution = heated corner condition
              near 1e-7 -solution.Boundaries.Head.Total[0] measure condition
              Expect.isEmpty solution.Diagnostics condition
      }
      test "a study compares straightened cells with curved ones" {
          let mesh =
              meshOf [ Shape.circle Point.Zero 2.0; Shape.circle Point.Zero 1.0 |> Shape.named "bore" |> Shape.asHole ]

          let tube =
              elastic 1 1.0 0.3 mesh |> Problem.withBoundary (side "bore") (BoundaryCondition.Pressure(number 1.0))

          let errors = get (Study.run Settings.Default [ 1; 2; 4 ] 1 None (fun _ -> tube)) |> List.choose _.Errors
          below (0.3 * errors[0].Energy) errors[1].Energy "order 2 beside order 1"
      }
      test "on prisms a condition gets its own heights, edges, lines and circles" {
          for condition, area in
              [ "x == 0 and z < 0.37 and y > 0.21", 0.37 * 0.79
                "z == 1 and 0.33 < x < 0.62 and y < 0.55", 0.29 * 0.55
                "z == 1 and x + 2*y < 0.9", 0.2025
                "z == 1 and hypot(x - 0.45, y - 0.52) < 0.3", 0.09 * Math.PI ] do
              let text =
                  $"order = 4\n[[shape]]\nbox = {{ min = [0, 0, 0], max = [1, 1, 1] }}\n[[boundary]]\non = \"zmin\"\nvalue = 0\n[[boundary]]\nwhere = \"{condition}\"\nflux = 1\n"

              let problem = (get (problemOf text)).Problem

              near
                  1e-9
                  (get (Mesh.selectFacets (where condition) problem.Mesh) |> Array.sumBy (Measures.facet problem.Mesh))
                  area
                  condition

              Expect.isEmpty (Setup.Create(Work.Serial, problem, Inertia.Ignored)).Warnings condition

          let unasked =
              diffusion 1 (meshOf [ Shape.box Point.Zero (Point(1.0, 1.0, 1.0)) ])
              |> holding (where "z == 1 and x < 0.4") (number 0.0)

          near 1e-9 (solve unasked).Boundaries.Head.Measure 0.4 "a plane that the mesher was not told of"
      } ]

let private faults =
    [ test "bad shapes are refused, with the place" {
          for named, shapes in
              [ [ "shape 1"; "(0.5, 0.5)" ], [ Shape.polygon (corners [ 0.0, 0.0; 1.0, 1.0; 1.0, 0.0; 0.0, 1.0 ]) ]
                [ "(1, 1)" ], [ Shape.polygon (corners [ 0.0, 0.0; 1.0, 1.0; 3.0, 3.0; 3.0, 0.0; 1.0, 1.0; 0.0, 1.5 ]) ]
                [ "shape 2" ], [ unitBox; Shape.circle Point.Zero 2.0 |> Shape.asHole ]
                [ "shape 1" ], [ Shape.polygon (corners [ 0.0, 0.0; 1.0, 1.0; 2.0, 2.0 ]) ]
                [ "shape 2"; "radius" ], [ unitBox; Shape.circle Point.Zero -1.0 ]
                [ "shape 1" ], [ Shape.circle (at nan 0.0) 1.0 ]
                [ "shape 1" ], [ box 1.0 0.0 0.0 1.0 ]
                [ "shape 1" ], [ unitBox; Shape.extruded 0.0 1.0 unitBox ]
                [ "shape 1" ], [ Shape.polygon (Waypoint.Via(at 1.0 1.0) :: corners [ 0.0, 0.0; 1.0, 0.0 ]) ]
                [], [ Shape.circle (at 1e12 0.0) 1.0 ]
                [], [] ] do
              refusedAs (Code.InvalidShape, named) (Mesh.ofShapes shapes)

          for expected, size in
              [ (Code.OverLimit, []), "3e-5"
                (Code.OverLimit, []), "1e-5 * (1 + x)"
                (Code.InvalidValue, [ "size" ]), "x - 0.5"
                (Code.InvalidValue, [ "size" ]), "0" ] do
              refusedAs expected (sized (formula size) [ unitBox ])

          refused Code.OverLimit (sized (number 1e-3) [ Shape.extruded 0.0 1.0 unitBox ])
      }
      test "a shape without effect, and a body in pieces, get a warning" {
          let late =
              meshOf
                  [ Shape.circle (at 0.5 0.5) 0.1 |> Shape.asHole
                    Shape.crack (corners [ 0.2, 0.2; 0.4, 0.2 ])
                    unitBox
                    box 2.0 0.0 3.0 1.0 ]

          warnsAs (Code.IdleShape, [ "shape 1" ]) late.Diagnostics
          warnsAs (Code.IdleShape, [ "shape 2" ]) late.Diagnostics
          warnsAs (Code.SeparatePieces, [ "2" ]) late.Diagnostics
      }
      test "faults in a file's shapes name their line" {
          for expected, text in
              [ (Code.InvalidShape, [ "line 3" ]),
                "[[shape]]\ncircle = { center = [0, 0], radius = 1 }\n[[shape]]\ncircle = { centre = [0, 0], radius = 1 }\nhole = true"
                (Code.OverLimit, [ "line 2" ]), "[mesh]\nsize = 1e-6\n[[shape]]\nbox = { min = [0, 0], max = [1, 1] }"
                (Code.ConflictingKeys, [ "line 2" ]),
                "[mesh]\ngrid = { min = [0, 0], max = [1, 1], cells = [1, 1] }\n[[shape]]\nbox = { min = [0, 0], max = [1, 1] }"
                (Code.InvalidValue, [ "line 1" ]), "[[shape]]\nname = \"a\""
                (Code.InvalidValue, [ "line 2" ]), "[[shape]]\npolygon = [[0, 0, 0], [1, 0], [1, 1]]" ] do
              refusedAs expected (problemOf text)
      } ]

[<Tests>]
let tests = testList "shapes" (meshing @ groups @ faults)
