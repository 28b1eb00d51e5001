namespace Sbfem.Core.Meshes

open System.Collections.Generic
open Sbfem.Core

/// A flat arc between two vertices. Each lies within the tolerance of the arc's own end.
[<NoEquality; NoComparison>]
type internal ArcPiece =
    {
        Arc: Arc
        From: int
        To: int
        /// Two arc pieces are taken to touch where they come closer than the lesser of theirs.
        Tolerance: float
        /// The given arcs that run along it, each with 1, or with -1 if it runs the other way.
        Sources: (int * int) list
    }

/// Cuts arc pieces wherever they meet, and joins those that coincide, until they share nothing but vertices.
module internal Noding =
    /// What one round has found.
    [<NoEquality; NoComparison>]
    type private Contacts =
        {
            Points: ResizeArray<Point>
            Welds: ResizeArray<int * int>
            /// For some arc pieces, parameters and the vertices to put there.
            Cuts: Dictionary<int, ResizeArray<float * int>>
        }

    /// Makes an arc piece pass through a vertex: by a cut, or by welding that to the arc piece's end.
    let private attach
        (found: Contacts)
        (index: int)
        (link: ArcPiece)
        (tolerance: float)
        (t: float)
        (vertex: int)
        : unit =
        let at = link.Arc.Curve.At t
        let first, last = (at - link.Arc.Start).Length, (at - link.Arc.End).Length

        if min first last <= 2.0 * tolerance then
            found.Welds.Add((vertex, (if first <= last then link.From else link.To)))
        else
            found.Cuts.TryAdd(index, ResizeArray()) |> ignore
            found.Cuts[index].Add((t, vertex))

    let private examine (found: Contacts) (links: ArcPiece[]) (boxes: Box[]) (cap: float) (i: int) (j: int) : unit =
        let a, b = links[i], links[j]
        let tolerance = min cap (min a.Tolerance b.Tolerance)

        let touches (index: int) (vertex: int) =
            let link, p = links[index], found.Points[vertex]

            vertex <> link.From
            && vertex <> link.To
            && boxes[index].Contains p
            && (let t = Arc.foot link.Arc p
                let isOn = (link.Arc.Curve.At t - p).Length <= 1.2 * tolerance
                if isOn then attach found index link tolerance t vertex
                isOn)

        // Links that touch are looked at again in the next round.
        if not (Array.contains true [| touches i b.From; touches i b.To; touches j a.From; touches j a.To |]) then
            let isApart = a.From <> b.From && a.From <> b.To && a.To <> b.From && a.To <> b.To

            for s, t in Crossings.between tolerance isApart a.Arc b.Arc do
                let at = if a.Arc.Curve.IsLine then a.Arc.Curve.At s else b.Arc.Curve.At t

                let isAtShared (v: int) = (v = b.From || v = b.To) && (found.Points[v] - at).Length <= 8.0 * tolerance

                if not (isAtShared a.From || isAtShared a.To) then
                    found.Points.Add at
                    attach found i a tolerance s (found.Points.Count - 1)
                    attach found j b tolerance t (found.Points.Count - 1)

    /// The arc pieces after the cuts and welds, each with whether it has changed.
    let private applied (cap: float) (found: Contacts) (links: ArcPiece[]) : (ArcPiece * bool)[] =
        let same = UnionFind found.Points.Count
        Seq.iter same.Union found.Welds

        let stations (index: int) (link: ArcPiece) =
            let cuts = found.Cuts[index].ToArray() |> Array.sort
            let all = Array.concat [ [| link.Arc.From, link.From |]; cuts; [| link.Arc.To, link.To |] ]

            for (_, v), (_, w) in Array.pairwise all do
                if (found.Points[v] - found.Points[w]).Length <= 1e-4 * cap then same.Union(v, w)

            all

        let cut = [| for index in found.Cuts.Keys -> index, stations index links[index] |] |> dict

        [| for index, link in Array.indexed links do
               if cut.ContainsKey index then
                   for (s, v), (t, w) in Array.pairwise cut[index] ->
                       { link with Arc = { link.Arc with From = s; To = t }; From = same.Find v; To = same.Find w },
                       true
               elif same.Find link.From = link.From && same.Find link.To = link.To then
                   yield link, false
               else
                   yield { link with From = same.Find link.From; To = same.Find link.To }, true |]
        |> Array.filter (fun (link, _) -> link.From <> link.To)

    /// Of arc pieces that lie on each other, the one of the earliest source stays.
    let private merged (cap: float) (links: (ArcPiece * bool)[]) : (ArcPiece * bool)[] =
        let kept, byEnds = ResizeArray<ArcPiece * bool>(), Dictionary<int64, int list>()

        let liesOn (own: ArcPiece) (other: ArcPiece) =
            [ 0.25; 0.5; 0.75 ]
            |> List.forall (fun share ->
                let p = own.Arc.At share

                (other.Arc.Curve.At(Arc.foot other.Arc p) - p).Length
                <= 3.0 * min cap (min own.Tolerance other.Tolerance))

        for link, isFresh in links do
            let key = Soup.edgeKey link.From link.To
            let others = byEnds.GetValueOrDefault(key, [])

            let isSame (i: int) =
                let other = fst kept[i]
                (link.Arc.Curve.IsLine && other.Arc.Curve.IsLine) || liesOn link other || liesOn other link

            match List.tryFind isSame others with
            | Some i ->
                let first = fst kept[i]
                let way = if first.From = link.From then 1 else -1
                let sources = first.Sources @ (link.Sources |> List.map (fun (source, own) -> source, way * own))

                kept[i] <-
                    { first with Sources = sources; Tolerance = max first.Tolerance link.Tolerance },
                    isFresh || snd kept[i]
            | None ->
                byEnds[key] <- kept.Count :: others
                kept.Add((link, isFresh))

        kept.ToArray()

    /// Bends the arc pieces whose vertices have been moved by more than a distance, so that they reach them.
    let private reaching (points: ResizeArray<Point>) (slack: float) (link: ArcPiece) : ArcPiece * bool =
        let first, last = points[link.From], points[link.To]

        match max (first - link.Arc.Start).Length (last - link.Arc.End).Length with
        | moved when moved <= min slack link.Tolerance -> link, false
        | moved when moved > 0.02 * link.Arc.Chord -> { link with Arc = Arc.line first last }, true
        | _ -> { link with Arc = Arc.between first last link.Arc }, true

    /// Nodes the arc pieces whose tolerance is above a tenth of `cap`, with none above `cap`. Two that are not marked
    /// are known not to meet.
    let rec private settle
        (work: Work)
        (points: ResizeArray<Point>)
        (cap: float)
        (rounds: int)
        (current: (ArcPiece * bool)[])
        : ArcPiece[] =
        let links, isFresh = Array.unzip current
        let takesPart (i: int) = links[i].Tolerance > 0.1 * cap

        let boxes =
            links
            |> Array.map (fun link ->
                (Arc.box link.Arc).With(points[link.From]).With(points[link.To]).Grown(2.0 * min cap link.Tolerance))

        let tree, found = BoxTree boxes, { Points = points; Welds = ResizeArray(); Cuts = Dictionary() }

        for i in Indices.where links.Length (fun i -> isFresh[i] && takesPart i) do
            work.Check()

            tree.Visit(
                boxes[i],
                fun j -> if (j > i || not isFresh[j]) && takesPart j then examine found links boxes cap i j
            )

            if points.Count > Limits.outlineArcs then
                Code.OverLimit.Fail
                    $"The outlines meet in over {Show.count (float Limits.outlineArcs)} points, which is the limit. Use fewer shapes."

        if found.Welds.Count + found.Cuts.Count = 0 then links
        elif rounds > 20 then raise (TangledException points[links[Array.findIndex id isFresh].From])
        else settle work points cap (rounds + 1) (merged cap (applied cap found links))

    /// New vertices are added to `points`. Where two are welded, the earlier one stays. Large arc pieces are settled before
    /// small ones come in, since the tolerance of the large could swallow those.
    let run (work: Work) (points: ResizeArray<Point>) (given: ArcPiece[]) : ArcPiece[] =
        let rec from (finished: float) (links: ArcPiece[]) =
            match links |> Array.filter (fun link -> link.Tolerance <= finished) with
            | [||] -> links
            | waiting ->
                let cap = waiting |> Array.map _.Tolerance |> Array.max
                let marked (link: ArcPiece, isBent: bool) = link, isBent || link.Tolerance <= finished

                from
                    (0.1 * cap)
                    (settle work points cap 0 (merged cap (links |> Array.map (reaching points cap >> marked))))

        from infinity (given |> Array.filter (fun link -> link.From <> link.To))
