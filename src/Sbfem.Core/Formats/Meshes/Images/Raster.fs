namespace Sbfem.Core.Formats

open System
open System.Buffers.Binary
open Sbfem.Core

/// The pixels of an image, or the voxels of a stack, as a file holds them.
[<NoEquality; NoComparison>]
type internal Raster =
    {
        /// Two or three counts: along x, y and z.
        Size: int[]
        /// The value of the pixel with this index, where x runs fastest. It is minus infinity if that is transparent.
        Value: int -> float
        /// Whether values are colours, as 0xRRGGBB.
        IsColour: bool
        /// For a value, further names from a colour table: its colour if it is an index, and else its indices.
        OtherNames: float -> string list
        /// Whether transparent pixels are no part of the body.
        LeavesOutTransparent: bool
        /// Whether the first row is the top one, as in a picture.
        IsTopDown: bool
        /// The lowest corner and the widths of a pixel, if the file gives them.
        Placement: (Point * float[]) option
        /// The millimetres in the unit of those, if the file states one.
        Unit: float option
        Notes: Diagnostic list
    }

module internal Raster =
    let show (size: int[]) : string = String.Join(" × ", size)

    /// The number of pixels, if there is room for so many with these bytes each.
    let requireRoom (size: int[]) (bytesEach: int) : int =
        let count = size |> Array.fold (fun total n -> total * float n) 1.0

        if size.Length < 2 || size.Length > 3 || Array.min size < 1 then
            Code.InvalidValue.Fail
                $"An image needs two or three counts of pixels, each 1 or more, and this has [{Show.list (Array.map string size)}]."

        if count * float bytesEach > float Limits.pixels then
            Code.OverLimit.Fail
                $"The image has {show size} pixels; the limit is {Show.count (float (Limits.pixels / bytesEach))} of their kind. Crop it, or scale it down."

        Limits.requireMemory "The image" (count * float (bytesEach + 6)) "Crop it, or scale it down."
        int count

    /// A picture, or a stack of them. A stack of one is a picture.
    let upright (size: int[]) (value: int -> float) : Raster =
        { Size = if size.Length = 3 && size[2] = 1 then size[..1] else size
          Value = value
          IsColour = false
          OtherNames = fun _ -> []
          LeavesOutTransparent = false
          IsTopDown = true
          Placement = None
          Unit = None
          Notes = [] }

    let hex (colour: int) : string = "#" + colour.ToString("x6", Globalization.CultureInfo.InvariantCulture)

    /// An image of colours from a table, which can be selected by their indices too. A table of greys gives none, since
    /// their numbers would be confused.
    let withIndices (table: int[]) (image: Raster) : Raster =
        { image with
            OtherNames =
                fun value ->
                    [ for index, colour in Array.indexed table do
                          if image.IsColour && float colour = value then string index ]
                    |> List.truncate 1 }

    /// Reads number i of those that start at `first`. For `kind` see `Numbers.ofBytes`.
    let numbers (kind: char, size: int, bigEndian: bool) (bytes: byte[]) (first: int) : int -> float =
        let inline ordered (i: int) =
            let span = ReadOnlySpan(bytes, first + i * size, size)

            match size with
            | 2 ->
                uint64 (
                    if bigEndian then
                        BinaryPrimitives.ReadUInt16BigEndian span
                    else
                        BinaryPrimitives.ReadUInt16LittleEndian span
                )
            | 4 ->
                uint64 (
                    if bigEndian then
                        BinaryPrimitives.ReadUInt32BigEndian span
                    else
                        BinaryPrimitives.ReadUInt32LittleEndian span
                )
            | _ ->
                if bigEndian then
                    BinaryPrimitives.ReadUInt64BigEndian span
                else
                    BinaryPrimitives.ReadUInt64LittleEndian span

        match kind, size with
        | 'u', 1 -> fun i -> float bytes[first + i]
        | 'i', 1 -> fun i -> float (sbyte bytes[first + i])
        | 'u', (2 | 4 | 8) -> fun i -> float (ordered i)
        | 'i', (2 | 4 | 8) -> fun i -> float (int64 (ordered i <<< (64 - 8 * size)) >>> (64 - 8 * size))
        | 'f', 2 -> fun i -> Half.op_Explicit (BitConverter.UInt16BitsToHalf(uint16 (ordered i)))
        | 'f', 4 -> fun i -> float (BitConverter.UInt32BitsToSingle(uint32 (ordered i)))
        | 'f', 8 -> fun i -> BitConverter.UInt64BitsToDouble(ordered i)
        | _ ->
            Code.UnsupportedFile.Fail
                $"Its pixels are numbers of a kind that Sbfem does not read ({8 * size} bits). Save them as 8- or 16-bit integers."

    /// From pixels of a grey value or of red, green and blue, each perhaps followed by an opacity. `sample i c` gives
    /// channel c of pixel i, and `white` is the greatest that one can be.
    let ofChannels
        (size: int[])
        (channels: int, hasOpacity: bool)
        (white: float)
        (sample: int -> int -> float)
        : Raster =
        let isColour (i: int) = sample i 0 <> sample i 1 || sample i 0 <> sample i 2
        let hasColour = channels >= 3 && Seq.exists isColour (seq { 0 .. Array.reduce (*) size - 1 })
        let inline level (i: int) (c: int) = Math.Clamp(round (255.0 * sample i c / white), 0.0, 255.0)

        let value (i: int) =
            if hasOpacity && sample i (channels - 1) = 0.0 then -infinity
            elif hasColour then 65536.0 * level i 0 + 256.0 * level i 1 + level i 2
            else sample i 0

        { upright size value with IsColour = hasColour }
