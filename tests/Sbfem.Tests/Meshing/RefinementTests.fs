module Sbfem.Tests.RefinementTests

open System
open Expecto
open FsCheck.FSharp
open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Generators

/// Cuts some cells at random, several times over.
let private refined (seed: int) (rounds: int) (mesh: Mesh) =
    let random = Random seed
    let once (own: Mesh) _ = get (Mesh.refineCells (List.init 3 (fun _ -> random.Next own.CellCount)) own)
    List.fold once mesh [ 1..rounds ]

let private requireSameBody (tolerance: float) (mesh: Mesh) (fine: Mesh) =
    above (float mesh.CellCount) (float fine.CellCount) "more cells"
    near tolerance (Mesh.measure fine) (Mesh.measure mesh) "the measure"
    near tolerance (Mesh.boundaryMeasure fine) (Mesh.boundaryMeasure mesh) "the boundary, which a gap would add to"
    let linear = formula "x - 2*y + 3*z"
    let solution = solve (dirichlet 2 linear fine)
    below 1e-7 ((errorOf solution [ linear ]).Energy / sqrt solution.Energy) "a linear field"

[<Tests>]
let tests =
    testList
        "refinement"
        [ forAll "cutting any cells keeps the body, its vertices and its groups" 25 Meshes.any (fun case ->
              let fine = refined case.Seed (5 - case.Dimension) case.Mesh
              requireSameBody 1e-11 case.Mesh fine
              Expect.equal (Array.take case.Mesh.PointCount fine.Points) case.Mesh.Points "the old vertices"
              near 1e-11 (extentOf "xmax" fine) (extentOf "xmax" case.Mesh) "a side")

          test "a chosen cell is cut to half its size, and far cells are left" {
              let fine = get (Mesh.refineCells [ 0 ] (square 4))
              let boxAt x y = Location.cellBox fine (Mesh.locate (Point(x, y)) fine).Value
              near 1e-12 (boxAt 0.01 0.01).Diameter (0.125 * sqrt 2.0) "the chosen"
              near 1e-12 (boxAt 0.9 0.9).Diameter (0.25 * sqrt 2.0) "a far one"
              refusedAs (Code.InvalidValue, [ "16" ]) (Mesh.refineCells [ 16 ] (square 4))
          }
          test "circles stay circles, on prisms too" {
              let ring = [ Shape.circle Point.Zero 2.0; Shape.circle Point.Zero 1.0 |> Shape.asHole ]

              for shapes in [ ring; List.map (Shape.extruded 0.0 1.0) ring ] do
                  let mesh =
                      get (
                          Mesh.ofShapesWith
                              Settings.Default
                              (MeshOptions.withSize (number 2.0) MeshOptions.usual)
                              shapes
                      )

                  let fine = refined 1 3 mesh
                  requireSameBody 1e-9 mesh fine
                  near 1e-9 (Mesh.measure fine) (3.0 * Math.PI) "π (2² - 1²)"
          }
          test "a crack stays open, and its tip where it was" {
              for mesh in [ square 4; cube 2 ] do
                  let cracked = get (Mesh.cutAlong (where "y == 0.5 and x < 0.5") mesh)
                  let fine = refined 2 4 cracked
                  requireSameBody 1e-11 cracked fine
                  near 1e-11 (Mesh.boundaryMeasure fine) (2.0 * float mesh.Dimension + 1.0) "the sides and both faces"
          }
          test "naming a group on a refined mesh keeps its history" {
              for mesh in [ square 2; cube 2 ] do
                  let once = get (Mesh.refineCells [ 0; 1 ] mesh)
                  let named = get (Mesh.withFacetGroup "end" (side "xmin") once)
                  // No centre of an original facet meets this, though some of their parts' do.
                  refused Code.EmptySelection (Mesh.selectFacets (where "x == 0 and y < 0.2") named)
                  let twice, namedTwice = refined 5 2 once, refined 5 2 named

                  Expect.equal
                      (namedTwice.Points, namedTwice.FacetCount)
                      (twice.Points, twice.FacetCount)
                      "the same cuts"

                  near 1e-12 (extentOf "end" namedTwice) 1.0 "the group"
          }
          test "a group on a cut through a solid's cell outlasts further refinement" {
              let once = get (Mesh.refineCells [ 0 ] (cube 1))
              let named = get (Mesh.withInnerFacetGroup "middle" (where "x == 0.5") once)
              near 1e-12 (extentOf "middle" (refined 1 2 named)) 1.0 "the group"
          }
          test "a group of cells goes to their parts" {
              let fine =
                  refined
                      3
                      5
                      (get (Mesh.withCellGroup "left" (get (Mesh.selectCells (where "x < 0.5") (square 2))) (square 2)))

              near 1e-12 (Overlays.areaOf "left" fine) 0.5 "its area"
          } ]
