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
        /// A name, or BYLAYER; inside a block it may be BYBLOCK.
        LineType: string
        /// Whether it lies in a block that is inserted on a frozen layer.
        IsFrozen: bool
        IsSloping: bool
        Width: float
        /// For the boundary of a hatch, a number that all its paths have.
        Hatch: int64 option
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

    /// The handles of the dictionaries by which an insert is clipped.
    let clips =
        HashSet
            [ for record in section "OBJECTS" do
                  if record.Kind = "DICTIONARY" && Array.contains "ACAD_FILTER" (record.Texts 3) then
                      record.Text(5, "") ]

    let contents, solids = Dictionary<string, Stroke[]>(StringComparer.OrdinalIgnoreCase), SortedSet<string>()

    let decoded (name: string) : string =
        Text.RegularExpressions.Regex.Replace(
            name,
            @"\\U\+[0-9A-Fa-f]{4}",
            fun found -> string (char (Convert.ToInt32(found.Value.Substring 3, 16)))
        )

    let layers, lineTypes =
        byName [ for KeyValue(name, layer) in table "LAYER" -> decoded name, layer ], table "LTYPE"

    /// Letter case does not count in the name of a layer, so the table's spelling or the first one stands for all.
    let spellings = byName [ for name in layers.Keys -> name, name ]

    let layerOf (entity: DxfRecord) : string =
        let name = decoded (entity.Text(8, "0"))
        spellings.TryAdd(name, name) |> ignore
        spellings[name]

    let lineTypeOf (entity: DxfRecord) : string = entity.Text(6, "BYLAYER").ToUpperInvariant()

    let ofLayer (name: string) (test: DxfRecord -> bool) : bool =
        match layers.TryGetValue name with
        | true, layer -> test layer
        | _ -> false

    let hasGaps (name: string) : bool =
        match lineTypes.TryGetValue name with
        | true, lineType -> lineType.Numbers 49 |> Array.exists (fun length -> length < 0.0)
        | _ ->
            [ "CENTER"; "DASH"; "HIDDEN"; "PHANTOM" ]
            |> List.exists (fun word -> name.Contains(word, StringComparison.OrdinalIgnoreCase))

    let counted = ref 0L

    let nextNumber () : int64 =
        counted.Value <- counted.Value + 1L
        counted.Value

    let requireFew (entity: DxfRecord) (count: float) : unit =
        if count > float Limits.outlineArcs then
            Code.OverLimit.At(entity.Place).Fail
                $"The drawing has over {Show.count (float Limits.outlineArcs)} lines and curves, which is the limit. Export a part of it."

    /// The copies that an INSERT makes of a block's strokes. Those on layer 0 take its layer, and those drawn BYBLOCK its line type.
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

        let layer, spacing = layerOf insert, Point(insert.Number(44, 0.0), insert.Number(45, 0.0))
        let isFrozen = layer <> "0" && ofLayer layer _.Has(70, 1)

        // The line type of the insert's layer, which may differ from the stroke's.
        let lineType =
            match lineTypeOf insert, layers.TryGetValue layer with
            | "BYLAYER", (true, own) when layer <> "0" -> own.Text(6, "CONTINUOUS")
            | own, _ -> own

        [| for i in 0 .. int (columns * rows) - 1 do
               let step = Point(float (i % int columns) * spacing.X, float (i / int columns) * spacing.Y)
               let shift = Point(mirror * at.X, at.Y) + turned step - linear origin
               let copy = nextNumber ()

               for stroke in strokes ->
                   { stroke with
                       Arcs = Array.map (Arc.mapped shift linear) stroke.Arcs
                       Layer = if stroke.Layer = "0" then layer else stroke.Layer
                       LineType = if stroke.LineType = "BYBLOCK" then lineType else stroke.LineType
                       IsFrozen = stroke.IsFrozen || isFrozen
                       Width = stroke.Width * abs scale.X
                       Hatch = stroke.Hatch |> Option.map (fun own -> Hash.mix own + copy) } |]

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

                if contents[name].Length = 0 then
                    [||]
                elif Array.exists clips.Contains (insert.Texts 360) then
                    Code.UnsupportedFile.At(insert.Place).Fail
                        $"The block {Show.quoted name} is clipped, so the drawing shows only a part of it. Explode and trim it, or delete its clipping boundary."
                else
                    placed insert (block.Point 10) contents[name]

        let ofEntity (entity: DxfRecord, vertices: DxfRecord[]) =
            work.Check()
            let layer = layerOf entity

            let found =
                if entity.Kind = "INSERT" then
                    ofBlock entity (entity.Text(2, ""))
                elif isWanted layer || (layer = "0" && not within.IsEmpty) then
                    if List.contains entity.Kind [ "REGION"; "3DSOLID"; "BODY"; "3DFACE"; "MESH" ] then
                        solids.Add entity.Kind |> ignore

                    let stroke (hatch: int64 option) (arcs: Arc[]) =
                        { Arcs = arcs
                          Layer = layer
                          LineType = lineTypeOf entity
                          IsFrozen = false
                          IsSloping = DxfCurves.isSloping entity vertices arcs
                          Width = DxfCurves.widthOf entity vertices
                          Hatch = hatch
                          Place = entity.Place }

                    match DxfCurves.ofEntity entity vertices with
                    | Some arcs when arcs.Length > 0 -> [| stroke None arcs |]
                    // A hatch is seldom needed, so one that cannot be read is no reason to refuse the drawing.
                    | None when entity.Kind = "HATCH" ->
                        match Outcome.attempt (fun () -> Hatches.paths entity) with
                        | Ok paths -> Array.map (stroke (Some(nextNumber ()))) paths
                        | Error _ ->
                            solids.Add entity.Kind |> ignore
                            [||]
                    | _ -> [||]
                else
                    [||]

            count.Value <- count.Value + float (found |> Array.sumBy _.Arcs.Length)
            requireFew entity count.Value
            found

        Array.collect ofEntity entities

    /// Whether its line type has gaps, as centre lines and hidden edges do.
    member _.IsDashed(stroke: Stroke) : bool =
        if stroke.LineType = "BYLAYER" then
            ofLayer stroke.Layer (_.Text(6, "") >> hasGaps)
        else
            hasGaps stroke.LineType

    /// Whether its layer is off or frozen. An insert on a layer that is only off hides just what lies on that layer.
    member _.IsHidden(stroke: Stroke) : bool =
        stroke.IsFrozen || ofLayer stroke.Layer (fun layer -> layer.Number(62, 7.0) < 0.0 || layer.Has(70, 1))

    member _.HasText: bool =
        Array.append (section "ENTITIES") (section "BLOCKS")
        |> Array.exists (fun record -> List.contains record.Kind [ "TEXT"; "MTEXT"; "ATTRIB" ])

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
