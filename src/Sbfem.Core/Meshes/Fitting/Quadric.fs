namespace Sbfem.Core.Meshes

open Sbfem.Core
open Sbfem.Core.Numerics

/// The surface z = c0 + c1 x + c2 y + c3 x² + c4 xy + c5 y² + c6 z² + c7 xz + c8 yz, in a frame and a unit of its own.
/// Planes, cylinders, cones and spheres have this form.
[<NoEquality; NoComparison>]
type internal Quadric =
    { Origin: Point
      Axes: Point[]
      Size: float
      Terms: float[] }

    member quadric.Local(point: Point) : Point =
        let step = (point - quadric.Origin) / quadric.Size
        Point(step.Dot quadric.Axes[0], step.Dot quadric.Axes[1], step.Dot quadric.Axes[2])

    static member Powers(p: Point) : float[] =
        [| 1.0; p.X; p.Y; p.X * p.X; p.X * p.Y; p.Y * p.Y; p.Z * p.Z; p.X * p.Z; p.Y * p.Z |]

    /// The height is right to first order.
    member quadric.Height(point: Point) : struct (Point * float) =
        let p, c, axes = quadric.Local point, quadric.Terms, quadric.Axes

        let slope =
            -(c[1] + 2.0 * c[3] * p.X + c[4] * p.Y + c[7] * p.Z) * axes[0]
            - (c[2] + c[4] * p.X + 2.0 * c[5] * p.Y + c[8] * p.Z) * axes[1]
            + (1.0 - 2.0 * c[6] * p.Z - c[7] * p.X - c[8] * p.Y) * axes[2]

        let value = Array.fold2 (fun sum term power -> sum - term * power) p.Z c (Quadric.Powers p)
        struct (slope.Unit, quadric.Size * value / slope.Length)

    interface ISurface with
        member quadric.Height point = quadric.Height point

module internal Quadric =
    let planeOf (facet: Facet) : Quadric =
        let normal = facet.Middle.Normal.Unit
        let along = normal.Cross(facet.B - facet.A).Unit

        { Origin = facet.Middle.At
          Axes = [| along; normal.Cross along; normal |]
          Size = facet.Width
          Terms = Array.zeroCreate 9 }

    /// The least-squares fit to points about a facet. Where they leave a choice, as two rings of a cylinder do, it is
    /// as flat as they allow, and circular in the direction in which it bends most.
    let fit (facet: Facet) (points: Point[]) : Quadric =
        let plane = planeOf facet
        let frame = { plane with Size = points |> Array.map (fun p -> (p - plane.Origin).Length) |> Array.max }
        let products = Mat(9, 10)

        for point in points do
            let p = frame.Local point
            let row = Array.append (Quadric.Powers p) [| p.Z |]

            for i in 0..8 do
                Dense.add row[i] (Mat.OfRow row) (products.RowRange(i, 1))

        let pulls = [| 1e-12; 1e-10; 1e-10; 1e-8; 0.5e-8; 1e-8; 1e-5; 1e-5; 1e-5 |]

        let improve (c: float[]) (_: int) =
            let mean, spread = 0.5 * (c[3] + c[5]), 0.5 * System.Double.Hypot(c[3] - c[5], c[4])
            let system = Mat.Init(9, 10, fun i j -> products[i, j] + (if i = j then pulls[i] else 0.0))
            // Each round pulls toward the last, so the pulls leave no bias where the points decide.
            for i in 0..6 do
                system.Add(i, 9, pulls[i] * (if i = 6 then mean + System.Math.CopySign(spread, mean) else c[i]))

            Dense.eliminate system
            Array.init 9 (fun i -> system[i, 9])

        { frame with Terms = List.fold improve plane.Terms [ 1..6 ] }
