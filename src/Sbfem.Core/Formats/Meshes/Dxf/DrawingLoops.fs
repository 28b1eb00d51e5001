namespace Sbfem.Core.Formats

open System.Collections.Generic
open Sbfem.Core
open Sbfem.Core.Meshes

/// Strings the arcs of a drawing into closed loops.
module internal DrawingLoops =
    /// `way` lists the ends by which its arcs are entered; see `LooseArcs.endsAt`.
    let private contour (places: Point[]) (arcs: LooseArc[]) (way: int[]) : Contour =
        let inPlace (own: LooseArc) = Arc.between places[own.First] places[own.Last] own.Arc
        let layers = way |> Array.map (fun index -> arcs[index / 2].Layers)

        { Arcs = way |> Array.map (fun index -> (if index % 2 = 0 then id else Arc.reversed) (inPlace arcs[index / 2]))
          ArcGroups = layers
          Groups = [ List.countBy id (List.concat layers) |> List.maxBy snd |> fst ] }

    let private jointOf (arcs: LooseArc[]) (index: int) : int =
        if index % 2 = 0 then arcs[index / 2].First else arcs[index / 2].Last

    /// Where every joint has an even number of ends: ways that pass no joint twice.
    let private cycles (ends: Lists) (arcs: LooseArc[]) (chosen: int[]) : int[][] =
        let isUsed, found = Array.zeroCreate<bool> arcs.Length, ResizeArray<int[]>()
        let way, stepAt = ResizeArray<int>(), Dictionary<int, int>()

        let rec walk (joint: int) =
            match stepAt.TryGetValue joint with
            | true, first ->
                found.Add(way.GetRange(first, way.Count - first).ToArray())
                found[found.Count - 1] |> Array.iter (jointOf arcs >> stepAt.Remove >> ignore)
                way.RemoveRange(first, way.Count - first)
            | _ -> ()

            match ends.Copy joint |> Array.tryFind (fun index -> not isUsed[index / 2]) with
            | Some index ->
                isUsed[index / 2] <- true
                stepAt[joint] <- way.Count
                way.Add index
                walk (jointOf arcs (index ^^^ 1))
            | None -> ()

        chosen |> Array.iter (fun i -> walk arcs[i].First)
        found.ToArray()

    /// Where lines branch: the way round each area between them, and round the whole.
    let private faces (ends: Lists) (arcs: LooseArc[]) (chosen: int[]) : int[][] =
        let bearing (index: int) =
            let arc = arcs[index / 2].Arc
            let step = if index % 2 = 0 then arc.At 0.01 - arc.Start else arc.At 0.99 - arc.End
            atan2 step.Y step.X

        let seen = HashSet<int>()

        let next (index: int) =
            let about = ends.Copy(jointOf arcs (index ^^^ 1)) |> Array.sortBy bearing
            about[(System.Array.IndexOf(about, index ^^^ 1) + about.Length - 1) % about.Length]

        chosen
        |> Array.collect (fun i -> [| 2 * i; 2 * i + 1 |])
        |> Array.map (Array.unfold (fun index -> if seen.Add index then Some(index, next index) else None))
        |> Array.filter (fun way -> way.Length > 0)

    /// The centre and the radius, if the arc is that of a circle.
    let private circleOf (arc: Arc) : (Point * float) option =
        match arc.Curve with
        | Curve.Conic(start, u, v, _) when abs (u.Length - v.Length) + abs (u.Dot v.Unit) < 1e-6 * u.Length ->
            Some(start - u, u.Length)
        | _ -> None

    /// Whether a point is the centre of one of some circles whose radius passes a test.
    let private centredIn (arcs: Arc[]) : Point -> (float -> bool) -> bool =
        let circles = Array.choose circleOf arcs
        let tree = BoxTree(circles |> Array.map (fun (centre, radius) -> Box.Empty.With(centre).Grown(1e-3 * radius)))
        fun point test -> circles.Length > 0 && tree.First(point, fun i -> test (snd circles[i])) >= 0

    /// Refuses an outline with a gap. Single lines, the arcs that mark threads, and lines that end on outlines, belong to none and give a warning.
    let private openEnds
        (size: float)
        (places: Point[])
        (closed: Arc[])
        (kept: LooseArc[])
        (stray: LooseArc[])
        : Diagnostic list =
        let ends, keptEnds = LooseArcs.endsAt places.Length stray, LooseArcs.endsAt places.Length kept
        let free = Indices.where places.Length (fun joint -> ends.Length joint = 1 && keptEnds.Length joint = 0)

        let outlines, tree =
            ArcIndex(Array.collect Arc.flatParts closed), BoxTree.OfPoints(Array.map (Array.get places) free)

        let isCentre = centredIn closed

        let isThread (own: LooseArc) =
            ends.Length own.First + ends.Length own.Last = 2
            && circleOf own.Arc
               |> Option.exists (fun (centre, radius) ->
                   isCentre centre (fun other -> abs (log (radius / other)) < 0.45))

        let isGap (joint: int) =
            let own, isAlone = stray[ends.Span(joint)[0] / 2], ref true
            let far, slack = own.First + own.Last - joint, LooseArcs.WidestGap * size
            tree.Near(places[joint], 0.1 * own.Arc.Chord, fun j -> if free[j] <> joint then isAlone.Value <- false)
            let isSingle = own.Arc.Curve.IsLine && ends.Length far = 1 && isAlone.Value

            closed.Length = 0
            || not (isSingle || isThread own || outlines.Clearance(places[joint], slack, fun _ -> true) < slack)

        match Array.tryFind isGap free with
        | Some joint ->
            let own, gapTo = stray[ends.Span(joint)[0] / 2], fun (other: int) -> (places[other] - places[joint]).Length

            let gap =
                match free |> Array.filter ((<>) joint) |> Array.sortBy gapTo |> Array.tryHead with
                | Some other ->
                    $"there is a gap of {Show.rough (gapTo other)} from {places[joint].Show 2} to {places[other].Show 2}"
                | None -> $"it has a free end at {places[joint].Show 2}"

            Code.OpenOutline.At(own.Stroke.Place).Fail
                $"An outline on layer {Show.quoted own.Stroke.Layer} does not close: {gap}. Gaps up to {Show.rough (LooseArcs.WidestGap * size)} are closed. Join the ends in the drawing, or list the layers to take."
        | None ->
            [ if stray.Length > 0 then
                  Code.NotRead.Warn
                      $"""Passed over {Show.plural stray.Length "line"} of no closed outline, such as that from {stray[0].Arc.Start.Show 2} to {stray[0].Arc.End.Show 2}. If one is a crack, add it as a shape.""" ]

    let private ofLoose (size: float) (whole: Contour[]) (strokes: Stroke[]) : Contour[] * Diagnostic list =
        let untrimmed, places, gaps = LooseArcs.join size strokes
        let isCentre = centredIn (Array.append (whole |> Array.collect _.Arcs) (untrimmed |> Array.map _.Arc))
        let joined, corners = Overshoots.trim size (fun at -> isCentre at (fun _ -> true)) places untrimmed
        let arcs, stray = LooseArcs.prune places.Length joined
        let ends, nets = LooseArcs.endsAt places.Length arcs, UnionFind places.Length

        let notes =
            openEnds size places (Array.append (whole |> Array.collect _.Arcs) (arcs |> Array.map _.Arc)) arcs stray

        arcs |> Array.iter (fun own -> nets.Union(own.First, own.Last))
        let branches = Indices.where places.Length (fun joint -> ends.Length joint % 2 = 1)
        let branching = HashSet(Array.map nets.Find branches)

        let inNets, plain =
            [| 0 .. arcs.Length - 1 |] |> Array.partition (fun i -> branching.Contains(nets.Find arcs[i].First))

        let isArea (loop: Contour) = loop.Arcs |> Array.sumBy (Arc.sweptArea loop.Arcs[0].Start) > 0.0

        Array.append
            (Array.map (contour places arcs) (cycles ends arcs plain))
            (faces ends arcs inNets |> Array.map (contour places arcs) |> Array.filter isArea),
        [ yield! notes
          match
              corners
              |> List.filter (fun at ->
                  arcs |> Array.exists (fun own -> places[own.First].Equals at || places[own.Last].Equals at))
              |> List.tryHead
          with
          | Some at ->
              Code.GapsClosed.Warn $"Trimmed lines that run past their corner, as at {at.Show 2}. Look at the mesh."
          | None -> ()
          if branches.Length > 0 then
              Code.DoubtfulOutline.Warn
                  $"Lines branch at {places[branches[0]].Show 2}. Each area between them was taken as an outline of its own. Look at the mesh."
          match gaps |> List.filter (fun (gap, _) -> gap > 1e-6 * size) with
          | [] -> ()
          | wide ->
              let gap, at = List.maxBy fst wide

              Code.GapsClosed.Warn
                  $"""Closed {Show.plural wide.Length "gap"} in the outlines; the widest was {Show.rough gap}, at {at.Show 2}.""" ]

    /// The loops, and warnings.
    let ofStrokes (size: float) (strokes: Stroke[]) : Contour[] * Diagnostic list =
        let isClosed (stroke: Stroke) =
            let first, arcs = stroke.Arcs[0], stroke.Arcs

            Array.forall2
                (fun (arc: Arc) (next: Arc) -> (arc.End - next.Start).Length <= 1e-7 * size)
                arcs
                (Array.append arcs[1..] [| first |])
            && ((Array.last stroke.Arcs).End - first.Start).Length
               <= min (1e-7 * size) (0.01 * (first.At 0.5 - first.Start).Length)

        let closing (stroke: Stroke) =
            let arcs = stroke.Arcs

            Contour.create
                [ stroke.Layer ]
                (arcs |> Array.mapi (fun i arc -> Arc.between arc.Start arcs[(i + 1) % arcs.Length].Start arc))

        let closed, loose = Array.partition isClosed strokes
        let whole = Array.map closing closed
        let strung, notes = ofLoose size whole loose
        Array.append whole strung |> Array.filter (fun loop -> Contour.area loop.Arcs > 1e-14 * size * size), notes
