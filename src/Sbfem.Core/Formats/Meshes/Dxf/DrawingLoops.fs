namespace Sbfem.Core.Formats

open System.Collections.Generic
open Sbfem.Core
open Sbfem.Core.Meshes

/// Strings the arcs of a drawing into closed loops.
module internal DrawingLoops =
    /// `way` lists the ends by which its arcs are entered; see `LooseArcs.endsAt`.
    let private contour (places: Point[]) (arcs: LooseArc[]) (way: int[]) : Contour =
        let inPlace (own: LooseArc) = Arc.between places[own.First] places[own.Last] own.Arc
        let layers = way |> Array.map (fun index -> arcs[index / 2].Stroke.Layer)

        { Arcs = way |> Array.map (fun index -> (if index % 2 = 0 then id else Arc.reversed) (inPlace arcs[index / 2]))
          ArcGroups = layers |> Array.map List.singleton
          Groups = [ Array.countBy id layers |> Array.maxBy snd |> fst ] }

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

    /// Refuses an outline with a gap. Single lines, and lines that end on outlines, belong to none and give a warning.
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

        let isGap (joint: int) =
            let own, isAlone = stray[ends.Span(joint)[0] / 2], ref true
            let far, slack = own.First + own.Last - joint, LooseArcs.WidestGap * size
            tree.Near(places[joint], 0.1 * own.Arc.Chord, fun j -> if free[j] <> joint then isAlone.Value <- false)
            let isSingle = own.Arc.Curve.IsLine && ends.Length far = 1 && isAlone.Value
            closed.Length = 0 || not (isSingle || outlines.Clearance(places[joint], slack, fun _ -> true) < slack)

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
        let joined, places, gaps = LooseArcs.join size strokes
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
          if branches.Length > 0 then
              Code.DoubtfulOutline.Warn
                  $"Lines branch at {places[branches[0]].Show 2}. Each area between them was taken as an outline of its own. Look at the mesh."
          match gaps |> List.filter (fun (gap, _) -> gap > 1e-6 * size) with
          | [] -> ()
          | wide ->
              let gap, at = List.maxBy fst wide

              Code.GapsClosed.Warn
                  $"""Closed {Show.plural wide.Length "gap"} in the outlines; the widest was {Show.rough gap}, at {at.Show 2}.""" ]

    /// Of loops that are drawn twice, one stays. The largest come first.
    let private distinct (size: float) (loops: Contour[]) : Contour[] =
        let areas, boxes =
            loops |> Array.map (_.Arcs >> Contour.area), loops |> Array.map (fun loop -> (Contour.box loop.Arcs))

        let tree, isCopy =
            BoxTree(boxes |> Array.map (fun box -> { Min = box.Middle; Max = box.Middle }.Grown(0.02 * box.Diameter))),
            Array.zeroCreate<bool> loops.Length

        let liesOn (own: Contour) (other: Contour) =
            let index = ArcIndex(Array.collect Arc.flatParts other.Arcs)

            own.Arcs
            |> Array.collect Arc.flatParts
            |> Array.forall (fun arc -> index.Clearance(arc.At 0.4, 1e-6 * size, fun _ -> true) < 1e-6 * size)

        for i in 0 .. loops.Length - 1 do
            tree.Near(
                boxes[i].Middle,
                0.0,
                fun j ->
                    if
                        j < i
                        && not (isCopy[i] || isCopy[j])
                        && abs (areas[i] - areas[j]) <= 1e-3 * areas[i]
                        && liesOn loops[i] loops[j]
                    then
                        isCopy[i] <- true
            )

        Indices.where loops.Length (fun i -> not isCopy[i] && areas[i] > 1e-14 * size * size)
        |> Array.sortBy (fun i -> -areas[i], i)
        |> Array.map (Array.get loops)

    /// The loops, and warnings.
    let ofStrokes (strokes: Stroke[]) : Contour[] * Diagnostic list =
        let size = (Contour.box (strokes |> Array.collect _.Arcs)).Diameter

        let isClosed (stroke: Stroke) =
            let first = stroke.Arcs[0]

            ((Array.last stroke.Arcs).End - first.Start).Length
            <= min (1e-7 * size) (0.01 * (first.At 0.5 - first.Start).Length)

        let closing (stroke: Stroke) =
            let arcs = stroke.Arcs

            Contour.create
                [ stroke.Layer ]
                (arcs |> Array.mapi (fun i arc -> Arc.between arc.Start arcs[(i + 1) % arcs.Length].Start arc))

        let closed, loose = Array.partition isClosed strokes
        let whole = Array.map closing closed
        let strung, notes = ofLoose size whole loose
        distinct size (Array.append whole strung), notes
