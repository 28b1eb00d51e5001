namespace Sbfem.Core.Elements

open Sbfem.Core
open Sbfem.Core.Numerics

/// `ScaledMass` and `CellMass` for every lane of a batch, with a density of 1.
module internal BatchMass =
    /// ∫ Nᵀ N |J|, on all unknowns.
    let private boundary (arena: Arena) (batch: CellBatch) : Pack =
        let outline = batch.Outline
        let c, mass = outline.Components, Packs.zeros arena outline.Unknowns outline.Unknowns
        let mark = arena.CellMark

        for s in 0 .. outline.Sectors - 1 do
            let extra = min (CellBatch.extraPoints arena batch s) 4
            let table = outline.Reference(s).Economical(outline.Space.Order + extra + min 1 (extra - 1))
            let p, m, geometry = table.Count, table.ByNode.Rows, CellBatch.geometry arena batch s table.Points
            let weights = arena.Mat(p, Packs.lanes)

            for q in 0 .. p - 1 do
                Packs.add table.Weights[q] (geometry.Part(q, 9, 1, 1)) ((Packs.ofMat weights).Row q)

            let blocks = Packs.ofMat (Dense.product arena (table.Pairs.Value.Part(0, 0, m * m, p)) weights)
            let local = outline.Local(s).ToArray()

            Slice.each Packs.lanes (fun lane ->
                for i in 0 .. m - 1 do
                    for j in 0 .. m - 1 do
                        for a in 0 .. c - 1 do
                            Slice.add
                                (mass.At(local[i] * c + a, local[j] * c + a) +> lane)
                                (Slice.load (blocks.At(i * m + j, 0) +> lane)))

            arena.Release mark

        mass

    /// `Bubbles.nodalValues`
    let private nodalValues (arena: Arena) (batch: CellBatch) (degree: int) : Pack =
        let c, positions, all =
            batch.Outline.Components, CellBatch.positions arena batch, Bubbles.monomials batch.Outline.Dim degree

        let rows = Packs.zeros arena (all.Length * c) batch.Outline.Unknowns

        for j in 0 .. all.Length - 1 do
            let x, y, z = all[j]

            Slice.each Packs.lanes (fun lane ->
                for i in 0 .. positions.Rows - 1 do
                    let mutable value = System.Numerics.Vector<float>.One

                    for factor in 0 .. x + y + z - 1 do
                        value <-
                            value
                            * Slice.load (
                                positions.At(
                                    i,
                                    (if factor < x then 0
                                     elif factor < x + y then 1
                                     else 2)
                                )
                                +> lane
                            )

                    for a in 0 .. c - 1 do
                        Slice.store (rows.At(j * c + a, i * c + a) +> lane) value)

        rows

    /// The greatest sum of the squares of the entries in any lane.
    let private greatestSquare (a: Pack) : float =
        let mutable most = 0.0

        for lane in 0 .. System.Numerics.Vector<float>.Count .. Packs.lanes - 1 do
            let mutable sum = System.Numerics.Vector<float>.Zero

            for i in 0 .. a.Rows - 1 do
                for j in 0 .. a.Cols - 1 do
                    let entry = Slice.load (a.At(i, j) +> nativeint lane)
                    sum <- sum + entry * entry

            for i in 0 .. System.Numerics.Vector<float>.Count - 1 do
                most <- max most sum[i]

        most

    /// `Modes.mass`, into `mass`. False if it does not converge.
    let private ofTraces (arena: Arena) (d: float) (e: BatchCoefficients) (k: Pack) (rim: Pack) (mass: Pack) : bool =
        let n, both = k.Rows, Packs.unset arena k.Rows (2 * k.Rows)
        let highest = Seq.init Packs.lanes (BatchCoefficients.ratio k e.E0) |> Seq.averageBy log |> exp
        let gamma, square = sqrt (0.5 * d * (0.5 * d + 1.5 * highest)), both.Part(0, 0, n, n)
        let mutable power = both.Part(0, n, n, n)
        let mutable spare = square
        Packs.combine 1.0 k -1.0 e.E1.T square
        Packs.add (0.5 * d + gamma) e.E0 square
        Packs.copy e.E0 power
        Packs.eliminate both
        Packs.setProduct 1.0 rim power spare
        Packs.setUpper (2.0 * gamma) power.T spare mass
        Packs.combine (-2.0 * gamma) power 0.0 power power
        Packs.addDiagonal 1.0 power
        let mutable left = 40

        while left > 0 do
            Packs.mirror mass
            Packs.setProduct 1.0 mass power spare
            Packs.addUpper 1.0 power.T spare mass

            if greatestSquare power < 1e-6 then
                left <- -1
            else
                let last = power
                Packs.setProduct 1.0 last last spare
                power <- spare
                spare <- last
                left <- left - 1

        Packs.mirror mass
        left < 0

    /// Each row times (K - E1ᵀ + (shift + its power) E0)⁻¹, in place.
    let private resolve
        (arena: Arena)
        (e: BatchCoefficients)
        (k: Pack)
        (runs: (float * int * int)[])
        (shift: float)
        (rows: Pack)
        : unit =
        let n, mark = k.Rows, arena.CellMark

        for power, first, count in runs do
            let both, own = Packs.unset arena n (n + count), rows.Part(first, 0, count, n)
            Packs.combine 1.0 k -1.0 e.E1 (both.Part(0, 0, n, n))
            Packs.add (shift + power) e.E0 (both.Part(0, 0, n, n))
            Packs.copy own.T (both.Part(0, n, n, count))
            Packs.eliminate both
            Packs.copy (both.Part(0, n, n, count)).T own
            arena.Release mark

    let private ofLane (arena: Arena) (pack: Pack) (lane: int) : Mat =
        let found = arena.Packed(pack.Rows, pack.Cols)

        for i in 0 .. pack.Rows - 1 do
            for j in 0 .. pack.Cols - 1 do
                found[i, j] <- pack.Get(i, j, lane)

        found

    /// The matrices, and each lane's bubbles, which lie in `kept`. None if a lane has failed.
    let compute
        (arena: Arena)
        (kept: Arena)
        (batch: CellBatch)
        (k: Pack)
        (powers: float[])
        (purpose: MassUse)
        : (Pack * Bubbles[]) option =
        let n, d, raw = k.Rows, float batch.Outline.Dim, powers.Length

        let e, rim, whole =
            BatchCoefficients.radial arena batch, boundary arena batch, Packs.zeros arena (n + raw) (n + raw)

        let mass, runs = whole.Part(0, 0, n, n), { Powers = powers; Forces = Mat() }.Runs

        if ofTraces arena d e k rim mass then
            let b = Packs.product arena (nodalValues arena batch (int (Array.last powers) - 2)) rim
            resolve arena e k runs (d - 2.0) b
            let w, pulled = Packs.product arena b e.E0, Packs.product arena b mass
            resolve arena e k runs d pulled
            let coupling = Packs.product arena pulled e.E0
            let energies, mixed = Packs.product arena w b.T, Packs.product arena coupling b.T
            let own, mixing = Packs.unset arena raw raw, Packs.unset arena raw raw

            for p, top, height in runs do
                for q, left, width in runs do
                    let block (pack: Pack) = pack.Part(top, left, height, width)
                    Packs.combine (1.0 / (p + q + d - 2.0)) (block energies) 0.0 (block energies) (block energies)
                    Packs.combine (1.0 / (p + q + d)) (block mixed) (1.0 / (p + q + d)) (block mixed.T) (block own)

            let ofCell (lane: int) =
                let mark, rows = arena.CellMark, kept.Packed(raw, raw)

                Bubbles.mix
                    arena
                    1e-12
                    (ofLane arena energies lane)
                    (if purpose.IsProducts then None else Some(ofLane arena own lane))
                    rows

                arena.Release mark

                for i in 0 .. raw - 1 do
                    for j in 0 .. raw - 1 do
                        mixing.Set(i, j, lane, rows[i, j])

                { Powers = powers
                  Mixing = rows
                  Terms = ofLane kept b lane
                  Duals = (if purpose.IsLoads then ofLane kept w lane else Mat()) }

            let bubbles = Array.init Packs.lanes ofCell
            Packs.setProduct 1.0 coupling.T mixing.T (whole.Part(0, n, n, raw))
            Packs.setProduct 1.0 (Packs.product arena mixing own) mixing.T (whole.Part(n, n, raw, raw))
            Some(whole, bubbles)
        else
            None
