namespace Sbfem.Core.Formats

open System
open System.IO
open BitMiracle.LibTiff.Classic
open Sbfem.Core

/// Keeps the library from printing, and notes its faults for the thread that meets them.
[<Sealed>]
type private TiffFaults() =
    inherit TiffErrorHandler()
    static member val Latest: Threading.ThreadLocal<string option> = new Threading.ThreadLocal<_>()

    override _.ErrorHandler(_: Tiff, _: string, format: string, values: obj[]) : unit =
        TiffFaults.Latest.Value <- Some(String.Format(Globalization.CultureInfo.InvariantCulture, format, values))

    override _.WarningHandler(_: Tiff, _: string, _: string, _: obj[]) : unit = ()

/// What the pages of a stack must have in common. Greys count as one kind, whether 0 is displayed as black or as white.
type private TiffPage =
    { Width: int
      Height: int
      Bits: int
      Channels: int
      Format: SampleFormat
      Meaning: Photometric
      Orientation: int }

    /// The bytes of a sample, once it is unpacked.
    member page.Bytes: int = max 1 (page.Bits / 8)

/// TIFF pictures and stacks, through LibTiff.NET.
module internal TiffStack =
    let private damaged () : 'T =
        let cause = TiffFaults.Latest.Value |> Option.fold (fun _ text -> $" ({Show.quoted text})") ""

        Code.DamagedFile.Fail
            $"The picture is damaged, or compressed in a way that Sbfem does not read{cause}. Save it again, with LZW, Deflate or no compression."

    let private whole (file: Tiff) (tag: TiffTag) (usual: int) : int =
        match file.GetField tag with
        | null -> usual
        | values -> values[0].ToInt()

    let private pageOf (file: Tiff) : TiffPage =
        { Width = whole file TiffTag.IMAGEWIDTH 0
          Height = whole file TiffTag.IMAGELENGTH 0
          Bits = whole file TiffTag.BITSPERSAMPLE 1
          Channels = whole file TiffTag.SAMPLESPERPIXEL 1
          Format = enum (whole file TiffTag.SAMPLEFORMAT 1)
          Meaning = enum (max 1 (whole file TiffTag.PHOTOMETRIC 1))
          Orientation = whole file TiffTag.ORIENTATION 1 }

    /// Copies so many samples of a row, which may be packed into bits, to every `step`th place of the target.
    let private unpack
        (page: TiffPage)
        (source: byte[], from: int)
        (count: int)
        (target: byte[], first: int, step: int)
        : unit =
        if page.Bits >= 8 && step = 1 then
            Array.Copy(source, from, target, first * page.Bytes, count * page.Bytes)
        else
            for i in 0 .. count - 1 do
                if page.Bits >= 8 then
                    Array.Copy(source, from + i * page.Bytes, target, (first + i * step) * page.Bytes, page.Bytes)
                else
                    target[first + i * step] <-
                        source[from + i * page.Bits / 8] >>> (8 - page.Bits - i * page.Bits % 8)
                        &&& byte ((1 <<< page.Bits) - 1)

    /// No compression shrinks a picture by so much, so a header that says so is damaged.
    let private requireHeld (file: Tiff) (bytes: float) : unit =
        if bytes > 1e6 + 5000.0 * float (file.Clientdata() :?> Stream).Length then damaged ()

    /// Decodes the present page into its layer of the samples. A strip is taken as a tile of the full width.
    let private decode (file: Tiff) (page: TiffPage) (samples: byte[]) (layer: int) : unit =
        let planes = if whole file TiffTag.PLANARCONFIG 1 = 2 then page.Channels else 1
        let width = whole file TiffTag.TILEWIDTH page.Width
        let height = if file.IsTiled() then whole file TiffTag.TILELENGTH 0 else whole file TiffTag.ROWSPERSTRIP -1
        let height = if height < 0 || (height > page.Height && not (file.IsTiled())) then page.Height else height
        let rowBytes = (width * (page.Channels / planes) * page.Bits + 7) / 8
        requireHeld file (float height * float width * float page.Channels * float page.Bits / 8.0)
        let buffer = Array.zeroCreate (Raster.requireRoom [| rowBytes; height |] 1)
        let mutable piece = 0

        for plane in 0 .. planes - 1 do
            for top in 0..height .. page.Height - 1 do
                for left in 0..width .. page.Width - 1 do
                    let rows = min height (page.Height - top)
                    if uint64 (file.RawStripSize piece) > uint64 (file.Clientdata() :?> Stream).Length then damaged ()

                    let filled =
                        if file.IsTiled() then
                            file.ReadEncodedTile(piece, buffer, 0, -1)
                        else
                            file.ReadEncodedStrip(piece, buffer, 0, -1)

                    if filled < rows * rowBytes || TiffFaults.Latest.Value.IsSome then damaged ()
                    piece <- piece + 1

                    for r in 0 .. rows - 1 do
                        let first = ((layer * page.Height + top + r) * page.Width + left) * page.Channels + plane
                        let count = min width (page.Width - left) * (page.Channels / planes)
                        unpack page (buffer, r * rowBytes) count (samples, first, planes)

    /// Visits each page but for thumbnails.
    let private eachPage (file: Tiff) (visit: unit -> 'T) : 'T[] =
        [| let mutable isThere = file.SetDirectory 0s

           while isThere do
               if whole file TiffTag.SUBFILETYPE 0 &&& 1 = 0 then visit ()
               isThere <- file.ReadDirectory() |]

    let private describe (file: Tiff) (page: TiffPage) : StackDescription =
        let text (tag: TiffTag) =
            file.GetField tag
            |> Option.ofObj
            |> Option.fold (fun _ values -> Text.Encoding.UTF8.GetString(values[0].GetBytes()).TrimEnd '\000') ""

        let resolution =
            [ for tag in [ TiffTag.XRESOLUTION; TiffTag.YRESOLUTION ] ->
                  file.GetField tag
                  |> Option.ofObj
                  |> Option.map (fun values -> float (decimal (values[0].ToFloat())))
                  |> Option.filter (fun own -> own > 0.0) ]

        let found =
            StackDescription.read
                (text TiffTag.SOFTWARE)
                resolution
                (page.Channels, float page.Width * float page.Height * float page.Channels)
                (text TiffTag.IMAGEDESCRIPTION)

        for name, count in List.truncate 1 found.Others do
            Code.UnsupportedFile.Fail
                $"It has {count} {name}, which are no slices of a solid. Save one channel at one time as a plain stack. If they are slices, save the stack with its axes named Z, Y and X."

        // A printer's resolution says nothing of the size of a scan, but it does give the shape of a pixel.
        match found.Spacing[0], resolution with
        | None, [ Some x; Some y ] when x <> y -> { found with Spacing = [| Some 1.0; Some(x / y); Some 1.0 |] }
        | _ -> found

    /// The colours of the present page's table, as 0xRRGGBB.
    let private tableOf (file: Tiff) : int[] =
        match file.GetField TiffTag.COLORMAP with
        | null -> [||]
        | palette ->
            let channels = palette |> Array.map _.ToUShortArray()
            let shift = if channels |> Array.forall (Array.forall (fun level -> level < 256us)) then 0 else 8

            Array.transpose channels
            |> Array.map (Array.fold (fun colour level -> colour <<< 8 ||| (int level >>> shift)) 0)

    /// `shown` has each page's colour table, and whether it displays 0 as white.
    let private rasterOf
        (page: TiffPage)
        (size: int[])
        (isData: bool, mayBeOpacity: bool)
        (shown: (int[] * bool)[])
        (samples: byte[])
        : Raster =
        let kind =
            if page.Format = SampleFormat.IEEEFP then 'f'
            elif page.Format = SampleFormat.INT then 'i'
            else 'u'

        let number, n = Raster.numbers (kind, page.Bytes, not BitConverter.IsLittleEndian) samples 0, page.Channels
        let most = if kind = 'f' then 1.0 else 2.0 ** float page.Bits - 1.0
        // Fewer than 8 bits count up to 255, as in a PNG.
        let scale = if page.Bits < 8 then 255.0 / most else 1.0
        let table, isOneTable = fst shown[0], shown |> Array.forall (fun (own, _) -> own = fst shown[0])

        match page.Meaning with
        | Photometric.PALETTE when n = 1 && kind = 'u' && isData && isOneTable ->
            { Raster.upright size number with
                OtherNames = fun index -> Array.tryItem (int index) table |> Option.map Raster.hex |> Option.toList }
        | Photometric.PALETTE when n = 1 && kind = 'u' && table.Length > 0 ->
            let colourAt (i: int) = (fst shown[min (shown.Length - 1) (i / (page.Width * page.Height))])[int (number i)]

            Raster.ofChannels size (3, false) 255.0 (fun i c -> float (colourAt i >>> 16 - 8 * c &&& 255))
            |> Raster.withIndices (if isOneTable then table else [||])
        | Photometric.MINISBLACK when n = 1 && kind = 'u' && not isData && Array.forall snd shown ->
            Raster.upright size (fun i -> scale * (most - number i))
        | Photometric.MINISBLACK when n = 1 && scale = 1.0 -> Raster.upright size number
        | Photometric.MINISBLACK
        | Photometric.RGB when n <= 4 && (n >= 3) = (page.Meaning = Photometric.RGB) && (n <> 2 || mayBeOpacity) ->
            Raster.ofChannels size (n, n % 2 = 0 && mayBeOpacity) (scale * most) (fun i c -> scale * number (i * n + c))
        | _ ->
            Code.UnsupportedFile.Fail
                $"""Its pixels have {Show.plural n "channel"} of the kind {page.Meaning}, which Sbfem does not read. Save one channel in grey, or save it as RGB or with a palette."""

    /// ImageJ and tifffile may list only the first page of a stack, and write the others right after it.
    let private copyUnlisted
        (file: Tiff)
        (pages: TiffPage[])
        (bytes: byte[], isBigEndian: bool)
        (samples: byte[])
        : unit =
        let page = pages[0]
        let first = (file.GetField TiffTag.STRIPOFFSETS).[0].TolongArray().[0]

        if
            pages.Length > 1
            || whole file TiffTag.COMPRESSION 1 <> 1
            || file.IsTiled()
            || page.Bits < 8
            || page.Channels > 1
            || first > int64 (bytes.Length - samples.Length)
        then
            Code.DamagedFile.Fail
                "It describes more slices than it holds, so it is cut short or is one of several files. Save it whole, as one stack."

        Array.Copy(bytes, int first, samples, 0, samples.Length)

        if isBigEndian = BitConverter.IsLittleEndian then
            for at in 0 .. page.Bytes .. samples.Length - 1 do
                Array.Reverse(samples, at, page.Bytes)

    let private requireAlike (pages: TiffPage[]) : unit =
        let page = pages[0]

        match pages |> Array.tryFindIndex ((<>) page) with
        | Some other ->
            Code.UnsupportedFile.Fail
                $"Page {other + 1} differs from the first in size or kind. The slices of a stack must be alike."
        | None when not (List.contains page.Bits [ 1; 2; 4; 8; 16; 32; 64 ]) || page.Channels < 1 ->
            Code.UnsupportedFile.Fail
                $"Its samples have {page.Bits} bits, which Sbfem does not read. Save it with 8 or 16."
        | None -> ()

    /// The picture as it is displayed. Orientations 2 to 4 mirror it, and 5 to 8 also exchange its rows and columns.
    let private turned (page: TiffPage) (image: Raster) : Raster =
        let isSwapped = page.Orientation >= 5
        let swapped (values: 'T[]) = if isSwapped then Array.append [| values[1]; values[0] |] values[2..] else values
        let size = swapped image.Size

        let mirrorsColumns, mirrorsRows =
            List.contains page.Orientation [ 2; 3; 7; 8 ], List.contains page.Orientation [ 3; 4; 6; 7 ]

        let stored (i: int) =
            let x, y, layer = i % size[0], i / size[0] % size[1], i / size[0] / size[1]
            let column, row = (if isSwapped then y else x), (if isSwapped then x else y)

            (layer * page.Height + (if mirrorsRows then page.Height - 1 - row else row)) * page.Width
            + (if mirrorsColumns then page.Width - 1 - column else column)

        if page.Orientation <= 1 then
            image
        else
            { image with
                Size = size
                Value = stored >> image.Value
                Placement = image.Placement |> Option.map (fun (corner, spacing) -> corner, swapped spacing) }

    let private stack (work: Work) (file: Tiff) (source: byte[] * bool) : Raster =
        let pages, shown =
            Array.unzip (eachPage file (fun () -> pageOf file, (tableOf file, whole file TiffTag.PHOTOMETRIC 1 = 0)))

        if pages.Length = 0 || TiffFaults.Latest.Value.IsSome || not (file.SetDirectory 0s) then damaged ()
        requireAlike pages
        let page, layer = pages[0], ref 0
        let described, isPlanar = describe file page, whole file TiffTag.PLANARCONFIG 1 = 2
        let size = [| page.Width; page.Height; max pages.Length (defaultArg described.Slices 1) |]

        let mayBeOpacity =
            match file.GetField TiffTag.EXTRASAMPLES with
            | null -> true
            | values -> values[1].ToByteArray() |> Array.exists ((<>) 0uy)

        requireHeld file (Array.fold (fun total n -> total * float n) (float (page.Channels * page.Bits) / 8.0) size)

        let samples =
            Array.zeroCreate (Raster.requireRoom size (page.Bytes * page.Channels) * page.Bytes * page.Channels)

        if size[2] > pages.Length then
            copyUnlisted file pages source samples
        else
            eachPage file (fun () ->
                work.Check()
                decode file page samples layer.Value
                layer.Value <- layer.Value + 1)
            |> ignore

        let image, stated = rasterOf page size (described.IsData, mayBeOpacity) shown samples, described.Spacing
        let spacing = stated[.. image.Size.Length - 1] |> Array.map (Option.orElse stated[0] >> Option.defaultValue 1.0)

        { image with
            Placement = Some(Point.Zero, spacing)
            Unit = described.Unit |> Option.filter (fun _ -> stated[0].IsSome)
            Notes =
                [ if image.Size.Length = 3 && stated[0].IsSome && stated[2].IsNone then
                      Code.DoubtfulImage.Warn
                          "The file gives the width of a pixel, and no distance between slices. That was taken as the same, unless you give a spacing."
                  if described.IsData && isPlanar && page.Meaning = Photometric.RGB && pages.Length = 1 then
                      Code.DoubtfulImage.Warn
                          $"Its {page.Channels} planes are marked as the colours of one picture. If they are slices, save the stack in grey, as with photometric='minisblack'." ] }
        |> turned page

    let private gate: obj = obj ()

    let read (work: Work) (bytes: byte[]) : Raster =
        // The library has one handler for the whole process, so a caller's own is put back.
        lock gate (fun () ->
            let before = Tiff.SetErrorHandler(TiffFaults())
            TiffFaults.Latest.Value <- None

            try
                try
                    let directories = TiffDirectories bytes
                    let plain = if directories.IsOdd then directories.Plain() else bytes
                    use file = Tiff.ClientOpen("image", "r", new MemoryStream(plain), TiffStream())
                    if isNull file then damaged () else stack work file (bytes, directories.IsBigEndian)
                with
                | :? IndexOutOfRangeException
                | :? ArgumentException
                | :? ArithmeticException
                | :? NullReferenceException
                | :? InvalidCastException
                | :? FormatException
                | :? InvalidOperationException
                | :? IOException -> damaged ()
            finally
                Tiff.SetErrorHandler before |> ignore)
