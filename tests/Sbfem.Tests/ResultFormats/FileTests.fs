/// Problem files with their formulas, and result files.
module Sbfem.Tests.FileTests

open System
open System.IO
open System.Text
open Expecto
open Sbfem.Core
open Sbfem.Tests.Mutations

[<Tests>]
let tests =
    testList
        "problem and result files"
        [ test "mutations of a formula give a formula or a clear error" {
              let text = utf8 "if(x <= 1 and not y == 2.5e-1,\n -hypot(x, y)^2 / 3,\n atan2(y, 1) * pi)"

              let outcomes =
                  List.init 3000 (fun seed ->
                      Formula.Parse(Encoding.Latin1.GetString(mutate (Random seed) text))
                      |> Result.map (fun f -> f.GradientAt(Point(0.5, 0.5))))

              Expect.exists outcomes _.IsOk "some are formulas"

              Expect.all
                  outcomes
                  (function
                  | Error error ->
                      error.Diagnostic.Code = Code.InvalidFormula || error.Diagnostic.Code = Code.NotTransient
                  | Ok _ -> true)
                  "every error names its place"
          }
          test "a problem file of version 1 still gives its answer" {
              let file = get (ProblemFile.load (sample "version-1.toml"))
              below 1e-10 (errorOf (solve file.Problem) file.Exact.Value).Energy "error"

              Expect.equal
                  (file.Problem.Probes.Length, file.Lines.Head.Points, file.Problem.Order)
                  (1, 3, 3)
                  "the rest of it"
          }
          test "a problem file may have comments in any encoding, but not names of groups" {
              let load (encoding: Encoding) group =
                  let text =
                      $"# 20 °C außen\r\n[mesh]\r\ngrid = {{ min = [0, 0], max = [1, 1], cells = [1, 1] }}\r\n[[boundary]]\r\non = '{group}'\r\nvalue = 20"

                  withFile "p.toml" (Array.append (encoding.GetPreamble()) (encoding.GetBytes text)) ProblemFile.load
                  |> Result.bind (_.Problem >> Solver.solve)

              for encoding in [ Encoding.UTF8; Encoding.Unicode; Encoding.Latin1 ] do
                  near 1e-9 (valueAt (get (load encoding "xmin")) (Point(0.5, 0.5))) 20.0 encoding.WebName

              refused Code.UnsupportedFile (load Encoding.Latin1 "außen")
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
                  refused Code.FileAccess (Files.write (Path.Combine(folder, "half.vtu")) failing)
                  Expect.equal (Directory.GetFiles folder).Length 2 "only the list and its piece")
          }
          test "faults in files name the line and the mend" {
              let problem text =
                  withFile
                      "p.toml"
                      (utf8 ("[mesh]\ngrid = { min = [0, 0], max = [1, 1], cells = [2, 2] }\n" + text))
                      ProblemFile.load

              refusedAs (Code.UnknownKey, [ "line 4" ]) (problem "[[material]]\nconductivty = 2")
              refusedAs (Code.Syntax, [ "line 3" ]) (problem "split =\u00A02")
              refusedAs (Code.Syntax, [ "line 3" ]) (problem @"file = ""..\meshes\a.msh""")
              refused Code.Syntax (withFile "p.toml" (utf8 @"mesh.file = ""meshes\new.msh""") ProblemFile.load)
              refusedAs (Code.Syntax, [ "line 4" ]) (problem "[[material]]\nsource = 0,5")
              refusedAs (Code.ConflictingKeys, [ "line 3" ]) (problem "[[boundary]]\nvalue = 1\nflux = 2")
              refusedAs (Code.OutsideBody, [ "line 4" ]) (problem "[output]\nprobes = [[3, 3]]")
              refusedAs (Code.Syntax, [ "p.toml" ]) (problem ("split = " + String('[', 100000)))

              refusedAs
                  (Code.UnsupportedCombination, [ "version 2" ])
                  (withFile "p.toml" (utf8 "version = 2\nnovelty = 1") ProblemFile.load)
          } ]
