namespace Sbfem.Core.Formats

open System
open System.IO
open System.IO.Compression
open Sbfem.Core

/// Decodes the binary arrays of a VTU file: raw or base64, plain or compressed with zlib or LZ4.
[<Sealed>]
type internal VtuArrays(headerSize: int, bigEndian: bool, compressor: string) =
    let damaged (cause: string) : 'T =
        Code.DamagedFile.At(cause).Fail "the file is truncated or damaged. Save it again."

    let header (bytes: byte[]) (at: int) (index: int) : float =
        if float at + float (index + 1) * float headerSize > float bytes.Length then
            damaged "An array ends inside its header"

        (Numbers.ofBytes 'u' headerSize bigEndian (Array.sub bytes (at + index * headerSize) headerSize))[0]

    /// These two say whether the block filled its target.
    let fromZlib (block: ArraySegment<byte>) (target: ArraySegment<byte>) : bool =
        use stream =
            new ZLibStream(new MemoryStream(block.Array, block.Offset, block.Count), CompressionMode.Decompress)

        try
            stream.ReadExactly(target.AsSpan())
            true
        with
        | :? InvalidDataException
        | :? IOException -> false

    let fromLz4 (block: ArraySegment<byte>) (target: ArraySegment<byte>) : bool =
        K4os.Compression.LZ4.LZ4Codec.Decode(
            block.Array,
            block.Offset,
            block.Count,
            target.Array,
            target.Offset,
            target.Count
        )
            =
            target.Count

    let inflate (bytes: byte[]) (at: int) : byte[] =
        if compressor <> "vtkZLibDataCompressor" && compressor <> "vtkLZ4DataCompressor" then
            Code.UnsupportedFile.Fail
                $"The compressor {Show.quoted compressor} is not supported. Save the file with zlib or LZ4, or without compression."

        let blocks, full = header bytes at 0, header bytes at 1

        if blocks < 0.0 || blocks * float headerSize > float (bytes.Length - at) then
            damaged "An array announces more blocks than the file can hold"

        let last = if header bytes at 2 = 0.0 then full else header bytes at 2
        let sizes = Array.init (int blocks) (fun i -> header bytes at (3 + i))
        let total = if blocks = 0.0 then 0.0 else (blocks - 1.0) * full + last
        let mutable from = at + (3 + sizes.Length) * headerSize

        // Neither method shrinks anything by more than 1032 to 1.
        if
            min full last < 0.0
            || sizes |> Array.exists (fun size -> size < 0.0)
            || float from + Array.sum sizes > float bytes.Length
            || total > 1040.0 * Array.sum sizes
        then
            damaged "An array announces more data than the file can hold"

        if total > float Limits.fileBytes then
            Code.OverLimit.Fail "An array is larger than the limit of 2 GB when decompressed. Use a coarser mesh."

        Limits.requireMemory "An array of this file" (10.0 * total) "Use a coarser mesh."
        let result = Array.zeroCreate<byte>(int total)

        for i in 0 .. sizes.Length - 1 do
            let expand = if compressor = "vtkZLibDataCompressor" then fromZlib else fromLz4
            let length = int (if i = sizes.Length - 1 then last else full)

            if not (expand (ArraySegment(bytes, from, int sizes[i])) (ArraySegment(result, i * int full, length))) then
                damaged "An array cannot be decompressed"

            from <- from + int sizes[i]

        result

    /// Base64 in which the header and the data may each be padded by themselves.
    static member FromBase64(text: string) : byte[] =
        let decoded = new MemoryStream(text.Length)
        let mutable first = 0

        while first < text.Length do
            let mutable last =
                match text.IndexOf('=', first) with
                | -1 -> text.Length
                | found -> found

            while last < text.Length && (text[last] = '=' || Char.IsWhiteSpace text[last]) do
                last <- last + 1

            try
                decoded.Write(ReadOnlySpan(Convert.FromBase64String(text.Substring(first, last - first))))
            with :? FormatException ->
                Code.DamagedFile.Fail "An array is not valid base64: the file is truncated or damaged. Save it again."

            first <- last

        decoded.ToArray()

    /// The array whose header starts at `at`.
    member _.Read(bytes: byte[], at: int, typeName: string) : float[] =
        let data =
            if compressor <> "" then
                inflate bytes at
            else
                let length = header bytes at 0

                if length < 0.0 || float (at + headerSize) + length > float bytes.Length then
                    damaged "An array announces more data than the file holds"

                Array.sub bytes (at + headerSize) (int length)

        match
            [ 8; 16; 32; 64 ] |> List.tryFind (fun bits -> typeName.EndsWith(string bits, StringComparison.Ordinal))
        with
        | Some bits -> Numbers.ofBytes (Char.ToLowerInvariant typeName[0]) (bits / 8) bigEndian data
        | None ->
            Code.DamagedFile.Fail
                $"An array has the type {Show.quoted typeName}, which is not a type of number. Save the file again."
