module Sbfem.Tests.ReaderTests

open System
open System.IO
open System.Text
open Expecto
open Sbfem.Core

/// Each holds the body from the origin to (2, 1) or (2, 1, 1), with its right half as group 2 and its left end as a group.
let private meshes =
    Directory.GetFiles(sample "")
    |> Array.map Path.GetFileName
    |> Array.filter (fun name ->
        not (name.EndsWith ".geo" || name.EndsWith ".toml" || name.EndsWith ".dxf" || name.EndsWith ".sbfem"))
    |> Array.filter (fun name -> not (name.StartsWith "wedge"))
    |> Array.sort

let private requireStrip (name: string) (mesh: Mesh) =
    MeshingTests.sound 2.0 (if mesh.Dimension = 2 then 6.0 else 10.0) mesh

    if not (name.EndsWith ".off") then
        let inlet = get (Mesh.selectFacets (side (if name.StartsWith "bar" then "5" else "INLET")) mesh)
        Expect.equal inlet (get (Mesh.selectFacets (side "xmin") mesh)) "the facet group"

        Expect.equal
            (get (Mesh.selectCells (side "2") mesh))
            (get (Mesh.selectCells (where "x > 1") mesh))
            "the cell group"

let private isText (bytes: byte[]) = bytes |> Array.forall (fun b -> b >= 9uy && b < 127uy)

let private savedOtherwise: (string -> byte[]) list =
    [ (fun text -> Array.append [| 0xEFuy; 0xBBuy; 0xBFuy |] (utf8 (text.Replace("\n", "\r\n"))))
      (fun text -> Array.append [| 0xFFuy; 0xFEuy |] (Encoding.Unicode.GetBytes text))
      (fun text -> Array.append [| 0xFEuy; 0xFFuy |] (Encoding.BigEndianUnicode.GetBytes text))
      (fun text -> utf8 (text.Replace(" ", " \t") + "\n\n")) ]

let private gmsh (nodes: string list) (element: string) =
    let points = nodes |> List.mapi (fun i node -> $"{i + 1} {node}\n") |> String.concat ""

    utf8
        $"$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n{nodes.Length}\n{points}$EndNodes\n$Elements\n1\n{element}\n$EndElements\n"

[<Tests>]
let tests =
    testList
        "files"
        [ for name in meshes do
              test $"{name} is read, saved and read back, however it is encoded" {
                  let bytes, mesh = File.ReadAllBytes(sample name), get (Mesh.load (sample name))
                  requireStrip name mesh

                  inFolder (fun folder ->
                      get (Mesh.save (Path.Combine(folder, "saved.vtu")) mesh)
                      requireStrip name (get (Mesh.load (Path.Combine(folder, "saved.vtu")))))

                  for save in (if isText bytes && not (name.Contains "zlib") then savedOtherwise else []) do
                      withFile
                          (name.ToUpperInvariant())
                          (save (Encoding.ASCII.GetString bytes))
                          (Mesh.load >> get >> requireStrip name)
              }
          test "a curved edge keeps its parabola, and a pressure follows it" {
              // By Archimedes, the segment on the hypotenuse has 2/3 of its base times its height.
              let bytes = gmsh [ "0 0 0"; "1 0 0"; "0 1 0"; "0.5 0 0"; "0.7 0.7 0"; "0 0.5 0" ] "1 9 0 1 2 3 4 5 6"
              let mesh = withFile "curved.msh" bytes (Mesh.load >> get)

              for same in [ mesh; get (Mesh.split 3 mesh); get (Mesh.refine mesh) ] do
                  near 1e-12 (Mesh.measure same) (0.5 + 0.8 / 3.0) "area"

              near
                  1e-9
                  (elastic 3 2.5 0.25 mesh
                   |> Problem.withBoundary Selection.all (BoundaryCondition.Pressure(number 2.0))
                   |> solve)
                      .Energy
                  (2.0 * Mesh.measure mesh)
                  "a uniform stress"
          }
          test "a cell too curved to be star-shaped is cut up and keeps its area" {
              let bytes =
                  gmsh
                      [ "0 0 0"; "4 0 0"; "4 0.3 0"; "0 0.3 0"; "2 1.5 0"; "4 0.15 0"; "2 1.8 0"; "0 0.15 0" ]
                      "1 16 0 1 2 3 4 5 6 7 8"

              near 1e-12 (Mesh.measure (withFile "arch.msh" bytes (Mesh.load >> get))) 1.2 "area"
          }
          test "a curved tetrahedron keeps its volume, and a linear field" {
              // Moving one edge's middle by b adds b · ∫ ∇(4 λ0 λ1) = b · (∇λ0 + ∇λ1) / 6.
              let bytes =
                  gmsh
                      [ "0 0 0"
                        "1 0 0"
                        "0 1 0"
                        "0 0 1"
                        "0.5 -0.1 -0.1"
                        "0.5 0.5 0"
                        "0 0.5 0"
                        "0 0 0.5"
                        "0 0.5 0.5"
                        "0.5 0 0.5" ]
                      "1 11 0 1 2 3 4 5 6 7 8 9 10"

              let mesh, u = withFile "curved.msh" bytes (Mesh.load >> get), formula "x + 2*y - z"
              near 1e-12 (Mesh.measure mesh) 0.2 "volume"
              below 1e-9 (errorOf (solve (dirichlet 2 u mesh)) [ u ]).Energy "error"
          }
          test "an Abaqus deck follows includes, and refuses a circle of them" {
              withFile "main.inp" (utf8 "*INCLUDE, INPUT=.\\part one.inp\n") (fun path ->
                  let part = Path.Combine(Path.GetDirectoryName path, "part one.inp")
                  File.Copy(sample "strip-polygons.inp", part)
                  requireStrip "strip" (get (Mesh.load path))
                  File.WriteAllText(part, "*include, input=main.inp\n")
                  refused Code.DamagedFile (Mesh.load path))
          }
          test "names survive XML, and those in another encoding than UTF-8 are refused when they are used" {
              let text = (File.ReadAllText(sample "strip-22.msh")).Replace("inlet", "Außen <&> €")
              let mesh = withFile "a.msh" (utf8 text) (Mesh.load >> get)

              let ansi =
                  withFile
                      "a.msh"
                      (CodePagesEncodingProvider.Instance.GetEncoding(1252).GetBytes text)
                      (Mesh.load >> get)

              near 1e-12 (Mesh.measure ansi) 2.0 "the other encoding's cells"
              refused Code.UnsupportedFile (Mesh.selectFacets (side "Au\uFFFDen <&> \uFFFD") ansi)

              withFile "b.vtu" [||] (fun path ->
                  Expect.contains
                      (Selection.facetGroups (get (Mesh.save path mesh |> Result.bind (fun () -> Mesh.load path))))
                      "Außen <&> €"
                      "name")
          }
          test "a format is told by its extension, and a deck may be named .msh" {
              let loadAs name original = withFile name (File.ReadAllBytes(sample original)) Mesh.load
              near 1e-12 (Mesh.measure (get (loadAs "A.MSH" "strip-polygons.inp"))) 2.0 "the deck"
              refusedAs (Code.UnsupportedFile, [ "\".txt\""; ".msh" ]) (loadAs "a.txt" "strip-22.msh")
              refused Code.DamagedFile (loadAs "a.vtu" "strip-22.msh")
              refused Code.UnsupportedFile (loadText "a.dwg" "AC1032")

              refusedAs
                  (Code.DamagedFile, [ "netCDF-4" ])
                  (withFile "a.e" (Array.append [| 0x89uy |] (utf8 "HDF\r\n")) Mesh.load)
          }
          test "faults in mesh files name the line and the mend" {
              refusedAs
                  (Code.UndefinedReference, [ "line 10"; "node 4" ])
                  (withFile "m.msh" (gmsh [ "0 0 0" ] "1 2 0 1 4 1") Mesh.load)

              refusedAs (Code.MissingFile, [ "nowhere.msh" ]) (Mesh.load "nowhere.msh")
          }
          test "nothing depends on the locale" {
              let before = Globalization.CultureInfo.CurrentCulture

              try
                  for name in [ "de-DE"; "tr-TR"; "sv-SE" ] do
                      Globalization.CultureInfo.CurrentCulture <- Globalization.CultureInfo name
                      meshes |> Array.iter (fun file -> requireStrip file (get (Mesh.load (sample file))))

                      refusedAs
                          (Code.OutsideBody, [ "(-0.5, 1.25)" ])
                          ((solve (get (ProblemFile.load (sample "version-1.toml"))).Problem).At(Point(-0.5, 1.25)))
              finally
                  Globalization.CultureInfo.CurrentCulture <- before
          } ]
