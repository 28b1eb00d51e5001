namespace Sbfem.Core.Meshes

open Sbfem.Core
open Sbfem.Core.Numerics

/// A tube about a circle, which is the shape of a fillet around a shaft or a bore. The circle passes through `Through`
/// along the unit vector `Along`, and has the curvature vector `Bend`. So a straight tube is no special case.
[<NoEquality; NoComparison>]
type internal Torus =
    { Through: Point
      Along: Point
      Bend: Point
      Radius: float }

    member torus.Height(point: Point) : struct (Point * float) =
        let s = (point - torus.Through).Dot torus.Along
        let w, k = point - torus.Through - s * torus.Along, torus.Bend
        // The point, turned about the circle's axis into the cross-section at `Through`.
        let inward = 1.0 - k.Dot w
        let reach = sqrt (inward * inward + k.Dot k * s * s)
        let turned = w - (s * s / (reach + inward)) * k
        let toward = k.Dot turned / reach
        let normal = turned - (toward * s * s / (reach + inward)) * k - (toward * s) * torus.Along
        struct (normal.Unit, turned.Length - torus.Radius)

    interface ISurface with
        member torus.Height point = torus.Height point

module internal Torus =
    /// The tube that has the greater curvature of a quadric.
    let private start (quadric: Quadric) : Torus =
        let c, axes = quadric.Terms, quadric.Axes
        let sense = if c[3] + c[5] >= 0.0 then 1.0 else -1.0
        let angle = 0.5 * atan2 (sense * c[4]) (sense * (c[3] - c[5]))
        let radius = quadric.Size / (sense * (c[3] + c[5]) + System.Double.Hypot(c[3] - c[5], c[4]))

        { Through = quadric.Origin + (sense * radius + c[0] * quadric.Size) * axes[2]
          Along = cos angle * axes[1] - sin angle * axes[0]
          Bend = Point.Zero
          Radius = radius }

    /// The torus after a change of its seven parameters, which have no unit.
    let private moved (torus: Torus) (change: float[]) : Torus =
        let u = torus.Along.Cross(Point.Axis([ 0..2 ] |> List.minBy (fun axis -> abs torus.Along[axis]))).Unit
        let across (i: int) = change[i] * u + change[i + 1] * torus.Along.Cross u
        let along, bend = (torus.Along + across 2).Unit, torus.Bend + across 4 / torus.Radius

        { Through = torus.Through + torus.Radius * across 0
          Along = along
          Bend = bend - bend.Dot along * along
          Radius = torus.Radius * exp change[6] }

    /// The least-squares fit by the method of Levenberg and Marquardt, from a quadric that is near the points.
    let fit (near: Quadric) (points: Point[]) : Torus =
        let heights (torus: Torus) =
            points |> Array.map (fun p -> let struct (_, height) = torus.Height p in height / near.Size)

        let dot (a: float[]) (b: float[]) = Array.fold2 (fun sum x y -> sum + x * y) 0.0 a b

        let improve (torus: Torus, damping: float) (_: int) =
            let here = heights torus

            let columns =
                Array.init 7 (fun i ->
                    heights (moved torus (Array.init 7 (fun j -> if i = j then 1e-7 else 0.0)))
                    |> Array.map2 (fun before after -> 1e7 * (after - before)) here)

            let entry (i: int) (j: int) =
                if j = 7 then -dot columns[i] here else dot columns[i] columns[j] + (if i = j then damping else 0.0)

            let system = Mat.Init(7, 8, entry)
            Dense.eliminate system
            let next = moved torus (Array.init 7 (fun i -> system[i, 7]))
            let there = heights next
            if dot there there < dot here here then next, 0.2 * damping else torus, 10.0 * damping

        fst (List.fold improve (start near, 1e-2) [ 1..30 ])
