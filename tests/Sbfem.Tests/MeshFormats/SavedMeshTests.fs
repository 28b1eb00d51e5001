module Sbfem.Tests.SavedMeshTests

open System
open System.IO
open Expecto
open Sbfem.Core
open Sbfem.Core.Formats

let private savedWith (change: byte[] -> byte[]) (mesh: Mesh) =
    withFile "m.vtu" [||] (fun path ->
        get (Mesh.save path mesh)
        File.WriteAllBytes(path, change (File.ReadAllBytes path))
        get (Mesh.load path))

let private saved = savedWith id

let private groupsOf mesh =
    [ for sizes in [ Mesh.cellGroupSizes; Mesh.facetGroupSizes; Mesh.edgeGroupSizes; Mesh.pointGroupSizes ] ->
          List.sort (sizes mesh) ]

let private grains () =
    let mesh = get (Mesh.voronoi [ 0.0; 0.0; 0.0 ] [ 1.0; 1.0; 1.0 ] 80 1)

    List.fold (fun all cell -> get (Mesh.withCellGroup $"grain {cell}" [ cell ] all)) mesh [ 0..79 ]
    |> Mesh.withFacetGroup "wall" (side "xmin")
    |> get

[<Tests>]
let tests =
    testList
        "saved meshes"
        [ test "a mesh's own cracks are read back without a warning, even where they part every cell" {
              for along, pieces in [ "y == 0.5 and x < 0.5", 1; "x > -1", 4 ] do
                  let mesh = saved (get (Mesh.cutAlong (where along) (square 2)))
                  Expect.equal (mesh.Diagnostics, Mesh.pieceCount mesh) ([], pieces) along
          }
          test "a 3D crack is read back whole, however narrow" {
              let block = get (Mesh.grid [ 0.0; 0.0; 0.0 ] [ 3.0; 3.0; 2.0 ] [ 3; 3; 2 ])

              let energy mesh =
                  (solve (diffusion 2 mesh |> holding (side "zmin") (number 0.0) |> holding (side "zmax") (number 1.0)))
                      .Energy

              for whole, along in
                  [ block, "z == 1 and 1 < x < 2 and 1 < y < 2"
                    block, "z == 1 and 1 < y < 2"
                    get (Mesh.voronoi [ 0.0; 0.0; 0.0 ] [ 1.0; 1.0; 1.0 ] 20 1), "x < 0.4 and 0.4 < y < 0.6" ] do
                  let mesh = get (Mesh.cutAlong (where along) whole)
                  let again = saved mesh
                  Expect.equal (again.FacetCount, again.PointCount) (mesh.FacetCount, mesh.PointCount) along
                  near 1e-9 (energy again) (energy mesh) along
          }
          test "the field data is read from a legacy file too" {
              let load coordinates =
                  let fingerprint =
                      SavedFields.fingerprint [| 0.0; 0.0; 0.0; 1.0; 0.0; 0.0; 0.0; 1.0; 0.0 |] [| 0; 1; 2 |]

                  ("# vtk DataFile Version 4.2;saved;ASCII;DATASET UNSTRUCTURED_GRID;FIELD FieldData 2;"
                   + $"sbfem:fingerprint 1 1 int;{fingerprint};points:the%%20tip 3 1 double;0 1 0;"
                   + $"POINTS 3 double;{coordinates};CELLS 1 4;3 0 1 2;CELL_TYPES 1;5")
                      .Replace(";", "\n")
                  |> loadText "a.vtk"
                  |> get

              Expect.equal (Mesh.pointGroupSizes (load "0 0 0 1 0 0 0 1 0")) [ "the tip", 1 ] "groups"
              warns Code.NotRead (load "0 0 0 1 0 0 0 2 0").Diagnostics
          }
          test "groups of every kind are read back, listed or not" {
              for mesh in [ GmshTests.named (); get (Mesh.load (sample "bar.exo")); grains () ] do
                  Expect.equal (groupsOf (saved mesh)) (groupsOf mesh) "groups"

              let again = saved (GmshTests.named ())

              Expect.equal
                  (extentOf "1" again, get (Mesh.edgesOfGroup "1" again))
                  (0.5, [| Point.Zero, Point(1.0, 0.0) |])
                  "numbers"
          }
          test "each of many groups keeps its own cell" {
              let mesh = grains ()
              let again = saved mesh
              let centreOf name (owner: Mesh) = owner.Centroids[(get (Mesh.selectCells (side name) owner))[0]]

              for name in Selection.cellGroups mesh do
                  below 1e-12 (centreOf name again - centreOf name mesh).Length name
          }
          test "a node set that fills cells still holds them" {
              let deck =
                  "*Node;1,0,0;2,1,0;3,2,0;4,0,1;5,1,1;6,2,1;*Element,type=CPS4;1,1,2,5,4;2,2,3,6,5;*Nset,nset=hot;1,2,4,5"

              let mesh = saved (get (loadText "a.inp" (deck.Replace(";", "\n"))))

              near
                  1e-12
                  (solve (diffusion 2 mesh |> holding (side "hot") (number 1.0) |> holding (side "xmax") (number 0.0)))
                      .Energy
                  1.0
                  "energy"
          }
          test "field data is not trusted once another program has moved a point" {
              let move (bytes: byte[]) =
                  let at = MemoryExtensions.IndexOf(ReadOnlySpan bytes, ReadOnlySpan(BitConverter.GetBytes 1.0))
                  Array.blit (BitConverter.GetBytes 1.5) 0 bytes at 8
                  bytes

              let mesh = savedWith move (GmshTests.named ())
              warns Code.NotRead mesh.Diagnostics
              Expect.equal (Selection.pointGroups mesh, Selection.cellGroups mesh) ([], [ "body" ]) "groups"
          } ]
