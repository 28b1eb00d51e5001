namespace Sbfem.Core.Elements

open Sbfem.Core
open Sbfem.Core.Numerics

/// How the law changes within an element. In axisymmetry it does so by the weight r, and by the hoop strain u_r / r.
[<NoEquality; NoComparison>]
type internal Variation =
    {
        /// At some points of a sector: the media, and the moduli times the weight.
        Laws: int -> Point[] -> Medium[] * float[]
        HasHoop: bool
        /// The weight at the scaling centre.
        Weight: float
    }

/// E0, E1 and E2 where they depend on ξ, sector by sector. With z_0 = ξ U′ and z_1 = U on a sector's m unknowns,
///     a(u, u) = ∫ ξ^(d - 3) Σ z_αᵀ G_αβ(ξ) z_β dξ.
/// Row 4 q + 2 α + β of a sector's matrix holds G_αβ at radius q, which is m × m.
module internal RingCoefficients =
    /// On the gradients of all components, and last on the hoop strain if there is one.
    let private lawOf (arena: Arena) (d: int) (hasHoop: bool) (medium: Medium) : Mat =
        let count = d * medium.Components
        let law = arena.Mat(count + (if hasHoop then 1 else 0), count + (if hasHoop then 1 else 0))

        for i in 0 .. count - 1 do
            for j in 0 .. count - 1 do
                law[i, j] <- medium.Row(i / d, i % d, j / d)[j % d]

            if hasHoop then
                law[i, count] <-
                    medium.Across.Coupling[if i = 0 then 0
                                           elif i = 3 then 1
                                           else 2]

                law[count, i] <- law[i, count]
                law[count, count] <- medium.Across.Normal

        law

    /// The points at which a sector's facet is sampled.
    let table (outline: Outline) (s: int) : Table =
        outline.Reference(s).Economical(outline.Space.Order + max 2 (Coefficients.extraPoints outline.Facets[s]))

    /// For each point of a table, `rows` rows on [z_0, z_1] that give ξ times the gradients; and |J| times its weight.
    let private slopes (arena: Arena) (outline: Outline) (frames: Frame[]) (table: Table) (rows: int) : Mat * float[] =
        let d, c, p, nodes = outline.Dim, outline.Components, table.Count, table.ByNode.Rows
        let b, measures = arena.Mat(p * rows, 2 * nodes * c), Array.zeroCreate p

        for q in 0 .. p - 1 do
            let jacobian = InverseJacobian.Of frames[q]
            measures[q] <- table.Weights[q] * jacobian.Volume

            for i in 0 .. nodes - 1 do
                let radial = table.ByPoint[q, i] * jacobian.Radial
                let along = table.ByPoint[p + q, i] * jacobian.AlongS + table.ByPoint[2 * p + q, i] * jacobian.AlongT

                for a in 0 .. c - 1 do
                    for axis in 0 .. d - 1 do
                        b[q * rows + a * d + axis, i * c + a] <- radial[axis]
                        b[q * rows + a * d + axis, (nodes + i) * c + a] <- along[axis]

        b, measures

    /// G_αβ at one radius.
    let block (all: Mat) (m: int) (radius: int) (alpha: int) (beta: int) : Mat =
        Mat(all.Data, all.Offset + (4 * radius + 2 * alpha + beta) * all.Stride, m, m, m)

    let ofSector (home: Arena) (outline: Outline) (variation: Variation) (radii: float[]) (s: int) : Mat =
        let arena, own, d, c = Arena.Scratch, table outline s, outline.Dim, outline.Components
        let p, m, rows = own.Count, own.ByNode.Rows * c, d * c + (if variation.HasHoop then 1 else 0)
        let all = home.Unset(4 * radii.Length, m * m)
        let mark, frames = arena.CellMark, own.Points |> Array.map (fun at -> outline.Facets[s].Frame(at.X, at.Y))

        let points =
            Array.init (radii.Length * p) (fun i -> outline.Centre + (outline.Size * radii[i / p]) * frames[i % p].At)

        let (media, moduli), (b, measures) = variation.Laws s points, slopes arena outline frames own rows
        let fluxes, whole = arena.Unset(b.Rows, b.Cols), arena.Unset(2 * m, 2 * m)
        let mutable law = lawOf arena d variation.HasHoop media[0]

        for r in 0 .. radii.Length - 1 do
            for q in 0 .. p - 1 do
                let i = r * p + q

                if i > 0 && not (obj.ReferenceEquals(media[i], media[i - 1])) then
                    law <- lawOf arena d variation.HasHoop media[i]

                for node in 0 .. (if variation.HasHoop then m / 2 - 1 else -1) do
                    b[q * rows + rows - 1, m + 2 * node] <- own.ByPoint[q, node] * radii[r] * outline.Size / points[i].X

                Dense.setProduct
                    (measures[q] * moduli[i] / outline.Modulus)
                    law
                    (b.RowRange(q * rows, rows))
                    (fluxes.RowRange(q * rows, rows))

            Dense.setInner 1.0 b fluxes whole

            for pair in 0..3 do
                whole.Part(pair / 2 * m, pair % 2 * m, m, m).CopyTo(block all m r (pair / 2) (pair % 2))

        arena.Release mark
        all

    /// The element's number of each of a sector's unknowns.
    let unknowns (outline: Outline) (s: int) : int[] =
        let local, c = outline.Local(s).ToArray(), outline.Components
        Array.init (local.Length * c) (fun i -> local[i / c] * c + i % c)

    /// Adds an m × m block into a matrix. An unknown whose place is negative is left out.
    let scatter (places: int[]) (source: Mat) (target: Mat) : unit =
        for i in 0 .. places.Length - 1 do
            if places[i] >= 0 then
                let from = source.Row i
                let into = target.Row places[i]

                for j in 0 .. places.Length - 1 do
                    if places[j] >= 0 then into[places[j]] <- into[places[j]] + from[j]

    /// About a centre on the axis the weight scales with ξ, and the hoop strain as the others do. So the radial equation
    /// is that of a solid, with the coefficients at ξ = 1.
    let aboutAxis (home: Arena) (outline: Outline) (variation: Variation) : Coefficients * int =
        let n = outline.Unknowns
        let e = { E0 = home.Mat(n, n); E1 = home.Mat(n, n); E2 = home.Mat(n, n) }

        for s in 0 .. outline.Sectors - 1 do
            let places, all = unknowns outline s, ofSector home outline variation [| 1.0 |] s

            for target, alpha, beta in [ e.E0, 0, 0; e.E1, 1, 0; e.E2, 1, 1 ] do
                scatter places (block all places.Length 0 alpha beta) target

        e, 3
