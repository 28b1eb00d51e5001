namespace Sbfem.Core.Meshes

open System
open Sbfem.Core

/// The shape of a concave surface at a point.
[<NoEquality; NoComparison>]
type internal Hollow =
    {
        /// The least radius of curvature.
        Radius: float
        /// The direction in which it is nearly straight, as a fillet or a bore is along its axis; or zero.
        Along: Point
    }

module internal Hollow =
    /// None if the face is flat or bulges.
    let ofFace (tet: Tet) (face: int) : Hollow option =
        let frameAt (s: float) (t: float) =
            let struct (at, jacobian) =
                Tet.frame tet.Shape (TetBasis.at tet.Shape.Length (TetBasis.facePoint face (Point(s, t))))

            at, (Tet.normal tet face jacobian).Unit

        let (a, normal), (b, atB), (c, atC) = frameAt 0.2 0.2, frameAt 0.6 0.2, frameAt 0.2 0.6
        let plane = { At = a; S = b - a; T = c - a }
        let first, second = plane.S.Unit, plane.Normal.Cross(plane.S).Unit

        // The curvature in each direction, from how the normal turns along it.
        let direction (angle: float) = cos angle * first + sin angle * second

        let curvature (way: Point) =
            let by = plane.Within way in (by.X * (atB - normal) + by.Y * (atC - normal)).Dot way

        let mean, twice =
            0.5 * (curvature first + curvature second),
            Point(
                curvature first - curvature second,
                curvature (direction (0.25 * Math.PI)) - curvature (direction (0.75 * Math.PI))
            )

        let least, most = mean - 0.5 * twice.Length, mean + 0.5 * twice.Length

        if -least * plane.S.Length > 1e-3 then
            Some
                { Radius = -1.0 / least
                  Along = if abs most < -0.35 * least then direction (0.5 * atan2 twice.Y twice.X) else Point.Zero }
        else
            None
