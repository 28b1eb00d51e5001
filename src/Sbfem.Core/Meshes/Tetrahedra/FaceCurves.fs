namespace Sbfem.Core.Meshes

open Sbfem.Core
open Sbfem.Core.Numerics

/// Converts between the bulges of a triangular facet and the coefficients of `TetBasis.onFace`. Both are linear in
/// each other, so each conversion is one matrix.
module internal FaceCurves =
    let private known = Memo<Mat>()

    /// Column j is what becomes of a unit in entry j.
    let private matrixOf (key: int) (rows: int, columns: int) (convert: Point[] -> Point[]) : Mat =
        let build () =
            let images =
                Array.init columns (fun j ->
                    convert (Array.init columns (fun i -> if i = j then Point.Axis 0 else Point.Zero)))

            Mat.Init(rows, columns, fun i j -> if i < images[j].Length then images[j].[i].X else 0.0)

        known.Get(key, build)

    /// For the part of a facet that has some of its corners, in the given order. The first three belong to those corners.
    let ofFacet (degree: int) (facet: Facet) (corners: int[]) : Point[] =
        let nodes, part =
            TetInterpolation.OnFace degree, Array.map (Array.get (Facet.referenceCorners facet.Corners)) corners

        if facet.Corners = 3 then
            let convert (bulges: Point[]) =
                nodes.Coefficients(nodes.Nodes |> Array.map (Facet.within part >> Bulges.offset 3 bulges))

            let key = ((facet.Bulges.Length * 16 + degree) * 4 + corners[0]) * 4 + corners[1]
            TetInterpolation.Apply(matrixOf key (nodes.Nodes.Length, facet.Bulges.Length) convert, facet.Bulges)
        else
            nodes.Coefficients(
                nodes.Nodes |> Array.map (Facet.within part >> fun at -> facet.Frame(at.X, at.Y).At - facet.A)
            )

    /// The bulges of a face of a shape, with its vertices ascending. Those below `noise` are dropped.
    let toBulges (noise: float) (shape: Point[]) (face: int) : Point[] =
        let degree = Tet.degreeOf shape
        let own = (TetBasis.onFace face degree)[3..] |> Array.map (Array.get shape)

        let convert (coefficients: Point[]) =
            Facet.fit 3 degree (fun at ->
                let jets = TetBasis.at shape.Length at

                Array.fold2
                    (fun sum i (coefficient: Point) -> sum + jets[i].Value * coefficient)
                    Point.Zero
                    (TetBasis.onFace 3 degree).[3..]
                    coefficients)

        let bulges =
            if Bulges.bound own <= noise then
                [||]
            else
                TetInterpolation.Apply(matrixOf -degree (own.Length, own.Length) convert, own)
            |> Array.map (fun bulge -> if bulge.Length > noise then bulge else Point.Zero)

        Array.truncate
            (Bulges.count 3 (Bulges.degree 3 (System.Array.FindLastIndex(bulges, fun bulge -> bulge.Length > 0.0) + 1)))
            bulges
