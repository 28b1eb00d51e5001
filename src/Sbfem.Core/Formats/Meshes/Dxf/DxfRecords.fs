namespace Sbfem.Core.Formats

open System
open System.Globalization
open Sbfem.Core

/// An entity, a table entry or a mark of a DXF file: what follows a group code 0.
[<NoEquality; NoComparison>]
type internal DxfRecord =
    {
        Kind: string
        /// Where it starts, for messages.
        Place: string
        Groups: ResizeArray<struct (int * string)>
    }

    member record.Fail(cause: string) : 'T = Code.DamagedFile.At($"{record.Place}: {record.Kind}").Fail cause

    member record.Parse(text: string) : float =
        match Double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture) with
        | true, value when abs value < 1e50 -> value
        | _ -> record.Fail $"{Show.quoted text} stands where a number should. Save the drawing again."

    member record.Texts(code: int) : string[] =
        [| for struct (own, text) in record.Groups do
               if own = code then text |]

    member record.Text(code: int, usual: string) : string = defaultArg (Array.tryHead (record.Texts code)) usual
    member record.Numbers(code: int) : float[] = record.Texts code |> Array.map record.Parse
    member record.Number(code: int, usual: float) : float = defaultArg (Array.tryHead (record.Numbers code)) usual
    member record.Has(code: int, bits: int) : bool = int (record.Number(code, 0.0)) &&& bits <> 0

    /// The point whose x has this code.
    member record.Point(code: int) : Point =
        Point(record.Number(code, 0.0), record.Number(code + 10, 0.0), record.Number(code + 20, 0.0))

    /// All points whose x has this code, in the plane.
    member record.Points(code: int) : Point[] =
        let xs, ys = record.Numbers code, record.Numbers(code + 10)
        if xs.Length <> ys.Length then record.Fail "A point lacks a coordinate. Save the drawing again."
        Array.map2 (fun x y -> Point(x, y)) xs ys

/// Splits a DXF file, text or binary, into records.
module internal DxfRecords =
    let private ofText (bytes: byte[]) : (int * string * int) seq =
        let lines =
            Text.Encoding.Latin1.GetString(bytes).TrimStart().Split([| "\r\n"; "\n"; "\r" |], StringSplitOptions.None)

        seq {
            for i in 0..2 .. lines.Length - 2 do
                match Int32.TryParse(lines[i], NumberStyles.Integer, CultureInfo.InvariantCulture) with
                | true, code -> code, lines[i + 1].Trim(' ', '\t'), i + 1
                | _ ->
                    Code.DamagedFile.At($"line {i + 1}").Fail
                        $"{Show.quoted lines[i]} stands where a group code should. Save the drawing again as DXF."
        }

    /// The bytes of a value in a binary file: negative for an integer, and 0 for text.
    let private widthOf (code: int) : int =
        let within (ranges: (int * int) list) =
            ranges |> List.exists (fun (first, last) -> first <= code && code <= last)

        if within [ 10, 59; 110, 149; 210, 239; 460, 469; 1010, 1059 ] then 8
        elif within [ 60, 79; 170, 179; 270, 289; 370, 389; 400, 409; 1060, 1070 ] then -2
        elif within [ 90, 99; 420, 429; 440, 459; 1071, 1071 ] then -4
        elif within [ 160, 169 ] then -8
        elif within [ 290, 299 ] then -1
        else 0

    let private ofBinary (bytes: byte[]) : (int * string * int) seq =
        // Until release 13 a group code is one byte.
        let at, isOld, widths = ref 22, bytes.Length > 23 && bytes[23] <> 0uy, Array.init 1072 widthOf

        let take (count: int) =
            if count < 0 || at.Value + count > bytes.Length then
                Code.DamagedFile.Fail "The file is cut short. Save the drawing again."

            at.Value <- at.Value + count
            Array.sub bytes (at.Value - count) count

        let integer (count: int) = Numerics.BigInteger(take count)

        seq {
            while at.Value < bytes.Length do
                let start, first = at.Value, (if isOld then int (take 1).[0] else 255)
                let code = if first = 255 then int (integer 2) else first

                let value =
                    match (if code >= 0 && code < widths.Length then widths[code] else 0) with
                    | _ when (code >= 310 && code <= 319) || code = 1004 -> Convert.ToHexString(take (int (take 1).[0]))
                    | 8 -> BitConverter.ToDouble(take 8).ToString("R", CultureInfo.InvariantCulture)
                    | 0 ->
                        Text.Encoding.Latin1
                            .GetString(ReadOnlySpan(take (Array.IndexOf(bytes, 0uy, at.Value) + 1 - at.Value)))
                            .TrimEnd
                            '\000'
                    | width -> (integer -width).ToString CultureInfo.InvariantCulture

                code, value, start
        }

    /// From release 2007 on a drawing is UTF-8. An older one names its code page in the header, or has 1252.
    let private encodingOf (groups: (int * string * int)[]) : Text.Encoding =
        let header (name: string) =
            groups
            |> Array.tryFindIndex (fun (code, value, _) -> code = 9 && value = name)
            |> Option.bind (fun i -> Array.tryItem (i + 1) groups)
            |> Option.fold (fun _ (_, value, _) -> value) ""

        let hasRelease, named = header "$ACADVER" <> "", header "$DWGCODEPAGE"

        match Int32.TryParse(if named = "" && hasRelease then "1252" else String.filter Char.IsAsciiDigit named) with
        | true, page when page < 65536 && String.CompareOrdinal(header "$ACADVER", "AC1021") < 0 ->
            defaultArg (Option.ofObj (Text.CodePagesEncodingProvider.Instance.GetEncoding page)) Text.Encoding.UTF8
        | _ -> Text.Encoding.UTF8

    /// The records of each section, by its name.
    let sections (bytes: byte[]) : Map<string, DxfRecord[]> =
        let isBinary = MemoryExtensions.StartsWith(ReadOnlySpan bytes, ReadOnlySpan "AutoCAD Binary DXF"B)
        let records = ResizeArray<DxfRecord>()

        // The values have one letter for each byte, until the header has told their encoding.
        let groups =
            (if isBinary then ofBinary else ofText) bytes
            |> Seq.takeWhile (fun (code, value, _) ->
                code <> 0 || not (value.StartsWith("EOF", StringComparison.Ordinal)))
            |> Array.ofSeq

        let encoding = encodingOf groups

        for code, letters, at in groups do
            let value = encoding.GetString(Text.Encoding.Latin1.GetBytes letters)

            if code = 0 then
                records.Add
                    { Kind = value.ToUpperInvariant()
                      Place = (if isBinary then "byte " else "line ") + string at
                      Groups = ResizeArray() }
            elif records.Count > 0 && code < 1000 then
                records[records.Count - 1].Groups.Add(struct (code, value))

        let section (first: int) =
            match records.FindIndex(first, fun record -> record.Kind = "ENDSEC") with
            | -1 -> records[first].Fail "It has no end, so the file is cut short. Save the drawing again."
            // The variables of the header stand in the record of the section itself.
            | _ when records[first].Text(2, "").ToUpperInvariant() = "HEADER" -> "HEADER", [| records[first] |]
            | last ->
                records[first].Text(2, "").ToUpperInvariant(), records.GetRange(first + 1, last - first - 1).ToArray()

        Indices.where records.Count (fun i -> records[i].Kind = "SECTION")
        |> Array.map section
        |> Array.groupBy fst
        |> Array.map (fun (name, parts) -> name, Array.collect snd parts)
        |> Map
