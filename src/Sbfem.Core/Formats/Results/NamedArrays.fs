namespace Sbfem.Core.Formats

open System
open System.IO
open System.IO.Hashing
open System.Runtime.InteropServices
open System.Text
open Sbfem.Core

/// The container of a saved solution: a mark, a version, texts, named arrays of doubles, and a checksum. docs/formats.md has the layout.
module internal NamedArrays =
    let private mark: byte[] = "SBFEM SOLUTION\n\000"B

    let write (version: int) (texts: string list) (arrays: (string * float[]) list) (stream: Stream) : unit =
        if arrays |> List.sumBy (fun (_, values) -> 8.0 * float values.Length) > 2e9 then
            Code.OverLimit.Fail "The saved solution would take more than 2 GB, which is the limit. Write a .vtu file."

        let sum = XxHash64()

        let put (bytes: byte[]) =
            sum.Append(ReadOnlySpan bytes)
            stream.Write(ReadOnlySpan bytes)

        let count (value: int) = put (BitConverter.GetBytes value)

        let text (value: string) =
            count (Encoding.UTF8.GetByteCount value)
            put (Encoding.UTF8.GetBytes value)

        put mark
        List.iter count [ version; texts.Length; arrays.Length ]
        List.iter text texts

        for name, values in arrays do
            text name
            count values.Length
            put (MemoryMarshal.AsBytes(ReadOnlySpan values).ToArray())

        stream.Write(ReadOnlySpan(sum.GetCurrentHash()))

    /// The texts and the arrays. `newest` is the highest version that is known.
    let read (newest: int) (bytes: byte[]) : string[] * Map<string, float[]> =
        if bytes.Length < mark.Length + 20 || bytes[.. mark.Length - 1] <> mark then
            Code.UnsupportedFile.Fail "This is no saved solution. Give a .sbfem file that Sbfem has written."

        if XxHash64.Hash(ReadOnlySpan(bytes, 0, bytes.Length - 8)) <> bytes[bytes.Length - 8 ..] then
            Code.DamagedFile.Fail "The saved solution is cut short or damaged. Copy or save it again."

        use reader = new BinaryReader(new MemoryStream(bytes, mark.Length, bytes.Length - mark.Length))
        let version, texts, arrays = reader.ReadInt32(), reader.ReadInt32(), reader.ReadInt32()

        if version > newest then
            Code.UnsupportedFile.Fail
                $"It has version {version} of the format, and this Sbfem knows up to {newest}. Use a newer release."

        let text (_: int) = Encoding.UTF8.GetString(reader.ReadBytes(reader.ReadInt32()))

        let array (i: int) =
            text i, MemoryMarshal.Cast<byte, float>(ReadOnlySpan(reader.ReadBytes(8 * reader.ReadInt32()))).ToArray()

        Array.init texts text, Map(Array.init arrays array)
