namespace Sbfem.Core

/// A quadrature rule laid on a facet of the mesh.
[<NoEquality; NoComparison>]
type internal FacetRule =
    {
        Table: Table
        Points: Point[]
        /// Outward on the boundary, and of length 1.
        Normals: Point[]
        Weights: float[]
    }

    /// ∫ f N for each node, from f at the points.
    member rule.Moments(values: float[]) : float[] =
        let moments = Array.zeroCreate rule.Table.ByNode.Rows

        Dense.setProduct
            1.0
            (Mat.OfRow(Array.map2 (*) values rule.Weights))
            (rule.Table.ByPoint.RowRange(0, values.Length))
            (Mat.OfRow moments)

        moments

    /// ∫ f N Nᵀ
    member rule.Mass(values: float[]) : Mat =
        let shapes = rule.Table.ByPoint.RowRange(0, values.Length)
        let weighted, mass = Mat(shapes.Rows, shapes.Cols), Mat(shapes.Cols, shapes.Cols)

        values
        |> Array.iteri (fun q value ->
            Dense.add (value * rule.Weights[q]) (shapes.RowRange(q, 1)) (weighted.RowRange(q, 1)))

        Dense.setInner 1.0 weighted shapes mass
        mass

/// Fluxes, tractions and convection on facets that carry nodes.
module internal BoundaryLoads =
    let ruleOn (mesh: Mesh) (order: int) (f: int) : FacetRule =
        let facet = mesh.Facet f
        let table, sense = Reference.Of(facet.Corners, order).Gauss(order + 4), mesh.Sense(f, mesh.CellAt f)
        let frames = table.Points |> Array.map (fun at -> facet.Frame(at.X, at.Y))

        { Table = table
          Points = frames |> Array.map _.At
          Normals = frames |> Array.map (fun frame -> sense * frame.Normal.Unit)
          Weights = Array.map2 (fun (frame: Frame) weight -> weight * frame.Normal.Length) frames table.Weights }

    let measure (mesh: Mesh) (f: int) : float =
        let facet = mesh.Facet f

        if facet.IsAffine then
            facet.Middle.Normal.Length * (if facet.Corners = 3 then 0.5 else 1.0)
        else
            Array.sum (ruleOn mesh 4 f).Weights

    /// The coefficient and the ambient value at the rule's points, if the facet has convection.
    let convection (setup: Setup) (f: int) (rule: FacetRule) : (float[] * float[]) option =
        match setup.Demand(f, 0) with
        | Demand.Convection(coefficient, ambient) ->
            let values = setup.Values(f, 0, coefficient, rule.Points)

            if Array.min values < 0.0 then
                let name =
                    Problem.nameOf setup.Problem.Boundaries[setup.EntryAt(f, 0)].Name "boundary" (setup.EntryAt(f, 0))

                Fail.problem
                    $"{name}: The convection coefficient is {Show.number (Array.min values)} near {rule.Points[0]}; it must be positive or zero."

            Some(values, setup.Values(f, 0, ambient, rule.Points))
        | _ -> None

    /// The load vector of all facets, and the nodes and matrix of each facet with convection.
    let compute (model: Model) : float[] * (int * int[] * Mat)[] =
        let setup, components = model.Setup, model.Components
        let vector, matrices = Array.zeroCreate model.Size, ResizeArray()

        let isLoaded (f: int) =
            Seq.init components (fun c -> setup.Demand(f, c))
            |> Seq.exists (fun demand -> demand.IsLoad || demand.IsPush || demand.IsConvection)

        for f in setup.Ruled |> Array.filter (fun f -> model.Space.Carries f && isLoaded f) do
            let rule, nodes = ruleOn model.Mesh model.Space.Order f, model.Space.Nodes f

            let add (c: int) (values: float[]) =
                Array.iter2
                    (fun node moment -> vector[node * components + c] <- vector[node * components + c] + moment)
                    nodes
                    (rule.Moments values)

            for c in 0 .. components - 1 do
                setup.Load(f, c, rule.Points, rule.Normals) |> Option.iter (add c)

            for coefficient, ambient in Option.toArray (convection setup f rule) do
                add 0 (Array.map2 (*) coefficient ambient)
                if Array.max coefficient > 0.0 then matrices.Add((f, nodes, rule.Mass coefficient))

        vector, matrices.ToArray()
