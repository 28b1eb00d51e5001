namespace Sbfem.Core.Meshes

open System
open Sbfem.Core

/// Decides where the edges of a plan are cut into facets, and refines the quadtree along them to match.
[<Sealed>]
type internal EdgeDivision(work: Work, plan: Plan, sizing: Sizing, tree: Quadtree) =
    /// A facet turns by at most this, a little over 30 degrees.
    static let mostTurn = 0.53

    /// In a cusp no cell has a scaling centre, so a facet that turns by less than this is taken as straight there.
    static let bluntTurn = 0.008

    /// The same between two materials in a plane, where much of the flux may pass through the tip of the cusp.
    static let interfaceTurn = 0.0005

    let isCurvedInterface (edge: int) : bool =
        let own = plan.Edges[edge]
        own.Left > 0 && own.Right > 0 && not (own.Arc.Curve.IsLine || sizing.IsSolid)

    /// How close another edge may come before the two share their vertices. That would close the tip of a cusp.
    let toleranceOf (edge: int) : float = (if isCurvedInterface edge then 0.02 else 1.0) * plan.Edges[edge].Tolerance

    let segments = EdgeParts(plan, tree, toleranceOf)

    /// How many facets an arc needs for its bend alone.
    let bends (arc: Arc) : float = max (Arc.turn arc) (if arc.Curve.IsConic then arc.To - arc.From else 0.0) / mostTurn

    /// Refines the tree along a flat arc to the user's size and to the arc's curvature.
    let rec refineAlong (arc: Arc) : unit =
        let middle, length = arc.At 0.5, arc.Chord
        let size = min (sizing.At middle) (2.0 * length / (bends arc + 1e-300))
        tree.Refine(middle, max size (1e-3 * length))

        if length > 0.7 * size && length > 1e-12 * middle.Length then
            refineAlong (arc.Part(0.0, 0.5))
            refineAlong (arc.Part(0.5, 1.0))

    /// Makes the cells at each corner smaller than its distance from the rest. Where the solution may be singular they
    /// are half that, which leaves room for an open cell.
    let refineAtVertices () : unit =
        let ends = Lists.GroupBy(plan.Edges |> Array.collect (fun edge -> [| edge.From; edge.To |]), plan.Points.Length)

        let leaving (index: int) =
            let edge = plan.Edges[index / 2]

            if index % 2 = 0 then
                edge.Arc.Curve.Heading edge.Arc.From, edge.Left, edge.Right
            else
                -edge.Arc.Curve.Heading edge.Arc.To, edge.Right, edge.Left

        let share (v: int) =
            match ends.Copy v |> Array.map leaving with
            | [| first, left, right; second, _, _ |] ->
                let turn = Fan.angle -second first
                let one, other = ends.Span(v)[0] / 2, ends.Span(v)[1] / 2
                let isAlike = plan.Edges[one].Walls = plan.Edges[other].Walls

                // A vertex within one curve was asked for, as where a condition changes.
                if one <> other && plan.Edges[one].Arc.Curve = plan.Edges[other].Arc.Curve then Some 0.25
                elif abs turn < 0.35 && isAlike then None
                elif (right = 0 && turn > 0.35) || (left = 0 && turn < -0.35) then Some 1.0
                else Some 0.5
            | _ -> Some 0.5

        let vertices = Array.append (Indices.where ends.Count (fun v -> ends.Length v > 0)) plan.Loose

        for v in vertices do
            let p, lengths =
                plan.Points[v],
                ends.Copy v
                |> Array.map (fun index ->
                    let arc = plan.Edges[index / 2].Arc in
                    (arc.At 0.5 - arc.Start).Length + (arc.End - arc.At 0.5).Length)

            let shortest = Array.fold min infinity lengths
            tree.Refine(p, sizing.At p)

            match share v with
            | Some factor -> tree.Refine(p, factor * min shortest (segments.Clearance(v, 2.0 * tree.WidthAt p)))
            | None -> tree.Refine(p, 3.0 * shortest)

        for v in vertices do
            work.Check()

            segments.Face(
                v,
                ends.Copy v |> Array.fold (fun least index -> min least plan.Edges[index / 2].Tolerance) infinity
            )

    /// Short parts of an arc, each with the number of facets that it needs for the tree's sake, and for a hard limit's.
    let demands (arc: Arc) : (Arc * float * float)[] =
        let found = ResizeArray()

        let rec measure (part: Arc) =
            let middle = part.At 0.5
            let length, width = (middle - part.Start).Length + (part.End - middle).Length, tree.WidthAt middle

            if
                length > 0.8 * min width (min (tree.WidthAt part.Start) (tree.WidthAt part.End))
                && length > 1e-12 * middle.Length
            then
                measure (part.Part(0.0, 0.5))
                measure (part.Part(0.5, 1.0))
            else
                found.Add((part, length / width, max (length / sizing.At middle) (bends part)))

        Array.iter measure (Arc.flatParts arc)
        found.ToArray()

    /// Where a line along an axis passes from leaf to leaf, away from its ends. Cells beside it then come out rectangular.
    let onGrid (arc: Arc) : float[] =
        let first, last = tree.Local arc.Start, tree.Local arc.End
        let axis = if abs (last.X - first.X) > abs (last.Y - first.Y) then 0 else 1
        let low, high, level = min first[axis] last[axis], max first[axis] last[axis], first[1 - axis]
        let aside = 1e-13 * (1.0 + abs level)

        let leafAt (along: float) =
            [| level - aside; level + aside |]
            |> Array.map (fun across ->
                tree.Quad(if axis = 0 then tree.Leaf(along, across) else tree.Leaf(across, along)))
            |> Array.minBy _.Size

        let next (along: float) =
            let quad = leafAt along
            let border = (if axis = 0 then quad.X else quad.Y) + quad.Size
            if border > along && border < high then Some((border, quad.Size), border) else None

        if arc.Curve.IsLine && abs (last[1 - axis] - level) <= 1e-9 * (high - low) then
            Array.unfold next low
            |> Array.filter (fun (at, size) -> at - low > 0.35 * size && high - at > 0.35 * (leafAt at).Size)
            |> Array.map (fun (at, _) -> arc.Parameter((at - first[axis]) / (last[axis] - first[axis])))
        else
            [||]

    /// The parameters that cut an arc into parts with equal demands.
    let evenly (parts: (Arc * float * float)[]) (count: int) : float[] =
        let sums = parts |> Array.scan (fun sum (_, soft, hard) -> sum + max soft hard) 0.0

        Array.init (count - 1) (fun i ->
            let wanted = Array.last sums * float (i + 1) / float count
            let found = Array.BinarySearch(sums, wanted)
            let j = min (parts.Length - 1) (if found >= 0 then found else ~~~found - 1)
            let part, _, _ = parts[j]
            part.Parameter((wanted - sums[j]) / (sums[j + 1] - sums[j])))

    /// Cuts in the middle first, so that searches among the segments stay short.
    let rec cutAll (edge: int) (ts: float[]) (first: int) (last: int) : unit =
        if first <= last then
            let middle = (first + last) / 2
            segments.Cut(edge, ts[middle])
            cutAll edge ts first (middle - 1)
            cutAll edge ts (middle + 1) last

    let cutsForSize (arc: Arc) : float[] =
        let parts = demands arc

        let soft, hard =
            parts |> Array.sumBy (fun (_, soft, _) -> soft), parts |> Array.sumBy (fun (_, _, hard) -> hard)

        if soft <= 1.45 && hard <= 1.0 + 1e-6 then
            [||]
        else
            match onGrid arc with
            | [||] ->
                let total = parts |> Array.sumBy (fun (_, soft, hard) -> max soft hard)
                evenly parts (max 2 (int (max (ceil (total - 0.3)) (ceil (hard - 1e-6)))))
            | ts -> ts

    let leastTurn (segment: EdgePart) : float =
        let hasRoom = Arc.sag segment.Arc > 2.0 * toleranceOf segment.Edge
        if isCurvedInterface segment.Edge && hasRoom then interfaceTurn else bluntTurn

    /// Whether a segment must be halved: it bulges too far for the gap beside it, or is too long for that.
    let isCrowded (segment: EdgePart) : bool =
        let arc = segment.Arc
        let tolerance = min (toleranceOf segment.Edge) (max (1e-3 * arc.Chord) (1e-14 * arc.Start.Length))

        let within (radius: float) (share: float) =
            segments.Facing(segment, share, radius)
            |> List.filter (fun (other, gap) ->
                not (other.Has segment.From && other.Has segment.To && gap <= 3.0 * tolerance))

        let sag = Arc.sag arc
        let close = if sag > 0.02 * tolerance then List.collect (within (3.6 * sag)) [ 0.25; 0.5; 0.75 ] else []

        segment.IsBlunt <-
            not close.IsEmpty
            && Arc.turn arc < leastTurn segment
            && close |> List.forall (fun (other, _) -> other.Has segment.From || other.Has segment.To)

        // A cell is at most 2,500 times as long as it is thick, or as long as the wedge in a cusp needs.
        let isTooThin (other: EdgePart, gap: float) = 20.0 * gap < arc.Chord * min (leastTurn segment) (leastTurn other)

        arc.Chord > 8.0 * tolerance
        && (not (close.IsEmpty || segment.IsBlunt) || List.exists isTooThin (within (arc.Chord * bluntTurn / 20.0) 0.5))

    let rec examine (segment: EdgePart) : unit =
        if isNull segment.Lower then
            match cutsForSize segment.Arc with
            | [||] when segment.IsClear -> ()
            | [||] when isCrowded segment -> segments.Cut(segment.Edge, segment.Arc.Parameter 0.5)
            | [||] -> segment.IsClear <- true
            | ts -> cutAll segment.Edge ts 0 (ts.Length - 1)

            if isNull segment.Lower then tree.Refine(segment.Arc.At 0.5, 3.0 * segment.Arc.Chord)

    do
        for edge in plan.Edges do
            work.Check()
            Array.iter refineAlong (Arc.flatParts edge.Arc)

        refineAtVertices ()

    member _.Points: ResizeArray<Point> = segments.Points
    member _.Halve(segment: EdgePart) : unit = segments.Cut(segment.Edge, segment.Arc.Parameter 0.5)

    /// Cuts segments and refines the tree until each suits the other, and gives the segments.
    member division.Settle() : EdgePart[] =
        let before, all = (segments.Cuts, tree.Count), segments.All()

        for segment in all do
            work.Check()
            examine segment

        if before = (segments.Cuts, tree.Count) then all else division.Settle()
