module Sbfem.Tests.ExodusTests

open System
open System.Buffers.Binary
open Expecto
open Sbfem.Core
open Sbfem.Core.Meshes

let private word (value: int) = BitConverter.GetBytes(BinaryPrimitives.ReverseEndianness value)

let private text (value: string) =
    Array.concat [ word value.Length; utf8 value; Array.zeroCreate (-value.Length &&& 3) ]

/// A CDF-1 file of one element, in the old layout with all coordinates in one variable. Side set s holds `sides[s]`.
let private oneElement (kind: string) (space: int) (points: Point list) (sides: int list) =
    let variables =
        [ "coord",
          [ for axis in 0 .. space - 1 do
                for p in points -> p[axis] ]
          "connect1", List.map float [ 1 .. points.Length ]
          // A block may list its faces as well.
          "facconn1", List.map float [ 1..6 ]
          for s, side in List.indexed sides do
              $"elem_ss{s + 1}", [ 1.0 ]
              $"side_ss{s + 1}", [ float side ] ]

    let dimensions =
        [ for name, values in variables -> "length of " + name, values.Length ]
        @ [ "num_dim", space
            "num_nodes", points.Length
            "num_elem", 1
            "num_el_blk", 1
            "num_el_in_blk1", 1
            "num_nod_per_el1", points.Length
            "num_side_sets", sides.Length ]

    let header (start: int) =
        let offsets = variables |> List.scan (fun at (_, values) -> at + 8 * values.Length) start

        Array.concat
            [ "CDF\001"B
              word 0
              word 10
              word dimensions.Length
              for name, length in dimensions do
                  yield! [ text name; word length ]
              yield! [ word 0; word 0; word 11; word variables.Length ]
              for i, (name, _) in List.indexed variables do
                  yield!
                      [ text name
                        word 1
                        word i
                        word 12
                        word 1
                        text "elem_type"
                        word 2
                        text (if name = "connect1" then kind else "")
                        word 6
                        word 0
                        word offsets[i] ] ]

    let data =
        [ for _, values in variables do
              for value in values -> Array.rev (BitConverter.GetBytes value) ]

    withFile "a.e" (Array.concat (header (header 0).Length :: data)) Mesh.load

let private at (digits: string) = [ for p in digits.Split ' ' -> Point(float p[0..0], float p[1..1], float p[2..2]) ]

let private middleOf (name: string) (mesh: Mesh) =
    mesh.FacetCorners(Array.exactlyOne (get (Mesh.selectFacets (side name) mesh)))
    |> Array.map mesh.Point
    |> Polygons.mean

[<Tests>]
let tests =
    testList
        "exodus"
        [ // The middles of the sides, from the table of side numbers in the Exodus II manual (SAND92-2137).
          for kind, space, corners, first, middles in
              [ "HEX8", 3, "000 600 660 060 006 606 666 066", 1, "303 633 363 033 330 336"
                "tetra", 3, "000 600 060 006", 1, "202 222 022 220"
                "WEDGE", 3, "000 600 060 006 606 066", 1, "303 333 033 220 226"
                "PYRAMID5", 3, "000 600 660 060 336", 1, "312 532 352 132 330"
                "QUAD4", 2, "000 600 660 060", 1, "300 630 360 030"
                "TRI3", 2, "000 600 060", 1, "300 330 030"
                "TRI3", 3, "000 600 060", 1, "300 330 030"
                "TRI3", 3, "000 600 060", 3, "300 330 030"
                "SHELL4", 2, "000 600 660 060", 3, "300" ] do
              test $"the sides of {kind} in {space}D, from {first} on" {
                  let expected = at middles
                  let mesh = get (oneElement kind space (at corners) [ first .. first + expected.Length - 1 ])

                  expected
                  |> List.iteri (fun s middle ->
                      below 1e-12 (middleOf (string (s + 1)) mesh - middle).Length $"side {s + 1}")
              }
          test "upright edges come before those of the top" {
              // Lifting the middle of a top edge by 1 adds the integral of its shape function: a third of the top.
              let hexahedron = "000 200 220 020 002 202 222 022 100 210 120 010 001 201 221 021 103 212 122 012"
              near 1e-12 (Mesh.measure (get (oneElement "HEX20" 3 (at hexahedron) []))) (8.0 + 4.0 / 3.0) "a hexahedron"
              let wedge = "000 200 020 002 202 022 100 110 010 001 201 021 103 112 012"
              near 1e-12 (Mesh.measure (get (oneElement "WEDGE15" 3 (at wedge) []))) (4.0 + 2.0 / 3.0) "a wedge"
          }
          test "VTK's order of the edges is recognised" {
              let wedge = "000 200 020 002 202 022 100 110 010 103 112 012 001 201 021"
              near 1e-12 (Mesh.measure (get (oneElement "WEDGE" 3 (at wedge) []))) (4.0 + 2.0 / 3.0) "volume"
          }
          test "a node set and a side set with one number stay apart" {
              let mesh = get (Mesh.load (sample "bar.exo"))

              for name, x in [ "cold", 0.0; "5", 0.0; "sideset=5", 0.0; "nodeset=5", 2.0 ] do
                  Expect.equal (middleOf name mesh).X x name

              Expect.equal (Mesh.cellGroupSizes mesh, cellCountOf "block=2" mesh) ([ "1", 1; "steel", 2 ], 2) "blocks"
              Expect.equal (Array.sort (Mesh.sourceNumbers mesh)) [| 10L; 20L; 30L |] "the file's numbers"
          }
          test "faults are named" {
              refusedAs (Code.DamagedFile, [ "side 7" ]) (oneElement "TET4" 3 (at "000 100 010 001") [ 7 ])
              refusedAs (Code.NoCells, [ "only 1 line"; "HEX8" ]) (oneElement "BEAM2" 3 (at "000 100") [])
              refused Code.DamagedFile (withFile "a.e" (IO.File.ReadAllBytes(sample "bar.exo")).[..1400] Mesh.load)
          } ]
