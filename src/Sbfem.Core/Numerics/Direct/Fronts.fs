namespace Sbfem.Core.Numerics

open System
open Sbfem.Core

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
        /// The most pivots and border that one supernode has.
        Widest: int
    }

    member fronts.Count: int = fronts.Parent.Length
    member fronts.Pivots(s: int) : int = fronts.Ordering.Starts[s + 1] - fronts.Ordering.Starts[s]

    member fronts.Flops(s: int) : float =
        let p, r = float (fronts.Pivots s), float (fronts.Borders.Length s)
        p * (p * p / 3.0 + p * r + r * r)

module internal Fronts =
    /// Puts i among the first `width` entries of `front` unless it is there, and gives their new number. A slot counts
    /// only if it points back at its unknown, so rented memory needs no clearing.
    let inline private join (slot: int[]) (front: int[]) (width: int) (i: int) : int =
        if uint32 slot[i] < uint32 width && front[slot[i]] = i then
            width
        else
            slot[i] <- width
            front[width] <- i
            width + 1

    /// `Fronts.Position`, the supernode at each place of the order, and `Fronts.Elements`.
    let private assign (work: Work) (system: ElementSystem) (ordering: Ordering) : int[] * int[] * Lists =
        let starts, size, count = ordering.Starts, ordering.Dofs.Length, ordering.Starts.Length - 1
        let position, supernodeAt = Bulk.init work system.Size (fun _ -> -1), GC.AllocateUninitializedArray<int> size

        Bulk.each work count (fun s ->
            for i in starts[s] .. starts[s + 1] - 1 do
                position[ordering.Dofs[i]] <- i
                supernodeAt[i] <- s)

        let home (e: int) =
            let mutable first = UInt32.MaxValue

            for dof in system.Dofs.Span e do
                first <- min first (uint32 position[dof])

            if first = UInt32.MaxValue then -1 else supernodeAt[int first]

        position, supernodeAt, Lists.GroupBy(Bulk.init work system.Count home, count)

    /// The symbolic factorisation: a supernode's border is what its elements and its children's borders touch beyond
    /// it, and its parent is the first of that. It is one function because all steps share the tree as it grows.
    let analyse (work: Work) (system: ElementSystem) (ordering: Ordering) : Fronts =
        let starts, segments, size = ordering.Starts, ordering.Segments, ordering.Dofs.Length
        let count = starts.Length - 1
        let position, supernodeAt, elements = assign work system ordering
        let parent, lastChild, sibling = Array.create count -1, Array.create count -1, Array.create count -1
        let borders = Array.zeroCreate<Lists>(segments.Length - 1)

        let adopt (s: int) =
            sibling[s] <- lastChild[parent[s]]
            lastChild[parent[s]] <- s

        let bordersIn (segment: int) =
            let first, last = segments[segment], segments[segment + 1]
            let slot, front = Buffers.ArrayPool<int>.Shared.Rent size, Buffers.ArrayPool<int>.Shared.Rent size
            let start, all = Array.zeroCreate (last - first + 1), IntBuffer(8 * (starts[last] - starts[first]))

            for s in first .. last - 1 do
                let limit = starts[s + 1]
                let mutable width = 0
                let mutable child = lastChild[s]

                while child >= 0 do
                    let border =
                        if child >= first then
                            all.Span(start[child - first], start[child - first + 1])
                        else
                            let other = Indices.runOf segments child
                            borders[other].Span(child - segments[other])

                    for i in border do
                        if i >= limit then width <- join slot front width i

                    child <- sibling[child]

                for e in elements.Span s do
                    for dof in system.Dofs.Span e do
                        if position[dof] >= limit then width <- join slot front width position[dof]

                Span(front, 0, width).Sort()
                Span(front, 0, width).CopyTo(all.Take width)
                start[s - first + 1] <- all.Count
                if width > 0 then parent[s] <- supernodeAt[front[0]]
                if width > 0 && parent[s] < last then adopt s

            Buffers.ArrayPool<int>.Shared.Return slot
            Buffers.ArrayPool<int>.Shared.Return front
            borders[segment] <- Lists(start, all.ToArray())

        for level in ordering.Levels do
            work.Each(level.Length, (fun i -> bordersIn level[i]))

            for segment in level do
                for s in segments[segment] .. segments[segment + 1] - 1 do
                    if parent[s] >= segments[segment + 1] then adopt s

        let whole = Bulk.concatLists work borders

        { Ordering = ordering
          Position = position
          Borders = whole
          Parent = parent
          Children = Lists.GroupBy(parent, count)
          Elements = elements
          Widest = Array.fold max 0 (Array.init count (fun s -> starts[s + 1] - starts[s] + whole.Length s)) }

    let inline private total (fronts: Fronts) ([<InlineIfLambda>] size: float -> float -> float) : float =
        let mutable sum = 0.0

        for s in 0 .. fronts.Count - 1 do
            sum <- sum + size (float (fronts.Pivots s)) (float (fronts.Borders.Length s))

        sum

    let flops (fronts: Fronts) : float = Array.init fronts.Count fronts.Flops |> Array.sum

    /// Entries of the factor.
    let fill (fronts: Fronts) : float = total fronts (fun p r -> p * (p + 1.0) / 2.0 + p * r)

    /// Bytes of the stored factor, and of the updates in flight at the worst moment.
    let memory (fronts: Fronts) : float =
        let mutable widest = 0.0

        for s in 0 .. fronts.Count - 1 do
            widest <- max widest (float (fronts.Borders.Length s))

        8.0 * (total fronts (fun p r -> p * (p + r)) + 2.0 * widest * widest)

    /// Subtrees light enough to give to one thread each, heaviest first, and the supernodes above them by height.
    let schedule (fronts: Fronts) (threads: int) : int[][] * int[][] =
        let weight =
            Array.init fronts.Count (fun s ->
                fronts.Flops s + 100.0 * float (fronts.Borders.Length s) * float (fronts.Borders.Length s))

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
