/// Feeds damaged samples to every parser. Each must give a result or a clear error, soon and in little memory.
module Sbfem.Tests.Fuzz

open System
open System.IO
open System.Threading.Tasks
open Expecto
open Sbfem.Core

let private oneThread = { Settings.Default with Threads = 1 }

/// The samples are a few thousand bytes long.
let private mostBytes = 200_000_000L

let private patience = TimeSpan.FromSeconds 60.0

let private ofMesh path =
    Mesh.loadWith oneThread None path
    |> Result.bind (fun mesh -> Solver.run oneThread (dirichlet 1 (number 1.0) mesh))
    |> Result.map ignore

/// A sound file may ask for a large problem, as split = 255 does. That is read and not solved.
let private ofProblem path =
    ProblemFile.load path
    |> Result.bind (fun file ->
        if file.Problem.Mesh.FacetCount > 2000 then
            Ok()
        else
            Solver.run oneThread file.Problem |> Result.map ignore)

let private targets =
    [| for path in Array.sort (Directory.GetFiles(sample "")) do
           match Path.GetExtension path with
           | ".geo" -> ()
           | ".sbfem" -> Path.GetFileName path, File.ReadAllBytes path, ResultFile.load >> Result.map ignore
           | ".toml" -> Path.GetFileName path, File.ReadAllBytes path, ofProblem
           | _ -> Path.GetFileName path, File.ReadAllBytes path, ofMesh
       "formula.txt",
       utf8 "if(x < 1 and not y >= 2e-3, sin(pi*x)^2, -atan2(y, 3.5) / max(1, hypot(x, z)))",
       (fun path -> Field.parse (File.ReadAllText path) |> Result.map ignore) |]

/// Whether the file was refused, or what went wrong.
let private attempt (folder: string) (seed: int) =
    let name, original, load = targets[seed % targets.Length]
    let path = Path.Combine(folder, "damaged " + name)
    File.WriteAllBytes(path, Mutations.mutate (Random seed) original)

    let work () =
        let before = GC.GetAllocatedBytesForCurrentThread()

        try
            match load path, GC.GetAllocatedBytesForCurrentThread() - before with
            | _, bytes when bytes > mostBytes -> Error $"it took {bytes / 1_000_000L} MB"
            | Ok(), _ -> Ok false
            | Error error, _ when error.Message.Length < 20 || error = Outcome.outOfMemory -> Error error.Message
            | Error _, _ -> Ok true
        with failure ->
            Error(string failure)

    let running = Task.Run work

    (if running.Wait patience then running.Result else Error "it hangs")
    |> Result.mapError (fun fault -> $"seed {seed}, {name}: {fault}")

let private outcomes (seeds: int seq) (onFault: string -> unit) =
    inFolder (fun folder ->
        File.Copy(sample "version-1.vtu", Path.Combine(folder, "version-1.vtu"))

        seeds |> Seq.countBy (attempt folder >> Result.mapError onFault) |> Map)

/// Prints each fault and the counts, and gives the exit code.
let run (first: int) (count: int) =
    let found = outcomes (seq { first .. first + count - 1 }) (printfn "%s")
    let total outcome = defaultArg (found.TryFind outcome) 0
    printfn $"{count} mutations: {total (Ok false)} read, {total (Ok true)} refused, {total (Error())} faults"
    min 1 (total (Error()))

[<Tests>]
let tests =
    testList
        "fuzz"
        [ for i, (name, _, _) in Array.indexed targets do
              test $"mutations of {name} give a result or a clear error" {
                  let found = outcomes [ for round in 0..299 -> i + round * targets.Length ] failtest
                  Expect.isTrue (found.ContainsKey(Ok true)) "some are refused"
              } ]
