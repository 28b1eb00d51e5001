/// What a page draws: layers that fill the body and have its values, symbols, and faces to pick.
module Sbfem.Tests.LayerTests

open Expecto
open FsCheck.FSharp
open Sbfem.Core
open Sbfem.Core.Formats
open Sbfem.Html
open Sbfem.Tests.Texts

let private work = Settings.Default.Work

let private measureOf (layer: Layer) =
    layer.Simplices
    |> Array.chunkBySize layer.Corners
    |> Array.sumBy (fun corners ->
        let side (k: int) = layer.Points[corners[k]] - layer.Points[corners[0]]
        let area = (side 1).Cross(side 2)
        if corners.Length = 3 then area.Length / 2.0 else abs (area.Dot(side 3)) / 6.0)

/// Two materials in series, on one of several meshes and with room for more or fewer points.
let private holdsInSeries (kind: int, room: int) =
    let mesh =
        [ $"""order = 2; {grid "0, 0" "2, 1" "4, 3"}"""
          $"""order = 1; {grid "0, 0, 0" "2, 1, 1" "4, 2, 3"}"""
          "[[shape]]; box = { min = [0, 0], max = [2, 1] }"
          "[[shape]]; box = { min = [0, 0, 0], max = [2, 1, 1] }" ][kind]

    let solution =
        solved
            $"{mesh}; [[material]]; where = 'x > 1'; conductivity = 3; [[boundary]]; on = 'xmin'; value = 0; [[boundary]]; on = 'xmax'; flux = 6"

    let view = SolutionView.Of(solution, 300 * room, None)
    near 1e-9 (measureOf view.Surface.Layer) (if view.Interior.IsSome then 10.0 else 2.0) "the area"
    view.Interior |> Option.iter (fun own -> near 1e-9 (measureOf own.Layer) 2.0 "the volume")

    for own in view.Surface :: Option.toList view.Interior do
        let exact = own.Layer.Points |> Array.map (fun at -> min (6.0 * at.X) (4.0 + 2.0 * at.X))
        closeAll 1e-5 (List.ofArray own.Values[0]) (List.ofArray exact) "the values"
        closeAll 1e-3 [ Array.min own.Fluxes[0]; Array.max own.Fluxes[0] ] [ -6.0; -6.0 ] "the flux"

let private meshAndRoom =
    Arb.fromGenShrink (
        Gen.zip (Gen.choose (0, 3)) (Gen.choose (0, 30)),
        fun (kind, room) -> seq { for less in 0 .. room - 1 -> kind, less }
    )

let private slit (cells: int) = $"""order = 1; {grid "0, -1" "2, 1" $"{cells}, {cells}"}; cut = 'y == 0 and x < 1'"""

let private symbolsOf text = Symbols.ofProblem work 0.0 (get (fileOf text)).Problem

[<Tests>]
let tests =
    testList
        "pages"
        [ forAll "a layer fills the body, and has its values and fluxes" 12 meshAndRoom holdsInSeries
          test "a crack that opens later is not left joined" {
              let at (value: int) =
                  solved
                      $"{slit 4}; [[boundary]]; on = 'ymin'; value = -{value}; [[boundary]]; on = 'ymax'; value = {value}"

              let shut = SolutionView.Of(at 0, 5000, None)
              let opened = SolutionView.Of(at 1, 5000, Some shut)
              let layer = opened.Surface.Layer
              let mouth = [| 0 .. layer.Points.Length - 1 |] |> Array.filter (fun i -> layer.Points[i].Length < 1e-9)

              Expect.equal
                  (mouth |> Array.map (Array.get opened.Surface.Values[0] >> sign) |> Array.sort)
                  [| -1; 1 |]
                  "two faces"

              Expect.isTrue
                  (obj.ReferenceEquals(SolutionView.Of(at 2, 5000, Some opened).Surface.Layer, layer))
                  "the layer is shared"
          }
          test "a coarse layer keeps the body's measure, and the faces of its crack" {
              let sheet, _ = Clustering.coarse (get (fileOf (slit 80))).Problem.Mesh LayerOf.Cells 400
              near 0.01 (measureOf sheet) 4.0 "the area"
              Expect.isLessThan sheet.Points.Length 800 "the points"
              Expect.equal (sheet.Points |> Array.filter (fun at -> at.Length < 1e-9)).Length 2 "the mouth"

              let cube = (get (fileOf (grid "0, 0, 0" "1, 1, 1" "24, 24, 24"))).Problem.Mesh
              near 0.03 (measureOf (fst (Clustering.coarse cube LayerOf.Cells 1000))) 1.0 "the volume"

              near
                  0.03
                  (measureOf (fst (Clustering.coarse cube (LayerOf.Facets cube.IsBoundary) 500)))
                  6.0
                  "the surface"
          }
          test "symbols lie where their conditions act, and arrows point as the loads do" {
              let sets =
                  symbolsOf
                      $"""physics = 'plane-stress'; {grid "0, 0" "4, 1" "8, 2"}; [[boundary]]; on = 'xmin'; ux = 0; [[boundary]]; on = 'ymax'; where = 'x > 2'; pressure = 'x'; [[point]]; at = [4, 0]; force = [3, 0]"""

              for own in sets[0].Symbols do
                  Expect.equal (own.Shape, own.At.X, own.Outward.X) (SymbolShape.Cone, 0.0, -1.0) "a cone"

              let last = sets[1].Symbols |> Array.maxBy _.At.X

              for own in sets[1].Symbols do
                  Expect.isTrue (own.At.X > 2.0 && own.At.Y = 1.0) "on the loaded half"
                  close 1e-12 (own.Way - Point(0.0, -own.At.X / last.At.X)).Length 0.0 "the pressure"

              Expect.equal
                  (sets[2].Symbols |> Array.map (fun own -> own.At, own.Way))
                  [| Point(4.0, 0.0), Point(1.0, 0.0) |]
                  "the force"
          }
          test "each face of a part with no names can be selected" {
              let part =
                  "[[shape]]; polygon = [[0, 0], [5, 0], [5, 1], [3, 1], [3, 2], [5, 2], [5, 3], [0, 3]]; z = [0, 1]; [[shape]]; circle = { centre = [1.25, 1.5], radius = 0.5 }; z = [0, 1]; hole = true"

              let faces = (ModelView.create work (get (fileOf part)).Problem.Mesh 10_000).Faces
              Expect.equal (faces |> Array.choose _.Selection).Length 11 "ten planes and the bore"

              Expect.equal
                  (faces |> Array.find (fun face -> face.Shape.Kind = FaceKind.Cylinder)).Selection
                  (Some(None, Some "hypot(x - 1.25, y - 1.5) == 0.5"))
                  "the bore"
          }
          test "F# writes a page" {
              withFile "rod.html" [||] (fun path ->
                  (solved $"""{grid "0, 0" "2, 1" "2, 2"}; [[boundary]]; value = '3 * x'""").SaveHtml(path, "A rod")
                  Expect.stringContains (System.IO.File.ReadAllText path) "<strong>6" "the highest value")
          } ]
