namespace Sbfem.Core.Formats

open System
open System.Text.RegularExpressions
open Sbfem.Core

/// A model that is ready for Gmsh to load.
[<NoEquality; NoComparison>]
type internal CadSource =
    {
        /// The lines of a script that load it.
        Load: string list
        /// So many of Gmsh's units of length make the file's own.
        Scale: float
        /// Whether the file states a unit, which Gmsh turns into millimetres.
        HasUnit: bool
        /// Whether its loose faces have been made into solids.
        IsSewn: bool
        /// In Gmsh's unit.
        Tolerance: float
        /// The names of the solids, from the labels that Gmsh gives them.
        Names: string[] -> string list[]
    }

module internal CadSource =
    /// The 14th parameter of the global section tells it.
    let private igesUnit (text: string) : float =
        let header =
            String.Concat
                [ for line in text.Split '\n' do
                      if line.Length > 72 && line[72] = 'G' then line.Substring(0, 72) ]

        let rec parameter (skip: int) (rest: string) =
            let counted = Regex.Match(rest, @"^\s*(\d{1,4})H")

            let comma =
                rest.IndexOf(
                    ',',
                    (if counted.Success then min rest.Length (counted.Length + int counted.Groups[1].Value) else 0)
                )

            if comma < 0 then ""
            elif skip = 0 then rest.Substring(0, comma).Trim()
            else parameter (skip - 1) (rest.Substring(comma + 1))

        match parameter 13 header with
        | "1" -> 25.4
        | "4" -> 304.8
        | "5" -> 1_609_344.0
        | "6" -> 1000.0
        | "7" -> 1e6
        | "8" -> 0.0254
        | "9" -> 1e-3
        | "10" -> 10.0
        | "11" -> 2.54e-5
        | _ -> 1.0

    let private isChosen (name: string) : bool =
        not (Regex.IsMatch(name, @"^(Shapes|SOLID|COMPOUND|NONE|Open CASCADE.*|=>.*|[\d\s]*)$"))

    /// Of a path such as "Shapes/frame/1/bolt/SOLID", the last part that a person chose.
    let private lastChosen (parts: string[]) : string list = Option.toList (Array.tryFindBack isChosen parts)

    /// A solid goes by the name of its part, and by its own. The solids of each copy of a part come in the file's order.
    let private stepNames (step: StepFile) (labels: string[]) : string list[] =
        let productIn (part: string) =
            Some(Regex.Match(part, @"^product-(\d{1,9})$"))
            |> Option.filter _.Success
            |> Option.map (fun found -> int found.Groups[1].Value)

        let paths = labels |> Array.map _.Split('/')

        let names =
            paths
            |> Array.map (
                Array.map (fun part -> productIn part |> Option.fold (fun _ -> step.ProductName) part) >> lastChosen
            )

        for product, solids in
            Array.init labels.Length id |> Array.groupBy (fun i -> Array.tryLast (Array.choose productIn paths[i])) do
            match product |> Option.bind step.BodyNames.TryFind |> Option.map Array.ofList with
            | Some own when own.Length > 0 && solids.Length % own.Length = 0 ->
                solids
                |> Array.iteri (fun k i ->
                    names[i] <- List.distinct (names[i] @ List.filter isChosen [ own[k % own.Length] ]))
            | _ -> ()

        names

    let ofFile (gmsh: GmshProgram) (extension: string) (bytes: byte[]) : CadSource =
        let step = if extension = "step" then Some(StepFile bytes) else None

        for own in step |> Option.filter (fun own -> not own.OtherFiles.IsEmpty) |> Option.toList do
            Code.UnsupportedFile.Fail
                $"Parts of this assembly lie in other files: {Show.list (List.map Show.quoted own.OtherFiles)}. Export it as one file, without external references."

        gmsh.Write($"model.{extension}", step |> Option.fold (fun _ own -> own.WithProductsNumbered()) bytes)

        { Load = [ "SetFactory(\"OpenCASCADE\");"; $"Merge \"model.{extension}\";" ]
          Scale =
            match step with
            | Some own -> own.Unit
            | None when extension = "iges" ->
                igesUnit (Text.Encoding.Latin1.GetString(bytes, 0, min bytes.Length 100_000))
            | None -> 1.0
          HasUnit = extension <> "brep"
          IsSewn = false
          Tolerance = step |> Option.fold (fun _ own -> own.Tolerance) 0.0
          Names = step |> Option.fold (fun _ -> stepNames) (Array.map (_.Split('/') >> lastChosen)) }
