module Sbfem.Tests.NeperTests

open Expecto
open Sbfem.Core

/// Faces and cells count from 1. Edges are left out, since only a domain's edges need them.
let private tessellation (points: string list) (faces: string list) (cells: string list) (rest: string) =
    let section (name: string) (rows: string list) (write: string -> string) =
        $" **{name} {rows.Length}\n" + String.concat "" (rows |> List.mapi (fun i row -> $"{i + 1} {write row}\n"))

    let counted (row: string) = $"{row.Split(' ', System.StringSplitOptions.RemoveEmptyEntries).Length} {row}"

    $"***tess\n **general 3 standard\n **cell {cells.Length}\n"
    + section "vertex" points (fun row -> row + " 0")
    + section "face" faces (fun row -> counted row + " 0 0 0 0 0 0 0 0 0 0")
    + section "polyhedron" cells counted
    + rest
    + "\n***end"
    |> loadText "a.tess"
    |> get

let private corners = [ "0 0 0"; "1 0 0"; "0 1 0"; "0 0 1" ]
let private faces = [ "1 2 3"; "1 2 4"; "1 3 4"; "2 3 4" ]

[<Tests>]
let tests =
    testList
        "neper"
        [ test "a side's label is told from its type, and corners are groups" {
              for kind in [ "spherei 4 0.0 0.0 0.0 1.0"; "ecylinder 2 0 1"; "plane 0"; "0.5 0.5 0.5 0.5" ] do
                  let mesh =
                      tessellation
                          corners
                          faces
                          [ "1 2 3 4" ]
                          $"**domain *vertex 1 1 0.0 0.0 1.0 top 1 4 *face 1 1 3 1 2 3 0 {kind} cut1 1 4"

                  near 1e-12 (extentOf "cut1" mesh) (sqrt 3.0 / 2.0) kind
                  Expect.equal (get (Mesh.pointsOfGroup "top" mesh)) [| Point(0.0, 0.0, 1.0) |] "the corner"
          }
          test "an empty cell and periodicity are warned of" {
              let mesh = tessellation corners faces [ ""; "1 2 3 4" ] "**periodicity"
              Expect.equal (Mesh.cellGroupSizes mesh) [ "2", 1 ] "cells"
              warns Code.CellsDropped mesh.Diagnostics
              warns Code.NotApplied mesh.Diagnostics
          }
          test "a cell in two pieces has the volume of both, whichever way their faces turn" {
              for others in [ [ "5 6 7"; "5 6 8"; "5 7 8"; "6 7 8" ]; [ "7 6 5"; "5 6 8"; "5 7 8"; "6 7 8" ] ] do
                  let mesh =
                      tessellation
                          (corners @ [ "3 0 0"; "5 0 0"; "3 1 0"; "3 0 1" ])
                          (faces @ others)
                          [ "1 2 3 4 5 6 7 8" ]
                          ""

                  near 1e-12 (Mesh.measure mesh) 0.5 "volume"
          }
          test "a thin cell under a strongly warped face is mended, and solves exactly" {
              // A sliver of a Voronoi cell that a torus has cut. All its vertices but two lie on the cut.
              let points =
                  [ "0.6769262 0.0788331 0.8015153"
                    "0.9791179 -0.0000000 0.6341620"
                    "0.6742094 0.0807199 0.7992657"
                    "0.6808510 0.0804345 0.7996535"
                    "0.9643193 -0.0000000 0.6418990"
                    "0.6784544 0.0681850 0.7994518"
                    "0.9614666 0.0259026 0.6464657"
                    "0.9743938 -0.0000000 0.6212782" ]

              let faces = [ "1 3 4"; "7 2 5 6 1 4"; "8 2 7"; "8 2 5"; "6 1 3"; "3 6 5 8 7 4" ]
              let mesh, u = tessellation points faces [ "1 2 3 4 5 6" ] "", formula "x^2 - y^2 + z"
              warns Code.WarpedFaces mesh.Diagnostics
              below 1e-8 (errorOf (solve (dirichlet 2 u mesh)) [ u ]).Energy "error"
          } ]
