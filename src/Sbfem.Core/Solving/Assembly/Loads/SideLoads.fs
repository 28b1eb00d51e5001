namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Meshes
open Sbfem.Core.Elements
open Sbfem.Core.Model

/// What acts on the side faces of an open element, as polynomials along the rays.
module internal SideLoads =
    /// A load at the Gauss points of a side face in 2D, shifted to the mean that it really has. That matters for one
    /// that no polynomial follows, such as a flux that is singular at the centre.
    let private withTrueMean
        (setup: Setup)
        (outline: Outline)
        (side: Side)
        (c: int)
        (normal: Point)
        (values: float[])
        : float[] =
        match setup.Condition(side.Facet, c).VaryingFields with
        | [ field ] when not (setup.IsAxisymmetric || setup.Condition(side.Facet, c).IsSeveral) ->
            let start, ray =
                outline.Centre + setup.Inward side.Facet, outline.Size * outline.Facets[side.Sector].Corner side.Ridge

            let panels =
                Cubature.panels
                    (Cubature.segment start (start + ray))
                    (Cubature.ofField field setup.Mesh.Slack 0.0)
                    12
                    1e-12
                    (1, 400)

            let mean =
                Array.sumBy _.Integral panels / ray.Length
                * (if setup.Condition(side.Facet, c).IsPressure then -normal[c] else 1.0)

            let shift = mean - Array.sum (Array.map2 (*) (Gauss.legendre values.Length).Weights values)
            if panels.Length > 1 && System.Double.IsFinite shift then Array.map ((+) shift) values else values
        | _ -> values

    /// Adds the flux or traction on a side face to F(ξ), from its power ξ⁻¹ on.
    let addLoad (setup: Setup) (outline: Outline) (side: Side) (forces: Mat) : unit =
        let mesh, components = setup.Mesh, outline.Components

        let radii, positions, nodes = (Gauss.legendre (forces.Rows - 1)).At, outline.Positions(), outline.RimNodes side

        let normal = mesh.OutwardFacet(side.Facet, mesh.CellAt side.Facet).Middle.Normal.Unit
        let a, b = positions[nodes[0]], positions[Array.last nodes]

        let rule, line =
            if mesh.Dim = 2 then
                { At = [| 0.0 |]; Weights = [| 1.0 |] }, [| 0.0 |]
            else
                Gauss.legendre (outline.Space.Order + 2), Gauss.lobatto outline.Space.Order

        let measure = (if mesh.Dim = 2 then a.Length else a.Cross(b).Length) * outline.Size / outline.Modulus
        let sampled = Mat(radii.Length, outline.Unknowns)

        for s, weight in Array.zip rule.At rule.Weights do
            let points = radii |> Array.map (fun xi -> outline.Centre + (outline.Size * xi) * (a + s * (b - a)))

            for c in 0 .. components - 1 do
                match setup.Load(side.Facet, c, points, Array.create points.Length normal) with
                | None -> ()
                | Some found ->
                    let values = if mesh.Dim = 2 then withTrueMean setup outline side c normal found else found

                    for node, shape in Array.zip nodes (Quadrature.lagrange line s) do
                        values
                        |> Array.iteri (fun r value ->
                            sampled.Add(r, node * components + c, measure * weight * shape.X * value))

        Quadrature.toMonomials radii sampled
        Dense.add 1.0 sampled (forces.RowRange(1, radii.Length))

    /// The end of a ray; or a point just short of it, if the field has no value there or jumps, as on a branch cut.
    let private limitPoint (field: Field) (last: Point) (before: Point) : Point =
        let short = last + 1e-9 * (before - last)
        let value = Field.valueAt field
        if abs (value last - value short) <= abs (value short - value before) then last else short

    /// `Loading.Lift` and `Loading.Base`: the values on held side faces, which must agree at the centre.
    let lift (setup: Setup) (outline: Outline) (patch: Patch) (rows: int) : Mat * float[] =
        let components, positions, radii = outline.Components, outline.Positions(), Gauss.lobatto (rows - 1)
        let values, centre = Mat(rows, outline.Unknowns), Array.create components nan

        for side in patch.Sides do
            for c in 0 .. components - 1 do
                match setup.Condition(side.Facet, c) with
                | ComponentCondition.Held field ->
                    for node in outline.RimNodes side do
                        let points =
                            radii |> Array.map (fun xi -> outline.Centre + (outline.Size * xi) * positions[node])

                        points[0] <- limitPoint field points[0] points[1]
                        points[rows - 1] <- limitPoint field points[rows - 1] points[rows - 2]
                        let found = setup.Values(side.Facet, c, field, points)
                        if System.Double.IsNaN centre[c] then centre[c] <- found[0]

                        found
                        |> Array.iteri (fun r value ->
                            values[r, node * components + c] <- if r = 0 then 0.0 else value - centre[c])
                | _ -> ()

        Quadrature.toMonomials radii values

        (if Array.forall ((=) 0.0) values.Data then Mat(0, 0) else values),
        centre |> Array.map (fun value -> if System.Double.IsNaN value then 0.0 else value)
