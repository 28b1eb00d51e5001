/// The example scripts run, and so does the quick part of the paper's checks.
module Sbfem.Tests.DocumentTests

open System
open System.IO
open System.Text.RegularExpressions
open Expecto

let private requireRuns (script: string) =
    let references =
        [ "MathNet.Numerics"; "Sbfem.Core"; "FsCheck"; "Sbfem.Generators" ]
        |> List.map (fun name -> $"-r:{Path.Combine(AppContext.BaseDirectory, name)}.dll")

    let code, output =
        withFile "script.fsx" (utf8 (Regex.Replace(script, "^#[Ir] .*$", "", RegexOptions.Multiline))) (fun path ->
            run "dotnet" ("fsi" :: references @ [ path ]) [])

    Expect.equal code 0 output
    output

[<Tests>]
let tests =
    testList
        "documents"
        [ test "the example script explores a cell" {
              Expect.stringContains
                  (requireRuns (File.ReadAllText(Path.Combine(root, "examples", "explore.fsx"))))
                  "exponent   3.0000"
                  "the exponent of the cubics"
          }
          test "the example script makes an image, whose pores are tortuous" {
              let printed = requireRuns (File.ReadAllText(Path.Combine(root, "examples", "porous.fsx")))

              Expect.stringContains
                  (File.ReadAllText(Path.Combine(root, "docs", "images.md")))
                  (printed.ReplaceLineEndings "\n")
                  "the manual"
          }
          test "the example script bends a piezoelectric strip as the closed form says" {
              Expect.stringContains
                  (requireRuns (File.ReadAllText(Path.Combine(root, "examples", "piezo.fsx"))))
                  "potential"
                  "it ends"
          }
          test "the manual lists every diagnostic code" {
              let page = File.ReadAllText(Path.Combine(root, "docs", "diagnostics.md"))

              for name in Enum.GetNames<Sbfem.DiagnosticCode>() do
                  Expect.stringContains page $"`{Text.Json.JsonNamingPolicy.KebabCaseLower.ConvertName name}`" name
          }
          test "the paper's coarser rows come out" {
              Expect.isEmpty (Sbfem.PaperChecks.Tables.compute true |> List.choose _.Drift) "rows that drifted"
          } ]
