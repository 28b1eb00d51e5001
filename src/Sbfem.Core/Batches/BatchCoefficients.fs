namespace Sbfem.Core

open System.Numerics

/// `Coefficients` for every lane of a batch.
[<Struct; NoEquality; NoComparison>]
type internal BatchCoefficients = { E0: Pack; E1: Pack; E2: Pack }

module internal BatchCoefficients =
    /// Adds the block of components a and b from an affine sector. Entry (α, β) of `coupling` is |J| gα · D(a, b) gβ.
    let private addAffine (outline: Outline) (s: int) (a: int) (b: int) (coupling: Pack) (e: BatchCoefficients) : unit =
        let local = outline.Local(s).ToArray()
        let products, components = outline.Reference(s).Products, outline.Components
        let e0, e1, e2, step = e.E0.At(0, 0), e.E1.At(0, 0), e.E2.At(0, 0), nativeint products.Stride
        let rowStep, columnStep = e.E0.RowStep, e.E0.ColumnStep
        use table = fixed &products.Data[products.Offset]

        Slice.each Packs.lanes (fun lane ->
            let g0 = Triple.Load(coupling, 0, 0, lane)
            let g1 = Triple.Load(coupling, 1, 0, lane)
            let g2 = Triple.Load(coupling, 2, 0, lane)

            for i in 0 .. local.Length - 1 do
                let row = nativeint (local[i] * components + a) * rowStep + lane

                for j in 0 .. local.Length - 1 do
                    let at = row + nativeint (local[j] * components + b) * columnStep
                    let own = table +> nativeint (i * local.Length + j)

                    let inline term (product: nativeint) (by: Vector<float>) =
                        Vector<float>(peek (own +> product * step)) * by

                    Slice.add (e0 +> at) (term 0n g0.X)
                    Slice.add (e1 +> at) (term 4n g0.X + term 8n g1.X + term 12n g2.X)

                    Slice.add
                        (e2 +> at)
                        ((term 5n g0.X + term 6n g0.Y + term 7n g0.Z)
                         + (term 9n g1.X + term 10n g1.Y + term 11n g1.Z)
                         + (term 13n g2.X + term 14n g2.Y + term 15n g2.Z)))

    /// Writes weight × |J| gα · D(a, b) gβ at point q of `geometry` to entry (α, β) of `coupling`.
    let private couple (law: Pack) (geometry: Pack) (q: int) (weight: float) (coupling: Pack) : unit =
        Slice.each Packs.lanes (fun lane ->
            let factor = weight * Slice.load (geometry.At(q, 9) +> lane)

            for beta in 0..2 do
                let g = Triple.Load(geometry, q, 3 * beta, lane).Times factor

                let flux =
                    Triple(
                        Triple.Load(law, 0, 0, lane).Dot g,
                        Triple.Load(law, 1, 0, lane).Dot g,
                        Triple.Load(law, 2, 0, lane).Dot g
                    )

                for alpha in 0..2 do
                    Slice.store (coupling.At(alpha, beta) +> lane) (Triple.Load(geometry, q, 3 * alpha, lane).Dot flux))

    /// The same block by quadrature, as products of `Table.Pairs` with the couplings at all points.
    let private addWarped
        (arena: Arena)
        (outline: Outline)
        (s: int)
        (a: int)
        (b: int)
        (table: Table)
        (couplings: Mat)
        (e: BatchCoefficients)
        : unit =
        let local = outline.Local s
        let pairs, p, components = table.Pairs.Value, table.Count, outline.Components
        let blocks = arena.Mat(pairs.Rows, 3 * Packs.lanes)

        // E0 takes the pair (0, 0), E1 the pairs (1, 0) and (2, 0), and E2 those of 1 and 2.
        for struct (target, pair, count) in
            [| struct (0, 0, 1); struct (1, 3, 1); struct (1, 6, 1); struct (2, 4, 2); struct (2, 7, 2) |] do
            Dense.addProduct
                1.0
                (pairs.Part(0, pair * p, pairs.Rows, count * p))
                (couplings.RowRange(pair * p, count * p))
                (blocks.Part(0, target * Packs.lanes, pairs.Rows, Packs.lanes))

        let sums = Packs.ofMat blocks

        for i in 0 .. local.Length - 1 do
            for j in 0 .. local.Length - 1 do
                let row, column, own = local[i] * components + a, local[j] * components + b, i * local.Length + j

                Slice.each Packs.lanes (fun lane ->
                    Slice.add (e.E0.At(row, column) +> lane) (Slice.load (sums.At(own, 0) +> lane))
                    Slice.add (e.E1.At(row, column) +> lane) (Slice.load (sums.At(own, 1) +> lane))
                    Slice.add (e.E2.At(row, column) +> lane) (Slice.load (sums.At(own, 2) +> lane)))

    let private origin = [| Point.Zero |]

    let compute (arena: Arena) (batch: CellBatch) : BatchCoefficients =
        let outline, n = batch.Outline, batch.Outline.Unknowns
        let e = { E0 = Packs.zeros arena n n; E1 = Packs.zeros arena n n; E2 = Packs.zeros arena n n }
        let mark = arena.Mark

        for s in 0 .. outline.Sectors - 1 do
            let extra = CellBatch.extraPoints arena batch s
            let table = if extra = 1 then None else Some(outline.Reference(s).Gauss(outline.Space.Order + extra))
            let geometry = CellBatch.geometry arena batch s (if extra = 1 then origin else table.Value.Points)
            // Row (3α + β) p + q holds entry (α, β) at point q.
            let couplings = arena.Unset(9 * geometry.Rows, Packs.lanes)
            let rows = Packs.ofMat couplings
            let step = nativeint geometry.Rows * rows.RowStep

            for a in 0 .. outline.Components - 1 do
                for b in 0 .. outline.Components - 1 do
                    for q in 0 .. geometry.Rows - 1 do
                        let weight = if extra = 1 then 1.0 else table.Value.Weights[q]

                        couple
                            (batch.Law.Part(3 * a, 3 * b, 3, 3))
                            geometry
                            q
                            weight
                            (Pack(rows.At(q, 0), 3, 3, 3n * step, step))

                    match table with
                    | None -> addAffine outline s a b (Pack(rows.At(0, 0), 3, 3, 3n * step, step)) e
                    | Some rule -> addWarped arena outline s a b rule couplings e

            arena.Release mark

        e

    /// The greatest ratio of two diagonals in one lane, and at least 1.
    let ratio (above: Pack) (below: Pack) (lane: int) : float =
        let mutable most = 1.0

        for i in 0 .. above.Rows - 1 do
            most <- System.Double.MaxNative(most, above.Get(i, i, lane) / below.Get(i, i, lane))

        most
