namespace Sbfem.Core.Meshes

open System.Collections.Generic
open Sbfem.Core

/// Cuts the facets on opposite sides of a periodic mesh, so that each has one partner, or faces nothing.
module internal SideMatching =
    /// For each edge, the fractions of its way at which some points fall, once they are moved to another box.
    let private crossings (period: Period) (mesh: Mesh) (facets: int[]) (points: Point[]) : (int * float[])[] =
        let tree, found = BoxTree(facets |> Array.map (mesh.Facet >> Facet.box)), ResizeArray<int * float>()

        for shift in period.Shifts do
            for p in points do
                let meet (i: int) =
                    let edge = mesh.Facet facets[i]
                    let struct (along, off) = Polygons.project edge.A edge.B (p + shift)
                    let slack = 2.0 * Seams.slackOn period edge
                    if off <= slack && min along (1.0 - along) * edge.Width > slack then found.Add((facets[i], along))

                tree.Near(p + shift, 2.0 * period.Slack, meet)

        [| for f, own in Seq.groupBy fst found ->
               f, own |> Seq.map snd |> Seq.distinct |> Seq.sortDescending |> Array.ofSeq |]

    let private refuse (mesh: Mesh) (f: int) : 'T =
        Code.UnmatchedSides.Fail
            $"Opposite sides of the box could not be cut to fit each other near {mesh.Facet(f).Middle.At.Show mesh.Dim}, where their vertices nearly coincide. Mesh the sides alike, or differently by more."

    let private cutEdges (period: Period) (mesh: Mesh) (facets: int[]) : Edited option =
        let editor = PlaneEditor mesh

        for f, places in
            crossings period mesh facets (facets |> Array.collect mesh.Loops.Copy |> Array.map (Array.get mesh.Points)) do
            // The first part keeps the number, so the cuts go from the far end.
            let split (left: float) (at: float) =
                if (left - at) * mesh.Facet(f).Width <= 2.0 * Seams.slackOn period (mesh.Facet f) then
                    left
                else
                    editor.Split(f, at / left) |> ignore
                    at

            Array.fold split 1.0 places |> ignore

        if editor.IsUnchanged then
            crossings period mesh facets (facets |> Array.map (fun f -> mesh.Facet(f).Middle.At))
            |> Array.iter (fst >> refuse mesh)

            None
        else
            Some(editor.Build())

    /// The edits, one after the other, that make some facets fit; none if they do. `isFirst` allows for joining the
    /// facets of a cell's face, which would undo refinement.
    let edits (work: Work) (period: Period) (isFirst: bool) (start: Mesh) (chosen: int[]) : Edited list =
        let rec settle (round: int) (mesh: Mesh) (facets: int[]) =
            work.Check()
            let paired = HashSet(Seams.facetsOf (Seams.among period mesh facets))
            let loose = facets |> Array.filter (paired.Contains >> not)

            match
                (if mesh.Dim = 2 then
                     cutEdges period mesh loose
                 else
                     SideOverlay.cut work period (isFirst && round = 0) mesh loose)
            with
            | None -> []
            | Some _ when round = 5 -> refuse mesh loose[0]
            | Some edited ->
                let before = HashSet facets

                edited
                :: settle
                    (round + 1)
                    edited.Mesh
                    (Indices.where edited.Mesh.FacetCount (fun f -> before.Contains edited.FacetOrigin[f]))

        settle 0 start chosen
