/// Tries the claims on thousands of problems: `dotnet run --project tests/Sbfem.Tests -- survey 2000`.
module Sbfem.Tests.Survey

open System.Linq
open Sbfem.Core
open Sbfem.Tests.Claims

type private Finding =
    { Measured: (string * float * float) list
      Warnings: Diagnostic list
      Tips: CrackTip list
      Failure: string option }

let private examine number =
    let recipe = Recipes.numbered number

    let finding =
        try
            let trial = Trial(recipe, { Settings.Default with Threads = 1 })

            { Measured = measure trial
              Warnings = trial.Plain.Solution.Diagnostics
              Tips = trial.Plain.Solution.CrackTips
              Failure = None }
        with failure ->
            { Measured = []; Warnings = []; Tips = []; Failure = Some failure.Message }

    let remarks =
        [ for name, error, _ in misses finding.Warnings finding.Measured -> $"{name} {Show.rough error}" ]
        @ Option.toList finding.Failure

    if not remarks.IsEmpty then
        System.Console.WriteLine(
            $"""{number}: {String.concat "; " remarks}{"\n"}    {System.Text.RegularExpressions.Regex.Replace($"%A{recipe}", @"\s+", " ")}"""
        )

    finding

/// The exit code: 1 if any problem had a silent miss, or failed.
let run first count =
    let findings =
        System.Collections.Concurrent.Partitioner
            .Create([| first .. first + count - 1 |], true)
            .AsParallel()
            .Select(examine)
            .ToArray()

    let tally test = findings |> Array.filter test |> Array.length
    let silent = tally (fun f -> not (misses f.Warnings f.Measured).IsEmpty)

    for name, own in
        findings |> Seq.filter _.Warnings.IsEmpty |> Seq.collect _.Measured |> Seq.groupBy (fun (name, _, _) -> name) do
        let _, worst, most = own |> Seq.maxBy (fun (_, error, _) -> error)

        printfn
            $"%-38s{name} worst %-10s{Show.rough worst} allowed %-8s{Show.rough most} missed {(misses [] (List.ofSeq own)).Length}"


    for text, times in
        findings |> Seq.collect (_.Warnings >> List.map (_.Code >> string) >> List.distinct) |> Seq.countBy id do
        printfn $"%5d{times} × {text}"

    let tips = findings |> Seq.collect _.Tips |> Array.ofSeq

    printfn
        $"{tips.Length} crack tips, {tips.Count(fun tip -> tip.Reason.IsSome)} with a reason in place of their strength"

    printfn
        $"{count} problems: {silent} silent misses, {tally (_.Warnings.IsEmpty >> not)} with a warning, {tally _.Failure.IsSome} failed"

    min 1 (silent + tally _.Failure.IsSome)
