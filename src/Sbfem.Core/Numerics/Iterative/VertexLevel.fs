namespace Sbfem.Core.Numerics

open System
open Microsoft.FSharp.NativeInterop
open Sbfem.Core

/// The step from a high-order system down to its vertices. Node i has the unknowns from i × Components on.
[<NoEquality; NoComparison>]
type internal VertexLevel =
    {
        Components: int
        /// nodes × vertices: linear interpolation, P
        Interpolation: Sparse
        /// The node that each vertex is, ascending.
        Nodes: int[]
        /// False if some other nodes count as vertices too, so that equal elements may interpolate differently.
        IsPlain: bool
        /// The motions that cost no energy, as vertex unknowns × motions.
        Modes: Mat
    }

module internal VertexLevel =
    let inline private addRows (components: int) (weights: Sparse) (x: Ptr) (y: Ptr) (first: int) (last: int) : unit =
        let start = weights.Pattern.Start
        use columns = fixed weights.Pattern.Items
        use values = fixed weights.Values

        for i in first .. last - 1 do
            let target = entry y components i 0
            let mutable sum0 = 0.0
            let mutable sum1 = 0.0
            let mutable sum2 = 0.0

            for j in start[i] .. start[i + 1] - 1 do
                let weight, source = NativePtr.get values j, entry x components (NativePtr.get columns j) 0
                sum0 <- sum0 + weight * peek source
                if components > 1 then sum1 <- sum1 + weight * peek (source +> 1n)
                if components > 2 then sum2 <- sum2 + weight * peek (source +> 2n)

            poke target (peek target + sum0)
            if components > 1 then poke (target +> 1n) (peek (target +> 1n) + sum1)
            if components > 2 then poke (target +> 2n) (peek (target +> 2n) + sum2)

    /// y += W x for each of up to three components.
    let addProduct (work: Work) (components: int) (weights: Sparse) (x: float[]) (y: float[]) : unit =
        if x.Length < weights.Columns * components || y.Length < weights.Rows * components then
            invalidOp "The vectors are too short."

        work.Ranges(
            weights.Rows,
            4096,
            fun first last ->
                use source = fixed x
                use target = fixed y

                match components with
                | 1 -> addRows 1 weights source target first last
                | 2 -> addRows 2 weights source target first last
                | _ -> addRows 3 weights source target first last
        )

    /// The rows and columns of P that belong to an element, for all components.
    let private localInterpolation (arena: Arena) (level: VertexLevel) (fine: int[]) (coarse: int[]) : Mat =
        let p, c, local = level.Interpolation, level.Components, arena.Mat(fine.Length, coarse.Length)

        for i in 0 .. fine.Length - 1 do
            for j in p.Pattern.Start[fine[i] / c] .. p.Pattern.Start[fine[i] / c + 1] - 1 do
                local.Add(i, Array.IndexOf(coarse, p.Pattern.Items[j] * c + i % c), p.Values[j])

        local

    /// The linear map from the upper triangle of K to that of Pᵀ K P.
    let private triangleMap (p: Mat) : Sparse =
        let n, m = p.Rows, p.Cols
        let users = Array.init m (fun a -> Indices.where n (fun i -> p[i, a] <> 0.0))

        let pairs =
            [| for a in 0 .. m - 1 do
                   for b in a .. m - 1 -> a, b |]

        Sparse.build Work.Serial pairs.Length (n * (n + 1) / 2) (fun r row ->
            let a, b = pairs[r]

            for i in users[a] do
                for j in users[b] do
                    row.Add(Stored.Place(n, min i j, max i j), p[i, a] * p[j, b]))

    let private mapPack (map: Sparse) (fine: Stored) (target: Mat) : unit =
        let start, items, lanes = map.Pattern.Start, map.Pattern.Items, fine.Lanes

        for r in 0 .. map.Rows - 1 do
            for lane in 0 .. Numerics.Vector<float>.Count .. lanes - 1 do
                let mutable sum = Numerics.Vector<float>.Zero

                for j in start[r] .. start[r + 1] - 1 do
                    sum <-
                        sum
                        + map.Values[j] * Numerics.Vector.LoadUnsafe &fine.Data[fine.Offset + items[j] * lanes + lane]

                Numerics.Vector.StoreUnsafe(sum, &target[r, lane])

    /// Pᵀ A P, element by element, once for each distinct matrix.
    let restrict (work: Work) (given: ElementSystem) (level: VertexLevel) : ElementSystem =
        let system = if level.IsPlain then given else ElementSystem.unshared work given
        let c, lanes = level.Components, Packs.lanes
        let fineOf = Bulk.init work (level.Nodes.Length * c) (fun i -> level.Nodes[i / c] * c + i % c)
        let coarseOf = Indices.inverse system.Size fineOf
        let dofs = Bulk.filtered work system.Count id system.Dofs (fun dof -> coarseOf[dof])
        let matrices, example = Array.zeroCreate system.Matrices.Length, Array.create system.Matrices.Length -1

        for e in system.Sequence do
            example[system.MatrixOf[e]] <- e

        let interpolation (arena: Arena) (e: int) = localInterpolation arena level (system.Dofs.Copy e) (dofs.Copy e)

        let project (first: int) (last: int) =
            let home, arena = Arena 10000, Arena.Scratch

            for m in first .. last - 1 do
                if example[m] >= 0 && (system.Matrices[m].Lanes = 0 || not level.IsPlain) then
                    arena.Scope(fun () ->
                        let local = interpolation arena example[m]
                        let target = home.Packed(local.Cols, local.Cols)
                        Dense.setInner 1.0 local (Dense.product arena (system.Matrices[m].Whole arena) local) target
                        matrices[m] <- Stored.Of target)

        let maps = Memo<Sparse>()

        let projectPacks (first: int) (last: int) =
            let home = Arena 10000

            for pack in first .. last - 1 do
                let elements = system.Packs.Span pack
                let e = elements[0]
                let map = maps.Get(system.PackConnectivities[pack], fun () -> triangleMap (interpolation (Arena 0) e))
                let target = home.Packed(map.Rows, lanes)
                mapPack map (system.Matrix e) target

                for lane in 0 .. elements.Length - 1 do
                    matrices[system.MatrixOf[elements[lane]]] <-
                        { Data = target.Data; Offset = target.Offset + lane; Size = dofs.Length e; Lanes = lanes }

        work.Ranges(system.Packs.Count, 512, projectPacks)
        work.Ranges(matrices.Length, Math.Clamp(matrices.Length / 16, 1, 1024), project)

        { system with
            Size = fineOf.Length
            Dofs = dofs
            Matrices = matrices
            Held = Bulk.pick work system.Held fineOf }
