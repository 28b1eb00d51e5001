namespace Sbfem.Core

open Sbfem.Core.Formats

/// What a problem file asks for.
[<NoEquality; NoComparison; RequireQualifiedAccess>]
type Analysis =
    /// See `Solver`.
    | Static
    /// The lowest modes, or those near a frequency; see `Modal`.
    | Modes of count: int * near: float option
    /// See `Transient`.
    | Transient of Schedule
    /// See `Homogenization`.
    | Homogenization
    /// See `ProblemFile.grow`.
    | Growth of GrowthPlan

/// The [modes], [transient], [homogenize] and [growth] tables of a problem file.
module internal AnalysisTables =
    let private modes (value: TomlValue) : Analysis =
        let table = Toml.table [ "count"; "near" ] [] value
        let count = defaultArg (Toml.optional "count" Toml.whole table) 6

        if count < 1 || count > Limits.modes then
            (if count < 1 then Code.InvalidValue else Code.OverLimit).At(table.Place).Fail
                $"count is {count}; it must be from 1 to {Limits.modes}."

        Analysis.Modes(count, Toml.optional "near" Toml.number table)

    let private transient (physics: Physics) (refines: bool) (value: TomlValue) : Analysis =
        let table = Toml.table [ "end"; "initial"; "velocity"; "step"; "times"; "damping" ] [] value

        let fields (own: TomlValue) =
            if own.Data.IsList then
                Toml.list Toml.field own
            else
                let one = Toml.field own
                List.replicate (if Field.isZero one then physics.Components else 1) one

        let initial (own: TomlValue) =
            match own.Data with
            | TomlData.Text "steady" -> Schedule.withSteadyStart
            | _ -> Schedule.withInitial (fields own)

        let damping (own: TomlValue) =
            if not own.Data.IsTable then
                own.Fail
                    "Give damping = { mass = a, stiffness = b }. For a ratio z at the frequency f, take stiffness = z / (pi f)."

            let part (key: string) =
                defaultArg (Toml.optional key Toml.number (Toml.table [ "mass"; "stiffness" ] [] own)) 0.0

            Schedule.withDamping (part "mass") (part "stiffness")

        if value.Parameters.ContainsKey "t" then
            Code.ConflictingKeys.At(table.Place).Fail
                "t is the time here, and a parameter too. Give the parameter another name."

        let schedule =
            [ Toml.optional "initial" initial table
              Toml.optional "velocity" (fields >> Schedule.withVelocity) table
              Toml.optional "step" (Toml.number >> Some >> Schedule.withStep) table
              Toml.optional "times" (Toml.list Toml.number >> Schedule.withTimes) table
              Toml.optional "damping" damping table ]
            |> List.choose id
            |> List.fold (|>) (Schedule.until (Toml.number (Toml.required "end" table)))

        table.Within(fun () -> Schedule.require physics refines schedule)
        Analysis.Transient schedule

    let private growth (root: TomlValue) (value: TomlValue) : Analysis =
        let table = Toml.table [ "steps"; "length"; "paris"; "ratio"; "threshold"; "toughness" ] [] value
        let number (key: string) = Toml.optional key Toml.number table

        let law (paris: TomlValue) =
            let part (key: string) = Toml.number (Toml.required key (Toml.table [ "c"; "m" ] [] paris))

            { FatigueLaw.Paris(part "c", part "m") with
                Ratio = defaultArg (number "ratio") 0.0
                Threshold = defaultArg (number "threshold") 0.0
                Toughness = number "toughness" }

        let plan =
            { Steps = Toml.optional "steps" Toml.whole table
              Length = number "length"
              Law = Toml.optional "paris" law table }

        for given in (if plan.Law.IsNone then List.choose table.Find [ "ratio"; "threshold"; "toughness" ] else []) do
            Code.MissingKey.At(given.Place).Fail
                $"{given.Key} belongs to fatigue. Add paris = {{ c = ..., m = ... }}, or remove it."

        if
            (Toml.tables "crack" root).IsEmpty
            && Toml.tables "shape" root |> List.forall (fun shape -> (shape.Find "crack").IsNone)
        then
            Code.CannotGrow.At(table.Place).Fail
                "Only cracks that are given as a [[shape]] in 2D, or as a [[crack]] in a solid, can grow. Add one, or remove [growth]."

        table.Within plan.Require
        Analysis.Growth plan

    let read (physics: Physics) (root: TomlValue) : Analysis =
        match List.choose root.Find [ "modes"; "transient"; "growth"; "homogenize" ] with
        | first :: second :: _ ->
            Code.ConflictingKeys.At(second.Place).Fail
                $"[{first.Key}] and [{second.Key}] cannot be solved together. Keep one, and use another file for the other."
        | [ own ] when own.Key = "modes" && (root.Find "exact").IsSome ->
            Code.ConflictingKeys.At(own.Place).Fail "[exact] has no meaning for modes. Remove it."
        | [ own ] when own.Key = "homogenize" ->
            match own.Data with
            | _ when (root.Find "exact").IsSome ->
                Code.ConflictingKeys.At(own.Place).Fail "[exact] has no meaning for a periodic cell. Remove it."
            | TomlData.Table entries when entries.Count = 0 -> Analysis.Homogenization
            | _ ->
                Code.UnknownKey.At(own.Place).Fail
                    "[homogenize] is a table without keys. Keys of the whole problem, such as order, stand above the first table."
        | [ own ] when own.Key = "modes" -> modes own
        | [ own ] when own.Key = "transient" ->
            let has (key: string) = (root.Find key).IsSome
            transient physics (has "uncertainty" || has "accuracy" || not (has "order")) own
        | [ own ] -> growth root own
        | [] -> Analysis.Static
