namespace Sbfem.Core.Solving

open System
open Sbfem.Core
open Sbfem.Core.Numerics

/// The element matrices of K + σ M with the bubbles condensed out. A bubble has the stiffness 1, the mass μ and the
/// coupling c, so with s = σ ρ size² / modulus a scaled cell has K + s M - Σ s² cᵀ c / (1 + s μ).
module internal ShiftedMatrices =
    let private ofOne (k: Stored) (m: Stored) (s: float) : Stored =
        let arena, n, count, sum = Arena.Scratch, k.Size, m.Size - k.Size, Mat(k.Size, k.Size)

        arena.Scope(fun () ->
            let whole = m.Whole arena
            let coupling, weighted = whole.Part(n, 0, count, n), arena.Mat(count, n)
            k.Whole(arena).CopyTo sum
            Dense.add s (whole.Part(0, 0, n, n)) sum

            for j in 0 .. count - 1 do
                Dense.add (s * s / (1.0 + s * whole[n + j, n + j])) (coupling.RowRange(j, 1)) (weighted.RowRange(j, 1))

            Dense.addInner -1.0 weighted coupling sum)

        Stored.Of sum

    /// The same for a pack, whose first lane is given.
    let private ofPack (k: Stored) (m: Stored) (sOf: int -> float) (target: Span<float>) : unit =
        let arena, n, count = Arena.Scratch, k.Size, m.Size - k.Size
        let mark = arena.CellMark
        let sum, whole, factor = Packs.unset arena n n, Packs.unset arena m.Size m.Size, Packs.unset arena 1 1
        let coupling, weighted = whole.Part(n, 0, count, n), Packs.unset arena count n
        Packs.readUpper (ReadOnlySpan(k.Data).Slice k.Offset) sum
        Packs.readUpper (ReadOnlySpan(m.Data).Slice m.Offset) whole

        for lane in 0 .. Packs.lanes - 1 do
            factor.Set(0, 0, lane, sOf lane)

        Packs.scale factor whole
        Packs.add 1.0 (whole.Part(0, 0, n, n)) sum
        Packs.copy coupling weighted

        for j in 0 .. count - 1 do
            for lane in 0 .. Packs.lanes - 1 do
                factor.Set(0, 0, lane, 1.0 / (1.0 + whole.Get(n + j, n + j, lane)))

            Packs.scale factor (weighted.Row j)

        Packs.addUpper -1.0 weighted.T coupling sum
        Packs.writeUpper sum target
        arena.Release mark

    /// The stiffness's system with those matrices. Cells of one class of similar cells share theirs if they have the same s.
    let private ofCells (dynamics: DynamicSystem) (sigma: float) : ElementSystem =
        let work, model, k, m = dynamics.Work, dynamics.Model, dynamics.Stiffness.System, dynamics.Mass.System
        let own, packs, lanes = model.Own, m.Packs, Packs.lanes
        let ratio (e: int) = m.Scales[e] / k.Scales[e]
        let keyOf (e: int) = Hash.mix (Hash.mix (int64 k.MatrixOf[e]) + int64 (floor (1e11 * log (ratio e) + 0.618)))
        let kinds = Bulk.firsts work (Bulk.init work own.Length (fun i -> keyOf own[i]))
        let examples = Bulk.pick work own (Bulk.number kinds)
        let matrixOf, isPacked = Array.create k.Count -1, Array.zeroCreate k.Count
        let others = Array.init (k.Count - model.Count) (fun i -> k.Matrix(model.Count + i))
        let matrices = Array.append (Array.zeroCreate examples.Length) others
        Bulk.each work own.Length (fun i -> matrixOf[own[i]] <- kinds[i])
        others |> Array.iteri (fun i _ -> matrixOf[model.Count + i] <- examples.Length + i)
        packs.Items |> Array.iter (fun e -> isPacked[e] <- true)
        let room (p: int) = model.Dofs.Length(packs.Span(p)[0]) * (model.Dofs.Length(packs.Span(p)[0]) + 1) / 2 * lanes

        work.Ranges(
            packs.Count,
            64,
            fun first last ->
                let data = GC.AllocateUninitializedArray<float>(Array.sumBy room [| first .. last - 1 |])
                let mutable offset = 0

                for p in first .. last - 1 do
                    let cells = packs.Copy p

                    ofPack
                        (k.Matrix cells[0])
                        (m.Matrix cells[0])
                        (fun lane -> sigma * ratio cells[min lane (cells.Length - 1)])
                        (Span(data, offset, room p))

                    for lane in 0 .. cells.Length - 1 do
                        matrices[matrixOf[cells[lane]]] <-
                            { Data = data; Offset = offset + lane; Size = model.Dofs.Length cells[0]; Lanes = lanes }

                    offset <- offset + room p
        )

        work.Ranges(
            examples.Length,
            16,
            fun first last ->
                for e in examples[first .. last - 1] do
                    if not isPacked[e] then matrices[matrixOf[e]] <- ofOne (k.Matrix e) (m.Matrix e) (sigma * ratio e)
        )

        { k with
            Matrices = matrices
            MatrixOf = matrixOf
            Packs = packs
            PackConnectivities = m.PackConnectivities }

    /// A stiffness with σ times the masses on rigid faces, as further facets.
    let withCarried (dynamics: DynamicSystem) (sigma: float) (system: ElementSystem) : Stiffness =
        let c, stiffness = dynamics.Model.Components, dynamics.Stiffness

        let ofBody (body: RigidBody, facets: int[]) =
            let dofs = fst body.Inertias[0]

            let all =
                dofs
                |> Array.map (fun dof -> dof / c)
                |> Array.distinct
                |> Array.collect (fun node -> Array.init c ((+) (node * c)))

            let column, rows, matrix =
                Indices.inverse dynamics.Model.Size all,
                Mat(body.Inertias.Length, all.Length),
                Mat(all.Length, all.Length)

            body.Inertias
            |> Array.iteri (fun r (_, row) -> Array.iter2 (fun dof part -> rows[r, column[dof]] <- part) dofs row)

            Dense.addInner sigma rows rows matrix
            { Facet = facets[0]; Dofs = all; Matrix = matrix }

        match
            dynamics.Supports.Ties.Rigid |> Array.filter (fun (body, _) -> body.Inertias.Length > 0) |> Array.map ofBody
        with
        | [||] -> { stiffness with System = system }
        | carried ->
            { stiffness with
                System = Stiffness.withFacets dynamics.Work dynamics.Model carried system
                Convection = Array.append stiffness.Convection carried }

    /// K + σ M on the traces.
    let create (dynamics: DynamicSystem) (sigma: float) : Stiffness =
        withCarried dynamics sigma (ofCells dynamics sigma)
