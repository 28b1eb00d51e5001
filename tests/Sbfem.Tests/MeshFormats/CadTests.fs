/// These need the program Gmsh, which also makes their models.
module Sbfem.Tests.CadTests

open System
open System.IO
open System.Threading
open Expecto
open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Core.Model
open Sbfem.Core.Formats

/// Has Gmsh run a script that saves a file, and works on that.
let withModel (name: string) (script: string) (work: string -> 'T) =
    withFile "make.geo" (utf8 $"SetFactory(\"OpenCASCADE\");\n{script}\nSave \"{name}\";\n") (fun path ->
        let code, output = run "gmsh" [ path; "-parse_and_exit" ] []
        Expect.equal code 0 output
        work (Path.Combine(Path.GetDirectoryName path, name)))

let private import size path = Mesh.import Settings.Default (MeshOptions.withSize (formula size) MeshOptions.usual) path

let private tube =
    "Cylinder(1) = {0, 0, 0, 0, 0, 1, 2}; Cylinder(2) = {0, 0, -1, 0, 0, 3, 1}; BooleanDifference{Volume{1}; Delete;}{Volume{2}; Delete;}"

/// An IGES file in inches that holds one bilinear surface for each face of a cube.
let private igesCube =
    let card (text: string) (section: char) (number: int) = text.PadRight 72 + $"{section}{number, 7}\n"
    let fields (values: string list) = String.Concat [ for value in values -> value.PadLeft 8 ]

    let parameters (face: int[]) =
        let corners =
            [ for i in [ 0; 1; 3; 2 ] do
                  for axis in 0..2 -> string (Grid.cornerBits[face[i]] >>> axis &&& 1) ]

        [ "128,1,1,1,1,0,0,1,0,0,0,0,1,1,0,0,1,1,1,1,1,1,"; String.Join(",", corners) + ",0,1,0,1;" ]

    String.Concat
        [ card "" 'S' 1
          card ",,1Ha,1Ha,1Ha,1Ha,32,38,6,308,15,1Ha,1.,1,4HINCH,1,1.," 'G' 1
          card "15H20260101.000000,1E-6,1.,1Ha,1Ha,11,0;" 'G' 2
          for i in 0..5 do
              card (fields [ "128"; string (2 * i + 1); "0"; "0"; "0"; "0"; "0"; "0"; "00000000" ]) 'D' (2 * i + 1)
              card (fields [ "128"; "0"; "0"; "2"; "0" ]) 'D' (2 * i + 2)
          for i, face in Array.indexed CellKinds.hexahedron.Faces do
              for j, text in List.indexed (parameters face) do
                  card (text.PadRight 64 + $"{2 * i + 1, 8}") 'P' (2 * i + j + 1)
          card "S      1G      2D     12P     12" 'T' 1 ]

[<Tests>]
let tests =
    testList
        "CAD"
        [ test "a model is converted to another unit, and its faces are told by their kinds" {
              let script =
                  "Cylinder(1) = {0, 0, 0, 0, 0, 20, 10}; Torus(2) = {0, 0, 10, 10, 2}; Sphere(3) = {0, 0, 0, 4}; Cone(4) = {0, 0, 21, 0, 0, -5, 6, 1}; BooleanDifference{Volume{1}; Delete;}{Volume{2:4}; Delete;}"

              let mesh =
                  withModel
                      "part.step"
                      script
                      (Mesh.import Settings.Default (get (MeshOptions.withLengthUnit "cm" MeshOptions.usual)) >> get)

              let faceOf kind = Mesh.faces mesh |> List.find (fun face -> face.Kind = kind)
              Expect.equal mesh.LengthUnit (Some "cm") "the unit"

              for kind, radius, height, isHollow in [ FaceKind.Torus, 0.2, 1.0, true; FaceKind.Sphere, 0.4, 0.0, true ] do
                  near 2e-3 (faceOf kind).Radius.Value radius $"the radius of the {kind}"
                  below 2e-3 ((faceOf kind).Centre - Point(0.0, 0.0, height)).Length $"the centre of the {kind}"
                  Expect.equal (faceOf kind).IsHollow isHollow $"the side of the {kind}"

              near 1e-3 (faceOf FaceKind.Cylinder).Area (Math.Tau * 0.8) "a cylinder"
              near 2e-3 (faceOf FaceKind.Cone).Area (Math.PI * 0.6 * 0.4 * sqrt 2.0) "the cone"
          }

          test "a face that another solid partly covers is still a plane" {
              let mesh =
                  withModel
                      "parts.step"
                      "Box(1) = {1, 1, 1, 1, 1, 1}; Box(2) = {0, 0, 0, 3, 3, 1};"
                      (Mesh.import Settings.Default MeshOptions.usual >> get)

              Expect.allEqual (Mesh.faces mesh |> List.map _.Kind) FaceKind.Plane "the faces of two boxes"
          }

          test "a thin boss whose coarse facets cross gets finer ones, and the holes beside it do not" {
              let plate =
                  "Box(1) = {0, 0, 0, 200, 120, 6};\nFor i In {0:11}\nCylinder(10 + i) = {90 + 30 * (i % 4), 25 + 35 * Floor(i / 4), -1, 0, 0, 8, 4};\nEndFor\n"
                  + "BooleanDifference(5) = {Volume{1}; Delete;}{Volume{10:21}; Delete;};\n"

              let boss =
                  "Cylinder(2) = {40, 40, 6, 0, 0, 12, 9}; Cylinder(3) = {40, 40, 6, 0, 0, 12, 8.6}; Rotate{{0, 0, 1}, {40, 40, 0}, 0.5}{Volume{3};}\n"
                  + "BooleanDifference(4) = {Volume{2}; Delete;}{Volume{3}; Delete;}; BooleanUnion{Volume{5}; Delete;}{Volume{4}; Delete;}"

              let coarse script =
                  withModel "a.step" script (Mesh.import Settings.Default (MeshOptions.coarse MeshOptions.usual) >> get)

              let without, withBoss = coarse plate, coarse (plate + boss)
              let amongHoles (mesh: Mesh) = mesh.Centres |> Array.filter (fun at -> at.X > 80.0) |> Array.length
              let added = Mesh.measure withBoss - Mesh.measure without
              near 1e-3 added (12.0 * Math.PI * (9.0 ** 2.0 - 8.6 ** 2.0)) "the boss's volume"
              near 0.15 (float (amongHoles withBoss)) (float (amongHoles without)) "the cells about the holes"
          }
          test "a condition on two planes takes no curved facet that only spans between them" {
              let plate =
                  "Box(1) = {0, 0, 0, 300, 60, 4}; Cylinder(2) = {150, 30, -1, 0, 0, 6, 5}; BooleanDifference{Volume{1}; Delete;}{Volume{2}; Delete;}"

              withModel "a.step" plate (fun path ->
                  let mesh = get (Mesh.import Settings.Default (MeshOptions.coarse MeshOptions.usual) path)

                  let area =
                      get (Mesh.selectFacets (where "z == 0 or z == 4") mesh) |> Array.sumBy (Measures.facet mesh)

                  near 1e-6 area (2.0 * (300.0 * 60.0 - 25.0 * Math.PI)) "the two faces")
          }
          test "a STEP tube is curved to the order, and its faces are groups" {
              withModel "a.step" tube (fun path ->
                  let mesh = get (import "0.7" path)
                  near 1e-6 (Mesh.measure mesh) (3.0 * Math.PI) "the volume"
                  let faces = [ for name in [ "1"; "2"; "3"; "4" ] -> extentOf name mesh / Math.PI, name ] |> List.sort
                  List.iter2 (fun (area, name) wanted -> near 1e-6 area wanted name) faces [ 2.0; 3.0; 3.0; 4.0 ]

                  let problem order =
                      diffusion order mesh
                      |> holding (side (snd faces[0])) (number 1.0)
                      |> holding (side (snd faces[3])) (number 0.0)

                  near
                      1e-6
                      (get (Mesh.selectFacets (where "x^2 + y^2 == 1") mesh) |> Array.sumBy (Measures.facet mesh))
                      Math.Tau
                      "the bore, by its equation"

                  near 2e-6 (solve (problem 4)).Energy (Math.Tau / log 2.0) "the flux"

                  warnsAs
                      (Code.CoarseGeometry, [ "degree 4"; "order 5" ])
                      (Setup.Create(Work.Serial, problem 5, Inertia.Ignored)).Warnings)
          }
          test "solids that touch are joined, and a size may vary" {
              withModel "a.brep" "Box(1) = {0, 0, 0, 1, 1, 1}; Box(2) = {1, 0, 0, 2, 0.5, 1};" (fun path ->
                  let mesh = get (import "0.08 + 0.3*x" path)
                  Expect.equal (Mesh.pieceCount mesh) 1 "one piece"
                  near 1e-12 (Overlays.areaOf "2" mesh) 1.0 "the second solid"
                  let facets name = float (get (Mesh.selectFacets (side name) mesh)).Length
                  above 200.0 (facets "xmin") "small facets"
                  below (0.1 * facets "xmin") (facets "xmax") "large facets"
                  refused Code.OverLimit (import "1e-4" path))
          }
          test "lengths stay in the file's unit" {
              withModel "a.step" "Box(1) = {0, 0, 0, 1, 2, 3};" (fun path ->
                  File.WriteAllText(path, (File.ReadAllText path).Replace(".MILLI.,.METRE.", "$,.METRE."))
                  near 1e-9 (Mesh.measure (get (import "1" path))) 6.0 "in metres")

              near 1e-9 (Mesh.measure (get (loadText "a.igs" igesCube))) 1.0 "loose IGES faces in inches"
          }
          test "a flat model gives a plane mesh" {
              withModel "a.step" "Disk(1) = {0, 0, 0, 2, 1};" (fun path ->
                  let mesh = get (Mesh.load path)
                  Expect.equal mesh.Dimension 2 "the dimension"
                  near 1e-6 (Mesh.measure mesh) Math.Tau "the area")
          }
          test "a script is never run, whatever it is called" {
              inFolder (fun folder ->
                  let witness = Path.Combine(folder, "ran")
                  let script = $"Printf(\"ran\") > \"{witness}\";\n"

                  for name in [ "a.step"; "a.iges"; "a.brep"; "a.stl"; "a.unv"; "a.bdf"; "a.med"; "a.geo" ] do
                      Expect.isError (loadText name script) name

                  withModel "a.step" "Box(1) = {0, 0, 0, 1, 1, 1};" (fun path ->
                      File.WriteAllText(path + ".opt", script)
                      get (import "1" path) |> ignore)

                  Expect.isFalse (File.Exists witness) "it left no trace")
          }
          test "meshing reports progress, and stops when it is cancelled" {
              withModel "a.step" tube (fun path ->
                  use source = new CancellationTokenSource()

                  let settings =
                      { Settings.Default with
                          Cancellation = source.Token
                          Progress = fun stage _ -> if stage = "Gmsh" then source.Cancel() }

                  Expect.throwsT<OperationCanceledException>
                      (fun () ->
                          Mesh.import settings (MeshOptions.withSize (number 0.05) MeshOptions.usual) path |> ignore)
                      "cancelled")
          } ]
