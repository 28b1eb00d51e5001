namespace Sbfem.Core.Solving

open System
open System.Diagnostics
open System.Threading
open Sbfem.Core

/// A way of refining, as the loop sees it.
[<NoEquality; NoComparison>]
type internal Method<'Step> =
    {
        Summary: 'Step -> AccuracyStep
        /// The step's main number, for the progress line.
        Headline: 'Step -> string
        /// Why to stop after a step, if at all. The list has all steps so far, the latest first.
        Verdict: 'Step -> AccuracyStep list -> Stop option
        /// Refines, solves and estimates; or says why it cannot.
        Next: Settings -> 'Step -> Result<'Step, Stop>
    }

/// The adaptive loop. Once it has one step, no limit, failure or interruption leaves it without an answer.
module internal Loop =
    /// Above round-off a coarser step may only seem to have less error, since it has not yet seen all of the solution.
    let private isBetter (next: AccuracyStep) (best: AccuracyStep) : bool =
        match next.Uncertainty, best.Uncertainty with
        | Some own, Some other when other < infinity -> own <= 2.0 * other
        | _ -> next.Steered <= best.Steered || best.Steered > 1e-7

    /// Gives the best step, the steps that led to it, and why refinement ended. `clock` has run since the work began.
    let run
        (settings: Settings)
        (seconds: float option, clock: Stopwatch)
        (method: Method<'Step>)
        (first: 'Step)
        : 'Step * AccuracyStep list * Stop =
        use limit = CancellationTokenSource.CreateLinkedTokenSource settings.Cancellation
        let isAlone = not (Whole settings.Processes).IsDivided

        // Several processes would not all notice either at the same point.
        use offer = (if isAlone then settings.Interruption else Interruption()).Offer limit

        if seconds.IsSome && isAlone then
            limit.CancelAfter(int (Math.Clamp(1e3 * (seconds.Value - clock.Elapsed.TotalSeconds), 0.0, 2e9)))

        // Once memory may run out, some is set aside for reading the results of the best step.
        let reserve = lazy (GC.AllocateUninitializedArray<byte>(int (min 2e8 (0.15 * Limits.memory ()))))

        let attempt (step: 'Step) (count: int) =
            // The headline may search the whole solution, and so run out of memory as the step may.
            let next () =
                if float (GC.GetTotalMemory false) > 0.1 * Limits.memory () then reserve.Force() |> ignore
                let label = $"step {count + 1}, {method.Headline step}: "

                let own =
                    { settings with
                        Cancellation = limit.Token
                        Progress = fun stage -> settings.Progress(label + stage) }

                method.Next own step

            try
                Outcome.attempt next |> Result.defaultWith (Stopping.failure >> Error)
            with :? OperationCanceledException when limit.IsCancellationRequested ->
                // A task counts as cancelled only if the exception has the caller's own token.
                settings.Cancellation.ThrowIfCancellationRequested()
                Error(if offer.IsTaken then Stopping.interrupted else Stopping.seconds seconds.Value)

        let rec loop (step: 'Step) (before: AccuracyStep list) (bestSoFar: ('Step * AccuracyStep list) option) =
            let steps = method.Summary step :: before

            let best =
                bestSoFar
                |> Option.filter (fun (_, own) -> not (isBetter steps.Head own.Head))
                |> Option.defaultValue (step, steps)

            match
                method.Verdict step steps
                |> Option.fold (fun _ stop -> Error stop) (Ok())
                |> Result.bind (fun () -> attempt step steps.Length)
            with
            | Ok next -> loop next steps (Some best)
            | Error stop when stop.Reason = StopReason.Reached -> step, List.rev steps, stop
            | Error stop -> fst best, List.rev (snd best), stop

        let found = loop first [] None
        GC.KeepAlive reserve
        found
