module Sbfem.Tests.MeshingTests

open Expecto
open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Generators

/// The mesh fills the right body with no false boundary inside, and a harmonic quadratic comes out exactly.
let sound measure boundary (mesh: Mesh) =
    near 1e-7 (Mesh.measure mesh) measure "measure"
    near 1e-7 (Mesh.boundaryMeasure mesh) boundary "boundary"
    let local (p: Point) = (1.0 / mesh.Bounds.Diameter) * (p - mesh.Bounds.Min)

    let u =
        Field.Smooth(
            (fun p -> let q = local p in q.X * q.X - q.Y * q.Y + q.Y * q.Z),
            (fun p -> let q = local p in (1.0 / mesh.Bounds.Diameter) * Point(2.0 * q.X, q.Z - 2.0 * q.Y, q.Y))
        )

    let solution = solve (dirichlet 2 u mesh)
    below (1e-7 * sqrt solution.Energy) (errorOf solution [ u ]).Energy "error"

let private says code (mesh: Mesh) = warns code mesh.Diagnostics
let private plane corners = [ for x, y in corners -> Point(float x, float y) ]

/// Boxes that each have their own points.
let private boxes place (all: (float list * float list) list) =
    let d = (fst all.Head).Length

    let corners (low: float list, high: float list) =
        [ for bits in Grid.cornerBits[.. (1 <<< d) - 1] ->
              place (Point.Of(Array.init d (fun axis -> if bits >>> axis &&& 1 = 0 then low[axis] else high[axis]))) ]

    let cells = List.init all.Length (fun i -> List.init (1 <<< d) ((+) (i <<< d)))

    get (
        if d = 2 then
            Mesh.ofPolygons (List.collect corners all) cells
        else
            Mesh.ofSolids (List.collect corners all) cells
    )

let private prism (outline: (int * int) list) first =
    let n = outline.Length

    [ [ first .. first + n - 1 ]; [ first + n .. first + 2 * n - 1 ] ]
    @ [ for i in 0 .. n - 1 -> [ first + i; first + (i + 1) % n; first + n + (i + 1) % n; first + n + i ] ]

let private uShape = [ 0, 0; 3, 0; 3, 3; 2, 3; 2, 1; 1, 1; 1, 3; 0, 3 ]

[<Tests>]
let tests =
    testList
        "meshing"
        [ forAll "generated meshes fill their box, and so do their refinements" 25 Meshes.any (fun case ->
              let y = 1.0 / case.Stretch
              let boundary = if case.Dimension = 2 then 2.0 + 2.0 * y else 2.0 + 4.0 * y
              sound y boundary case.Mesh
              near 1e-9 (Mesh.measure (get (Mesh.refine case.Mesh))) y "refined measure"
              near 1e-9 (Mesh.boundaryMeasure (get (Mesh.refine case.Mesh))) boundary "refined boundary")
          test "Voronoi meshes are repeatable, of any count, and evened out" {
              for d, count in List.allPairs [ 2; 3 ] [ 1; 2; 3; 4; 8; 27; 500 ] do
                  let make seed = get (Mesh.voronoi (List.replicate d 0.0) (List.replicate d 1.0) count seed)
                  Expect.equal ((make 5).CellCount, (make 5).Centre 0) (count, (make 5).Centre 0) "cells"
                  near 1e-12 (Mesh.boundaryMeasure (make 5)) (float (2 * d)) "boundary"
                  above 0.15 (Mesh.worstCells 1 (make 5)).Head.Quality "the worst cell"
          }
          test "a quadtree is balanced, as fine as asked, and has few distinct cells" {
              let mesh = get (Mesh.tree [ 0.0; 0.0 ] [ 2.0; 1.0 ] (formula "0.002 + 2 * abs(hypot(x, y) - 0.5)"))
              let width cell = (Location.cellBox mesh cell).Diameter / sqrt 2.0

              for cell in 0 .. mesh.CellCount - 1 do
                  below (0.00201 + 2.0 * abs (mesh.Centre(cell).Length - 0.5)) (width cell) "size"
                  below 8.0 (float (mesh.CellFacets cell).Length) "at most one hanging node on a side"

              below 16.0 (float (solve (dirichlet 2 (formula "x") mesh)).Statistics.DistinctElements) "distinct cells"
          }
          for name, place, scale in
              [ "as given", id, 1.0
                "in micrometres", (fun (p: Point) -> 1e-6 * p), 1e-6
                "in map coordinates", (fun p -> 100.0 * p + Point(5e6, 4e6)), 100.0 ] do
              test $"copies of points are merged and hanging nodes joined, {name}" {
                  let flat =
                      boxes
                          place
                          [ [ 0.0; 0.0 ], [ 1.0; 1.0 ]
                            [ 1.0; 0.0 ], [ 2.0; 0.3 ]
                            [ 1.0; 0.3 ], [ 2.0; 1.0 ]
                            [ 0.0; 1.0 ], [ 0.6; 2.0 ]
                            [ 0.6; 1.0 ], [ 2.0; 2.0 ] ]

                  sound (4.0 * scale ** 2.0) (8.0 * scale) flat
                  says Code.PointsMerged flat
                  says Code.HangingNodes flat

                  let quarters =
                      [ for y, z in List.allPairs [ 0.0; 0.5 ] [ 0.0; 0.5 ] -> [ 1.0; y; z ], [ 2.0; y + 0.5; z + 0.5 ] ]

                  sound
                      (4.0 * scale ** 3.0)
                      (16.0 * scale ** 2.0)
                      (boxes
                          place
                          ([ [ 0.0; 0.0; 0.0 ], [ 1.0; 1.0; 1.0 ]; [ 0.0; 0.0; 1.0 ], [ 2.0; 1.0; 2.0 ] ] @ quarters))
              }
          test "faces that overlap only in part are joined" {
              sound
                  2.0
                  10.0
                  (boxes
                      id
                      [ [ 0.0; 0.0; 0.0 ], [ 0.4; 1.0; 1.0 ]
                        [ 0.4; 0.0; 0.0 ], [ 1.0; 1.0; 1.0 ]
                        [ 0.0; 0.0; 1.0 ], [ 1.0; 0.7; 2.0 ]
                        [ 0.0; 0.7; 1.0 ], [ 1.0; 1.0; 2.0 ] ])

              sound 10.0 34.0 (boxes id [ [ 0.0; 0.0; 0.0 ], [ 3.0; 3.0; 1.0 ]; [ 1.0; 1.0; 1.0 ], [ 2.0; 2.0; 2.0 ] ])
          }
          test "a crack with unequal faces stays open until it is merged" {
              let mesh =
                  get (
                      Mesh.ofPolygons
                          (plane [ 0, 0; 2, 0; 2, 1; 0, 1; 0, 1; 1, 1; 2, 2; 0, 2; 3, 0; 3, 2 ])
                          [ [ 0; 1; 2; 3 ]; [ 4; 5; 2; 6; 7 ]; [ 1; 8; 9; 6; 2 ] ]
                  )

              sound 6.0 14.0 mesh
              says Code.NotJoined mesh
              sound 6.0 10.0 (get (Mesh.merge mesh))
          }
          test "cells that are not star-shaped are cut up, and still selected whole" {
              let flat = get (Mesh.ofPolygons (plane uShape) [ [ 0..7 ]; [ 3; 4; 5; 6 ] ])
              sound 9.0 12.0 flat
              says Code.CellsCutUp flat
              Expect.equal flat.SourceCellCount 2 "source cells"

              near
                  1e-12
                  (Mesh.measure (get (Mesh.remove (where "y > 1.9") flat)))
                  7.0
                  "removed by the centroid of the whole"

              let points =
                  [ for z in [ 0.0; 1.0 ] do
                        for x, y in uShape -> Point(float x, float y, z) ]

              let filler =
                  [ [ 3; 4; 5; 6 ]
                    [ 11; 12; 13; 14 ]
                    [ 3; 4; 12; 11 ]
                    [ 4; 5; 13; 12 ]
                    [ 5; 6; 14; 13 ]
                    [ 6; 3; 11; 14 ] ]

              sound 9.0 30.0 (get (Mesh.ofPolyhedra points [ prism uShape 0; filler ]))
              let zigzag = [ 0, 0; 5, 0; 5, 5; 1, 5; 1, 2; 3, 2; 3, 3; 2, 3; 2, 4; 4, 4; 4, 1; 0, 1 ]

              sound
                  15.0
                  62.0
                  (get (
                      Mesh.ofPolyhedra
                          [ for z in [ 0.0; 1.0 ] do
                                for x, y in zigzag -> Point(float x, float y, z) ]
                          [ prism zigzag 0 ]
                  ))
          }
          test "repeated cells, unused points, collapsed edges, collinear vertices and flat cells are mended" {
              let mesh =
                  get (
                      Mesh.ofPolygons
                          (plane [ 0, 0; 1, 0; 2, 0; 2, 2; 0, 2; 9, 9; 2, 2; 1, 1 ])
                          [ [ 0; 1; 2; 3; 6 ]; [ 4; 4; 3; 7; 0 ]; [ 0; 7; 3 ]; [ 7; 3; 4; 0 ] ]
                  )

              sound 4.0 8.0 mesh
              says Code.EdgesCollapsed mesh

              Expect.equal
                  (mesh.Diagnostics |> List.filter (fun own -> own.Code = Code.CellsDropped)).Length
                  2
                  "repeated, and flat"

              let wedge =
                  get (
                      Mesh.ofSolids
                          [ for z in [ 0.0; 1.0 ] do
                                for x, y in [ 0.0, 0.0; 3.0, 0.0; 0.0, 4.0 ] -> Point(x, y, z) ]
                          [ [ 0; 1; 2; 2; 3; 4; 5; 5 ] ]
                  )

              sound 6.0 24.0 wedge
          }
          test "a flat mesh in another plane is laid into x and y, and a bent one refused" {
              for place in
                  [ (fun x y -> Point(x, y, 7.0))
                    (fun x y -> Point(x, 3.0, y))
                    (fun x y -> Point(0.6 * x, y, 0.8 * x)) ] do
                  sound
                      2.0
                      6.0
                      (get (
                          Mesh.ofPolygons
                              [ place 0.0 0.0; place 2.0 0.0; place 2.0 1.0; place 0.0 1.0 ]
                              [ [ 0; 1; 2 ]; [ 0; 2; 3 ] ]
                      ))

              refused
                  Code.ShellMesh
                  (Mesh.ofPolygons [ Point.Zero; Point.Axis 0; Point.Axis 1; Point.Axis 2 ] [ [ 0; 1; 2 ]; [ 0; 1; 3 ] ])
          }
          test "a cut opens a crack, and one right across makes two pieces" {
              let cut text mesh = get (Mesh.cut (get (Condition.parse text)) mesh)
              sound 1.0 5.0 (cut "y == 0.5 and x < 0.5" (square 4))
              sound 1.0 4.5 (get (Mesh.split 3 (cut "y == 0.5 and x > 0.25 and x < 0.5" (square 4))))
              Expect.equal (Mesh.pieceCount (cut "z == 0.5" (cube 2))) 2 "pieces"
          }
          test "broken and oversized meshes are refused" {
              refused
                  Code.OverlappingCells
                  (Mesh.ofPolygons (plane [ 0, 0; 2, 0; 1, 2; 1, 1 ]) [ [ 0; 1; 2 ]; [ 0; 1; 3 ] ])

              refusedAs (Code.InvalidCell, [ "point 7" ]) (Mesh.ofPolygons (plane [ 0, 0; 2, 0; 1, 2 ]) [ [ 0; 1; 7 ] ])

              refused
                  Code.InvalidCell
                  (Mesh.ofPolyhedra
                      [ for z in [ 0.0; 1.0 ] do
                            for x, y in uShape -> Point(float x, float y, z) ]
                      [ (prism uShape 0).Tail ])

              refused Code.OverLimit (Mesh.grid [ 0.0; 0.0 ] [ 1.0; 1.0 ] [ 100000; 100000 ])
              refused Code.OverLimit (Mesh.tree [ 0.0; 0.0; 0.0 ] [ 1.0; 1.0; 1.0 ] (number 1e-4))
              refused Code.InvalidValue (Mesh.tree [ 0.0; 0.0 ] [ 1.0; 1.0 ] (formula "hypot(x, y)"))
              refused Code.EmptySelection (Mesh.remove Selection.all (square 2))
          } ]
