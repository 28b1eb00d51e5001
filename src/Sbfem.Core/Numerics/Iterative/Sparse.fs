namespace Sbfem.Core.Numerics

open System
open System.Buffers
open System.Runtime.CompilerServices
open System.Runtime.Intrinsics
open Microsoft.FSharp.NativeInterop
open Sbfem.Core

/// Compressed rows of small dense blocks: 1 × 1, or with sides of 2, 3 or 6. Block j of `Pattern.Items` has its entries, column after column,
/// from Values[j × Height × Width] on. Rows and columns count blocks, and within a row those are in no particular order.
[<NoEquality; NoComparison>]
type internal Sparse =
    {
        Pattern: Lists
        /// It may be longer than needed. With blocks it is, so that a vector can be read past the last.
        Values: float[]
        Columns: int
        Height: int
        Width: int
    }

    member a.Rows: int = a.Pattern.Count
    member a.Entries: int = a.Pattern.Items.Length * a.Height * a.Width

/// Collects rows of a sparse matrix, summing blocks in the same column.
[<Sealed>]
type internal RowCollector(columns: int, height: int, width: int) =
    let size, start = height * width, ResizeArray<int>()
    // A slot counts only if it points back at its column, so rented memory needs no clearing.
    let slot = ArrayPool<int>.Shared.Rent columns
    let mutable items = ArrayPool<int>.Shared.Rent 4096
    let mutable values = ArrayPool<float>.Shared.Rent(items.Length * size)
    let mutable count = 0
    let mutable rowStart = 0
    do start.Add 0

    let grown (old: 'T[]) (length: int) : 'T[] =
        let larger = ArrayPool<'T>.Shared.Rent length
        Array.Copy(old, larger, min old.Length length)
        ArrayPool<'T>.Shared.Return old
        larger

    let grow () : unit =
        items <- grown items (4 * items.Length)
        values <- grown values (items.Length * size)

    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member private _.Find(column: int) : int =
        let at = slot[column]
        if uint32 (at - rowStart) < uint32 (count - rowStart) && items[at] = column then at else -1

    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member private _.Append(column: int) : int =
        if count = items.Length then grow ()
        slot[column] <- count
        items[count] <- column
        count <- count + 1
        count - 1

    /// For blocks of one entry.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member row.Add(column: int, value: float) : unit =
        match row.Find column with
        | -1 ->
            let at = row.Append column
            values[at] <- value
        | at -> values[at] <- values[at] + value

    /// The block to add to, until the next call.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member row.Block(column: int) : Span<float> =
        match row.Find column with
        | -1 ->
            let at = row.Append column
            let block = Span(values, at * size, size)
            block.Clear()
            block
        | at -> Span(values, at * size, size)

    /// Replaces each entry of the open row by what `weigh` makes of its column and value, and keeps those with at least
    /// a share of the greatest. For blocks of one entry.
    member _.Thin(share: float, weigh: int -> float -> float) : unit =
        let last, weighOf = count, OptimizedClosures.FSharpFunc<_, _, _>.Adapt weigh
        let mutable greatest = 1e-300

        for j in rowStart .. last - 1 do
            values[j] <- weighOf.Invoke(items[j], values[j])
            greatest <- Double.MaxNative(greatest, values[j])

        count <- rowStart

        for j in rowStart .. last - 1 do
            if values[j] >= share * greatest then
                items[count] <- items[j]
                values[count] <- values[j]
                count <- count + 1

    member _.CloseRow() : unit =
        start.Add count
        rowStart <- count

    /// The numbers in all blocks so far.
    member _.Entries: int = count * size

    /// Copies the values to a place in an array, and gives the rows' columns. Nothing may be added afterwards.
    member row.Finish(target: float[], at: int) : Lists =
        let pattern = Lists(start.ToArray(), Array.sub items 0 count)
        Array.Copy(values, 0, target, at, row.Entries)
        ArrayPool<int>.Shared.Return items
        ArrayPool<float>.Shared.Return values
        pattern

    /// Ends the adding, so that the next collector can have this one's scratch.
    member _.Close() : unit = ArrayPool<int>.Shared.Return slot

module internal Sparse =
    /// The matrix whose row i holds what `fill i` adds.
    let ofBlocks
        (work: Work)
        (rows: int, columns: int)
        (height: int, width: int)
        (fill: int -> RowCollector -> unit)
        : Sparse =
        if height * width > 1 && not (List.forall (fun side -> side = 2 || side = 3 || side = 6) [ height; width ]) then
            invalidOp "There is no kernel for blocks of this size."

        let size, patterns = Math.Clamp(rows / 32, 16, 8192 / (height * width)), ResizeArray<Lists>()
        let mutable values = Array.zeroCreate<float> 8
        let mutable used = 0

        let part (offset: int) (first: int) (last: int) =
            let collector = RowCollector(columns, height, width)

            for i in offset + first .. offset + last - 1 do
                fill i collector
                collector.CloseRow()

            collector.Close()
            collector

        // A few parts at a time, in rented memory. Room that is foreseen for the rest costs nothing until it is touched.
        for offset in 0 .. 4 * work.Threads * size .. rows - 1 do
            let count = min (rows - offset) (4 * work.Threads * size)
            let parts = work.Map(count, size, part offset)
            let starts = parts |> Array.scan (fun at collector -> Checked.(+) at collector.Entries) used

            if Array.last starts + 8 > values.Length then
                let foreseen =
                    float (Array.last starts) * (1.0 + 1.5 * float (rows - offset - count) / float (offset + count))

                let larger = GC.AllocateUninitializedArray<float>(int (min 2e9 foreseen) + 8)
                Array.Copy(values, larger, used)
                values <- larger

            let target = values
            patterns.AddRange(work.Map(parts.Length, 1, fun i _ -> parts[i].Finish(target, starts[i])))
            used <- Array.last starts

        Array.Clear(values, used, 8)

        { Pattern = Bulk.concatLists work (patterns.ToArray())
          Values = values
          Columns = columns
          Height = height
          Width = width }

    /// The same with blocks of one entry.
    let build (work: Work) (rows: int) (columns: int) (fill: int -> RowCollector -> unit) : Sparse =
        ofBlocks work (rows, columns) (1, 1) fill

    /// Entries 0 to 3 of a block's columns, each times its entry of x, and summed. Those past its height mean nothing.
    /// The width is 2, 3 or 6.
    let inline private combine (block: Ptr) (height: nativeint) (width: nativeint) (x: Ptr) : Vector256<float> =
        let inline plus (j: nativeint) (sum: Vector256<float>) =
            Vector256.MultiplyAddEstimate(Vector256.Load(block +> j * height), Vector256.Create(peek (x +> j)), sum)

        let two = Vector256.Load block * Vector256.Create(peek x) |> plus 1n

        if width = 2n then two
        elif width = 3n then plus 2n two
        else two |> plus 2n |> plus 3n |> plus 4n |> plus 5n

    let private blockRows (a: Sparse) (x: Ptr) (y: Ptr) (first: int) (last: int) : unit =
        let start, height, width = a.Pattern.Start, nativeint a.Height, nativeint a.Width
        use columns = fixed a.Pattern.Items
        use values = fixed a.Values

        for i in first .. last - 1 do
            let mutable top = Vector256<float>.Zero
            let mutable bottom = Vector256<float>.Zero
            let mutable block = values +> nativeint start[i] * height * width

            for j in start[i] .. start[i + 1] - 1 do
                let part = x +> nativeint (NativePtr.get columns j) * width
                top <- top + combine block height width part
                if height > 4n then bottom <- bottom + combine (block +> 4n) height width part
                block <- block +> height * width

            let target = y +> nativeint i * height
            Vector128.Store(top.GetLower(), target)
            if height = 3n then poke (target +> 2n) (top.GetUpper().ToScalar())

            if height = 6n then
                Vector128.Store(top.GetUpper(), target +> 2n)
                Vector128.Store(bottom.GetLower(), target +> 4n)

    let private plainRows (a: Sparse) (x: Ptr) (y: Ptr) (first: int) (last: int) : unit =
        let start = a.Pattern.Start
        use columns = fixed a.Pattern.Items
        use values = fixed a.Values

        for i in first .. last - 1 do
            let mutable sum = 0.0

            for j in nativeint start[i] .. nativeint start[i + 1] - 1n do
                sum <- sum + peek (values +> j) * NativePtr.get x (NativePtr.get columns (int j))

            NativePtr.set y i sum

    /// y = A x. `after first last` is called for each range of y that is done, while that is in the cache.
    let multiplyThen (work: Work) (a: Sparse) (x: float[]) (y: float[]) (after: int -> int -> unit) : unit =
        if x.Length < a.Columns * a.Width || y.Length < a.Rows * a.Height then
            invalidOp "The vectors are too short."

        let rows (first: int) (last: int) =
            use source = fixed x
            use target = fixed y

            if a.Height * a.Width = 1 then
                plainRows a source target first last
            else
                blockRows a source target first last

            after (first * a.Height) (last * a.Height)

        work.Ranges(a.Rows, 1 + int (3e4 * float a.Rows / float (a.Entries + 1)), rows)

    /// y = A x
    let multiply (work: Work) (a: Sparse) (x: float[]) (y: float[]) : unit = multiplyThen work a x y (fun _ _ -> ())

    /// y = b - A x
    let residual (work: Work) (a: Sparse) (b: float[]) (x: float[]) (y: float[]) : unit =
        multiplyThen work a x y (fun first last ->
            for i in first .. last - 1 do
                y[i] <- b[i] - y[i])

    let transpose (a: Sparse) : Sparse =
        let pattern, height, width = a.Pattern.Transpose a.Columns, a.Height, a.Width

        let next, values =
            Array.copy pattern.Start, Array.zeroCreate (a.Entries + (if height * width > 1 then 8 else 0))

        for j in 0 .. a.Pattern.Items.Length - 1 do
            let column = a.Pattern.Items[j]
            let from, into = j * height * width, next[column] * height * width
            next[column] <- next[column] + 1

            for c in 0 .. width - 1 do
                for r in 0 .. height - 1 do
                    values[into + r * width + c] <- a.Values[from + c * height + r]

        { Pattern = pattern; Values = values; Columns = a.Rows; Height = width; Width = height }

    /// Adds row i of a matrix with blocks of one entry, times a factor.
    let addRow (factor: float) (a: Sparse) (i: int) (row: RowCollector) : unit =
        let items, values = a.Pattern.Items, a.Values

        for j in a.Pattern.Start[i] .. a.Pattern.Start[i + 1] - 1 do
            row.Add(items[j], factor * values[j])

    /// Adds row i of A B. Each product of two blocks is formed aside, with whole vectors for its columns.
    let private addBlockProducts (a: Sparse) (b: Sparse) (i: int) (row: RowCollector) : unit =
        let height, depth, width = nativeint a.Height, nativeint a.Width, nativeint b.Width
        let sums = NativePtr.stackalloc<float> 72
        use left = fixed a.Values
        use right = fixed b.Values

        for j in a.Pattern.Start[i] .. a.Pattern.Start[i + 1] - 1 do
            let block, middle = left +> nativeint j * height * depth, a.Pattern.Items[j]

            for k in b.Pattern.Start[middle] .. b.Pattern.Start[middle + 1] - 1 do
                for c in 0n .. width - 1n do
                    let column = right +> (nativeint k * width + c) * depth
                    Vector256.Store(combine block height depth column, sums +> 8n * c)
                    if height > 4n then Vector256.Store(combine (block +> 4n) height depth column, sums +> 8n * c +> 4n)

                let target = row.Block b.Pattern.Items[k]
                use into = fixed target

                for c in 0n .. width - 1n do
                    let from, column = sums +> 8n * c, into +> c * height
                    let mutable r = 0n

                    while r + 1n < height do
                        Vector128.Store(Vector128.Load(column +> r) + Vector128.Load(from +> r), column +> r)
                        r <- r + 2n

                    if r < height then poke (column +> r) (peek (column +> r) + peek (from +> r))

    let product (work: Work) (a: Sparse) (b: Sparse) : Sparse =
        ofBlocks work (a.Rows, b.Columns) (a.Height, b.Width) (fun i row ->
            if a.Height * a.Width * b.Width > 1 then
                addBlockProducts a b i row
            else
                for j in a.Pattern.Start[i] .. a.Pattern.Start[i + 1] - 1 do
                    addRow a.Values[j] b a.Pattern.Items[j] row)

    /// Adds the row of a node in the sum of the elements, with zeros in held rows and columns. With `asTraces` each block is
    /// one number, the sum of its diagonal. The elements must list the `components` unknowns of each node together.
    let rowsOf (work: Work) (components: int) (system: ElementSystem) : bool -> int -> RowCollector -> unit =
        let held, nodesOf = system.Held, ElementSystem.nodes work components system
        let elementsOf = nodesOf.Transpose(system.Size / components)

        fun asTraces i row ->
            for e in elementsOf.Span i do
                let own = nodesOf.Span e
                let matrix, scale, at = system.Matrix e, system.Scales[e], MemoryExtensions.IndexOf(own, i)

                for j in 0 .. own.Length - 1 do
                    if components = 1 then
                        if not (held[i] || held[own[j]]) then row.Add(own[j], scale * matrix[at, j])
                    elif asTraces then
                        for a in 0 .. components - 1 do
                            if not (held[i * components + a] || held[own[j] * components + a]) then
                                row.Add(own[j], scale * matrix[at * components + a, j * components + a])
                    else
                        let block = row.Block own[j]

                        for b in 0 .. components - 1 do
                            for a in 0 .. components - 1 do
                                if not (held[i * components + a] || held[own[j] * components + b]) then
                                    block[b * components + a] <-
                                        block[b * components + a]
                                        + scale * matrix[at * components + a, j * components + b]

    /// The sum of the elements, with a block for each pair of nodes; see `rowsOf`.
    let assembleBlocks (work: Work) (components: int) (system: ElementSystem) : Sparse =
        let nodes, addTo = system.Size / components, rowsOf work components system
        ofBlocks work (nodes, nodes) (components, components) (fun i row -> addTo false i row)

    /// Some rows by themselves.
    let slice (a: Sparse) (first: int) (last: int) : Sparse =
        let start, size = a.Pattern.Start, a.Height * a.Width

        { a with
            Pattern =
                Lists(
                    start[first..last] |> Array.map (fun at -> at - start[first]),
                    a.Pattern.Items[start[first] .. start[last] - 1]
                )
            Values = Array.append a.Values[start[first] * size .. start[last] * size - 1] (Array.zeroCreate 8) }

    /// Stacks matrices, one below the other.
    let stack (work: Work) (parts: Sparse[]) : Sparse =
        let starts = Bulk.starts work parts.Length (fun p -> parts[p].Entries)
        let values = Array.zeroCreate (Array.last starts + 8)
        work.Each(parts.Length, fun p -> Array.Copy(parts[p].Values, 0, values, starts[p], parts[p].Entries))
        { parts[0] with Pattern = Bulk.concatLists work (parts |> Array.map _.Pattern); Values = values }

    /// The sum of the elements, with held rows and columns left empty.
    let assemble (work: Work) (system: ElementSystem) : Sparse = assembleBlocks work 1 system

    /// 1 / diagonal, and 0 for empty rows.
    let inverseDiagonal (work: Work) (a: Sparse) : float[] =
        Bulk.init work (a.Rows * a.Height) (fun i ->
            let node, within = i / a.Height, i % a.Height
            let at = MemoryExtensions.IndexOf(a.Pattern.Span node, node)

            let entry =
                if at < 0 then
                    0.0
                else
                    a.Values[((a.Pattern.Start[node] + at) * a.Height + within) * a.Height + within]

            if entry > 0.0 then 1.0 / entry else 0.0)
