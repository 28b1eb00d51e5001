module Sbfem.Tests.ReaderTests

open System
open System.IO
open System.Text
open Expecto
open Sbfem.Core

let private sample (name: string) = Path.Combine(root, "tests", "samples", name)

/// Each holds the body from the origin to (2, 1) or (2, 1, 1), with its right half as group 2 and its left end as a group.
let private meshes =
    Directory.GetFiles(sample "")
    |> Array.map Path.GetFileName
    |> Array.filter (fun name -> not (name.EndsWith ".geo" || name.EndsWith ".toml"))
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

let private mutate (random: Random) (bytes: byte[]) =
    let lines () = Encoding.Latin1.GetString(bytes).Split '\n'

    match random.Next 5 with
    | 0 -> bytes[.. random.Next bytes.Length]
    | 1 -> bytes |> Array.map (fun b -> if random.Next bytes.Length < 2 then b ^^^ (1uy <<< random.Next 8) else b)
    | 2 ->
        let all = lines ()
        let i, j = random.Next all.Length, random.Next all.Length

        Encoding.Latin1.GetBytes(
            String.Join(
                '\n',
                all
                |> Array.permute (fun k ->
                    if k = i then j
                    elif k = j then i
                    else k)
            )
        )
    | 3 -> Encoding.Latin1.GetBytes(String.Join('\n', Array.removeAt (random.Next(lines().Length)) (lines ())))
    | _ ->
        let text = Encoding.Latin1.GetString bytes
        let numbers = RegularExpressions.Regex.Matches(text, "[0-9]+")

        let chosen, others =
            numbers[random.Next numbers.Count],
            [| "0"; "1"; "2"; "3"; "7"; "-1"; "42"; "2000000000"; "99999999999999"; "1e400" |]

        Encoding.Latin1.GetBytes(
            text.Remove(chosen.Index, chosen.Length).Insert(chosen.Index, others[random.Next others.Length])
        )

/// Any exception other than Sbfem's own error fails the test.
let private survives (name: string) (runs: int) (load: string -> Result<unit, SbfemError>) =
    inFolder (fun folder ->
        let original, path = File.ReadAllBytes(sample name), Path.Combine(folder, name)
        File.Copy(sample "version-1.vtu", Path.Combine(folder, "version-1.vtu"))

        let isRefused seed =
            File.WriteAllBytes(path, mutate (Random seed) original)

            match
                (try
                    load path
                 with failure ->
                     failtest $"seed {seed}: {failure}")
            with
            | Ok() -> false
            | Error error -> error.Message.Length > 20

        above 0.0 (float (List.filter isRefused [ 1..runs ]).Length) "some mutations are refused")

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

              test $"mutations of {name} give a mesh or a clear error" {
                  survives
                      name
                      300
                      (Mesh.load
                       >> Result.bind (fun mesh -> Solver.solve (dirichlet 1 (number 1.0) mesh))
                       >> Result.map ignore)
              }
          test "mutations of a problem file give a result or a clear error" {
              survives
                  "version-1.toml"
                  600
                  (ProblemFile.load >> Result.bind (fun file -> Solver.solve file.Problem) >> Result.map ignore)
          }
          test "mutations of a formula give a formula or a clear error" {
              let text = utf8 "if(x <= 1 and not y == 2.5e-1,\n -hypot(x, y)^2 / 3,\n atan2(y, 1) * pi)"

              let outcomes =
                  List.init 3000 (fun seed ->
                      Formula.Parse(Encoding.Latin1.GetString(mutate (Random seed) text))
                      |> Result.map (fun f -> f.GradientAt(Point(0.5, 0.5))))

              Expect.exists outcomes _.IsOk "some are formulas"

              Expect.all
                  outcomes
                  (function
                  | Error error -> error.Message.Contains "at character"
                  | Ok _ -> true)
                  "every error names its place"
          }
          test "a problem file of version 1 still gives its answer" {
              let file = get (ProblemFile.load (sample "version-1.toml"))
              below 1e-10 (errorOf (solve file.Problem) file.Exact.Value).Energy "error"
              Expect.equal (file.Probes.Length, file.Lines.Head.Points, file.Problem.Order) (1, 3, 3) "the rest of it"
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
                  refused [ "circle" ] (Mesh.load path))
          }
          test "names survive Windows-1252, and XML" {
              let text = (File.ReadAllText(sample "strip-22.msh")).Replace("inlet", "Außen <&> €")

              let mesh =
                  withFile
                      "a.msh"
                      (CodePagesEncodingProvider.Instance.GetEncoding(1252).GetBytes text)
                      (Mesh.load >> get)

              withFile "b.vtu" [||] (fun path ->
                  Expect.contains
                      (Selection.facetGroups (get (Mesh.save path mesh |> Result.bind (fun () -> Mesh.load path))))
                      "Außen <&> €"
                      "name")
          }
          test "a result file is a mesh of the same body, and a failed write leaves nothing" {
              inFolder (fun folder ->
                  for mesh in
                      [ get (Mesh.voronoi [ 0.0; 0.0 ] [ 1.0; 1.0 ] 7 1)
                        cube 2
                        get (Mesh.voronoi [ 0.0; 0.0; 0.0 ] [ 1.0; 1.0; 1.0 ] 3 1) ] do
                      get (
                          ResultFile.save
                              (Path.Combine(folder, "r.pvtu"))
                              None
                              (solve (dirichlet 2 (formula "x") mesh))
                      )

                      let tiles = get (Mesh.loadWith Settings.Default (Some true) (Path.Combine(folder, "r.pvtu")))
                      near 1e-9 (Mesh.measure tiles) 1.0 "measure"
                      near 1e-9 (Mesh.boundaryMeasure tiles) (Mesh.boundaryMeasure mesh) "boundary"

                  let failing = Action<Stream>(fun stream -> raise (IOException $"disk full at {stream.Position}"))
                  refused [ "disk full" ] (Files.write (Path.Combine(folder, "half.vtu")) failing)
                  Expect.equal (Directory.GetFiles folder).Length 2 "only the list and its piece")
          }
          test "faults in files name the line and the mend" {
              let problem text =
                  withFile
                      "p.toml"
                      (utf8 ("[mesh]\ngrid = { min = [0, 0], max = [1, 1], cells = [2, 2] }\n" + text))
                      ProblemFile.load

              refused [ "line 4"; "Did you mean \"conductivity\"" ] (problem "[[material]]\nconductivty = 2")
              Expect.isOk (problem "split =\u00A02") "a no-break space, as copied from a web page"
              refused [ "line 4"; "with a point" ] (problem "[[material]]\nsource = 0,5")
              refused [ "line 3"; "value and flux" ] (problem "[[boundary]]\nvalue = 1\nflux = 2")
              refused [ "line 4"; "outside" ] (problem "[output]\nprobes = [[3, 3]]")
              refused [ "p.toml" ] (problem ("split = " + String('[', 100000)))
              refused [ "version 2" ] (withFile "p.toml" (utf8 "version = 2\nnovelty = 1") ProblemFile.load)
              refused [ "line 10"; "node 4" ] (withFile "m.msh" (gmsh [ "0 0 0" ] "1 2 0 1 4 1") Mesh.load)
              refused [ "nowhere.msh"; "no such file" ] (Mesh.load "nowhere.msh")
          }
          test "nothing depends on the locale" {
              let before = Globalization.CultureInfo.CurrentCulture

              try
                  for name in [ "de-DE"; "tr-TR"; "sv-SE" ] do
                      Globalization.CultureInfo.CurrentCulture <- Globalization.CultureInfo name
                      meshes |> Array.iter (fun file -> requireStrip file (get (Mesh.load (sample file))))

                      refused
                          [ "(-0.5, 1.25)" ]
                          ((solve (get (ProblemFile.load (sample "version-1.toml"))).Problem).At(Point(-0.5, 1.25)))
              finally
                  Globalization.CultureInfo.CurrentCulture <- before
          } ]
