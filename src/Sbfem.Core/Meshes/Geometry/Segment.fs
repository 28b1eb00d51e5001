namespace Sbfem.Core.Meshes

open Sbfem.Core

module internal Segment =
    /// The point of the segment from a to b that is nearest to a point.
    let nearest (point: Point) (a: Point, b: Point) : Point =
        a + System.Math.Clamp((point - a).Dot(b - a) / ((b - a).Dot(b - a) + 1e-300), 0.0, 1.0) * (b - a)
