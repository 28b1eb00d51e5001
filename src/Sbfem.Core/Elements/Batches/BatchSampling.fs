namespace Sbfem.Core.Elements

open System.Numerics
open Sbfem.Core
open Sbfem.Core.Numerics

/// A function on the cells of a batch, at the radii of a rule.
[<NoEquality; NoComparison>]
type internal BatchField =
    {
        Batch: CellBatch
        Radial: Rule
        Rings: BatchRings
        /// components × 1: what the rings leave out.
        Offset: Pack
    }

/// `Sampler` for every lane of a batch. Sample q × radii + r is point q of a table at radius r.
module internal BatchSampling =
    let private place (field: BatchField) (table: Table) (geometry: Pack) (samples: Pack) : unit =
        let batch, radii, weights = field.Batch, field.Radial.At, field.Radial.Weights
        let solid, down, step = batch.Outline.Dim = 3, samples.RowStep, samples.ColumnStep

        Slice.each Packs.lanes (fun lane ->
            let centre, size = Triple.Load(batch.Place, 0, 0, lane), Slice.load (batch.Place.At(0, 3) +> lane)
            let measure = size * (if solid then size * size else size)

            for q in 0 .. table.Count - 1 do
                let ray = Triple.Load(geometry, q, 10, lane).Times size
                let weight = table.Weights[q] * measure * Slice.load (geometry.At(q, 9) +> lane)
                let first = samples.At(0, q * radii.Length) +> lane

                for r in 0 .. radii.Length - 1 do
                    let xi, target = radii[r], first +> nativeint r * step
                    Slice.store target (centre.X + xi * ray.X)
                    Slice.store (target +> down) (centre.Y + xi * ray.Y)
                    Slice.store (target +> 2n * down) (centre.Z + xi * ray.Z)
                    Slice.store (target +> 3n * down) (weights[r] * (if solid then xi * xi else xi) * weight))

    /// One component of the rings, or of their derivatives along the facet, at the first `count` rows of a table.
    let private onFacet
        (arena: Arena)
        (outline: Outline)
        (s: int)
        (c: int)
        (table: Table)
        (count: int)
        (rings: Mat)
        : Pack =
        let local = outline.Local s
        let own, found = arena.Unset(local.Length, rings.Cols), arena.Unset(count, rings.Cols)

        for i in 0 .. local.Length - 1 do
            rings.Row(local[i] * outline.Components + c).CopyTo(own.Row i)

        Dense.setProduct 1.0 (table.ByPoint.RowRange(0, count)) own found
        Packs.ofMat found

    let private alongRays
        (arena: Arena)
        (field: BatchField)
        (s: int)
        (table: Table)
        (geometry: Pack)
        (c: int)
        (samples: Pack)
        : unit =
        let batch, radii, p = field.Batch, field.Radial.At, table.Count
        let step, inverses = samples.ColumnStep, radii |> Array.map (fun xi -> 1.0 / xi)
        let surface = onFacet arena batch.Outline s c table (batch.Outline.Dim * p) field.Rings.U
        let outward = onFacet arena batch.Outline s c table p field.Rings.V

        let down, toS, toT =
            samples.RowStep, nativeint p * surface.RowStep, nativeint ((batch.Outline.Dim - 1) * p) * surface.RowStep

        Slice.each Packs.lanes (fun lane ->
            let scale = Vector<float>.One / Slice.load (batch.Place.At(0, 3) +> lane)
            let offset = Slice.load (field.Offset.At(c, 0) +> lane)

            for q in 0 .. p - 1 do
                let g0 = Triple.Load(geometry, q, 0, lane).Times scale
                let g1 = Triple.Load(geometry, q, 3, lane).Times scale

                let g2 =
                    Triple
                        .Load(geometry, q, 6, lane)
                        .Times(if batch.Outline.Dim = 3 then scale else Vector<float>.Zero)

                let firstOwn, firstRadial = surface.At(q, 0) +> lane, outward.At(q, 0) +> lane
                let firstTarget = samples.At(4 + 4 * c, q * radii.Length) +> lane

                for r in 0 .. radii.Length - 1 do
                    let at, inverse = nativeint r * step, Vector<float> inverses[r]
                    let own, target = firstOwn +> at, firstTarget +> at
                    let alongS, alongT = inverse * Slice.load (own +> toS), inverse * Slice.load (own +> toT)
                    let radial = inverse * Slice.load (firstRadial +> at)
                    Slice.store target (offset + Slice.load own)
                    Slice.store (target +> down) (g0.X * radial + g1.X * alongS + g2.X * alongT)
                    Slice.store (target +> 2n * down) (g0.Y * radial + g1.Y * alongS + g2.Y * alongT)
                    Slice.store (target +> 3n * down) (g0.Z * radial + g1.Z * alongS + g2.Z * alongT))

    /// Rows 0 to 2 hold the points and row 3 their weights; rows 4 + 4c to 7 + 4c the value of component c and its
    /// three derivatives. Everything is in physical space.
    let sample (arena: Arena) (field: BatchField) (s: int) (table: Table) : Mat =
        let components = field.Batch.Outline.Components
        let results = arena.Unset(4 + 4 * components, table.Count * field.Radial.At.Length * Packs.lanes)
        let samples, geometry = Packs.ofMat results, CellBatch.geometry arena field.Batch s table.Points
        let mark = arena.CellMark
        place field table geometry samples

        for c in 0 .. components - 1 do
            alongRays arena field s table geometry c samples
            arena.Release mark

        results
