namespace Sbfem.Core.Elements

open Sbfem.Core
open Sbfem.Core.Numerics

/// The coefficient matrices of a scaled cell, from the paper's equations (6) and (9), with a material D put in:
///
///     E0 = ∫ B1ᵀ D B1 |J|    is the paper's E11
///     E1 = ∫ B2ᵀ D B1 |J|    is its E12, and E1ᵀ its E21, as they stand in equations (12) and (15)
///     E2 = ∫ B2ᵀ D B2 |J|    is its E22
[<Struct; NoEquality; NoComparison>]
type internal Coefficients = { E0: Mat; E1: Mat; E2: Mat }

module internal Coefficients =
    /// J⁻¹ is rational on a distorted facet, and needs more points the more |J| varies: `spread` is its range as a ratio.
    /// Each further point divides the error by ((√spread + 1) / (√spread - 1))².
    let pointsForSpread (spread: float) : int =
        if spread < 1.05 then 3
        elif spread < 1.5 then 4
        elif spread < 2.1 then 5
        elif spread < 3.0 then 6
        elif spread < 4.0 then 7
        else 12

    let private lattices: Point[][] =
        [| for corners in 2..4 do
               for n in [ 1; 3 ] ->
                   Facet.lattice corners n |> Array.map (fun (i, j) -> Point(float i / float n, float j / float n)) |]

    /// Where that range is measured. On a warped quadrilateral |J| is bilinear, so the corners settle it.
    let spreadPoints (corners: int) (isCurved: bool) : Point[] = lattices[2 * corners - (if isCurved then 3 else 4)]

    /// Gauss points in each direction beyond the order.
    let extraPoints (facet: Facet) : int =
        if facet.IsAffine then
            1
        else
            let mutable least = infinity
            let mutable most = 0.0

            for at in spreadPoints facet.Corners facet.IsCurved do
                let frame = facet.Frame(at.X, at.Y)
                let volume = abs (frame.At.Dot frame.Normal)
                least <- min least volume
                most <- max most volume

            pointsForSpread (most / least)

    /// Row (a, b) and column (i, j): the flux of component a along axis i for a slope of component b along axis j.
    let private lawOf (arena: Arena) (outline: Outline) (s: int) : Mat =
        let c, d, medium = outline.Components, outline.Dim, outline.Medium s
        let law = arena.Unset(c * c, d * d)

        for pair in 0 .. c * c - 1 do
            for i in 0 .. d - 1 do
                let row = medium.Row(pair / c, i, pair % c)

                for j in 0 .. d - 1 do
                    law[pair, i * d + j] <- outline.Share s * row[j]

        law

    /// Row (a, b) and column (α d + β) p + q hold weight × |J| gα · D(a, b) gβ at point q, where the g are the rows of J⁻¹.
    let private couplings (arena: Arena) (outline: Outline) (s: int) (points: Point[]) (weights: float[]) : Mat =
        let d, p = outline.Dim, points.Length
        let plain, weighted, outer = arena.Unset(9, p), arena.Unset(9, p), arena.Unset(d * d, d * d * p)

        for q in 0 .. p - 1 do
            let jacobian = InverseJacobian.Of(outline.Facets[s].Frame(points[q].X, points[q].Y))

            for alpha in 0 .. d - 1 do
                let g = jacobian[alpha]

                for i in 0 .. d - 1 do
                    plain[3 * alpha + i, q] <- g[i]
                    weighted[3 * alpha + i, q] <- weights[q] * jacobian.Volume * g[i]

        for i in 0 .. d - 1 do
            for alpha in 0 .. d - 1 do
                for beta in 0 .. d - 1 do
                    let target = outer.Part(i * d, (alpha * d + beta) * p, d, p)
                    Dense.scaleColumns false (plain.RowRange(3 * alpha + i, 1)) (weighted.RowRange(3 * beta, d)) target

        Dense.product arena (lawOf arena outline s) outer

    /// The one point and weight that stand for an affine sector.
    let origin: Point[] = [| Point.Zero |]
    let unitWeight: float[] = [| 1.0 |]

    /// On an affine facet B1 = g0 N and B2 = g0 (-η·∇N) + g1 ∂N/∂s + g2 ∂N/∂t with constant g, so the blocks are sums of
    /// reference matrices. Row t c² + (a, b) holds that of Et, with column i m + j for the nodes i and j.
    let private affine (arena: Arena) (outline: Outline) (s: int) : Mat =
        let coupled, d = couplings arena outline s origin unitWeight, outline.Dim
        let pairs = coupled.Rows
        let weights = arena.Mat(3 * pairs, 16)

        for pair in 0 .. pairs - 1 do
            weights[pair, 0] <- coupled[pair, 0]

            for alpha in 0 .. d - 1 do
                weights[pairs + pair, 4 * alpha + 4] <- coupled[pair, alpha * d]

                for beta in 0 .. d - 1 do
                    weights[2 * pairs + pair, 4 * alpha + beta + 5] <- coupled[pair, alpha * d + beta]

        Dense.product arena weights (outline.Reference s).Products

    /// The same blocks by quadrature.
    let private general (arena: Arena) (outline: Outline) (s: int) : Mat =
        let table = outline.Reference(s).Economical(outline.Space.Order + extraPoints outline.Facets[s])

        let coupled, d, p, m =
            couplings arena outline s table.Points table.Weights, outline.Dim, table.Count, table.ByNode.Rows

        let blocks, tested = arena.Packed(3 * coupled.Rows, m * m), arena.Unset(coupled.Rows * m, d * p)

        // Et = ∫ Σ φα coupling(α, β) φβᵀ, where φ0 = N and the others are its slopes.
        let integrate (t: int) (firstAlpha: int, lastAlpha: int) (firstBeta: int, lastBeta: int) =
            for pair in 0 .. coupled.Rows - 1 do
                for beta in firstBeta..lastBeta do
                    for alpha in firstAlpha..lastAlpha do
                        Dense.scaleColumns
                            (alpha > firstAlpha)
                            (coupled.Part(pair, (alpha * d + beta) * p, 1, p))
                            (table.ByNode.Part(0, alpha * p, m, p))
                            (tested.Part(pair * m, beta * p, m, p))

            let first, count = firstBeta * p, (lastBeta - firstBeta + 1) * p
            let target = Mat(blocks.Data, blocks.Offset + t * tested.Rows * m, tested.Rows, m, m)

            Dense.setProduct
                1.0
                (tested.Part(0, first, tested.Rows, count))
                (table.ByPoint.RowRange(first, count))
                target

        integrate 0 (0, 0) (0, 0)
        integrate 1 (1, d - 1) (0, 0)
        integrate 2 (1, d - 1) (1, d - 1)
        blocks

    let private scatter (outline: Outline) (s: int) (blocks: Mat) (target: Mat) : unit =
        let local = outline.Local s
        let c = outline.Components

        for pair in 0 .. c * c - 1 do
            let a, b = pair / c, pair % c

            for i in 0 .. local.Length - 1 do
                let row = target.Row(local[i] * c + a)
                let own = blocks.Row(pair).Slice(i * local.Length, local.Length)

                for j in 0 .. local.Length - 1 do
                    row[local[j] * c + b] <- row[local[j] * c + b] + own[j]

    let compute (home: Arena) (outline: Outline) : Coefficients =
        let n, pairs = outline.Unknowns, outline.Components * outline.Components
        let e, arena = { E0 = home.Mat(n, n); E1 = home.Mat(n, n); E2 = home.Mat(n, n) }, Arena.Scratch
        let mark = arena.CellMark

        for s in 0 .. outline.Sectors - 1 do
            let blocks = if outline.Facets[s].IsAffine then affine arena outline s else general arena outline s
            scatter outline s (blocks.RowRange(0, pairs)) e.E0
            scatter outline s (blocks.RowRange(pairs, pairs)) e.E1
            scatter outline s (blocks.RowRange(2 * pairs, pairs)) e.E2
            arena.Release mark

        e
