namespace Sbfem.Core.Meshes

open System
open Sbfem.Core

/// Refines chosen cells of a plane mesh. Their neighbours take the new vertices as their own, and are cut only when
/// they have too many.
module internal PlaneRefinement =
    let private length (facet: Facet) : float = (facet.B - facet.A).Length
    let private longest (editor: PlaneEditor) (cell: int) : float = editor.Shapes cell |> Array.map length |> Array.max

    let private diameter (editor: PlaneEditor) (cell: int) : float =
        let corners = editor.Shapes cell |> Array.collect (fun facet -> [| facet.A; facet.Middle.At |])
        let farthest (p: Point) = corners |> Array.maxBy (fun q -> (q - p).Length)
        let first = farthest corners[0]
        (farthest first - first).Length

    let rec private halveLonger (editor: PlaneEditor) (limit: float) (f: int) : unit =
        if length (editor.Shape f) > limit then
            let second = editor.Split(f, 0.5)
            halveLonger editor limit f
            halveLonger editor limit second

    /// Cuts a cell in two, along facets no longer than `limit`. Gives the new piece, if there is a good cut.
    let private bisect (editor: PlaneEditor) (limit: float) (cell: int) : int option =
        let facets, vertices = editor.Outline cell, editor.Vertices cell

        let vertexAt (place: OutlinePlace) =
            let f = facets[place.Side]

            if place.Fraction = 0.0 then
                vertices[place.Side]
            else
                (editor.Edge(
                    editor.Split(f, (if (editor.Edge f).Left = cell then place.Fraction else 1.0 - place.Fraction))
                ))
                    .From

        let cutAlong (chord: Chord) =
            // Facets run the way that `CuttingUp.canonical` says, so that equal cells are found to be equal.
            let first, last, (inner, outer) =
                if CuttingUp.rank (chord.Last.At - chord.First.At) > 0.0 then
                    chord.First, chord.Last, chord.Centres
                else
                    chord.Last, chord.First, (snd chord.Centres, fst chord.Centres)

            let a, b, along = vertexAt first, vertexAt last, last.At - first.At
            let parts = 1 <<< Math.Clamp(int (ceil (Math.Log2(along.Length / limit))), 0, 6)
            let via = Array.init (parts - 1) (fun i -> first.At + (float (i + 1) / float parts) * along)

            let piece =
                editor.Cut(cell, Array.IndexOf(editor.Vertices cell, a), via, Array.IndexOf(editor.Vertices cell, b))

            editor.SetCentre(piece, inner)
            editor.SetCentre(cell, outer)
            piece

        Bisection.find (editor.Shapes cell) |> Option.map cutAlong

    /// Bisects a cell, and then its pieces, for as long as they pass a test. Gives the pieces.
    let private bisectWhile (editor: PlaneEditor) (limit: float) (isTooLarge: int -> bool) (whole: int) : int list =
        let rec divide (depth: int) (cell: int) =
            match (if depth < 6 && isTooLarge cell then bisect editor limit cell else None) with
            | Some piece -> divide (depth + 1) cell @ divide (depth + 1) piece
            | None -> [ cell ]

        divide 0 whole

    let private touches (editor: PlaneEditor) (toward: (Point * Point)[]) (cell: int) : bool =
        let near, steps =
            0.02 * diameter editor cell, editor.Shapes cell |> Array.collect (Facet.polyline >> Array.pairwise)

        toward |> Array.exists (fun (p, _) -> steps |> Array.exists (fun (a, b) -> Polygons.distance a b p < near))

    /// `size` and `side` are the cell's diameter and its longest facet before any neighbour was cut.
    let rec private cutCell (editor: PlaneEditor) (least: float) (mark: CellMark) (size: float, side: float) : unit =
        if size > least then
            let limit = max (0.75 * side) (0.45 * size)
            let pieces = bisectWhile editor limit (fun piece -> diameter editor piece > 0.7 * size) mark.Cell

            for piece in pieces do
                editor.Outline piece
                |> Array.iter (halveLonger editor (if pieces.Length > 1 then limit else 0.75 * side))

            let again =
                pieces
                |> List.filter (fun piece ->
                    mark.Levels > 1 && (mark.Toward.Length = 0 || touches editor mark.Toward piece))

            for piece, sizes in again |> List.map (fun piece -> piece, (diameter editor piece, longest editor piece)) do
                cutCell editor least { mark with Cell = piece; Levels = mark.Levels - 1 } sizes

    /// Cuts the changed cells that have too many facets. That gives their neighbours more, so it goes in rounds.
    let rec private relieve (work: Work) (editor: PlaneEditor) (isCrowded: int -> bool) (rounds: int) : unit =
        work.Check()

        let cut =
            editor.ChangedCells
            |> Array.filter (fun cell ->
                isCrowded cell && (bisectWhile editor (1.3 * longest editor cell) isCrowded cell).Length > 1)

        if cut.Length > 0 && rounds > 1 then relieve work editor isCrowded (rounds - 1)

    /// Lets the facets of each changed cell start at the same corner, so that equal cells share their matrix.
    let private alignOutlines (edited: Edited) : unit =
        let mesh = edited.Mesh

        for cell in edited.Changed do
            let facets = mesh.FacetsOf.Copy cell

            let first =
                Array.IndexOf(
                    facets,
                    facets |> Array.minBy (fun f -> CuttingUp.rank (mesh.Facet(f).A + mesh.Facet(f).B))
                )

            Array.blit
                (Array.append facets[first..] facets[.. first - 1])
                0
                mesh.FacetsOf.Items
                mesh.FacetsOf.Start[cell]
                facets.Length

    /// A changed cell is cut once it has more than `most` facets, unless it passes `isKept`.
    let refine (work: Work) (mesh: Mesh) (marks: CellMark[]) (most: int) (isKept: int -> bool) : Edited =
        let editor, least = PlaneEditor mesh, mesh.LeastCellSize
        let sizes = marks |> Array.map (fun mark -> diameter editor mark.Cell, longest editor mark.Cell)

        // Both cells at a facet may ask for it to be halved, and the one that asks for more counts.
        let halvings =
            [| for mark in marks do
                   match mark.Cut with
                   | Cut.Facets facets -> yield! facets |> Array.map (fun f -> f, mark.Levels)
                   | Cut.Cell _ -> () |]
            |> Array.sortByDescending snd
            |> Array.distinctBy fst

        for f, levels in halvings do
            halveLonger editor (max least (Math.ScaleB(1.5 * length (mesh.Facet f), -levels))) f

        for mark, own in Array.zip marks sizes do
            work.Check()
            if mark.Cut.IsCell then cutCell editor least mark own

        relieve work editor (fun cell -> editor.Outline(cell).Length > most && not (isKept (editor.OriginOf cell))) 12
        let edited = editor.Build()
        alignOutlines edited
        edited
