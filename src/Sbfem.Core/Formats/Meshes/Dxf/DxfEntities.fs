namespace Sbfem.Core.Formats

open System
open System.Collections.Generic
open Sbfem.Core
open Sbfem.Core.Meshes

/// The arcs of one entity of a drawing, in their final place.
[<NoEquality; NoComparison>]
type internal Stroke =
    {
        Arcs: Arc[]
        Layer: string
        /// Whether its line type has gaps, as centre lines and hidden edges do.
        IsDashed: bool
        /// Whether its layer is switched off or frozen.
        IsHidden: bool
        Place: string
    }

/// Walks through the entities of a drawing, and through the blocks that they insert.
[<Sealed>]
type internal DxfEntities(work: Work, sections: Map<string, DxfRecord[]>) =
    let section (name: string) : DxfRecord[] = defaultArg (sections.TryFind name) [||]

    let byName (named: (string * 'T) seq) : Dictionary<string, 'T> =
        let found = Dictionary StringComparer.OrdinalIgnoreCase
        named |> Seq.iter (fun (name, value) -> found[name] <- value)
        found

    let table (kind: string) : Dictionary<string, DxfRecord> =
        byName
            [ for record in section "TABLES" do
                  if record.Kind = kind then record.Text(2, ""), record ]

    let layers, lineTypes = table "LAYER", table "LTYPE"

    /// Each entity with the vertices that follow it.
    let entitiesOf (records: DxfRecord[]) : (DxfRecord * DxfRecord[])[] =
        Array.append (Indices.where records.Length (fun i -> records[i].Kind <> "VERTEX")) [| records.Length |]
        |> Array.pairwise
        |> Array.map (fun (first, next) -> records[first], records[first + 1 .. next - 1])
        // Those of paper space, and invisible ones, are left out.
        |> Array.filter (fun (entity, _) -> not (entity.Has(67, 1) || entity.Has(60, 1)))

    let blocks =
        let records = section "BLOCKS"

        Array.append (Indices.where records.Length (fun i -> records[i].Kind = "BLOCK")) [| records.Length |]
        |> Array.pairwise
        |> Array.map (fun (first, next) ->
            records[first].Text(2, ""), (records[first], lazy (entitiesOf records[first + 1 .. next - 1])))
        |> byName

    let contents, solids = Dictionary<string, Stroke[]>(StringComparer.OrdinalIgnoreCase), SortedSet<string>()

    let layerOf (entity: DxfRecord) : string =
        Text.RegularExpressions.Regex.Replace(
            entity.Text(8, "0"),
            @"\\U\+[0-9A-Fa-f]{4}",
            fun found -> string (char (Convert.ToInt32(found.Value.Substring 3, 16)))
        )

    let isDashed (entity: DxfRecord) : bool =
        let own = entity.Text(6, "BYLAYER")

        let name =
            match layers.TryGetValue(entity.Text(8, "0")) with
            | true, layer when own.Equals("BYLAYER", StringComparison.OrdinalIgnoreCase) -> layer.Text(6, "")
            | _ -> own

        match lineTypes.TryGetValue name with
        | true, lineType -> lineType.Numbers 49 |> Array.exists (fun length -> length < 0.0)
        | _ ->
            [ "CENTER"; "DASH"; "HIDDEN"; "PHANTOM" ]
            |> List.exists (fun word -> name.Contains(word, StringComparison.OrdinalIgnoreCase))

    let isHidden (entity: DxfRecord) : bool =
        match layers.TryGetValue(entity.Text(8, "0")) with
        | true, layer -> layer.Number(62, 7.0) < 0.0 || layer.Has(70, 1)
        | _ -> false

    let requireFew (entity: DxfRecord) (count: float) : unit =
        if count > float Limits.outlineArcs then
            Code.OverLimit.At(entity.Place).Fail
                $"The drawing has over {Show.count (float Limits.outlineArcs)} lines and curves, which is the limit. Export a part of it."

    /// The copies that an INSERT makes of a block's strokes. Those on layer 0 take its layer.
    let placed (insert: DxfRecord) (origin: Point) (strokes: Stroke[]) : Stroke[] =
        let angle, mirror = insert.Number(50, 0.0) / 180.0, DxfCurves.facing insert

        let axis, at, scale =
            Point(Double.CosPi angle, Double.SinPi angle),
            insert.Point 10,
            Point(insert.Number(41, 1.0), insert.Number(42, 1.0))

        let turned (p: Point) = let q = p.X * axis + p.Y * Arc.left axis in Point(mirror * q.X, q.Y)
        let linear (p: Point) = turned (Point(scale.X * p.X, scale.Y * p.Y))
        let columns, rows = max 1.0 (insert.Number(70, 1.0)), max 1.0 (insert.Number(71, 1.0))
        requireFew insert (columns * rows * float (strokes |> Array.sumBy _.Arcs.Length))
        if scale.X * scale.Y = 0.0 then insert.Fail "Its scale is zero. Delete it from the drawing."

        let layer, spacing, isOff =
            layerOf insert, Point(insert.Number(44, 0.0), insert.Number(45, 0.0)), isHidden insert

        [| for i in 0 .. int (columns * rows) - 1 do
               let step = Point(float (i % int columns) * spacing.X, float (i / int columns) * spacing.Y)
               let shift = Point(mirror * at.X, at.Y) + turned step - linear origin

               for stroke in strokes ->
                   { stroke with
                       Arcs = Array.map (Arc.mapped shift linear) stroke.Arcs
                       Layer = if stroke.Layer = "0" then layer else stroke.Layer
                       IsHidden = isOff || (stroke.IsHidden && stroke.Layer <> "0") } |]

    let rec strokesOf
        (isWanted: string -> bool)
        (within: string list)
        (entities: (DxfRecord * DxfRecord[])[])
        : Stroke[] =
        let count = ref 0.0

        let ofBlock (insert: DxfRecord) (name: string) =
            if
                within.Length > 100
                || within |> List.exists (fun outer -> outer.Equals(name, StringComparison.OrdinalIgnoreCase))
            then
                insert.Fail
                    $"The block {Show.quoted name} contains itself, or lies over 100 blocks deep. Mend it in the CAD program."

            match blocks.TryGetValue name with
            | false, _ ->
                Code.UndefinedReference.At(insert.Place).Fail
                    $"The file has no block {Show.quoted name}. Save the drawing again, with its references bound."
            | true, (block, _) when block.Has(70, 4) ->
                Code.UnsupportedFile.At(insert.Place).Fail
                    $"{Show.quoted name} lies in another file. Bind it to the drawing, and save that again."
            | true, (block, own) ->
                if not (contents.ContainsKey name) then
                    contents[name] <- strokesOf isWanted (name :: within) own.Value

                if contents[name].Length = 0 then [||] else placed insert (block.Point 10) contents[name]

        let ofEntity (entity: DxfRecord, vertices: DxfRecord[]) =
            work.Check()
            let layer = layerOf entity

            let found =
                if entity.Kind = "INSERT" then
                    ofBlock entity (entity.Text(2, ""))
                elif isWanted layer || (layer = "0" && not within.IsEmpty) then
                    if List.contains entity.Kind [ "REGION"; "3DSOLID"; "BODY"; "3DFACE"; "MESH" ] then
                        solids.Add entity.Kind |> ignore

                    match DxfCurves.ofEntity entity vertices with
                    | Some arcs when arcs.Length > 0 ->
                        [| { Arcs = arcs
                             Layer = layer
                             IsDashed = isDashed entity
                             IsHidden = isHidden entity
                             Place = entity.Place } |]
                    | _ -> [||]
                else
                    [||]

            count.Value <- count.Value + float (found |> Array.sumBy _.Arcs.Length)
            requireFew entity count.Value
            found

        Array.collect ofEntity entities

    /// The layers that entities name.
    member _.Layers: string[] =
        Array.append (section "ENTITIES") (section "BLOCKS")
        |> Array.filter (fun record -> (record.Texts 8).Length > 0)
        |> Array.map layerOf
        |> Array.distinct

    /// The kinds of the entities met so far that stand for areas or solids, and are not read.
    member _.Unread: string list = List.ofSeq solids

    /// The strokes on the wanted layers. Call this only once.
    member _.Strokes(isWanted: string -> bool) : Stroke[] =
        strokesOf isWanted [] (entitiesOf (section "ENTITIES")) |> Array.filter (fun stroke -> isWanted stroke.Layer)
