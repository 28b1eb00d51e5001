namespace Sbfem.Core.Meshes

open System
open Sbfem.Core

/// Finds the curves that a mesh of first order draws with straight facets. The stress at the corners of such a
/// polygon or polyhedron grows without bound under refinement, and that of the curve does not.
module internal DrawnCurves =
    /// The facets of the boundary, of groups of facets, and between groups of cells.
    let private lines (mesh: Mesh) : int[] =
        let groups = Array.zeroCreate<int64>(Array.max mesh.Source + 1)

        for i, (_, sources) in List.indexed mesh.Naming.CellGroups do
            for source in Array.distinct sources |> Array.filter ((>) groups.Length) do
                groups[source] <- groups[source] + Hash.mix (int64 i)

        Indices.where mesh.FacetCount (fun f ->
            mesh.IsBoundary f
            || mesh.Tags[f] >= 0
            || groups[mesh.Source[mesh.Sides[2 * f]]] <> groups[mesh.Source[mesh.Sides[2 * f + 1]]])

    /// The bulges of a chord that is the arc of one curvature at its start, and that of another at its end.
    let private blend (facet: Facet) (first: float) (last: float) : Point[] =
        let chord = facet.B - facet.A

        let onArc (curvature: float) (share: float) =
            let half = asin (Math.Clamp(0.5 * curvature * chord.Length, -0.5, 0.5))
            let angle = (2.0 * share - 1.0) * half

            (0.5 * sin angle / sin half + 0.5 - share) * chord
            + (sin (0.5 * (half + angle)) * sin (0.5 * (half - angle)) / sin half) * Point(chord.Y, -chord.X)

        Bulges.through Spacing.Lobatto 2 Bulges.MaxDegree (1e-13 * chord.Length) (fun _ at ->
            (1.0 - at.X) * onArc first at.X + at.X * onArc last at.X)

    /// A vertex lies on a curve if the line turns there by 31 degrees or less, and with about the curvature that it has at
    /// a neighbour. So a single bend, a chamfer, and a polygon with several facets to a side stay as they are.
    let private inPlane (mesh: Mesh) (facets: int[]) : (Mesh * int[] * float) option =
        let ends = facets |> Array.collect (fun f -> mesh.Loops.Copy f |> Array.map (fun v -> v, f))
        let linesAt = ends |> Array.groupBy fst |> Array.map (fun (v, own) -> v, Array.map snd own) |> dict
        let hasTwo (v: int) = linesAt[v].Length = 2

        // Where a line ends on others, the two that go on most nearly straight belong together.
        let beyond (f: int) (v: int) =
            let heading = mesh.Points[v] - mesh.Points[Fan.farEnd mesh v f]

            linesAt[v]
            |> Array.filter (fun other -> other <> f && (hasTwo v || (mesh.IsBoundary other && mesh.IsBoundary f)))
            |> Array.map (fun other -> other, Fan.angle heading (mesh.Points[Fan.farEnd mesh v other] - mesh.Points[v]))
            |> Array.tryExactlyOne

        // The curvature at a facet's end, as one walks toward that end: that of the circle through three vertices.
        let curvature (f: int) (v: int) =
            match beyond f v with
            | Some(other, turn) when abs turn > 1e-3 && abs turn < 0.542 ->
                2.0 * sin turn / (mesh.Points[Fan.farEnd mesh v other] - mesh.Points[Fan.farEnd mesh v f]).Length
            | _ -> nan

        let isSteady (f: int) =
            let ratio = -curvature f (mesh.Loops.Span(f)[0]) / curvature f (mesh.Loops.Span(f)[1])
            ratio > 0.6 && ratio < 1.0 / 0.6

        // Where a curve meets a straight line, the turn is only half of the curve's, and tells nothing of the curvature.
        let isWithin (f: int) (v: int) = beyond f v |> Option.exists (fun (other, _) -> isSteady other)
        let editor, changes = PlaneEditor mesh, ResizeArray [ 0.0 ]

        for f in facets do
            let a, b = mesh.Loops.Span(f)[0], mesh.Loops.Span(f)[1]
            let first, last = -curvature f a, curvature f b
            let goesOn (v: int) = beyond f v |> Option.forall (fun (_, turn) -> abs turn > 1e-3)
            let isBentAlike = not (first * last < 0.0)

            let found =
                match isWithin f a && Double.IsFinite first, isWithin f b && Double.IsFinite last with
                | true, true -> Some(first, last)
                | true, false when goesOn b && isBentAlike -> Some(first, first)
                | false, true when goesOn a && isBentAlike -> Some(last, last)
                | _ -> if isSteady f then Some(first, last) else None

            for first, last in Option.toList found do
                editor.Bend(f, blend (mesh.Facet f) first last)

                let centres =
                    mesh.CellsAt f
                    |> Array.map (fun cell -> cell, Kernel.centre (ReadOnlySpan(editor.Shapes cell)) mesh.Centres[cell])

                if centres |> Array.forall (snd >> _.IsFinite) then
                    centres |> Array.iter editor.SetCentre
                    changes.Add(2.0 * (first - last) / (first + last))
                else
                    editor.Straighten f

        match editor.ChangedFacets |> Array.filter (fun f -> (editor.Shape f).IsCurved) with
        | [||] -> None
        | bent ->
            // A peak of stress follows the curvature, whose error is about the square of its change along a facet.
            Some(
                editor.Build().Mesh,
                bent,
                changes |> Seq.map (fun change -> 0.1 * min 1.0 (change * change)) |> Seq.max
            )

    let restore (work: Work) (mesh: Mesh) : Mesh =
        let isDrawn =
            mesh.Bulges.Length = 0
            && mesh.SourceFile.IsSome
            && not (mesh.Naming.IsMade || mesh.IsPart || mesh.Naming.KeepsFacets)
            && mesh.Naming.Image.IsNone
            && (mesh.Dim = 2 || (Editing.shortCracks mesh).Length = 0)

        match
            (if isDrawn then
                 (if mesh.Dim = 2 then inPlane else DrawnSurfaces.restore work) mesh (lines mesh)
             else
                 None)
        with
        | None -> mesh
        | Some(curved, bent, misfit) ->
            let note =
                Code.CurvesRestored.Warn
                    $"""Took {Show.plural bent.Length "straight facet"} as parts of smooth curves, as at {mesh.Facet(bent[0]).Middle.At.Show mesh.Dim}. If the corners between them are meant, give an order."""

            { curved with
                Notes = List.distinct (mesh.Notes @ note :: curved.Notes)
                Naming = { curved.Naming with Misfit = misfit; HasRestoredCurves = true } }
