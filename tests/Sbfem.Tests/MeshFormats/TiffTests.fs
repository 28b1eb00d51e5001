module Sbfem.Tests.TiffTests

open System
open Expecto
open Sbfem.Core

type private Tag =
    | Shorts of int list
    | Text of string
    | Ratio of int * int

/// An uncompressed file of pages with 4 × 3 pixels of one byte. The pixels come first, and then a directory for each list of tags.
let private tiff (isBig: bool, isBigEndian: bool) (pixels: byte[]) (pages: (int * Tag) list list) =
    let word = if isBig then 8 else 4

    let bytesOf size (value: int) =
        (BitConverter.GetBytes(int64 value))[.. size - 1] |> if isBigEndian then Array.rev else id

    let start, file = 2 * word, ResizeArray<byte>(if isBigEndian then "MM"B else "II"B)
    file.AddRange(if isBig then Array.concat [ bytesOf 2 43; bytesOf 2 8; bytesOf 2 0 ] else bytesOf 2 42)
    file.AddRange(Array.append (bytesOf word (start + pixels.Length)) pixels)

    for p, own in List.indexed pages do
        let length = if List.contains (277, Shorts [ 2 ]) own then 24 else 12
        let usual = [ 256, 4; 257, 3; 258, 8; 259, 1; 262, 1; 273, start + length * p; 277, 1; 278, 3; 279, length ]
        let tags = Map([ for tag, value in usual -> tag, Shorts [ value ] ] @ own)
        let counter, values = (if isBig then 8 else 2), ResizeArray<byte>()
        let after = file.Count + counter + tags.Count * (4 + 2 * word) + word
        file.AddRange(bytesOf counter tags.Count)

        for KeyValue(tag, value) in tags do
            let kind, count, data =
                match value with
                | Shorts all -> 3, all.Length, Array.concat (List.map (bytesOf 2) all)
                | Text text -> 2, (utf8 text).Length + 1, utf8 (text + "\000")
                | Ratio(a, b) -> 5, 1, Array.append (bytesOf 4 a) (bytesOf 4 b)

            let field =
                if data.Length <= word then
                    Array.append data (Array.zeroCreate (word - data.Length))
                else
                    bytesOf word (after + values.Count)

            if data.Length > word then values.AddRange data
            file.AddRange(Array.concat [ bytesOf 2 tag; bytesOf 2 kind; bytesOf word count; field ])

        file.AddRange(bytesOf word (if p + 1 < pages.Length then after + values.Count else 0))
        file.AddRange values

    withFile "a.tif" (file.ToArray()) Mesh.load

let private classic = tiff (false, false)

/// On each page the first five pixels are 1, and the other seven 0.
let private slices (count: int) = Array.init (12 * count) (fun i -> if i % 12 < 5 then 1uy else 0uy)

let private described (count: int) (text: string) more =
    classic (slices count) (List.replicate count ((270, Text text) :: more))

let private table (colours: int list) =
    320,
    Shorts
        [ for shift in [ 16; 8; 0 ] do
              for i in 0..255 -> 257 * (defaultArg (List.tryItem i colours) 0 >>> shift &&& 255) ]

let private measureOf name loaded = Overlays.areaOf name (get loaded)

[<Tests>]
let tests =
    testList
        "TIFF"
        [ test "classic and big files are read in both byte orders" {
              for form in List.allPairs [ false; true ] [ false; true ] do
                  near 1e-12 (measureOf "1" (tiff form (slices 3) [ []; []; [] ])) 15.0 $"{form}"
          }
          test "an array's values are those stored, and a picture's those shown" {
              let whiteIsZero = 262, Shorts [ 0 ]
              near 1e-12 (measureOf "1" (described 2 """{"shape": [2, 3, 4]}""" [ whiteIsZero ])) 10.0 "from tifffile"
              near 1e-12 (measureOf "1" (classic (slices 2) [ []; [ whiteIsZero ] ])) 10.0 "pages of both kinds"
              near 1e-12 (measureOf "254" (classic (slices 1) [ [ whiteIsZero ] ])) 5.0 "a picture"
          }
          test "voxels have the size that the file states" {
              let resolution = [ 282, Ratio(2, 1); 283, Ratio(2, 1) ]

              for name, loaded, corner in
                  [ "ImageJ",
                    described 2 "ImageJ=1.53\nimages=2\nslices=2\nunit=um\nspacing=2\n" resolution,
                    Point(2.0, 1.5, 4.0)
                    "OME",
                    described
                        2
                        """<OME><Pixels SizeZ="2" PhysicalSizeX="2" PhysicalSizeY="3" PhysicalSizeZ="500" PhysicalSizeZUnit="nm"/></OME>"""
                        [],
                    Point(8.0, 9.0, 1.0)
                    "a printer's resolution, in an unknown unit",
                    classic (slices 1) [ (296, Shorts [ 5 ]) :: resolution ],
                    Point(4.0, 3.0) ] do
                  below 1e-12 ((get loaded).Bounds.Max - corner).Length name
          }
          test "channels and times are no slices" {
              for text, axis in
                  [ "ImageJ=1.53\nimages=4\nchannels=4\n", "channels"
                    "ImageJ=1.53\nimages=4\nslices=2\nframes=2\n", "frames"
                    """<OME><Pixels SizeZ="2" SizeC="2"/></OME>""", "channels"
                    """{"shape": [2, 2, 3, 4], "axes": "ZCYX"}""", "channels" ] do
                  refusedAs (Code.UnsupportedFile, [ axis ]) (described 4 text [])
          }
          test "a stack may have one directory" {
              for text in [ "ImageJ=1.53\nimages=6\nslices=6\n"; """{"shape": [6, 3, 4], "truncated": true}""" ] do
                  near 1e-12 (measureOf "1" (classic (slices 6) [ [ 270, Text text ] ])) 30.0 text
          }
          test "labels with a colour table go by number and by colour, and each page may have its own table" {
              let palette = 262, Shorts [ 3 ]

              for loaded in [ described 2 "ImageJ=1.53\nimages=2\n"; (List.replicate 2 >> classic (slices 2)) ] do
                  for name in [ "1"; "#ff0000" ] do
                      near 1e-12 (measureOf name (loaded [ palette; table [ 0x0000FF; 0xFF0000 ] ])) 10.0 name

              let pages = [ [ palette; table [ 0x0000FF; 0xFF0000 ] ]; [ palette; table [ 0xFF0000; 0x0000FF ] ] ]
              near 1e-12 (measureOf "#ff0000" (classic (slices 2) pages)) 12.0 "five and seven"
          }
          test "a further sample is an opacity only if the file says so" {
              let withExtra kind =
                  classic
                      (Array.init 24 (fun i ->
                          if i % 2 = 0 then 9uy
                          elif i < 10 then 0uy
                          else 255uy))
                      [ [ 258, Shorts [ 8; 8 ]; 277, Shorts [ 2 ]; 338, Shorts [ kind ] ] ]

              near 1e-12 (measureOf "transparent" (withExtra 2)) 5.0 "an opacity"
              refusedAs (Code.UnsupportedFile, [ "2 channels" ]) (withExtra 0)
          }
          test "a picture stands as its orientation says" {
              // The centre of the second pixel of the first row, by the table of TIFF 6.0, section 8.
              let places = [ 1.5, 2.5; 2.5, 2.5; 2.5, 0.5; 1.5, 0.5; 0.5, 2.5; 2.5, 2.5; 2.5, 1.5; 0.5, 1.5 ]

              for i, (x, y) in List.indexed places do
                  let mesh = get (classic (Array.init 12 byte) [ [ 274, Shorts [ i + 1 ] ] ])

                  Expect.contains
                      (get (Mesh.selectCells (side "1") mesh))
                      (Mesh.locate (Point(x, y)) mesh).Value
                      $"orientation {i + 1}"
          } ]
