namespace Sbfem.Core.Meshes

open System.Collections.Generic
open Sbfem.Core
open Sbfem.Core.Numerics

/// What makes the source cells of a fragment neighbours. A link is a vertex, or a small box on the periodic sides, which
/// is the same on opposite ones. Those that other processes may have too have keys.
[<NoEquality; NoComparison>]
type private Links = { OfSource: Lists; Sources: Lists; Keyed: int[]; Keys: int64[] }

/// Finds the cells of a process that the others need as ghosts. Layer 1 of a part has the cells that share a link with its
/// own, layer 2 those that share one with these, and so on.
module internal GhostLayers =
    /// The keys of the boxes that each facet on the periodic sides touches. The boxes are about as wide as those facets.
    let private onSides (processes: Communicator) (period: Period) (own: Fragment) (outer: int[]) : (int * int64[])[] =
        let facets =
            if period.Axes.Length = 0 then
                [||]
            else
                outer |> Array.filter (fun f -> period.SidesOf(own.Facet f) <> 0)

        let sums = [| facets |> Array.sumBy (fun f -> pown (own.Facet f).Width (own.Dim - 1)); float facets.Length |]
        processes.Sum sums
        let width, span = 0.5 * (sums[0] / sums[1]) ** (1.0 / float (own.Dim - 1)), period.Box.Max - period.Box.Min

        let along (box: Box) (axis: int) =
            let count = max 1L (int64 (span[axis] / width))
            let index (x: float) = int64 (round ((x - period.Box.Min[axis]) / span[axis] * float count))
            let wrap (i: int64) = if Array.contains axis period.Axes then (i + count) % count else i
            if axis < own.Dim then Array.map wrap [| index box.Min[axis] .. index box.Max[axis] |] else [| 0L |]

        [| for f in facets ->
               let box = (Facet.box (own.Facet f)).Grown(2.0 * period.Slack)

               let combine (keys: int64[]) (axis: int) =
                   [| for key, i in Array.allPairs keys (along box axis) -> Hash.mix (key + i) |]

               f, List.fold combine [| 1L <<< 40 |] [ 0; 1; 2 ] |]

    let private links (processes: Communicator) (period: Period) (own: Fragment) : Links * LongMap =
        let outer = Indices.where own.Loops.Count own.IsOuter

        let linkOf, byKey, keyed, keys =
            Array.init own.Points.Length id, LongMap 1024, IntBuffer 0, ResizeArray<int64>()

        let linkWith (key: int64) (fresh: int) =
            if byKey.Find key < 0 then
                keyed.Add fresh
                keys.Add key

            byKey.GetOrAdd(key, fresh)

        for f in outer do
            for v in own.Loops.Span f do
                linkOf[v] <- linkWith (Fragment.placeKey own.Points[v]) v

        let boxes =
            onSides processes period own outer
            |> Array.map (fun (f, found) ->
                f, found |> Array.map (fun key -> linkWith key (own.Points.Length + keys.Count)))
            |> readOnlyDict

        let cells, builder = Lists.GroupBy(own.Source, own.Ids.Length), ListsBuilder()
        let lastIn = Array.create (own.Points.Length + keys.Count) -1

        let offer (source: int) (link: int) =
            if lastIn[link] <> source then builder.Add link
            lastIn[link] <- source

        for source in 0 .. cells.Count - 1 do
            for cell in cells.Span source do
                for f in own.FacetsOf.Span cell do
                    for v in own.Loops.Span f do
                        offer source linkOf[v]

                    if boxes.Count > 0 && own.IsOuter f then
                        Array.iter (offer source) (boxes.GetValueOrDefault(f, [||]))

            builder.Close()

        let ofSource = builder.Build()

        { OfSource = ofSource
          Sources = ofSource.Transpose lastIn.Length
          Keyed = keyed.ToArray()
          Keys = keys.ToArray() },
        byKey

    /// The pairs of a process and a source cell that meets one of the balls which it asks for.
    let private inBalls (processes: Communicator) (own: Fragment) (singularBalls: (Point * float)[]) : (int * int)[] =
        let asked =
            processes.Concat
                [| for centre, radius in singularBalls -> processes.Rank, { Min = centre; Max = centre }.Grown radius |]

        let tree, found = BoxTree(Array.map snd asked), HashSet<int * int>()

        for f in 0 .. (if asked.Length = 0 then -1 else own.Loops.Count - 1) do
            let meet (i: int) =
                for cell in own.Sides[2 * f .. 2 * f + 1] do
                    if cell >= 0 && fst asked[i] <> processes.Rank then
                        found.Add((fst asked[i], own.Source[cell])) |> ignore

            tree.Visit(Facet.box (own.Facet f), meet)

        Array.ofSeq found

    /// For each process, the layer of each source cell that it needs from this one. Those in its balls have layer 0.
    let find
        (processes: Communicator)
        (period: Period)
        (depth: int)
        (singularBalls: (Point * float)[])
        (own: Fragment)
        : Dictionary<int, int>[] =
        let ranks, (all, byKey) = processes.Ranks, links processes period own

        let sharing, keyOf =
            Sharing(processes, all.Sources.Count, all.Keyed, all.Keys), Indices.inverse all.Sources.Count all.Keyed

        let shared = Array.init ranks sharing.With
        let sharers = Bulk.concatLists Work.Serial [| for own in shared -> Lists([| 0; own.Length |], own) |]
        let others = sharers.Transpose all.Sources.Count

        let layers, seen =
            Array.init ranks (fun _ -> Dictionary<int, int>()), Array.init ranks (fun _ -> HashSet<int>())

        let next = ResizeArray<struct (int * int)>()
        let reach (target: int) (link: int) = if seen[target].Add link then next.Add(struct (target, link))

        let take (layer: int) (target: int) (source: int) =
            if layers[target].TryAdd(source, layer) then Array.iter (reach target) (all.OfSource.Copy source)

        shared |> Array.iteri (reach >> Array.iter)
        inBalls processes own singularBalls |> Array.iter (fun (target, source) -> take 0 target source)

        for layer in 1..depth do
            // A layer goes on in whichever process has the cells beyond a link.
            let told = Array.init ranks (fun _ -> ResizeArray<struct (int * int64)>())

            for struct (target, link) in next do
                for other in others.Span link do
                    if other <> target then told[other].Add(struct (target, all.Keys[keyOf[link]]))

            for struct (target, key) in Array.concat (processes.Exchange(told |> Array.map _.ToArray())) do
                reach target (byKey.Find key)

            let front = next.ToArray()
            next.Clear()

            for struct (target, link) in front do
                for source in all.Sources.Span link do
                    take layer target source

        layers
