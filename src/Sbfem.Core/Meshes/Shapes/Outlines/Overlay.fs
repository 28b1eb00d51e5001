namespace Sbfem.Core.Meshes

open System
open System.Collections.Generic
open Sbfem.Core

/// From figures to their plan.
module internal Overlay =
    /// Outlines touch where they come within this share of their own sizes.
    [<Literal>]
    let private Touching = 1e-7

    /// The flat parts of all arcs. The given corners are numbered first, so that welding leaves them in place.
    let private links (stacking: Stacking) (looseness: float) (points: ResizeArray<Point>) : ArcPiece[] =
        let contours = stacking.Contours
        let boxes = contours |> Array.map (fun contour -> Contour.box contour.Arcs)
        let whole = Box.Around(boxes |> Array.collect (fun box -> [| box.Min; box.Max |]))
        let least = 1e-14 * whole.Diameter + 30.0 * whole.Noise

        let add (p: Point) =
            points.Add p
            points.Count - 1

        let corners =
            contours
            |> Array.mapi (fun c contour ->
                let figure, starts = stacking.Figures[stacking.FigureOf c], contour.Arcs |> Array.map (_.Start >> add)

                if boxes[c].Diameter < 3e4 * least && not figure.IsDrawing then
                    Code.InvalidShape.At(figure.Label).Fail
                        $"It is only {Show.rough boxes[c].Diameter} across, which is lost in round-off among coordinates of {Show.rough (max whole.Min.Length whole.Max.Length)}. Make it larger, or move the shapes nearer to the origin."

                Array.append starts [| if figure.Role.IsClosed then starts[0] else add (Array.last contour.Arcs).End |])

        let firstArc = contours |> Array.scan (fun count contour -> count + contour.Arcs.Length) 0

        [| for c, contour in Array.indexed contours do
               for i, arc in Array.indexed contour.Arcs do
                   let parts = Arc.flatParts arc
                   let size = min boxes[c].Diameter (4.0 * Array.sumBy (fun (part: Arc) -> part.Chord) parts)

                   let vertices =
                       Array.concat
                           [ [| corners[c][i] |]; parts[1..] |> Array.map (_.Start >> add); [| corners[c][i + 1] |] ]

                   for j, part in Array.indexed parts ->
                       { Arc = part
                         From = vertices[j]
                         To = vertices[j + 1]
                         Tolerance = max (looseness * Touching * size) (max 1.0 looseness * least)
                         Sources = [ firstArc[c] + i, 1 ] } |]

    /// Joins edges of one curve that meet with no third, and have the same on both sides.
    let private joined (pointCount: int) (edges: PlanEdge[]) : PlanEdge[] =
        let entering = Lists.GroupBy(edges |> Array.map _.To, pointCount)
        let leaving = Lists.GroupBy(edges |> Array.map _.From, pointCount)

        let next =
            edges
            |> Array.map (fun edge ->
                let i =
                    if entering.Length edge.To = 1 && leaving.Length edge.To = 1 then leaving.Span(edge.To)[0] else -1

                let follows (other: PlanEdge) =
                    other.Arc.Curve = edge.Arc.Curve
                    && (other.Left, other.Right, other.Walls) = (edge.Left, edge.Right, edge.Walls)
                    && abs (Math.IEEERemainder(other.Arc.From - edge.Arc.To, Math.Tau)) < 1e-9
                    && (other.Arc.From >= edge.Arc.From
                        || (edge.Arc.Curve.At(other.Arc.To + Math.Tau) - other.Arc.End).Length < edge.Tolerance)

                if i >= 0 && follows edges[i] then i else -1)

        let isTaken, isFollower = Array.zeroCreate<bool> edges.Length, HashSet next

        let rec extend (edge: PlanEdge) (last: int) =
            isTaken[last] <- true

            match next[last] with
            | i when i < 0 || isTaken[i] -> edge
            | i ->
                let turns = Math.Tau * round ((edge.Arc.To - edges[i].Arc.From) / Math.Tau)

                extend
                    { edge with
                        Arc = { edge.Arc with To = edges[i].Arc.To + turns }
                        To = edges[i].To
                        Tolerance = min edge.Tolerance edges[i].Tolerance }
                    i

        // What is left after the chains that have a first edge are closed curves.
        [| for i in Array.append (Indices.where edges.Length (isFollower.Contains >> not)) [| 0 .. edges.Length - 1 |] do
               if not isTaken[i] then extend edges[i] i |]

    /// Around each vertex, the regions between the edges must come back to the first.
    let private requireClosed (points: ResizeArray<Point>) (edges: PlanEdge[]) : unit =
        let sums = Array.zeroCreate<int64> points.Count

        for edge in edges do
            let step = Hash.mix (int64 edge.Left) - Hash.mix (int64 edge.Right)
            sums[edge.From] <- sums[edge.From] + step
            sums[edge.To] <- sums[edge.To] - step

        Array.tryFindIndex ((<>) 0L) sums |> Option.iter (fun v -> raise (TangledException points[v]))

    /// Lays figures over each other. `looseness` multiplies the distance within which they touch.
    let plan (work: Work) (looseness: float) (figures: Figure[]) : Plan =
        let stacking, points = Stacking figures, ResizeArray<Point>()
        let noded = Noding.run work points (links stacking looseness points)

        let steps (link: ArcPiece) =
            [ for arc, way in link.Sources do
                  if (stacking.RoleOf arc).IsClosed then stacking.ContourOf arc, way ]

        let sides = Windings.beside work points noded steps
        let regions = Dictionary<Map<int, int>, int>(HashIdentity.Reference)

        let regionOf (windings: Map<int, int>) =
            if not (regions.ContainsKey windings) then regions[windings] <- stacking.Region windings
            regions[windings]

        let edgeOf (link: ArcPiece) (leftSide, rightSide) =
            let left, right = regionOf leftSide, regionOf rightSide
            let walls = stacking.Walls(left, right, List.map fst link.Sources)

            { Arc = link.Arc
              From = link.From
              To = link.To
              Left = left
              Right = right
              Walls = walls
              Tolerance = link.Tolerance }

        let edges =
            Array.map2 edgeOf noded sides
            |> Array.filter (fun edge -> edge.Left <> edge.Right || Array.exists Option.isSome edge.Walls)

        requireClosed points edges

        let doubts =
            OverlayChecks.checkWindings stacking points noded sides @ OverlayChecks.notches stacking points noded sides

        if edges.Length = 0 then
            match
                figures
                |> Array.indexed
                |> Array.tryFindBack (fun (f, figure) -> figure.Role.IsHole && stacking.HasEffect f)
            with
            | Some(_, hole) ->
                Code.InvalidShape.At(hole.Label).Fail
                    "This hole leaves nothing of the body. Make it smaller, or move it."
            | None ->
                Code.InvalidShape.At(figures[0].Label).Fail
                    "The shapes have no area. Give a box, a circle, an ellipse or a polygon that is no hole."

        { Points = points.ToArray()
          Edges = joined points.Count edges
          Loose = [||]
          Stacking = stacking
          Notes = doubts @ OverlayChecks.idleNotes stacking }
