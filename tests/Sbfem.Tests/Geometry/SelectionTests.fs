/// Selections that are joined by and, or and not.
module Sbfem.Tests.SelectionTests

open Expecto
open FsCheck.FSharp
open Sbfem.Core

type Logic =
    | Leaf of int
    | And of Logic * Logic
    | Or of Logic * Logic
    | Not of Logic

/// Each selection of facets of the unit square, with what it means for a facet's middle.
let private leaves: (Selection * (Point -> bool)) list =
    [ side "xmin", (fun p -> p.X = 0.0)
      Selection.both (Selection.Groups [ "ymin"; "xmax" ]) (Selection.where (fun p -> p.X > 0.5)),
      (fun p -> (p.Y = 0.0 || p.X = 1.0) && p.X > 0.5)
      // This holds only with the mesh's tolerance.
      where "y == 1 + 1e-9", (fun p -> p.Y = 1.0)
      where "x > 2", (fun _ -> false)
      Selection.where (fun p -> p.Y < 0.4), (fun p -> p.Y < 0.4)
      Selection.all, (fun _ -> true) ]

let rec private meaning logic =
    let join combine operator a b =
        let (first, p), (second, q) = meaning a, meaning b
        combine first second, fun point -> operator (p point) (q point)

    match logic with
    | Leaf i -> leaves[abs i % leaves.Length]
    | And(a, b) -> join Selection.both (&&) a b
    | Or(a, b) -> join Selection.either (||) a b
    | Not a -> Selection.negate (fst (meaning a)), snd (meaning a) >> not

[<Tests>]
let tests =
    testList
        "selections"
        [ forAll
              "and, or and not mean what they do in logic"
              200
              (ArbMap.defaults |> ArbMap.arbitrary<Logic>)
              (fun logic ->
                  let mesh, (selection, holds) = square 4, meaning logic

                  match mesh.BoundaryFacets() |> Array.filter (fun f -> holds (mesh.Facet(f).Middle.At)) with
                  | [||] -> refused Code.EmptySelection (Mesh.selectFacets selection mesh)
                  | expected -> Expect.equal (get (Mesh.selectFacets selection mesh)) expected "the facets")

          test "a group inside the body is narrowed, and not lost" {
              let mesh, left = square 4 |> naming "line" "y == 0.5", where "x < 0.5"
              let count selection = (get (Mesh.selectFacets selection mesh)).Length
              Expect.equal (count (Selection.both left (side "line"))) 2 "with a condition"

              Expect.equal
                  (count (Selection.both (side "line") (Selection.negate (side "xmin"))))
                  4
                  "less another group"

              Expect.equal (count (Selection.either (side "line") (side "xmin"))) 8 "with another group"
          }

          test "cells are joined too, and a wrong name is refused in any part" {
              let mesh = get (Mesh.withCellGroup "first" [ 0; 1 ] (square 2))
              Expect.equal (get (Mesh.selectCells (Selection.negate (side "first")) mesh)) [| 2; 3 |] "the others"
              refused Code.UnknownGroup (Mesh.selectCells (Selection.either (side "first") (side "frist")) mesh)
          } ]
