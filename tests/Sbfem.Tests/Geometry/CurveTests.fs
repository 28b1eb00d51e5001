module Sbfem.Tests.CurveTests

open System
open Expecto
open FsCheck.FSharp
open Sbfem.Core
open Sbfem.Core.Meshes

/// A facet with random bulges of a degree, and a point in it.
let private anyFacet =
    gen {
        let! corners = Gen.choose (2, 4)
        let! degree = Gen.choose (2, Bulges.MaxDegree)
        let! seed = Gen.choose (1, 10000)
        return corners, degree, seed
    }
    |> Arb.fromGen

let private facetOf (corners, degree, seed) =
    let random = Random seed
    let vector () = Point(random.NextDouble() - 0.5, random.NextDouble() - 0.5, random.NextDouble() - 0.5)
    let points = Facet.referenceCorners corners |> Array.map (fun p -> p + 0.1 * vector ())
    let bulges = Array.init (Bulges.count corners degree) (fun _ -> 0.01 * vector ())
    Facet.ofLoop points (ReadOnlySpan [| 0 .. corners - 1 |]) bulges, Point(0.31, (if corners = 2 then 0.0 else 0.22))

let private placeOn (facet: Facet) (at: Point) = facet.Frame(at.X, at.Y).At

let private ring heights =
    let solid shape =
        match heights with
        | Some(bottom, top) -> Shape.extruded bottom top shape
        | None -> shape

    get (
        Mesh.ofShapesWith
            Settings.Default
            (MeshOptions.withSize (number 1.0) MeshOptions.usual)
            [ Shape.circle Point.Zero 2.0 |> Shape.named "wall" |> solid
              Shape.circle Point.Zero 1.0 |> Shape.named "bore" |> Shape.asHole |> solid ]
    )

let private fluxThroughRing order mesh =
    (through
        (solve (diffusion order mesh |> holding (side "wall") (number 0.0) |> holding (side "bore") (number 1.0)))
        (side "bore"))[0]

let private gmsh (body: string) (arguments: string list) =
    withFile "body.geo" (utf8 $"SetFactory(\"OpenCASCADE\");\n{body}\n") (fun path ->
        let code, output = run "gmsh" (path :: arguments @ [ "-o"; path + ".msh" ]) []
        Expect.equal code 0 output
        get (Mesh.load (path + ".msh")))

[<Tests>]
let tests =
    testList
        "curved facets"
        [ forAll "tangents are the slopes of the map, and a reversed facet is the same surface" 60 anyFacet (fun case ->
              let facet, at = facetOf case
              let frame, step = facet.Frame(at.X, at.Y), 1e-6

              let slope axis =
                  (placeOn facet (at + step * Point.Axis axis) - placeOn facet (at - step * Point.Axis axis))
                  / (2.0 * step)

              below 1e-7 (slope 0 - frame.S).Length "along s"
              if facet.Corners > 2 then below 1e-7 (slope 1 - frame.T).Length "along t"
              let turned = if facet.Corners = 2 then Point(1.0 - at.X, 0.0) else Point(at.Y, at.X)
              below 1e-14 (placeOn facet.Reversed turned - frame.At).Length "reversed")

          forAll "a part of a facet lies on it, and a lower order keeps the traces' nodes" 60 anyFacet (fun case ->
              let facet, at = facetOf case
              let part = Facet.referenceCorners facet.Corners |> Array.map (fun p -> 0.4 * at + 0.5 * p)

              let own =
                  Facet.ofLoop
                      (Array.map (placeOn facet) part)
                      (ReadOnlySpan [| 0 .. facet.Corners - 1 |])
                      (Facet.bulgesWithin facet part)

              below 1e-12 (placeOn own at - placeOn facet (Facet.within part at)).Length "the part"
              let lower = { facet with Bulges = Facet.bulgesAtOrder 3 facet }
              Expect.isLessThanOrEqual lower.Degree 3 "the degree"

              for node in Reference.Of(facet.Corners, 3).Nodes do
                  below 1e-13 (placeOn lower node - placeOn facet node).Length "a node")

          test "circles are followed to the order of the solution" {
              let errors =
                  [ for order in [ 2; 4; 6; 8 ] -> abs (fluxThroughRing order (ring None) * log 2.0 / Math.Tau - 1.0) ]

              List.pairwise errors |> List.iter (fun (low, high) -> below (0.03 * low) high "two orders more")
              below 1e-10 (List.last errors) "order 8"
          }
          test "cut and saved meshes stay on their curves" {
              for mesh, measure in [ ring None, 3.0 * Math.PI; ring (Some(0.0, 1.0)), 3.0 * Math.PI ] do
                  let saved =
                      inFolder (fun folder ->
                          get (Mesh.save (folder + "/m.vtu") mesh)
                          get (Mesh.load (folder + "/m.vtu")))

                  for name, own in
                      [ "made", mesh
                        "split", get (Mesh.split 3 mesh)
                        "refined", get (Mesh.refine mesh)
                        "saved", saved ] do
                      near 1e-11 (Mesh.measure own) measure name
                      near 1e-11 (extentOf "bore" own) Math.Tau name
                      below 1e-11 (own.Bounds.Max.X - 2.0) "the box"
          }
          test "a rotation costs nothing on curves of any order, with an open cell at a crack's tip" {
              let mesh =
                  get (
                      Mesh.ofShapes
                          [ Shape.ellipse Point.Zero 2.0 1.0 20.0
                            Shape.crack
                                [ Waypoint.Corner(Point(0.0, 0.0))
                                  Waypoint.Via(Point(1.0, 0.3))
                                  Waypoint.Corner(Point(3.0, 0.0)) ] ]
                  )

              for order in [ 2; 3; 7 ] do
                  below
                      1e-14
                      (solve (elastic order 1.0 0.3 mesh |> moving Selection.all [ formula "-y"; formula "x" ])).Energy
                      $"order {order}"
          }
          test "Gmsh's cells keep their order" {
              let disc = "Disk(1) = {0, 0, 0, 1}; Mesh.MeshSizeMax = 0.6;"
              let extruded = "Extrude {0, 0, 1} { Surface{1}; Layers{2}; Recombine; }"

              for name, body, dimension, measure in
                  [ "triangles", disc, 2, Math.PI
                    "wedges", disc + extruded, 3, Math.PI
                    "hexahedra", disc + "Recombine Surface{1};" + extruded, 3, Math.PI
                    "tetrahedra", "Sphere(1) = {0, 0, 0, 1}; Mesh.MeshSizeMax = 0.5;", 3, 4.0 * Math.PI / 3.0 ] do
                  let parabolas, mesh =
                      gmsh body [ $"-{dimension}"; "-order"; "2" ], gmsh body [ $"-{dimension}"; "-order"; "5" ]

                  Expect.isEmpty mesh.Diagnostics name
                  below (0.02 * abs (Mesh.measure parabolas - measure)) (Mesh.measure mesh - measure) name

                  for order in [ 2; 3 ] do
                      let solution = solve (dirichlet order (formula "x - 2*y") mesh)
                      below 1e-8 (errorOf solution [ formula "x - 2*y" ]).Energy $"a linear field on {name}"
          } ]
