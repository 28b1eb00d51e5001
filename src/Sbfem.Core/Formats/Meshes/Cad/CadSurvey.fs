namespace Sbfem.Core.Formats

open Sbfem.Core

/// A model as Gmsh will mesh it. Lengths are in the file's unit.
[<NoEquality; NoComparison>]
type internal CadSurvey =
    {
        /// The script that loads and joins it.
        Load: string list
        /// So many of Gmsh's units of length make the file's own.
        Scale: float
        Dimension: int
        Bounds: Box
        Measure: float
        /// The groups of bodies and of sides, each as its name and the tag of one of its pieces.
        Bodies: (string * int)[]
        Sides: (string * int)[]
        /// For each body of the file, its number and how messages call it.
        Titles: (string * string)[]
        Notes: Diagnostic list
        /// The outcome of the lines that were to run at once, if they have.
        AtOnce: Result<unit, string list> option
    }

/// Finds out what a model holds, and how to make one body of it.
module internal CadSurvey =
    /// Gmsh's tolerances fail on a model that is wider than this in its unit, so that is loaded in metres.
    [<Literal>]
    let private Widest = 1e5

    let private loading (source: CadSource) : string list =
        [ yield! source.Load
          "solids() = Volume{:}; faces() = Surface{:};"
          "diameter = Sqrt((General.MaxX - General.MinX)^2 + (General.MaxY - General.MinY)^2 + (General.MaxZ - General.MinZ)^2);" ]

    let private ofJoined (gmsh: GmshProgram) (source: CadSource) (d: int) (model: JoinedModel) : CadSurvey =
        let load, bodies, box = loading source, model.Given.Bodies, CadInventory.boxOf model.Given.Bodies
        let names, losses = source.Names(bodies |> Array.map _.Label), CadJoining.losses model

        let titles =
            (bodies, names)
            ||> Array.map2 (fun body own ->
                string body.Tag + (List.tryLast own |> Option.fold (fun _ name -> $" ({Show.quoted name})") ""))

        let overlapped = Indices.where bodies.Length (fun i -> model.MayOverlap && losses[i] > 1e-6 * bodies[i].Measure)

        { Load = load @ model.Script
          Scale = source.Scale
          Dimension = d
          Bounds = { Min = box.Min / source.Scale; Max = box.Max / source.Scale }
          Measure = (model.Joined.Bodies |> Array.sumBy _.Measure) / pown source.Scale d
          Bodies =
            [| for i, body in Array.indexed bodies do
                   for tag in model.Pieces[i] -> string body.Tag, tag
               for i, own in Array.indexed names do
                   yield! Array.allPairs (Array.ofList own) model.Pieces[i] |]
          Sides =
            if bodies.Length = 1 then
                model.Given.Sides |> Array.map (fun side -> string side.Tag, side.Tag)
            else
                CadJoining.sidePieces gmsh load d model
                |> Array.sort
                |> Array.map (fun (side, piece) -> string side, piece)
          Titles = Array.zip (bodies |> Array.map (_.Tag >> string)) titles
          Notes =
            [ if overlapped.Length > 0 then
                  let each =
                      overlapped
                      |> Array.map (fun i -> $"{titles[i]} loses {Show.rough (losses[i] / pown source.Scale d)}")

                  Code.SolidsOverlap.Warn
                      $"""Bodies overlap, and are joined without stress. The smaller keeps what two share: of its {if d = 3 then "volume" else "area"}, body {Show.list each}.""" ]
          AtOnce = None }

    /// The model if its bodies only touch, and else the way to it. `lines` are what Gmsh printed for `joining`.
    let private joined
        (gmsh: GmshProgram)
        (source: CadSource)
        (d: int)
        (lines: string list)
        : JoinedModel option * Lazy<JoinedModel> =
        let given = CadJoining.read "given" d lines

        (if given.Bodies.Length = 1 then
             CadJoining.ifUnchanged [] given given
         else
             CadJoining.ifUnchanged
                 (CadJoining.touching d (Some source.Tolerance))
                 given
                 (CadJoining.read "joined" d lines)),
        lazy
            ([ Some source.Tolerance; None ]
             |> List.tryPick (CadJoining.overlapping gmsh (loading source) d given)
             |> Option.defaultWith (fun () -> GmshErrors.refuse [ "The Boolean operations failed" ]))

    let private joining (source: CadSource) (d: int) : string list =
        [ yield! CadJoining.questions "given" d
          $"""If (#{if d = 3 then "solids" else "faces"}() > 1)"""
          yield! CadJoining.touching d (Some source.Tolerance)
          yield! CadJoining.questions "joined" d
          "EndIf" ]

    /// Starting Gmsh takes as long as a coarse mesh does, so `atOnce` may make one of a solid in the same run. It gets the scale.
    let rec take (gmsh: GmshProgram) (atOnce: float -> string list) (source: CadSource) : CadSurvey =
        let next = atOnce source.Scale
        let fits = if source.HasUnit then $"diameter < {GmshProgram.Number Widest}" else "1"

        let script =
            [ yield! loading source
              "Printf(\"sbfem diameter 0 %.17g\", diameter);"
              $"If ({fits})"
              yield! joining source 3
              "now() = Volume{:}; Printf(\"sbfem surveyed 0\");"
              "If (#solids() > 0 && #now() == #solids())"
              yield! next
              "EndIf\nEndIf" ]

        let lines, outcome = gmsh.Try(script, (if next.IsEmpty then infinity else CoarseMeshing.patience))
        let diameter = (CadInventory.answers "diameter" lines)[0] |> Seq.tryPick Numbers.tryParse
        let solids, faces = CadInventory.read "given" 3 lines, CadInventory.read "given" 2 lines

        let isFlat () =
            let box = CadInventory.boxOf faces
            Array.min ((box.Max - box.Min).ToArray 3) <= 1e-5 * box.Diameter

        if source.HasUnit && diameter |> Option.exists (fun own -> own >= Widest) then
            { source with
                Load = "Geometry.OCCTargetUnit = \"M\";" :: source.Load
                Scale = source.Scale / 1000.0
                Tolerance = source.Tolerance / 1000.0
                HasUnit = false }
            |> take gmsh atOnce
        elif faces |> Array.forall (fun face -> face.Measure = 0.0) then
            Result.defaultWith GmshErrors.refuse outcome

            Code.DamagedFile.Fail
                "The model has no solid and no face: the file is damaged, or holds only curves. Export it again."
        elif solids.Length > 0 then
            let loose = faces |> Array.map _.Tag |> Array.except (solids |> Array.collect _.Rim)
            let isMixed = loose.Length > 0 && not source.IsSewn

            match
                (if isMixed then LooseFaces.beside gmsh diameter.Value loose source else None),
                joined gmsh source 3 lines
            with
            | Some whole, _ -> take gmsh atOnce whole
            | _, (Some model, _) when List.contains "sbfem surveyed 0" lines ->
                { ofJoined gmsh source 3 model with AtOnce = if next.IsEmpty then None else Some outcome }
            | _, (_, otherwise) -> ofJoined gmsh source 3 otherwise.Value
        elif isFlat () then
            let model, otherwise = joined gmsh source 2 (CadInventory.ask gmsh (loading source @ joining source 2))
            ofJoined gmsh source 2 (Option.defaultWith otherwise.Force model)
        else
            take gmsh atOnce (LooseFaces.sew gmsh diameter.Value source)
