module Sbfem.Tests.ImageTests

open System
open System.IO
open Expecto
open FsCheck.FSharp
open Sbfem.Core

/// An image whose pixels are 0 or 1. x runs fastest, and the first row is the top one.
type Picture =
    { Size: int list
      Pixels: int list }

    member picture.Mesh options =
        get (Mesh.ofPixels Settings.Default options picture.Size (Array.get (Array.ofList picture.Pixels) >> float))

/// Both values occur. It shrinks by clearing pixels.
let pictures dimension widest =
    let generate =
        gen {
            let! size = Gen.listOfLength dimension (Gen.choose (2, widest))
            let! rest = Gen.listOfLength (List.reduce (*) size - 2) (Gen.choose (0, 1))
            return { Size = size; Pixels = 0 :: 1 :: rest }
        }

    let cleared picture =
        seq {
            for i, value in List.skip 2 (List.indexed picture.Pixels) do
                if value = 1 then { picture with Pixels = List.updateAt i 0 picture.Pixels }
        }

    Arb.fromGenShrink (generate, cleared)

let private import options path = Mesh.import Settings.Default options path

/// The group holds the pixels that pass a test of their column, their row from the top, and their layer, and no others.
let private requireGroup name (rows: int) isIn (mesh: Mesh) =
    let own, top = set (get (Mesh.selectCells (side name) mesh)), mesh.Bounds.Max

    for x in 0 .. int top.X - 1 do
        for y in 0 .. rows - 1 do
            for z in 0 .. max 1 (int top.Z) - 1 do
                let at =
                    Point(float x + 0.5, float (rows - y) - 0.5, (if mesh.Dimension = 2 then 0.0 else float z + 0.5))

                Expect.equal (own.Contains (Mesh.locate at mesh).Value) (isIn x y z) $"pixel {x}, {y}, {z}"

/// What the samples show. They were written by Pillow, tifffile and NumPy.
let private isInWedge x y z = x + 2 * y + 3 * z < 20

let private samples =
    [ "wedge-1.png", "255"
      "wedge-16.png", "307"
      "wedge-palette.png", "#ff0000"
      "wedge-lzw.tif", "#ffffff"
      "wedge-fax.tif", "255"
      "wedge-palette.tif", "#ff0000"
      "wedge-tiles.tif", "#FF0000"
      "wedge-stack.tif", "300"
      "wedge.npy", "-5"
      "wedge.vti", "1" ]

let private wedge =
    Array.init (19 * 18 * 2) (fun i -> if isInWedge (i % 19) (i / 19 % 18) (i / 342) then 1.0 else 0.0)

let private ofRaw = MeshOptions.withPixels [ 19; 18; 2 ] MeshOptions.usual

let private balls =
    gen {
        let! size =
            Gen.choose (2, 3) |> Gen.bind (fun d -> Gen.listOfLength d (Gen.choose (1, (if d = 2 then 70 else 26))))

        let! centre = Gen.listOfLength 4 (Gen.choose (0, 12))
        return size, centre
    }

[<Tests>]
let tests =
    testList
        "images"
        [ for name, group in samples do
              test $"{name} stands upright" { get (Mesh.load (sample name)) |> requireGroup group 18 isInWedge }
          test "raw numbers of each length, even if they begin like a text" {
              let kinds: (float -> byte[]) list =
                  [ (fun v -> [| byte v |])
                    uint16 >> BitConverter.GetBytes
                    int >> BitConverter.GetBytes
                    float32 >> BitConverter.GetBytes ]

              for bytesOf in kinds do
                  withFile "a.raw" (Array.collect bytesOf wedge) (import ofRaw) |> get |> requireGroup "1" 18 isInWedge
          }
          forAll
              "the tree follows a ball's pixels, and its cells hold a linear field"
              25
              (Arb.fromGen balls)
              (fun (size, ball) ->
                  let isIn x y z =
                      pown (x - ball[0]) 2 + pown (y - ball[1]) 2 + pown z 2
                      <= pown (max ball[3] (ball[0] + ball[1]) + ball[2]) 2

                  let valueAt i =
                      if isIn (i % size[0]) (i / size[0] % size[1]) (i / size[0] / size[1]) then 1.0 else 0.0

                  let mesh =
                      get (
                          Mesh.ofPixels
                              Settings.Default
                              (MeshOptions.withSize (number 16.0) MeshOptions.usual)
                              size
                              valueAt
                      )

                  requireGroup "1" size[1] isIn mesh

                  near
                      1e-12
                      (Mesh.boundaryMeasure mesh)
                      (size |> List.sumBy (fun n -> 2.0 * float (List.reduce (*) size / n)))
                      "the surface"

                  near
                      1e-9
                      (solve (dirichlet 1 (formula "x + 2*y") mesh)).Energy
                      (5.0 * float (List.reduce (*) size))
                      "the energy")
          test "one phase takes few cells" {
              below
                  3000.0
                  (float
                      (get (
                          Mesh.ofPixels Settings.Default MeshOptions.usual [ 512; 512 ] (fun i ->
                              float (sign (i / 100_000)))
                      ))
                          .CellCount)
                  "cells"
          }
          test "a threshold, a spacing and a void, whose walls take a condition and whose box is saved" {
              let options =
                  MeshOptions.usual
                  |> MeshOptions.withThreshold 300.0
                  |> MeshOptions.withSpacing [ 2.0; 0.5 ]
                  |> MeshOptions.withVoid "light"

              let mesh = get (Mesh.ofPixels Settings.Default options [ 400; 3 ] (fun i -> float (i % 400)))

              near
                  1e-10
                  (solve (diffusion 1 mesh |> holding (side "xmin") (number 0.0) |> holding (side "light") (number 1.0)))
                      .Energy
                  (1.5 / 600.0)
                  "the flux"

              inFolder (fun folder ->
                  get (Mesh.save (Path.Combine(folder, "m.vtu")) mesh)

                  let cell =
                      get (Mesh.load (Path.Combine(folder, "m.vtu")))
                      |> Problem.create Diffusion
                      |> Homogenization.solve Settings.Default

                  near 1e-10 (get cell).Matrix[1, 1] 0.75 "along the strip")
          }
          test "pixels that VTK hides are no part of the body" {
              let array name values = $"""<DataArray type="UInt8" Name="{name}" format="ascii">{values}</DataArray>"""

              let text =
                  """<VTKFile type="ImageData"><ImageData WholeExtent="0 3 0 1 0 0" Origin="0 0 0" Spacing="1 2 1"><Piece Extent="0 3 0 1 0 0"><CellData>"""
                  + array "vtkGhostType" "0 0 32"
                  + array "phase" "1 1 1"
                  + "</CellData></Piece></ImageData></VTKFile>"

              near 1e-12 (Mesh.measure (get (loadText "a.vti" text))) 4.0 "two of three"
          }
          test "what cannot be meshed is refused" {
              Mesh.ofPixels Settings.Default MeshOptions.usual [ 20; 20 ] float
              |> refusedAs (Code.InvalidValue, [ "0 to 399" ])

              Mesh.ofPixels Settings.Default MeshOptions.usual [ 2; 2 ] (fun _ -> nan) |> refused Code.DamagedFile
              Mesh.ofPixels Settings.Default MeshOptions.usual [ 100_000; 100_000 ] float |> refused Code.OverLimit

              withFile "a.raw" (Array.create 700 1uy) (import ofRaw)
              |> refusedAs (Code.DamagedFile, [ "700 bytes"; "684" ])

              withFile "a.raw" (Array.create 700 1uy) Mesh.load |> refused Code.MissingKey
              import ofRaw (sample "strip.obj") |> refused Code.ConflictingKeys

              import (MeshOptions.withVoid "8" MeshOptions.usual) (sample "wedge-16.png")
              |> refusedAs (Code.UnknownGroup, [ "7, 307" ])
          }
          test "a damaged picture is refused, or read as it was" {
              for name, group in samples do
                  let bytes = File.ReadAllBytes(sample name)
                  withFile name bytes[.. bytes.Length / 2] Mesh.load |> refusedAs (Code.DamagedFile, [ name ])

                  for at in 0 .. 1 + bytes.Length / 60 .. bytes.Length - 1 do
                      match withFile name (Array.updateAt at (~~~bytes[at]) bytes) Mesh.load with
                      | Ok mesh when name.EndsWith ".png" -> requireGroup group 18 isInWedge mesh
                      | _ -> ()
          } ]
