namespace Sbfem.Core.Solving

open Sbfem.Core

/// Some S-elements cut into small straight tiles along rays and rings, with the solution at the tiles' corners.
/// Each element has its own points, so gradients jump between elements as they really do.
[<Sealed>]
type internal TilePart() =
    member val Points = ResizeArray<Point>()

    /// 1 for each point in diffusion, 3 in elasticity.
    member val Values = ResizeArray<float>()

    /// For each point the gradient (3), or the stress (xx, yy, zz, xy, yz, xz) and then the strain (12 in all).
    member val Derivatives = ResizeArray<float32>()

    member val Corners = ResizeArray<int>()
    member val Ends = ResizeArray<int>()
    member val Tiles = ResizeArray<byte>()

    /// The cell of the mesh that each tile lies in or, in a merged element, behind.
    member val Cells = ResizeArray<int>()

    /// Lines or faces on the elements' facets, each with its facet of the mesh; only if asked for.
    member val Skin = ResizeArray<int * int[]>()
