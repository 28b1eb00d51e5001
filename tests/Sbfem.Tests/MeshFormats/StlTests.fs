/// These need the program Gmsh.
module Sbfem.Tests.StlTests

open System
open System.IO
open Expecto
open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Core.Formats

let private stl (name: string) (triangles: Point[] seq) =
    let vertex (p: Point) = FormattableString.Invariant $"vertex {p.X} {p.Y} {p.Z}\n"
    let facet t = "facet normal 0 0 0\nouter loop\n" + String.Concat(Array.map vertex t) + "endloop\nendfacet\n"
    $"solid {name}\n{String.Concat(Seq.map facet triangles)}endsolid {name}\n"

/// Its triangles face outward.
let private brick (low: float) (high: float) =
    let corner (i: int) = Point.Of [| for axis in 0..2 -> if Grid.cornerBits[i] >>> axis &&& 1 = 0 then low else high |]

    [ for face in CellKinds.hexahedron.Faces do
          Array.map corner face[..2]
          Array.map corner [| face[0]; face[2]; face[3] |] ]

let private import options text = withFile "a.stl" (utf8 text) (Mesh.import Settings.Default options)

[<Tests>]
let tests =
    testList
        "STL"
        [ test "a file may have cavities, several bodies and triangles that face inward" {
              let other = brick 4.0 5.0 |> List.mapi (fun i t -> if i % 3 = 0 then Array.rev t else t)
              let mesh = get (loadText "a.stl" (stl "a" (brick 0.0 3.0 @ List.map Array.rev (brick 1.0 2.0) @ other)))
              near 1e-12 (Overlays.areaOf "1" mesh) 26.0 "the hollow body"
              near 1e-12 (Overlays.areaOf "2" mesh) 1.0 "the other"
              near 1e-12 (extentOf "18" mesh) 1.0 "its last face"
              refusedAs (Code.OpenOutline, [ "(0, 0, 0)" ]) (loadText "a.stl" (stl "a" (brick 0.0 1.0).Tail))
          }
          test "a solid inside another is an insert, and a surface inside another is what the user says" {
              let mesh = get (loadText "a.stl" (stl "block" (brick 0.0 3.0) + stl "insert" (brick 1.0 2.0)))
              near 1e-9 (Overlays.areaOf "block" mesh) 26.0 "the block"
              near 1e-9 (Overlays.areaOf "insert" mesh) 1.0 "the insert"
              near 1e-9 (conductance [] mesh) 3.0 "they are joined"

              let unnamed = stl "a" (brick 0.0 3.0 @ brick 1.0 2.0)
              refusedAs (Code.UnsupportedFile, [ "inserts" ]) (loadText "a.stl" unnamed)

              for areSolid, volume in [ true, 27.0; false, 26.0 ] do
                  near
                      1e-9
                      (Mesh.measure (get (import (MeshOptions.withInserts areSolid MeshOptions.usual) unnamed)))
                      volume
                      "as told"
          }
          test "a body may fill a cavity with the same triangles, and a file may have each triangle for both sides" {
              let hollow, core =
                  stl "block" (brick 0.0 3.0 @ List.map Array.rev (brick 1.0 2.0)), stl "core" (brick 1.0 2.0)

              for text in [ hollow + core; core + hollow ] do
                  near 1e-9 (conductance [] (get (loadText "a.stl" text))) 3.0 "one solid block"

              near
                  1e-12
                  (Mesh.measure (get (loadText "a.stl" (stl "a" (brick 0.0 2.0 @ List.map Array.rev (brick 0.0 2.0))))))
                  8.0
                  "two sides"
          }
          test "bodies are joined on a slant, where their corners are rounded" {
              let turned (shift: float) (p: Point) =
                  let at =
                      (p.X + shift) * Point(2.0, 3.0, 6.0) + p.Y * Point(3.0, -6.0, 2.0) - p.Z * Point(-6.0, -2.0, 3.0)

                  Point.Of(((at + Point(500.0, 0.0)) / 0.7).ToArray 3 |> Array.map (float32 >> float))

              let body name shift = stl name (brick 0.0 1.0 |> List.map (Array.map (turned shift)))
              let mesh = get (loadText "a.stl" (body "a" 0.0 + body "b" 1.0))
              near 1e-4 (Mesh.measure mesh) 2000.0 "the volume"
              Expect.equal (Mesh.pieceCount mesh) 1 "one piece"
          }
          test "bodies that share a face are one bar, named or not" {
              let right = brick 0.0 1.0 |> List.map (Array.map (fun p -> p + Point(1.0, 0.0, 0.0)))
              let named = get (loadText "a.stl" (stl "left" (brick 0.0 1.0) + stl "right" right))
              near 1e-9 (conductance [ "right", 4.0 ] named) 0.8 "in series"
              near 1e-9 (conductance [] (get (loadText "a.stl" (stl "a" (brick 0.0 1.0 @ right))))) 0.5 "in one list"
          }
          test "the side of a cylinder is one face, however fine its facets" {
              for n in [ 24; 720; 2400 ] do
                  let at (i: int) (z: float) =
                      Point(Double.CosPi(2.0 * float (i % n) / float n), Double.SinPi(2.0 * float (i % n) / float n), z)

                  let triangles =
                      [ for i in 0 .. n - 1 do
                            [| at i 0.0; at (i + 1) 0.0; at (i + 1) 3.0 |]
                            [| at i 0.0; at (i + 1) 3.0; at i 3.0 |]
                            [| Point.Zero; at (i + 1) 0.0; at i 0.0 |]
                            [| Point(0.0, 0.0, 3.0); at i 3.0; at (i + 1) 3.0 |] ]

                  let mesh = get (loadText "a.stl" (stl "a" triangles))
                  near 1e-3 (extentOf "1" mesh) (6.0 * float n * sin (Math.PI / float n)) $"{n} sides"
                  refused Code.UnknownGroup (Mesh.selectFacets (side "4") mesh)
          }
          test "the header of a binary file may be any text" {
              let numbers (t: Point[]) =
                  [| for p in Array.append [| Point.Zero |] t do
                         for axis in 0..2 do
                             yield! BitConverter.GetBytes(float32 p[axis]) |]

              let header = Array.append [| 0xFFuy; 0xFEuy |] (Text.Encoding.Unicode.GetBytes("solid".PadRight 39))

              let bytes =
                  Array.concat
                      [ header
                        BitConverter.GetBytes 12
                        for t in brick 0.0 2.0 do
                            Array.append (numbers t) [| 0uy; 0uy |] ]

              near 1e-12 (Mesh.measure (get (withFile "a.stl" bytes Mesh.load))) 8.0 "the volume"
          }
          test "a fine surface gets new, larger facets" {
              CadTests.withModel
                  "a.stl"
                  "Sphere(1) = {0, 0, 0, 1}; Mesh.MeshSizeMax = 0.07; Mesh 2; Mesh.Binary = 1;"
                  (fun path ->
                      let mesh =
                          get (Mesh.import Settings.Default (MeshOptions.withSize (number 0.3) MeshOptions.usual) path)

                      let points, bodies = Stl.bodies None (File.ReadAllBytes path)
                      near 5e-4 (Mesh.measure mesh) (Stl.volume points bodies[0].Triangles) "the volume"
                      below (0.5 * float bodies[0].Triangles.Length) (float (mesh.BoundaryFacets().Length)) "facets")
          } ]
