namespace Sbfem.Core.Elements

open System.Runtime.Intrinsics
open Sbfem.Core
open Sbfem.Core.Numerics

/// The matrix of a Duffy space on a closed cell whose law varies, by sum factorisation: first along each ray for every
/// pair of radial functions, and then over the facet, as one product with a table. Family 0 holds the constants, and
/// the others all nodal functions. `VaryingCell.addProducts` gives the same for any families, several times more slowly.
module internal DuffyProducts =
    /// The pairs of families a ≤ b, and their radial factors at the points of a rule.
    [<NoEquality; NoComparison>]
    type private Radials =
        {
            Pairs: (int * int)[]
            /// A row for each point, with column 4 pair + 2 α + β, where α and β are 0 for ξ ρ′ and 1 for ρ.
            Factors: Mat
        }

    let private known: Memo<Radials> = Memo<Radials>()

    let private radials (d: int) (rule: Rule) (all: Family[]) : Radials =
        let compute () =
            let pairs =
                [| for a in 0 .. all.Length - 1 do
                       for b in a .. all.Length - 1 -> a, b |]

            let factor (r: int) (column: int) =
                let a, b = pairs[column / 4]
                let struct (u, du), struct (v, dv) = all[a].Radial rule.At[r], all[b].Radial rule.At[r]

                rule.Weights[r]
                * pown rule.At[r] (d - 3)
                * (if column % 4 < 2 then du else u)
                * (if column % 2 = 0 then dv else v)

            { Pairs = pairs; Factors = Mat.Init(rule.At.Length, 4 * pairs.Length, factor) }

        known.Get(2 * all.Length + d - 2, compute)

    /// Adds moments[q, 4 pair + kind] × entries[e] to couplings[row, pair c² + e], for the pairs from `first` on.
    let inline private spread
        (moments: Mat, q: int, kind: int)
        (entries: float[], first: int)
        (couplings: Mat, row: int)
        : unit =
        let count, from = entries.Length, &&moments[q, kind]
        use given = fixed entries
        let mutable into = &&couplings[row, first * count]

        for pair in first .. moments.Cols / 4 - 1 do
            let moment = peek (from +> nativeint (4 * pair))

            for e in 0n .. 4n .. nativeint count - 4n do
                Vector256.Store(Vector256.Load(into +> e) + moment * Vector256.Load(given +> e), into +> e)

            if count % 4 = 1 then
                let last = nativeint count - 1n
                poke (into +> last) (peek (into +> last) + moment * peek (given +> last))

            into <- into +> nativeint count

    /// Adds what one medium gives at point q of the facet. `moments` has a row for each point, and `couplings` one for
    /// each column of `Table.Pairs`. The first `families` pairs have a constant, which has no slope along the facet.
    let private addGradients
        (medium: Medium)
        (jacobian: inref<InverseJacobian>)
        (d: int, families: int)
        (moments: Mat, q: int)
        (fluxes: Point[], entries: float[])
        (couplings: Mat)
        : unit =
        let c, p = medium.Components, couplings.Rows / 9

        for beta in 0 .. d - 1 do
            let slope = jacobian[beta]

            for a in 0 .. c - 1 do
                for b in 0 .. c - 1 do
                    fluxes[a * c + b] <- medium.Apply(a, b, slope)

            for alpha in 0 .. d - 1 do
                let g = jacobian[alpha]

                for e in 0 .. fluxes.Length - 1 do
                    entries[e] <- g.Dot fluxes[e]

                spread
                    (moments, q, 2 * min alpha 1 + min beta 1)
                    (entries, (if alpha = 0 then 0 else families))
                    (couplings, (3 * beta + alpha) * p + q)

    /// The same for the hoop strain u_r / r. Rows p + q and 2 p + q of `moments` have the further factors ξ / r and its square.
    let private addHoop
        (across: AcrossPlane, jacobian: InverseJacobian)
        (moments: Mat, q: int)
        (entries: float[])
        (couplings: Mat)
        : unit =
        let p, law = couplings.Rows / 9, across.Coupling
        System.Array.Clear entries

        for slope in 0..1 do
            let g = jacobian[slope]
            entries[0] <- law.X * g.X + law.Z * g.Y
            entries[1] <- law.Z * g.X + law.Y * g.Y
            spread (moments, p + q, 2 + slope) (entries, 0) (couplings, 3 * slope * p + q)
            entries[2] <- entries[1]
            entries[1] <- 0.0
            spread (moments, p + q, 2 * slope + 1) (entries, 0) (couplings, slope * p + q)
            entries[2] <- 0.0

        entries[0] <- across.Normal
        spread (moments, 2 * p + q, 3) (entries, 0) (couplings, q)

    /// For each column of `Table.Pairs` and each pair of families and components, the integral along the ray.
    let private alongRays
        (arena: Arena)
        (outline: Outline, s: int, table: Table)
        (variation: Variation)
        (radii: float[], factors: Mat, families: int)
        : Mat =
        let p, c, count = table.Count, outline.Components, radii.Length
        let jacobians, points = Array.zeroCreate<InverseJacobian> p, Array.zeroCreate (count * p)

        for q in 0 .. p - 1 do
            let frame = outline.Facets[s].Frame(table.Points[q].X, table.Points[q].Y)
            jacobians[q] <- InverseJacobian.Of frame

            for r in 0 .. count - 1 do
                points[r * p + q] <- outline.Centre + (outline.Size * radii[r]) * frame.At

        let media, moduli = variation.Laws s points
        let weights = arena.Unset(count, (if variation.HasHoop then 3 * p else p))
        let mutable isUniform = true

        for r in 0 .. count - 1 do
            for q in 0 .. p - 1 do
                weights[r, q] <- table.Weights[q] * jacobians[q].Volume * moduli[r * p + q] / outline.Modulus
                isUniform <- isUniform && obj.ReferenceEquals(media[r * p + q], media[0])

                if variation.HasHoop then
                    let hoop = radii[r] * outline.Size / points[r * p + q].X
                    weights[r, p + q] <- hoop * weights[r, q]
                    weights[r, 2 * p + q] <- hoop * hoop * weights[r, q]

        let couplings, moments = arena.Mat(9 * p, factors.Cols / 4 * c * c), arena.Unset(weights.Cols, factors.Cols)

        let fluxes, entries, together =
            Array.zeroCreate (c * c), Array.zeroCreate (c * c), (if isUniform then count else 1)

        for r in 0..together .. count - 1 do
            Dense.setInner 1.0 (weights.RowRange(r, together)) (factors.RowRange(r, together)) moments

            for q in 0 .. p - 1 do
                addGradients
                    media[r * p + q]
                    &jacobians[q]
                    (outline.Dim, families)
                    (moments, q)
                    (fluxes, entries)
                    couplings

                if variation.HasHoop then
                    addHoop (media[r * p + q].Across, jacobians[q]) (moments, q) entries couplings

        couplings

    /// Adds a c × c block, which lies in a row from some place on.
    let inline private addBlock (c: int) (source: float[], from: int) (whole: Mat) (row: int) (column: int) : unit =
        let target, first = whole.Data, whole.Offset + row * whole.Stride + column

        for a in 0 .. c - 1 do
            for b in 0 .. c - 1 do
                let at = first + a * whole.Stride + b
                target[at] <- target[at] + source[from + a * c + b]

    let private addSector
        (arena: Arena)
        (outline: Outline, s: int, table: Table)
        (pairs: (int * int)[], starts: int[])
        (couplings: Mat)
        (whole: Mat)
        : unit =
        let d, c, p, m, families = outline.Dim, outline.Components, table.Count, table.ByNode.Rows, starts.Length - 1
        let split = families * c * c
        let ofConstants, ofNodes = arena.Mat(m, split), arena.Mat(m * m, couplings.Cols - split)

        // A constant has no slopes along the facet.
        for beta in 0 .. d - 1 do
            Dense.addProduct
                1.0
                (table.ByNode.Part(0, beta * p, m, p))
                (couplings.Part(3 * beta * p, 0, p, split))
                ofConstants

            Dense.addProduct
                1.0
                (table.Pairs.Value.Part(0, 3 * beta * p, m * m, d * p))
                (couplings.Part(3 * beta * p, split, d * p, ofNodes.Cols))
                ofNodes

        let local = outline.Local s

        for j in 0 .. m - 1 do
            for b in 0 .. families - 1 do
                let from = ofConstants.Offset + j * ofConstants.Stride + b * c * c
                addBlock c (ofConstants.Data, from) whole 0 (if b = 0 then 0 else starts[b] + local[j] * c)

        for pair in families .. pairs.Length - 1 do
            let top, left = starts[fst pairs[pair]], starts[snd pairs[pair]]

            for i in 0 .. m - 1 do
                for j in 0 .. m - 1 do
                    let from = ofNodes.Offset + (i * m + j) * ofNodes.Stride + (pair - families) * c * c
                    addBlock c (ofNodes.Data, from) whole (top + local[i] * c) (left + local[j] * c)

    /// Adds the products of all functions to the blocks on and above the diagonal of `whole`.
    let add (outline: Outline) (variation: Variation) (rule: Rule) (all: Family[], starts: int[]) (whole: Mat) : unit =
        let arena, own = Arena.Scratch, radials outline.Dim rule all
        let mark = arena.CellMark

        for s in 0 .. outline.Sectors - 1 do
            let sector = outline, s, RingCoefficients.table outline s

            addSector
                arena
                sector
                (own.Pairs, starts)
                (alongRays arena sector variation (rule.At, own.Factors, all.Length))
                whole

            arena.Release mark
