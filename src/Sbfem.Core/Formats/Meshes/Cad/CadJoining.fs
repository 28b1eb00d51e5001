namespace Sbfem.Core.Formats

open System.Collections.Generic
open Sbfem.Core

/// The bodies of a model and the sides that bound them: solids and faces, or in a plane faces and curves.
[<NoEquality; NoComparison>]
type internal CadParts = { Bodies: CadEntity[]; Sides: CadEntity[] }

/// A model whose bodies share their sides where they touch.
[<NoEquality; NoComparison>]
type internal JoinedModel =
    {
        /// The lines that join the loaded model.
        Script: string list
        Given: CadParts
        Joined: CadParts
        /// For each given body, the tags of what is left of it.
        Pieces: int[][]
        MayOverlap: bool
    }

/// Joins the bodies of a model. Gmsh numbers what it has changed anew, so this also finds where each piece came from.
module internal CadJoining =
    let questions (word: string) (d: int) : string list =
        [ CadInventory.questions word d true; CadInventory.questions word (d - 1) false ]

    let read (word: string) (d: int) (lines: string list) : CadParts =
        { Bodies = CadInventory.read word d lines; Sides = CadInventory.read word (d - 1) lines }

    /// Bodies touch within the model's own tolerance, taken between 1e-6 and 1e-4 of its size.
    let private fuzziness (tolerance: float) : string =
        $"Geometry.ToleranceBoolean = Min(Max({GmshProgram.Number tolerance}, 1e-6 * diameter), 1e-4 * diameter);"

    let private fragments (d: int) : string =
        let kind = CadInventory.kindOf d
        $"bodies() = {kind}{{:}};\nIf (#bodies() > 1)\nBooleanFragments{{ {kind}{{bodies()}}; Delete; }}{{}}\nEndIf"

    /// The lines that join bodies which do not overlap. With no tolerance they must touch exactly.
    let touching (d: int) (tolerance: float option) : string list =
        [ yield! Option.toList (Option.map fuzziness tolerance); fragments d ]

    let private total (entities: CadEntity seq) : float = entities |> Seq.sumBy _.Measure

    /// Some if joining has left each body as it was, under its own tag.
    let ifUnchanged (script: string list) (given: CadParts) (joined: CadParts) : JoinedModel option =
        let isSame (a: CadEntity) (b: CadEntity) =
            a.Tag = b.Tag && abs (a.Measure - b.Measure) < 0.01 * a.Measure + 1e-300

        if given.Bodies.Length = joined.Bodies.Length && Array.forall2 isSame given.Bodies joined.Bodies then
            Some
                { Script = script
                  Given = given
                  Joined = joined
                  Pieces = given.Bodies |> Array.map (fun body -> [| body.Tag |])
                  MayOverlap = false }
        else
            None

    /// Takes each body out of the larger ones that it reaches into, and then joins them. None if Gmsh fails at that.
    let overlapping
        (gmsh: GmshProgram)
        (load: string list)
        (d: int)
        (given: CadParts)
        (tolerance: float option)
        : JoinedModel option =
        let kind, ranked =
            CadInventory.kindOf d,
            given.Bodies |> List.ofArray |> List.sortBy (fun body -> -float32 body.Measure) |> Array.ofList

        let script =
            [ yield! Option.toList (Option.map fuzziness tolerance)
              for i, body in Array.indexed ranked do
                  match ranked[i + 1 ..] |> Array.filter _.Box.Meets(body.Box) with
                  | [||] -> $"left() = {{{body.Tag}}};"
                  | smaller ->
                      $"left() = BooleanDifference{{ {kind}{{{body.Tag}}}; Delete; }}{{ {kind}{{{CadInventory.list (smaller |> Seq.map _.Tag)}}}; }};"

                  CadInventory.printEach "left" (string body.Tag) "left"
              fragments d ]

        let lines, outcome = gmsh.Try(load @ script @ questions "joined" d, infinity)
        let joined, left = read "joined" d lines, CadInventory.answers "left" lines
        let pieces = given.Bodies |> Array.map (fun body -> left[body.Tag] |> Seq.map int |> Array.ofSeq)

        if
            outcome.IsOk
            && Array.sort (Array.concat pieces) = (joined.Bodies |> Array.map _.Tag)
            && total joined.Bodies > 0.99 * ranked[0].Measure
        then
            Some { Script = script; Given = given; Joined = joined; Pieces = pieces; MayOverlap = true }
        else
            None

    /// What each given body has lost to smaller ones.
    let losses (model: JoinedModel) : float[] =
        let measureOf = dict [ for body in model.Joined.Bodies -> body.Tag, body.Measure ]

        Array.map2
            (fun (body: CadEntity) pieces -> body.Measure - (pieces |> Array.sumBy (fun tag -> measureOf[tag])))
            model.Given.Bodies
            model.Pieces

    /// For each side of a given body, the joined sides that may be its pieces, and whether that is sure.
    let private candidates (model: JoinedModel) : (CadEntity * CadEntity[] * bool)[] =
        let byTag (entities: CadEntity[]) = dict [ for own in entities -> own.Tag, own ]
        let given, joined, bodies = byTag model.Given.Sides, byTag model.Joined.Sides, byTag model.Joined.Bodies
        let slack = 2e-4 * (CadInventory.boxOf model.Given.Bodies).Diameter

        let isSame (a: CadEntity) (b: CadEntity) =
            abs (a.Measure - b.Measure) <= 1e-4 * a.Measure
            && (a.Box.Min - b.Box.Min).Length + (a.Box.Max - b.Box.Max).Length <= min slack (0.01 * a.Box.Diameter)

        [| for body, pieces in Array.zip model.Given.Bodies model.Pieces do
               let own =
                   pieces
                   |> Array.collect (fun tag -> bodies[tag].Rim)
                   |> Array.distinct
                   |> Array.map (fun tag -> joined[tag])

               let matches =
                   Array.distinct body.Rim |> Array.map (fun tag -> given[tag], Array.filter (isSame given[tag]) own)

               let whole =
                   HashSet
                       [ for _, same in matches do
                             if same.Length = 1 then same[0].Tag ]

               for side, same in matches ->
                   let room = side.Box.Grown(slack + 0.02 * side.Box.Diameter)

                   let within =
                       own
                       |> Array.filter (fun piece ->
                           not (whole.Contains piece.Tag) && room.Contains piece.Box.Min && room.Contains piece.Box.Max)

                   if same.Length = 1 then
                       side, same, true
                   else
                       side, within, within.Length = 0 || abs (total within - side.Measure) <= 1e-5 * side.Measure |]

    /// Each given side's tag, with the tags of its pieces. What boxes and areas leave open, Gmsh decides by intersecting.
    let sidePieces (gmsh: GmshProgram) (load: string list) (d: int) (model: JoinedModel) : (int * int)[] =
        let sure, unsure = candidates model |> Array.partition (fun (_, _, isSure) -> isSure)

        let kind, places =
            CadInventory.kindOf (d - 1), dict [ for i, side in Array.indexed model.Joined.Sides -> side.Tag, i ]

        let pairs =
            [| for i, (side, within, _) in Array.indexed unsure do
                   for piece in within -> i, side, piece |]

        // The copies change the tags that joining gives, but not their order.
        let script =
            [ yield! load
              yield "copies() = {};"
              for side, _, _ in unsure -> $"copies() += Duplicata{{ {kind}{{{side.Tag}}}; }};"
              yield! model.Script
              yield $"sides() = {kind}{{:}}; sides() -= copies();"
              for k, (i, _, piece) in Array.indexed pairs ->
                  CadInventory.common (d - 1) k $"copies({i})" $"sides({places[piece.Tag]})" ]

        let shared = CadInventory.commonMeasures (if pairs.Length = 0 then [] else CadInventory.ask gmsh script)

        [| for side, pieces, _ in sure do
               for piece in pieces -> side.Tag, piece.Tag
           for k, (_, side, piece) in Array.indexed pairs do
               if shared k > 0.5 * piece.Measure then yield side.Tag, piece.Tag |]
        |> Array.distinct
