namespace Sbfem.Core.Formats

open System
open System.Text.RegularExpressions
open Sbfem.Core

/// What ImageJ, OME-TIFF and tifffile say about a stack, in the description of its first page.
[<NoEquality; NoComparison>]
type internal StackDescription =
    {
        /// Whether it is from one of those programs, for which a pixel is its stored number, however it is displayed.
        IsData: bool
        Slices: int option
        /// The further axes with more than one picture, each with its name and length.
        Others: (string * int) list
        /// Along x, y and z, where they are stated.
        Spacing: float option[]
        /// The millimetres in its unit, if that is stated.
        Unit: float option
    }

module internal StackDescription =
    let private find (pattern: string) (text: string) : string option =
        Some(Regex.Match(text, pattern)) |> Option.filter _.Success |> Option.map _.Groups[1].Value.Trim()

    let private positive (text: string option) : float option =
        text |> Option.bind Numbers.tryParse |> Option.filter (fun value -> value > 0.0 && value < 1e40)

    let private countOf (text: string option) : int = int (min 2e9 (defaultArg (positive text) 1.0))

    /// ImageJ writes a micro sign in several ways.
    let private millimetres (unit: string) : float option =
        LengthUnits.tryFind (unit.ToLowerInvariant().Replace(@"\u00b5", "u").Replace("&#181;", "u").Replace("â", ""))

    /// Widths in the unit of the first.
    let private inOneUnit (widths: (float option * string) list) : float option[] =
        let sizeOf (unit: string) =
            millimetres unit
            |> Option.defaultWith (fun () ->
                Code.UnsupportedFile.Fail
                    $"Its axes have different units, and {Show.quoted unit} is not known here. Save it with one unit.")

        let first = snd widths.Head

        [| for width, unit in widths ->
               width |> Option.map (fun own -> if unit = first then own else own * sizeOf unit / sizeOf first) |]

    /// `resolution` is the pixels to a unit along x and y.
    let private ofImageJ (resolution: float option list) (text: string) : StackDescription =
        let value (key: string) = find $@"\n{key}=([^\n]*)" text
        let others = [ for key in [ "channels"; "frames" ] -> key, countOf (value key) ]
        let unit = defaultArg (value "unit") "pixel"

        let along (i: int) =
            resolution[i]
            |> Option.filter (fun _ -> (value "unit").IsSome || (value "spacing").IsSome)
            |> Option.map ((/) 1.0)

        { IsData = true
          Slices = Some(countOf (value "images") / (others |> List.fold (fun all (_, count) -> max 1 (all * count)) 1))
          Others = others
          // ImageJ leaves out a spacing of 1.
          Unit = millimetres unit
          Spacing =
            inOneUnit
                [ along 0, unit
                  along 1, defaultArg (value "yunit") unit
                  Some(defaultArg (positive (value "spacing")) 1.0), defaultArg (value "zunit") unit ] }

    let private ofOme (samples: int) (text: string) : StackDescription =
        let pixels = Regex.Matches(text, @"<(?:\w+:)?Pixels\s[^>]*")

        let value (name: string) =
            if pixels.Count = 0 then None else find $"\\s{name}\\s*=\\s*[\"']([^\"']*)" pixels[0].Value

        { IsData = true
          Slices = value "SizeZ" |> Option.map (Some >> countOf)
          Others =
            [ "channels", countOf (value "SizeC") / samples
              "frames", countOf (value "SizeT")
              "separate images", pixels.Count ]
          Unit = millimetres (defaultArg (value "PhysicalSizeXUnit") "µm")
          Spacing =
            inOneUnit
                [ for axis in "XYZ" ->
                      positive (value $"PhysicalSize{axis}"), defaultArg (value $"PhysicalSize{axis}Unit") "µm" ] }

    /// tifffile gives the shape of the array, and perhaps a letter for each axis. `pagePixels` counts all samples of a page.
    let private ofShape (pagePixels: float) (text: string) : StackDescription =
        let shape =
            [ for count in Regex.Matches(defaultArg (find "shape[\":= ]*[[(]([^])]*)" text) "", @"\d+") ->
                  countOf (Some count.Value) ]

        let axes = defaultArg (find "\"axes\":\\s*\"(\\w*)" text) ""
        let sizes = List.scanBack (fun count size -> float count * size) shape 1.0

        let outer =
            [ for i, count in List.indexed shape do
                  if sizes[i] > pagePixels && count > 1 then count, (if i < axes.Length then axes[i] else 'Q') ]

        { IsData = true
          Slices = List.tryLast outer |> Option.map fst
          Others =
            [ for i, (count, axis) in List.indexed outer do
                  if axis = 'T' then "frames", count
                  elif axis = 'C' then "channels", count
                  elif i < outer.Length - 1 && snd (List.last outer) <> 'C' then "channels or frames", count ]
          Unit = None
          Spacing = Array.create 3 None }

    let read
        (software: string)
        (resolution: float option list)
        (samples: int, pagePixels: float)
        (text: string)
        : StackDescription =
        let found =
            if text.StartsWith("ImageJ=", StringComparison.Ordinal) then
                ofImageJ resolution text
            elif Regex.IsMatch(text, @"<(\w+:)?OME[\s>]") then
                ofOme samples text
            elif Regex.IsMatch(text, "^(\\{.*\"shape\":|shape=)") then
                ofShape pagePixels text
            else
                { IsData = software.StartsWith("tifffile", StringComparison.Ordinal)
                  Slices = None
                  Others = []
                  Unit = None
                  Spacing = Array.create 3 None }

        { found with Others = found.Others |> List.filter (fun (_, count) -> count > 1) }
