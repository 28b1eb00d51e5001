namespace Sbfem.Core.Formats

open System.Collections.Generic
open Sbfem.Core
open Sbfem.Core.Meshes

/// An arc of a drawing, the layers on which it is drawn, and the joints at its ends.
[<NoEquality; NoComparison>]
type internal LooseArc = { Arc: Arc; Stroke: Stroke; Layers: string list; First: int; Last: int }

/// Finds which ends of a drawing's loose arcs belong together.
module internal LooseArcs =
    /// Gaps up to this share of the drawing's size are closed.
    [<Literal>]
    let WidestGap = 2e-4

    let distance (arc: Arc) (p: Point) : float =
        Arc.flatParts arc |> Array.map (fun part -> (part.Curve.At(Arc.foot part p) - p).Length) |> Array.min

    /// Leaves out arcs of no length, and those that are drawn twice.
    let private distinct (slack: float) (arcs: LooseArc[]) : LooseArc[] =
        arcs
        |> Array.filter (fun own ->
            own.First <> own.Last || (own.Arc.At 0.5 - own.Arc.Start).Length > 20.0 * own.Arc.Chord + slack)
        |> Array.groupBy (fun own -> Soup.edgeKey own.First own.Last)
        |> Array.collect (fun (_, alike) ->
            alike
            |> Array.fold
                (fun kept own ->
                    match kept |> List.tryFindIndex (fun other -> distance other.Arc (own.Arc.At 0.4) <= slack) with
                    | Some i ->
                        List.updateAt i { kept[i] with Layers = List.distinct (kept[i].Layers @ own.Layers) } kept
                    | None -> own :: kept)
                []
            |> List.rev
            |> Array.ofList)

    let private renumbered (joints: UnionFind) (arcs: LooseArc[]) : LooseArc[] =
        arcs |> Array.map (fun own -> { own with First = joints.Find own.First; Last = joints.Find own.Last })

    /// For each joint the ends there: 2i for the start of arc i, and 2i + 1 for its end.
    let endsAt (jointCount: int) (arcs: LooseArc[]) : Lists =
        Lists.GroupBy(arcs |> Array.collect (fun own -> [| own.First; own.Last |]), jointCount)

    /// Pairs joints with an odd number of ends: those across a small gap, the nearest first, and those of lines that
    /// run on over each other. Gives each pair.
    let private pairs (size: float) (places: Point[]) (arcs: LooseArc[]) : (int * int) list =
        let ends = endsAt places.Length arcs
        let odd = Indices.where places.Length (fun joint -> ends.Length joint % 2 = 1)

        let tree, found, taken =
            BoxTree.OfPoints(Array.map (Array.get places) odd), ResizeArray<float * int * int>(), HashSet<int>()

        let arcAt (joint: int) = arcs[ends.Span(joint)[0] / 2]

        for a in odd do
            let own = arcAt a

            let consider (b: int) =
                let gap, other = (places[a] - places[b]).Length, arcAt b

                let overlaps () =
                    own.Arc.Curve.IsLine
                    && other.Arc.Curve.IsLine
                    && ends.Length a + ends.Length b = 2
                    && max (distance own.Arc places[b]) (distance other.Arc places[a]) <= 1e-6 * size

                let isOneLine =
                    own.Arc.Curve.IsLine && obj.ReferenceEquals(own, other) && ends.Length a + ends.Length b = 2

                // Two joints at which lines branch are the corners of a thin layer.
                let hasFreeEnd = min (ends.Length a) (ends.Length b) = 1

                if a < b && hasFreeEnd && not isOneLine && (gap <= WidestGap * size || overlaps ()) then
                    found.Add((gap, a, b))

            tree.Visit(
                Box.Empty
                    .With(places[a])
                    .With(if own.Arc.Curve.IsLine then own.Arc.Start + own.Arc.End - places[a] else places[a])
                    .Grown(WidestGap * size),
                fun j -> consider odd[j]
            )

        [ for _, a, b in Seq.sort found do
              if not (taken.Contains a || taken.Contains b) then
                  taken.UnionWith [ a; b ]
                  a, b ]

    /// The arcs with their joints; where each joint lies; and the gaps that were closed, each with its place.
    let join (size: float) (strokes: Stroke[]) : LooseArc[] * Point[] * (float * Point) list =
        // A joint takes the place of its first end. Lines come last, since they are the easier to move.
        let given =
            [| for stroke in strokes do
                   for arc in stroke.Arcs -> arc, stroke |]
            |> List.ofArray
            |> List.sortBy (fun (arc, _) -> arc.Curve.IsLine)
            |> Array.ofList

        let places = given |> Array.collect (fun (arc, _) -> [| arc.Start; arc.End |])
        let joints, tree = UnionFind places.Length, BoxTree.OfPoints places

        for i in 0 .. places.Length - 1 do
            if joints.Find i = i then tree.Near(places[i], 1e-7 * size, fun j -> joints.Union(i, j))

        let tidy (arcs: LooseArc[]) = distinct (1e-6 * size) (renumbered joints arcs)

        let arcs =
            tidy (
                given
                |> Array.mapi (fun i (arc, stroke) ->
                    { Arc = arc; Stroke = stroke; Layers = [ stroke.Layer ]; First = 2 * i; Last = 2 * i + 1 })
            )

        let closed = pairs size places arcs
        List.iter joints.Union closed

        tidy arcs,
        places,
        closed
        |> List.map (fun (a, b) -> (places[a] - places[b]).Length, places[a])
        |> List.filter (fun (gap, _) -> gap <= WidestGap * size)

    /// Splits the arcs into those on closed ways, and those that lead to a free end.
    let prune (jointCount: int) (arcs: LooseArc[]) : LooseArc[] * LooseArc[] =
        let ends, isLeft = endsAt jointCount arcs, Array.create arcs.Length true
        let degrees = Array.init jointCount ends.Length
        let free = Stack(Indices.where jointCount (fun joint -> degrees[joint] = 1))

        while free.Count > 0 do
            for i in ends.Copy(free.Pop()) |> Array.map (fun index -> index / 2) |> Array.filter (Array.get isLeft) do
                isLeft[i] <- false

                for joint in [ arcs[i].First; arcs[i].Last ] do
                    degrees[joint] <- degrees[joint] - 1
                    if degrees[joint] = 1 then free.Push joint

        let pick (wanted: bool) = Indices.where arcs.Length (fun i -> isLeft[i] = wanted) |> Array.map (Array.get arcs)
        pick true, pick false
