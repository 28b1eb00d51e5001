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

    member part.Add(point: Point, at: PointValue) : unit =
        let add (t: SymmetricTensor) =
            part.Derivatives.AddRange(Array.map float32 [| t.Xx; t.Yy; t.Zz; t.Xy; t.Yz; t.Xz |])

        part.Points.Add point

        if at.Medium.Physics.IsElastic then
            let strain, stress = at.State
            part.Values.AddRange((Point.Of at.Values).ToArray 3)
            add stress
            add strain
        else
            part.Values.Add at.Values[0]
            part.Derivatives.AddRange(Array.map float32 (at.Deformation[0].ToArray 3))
