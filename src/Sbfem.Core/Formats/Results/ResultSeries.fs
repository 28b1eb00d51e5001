namespace Sbfem.Core

open System
open System.IO

/// A .pvd file for ParaView, which lists one .vtu beside it for each time or mode, or one .pvtu after a solve on several
/// processes. The list is whole after each, so a run
/// that is cut short leaves all that it finished.
[<Sealed>]
type ResultSeries private (path: string, resolution: int option, newestFirst: (float * string) list) =
    let listing (pieces: (float * string) list) (stream: Stream) : unit =
        use xml =
            Xml.XmlWriter.Create(
                stream,
                Xml.XmlWriterSettings(Indent = true, NewLineChars = "\n", Encoding = Text.UTF8Encoding false)
            )

        xml.WriteStartElement "VTKFile"
        xml.WriteAttributeString("type", "Collection")
        xml.WriteAttributeString("version", "0.1")
        xml.WriteStartElement "Collection"

        for time, piece in List.rev pieces do
            xml.WriteStartElement "DataSet"
            xml.WriteAttributeString("timestep", time.ToString("R", Globalization.CultureInfo.InvariantCulture))
            xml.WriteAttributeString("file", Path.GetFileName piece)
            xml.WriteEndElement()

        xml.WriteEndDocument()

    /// A series with nothing in it yet. `resolution` is as in `ResultFile.save`.
    static member Create(path: string, resolution: int option) : Result<ResultSeries, SbfemError> =
        if Files.extension path = ".pvd" && not (Seq.exists Char.IsControl path) then
            Ok(ResultSeries(path, resolution, []))
        else
            Error(
                Code.WrongFileName.At(path).Error
                    "The name of a series must end with .pvd, and have no control characters."
            )

    /// How many steps have been written.
    member _.Count: int = newestFirst.Length

    /// Writes one more solution, and gives the series that has it.
    member _.Add(time: float, solution: Solution) : Result<ResultSeries, SbfemError> =
        Outcome.attempt (fun () ->
            let processes = solution.Approximation.Processes

            let piece =
                $"""{Path.ChangeExtension(path, null)}_%04d{newestFirst.Length + 1}.{if processes.Ranks > 1 then "pvtu" else "vtu"}"""

            let list (pieces: (float * string) list) =
                processes.Collectively(fun () -> if processes.Rank = 0 then Files.writeWhole path (listing pieces))

            // An older list must never name a mix of its own pieces and new ones.
            if newestFirst.IsEmpty then list []
            Outcome.get (ResultFile.save piece resolution solution)
            list ((time, piece) :: newestFirst)
            ResultSeries(path, resolution, (time, piece) :: newestFirst))

    override series.ToString() : string = $"""{path}, with {Show.plural series.Count "piece"}"""
