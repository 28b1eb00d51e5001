namespace Sbfem.Core.Numerics

open System
open System.Runtime.Intrinsics
open Sbfem.Core

/// The order of elimination: supernode s is Dofs[Starts[s] .. Starts[s + 1] - 1].
type internal Ordering =
    {
        Dofs: int[]
        Starts: int[]
        /// Segment g has the supernodes Segments[g] .. Segments[g + 1] - 1: one large separator, or all of a small part.
        Segments: int[]
        /// The segments from the leaves up. Those of one level do not touch each other.
        Levels: int[][]
    }

/// A part of the graph: ranges in the shared permutations of cells and of the nets that lie wholly among them.
[<Struct>]
type private Part = { FirstCell: int; LastCell: int; FirstNet: int; LastNet: int }

/// Arrays shared by all threads, each of which works on parts of its own.
[<Sealed>]
type private DissectionState(graph: Hypergraph) =
    let cells, nets = graph.Places.Length, graph.Weight.Length
    member _.Graph = graph
    member val Cells = Array.init cells id
    member val Nets = Array.init nets id
    member val Slices = Array.zeroCreate<byte>(16 * cells)
    member val Side = Array.zeroCreate<byte> cells
    member val OnRight = Array.zeroCreate<int> nets
    member val Gains = Array.create cells Int32.MinValue
    member val Locked = Array.zeroCreate<bool> cells
    member val StartsSupernode = Array.zeroCreate<bool>(nets + 1)

/// Cuts parts in two: by the best plane across a few directions, then by refinement. If it `isThorough`, it refines
/// several planes and keeps the best, which pays where few cells have many unknowns each.
[<Sealed>]
type private Bisector(state: DissectionState, directions: Point[], axes: int, isThorough: bool) =
    let graph, cells, nets = state.Graph, state.Cells, state.Nets
    let slices, side, onRight = state.Slices, state.Side, state.OnRight
    let refiner = CutRefiner(graph, side, onRight, state.Gains, state.Locked)
    let cellsIn = Array.zeroCreate<int>(16 * 256)
    let cutChange = Array.zeroCreate<int>(16 * 256)
    let spare = ResizeArray<int>()
    let separator = ResizeArray<int>()

    /// Sorts the cells into `count` slices across each direction, and counts the weight that each plane would cut.
    let survey (part: Part) (tried: int) (count: int) : unit =
        let mutable box = Box.Empty

        for i in part.FirstCell .. part.LastCell - 1 do
            box <- box.With graph.Places[cells[i]]

        let middle, span = box.Middle, box.Max - box.Min
        Array.Clear(cellsIn, 0, tried * count)
        Array.Clear(cutChange, 0, tried * count)

        for d in 0 .. tried - 1 do
            let along = directions[d]
            let reach = abs along.X * span.X + abs along.Y * span.Y + abs along.Z * span.Z
            let scaled = (if reach > 0.0 then (float count - 0.01) / reach else 0.0) * along

            for i in part.FirstCell .. part.LastCell - 1 do
                let position = scaled.Dot(graph.Places[cells[i]] - middle) + 0.5 * float count
                let slice = Math.Clamp(Double.ConvertToIntegerNative<int> position, 0, count - 1)
                slices[16 * cells[i] + d] <- byte slice
                cellsIn[d * count + slice] <- cellsIn[d * count + slice] + 1

        let range = Span<byte>(NativeInterop.NativePtr.toVoidPtr (NativeInterop.NativePtr.stackalloc<byte> 32), 32)

        for i in part.FirstNet .. part.LastNet - 1 do
            let mutable low = Vector128<byte>.AllBitsSet
            let mutable high = Vector128<byte>.Zero

            for cell in graph.CellsOf.Span nets[i] do
                let at = Vector128.LoadUnsafe &slices[16 * cell]
                low <- Vector128.Min(low, at)
                high <- Vector128.Max(high, at)

            low.StoreUnsafe &range[0]
            high.StoreUnsafe &range[16]
            let weight = graph.Weight[nets[i]]

            for d in 0 .. tried - 1 do
                let from, until = d * count + int range[d], d * count + int range[16 + d]
                cutChange[from] <- cutChange[from] + weight
                cutChange[until] <- cutChange[until] - weight

    /// Sets each cell's side; gives the number on the right.
    let cutByPlane (part: Part) : int =
        let size = part.LastCell - part.FirstCell

        let tried =
            if size > 2000 then directions.Length
            elif size > 24 then 2 * axes
            else axes

        let count =
            if size > 2000 then 256
            elif size > 64 then 64
            else 12

        survey part tried count
        let mutable best = infinity
        let mutable direction = -1
        let mutable plane = 0

        for d in 0 .. tried - 1 do
            let mutable left = 0
            let mutable cut = 0

            for slice in 0 .. count - 2 do
                left <- left + cellsIn[d * count + slice]
                cut <- cut + cutChange[d * count + slice]
                let balance = float left * float (size - left)

                if balance > 0.0 then
                    let score =
                        (float cut + 0.01) / balance * (if balance < 0.19 * float size * float size then 4.0 else 1.0)

                    if score < best then
                        best <- score
                        direction <- d
                        plane <- slice

        let mutable right = 0

        for i in part.FirstCell .. part.LastCell - 1 do
            let beyond =
                if direction < 0 then
                    i - part.FirstCell >= size / 2
                else
                    int slices[16 * cells[i] + direction] > plane

            side[cells[i]] <- if beyond then 1uy else 0uy
            right <- right + int side[cells[i]]

        right

    let countOnRight (part: Part) : unit =
        for i in part.FirstNet .. part.LastNet - 1 do
            let mutable count = 0

            for cell in graph.CellsOf.Span nets[i] do
                count <- count + int side[cell]

            onRight[nets[i]] <- count

    /// Refines the cut in so many passes at most. Gives the cells on the right.
    let improve (part: Part) (most: int) (onTheRight: int) : int =
        let mutable right, passes = onTheRight, most
        countOnRight part

        while passes > 0
              && refiner.Improve(nets, part.FirstNet, part.LastNet, part.LastCell - part.FirstCell, &right) > 0.005 do
            passes <- passes - 1

        right

    let ratioCut (weight: int) (left: int) (size: int) : float =
        (float weight + 0.01) / (float left * float (size - left))

    /// The best cut of the cells in their order along a direction: its score, the cells, and how many lie on the left.
    /// Equal slices would miss it where the cells differ much in size.
    let sweep (part: Part) (direction: Point) : float * int[] * int =
        let sorted = cells[part.FirstCell .. part.LastCell - 1]
        Array.Sort(sorted |> Array.map (fun cell -> direction.Dot graph.Places[cell]), sorted)
        let mutable cut, best, left = 0, infinity, sorted.Length / 2

        for i in part.FirstNet .. part.LastNet - 1 do
            onRight[nets[i]] <- graph.CellsOf.Length nets[i]

        for i in 0 .. 3 * sorted.Length / 4 - 1 do
            for net in graph.NetsOf.Span sorted[i] do
                if onRight[net] > 0 then
                    if onRight[net] = graph.CellsOf.Length net then cut <- cut + graph.Weight[net]
                    onRight[net] <- onRight[net] - 1
                    if onRight[net] = 0 then cut <- cut - graph.Weight[net]

            if 4 * (i + 1) >= sorted.Length && ratioCut cut (i + 1) sorted.Length < best then
                best <- ratioCut cut (i + 1) sorted.Length
                left <- i + 1

        best, sorted, left

    let cutThoroughly (part: Part) (tried: int, refined: int) : unit =
        let own = cells[part.FirstCell .. part.LastCell - 1]

        let refine (_, sorted: int[], left: int) =
            sorted |> Array.iteri (fun i cell -> side[cell] <- if i < left then 0uy else 1uy)
            let right, weight = improve part 8 (sorted.Length - left), ref 0

            for i in part.FirstNet .. part.LastNet - 1 do
                if onRight[nets[i]] > 0 && onRight[nets[i]] < graph.CellsOf.Length nets[i] then
                    weight.Value <- weight.Value + graph.Weight[nets[i]]

            ratioCut weight.Value right own.Length, own |> Array.map (Array.get side)

        let starts =
            Array.truncate tried directions |> Array.map (sweep part) |> Array.sortBy (fun (score, _, _) -> score)

        Array.iter2 (Array.set side) own (snd (Array.truncate refined starts |> Array.map refine |> Array.minBy fst))
        countOnRight part

    let separate (part: Part) : struct (Part * Part) =
        let mutable cellEnd = part.FirstCell
        let mutable netEnd = part.FirstNet
        spare.Clear()

        for i in part.FirstCell .. part.LastCell - 1 do
            if side[cells[i]] = 0uy then
                cells[cellEnd] <- cells[i]
                cellEnd <- cellEnd + 1
            else
                spare.Add cells[i]

        spare.CopyTo(cells, cellEnd)
        spare.Clear()
        separator.Clear()

        for i in part.FirstNet .. part.LastNet - 1 do
            let net = nets[i]

            if onRight[net] = 0 then
                nets[netEnd] <- net
                netEnd <- netEnd + 1
            elif onRight[net] = graph.CellsOf.Length net then
                spare.Add net
            else
                onRight[net] <- -1
                separator.Add net

        spare.CopyTo(nets, netEnd)
        separator.CopyTo(nets, netEnd + spare.Count)
        state.StartsSupernode[netEnd + spare.Count] <- true

        struct ({ part with LastCell = cellEnd; LastNet = netEnd },
                { part with FirstCell = cellEnd; FirstNet = netEnd; LastNet = netEnd + spare.Count })

    /// A part so small that it is eliminated in one piece.
    member _.IsLeaf(part: Part) : bool =
        let mutable weight = 0

        for i in part.FirstNet .. min part.LastNet (part.FirstNet + 9) - 1 do
            weight <- weight + graph.Weight[nets[i]]

        state.StartsSupernode[part.FirstNet] <- true
        weight <= 8 || part.LastNet - part.FirstNet <= 1 || part.LastCell - part.FirstCell <= 1

    /// Leaves the nets in the order left, right, separator.
    member _.Cut(part: Part) : struct (Part * Part) =
        let size = part.LastCell - part.FirstCell

        if isThorough && size > 8 then
            cutThoroughly
                part
                (if size > 200 then 13, 4
                 elif size > 40 then 6, 2
                 else 3, 1)
        else
            improve
                part
                (if size > 2000 then 10
                 elif size > 100 then 2
                 else 0)
                (cutByPlane part)
            |> ignore

        separate part

    member bisector.Finish(part: Part) : unit =
        if not (bisector.IsLeaf part) then
            let struct (left, right) = bisector.Cut part
            bisector.Finish left
            bisector.Finish right

/// Nested dissection of the elements. Each separator becomes a supernode.
module internal Dissection =
    let private directionsFor (places: Point[]) : Point[] * int =
        let box = Box.Around places

        if box.Max.Z = box.Min.Z then
            [| for eighth in [| 0; 4; 2; 6; 1; 3; 5; 7 |] ->
                   Point(cos (Math.PI * float eighth / 8.0), sin (Math.PI * float eighth / 8.0)) |],
            2
        else
            let x, y, z = Point.Axis 0, Point.Axis 1, Point.Axis 2
            [| x; y; z; x + y; y + z; z + x; x - y; y - z; z - x; x + y + z; x + y - z; x - y + z; x - y - z |], 3

    let private orderBy (isThorough: bool) (work: Work) (system: ElementSystem) : Ordering =
        let graph = Hypergraph.ofSystem work system
        let state = DissectionState graph
        let directions, axes = directionsFor graph.Places

        let mutable parts =
            [| { FirstCell = 0; LastCell = graph.Places.Length; FirstNet = 0; LastNet = graph.Weight.Length } |]

        // The nets of each segment, level by level from the root.
        let ranges = ResizeArray<(int * int)[]>()

        while parts.Length > 0 do
            let level = parts

            let divide (i: int) (_: int) =
                let bisector, part = Bisector(state, directions, axes, isThorough), level[i]

                if part.LastCell - part.FirstCell > 2000 && not (bisector.IsLeaf part) then
                    let struct (left, right) = bisector.Cut part
                    [| left; right |], (right.LastNet, part.LastNet)
                else
                    bisector.Finish part
                    [||], (part.FirstNet, part.LastNet)

            let halves, own = Array.unzip (work.Map(level.Length, 1, divide))
            parts <- Array.concat halves
            ranges.Add(own |> Array.filter (fun (first, last) -> first < last))

        let nets, weight = state.Nets, graph.Weight

        let dofs =
            Bulk.lists work nets.Length (fun i -> weight[nets[i]]) (fun i items at ->
                for j in 0 .. weight[nets[i]] - 1 do
                    items[at + j] <- graph.FirstDof[nets[i]] + j)

        let firstNets = Bulk.where work (nets.Length + 1) (fun i -> i = nets.Length || state.StartsSupernode[i])
        let supernodeOf (first: int, _: int) = Array.BinarySearch(firstNets, first)

        let segments =
            Array.append (Array.map supernodeOf (Array.concat ranges)) [| firstNets.Length - 1 |] |> Array.sort

        { Dofs = dofs.Items
          Starts = Bulk.pick work dofs.Start firstNets
          Segments = segments
          Levels =
            ranges.ToArray()
            |> Array.rev
            |> Array.map (Array.map (fun range -> Array.BinarySearch(segments, supernodeOf range))) }

    let order (work: Work) (system: ElementSystem) : Ordering = orderBy false work system

    /// For elements of high order, whose factor costs far more than any ordering.
    let orderThoroughly (work: Work) (system: ElementSystem) : Ordering = orderBy true work system

    /// The same order for a system in which more unknowns are held.
    let restricted (held: bool[]) (ordering: Ordering) : Ordering =
        let kept = ordering.Dofs |> Array.scan (fun count dof -> if held[dof] then count else count + 1) 0
        let starts = ordering.Starts |> Array.map (Array.get kept) |> Array.distinct

        { Dofs = ordering.Dofs |> Array.filter (fun dof -> not held[dof])
          Starts = starts
          Segments = Array.distinct [| 0; starts.Length - 1 |]
          Levels = if starts.Length > 1 then [| [| 0 |] |] else [||] }

    /// The unknowns on a plane through the median element, across the longest axis: a quick measure of how hard the
    /// system is to factor.
    let separatorSize (dofs: Lists) (places: Point[]) (size: int) : int =
        let box = Box.Around places
        let axis = [| 0; 1; 2 |] |> Array.maxBy (fun axis -> box.Max[axis] - box.Min[axis])

        let sample =
            Array.init 501 (fun i -> places[int (Hash.unit (int64 i) * float places.Length)][axis]) |> Array.sort

        let sides = Array.zeroCreate<byte> size

        for e in 0 .. dofs.Count - 1 do
            let side = if places[e][axis] > sample[250] then 1uy else 2uy

            for dof in dofs.Span e do
                sides[dof] <- sides[dof] ||| side

        MemoryExtensions.Count(ReadOnlySpan sides, 3uy)
