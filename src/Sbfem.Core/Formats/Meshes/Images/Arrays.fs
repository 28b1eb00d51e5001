namespace Sbfem.Core.Formats

open System
open System.Text.RegularExpressions
open Sbfem.Core

/// Images that are plain arrays: raw bytes, NumPy's .npy, and VTK's image data.
module internal ArrayImages =
    /// The length of the file tells the kind of number.
    let raw (size: int[]) (bytes: byte[]) : Raster =
        if size.Length = 0 then
            Code.MissingKey.Fail
                "Raw bytes do not say how many pixels there are along each axis. Give them, as in pixels = [100, 100, 100]."

        let count = Raster.requireRoom size 1
        let each = bytes.Length / count

        if bytes.Length % count <> 0 || not (List.contains each [ 1; 2; 4; 8 ]) then
            Code.DamagedFile.Fail
                $"It has {Show.count (float bytes.Length)} bytes, and {Raster.show size} pixels need {Show.count (float count)}, or 2, 4 or 8 times as many. Check the counts, and that the file has no header."

        // Labels are small integers, and as integers all floating numbers but 0 are huge.
        let integers = Raster.numbers ((if each > 2 then 'i' else 'u'), each, false) bytes 0
        let isFloating = each > 2 && Seq.exists (fun i -> abs (integers i) > 16_777_216.0) (seq { 0 .. count - 1 })
        Raster.upright size (if isFloating then Raster.numbers ('f', each, false) bytes 0 else integers)

    /// The array's last index is x, and the one before it the row, as NumPy holds a picture or a stack.
    let numPy (bytes: byte[]) : Raster =
        let damaged () = Code.DamagedFile.Fail "The array is truncated or damaged. Save it again with numpy.save."
        if bytes.Length < 12 then damaged ()

        let start, length =
            if bytes[6] = 1uy then
                10, int (BitConverter.ToUInt16(bytes, 8))
            else
                12, BitConverter.ToInt32(bytes, 8)

        if length < 0 || length > min 65535 (bytes.Length - start) then damaged ()
        let find (pattern: string) = Regex.Match(Text.Encoding.Latin1.GetString(bytes, start, length), pattern)

        let kind, shape =
            find @"'descr'\s*:\s*'([<>|=])([biuf])([1248])'", find @"'shape'\s*:\s*\((?:\s*(\d{1,9})L?\s*,?)*\s*\)"

        if not shape.Success then damaged ()

        if not kind.Success then
            Code.UnsupportedFile.Fail
                "The array does not hold plain numbers. Save one of integers, such as array.astype('uint8')."

        let size = [| for count in shape.Groups[1].Captures -> int count.Value |] |> Array.rev
        let each = int kind.Groups[3].Value

        if size.Length < 2 || size.Length > 3 then
            Code.UnsupportedFile.Fail
                $"""The array has {Show.plural size.Length "dimension"}. Save one with two, or with three for a stack."""

        if Raster.requireRoom size each * each > bytes.Length - start - length then damaged ()

        let number =
            Raster.numbers
                (kind.Groups[2].Value.Replace('b', 'u')[0], each, kind.Groups[1].Value = ">")
                bytes
                (start + length)

        let nx, ny, nz = size[0], size[1], (if size.Length = 3 then size[2] else 1)

        Raster.upright
            size
            (if (find @"'fortran_order'\s*:\s*True").Success then
                 fun i -> number (i / (nx * ny) + nz * (i / nx % ny + ny * (i % nx)))
             else
                 number)

    /// The pixels are the cells, if those have data; else each point stands for the pixel about it.
    let vtk (file: VtkXml) : Raster =
        let numbers (name: string) (usual: float[]) =
            let given =
                (file.Setting name).Split([| ' '; '\t'; '\n' |], StringSplitOptions.RemoveEmptyEntries)
                |> Array.map (Numbers.tryParse >> Option.defaultValue nan)

            if given.Length = 0 && name <> "WholeExtent" then usual
            elif given.Length = usual.Length && Array.forall (fun x -> abs x < 1e50) given then given
            else Code.DamagedFile.Fail $"Its {name} is not {usual.Length} numbers. Save the file again."

        let extent, upright =
            numbers "WholeExtent" (Array.zeroCreate 6), [| 1.0; 0.0; 0.0; 0.0; 1.0; 0.0; 0.0; 0.0; 1.0 |]

        let origin, spacing = numbers "Origin" [| 0.0; 0.0; 0.0 |], numbers "Spacing" [| 1.0; 1.0; 1.0 |]

        if file.Pieces.Length <> 1 || numbers "Direction" upright <> upright then
            Code.UnsupportedFile.Fail
                "The image is in several pieces, or turned against the axes. Resample it, and save it as one piece."

        let arrayIn (section: string) =
            let all =
                file.Pieces[0].Arrays
                |> Seq.filter (fun a ->
                    a.Section = section && a.HoldsNumbers && not (a.Name.StartsWith("vtk", StringComparison.Ordinal)))
                |> List.ofSeq

            match all |> List.tryFind (fun a -> a.Name = file.Setting section) with
            | None when all.Length > 1 ->
                Code.UnsupportedFile.Fail
                    $"It has the arrays {Show.list (all |> List.map _.Name)}, and marks none as its scalars. Save it with that of the phases alone."
            | marked -> marked |> Option.orElse (List.tryHead all)

        let array =
            arrayIn "CellData"
            |> Option.orElseWith (fun () -> arrayIn "PointData")
            |> Option.defaultWith (fun () ->
                Code.DamagedFile.Fail "The image has no array of numbers. Save it with that of the phases.")

        let beyond, n = (if array.Section = "PointData" then 1.0 else 0.0), max 1 array.Components
        let counts = Array.init 3 (fun axis -> max 1 (int (min 2e9 (extent[2 * axis + 1] - extent[2 * axis] + beyond))))
        let count, values = Raster.requireRoom counts n, file.Values array

        if values.Length <> count * n || n > 4 then
            Code.UnsupportedFile.Fail
                $"The array {Show.quoted array.Name} has {values.Length} numbers for {Raster.show counts} pixels. Save one value for each."

        let image = Raster.ofChannels counts (n, n % 2 = 0) 255.0 (fun i c -> values[i * n + c])

        let corner =
            Array.init image.Size.Length (fun axis -> origin[axis] + spacing[axis] * (extent[2 * axis] - 0.5 * beyond))

        // These flags mark a cell as hidden, refined or a duplicate, and a point as hidden.
        let bits = if array.Section = "PointData" then 2 else 41

        let flags =
            file.Pieces[0].Arrays
            |> Seq.tryFind (fun a -> a.Section = array.Section && a.Name = "vtkGhostType")
            |> Option.fold (fun _ -> file.Values) [||]

        let isHidden (i: int) = i < flags.Length && int flags[i] &&& bits <> 0
        let hidesAny = Seq.exists isHidden (seq { 0 .. count - 1 })

        { image with
            Value = if hidesAny then (fun i -> if isHidden i then -infinity else image.Value i) else image.Value
            LeavesOutTransparent = hidesAny
            Notes =
                [ if hidesAny then
                      Code.CellsDropped.Warn "Left out the pixels that the file marks as hidden (vtkGhostType)." ]
            IsTopDown = false
            Placement = Some(Point.Of corner, spacing[.. corner.Length - 1]) }
