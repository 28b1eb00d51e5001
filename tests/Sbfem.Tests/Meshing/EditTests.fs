/// Edits say where their cells and facets came from, and groups keep to the cells that were meant.
module Sbfem.Tests.EditTests

open Expecto
open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Core.Model
open Sbfem.Core.Solving
open Sbfem.Generators

let private edits (mesh: Mesh) =
    [ Subdivision.refine Work.Serial mesh
      Subdivision.split mesh 2
      Editing.remove mesh [| 0 |]
      Editing.cut mesh ([| 0 .. mesh.FacetCount - 1 |] |> Array.filter (mesh.IsBoundary >> not) |> Array.truncate 1) ]

/// A U, which no point sees whole; the square in its notch; and a square beside it.
let private corners =
    [ for x, y in [ 0, 0; 3, 0; 3, 3; 2, 3; 2, 1; 1, 1; 1, 3; 0, 3; 6, 0; 6, 3 ] -> Point(float x, float y) ]

let private u, notch, beside = [ 0..7 ], [ 5; 4; 3; 6 ], [ 1; 8; 9; 2 ]

let private areaOf name mesh = Mesh.measure (get (Mesh.remove (Selection.negate (side name)) mesh))

/// A sequence that is empty the second time.
let private once (items: 'T list) =
    let queue = System.Collections.Generic.Queue items

    seq {
        while queue.Count > 0 do
            queue.Dequeue()
    }

[<Tests>]
let tests =
    testList
        "edits"
        [ forAll "each cell lies in its origin, and the parts of a facet add up to it" 12 Meshes.any (fun case ->
              let mesh = case.Mesh

              for edited in (if mesh.CellCount > 1 then edits mesh else []) do
                  for cell, origin in Array.indexed edited.CellOrigin do
                      Expect.equal (Mesh.locate edited.Mesh.Centres[cell] mesh) (Some origin) "the cell's origin"

                  for origin, parts in
                      Array.groupBy (Array.get edited.FacetOrigin) [| 0 .. edited.Mesh.FacetCount - 1 |] do
                      if origin >= 0 && mesh.IsBoundary origin then
                          near
                              1e-9
                              (Array.sumBy (Measures.facet edited.Mesh) parts)
                              (Measures.facet mesh origin)
                              "the parts")

          test "refining hands materials and conditions down, where selecting again would pick others" {
              // On 2 × 2 squares the conditions pick the left half and the whole side; on 4 × 4, less.
              let problem =
                  diffusion 2 (square 2)
                  |> conducting (where "x < 0.3") 4.0
                  |> holding (side "xmin") (number 0.0)
                  |> holding (where "x == 1 and y > 0.2") (number 1.0)

              let work = Work.Serial
              let refine (setup: Setup) = setup.On(Subdivision.refine work setup.Mesh)
              let fine = refine (refine (Setup.Create(work, problem, Inertia.Ignored)))
              let model = DiscreteModel.Create(work, OpenCells.make work fine, Settings.Default)
              let system, bodies = Static.assemble work Settings.Default model
              use _ = system

              let data =
                  Static.solveLoadCase
                      work
                      (system, bodies)
                      (System.Diagnostics.Stopwatch())
                      problem
                      (model, Particulars(model.Count, model.Components))

              near 1e-10 data.Totals.Energy (1.0 / (0.5 / 4.0 + 0.5)) "two conductors in series"
              Expect.equal (fine.Select(side "xmax")).Length 8 "the facets of a side, after two edits"
          }

          test "a cell keeps its index when an earlier one is cut up" {
              let mesh = get (Mesh.ofPolygons corners [ u; notch; beside ])
              above 3.0 (float mesh.CellCount) "the U is cut up"

              for given in [ mesh; get (Mesh.merge mesh) ] do
                  for cell, area in [ 0, 7.0; 1, 2.0; 2, 9.0 ] do
                      near 1e-12 (areaOf "a" (get (Mesh.withCellGroup "a" [ cell ] given))) area "the group's area"

              let located = (Mesh.locate (Point(2.5, 2.5)) mesh).Value
              near 1e-12 (areaOf "a" (get (Mesh.withCellGroup "a" [ located ] mesh))) 7.0 "an index that the mesh gave"
          }

          test "a dropped cell moves the indices, which is said, and leaves the source numbers" {
              let mesh = get (Mesh.ofPolygons corners [ u; notch; notch; beside ])
              warnsAs (Code.CellsDropped, [ "Cell 2 was dropped" ]) mesh.Diagnostics
              near 1e-12 (areaOf "a" (get (Mesh.withSourceCellGroup "a" [ 3L ] mesh))) 9.0 "the group's area"
              refused Code.InvalidValue (Mesh.withSourceCellGroup "a" [ 3L; 7L ] mesh)

              let sourceArea (number: int64) (mesh: Mesh) =
                  areaOf "a" (get (Mesh.withSourceCellGroup "a" [ number ] mesh))

              near 1e-12 (sourceArea 2L mesh) 2.0 "a repeated cell stands for its twin"
              let rest = mesh |> Mesh.remove (where "x > 3") |> Result.bind Mesh.refine |> get
              near 1e-12 (sourceArea 2L rest) 2.0 "after edits too"

              near
                  1e-12
                  (areaOf "a" (get (Mesh.withSourceCellGroup "a" [ 0L; 3L ] rest)))
                  7.0
                  "a removed cell is passed over"
          }

          test "sequences are read once" {
              let mesh = get (Mesh.ofPolygons (once corners) (once [ once u; once beside ]))
              near 1e-12 (areaOf "a" (get (Mesh.withCellGroup "a" (once [ 1 ]) mesh))) 9.0 "a group"
              let solid = Mesh.ofSolids (once (Point.Zero :: List.init 3 Point.Axis)) (once [ once [ 0..3 ] ])
              near 1e-12 (Mesh.measure (get solid)) (1.0 / 6.0) "a tetrahedron"
              Expect.equal (get (Mesh.tree (once [ 0.0; 0.0 ]) (once [ 1.0; 1.0 ]) (number 0.5))).CellCount 4 "a tree"
          } ]
