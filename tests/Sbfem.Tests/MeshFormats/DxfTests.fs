module Sbfem.Tests.DxfTests

open System
open Expecto
open Sbfem.Core

/// "LINE 10 0 20 1" is an entity with its codes and values, and ";" expected those.
let private records (text: string) =
    text.Split(';', StringSplitOptions.RemoveEmptyEntries ||| StringSplitOptions.TrimEntries)
    |> Array.collect (fun entity -> Array.append [| "0" |] (entity.Split(' ', StringSplitOptions.RemoveEmptyEntries)))

let private words tables blocks entities =
    records
        $"SECTION 2 TABLES; {tables}; ENDSEC; SECTION 2 BLOCKS; {blocks}; ENDSEC; SECTION 2 ENTITIES; {entities}; ENDSEC; EOF"

let private fileWith tables blocks entities = String.Join("\r\n", words tables blocks entities)
let private load entities = loadText "a.dxf" (fileWith "" "" entities)

let private line (x0: float) (y0: float) (x1: float) (y1: float) =
    FormattableString.Invariant $"LINE 10 {x0} 20 {y0} 11 {x1} 21 {y1};"

let private rectangle x0 y0 x1 y1 = line x0 y0 x1 y0 + line x1 y1 x0 y1 + line x0 y0 x0 y1 + line x1 y0 x1 y1
let private frame = "LWPOLYLINE 8 plate 70 1 10 -20 20 -20 10 20 20 -20 10 20 20 20 10 -20 20 20;"
let private holds (mesh: Mesh) x y = (Mesh.locate (Point(x, y)) mesh).IsSome

[<Tests>]
let tests =
    testList
        "DXF"
        [ test "a drawing in inches is converted, and a scale takes the place of that" {
              let text =
                  String.Join("\n", records "SECTION 2 HEADER 9 $INSUNITS 70 1; ENDSEC") + "\n" + fileWith "" "" frame

              let widthWith options =
                  withFile "a.dxf" (utf8 text) (Mesh.import Settings.Default options >> get >> _.Bounds.Max.X)

              let inMillimetres = get (MeshOptions.withLengthUnit "mm" MeshOptions.usual)
              near 1e-12 (widthWith MeshOptions.usual) 20.0 "as drawn"
              near 1e-12 (widthWith inMillimetres) 508.0 "converted"
              near 1e-12 (widthWith (MeshOptions.withScale 3.0 inMillimetres)) 60.0 "scaled"
          }

          test "each kind of curve gives its area" {
              let w = "0.70710678118654752"

              for name, entities, area in
                  [ "a circle", "CIRCLE 10 1 20 2 40 3", 9.0 * Math.PI
                    "an arc across 0", "ARC 10 0 20 0 40 1 50 270 51 90;" + line 0.0 1.0 0.0 -1.0, Math.PI / 2.0
                    "an ellipse", "ELLIPSE 10 0 20 0 11 3 21 4 40 0.2 41 0 42 6.283185", 5.0 * Math.PI
                    "half of one",
                    "ELLIPSE 10 0 20 0 11 2 21 0 40 0.5 41 0 42 3.141592653589793;" + line -2.0 0.0 2.0 0.0,
                    Math.PI
                    "bulges", "LWPOLYLINE 70 1 10 0 20 0 10 4 20 0 42 0.5 10 4 20 2 10 0 20 2 42 -0.5", 8.0
                    "an old polyline",
                    "POLYLINE 70 1; VERTEX 10 0 20 0 42 1; VERTEX 10 2 20 0; VERTEX 10 9 20 9 70 16; SEQEND",
                    Math.PI / 2.0
                    "a rational spline",
                    $"SPLINE 71 2 40 0 40 0 40 0 40 1 40 1 40 1 41 1 41 {w} 41 1 10 1 20 0 10 1 20 1 10 0 20 1;"
                    + line 0.0 0.0 1.0 0.0
                    + line 0.0 0.0 0.0 1.0,
                    Math.PI / 4.0
                    // Four parabolas between the middles of a square's sides.
                    "a periodic one",
                    "SPLINE 71 2 40 0 40 1 40 2 40 3 40 4 40 5 40 6 40 7 40 8 10 0 20 0 10 2 20 0 10 2 20 2 10 0 20 2 10 0 20 0 10 2 20 0",
                    10.0 / 3.0
                    // The natural spline through them is y = 1.5 x - 0.5 x³ on each half.
                    "fit points", "SPLINE 71 3 11 0 21 0 11 1 21 1 11 2 21 0;" + line 0.0 0.0 2.0 0.0, 1.25
                    // x = 3 t² - t³ and y = 3 t² - 2 t³ stand still at the start.
                    "a doubled control point",
                    "SPLINE 71 3 40 0 40 0 40 0 40 0 40 1 40 1 40 1 40 1 10 0 20 0 10 0 20 0 10 1 20 1 10 2 20 1;"
                    + line 2.0 1.0 2.0 0.0
                    + line 0.0 0.0 2.0 0.0,
                    1.3 ] do
                  let mesh = get (load entities)
                  near (if name.Contains "doubled" then 1e-6 else 1e-10) (Mesh.measure mesh) area name
                  Expect.isEmpty mesh.Diagnostics name
          }
          test "nested loops are body, hole, body, and layers are groups" {
              let entities =
                  frame
                  + "CIRCLE 8 bore 10 0 20 0 40 10; CIRCLE 8 pin 10 0 20 0 40 4; CIRCLE 8 bore 10 0 20 0 40 10; TEXT 10 0 20 0 1 a; DIMENSION 2 none; CIRCLE 67 1 40 99"

              let mesh = get (load entities)
              near 1e-12 (Overlays.areaOf "plate" mesh) (1600.0 - 100.0 * Math.PI) "the plate"
              near 1e-12 (Overlays.areaOf "pin" mesh) (16.0 * Math.PI) "the island"
              near 1e-12 (extentOf "bore" mesh) (20.0 * Math.PI) "the hole"

              withFile "a.dxf" (utf8 (fileWith "" "" entities)) (fun path ->
                  let drawing = get (Shape.drawing Settings.Default [ "PLATE"; "pin" ] path)

                  let covered =
                      get (
                          Mesh.ofShapes [ drawing; Shape.box (Point(10.0, 10.0)) (Point(30.0, 30.0)) |> Shape.asHole ]
                      )

                  near 1e-12 (Mesh.measure covered) (1500.0 - 16.0 * Math.PI) "two layers, under a shape"

                  refused Code.UnknownGroup (Shape.drawing Settings.Default [ "bor" ] path))
          }
          test "blocks are placed, turned, mirrored and arrayed" {
              // The upper half of a disc about (2, 0), measured from the base point.
              let blocks =
                  "BLOCK 2 half 10 1 20 1; ARC 10 3 20 1 40 1 50 0 51 180; LINE 10 2 20 1 11 4 21 1; ENDBLK; BLOCK 2 outer; INSERT 2 half 10 5; ENDBLK"

              for insert, count, x, y in
                  [ "INSERT 8 holes 2 half 10 1 20 1", 1.0, 3.0, 1.5
                    "INSERT 8 holes 2 half 50 90 41 2", 2.0, -0.5, 5.5
                    "INSERT 8 holes 2 half 41 -1", 1.0, -2.0, 0.5
                    "INSERT 8 holes 2 half 10 3 230 -1", 1.0, -5.0, 0.5
                    "INSERT 8 holes 2 HALF 50 90 70 3 71 2 44 4 45 5", 6.0, -5.5, 10.0
                    "INSERT 8 holes 2 outer 50 180", 1.0, -7.0, -0.5 ] do
                  let mesh = get (loadText "a.dxf" (fileWith "" blocks (frame + insert)))
                  near 1e-12 (Mesh.measure mesh) (1600.0 - count * Math.PI / 2.0) insert
                  Expect.isFalse (holds mesh x y) insert
                  above 5.0 (extentOf "holes" mesh) "layer 0 takes that of the insert"

              let mirrored = get (load "ARC 10 1 20 0 40 1 50 0 51 90 230 -1; LINE 10 -2 20 0 11 -1 21 1")
              Expect.isTrue (holds mirrored -1.65 0.65) "an arc seen from behind"

              refused Code.DamagedFile (loadText "a.dxf" (fileWith "" "BLOCK 2 a; INSERT 2 a; ENDBLK" "INSERT 2 a"))

              refused Code.OverLimit (loadText "a.dxf" (fileWith "" blocks "INSERT 2 half 70 30000 71 30000 44 3 45 3"))
          }
          test "loose pieces join across small gaps, and a wide gap is refused with its place and size" {
              let opened gap =
                  line 0.0 0.0 10.0 0.0 + line 10.0 10.0 0.0 10.0 + line 0.0 0.0 0.0 10.0 + line 10.0 gap 10.0 10.0

              let closed = get (load (opened 0.001))
              near 1e-4 (Mesh.measure closed) 100.0 "the area"
              warnsAs (Code.GapsClosed, [ "Closed 1 gap"; "0.001" ]) closed.Diagnostics
              refusedAs (Code.OpenOutline, [ "(10, 0)" ]) (load (opened 0.25))
              refused Code.OpenOutline (load (frame + opened 0.25))
          }
          test "lines that are drawn twice, overlap, branch or stray do no harm" {
              let square = rectangle 0.0 0.0 2.0 1.0

              for name, entities, area, codes in
                  [ "twice", square + square, 2.0, []
                    "overlapping",
                    line 0.0 0.0 1.5 0.0 + line 2.0 0.0 1.0 0.0 + line 2.0 0.0 2.0 1.0 + line 2.0 1.0 0.0 0.0,
                    1.0,
                    []
                    "side by side", square + rectangle 2.0 0.0 3.0 1.0, 3.0, [ Code.DoubtfulOutline ]
                    "a notch",
                    frame + "LWPOLYLINE 70 1 10 0 20 -20 10 1 20 -20 10 1 20 0 10 0 20 0",
                    1580.0,
                    [ Code.DoubtfulOutline ]
                    "a centre line", square + line -1.0 0.5 3.0 0.5, 2.0, [ Code.NotRead ]
                    "a hidden edge", square + "CIRCLE 6 HIDDEN 10 1 20 0.5 40 0.2", 2.0, [ Code.NotRead ]
                    "crossing", square + rectangle 1.0 0.5 3.0 2.0, 4.0, [ Code.DoubtfulOutline; Code.SeparatePieces ] ] do
                  let mesh = get (load entities)
                  near 1e-12 (Mesh.measure mesh) area name
                  Expect.equal (List.distinct [ for own in mesh.Diagnostics -> own.Code ]) codes name

              near
                  1e-12
                  (Mesh.measure (get (loadText "a.dxf" (fileWith "LAYER 2 off 62 -7" "" (frame + "CIRCLE 8 off 40 3")))))
                  1600.0
                  "a layer that is off"
          }
          test "what is drawn twice, untrimmed or only hatched gives the area that is meant" {
              let plate = rectangle 0.0 0.0 40.0 20.0
              let closed (points: string) = $"LWPOLYLINE 70 1 {points};"
              let box x0 y0 x1 y1 = closed $"10 {x0} 20 {y0} 10 {x1} 20 {y0} 10 {x1} 20 {y1} 10 {x0} 20 {y1}"
              let hole = "CIRCLE 10 20 20 10 40 4;"

              for name, entities, area in
                  [ "a copy a hair larger", box "0" "0" "40" "20" + box "-0.0001" "-0.0001" "40.0001" "20.0001", 800.0
                    "a hole and its copy", plate + hole + "CIRCLE 10 20.0001 20 10 40 4", 800.0 - 16.0 * Math.PI
                    "the whole and its halves",
                    box "0" "0" "40" "20" + box "0" "0" "20" "20" + box "20" "0" "40" "20",
                    800.0
                    "lines that overshoot",
                    line -0.5 0.0 40.5 0.0
                    + line 40.0 -0.5 40.0 20.5
                    + line -0.5 20.0 40.5 20.0
                    + line 0.0 -0.5 0.0 20.5,
                    800.0
                    "a thread", plate + hole + "ARC 10 20 20 10 40 5 50 80 51 10", 800.0 - 16.0 * Math.PI
                    "a hatch alone",
                    "HATCH 2 SOLID 70 1 91 2 92 3 72 0 73 1 93 4 10 0 20 0 10 40 20 0 10 40 20 20 10 0 20 20 97 0 92 0 93 1 72 2 10 20 20 10 40 4 50 0 51 360 73 0 97 0 75 0 76 1",
                    800.0 - 16.0 * Math.PI
                    "a hatch within its outline",
                    plate + "HATCH 91 1 92 3 72 0 73 1 93 3 10 1 20 1 10 9 20 1 10 9 20 9 97 0 75 0",
                    800.0
                    // Four parabolas between the middles of a square's sides.
                    "one period of a spline",
                    "SPLINE 70 3 71 2 40 0 40 1 40 2 40 3 40 4 10 0 20 0 10 2 20 0 10 2 20 2 10 0 20 2",
                    10.0 / 3.0
                    "weights of -1",
                    "SPLINE 71 2 40 0 40 0 40 0 40 1 40 1 40 1 41 -1 41 -1 41 -1 10 0 20 0 10 1 20 3 10 2 20 0;"
                    + line 0.0 0.0 2.0 0.0,
                    2.0 ] do
                  near 2e-5 (Mesh.measure (get (load entities))) area name
          }
          test "a foil between two layers is kept" {
              let layer name y0 y1 = (rectangle 0.0 y0 1000.0 y1).Replace("LINE", $"LINE 8 {name}")
              let mesh = get (load (layer "wool" 0.0 100.0 + layer "foil" 100.0 100.1 + layer "board" 100.1 150.1))
              near 1e-9 (conductance [ "foil", 5000.0 ] mesh) 0.65 "side by side"
          }
          test "what has two readings is refused, until the layers are listed" {
              let sheet (name: string) (width: int) =
                  $"LWPOLYLINE 8 {name} 70 1 10 -50 20 -50 10 {width - 50} 20 -50 10 {width - 50} 20 160 10 -50 20 160;"

              for entities, named in
                  [ frame + sheet "0" 297, "paper"
                    frame + sheet "BORDER" 400, "layer"
                    frame.Replace("70 1", "70 1 43 2"), "width"
                    frame + "LINE 10 0 20 0 30 0 11 5 21 0 31 5", "plane" ] do
                  withFile "a.dxf" (utf8 (fileWith "" "" entities)) (fun path ->
                      refusedAs (Code.UnsupportedFile, [ named ]) (Mesh.load path)

                      near
                          1e-12
                          (Mesh.measure (get (Mesh.ofShapes [ get (Shape.drawing Settings.Default [ "plate" ] path) ])))
                          1600.0
                          named)
          }
          test "a thin wall is refused until its layer is listed, whose dashed lines stay out" {
              let ring = "CIRCLE 8 wall 40 500; CIRCLE 8 wall 40 499.85; CIRCLE 8 wall 6 CENTER 40 100"

              withFile "a.dxf" (utf8 (fileWith "" "" ring)) (fun path ->
                  refusedAs (Code.UnsupportedFile, [ "wall"; "twice" ]) (Mesh.load path)
                  let mesh = get (Mesh.ofShapes [ get (Shape.drawing Settings.Default [ "wall" ] path) ])
                  near 1e-6 (Mesh.measure mesh) (Math.PI * 0.15 * 999.85) "the wall")

              refusedAs
                  (Code.UnsupportedFile, [ "frame" ])
                  (load (rectangle -90.0 -50.0 290.0 200.0 + frame + "CIRCLE 40 5"))
          }
          test "a block takes its insert's layer and line type" {
              let tables = "LAYER 2 axes 6 CENTER; LAYER 2 off 62 -7; LAYER 2 frozen 70 1"

              let blocks =
                  "BLOCK 2 plain; CIRCLE 40 2; ENDBLK; BLOCK 2 byblock; CIRCLE 6 BYBLOCK 40 2; ENDBLK; BLOCK 2 cut; CIRCLE 8 cut 40 2; ENDBLK"

              for insert, isHole in
                  [ "8 axes 2 plain", false
                    "6 HIDDEN 2 byblock", false
                    "6 HIDDEN 2 plain", true
                    "8 off 2 plain", false
                    "8 off 2 cut", true
                    "8 frozen 2 cut", false ] do
                  Expect.notEqual
                      (holds (get (loadText "a.dxf" (fileWith tables blocks $"{frame} INSERT {insert}"))) 0.1 0.1)
                      isHole
                      insert

              let clipped =
                  fileWith
                      tables
                      blocks
                      (frame + "INSERT 360 B1 2 plain; ENDSEC; SECTION 2 OBJECTS; DICTIONARY 5 B1 3 ACAD_FILTER")

              refusedAs (Code.UnsupportedFile, [ "clipped" ]) (loadText "a.dxf" clipped)
          }
          test "the name of a layer has the file's code page, and no letter case" {
              let sides =
                  "LINE 8 Hot 10 0 20 0 11 0 21 1; LINE 8 HOT 10 0 20 1 11 0 21 2; LINE 8 ? 10 0 20 2 11 1 21 2;"
                  + line 1.0 2.0 0.0 0.0

              let text = "0\nSECTION\n2\nHEADER\n9\n$DWGCODEPAGE\n3\nANSI_1251\n0\nENDSEC\n" + fileWith "" "" sides

              let mesh =
                  get (
                      withFile
                          "a.dxf"
                          (utf8 text |> Array.map (fun letter -> if letter = '?'B then 0xC6uy else letter))
                          Mesh.load
                  )

              Expect.equal (float32 (extentOf "Hot" mesh), float32 (extentOf "Ж" mesh)) (2f, 1f) "their lengths"
          }
          test "a binary file is read" {
              let pair (both: string[]) =
                  let code = int both[0]

                  Array.append
                      (BitConverter.GetBytes(int16 code))
                      (if code < 10 then utf8 (both[1] + "\000")
                       elif code < 60 then BitConverter.GetBytes(float both[1])
                       else BitConverter.GetBytes(int16 both[1]))

              let bytes =
                  Array.append
                      (utf8 "AutoCAD Binary DXF\r\n\026\000")
                      (words "" "" frame |> Array.chunkBySize 2 |> Array.collect pair)

              near 1e-12 (Mesh.measure (get (withFile "a.dxf" bytes Mesh.load))) 1600.0 "the area"
          }
          test "damage is refused with its line" {
              refusedAs (Code.DamagedFile, [ "line "; "\"abc\"" ]) (load "CIRCLE 40 abc")
              refused Code.DamagedFile (loadText "a.dxf" ((fileWith "" "" frame)[..120]))
              refused Code.OpenOutline (load "REGION 1 x; TEXT 1 y")
              refused Code.UnsupportedFile (load "CIRCLE 40 1 210 1 230 0")
              refused Code.DamagedFile (load "SPLINE 71 3 40 0 10 0 20 0")
          } ]
