namespace Sbfem.Core.Formats

open System.Text.RegularExpressions
open Sbfem.Core
open Sbfem.Core.Meshes

/// Tells the frame of a sheet from the outline of a rectangular part.
module internal SheetFrame =
    /// The longer and the shorter side of the sheets of ISO 216 in millimetres, and of ANSI Y14.1 in both units.
    let private sheets: (float * float) list =
        let ansi = [ 11.0, 8.5; 17.0, 11.0; 22.0, 17.0; 34.0, 22.0; 44.0, 34.0 ]

        List.pairwise [ 1189.0; 841.0; 594.0; 420.0; 297.0; 210.0; 148.0 ]
        @ ansi
        @ [ for long, short in ansi -> 25.4 * long, 25.4 * short ]

    let private isNamedAsOne (layer: string) : bool =
        Regex.IsMatch(
            layer,
            "frame|border|title|sheet(?!.?metal)|paper|format|rahmen|cadre|cartouche|рамка|图框",
            RegexOptions.IgnoreCase
        )

    /// The reason to take the first loop for a frame, if there is one. The loops come largest first.
    let private sign (hasText: bool) (loops: Contour[]) : string option =
        let boxes = loops |> Array.map (_.Arcs >> Contour.box)
        let whole = boxes |> Array.reduce _.Joined
        let span, slack = whole.Max - whole.Min, 1e-4 * whole.Diameter
        let long, short = max span.X span.Y, min span.X span.Y

        let isRectangle (i: int) =
            Contour.area loops[i].Arcs > 0.999 * (boxes[i].Max - boxes[i].Min).X * (boxes[i].Max - boxes[i].Min).Y
        // Where a title block shares lines with the frame, the frame's loop goes round it.
        let isAround = boxes[0].Grown(slack).Contains whole.Min && boxes[0].Grown(slack).Contains whole.Max

        // A second line often runs just inside the edge of the sheet.
        let frames = Indices.where (min 2 loops.Length) (fun i -> boxes[i].Diameter > 0.8 * whole.Diameter)

        let isTitleBlock (i: int) =
            isRectangle i
            && (boxes[i].Max - boxes[i].Min).Y < 0.4 * span.Y
            && frames
               |> Array.exists (fun frame ->
                   abs (boxes[i].Max.X - boxes[frame].Max.X) + abs (boxes[i].Min.Y - boxes[frame].Min.Y) < slack)

        let hasIsland () =
            let polygons = loops |> Array.map (fun loop -> lazy (Contour.polygon loop.Arcs))

            Seq.allPairs (seq { 1 .. min 20 (loops.Length - 1) }) (seq { 2 .. loops.Length - 1 })
            |> Seq.exists (fun (i, j) ->
                i < j
                && boxes[i].Contains boxes[j].Middle
                && Contour.encloses polygons[i].Value (Contour.within loops[j].Arcs))

        if loops.Length < 2 || Contour.area loops[0].Arcs < 0.6 * span.X * span.Y then
            None
        elif
            hasText
            && long > 1.2 * short
            && long < 1.7 * short
            && Seq.exists isTitleBlock (seq { 1 .. loops.Length - 1 })
        then
            Some "it has a title block in its corner"
        elif not (isAround && isRectangle 0) then
            None
        elif
            List.exists isNamedAsOne loops[0].Groups && loops |> Array.exists (fun own -> own.Groups <> loops[0].Groups)
        then
            Some "its layer is named like one"
        elif sheets |> List.exists (fun (a, b) -> abs (long / a - 1.0) + abs (short / b - 1.0) < 4e-3) then
            Some "it has the size of a sheet of paper"
        elif abs (long / short / sqrt 2.0 - 1.0) < 5e-4 then
            Some "it has the shape of a sheet of paper"
        elif long > 1.25 * short && long < 1.65 * short && hasIsland () then
            Some "an outline inside it has holes"
        else
            None

    /// Refuses what may be a frame. On a layer that is listed, it is the body.
    let doubts (hasText: bool, isListed: bool) (loops: Contour[]) : Diagnostic list =
        [ for reason in Option.toList (sign hasText loops) do
              let layers = loops |> Array.collect (_.Groups >> Array.ofList) |> Array.distinct |> Array.map Show.quoted
              let what = $"The outermost outline, on layer {layers[0]}, may be the frame of the sheet, since {reason}"

              if isListed then
                  Code.DoubtfulOutline.Warn $"{what}. It was taken as the body."
              elif layers.Length = 1 then
                  Code.UnsupportedFile.Fail
                      $"{what}; or it may be the body. If it is the body, list its layer, with the key layers. If it is a frame, delete it."
              else
                  Code.UnsupportedFile.Fail
                      $"{what}; or it may be the body. Say which layers hold the body, with the key layers. The outlines lie on {Show.list layers}." ]
