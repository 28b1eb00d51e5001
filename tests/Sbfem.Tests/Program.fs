module Sbfem.Tests.Program

open Expecto

[<EntryPoint>]
let main arguments =
    match arguments with
    | [| "survey"; count |] -> Survey.run 1 (int count)
    | [| "survey"; count; first |] -> Survey.run (int first) (int count)
    | [| "shapes"; count |] -> Overlays.run 1 (int count)
    | [| "shapes"; count; first |] -> Overlays.run (int first) (int count)
    | [| "accuracy" | "estimate" as mode; count |] -> Honesty.run (mode = "accuracy") 1 (int count)
    | [| "accuracy" | "estimate" as mode; count; first |] -> Honesty.run (mode = "accuracy") (int first) (int count)
    | [| "parts"; count |] -> Jobs.survey 1 (int count)
    | [| "parts"; count; first |] -> Jobs.survey (int first) (int count)
    | [| "fuzz"; count |] -> Fuzz.run 0 (int count)
    | [| "fuzz"; count; first |] -> Fuzz.run (int first) (int count)
    // One at a time: the solver uses all cores itself.
    | _ -> runTestsInAssemblyWithCLIArgs [ Sequenced; No_Spinner; Colours 0 ] arguments
