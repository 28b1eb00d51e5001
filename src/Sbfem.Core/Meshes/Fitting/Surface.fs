namespace Sbfem.Core.Meshes

open Sbfem.Core

/// A smooth surface that was fitted to vertices.
type internal ISurface =
    /// The unit normal near a point, and how far the point lies along it from the surface.
    abstract Height: Point -> struct (Point * float)

module internal Surface =
    /// How far the furthest of some points lies from a surface.
    let miss (surface: ISurface) (points: Point[]) : float =
        let distance (point: Point) =
            let struct (_, height) = surface.Height point
            if System.Double.IsFinite height then abs height else infinity

        Array.max (Array.map distance points)

    /// The mean of the normals and heights of surfaces that are nearly the same.
    let private meanHeight (surfaces: ISurface[]) (point: Point) : struct (Point * float) =
        let struct (normal, _) = surfaces[0].Height point

        let along (surface: ISurface) =
            let struct (own, height) = surface.Height point
            height * own.Dot normal

        struct (normal, Array.averageBy along surfaces)

    let project (surfaces: ISurface[]) (start: Point) : Point =
        let step (point: Point) (_: int) =
            let struct (normal, height) = meanHeight surfaces point
            point - height * normal

        List.fold step start [ 1..3 ]

    /// The nearest point of the line in which two surfaces cross.
    let projectOnBoth (first: ISurface[]) (second: ISurface[]) (start: Point) : Point =
        let step (point: Point) (_: int) =
            let struct (n, a), struct (m, b) = meanHeight first point, meanHeight second point
            let cosine = n.Dot m
            point - ((a - cosine * b) * n + (b - cosine * a) * m) / (1.0 - cosine * cosine)

        List.fold step start [ 1..3 ]
