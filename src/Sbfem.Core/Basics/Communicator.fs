namespace Sbfem.Core

open System

/// Unwinds a process that has heard of another's failure, past every handler that would reword or swallow it.
[<Sealed>]
type internal AbandonedException(error: SbfemError) =
    inherit Exception(error.Message)
    member _.Error: SbfemError = error

/// The processes that share a solve, as in MPI. There is one, unless the solver is distributed. All of them make the same
/// calls in the same order, from one thread. Each call first asks whether any has failed, so that none is left waiting.
[<Sealed>]
type internal Communicator(solver: LinearSolver) =
    /// How many calls of `Collectively` this thread is in, and whether it is in `Natively`.
    [<ThreadStatic; DefaultValue>]
    static val mutable private depth: int

    [<ThreadStatic; DefaultValue>]
    static val mutable private isNative: bool

    let distributed: IDistributedSolver option =
        match solver with
        | LinearSolver.Custom(:? IDistributedSolver as own) -> Some own
        | _ -> None

    let rank, ranks, sum =
        match distributed with
        | Some own when own.Ranks > 1 -> own.Rank, own.Ranks, own.Sum
        | _ -> 0, 1, ignore

    /// Each process's number.
    let spread (own: float) : float[] =
        let all = Array.init ranks (fun r -> if r = rank then own else 0.0)
        sum all
        all

    /// The error of the first process that has one.
    let firstOf (own: SbfemError option) : SbfemError option =
        // The first two letters tell the code, and the length of the place.
        let text =
            match own |> Option.map _.Diagnostic with
            | Some error -> String [| char (int error.Code); char error.Place.Length |] + error.Place + error.Text
            | None -> ""

        let lengths = spread (float text.Length)

        Array.tryFindIndex (fun length -> length > 0.0) lengths
        |> Option.map (fun first ->
            let letters = Array.init (int lengths[first]) (fun i -> if first = rank then float (int text[i]) else 0.0)
            sum letters
            let words, split = String(letters[2..] |> Array.map (int >> char)), int letters[1]
            (enum<Code>(int letters[0])).At(words.Substring(0, split)).Error(words.Substring split))

    let listen () : unit =
        if ranks > 1 && not Communicator.isNative then
            match firstOf None with
            | Some error when Communicator.depth > 0 -> raise (AbandonedException error)
            | Some error -> Fail.raiseError error
            | None -> ()

    /// The words at some places of the vector that all processes' words make, one after the other.
    let fetch (all: int64) (own: float[]) (places: int64[]) : ArraySegment<float> =
        let values = Array.append own (Array.zeroCreate places.Length)

        use halo =
            distributed.Value.Connect
                { AllNodes = all; First = 0L; Owned = own.Length; Ghosts = places; Components = 1 }

        halo.Fill values
        ArraySegment(values, own.Length, places.Length)

    /// Process r gets `words` from `spans[r]`, which is a start and a length. Gives what each has for this one.
    let deliver (words: float[]) (spans: (int * int)[]) : ArraySegment<float>[] =
        listen ()
        let starts = spread (float words.Length) |> Array.scan (fun at length -> at + int64 length) 0L

        let table =
            fetch
                (2L * int64 ranks * int64 ranks)
                (spans |> Array.collect (fun (start, length) -> [| float starts[rank] + float start; float length |]))
                (Array.init (2 * ranks) (fun i -> 2L * (int64 (i / 2) * int64 ranks + int64 rank) + int64 (i % 2)))

        let ends = Array.init ranks (fun r -> int table[2 * r + 1]) |> Array.scan (+) 0
        let places = Array.zeroCreate ends[ranks]

        for r in 0 .. ranks - 1 do
            for i in ends[r] .. ends[r + 1] - 1 do
                places[i] <- int64 table[2 * r] + int64 (i - ends[r])

        let received = fetch starts[ranks] words places
        Array.init ranks (fun r -> received.Slice(ends[r], ends[r + 1] - ends[r]))

    static member val Alone: Communicator = Communicator LinearSolver.Auto
    member _.Rank = rank
    member _.Ranks = ranks

    member _.Solver: IDistributedSolver option = distributed

    member _.Sum(values: float[]) : unit =
        listen ()
        sum values

    member this.Total(own: float) : float =
        let values = [| own |]
        this.Sum values
        values[0]

    member this.Any(own: bool) : bool = if ranks = 1 then own else this.Total(if own then 1.0 else 0.0) > 0.0
    member this.All(own: bool) : bool = not (this.Any(not own))

    /// Each process's number.
    member _.Each(own: float) : float[] =
        listen ()
        spread own

    member this.Max(own: float) : float = this.Each own |> Array.reduce (fun a b -> Math.Max(a, b))

    /// Sends each process its items, and gives those that each has sent here.
    member _.Exchange(outgoing: 'T[][]) : 'T[][] =
        if ranks = 1 then
            outgoing
        else
            let packed =
                outgoing |> Array.mapi (fun r items -> if r = rank || items.Length = 0 then [||] else Wire.pack items)

            let starts = packed |> Array.scan (fun at words -> at + words.Length) 0

            deliver (Array.concat packed) (packed |> Array.mapi (fun r words -> starts[r], words.Length))
            |> Array.mapi (fun r words ->
                if r = rank then outgoing[r]
                elif words.Count = 0 then [||]
                else Wire.unpack<'T[]> words)

    /// Each process's value.
    member _.Gather(own: 'T) : 'T[] =
        if ranks = 1 then
            [| own |]
        else
            let words = Wire.pack own

            deliver words (Array.init ranks (fun r -> 0, (if r = rank then 0 else words.Length)))
            |> Array.mapi (fun r theirs -> if r = rank then own else Wire.unpack<'T> theirs)

    /// The items of all processes, one after the other.
    member this.Concat(own: 'T[]) : 'T[] = if ranks = 1 then own else Array.concat (this.Gather own)

    /// If the work fails on any process, every process throws the first one's error.
    member _.Collectively(compute: unit -> 'T) : 'T =
        if ranks = 1 then
            compute ()
        elif Communicator.depth > 0 then
            let result = compute ()
            listen ()
            result
        else
            try
                Communicator.depth <- 1

                try
                    match Outcome.attempt compute with
                    | Ok result ->
                        listen ()
                        result
                    | Error own -> Fail.raiseError (firstOf (Some own)).Value
                with :? AbandonedException as heard ->
                    Fail.raiseError heard.Error
            finally
                Communicator.depth <- 0

    /// For work within the solver's library, which does not listen. A process that fails there can only end, which makes
    /// the launcher end the others.
    member _.Natively(compute: unit -> 'T) : 'T =
        listen ()

        try
            Communicator.isNative <- ranks > 1

            match Outcome.attempt compute with
            | Ok result -> result
            | Error own when ranks = 1 -> Fail.raiseError own
            | Error own when Communicator.depth > 0 ->
                raise (AbandonedException(Code.ComputationFailed.Error own.Message))
            | Error own -> Code.ComputationFailed.Fail own.Message
        finally
            Communicator.isNative <- false
