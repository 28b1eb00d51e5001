namespace Sbfem.Core

open System

/// The structure of a multifrontal factorisation, with unknowns counted in elimination order.
[<NoEquality; NoComparison>]
type internal Fronts =
    {
        Ordering: Ordering
        /// The place of each unknown in the order, or -1 where held.
        Position: int[]
        /// The later unknowns that each supernode touches, ascending.
        Borders: Lists
        Parent: int[]
        Children: Lists
        /// The elements whose first unknown lies in each supernode.
        Elements: Lists
    }

    member fronts.Count: int = fronts.Parent.Length
    member fronts.Pivots(s: int) : int = fronts.Ordering.Starts[s + 1] - fronts.Ordering.Starts[s]

    member fronts.Flops(s: int) : float =
        let p, r = float (fronts.Pivots s), float (fronts.Borders.Length s)
        p * (p * p / 3.0 + p * r + r * r)

module internal Fronts =
    let analyse (system: ElementSystem) (ordering: Ordering) : Fronts =
        let count = ordering.Starts.Length - 1
        let position = Indices.inverse system.Size ordering.Dofs
        let supernodeAt = Array.zeroCreate ordering.Dofs.Length

        for s in 0 .. count - 1 do
            Array.Fill(supernodeAt, s, ordering.Starts[s], ordering.Starts[s + 1] - ordering.Starts[s])

        let home (e: int) =
            let mutable first = UInt32.MaxValue

            for dof in system.Dofs.Span e do
                first <- min first (uint32 position[dof])

            if first = UInt32.MaxValue then -1 else supernodeAt[int first]

        let elements = Lists.GroupBy(Array.init system.Count home, count)
        let parent = Array.create count -1
        let lastChild, sibling = Array.create count -1, Array.create count -1
        let start = Array.zeroCreate (count + 1)
        let all = ResizeArray<int>(6 * ordering.Dofs.Length)
        let seenIn = Array.create ordering.Dofs.Length -1

        for s in 0 .. count - 1 do
            let limit = ordering.Starts[s + 1]

            let inline touch (i: int) =
                if i >= limit && seenIn[i] <> s then
                    seenIn[i] <- s
                    all.Add i

            let mutable child = lastChild[s]

            while child >= 0 do
                for j in start[child] .. start[child + 1] - 1 do
                    touch all[j]

                child <- sibling[child]

            for e in elements.Span s do
                for dof in system.Dofs.Span e do
                    touch position[dof]

            start[s + 1] <- all.Count

            if all.Count > start[s] then
                Runtime.InteropServices.CollectionsMarshal.AsSpan(all).Slice(start[s]).Sort()
                parent[s] <- supernodeAt[all[start[s]]]
                sibling[s] <- lastChild[parent[s]]
                lastChild[parent[s]] <- s

        { Ordering = ordering
          Position = position
          Borders = Lists(start, all.ToArray())
          Parent = parent
          Children = Lists.GroupBy(parent, count)
          Elements = elements }

    let private total (fronts: Fronts) (size: float -> float -> float) : float =
        let mutable sum = 0.0

        for s in 0 .. fronts.Count - 1 do
            sum <- sum + size (float (fronts.Pivots s)) (float (fronts.Borders.Length s))

        sum

    /// Entries of the factor.
    let fill (fronts: Fronts) : float = total fronts (fun p r -> p * (p + 1.0) / 2.0 + p * r)

    /// Bytes of the stored factor, and of the updates in flight at the worst moment.
    let memory (fronts: Fronts) : float =
        let widest = Array.init fronts.Count fronts.Borders.Length |> Array.fold max 0 |> float
        8.0 * (total fronts (fun p r -> p * (p + r)) + 2.0 * widest * widest)

    /// Subtrees light enough to give to one thread each, heaviest first, and the supernodes above them by height.
    let schedule (fronts: Fronts) (threads: int) : int[][] * int[][] =
        let weight = Array.init fronts.Count (fun s -> fronts.Flops s + 100.0 * float (fronts.Borders.Length s) ** 2.0)
        let limit = Array.sum weight / float (if threads = 1 then 1 else 12 * threads)
        let height = Array.zeroCreate fronts.Count

        for s in 0 .. fronts.Count - 1 do
            let parent = fronts.Parent[s]

            if parent >= 0 then
                weight[parent] <- weight[parent] + weight[s]
                if weight[s] > limit then height[parent] <- max height[parent] (height[s] + 1)

        let roots = ResizeArray<int>()
        let subtree = Array.create fronts.Count -1

        for s in fronts.Count - 1 .. -1 .. 0 do
            if fronts.Parent[s] >= 0 && subtree[fronts.Parent[s]] >= 0 then
                subtree[s] <- subtree[fronts.Parent[s]]
            elif weight[s] <= limit then
                subtree[s] <- roots.Count
                roots.Add s

        let members = Lists.GroupBy(subtree, roots.Count)

        let levels =
            Lists.GroupBy(Array.mapi (fun s h -> if subtree[s] < 0 then h else -1) height, Array.fold max 0 height + 1)

        Array.init roots.Count members.Copy |> Array.sortBy (fun list -> -weight[Array.last list]),
        Array.init levels.Count levels.Copy
