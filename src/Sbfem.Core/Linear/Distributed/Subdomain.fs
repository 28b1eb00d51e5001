namespace Sbfem.Core

/// One process's elements, on nodes of its own.
[<NoEquality; NoComparison>]
type internal Subdomain =
    {
        Nodes: SharedNodes
        /// The elements of other processes have no unknowns in it.
        System: ElementSystem
        /// The node of the whole system that each of its nodes is.
        Wholes: int[]
    }

module internal Subdomain =
    /// Each process's nodes. A node belongs to the lowest that touches it, and one that none does to the last.
    let owners (ranks: int) (components: int) (system: ElementSystem) (rankOf: int[]) : Lists =
        let owner = Array.create (system.Size / components) (ranks - 1)

        for e in 0 .. (if ranks = 1 then -1 else system.Count - 1) do
            for dof in system.Dofs.Span e do
                owner[dof / components] <- min owner[dof / components] rankOf[e]

        Lists.GroupBy(owner, ranks)

    /// `numbers` gives each of the whole's nodes its place in the lists of the `owners`.
    let private shared (rank: int) (components: int) (owners: Lists) (numbers: int[]) (wholes: int[]) : SharedNodes =
        { AllNodes = int64 owners.Items.Length
          First = int64 owners.Start[rank]
          Owned = owners.Length rank
          Ghosts = wholes[owners.Length rank ..] |> Array.map (fun node -> int64 numbers[node])
          Components = components }

    let create (work: Work) (rank: int) (components: int) (whole: ElementSystem) (owners: Lists) : Subdomain =
        let count = whole.Size / components

        if owners.Count = 1 then
            { Nodes = shared 0 components owners [||] owners.Items; System = whole; Wholes = owners.Items }
        else
            let isOwn, numbers = Array.zeroCreate<bool> whole.Count, Indices.inverse count owners.Items
            let isGhost = Array.zeroCreate<bool> count

            for e in whole.Sequence do
                isOwn[e] <- true

                for dof in whole.Dofs.Span e do
                    if numbers[dof / components] < owners.Start[rank] then isGhost[dof / components] <- true

            let wholes = Array.append (owners.Copy rank) (Bulk.where work count (fun node -> isGhost[node]))
            let local = Indices.inverse count wholes

            let dofs =
                Bulk.lists work whole.Count (fun e -> if isOwn[e] then whole.Dofs.Length e else 0) (fun e items at ->
                    let own = whole.Dofs.Span e

                    for i in 0 .. (if isOwn[e] then own.Length - 1 else -1) do
                        items[at + i] <- local[own[i] / components] * components + own[i] % components)

            { Nodes = shared rank components owners numbers wholes
              System =
                { whole with
                    Size = wholes.Length * components
                    Dofs = dofs
                    Held =
                        Bulk.init work (wholes.Length * components) (fun i ->
                            whole.Held[wholes[i / components] * components + i % components]) }
              Wholes = wholes }

    /// The part of a vertex level that a subdomain has, and how its vertices are shared.
    let vertices
        (work: Work)
        (rank: int)
        (owners: Lists)
        (part: Subdomain)
        (whole: VertexLevel)
        : VertexLevel * SharedNodes =
        let c, p = whole.Components, whole.Interpolation
        let coarseOf = Indices.inverse p.Rows whole.Nodes
        let kept = Bulk.where work part.Wholes.Length (fun node -> coarseOf[part.Wholes[node]] >= 0)
        let wholes = Bulk.init work kept.Length (fun v -> coarseOf[part.Wholes[kept[v]]])

        let local, coarseOwners =
            Indices.inverse p.Columns wholes, Bulk.filtered work owners.Count id owners (fun node -> coarseOf[node])

        // Only a copy of a periodic node, which no element has, can lack its vertices.
        let ofNode (node: int) (row: RowCollector) =
            for j in p.Pattern.Start[part.Wholes[node]] .. p.Pattern.Start[part.Wholes[node] + 1] - 1 do
                if local[p.Pattern.Items[j]] >= 0 then row.Add(local[p.Pattern.Items[j]], p.Values[j])

        (if owners.Count = 1 then
             whole
         else
             { whole with
                 Interpolation = Sparse.build work part.Wholes.Length kept.Length ofNode
                 Nodes = kept
                 Modes = Mat() }),
        shared rank c coarseOwners (Indices.inverse p.Columns coarseOwners.Items) wholes
