namespace Sbfem.Core.Elements

open System
open Sbfem.Core
open Sbfem.Core.Numerics

/// K for every lane of a batch.
module internal BatchStiffness =
    /// The null vectors at the nodes, one to a row.
    let private nullSpace (arena: Arena) (outline: Outline) (positions: Pack) : Pack =
        let components, count = outline.Components, outline.Physics.NullSpaceSize
        let rows = Packs.zeros arena count outline.Unknowns

        for i in 0 .. outline.Unknowns - 1 do
            (spanAt (rows.At(i % components, i)) Packs.lanes).Fill 1.0

        // A rotation is linear in the position.
        for r in components .. count - 1 do
            for axis in 0 .. outline.Dim - 1 do
                let motion = outline.Physics.NullVector(r, Point.Axis axis)

                for c in 0 .. components - 1 do
                    if motion[c] <> 0.0 then
                        let step = nativeint components * rows.ColumnStep
                        Packs.add motion[c] (positions.T.Row axis) (Pack(rows.At(r, c), 1, positions.Rows, 0n, step))

        rows

    let private projectNullSpace (arena: Arena) (nullSpace: Pack) (k: Pack) : unit =
        let q = Packs.orthonormal arena nullSpace nullSpace
        let w = Packs.product arena q k
        Packs.addProduct -0.5 (Packs.product arena w q.T) q w
        Packs.addUpper -1.0 q.T w k
        Packs.addUpper -1.0 w.T q k

    /// Deflation pays once a third of the modes are known.
    let private deflated (arena: Arena) (batch: CellBatch) (e: BatchCoefficients) (positions: Pack) : Pack option =
        match
            batch.Medium
            |> Option.map (fun medium ->
                HarmonicPolynomials.upTo medium batch.Outline.Dim (CellBatch.exactDegree batch))
        with
        | Some known when 3 * known.Degrees.Length >= e.E0.Rows && known.Degrees.Length <= e.E0.Rows ->
            BatchDeflation.stiffness arena batch.Outline.Dim e known positions
        | _ -> None

    /// Writes the upper triangles of K, row after row. False if a lane has failed.
    let compute (arena: Arena) (batch: CellBatch) (target: Span<float>) : bool =
        let outline, e, positions =
            batch.Outline, BatchCoefficients.compute arena batch, CellBatch.positions arena batch

        let free = nullSpace arena outline positions

        let found =
            match deflated arena batch e positions with
            | Some k ->
                Packs.mirror k
                Some k
            | None when BatchDoubling.solve arena outline.Dim e (free.Part(0, 0, outline.Components, free.Cols)) 1.0 ->
                Some e.E2
            | None -> None

        match found with
        | None -> false
        | Some k ->
            projectNullSpace arena free k
            Packs.writeUpper k target
            let mutable sum = 0.0

            for lane in 0 .. Packs.lanes - 1 do
                sum <- sum + k.Get(0, 0, lane)

            Double.IsFinite sum
