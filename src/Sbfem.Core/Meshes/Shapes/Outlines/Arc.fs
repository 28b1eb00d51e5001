namespace Sbfem.Core.Meshes

open System
open Sbfem.Core

/// A smooth curve of the plane, as a function of a parameter t.
[<ReferenceEquality; NoComparison; RequireQualifiedAccess>]
type internal Curve =
    /// From t = 0 to 1.
    | Line of first: Point * last: Point
    /// start + (cos t - 1) u + sin t v + t drift. Measured from a point on it, an arc of a huge circle keeps its digits.
    /// The drift closes a gap in a drawing.
    | Conic of start: Point * u: Point * v: Point * drift: Point
    /// A rational Bézier curve from t = 0 to 1. Each control point is (w x, w y, w), measured from the origin.
    | Bezier of origin: Point * controls: Point[]

    /// De Casteljau's last two points.
    static member private Tangent(controls: Point[], t: float) : struct (Point * Point) =
        let row = Array.copy controls

        for count in row.Length - 1 .. -1 .. 2 do
            for i in 0 .. count - 1 do
                row[i] <- row[i] + t * (row[i + 1] - row[i])

        struct (row[0], row[1])

    member curve.At(t: float) : Point =
        match curve with
        | Line(first, last) -> if t = 1.0 then last else first + t * (last - first)
        | Conic(start, u, v, drift) ->
            let struct (sine, cosine) = Math.SinCos(0.5 * t)
            start + ((2.0 * sine) * (cosine * v - sine * u) + t * drift)
        | Bezier(origin, controls) ->
            let struct (a, b) = Curve.Tangent(controls, t)
            let p = a + t * (b - a)
            origin + Point(p.X / p.Z, p.Y / p.Z)

    /// The unit tangent.
    member curve.Heading(t: float) : Point =
        match curve with
        | Line(first, last) -> (last - first).Unit
        | Conic(_, u, v, drift) ->
            let struct (sine, cosine) = Math.SinCos t
            (cosine * v - sine * u + drift).Unit
        | Bezier(_, controls) ->
            // Where control points coincide the curve stands still, and a step inward tells its direction.
            let rec heading (at: float) (step: float) =
                let struct (a, b) = Curve.Tangent(controls, at)
                let along = Point(b.X / b.Z - a.X / a.Z, b.Y / b.Z - a.Y / a.Z)

                if along.Length > 1e-9 * (abs a.X + abs a.Y) / a.Z || step > 0.1 then
                    along.Unit
                else
                    heading (if t < 0.5 then t + step else t - step) (10.0 * step)

            heading t 1e-7

/// The part of a curve between two values of its parameter, the lesser first.
[<Struct; Runtime.CompilerServices.IsReadOnly; NoEquality; NoComparison>]
type internal Arc =
    { Curve: Curve
      From: float
      To: float }

    member arc.Start: Point = arc.Curve.At arc.From
    member arc.End: Point = arc.Curve.At arc.To
    member arc.Parameter(share: float) : float = if share = 1.0 then arc.To else arc.From + share * (arc.To - arc.From)

    /// At a share of the way.
    member arc.At(share: float) : Point = arc.Curve.At(arc.Parameter share)

    member arc.Part(first: float, last: float) : Arc =
        { Curve = arc.Curve; From = arc.Parameter first; To = arc.Parameter last }

    member arc.Chord: float = (arc.End - arc.Start).Length

module internal Arc =
    let line (first: Point) (last: Point) : Arc = { Curve = Curve.Line(first, last); From = 0.0; To = 1.0 }

    /// The direction turned by a quarter, counter-clockwise.
    let left (direction: Point) : Point = Point(-direction.Y, direction.X)

    /// centre + cos t u + sin t v, from one angle on through a positive one.
    let elliptic (centre: Point) (u: Point) (v: Point) (first: float) (sweep: float) : Arc =
        let arm, along = cos first * u + sin first * v, cos first * v - sin first * u
        { Curve = Curve.Conic(centre + arm, arm, along, Point.Zero); From = 0.0; To = sweep }

    /// The circular arc between two points that turns through an angle, counter-clockwise if that is positive.
    let turning (first: Point) (last: Point) (angle: float) : Arc =
        if abs angle < 1e-9 then
            line first last
        else
            let half, chord = 0.5 * angle, last - first
            let along = (0.5 / abs (sin half)) * (cos half * chord - sin half * left chord)

            { Curve = Curve.Conic(first, -float(sign angle) * left along, along, Point.Zero)
              From = 0.0
              To = abs angle }

    /// The angle through which the tangent turns, to and fro.
    let turn (arc: Arc) : float =
        if arc.Curve.IsLine then
            0.0
        else
            let mutable before = arc.Curve.Heading arc.From
            let mutable sum = 0.0

            for i in 1..4 do
                let next = arc.Curve.Heading(arc.Parameter(0.25 * float i))
                sum <- sum + abs (Fan.angle before next)
                before <- next

            sum

    /// How far an arc that turns little stands off its chord, from above.
    let sag (arc: Arc) : float =
        if arc.Curve.IsLine then
            0.0
        else
            let first, last = arc.Start, arc.End
            let off (share: float) = Polygons.distance first last (arc.At share)
            1.1 * max (off 0.5) (1.15 * max (off 0.25) (off 0.75))

    /// The bounding box of an arc that turns little.
    let box (arc: Arc) : Box = Box.Empty.With(arc.Start).With(arc.End).Grown(sag arc)

    /// The arc in parts that turn by at most a sixteenth of a circle. Each is a graph over its chord.
    let flatParts (arc: Arc) : Arc[] =
        let found = ResizeArray<Arc>()

        let rec halve (part: Arc) (depth: int) =
            if depth < 30 && turn part > 0.4 then
                halve (part.Part(0.0, 0.5)) (depth + 1)
                halve (part.Part(0.5, 1.0)) (depth + 1)
            else
                found.Add part

        let count = if arc.Curve.IsConic then max 1 (int (ceil ((arc.To - arc.From) / 0.393))) else 1

        for i in 1..count do
            halve (arc.Part(float (i - 1) / float count, float i / float count)) 0

        found.ToArray()

    /// The parameter of the point of a flat arc that is nearest to p.
    let foot (arc: Arc) (p: Point) : float =
        match arc.Curve with
        | Curve.Line(first, last) ->
            Math.Clamp((p - first).Dot(last - first) / (last - first).Dot(last - first), arc.From, arc.To)
        | curve ->
            let ahead (t: float) = (curve.At t - p).Dot(curve.Heading t)

            if ahead arc.From < 0.0 && ahead arc.To > 0.0 then Roots.between ahead arc.From arc.To
            elif (arc.Start - p).Length <= (arc.End - p).Length then arc.From
            else arc.To

    /// The point of a flat arc that lies abreast of a share of its chord.
    let abreast (arc: Arc) (share: float) : Point =
        if share <= 0.0 || share >= 1.0 then
            arc.At(Math.Clamp(share, 0.0, 1.0))
        else
            let curve, first, chord = arc.Curve, arc.Start, arc.End - arc.Start
            curve.At(Roots.between (fun t -> (curve.At t - first).Dot chord - share * chord.Dot chord) arc.From arc.To)

    /// The bulges of a facet that follows a flat arc. Where the parameter runs unevenly, the chord takes its place.
    let bulges (arc: Arc) : Point[] =
        if arc.Curve.IsLine then
            Facet.straight
        else
            let isEven = abs (log (arc.Part(0.0, 0.1).Chord / arc.Part(0.9, 1.0).Chord)) < 0.4
            Facet.fit 2 Bulges.MaxDegree (fun at -> if isEven then arc.At at.X else abreast arc at.X)

    /// The area that the arc sweeps as seen from a point; for a closed outline those add up to its own.
    let sweptArea (origin: Point) (arc: Arc) : float =
        flatParts arc
        |> Array.sumBy (fun part ->
            let chord = part.End - part.Start
            0.5 * (part.Start - origin).Cross(chord).Z + (2.0 / 3.0) * (abreast part 0.5 - part.Start).Cross(chord).Z)

    let private homogeneous (weight: float) (p: Point) : Point = Point(weight * p.X, weight * p.Y, weight)
    let private projected (control: Point) : Point = Point(control.X / control.Z, control.Y / control.Z)

    /// From control points as (w x, w y, w), measured from an origin.
    let bezier (origin: Point) (controls: Point[]) : Arc =
        let places = Array.map projected controls
        let first, last = places[0], Array.last places

        if places |> Array.forall (fun p -> Polygons.distance first last p <= 1e-12 * (last - first).Length) then
            line (origin + first) (origin + last)
        else
            { Curve =
                Curve.Bezier(
                    origin + first,
                    Array.map2 (fun (c: Point) p -> homogeneous c.Z (p - first)) controls places
                )
              From = 0.0
              To = 1.0 }

    /// For an arc as it was made, from parameter 0: its image under x -> shift + linear x.
    let mapped (shift: Point) (linear: Point -> Point) (arc: Arc) : Arc =
        { arc with
            Curve =
                match arc.Curve with
                | Curve.Line(first, last) -> Curve.Line(shift + linear first, shift + linear last)
                | Curve.Conic(start, u, v, drift) -> Curve.Conic(shift + linear start, linear u, linear v, linear drift)
                | Curve.Bezier(origin, controls) ->
                    Curve.Bezier(
                        shift + linear origin,
                        controls |> Array.map (fun c -> homogeneous c.Z (linear (projected c)))
                    ) }

    /// For an arc as it was made: the same, run backward.
    let reversed (arc: Arc) : Arc =
        { arc with
            Curve =
                match arc.Curve with
                | Curve.Line(first, last) -> Curve.Line(last, first)
                | Curve.Conic(_, u, v, drift) ->
                    Curve.Conic(arc.End, cos arc.To * u + sin arc.To * v, sin arc.To * u - cos arc.To * v, -drift)
                | Curve.Bezier(origin, controls) -> Curve.Bezier(origin, Array.rev controls) }

    /// The same as an arc of a curve of its own, from parameter 0.
    let private detached (arc: Arc) : Arc =
        match arc.Curve with
        | Curve.Line _ -> line arc.Start arc.End
        | Curve.Conic(_, u, v, drift) ->
            let arm, along = cos arc.From * u + sin arc.From * v, cos arc.From * v - sin arc.From * u
            { Curve = Curve.Conic(arc.Start, arm, along, drift); From = 0.0; To = arc.To - arc.From }
        | Curve.Bezier(origin, controls) ->
            // The blossom with so many of its arguments at the end, and the others at the start.
            let blossom (later: int) =
                let step (row: Point[]) (level: int) =
                    Array.pairwise row
                    |> Array.map (fun (a, b) -> a + (if level <= later then arc.To else arc.From) * (b - a))

                Array.head (Array.fold step controls [| 1 .. controls.Length - 1 |])

            { Curve = Curve.Bezier(origin, Array.init controls.Length blossom); From = 0.0; To = 1.0 }

    /// The same, bent a little to run between two points.
    let between (first: Point) (last: Point) (given: Arc) : Arc =
        let arc = detached given
        let before, after = first - arc.Start, last - arc.End

        { arc with
            Curve =
                match arc.Curve with
                | Curve.Line _ -> Curve.Line(first, last)
                | Curve.Conic(_, u, v, drift) -> Curve.Conic(first, u, v, drift + (after - before) / arc.To)
                | Curve.Bezier(origin, controls) ->
                    // Control points that coincide with an end must go on doing so.
                    let moved (c: Point) =
                        let place = origin + projected c
                        let a, b = (place - arc.Start).Length, (place - arc.End).Length
                        homogeneous c.Z (projected c + (b * before + a * after) / (a + b + 1e-300))

                    Curve.Bezier(origin, Array.map moved controls) }
