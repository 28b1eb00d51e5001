namespace Sbfem.Core.Numerics

open System
open Sbfem.Core

/// Equations r(u) = 0, as the nonlinear solver sees them.
[<NoEquality; NoComparison>]
type internal NonlinearSystem =
    {
        /// r(u). It fails where u leaves the range of a material's law.
        Residual: float[] -> float[]
        /// Linearises the equations at the u of the last residual, if that is worth its cost, and tells whether it has.
        /// It is given the number of steps since it last did so.
        Linearise: float[] -> int -> bool
        /// The change that would take a residual away, by the latest linearisation. That must be symmetric and definite.
        Correct: float[] -> float[]
        /// For equations that minimise a convex energy: from u, r(u) and a direction, the best multiple of that.
        Search: (float[] -> float[] -> float[] -> float) option
        /// The value of r · correction below which the last u is good enough.
        Enough: unit -> float
        MostSteps: int
    }

/// Why the solver gave up.
[<NoEquality; NoComparison>]
type internal Unsettled =
    {
        /// The last change, which shows where the equations are not met.
        Change: float[]
        /// Whether the energy falls without bound along it.
        IsUnbounded: bool
        /// The last error that the residual gave, if it gave any.
        Refusal: SbfemError option
    }

/// Newton's method, in which one linearisation serves as long as that is cheaper than a new one. Anderson's acceleration
/// (Walker and Ni, SIAM J. Numer. Anal. 49, 2011) makes up for its age. Contact and heat both use it.
module internal Newton =
    /// A point with its residual, its correction, and their product.
    [<NoEquality; NoComparison>]
    type private Trial = { At: float[]; Residual: float[]; Correction: float[]; Square: float }

    /// So many earlier steps take part in each new one.
    [<Literal>]
    let private Depth = 16

    let private plus (work: Work) (start: float[]) (factor: float) (change: float[]) : float[] =
        let sum = Array.copy start
        Vectors.add work factor change sum
        sum

    /// The correction, less the mixture of earlier steps that leaves the least residual. Their residuals are orthonormal.
    let private accelerated (work: Work) (trial: Trial) (history: Trial list) : float[] =
        let direction = Array.copy trial.Correction

        for step in history do
            let amount = Vectors.dot work trial.Residual step.Correction
            Vectors.add work -amount step.At direction
            Vectors.add work -amount step.Correction direction

        direction

    /// The history with the step between two trials, unless that adds nothing to it.
    let private remembered (work: Work) (before: Trial) (after: Trial) (history: Trial list) : Trial list =
        let parts (own: Trial) = [ own.At; own.Residual; own.Correction ]
        let change (pick: Trial -> float[]) = plus work (pick after) -1.0 (pick before)
        let step = { At = change _.At; Residual = change _.Residual; Correction = change _.Correction; Square = 1.0 }
        let whole, kept = Vectors.dot work step.Residual step.Correction, List.truncate (Depth - 1) history

        for earlier in kept do
            let amount = Vectors.dot work step.Residual earlier.Correction
            List.iter2 (Vectors.add work -amount) (parts earlier) (parts step)

        match Vectors.dot work step.Residual step.Correction with
        | left when left > 1e-10 * whole && left > 0.0 ->
            parts step |> List.iter (fun part -> Dense.scale (1.0 / sqrt left) (Mat.OfRow part))
            step :: kept
        | _ -> []

    /// The solution, from a first guess. The last call of `Residual` is for the solution.
    let solve (work: Work) (system: NonlinearSystem) (start: float[]) : Result<float[], Unsettled> =
        let refusal = ref None

        let trialOf (at: float[]) (residual: float[]) =
            let correction = system.Correct residual

            { At = at
              Residual = residual
              Correction = correction
              Square = abs (Vectors.dot work residual correction) }

        let failure (change: float[]) (isUnbounded: bool) =
            Error { Change = change; IsUnbounded = isUnbounded; Refusal = refusal.Value }

        // Without an energy, a step is shortened while it leaves a law's range or makes the residual far larger.
        let rec damped (from: Trial) (direction: float[]) (length: float) =
            let at = plus work from.At length direction

            match Outcome.attempt (fun () -> trialOf at (system.Residual at)) with
            | Ok trial when trial.Square <= 4.0 * from.Square -> Some trial
            | Error(TooLarge _ as error) -> Fail.raiseError error
            | outcome ->
                outcome |> Result.mapError (fun error -> refusal.Value <- Some error) |> ignore
                if length < 1e-12 then None else damped from direction (0.3 * length)

        let rec iterate (trial: Trial) (history: Trial list) (count: int, age: int) (least: float, idle: int) =
            work.Cancellation.ThrowIfCancellationRequested()
            let enough = system.Enough()
            let least, idle = if trial.Square < 0.5 * least then trial.Square, 0 else least, idle + 1

            // Round-off may keep the last digits from settling.
            if trial.Square <= enough || (idle > 4 && trial.Square <= 1e6 * enough) then
                Ok trial.At
            elif count >= system.MostSteps || not (Double.IsFinite trial.Square) then
                failure trial.Correction false
            else
                let mixed = accelerated work trial history
                let isDownhill = Vectors.dot work mixed trial.Residual > 1e-3 * trial.Square
                let direction, kept = if isDownhill then mixed, history else trial.Correction, []

                let onward (at: float[], residual: float[]) (corrected: unit -> Trial) =
                    if system.Linearise at (age + 1) then
                        trialOf at residual, [], 0
                    else
                        let next = corrected ()
                        next, remembered work trial next kept, age + 1

                let next =
                    match system.Search |> Option.map (fun search -> search trial.At trial.Residual direction) with
                    | Some length when Double.IsInfinity length -> failure direction true
                    | Some length ->
                        let at = plus work trial.At length direction
                        let residual = system.Residual at
                        Ok(onward (at, residual) (fun () -> trialOf at residual))
                    | None ->
                        match damped trial direction 1.0 with
                        | Some found -> Ok(onward (found.At, found.Residual) (fun () -> found))
                        | None -> failure direction false

                match next with
                | Ok(found, steps, since) -> iterate found steps (count + 1, since) (least, idle)
                | Error stop -> Error stop

        let residual = system.Residual start
        system.Linearise start 0 |> ignore
        iterate (trialOf start residual) [] (0, 0) (infinity, 0)
