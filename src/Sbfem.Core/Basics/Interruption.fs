namespace Sbfem.Core

open System
open System.Threading

/// While it lasts, an `Interruption` cancels a source of tokens.
[<Sealed>]
type internal InterruptionOffer(source: CancellationTokenSource, withdraw: unit -> unit) =
    let mutable isTaken = false
    member _.IsTaken: bool = isTaken

    member _.Take() : unit =
        isTaken <- true
        source.Cancel()

    interface IDisposable with
        member _.Dispose() = withdraw ()

/// A way to end refinement early and keep its best step, where cancelling would give nothing. It serves one solve at a time.
[<Sealed>]
type Interruption() =
    let gate = obj ()
    let mutable offered: InterruptionOffer option = None

    member internal _.Offer(source: CancellationTokenSource) : InterruptionOffer =
        let offer = new InterruptionOffer(source, fun () -> lock gate (fun () -> offered <- None))
        lock gate (fun () -> offered <- Some offer)
        offer

    /// Ends refinement, from any thread. Gives false, and does nothing, unless a solve is refining and has finished a step.
    member _.Request() : bool =
        lock gate (fun () ->
            let waiting = offered |> Option.filter (fun offer -> not offer.IsTaken)
            waiting |> Option.iter _.Take()
            waiting.IsSome)
