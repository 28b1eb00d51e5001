namespace Sbfem.Core

open System

module internal Hash =
    /// SplitMix64's finaliser: every bit of the result depends on every bit of the key.
    let inline mix (key: int64) : int64 =
        let a = uint64 key + 0x9E3779B97F4A7C15UL
        let b = (a ^^^ (a >>> 30)) * 0xBF58476D1CE4E5B9UL
        let c = (b ^^^ (b >>> 27)) * 0x94D049BB133111EBUL
        int64 (c ^^^ (c >>> 31))

    /// The key of an unordered pair.
    let inline pair (a: int) (b: int) : int64 =
        if a < b then (int64 a <<< 32) ||| int64 b else (int64 b <<< 32) ||| int64 a

    /// A repeatable number in [0, 1).
    let inline unit (key: int64) : float = float (uint64 (mix key) >>> 11) / 9007199254740992.0

/// A flat hash table from 64-bit keys to non-negative numbers.
[<Sealed>]
type internal LongMap(expected: int) =
    // Key and value + 1 lie side by side, so a look-up costs one cache miss.
    let mutable slots: int64[] =
        Array.zeroCreate (2 * int (Numerics.BitOperations.RoundUpToPowerOf2(uint32 (expected + expected / 3 + 8))))

    let mutable count = 0

    let slotOf (key: int64) : int =
        let table = slots
        let mask = table.Length - 2
        let mutable i = int ((uint64 (key ^^^ (key >>> 29)) * 0x9E3779B97F4A7C15UL) >>> 33) &&& mask

        while table[i + 1] <> 0L && table[i] <> key do
            i <- (i + 2) &&& mask

        i

    let grow () : unit =
        let old = slots
        slots <- Array.zeroCreate (2 * old.Length)

        for i in 0..2 .. old.Length - 2 do
            if old[i + 1] <> 0L then
                let j = slotOf old[i]
                slots[j] <- old[i]
                slots[j + 1] <- old[i + 1]

    member _.Count = count

    /// The value under the key, or -1.
    member _.Find(key: int64) : int = int slots[slotOf key + 1] - 1

    /// The value under the key, which is `value` if the key is new.
    member _.GetOrAdd(key: int64, value: int) : int =
        let i = slotOf key

        if slots[i + 1] <> 0L then
            int slots[i + 1] - 1
        else
            slots[i] <- key
            slots[i + 1] <- int64 value + 1L
            count <- count + 1

            if 5L * int64 count > 2L * int64 slots.Length then grow ()

            value

    member _.Clear() : unit =
        count <- 0
        if slots.Length > 8192 then slots <- Array.zeroCreate 256 else Array.Clear slots

/// Lists of numbers, stored flat: list i is Items[Start[i] .. Start[i + 1] - 1].
[<Sealed>]
type internal Lists(start: int[], items: int[]) =
    member _.Start = start
    member _.Items = items
    member _.Count = start.Length - 1
    member _.Length(i: int) : int = start[i + 1] - start[i]

    [<Runtime.CompilerServices.MethodImpl(Runtime.CompilerServices.MethodImplOptions.AggressiveInlining)>]
    member _.Span(i: int) : ReadOnlySpan<int> = ReadOnlySpan(items, start[i], start[i + 1] - start[i])

    member lists.Copy(i: int) : int[] = lists.Span(i).ToArray()

    /// For each of `size` keys, how many of the given ones are at most that; negative ones do not count.
    static member private Ends(keys: int[], size: int) : int[] =
        let ends = Array.zeroCreate (size + 1)

        for key in keys do
            if key >= 0 then ends[key] <- ends[key] + 1

        for i in 1..size do
            ends[i] <- ends[i] + ends[i - 1]

        ends

    /// For each of `size` items, the lists that hold it, ascending. Negative items are passed over.
    member lists.Transpose(size: int) : Lists =
        let first = Lists.Ends(items, size)
        let owners = GC.AllocateUninitializedArray<int> first[size]

        for i in lists.Count - 1 .. -1 .. 0 do
            for item in lists.Span i do
                if item >= 0 then
                    first[item] <- first[item] - 1
                    owners[first[item]] <- i

        Lists(first, owners)

    /// For each of `size` keys, the positions that have it. Negative keys are passed over.
    static member GroupBy(keys: int[], size: int) : Lists =
        let first = Lists.Ends(keys, size)
        let positions = GC.AllocateUninitializedArray<int> first[size]

        for i in keys.Length - 1 .. -1 .. 0 do
            let key = keys[i]

            if key >= 0 then
                first[key] <- first[key] - 1
                positions[first[key]] <- i

        Lists(first, positions)

/// A growing array that is handed over without a copy if its size was foreseen. The first touch of fresh memory is slow.
[<Sealed>]
type internal IntBuffer(capacity: int) =
    let mutable values = GC.AllocateUninitializedArray<int> capacity
    let mutable count = 0
    member _.Count = count

    member _.Expect(more: int) : unit =
        if count + more > values.Length then
            let larger =
                GC.AllocateUninitializedArray<int>(max (count + more) (int (min 2147483591L (2L * int64 count))))

            Array.Copy(values, larger, count)
            values <- larger

    [<Runtime.CompilerServices.MethodImpl(Runtime.CompilerServices.MethodImplOptions.AggressiveInlining)>]
    member list.Add(value: int) : unit =
        if count = values.Length then list.Expect 16
        values[count] <- value
        count <- count + 1

    /// The next so many places, to be filled.
    member list.Take(more: int) : Span<int> =
        list.Expect more
        count <- count + more
        Span(values, count - more, more)

    member _.Span(first: int, last: int) : ReadOnlySpan<int> = ReadOnlySpan(values, first, last - first)

    /// Nothing may be added afterwards.
    member _.ToArray() : int[] = if count = values.Length then values else Array.sub values 0 count

[<Sealed>]
type internal ListsBuilder(lists: int, items: int) =
    let start, all = IntBuffer(lists + 1), IntBuffer items
    do start.Add 0
    new() = ListsBuilder(16, 16)
    member _.Count = start.Count - 1
    member _.Add(item: int) : unit = all.Add item

    member _.Expect(moreLists: int, moreItems: int) : unit =
        start.Expect moreLists
        all.Expect moreItems

    /// Ends the list that is being added to.
    member _.Close() : unit = start.Add all.Count

    member builder.AddList(list: ReadOnlySpan<int>) : unit =
        for item in list do
            all.Add item

        builder.Close()

    member _.Build() : Lists = Lists(start.ToArray(), all.ToArray())

[<Sealed>]
type internal UnionFind(size: int) =
    let parent = Array.init size id

    /// The lowest member of the set.
    member _.Find(item: int) : int =
        let mutable i = item

        while parent[i] <> i do
            parent[i] <- parent[parent[i]]
            i <- parent[i]

        i

    member sets.Union(a: int, b: int) : unit =
        let i, j = sets.Find a, sets.Find b
        parent[max i j] <- min i j

    /// Numbers the sets from 0: each item's set, and how many there are.
    member sets.Labels() : int[] * int =
        let labels = Array.zeroCreate size
        let mutable count = 0

        for i in 0 .. size - 1 do
            let root = sets.Find i
            labels[i] <- if root = i then count else labels[root]

            if root = i then count <- count + 1

        labels, count

module internal Indices =
    /// The numbers below `count` that pass the test.
    let inline where (count: int) ([<InlineIfLambda>] test: int -> bool) : int[] =
        let found = IntBuffer 0

        for i in 0 .. count - 1 do
            if test i then found.Add i

        found.ToArray()

    /// Distinct numbers, none negative, in ascending order. Where they lie close together, marking them beats sorting.
    let sorted (numbers: ReadOnlySpan<int>) : int[] =
        let result = numbers.ToArray()
        let mutable least = Int32.MaxValue
        let mutable most = 0

        for number in result do
            least <- Math.Min(least, number)
            most <- Math.Max(most, number)

        if result.Length < 64 || (most - least) / 64 > 4 * result.Length then
            Array.Sort result
        else
            let marks = Array.zeroCreate<uint64>((most - least) / 64 + 1)
            let mutable count = 0

            for number in result do
                marks[(number - least) >>> 6] <- marks[(number - least) >>> 6] ||| (1UL <<< (number - least))

            for word in 0 .. marks.Length - 1 do
                while marks[word] <> 0UL do
                    result[count] <- least + 64 * word + Numerics.BitOperations.TrailingZeroCount marks[word]
                    marks[word] <- marks[word] &&& (marks[word] - 1UL)
                    count <- count + 1

        result

    /// The run that holds an item, given where each run starts, strictly ascending.
    let runOf (starts: int[]) (item: int) : int =
        let found = Array.BinarySearch(starts, item)
        if found >= 0 then found else ~~~found - 1

    /// The position of each number below `size` in `chosen`, or -1.
    let inverse (size: int) (chosen: int[]) : int[] =
        let position = Array.create size -1

        for i in 0 .. chosen.Length - 1 do
            position[chosen[i]] <- i

        position

/// Values that are computed once for each key.
[<Sealed>]
type internal Memo<'T>() =
    let known = Collections.Concurrent.ConcurrentDictionary<int, 'T>()
    member _.Known = known

    member inline memo.Get(key: int, [<InlineIfLambda>] compute: unit -> 'T) : 'T =
        let mutable value = Unchecked.defaultof<'T>
        if memo.Known.TryGetValue(key, &value) then value else memo.Known.GetOrAdd(key, compute ())

/// A value that is computed when it is first asked for. Threads that ask at the same time may each compute it.
[<Sealed>]
type internal Slot<'T>() =
    member val Value: 'T option = None with get, set

    member slot.Get(compute: unit -> 'T) : 'T =
        if slot.Value.IsNone then slot.Value <- Some(compute ())
        slot.Value.Value
