namespace Sbfem.Core.Formats

open System
open System.Globalization
open System.Text.RegularExpressions
open CsvHelper
open CsvHelper.Configuration
open Sbfem.Core

/// A load that is given by a table of times and values: in the problem file, or in a CSV file beside it.
module internal LoadTable =
    /// The fields of each line that has any, with its number. Decimals may have a comma, so a semicolon or a tab separates
    /// in its place.
    let private readLines (path: string) : (int * string[])[] =
        let text = Files.readText path

        let last =
            text.Split '\n' |> Array.tryFindBack (fun line -> Seq.exists Char.IsDigit line && not (line.StartsWith '#'))

        let delimiter = [ ";"; "\t"; "," ] |> List.tryFind (defaultArg last "").Contains

        let options =
            CsvConfiguration(
                CultureInfo.InvariantCulture,
                Delimiter = defaultArg delimiter " ",
                AllowComments = true,
                BadDataFound = null
            )

        use parser = new CsvParser(new IO.StringReader(text), options)

        [| while parser.Read() do
               match parser.Record |> Array.map _.Trim() |> Array.filter ((<>) "") with
               | [||] -> ()
               | fields -> parser.RawRow, fields |]

    let private numberIn (field: string) : float option =
        match
            Double.TryParse(
                field.Replace(',', '.').Replace('\u2212', '-'),
                NumberStyles.Float,
                CultureInfo.InvariantCulture
            )
        with
        | true, value -> Some value
        | _ -> None

    /// The rows of two numbers. Lines of words may stand above them.
    let private readRows (path: string) : (float * float)[] =
        let lines = readLines path

        let isWords (_, fields: string[]) =
            Array.forall (numberIn >> Option.isNone) fields && fields |> Array.exists (Seq.exists Char.IsLetter)
        // The headings end with the last line of words before any row, so that a damaged first row is not taken for one.
        let above = lines |> Array.takeWhile (fun (_, fields) -> (numberIn fields[0]).IsNone)
        let rows = Array.skip (1 + defaultArg (Array.tryFindIndexBack isWords above) -1) lines

        let mayBeGrouped (field: string) = Regex.IsMatch(field, @"^[-+\u2212]?[1-9]\d{0,2}[.,]\d{3}$")

        let hasDecimalComma =
            rows |> Array.exists (snd >> Array.exists (fun field -> field.Contains ',' && not (mayBeGrouped field)))

        let parse (line: int, fields: string[]) =
            let place = $"{path}: line {line}"

            for field in fields do
                if mayBeGrouped field && field.Contains(if hasDecimalComma then '.' else ',') then
                    Code.Syntax.At(place).Fail
                        $"In {Show.quoted field} the comma or point may mark thousands or decimals. Save the table without separators of thousands, and with decimal points."

            match Array.map numberIn fields with
            | [| Some time; Some value |] -> time, value
            | _ ->
                Code.Syntax.At(place).Fail
                    $"{Show.quoted (String.Join(' ', fields))} is not a time and a value. Give two numbers in each row, with a comma between them."

        Array.map parse rows

    /// A number, a formula that may use t, or { table, scale }. `path` is that of the problem file.
    let field (path: string) (value: TomlValue) : Field =
        if value.Data.IsTable then
            let table = Toml.table [ "table"; "scale" ] [] value
            let given = Toml.required "table" table

            let row (own: TomlValue) =
                match Toml.list Toml.number own with
                | [ time; height ] -> time, height
                | _ -> own.Fail "Each row of a table is a time and a value, as in [0, 20]."

            let rows =
                if given.Data.IsText then
                    given.Within(fun () -> readRows (Files.beside path (Toml.text given)))
                else
                    Array.ofList (Toml.list row given)

            let shape = defaultArg (Toml.optional "scale" Toml.field table) (Field.Constant 1.0)
            given.Within(fun () -> TimeField.ofTimeFunction (TimeFunction.ofTable rows) shape)
        else
            match value.Data with
            | TomlData.Text formula -> value.Within(fun () -> TimeField.ofText value.Parameters formula)
            | _ -> Toml.field value
