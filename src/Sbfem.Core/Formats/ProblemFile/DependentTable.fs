namespace Sbfem.Core.Formats

open Sbfem.Core

/// Fields of a problem file that may depend on the solution u: a formula, or { table } over u.
module internal DependentTable =
    let private overSolution (value: TomlValue) : Field =
        let given = Toml.required "table" (Toml.table [ "table"; "over" ] [] value)
        Toml.optional "over" (Toml.choice [ "u", () ]) value |> ignore

        let row (own: TomlValue) =
            match Toml.list Toml.number own with
            | [ at; height ] -> at, height
            | _ -> own.Fail "Each row of this table is a temperature and a value, as in [20, 50]."

        let rows = Array.ofList (Toml.list row given)
        given.Within(fun () -> SolutionField.ofRows rows)

    /// A property of a material or a surface.
    let property (value: TomlValue) : Field =
        match value.Data with
        | TomlData.Table _ -> overSolution value
        | TomlData.Text text ->
            let field = value.Within(fun () -> TimeField.ofText value.Parameters text)
            // The plain reading refuses t in its own words.
            if SolutionField.depends field && not field.IsTimed then field else Toml.field value
        | _ -> Toml.field value

    /// A source. Its table is over the time in a transient problem, unless it says otherwise.
    let source (load: TomlValue -> Field) (isTransient: bool) (value: TomlValue) : Field =
        let has (key: string) = (value.Find key).IsSome
        let isWritten = value.Find "table" |> Option.exists _.Data.IsList

        if has "over" || (isWritten && not isTransient && not (has "scale")) then
            overSolution value
        else
            load value
