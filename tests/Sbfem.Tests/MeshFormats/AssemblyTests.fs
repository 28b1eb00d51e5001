/// Units, names and joints of CAD models. These need the program Gmsh, which also makes their models.
module Sbfem.Tests.AssemblyTests

open System
open System.IO
open System.Text.RegularExpressions
open Expecto
open Sbfem.Core

let private load name script = CadTests.withModel name script (Mesh.load >> get)

/// A STEP file whose text is changed before it is read.
let private edited script (edit: string -> string) =
    CadTests.withModel "a.step" script (fun path -> get (loadText "b.step" (edit (File.ReadAllText path))))

let private withEntities (entities: string) (text: string) = text.Insert(text.LastIndexOf "ENDSEC;", entities + "\n")

/// Gives each match of a pattern the next name as its first string.
let private named (entity: string) (names: string list) (text: string) =
    let next = Collections.Generic.Queue names

    Regex.Replace(
        text,
        entity + @"\('[^']*'(,\s*'[^']*')?",
        fun found ->
            let name = next.Dequeue() in $"{entity}('{name}'" + (if found.Groups[1].Success then $",'{name}'" else "")
    )

let private millimetre = @"\(\s*LENGTH_UNIT\(\)\s*NAMED_UNIT\(\*\)\s*SI_UNIT\(\.MILLI\.,\.METRE\.\)\s*\)"

let private converted (name: string) = $"(CONVERSION_BASED_UNIT('{name}',#9001) LENGTH_UNIT() NAMED_UNIT(#9003))"

let private unitOf (millimetres: string) =
    $"#9001=LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE({millimetres}),#9002);#9002=(LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.MILLI.,.METRE.));#9003=DIMENSIONAL_EXPONENTS(1.,0.,0.,0.,0.,0.,0.);"

let private cube = "Box(1) = {0, 0, 0, 10, 10, 10};"
let private twoCubes (gap: string) = cube + $"Box(2) = {{10 + {gap}, 0, 0, 10, 10, 10}};"

[<Tests>]
let tests =
    testList
        "assemblies"
        [ test "the unit is that of the model's context, by its factor" {
              let unused = edited cube (withEntities (unitOf "25.4" + $"""#9004={converted "INCH"};"""))
              near 1e-9 (Mesh.measure unused) 1000.0 "an inch that is only defined"

              for name, size in [ "INCH", "25.4"; "MIL", "0.0254"; "inch", "2.54E1" ] do
                  let mesh =
                      edited cube (fun text ->
                          Regex.Replace(text, millimetre, converted name) |> withEntities (unitOf size))

                  near 1e-9 (Mesh.measure mesh) 1000.0 name
          }
          test "a model may be a kilometre wide" {
              let block =
                  "Box(1) = {0, 0, 0, 1000, 1000, 500}; Cylinder(2) = {500, 500, -1, 0, 0, 502, 200}; BooleanDifference{Volume{1}; Delete;}{Volume{2}; Delete;}"

              let mesh = edited block _.Replace(".MILLI.,.METRE.", "$,.METRE.")
              near 1e-5 (Mesh.measure mesh) (500.0 * (1e6 - 4e4 * Math.PI)) "in metres"
          }
          test "an assembly that lacks its other files is refused" {
              CadTests.withModel
                  "a.step"
                  cube
                  (File.ReadAllText
                   >> withEntities "#9001=DOCUMENT_FILE('lid.stp','','',#9002,'',$);"
                   >> loadText "b.step")
              |> refusedAs (Code.UnsupportedFile, [ "lid.stp" ])
          }
          test "parts a rounding error apart are joined, and a gap that stays is reported" {
              near 1e-6 (conductance [] (load "a.step" (twoCubes "1e-6"))) 5.0 "one bar"
              warnsAs (Code.SolidsApart, [ "0.02" ]) (load "a.step" (twoCubes "0.02")).Diagnostics
          }
          test "bodies and parts go by their names, whatever letters those have" {
              let bodies = edited (twoCubes "0") (named "MANIFOLD_SOLID_BREP" [ "Steel"; @"Cu \X2\00E9\X0\" ])
              near 1e-9 (conductance [ "Cu é", 4.0 ] bodies) 8.0 "in series"

              Expect.equal
                  (get (Mesh.selectCells (side "Steel") bodies))
                  (get (Mesh.selectCells (where "x < 10") bodies))
                  "the first"

              let parts =
                  edited (cube + "Box(2) = {10, 0, 0, 5, 5, 5};") (named " PRODUCT" [ "all"; "Frame"; "Bolt 1/4-20" ])

              near 1e-9 (Overlays.areaOf "Bolt 1/4-20" parts) 125.0 "a name with a slash"
          }
          test "the smaller of two solids keeps their overlap, and all keep the numbers of the file" {
              let mesh = load "a.brep" "Box(1) = {8, 2, 2, 5, 5, 5}; Box(2) = {0, 0, 0, 10, 10, 10};"
              near 1e-9 (Overlays.areaOf "1" mesh) 125.0 "the pin"
              near 1e-9 (Overlays.areaOf "2" mesh) 950.0 "the frame"
              warnsAs (Code.SolidsOverlap, [ "50" ]) mesh.Diagnostics

              // A box has its faces in the order xmin, xmax, ymin and so on.
              for face, area in [ "2", 25.0; "3", 25.0; "7", 100.0; "8", 75.0; "12", 100.0 ] do
                  near 1e-9 (extentOf face mesh) area $"face {face}"
          }
          test "a face that another solid covers in part keeps its number and all of its area" {
              let mesh = load "a.brep" (cube + "Box(2) = {10, 2, 2, 5, 5, 5};")

              for face, area in [ "2", 100.0; "6", 100.0; "7", 25.0; "8", 25.0 ] do
                  near 1e-9 (extentOf face mesh) area $"face {face}"

              Expect.equal
                  (get (Mesh.selectFacets (side "8") mesh))
                  (get (Mesh.selectFacets (side "xmax") mesh))
                  "the tip"
          }
          test "a press fit is one body" {
              let disc =
                  "Cylinder(1) = {0, 0, 0, 0, 0, 4, 10}; Cylinder(2) = {0, 0, 0, 0, 0, 4, 5}; BooleanDifference{Volume{1}; Delete;}{Volume{2}; Delete;}"

              let mesh = load "a.step" (disc + "Cylinder(3) = {0, 0, 0, 0, 0, 4, 5.01};")
              let heated = diffusion 3 mesh |> heating (number 1.0) |> holding (where "x^2 + y^2 == 100") (number 0.0)
              near 1e-3 (valueAt (solve heated) (Point(0.0, 0.0, 2.0))) 25.0 "R² / 4"
          }
          test "loose faces make bodies and cavities" {
              let faces = "Delete{Volume{:};}"
              near 1e-9 (Mesh.measure (load "a.step" (cube + "Box(2) = {3, 3, 3, 4, 4, 4};" + faces))) 936.0 "a cavity"

              near
                  1e-9
                  (Mesh.measure (load "a.step" (cube + "Box(2) = {20, 0, 0, 5, 5, 5};" + faces)))
                  1125.0
                  "two bodies"

              CadTests.withModel "a.step" (cube + faces + "Delete{Surface{6};}") Mesh.load |> refused Code.OpenOutline
          }
          test "loose faces beside a solid are a body too" {
              let mesh = load "a.step" ("Box(2) = {10, 0, 0, 20, 10, 10}; Delete{Volume{2};}" + cube)
              near 1e-9 (conductance [] mesh) (10.0 / 3.0) "one bar"
          }
          test "a thin tube needs no size" {
              let tube =
                  "Cylinder(1) = {0, 0, 0, 100, 0, 0, 20}; Cylinder(2) = {0, 0, 0, 100, 0, 0, 19.5}; BooleanDifference{Volume{1}; Delete;}{Volume{2}; Delete;}"

              near 1e-5 (Mesh.measure (load "a.step" tube)) (100.0 * Math.PI * (400.0 - 19.5 * 19.5)) "the volume"
          }
          test "meshes that Gmsh saves as UNV, Nastran and Medit keep their curves and groups" {
              let rod =
                  "Cylinder(1) = {0, 0, 0, 0, 0, 2, 1}; Physical Volume(\"steel\", 1) = {1}; Physical Surface(\"top\", 2) = {2}; Mesh.MeshSizeMax = 0.4; Mesh 3; SetOrder 2; Mesh.SaveGroupsOfElements = 1;"

              for name, top in [ "a.unv", "top"; "a.bdf", "2"; "a.mesh", "2" ] do
                  let mesh = load name rod
                  near 2e-4 (Mesh.measure mesh) Math.Tau name
                  near 2e-4 (extentOf top mesh) Math.PI name
          } ]
