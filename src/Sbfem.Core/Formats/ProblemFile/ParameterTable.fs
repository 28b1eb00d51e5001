namespace Sbfem.Core.Formats

open System
open Sbfem.Core

/// The [parameters] table of a problem file.
module internal ParameterTable =
    let private entriesOf (root: TomlValue) : TomlValue list =
        match root.Find "parameters" with
        | Some { Data = TomlData.Table entries } -> List.ofSeq entries
        | Some other -> other.Fail "parameters must be a table of names and values."
        | None -> []

    let names (root: TomlValue) : string list = entriesOf root |> List.map _.Key

    let private add
        (overrides: (string * string) list)
        (known: Map<string, string>)
        (entry: TomlValue)
        : Map<string, string> =
        let name = entry.Key

        if name = "" || not (Char.IsLetter name[0] && Seq.forall (fun c -> Char.IsLetterOrDigit c || c = '_') name) then
            entry.Fail
                $"{Show.quoted name} cannot be a parameter. A name starts with a letter, and has only letters, digits and _."

        if
            List.contains name [ "x"; "y"; "z"; "pi"; "e" ]
            || List.contains (name.ToLowerInvariant()) [ "and"; "or"; "not" ]
        then
            entry.Fail $"{name} already means something in formulas. Give the parameter another name."

        let given =
            match List.tryFindBack (fst >> (=) name) overrides with
            | Some(_, text) -> { entry with Place = $"the value set for {name}"; Data = TomlData.Text text }
            | None -> entry

        let field = if given.Data.IsText then LoadTable.field "" { given with Parameters = known } else Toml.field given

        match Field.constant field with
        | Some number -> known.Add(name, number.ToString("R", Globalization.CultureInfo.InvariantCulture))
        | None -> known.Add(name, Toml.text given)

    /// The document with its parameters. `overrides` take the place of those that it has of the same names.
    let apply (overrides: (string * string) list) (root: TomlValue) : TomlValue =
        match entriesOf root with
        | [] -> root
        | entries -> Toml.withParameters (List.fold (add overrides) Map.empty entries) root
