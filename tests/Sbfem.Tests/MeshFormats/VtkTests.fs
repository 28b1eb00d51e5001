module Sbfem.Tests.VtkTests

open System.IO
open System.Text
open Expecto
open Sbfem.Core

let private legacy (form: string) (title: string) (body: string) =
    Encoding.Latin1.GetBytes($"# vtk DataFile Version 4.2;{title};{form};{body};".Replace(";", "\n"))
    |> fun bytes -> withFile "a.vtk" bytes (Mesh.load >> get)

let private fourSquares = "DATASET STRUCTURED_POINTS;DIMENSIONS 5 2 1;ORIGIN 0 0 0;SPACING 1 1 1;"

let private piece (x: int) (arrays: (string * string) list) =
    let array name values = $"""<DataArray type="Float64" Name="{name}" format="ascii">{values}</DataArray>"""

    $"""<VTKFile type="UnstructuredGrid"><UnstructuredGrid><Piece NumberOfPoints="4" NumberOfCells="1">
<Points>{array "p" $"{x} 0 0 {x + 1} 0 0 {x + 1} 1 0 {x} 1 0"}</Points>
<Cells>{array "connectivity" "0 1 2 3"}{array "offsets" "4"}{array "types" "9"}</Cells>
<CellData>{String.concat "" [ for name, value in arrays -> array name value ]}</CellData></Piece></UnstructuredGrid></VTKFile>"""

[<Tests>]
let tests =
    testList
        "vtk"
        [ test "the title may be any text" {
              for title in [ "ASCII art"; "BINARY"; "" ] do
                  near 1e-12 (Mesh.measure (legacy "ASCII" title fourSquares)) 4.0 title
          }
          test "a piece must say how many cells it has" {
              let text = (piece 0 []).Replace(" NumberOfCells=\"1\"", "").Replace(">4<", "><")
              refused Code.DamagedFile (loadText "a.vtu" text)
          }
          test "hidden, refined and duplicate cells are no part of the body" {
              let flagged data = legacy "ASCII" "t" (fourSquares + data)
              let mesh = flagged "CELL_DATA 4;SCALARS vtkGhostType unsigned_char;LOOKUP_TABLE default;16 32 8 1"
              Expect.equal (Mesh.measure mesh, Selection.cellGroups mesh) (1.0, []) "by cells"
              warns Code.CellsDropped mesh.Diagnostics

              Expect.equal
                  (Mesh.measure (flagged "POINT_DATA 10;FIELD f 1;vtkGhostType 1 10 unsigned_char;0 0 0 2 0 1 0 0 0 0"))
                  2.0
                  "by points"
          }
          test "binary strings, bits and signed bytes" {
              let strings = $"note 1 2 string;\194ab\128\100{System.String('x', 100)};"

              let mesh =
                  legacy
                      "BINARY"
                      "t"
                      $"{fourSquares}CELL_DATA 4;FIELD f 3;{strings}on 1 4 bit;\224;zone 1 4 signed_char;\255\255\002\255"

              Expect.equal (cellCountOf "on=1" mesh, cellCountOf "zone=-1" mesh) (3, 3) "cells"
          }
          test "a hexahedron of 24 nodes has none in its bottom and top" {
              let corners = [ 0.0, 0.0; 1.0, 0.0; 1.0, 1.0; 0.0, 1.0 ]
              let middles = [ 0.5, 0.0; 1.0, 0.5; 0.5, 1.0; 0.0, 0.5 ]
              let sides = [ 0.0, 0.5; 1.3, 0.5; 0.5, 0.0; 0.5, 1.0 ]
              let rings = [ corners, 0.0; corners, 1.0; middles, 0.0; middles, 1.0; corners, 0.5; sides, 0.5 ]

              let points =
                  String.concat
                      " "
                      [ for ring, z in rings do
                            for x, y in ring -> $"{x} {y} {z}" ]

              let numbers = String.concat " " (List.map string [ 0..23 ])

              let mesh =
                  legacy
                      "ASCII"
                      "t"
                      $"DATASET UNSTRUCTURED_GRID;POINTS 24 double;{points};CELLS 1 25;24 {numbers};CELL_TYPES 1;33"
              // The bubble 16 s (1 - s) t (1 - t) has the mean 4/9.
              near 1e-12 (Mesh.measure mesh) (1.0 + 0.3 * 4.0 / 9.0) "volume"
          }
          test "which arrays are groups is decided over all pieces" {
              withFile
                  "a.pvtu"
                  (utf8
                      """<VTKFile type="PUnstructuredGrid"><PUnstructuredGrid><Piece Source="0.vtu"/><Piece Source="1.vtu"/></PUnstructuredGrid></VTKFile>""")
                  (fun path ->
                      for x, heat in [ 0, "0"; 1, "0.5" ] do
                          File.WriteAllText(
                              Path.Combine(Path.GetDirectoryName path, $"{x}.vtu"),
                              piece x [ "zone", "1"; "heat", heat ]
                          )

                      Expect.equal (Mesh.cellGroupSizes (get (Mesh.load path))) [ "1", 2; "zone=1", 2 ] "groups")
          }
          test "a line with its own copies of the points still names its facet" {
              let body =
                  "DATASET POLYDATA;POINTS 5 float;0 0 0 2 0 0 0 1 0 0 0 0 2 0 0;LINES 1 3;2 3 4;POLYGONS 1 4;3 0 1 2;"

              let mesh = legacy "ASCII" "t" (body + "CELL_DATA 2;SCALARS id int;7 1")
              Expect.equal (extentOf "7" mesh, mesh.Diagnostics) (2.0, []) "length"
          } ]
