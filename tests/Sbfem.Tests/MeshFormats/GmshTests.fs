module Sbfem.Tests.GmshTests

open Expecto
open Sbfem.Core

/// A tetrahedron with one corner, edge and face, each in group 1 of its dimension, and a face in group 2.
let private tetrahedron (elements: string list) (after: string) =
    let all = [ "1 15 1 1 4"; "2 1 1 1 1 2"; "3 2 1 1 1 2 3"; "4 2 1 2 2 3 4"; "5 4 1 1 1 2 3 4" ] @ elements

    $"""$MeshFormat;2.2 0 8;$EndMeshFormat;$Nodes;5;1 0 0 0;2 1 0 0;3 0 1 0;4 0 0 1;5 2 0 0;$EndNodes;$Elements;{all.Length};{String.concat ";" all};$EndElements;{after}"""
        .Replace(";", "\n")
    |> loadText "a.msh"
    |> get

let named () =
    tetrahedron [] "$PhysicalNames;4;0 1 \"tip\";1 1 \"hinge\";2 1 \"floor\" lower;3 1 \"body\";$EndPhysicalNames"

[<Tests>]
let tests =
    testList
        "gmsh"
        [ test "names may come last, and a named group also goes by its number" {
              let mesh = named ()

              Expect.equal
                  (Selection.cellGroups mesh, List.take 2 (Selection.facetGroups mesh))
                  ([ "body" ], [ "floor"; "2" ])
                  "listed"

              Expect.equal (extentOf "floor" mesh, extentOf "1" mesh, cellCountOf "1" mesh) (0.5, 0.5, 1) "members"
              Expect.isEmpty mesh.Diagnostics "warnings"
          }
          test "a name that is a number wins over another group's number" {
              let mesh = tetrahedron [] "$PhysicalNames;2;2 1 \"floor\";2 2 \"1\";$EndPhysicalNames"
              near 1e-12 (extentOf "1" mesh) (sqrt 3.0 / 2.0) "the slanted face"
          }
          test "a new group takes over a number, and does not add to it" {
              near 1e-12 (extentOf "1" (get (Mesh.withFacetGroup "1" (side "2") (named ())))) (sqrt 3.0 / 2.0) "area"
          }
          test "groups of points and edges are kept through edits" {
              for mesh in [ named (); get (Mesh.refine (named ())) ] do
                  Expect.equal
                      (Mesh.pointGroupSizes mesh, Mesh.edgeGroupSizes mesh)
                      ([ "tip", 1 ], [ "hinge", 1 ])
                      "listed"

                  Expect.equal (get (Mesh.pointsOfGroup "1" mesh)) [| Point(0.0, 0.0, 1.0) |] "points"
                  Expect.equal (get (Mesh.edgesOfGroup "hinge" mesh)) [| Point.Zero, Point(1.0, 0.0) |] "edges"
                  refused Code.UnknownGroup (Mesh.selectFacets (side "hinge") mesh)
          }
          test "Neper's node sets and phases are groups" {
              let mesh =
                  tetrahedron
                      []
                      "$NSets;1;x0;3;1;3;4;$EndNSets;$ElsetOrientations;1 rodrigues;$EndOrientations;$Groups;elset;1;1 7;$EndGroups"

              Expect.equal (extentOf "x0" mesh, cellCountOf "group=7" mesh) (0.5, 1) "members"
          }
          test "a line of no length in a group of edges does no harm" {
              Expect.equal (Mesh.measure (tetrahedron [ "6 1 1 7 2 2" ] "")) (Mesh.measure (named ())) "volume"
          }
          test "names that no element carries are warned of" {
              let text =
                  "$MeshFormat;2.2 0 8;$EndMeshFormat;$PhysicalNames;1;2 1 \"plate\";$EndPhysicalNames;"
                  + "$Nodes;3;1 0 0 0;2 1 0 0;3 0 1 0;$EndNodes;$Elements;1;1 2 2 0 1 1 2 3;$EndElements"

              warns Code.DoubtfulFile (get (loadText "a.msh" (text.Replace(";", "\n")))).Diagnostics
          }
          test "periodic links and loose surfaces are warned of" {
              warnsAs
                  (Code.NotApplied, [ "$Periodic" ])
                  (tetrahedron [] "$Periodic;1;0 1 2;1;1 2;$EndPeriodic").Diagnostics

              Expect.isEmpty (tetrahedron [] "$Periodic;0;$EndPeriodic").Diagnostics "no links"
              warnsAs (Code.NotRead, [ "element 6"; "\"9\"" ]) (tetrahedron [ "6 2 1 9 2 3 5" ] "").Diagnostics
          } ]
