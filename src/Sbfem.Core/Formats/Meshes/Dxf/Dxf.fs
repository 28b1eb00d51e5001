namespace Sbfem.Core.Formats

open System
open Sbfem.Core
open Sbfem.Core.Meshes

/// Reads the outlines of a DXF drawing.
module internal Dxf =
    /// Without a list of layers, what a drawing does not show as an edge is left out.
    let private visible (strokes: Stroke[]) : Stroke[] * Diagnostic list =
        let shown =
            strokes
            |> Array.filter (fun stroke ->
                not (stroke.IsHidden || stroke.Layer.Equals("defpoints", StringComparison.OrdinalIgnoreCase)))

        match shown |> Array.partition _.IsDashed with
        | dashed, solid when dashed.Length > 0 && solid.Length > 0 ->
            let layers = Show.list (dashed |> Array.map (_.Layer >> Show.quoted) |> Array.distinct)

            solid,
            [ Code.NotRead.Warn
                  $"""Passed over {Show.plural dashed.Length "dashed line"} on {layers}, as centre lines or hidden edges. To take them, list the layers.""" ]
        | _ -> shown, []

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
        let strokes, passed = if layers.IsEmpty then visible all else all, []

        let unread =
            [ if not entities.Unread.IsEmpty then
                  Code.NotRead.Warn
                      $"Passed over its {Show.list entities.Unread} entities. Explode them into lines and curves, or export a solid as STEP." ]

        let loops, notes = if strokes.Length = 0 then [||], [] else DrawingLoops.ofStrokes strokes

        if loops.Length = 0 then
            Code.OpenOutline.Fail(
                String.Join(
                    " ",
                    "It has no closed outline of lines, arcs, circles, ellipses, polylines or splines in model space, on the layers that are taken."
                    :: messagesOf unread
                )
            )

        { Kind = ShapeKind.Drawing(loops, passed @ unread @ notes, IO.Path.GetFullPath path)
          Role = Role.Solid
          IsHole = false
          Name = None
          Heights = None
          Place = Some path }
