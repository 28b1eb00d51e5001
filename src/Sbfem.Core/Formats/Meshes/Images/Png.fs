namespace Sbfem.Core.Formats

open System
open System.IO
open System.Runtime.InteropServices
open Microsoft.FSharp.NativeInterop
open StbImageSharp
open Sbfem.Core

/// PNG pictures, through StbImageSharp.
module internal Png =
    let private damaged () : 'T = Code.DamagedFile.Fail "The picture is truncated or damaged. Save or copy it again."

    /// The library's plain interface cuts samples down to 8 bits, which would join the values of a scan.
    let private deepSamples (bytes: byte[]) : uint16[] * int =
        let sizes, context = NativePtr.stackalloc<int> 3, StbImage.stbi__context (new MemoryStream(bytes))

        let found =
            StbImage.stbi__load_and_postprocess_16bit (context, sizes, NativePtr.add sizes 1, NativePtr.add sizes 2, 0)

        if NativePtr.isNullPtr found then damaged ()

        try
            let count = NativePtr.get sizes 0 * NativePtr.get sizes 1 * NativePtr.get sizes 2
            ReadOnlySpan<uint16>(NativePtr.toVoidPtr found, count).ToArray(), NativePtr.get sizes 2
        finally
            Marshal.FreeHGlobal(NativePtr.toNativeInt found)

    /// The library does not look at the checksums, and damage that still decodes would change the phases.
    /// Gives the colours of the palette, if the pixels are indices.
    let private requireWhole (bytes: byte[]) : int[] =
        let word (at: int) = Buffers.Binary.BinaryPrimitives.ReadUInt32BigEndian(ReadOnlySpan(bytes, at, 4))

        let rec check (table: int[]) (at: int) =
            if at + 12 > bytes.Length || word at > uint32 (bytes.Length - at - 12) then damaged ()
            let last = at + 8 + int (word at)

            if Hashing.Crc32.HashToUInt32(ReadOnlySpan(bytes, at + 4, last - at - 4)) <> word last then
                damaged ()

            match Text.Encoding.Latin1.GetString(bytes, at + 4, 4) with
            | "IEND" -> table
            | "PLTE" when bytes[25] = 3uy ->
                check (Array.init (int (word at) / 3) (fun i -> int (word (at + 8 + 3 * i) >>> 8))) (last + 4)
            | _ -> check table (last + 4)

        check [||] 8

    let read (bytes: byte[]) : Raster =
        let table = requireWhole bytes

        try
            let info = ImageInfo.FromStream(new MemoryStream(bytes)) |> Option.ofNullable |> Option.defaultWith damaged
            let size = [| info.Width; info.Height |]
            Raster.requireRoom size (info.BitsPerChannel / 2) |> ignore

            if info.BitsPerChannel = 16 then
                let samples, n = deepSamples bytes
                Raster.ofChannels size (n, n % 2 = 0) 65535.0 (fun i c -> float samples[i * n + c])
            else
                let samples = ImageResult.FromMemory(bytes, ColorComponents.RedGreenBlueAlpha).Data
                Raster.ofChannels size (4, true) 255.0 (fun i c -> float samples[4 * i + c]) |> Raster.withIndices table
        with
        | :? InvalidOperationException
        | :? ArgumentException
        | :? IndexOutOfRangeException -> damaged ()
