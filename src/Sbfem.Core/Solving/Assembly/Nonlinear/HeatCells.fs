namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Meshes
open Sbfem.Core.Elements
open Sbfem.Core.Model

/// Quadrature on S-elements and their facets, for what depends on the solution.
module internal HeatCells =
    /// For each function of a cell, traces and then bubbles: its nodal values at each radius, and after them ξ ∂/∂ξ of those.
    let private ringsOf (dynamics: DynamicSystem) (radii: float[]) (e: int) : Mat =
        let model, outline, home = dynamics.Model, dynamics.Model.NewOutline(), Arena 0
        model.Load(outline, e)
        let n, count = outline.Unknowns, dynamics.Mass.System.Dofs.Length e

        let cell =
            Arena.Scratch.Scope(fun () ->
                model.LocalCell(Work.Serial, home, outline, e, dynamics.Stiffness.Matrices.Known(home, e), false))

        let table = Mat(count, 2 * radii.Length * n)

        for j in 0 .. count - 1 do
            let unit = Array.init count (fun i -> if i = j then 1.0 else 0.0)
            let bubble = if j < n then None else Some(dynamics.Mass.Particular(model, e, Mat.OfRow unit[n..]))

            Arena.Scratch.Scope(fun () ->
                let field = cell.Field(Arena.Scratch, unit[.. n - 1], bubble)
                let rings = field.Rings Arena.Scratch radii

                for r in 0 .. radii.Length - 1 do
                    for i in 0 .. n - 1 do
                        table[j, r * n + i] <- rings.U[r, i] + field.Offset[0]
                        table[j, (radii.Length + r) * n + i] <- rings.V[r, i])

        table

    /// The points are numbered sector by sector, then by radius, and then along the facet.
    let private cellOf (dynamics: DynamicSystem) (radial: Rule) (rings: Mat) (e: int) : HeatCell =
        let model, outline = dynamics.Model, dynamics.Model.NewOutline()
        model.Load(outline, e)
        let n, radii, size, count = outline.Unknowns, radial.At, outline.Size, radial.At.Length

        let sectors =
            Array.init outline.Sectors (fun s ->
                let table =
                    outline.Reference(s).Economical(model.Space.Order + (if outline.Facets[s].IsCurved then 2 else 1))

                let frames = table.Points |> Array.map (fun at -> outline.Facets[s].Frame(at.X, at.Y))
                outline.Local(s).ToArray(), table, frames, Array.map InverseJacobian.Of frames)

        let points, volumes =
            [| for _, table, frames, jacobians in sectors do
                   for xi, along in Array.zip radii radial.Weights do
                       for q in 0 .. table.Count - 1 do
                           let at = outline.Centre + (xi * size) * frames[q].At

                           at,
                           model.Setup.Weight at
                           * along
                           * pown xi (outline.Dim - 1)
                           * table.Weights[q]
                           * jacobians[q].Volume
                           * pown size outline.Dim |]
            |> Array.unzip

        let sample (own: float[]) =
            let nodal, values, gradients =
                Array.zeroCreate rings.Cols, Array.zeroCreate points.Length, Array.zeroCreate points.Length
            // A constant would only cost digits.
            let level = own[0]

            for j in 0 .. own.Length - 1 do
                Dense.add (if j < n then own[j] - level else own[j]) (rings.RowRange(j, 1)) (Mat.OfRow nodal)

            let mutable at = 0

            for local, table, _, jacobians in sectors do
                let p, shapes = table.Count, table.ByPoint

                for r in 0 .. count - 1 do
                    let scale = 1.0 / (radii[r] * size)

                    for q in 0 .. p - 1 do
                        let mutable along = Point.Zero
                        let mutable outward = 0.0

                        for i in 0 .. local.Length - 1 do
                            along <-
                                along
                                + nodal[r * n + local[i]] * Point(shapes[q, i], shapes[p + q, i], shapes[2 * p + q, i])

                            outward <- outward + nodal[(count + r) * n + local[i]] * shapes[q, i]

                        values[at] <- level + along.X

                        gradients[at] <-
                            scale
                            * (outward * jacobians[q].Radial
                               + along.Y * jacobians[q].AlongS
                               + along.Z * jacobians[q].AlongT)

                        at <- at + 1

            values, gradients

        let moments (numbers: float[]) (vectors: Point[]) =
            let nodal = Array.zeroCreate rings.Cols
            let mutable at = 0

            for local, table, _, jacobians in sectors do
                let p, shapes = table.Count, table.ByPoint

                for r in 0 .. count - 1 do
                    for q in 0 .. p - 1 do
                        let vector = if vectors.Length = 0 then Point.Zero else vectors[at] / (radii[r] * size)

                        let along, outward =
                            Point(numbers[at], vector.Dot jacobians[q].AlongS, vector.Dot jacobians[q].AlongT),
                            vector.Dot jacobians[q].Radial

                        for i in 0 .. local.Length - 1 do
                            nodal[r * n + local[i]] <-
                                nodal[r * n + local[i]]
                                + along.Dot(Point(shapes[q, i], shapes[p + q, i], shapes[2 * p + q, i]))

                            nodal[(count + r) * n + local[i]] <-
                                nodal[(count + r) * n + local[i]] + outward * shapes[q, i]

                        at <- at + 1

            Array.init rings.Rows (fun j -> Dense.dot rings j (Mat.OfRow nodal) 0)

        { Element = e
          Cell = e
          Dofs = dynamics.Mass.System.Dofs.Copy e
          Points = points
          Volumes = volumes
          Sample = sample
          Moments = moments }

    let inside (dynamics: DynamicSystem) : HeatCell[] =
        let model, similar = dynamics.Model, dynamics.Stiffness.Matrices.SimilarCells
        let radial = Gauss.withPower (model.Space.Order + 2) (model.Mesh.Dim - 1)

        if model.Setup.Materials.Dependence.Value.IsInside then
            let tables = Bulk.map dynamics.Work similar.Examples (ringsOf dynamics radial.At)
            Bulk.map dynamics.Work model.Own (fun e -> cellOf dynamics radial tables[similar.ClassOf[e]] e)
        else
            [||]

    let faces (work: Work) (model: DiscreteModel) : HeatFace[] =
        let setup = model.Setup

        Bulk.map work (Array.filter setup.IsNonlinearOn setup.FacetsWithConditions) (fun f ->
            let rule = FacetRule.create model.Mesh model.Space.Order f

            { Facet = f
              Dofs = model.DofsOn f
              Points = rule.Points |> Array.map ((+) (setup.Inward f))
              Areas = setup.Weighted(rule.Points, rule.Weights)
              Shapes = rule.Shapes })

    /// Whether a value is prescribed anywhere.
    let isHeld (setup: Setup) : bool =
        (setup.HeldFacets 0).Length > 0 || setup.Problem.Points |> List.exists _.Action.IsSupport
