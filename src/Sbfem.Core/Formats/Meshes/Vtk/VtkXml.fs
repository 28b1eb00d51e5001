namespace Sbfem.Core.Formats

open System
open System.Collections.Generic
open System.IO
open System.Xml
open Sbfem.Core

/// An array of a VTK XML file, not yet decoded. `Section` is the element that holds it.
[<NoEquality; NoComparison>]
type internal DataArray =
    { Section: string
      Name: string
      Type: string
      Format: string
      Components: int
      Offset: int
      Line: int
      Text: Text.StringBuilder }

    member a.HoldsNumbers: bool = a.Type.Contains "Int" || a.Type.Contains "Float"

/// `Count` gives an attribute such as NumberOfPoints, or -1.
[<NoEquality; NoComparison>]
type internal XmlPiece = { Count: string -> int; Source: string; Arrays: ResizeArray<DataArray> }

[<NoEquality; NoComparison>]
type internal VtkXml =
    {
        /// Such as UnstructuredGrid.
        Type: string
        Pieces: XmlPiece[]
        FieldData: DataArray[]
        Values: DataArray -> float[]
        /// An attribute of the root or of an image, or the name of the scalars in "PointData" or "CellData"; else empty.
        Setting: string -> string
    }

/// The layout that VTK's XML formats share.
module internal VtkXml =
    /// The XML without the appended data, which need not be text; and where that data starts and ends.
    let private splitAppended (bytes: byte[]) : string * int * int =
        match MemoryExtensions.IndexOf(ReadOnlySpan bytes, ReadOnlySpan "<AppendedData"B) with
        | -1 -> Text.Encoding.UTF8.GetString(ReadOnlySpan bytes), 0, 0
        | tag ->
            let first, last =
                Array.IndexOf(bytes, '_'B, tag) + 1,
                MemoryExtensions.LastIndexOf(ReadOnlySpan bytes, ReadOnlySpan "</AppendedData"B)

            if first = 0 || last < first then
                Code.DamagedFile.Fail "The file ends inside its appended data; it is truncated. Save or copy it again."

            Text.Encoding.UTF8.GetString(ReadOnlySpan(bytes, 0, first - 1)) + "</AppendedData></VTKFile>", first, last

    /// The value of an attribute that counts something; -1 if it is missing.
    let private count (line: int) (name: string) (text: string) : int =
        match Int32.TryParse(text, Globalization.NumberStyles.None, Globalization.CultureInfo.InvariantCulture) with
        | true, value -> value
        | _ when text = "" -> -1
        | _ ->
            Code.DamagedFile.At($"line {line}").Fail
                $"{name} is {Show.quoted text}, which is no count that a file can hold. Save the file again."

    /// The attributes of the root and of the appended data, the pieces, and the arrays of the field data.
    let private outline (xml: string) : Dictionary<string, string> * ResizeArray<XmlPiece> * ResizeArray<DataArray> =
        use reader =
            XmlReader.Create(
                new StringReader(xml.TrimStart()),
                XmlReaderSettings(DtdProcessing = DtdProcessing.Prohibit, CheckCharacters = false)
            )

        let settings, pieces, fields = Dictionary<string, string>(), ResizeArray<XmlPiece>(), ResizeArray<DataArray>()
        let path = ResizeArray<string>()
        let line () = (box reader :?> IXmlLineInfo).LineNumber

        let text (name: string) =
            match reader.GetAttribute name with
            | null -> ""
            | value -> value.Trim()

        let number (name: string) = count (line ()) name (text name)

        // The list that an array at this depth belongs to.
        let owner (depth: int) =
            if depth < 3 || path[depth] <> "DataArray" then None
            elif depth = 4 && path[2] = "Piece" then Some pieces[pieces.Count - 1].Arrays
            elif depth = 3 && path[2] = "FieldData" then Some fields
            else None

        while reader.Read() do
            if reader.NodeType = XmlNodeType.Element then
                path.RemoveRange(reader.Depth, path.Count - reader.Depth)
                path.Add reader.Name

                match reader.Name, owner reader.Depth with
                | ("VTKFile" | "AppendedData"), _ ->
                    for name in [ "type"; "byte_order"; "header_type"; "compressor"; "encoding" ] do
                        if text name <> "" then settings[name] <- text name
                | "ImageData", _ ->
                    for name in [ "WholeExtent"; "Origin"; "Spacing"; "Direction" ] do
                        settings[name] <- text name
                | ("PointData" | "CellData"), _ -> settings[reader.Name] <- text "Scalars"
                | "Piece", _ ->
                    let counts =
                        Map
                            [ for name in [ "Points"; "Cells"; "Verts"; "Lines"; "Polys"; "Strips" ] ->
                                  name, number ("NumberOf" + name) ]

                    pieces.Add { Count = (fun name -> counts[name]); Source = text "Source"; Arrays = ResizeArray() }
                | _, Some arrays ->
                    arrays.Add
                        { Section = path[reader.Depth - 1]
                          Name = text "Name"
                          Type = text "type"
                          Format = text "format"
                          Components = number "NumberOfComponents"
                          Offset = number "offset"
                          Line = line ()
                          Text = Text.StringBuilder() }
                | _ -> ()
            elif reader.NodeType = XmlNodeType.Text || reader.NodeType = XmlNodeType.CDATA then
                match owner (reader.Depth - 1) |> Option.map (fun arrays -> arrays[arrays.Count - 1]) with
                | Some a when a.Section <> "PointData" || a.Name = "vtkGhostType" || settings.ContainsKey "WholeExtent" ->
                    a.Text.Append(reader.Value).Append ' ' |> ignore
                | _ -> ()

        settings, pieces, fields

    /// Reads the numbers of any of the arrays. The appended data lies from `first` up to `last`.
    let private arrayReader
        (bytes: byte[])
        (first: int, last: int)
        (setting: string -> string)
        (all: DataArray seq)
        : DataArray -> float[] =
        let arrays =
            VtuArrays(
                (if setting "header_type" = "UInt64" then 8 else 4),
                setting "byte_order" = "BigEndian",
                setting "compressor"
            )

        let offsets =
            all |> Seq.map _.Offset |> Seq.append [ last - first ] |> Seq.distinct |> Array.ofSeq |> Array.sort

        fun a ->
            Fail.within $"The array {Show.quoted a.Name} at line {a.Line}" (fun () ->
                match a.Format with
                | "appended" when a.Offset < 0 || a.Offset >= last - first ->
                    Code.DamagedFile.Fail "Its offset lies outside the appended data. Save the file again."
                | "appended" when setting "encoding" = "raw" -> arrays.Read(bytes, first + a.Offset, a.Type)
                | "appended" ->
                    let until = offsets[Array.BinarySearch(offsets, a.Offset) + 1]

                    arrays.Read(
                        VtuArrays.FromBase64(Text.Encoding.ASCII.GetString(bytes, first + a.Offset, until - a.Offset)),
                        0,
                        a.Type
                    )
                | "binary" -> arrays.Read(VtuArrays.FromBase64(a.Text.ToString()), 0, a.Type)
                | _ ->
                    let scanner = Scanner(Text.Encoding.UTF8.GetBytes(a.Text.ToString()), false)

                    [| while not scanner.AtEnd do
                           if a.Section.EndsWith("Data", StringComparison.Ordinal) then
                               defaultArg (Numbers.tryParse (scanner.Word())) nan
                           else
                               scanner.Float() |])

    let read (bytes: byte[]) : VtkXml =
        let xml, first, last = splitAppended bytes

        let settings, pieces, fields =
            try
                outline xml
            with :? XmlException as failure ->
                Code.DamagedFile.At($"line {failure.LineNumber}").Fail
                    $"The XML is truncated or damaged. {failure.Message} Save the file again."

        let setting (name: string) = settings.GetValueOrDefault(name, "")

        { Type = setting "type"
          Setting = setting
          Pieces = pieces.ToArray()
          FieldData = fields.ToArray()
          Values = arrayReader bytes (first, last) setting (Seq.append fields (Seq.collect _.Arrays pieces)) }
