namespace Sbfem.Core.Formats

open System
open System.Collections.Generic
open System.Globalization
open Sbfem.Core

/// A line of an Abaqus deck, trimmed. `File` is empty in the main file, whose name is added later.
[<Struct; NoEquality; NoComparison>]
type internal DeckLine =
    { File: string
      Number: int
      Text: string }

    member line.Place: string = (if line.File = "" then "" else line.File + ": ") + $"line {line.Number}"
    member line.Fail(cause: string) : 'T = Code.DamagedFile.At(line.Place).Fail cause
    member line.Continues: bool = line.Text.EndsWith ','

    /// What the commas part, except those within quotes.
    member line.Fields: string[] =
        let text = line.Text.TrimEnd(',', ' ', '\t')

        if not (text.Contains '"') then
            text.Split(',', StringSplitOptions.TrimEntries)
        else
            text.Split '"'
            |> Array.mapi (fun i part -> if i % 2 = 0 then part.Replace(',', '\n') else part)
            |> String.concat ""
            |> _.Split('\n', StringSplitOptions.TrimEntries)

    member private line.NoNumber(field: string, kind: string) : 'T =
        let mend = if field.StartsWith '<' then "Write the parameter's value in its place." else "Mend this line."
        line.Fail $"{Show.quoted field} stands where a {kind} number should. {mend}"

    /// An empty field is zero.
    member line.Real(field: string) : float =
        match (if field = "" then Some 0.0 else Numbers.tryParse field) with
        | Some value when Double.IsFinite value -> value
        | _ -> line.NoNumber(field, "finite")

    /// The point of the three fields from `first` on; missing ones are zero.
    member line.Point(fields: string[], first: int) : Point =
        let this = line
        let at (i: int) = if first + i < fields.Length then this.Real fields[first + i] else 0.0
        Point(at 0, at 1, at 2)

    /// meshio writes some whole numbers as 27.0.
    static member WithoutPoint(field: string) : string =
        if
            field.EndsWith(".0", StringComparison.Ordinal) && String.forall Char.IsAsciiDigit field[.. field.Length - 3]
        then
            field[.. field.Length - 3]
        else
            field

    member line.Whole(field: string) : int64 =
        match Int64.TryParse(field, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture) with
        | true, value when value > -1_000_000_000_000L && value < 1_000_000_000_000L -> value
        | _ -> line.NoNumber(field, "whole")

    /// The whole number in a field, or `usual` if that is missing or empty.
    member line.Whole(fields: string[], i: int, usual: int64) : int64 =
        if i < fields.Length && fields[i] <> "" then line.Whole fields[i] else usual

/// A keyword with its parameters, all written out in capitals and without blanks, and its data lines.
[<NoEquality; NoComparison>]
type internal DeckCard =
    { Keyword: string
      Parameters: Dictionary<string, string>
      At: DeckLine
      Lines: ResizeArray<DeckLine> }

    member card.Has(name: string) : bool = card.Parameters.ContainsKey name
    member card.Parameter(name: string) : string = card.Parameters.GetValueOrDefault(name, "")

    /// The keyword as the deck has it.
    member card.Written: string = Show.quoted (card.At.Text.Split(',').[0].Trim())

    /// Refuses what would change the answer.
    member card.Refuse(what: string, mend: string) : 'T =
        Code.UnsupportedFile.At(card.At.Place).Fail $"{card.Written}: {what} not supported. {mend}"

    /// Refuses any parameter but these, which may be shortened.
    member card.Allow(names: string list) : unit =
        for name in card.Parameters.Keys do
            if not (names |> List.exists (fun known -> known.StartsWith(name, StringComparison.Ordinal))) then
                card.Refuse($"its parameter {name} is", "Write the deck without it.")

    /// Which of some words a parameter gives, shortened or not. The first is the default.
    member card.Choice(name: string, choices: string list) : string =
        match card.Parameter(name).Replace(" ", "").ToUpperInvariant() with
        | "" -> choices.Head
        | written -> Keywords.complete (Array.ofList choices) written

/// Splits an Abaqus deck into cards, following includes.
module internal Deck =
    let private squeezed (text: string) : string = (String.filter (Char.IsWhiteSpace >> not) text).ToUpperInvariant()

    let private cardOf (line: DeckLine) : DeckCard =
        let fields, parameters = { line with Text = line.Text.Substring 1 }.Fields, Dictionary()
        let keyword = Keywords.keyword (squeezed fields[0])

        for field in fields[1..] |> Array.filter ((<>) "") do
            let parts = field.Split('=', 2)
            let name = Keywords.complete (Keywords.parameters keyword) (squeezed parts[0])
            parameters[name] <- if parts.Length > 1 then parts[1].Trim() else ""

        { Keyword = keyword; Parameters = parameters; At = line; Lines = ResizeArray() }

    /// A keyword line that ends with a comma may go on, but some programs write such a comma before the data too.
    let private isParameters (text: string) : bool =
        let flags = [| "GENERATE"; "INTERNAL"; "UNSORTED" |]
        let first = squeezed (text.Split(',')[0])

        not (text.StartsWith '*')
        && (text.Contains '=' || first.Length > 2 && Array.contains (Keywords.complete flags first) flags)

    let private includedBy (card: DeckCard) (path: string) (opened: ResizeArray<string>) : string =
        let relative, main = Files.beside path (card.Parameter "INPUT"), Files.beside opened[0] (card.Parameter "INPUT")
        let included = if IO.File.Exists relative then relative else main

        if opened.Count > 1000 || opened.FindAll(fun other -> other = IO.Path.GetFullPath included).Count > 100 then
            card.At.Fail "The includes go round in a circle, or there are more than 1000. Remove this one."

        included

    let rec private collect
        (path: string)
        (label: string)
        (text: string)
        (opened: ResizeArray<string>)
        (cards: ResizeArray<DeckCard>)
        : unit =
        let lines = text.Split('\n', StringSplitOptions.TrimEntries)
        let mutable i = 0
        opened.Add(IO.Path.GetFullPath path)

        while i < lines.Length do
            let line = { File = label; Number = i + 1; Text = lines[i] }
            i <- i + 1

            if line.Text.StartsWith '*' && not (line.Text.StartsWith("**", StringComparison.Ordinal)) then
                let first = i - 1

                while i < lines.Length && lines[i - 1].EndsWith ',' && isParameters lines[i] do
                    i <- i + 1

                let card = cardOf { line with Text = String.Concat lines[first .. i - 1] }
                Fail.within line.Place (fun () -> Files.requireDecoded line.Text)
                if card.Keyword <> "INCLUDE" then cards.Add card

                if card.Parameter "INPUT" <> "" && Array.contains "INPUT" (Keywords.parameters card.Keyword) then
                    let included = includedBy card path opened

                    collect
                        included
                        included
                        (Fail.within card.At.Place (fun () -> Files.readText included))
                        opened
                        cards
                elif card.Keyword = "INCLUDE" then
                    line.Fail "*INCLUDE names no file. Add INPUT= and the file's name."
            elif line.Text <> "" && not (line.Text.StartsWith '*') && cards.Count > 0 then
                cards[cards.Count - 1].Lines.Add line

    let cards (path: string) (bytes: byte[]) : DeckCard[] =
        let found = ResizeArray()
        collect path "" (Files.text bytes) (ResizeArray()) found
        found.ToArray()
