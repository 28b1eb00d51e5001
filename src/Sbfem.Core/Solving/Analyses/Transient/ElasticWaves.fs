namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Model

/// Elasticity at the end of a step; see `LoadSample`.
[<NoEquality; NoComparison>]
type private Motion =
    {
        Free: float[]
        /// K û, and y′.
        Forces: float[]
        Momentum: float[]
        /// The velocity of û + g, whose product with the momentum is twice the kinetic energy.
        Velocity: float[]
        Sample: LoadSample
        /// The part of the drive that prescribed displacements give, where the damping needs it.
        Lifted: float[]
        /// The length of the step that led here, and its changes of û + g and of y.
        Step: float
        Change: float[]
        Moved: float[]
        /// The mean of what the equations left on each unknown during that step.
        Residual: Lazy<float[]>
    }

/// The trapezoidal rule (Newmark's average acceleration) for y″ + a y′ + K (û + b û′) = drive. It has order 2, is stable
/// at any step, and without damping keeps the energy.
[<Sealed>]
type internal ElasticWaves
    (dynamics: DynamicSystem, system: ShiftedSystem, loads: LoadHistory, timeline: Timeline, schedule: Schedule) =
    let work, size, (onMass, onStiffness) = dynamics.Work, dynamics.Size, schedule.Damping
    let zero, warnings = Array.zeroCreate<float> size, ResizeArray<Diagnostic>()

    let supports =
        if onStiffness > 0.0 && not loads.IsContentSteady then
            Some(LoadHistory(dynamics, fun pick -> { LoadChange.toZero with Held = pick }))
        else
            None

    let liftedAt (time: float) : float[] = supports |> Option.fold (fun _ own -> (own.At time).Drive) zero

    /// ∫ u, ∫ y, ∫ uᵀ M u, ∫ vᵀ M v and ∫ aᵀ M a over time, which give the frequencies that dominate the motion.
    let meanFree, meanMoved, squares = Array.zeroCreate<float> size, Array.zeroCreate<float> size, [| 0.0; 0.0; 0.0 |]
    let travelled, displaced = Array.zeroCreate<float> size, Array.zeroCreate<float> size

    let record (before: Motion) (motion: Motion) : unit =
        let inline gain (part: Motion -> float[]) (i: int) =
            (part motion).[i] / motion.Step - (part before).[i] / before.Step

        let ofRange (first: int) (last: int) =
            let mutable sum = 0.0

            for i in first .. last - 1 do
                sum <- sum + gain _.Change i * gain _.Moved i

            sum

        if not (obj.ReferenceEquals(before.Change, zero)) then
            squares[2] <- squares[2] + work.Sum(size, 16384, ofRange) / motion.Step

        Vectors.add work 1.0 motion.Change travelled
        Vectors.add work 1.0 motion.Moved displaced
        Vectors.add work motion.Step travelled meanFree
        Vectors.add work motion.Step displaced meanMoved
        squares[0] <- squares[0] + motion.Step * Vectors.dot work travelled displaced
        squares[1] <- squares[1] + Vectors.dot work motion.Change motion.Moved / motion.Step

    /// The rule makes a period longer by (ω step)² / 12 of itself.
    let lag (time: float) (step: float) : Diagnostic list =
        let variance = squares[0] - Vectors.dot work meanFree meanMoved / time
        let omega = if variance > 1e-3 * squares[0] then sqrt (squares[1] / variance) else 0.0
        let lasting = min time (2.0 / (onMass + onStiffness * omega * omega + 1e-300))

        [ if omega * lasting * (omega * step) ** 2.0 / 12.0 > 0.1 then
              Code.LongTimeStep.Warn
                  $"The step is long for a motion of this period, about {Show.rough (System.Math.Tau / omega)}: free vibrations fall behind by over 5 degrees of their phase. Use a shorter step." ]

    /// Where next to nothing moves, the frequency is that of round-off.
    let coarse (time: float) (here: Motion) : Diagnostic list =
        [ if
              squares[1] > 1e-3 * time * Vectors.dot work here.Free here.Forces
              && dynamics.Dispersion(squares[2] / squares[1]) > 0.03
          then
              Code.CoarseInTime.Warn
                  "The cells are too large for the waves in this motion, so its stresses and reactions are rough. Use smaller cells, or a higher order." ]

    /// `first` and `last` are the loads at the two ends, and `lifted` is `Motion.Lifted` at the second.
    let advance (from: Motion) (step: float) (first: LoadSample, last: LoadSample, lifted: float[]) : Motion =
        let inertia, stiffness, before = 2.0 / step + onMass, onStiffness + 0.5 * step, from.Sample

        let inline impulse (i: int) =
            0.5 * step * (first.Drive[i] + last.Drive[i]) + onStiffness * (lifted[i] - from.Lifted[i])

        let change =
            Bulk.init work size (fun i ->
                (2.0 * from.Momentum[i] - step * from.Forces[i] + impulse i
                 - inertia * (last.Content[i] - before.Content[i]))
                / stiffness)

        system.Solve(inertia / stiffness, change, zero, [||])
        let moved, free = dynamics.InertiaOf change, Bulk.init work size (fun i -> from.Free[i] + change[i])
        let forces, momentum, velocity = dynamics.ForcesOf free, Array.zeroCreate size, Array.zeroCreate size

        Bulk.each work size (fun i ->
            moved[i] <- moved[i] + (last.Content[i] - before.Content[i])
            change[i] <- change[i] + (last.Held[i] - before.Held[i])
            momentum[i] <- 2.0 * moved[i] / step - from.Momentum[i]
            velocity[i] <- 2.0 * change[i] / step - from.Velocity[i])

        let oldMomentum, oldForces, oldLifted = from.Momentum, from.Forces, from.Lifted

        let residual (i: int) =
            (momentum[i] - oldMomentum[i]
             + onMass * moved[i]
             + onStiffness * (forces[i] - oldForces[i] - lifted[i] + oldLifted[i]))
            / step
            + 0.5 * (forces[i] + oldForces[i] - first.Drive[i] - last.Drive[i])

        { Free = free
          Forces = forces
          Momentum = momentum
          Velocity = velocity
          Sample = last
          Lifted = lifted
          Step = step
          Change = change
          Moved = moved
          Residual = lazy (Bulk.init work size residual) }

    /// The step after the last one. The loads may have no value there, so they go on as the polynomial through the
    /// `recent` ones, which are a step apart, the latest first.
    let beyond (last: Motion) (recent: (LoadSample * float[]) list) : Motion =
        let weights, lifted =
            [ [ 2.0; -1.0 ]; [ 3.0; -3.0; 1.0 ]; [ 4.0; -6.0; 4.0; -1.0 ] ].[recent.Length - 2], Array.zeroCreate size

        List.iter2 (fun weight (_, own) -> Vectors.add work weight own lifted) weights recent
        advance last last.Step (last.Sample, LoadSample.Sum(work, List.zip weights (List.map fst recent)), lifted)

    /// The rule's own accelerations swing from step to step after a jump, and so do its velocities where supports move
    /// unevenly. The means over the steps before and after do not.
    let momentOf (time: float, loadTime: float) (steps: int) (here: Motion) (next: Motion) : Moment =
        let share = if steps = 0 then 0.0 else next.Step / (here.Step + next.Step)

        let mean (a: float[], p: float) (b: float[], q: float) =
            Bulk.init work size (fun i -> share * p * a[i] + (1.0 - share) * q * b[i])

        let rate (part: Motion -> float[]) = mean (part here, 1.0 / here.Step) (part next, 1.0 / next.Step)

        let kinetic =
            if loads.IsContentSteady || steps = 0 then
                Vectors.dot work here.Velocity here.Momentum
            else
                Vectors.dot work (rate _.Change) (rate _.Moved)

        { Time = time
          LoadTime = loadTime
          State =
            { Free = here.Free
              Residual = mean (here.Residual.Value, 1.0) (next.Residual.Value, 1.0)
              Remainder = None
              Viscous =
                if onStiffness > 0.0 then
                    (rate _.Change).[.. dynamics.Model.Size - 1] |> Array.map ((*) onStiffness)
                else
                    [||] }
          Steps = steps
          Balance = EnergyBalance.Kinetic(0.5 * kinetic)
          Warnings = List.ofSeq warnings @ (if steps > 3 then lag time here.Step @ coarse time here else []) }

    /// `velocity` is the rate of û, and `rates` that of the prescribed part.
    member _.Moments(intervals: TimeInterval[], free: float[], velocity: float[], rates: LoadSample) : Moment seq =
        let momentum = dynamics.InertiaOf velocity
        Vectors.add work 1.0 rates.Content momentum

        let start =
            { Free = free
              Forces = dynamics.ForcesOf free
              Momentum = momentum
              Velocity = Array.map2 (+) velocity rates.Held
              Sample = loads.At 0.0
              Lifted = liftedAt 0.0
              Step = 1.0
              Change = zero
              Moved = zero
              Residual = lazy zero }

        let motion, steps, recent = ref start, ref 0, ref []
        let waiting = ref (if Array.contains 0.0 schedule.Times then Some(0.0, 0.0) else None)

        seq {
            for interval in intervals do
                let count = interval.Steps schedule.Step.Value
                // Steps that differ by round-off share a factor.
                let step =
                    if abs (interval.Length / float count - motion.Value.Step) < 1e-9 * motion.Value.Step then
                        motion.Value.Step
                    else
                        interval.Length / float count

                for i in 1..count do
                    let time = if i = count then interval.To else interval.From + float i * step

                    if warnings.Count = 0 then
                        TimeIntervals.missedLoad timeline interval (time - step, time) 2 |> Option.iter warnings.Add

                    let first =
                        if i = 1 && interval.StartsWithJump then
                            loads.At(interval.Within interval.From)
                        else
                            motion.Value.Sample

                    let next =
                        advance
                            motion.Value
                            step
                            (first, loads.At(interval.Within time), liftedAt (interval.Within time))

                    yield!
                        waiting.Value
                        |> Option.map (fun times -> momentOf times steps.Value motion.Value next)
                        |> Option.toList

                    record motion.Value next

                    let isRough =
                        step <> motion.Value.Step
                        || (i = 1 && interval.StartsWithJump)
                        || timeline.HasKnot(time - 1.000_001 * step, time - 1e-6 * step)

                    recent.Value <-
                        (next.Sample, next.Lifted)
                        :: (if isRough then [ first, motion.Value.Lifted ] else List.truncate 3 recent.Value)

                    motion.Value <- next
                    steps.Value <- steps.Value + 1
                    waiting.Value <- if i = count && interval.IsReported then Some(time, interval.Within time) else None
                    work.Report("time steps", time / (Array.last intervals).To)

            for times in Option.toList waiting.Value do
                yield momentOf times steps.Value motion.Value (beyond motion.Value recent.Value)
        }
