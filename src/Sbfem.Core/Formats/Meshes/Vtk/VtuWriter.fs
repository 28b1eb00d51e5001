namespace Sbfem.Core.Formats

open System
open System.IO
open System.Runtime.InteropServices
open Sbfem.Core

/// An array of a VTU file, in parts that are written one after the other.
[<NoEquality; NoComparison>]
type internal VtuArray =
    { Section: string
      Name: string
      Type: string
      Components: int
      Tuples: int64
      Bytes: int64
      Write: Stream -> unit }

/// Writes VTU files with raw appended data.
module internal VtuWriter =
    let private sections = [ "PointData"; "CellData"; "Points"; "Cells" ]

    /// `count` is the number of entries in all parts, which are made only as they are written.
    let array<'T when 'T: struct and 'T: (new: unit -> 'T) and 'T :> ValueType>
        (section: string)
        (name: string)
        (components: int)
        (count: int64)
        (parts: ResizeArray<'T> seq)
        : VtuArray =
        let typeName =
            [ typeof<float>, "Float64"
              typeof<Point>, "Float64"
              typeof<float32>, "Float32"
              typeof<int>, "Int32"
              typeof<int64>, "Int64"
              typeof<byte>, "UInt8" ]
            |> List.find (fst >> (=) typeof<'T>)
            |> snd

        { Section = section
          Name = name
          Type = typeName
          Components = components
          Tuples = (if typeof<'T> = typeof<Point> then count else count / int64 components)
          Bytes = count * int64 sizeof<'T>
          Write =
            fun stream ->
                for part in parts do
                    stream.Write(Span.op_Implicit (MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan part))) }

    let whole (section: string) (name: string) (components: int) (values: ResizeArray<'T>) : VtuArray =
        array section name components (int64 values.Count) [ values ]

    /// Text for an attribute, with what XML cannot hold left out.
    let escape (text: string) : string =
        Security.SecurityElement.Escape(String.filter (fun c -> c >= ' ' && c < '\uFFFE') text)

    let private describe (a: VtuArray) : string =
        $"""type="{a.Type}" Name="{escape a.Name}" """
        + (if a.Components > 1 then $"NumberOfComponents=\"{a.Components}\" " else "")
        + (if a.Section = "FieldData" then $"NumberOfTuples=\"{a.Tuples}\" " else "")

    let private opening (kind: string) : string =
        $"""<?xml version="1.0"?>{'\n'}<VTKFile type="{kind}" version="1.0" byte_order="LittleEndian" header_type="UInt64">{'\n'}"""

    let write (points: int64) (cells: int64) (arrays: VtuArray list) (stream: Stream) : unit =
        let put (text: string) = stream.Write(ReadOnlySpan(Text.Encoding.UTF8.GetBytes text))

        let ordered =
            "FieldData" :: sections
            |> List.collect (fun section -> arrays |> List.filter (fun a -> a.Section = section))

        // The data runs backward through the arrays. meshio looks each one up by its offset while it rewrites those,
        // and in the forward order it can come upon one that it has rewritten.
        let offsets = List.scanBack (fun a at -> at + 8L + a.Bytes) ordered 0L |> List.tail

        let putSection (section: string) =
            put $"<{section}>\n"

            for a, offset in List.zip ordered offsets do
                if a.Section = section then
                    put $"<DataArray {describe a}format=\"appended\" offset=\"{offset}\"/>\n"

            put $"</{section}>\n"

        put (opening "UnstructuredGrid" + "<UnstructuredGrid>\n")
        if ordered.Head.Section = "FieldData" then putSection "FieldData"
        put $"<Piece NumberOfPoints=\"{points}\" NumberOfCells=\"{cells}\">\n"
        List.iter putSection sections
        put "</Piece>\n</UnstructuredGrid>\n<AppendedData encoding=\"raw\">\n_"

        for a in List.rev ordered do
            stream.Write(ReadOnlySpan(BitConverter.GetBytes a.Bytes))
            a.Write stream

        put "\n</AppendedData>\n</VTKFile>\n"

    /// The .pvtu that lists pieces with these arrays.
    let writeIndex (pieces: string list) (arrays: VtuArray list) (stream: Stream) : unit =
        use writer = new StreamWriter(stream, leaveOpen = true, NewLine = "\n")
        writer.Write(opening "PUnstructuredGrid" + "<PUnstructuredGrid GhostLevel=\"0\">\n")

        for section in List.take 3 sections do
            writer.WriteLine $"<P{section}>"
            arrays |> List.iter (fun a -> if a.Section = section then writer.WriteLine $"<PDataArray {describe a}/>")
            writer.WriteLine $"</P{section}>"

        pieces |> List.iter (fun piece -> writer.WriteLine $"<Piece Source=\"{escape piece}\"/>")
        writer.Write "</PUnstructuredGrid>\n</VTKFile>\n"
