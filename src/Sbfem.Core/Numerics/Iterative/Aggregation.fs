namespace Sbfem.Core.Numerics

open System
open Sbfem.Core

/// Coarsening by smoothed aggregation (Vaněk, Mandel and Brezina). A level has a block for each pair of nodes, and
/// modes, unknowns × count: the motions that cost it (almost) no energy.
module internal Aggregation =
    /// The usual share of the strongest coupling that makes another one strong.
    [<Literal>]
    let Strong = 0.25

    /// Squared Frobenius norms of the blocks of the matrix scaled to a unit diagonal; 0 for those that do not count.
    let private couplings (work: Work) (a: Sparse) (inverse: float[]) : Sparse =
        let size, norms = a.Height, Array.zeroCreate a.Pattern.Items.Length

        Bulk.each work a.Rows (fun node ->
            for j in a.Pattern.Start[node] .. a.Pattern.Start[node + 1] - 1 do
                let other = a.Pattern.Items[j]

                if other <> node && (size > 1 || a.Values[j] < 0.0) then
                    for c in 0 .. size - 1 do
                        for r in 0 .. size - 1 do
                            let entry = a.Values[(j * size + c) * size + r]
                            norms[j] <- norms[j] + entry * inverse[node * size + r] * entry * inverse[other * size + c])

        { a with Values = norms; Height = 1; Width = 1 }

    /// Each node's aggregate, or -1 for a node without neighbours; and the number of aggregates. A coupling is strong if
    /// it has at least the given share of the strongest at both its ends.
    let private aggregates (graph: Sparse) (share: float) : int[] * int =
        let start, neighbour = graph.Pattern.Start, graph.Pattern.Items
        let strongest = Array.zeroCreate<float> graph.Rows

        for i in 0 .. graph.Rows - 1 do
            for j in start[i] .. start[i + 1] - 1 do
                strongest[i] <- max strongest[i] graph.Values[j]

        let inline strong (i: int) (j: int) =
            graph.Values[j] > 0.0
            && graph.Values[j] >= share * share * Double.MaxNative(strongest[i], strongest[neighbour[j]])

        let owner = Array.create graph.Rows -1
        let mutable count = 0

        for i in 0 .. graph.Rows - 1 do
            let mutable free = owner[i] < 0
            let mutable any = false

            for j in start[i] .. start[i + 1] - 1 do
                if free && strong i j then
                    any <- true
                    free <- owner[neighbour[j]] < 0

            if free && any then
                owner[i] <- count

                for j in start[i] .. start[i + 1] - 1 do
                    if strong i j then owner[neighbour[j]] <- count

                count <- count + 1

        for _ in 1..2 do
            let settled = Array.copy owner

            for i in 0 .. graph.Rows - 1 do
                let mutable best = 0.0

                for j in start[i] .. start[i + 1] - 1 do
                    if settled[i] < 0 && settled[neighbour[j]] >= 0 && graph.Values[j] > best then
                        best <- graph.Values[j]
                        owner[i] <- settled[neighbour[j]]

        owner, count

    /// Where nodes have many neighbours, as in polyhedra, small aggregates would make the next level denser than this one.
    /// So weaker couplings count until they are large enough, or their share is down to `least`.
    let rec private largeAggregates (least: float) (graph: Sparse) (share: float) : int[] * int =
        let owner, count = aggregates graph share
        let size, neighbours = float graph.Rows / float count, float graph.Entries / float graph.Rows

        if 3.5 * size < neighbours && share > least then
            largeAggregates least graph (0.5 * share)
        else
            owner, count

    /// The modes, made orthonormal on each aggregate, as a prolongation; and the modes in those terms. Where they
    /// depend on each other, the aggregate's last unknowns stay unused.
    let private tentative
        (work: Work)
        (size: int)
        (modes: Mat)
        (inverse: float[])
        (owner: int[], count: int)
        : Sparse * Mat =
        let members, width = Lists.GroupBy(owner, count), modes.Cols
        let start = Bulk.starts work owner.Length (fun node -> if owner[node] < 0 then 0 else 1)
        let values, coarse = Array.zeroCreate (Array.last start * size * width + 8), Mat(count * width, width)

        Bulk.each work count (fun group ->
            let arena = Arena.Scratch
            let mark, nodes = arena.CellMark, members.Copy group
            let local = arena.Mat(nodes.Length * size, width)

            for i in 0 .. local.Rows - 1 do
                let dof = nodes[i / size] * size + i % size
                if inverse[dof] > 0.0 then modes.Row(dof).CopyTo(local.Row i)

            let basis = Dense.transpose arena local
            let rank = Dense.orthonormalise basis 0
            Dense.setProduct 1.0 (basis.RowRange(0, rank)) local (coarse.RowRange(group * width, rank))

            for r in 0 .. rank - 1 do
                for i in 0 .. nodes.Length - 1 do
                    basis.Row(r).Slice(i * size, size).CopyTo(Span(values, (start[nodes[i]] * width + r) * size, size))

            arena.Release mark)

        let pattern = Lists(start, owner |> Array.filter (fun group -> group >= 0))
        { Pattern = pattern; Values = values; Columns = count; Height = size; Width = width }, coarse

    /// The prolongation (I - 4 D⁻¹ A / 3 radius) T, and the next level's modes.
    let coarsen (work: Work) (least: float) (a: Sparse) (inverse: float[]) (radius: float) (modes: Mat) : Sparse * Mat =
        let t, coarse = tentative work a.Height modes inverse (largeAggregates least (couplings work a inverse) Strong)
        let p, height, size, damping = Sparse.product work a t, t.Height, t.Height * t.Width, -4.0 / (3.0 * radius)

        Bulk.each work p.Rows (fun node ->
            for j in p.Pattern.Start[node] .. p.Pattern.Start[node + 1] - 1 do
                let own = t.Pattern.Start[node]
                let isOwn = t.Pattern.Length node > 0 && t.Pattern.Items[own] = p.Pattern.Items[j]

                for c in 0 .. t.Width - 1 do
                    for r in 0 .. height - 1 do
                        let at = c * height + r

                        p.Values[j * size + at] <-
                            damping * inverse[node * height + r] * p.Values[j * size + at]
                            + (if isOwn then t.Values[own * size + at] else 0.0))

        p, coarse

    /// The same without the smoothing, from elements that are never assembled whole: the prolongation T, its transpose,
    /// Tᵀ A T, and the next level's modes.
    let ofElements
        (work: Work)
        (components: int)
        (system: ElementSystem)
        (inverse: float[])
        (modes: Mat)
        : Sparse * Sparse * Sparse * Mat =
        let nodes, addTo = system.Size / components, Sparse.rowsOf work components system

        let scales =
            if components = 1 then
                inverse
            else
                Bulk.init work nodes (fun i -> Array.max inverse[i * components .. (i + 1) * components - 1])

        // Nodes with near numbers lie close together, so each run of them is aggregated by itself, and the graph stays small.
        let ofRun (first: int) (last: int) =
            let weigh (own: int) (row: RowCollector) =
                let i = first + own
                addTo true i row

                row.Thin(
                    Strong * Strong,
                    fun j entry -> if j <> i && entry < 0.0 then entry * scales[i] * entry * scales[j] else 0.0
                )

                row.Thin(0.0, fun j strength -> if first <= j && j < last then strength else -1.0)

            let graph = Sparse.build Work.Serial (last - first) nodes weigh

            let owner, count =
                aggregates
                    { graph with
                        Pattern = Lists(graph.Pattern.Start, graph.Pattern.Items |> Array.map (fun j -> j - first)) }
                    Strong

            let alone = Indices.where owner.Length (fun own -> owner[own] < 0 && scales[first + own] > 0.0)
            alone |> Array.iteri (fun i own -> owner[own] <- count + i)
            owner, count + alone.Length

        let runs = work.Map(nodes, 65536, ofRun)
        let before = Bulk.starts work runs.Length (fun run -> snd runs[run])

        let owners =
            runs
            |> Array.mapi (fun run (owner, _) ->
                owner |> Array.map (fun own -> if own < 0 then own else before[run] + own))

        Limits.collectIfLarge ()
        let t, coarseModes = tentative work components modes inverse (Bulk.concat work owners, Array.last before)
        let restriction = Sparse.transpose t

        let coarseRows (first: int) (last: int) =
            let own = Sparse.slice restriction first last
            let members = own.Pattern.Items

            let rows =
                Sparse.ofBlocks Work.Serial (members.Length, nodes) (components, components) (fun i row ->
                    addTo false members[i] row)

            Sparse.product
                Work.Serial
                { own with Pattern = Lists(own.Pattern.Start, Array.init members.Length id) }
                (Sparse.product Work.Serial rows t)

        t, restriction, Sparse.stack work (work.Map(restriction.Rows, 256 / components, coarseRows)), coarseModes
