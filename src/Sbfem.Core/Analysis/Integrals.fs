namespace Sbfem.Core

open System

/// The size of the difference between a solution and another function.
type Errors =
    {
        /// The L2 norm.
        L2: float
        /// The square root of a(e, e).
        Energy: float
    }

/// Writes, for the first so many points, four rows for each component: its value and its three derivatives.
type internal Comparand = Point[] -> Mat -> unit

/// Integrals of a solution over the body.
module internal Integrals =
    /// Calls `visit s` after sampling each sector. Level 0 suits a smooth integrand, 1 checks it, and 2 also copes
    /// with a singularity at a corner or an edge of the cell.
    let sample
        (model: Model)
        (level: int)
        (sampler: Sampler)
        (outline: Outline)
        (e: int)
        (cell: ILocalCell)
        (field: CellField)
        (visit: int -> unit)
        : unit =
        let k, isOpen, steepness = model.Space.Order, (model.Extent e).IsOpen, cell.Steepness
        let needed = int (ceil (sqrt (2.6 * (2.0 * steepness + 3.0))))

        let n =
            max (k + 2) (if needed <= 13 then needed else 7)
            + (if CellLoads.isLoaded model e then 2 else 0)
            + 3 * min level 1

        let radial =
            Quadrature.graded
                n
                (if isOpen then Sampling.innerPanels outline else min level 1)
                (max (Sampling.outerPanels n steepness) (if level = 2 then 8 - 2 * outline.Dim else 0))

        let arena = Arena.Scratch
        let mark = arena.Mark
        let rings = field.Rings arena radial.At

        for s in 0 .. outline.Sectors - 1 do
            let reference, extra = outline.Reference s, Coefficients.extraPoints outline.Facets[s] / 3

            let table =
                if level = 2 then
                    reference.Clustered((5 - outline.Dim) * (k + 5))
                else
                    reference.Gauss(k + 2 + extra + 2 * level)

            sampler.Sample(outline, s, table, radial, field, rings)
            visit s

        arena.Release mark

    /// Adds one sector's squared L2 and energy errors to sums[0] and sums[1].
    let private addErrors (outline: Outline) (s: int) (sampler: Sampler) (exact: Comparand) (sums: Span<float>) : unit =
        let arena, components = Arena.Scratch, outline.Components
        let mark, found, medium = arena.Mark, sampler.Results, outline.Medium s
        let error, weighted = arena.Mat(4 * components, sampler.Count), arena.Mat(1, sampler.Count)
        exact sampler.Points error
        Dense.add -1.0 (found.RowRange(1, error.Rows)) error
        let modulus = outline.Modulus * outline.Share s

        for row in 0 .. error.Rows - 1 do
            if row % 4 <= outline.Dim then
                let weights = found.Row 0
                let values = error.Row row
                let target = weighted.Row 0

                for i in 0 .. target.Length - 1 do
                    target[i] <- weights[i] * values[i]

                if row % 4 = 0 then
                    sums[0] <- sums[0] + Dense.dot weighted 0 error row
                else
                    for b in 0 .. components - 1 do
                        let law = medium.Apply(b, row / 4, Point.Axis(row % 4 - 1))

                        for axis in 0 .. outline.Dim - 1 do
                            if law[axis] <> 0.0 then
                                sums[1] <- sums[1] + modulus * law[axis] * Dense.dot weighted 0 error (4 * b + 1 + axis)

        arena.Release mark

    /// Cells that carry a noticeable share of the error are integrated again with finer rules.
    let errors (work: Work) (fields: Fields) (exact: Comparand) : Errors =
        let model = fields.Model
        let squares = Array.zeroCreate<float>(2 * model.Count)

        let pass (level: int) (wanted: int -> bool) =
            model.Team.Together(fun () ->
                fields.Sweep(
                    work,
                    wanted,
                    Sampler,
                    fun sampler outline e cell field ->
                        Array.Clear(squares, 2 * e, 2)

                        sample model level sampler outline e cell field (fun s ->
                            addErrors outline s sampler exact (Span(squares, 2 * e, 2)))
                )
                |> ignore)

            let totals = Array.init 2 (fun norm -> model.Own |> Array.sumBy (fun e -> squares[2 * e + norm]))
            model.Team.Sum totals
            totals

        work.Report("error norms", 0.0)
        let totals = pass 0 (fun _ -> true)
        let first = Array.copy squares

        let matters (share: float) (size: int -> float) (e: int) =
            size (2 * e) > share * totals[0] || size (2 * e + 1) > share * totals[1]

        pass 1 (matters 2e-3 (Array.get first)) |> ignore
        let final = pass 2 (matters 2e-4 (fun i -> abs (squares[i] - first[i])))
        { L2 = sqrt final[0]; Energy = sqrt (max 0.0 final[1]) }

    /// The area or volume.
    let measure (mesh: Mesh) : float =
        let origin = mesh.Extent.Middle

        let cone (f: int) =
            let rule = BoundaryLoads.ruleOn mesh 1 f

            Seq.init rule.Weights.Length (fun q -> rule.Weights[q] * rule.Normals[q].Dot(rule.Points[q] - origin))
            |> Seq.sum

        let flatCone (f: int) =
            BoundaryLoads.measure mesh f
            * mesh.OutwardFacet(f, mesh.CellAt f).Middle.Normal.Unit.Dot((mesh.Facet f).A - origin)

        (mesh.BoundaryFacets() |> Array.sumBy (fun f -> if mesh.Facet(f).IsAffine then flatCone f else cone f))
        / float mesh.Dim
