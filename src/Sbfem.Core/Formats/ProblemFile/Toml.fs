namespace Sbfem.Core.Formats

open System
open Tomlyn.Syntax
open Sbfem.Core

[<NoEquality; NoComparison; RequireQualifiedAccess>]
type internal TomlData =
    | Number of float
    | Text of string
    | Flag of bool
    | List of TomlValue list
    | Table of ResizeArray<TomlValue>
    | Other

/// A value with the key and the line that it stands at.
and [<NoEquality; NoComparison>] internal TomlValue =
    { Key: string
      Place: string
      Data: TomlData
      // The text of each parameter that its formulas may use.
      Parameters: Map<string, string> }

    member value.Fail(cause: string) : 'T = Code.InvalidValue.At(value.Place).Fail cause
    member value.Within(compute: unit -> 'T) : 'T = Fail.within value.Place compute

    member value.Find(key: string) : TomlValue option =
        match value.Data with
        | TomlData.Table entries -> entries |> Seq.tryFind (fun entry -> entry.Key = key)
        | _ -> None

/// TOML documents with line numbers, and typed reading of them.
module internal Toml =
    let private hint (line: string) : string =
        if Text.RegularExpressions.Regex.IsMatch(line, @"=\s*-?\d+,\d") then
            "Decimals are written with a point."
        elif line.IndexOfAny [| '\u201C'; '\u201D'; '\u2018'; '\u2019' |] >= 0 then
            "Use straight quotation marks."
        elif line.Contains '\u00A0' then
            "It has a no-break space, as text from a web page may. Type a plain one."
        elif line.Contains '\\' then
            Files.WindowsPaths
        else
            "Check the TOML syntax: formulas and names go in quotes, numbers look like 0.5 or 1e-3, and a key is given once."

    let private syntax (path: string) : DocumentSyntax =
        // Tomlyn refuses the usual mark for bytes that are not UTF-8, even in a comment.
        let text = Files.readText(path).Replace('\uFFFD', Files.Undecoded)

        let document =
            try
                Tomlyn.Parsing.SyntaxParser.Parse(text, path, true)
            with
            | :? Tomlyn.TomlException
            | :? InvalidOperationException
            | :? ArgumentException as failure -> Code.Syntax.At(path).Fail $"It is not valid TOML. {failure.Message}"

        if document.HasErrors then
            let first = document.Diagnostics[0]
            let lines = text.Split '\n'
            let line = lines[Math.Clamp(first.Span.Start.Line, 0, lines.Length - 1)].Trim(' ', '\t')

            Code.Syntax.At($"{path}: line {first.Span.Start.Line + 1}").Fail
                $"{Show.quoted line} cannot be read ({Show.quoted first.Message}). {hint line}"

        document

    let read (path: string) : TomlValue =
        let valueAt (node: SyntaxNode) (key: string) (data: TomlData) =
            { Key = key
              Place = $"{path}: line {node.Span.Start.Line + 1}"
              Data = data
              Parameters = Map.empty }

        let names (key: KeySyntax) =
            let name (part: BareKeyOrStringValueSyntax) =
                match part with
                | :? BareKeySyntax as bare -> bare.Key.Text
                | _ -> (part :?> StringValueSyntax).Value

            name key.Key :: [ for dotted in key.DotKeys -> name dotted.Key ]

        // The table that a name opens: the last one, in an array of tables.
        let enter (node: SyntaxNode) (table: ResizeArray<TomlValue>) (key: string) =
            if not (table.Exists(fun entry -> entry.Key = key)) then
                table.Add(valueAt node key (TomlData.Table(ResizeArray())))

            let found = table.FindLast(fun entry -> entry.Key = key)

            match found.Data with
            | TomlData.Table entries -> entries
            | _ ->
                Code.ConflictingKeys.At(found.Place).Fail
                    $"{Show.quoted key} is given both as a value and as a table. Remove one."

        let rec convert (key: string) (value: ValueSyntax) : TomlValue =
            valueAt
                value
                key
                (match value with
                 | :? IntegerValueSyntax as number -> TomlData.Number(float number.Value)
                 | :? FloatValueSyntax as number -> TomlData.Number number.Value
                 | :? StringValueSyntax as text -> TomlData.Text text.Value
                 | :? BooleanValueSyntax as flag -> TomlData.Flag flag.Value
                 | :? ArraySyntax as list -> TomlData.List [ for item in list.Items -> convert key item.Value ]
                 | :? InlineTableSyntax as table ->
                     TomlData.Table(fill (ResizeArray()) (table.Items |> Seq.map _.KeyValue))
                 | _ -> TomlData.Other)

        and fill (table: ResizeArray<TomlValue>) (pairs: KeyValueSyntax seq) : ResizeArray<TomlValue> =
            for pair in pairs do
                let keys = names pair.Key

                (List.fold (enter pair) table (List.take (keys.Length - 1) keys))
                    .Add(convert (List.last keys) pair.Value)

            table

        let document = syntax path
        let root = fill (ResizeArray()) document.KeyValues

        for table in document.Tables do
            let keys = names table.Name
            let parent = List.fold (enter table) root (List.take (keys.Length - 1) keys)

            if table :? TableArraySyntax then
                parent.Add(valueAt table (List.last keys) (TomlData.Table(ResizeArray())))

            fill (enter table parent (List.last keys)) table.Items |> ignore

        { Key = "the file"; Place = path; Data = TomlData.Table root; Parameters = Map.empty }

    /// The value, and all in it, with these parameters.
    let rec withParameters (parameters: Map<string, string>) (value: TomlValue) : TomlValue =
        let data =
            match value.Data with
            | TomlData.List items -> TomlData.List(List.map (withParameters parameters) items)
            | TomlData.Table entries -> TomlData.Table(entries.ConvertAll(withParameters parameters))
            | other -> other

        { value with Data = data; Parameters = parameters }

    let private wrong (value: TomlValue) (wanted: string) : 'T = value.Fail $"{value.Key} must be {wanted}."

    /// Requires a table with none but these keys; those in `repeatable` may come more than once.
    let table (keys: string list) (repeatable: string list) (value: TomlValue) : TomlValue =
        match value.Data with
        | TomlData.Table entries ->
            for entry in entries do
                if not (List.contains entry.Key (keys @ repeatable)) then
                    Code.UnknownKey.At(entry.Place).Fail
                        $"{Show.quoted entry.Key} is not a key of {value.Key}.{Show.suggestion entry.Key (keys @ repeatable)} The keys are {Show.list (keys @ repeatable)}."

                if List.contains entry.Key keys && not (obj.ReferenceEquals(entry, (value.Find entry.Key).Value)) then
                    Code.ConflictingKeys.At(entry.Place).Fail $"{entry.Key} is given twice. Keep one."

            value
        | _ -> wrong value $"a table with the keys {Show.list keys}"

    /// The tables under a key, whether written as [[key]], as [key] or as a list.
    let tables (key: string) (value: TomlValue) : TomlValue list =
        match value.Data with
        | TomlData.Table entries ->
            [ for entry in entries do
                  if entry.Key = key then
                      yield!
                          (match entry.Data with
                           | TomlData.List items -> items
                           | _ -> [ entry ]) ]
        | _ -> []

    let required (key: string) (value: TomlValue) : TomlValue =
        value.Find key
        |> Option.defaultWith (fun () -> Code.MissingKey.At(value.Place).Fail $"{value.Key} needs {key}. Add it.")

    let text (value: TomlValue) : string =
        match value.Data with
        | TomlData.Text text -> text
        | _ -> wrong value "a text in quotes"

    /// The name of a group, which may be written as a number.
    let name (value: TomlValue) : string =
        match value.Data with
        | TomlData.Number number -> Show.number number
        | _ -> text value

    let flag (value: TomlValue) : bool =
        match value.Data with
        | TomlData.Flag flag -> flag
        | _ -> wrong value "true or false"

    let list (read: TomlValue -> 'T) (value: TomlValue) : 'T list =
        match value.Data with
        | TomlData.List items -> List.map read items
        | _ -> wrong value "a list in square brackets"

    let field (value: TomlValue) : Field =
        match value.Data with
        | TomlData.Number number when Double.IsFinite number -> Field.Constant number
        | TomlData.Text formula -> value.Within(fun () -> Field.Formula(Formula(formula, value.Parameters)))
        | _ -> wrong value "a finite number, or a formula in quotes"

    let number (value: TomlValue) : float =
        Field.constant (field value) |> Option.defaultWith (fun () -> wrong value "a finite number")

    let whole (value: TomlValue) : int =
        let isFormula = value.Data.IsText && not value.Parameters.IsEmpty

        match (if isFormula then TomlData.Number(number value) else value.Data) with
        | TomlData.Number number when number = floor number && abs number <= 2e9 -> int number
        | TomlData.Number number when number = floor number ->
            value.Fail $"{value.Key} is too large; the limit is 2,000,000,000."
        | _ -> wrong value "a whole number"

    let condition (value: TomlValue) : Condition =
        let written = text value
        value.Within(fun () -> Outcome.get (Condition.parseWith value.Parameters written))

    let choice (options: (string * 'T) list) (value: TomlValue) : 'T =
        match
            options |> List.tryFind (fun (name, _) -> name.Equals(text value, StringComparison.OrdinalIgnoreCase))
        with
        | Some(_, chosen) -> chosen
        | None ->
            Code.UnknownKey.At(value.Place).Fail
                $"{value.Key} cannot be {Show.quoted (text value)}.{Show.suggestion (text value) (List.map fst options)} It is one of {Show.list (List.map fst options)}."

    /// Reads the value under a key, if the table has one.
    let optional (key: string) (read: TomlValue -> 'T) (table: TomlValue) : 'T option =
        table.Find key |> Option.map read

    /// A list, or one value in place of a list of one.
    let oneOrMore (read: TomlValue -> 'T) (value: TomlValue) : 'T list =
        if value.Data.IsList then list read value else [ read value ]
