namespace Sbfem.Core.Meshes

open System.Collections.Generic
open Sbfem.Core

/// A part of an edge of a plan. One that is never cut becomes a facet.
[<Sealed; AllowNullLiteral>]
type internal EdgePart(edge: int, arc: Arc, first: int, last: int) =
    member _.Edge: int = edge
    member _.Arc: Arc = arc
    member _.From: int = first
    member _.To: int = last

    /// Its two parts, once it is cut.
    member val Lower: EdgePart = null with get, set
    member val Upper: EdgePart = null with get, set

    /// Whether it is known to keep clear of the other edges.
    member val IsClear = false with get, set

    /// Whether its chord stands for it, in a cusp.
    member val IsBlunt = false with get, set

    member _.Has(vertex: int) : bool = vertex = first || vertex = last

/// The edges of a plan as they are being cut. Across a narrow gap every vertex gets another to face it, so that the
/// cells between can be long and thin without being skewed.
[<Sealed>]
type internal EdgeParts(plan: Plan, tree: Quadtree, toleranceOf: int -> float) =
    let points = ResizeArray plan.Points
    let roots = plan.Edges |> Array.mapi (fun e edge -> EdgePart(e, edge.Arc, edge.From, edge.To))
    let index, edgeOf = Plan.index plan
    let mutable cuts = 0

    let find (edge: int) (t: float) : EdgePart =
        let mutable segment = roots[edge]

        while not (isNull segment.Lower) do
            segment <- if t < segment.Lower.Arc.To then segment.Lower else segment.Upper

        segment

    let cut (segment: EdgePart) (t: float) (vertex: int) : unit =
        segment.Lower <- EdgePart(segment.Edge, { segment.Arc with To = t }, segment.From, vertex)
        segment.Upper <- EdgePart(segment.Edge, { segment.Arc with From = t }, vertex, segment.To)
        cuts <- cuts + 1

    let cutAtNew (segment: EdgePart) (t: float) : int =
        points.Add(segment.Arc.Curve.At t)
        cut segment t (points.Count - 1)
        points.Count - 1

    /// The segments that a perpendicular from p meets within a radius, with the parameter and the distance; the nearest first.
    let facing (p: Point) (radius: float) (isOwn: int -> bool) : (EdgePart * float * float) list =
        let found = ResizeArray<struct (float * int * float)>()

        index.Near(
            p,
            radius,
            (fun part -> not (isOwn part)),
            fun part t distance ->
                let arc = index.Arc part

                if
                    (t > arc.From && t < arc.To)
                    || abs ((arc.Curve.At t - p).Dot(arc.Curve.Heading t)) <= 1e-3 * distance
                then
                    found.Add(struct (distance, edgeOf[part], t))
        )

        found.Sort()
        [ for struct (distance, edge, t) in found -> find edge t, t, distance ]

    /// Whether a flat part holds a point of an edge.
    let holds (edge: int) (t: float) (part: int) : bool =
        edgeOf[part] = edge && index.Arc(part).From <= t && t <= index.Arc(part).To

    /// Gives a vertex its counterparts, and those theirs. Where edges come too close for a cell between, they share it.
    let face (start: int) (tolerance: float) (isOwn: int -> bool) : unit =
        let column, visited = ResizeArray [ start ], HashSet<int>()

        let meet (v: int) (edge: int, t: float, gap: float) =
            let segment = find edge t
            let foot = segment.Arc.Curve.At t
            let room = min (foot - points[segment.From]).Length (foot - points[segment.To]).Length

            if not (segment.Has v) && t > segment.Arc.From && t < segment.Arc.To then
                let slack = min (1.5 * min tolerance (toleranceOf edge)) (tree.WidthAt foot / 600.0)

                match column.FindLastIndex(fun w -> (points[w] - foot).Length <= slack) with
                | -1 -> if room > 1.5 * gap && visited.Add edge then column.Add(cutAtNew segment t)
                | i ->
                    if not (segment.Has column[i]) && room > (points[column[i]] - foot).Length then
                        cut segment t column[i]

        let mutable next = 0

        while next < column.Count do
            let v = column[next]

            facing points[v] (0.3 * tree.WidthAt points[v]) (fun part -> v = start && isOwn part)
            |> List.iter (fun (segment, t, gap) -> meet v (segment.Edge, t, gap))

            next <- next + 1

    member _.Points: ResizeArray<Point> = points

    /// How many cuts have been made.
    member _.Cuts: int = cuts

    /// The distance from a vertex of the plan to the nearest edge that does not end there, or the radius if that is less.
    member _.Clearance(vertex: int, radius: float) : float =
        index.Clearance(points[vertex], radius, fun part -> not (roots[edgeOf[part]].Has vertex))

    /// The other segments that face a point of one within a radius, with their distances.
    member _.Facing(own: EdgePart, share: float, radius: float) : (EdgePart * float) list =
        [ for other, _, gap in facing (own.Arc.At share) radius (holds own.Edge (own.Arc.Parameter share)) do
              if not (obj.ReferenceEquals(other, own)) then other, gap ]

    /// Gives a vertex of the plan its counterparts.
    member _.Face(vertex: int, tolerance: float) : unit = face vertex tolerance (fun _ -> false)

    member _.Cut(edge: int, t: float) : unit =
        let segment = find edge t

        if t > segment.Arc.From && t < segment.Arc.To then
            face (cutAtNew segment t) (toleranceOf edge) (holds edge t)

    /// Those that are not cut, edge after edge and in order along each.
    member _.All() : EdgePart[] =
        let found, pending = ResizeArray<EdgePart>(), Stack(Array.rev roots)

        while pending.Count > 0 do
            match pending.Pop() with
            | segment when isNull segment.Lower -> found.Add segment
            | segment ->
                pending.Push segment.Upper
                pending.Push segment.Lower

        found.ToArray()
