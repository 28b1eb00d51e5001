namespace Sbfem.Core.Solving

open System
open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Elements

/// Some neighbouring eigenpairs of K u = λ M u, ascending, with uᵀ M u = 1.
[<NoEquality; NoComparison>]
type internal ModeSet =
    {
        DynamicSystem: DynamicSystem
        Values: float[]
        Vectors: float[][]
        /// How many eigenvalues lie below the first.
        Below: int
        Statistics: Statistics
        /// By how much round-off may have moved the eigenvalues, as a share.
        Rounding: float
    }

/// Finds the lowest modes, or those near a frequency.
module internal ModeSet =
    /// What an eigensolver gives: its own values, the vectors as columns, the solver's name, and its iterations.
    type private Found = float[] * Mat * string * int

    let private massOf (dynamics: DynamicSystem) (restrict: float[] -> unit) : Mat -> Mat -> unit =
        Tall.map dynamics.Work (fun x y ->
            dynamics.Inertia(x, y)
            restrict y)

    /// The first motions that cost no energy.
    let private rigid (dynamics: DynamicSystem) (bodies: FreeBodies) (most: int) : Basis =
        let motions =
            bodies.Pieces
            |> Seq.collect (fun piece -> Seq.init piece.Motions.Rows (fun r -> piece, r))
            |> Seq.truncate most
            |> Array.ofSeq

        let basis = Basis.Create(dynamics.Size, motions.Length)

        for j, (piece, r) in Array.indexed motions do
            let rows = bodies.MotionRows piece
            bodies.DofsOf piece |> Array.iteri (fun i dof -> basis.Vectors[dof, j] <- rows[r, i])

        dynamics.ClearHeld basis.Vectors

        if motions.Length = 0 then
            basis
        else
            basis.Orthonormalised(dynamics.Work, massOf dynamics dynamics.ClearHeld)

    let private shiftInvert (dynamics: DynamicSystem) (invert: Mat -> unit) : ShiftInvert =
        { Size = dynamics.Size
          // A larger block needs more vectors in all, and reads the factor less often.
          Block = if dynamics.Model.Mesh.Dim = 2 then 4 else 8
          Mass = massOf dynamics dynamics.ClearHeld
          Invert = invert
          Hold = dynamics.ClearHeld }

    let private onBubbles (dynamics: DynamicSystem) (b: Mat) : unit =
        let first, stiffness = dynamics.Model.Size, dynamics.BubbleStiffness
        Bulk.each dynamics.Work stiffness.Length (fun j -> Dense.scale (1.0 / stiffness[j]) (b.RowRange(first + j, 1)))

    let private requireRoom (fronts: Fronts) (mend: string) : unit =
        Limits.requireMemory "The direct solver" (Fronts.memory fronts + float (GC.GetTotalMemory false)) mend

    /// K needs no shift: a free body is pinned, and its rigid motions are taken out of every vector.
    let private byFactor
        (dynamics: DynamicSystem)
        (pinned: Equations)
        (fronts: Lazy<Fronts>)
        (locked: Basis)
        (count: int)
        (tolerance: float)
        : Found =
        let work, traces = dynamics.Work, dynamics.Model.Size

        let run (solve: Mat -> unit) =
            let invert (b: Mat) =
                solve (b.RowRange(0, traces))
                onBubbles dynamics b

            let values, vectors = Lanczos.solve work (shiftInvert dynamics invert) locked count (min 1e-7 tolerance)
            values |> Array.map (fun value -> 1.0 / value), vectors, "direct", 0

        if pinned.Constraints.LeaveAnyFree then
            requireRoom fronts.Value "Use the iterative solver, a lower order or fewer cells."
            use factor = new Cholesky(fronts.Value)
            DirectSolver.factorRobustly work dynamics.Model.PlaceOf pinned.System factor
            run (fun b -> factor.SolveBlock(work, b))
        else
            run (Dense.scale 0.0)

    let private byMultigrid
        (dynamics: DynamicSystem)
        (settings: Settings)
        (pinned: Equations, costs: SolverCosts)
        (locked: Basis)
        (count: int)
        (tolerance: float, limit: int)
        : Found option =
        let work, traces = dynamics.Work, dynamics.Model.Size
        use hierarchy = new Hierarchy(work, pinned, costs, true, costs.IsCareful)
        let r, z = Array.init traces (fun i -> Hash.unit (int64 i)), Array.zeroCreate traces
        // One solve lets the hierarchy find the cycle that this body needs.
        pinned.Constraints.Restrict(work, r)
        hierarchy.Solve(r, 1e-7, settings.MaxIterations) |> ignore

        let cycle (x: float[]) (y: float[]) =
            Array.Copy(x, r, traces)
            pinned.Constraints.Restrict(work, r)
            hierarchy.Cycle.Value r z
            Array.Copy(z, y, traces)

        let precondition (b: Mat) =
            Tall.map work cycle (b.RowRange(0, traces)) (b.RowRange(0, traces))
            onBubbles dynamics b

        let forces (x: float[]) (y: float[]) =
            dynamics.Forces(x, y)
            dynamics.Restrict y

        let problem =
            { Stiffness = Tall.map work forces
              Mass = massOf dynamics dynamics.Restrict
              Precondition = precondition }

        Lobpcg.solve work problem locked count (min 1e-5 tolerance, limit)
        |> Option.map (fun (values, vectors, steps) -> values, vectors, "iterative", steps)

    /// The lowest that are not rigid.
    let private flexible
        (dynamics: DynamicSystem)
        (settings: Settings)
        (bodies: FreeBodies)
        (locked: Basis)
        (count: int)
        (tolerance: float)
        : Found =
        let work, model = dynamics.Work, dynamics.Model
        let constraints = Constraints.Create(model, dynamics.Held, bodies.Pins(), LinearSolver.Iterative)
        let stiffened = Equations(work, model, dynamics.Stiffness, constraints.Stiffened)
        let costs = SolverCosts(work, model, stiffened.System)
        let fronts = costs.Fronts
        let direct () = byFactor dynamics stiffened fronts locked count tolerance

        let iterative (limit: int) =
            byMultigrid
                dynamics
                settings
                (Equations(work, model, dynamics.Stiffness, constraints), costs)
                locked
                count
                (tolerance, limit)

        let fits () = Fronts.memory fronts.Value + float (GC.GetTotalMemory false) < 0.8 * Limits.memory ()

        match settings.Solver with
        | _ when not constraints.LeaveAnyFree -> direct ()
        | LinearSolver.Direct -> direct ()
        | LinearSolver.Auto when SolverChoice.isDirectForModes model costs count && fits () -> direct ()
        | LinearSolver.Auto ->
            iterative 100
            |> Option.defaultWith (fun () ->
                if fits () then direct () else iterative settings.MaxIterations |> Option.defaultWith direct)
        | _ ->
            iterative settings.MaxIterations
            |> Option.defaultWith (fun () ->
                Code.NotConverged.Fail
                    $"The modes did not converge in {settings.MaxIterations} iterations. Use the direct solver, or allow more iterations.")

    /// Each eigenvalue is taken again as the energy of its vector, which doubles its digits. The first `rigids` are zero.
    let private complete
        (dynamics: DynamicSystem)
        (below: int)
        (rigids: int)
        (pairs: (float * float[])[])
        (solver: string, iterations: int)
        : ModeSet =
        let polished (i: int) (value: float, x: float[]) =
            dynamics.Restrict x

            let largest =
                x[.. dynamics.Model.Size - 1]
                |> Array.fold (fun most own -> if abs own > abs most * (1.0 + 1e-6) then own else most) 0.0

            Dense.scale
                (Math.CopySign(1.0 / sqrt (Vectors.dot dynamics.Work x (dynamics.InertiaOf x)), largest))
                (Mat.OfRow x)

            let energy = if below + i < rigids then 0.0 else dynamics.Energy x
            energy, x, (if energy = 0.0 then 0.0 else abs (value / energy - 1.0))

        let values, vectors, gaps =
            pairs
            |> Array.sortBy fst
            |> Array.mapi polished
            |> Array.sortBy (fun (value, _, _) -> value)
            |> Array.unzip3

        { DynamicSystem = dynamics
          Values = values
          Vectors = vectors
          Below = below
          Statistics =
            { Solver = solver
              Iterations = iterations
              DistinctElements = dynamics.Stiffness.Matrices.Distinct.Length
              ElementSeconds = 0.0
              SolveSeconds = 0.0 }
          Rounding = Array.fold max 0.0 gaps }

    let private rigidCount (bodies: FreeBodies) : int = bodies.Pieces |> Array.sumBy _.Motions.Rows

    let private pairsOf (work: Work) (values: float[]) (vectors: Mat) : (float * float[])[] =
        values |> Array.mapi (fun j value -> value, Tall.column work vectors j)

    let private lowest (dynamics: DynamicSystem) (settings: Settings) (count: int) (tolerance: float) : ModeSet =
        let bodies = dynamics.FreeBodies()
        let locked = rigid dynamics bodies count

        let values, vectors, solver, iterations =
            if locked.Count < count then
                flexible dynamics settings bodies locked (count - locked.Count) tolerance
            else
                [||], Mat(), "direct", 0

        let pairs =
            Array.append
                (pairsOf dynamics.Work (Array.zeroCreate locked.Count) locked.Vectors)
                (pairsOf dynamics.Work values vectors)

        complete dynamics 0 locked.Count pairs (solver, iterations)

    /// The signs of the factor's pivots tell how many modes lie below the shift (Sylvester's law of inertia).
    let private near (dynamics: DynamicSystem) (frequency: float) (count: int) (tolerance: float) : ModeSet =
        let work, traces, target = dynamics.Work, dynamics.Model.Size, Math.Tau * frequency

        if dynamics.Model.Setup.Problem.Accuracy.IsNone && dynamics.Dispersion(0.25 * target * target) > 0.99 then
            Code.TooCoarse.Fail
                $"The frequency {Show.number frequency} is far too high for these cells: its waves are shorter than they can follow. Check the units of the density, or use smaller cells."

        // A frequency that is asked for may well be one of the body's own, at which the matrix is singular.
        let sigma, bubbles, hasTraces =
            1.000_37 * target * target, BubbleElimination dynamics, dynamics.Supports.LeaveAnyFree

        let system = dynamics.Supports.Stiffened.Reduce(work, (ShiftedMatrices.create dynamics -sigma).System)
        let fronts = lazy (Fronts.analyse work system (Dissection.order work system))

        if hasTraces then
            requireRoom fronts.Value "Ask for the lowest modes, or use a lower order or fewer cells."

        let factor = if hasTraces then Some(new Cholesky(fronts.Value)) else None

        use _ =
            { new IDisposable with
                member _.Dispose() = factor |> Option.iter (fun own -> (own :> IDisposable).Dispose()) }

        let negatives =
            match factor |> Option.map _.FactorIndefinite(work, system) with
            | Some None ->
                Code.ComputationFailed.Fail
                    $"The matrix is singular at the frequency {Show.number frequency}. Ask for one beside it."
            | found ->
                defaultArg (Option.flatten found) 0
                + (Array.map2 (fun k m -> if k < sigma * m then 1 else 0) dynamics.BubbleStiffness dynamics.BubbleMass
                   |> Array.sum)

        let inPlace (change: float[] -> unit) (b: Mat) =
            Tall.map
                work
                (fun x y ->
                    Array.Copy(x, y, dynamics.Size)
                    change y)
                b
                b

        let invert (b: Mat) =
            inPlace (fun y -> bubbles.Condense(-sigma, y, [||])) b
            if hasTraces then factor.Value.SolveBlock(work, b.RowRange(0, traces)) else dynamics.ClearHeld b
            inPlace (fun y -> bubbles.Expand(-sigma, y)) b

        // Nearness in the eigenvalue favours lower frequencies, so some more are found, until they cover the nearest.
        let rec cover (asked: int) =
            let thetas, vectors =
                Lanczos.solve
                    work
                    (shiftInvert dynamics invert)
                    (Basis.Create(dynamics.Size, 0))
                    asked
                    (min 1e-7 tolerance)

            let distance (value: float) = abs (sqrt (max 0.0 value) - target)
            let values = thetas |> Array.map (fun theta -> sigma + 1.0 / theta)

            let chosen =
                Array.init values.Length id
                |> Array.sortBy (fun j -> distance values[j], abs (values[j] - sigma))
                |> Array.truncate count

            if
                values.Length < asked
                || (target + distance values[Array.last chosen]) ** 2.0 - sigma
                   <= 1.000_001 * abs (Array.last values - sigma)
            then
                let least = chosen |> Array.map (Array.get values) |> Array.min
                let between = chosen |> Array.filter (fun j -> values[j] < sigma) |> Array.length

                let passed (test: float -> bool) =
                    Array.init values.Length id
                    |> Array.except chosen
                    |> Array.filter (fun j -> test values[j])
                    |> Array.length

                let below =
                    negatives - between - passed (fun value -> value < sigma && value > least * (1.0 + 1e-9))
                    + passed (fun value -> value > sigma && value < least)

                chosen |> Array.map (fun j -> values[j], Tall.column work vectors j), below
            else
                cover (asked + 2 + asked / 2)

        let pairs, below = cover (count + 2)
        complete dynamics below (rigidCount (dynamics.FreeBodies())) pairs ("direct", 0)

    /// Fewer than `count` if the model has no more. `tolerance` is for the vectors.
    let solve
        (settings: Settings)
        (model: DiscreteModel)
        (frequency: float option)
        (count: int)
        (tolerance: float)
        : ModeSet =
        let clock, target = Diagnostics.Stopwatch.StartNew(), frequency |> Option.filter (fun own -> own > 0.0)

        let dynamics =
            DynamicSystem.Create(settings.Work, model, (if target.IsSome then MassUse.Shifts else MassUse.Products))

        let assembled, most = clock.Elapsed.TotalSeconds, min count dynamics.Size

        let found =
            if target.IsSome then
                near dynamics target.Value most tolerance
            else
                lowest dynamics settings most tolerance

        { found with
            Statistics =
                { found.Statistics with
                    ElementSeconds = assembled
                    SolveSeconds = clock.Elapsed.TotalSeconds - assembled } }

    /// A sum of the modes, with the reactions that its inertia causes.
    let combine (modes: ModeSet) (asked: Problem) (warnings: Diagnostic list) (amounts: float[]) : SolutionData =
        let dynamics = modes.DynamicSystem
        let u, accelerations = Array.zeroCreate dynamics.Size, Array.zeroCreate dynamics.Size

        for i in Indices.where amounts.Length (fun i -> amounts[i] <> 0.0) do
            Vectors.add dynamics.Work amounts[i] modes.Vectors[i] u
            Vectors.add dynamics.Work (-modes.Values[i] * amounts[i]) modes.Vectors[i] accelerations

        let residual = dynamics.ForcesOf u
        Vectors.add dynamics.Work 1.0 (dynamics.InertiaOf accelerations) residual

        Snapshot.create
            dynamics
            asked
            dynamics.Model
            { Free = u; Residual = residual; Viscous = [||]; Remainder = None }
            (warnings, modes.Statistics)
