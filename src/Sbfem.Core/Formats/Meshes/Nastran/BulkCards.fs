namespace Sbfem.Core.Formats

open System
open System.Globalization
open System.Text.RegularExpressions
open Sbfem.Core

/// An entry of Nastran's bulk data, with its continuations. Field 0 follows the name, and each line has eight.
[<NoEquality; NoComparison>]
type internal BulkCard =
    { Name: string
      File: string
      Line: int
      Fields: ResizeArray<string> }

    member card.Place: string = if card.File = "" then $"line {card.Line}" else $"{card.File}: line {card.Line}"
    member card.Text(field: int) : string = if field < card.Fields.Count then card.Fields[field] else ""

    member private card.Refuse(field: int, wanted: string) : 'T =
        Code.DamagedFile.At($"{card.Place}: {card.Name}").Fail
            $"{Show.quoted (card.Text field)} stands where {wanted} should. Check the columns, or export the deck again."

    /// A blank field is 0.
    member card.Integer(field: int) : int64 =
        match Int64.TryParse(card.Text field, NumberStyles.Integer, CultureInfo.InvariantCulture) with
        | true, value -> value
        | _ -> if card.Text field = "" then 0L else card.Refuse(field, "a whole number")

    /// The letter of an exponent may be left out, as in 1.5-3.
    member card.Real(field: int) : float =
        let text = card.Text field
        let sign = text.LastIndexOfAny [| '+'; '-' |]

        match
            Numbers.tryParse (if sign > 0 && not (Char.IsLetter text[sign - 1]) then text.Insert(sign, "e") else text)
        with
        | Some value when Double.IsFinite value -> value
        | _ -> if text = "" then 0.0 else card.Refuse(field, "a number")

    member card.Point(first: int) : Point = Point(card.Real first, card.Real(first + 1), card.Real(first + 2))

/// Splits a Nastran deck into cards: in small, large or free fields, with the files that it includes.
module internal BulkCards =
    [<Struct>]
    type private Line = { Text: string; File: string; Number: int }

    let private starts (word: string) (line: Line) : bool =
        line.Text.AsSpan().TrimStart().StartsWith(word, StringComparison.OrdinalIgnoreCase)

    let private placeOf (line: Line) : string = $"{line.File}: line {line.Number}".TrimStart(':', ' ')

    /// The lines without comments. `outer` are the files that are being read, the innermost first.
    let rec private linesOf (included: ResizeArray<string>) (outer: string list) (text: string) : Line seq =
        let all, file = text.Split '\n', (if outer.Tail.IsEmpty then "" else outer.Head)

        let contents (line: Line) (name: string) =
            // Nastran looks beside the main file, and some programs beside the file that has this line.
            let places = [ Files.beside (List.last outer) name; Files.beside outer.Head name ]
            let path = defaultArg (List.tryFind IO.File.Exists places) places.Head

            if outer.Length > 20 || included.Count > 10_000 then
                Code.DamagedFile.At(placeOf line).Fail "The files include each other without end. Remove this INCLUDE."

            included.Add path
            linesOf included (path :: outer) (Fail.within (placeOf line) (fun () -> Files.readText path))

        seq {
            let mutable next = 0

            while next < all.Length do
                let line = { Text = all[next].Split('$', 2).[0].TrimEnd(); File = file; Number = next + 1 }
                next <- next + 1

                if starts "INCLUDE" line then
                    let mutable name = all[next - 1].Trim().Substring(7).Trim()

                    // A quoted name may run over several lines.
                    while name.StartsWith '\'' && name.IndexOf('\'', 1) < 0 && next < all.Length do
                        name <- name + all[next].Trim()
                        next <- next + 1

                    yield!
                        contents
                            line
                            (Regex.Match(name, "^(?:'(?<n>[^']*)|\"(?<n>[^\"]*)|(?<n>[^$]*))").Groups["n"].Value.Trim())
                elif line.Text <> "" then
                    yield line
        }

    /// A line's first field, its data, and the mark by which the next line may continue it.
    let private split (line: Line) : string * string[] * string =
        let isLarge (first: string) = first.Contains '*'

        if line.Text.Substring(0, min 72 line.Text.Length).Contains ',' then
            let fields = line.Text.Split(',', StringSplitOptions.TrimEntries)
            let count = if isLarge fields[0] then 4 else 8
            let last = Array.last fields

            let hasMark =
                fields.Length > 2
                && last <> ""
                && (last[0] = '*' || (last[0] = '+' && (fields.Length = count + 2 || (Numbers.tryParse last).IsNone)))

            let data =
                if hasMark || (fields.Length = count + 2 && (Numbers.tryParse last).IsNone) then
                    fields[1 .. fields.Length - 2]
                else
                    fields[1..]

            fields[0],
            Array.append data (Array.create ((count - data.Length % count) % count) ""),
            (if hasMark then last else "")
        else
            let widen (text: string) (part: string) = text.PadRight(8 * (text.Length / 8 + 1)) + part
            let text = (Array.reduce widen (line.Text.Split '\t')).PadRight 80
            let first = text.Substring(0, 8).Trim()
            let width = if isLarge first then 16 else 8

            first,
            Array.init (64 / width) (fun i -> text.Substring(8 + width * i, width).Trim()),
            text.Substring(72, 8).Trim()

    /// `included` gets the paths of the further files.
    let read (path: string) (bytes: byte[]) (included: ResizeArray<string>) : BulkCard[] =
        let lines =
            linesOf included [ path ] (Files.text bytes) |> Seq.takeWhile (starts "ENDDATA" >> not) |> Array.ofSeq

        let isBulk (line: Line) =
            starts "BEGIN" line && Regex.IsMatch(line.Text, @"^\s*BEGIN\s+BULK\s*$", RegexOptions.IgnoreCase)

        let cards, mark = ResizeArray<BulkCard>(), ref ""

        for line in lines[defaultArg (Array.tryFindIndex isBulk lines) 0 ..] |> Array.filter (isBulk >> not) do
            let first, data, next = split line

            let refuse (what: string) =
                Code.UnsupportedFile.At(placeOf line).Fail
                    $"Sbfem does not read {what}. Export the mesh as one plain deck, with each card written out in order."

            let suffix (text: string) = text.TrimStart('+', '*').Trim()

            if starts "BEGIN" line then
                refuse "a deck in several parts, such as superelements"
            elif first.StartsWith '=' then
                refuse "cards that repeat the one before"
            elif first = "" || first[0] = '+' || first[0] = '*' then
                if
                    cards.Count = 0
                    || (suffix first <> ""
                        && mark.Value <> ""
                        && suffix first <> suffix mark.Value
                        && suffix first <> mark.Value.Substring 1)
                then
                    refuse "a continuation that does not follow its card"

                cards[cards.Count - 1].Fields.AddRange data
            else
                cards.Add
                    { Name = first.TrimEnd('*', ' ', '_').ToUpperInvariant()
                      File = line.File
                      Line = line.Number
                      Fields = ResizeArray data }

            mark.Value <- next

        cards.ToArray()
