namespace Sbfem.Core

open System.Numerics

/// `Coefficients` for every lane of a batch.
[<Struct; NoEquality; NoComparison>]
type internal BatchCoefficients = { E0: Pack; E1: Pack; E2: Pack }

module internal BatchCoefficients =
    /// Adds the block of components a and b from one sector. Entry (α, β) of `coupling` is |J| gα · D(a, b) gβ.
    let private addBlock (outline: Outline) (s: int) (a: int) (b: int) (coupling: Pack) (e: BatchCoefficients) : unit =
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

    let compute (arena: Arena) (batch: CellBatch) : BatchCoefficients =
        let outline, n = batch.Outline, batch.Outline.Unknowns
        let e = { E0 = Packs.zeros arena n n; E1 = Packs.zeros arena n n; E2 = Packs.zeros arena n n }
        let fluxes, coupling, duals = Packs.zeros arena 3 3, Packs.zeros arena 3 3, batch.Duals

        for s in 0 .. outline.Sectors - 1 do
            let gradients = Pack(duals.At(s, 0), 3, 3, 3n * duals.ColumnStep, duals.ColumnStep)

            for a in 0 .. outline.Components - 1 do
                for b in 0 .. outline.Components - 1 do
                    Packs.setProduct 1.0 (batch.Law.Part(3 * a, 3 * b, 3, 3)) gradients.T fluxes
                    Packs.setProduct 1.0 gradients fluxes coupling
                    Packs.scale (duals.Part(s, 9, 1, 1)) coupling
                    addBlock outline s a b coupling e

        e

    /// The greatest ratio of two diagonals in one lane, and at least 1.
    let ratio (above: Pack) (below: Pack) (lane: int) : float =
        let mutable most = 1.0

        for i in 0 .. above.Rows - 1 do
            most <- System.Double.MaxNative(most, above.Get(i, i, lane) / below.Get(i, i, lane))

        most
