namespace Sbfem.Core

open System
open System.Runtime.ExceptionServices
open System.Threading
open System.Threading.Tasks

/// Threads, cancellation and progress of one computation. Ranges are cut by size and never by the number of threads,
/// which is what keeps results the same to the bit.
[<Sealed>]
type internal Work(threads: int, token: CancellationToken, progress: string -> float -> unit) =
    static member Serial = Work(1, CancellationToken.None, (fun _ _ -> ()))
    static member Default = Work(Environment.ProcessorCount, CancellationToken.None, (fun _ _ -> ()))
    member _.Threads = threads
    member _.Alone = Work(1, token, progress)
    member _.Check() : unit = token.ThrowIfCancellationRequested()

    member _.Report(stage: string, fraction: float) : unit =
        token.ThrowIfCancellationRequested()
        progress stage fraction

    /// Runs `body 0` to `body (count - 1)`. Of several failures, the one with the lowest index is thrown.
    member _.Each(count: int, body: int -> unit) : unit =
        if threads = 1 || count <= 1 then
            for i in 0 .. count - 1 do
                token.ThrowIfCancellationRequested()
                body i
        else
            let next = [| -1 |]
            let failures = ResizeArray<int * exn>()

            let drain (_: int) =
                let mutable i = Interlocked.Increment &next[0]

                while i < count do
                    try
                        token.ThrowIfCancellationRequested()
                        body i
                    with failure ->
                        let entry = i, failure
                        lock failures (fun () -> failures.Add entry)
                        Interlocked.Exchange(&next[0], count) |> ignore

                    i <- Interlocked.Increment &next[0]

            Parallel.For(0, min threads count, drain) |> ignore

            if failures.Count > 0 then ExceptionDispatchInfo.Throw(failures |> Seq.minBy fst |> snd)

    /// Runs `body first last` (last excluded) over 0 .. count in ranges of `size`.
    member work.Ranges(count: int, size: int, body: int -> int -> unit) : unit =
        work.Each((count + size - 1) / size, (fun i -> body (i * size) (min count (i * size + size))))

    member work.Map(count: int, size: int, body: int -> int -> 'T) : 'T[] =
        let parts = Array.zeroCreate ((count + size - 1) / size)
        work.Ranges(count, size, (fun first last -> parts[first / size] <- body first last))
        parts

    member work.Sum(count: int, size: int, body: int -> int -> float) : float = Array.sum (work.Map(count, size, body))
