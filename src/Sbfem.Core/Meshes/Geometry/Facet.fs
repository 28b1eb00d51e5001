namespace Sbfem.Core

open System.Runtime.CompilerServices
open Sbfem.Core.Meshes

/// The shape of a facet. The reference facets are [0, 1], the triangle s, t ≥ 0, s + t ≤ 1, and [0, 1]².
[<Struct>]
type FacetShape =
    /// An edge of a plane cell.
    | Segment
    /// A face with three corners.
    | Triangle
    /// A face with four corners, which may be warped.
    | Quadrilateral

    /// The number of corners.
    member shape.Corners: int =
        match shape with
        | Segment -> 2
        | Triangle -> 3
        | Quadrilateral -> 4

/// A point of a facet and its two tangents. In 2D the second is the z axis, so that one set of formulas serves both.
[<Struct; IsReadOnly; NoEquality; NoComparison>]
type internal Frame =
    { At: Point
      S: Point
      T: Point }

    /// Its length is the facet's measure per unit of reference measure.
    member frame.Normal: Point = frame.S.Cross frame.T

    /// The amounts of the two tangents that come nearest to a vector.
    member frame.Within(way: Point) : Point =
        let normal = frame.Normal
        Point(way.Cross(frame.T).Dot normal, frame.S.Cross(way).Dot normal) / normal.Dot normal

/// The map from a reference facet into space. `Bulges` is empty for a straight facet; see the module of that name.
[<Struct; IsReadOnly; NoEquality; NoComparison>]
type internal Facet =
    { Corners: int
      A: Point
      B: Point
      C: Point
      D: Point
      Bulges: Point[] }

    member facet.Corner(i: int) : Point =
        if i = 0 then facet.A
        elif i = 1 then facet.B
        elif i = 2 then facet.C
        else facet.D

    member facet.IsCurved: bool = facet.Bulges.Length > 0

    member facet.IsAffine: bool =
        not facet.IsCurved
        && (facet.Corners < 4 || (facet.A - facet.B + facet.C - facet.D).Length <= 1e-14 * (facet.C - facet.A).Length)

    /// The polynomial degree of the facet's map; 1 if it is straight.
    member facet.Degree: int = Bulges.degree facet.Corners facet.Bulges.Length

    member private facet.Bent(flat: Frame, s: float, t: float) : Frame =
        let mutable frame = flat

        for i in 0 .. facet.Bulges.Length - 1 do
            let bulge = facet.Bulges[i]

            if bulge.Dot bulge > 0.0 then
                let w = Bulges.shape facet.Corners i s t
                frame <- { At = frame.At + w.X * bulge; S = frame.S + w.Y * bulge; T = frame.T + w.Z * bulge }

        frame

    member facet.Frame(s: float, t: float) : Frame =
        let along = facet.B - facet.A

        let flat =
            match facet.Corners with
            | 2 -> { At = facet.A + s * along; S = along; T = Point(0.0, 0.0, 1.0) }
            | 3 -> { At = facet.A + s * along + t * (facet.C - facet.A); S = along; T = facet.C - facet.A }
            | _ ->
                let twist = facet.C - facet.D - along
                let across = facet.D - facet.A + s * twist
                { At = facet.A + s * along + t * across; S = along + t * twist; T = across }

        if facet.IsCurved then facet.Bent(flat, s, t) else flat

    member facet.Middle: Frame = if facet.Corners = 3 then facet.Frame(1.0 / 3.0, 1.0 / 3.0) else facet.Frame(0.5, 0.5)

    /// The length of a segment's chord; else the least height of the straight triangle A B C.
    member facet.Width: float =
        if facet.Corners = 2 then
            (facet.B - facet.A).Length
        else
            let longest = max (facet.B - facet.A).Length (max (facet.C - facet.A).Length (facet.C - facet.B).Length)
            (facet.B - facet.A).Cross(facet.C - facet.A).Length / longest

    /// The same surface with the opposite normal.
    member facet.Reversed: Facet =
        let bulges = if facet.IsCurved then Bulges.reversed facet.Corners facet.Bulges else facet.Bulges
        let own: Facet = facet

        match facet.Corners with
        | 2 -> { own with A = facet.B; B = facet.A; C = facet.A; D = facet.A; Bulges = bulges }
        | 3 -> { own with B = facet.C; C = facet.B; D = facet.B; Bulges = bulges }
        | _ -> { own with B = facet.D; D = facet.B; Bulges = bulges }

    /// The same facet in coordinates (x - origin) × scale.
    member facet.Moved(origin: Point, scale: float) : Facet =
        { Corners = facet.Corners
          A = scale * (facet.A - origin)
          B = scale * (facet.B - origin)
          C = scale * (facet.C - origin)
          D = scale * (facet.D - origin)
          Bulges = if facet.IsCurved then facet.Bulges |> Array.map (fun b -> scale * b) else facet.Bulges }

module internal Facet =
    let straight: Point[] = [||]

    /// Corners past the last repeat it.
    let ofLoop (points: Point[]) (loop: System.ReadOnlySpan<int>) (bulges: Point[]) : Facet =
        let last = loop.Length - 1

        { Corners = loop.Length
          A = points[loop[0]]
          B = points[loop[1]]
          C = points[loop[min 2 last]]
          D = points[loop[last]]
          Bulges = bulges }

    let referenceCorners (corners: int) : Point[] =
        match corners with
        | 2 -> [| Point(0.0, 0.0); Point(1.0, 0.0) |]
        | 3 -> [| Point(0.0, 0.0); Point(1.0, 0.0); Point(0.0, 1.0) |]
        | _ -> [| Point(0.0, 0.0); Point(1.0, 0.0); Point(1.0, 1.0); Point(0.0, 1.0) |]

    /// The weight of corner c in the straight map.
    let cornerWeight (corners: int) (c: int) (at: Point) : float =
        if corners = 4 then
            (if c = 1 || c = 2 then at.X else 1.0 - at.X) * (if c >= 2 then at.Y else 1.0 - at.Y)
        elif c = 0 then
            1.0 - at.X - at.Y
        else
            at[c - 1]

    /// The lattice points (i, j), 0 ≤ i, j ≤ n, of a reference facet.
    let lattice (corners: int) (n: int) : (int * int)[] =
        [| for j in 0 .. (if corners = 2 then 0 else n) do
               for i in 0 .. (if corners = 3 then n - j else n) -> i, j |]

    /// The small facets of that lattice, as positions in it, turning the same way as the whole.
    let tiles (corners: int) (n: int) : int[][] =
        let at (i: int) (j: int) = i + j * (n + 1) - (if corners = 3 then j * (j - 1) / 2 else 0)

        [| for i, j in lattice corners (n - 1) do
               match corners with
               | 2 -> [| i; i + 1 |]
               | 3 ->
                   [| at i j; at (i + 1) j; at i (j + 1) |]
                   if i + j < n - 1 then [| at (i + 1) j; at (i + 1) (j + 1); at i (j + 1) |]
               | _ -> [| at i j; at (i + 1) j; at (i + 1) (j + 1); at i (j + 1) |] |]

    /// A key that a lattice point has in every facet that holds it.
    let latticeKey (loop: System.ReadOnlySpan<int>) (n: int) (i: int) (j: int) : int64 =
        let mutable key = 0L

        for c in 0 .. loop.Length - 1 do
            let weight = cornerWeight loop.Length c (Point(float i / float n, float j / float n))
            key <- key + int64 (weight * float (n * n) + 0.5) * Hash.mix (int64 loop[c])

        key

    /// The bulges of the given degree that follow a map of the reference facet, at the nodes of traces of that order.
    let fit (corners: int) (degree: int) (map: Point -> Point) : Point[] =
        let reference = referenceCorners corners
        let ends = Array.map map reference
        let noise = 2e-15 * (Box.Around ends).Diameter + 2.0 * (Box.Around ends).Noise

        let edges =
            Array.init (Bulges.edgeCount corners) (fun e ->
                let next = (e + 1) % corners

                Bulges.through Spacing.Lobatto 2 degree noise (fun _ at ->
                    map (reference[e] + at.X * (reference[next] - reference[e]))
                    - ends[e]
                    - at.X * (ends[next] - ends[e])))

        if corners = 2 then
            edges[0]
        else
            let rim = ofLoop ends (System.ReadOnlySpan [| 0 .. corners - 1 |]) (Bulges.join corners edges [||])

            Bulges.through Spacing.Lobatto corners degree (10.0 * noise) (fun _ at -> map at - rim.Frame(at.X, at.Y).At)
            |> Bulges.join corners edges

    /// The point of a reference facet that is `at` in its part with the given corners.
    let within (part: Point[]) (at: Point) : Point =
        Array.sum (part |> Array.mapi (fun c corner -> cornerWeight part.Length c at * corner))

    /// The bulges of the part of a facet that has the given reference corners.
    let bulgesWithin (facet: Facet) (part: Point[]) : Point[] =
        if not facet.IsCurved then
            straight
        else
            // The straight facet's parts are straight, and leaving it out keeps the digits of a slight bulge.
            fit part.Length facet.Degree (within part >> Bulges.offset facet.Corners facet.Bulges)

    /// The bulges with which traces of an order can follow a facet. Rigid motions and linear fields are then exact.
    let bulgesAtOrder (order: int) (facet: Facet) : Point[] =
        if facet.Degree <= order then
            facet.Bulges
        else
            fit facet.Corners order (Bulges.offset facet.Corners facet.Bulges)

    /// Points along a segment, close enough to stand for its curve.
    let polyline (facet: Facet) : Point[] =
        [| facet.A
           if facet.IsCurved then yield! Array.init 7 (fun i -> facet.Frame(float (i + 1) / 8.0, 0.0).At)
           facet.B |]

    let box (facet: Facet) : Box =
        let corners = Box.Empty.With(facet.A).With(facet.B).With(facet.C).With facet.D
        if facet.IsCurved then corners.Grown(Bulges.bound facet.Bulges) else corners

    /// The points of a curved facet's edges that reach farthest along an axis, and its middle.
    let crests (facet: Facet) : Point[] =
        let reference = referenceCorners facet.Corners

        [| facet.Middle.At

           for e in 0 .. Bulges.edgeCount facet.Corners - 1 do
               let step = reference[(e + 1) % facet.Corners] - reference[e]
               let frameAt (u: float) = facet.Frame(reference[e].X + u * step.X, reference[e].Y + u * step.Y)
               let tangent (frame: Frame) = step.X * frame.S + step.Y * frame.T
               let first, last = tangent (frameAt 0.0), tangent (frameAt 1.0)

               for axis in 0..2 do
                   if first[axis] * last[axis] < -1e-20 * first.Dot first then
                       (frameAt (Roots.between (fun u -> (tangent (frameAt u))[axis]) 0.0 1.0)).At |]

    /// Where the ray from the origin along `ray` meets the facet's surface, as (s, t, ξ) with ray = ξ × that point.
    let pierce (facet: Facet) (ray: Point) : Point =
        let mutable s = if facet.Corners = 3 then 1.0 / 3.0 else 0.5
        let mutable t = if facet.Corners = 2 then 0.0 else s
        let mutable xi = 0.0
        let mutable steps = if facet.IsAffine then 2 else 30

        while steps > 0 do
            let f = facet.Frame(s, t)
            let volume = f.At.Dot f.Normal
            xi <- ray.Dot f.Normal / volume
            let ds, dt = ray.Dot(f.T.Cross f.At) / (volume * xi), ray.Dot(f.At.Cross f.S) / (volume * xi)
            let damping = if facet.IsAffine then 1.0 else min 1.0 (0.5 / (abs ds + abs dt))
            s <- s + damping * ds
            t <- t + damping * dt
            steps <- if abs ds + abs dt < 1e-14 then 0 else steps - 1
            if steps = 0 && not facet.IsAffine && abs ds + abs dt > 1e-6 then xi <- nan

        Point(s, t, xi)

    /// How far a reference point lies outside the reference facet; not positive inside.
    let overshoot (corners: int) (at: Point) : float =
        match corners with
        | 2 -> max -at.X (at.X - 1.0)
        | 3 -> max (max -at.X -at.Y) (at.X + at.Y - 1.0)
        | _ -> max (max -at.X (at.X - 1.0)) (max -at.Y (at.Y - 1.0))

    /// A tensor rule on a reference facet, collapsed on the triangle.
    let quadrature (corners: int) (rule: Rule) : Point[] * float[] =
        let n = rule.At.Length

        Array.init (if corners = 2 then n else n * n) (fun p ->
            let s, t, weight = rule.At[p % n], rule.At[p / n], rule.Weights[p % n] * rule.Weights[p / n]

            match corners with
            | 2 -> Point(s, 0.0), rule.Weights[p]
            | 3 -> Point(s * (1.0 - t), t), weight * (1.0 - t)
            | _ -> Point(s, t), weight)
        |> Array.unzip
