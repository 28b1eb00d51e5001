namespace Sbfem.Core

open System
open System.Collections.Generic

/// A smooth piece of an outline, an interface or a crack, between two vertices of a plan.
[<NoEquality; NoComparison>]
type internal PlanEdge =
    {
        Arc: Arc
        From: int
        To: int
        /// The regions on its two sides; 0 is outside the body.
        Left: int
        Right: int
        /// For each layer.
        Walls: Wall option[]
        Tolerance: float
    }

/// What is left of shapes that were laid over each other, as seen from above. Edges meet only at vertices.
[<NoEquality; NoComparison>]
type internal Plan =
    {
        Points: Point[]
        Edges: PlanEdge[]
        /// Vertices that are wanted away from all edges.
        Loose: int[]
        Stacking: Stacking
        Notes: string list
    }

module internal Plan =
    /// Outlines touch where they come within this share of their own sizes.
    [<Literal>]
    let private Touching = 1e-7

    /// The flat parts of all arcs. The given corners are numbered first, so that welding leaves them in place.
    let private links (stacking: Stacking) (looseness: float) (points: ResizeArray<Point>) : Link[] =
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
                    Fail.problem
                        $"{figure.Label}: It is only {Show.rough boxes[c].Diameter} across, which is lost in round-off among coordinates of {Show.rough (max whole.Min.Length whole.Max.Length)}. Make it larger, or move the shapes nearer to the origin."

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

    /// A vertex at which a contour meets itself.
    let private selfCrossing (stacking: Stacking) (links: Link[]) (contour: int) : int option =
        links
        |> Array.collect (fun link ->
            [| for arc, _ in link.Sources do
                   if stacking.ContourOf arc = contour then yield! [ link.From; link.To ] |])
        |> Array.countBy id
        |> Array.tryFind (fun (_, count) -> count > 2)
        |> Option.map fst

    /// Refuses a polygon that winds both ways, or twice. In a drawing, that and loops which cross give a warning.
    let private checkWindings
        (stacking: Stacking)
        (points: ResizeArray<Point>)
        (links: Link[])
        (sides: (Map<int, int> * Map<int, int>)[])
        : string list =
        let turnsOf, parentOf, doubts = Dictionary<int, int>(), Dictionary<int, int>(), Dictionary<string, Point>()
        let figureOf (contour: int) = stacking.Figures[stacking.FigureOf contour]

        let check (link: Link) (windings: Map<int, int>) =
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

                        Fail.problem
                            $"{figure.Label}: Its sides cross each other at {at.Show 2}, so it has no inside. List the corners in order round the outline."

        Array.iter2
            (fun link (left, right) ->
                check link left
                check link right)
            links
            sides

        [ for KeyValue(label, at) in doubts ->
              $"{label}: Outlines cross each other near {at.Show 2}. What lies inside two of them was taken as a hole. Trim them in the drawing, or lay each layer down as a shape of its own." ]

    /// A loop of a drawing that runs along the one about it may be meant as a notch, or as another material.
    let private notches
        (stacking: Stacking)
        (points: ResizeArray<Point>)
        (links: Link[])
        (sides: (Map<int, int> * Map<int, int>)[])
        : string list =
        let notchIn (link: Link) (left: Map<int, int>, right: Map<int, int>) =
            let loops = link.Sources |> List.map (fst >> stacking.ContourOf) |> List.distinct

            [ for f, own in (if loops.Length > 1 then List.groupBy stacking.FigureOf loops else []) do
                  if own.Length > 1 && (List.forall left.ContainsKey own || List.forall right.ContainsKey own) then
                      stacking.Figures[f].Label, points[link.From] ]

        Seq.map2 notchIn links sides
        |> List.concat
        |> List.distinctBy fst
        |> List.map (fun (label, at) ->
            $"{label}: A loop runs along the one about it, at {at.Show 2}, and was cut out of it. If it is another material, lay its layer over the others as a shape of its own.")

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

    let private idleNotes (stacking: Stacking) : string list =
        [ for f, figure in Array.indexed stacking.Figures do
              if not (stacking.HasEffect f) then
                  match figure.Role with
                  | Role.Solid ->
                      $"{figure.Label}: Nothing is left of it: later shapes cover it, or it is too thin to tell its sides apart."
                  | Role.Hole ->
                      $"{figure.Label}: It takes nothing away. A hole must come after the shapes that it cuts, and overlap them."
                  | Role.Crack
                  | Role.Line ->
                      $"{figure.Label}: No part of it lies inside the body. It must come after the shapes that it runs through." ]

    /// Lays figures over each other. `looseness` multiplies the distance within which they touch.
    let overlay (work: Work) (looseness: float) (figures: Figure[]) : Plan =
        let stacking, points = Stacking figures, ResizeArray<Point>()
        let noded = Noding.run work points (links stacking looseness points)

        let steps (link: Link) =
            [ for arc, way in link.Sources do
                  if (stacking.RoleOf arc).IsClosed then stacking.ContourOf arc, way ]

        let sides = Windings.beside work points noded steps
        let regions = Dictionary<Map<int, int>, int>(HashIdentity.Reference)

        let regionOf (windings: Map<int, int>) =
            if not (regions.ContainsKey windings) then regions[windings] <- stacking.Region windings
            regions[windings]

        let edgeOf (link: Link) (leftSide, rightSide) =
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
        let doubts = checkWindings stacking points noded sides @ notches stacking points noded sides

        if edges.Length = 0 then
            match
                figures
                |> Array.indexed
                |> Array.tryFindBack (fun (f, figure) -> figure.Role.IsHole && stacking.HasEffect f)
            with
            | Some(_, hole) ->
                Fail.problem $"{hole.Label}: This hole leaves nothing of the body. Make it smaller, or move it."
            | None ->
                Fail.problem
                    $"{figures[0].Label}: The shapes have no area. Give a box, a circle, an ellipse or a polygon that is no hole."

        { Points = points.ToArray()
          Edges = joined points.Count edges
          Loose = [||]
          Stacking = stacking
          Notes = doubts @ idleNotes stacking }

    /// The flat parts of the edges, and the edge of each.
    let index (plan: Plan) : ArcIndex * int[] =
        let parts = plan.Edges |> Array.map (fun edge -> Arc.flatParts edge.Arc)
        ArcIndex(Array.concat parts), parts |> Array.mapi (fun e own -> Array.create own.Length e) |> Array.concat

    let box (plan: Plan) : Box = Contour.box (plan.Edges |> Array.map _.Arc)

    /// Adds vertices: on an edge where one passes within `slack`, and else by themselves.
    let withVertices (slack: float) (wanted: Point[]) (plan: Plan) : Plan =
        let (arcs, edgeOf), points, loose = index plan, ResizeArray plan.Points, ResizeArray<int>()
        let cuts, taken = plan.Edges |> Array.map (fun _ -> ResizeArray<float * int>()), BoxTree.OfPoints wanted

        for i, p in Array.indexed wanted do
            let near, isNew = ResizeArray<float * int * float>(), ref true
            arcs.Near(p, slack, (fun _ -> true), fun part t distance -> near.Add((distance, edgeOf[part], t)))
            taken.Near(p, slack, fun j -> if j < i then isNew.Value <- false)

            for _, e, _ in near do
                if min (points[plan.Edges[e].From] - p).Length (points[plan.Edges[e].To] - p).Length <= 2.0 * slack then
                    isNew.Value <- false

            if isNew.Value && near.Count = 0 then
                loose.Add points.Count
                points.Add p
            elif isNew.Value then
                let _, e, t = Seq.min near
                cuts[e].Add((t, points.Count))
                points.Add(plan.Edges[e].Arc.Curve.At t)

        let pieces (e: int) (edge: PlanEdge) =
            Array.concat [ [| edge.Arc.From, edge.From |]; Array.sort (cuts[e].ToArray()); [| edge.Arc.To, edge.To |] ]
            |> Array.pairwise
            |> Array.map (fun ((s, v), (t, w)) ->
                { edge with Arc = { edge.Arc with From = s; To = t }; From = v; To = w })

        { plan with
            Points = points.ToArray()
            Edges = Array.concat (Array.mapi pieces plan.Edges)
            Loose = loose.ToArray() }
