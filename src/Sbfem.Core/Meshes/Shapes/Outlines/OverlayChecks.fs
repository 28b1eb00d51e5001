namespace Sbfem.Core.Meshes

open System.Collections.Generic
open Sbfem.Core

/// Finds what a user is unlikely to have meant, once figures lie over each other.
module internal OverlayChecks =
    /// A vertex at which a contour meets itself.
    let private selfCrossing (stacking: Stacking) (links: ArcPiece[]) (contour: int) : int option =
        links
        |> Array.collect (fun link ->
            [| for arc, _ in link.Sources do
                   if stacking.ContourOf arc = contour then yield! [ link.From; link.To ] |])
        |> Array.countBy id
        |> Array.tryFind (fun (_, count) -> count > 2)
        |> Option.map fst

    /// Refuses a polygon that winds both ways, or twice. In a drawing, that and loops which cross give a warning.
    let checkWindings
        (stacking: Stacking)
        (points: ResizeArray<Point>)
        (links: ArcPiece[])
        (sides: (Map<int, int> * Map<int, int>)[])
        : Diagnostic list =
        let turnsOf, parentOf, doubts = Dictionary<int, int>(), Dictionary<int, int>(), Dictionary<string, Point>()
        let figureOf (contour: int) = stacking.Figures[stacking.FigureOf contour]

        let check (link: ArcPiece) (windings: Map<int, int>) =
            let mutable outer = -1

            for KeyValue(contour, turns) in windings do
                let figure = figureOf contour
                let parent = if outer >= 0 && stacking.FigureOf outer = stacking.FigureOf contour then outer else -1
                turnsOf.TryAdd(contour, turns) |> ignore
                parentOf.TryAdd(contour, parent) |> ignore
                outer <- contour

                if abs turns > 1 || turnsOf[contour] <> turns || parentOf[contour] <> parent then
                    if figure.IsDrawing then
                        doubts.TryAdd(figure.Label, points[link.From]) |> ignore
                    else
                        let at = points[defaultArg (selfCrossing stacking links contour) link.From]

                        Code.InvalidShape.At(figure.Label).Fail
                            $"Its sides cross each other at {at.Show 2}, so it has no inside. List the corners in order round the outline."

        Array.iter2
            (fun link (left, right) ->
                check link left
                check link right)
            links
            sides

        [ for KeyValue(label, at) in doubts ->
              Code.DoubtfulOutline.At(label).Warn
                  $"Outlines cross each other near {at.Show 2}. What lies inside two of them was taken as a hole. Trim them in the drawing, or lay each layer down as a shape of its own." ]

    /// A loop of a drawing that runs along the one about it may be meant as a notch, or as another material.
    let notches
        (stacking: Stacking)
        (points: ResizeArray<Point>)
        (links: ArcPiece[])
        (sides: (Map<int, int> * Map<int, int>)[])
        : Diagnostic list =
        let notchIn (link: ArcPiece) (left: Map<int, int>, right: Map<int, int>) =
            let loops = link.Sources |> List.map (fst >> stacking.ContourOf) |> List.distinct

            [ for f, own in (if loops.Length > 1 then List.groupBy stacking.FigureOf loops else []) do
                  if own.Length > 1 && (List.forall left.ContainsKey own || List.forall right.ContainsKey own) then
                      stacking.Figures[f].Label, points[link.From] ]

        Seq.map2 notchIn links sides
        |> List.concat
        |> List.distinctBy fst
        |> List.map (fun (label, at) ->
            Code.DoubtfulOutline.At(label).Warn
                $"A loop runs along the one about it, at {at.Show 2}, and was cut out of it. If it is another material, lay its layer over the others as a shape of its own.")

    let idleNotes (stacking: Stacking) : Diagnostic list =
        [ for f, figure in Array.indexed stacking.Figures do
              if not (stacking.HasEffect f) then
                  match figure.Role with
                  | Role.Solid ->
                      Code.IdleShape.At(figure.Label).Warn
                          "Nothing is left of it: later shapes cover it, or it is too thin to tell its sides apart."
                  | Role.Hole ->
                      Code.IdleShape.At(figure.Label).Warn
                          "It takes nothing away. A hole must come after the shapes that it cuts, and overlap them."
                  | Role.Crack
                  | Role.Line ->
                      Code.IdleShape.At(figure.Label).Warn
                          "No part of it lies inside the body. It must come after the shapes that it runs through." ]
