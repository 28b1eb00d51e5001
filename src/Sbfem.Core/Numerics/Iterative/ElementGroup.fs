namespace Sbfem.Core.Numerics

open System
open System.Buffers
open System.Runtime.Intrinsics
open Microsoft.FSharp.NativeInterop
open Sbfem.Core

/// Neighbouring elements with their own numbering of unknowns: either whole packs, or elements sorted by matrix.
[<NoEquality; NoComparison>]
type internal ElementGroup =
    {
        /// 1 for elements by themselves. An empty lane of a pack holds -1.
        Lanes: int
        Elements: int[]
        Scales: float[]
        /// The matrix of each pack or element.
        Matrices: Stored[]
        /// Ascending. Each has `Components` unknowns.
        Nodes: int[]
        Components: int
        /// Where each node's unknowns start in the element group's own vectors, for each pack or element, node and lane.
        /// Those vectors start with a spare node, which serves empty lanes.
        Places: int[]
    }

/// Gives each element the values to act on, in place of its part of one vector.
type internal IElementValues =
    /// Writes them `step` apart.
    abstract Write: element: int * target: Ptr * step: int -> unit
    /// May amend the forces that the element answers with, before they are added up.
    abstract Amend: element: int * forces: Ptr * step: int -> unit

module internal ElementGroup =
    let create
        (system: ElementSystem)
        (components: int)
        (nodesOf: Lists)
        (lanes: int)
        (elements: int[])
        : ElementGroup =
        let matrices = Array.init (elements.Length / lanes) (fun i -> system.Matrix elements[i * lanes])
        let places = Array.zeroCreate (lanes * (matrices |> Array.sumBy _.Size) / components)
        // A sparse set: slot[i] is valid only if the entry that it names is i, so rented memory needs no clearing.
        let slot, nodes = ArrayPool<int>.Shared.Rent(system.Size / components), ArrayPool<int>.Shared.Rent places.Length
        let mutable count = 0
        let mutable first = 0

        for e in elements do
            for node in (if e < 0 then ReadOnlySpan.Empty else nodesOf.Span e) do
                if uint32 slot[node] >= uint32 count || nodes[slot[node]] <> node then
                    slot[node] <- count
                    nodes[count] <- node
                    count <- count + 1

        // Ascending, so that the long vectors are read and written in order.
        let own = Indices.sorted (ReadOnlySpan(nodes, 0, count))

        for i in 0 .. own.Length - 1 do
            slot[own[i]] <- (i + 1) * components

        for i in 0 .. matrices.Length - 1 do
            for lane in 0 .. lanes - 1 do
                if elements[i * lanes + lane] >= 0 then
                    let mutable at = first + lane

                    for node in nodesOf.Span elements[i * lanes + lane] do
                        places[at] <- slot[node]
                        at <- at + lanes

            first <- first + lanes * nodesOf.Length elements[i * lanes]

        ArrayPool<int>.Shared.Return slot
        ArrayPool<int>.Shared.Return nodes

        { Lanes = lanes
          Elements = elements
          Scales = elements |> Array.map (fun e -> if e < 0 then 0.0 else system.Scales[e])
          Matrices = matrices
          Nodes = own
          Components = components
          Places = places }

    /// Large element groups share few unknowns, but their vectors should stay in the cache, and all threads need some.
    let all (work: Work) (components: int) (system: ElementSystem) : ElementGroup[] =
        let count, create = float system.Count, create system components (ElementSystem.nodes work components system)

        let fitting, busy =
            2.4e5 * count / float system.Dofs.Items.Length, 5e5 * count / ElementSystem.entries system.Dofs

        let size = max 16 (int (min fitting (max busy (count / 24.0))))
        let sequence, packs, lanes = system.Sequence, system.Packs, Packs.lanes
        let isPacked = Array.zeroCreate<bool> system.Count
        Bulk.each work packs.Items.Length (fun i -> isPacked[packs.Items[i]] <- true)
        let loose = Bulk.where work sequence.Length (fun i -> not isPacked[sequence[i]])

        let ofLoose (first: int) (last: int) =
            let elements = Array.init (last - first) (fun i -> sequence[loose[first + i]])
            Array.Sort(elements |> Array.mapi (fun i e -> (int64 system.MatrixOf[e] <<< 32) + int64 i), elements)
            create 1 elements

        let ofPacks (first: int) (last: int) =
            let elements = Array.create ((last - first) * lanes) -1

            for p in first .. last - 1 do
                packs.Span(p).CopyTo(Span(elements, (p - first) * lanes, lanes))

            create lanes elements

        Array.append (work.Map(loose.Length, size, ofLoose)) (work.Map(packs.Count, size / lanes, ofPacks))

    /// Calls `move place at` for each of `count` places: `at` is where the node's first unknown lies among the values of
    /// a pack or element, and the others follow `lanes` apart.
    let inline private eachPlace
        (components: nativeint)
        (lanes: nativeint)
        (count: int)
        (places: nativeptr<int>)
        ([<InlineIfLambda>] move: nativeint -> nativeint -> unit)
        : unit =
        let inline place (i: nativeint) =
            nativeint (NativePtr.read (NativePtr.ofNativeInt<int>(NativePtr.toNativeInt places + 4n * i)))

        let mutable i = 0n

        if lanes = 1n then
            while i < nativeint count do
                move (place i) (i * components)
                i <- i + 1n
        else
            while i < nativeint count do
                // The lanes are a power of two.
                let at = (i &&& -lanes) * (components - 1n) + i
                move (place i) at
                move (place (i + 1n)) (at + 1n)
                i <- i + 2n

    let private gather
        (elementGroup: ElementGroup)
        (count: int)
        (places: nativeptr<int>)
        (x: Ptr)
        (target: Ptr)
        : unit =
        let lanes = nativeint elementGroup.Lanes

        let inline copy (components: nativeint) =
            eachPlace components lanes count places (fun place at ->
                let from, into = x +> place, target +> at
                poke into (peek from)
                if components > 1n then poke (into +> lanes) (peek (from +> 1n))
                if components > 2n then poke (into +> 2n * lanes) (peek (from +> 2n)))

        match elementGroup.Components with
        | 1 -> copy 1n
        | 2 -> copy 2n
        | _ -> copy 3n

    let private scatter
        (elementGroup: ElementGroup)
        (count: int)
        (places: nativeptr<int>)
        (scale: float)
        (source: Ptr)
        (y: Ptr)
        : unit =
        let lanes = nativeint elementGroup.Lanes

        let inline add (components: nativeint) =
            eachPlace components lanes count places (fun place at ->
                let from, into = source +> at, y +> place

                if components = 1n then
                    poke into (peek into + scale * peek from)
                else
                    Vector128.Store(
                        Vector128.Load into + scale * Vector128.Create(peek from, peek (from +> lanes)),
                        into
                    )

                if components > 2n then poke (into +> 2n) (peek (into +> 2n) + scale * peek (from +> 2n * lanes)))

        match elementGroup.Components with
        | 1 -> add 1n
        | 2 -> add 2n
        | _ -> add 3n

    /// Where the values of element i start: in its row, or in its lane.
    let inline private partOf (values: Ptr) (lanes: int) (stride: int) (i: int) : Ptr =
        if lanes = 1 then entry values stride i 0 else values +> nativeint i

    /// How many of the matrices from `first` on are one and the same. They go through one dense product, 32 at most.
    let private sharing (matrices: Stored[]) (first: int) : int =
        let mutable rows = 1

        while rows < 32
              && first + rows < matrices.Length
              && matrices[first + rows].Offset = matrices[first].Offset
              && obj.ReferenceEquals(matrices[first + rows].Data, matrices[first].Data) do
            rows <- rows + 1

        rows

    /// Whether a matrix by itself is large enough for `SymmetricKernels`.
    let private goesInStrips (elementGroup: ElementGroup) (m: Stored) (rows: int) : bool =
        elementGroup.Lanes = 1 && rows = 1 && m.Size > 12

    /// In single precision, one after the other: the packs of an element group, or those of its matrices that go in strips.
    let singles (elementGroup: ElementGroup) : float32[] =
        let chosen = ResizeArray<Stored>()
        let mutable first = 0

        while first < elementGroup.Matrices.Length do
            let rows = sharing elementGroup.Matrices first

            if elementGroup.Lanes > 1 || goesInStrips elementGroup elementGroup.Matrices[first] rows then
                chosen.Add elementGroup.Matrices[first]

            first <- first + rows

        let room (m: Stored) =
            if elementGroup.Lanes = 1 then SymmetricStrips.room m.Size else m.Size * (m.Size + 1) / 2 * m.Lanes

        let all = GC.AllocateUninitializedArray<float32>(Seq.sumBy room chosen)
        let mutable at = 0

        for m in chosen do
            let target = Span(all, at, room m)
            at <- at + target.Length

            if elementGroup.Lanes = 1 then
                let mark = Arena.Scratch.CellMark
                SymmetricStrips.write (m.Whole Arena.Scratch) target
                Arena.Scratch.Release mark
            else
                let source = ReadOnlySpan(m.Data, m.Offset, target.Length)

                for i in 0 .. source.Length - 1 do
                    target[i] <- float32 source[i]

        all

    /// The forces of `rows` elements that share a matrix, from the first row of `room` into its second.
    let private multiply (elementGroup: ElementGroup) (m: Stored) (rows: int) (room: Mat) : unit =
        let arena, stride = Arena.Scratch, (m.Size + 7) &&& ~~~7
        let mark = arena.CellMark
        let whole = m.Whole arena

        if goesInStrips elementGroup m rows then
            use k = fixed &whole.Data[whole.Offset]
            SymmetricStrips.kernels.Whole(m.Size, k, &&room[0, 0], &&room[1, 0])
        else
            let block (row: int) = Mat(room.Data, room.Offset + row * room.Stride, rows, m.Size, stride)
            Dense.setProduct 1.0 (block 0) whole (block 1)

        arena.Release mark

    /// y += A x on the element group's own numbers. With `source`, that stands in for x, and xᵀ A x is given.
    /// `singles` stands in for its matrices unless it is empty. This is the inner loop of the iterative solver, and is
    /// one function so that its pinned pointers stay in registers.
    let apply
        (elementGroup: ElementGroup)
        (singles: float32[])
        (source: IElementValues option)
        (x: Ptr)
        (y: Ptr)
        : float =
        let scales = elementGroup.Scales
        let matrices, lanes, arena = elementGroup.Matrices, elementGroup.Lanes, Arena.Scratch
        let mark, kernels = arena.CellMark, Packs.kernels
        let mutable widest = 0

        for m in matrices do
            widest <- max widest m.Size

        let room = arena.Mat(2, (if lanes = 1 then 32 else lanes) * (widest + 7))
        let values, forces = &&room[0, 0], &&room[1, 0]
        use allPlaces = fixed elementGroup.Places
        use allScales = fixed scales
        use allSingles = fixed singles
        let mutable rough = allSingles
        let mutable places = allPlaces
        let mutable energy = 0.0
        let mutable first = 0

        while first < matrices.Length do
            let m = matrices[first]
            let rows = if lanes = 1 then sharing matrices first else 1
            let count, stride = m.Size * lanes, (m.Size + 7) &&& ~~~7
            let nodes = if elementGroup.Components = 3 then count / 3 else count >>> (elementGroup.Components - 1)

            for r in 0 .. rows - 1 do
                gather elementGroup nodes (NativePtr.add places (r * nodes)) x (entry values stride r 0)

            let elements =
                ReadOnlySpan(elementGroup.Elements, first * lanes, (if source.IsSome then rows * lanes else 0))

            for i in 0 .. elements.Length - 1 do
                if elements[i] >= 0 then source.Value.Write(elements[i], partOf values lanes stride i, lanes)

            if singles.Length > 0 && goesInStrips elementGroup m rows then
                SymmetricStrips.kernels.SinglePrecision(m.Size, rough, values, forces)
                rough <- NativePtr.add rough (SymmetricStrips.room m.Size)
            elif lanes = 1 then
                multiply elementGroup m rows room
            elif singles.Length > 0 then
                kernels.SinglePrecision(m.Size, NativePtr.add allScales (first * lanes), rough, values, forces)
                rough <- NativePtr.add rough (count * (m.Size + 1) / 2)
            else
                use k = fixed &m.Data[m.Offset]
                kernels.Symmetric(m.Size, NativePtr.add allScales (first * lanes), k, values, forces)

            for i in 0 .. elements.Length - 1 do
                if elements[i] >= 0 then source.Value.Amend(elements[i], partOf forces lanes stride i, lanes)

            for r in 0 .. rows - 1 do
                let scale, own = (if lanes = 1 then scales[first + r] else 1.0), entry forces stride r 0
                scatter elementGroup nodes places scale own y
                places <- NativePtr.add places nodes

                if source.IsSome then
                    energy <- energy + scale * Simd.kernels.Dot(count, own, entry values stride r 0)

            first <- first + rows

        arena.Release mark
        energy

    let addDiagonal (elementGroup: ElementGroup) (y: Ptr) : unit =
        let mutable at = 0

        for first in 0 .. elementGroup.Matrices.Length - 1 do
            let m = elementGroup.Matrices[first]

            for i in 0 .. m.Size - 1 do
                let c, diagonal = i % elementGroup.Components, m.Offset + m.DiagonalPlace i
                if c = 0 && i > 0 then at <- at + elementGroup.Lanes

                for lane in 0 .. elementGroup.Lanes - 1 do
                    let target = NativePtr.add y (elementGroup.Places[at + lane] + c)

                    poke
                        target
                        (peek target + elementGroup.Scales[first * elementGroup.Lanes + lane] * m.Data[diagonal + lane])

            at <- at + elementGroup.Lanes
