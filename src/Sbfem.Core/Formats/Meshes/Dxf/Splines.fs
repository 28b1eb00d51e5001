namespace Sbfem.Core.Formats

open Sbfem.Core
open Sbfem.Core.Meshes

/// Splines as chains of Bézier arcs.
module internal Splines =
    /// A rational B-spline: one arc for each span between knots, whose control points are values of its blossom.
    let ofControls (degree: int) (knots: float[]) (points: Point[]) (weights: float[]) : Arc[] =
        let origin = points[0]

        let controls =
            Array.map2 (fun (p: Point) w -> Point(w * (p.X - origin.X), w * (p.Y - origin.Y), w)) points weights

        // With `later` of its arguments at the end of the span, and the others at its start.
        let blossom (span: int) (later: int) =
            let row = controls[span - degree .. span]

            for level in 1..degree do
                let t = if level <= later then knots[span + 1] else knots[span]

                for j in degree .. -1 .. level do
                    let first, last = knots[span - degree + j], knots[span + 1 + j - level]
                    row[j] <- row[j - 1] + ((t - first) / (last - first)) * (row[j] - row[j - 1])

            row[degree]

        let range = knots[points.Length] - knots[degree]

        [| for span in degree .. points.Length - 1 do
               if knots[span + 1] - knots[span] > 1e-12 * range then
                   Arc.bezier origin (Array.init (degree + 1) (blossom span)) |]

    /// A closed spline whose control points and knots are given for one period only.
    let periodic (degree: int) (knots: float[]) (points: Point[]) (weights: float[]) : Arc[] =
        let n = points.Length
        let wrapped (values: 'T[]) = Array.init (n + degree) (fun i -> values[i % n])

        let knotAt (i: int) =
            let turns = int (floor (float (i - degree) / float n))
            knots[i - degree - turns * n] + float turns * (knots[n] - knots[0])

        ofControls degree (Array.init (n + 2 * degree + 1) knotAt) (wrapped points) (wrapped weights)

    /// The cubic spline through some points, with the chords' lengths between its knots. An end with no tangent has no
    /// curvature. A closed one must end with its first point.
    let through (points: Point[]) (isClosed: bool) (first: Point option) (last: Point option) : Arc[] =
        let chords = Array.pairwise points |> Array.map (fun (a, b) -> b - a)
        let n, slopes = chords.Length, Array.zeroCreate<Point> points.Length

        let slopeAt (i: int) =
            if isClosed || (i > 0 && i < n) then
                let before, after = (i + n - 1) % n, i % n
                let a, b = chords[before].Length, chords[after].Length

                (b * (3.0 * chords[before].Unit - slopes[before]) + a * (3.0 * chords[after].Unit - slopes[after + 1]))
                / (2.0 * (a + b))
            elif i = 0 then
                defaultArg first (0.5 * (3.0 * chords[0].Unit - slopes[1]))
            else
                defaultArg last (0.5 * (3.0 * chords[n - 1].Unit - slopes[n - 1]))

        // Each sweep at least halves the error.
        for _ in 1..56 do
            for i in 0..n do
                slopes[i] <- slopeAt i

        chords
        |> Array.mapi (fun i chord ->
            let reach = chord.Length / 3.0

            [| Point.Zero; reach * slopes[i]; chord - reach * slopes[i + 1]; chord |]
            |> Array.map (fun p -> Point(p.X, p.Y, 1.0))
            |> Arc.bezier points[i])
