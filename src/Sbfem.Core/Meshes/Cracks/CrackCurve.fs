namespace Sbfem.Core.Meshes

open System
open Sbfem.Core

/// A point of a curve, and the curve's derivative there.
[<Struct; NoEquality; NoComparison>]
type internal CurvePoint = { At: Point; Way: Point }

/// A smooth piece of a flat crack's outline. Seen from the side of the normal, the crack lies to its left.
/// `at` takes a share from 0 to 1, and so many equal `steps` of that follow the curve closely.
[<Sealed>]
type internal CrackCurve(normal: Point, at: float -> CurvePoint, steps: int, isClosed: bool) =
    let samples = Array.init (steps + 1) (fun i -> (at (float i / float steps)).At)

    let nearestShare (point: Point) : float =
        let mutable first = 0

        for i in 1..steps do
            if (samples[i] - point).Dot(samples[i] - point) < (samples[first] - point).Dot(samples[first] - point) then
                first <- i

        // Newton's method, with the curvature from a difference. Far inside a bend that has no minimum to go to.
        let improve (share: float) (_: int) =
            let here, next = at share, at (share + 1e-6)
            let speed = here.Way.Dot here.Way
            let slope = max (0.2 * speed) (speed + 1e6 * (here.At - point).Dot(next.Way - here.Way))

            let moved =
                share + Math.Clamp((point - here.At).Dot here.Way / slope, -1.0 / float steps, 1.0 / float steps)

            if isClosed then moved - floor moved else Math.Clamp(moved, 0.0, 1.0)

        List.fold improve (float first / float steps) [ 1..5 ]

    member _.Normal: Point = normal
    member _.Steps: int = steps
    member _.IsClosed: bool = isClosed
    member _.Samples: Point[] = samples
    member _.At(share: float) : CurvePoint = at share
    member _.Nearest(point: Point) : CurvePoint = at (nearestShare point)

    member _.Reversed: CrackCurve =
        CrackCurve(normal, (fun share -> let own = at (1.0 - share) in { own with Way = -own.Way }), steps, isClosed)

    /// The unit vector in the crack's plane that leads away from the crack.
    member _.Ahead(here: CurvePoint) : Point = here.Way.Cross(normal).Unit

    /// The upright plane that touches the curve where that is nearest to a point. Its heights are negative on the crack.
    member curve.Tangent(point: Point) : Plane =
        let here = curve.Nearest point
        { Through = here.At; Normal = curve.Ahead here }

    member _.Curvature(share: float) : float =
        let a, b = at (max 0.0 (share - 1e-4)), at (min 1.0 (share + 1e-4))
        (b.Way.Unit - a.Way.Unit).Length / (b.At - a.At).Length

    static member Line(normal: Point, first: Point, last: Point) : CrackCurve =
        CrackCurve(normal, (fun share -> { At = first + share * (last - first); Way = last - first }), 1, false)

    /// `first` and `second` are the half axes, in counter-clockwise order.
    static member Ellipse(centre: Point, first: Point, second: Point) : CrackCurve =
        let at (share: float) =
            let struct (sine, cosine) = Double.SinCosPi(2.0 * share)
            { At = centre + cosine * first + sine * second; Way = Math.Tau * (cosine * second - sine * first) }

        CrackCurve(first.Cross(second).Unit, at, 192, true)

    /// Cubic pieces through three points or more. At each it has the direction of the circle through that point and its
    /// neighbours. A closed one does not repeat its first point.
    static member Through(normal: Point, points: Point[], isClosed: bool) : CrackCurve =
        let n = points.Length
        let count = if isClosed then n else n - 1
        let chord (i: int) = points[(i + 1) % n] - points[i % n]

        let between (i: int) =
            let before, after = chord (i + n - 1), chord i
            (after.Length * before.Unit + before.Length * after.Unit).Unit

        let mirrored (way: Point) (axis: Point) = (2.0 * way.Dot axis.Unit) * axis.Unit - way

        let ways =
            Array.init n (fun i ->
                if isClosed || (i > 0 && i < n - 1) then between i
                elif i = 0 then mirrored (between 1) (chord 0)
                else mirrored (between (n - 2)) (chord (n - 2)))

        let at (share: float) =
            let i = Math.Clamp(int (share * float count), 0, count - 1)
            let t, whole = share * float count - float i, chord i
            // With this length of its derivatives, a cubic passes through the middle of a circular arc.
            let speed = 2.0 * whole.Length / (1.0 + 0.5 * (ways[i] + ways[(i + 1) % n]).Dot whole.Unit)
            let a, b = speed * ways[i] - whole, speed * ways[(i + 1) % n] - whole

            { At = points[i] + t * whole + (t * (1.0 - t)) * ((1.0 - t) * a - t * b)
              Way = float count * (whole + ((1.0 - t) * (1.0 - 3.0 * t)) * a + (t * (3.0 * t - 2.0)) * b) }

        CrackCurve(normal, at, 4 * count, isClosed)

/// A flat crack as the mesher takes it.
[<NoEquality; NoComparison>]
type internal CrackOutline =
    {
        /// What messages call it, and the group of its faces.
        Title: string
        Name: string
        Plane: Plane
        Curves: CrackCurve[]
        /// Whether it was drawn over a point of its plane.
        Covers: Point -> bool
        /// One that has grown has only its fronts as curves, and also takes what lies behind those in this box.
        Grown: Box
    }
