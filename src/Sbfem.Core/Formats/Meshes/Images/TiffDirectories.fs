namespace Sbfem.Core.Formats

open System
open System.Buffers.Binary
open Sbfem.Core

/// An entry of a TIFF directory. `At` is where its values lie.
type internal TiffEntry = { Tag: int; Kind: int; Count: int; At: int }

/// The directories of a TIFF file, read before the library sees them. That makes room for a page's lists before it looks
/// at the length of the file, refuses a file for a tag that does not matter here, and cannot read big-endian BigTIFF.
[<Sealed>]
type internal TiffDirectories(bytes: byte[]) =
    let damaged () : 'T = Code.DamagedFile.Fail "The picture is truncated or damaged. Save or copy it again."
    let isBigEndian = bytes[0] = 'M'B

    let numberAt (at: float) (size: int) : float =
        if at + float size > float bytes.Length then damaged ()
        Raster.numbers ('u', size, isBigEndian) bytes (int at) 0

    let isBig = numberAt 2.0 2 = 43.0
    let word, counter = if isBig then 8, 8 else 4, 2

    let sizeOf (kind: int) : int =
        defaultArg (List.tryItem kind [ 0; 1; 1; 2; 4; 8; 1; 1; 2; 4; 8; 4; 8; 4; 0; 0; 8; 8; 8 ]) 0

    let entryAt (at: float) : TiffEntry =
        let kind, count, inside = int (numberAt (at + 2.0) 2), numberAt (at + 4.0) word, at + 4.0 + float word
        if count > float bytes.Length then damaged ()
        let place = if count * float (sizeOf kind) <= float word then inside else numberAt inside word
        { Tag = int (numberAt at 2); Kind = kind; Count = int count; At = int (min place 2e9) }

    let valueOf (entry: TiffEntry) (i: int) : float =
        if sizeOf entry.Kind = 0 then damaged ()
        numberAt (float entry.At + float i * float (sizeOf entry.Kind)) (sizeOf entry.Kind)

    let pages: TiffEntry[][] =
        let seen, width = Collections.Generic.HashSet<float>(), float (4 + 2 * word)

        let read (page: float) =
            let count = int (min 65535.0 (numberAt page counter))
            if seen.Count > bytes.Length / 64 + 1 then damaged ()

            Array.init count (fun i -> entryAt (page + float counter + float i * width)),
            numberAt (page + float counter + float count * width) word

        Array.unfold
            (fun page -> if page > 0.0 && seen.Add page then Some(read page) else None)
            (numberAt (float word) word)

    do
        for page in pages do
            let first (tag: int) (usual: float) =
                page
                |> Array.tryFind (fun entry -> entry.Tag = tag)
                |> Option.fold (fun _ entry -> valueOf entry 0) usual

            // The height over that of a tile or a strip, times the width over that of a tile.
            if
                first 257 1.0 / first 323 (first 278 infinity) * max 1.0 (first 256 1.0 / first 322 infinity) >
                    float bytes.Length
            then
                damaged ()

    /// The tags that give the pixels, their description, their resolution and the writer's name.
    let needed =
        set
            [ 254
              256
              257
              258
              259
              262
              266
              270
              273
              274
              277
              278
              279
              282
              283
              284
              292
              293
              305
              317
              320
              322
              323
              324
              325
              338
              339
              347
              530 ]

    /// Classic directories with only those tags, to stand after the file's own bytes.
    let plainDirectories (start: int) : byte[] =
        let output = ResizeArray<byte>()

        let encoded (size: int) (value: float) =
            let own = (BitConverter.GetBytes(uint64 value))[.. size - 1]
            if isBigEndian = BitConverter.IsLittleEndian then Array.rev own else own

        for p, page in Array.indexed pages do
            let kept = page |> Array.filter (fun entry -> needed.Contains entry.Tag && sizeOf entry.Kind > 0)
            let after, values = start + output.Count + 6 + 12 * kept.Length, ResizeArray<byte>()
            output.AddRange(encoded 2 (float kept.Length))

            for entry in kept do
                let isLong = entry.Kind >= 16

                let field =
                    if entry.Count * (if isLong then 4 else sizeOf entry.Kind) <= 4 then
                        (if isLong then encoded 4 (valueOf entry 0) else bytes[entry.At .. entry.At + 3])
                    elif isLong then
                        let at = after + values.Count
                        Seq.init entry.Count (valueOf entry) |> Seq.iter (encoded 4 >> values.AddRange)
                        encoded 4 (float at)
                    else
                        encoded 4 (float entry.At)

                output.AddRange(
                    Array.concat
                        [ encoded 2 (float entry.Tag)
                          encoded 2 (float (if isLong then 4 else entry.Kind))
                          encoded 4 (float entry.Count)
                          field ]
                )

            output.AddRange(encoded 4 (if p + 1 < pages.Length then float (after + values.Count) else 0.0))
            output.AddRange values
            if output.Count > 2 * bytes.Length + 1000 || output.Count > Array.MaxLength - start then damaged ()

        output.ToArray()

    member _.IsBigEndian: bool = isBigEndian

    /// Whether the library needs `Plain`. Tag 296 is the unit of the resolution, for which it knows only 1 to 3.
    member _.IsOdd: bool =
        (isBig && isBigEndian)
        || pages
           |> Array.exists (
               Array.exists (fun entry -> entry.Tag = 296 && not (List.contains (valueOf entry 0) [ 1.0; 2.0; 3.0 ]))
           )

    /// The same pictures as a classic file.
    member _.Plain() : byte[] =
        let plain = Array.append bytes (plainDirectories bytes.Length)
        plain[2] <- if isBigEndian then 0uy else 42uy
        plain[3] <- if isBigEndian then 42uy else 0uy

        if isBigEndian then
            BinaryPrimitives.WriteInt32BigEndian(Span(plain, 4, 4), bytes.Length)
        else
            BinaryPrimitives.WriteInt32LittleEndian(Span(plain, 4, 4), bytes.Length)

        plain
