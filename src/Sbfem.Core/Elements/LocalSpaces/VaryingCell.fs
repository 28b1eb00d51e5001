namespace Sbfem.Core.Elements

open Sbfem.Core
open Sbfem.Core.Numerics

/// Galerkin's method, by quadrature, on a closed cell whose law varies. Its space has polynomials along the rays.
module internal VaryingCell =
    /// A body of revolution moves freely only along its axis.
    let withTrueNullSpace (outline: Outline) (variation: Variation) (cell: ScaledCell) : ScaledCell =
        if variation.HasHoop then
            let isAxial (r: int) =
                Seq.init cell.Size id
                |> Seq.exists (fun i -> cell.Constants[r, i] <> 0.0 && cell.FreeAt i % outline.Components = 1)

            let rows =
                Dense.pick (Arena 0) cell.Constants (Indices.where cell.Constants.Rows isAxial) [| 0 .. cell.Size - 1 |]

            { cell with NullSpace = rows.RowRange(0, Dense.orthonormalise rows 0) }
        else
            cell

    /// Adds the products of the families' functions to the upper triangle of `whole`. `sector` gives a sector's
    /// `RingCoefficients` at the rule's radii.
    let addProducts
        (outline: Outline)
        (cell: ScaledCell)
        (rule: Rule)
        (sector: int -> Mat)
        (all: Family[], starts: int[])
        (whole: Mat)
        : unit =
        let arena, n = Arena.Scratch, cell.Size

        let mark, pairs =
            arena.CellMark,
            [| for a in 0 .. all.Length - 1 do
                   for b in a .. all.Length - 1 -> a, b |]

        let radials = all |> Array.map (fun family -> Array.map family.Radial rule.At)

        let isNodal =
            all
            |> Array.map (fun family ->
                family.Traces.Rows = n && family.Traces[0, 0] = 1.0 && family.Traces[n - 1, n - 1] = 1.0)

        let factors, placeOf =
            arena.Unset(pairs.Length, 4 * rule.At.Length), Indices.inverse outline.Unknowns (Array.init n cell.FreeAt)

        let blockOf (a: int, b: int) = whole.Part(starts[a], starts[b], all[a].Traces.Rows, all[b].Traces.Rows)

        let targets =
            pairs |> Array.map (fun (a, b) -> if isNodal[a] && isNodal[b] then blockOf (a, b) else arena.Mat(n, n))

        for q in 0 .. rule.At.Length - 1 do
            let weight = rule.Weights[q] * pown rule.At[q] (outline.Dim - 3)

            for pair in 0 .. pairs.Length - 1 do
                let struct (u, du), struct (v, dv) = radials[fst pairs[pair]][q], radials[snd pairs[pair]][q]
                factors[pair, 4 * q] <- weight * du * dv
                factors[pair, 4 * q + 1] <- weight * du * v
                factors[pair, 4 * q + 2] <- weight * u * dv
                factors[pair, 4 * q + 3] <- weight * u * v

        for s in 0 .. outline.Sectors - 1 do
            let inner, places = arena.CellMark, RingCoefficients.unknowns outline s |> Array.map (Array.get placeOf)
            let blocks, m = Dense.product arena factors (sector s), places.Length

            for pair in 0 .. pairs.Length - 1 do
                RingCoefficients.scatter
                    places
                    (Mat(blocks.Data, blocks.Offset + pair * blocks.Stride, m, m, m))
                    targets[pair]

            arena.Release inner

        for (a, b), nodal in Array.zip pairs targets do
            if not (isNodal[a] && isNodal[b]) then
                let left = if isNodal[a] then nodal else Dense.product arena all[a].Traces nodal

                if isNodal[b] then
                    Dense.add 1.0 left (blockOf (a, b))
                else
                    Dense.addProduct 1.0 left (Dense.transpose arena all[b].Traces) (blockOf (a, b))

        arena.Release mark

    let create
        (home: Arena)
        (outline: Outline)
        (cell: ScaledCell)
        (space: LocalSpace)
        (variation: Variation)
        : ILocalCell =
        let products (all: Family[]) (starts: int[]) =
            let rule = Gauss.legendre (2 + PolynomialCell.radialDegree outline space)
            let whole = home.Mat(Array.last starts, Array.last starts)

            if space.IsDuffy then
                DuffyProducts.add outline variation rule (all, starts) whole
            else
                let sector = RingCoefficients.ofSector Arena.Scratch outline variation rule.At
                addProducts outline cell rule sector (all, starts) whole

            whole

        PolynomialCell.createWith (Some products) home outline (withTrueNullSpace outline variation cell) space
