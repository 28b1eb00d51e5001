module Sbfem.Tests.WarningTests

open System
open Expecto
open Sbfem.Core

let private held mesh = diffusion 3 mesh |> holding (side "xmin") (number 0.0)
let private warningsOf problem = (solve problem).Diagnostics
let private flux facets text = Problem.withBoundary facets (BoundaryCondition.Flux(formula text))

let private graded text =
    Problem.withMaterial { Material.on Selection.all with Conductivity = Some(Isotropic(formula text)) }

let private ground =
    diffusion 3 (get (Mesh.grid [ -2.0; -2.0 ] [ 2.0; 0.0 ] [ 8; 4 ]))
    |> Problem.withBoundary (where "y < 0") BoundaryCondition.Unbounded
    |> flux (where "y == 0 and abs(x) < 1") "x"

/// Rings of straight facets at these radii.
let private ring (count: int) (radii: float list) =
    let at (radius: float) (i: int) =
        radius * Point(cos (Math.Tau * float i / float count), sin (Math.Tau * float i / float count))

    let cell (layer: int, i: int) =
        [ for up, on in [ 0, 0; 1, 0; 1, 1; 0, 1 ] -> (layer + up) * count + (i + on) % count ]

    get (
        Mesh.ofPolygons
            (radii |> List.collect (at >> List.init count))
            (List.allPairs [ 0 .. radii.Length - 2 ] [ 0 .. count - 1 ] |> List.map cell)
    )

[<Tests>]
let tests =
    testList
        "warnings"
        [ test "a load far narrower than its facet is applied in full, and pointed out" {
              for mesh, text, total in
                  [ square 2, "if(abs(y - 0.31) < 0.001, 500, 0)", 1.0
                    square 2, "exp(-((y - 0.31) / 0.001)^2)", 0.001 * sqrt Math.PI
                    cube 2, "exp(-((y - 0.31)^2 + (z - 0.2)^2) / 0.0001)", 0.0001 * Math.PI ] do
                  let solution = held mesh |> flux (side "xmax") text |> solve
                  near 1e-5 (through solution (side "xmin")).Head -total text
                  warnsAs (Code.NarrowLoad, [ "boundary 2" ]) solution.Diagnostics
          }

          test "a source that the quadrature misses" {
              warns
                  Code.NarrowLoad
                  (held (square 2) |> heating (formula "exp(-((x - 0.31)^2 + (y - 0.2)^2) / 1e-5)") |> warningsOf)
          }

          test "a material that varies within cells which take it at their centres" {
              warns
                  Code.VaryingMaterial
                  (held (square 2) |> graded "exp(4 * x)" |> Properties.graded Selection.all false |> warningsOf)
          }

          test "a layer or a skin that is thinner than its cells" {
              for text in [ "if(abs(x - 0.28) < 0.001, 1e-3, 1)"; "if(x < 0.002, 1e-3, 1)" ] do
                  warns Code.VaryingMaterial (held (square 8) |> graded text |> warningsOf)
          }

          test "a prescribed value that the facets miss, on any level" {
              for text in [ "exp(-((y - 0.3) / 0.005)^2)"; "300 + if(abs(y - 0.3) < 0.001, 1, 0)" ] do
                  warnsAs
                      (Code.NarrowLoad, [ "boundary 2" ])
                      (held (square 8) |> holding (side "xmax") (formula text) |> warningsOf)
          }

          test "a crack that is a row of like bends, but not one with a single kink" {
              let cracked (text: string) =
                  let mesh = get (Mesh.cut (get (Condition.parse text)) (ring 24 [ 0.5; 2.0; 9.0 ]))
                  diffusion 3 mesh |> holding (where "hypot(x, y) > 2.5") (formula "x") |> warningsOf

              warns Code.CoarseGeometry (cracked "abs(hypot(x, y) - 2) < 0.1 and x > 0")
              Expect.isEmpty (cracked "abs(hypot(x, y) - 2) < 0.1 and x > 1.9") "with one kink"
          }

          test "a value that jumps, between entries or within a formula" {
              warnsAs
                  (Code.ValueJumps, [ "(0, 0)" ])
                  (held (square 2) |> holding (side "ymin") (number 1.0) |> warningsOf)

              warns
                  Code.ValueJumps
                  (held (square 2) |> holding (side "xmax") (formula "if(y > 0.3, 1, 0)") |> warningsOf)
          }

          test "a point by a faceted curve" {
              let whole = ring 24 [ 1.0; 2.0 ]

              for mesh in [ whole; get (Mesh.remove (where "x < 0 or y < 0") whole) ] do
                  warns Code.CoarseGeometry ((solve (dirichlet 2 (formula "x") mesh)).DiagnosticsAt(Point(1.0, 0.0)))

              Expect.isEmpty ((solve (held (square 4))).DiagnosticsAt(Point(1.0, 0.5))) "on a flat side"
          }

          test "layers and convection that an unbounded medium cannot carry on" {
              warns Code.RoughExterior (ground |> conducting (where "y > -0.5") 10.0 |> warningsOf)

              let cooled =
                  Problem.withBoundary
                      (where "y == 0 and abs(x) > 1")
                      (BoundaryCondition.Convection(number 1.0, number 0.0))

              warns Code.RoughExterior (ground |> cooled |> warningsOf)
          }

          test "sound problems get none" {
              for problem in
                  [ held (square 2) |> flux (side "xmax") "sin(3 * y)" |> heating (formula "exp(x * y)")
                    held (square 2) |> flux (side "xmax") "if(y > 0.5, 1, 0)" |> graded "if(x < 0.5, 1, 7)"
                    held (square 2) |> holding (side "ymin") (formula "sqrt(x)")
                    dirichlet 2 (formula "sin(pi*x) * sin(pi*y)") (square 3)
                    dirichlet 2 (formula "x") (ring 24 [ 1.0; 1.5; 2.0 ]) |> graded "if(hypot(x, y) < 1.5, 1, 7)"
                    held (cube 2) |> holding (side "ymin") (formula "x * z") |> heating (formula "if(x < 0.5, 1, 0)") ] do
                  Expect.isEmpty (warningsOf problem) "warnings"
          }

          test "a study's sampled errors are within 5% of the integrated ones" {
              let problemAt level = dirichlet 1 (number 0.0) (square (40 <<< level)) |> heating (formula "exp(3 * x)")
              let sampled = (get (Study.run Settings.Default [ 1; 3 ] 1 None problemAt)).Head.Errors.Value
              let whole = get ((solve (problemAt 0)).Errors(solve { problemAt 0 with Order = 3 }))
              near 0.05 sampled.L2 whole.L2 "L2"
              near 0.05 sampled.Energy whole.Energy "energy"
          } ]
