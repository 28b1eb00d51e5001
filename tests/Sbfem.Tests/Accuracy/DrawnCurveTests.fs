/// Meshes of first order whose straight facets draw curves.
module Sbfem.Tests.DrawnCurveTests

open System
open Expecto
open Sbfem.Core
open Sbfem.Tests.DefaultRuns

/// The default run in elasticity on a mesh that has been saved.
let private solvedOn (mesh: Mesh) (entries: string) =
    inFolder (fun folder ->
        let path, physics =
            IO.Path.Combine(folder, "m.vtu"), (if mesh.Dimension = 2 then "plane-stress" else "elasticity")

        get (Mesh.save path mesh)
        solved $"physics = '{physics}'; [mesh]; file = '{path}'; [[material]]; young = 1; poisson = 0.3; {entries}")

let private quarter = "[[boundary]]; on = 'xmin'; ux = 0; [[boundary]]; on = 'ymin'; uy = 0"
let private bore = "[[boundary]]; where = 'hypot(x, y) <= 1'; pressure = 3"

/// Bricks between two lines of the same number of points (r, z), turned about z by a quarter in so many steps.
let private revolved (steps: int) (inner: (float * float) list) (outer: (float * float) list) =
    let n = inner.Length

    let points =
        [ for i in 0..steps do
              let angle = 0.5 * Math.PI * float i / float steps
              for r, z in inner @ outer -> Point(r * cos angle, r * sin angle, z) ]

    let brick (i: int) (j: int) =
        let a = [| for k in [ j; j + n; j + n + 1; j + 1 ] -> 2 * n * i + k |]
        let b = Array.map ((+) (2 * n)) a

        [ List.ofArray a; List.ofArray (Array.rev b) ]
        @ [ for e in 0..3 -> [ a[(e + 1) % 4]; a[e]; b[e]; b[(e + 1) % 4] ] ]

    get (Mesh.ofPolyhedra points [ for i, j in List.allPairs [ 0 .. steps - 1 ] [ 0 .. n - 2 ] -> brick i j ])

/// In Lamé's tube the hoop stress at the bore is 5, and the radial one -3.
let private hasStressOfTube (solution: Solution) =
    let highest = solution.Extremes.Max.Value
    within (solution.Estimate.Value.Of highest) highest.Value 7.0 "von Mises"
    Expect.isTrue solution.Estimate.Value.Reached "reached"
    warns Code.CurvesRestored solution.Diagnostics

let private standing = $"{quarter}; [[boundary]]; on = 'zmin'; uz = 0"

[<Tests>]
let tests =
    testList
        "curves drawn with straight facets"
        [ test "a ring has the stress of Lamé's tube" {
              let points =
                  [ for i in 0..8 do
                        for r in [ 1.0; 1.4; 2.0 ] ->
                            r * Point(cos (Math.PI * float i / 16.0), sin (Math.PI * float i / 16.0)) ]

              let cells =
                  [ for i in 0..3..21 do
                        for j in 0..1 -> [ i + j; i + j + 1; i + j + 4; i + j + 3 ] ]

              hasStressOfTube (solvedOn (get (Mesh.ofPolygons points cells)) $"{bore}; {quarter}")
          }
          test "so has a solid ring that is one cell high" {
              let mesh = revolved 6 [ 1.0, 0.0; 1.0, 0.5 ] [ 2.0, 0.0; 2.0, 0.5 ]
              hasStressOfTube (solvedOn mesh $"{bore}; {standing}")
          }
          test "a tube with a round groove comes ten times nearer to the volume that Pappus's rule gives" {
              let angles = [ for i in 0..6 -> Math.PI * (float i / 12.0 - 0.25) ]
              let groove = [ for a in angles -> 3.0 - cos a, sin a ]
              let flat = revolved 8 [ for _, z in groove -> 1.0, z ] groove
              let solution = solvedOn flat standing
              // ∫ (3 - √(1 - z²))² - 1 dz from -s to s.
              let s = sqrt 0.5
              let integral = 18.0 * s - 2.0 * s ** 3.0 / 3.0 - 6.0 * (s * s + 0.25 * Math.PI)
              let miss (mesh: Mesh) = abs (Mesh.measure mesh - 0.25 * Math.PI * integral)
              // Any three rings of vertices lie on a quadric, so the two outer bands are not known to be a torus.
              below (miss flat / 10.0) (miss solution.Problem.Mesh) "the volume"
          }
          test "a single bend and a polygon with few sides stay as they are" {
              let profile (radius: float) = [ radius, 0.0; radius, 1.0; radius + 0.2, 2.0 ]
              let mesh = revolved 2 (profile 1.0) (profile 2.0)
              near 1e-12 (solvedOn mesh standing).Measure (Mesh.measure mesh) "the volume"
          } ]
