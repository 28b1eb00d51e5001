namespace Sbfem.Core.Formats

open System.Collections.Generic
open Sbfem.Core
open Sbfem.Core.Solving

/// The temperatures that a problem file takes from others: { problem, reference, time }. Each of those is solved once, when it is first needed.
[<Sealed>]
type internal HeatSources(settings: Settings, path: string, read: TomlValue -> string -> ProblemFile) =
    let files, solved =
        Dictionary<string, TomlValue * ProblemFile>(),
        Dictionary<string * float option, Lazy<Solution * float option>>()

    /// The fields that are taken at the worst moment, each with its table, its file and its reference.
    let worst = ResizeArray<Field * TomlValue * string * float>()
    let mutable served: Problem option = None

    let stressedBy (heat: Solution) : Problem =
        let replaced (field: Field) =
            worst
            |> Seq.tryFind (fun (own, _, _, _) -> LanguagePrimitives.PhysicalEquality own field)
            |> Option.fold (fun _ (_, _, _, reference) -> heat.AsTemperature reference) field

        { served.Value with
            Materials =
                [ for own in served.Value.Materials -> { own with Temperature = Option.map replaced own.Temperature } ] }

    let solve (other: string) (file: ProblemFile) (time: float option) : Solution * float option =
        let ofStep (step: TimeStep) = step.Solution, Some step.Time

        match file.Analysis, time with
        | Analysis.Transient schedule, None -> ofStep (WorstMoment.find settings schedule file.Problem stressedBy)
        | Analysis.Transient schedule, Some at ->
            Fail.within other (fun () -> ofStep (WorstMoment.stepAt settings schedule file.Problem at))
        | _ -> Fail.within other (fun () -> Adaptive.solve settings file.Problem, None)

    static member PathOf(path: string, table: TomlValue) : string =
        Files.beside path (Toml.text (Toml.required "problem" (Toml.table [ "problem"; "reference"; "time" ] [] table)))

    member _.Temperature(table: TomlValue) : Field =
        let other, reference =
            HeatSources.PathOf(path, table), defaultArg (Toml.optional "reference" Toml.number table) 0.0

        if not (files.ContainsKey other) then files[other] <- table, read table other
        let file = snd files[other]

        let time =
            match file.Analysis, table.Find "time" with
            | _, None
            | Analysis.Transient _, Some { Data = TomlData.Text "worst" } -> None
            | Analysis.Transient schedule, Some given ->
                let at = Toml.number given
                given.Within(fun () -> Schedule.require Diffusion true (Schedule.withTimes [ at ] schedule))
                Some at
            | _, Some given ->
                Code.NotTransient.At(given.Place).Fail
                    $"{other} is steady, and has no time. Remove time, or give that file [transient]."

        solved.TryAdd((other, time), lazy (solve other file time)) |> ignore
        let field = Solution.Temperature(lazy (fst solved[(other, time)].Value), reference)
        if file.Analysis.IsTransient && time.IsNone then worst.Add((field, table, other, reference))
        field

    /// Checks the problem that takes the temperatures, and keeps it for the search of the worst moment.
    member _.Serve(own: Problem, analysis: Analysis) : unit =
        served <- Some own

        for KeyValue(other, (table, file)) in files do
            let heat, refusal = file.Problem, Code.UnsupportedCombination.At table.Place

            if
                heat.Mesh.Naming.Unit.IsSome
                && own.Mesh.Naming.Unit.IsSome
                && heat.Mesh.LengthUnit <> own.Mesh.LengthUnit
            then
                refusal.Fail
                    $"This problem's lengths are in {own.Mesh.LengthUnit.Value}, and those of {other} in {heat.Mesh.LengthUnit.Value}. Give both the same length_unit."

            if heat.IsAxisymmetric <> own.IsAxisymmetric then
                refusal.Fail $"Only one of this problem and {other} is axisymmetric. Make both so, or neither."

        for _, table, other, _ in worst do
            if not analysis.IsStatic || worst.Exists(fun (_, _, name, _) -> name <> other) then
                Code.MissingKey.At(table.Place).Fail
                    "The worst moment is found only for a static problem, and of one flow of heat. Give a time."

    member _.Inputs: string list =
        [ for _, file in files.Values do
              yield! file.InputFiles ]

    /// The worst moment if that is sought, or else the time that all the tables give.
    member _.Moment: Lazy<float option> =
        lazy
            (match Seq.tryHead worst with
             | Some(_, _, other, _) -> snd solved[(other, None)].Value
             | None -> solved.Keys |> Seq.choose snd |> Seq.distinct |> Seq.tryExactlyOne)
