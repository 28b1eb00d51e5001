namespace Sbfem.Core.Formats

open System
open System.Buffers.Binary
open System.Globalization
open Sbfem.Core

module internal Numbers =
    /// Also takes Fortran's 1.5D-3 and 1.5-103.
    let tryParse (text: string) : float option =
        let parse (written: string) =
            match Double.TryParse(written, NumberStyles.Float, CultureInfo.InvariantCulture) with
            | true, value -> Some value
            | _ -> None

        let sign = text.LastIndexOfAny [| '+'; '-' |]

        parse text
        |> Option.orElseWith (fun () -> parse (text.Replace('d', 'e').Replace('D', 'e')))
        |> Option.orElseWith (fun () ->
            if sign > 1 && sign = text.Length - 4 && text.Contains '.' then
                parse (text.Insert(sign, "e"))
            else
                None)

    /// Numbers from binary data, which is overwritten. `kind` is 'f' (floating), 'i' (signed) or 'u' (unsigned).
    let ofBytes (kind: char) (size: int) (bigEndian: bool) (bytes: byte[]) : float[] =
        let values = Array.zeroCreate (bytes.Length / size)

        for i in 0 .. values.Length - 1 do
            if bigEndian then Array.Reverse(bytes, i * size, size)
            let span = ReadOnlySpan(bytes, i * size, size)

            values[i] <-
                match size, kind with
                | 8, 'f' -> BinaryPrimitives.ReadDoubleLittleEndian span
                | 8, _ -> float (BinaryPrimitives.ReadInt64LittleEndian span)
                | 4, 'f' -> float (BinaryPrimitives.ReadSingleLittleEndian span)
                | 4, 'u' -> float (BinaryPrimitives.ReadUInt32LittleEndian span)
                | 4, _ -> float (BinaryPrimitives.ReadInt32LittleEndian span)
                | 2, 'u' -> float (BinaryPrimitives.ReadUInt16LittleEndian span)
                | 2, _ -> float (BinaryPrimitives.ReadInt16LittleEndian span)
                | _, 'u' -> float span[0]
                | _ -> float (sbyte span[0])

        values

/// Reads words, numbers and binary values from a file's bytes. Errors name the line.
[<Sealed>]
type internal Scanner(bytes: byte[], comments: bool) =
    let mutable at = 0
    let mutable start = 0

    let place () : string =
        let before = ReadOnlySpan(bytes, 0, min start bytes.Length)

        if MemoryExtensions.Contains(before, 0uy) then
            $"byte {start}"
        else
            $"line {1 + max (MemoryExtensions.Count(before, 10uy)) (MemoryExtensions.Count(before, 13uy))}"

    let fail (cause: string) : 'T = Code.DamagedFile.At(place ()).Fail cause
    let ended () : 'T = fail "The file ends too early; it is truncated. Save or copy it again."

    let skipLine () : unit =
        while at < bytes.Length && bytes[at] <> 10uy && bytes[at] <> 13uy do
            at <- at + 1

    let rec skipSpace () : unit =
        while at < bytes.Length && bytes[at] <= 32uy do
            at <- at + 1

        if comments && at < bytes.Length && bytes[at] = '#'B then
            skipLine ()
            skipSpace ()

    /// Moves over the next word, which then lies between `start` and `at`.
    let nextWord () : unit =
        skipSpace ()
        start <- at
        if at >= bytes.Length then ended ()

        while at < bytes.Length && bytes[at] > 32uy do
            at <- at + 1

    let word () : string = Text.Encoding.UTF8.GetString(ReadOnlySpan(bytes, start, at - start))

    let take (count: int) : int =
        start <- at
        if count > bytes.Length - at then ended ()
        at <- at + count
        start

    member val BigEndian = false with get, set
    member _.Place: string = place ()
    member _.Fail(cause: string) : 'T = fail cause

    member _.AtEnd: bool =
        skipSpace ()
        at >= bytes.Length

    member _.Position
        with get () = at
        and set (value: int) = at <- value

    member _.Word() : string =
        nextWord ()
        word ()

    /// The next word, or nothing at the end, without moving on.
    member scanner.Peek() : string =
        let before = at
        let found = if scanner.AtEnd then "" else scanner.Word()
        at <- before
        found

    /// The rest of the line, trimmed. Moves to the start of the next.
    member _.Line() : string =
        start <- at
        skipLine ()
        let text = word().Trim()
        if at + 1 < bytes.Length && bytes[at] = 13uy && bytes[at + 1] = 10uy then at <- at + 1
        at <- min bytes.Length (at + 1)
        text

    /// Moves past the next occurrence of the text.
    member _.SkipPast(text: string) : unit =
        match
            MemoryExtensions.IndexOf(
                ReadOnlySpan(bytes, at, bytes.Length - at),
                ReadOnlySpan(Text.Encoding.UTF8.GetBytes text)
            )
        with
        | -1 -> ended ()
        | found -> at <- at + found + text.Length

    member _.Float() : float =
        nextWord ()
        let mutable value = 0.0

        if
            not (
                Double.TryParse(
                    ReadOnlySpan(bytes, start, at - start),
                    NumberStyles.Float,
                    CultureInfo.InvariantCulture,
                    &value
                )
            )
        then
            value <-
                Numbers.tryParse (word ())
                |> Option.defaultWith (fun () ->
                    fail
                        $"{Show.quoted (word ())} stands where a number should. Decimals are written with a point; check the counts above, too.")

        value

    member _.Integer() : int64 =
        nextWord ()
        let digits = if bytes[start] = '-'B || bytes[start] = '+'B then start + 1 else start
        let mutable value = 0L
        let mutable valid = at > digits && at - digits < 19

        for i in digits .. at - 1 do
            valid <- valid && bytes[i] - '0'B < 10uy
            value <- 10L * value + int64 (bytes[i] - '0'B)

        if not valid then
            fail $"{Show.quoted (word ())} stands where a whole number should. Check this line and the counts above it."

        if bytes[start] = '-'B then -value else value

    /// A number of things that must all fit in the rest of the file, at `least` bytes each.
    member _.Fitting(count: int64, least: int) : int =
        if count < 0L || float count * float least > float (bytes.Length - at) then
            fail
                $"The count {count} is more than the rest of the file can hold: it is truncated, or the count is wrong. Save it again."

        int count

    member scanner.Count(least: int) : int = scanner.Fitting(scanner.Integer(), least)

    member _.Finite(point: Point) : Point =
        if point.IsFinite then point else fail "A coordinate is not a finite number. Mend this point."

    member scanner.Point() : Point = scanner.Finite(Point(scanner.Float(), scanner.Float(), scanner.Float()))

    /// A signed binary integer of 4 or 8 bytes.
    member scanner.Binary(size: int) : int64 =
        let span = ReadOnlySpan(bytes, take size, size)

        if size = 4 then
            int64 (
                if scanner.BigEndian then
                    BinaryPrimitives.ReadInt32BigEndian span
                else
                    BinaryPrimitives.ReadInt32LittleEndian span
            )
        elif scanner.BigEndian then
            BinaryPrimitives.ReadInt64BigEndian span
        else
            BinaryPrimitives.ReadInt64LittleEndian span

    member _.Bytes(count: int) : byte[] = Array.sub bytes (take count) count
