module Sbfem.Tests.NastranTests

open System
open System.IO
open Expecto
open Sbfem.Core

/// Lines are parted by semicolons here.
let private tryDeck (text: string) = loadText "a.bdf" (text.Replace(";", "\n"))

let private deck text = get (tryDeck text)
let private square = "GRID,1,,0.,0.;GRID,2,,1.,0.;GRID,3,,1.,1.;GRID,4,,0.,1.;CQUAD4,1,7,1,2,3,4;"

let private cubeGrids =
    "GRID,1,,0.,0.,0.;GRID,2,,1.,0.,0.;GRID,3,,1.,1.,0.;GRID,4,,0.,1.,0.;GRID,5,,0.,0.,1.;GRID,6,,1.,0.,1.;GRID,7,,1.,1.,1.;GRID,8,,0.,1.,1.;"

let private brick = cubeGrids + "CHEXA,1,1,1,2,3,4,5,6,+A;+A,7,8;"

let private inColumns (width: int) (fields: string list) =
    fields.Head.PadRight 8 + String.Concat [ for field in fields.Tail -> field.PadLeft width ] + ";"

[<Tests>]
let tests =
    testList
        "Nastran"
        [ test "fields may be small, large, free or tabbed, and numbers may have signs and bare exponents" {
              let text =
                  "SOL 101;CEND;TITLE = GRID, of a plate;BEGIN BULK;$ a comment;"
                  + inColumns 8 [ "GRID"; "1"; ""; "-1."; "-1.+0"; "0." ]
                  + inColumns 16 [ "GRID*"; "2"; ""; "+1.0"; "-10.D-1" ]
                  + inColumns 16 [ "*"; "0." ]
                  + "grid\t3\t\t.1+1\t100.-2;GRID, 4, , -1., +1.  $ the last;CQUAD4,1,1,1,2,3,4;ENDDATA;GRID,1,,9.,9."

              near 1e-12 (Mesh.measure (deck text)) 4.0 "the area"
          }
          test "each kind of element is a cell, and a property is a group" {
              near 1e-12 (Overlays.areaOf "8" (deck (square + "GRID,5,,2.,0.;CTRIAR,2,8,2,5,3"))) 0.5 "CTRIAR"
              let others = "GRID,9,,.5,.5,2.;GRID,10,,2.,0.,0.;GRID,11,,2.,0.,1.;GRID,12,,2.,0.,2.;"
              let mesh = deck (brick + others + "CPYRAM,2,2,5,6,7,8,9;CPENTA,3,3,2,10,3,6,11,7;CTETRA,4,4,6,11,7,12")

              for name, volume in [ "1", 1.0; "2", 1.0 / 3.0; "3", 0.5; "4", 1.0 / 6.0 ] do
                  near 1e-12 (Overlays.areaOf name mesh) volume name
          }
          test "a node in the middle of one edge curves that edge alone" {
              // A parabola of height h over a side of 1 adds 2 h / 3.
              let mesh = deck (square.Replace("CQUAD4,1,7,1,2,3,4", "GRID,5,,1.15,.5;CQUAD8,1,7,1,2,3,4,,5"))
              near 1e-12 (Mesh.measure mesh) 1.1 "the area"
          }
          test "grid points follow their coordinate systems" {
              for system, given, expected in
                  [ "CORD2R,1,,1.,0.,0.,1.,0.,1.;,1.,1.,0.", "2.,-3.,0.", Point(4.0, 2.0)
                    "CORD2C,1,,0.,0.,0.,0.,0.,1.;,1.,0.,0.", "4.,30.,0.", Point(2.0 * sqrt 3.0, 2.0)
                    "CORD2S,1,,0.,0.,0.,0.,0.,1.;,1.,0.,0.", "4.,90.,30.", Point(2.0 * sqrt 3.0, 2.0)
                    "CORD2R,2,,1.,0.,0.,1.,0.,1.;,2.,0.,0.;CORD2R,1,2,2.,0.,0.,2.,0.,1.;,3.,0.,0.",
                    "1.,2.,0.",
                    Point(4.0, 2.0)
                    "GRID,9,,1.,0.,1.;CORD1R,1,2,9,3", "2.,-3.,0.", Point(4.0, 2.0) ] do
                  let mesh = deck $"{square}{system};GRID,5,1,{given};CTRIA3,2,7,2,5,3"
                  below 1e-12 (mesh.Bounds.Max - expected).Length system

              refusedAs (Code.UndefinedReference, [ "line 6" ]) (tryDeck (square + "GRID,5,3,1.,1.,0."))
          }
          test "included files are read, and one that is missing or includes itself is refused" {
              withFile "a.bdf" (utf8 (square.Replace(";", "\n") + "INCLUDE 'more\n.inc'\n")) (fun path ->
                  let more = Path.Combine(Path.GetDirectoryName path, "more.inc")
                  Expect.isError (Mesh.load path) "missing"
                  File.WriteAllText(more, "GRID,5,,2.,0.\nGRID,6,,2.,1.\nCQUAD4,2,7,2,5,6,3\n")
                  near 1e-12 (Mesh.measure (get (Mesh.load path))) 2.0 "the area"
                  File.WriteAllText(more, "INCLUDE more.inc")
                  refused Code.DamagedFile (Mesh.load path))
          }
          test "a shell's thickness is the problem's" {
              near 1e-12 (conductance [] (deck (square + "PSHELL,7,1,2.5"))) 2.5 "the flux"
          }
          test "a deck with cards that change the body is solved only if its cells alone are asked for" {
              for name, more in
                  [ "RBE2", "RBE2,9,1,123,2"
                    "CELAS2", "CELAS2,9,1.,1,1"
                    "CQUAD4", "CQUAD4,2,5,5,6,7,8;PSHELL,5,1,.1" ] do
                  withFile "a.bdf" (utf8 ((brick + more).Replace(";", "\n"))) (fun path ->
                      let solved options =
                          Solver.solve (dirichlet 1 (number 1.0) (get (Mesh.import Settings.Default options path)))

                      refusedAs (Code.UnsupportedFile, [ name; "cells_only" ]) (solved MeshOptions.usual)
                      Expect.isOk (solved (MeshOptions.cellsOnly MeshOptions.usual)) name)
          } ]
