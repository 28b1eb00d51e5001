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

/// What the pages of a stack must have in common.
type private TiffPage =
    { Width: int
      Height: int
      Bits: int
      Channels: int
      Format: SampleFormat
      Meaning: Photometric }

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
          Meaning = enum (whole file TiffTag.PHOTOMETRIC 1) }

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
        let isFlipped = whole file TiffTag.ORIENTATION 1 = 4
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
                        let y = if isFlipped then page.Height - 1 - top - r else top + r
                        let first = ((layer * page.Height + y) * page.Width + left) * page.Channels + plane
                        let count = min width (page.Width - left) * (page.Channels / planes)
                        unpack page (buffer, r * rowBytes) count (samples, first, planes)

    /// Visits each page but for thumbnails.
    let private eachPage (file: Tiff) (visit: unit -> 'T) : 'T[] =
        [| let mutable isThere = file.SetDirectory 0s

           while isThere do
               if whole file TiffTag.SUBFILETYPE 0 &&& 1 = 0 then visit ()
               isThere <- file.ReadDirectory() |]

    /// ImageJ says how many planes a file has, and whether they are channels or times.
    let private requirePlainStack (file: Tiff) (pages: int) : unit =
        match file.GetField TiffTag.IMAGEDESCRIPTION with
        | null -> ()
        | values ->
            let text = values[0].ToString()

            let count (key: string) =
                let found = Text.RegularExpressions.Regex.Match(text, $@"\n{key}=(\d{{1,9}})")

                if text.StartsWith("ImageJ=", StringComparison.Ordinal) && found.Success then
                    int found.Groups[1].Value
                else
                    1

            if count "images" > pages || (count "slices" > 1 && count "slices" < pages) then
                Code.UnsupportedFile.Fail
                    $"""It describes {Show.plural (count "images") "picture"} in {Show.plural (count "slices") "slice"}, and has {Show.plural pages "page"}. Save one channel at one time as a plain stack."""

    let private rasterOf (page: TiffPage) (size: int[]) (palette: FieldValue[]) (samples: byte[]) : Raster =
        let kind =
            if page.Format = SampleFormat.IEEEFP then 'f'
            elif page.Format = SampleFormat.INT then 'i'
            else 'u'

        let number, n = Raster.numbers (kind, page.Bytes, not BitConverter.IsLittleEndian) samples 0, page.Channels
        let most = if kind = 'f' then 1.0 else 2.0 ** float page.Bits - 1.0
        // Fewer than 8 bits count up to 255, as in a PNG.
        let scale = if page.Bits < 8 then 255.0 / most else 1.0

        match page.Meaning with
        | Photometric.PALETTE when n = 1 && kind = 'u' && not (isNull palette) ->
            let channels = palette |> Array.map _.ToUShortArray()
            let divisor = if channels |> Array.forall (Array.forall (fun level -> level < 256us)) then 1us else 256us
            Raster.ofChannels size (3, false) 255.0 (fun i c -> float (channels[c][int (number i)] / divisor))
        | Photometric.MINISWHITE when n = 1 && kind = 'u' -> Raster.upright size (fun i -> scale * (most - number i))
        | Photometric.MINISBLACK when n = 1 && scale = 1.0 -> Raster.upright size number
        | Photometric.MINISBLACK
        | Photometric.RGB when n <= 4 && (n >= 3) = (page.Meaning = Photometric.RGB) ->
            Raster.ofChannels size (n, n % 2 = 0) (scale * most) (fun i c -> scale * number (i * n + c))
        | _ ->
            Code.UnsupportedFile.Fail
                $"""Its pixels have {Show.plural n "channel"} of the kind {page.Meaning}, which Sbfem does not read. Save it in grey, as RGB or with a palette."""

    let private stack (work: Work) (file: Tiff) : Raster =
        let palette = file.GetField TiffTag.COLORMAP
        let pages = eachPage file (fun () -> pageOf file, whole file TiffTag.ORIENTATION 1)
        if pages.Length = 0 || TiffFaults.Latest.Value.IsSome then damaged ()
        let page, orientation = pages[0]

        match pages |> Array.tryFindIndex ((<>) pages[0]) with
        | Some other ->
            Code.UnsupportedFile.Fail
                $"Page {other + 1} differs from the first in size or kind. The slices of a stack must be alike."
        | None when not (List.contains page.Bits [ 1; 2; 4; 8; 16; 32; 64 ]) || page.Channels < 1 ->
            Code.UnsupportedFile.Fail
                $"Its samples have {page.Bits} bits, which Sbfem does not read. Save it with 8 or 16."
        | None when orientation <> 1 && orientation <> 4 ->
            Code.UnsupportedFile.Fail "It is stored turned or mirrored. Save it upright."
        | None -> ()

        let size, layer = [| page.Width; page.Height; pages.Length |], ref 0
        requireHeld file (Array.fold (fun total n -> total * float n) (float (page.Channels * page.Bits) / 8.0) size)

        let samples =
            Array.zeroCreate (Raster.requireRoom size (page.Bytes * page.Channels) * page.Bytes * page.Channels)

        eachPage file (fun () ->
            work.Check()
            if layer.Value = 0 then requirePlainStack file pages.Length
            decode file page samples layer.Value
            layer.Value <- layer.Value + 1)
        |> ignore

        rasterOf page size palette samples

    /// The library makes room for a page's lists of values and of strips before it looks at the length of the file.
    let private requireSoundCounts (bytes: byte[]) : unit =
        let numberAt (at: float) (size: int) =
            if at + float size > float bytes.Length then damaged ()
            Raster.numbers ('u', size, bytes[0] = 'M'B) bytes (int at) 0

        let word, counter = if numberAt 2.0 2 = 43.0 then 8, 8 else 4, 2
        let entry = float (4 + 2 * word)

        let rec check (left: int) (page: float) =
            if page > 0.0 && left > 0 then
                let count = min 65535.0 (numberAt page counter)
                let entries = Array.init (int count) (fun i -> page + float counter + float i * entry)

                let valueOf (tag: TiffTag) (usual: float) =
                    entries
                    |> Array.tryFind (fun at -> numberAt at 2 = float (int tag))
                    |> Option.fold
                        (fun _ at -> numberAt (at + 4.0 + float word) (if numberAt (at + 2.0) 2 = 3.0 then 2 else 4))
                        usual

                let pieces =
                    valueOf TiffTag.IMAGELENGTH 1.0 / valueOf TiffTag.TILELENGTH (valueOf TiffTag.ROWSPERSTRIP infinity)
                    * max 1.0 (valueOf TiffTag.IMAGEWIDTH 1.0 / valueOf TiffTag.TILEWIDTH infinity)

                if
                    entries |> Array.fold (fun most at -> max most (numberAt (at + 4.0) word)) pieces >
                        float bytes.Length
                then
                    damaged ()

                check (left - 1) (numberAt (page + float counter + count * entry) word)

        check (bytes.Length / 64) (numberAt (float word) word)

    let private gate: obj = obj ()

    let read (work: Work) (bytes: byte[]) : Raster =
        // The library has one handler for the whole process, so a caller's own is put back.
        lock gate (fun () ->
            let before = Tiff.SetErrorHandler(TiffFaults())
            TiffFaults.Latest.Value <- None

            try
                try
                    requireSoundCounts bytes
                    use file = Tiff.ClientOpen("image", "r", new MemoryStream(bytes), TiffStream())
                    if isNull file then damaged () else stack work file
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
