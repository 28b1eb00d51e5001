namespace Sbfem.Core.Meshes

open Sbfem.Core

/// Where two flat arcs cross or are tangent. What happens within the tolerance of their ends is not looked for.
module internal Crossings =
    let private ofLines (tolerance: float) (a: Arc) (b: Arc) : float list =
        let heights (own: Arc) (other: Arc) =
            let normal = Arc.left (other.Curve.Heading 0.0)
            normal.Dot(own.Start - other.Start), normal.Dot(own.End - other.Start)

        let straddles (first: float, last: float) = min first last < -tolerance && max first last > tolerance
        let first, last = heights a b
        [ if straddles (first, last) && straddles (heights b a) then a.Parameter(first / (first - last)) ]

    /// Follows the distance of a from b, which runs on straight beyond its ends. Between two of its extremes it can
    /// change sign once; an extreme within the tolerance is a point of tangency.
    let private ofCurves (tolerance: float) (withTangents: bool) (a: Arc) (b: Arc) : float list =
        let gapAt (t: float) =
            let p = a.Curve.At t
            let s = Arc.foot b p
            let normal = Arc.left (b.Curve.Heading s)
            struct (normal.Dot(p - b.Curve.At s), normal.Dot(a.Curve.Heading t))

        let gap (t: float) = let struct (value, _) = gapAt t in value
        let slope (t: float) = let struct (_, value) = gapAt t in value

        // Where b's curvature ends, the distance may turn once more.
        let samples =
            List.sort (Arc.foot a b.Start :: Arc.foot a b.End :: List.init 5 (fun i -> a.Parameter(0.25 * float i)))

        let extremes =
            [ for (s, first), (t, last) in List.pairwise [ for t in samples -> t, slope t ] do
                  if (first > 0.0) <> (last > 0.0) && abs (first - last) > 1e-13 then Roots.between slope s t ]

        let stations = a.From :: extremes @ [ a.To ] |> List.map (fun t -> t, gap t)

        [ for (s, first), (t, last) in List.pairwise stations do
              if min first last < -tolerance && max first last > tolerance then Roots.between gap s t
              if withTangents && t < a.To && abs last <= tolerance then t ]

    /// Each meeting as the parameters on both arcs.
    let between (tolerance: float) (withTangents: bool) (a: Arc) (b: Arc) : (float * float) list =
        let find (own: Arc) (other: Arc) =
            (if own.Curve.IsLine && other.Curve.IsLine then
                 ofLines tolerance
             else
                 ofCurves tolerance withTangents)
                own
                other
            |> List.map (fun t -> t, Arc.foot other (own.Curve.At t))
            |> List.filter (fun (t, s) -> (own.Curve.At t - other.Curve.At s).Length <= 1.5 * tolerance)

        // A line is the easier to measure from; else the longer arc is, whose centre of curvature lies far off.
        if b.Curve.IsLine || (not a.Curve.IsLine && a.Chord <= b.Chord) then
            find a b
        else
            find b a |> List.map (fun (s, t) -> t, s)
