namespace Sbfem.Core

open System

/// One process's elements, summed. A held unknown has the identity's row.
[<Sealed>]
type internal SharedMatrix
    (work: Work, nodes: SharedNodes, halo: IHalo, system: ElementSystem, coordinates: unit -> float[]) =
    let c = nodes.Components
    let terms = Sparse.assembleBlocks work c system

    interface ISharedMatrix with
        member _.Nodes = nodes
        member _.Coordinates() = coordinates ()

        member _.CountEntries() =
            // The others' terms of a row may lie in any columns.
            let received =
                Array.init nodes.Rows (fun i ->
                    if i < nodes.OwnedRows then 0.0 else float (c * terms.Pattern.Length(i / c)))

            halo.Collect received
            let inside, outside = Array.zeroCreate nodes.OwnedRows, Array.zeroCreate nodes.OwnedRows
            let others = int (min 2_000_000_000L ((nodes.AllNodes - int64 nodes.Owned) * int64 c))

            Bulk.each work nodes.OwnedRows (fun i ->
                let mutable own = 0

                for column in terms.Pattern.Span(i / c) do
                    if column < nodes.Owned then own <- own + c

                inside[i] <- min nodes.OwnedRows (own + 1 + int received[i])
                outside[i] <- min others (c * terms.Pattern.Length(i / c) - own + int received[i]))

            struct (inside, outside)

        member _.ForEachRow(add: Action<int64, int, int64[], float[]>) =
            let widest = c * (Seq.init terms.Rows terms.Pattern.Length |> Seq.fold max 1)
            let columns, values = Array.zeroCreate widest, Array.zeroCreate widest

            for node in 0 .. terms.Rows - 1 do
                let first, count = terms.Pattern.Start[node], terms.Pattern.Length node
                // Ascending columns are inserted without a search.
                let blocks = Array.init count ((+) first)
                Array.Sort(blocks |> Array.map (fun j -> nodes.RowOf(c * terms.Pattern.Items[j])), blocks)

                for a in 0 .. c - 1 do
                    for k in 0 .. c * count - 1 do
                        let j = blocks[k / c]
                        columns[k] <- nodes.RowOf(c * terms.Pattern.Items[j]) + int64 (k % c)
                        values[k] <- terms.Values[(j * c + k % c) * c + a]

                    add.Invoke(nodes.RowOf(node * c + a), c * count, columns, values)

            for dof in Indices.where nodes.OwnedRows (Array.get system.Held) do
                add.Invoke(nodes.RowOf dof, 1, [| nodes.RowOf dof |], [| 1.0 |])

/// The cycle of `Multigrid` on several processes: each smooths on its own elements, and the solver inverts the level of the
/// vertices. Between its steps all vectors are zero at the ghosts. `coordinates` gives those of some nodes.
/// It must be disposed of on all processes.
[<Sealed>]
type internal SharedMultigrid
    (
        work: Work,
        processes: Communicator,
        solver: IShellSolver,
        nodes: SharedNodes * ElementOperator,
        vertices: VertexLevel * SharedNodes,
        coordinates: int[] -> float[],
        degree: int
    ) =
    let (fine, elements), (level, coarse) = nodes, vertices
    let system, owned, isLinear = elements.System, fine.OwnedRows, coarse.AllNodes = fine.AllNodes
    let halo, coarseHalo = processes.Natively(fun () -> solver.Connect fine, solver.Connect coarse)
    let clearGhosts (x: float[]) : unit = Array.Clear(x, owned, fine.Rows - owned)

    let inverse, coarseHeld =
        let restricted = if isLinear then system else VertexLevel.restrict work system level
        let places () = coordinates level.Nodes[.. coarse.Owned - 1]

        let matrix = SharedMatrix(work, coarse, coarseHalo, restricted, places)

        processes.Natively(fun () -> solver.Invert matrix), Indices.where restricted.Size (Array.get restricted.Held)

    /// Runs a product of this process's elements, and adds up what all have for each node.
    let shared (product: Operator) : Operator =
        fun x y ->
            halo.Fill x
            product x y
            halo.Collect y
            clearGhosts x
            clearGhosts y

    let correction () : Operator =
        let down, coarseB, coarseX =
            Sparse.transpose level.Interpolation, Array.zeroCreate coarse.Rows, Array.zeroCreate coarse.Rows

        fun residual x ->
            Array.Clear coarseB
            VertexLevel.addProduct work level.Components down residual coarseB
            coarseHalo.Collect coarseB
            coarseHeld |> Array.iter (fun dof -> coarseB[dof] <- 0.0)
            inverse.Apply(coarseB, coarseX)
            coarseHalo.Fill coarseX
            VertexLevel.addProduct work level.Components level.Interpolation coarseX x
            elements.ClearHeld x
            clearGhosts x

    let cycle () : Operator =
        Limits.collectBetweenStages ()

        let reciprocal (values: float[]) =
            Bulk.init work values.Length (fun i -> if values[i] > 0.0 then 1.0 / values[i] else 0.0)

        let rough, diagonal = elements.SinglePrecision(), reciprocal (elements.InverseDiagonal())
        halo.Collect diagonal
        halo.Fill diagonal
        let everywhere = reciprocal diagonal

        let ofOwned =
            if owned = fine.Rows then
                everywhere
            else
                Bulk.init work fine.Rows (fun i -> if i < owned then everywhere[i] else 0.0)

        // A ghost passes on only what this process's elements change.
        let relax (weight: float) (b: float[]) (x: float[]) (y: float[]) =
            rough (Outflow.Relaxed(b, everywhere, weight)) x y

            for i in owned .. fine.Rows - 1 do
                y[i] <- y[i] - x[i]

        let top =
            { Inverse = ofOwned
              Relax = (fun weight b -> shared (relax weight b))
              Residual = fun b -> shared (rough (Outflow.Residual b)) }

        Chebyshev.cycle
            work
            top
            (Chebyshev.radiusAmong work processes.Total (shared (rough Outflow.Product)) ofOwned degree)
            degree
            (correction ())

    let onVertices (b: float[]) (x: float[]) : unit =
        inverse.Apply(b, x)
        elements.ClearHeld x

    let apply, precondition =
        shared (fun x y -> elements.Apply(x, y)), (if isLinear then onVertices else processes.Natively cycle)

    /// For a b that is zero where held and at the ghosts. `project` takes from a vector what further constraints
    /// forbid. Also gives the iterations.
    member _.Solve(b: float[], tolerance: float, project: float[] -> unit) : float[] * int =
        let projected (operator: Operator) =
            Action<float[], float[]>(fun x y ->
                operator x y
                project y)

        let struct (x, iterations) =
            processes.Natively(fun () ->
                solver.Iterate(fine, projected apply, projected precondition, b, tolerance, work.Cancellation))

        x, iterations

    interface IDisposable with
        member _.Dispose() =
            inverse.Dispose()
            coarseHalo.Dispose()
            halo.Dispose()
