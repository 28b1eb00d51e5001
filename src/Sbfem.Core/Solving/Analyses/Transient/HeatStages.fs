namespace Sbfem.Core.Solving

open System
open Sbfem.Core
open Sbfem.Core.Numerics

/// The state of y′ + K û = drive; see `LoadSample`. After y comes the heat supplied, which so gets the same
/// scheme. Then come amounts of the bubbles, whose inertia is still to be added to the traces' part of y: the next solve
/// does that at no cost, which saves one product with M in three.
[<NoEquality; NoComparison>]
type internal HeatState =
    {
        Free: float[]
        Y: float[]
        /// y′; empty where the loads have just jumped.
        Rate: float[]
    }

/// The implicit equations of a step of heat flow.
type internal IHeatStages =
    /// Solves y = known + y′ / σ at one time, from a guess of û. The rate takes the place of `known`.
    abstract Solve: sigma: float * time: float * known: float[] * guess: float[] -> HeatState
    /// (K + σ M)⁻¹ times a sum of rates. That is used up.
    abstract Filter: sigma: float * float[] -> float[]
    /// Whether a solve at this σ needs no new factor; and whether it needs no guess.
    abstract IsReady: sigma: float -> bool
    abstract IsDirect: bool
    /// What the linear equations leave out for some û.
    abstract Remainder: time: float * free: float[] -> HeatRemainder option
    /// The linear solver's name, and its iterations so far.
    abstract Solver: string * int

[<Sealed>]
type internal LinearStages(dynamics: DynamicSystem, system: ShiftedSystem, loads: LoadHistory) =
    let work, size, traces, heavy = dynamics.Work, dynamics.Size, dynamics.Model.Size, dynamics.BubbleMass
    let length = size + 1 + heavy.Length

    let stage (sigma: float) (time: float) (known: float[]) (guess: float[]) : HeatState =
        let sample, y = loads.At time, System.GC.AllocateUninitializedArray<float> length
        let content, drive = sample.Content, sample.Drive
        let free = Bulk.init work size (fun i -> sigma * (known[i] - content[i]) + drive[i])
        system.Solve(sigma, free, guess, known)
        let image = system.InertiaOfTraces

        let inline set (i: int) (value: float) =
            y[i] <- value
            known[i] <- sigma * (value - known[i])

        Bulk.each work traces (fun i -> set i (image[i] + content[i]))

        Bulk.each work heavy.Length (fun j ->
            set (traces + j) (image[traces + j] + heavy[j] * free[traces + j] + content[traces + j])
            set (size + 1 + j) free[traces + j])

        y[size] <- known[size] + sample.Supply[0] / sigma
        known[size] <- sample.Supply[0]
        { Free = free; Y = y; Rate = known }

    interface IHeatStages with
        member _.Solve(sigma, time, known, guess) = stage sigma time known guess
        member _.IsReady sigma = system.IsReady sigma
        member _.IsDirect = system.IsDirect
        member _.Remainder(_, _) = None
        member _.Solver = system.Method, system.Iterations

        member _.Filter(sigma, change) =
            system.Solve(
                sigma,
                change,
                Array.zeroCreate size,
                change[size + 1 ..] |> Array.map (fun amount -> amount / sigma)
            )

            change[.. size - 1]

/// With y = M û + content + the content of the remainder. `tolerance` is the error of a step, over the range of the solution.
[<Sealed>]
type internal NonlinearStages
    (dynamics: DynamicSystem, nonlinear: NonlinearDynamics, loads: LoadHistory, tolerance: float) =
    let work, size, traces = dynamics.Work, dynamics.Size, dynamics.Model.Size

    /// The latest solutions with their times, and the range of all so far.
    let mutable recent: (float * float[]) list = []
    let mutable range = infinity, -infinity

    let widened (held: float[]) (free: float[]) : float * float =
        let mutable least, most = range

        for i in 0 .. traces - 1 do
            least <- Math.Min(least, free[i] + held[i])
            most <- Math.Max(most, free[i] + held[i])

        least, most

    /// The line through the nearest solution and another that lies well apart from it.
    let predicted (time: float) : float[] option =
        match recent |> List.sortBy (fun (at, _) -> abs (at - time)) with
        | (near, first) :: others ->
            others
            |> List.tryFind (fun (at, _) -> abs (at - near) > 0.4 * abs (time - near))
            |> Option.map (fun (far, second) ->
                Array.map2 (fun a b -> a + (time - near) / (far - near) * (b - a)) first second)
        | [] -> None

    let stage (sigma: float) (time: float) (known: float[]) (guess: float[]) : HeatState =
        let sample, y = loads.At time, Array.zeroCreate known.Length
        let right = Bulk.init work size (fun i -> sigma * (known[i] - sample.Content[i]) + sample.Drive[i])

        let allowed (free: float[]) =
            let least, most = widened sample.Held free
            0.02 * tolerance * (most - least + 1e-6 * max (abs least) (abs most))

        let from (start: float[]) = nonlinear.Stage(sigma, time, right, sample.Held, start, allowed)

        let free, remainder =
            predicted time
            |> Option.bind (fun start -> Outcome.attempt (fun () -> from start) |> Result.toOption)
            |> Option.defaultWith (fun () -> from guess)

        let inertia = dynamics.InertiaOf free
        recent <- (time, free) :: List.truncate 5 recent
        range <- widened sample.Held free

        for i in 0 .. size - 1 do
            y[i] <- inertia[i] + sample.Content[i] + remainder.Content[i]
            known[i] <- sigma * (y[i] - known[i])

        y[size] <- known[size] + (sample.Supply[0] + remainder.Supply) / sigma
        known[size] <- sample.Supply[0] + remainder.Supply
        { Free = free; Y = y; Rate = known }

    interface IHeatStages with
        member _.Solve(sigma, time, known, guess) = stage sigma time known guess
        member _.Filter(sigma, change) = nonlinear.Correct(sigma, change[.. size - 1])
        member _.IsReady sigma = nonlinear.System |> Option.exists _.IsReady(sigma)
        member _.IsDirect = true
        member _.Remainder(time, free) = Some(nonlinear.Terms.At(time, Array.map2 (+) free (loads.At time).Held))
        member _.Solver = nonlinear.System |> Option.fold (fun _ own -> own.Method, own.Iterations) ("direct", 0)
