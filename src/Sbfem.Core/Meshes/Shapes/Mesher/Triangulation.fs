namespace Sbfem.Core.Meshes

open System.Collections.Generic
open Sbfem.Core

/// A constrained Delaunay triangulation, made by flipping edges. Triangle t has the half-edges 3t to 3t + 2, which run
/// counter-clockwise. Its first four points are the corners of a frame about all others.
[<Sealed>]
type internal Triangulation(around: Box) =
    let frame = around.Grown around.Diameter

    let points =
        ResizeArray
            [ Point(frame.Min.X, frame.Min.Y)
              Point(frame.Max.X, frame.Min.Y)
              Point(frame.Max.X, frame.Max.Y)
              Point(frame.Min.X, frame.Max.Y) ]

    /// For each half-edge, where it starts and the one that runs against it; for each point, one that leaves it.
    let origin, twin, leaving =
        ResizeArray [ 0; 1; 2; 0; 2; 3 ], ResizeArray [ -1; -1; 3; 2; -1; -1 ], ResizeArray [ 0; 1; 2; 5 ]

    /// For each constrained edge, what crossing it does to a label, by exclusive or.
    let constraints = Dictionary<int64, int>()

    let doubtful = Stack<int>()
    let next (h: int) : int = if h % 3 = 2 then h - 2 else h + 1
    let previous (h: int) : int = if h % 3 = 0 then h + 2 else h - 1
    let side (a: int) (b: int) (c: int) : int = Predicates.side points[a] points[b] points[c]
    let keyOf (h: int) : int64 = Soup.edgeKey origin[h] origin[next h]
    let isFree (h: int) : bool = twin[h] >= 0 && (constraints.Count = 0 || not (constraints.ContainsKey(keyOf h)))

    let set (h: int) (start: int) (opposite: int) : unit =
        origin[h] <- start
        leaving[start] <- h
        twin[h] <- opposite
        if opposite >= 0 then twin[opposite] <- h

    /// Turns the edge between the triangles a b c and b a d into the one from d to c.
    let flip (h: int) : unit =
        let g = twin[h]
        let a, b, c, d = origin[h], origin[g], origin[previous h], origin[previous g]
        let bc, ca, ad, db = twin[next h], twin[previous h], twin[next g], twin[previous g]
        set h d g
        set (next h) c ca
        set (previous h) a ad
        set g c h
        set (next g) d db
        set (previous g) b bc

    let flipAndDoubt (h: int) : unit =
        flip h
        doubtful.Push(next h)
        doubtful.Push(previous h)
        doubtful.Push(next twin[h])
        doubtful.Push(previous twin[h])

    let legalise () : unit =
        while doubtful.Count > 0 do
            let h = doubtful.Pop()

            if
                twin[h] >= 0
                && Predicates.isInCircle
                    points[origin[h]]
                    points[origin[next h]]
                    points[origin[previous h]]
                    points[origin[previous twin[h]]]
                && isFree h
            then
                flipAndDoubt h

    /// A half-edge of the triangle that holds a point. The first edge to try varies, so the walk cannot go in circles.
    let locate (v: int) (start: int) : int =
        let mutable h = start
        let mutable tried = 0
        let mutable steps = 0L

        while tried < 3 do
            if side origin[h] origin[next h] v < 0 then
                steps <- steps + 1L
                h <- twin[h] / 3 * 3 + int (3.0 * Hash.unit steps)
                tried <- 0
            else
                h <- next h
                tried <- tried + 1

        h

    let insert (v: int) (near: int) : unit =
        let h, first = locate v near, origin.Count
        let rim = [| h; next h; previous h |]
        let corners, outside = rim |> Array.map (fun g -> origin[g]), rim |> Array.map (fun g -> twin[g])
        let onEdges = Indices.where 3 (fun i -> side corners[i] corners[(i + 1) % 3] v = 0)

        if onEdges.Length > 1 || (onEdges.Length = 1 && not (isFree rim[onEdges[0]])) then
            raise (TangledException points[v])

        let bases = [| h; first; first + 3 |]

        for _ in 1..6 do
            origin.Add 0
            twin.Add -1

        for i in 0..2 do
            set bases[i] corners[i] outside[i]
            set (next bases[i]) corners[(i + 1) % 3] (previous bases[(i + 1) % 3])
            set (previous bases[i]) v (next bases[(i + 2) % 3])
            doubtful.Push bases[i]

        onEdges |> Array.iter (fun i -> flipAndDoubt bases[i])
        legalise ()

    /// The first half-edge out of a point other than the frame's that passes a test, or -1.
    let firstAbout (v: int) (test: int -> bool) : int =
        let rec turn (h: int) =
            if test h then h
            elif twin[previous h] = leaving[v] then -1
            else turn twin[previous h]

        turn leaving[v]

    let find (a: int, b: int) : int = firstAbout (max a b) (fun h -> origin[next h] = min a b)

    /// The edges that the segment from a to b crosses.
    let crossedBy (a: int) (b: int) : Queue<int * int> =
        let crossed = Queue<int * int>()
        let start = firstAbout a (fun h -> side a b origin[next h] < 0 && side a b origin[previous h] > 0)

        let rec walk (h: int) =
            let beyond = origin[previous twin[h]]

            if not (isFree h) || (beyond <> b && side a b beyond = 0) then
                raise (TangledException points[origin[h]])

            crossed.Enqueue((origin[h], origin[next h]))
            if beyond <> b then walk (if side a b beyond > 0 then next twin[h] else previous twin[h])

        if start < 0 then raise (TangledException points[a])
        walk (next start)
        crossed

    /// Flips the edges in the way until there is one from a to b (Sloan, Comput. Struct. 47, 1993).
    let force (a: int) (b: int) : unit =
        let crossed, made = crossedBy a b, ResizeArray<int * int>()

        while crossed.Count > 0 do
            let h = find (crossed.Dequeue())
            let p, q, c, d = origin[h], origin[next h], origin[previous h], origin[previous twin[h]]

            if side c d p * side c d q >= 0 then
                crossed.Enqueue((p, q))
            else
                flip h
                if side a b c * side a b d < 0 then crossed.Enqueue((c, d)) else made.Add((c, d))

        made |> Seq.iter (find >> doubtful.Push)

    member _.Point(v: int) : Point = points[v]
    member _.PointCount: int = points.Count
    member _.HalfEdges: int = origin.Count
    member _.Origin(h: int) : int = origin[h]
    member _.Target(h: int) : int = origin[next h]
    member _.Twin(h: int) : int = twin[h]

    /// Whether a half-edge is neither constrained nor on the frame.
    member _.IsFree(h: int) : bool = isFree h

    /// Adds points, which are numbered in order. They go in by rounds of growing random samples, each along a
    /// space-filling curve, so that both the walks and the flips are few.
    member _.Add(work: Work, added: Point[]) : unit =
        let first, order = points.Count, Morton.order Work.Serial added
        points.AddRange added
        leaving.AddRange(Array.zeroCreate added.Length)
        let roundOf (i: int) = 32 - System.Numerics.BitOperations.TrailingZeroCount(Hash.mix (int64 i)) / 2
        let mutable near = 0

        for i in Lists.GroupBy(Array.map roundOf order, 33).Items do
            if i % 1024 = 0 then work.Check()
            insert (first + order[i]) near
            near <- leaving[first + order[i]]

    /// Makes the segment between two points an edge that is never flipped.
    member _.Constrain(a: int, b: int, change: int) : unit =
        let key = Soup.edgeKey a b
        if find (a, b) < 0 then force a b
        constraints[key] <- constraints.GetValueOrDefault key ^^^ change
        legalise ()

    /// The triangle to the left of the edge from a to b.
    member _.LeftOf(a: int, b: int) : int = firstAbout a (fun h -> origin[next h] = b) / 3

    /// A label for each triangle: 0 at the frame, and changed by each constrained edge on the way from there.
    member _.Labels() : int[] =
        let labels, pending = Array.create (origin.Count / 3) -1, Stack [ leaving[0] / 3 ]
        labels[pending.Peek()] <- 0

        while pending.Count > 0 do
            let t = pending.Pop()

            for h in 3 * t .. 3 * t + 2 do
                if twin[h] >= 0 then
                    let label, beyond = labels[t] ^^^ constraints.GetValueOrDefault(keyOf h), twin[h] / 3

                    if labels[beyond] < 0 then
                        labels[beyond] <- label
                        pending.Push beyond
                    elif labels[beyond] <> label then
                        raise (TangledException points[origin[h]])

        labels
