namespace Sbfem.Core.Meshes

open System.Collections.Generic
open Contacts
open Sbfem.Core

/// Joins cells that touch along facets which do not match: hanging nodes become vertices of the larger cell.
/// Where the two sides have their own copies of a point, or lie further apart than the source's rounding, the contact
/// is taken for a crack and left open.
module internal HangingNodes =
    let private slackOf (a: Loose) (b: Loose) : float = max a.Slack b.Slack

    let private covers (large: Loose) (small: Loose) : bool =
        small.Area <= large.Area * 1.001
        && small.Corners |> Array.forall (holds large (slackOf large small))
        && (large.Loop.Length = 2
            || holds large (10.0 * slackOf large small + 0.05 * sqrt small.Area) (Polygons.mean small.Corners))

    let private convexParts (face: Loose) : Point[][] =
        if Polygons.isConvex -1e-6 face.Corners then
            [| face.Corners |]
        else
            Polygons.triangulate face.Corners
            |> Option.defaultValue [||]
            |> Array.map (Array.map (fun i -> face.Corners[i]))

    /// What two flat faces have in common, turning like the first.
    let private common (a: Loose) (b: Loose) : Point[][] =
        let slack = slackOf a b
        let large, small = if a.Area > b.Area then a, b else b, a
        let level (q: Point) = abs (large.Normal.Dot(q - large.Corners[0])) <= slack

        if not (Array.forall level small.Corners) then
            [||]
        elif a.Loop.Length = 2 then
            let along (q: Point) = (q - a.Corners[0]).Dot(a.Corners[1] - a.Corners[0]) / a.Area

            if min a.Area (along b.Corners[0]) - max 0.0 (along b.Corners[1]) > slack then
                [| b.Corners |]
            else
                [||]
        else
            Array.allPairs (convexParts a) (convexParts b)
            |> Array.map (fun (part, tool) -> fst (Polygons.carve b.Normal slack tool part))
            |> Array.filter (Array.isEmpty >> not)

    let private overlap (a: Loose) (b: Loose) : bool = covers a b || covers b a || (common a b).Length > 0

    /// Whether two faces that overlap have no more between them than rounding explains.
    let private isFlush (rounding: Rounding) (a: Loose) (b: Loose) : bool =
        let span = Box.Around (if a.Area > b.Area then a else b).Corners
        let isLevel = [ 0 .. min 2 (a.Loop.Length - 1) ] |> List.exists (fun axis -> span.Min[axis] = span.Max[axis])
        let slack = min (slackOf a b) (3.0 * (if isLevel then rounding.Level else rounding.Anywhere))
        overlap { a with Slack = slack } { b with Slack = slack }

    /// Whether two edges have ends that lie side by side, so that neither end can hang on the other edge.
    let private isAbreast (a: Loose) (b: Loose) : bool =
        a.Loop.Length = 2
        && Array.allPairs a.Corners b.Corners
           |> Array.exists (fun (p, q) ->
               (p - q).Length < 1.81 * max (abs (a.Normal.Dot(p - q))) (abs (b.Normal.Dot(p - q))))

    /// The pairs of faces that overlap, less every stretch of them that holds a doubled point or a real gap.
    let private joints
        (work: Work)
        (faces: Loose[])
        (doubled: (int * int)[])
        (rounding: Rounding)
        (pointCount: int)
        : (int * int)[] =
        let periodicNodes, stretches = UnionFind pointCount, UnionFind faces.Length
        Array.iter periodicNodes.Union doubled

        let pairs = facing work faces |> Array.filter (fun (i, j) -> overlap faces[i] faces[j])

        Array.iter stretches.Union pairs

        let isCrack (i: int, j: int) =
            Array.allPairs faces[i].Loop faces[j].Loop
            |> Array.exists (fun (a, b) -> a <> b && periodicNodes.Find a = periodicNodes.Find b)
            || not (isFlush rounding faces[i] faces[j])
            || isAbreast faces[i] faces[j]

        let cracks = HashSet(pairs |> Array.filter isCrack |> Array.map (fst >> stretches.Find))
        pairs |> Array.filter (fun (i, _) -> not (cracks.Contains(stretches.Find i)))

    /// New loops for each face that smaller ones tile exactly.
    let private tilings (faces: Loose[]) (pairs: (int * int)[]) : (int * int[])[] =
        let outranks (i: int) (j: int) = faces[i].Area > 1.001 * faces[j].Area || i < j

        Array.append pairs (pairs |> Array.map (fun (i, j) -> j, i))
        |> Array.filter (fun (i, j) -> outranks i j && covers faces[i] faces[j])
        |> Array.groupBy fst
        |> Array.map (fun (i, group) -> i, Array.map snd group)
        |> Array.filter (fun (i, tiles) ->
            let covered = tiles |> Array.sumBy (fun j -> -faces[j].Area * faces[j].Normal.Dot faces[i].Normal)
            abs (covered - faces[i].Area) <= 4.0 * faces[i].Slack * (Box.Around faces[i].Corners).Diameter)

    /// Cuts faces that overlap in part into what they share and what is left. New corners are added to `points`.
    let private overlays (faces: Loose[]) (pairs: (int * int)[]) (points: ResizeArray<Point>) : (int * int[][])[] =
        let shared =
            pairs
            |> Array.collect (fun (i, j) ->
                common faces[i] faces[j] |> Array.collect (fun p -> [| i, p; j, Array.rev p |]))

        let pieces =
            [| for i, group in Array.groupBy fst shared do
                   let remove (rest: Point[] list) (_, tool) =
                       rest |> List.collect (Polygons.carve faces[i].Normal faces[i].Slack tool >> snd)

                   i,
                   Array.append
                       (Array.map snd group)
                       (Array.ofList (Array.fold remove (List.ofArray (convexParts faces[i])) group)) |]

        let known = faces |> Array.collect _.Loop |> Array.distinct
        let all = Array.append (known |> Array.map (fun v -> points[v])) (pieces |> Array.collect (snd >> Array.concat))
        let numbers = Array.init all.Length (fun i -> if i < known.Length then known[i] else -1)
        let tree = BoxTree.OfPoints all

        let vertexAt (slack: float) (q: Point) =
            let near = ResizeArray<int>()
            tree.Near(q, 2.0 * slack, near.Add)
            let first = Seq.min near

            if numbers[first] < 0 then
                numbers[first] <- points.Count
                points.Add all[first]

            numbers[first]

        pieces
        |> Array.map (fun (i, polygons) ->
            i,
            polygons
            |> Array.map (Array.map (vertexAt faces[i].Slack) >> Array.distinct)
            |> Array.filter (fun loop -> loop.Length > 2))

    let private newFaces (faces: Loose[]) (pairs: (int * int)[]) (points: ResizeArray<Point>) : (int * int[][])[] =
        let tiled = tilings faces pairs
        let settled = HashSet(tiled |> Array.collect (fun (i, tiles) -> Array.append [| i |] tiles))
        let rest = pairs |> Array.filter (fun (i, j) -> not (settled.Contains i || settled.Contains j))

        Array.append
            (tiled |> Array.map (fun (i, tiles) -> i, tiles |> Array.map (fun j -> Array.rev faces[j].Loop)))
            (if rest.Length > 0 then overlays faces rest points else [||])

    /// None if nothing hangs.
    let mend (work: Work) (soup: Soup) (faces: Loose[]) (doubled: (int * int)[]) (rounding: Rounding) : Soup option =
        match joints work faces doubled rounding soup.Points.Length with
        | [||] -> None
        | pairs ->
            let points = ResizeArray soup.Points
            let replaced = if soup.Dim = 2 then [||] else newFaces faces pairs points
            let replacement = replaced |> Array.map (fun (i, loops) -> Soup.keyOf faces[i].Loop, loops) |> dict
            let slack = Dictionary<int, float>()

            for i, loop in
                Array.append
                    (pairs |> Array.collect (fun (i, j) -> [| i, faces[j].Loop; j, faces[i].Loop |]))
                    (replaced |> Array.map (fun (i, loops) -> i, Array.concat loops)) do
                for v in loop do
                    slack[v] <- max faces[i].Slack (slack.GetValueOrDefault v)

            let hanging = Array.ofSeq slack.Keys
            let tree = BoxTree.OfPoints(hanging |> Array.map (fun v -> points[v]))
            let widest = Seq.max slack.Values

            let between (a: int) (b: int) =
                let found = ResizeArray<float * int>()
                let length = (points[b] - points[a]).Length

                if slack.ContainsKey a && slack.ContainsKey b then
                    tree.Visit(
                        Box.Empty.With(points[a]).With(points[b]).Grown widest,
                        fun i ->
                            let v = hanging[i]
                            let struct (along, off) = Polygons.project points[a] points[b] points[v]

                            if
                                off <= min slack[v] (0.02 * length)
                                && min along (1.0 - along) * length > 1.5 * off + 1e-9 * length
                            then
                                found.Add((along, v))
                    )

                found |> Seq.sort |> Seq.map snd |> Array.ofSeq

            let change (face: Face) =
                match replacement.TryGetValue(Soup.keyOf face.Loop) with
                | true, loops -> loops |> Array.collect (fun loop -> Soup.insert between { face with Loop = loop })
                | _ -> Soup.insert between face

            let mended = Soup.rewriteNear { soup with Points = points.ToArray() } (HashSet hanging) change
            let place = soup.Describe faces[fst pairs[0]].Cell

            Some(
                mended.Note(
                    Code.HangingNodes.Warn
                        $"Joined cells across hanging nodes, which are now vertices of the larger cells ({pairs.Length} contacts, one at {place})."
                )
            )
