namespace Sbfem.Core.Meshes

open Sbfem.Core

/// Flat arcs, sorted for searches. Each stands between two given points, which may lie a hair off its own ends.
[<Sealed>]
type internal ArcIndex(arcs: Arc[], ends: struct (Point * Point)[]) =
    let sags = Array.map Arc.sag arcs
    let tree = BoxTree(Array.map2 (fun (struct (a, b)) sag -> Box.Empty.With(a).With(b).Grown sag) ends sags)

    /// -1 if p lies between an arc and its chord and the arc bulges to the left, 1 if to the right, and else 0.
    let lens (i: int) (p: Point) : int =
        let struct (a, b) = ends[i]
        let struct (share, off) = Polygons.project a b p

        if share > 0.0 && share < 1.0 && off < sags[i] then
            let height = (Arc.left (arcs[i].End - arcs[i].Start)).Unit.Dot(Arc.abreast arcs[i] share - arcs[i].Start)
            if off < abs height && (Predicates.side a b p > 0) = (height > 0.0) then -sign height else 0
        else
            0

    new(arcs: Arc[]) = ArcIndex(arcs, arcs |> Array.map (fun arc -> struct (arc.Start, arc.End)))

    member _.Arc(i: int) : Arc = arcs[i]
    member _.Sag(i: int) : float = sags[i]

    /// Calls `visit arc parameter distance` for the nearest point of each wanted arc that comes within a radius.
    member _.Near(p: Point, radius: float, isWanted: int -> bool, visit: int -> float -> float -> unit) : unit =
        tree.Near(
            p,
            radius,
            fun i ->
                let struct (a, b) = ends[i]

                if isWanted i && Polygons.distance a b p <= 1.01 * radius + sags[i] then
                    let t = Arc.foot arcs[i] p
                    let distance = (arcs[i].Curve.At t - p).Length
                    if distance <= radius then visit i t distance
        )

    /// The distance to the nearest wanted arc, or the radius if that is less.
    member index.Clearance(p: Point, radius: float, isWanted: int -> bool) : float =
        let least = ref radius
        index.Near(p, radius, isWanted, fun _ _ distance -> least.Value <- min least.Value distance)
        least.Value

    /// Walks to p along a line y = const, from a lesser x. Calls `visit arc 1` on passing to an arc's left, and with -1
    /// to its right. Only the sums for closed outlines have a meaning.
    member _.Walk(fromX: float, p: Point, visit: int -> int -> unit) : unit =
        let start = Point(fromX, p.Y)

        tree.Visit(
            { Min = start; Max = p },
            fun i ->
                let struct (a, b) = ends[i]
                let isLeft (q: Point) = if Predicates.side a b q > 0 then 1 else 0
                let across = if (a.Y > p.Y) <> (b.Y > p.Y) then isLeft p - isLeft start else 0
                let change = across + (if sags[i] > 0.0 then lens i p - lens i start else 0)
                if change <> 0 then visit i change
        )
