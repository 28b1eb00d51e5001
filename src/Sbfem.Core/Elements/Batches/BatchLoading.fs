namespace Sbfem.Core.Elements

open System.Numerics
open Sbfem.Core
open Sbfem.Core.Numerics

/// `Loading` and `Interior.SolveParticular` for every lane of a batch. Row r of a result belongs to row r + 2 there.
module internal BatchLoading =
    /// F(ξ) = Σ ξ^r row r, from so many Gauss points along the rays, for a modulus of 1.
    let forces (arena: Arena) (batch: CellBatch) (source: Density) (count: int) (points: Point[]) : Pack =
        let outline, lanes, radii = batch.Outline, Packs.lanes, (Gauss.legendre count).At
        let sampled = arena.Mat(count, outline.Unknowns * lanes)
        let mark, total = arena.CellMark, Packs.ofMat sampled

        for s in 0 .. outline.Sectors - 1 do
            let table = outline.Reference(s).Gauss(outline.Space.Order + 2)
            let geometry, width = CellBatch.geometry arena batch s table.Points, count * lanes
            let values = arena.Unset(outline.Components, table.Count * width)

            for lane in 0 .. lanes - 1 do
                let centre, size = CellBatch.point batch.Place 0 0 lane, batch.Place.Get(0, 3, lane)

                for q in 0 .. table.Count - 1 do
                    let ray = size * CellBatch.point geometry q 10 lane

                    for r in 0 .. count - 1 do
                        points[q * width + r * lanes + lane] <- centre + radii[r] * ray

            source points values

            for c in 0 .. outline.Components - 1 do
                let weighted = Mat(values.Data, values.Offset + c * values.Stride, table.Count, width, width)
                let own, moments = Packs.ofMat weighted, arena.Unset(table.ByNode.Rows, width)

                Slice.each lanes (fun lane ->
                    let size = Slice.load (batch.Place.At(0, 3) +> lane)

                    for q in 0 .. table.Count - 1 do
                        let weight: Vector<float> =
                            table.Weights[q] * size * size * Slice.load (geometry.At(q, 9) +> lane)

                        for r in 0 .. count - 1 do
                            Slice.store (own.At(q, r) +> lane) (weight * Slice.load (own.At(q, r) +> lane)))

                Dense.setProduct 1.0 (table.ByNode.Part(0, 0, moments.Rows, table.Count)) weighted moments
                let local = outline.Local s

                for i in 0 .. local.Length - 1 do
                    Packs.add 1.0 ((Packs.ofMat moments).Row i) (total.T.Row(local[i] * outline.Components + c))

            arena.Release mark

        Quadrature.toMonomials radii sampled
        total

    /// The b_r and the w_r = b_r E0, from b_r (K - E1ᵀ + (d + r) E0) = F_r. The symmetric part of that matrix is definite.
    let respond (arena: Arena) (d: int) (e: BatchCoefficients) (k: Pack) (forces: Pack) : Pack * Pack =
        let n = k.Rows
        let b, both = Packs.unset arena forces.Rows n, Packs.unset arena n (n + 1)
        let square, right = both.Part(0, 0, n, n), both.Part(0, n, n, 1)

        for r in 0 .. forces.Rows - 1 do
            Packs.combine 1.0 k -1.0 e.E1 square
            Packs.add (float (d + r)) e.E0 square
            Packs.copy (forces.Row r).T right
            Packs.eliminate both
            Packs.copy right.T (b.Row r)

        b, Packs.product arena b e.E0
