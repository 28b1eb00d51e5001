namespace Sbfem.Core

/// Sources, body forces, and what acts on side faces.
module internal CellLoads =
    /// Adds the flux or traction on a side face to F(ξ), from its power ξ⁻¹ on.
    let private addSideLoad (setup: Setup) (outline: Outline) (side: Side) (forces: Mat) : unit =
        let mesh, components = setup.Mesh, outline.Components

        let radii, positions, nodes =
            (Quadrature.gauss (forces.Rows - 1)).At, outline.Positions(), outline.RimNodes side

        let normal = mesh.OutwardFacet(side.Facet, mesh.CellAt side.Facet).Middle.Normal.Unit
        let a, b = positions[nodes[0]], positions[Array.last nodes]

        let rule, line =
            if mesh.Dim = 2 then
                { At = [| 0.0 |]; Weights = [| 1.0 |] }, [| 0.0 |]
            else
                Quadrature.gauss (outline.Space.Order + 2), Quadrature.lobatto outline.Space.Order

        let measure = (if mesh.Dim = 2 then a.Length else a.Cross(b).Length) * outline.Size / outline.Modulus
        let sampled = Mat(radii.Length, outline.Unknowns)

        for s, weight in Array.zip rule.At rule.Weights do
            let points = radii |> Array.map (fun xi -> outline.Centre + (outline.Size * xi) * (a + s * (b - a)))

            for c in 0 .. components - 1 do
                for values in Option.toArray (setup.Load(side.Facet, c, points, Array.create points.Length normal)) do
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

    /// The values on held side faces: polynomials along the rays, which agree at the centre.
    let private lift (setup: Setup) (outline: Outline) (patch: Patch) (rows: int) : Mat * float[] =
        let components, positions, radii = outline.Components, outline.Positions(), Quadrature.lobatto (rows - 1)
        let values, centre = Mat(rows, outline.Unknowns), Array.create components nan

        for side in patch.Sides do
            for c in 0 .. components - 1 do
                match setup.Demand(side.Facet, c) with
                | Demand.Held field ->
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

    let isLoaded (model: Model) (e: int) : bool = e >= model.Mesh.CellCount || model.Setup.Materials.SourceOf[e] >= 0

    let private loading (model: Model) (outline: Outline) (e: int) : Loading =
        let setup, order = model.Setup, model.Space.Order

        let unloaded =
            { Source = None
              Forces = Mat(0, outline.Unknowns)
              Lift = Mat(0, 0)
              Base = Array.zeroCreate model.Components }

        match model.Extent e with
        | Closed ->
            let source, forces = setup.Source e, Mat(order + 4, outline.Unknowns)
            Loading.addSource outline (fun _ -> source) forces
            { unloaded with Source = source; Forces = forces }
        | Exterior -> { unloaded with Base = Unbounded.farValues setup (model.Patch e) }
        | Open ->
            let patch = model.Patch e
            let forces = Mat(Singular.RadialDegree order + 3, outline.Unknowns)
            Loading.addSource outline (fun s -> setup.Source patch.Behind[s]) forces
            patch.Sides |> Array.iter (fun side -> addSideLoad setup outline side forces)
            let values, centre = lift setup outline patch forces.Rows

            { Source = None
              Forces = (if values.Rows = 0 && Array.forall ((=) 0.0) forces.Data then unloaded.Forces else forces)
              Lift = values
              Base = centre }

    /// For the element that `outline` holds.
    let respond (model: Model) (outline: Outline) (e: int) (cell: ILocalCell) : Response option =
        if not (isLoaded model e) then
            None
        else
            let response = Arena.Scratch.Scope(fun () -> cell.Respond(outline, loading model outline e))
            // Only an open cell needs its forces again.
            Some(
                if e < model.Mesh.CellCount then
                    { response with Loading = { response.Loading with Forces = Mat(Array.empty, 0, 0, 0, 0) } }
                else
                    response
            )

    /// The responses of this process's elements.
    let compute (work: Work) (model: Model) (stiffness: Stiffness) : Response option[] =
        let responses = Array.create model.Count None

        Stiffness.sweep work model stiffness (model.Chosen(work, isLoaded model)) ignore (fun () outline e cell _ ->
            responses[e] <- respond model outline e cell)
        |> ignore

        responses
