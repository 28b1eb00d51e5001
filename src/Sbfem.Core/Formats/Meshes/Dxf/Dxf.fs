namespace Sbfem.Core.Formats

open System
open System.Text.RegularExpressions
open Sbfem.Core
open Sbfem.Core.Meshes

/// Reads the outlines of a DXF drawing.
module internal Dxf =
    /// Leaves out what a drawing does not show as an edge. Of layers that are listed, only the dashed lines among solid ones.
    let private visible (entities: DxfEntities) (isListed: bool) (strokes: Stroke[]) : Stroke[] * Diagnostic list =
        let shown =
            strokes
            |> Array.filter (fun stroke ->
                isListed
                || not (
                    entities.IsHidden stroke || stroke.Layer.Equals("defpoints", StringComparison.OrdinalIgnoreCase)
                ))

        let isDashed (stroke: Stroke) =
            stroke.Hatch.IsNone
            && (entities.IsDashed stroke
                || Regex.IsMatch(
                    stroke.Layer,
                    "^(cent(er|re)[ _-]?(line)?s?|hidden|construction)$",
                    RegexOptions.IgnoreCase
                ))

        let withSolid = set (shown |> Seq.filter (isDashed >> not) |> Seq.map _.Layer)

        match
            shown
            |> Array.partition (fun stroke -> isDashed stroke && (not isListed || withSolid.Contains stroke.Layer))
        with
        | dashed, solid when dashed.Length > 0 && solid.Length > 0 ->
            let layers = Show.list (dashed |> Array.map (_.Layer >> Show.quoted) |> Array.distinct)

            solid,
            [ Code.NotRead.Warn
                  $"""Passed over {Show.plural dashed.Length "dashed line"} on {layers}, as centre lines or hidden edges. To take them, list a layer that has only such lines.""" ]
        | _ -> shown, []

    /// Refuses what would give the body another shape than the drawing shows. Listing a layer says that its lines are outlines.
    let private doubts (isListed: bool) (strokes: Stroke[]) : Diagnostic list =
        for stroke in strokes |> Array.filter _.IsSloping |> Array.truncate 1 do
            Code.UnsupportedFile.At(stroke.Place).Fail
                $"This line or curve on layer {Show.quoted stroke.Layer} does not lie in the plane of x and y. Turn the drawing into that plane or flatten it, or list the layers to take."

        [ for stroke in strokes |> Array.filter (fun own -> own.Width > 0.0) |> Array.truncate 1 ->
              let what = $"This polyline on layer {Show.quoted stroke.Layer} has a width of {Show.number stroke.Width}"

              if isListed then
                  Code.DoubtfulOutline.At(stroke.Place).Warn $"{what}. Its centre line was taken as an outline."
              else
                  Code.UnsupportedFile.At(stroke.Place).Fail
                      $"{what}, which may be the weight of the line or a wall of the body. To take its centre line as an outline, list the layers to take, with the key layers. For a wall, draw its two edges." ]

    /// The loops of each hatch, each with whether it is a hole in that hatch.
    let private ofHatches (size: float) (hatches: Stroke[]) : (Contour * bool)[] =
        [| for _, paths in hatches |> Array.groupBy _.Hatch do
               let loops = paths |> Array.collect (fun path -> fst (DrawingLoops.ofStrokes size [| path |]))
               let polygons = loops |> Array.map (fun loop -> Contour.area loop.Arcs, Contour.polygon loop.Arcs)

               for loop, (area, _) in Array.zip loops polygons ->
                   let inside = Contour.within loop.Arcs

                   let about =
                       polygons
                       |> Array.filter (fun (other, polygon) -> other > area && Contour.encloses polygon inside)

                   loop, about.Length % 2 = 1 |]

    /// The loops, largest first. Hatches count only if one is larger than all outlines, and so must be the body itself.
    let private loopsOf (isListed: bool) (strokes: Stroke[]) : Contour[] * Diagnostic list =
        let hatches, lines = strokes |> Array.partition _.Hatch.IsSome

        let sizeOf (own: Stroke[]) =
            if own.Length = 0 then 0.0 else (Contour.box (own |> Array.collect _.Arcs)).Diameter

        let drawn, notes = if lines.Length = 0 then [||], [] else DrawingLoops.ofStrokes (sizeOf lines) lines
        let extent = if drawn.Length = 0 then 0.0 else (Contour.box (drawn |> Array.collect _.Arcs)).Diameter
        let isFilled = hatches |> Array.exists (fun path -> sizeOf [| path |] > 1.01 * extent)
        let size = sizeOf (if isFilled then strokes else lines)
        let filled, areHoles = Array.unzip (if isFilled then ofHatches size hatches else [||])
        // The hole of one hatch may be filled by another.
        let mayRepeat (i: int) (j: int) = max i j < filled.Length && areHoles[i] <> areHoles[j]
        let single, apart = RepeatedLoops.withoutCopies (size, isListed) mayRepeat (Array.append filled drawn)

        single
        |> List.ofArray
        |> List.sortBy (fun loop -> -float32(Contour.area loop.Arcs))
        |> Array.ofList
        |> RepeatedLoops.withoutWholes size,
        notes
        @ [ for at in Option.toList apart ->
                Code.GapsClosed.Warn $"An outline is drawn twice, a little apart, at {at.Show 2}. It was taken once." ]

    /// The millimetres in the unit that $INSUNITS names.
    let private unitOf (sections: Map<string, DxfRecord[]>) : float option =
        let units = [ 25.4; 304.8; 1_609_344.0; 1.0; 10.0; 1e3; 1e6; 2.54e-5; 0.0254; 914.4; 1e-7; 1e-6; 1e-3; 100.0 ]

        defaultArg (sections.TryFind "HEADER") [||]
        |> Seq.collect _.Groups
        |> Seq.pairwise
        |> Seq.tryPick (fun (struct (_, name), struct (_, value)) ->
            if name = "$INSUNITS" then Numbers.tryParse (value.Trim()) else None)
        |> Option.bind (fun code -> List.tryItem (int code - 1) units)

    /// `layers` are those to take; none for all that show.
    let read (work: Work) (layers: string list) (path: string) (bytes: byte[]) : Shape =
        let sections = DxfRecords.sections bytes

        if not (sections.ContainsKey "ENTITIES") then
            Code.DamagedFile.Fail "It has no section of entities. Save the drawing again as DXF."

        let entities = DxfEntities(work, sections)

        let isNamed (names: string seq) (layer: string) =
            names |> Seq.exists (fun name -> name.Equals(layer, StringComparison.OrdinalIgnoreCase))

        for layer in layers |> List.filter (isNamed entities.Layers >> not) do
            Code.UnknownGroup.Fail
                $"The drawing has no layer {Show.quoted layer}.{Show.suggestion layer entities.Layers} Its layers are {Show.list entities.Layers}."

        let all = entities.Strokes(fun layer -> layers.IsEmpty || isNamed layers layer)
        let strokes, passed = visible entities (not layers.IsEmpty) all

        let unread =
            [ if not entities.Unread.IsEmpty then
                  Code.NotRead.Warn
                      $"Passed over its {Show.list entities.Unread} entities. Explode them into lines and curves, or export a solid as STEP." ]

        let doubtful = doubts (not layers.IsEmpty) strokes
        let loops, notes = loopsOf (not layers.IsEmpty) strokes

        if loops.Length = 0 then
            Code.OpenOutline.Fail(
                String.Join(
                    " ",
                    "It has no closed outline of lines, arcs, circles, ellipses, polylines or splines in model space, on the layers that are taken."
                    :: messagesOf unread
                )
            )

        let framed = SheetFrame.doubts (entities.HasText, not layers.IsEmpty) loops

        { Kind =
            ShapeKind.Drawing(
                loops,
                passed @ unread @ doubtful @ framed @ notes,
                IO.Path.GetFullPath path,
                unitOf sections
            )
          Role = Role.Solid
          IsHole = false
          Name = None
          Heights = None
          Place = Some path }
