namespace Sbfem.Core.Elements

open System.Numerics
open Microsoft.FSharp.NativeInterop
open Sbfem.Core
open Sbfem.Core.Numerics

/// `Coefficients` for every lane of a batch.
[<Struct; NoEquality; NoComparison>]
type internal BatchCoefficients = { E0: Pack; E1: Pack; E2: Pack }

module internal BatchCoefficients =
    /// The law with row j and column (i, a, b): the flux of component a along i for a slope of component b along j.
    let private lawByAxes (arena: Arena) (batch: CellBatch) : Pack =
        let d, c, given = batch.Outline.Dim, batch.Outline.Components, batch.Law
        let law = Packs.unset arena d (d * c * c)

        for i in 0 .. d - 1 do
            for a in 0 .. c - 1 do
                let byComponent = Pack(given.At(3 * a + i, 0), d, c, given.ColumnStep, 3n * given.ColumnStep)
                Packs.copy byComponent (law.Part(0, (i * c + a) * c, d, c))

        law

    /// Row αp + q and column (β, a, b) hold weight × |J| gα · D(a, b) gβ at point q of `geometry`, for β below `betas`.
    let private couplings (arena: Arena) (law: Pack) (geometry: Pack) (weights: float[]) (betas: int) : Mat =
        let d, p, pairs, step = law.Rows, geometry.Rows, law.Cols / law.Rows, geometry.ColumnStep
        let result, weighted = arena.Unset(d * p, betas * pairs * Packs.lanes), Packs.unset arena d 3
        let coupled, flux = Packs.ofMat result, Packs.unset arena betas law.Cols
        let down = nativeint p * coupled.RowStep

        for q in 0 .. p - 1 do
            let gradients = Pack(geometry.At(q, 0), d, d, 3n * step, step)

            Slice.each Packs.lanes (fun lane ->
                let factor = weights[q] * Slice.load (geometry.At(q, 9) +> lane)

                for beta in 0 .. betas - 1 do
                    Triple.Load(geometry, q, 3 * beta, lane).Times(factor).Store(weighted, beta, 0, lane))

            Packs.setProduct 1.0 (weighted.Part(0, 0, betas, d)) law flux

            if pairs = 1 then
                Packs.setProduct 1.0 gradients flux.T (Pack(coupled.At(q, 0), d, betas, down, step))
            else
                for beta in 0 .. betas - 1 do
                    let byAxis = Pack(flux.At(beta, 0), d, pairs, nativeint pairs * step, step)
                    Packs.setProduct 1.0 gradients byAxis (Pack(coupled.At(q, beta * pairs), d, pairs, down, step))

        result

    /// Adds an affine sector, whose couplings are constant; see `Coefficients.affine`.
    let private addAffine (outline: Outline) (s: int) (coupled: Pack) (e: BatchCoefficients) : unit =
        let products, c, d = outline.Reference(s).Products, outline.Components, outline.Dim
        let nodes = outline.Local s
        let e0, e1, e2, step = e.E0.At(0, 0), e.E1.At(0, 0), e.E2.At(0, 0), nativeint products.Stride
        let rowStep, columnStep, m, withE2 = e.E0.RowStep, e.E0.ColumnStep, nodes.Length, e.E2.Rows > 0
        use table = fixed &products.Data[products.Offset]
        use local = fixed nodes

        for pair in 0 .. c * c - 1 do
            Slice.each Packs.lanes (fun lane ->
                let inline coupling (alpha: int) (beta: int) =
                    if alpha < d && beta * c * c < coupled.Cols then
                        Slice.load (coupled.At(alpha, beta * c * c + pair) +> lane)
                    else
                        Vector<float>.Zero

                let g0 = Triple(coupling 0 0, coupling 0 1, coupling 0 2)
                let g1 = Triple(coupling 1 0, coupling 1 1, coupling 1 2)
                let g2 = Triple(coupling 2 0, coupling 2 1, coupling 2 2)
                let first = nativeint (pair / c) * rowStep + nativeint (pair % c) * columnStep + lane

                for i in 0 .. m - 1 do
                    let row = first + nativeint (NativePtr.get local i * c) * rowStep

                    for j in 0 .. m - 1 do
                        let at = row + nativeint (NativePtr.get local j * c) * columnStep
                        let own = table +> nativeint (i * m + j)

                        let inline plus (product: nativeint) (by: Vector<float>) (sum: Vector<float>) =
                            Vector.MultiplyAddEstimate(Vector<float>(peek (own +> product * step)), by, sum)

                        Slice.store (e0 +> at) (Slice.load (e0 +> at) |> plus 0n g0.X)
                        Slice.store (e1 +> at) (Slice.load (e1 +> at) |> plus 4n g0.X |> plus 8n g1.X |> plus 12n g2.X)

                        if withE2 then
                            let inPlane =
                                Slice.load (e2 +> at) |> plus 5n g0.X |> plus 6n g0.Y |> plus 9n g1.X |> plus 10n g1.Y

                            if d = 2 then
                                Slice.store (e2 +> at) inPlane
                            else
                                let across = inPlane |> plus 7n g0.Z |> plus 11n g1.Z
                                Slice.store (e2 +> at) (across |> plus 13n g2.X |> plus 14n g2.Y |> plus 15n g2.Z))

    /// Adds a sector's blocks to a matrix. They have a row for each pair of nodes, and a column for each of components.
    let private scatter (outline: Outline) (s: int) (blocks: Pack) (target: Pack) : unit =
        let local = outline.Local s
        let c, lanes = outline.Components, Packs.lanes

        for i in 0 .. local.Length - 1 do
            for j in 0 .. local.Length - 1 do
                for a in 0 .. c - 1 do
                    let from, into = blocks.At(i * local.Length + j, a * c), target.At(local[i] * c + a, local[j] * c)
                    Slice.each (c * lanes) (fun at -> Slice.add (into +> at) (Slice.load (from +> at)))

    /// Adds a sector by quadrature, as products of `Table.Pairs` with the couplings at all points.
    let private addWarped
        (arena: Arena)
        (outline: Outline)
        (s: int)
        (table: Table)
        (coupled: Mat)
        (e: BatchCoefficients)
        : unit =
        let pairs, p, d = table.Pairs.Value, table.Count, outline.Dim
        let blocks = arena.Unset(pairs.Rows, outline.Components * outline.Components * Packs.lanes)

        // Takes `count` values of α from the given one on.
        let integrate (alpha: int) (count: int) (beta: int) =
            (if beta = 2 then Dense.addProduct else Dense.setProduct)
                1.0
                (pairs.Part(0, (3 * beta + alpha) * p, pairs.Rows, count * p))
                (coupled.Part(alpha * p, beta * blocks.Cols, count * p, blocks.Cols))
                blocks

        integrate 0 1 0
        scatter outline s (Packs.ofMat blocks) e.E0
        integrate 1 (d - 1) 0
        scatter outline s (Packs.ofMat blocks) e.E1

        if e.E2.Rows > 0 then
            for beta in 1 .. d - 1 do
                integrate 1 (d - 1) beta

            scatter outline s (Packs.ofMat blocks) e.E2

    let private sum (arena: Arena) (batch: CellBatch) (withE2: bool) : BatchCoefficients =
        let outline, n, betas = batch.Outline, batch.Outline.Unknowns, (if withE2 then batch.Outline.Dim else 1)

        let e =
            { E0 = Packs.zeros arena n n
              E1 = Packs.zeros arena n n
              E2 = Packs.zeros arena (if withE2 then n else 0) n }

        let law = lawByAxes arena batch
        let mark = arena.CellMark

        for s in 0 .. outline.Sectors - 1 do
            match CellBatch.extraPoints arena batch s with
            | 1 ->
                let coupled =
                    couplings
                        arena
                        law
                        (CellBatch.geometry arena batch s Coefficients.origin)
                        Coefficients.unitWeight
                        betas

                addAffine outline s (Packs.ofMat coupled) e
            | extra ->
                let table = outline.Reference(s).Economical(outline.Space.Order + extra)
                let coupled = couplings arena law (CellBatch.geometry arena batch s table.Points) table.Weights betas
                addWarped arena outline s table coupled e

            arena.Release mark

        e

    let compute (arena: Arena) (batch: CellBatch) : BatchCoefficients = sum arena batch true

    /// E0 and E1, which are all that is needed once K is known. E2 has no rows.
    let radial (arena: Arena) (batch: CellBatch) : BatchCoefficients = sum arena batch false

    /// The greatest ratio of two diagonals in one lane, and at least 1.
    let ratio (above: Pack) (below: Pack) (lane: int) : float =
        let mutable most = 1.0

        for i in 0 .. above.Rows - 1 do
            most <- System.Double.MaxNative(most, above.Get(i, i, lane) / below.Get(i, i, lane))

        most
