namespace Sbfem.Core.Meshes

open Sbfem.Core

/// Polygons in the plane or in space, given by their corners in order.
module internal Polygons =
    /// Normal to the polygon, and as long as its area.
    let areaVector (p: Point[]) : Point =
        let mutable sum = Point.Zero

        for i in 2 .. p.Length - 1 do
            sum <- sum + (p[i - 1] - p[0]).Cross(p[i] - p[0])

        0.5 * sum

    let mean (p: Point[]) : Point = p[0] + (1.0 / float p.Length) * Array.sumBy (fun (q: Point) -> q - p[0]) p

    /// Twice the area of a, b, c as seen along the unit normal.
    let turn (normal: Point) (a: Point) (b: Point) (c: Point) : float = normal.Dot((b - a).Cross(c - a))

    /// Whether the sine of every corner's turn is above `least`.
    let isConvex (least: float) (p: Point[]) : bool =
        let normal = (areaVector p).Unit

        Seq.init p.Length id
        |> Seq.forall (fun i ->
            let a, b, c = p[i], p[(i + 1) % p.Length], p[(i + 2) % p.Length]
            turn normal a b c > least * (b - a).Length * (c - b).Length)

    /// Two edges of a plane polygon that cross, each by its first corner.
    let crossing (p: Point[]) : (int * int) option =
        let next (i: int) = p[(i + 1) % p.Length]

        let separates (i: int) (j: int) =
            turn (Point.Axis 2) p[i] (next i) p[j] * turn (Point.Axis 2) p[i] (next i) (next j) < 0.0

        Seq.init p.Length (fun i ->
            [| i + 2 .. p.Length - 1 |]
            |> Array.tryFind (fun j -> separates i j && separates j i)
            |> Option.map (fun j -> i, j))
        |> Seq.tryPick id

    /// Grows as the triangle gets thin; infinite if it is flat or turns the wrong way.
    let private badness (normal: Point) (a: Point) (b: Point) (c: Point) : float =
        let area, squares = turn normal a b c, (b - a).Dot(b - a) + (c - b).Dot(c - b) + (a - c).Dot(a - c)
        if area > 1e-14 * squares then squares / area else infinity

    /// Cuts ears off a very long loop, until the cubic search below can afford the rest.
    let private clipEars (normal: Point) (p: Point[]) (loop: ResizeArray<int>) (triangles: ResizeArray<int[]>) : unit =
        let mutable i = 0
        let mutable misses = 0

        while loop.Count > 200 && misses < loop.Count do
            let a, b, c = loop[i % loop.Count], loop[(i + 1) % loop.Count], loop[(i + 2) % loop.Count]

            let covers (v: int) =
                v <> a
                && v <> b
                && v <> c
                && turn normal p[a] p[b] p[v] >= 0.0
                && turn normal p[b] p[c] p[v] >= 0.0
                && turn normal p[c] p[a] p[v] >= 0.0

            misses <- misses + 1

            if badness normal p[a] p[b] p[c] < 1e7 && not (loop.Exists covers) then
                triangles.Add [| a; b; c |]
                loop.RemoveAt((i + 1) % loop.Count)
                misses <- 0

            i <- (i + 1) % loop.Count

    /// The triangles of least total `badness` that span a loop of corners; none if that is infinite or the loop too long.
    let private cheapest
        (badness: Point -> Point -> Point -> float)
        (p: Point[])
        (loop: ResizeArray<int>)
        : int[][] option =
        let triangles = ResizeArray<int[]>()
        let n = min 200 loop.Count
        let cost, apex = Array.zeroCreate<float>(n * n), Array.zeroCreate<int>(n * n)

        for gap in 2 .. n - 1 do
            for i in 0 .. n - 1 - gap do
                let j = i + gap
                cost[i * n + j] <- infinity

                for m in i + 1 .. j - 1 do
                    let total = cost[i * n + m] + cost[m * n + j] + badness p[loop[i]] p[loop[m]] p[loop[j]]

                    // The margin settles ties the same way for equal polygons, whatever their round-off.
                    if total * (1.0 + 1e-7) < cost[i * n + j] then
                        cost[i * n + j] <- total
                        apex[i * n + j] <- m

        let rec collect (i: int) (j: int) =
            if j > i + 1 then
                triangles.Add [| loop[i]; loop[apex[i * n + j]]; loop[j] |]
                collect i apex[i * n + j]
                collect apex[i * n + j] j

        if loop.Count = n && cost[n - 1] < infinity then
            collect 0 (n - 1)
            Some(triangles.ToArray())
        else
            None

    /// Well-shaped triangles, with no new corners; none if the polygon is not simple as seen along its normal.
    /// Triangles that all turn the polygon's way cannot overlap, so no visibility test is needed.
    let triangulate (p: Point[]) : int[][] option =
        let normal = (areaVector p).Unit
        let loop, ears = ResizeArray [| 0 .. p.Length - 1 |], ResizeArray<int[]>()
        clipEars normal p loop ears
        cheapest (badness normal) p loop |> Option.map (Array.append (ears.ToArray()))

    /// The unit normal of the plane through the longest arm and the one farthest from it; not finite if all are in line.
    let normalOfArms (arms: Point[]) : Point =
        let long = arms |> Array.maxBy _.Length
        (arms |> Array.map long.Cross |> Array.maxBy _.Length).Unit

    /// How far the corners stand off a plane, as a share of the polygon's size.
    let warp (p: Point[]) : float =
        let arms = p |> Array.map (fun q -> q - p[0])
        let normal, size = normalOfArms arms, (arms |> Array.maxBy _.Length).Length
        if normal.IsFinite then (arms |> Array.map (normal.Dot >> abs) |> Array.max) / size else 0.0

    /// Triangles that span a loop in space like a soap film, with the least area. Each counts so many times its `weight`.
    let film (weight: Point -> Point -> Point -> float) (p: Point[]) : int[][] option =
        let cost (a: Point) (b: Point) (c: Point) =
            let normal = (b - a).Cross(c - a)
            if badness normal.Unit a b c < 1e7 then normal.Length * weight a b c else infinity

        cheapest cost p (ResizeArray [| 0 .. p.Length - 1 |])

    /// The part of a convex polygon where `height` is not negative. Heights within `slack` count as zero.
    let clip (height: Point -> float) (slack: float) (p: Point[]) : Point[] =
        let h = p |> Array.map (fun q -> if abs (height q) <= slack then 0.0 else height q)

        if not (Array.exists (fun value -> value > 0.0) h) then
            [||]
        else
            [| for i in 0 .. p.Length - 1 do
                   let j = (i + 1) % p.Length
                   if h[i] >= 0.0 then p[i]
                   if h[i] * h[j] < 0.0 then p[i] + (h[i] / (h[i] - h[j])) * (p[j] - p[i]) |]

    /// Cuts a convex polygon along the sides of a convex `tool` that turns about `normal`: the part inside, and the rest.
    let carve (normal: Point) (slack: float) (tool: Point[]) (polygon: Point[]) : Point[] * Point[] list =
        let cut (inside: Point[], outside: Point[] list) (i: int) =
            let inward = normal.Cross(tool[(i + 1) % tool.Length] - tool[i]).Unit
            let height (q: Point) = inward.Dot(q - tool[i])
            clip height slack inside, clip (height >> (~-)) slack inside :: outside

        match Seq.fold cut (polygon, []) (seq { 0 .. tool.Length - 1 }) with
        | [||], _ -> [||], [ polygon ]
        | inside, outside -> inside, outside |> List.filter (Array.isEmpty >> not)

    /// The nearest point of the line through a and b as a fraction of the way, and the distance to it.
    let project (a: Point) (b: Point) (q: Point) : struct (float * float) =
        let fraction = (q - a).Dot(b - a) / (b - a).Dot(b - a)
        struct (fraction, (q - a - fraction * (b - a)).Length)

    /// The distance from q to the segment from a to b.
    let distance (a: Point) (b: Point) (q: Point) : float =
        let struct (fraction, _) = project a b q
        (q - a - System.Math.Clamp(fraction, 0.0, 1.0) * (b - a)).Length
