module Sbfem.Tests.RepairTests

open System
open System.IO
open Expecto
open Sbfem.Core

/// Polygons that share the points which they have in common.
let private ofOutlines (outlines: (float * float) list list) =
    let points = outlines |> List.concat |> List.distinct

    Mesh.ofPolygons
        [ for x, y in points -> Point(x, y) ]
        [ for outline in outlines -> outline |> List.map (fun p -> List.findIndex ((=) p) points) ]

let private rectangle (x0, y0) (x1, y1) = [ x0, y0; x1, y0; x1, y1; x0, y1 ]

let private sectors (count: int) (inner: float) (outer: float) =
    let at (radius: float) (i: int) =
        radius * cos (Math.Tau * float (i % count) / float count + 0.1),
        radius * sin (Math.Tau * float (i % count) / float count + 0.1)

    [ for i in 0 .. count - 1 -> [ at inner i; at outer i; at outer (i + 1); at inner (i + 1) ] ]

let private reloaded (mesh: Mesh) =
    inFolder (fun folder ->
        get (Mesh.save (Path.Combine(folder, "mesh.vtu")) mesh)
        get (Mesh.load (Path.Combine(folder, "mesh.vtu"))))

[<Tests>]
let tests =
    testList
        "repairs keep the body"
        [ test "a thin gap stays open, and true hanging nodes are joined" {
              for gap, pieces in [ 1e-4, 2; 1e-6, 2; 0.0, 1 ] do
                  let mesh =
                      get (
                          ofOutlines
                              [ rectangle (0.0, 0.0) (1.0, 1.0)
                                rectangle (0.0, 1.0 + gap) (0.5, 2.0)
                                rectangle (0.5, 1.0 + gap) (1.0, 2.0) ]
                      )

                  Expect.equal (Mesh.pieceCount mesh) pieces $"pieces with a gap of {gap}"
          }

          test "a hanging node that is off by the rounding of its digits is joined" {
              let hanging = 1.0, 0.333333

              let mesh =
                  get (
                      ofOutlines
                          [ [ 0.0, 0.0; 3.0, -2.0; 3.0, 1.0 ]
                            [ 0.0, 0.0; hanging; 0.0, 2.0 ]
                            [ hanging; 3.0, 1.0; 0.0, 2.0 ] ]
                  )

              near 1e-6 (Mesh.boundaryMeasure mesh) (sqrt 13.0 + 3.0 + sqrt 10.0 + 2.0) "the perimeter"
          }

          test "slanted blocks that are written to three places are joined all along" {
              let place (x: float, y: float) =
                  Math.Round(x * cos 0.4 - y * sin 0.4, 3), Math.Round(x * sin 0.4 + y * cos 0.4, 3)

              let block (left: float) (n: int) =
                  [ for i, j in List.allPairs [ 0 .. n - 1 ] [ 0 .. n - 1 ] ->
                        let at (i: int) (j: int) = left + float i / float n, float j / float n
                        List.map place (rectangle (at i j) (at (i + 1) (j + 1))) ]

              near 1e-3 (Mesh.boundaryMeasure (get (ofOutlines (block 0.0 4 @ block 1.0 7)))) 6.0 "the perimeter"
          }

          test "a crack that Gmsh could not open is pointed out" {
              let text =
                  "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n4\n1 0 0 0\n2 1 0 0\n3 1 1 0\n4 0 1 0\n$EndNodes\n"
                  + "$Elements\n4\n1 1 2 9 1 1 3\n2 1 2 9 2 1 3\n3 2 2 1 1 1 2 3\n4 2 2 1 1 1 3 4\n$EndElements\n"

              warnsAs (Code.DoubtfulFile, [ "(0.5, 0.5)" ]) (withFile "crack.msh" (utf8 text) (Mesh.load >> get)).Notes
          }

          test "bodies that cross, or lie within one another, are refused" {
              for other in [ rectangle (0.3, -0.2) (0.7, 1.3); rectangle (0.3, 0.3) (0.6, 0.7) ] do
                  refused Code.OverlappingCells (ofOutlines [ rectangle (0.0, 0.0) (1.0, 1.0); other ])
          }

          test "an exact copy of a body is pointed out" {
              let corners = [ for x, y in rectangle (0.0, 0.0) (1.0, 1.0) @ [ 2.0, 0.0; 2.0, 1.0 ] -> Point(x, y) ]
              let cells = [ [ 0; 1; 2; 3 ]; [ 1; 4; 5; 2 ] ]

              warns
                  Code.DoubtfulFile
                  (get (Mesh.ofPolygons (corners @ corners) (cells @ List.map (List.map ((+) 6)) cells))).Notes
          }

          test "rings that are meshed apart are pointed out, and a thin wall is not" {
              warns Code.UnmatchedNodes (get (ofOutlines (sectors 16 0.5 1.0 @ sectors 23 1.0 2.0))).Notes
              Expect.isEmpty (get (ofOutlines (sectors 16 0.98 0.99 @ sectors 16 0.99 1.0))).Notes "a thin tube"
          }

          test "a group that is partly inside keeps its inner facets, in a saved mesh too" {
              let wired = naming "wire" "x == 0.5 or (y == 0 and x > 0.5)" (square 4)

              for mesh in [ wired; reloaded wired ] do
                  let solution =
                      diffusion 2 mesh
                      |> holding (side "wire") (number 1.0)
                      |> holding (where "x == 0") (number 0.0)
                      |> solve

                  near 1e-9 (valueAt solution (Point(0.25, 0.7))) 0.5 "halfway to the wire"
          }

          test "a crack one facet long survives saving" {
              let mesh = get (Mesh.cut (get (Condition.parse "y == 0.5 and 0.25 < x < 0.5")) (square 4))
              near 1e-12 (Mesh.boundaryMeasure (reloaded mesh)) 4.5 "the perimeter"
          } ]
