namespace Sbfem.Core

open System
open System.Numerics

/// `Doubling` for every lane of a batch, step for step and with the same letters.
module internal BatchDoubling =
    /// The first `count` null modes at the nodes, one to a row.
    let private nullModes (arena: Arena) (batch: CellBatch) (count: int) : Pack =
        let outline, components = batch.Outline, batch.Outline.Components
        let rows = Packs.zeros arena count outline.Unknowns

        for i in 0 .. outline.Unknowns - 1 do
            (spanAt (rows.At(i % components, i)) Packs.lanes).Fill 1.0

        if count > components then
            let positions = Packs.unset arena outline.NodeCount 3

            for s in 0 .. outline.Sectors - 1 do
                let geometry, local =
                    CellBatch.geometry arena batch s (outline.Reference s).Nodes, outline.Local(s).ToArray()

                Slice.each Packs.lanes (fun lane ->
                    for i in 0 .. local.Length - 1 do
                        Triple.Load(geometry, i, 10, lane).Store(positions, local[i], 0, lane))

            // A rotation is linear in the position.
            for r in components .. count - 1 do
                for axis in 0 .. outline.Dim - 1 do
                    let motion = outline.Physics.NullMode(r, Point.Axis axis)

                    for c in 0 .. components - 1 do
                        if motion[c] <> 0.0 then
                            let step = nativeint components * rows.ColumnStep

                            Packs.add
                                motion[c]
                                (positions.T.Row axis)
                                (Pack(rows.At(r, c), 1, positions.Rows, 0n, step))

        rows

    let private shiftConstants
        (arena: Arena)
        (d: float)
        (e: BatchCoefficients)
        (constants: Pack)
        (m: Pack)
        (f: Pack)
        : unit =
        let modes = Packs.orthonormal arena constants (Packs.product arena constants e.E0)
        let g, h = Packs.product arena modes e.E0, Packs.product arena modes e.E1.T
        Packs.add (-0.5 * (d - 1.0)) g h
        Packs.addUpper -1.0 h.T g m
        Packs.addUpper -1.0 g.T h m
        Packs.addProduct -1.0 g.T g f

    /// Turns E2 into X and E1 into F, and writes B.
    let private start (arena: Arena) (d: float) (e: BatchCoefficients) (constants: Pack) (b: Pack) : unit =
        let c, m, f = (d - 2.0) / 2.0, e.E2, e.E1

        if c <> 0.0 then
            Packs.combine 1.0 e.E1 1.0 e.E1.T b
            Packs.combine -c b (c * c) e.E0 b
            Packs.add 1.0 b m

        shiftConstants arena d e constants m f
        Packs.add -c e.E0 f
        Packs.mirror m
        let factors = Packs.zeros arena 2 1

        for lane in 0 .. Packs.lanes - 1 do
            let g = Doubling.cayleyParameter c (BatchCoefficients.ratio m e.E0 lane)
            factors.Set(0, 0, lane, 0.5 * g)
            factors.Set(1, 0, lane, 0.5 / g)

        Packs.scale (factors.Row 0) e.E0
        Packs.scale (factors.Row 1) m
        Packs.combine -0.5 f 0.5 f.T b
        Packs.add 1.0 m b
        Packs.add -1.0 e.E0 b
        Packs.add 1.0 e.E0 m

    let private hasSettled (x: Pack) (y: Pack) (before: Pack) : bool =
        let mutable settled = true

        for i in 0 .. x.Rows - 1 do
            for lane in 0n .. nativeint Vector<float>.Count .. nativeint Packs.lanes - 1n do
                let now = Slice.load (x.At(i, i) +> lane)
                let allowed = Doubling.Settled * (now + Slice.load (y.At(i, i) +> lane))
                settled <- settled && Vector.LessThanOrEqualAll(Slice.load (before.At(0, i) +> lane) - now, allowed)

        settled

    /// Iterates X in place, with A = X + Y. False unless every lane settles.
    let private iterate (arena: Arena) (x: Pack) (y: Pack) (b: Pack) : bool =
        let n = x.Rows
        let wide, before = Packs.unset arena n (3 * n), Packs.unset arena 1 n
        let p, q = wide.Part(0, n, n, n), wide.Part(0, 2 * n, n, n)
        let mutable steps = Doubling.MostSteps
        let mutable settled = false
        Packs.copy x y

        while steps > 0 && not settled do
            steps <- steps - 1
            Packs.combine 1.0 x 1.0 y (wide.Part(0, 0, n, n))
            Packs.copy b.T p
            Packs.copy b q
            Packs.cholesky wide
            Packs.copy x.Diagonal before
            Packs.addUpper -1.0 p.T p x
            settled <- hasSettled x y before

            if not settled then
                Packs.addUpper -1.0 q.T q y
                Packs.setProduct -1.0 p.T q b

        settled

    let private projectNullModes (arena: Arena) (nullModes: Pack) (k: Pack) : unit =
        let q = Packs.orthonormal arena nullModes nullModes
        let w = Packs.product arena q k
        Packs.addProduct -0.5 (Packs.product arena w q.T) q w
        Packs.addUpper -1.0 q.T w k
        Packs.addUpper -1.0 w.T q k

    /// Writes the upper triangles of K, row after row. False if a lane has failed.
    let stiffness (arena: Arena) (batch: CellBatch) (target: Span<float>) : bool =
        let outline, lanes = batch.Outline, Packs.lanes
        let e, n = BatchCoefficients.compute arena batch, outline.Unknowns
        let free, b, k = nullModes arena batch outline.Physics.NullModeCount, Packs.unset arena n n, e.E2
        start arena (float outline.Dim) e (free.Part(0, 0, outline.Components, n)) b
        let mutable sound = iterate arena k e.E0 b
        Packs.mirror k
        Packs.add 0.5 e.E1 k
        Packs.add 0.5 e.E1.T k
        projectNullModes arena free k

        for lane in 0 .. lanes - 1 do
            sound <- sound && Double.IsFinite(k.Get(0, 0, lane))

        Packs.writeUpper k target
        sound
