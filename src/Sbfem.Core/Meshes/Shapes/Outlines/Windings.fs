namespace Sbfem.Core.Meshes

open System.Collections.Generic
open Sbfem.Core

/// How often each closed contour winds about the points beside each arc piece. Contours that do not are left out.
module internal Windings =
    let private plus (windings: Map<int, int>) (contour: int, change: int) : Map<int, int> =
        match defaultArg (windings.TryFind contour) 0 + change with
        | 0 -> windings.Remove contour
        | sum -> windings.Add(contour, sum)

    /// The arc pieces that follow each other through vertices with no third, each with whether it runs like the first.
    let private chains (links: ArcPiece[]) (pointCount: int) : (int * bool)[][] =
        let atVertex = Lists.GroupBy(links |> Array.collect (fun link -> [| link.From; link.To |]), pointCount)
        let seen = Array.zeroCreate<bool> links.Length

        let chainFrom (first: int) =
            let found = ResizeArray [ first, true ]
            seen[first] <- true

            // End 2i is where arc piece i starts, and 2i + 1 where it ends.
            let rec follow (leaving: int) (isForward: bool) =
                let vertex = if leaving % 2 = 0 then links[leaving / 2].From else links[leaving / 2].To

                let entering =
                    if atVertex.Length vertex = 2 then Array.sum (atVertex.Copy vertex) - leaving else leaving

                if not seen[entering / 2] then
                    seen[entering / 2] <- true
                    found.Add((entering / 2, (entering % 2 = 0) = isForward))
                    follow (entering ^^^ 1) isForward

            follow (2 * first + 1) true
            follow (2 * first) false
            found.ToArray()

        [| for i in 0 .. links.Length - 1 do
               if not seen[i] then chainFrom i |]

    /// The windings to the left and to the right of each arc piece. `steps` gives what passing to an arc piece's left adds.
    let beside
        (work: Work)
        (points: ResizeArray<Point>)
        (links: ArcPiece[])
        (steps: ArcPiece -> (int * int) list)
        : (Map<int, int> * Map<int, int>)[] =
        let ends = links |> Array.map (fun link -> struct (points[link.From], points[link.To]))
        let index, stepsOf = ArcIndex(links |> Array.map _.Arc, ends), Array.map steps links
        let box = Box.Around(points.ToArray())
        let result = Array.zeroCreate links.Length

        let crossed (way: int) (i: int) (windings: Map<int, int>) =
            stepsOf[i] |> List.fold (fun sum (c, step) -> plus sum (c, way * step)) windings

        // A point just to the left of an arc piece, and how far it keeps from the others.
        let probe (i: int) (share: float) =
            let arc, struct (a, b) = links[i].Arc, ends[i]
            let at = Arc.abreast arc share + (1.0 - share) * (a - arc.Start) + share * (b - arc.End)
            let clearance = index.Clearance(at, 0.01 * arc.Chord, fun j -> j <> i)
            i, at + 0.25 * clearance * Arc.left (b - a).Unit, clearance / links[i].Tolerance

        for chain in chains links points.Count do
            work.Check()
            let longest = chain |> Array.map fst |> Array.sortBy (fun i -> -links[i].Arc.Chord)

            let probes =
                seq {
                    for i in Array.truncate 8 longest do
                        for share in [ 0.4871; 0.2137; 0.7919 ] -> probe i share
                }
                |> Seq.cache

            let room (_, _, clearance: float) = clearance

            let own, at, _ =
                probes |> Seq.tryFind (fun p -> room p > 100.0) |> Option.defaultWith (fun () -> Seq.maxBy room probes)

            let sums = Dictionary<int, int>()

            index.Walk(
                box.Min.X - box.Diameter,
                at,
                fun i way ->
                    for contour, step in stepsOf[i] do
                        sums[contour] <- sums.GetValueOrDefault contour + way * step
            )

            let left =
                Map
                    [ for KeyValue(contour, sum) in sums do
                          if sum <> 0 then contour, sum ]

            let right, way = crossed -1 own left, snd (Array.find (fst >> (=) own) chain)

            for i, isForward in chain do
                result[i] <- if isForward = way then left, right else right, left

        result
