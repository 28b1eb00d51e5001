namespace Sbfem.Core.Numerics

open Sbfem.Core

/// One process's elements, on nodes of its own: first those that it owns, and then the ghosts.
[<NoEquality; NoComparison>]
type internal Subdomain =
    {
        Nodes: SharedNodes
        /// The elements of other processes have no unknowns in it.
        System: ElementSystem
        /// The node of the given system that each of its nodes is; None if they are the same.
        Given: int[] option
    }

    member subdomain.GivenNode(node: int) : int =
        match subdomain.Given with
        | Some nodes -> nodes[node]
        | None -> node

/// Which nodes a process owns; and a way to give all others their owners' values, from a vector with one for each node.
[<NoEquality; NoComparison>]
type internal Ownership = { Processes: Communicator; IsOwned: bool[]; Fill: float[] -> unit }

module internal Subdomain =
    /// The nodes of some elements.
    let touched (work: Work) (components: int) (size: int, dofs: Lists) (elements: int[]) : bool[] =
        let found = Array.zeroCreate (size / components)

        Bulk.each work elements.Length (fun i ->
            for dof in dofs.Span elements[i] do
                found[dof / components] <- true)

        found

    /// For a system that every process has whole, and of which each adds in the elements of its sequence.
    let ownershipOfWhole (work: Work) (processes: Communicator) (components: int) (system: ElementSystem) : Ownership =
        let place = Indices.inverse system.Count system.Sequence
        let own = touched work components (system.Size, system.Dofs) system.Sequence

        let others =
            touched work components (system.Size, system.Dofs) (Bulk.where work system.Count (fun e -> place[e] < 0))

        let items = Bulk.where work own.Length (fun node -> own[node] && others[node])
        let sharing = Sharing(processes, own.Length, items, Array.map int64 items)
        { Processes = processes; IsOwned = sharing.IsOwned; Fill = fun values -> sharing.Fill(values, 1) }

    /// Numbers the nodes of all processes, of which this one has these, the owned ones first.
    let number (ownership: Ownership) (components: int) (nodes: int[]) : SharedNodes =
        let processes, numbers = ownership.Processes, Array.zeroCreate ownership.IsOwned.Length
        let owned = nodes |> Array.sumBy (fun node -> if ownership.IsOwned[node] then 1 else 0)
        let firsts = processes.Each(float owned) |> Array.scan (fun at count -> at + int64 count) 0L

        for i in 0 .. owned - 1 do
            numbers[nodes[i]] <- float (firsts[processes.Rank] + int64 i)

        ownership.Fill numbers

        { AllNodes = Array.last firsts
          First = firsts[processes.Rank]
          Owned = owned
          Ghosts = nodes[owned..] |> Array.map (fun node -> int64 numbers[node])
          Components = components }

    let private alone (count: int) (components: int) : SharedNodes =
        { AllNodes = int64 count; First = 0L; Owned = count; Ghosts = [||]; Components = components }

    /// For one process: the system as it is, and its vertices.
    let whole (system: ElementSystem) (level: VertexLevel) : Subdomain * (VertexLevel * SharedNodes) =
        let c = level.Components
        { Nodes = alone (system.Size / c) c; System = system; Given = None }, (level, alone level.Nodes.Length c)

    /// The part of a vertex level that a subdomain has, and how its vertices are shared.
    let private vertices
        (work: Work)
        (ownership: Ownership)
        (nodes: int[])
        (level: VertexLevel)
        : VertexLevel * SharedNodes =
        let p = level.Interpolation
        let coarseOf = Indices.inverse p.Rows level.Nodes
        let kept = Bulk.where work nodes.Length (fun node -> coarseOf[nodes[node]] >= 0)
        let given = Bulk.pick work nodes kept
        let local = Indices.inverse p.Columns (Bulk.pick work coarseOf given)
        let start = Bulk.starts work nodes.Length (fun node -> p.Pattern.Length nodes[node])
        let items, values = Array.zeroCreate (Array.last start), Array.zeroCreate (Array.last start)

        Bulk.each work nodes.Length (fun node ->
            for j in 0 .. start[node + 1] - start[node] - 1 do
                items[start[node] + j] <- local[p.Pattern.Items[p.Pattern.Start[nodes[node]] + j]]
                values[start[node] + j] <- p.Values[p.Pattern.Start[nodes[node]] + j])

        { level with
            Interpolation = { p with Pattern = Lists(start, items); Values = values; Columns = kept.Length }
            Nodes = kept
            Modes = Mat() },
        number ownership level.Components given

    /// This process's share of a system, and of its vertices.
    let create
        (work: Work)
        (ownership: Ownership)
        (given: ElementSystem)
        (level: VertexLevel)
        : Subdomain * (VertexLevel * SharedNodes) =
        let c = level.Components

        let isTouched, place =
            touched work c (given.Size, given.Dofs) given.Sequence, Indices.inverse given.Count given.Sequence

        let those (isOwned: bool) =
            Bulk.where work isTouched.Length (fun node -> isTouched[node] && ownership.IsOwned[node] = isOwned)

        let nodes = Array.append (those true) (those false)
        let local = Indices.inverse isTouched.Length nodes

        let dofs =
            Bulk.lists work given.Count (fun e -> if place[e] >= 0 then given.Dofs.Length e else 0) (fun e items at ->
                let own = given.Dofs.Span e

                for i in 0 .. (if place[e] >= 0 then own.Length - 1 else -1) do
                    items[at + i] <- local[own[i] / c] * c + own[i] % c)

        { Nodes = number ownership c nodes
          System =
            { given with
                Size = nodes.Length * c
                Dofs = dofs
                Held = Bulk.init work (nodes.Length * c) (fun i -> given.Held[nodes[i / c] * c + i % c]) }
          Given = Some nodes },
        vertices work ownership nodes level
