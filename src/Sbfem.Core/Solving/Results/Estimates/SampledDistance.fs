namespace Sbfem.Core.Solving

open System
open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Elements
open Sbfem.Core.Model

/// The distance in energy between two solutions on the same elements, by quadrature. Both are sampled at the same
/// (ξ, η), so no point has to be located, and no digits cancel.
module internal SampledDistance =
    /// The lower solution's gradients are kept for so many numbers at a time.
    [<Literal>]
    let private Kept = 4_000_000

    let private tableOf (model: DiscreteModel) (order: int) (f: int) : Table =
        model.Space.Reference(model.Mesh.Loops.Length f).Economical(order + 1)

    /// The panels toward the facets that an element needs: the error of a short facet dies away within its length.
    let private outerPanels (model: DiscreteModel) (e: int) : int =
        let mesh, order = model.Mesh, float model.Space.Order
        let mutable shortest = infinity

        for f in model.FacetsOf e do
            let loop = mesh.Loops.Span f

            for i in 0 .. loop.Length - 1 do
                shortest <- min shortest (mesh.Points[loop[i]] - mesh.Points[loop[(i + 1) % loop.Length]]).Length

        let highestExponent = 3.0 * order * mesh.Reach(model.FacetsOf e, model.Places[e]) / shortest
        Math.Clamp(int (ceil (Math.Log(highestExponent / (0.8 * (order + 2.0) ** 2.0), 4.0))), 0, 4)

    let private radialRule (model: DiscreteModel) (extent: Extent) (outer: int) : Rule =
        let n = model.Space.Order + 2

        match extent with
        | Closed when outer = 0 -> Gauss.withPower n (model.Mesh.Dim - 1)
        | Closed -> Quadrature.graded (n - 1) 0 outer
        | Open -> Quadrature.graded (max 5 (n / 2 + 1)) 12 (outer + 1)
        | Exterior ->
            let inverse = Quadrature.graded (max 5 (n / 2 + 1)) 2 (outer + 1)

            { At = inverse.At |> Array.map (fun s -> 1.0 / s)
              Weights = Array.map2 (fun s w -> w / (s * s)) inverse.At inverse.Weights }

    /// One sector's samples: the rows of `Sampler.Results`, with entry (row, i) at First + row × Down + i × Along.
    [<Struct; NoEquality; NoComparison>]
    type private Samples =
        {
            Data: float[]
            First: int
            Down: int
            Along: int
            /// The steps in i from one point of the facet to the next, and from one radius to the next.
            ByPoint: int
            ByRadius: int
        }

    let private ofSampler (sampler: Sampler) (table: Table) : Samples =
        let found = sampler.Results

        { Data = found.Data
          First = found.Offset
          Down = found.Stride
          Along = 1
          ByPoint = 1
          ByRadius = table.Count }

    /// Calls `take e s samples` for each sector of the wanted elements, which all have one rule.
    let private visit
        (work: Work)
        (solution: DiscreteFunction)
        (order: int)
        (rule: Rule)
        (elements: int[])
        (take: int -> int -> Samples -> unit)
        : unit =
        let model = solution.Model

        let single (sampler: Sampler) (outline: Outline) (e: int) (field: CellField) =
            Arena.Scratch.Scope(fun () ->
                let rings = field.Rings Arena.Scratch rule.At

                for s in 0 .. outline.Sectors - 1 do
                    let table = tableOf model order (outline.FacetId s)
                    sampler.Sample(outline, s, table, rule, field, rings)
                    take e s (ofSampler sampler table))

        let batch (field: BatchField) =
            for s in 0 .. field.Batch.Outline.Sectors - 1 do
                Arena.Scratch.Scope(fun () ->
                    let found =
                        BatchSampling.sample
                            Arena.Scratch
                            field
                            s
                            (tableOf model order (field.Batch.Outline.FacetId s))

                    for lane in 0 .. field.Batch.Count - 1 do
                        { Data = found.Data
                          First = found.Offset + 3 * found.Stride + lane
                          Down = found.Stride
                          Along = Packs.lanes
                          ByPoint = rule.At.Length
                          ByRadius = 1 }
                        |> take (field.Batch.Cell lane) s)

        if elements[0] >= model.Mesh.CellCount then
            work.Each(
                elements.Length,
                fun i ->
                    solution.With(
                        elements[i],
                        fun prepared field -> single (Sampler()) prepared.Outline elements[i] field
                    )
            )
        else
            let wanted = Indices.inverse model.Count elements

            { Begin = fun _ -> Sampler()
              Radii = Radii.Fixed rule
              Batch = fun _ field -> batch field
              Single = fun sampler outline e _ field -> single sampler outline e field }
            |> ElementLoop.run work solution (fun e -> wanted[e] >= 0)
            |> ignore

    /// Adds the squared distances of some elements with one rule to `squares`.
    let private addSquares
        (work: Work)
        (low: DiscreteFunction, high: DiscreteFunction)
        (rule: Rule)
        (squares: float[])
        (elements: int[])
        : unit =
        let model, materials = high.Model, high.Model.Setup.Materials
        let order, d, components, radii = model.Space.Order, model.Mesh.Dim, model.Components, rule.At.Length
        let pointsOf (e: int) (s: int) = (tableOf model order (model.FacetsOf(e)[s])).Count
        let sectors, room = Array.zeroCreate<int> model.Count, pown (order + 1) (d - 1) * radii * d * components
        let mutable total = 0

        for e in elements do
            sectors[e] <- total
            total <- total + model.FacetsOf(e).Length

        let kept = Buffers.ArrayPool<float>.Shared.Rent(total * room)

        // Writes, for each point and radius in turn, the gradients less those that were kept.
        let subtract (isFirst: bool) (e: int) (s: int) (found: Samples) =
            let start, points = (sectors[e] + s) * room, pointsOf e s

            for row in 0 .. d * components - 1 do
                let first = found.First + (2 + 4 * (row / d) + row % d) * found.Down
                let mutable at = start + row * points * radii

                for q in 0 .. points - 1 do
                    for r in 0 .. radii - 1 do
                        let value = found.Data[first + (q * found.ByPoint + r * found.ByRadius) * found.Along]
                        kept[at] <- if isFirst then value else value - kept[at]
                        at <- at + 1

        let integrate (e: int) (s: int) (found: Samples) =
            subtract false e s found
            let cell, start, points = model.CellOf(e, s), (sectors[e] + s) * room, pointsOf e s

            // Where the law varies, that in the middle of the sector is near enough for an estimate.
            let medium, modulus =
                if model.Setup.Varies cell then
                    let rim = model.Mesh.Facet(model.FacetsOf(e)[s]).Middle.At

                    let middle =
                        if (model.Extent e).IsExterior then
                            0.99 * rim + 0.01 * model.Mesh.Centres[cell]
                        else
                            0.3 * model.Places[e] + 0.7 * rim

                    let media, moduli = LocalMaterial.laws model.Setup cell [| middle |]
                    media[0], moduli[0] * model.Setup.Weight middle
                else
                    materials.Medium cell, materials.Modulus[cell]

            for i in 0 .. d * components - 1 do
                for j in i .. d * components - 1 do
                    let law = medium.Row(i / d, i % d, j / d)[j % d]
                    let a, b = start + i * points * radii, start + j * points * radii
                    let mutable sum = 0.0

                    for q in 0 .. (if law = 0.0 then -1 else points - 1) do
                        for r in 0 .. radii - 1 do
                            let weight =
                                found.Data[found.First + (q * found.ByPoint + r * found.ByRadius) * found.Along]

                            sum <- sum + weight * kept[a + q * radii + r] * kept[b + q * radii + r]

                    squares[e] <- squares[e] + (if i = j then 1.0 else 2.0) * modulus * law * sum

        visit work low order rule elements (subtract true)
        visit work high order rule elements integrate
        Buffers.ArrayPool<float>.Shared.Return kept

    /// a(d, d) on some owned elements, for d = high - low; zero on the others.
    let squares (work: Work) (low: DiscreteFunction) (high: DiscreteFunction) (elements: int[]) : float[] =
        let model, found = high.Model, Array.zeroCreate high.Model.Count

        for (extent, outer), own in elements |> Array.groupBy (fun e -> model.Extent e, outerPanels model e) do
            let rule, d = radialRule model extent outer, model.Mesh.Dim
            let each = pown (model.Space.Order + 1) (d - 1) * rule.At.Length * d * model.Components
            let sectors = own |> Array.averageBy (fun e -> float (model.FacetsOf(e).Length))

            Array.chunkBySize (max 64 (int (float Kept / sectors) / each)) own
            |> Array.iter (addSquares work (low, high) rule found)

        Array.map (max 0.0) found
