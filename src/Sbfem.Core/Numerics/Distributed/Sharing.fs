namespace Sbfem.Core.Numerics

open System
open Sbfem.Core

/// Which of its `count` things a process has in common with others. Those that may be shared are the `items`, and each has
/// a key that is the same on every process. A thing is owned by the lowest process that has it.
[<Sealed>]
type internal Sharing(processes: Communicator, count: int, items: int[], keys: int64[]) =
    let ranks, rank = processes.Ranks, processes.Rank

    /// For each process, the places in `items` of what it has too, in the order of their keys. A key tells which process
    /// keeps the list of those that have it.
    let common: int[][] =
        let asked = Lists.GroupBy(keys |> Array.map (fun key -> int (uint64 (Hash.mix key) % uint64 ranks)), ranks)
        let heard = processes.Exchange(Array.init ranks (asked.Copy >> Array.map (Array.get keys)))
        let starts, all = heard |> Array.scan (fun at own -> at + own.Length) 0, Array.concat heard
        let senders = heard |> Array.mapi (fun r own -> Array.create own.Length r) |> Array.concat
        let equal = Lists.GroupBy(Bulk.firsts Work.Serial (Array.map Hash.mix all), all.Length)
        let answers = Array.init ranks (fun _ -> IntBuffer 0)

        for group in 0 .. equal.Count - 1 do
            for i in equal.Span group do
                for j in equal.Span group do
                    if senders[i] <> senders[j] then
                        answers[senders[i]].Add(i - starts[senders[i]])
                        answers[senders[i]].Add senders[j]

        let found = Array.init ranks (fun _ -> IntBuffer 0)

        for keeper, pairs in Array.indexed (processes.Exchange(answers |> Array.map _.ToArray())) do
            for i in 0..2 .. pairs.Length - 2 do
                found[pairs[i + 1]].Add(asked.Span(keeper)[pairs[i]])

        found
        |> Array.map (fun own ->
            let places = own.ToArray()
            Array.Sort(places |> Array.map (Array.get keys), places)
            places)

    let isOwned = Array.create count true

    do
        for lower in common[.. rank - 1] do
            lower |> Array.iter (fun place -> isOwned[items[place]] <- false)

    /// What each other process has for the common things, with so many values to a thing.
    let swap (values: float[]) (width: int) : float[][] =
        processes.Exchange(
            common
            |> Array.map (fun places ->
                Array.init (places.Length * width) (fun i -> values[items[places[i / width]] * width + i % width]))
        )

    member _.IsOwned: bool[] = isOwned

    /// The things that may be shared, and their keys.
    member _.Keyed: (int * int64)[] = Array.zip items keys

    /// The things that another process has too, in the same order on both.
    member _.With(other: int) : int[] = common[other] |> Array.map (Array.get items)

    /// Gives each thing the sum of all processes' values, to the same bits on each.
    member _.Sum(values: float[], width: int) : unit =
        let theirs, sums = swap values width, Array.zeroCreate (items.Length * width)

        for r in 0 .. ranks - 1 do
            for i in 0 .. (if r = rank then sums.Length else theirs[r].Length) - 1 do
                if r = rank then
                    sums[i] <- sums[i] + values[items[i / width] * width + i % width]
                else
                    let at = common[r][i / width] * width + i % width
                    sums[at] <- sums[at] + theirs[r][i]

        sums |> Array.iteri (fun i sum -> values[items[i / width] * width + i % width] <- sum)

    /// Gives each thing its owner's values.
    member _.Fill(values: float[], width: int) : unit =
        let theirs = swap values width

        for r in rank - 1 .. -1 .. 0 do
            theirs[r] |> Array.iteri (fun i value -> values[items[common[r][i / width]] * width + i % width] <- value)
