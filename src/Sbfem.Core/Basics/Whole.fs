namespace Sbfem.Core

/// Sums and searches over a whole body. Code that is written with these holds whether or not the body is divided among
/// processes; on one process each call gives back its argument. Every share of the body must make the same calls in the same
/// order, so a branch that leads to a call depends on `Any` or `All`, and never on what one share holds.
[<Struct; NoEquality; NoComparison>]
type internal Whole(processes: Communicator) =
    member _.IsDivided: bool = processes.Ranks > 1

    /// True for one share, which does what must be done only once.
    member _.IsFirst: bool = processes.Rank = 0

    member _.Sum(values: float[]) : unit = processes.Sum values
    member _.Total(own: float) : float = processes.Total own
    member _.Count(own: int) : int64 = int64 (processes.Total(float own))
    member _.Any(own: bool) : bool = processes.Any own
    member _.All(own: bool) : bool = processes.All own
    member _.Max(own: float) : float = processes.Max own
    member _.Min(own: float) : float = -processes.Max(-own)

    /// The items of all shares, one after the other.
    member _.Concat(own: 'T[]) : 'T[] = processes.Concat own

    /// `Concat`, with whether each item is this share's own.
    member _.Offer(own: 'T[]) : (bool * 'T)[] =
        let rank = processes.Rank
        processes.Gather own |> Array.mapi (fun r -> Array.map (fun item -> r = rank, item)) |> Array.concat

    /// The value of the first share that has one.
    member _.First(own: 'T option) : 'T option = Array.tryPick id (processes.Gather own)

    /// The warnings of all shares. One that an earlier share gave too, with the same code and place, is left out.
    member _.Warnings(own: Diagnostic list) : Diagnostic list =
        let add (kept: Diagnostic list) (theirs: Diagnostic[]) =
            let isKnown (next: Diagnostic) =
                kept |> List.exists (fun old -> old.Code = next.Code && old.Place = next.Place)

            kept @ List.ofArray (Array.filter (isKnown >> not) theirs)

        if processes.Ranks = 1 then own else Array.fold add [] (processes.Gather(Array.ofList own))

    /// If the work fails on any share, all of them throw that error.
    member _.Collectively(compute: unit -> 'T) : 'T = processes.Collectively compute

    /// The threads for two computations side by side, of which one uses this type and so must stay on the calling thread.
    member _.Beside(work: Work) : Work = if processes.Ranks = 1 then work else work.Alone
