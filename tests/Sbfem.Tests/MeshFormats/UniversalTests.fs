/// UNV and Medit files.
module Sbfem.Tests.UniversalTests

open System
open Expecto
open Sbfem.Core

let private dataset (number: int) (lines: string list) =
    String.Join("\n", [ "    -1"; $"  {number}"; yield! lines; "    -1\n" ])

/// Two unit cubes along x. Node 1 + x + 3 y + 6 z is at (x, y, z).
let private cubes =
    dataset 2411 [ for i in 0..11 -> $"{i + 1} 1 1 11\n{i % 3}.0D+00 {i / 3 % 2}.0D+00 {i / 6}.0D+00" ]
    + dataset
        2412
        [ "1 115 2 1 7 8"
          "1 2 5 4 7 8 11 10"
          "2 115 2 1 7 8"
          "2 3 6 5 8 9 12 11"
          "3 44 2 1 7 4"
          "1 4 10 7"
          "4 11 2 1 7 2"
          "0 1 1"
          "1 2" ]

let private group (number: int) (name: string) (kind: int) (members: int list) =
    $"{number} 0 0 0 0 0 0 {members.Length}\n{name}\n"
    + String.Join("\n", [ for own in members -> $"{kind} {own} 0 0" ])

let private medit (text: string) = loadText "a.mesh" ("MeshVersionFormatted 2\n" + text.Replace(";", "\n"))

[<Tests>]
let tests =
    testList
        "UNV and Medit"
        [ test "groups of elements and nodes keep their whole names" {
              for number in [ 2467; 2477 ] do
                  let groups =
                      [ group 1 "part one" 8 [ 1 ]
                        group 2 "part two" 8 [ 2 ]
                        group 3 "in" 8 [ 3 ]
                        group 4 "out" 7 [ 3; 6; 9; 12 ] ]

                  let mesh =
                      get (loadText "a.unv" (dataset 164 [ "1 SI 2"; "1.0 1.0 1.0" ] + cubes + dataset number groups))

                  near 1e-12 (conductance [ "part two", 4.0 ] mesh) 0.8 "in series"

                  for name, plane in [ "in", "xmin"; "out", "xmax" ] do
                      Expect.equal
                          (get (Mesh.selectFacets (side name) mesh))
                          (get (Mesh.selectFacets (side plane) mesh))
                          name
          }
          test "a spring is not passed over" {
              let mesh = get (loadText "a.unv" (cubes + dataset 2412 [ "5 136 2 1 7 2"; "1 12" ]))
              refusedAs (Code.UnsupportedFile, [ "136" ]) (Solver.solve (dirichlet 1 (number 1.0) mesh))
          }
          test "Medit's prisms and pyramids are cells" {
              let vertices =
                  "Dimension 3;Vertices 11;0 0 0 0;1 0 0 0;1 1 0 0;0 1 0 0;0 0 1 0;1 0 1 0;1 1 1 0;0 1 1 0;2 0 0 0;2 0 1 0;.5 .5 2 0;"

              let mesh =
                  get (
                      medit (
                          vertices
                          + "Hexahedra 1;1 2 3 4 5 6 7 8 1;Prisms 1;2 9 3 6 10 7 2;Pyramids 1;5 6 7 8 11 3;Corners 1;1;End"
                      )
                  )

              for name, volume in [ "1", 1.0; "2", 0.5; "3", 1.0 / 3.0 ] do
                  near 1e-12 (Overlays.areaOf name mesh) volume name

              refused Code.UnsupportedFile (medit (vertices + "TetrahedraP3 0;End"))
          }
          test "a Medit file may be plane" {
              let mesh =
                  get (
                      medit "# a comment;Dimension;2;Vertices;3;0 0 1;2 0 1;0 3 1;Edges;1;1 2 5;Triangles;1;1 2 3 0;End"
                  )

              Expect.equal (Mesh.measure mesh, extentOf "5" mesh) (3.0, 2.0) "its area, and an edge"
          } ]
