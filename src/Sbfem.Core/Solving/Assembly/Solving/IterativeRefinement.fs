namespace Sbfem.Core.Solving

open System
open Sbfem.Core
open Sbfem.Core.Numerics

/// Traces, and how well they meet the equations.
[<NoEquality; NoComparison>]
type internal Iterate =
    {
        Traces: Traces
        Forces: Forces
        /// The size of the flux or force that passes through the body; 0 if it only moves as a whole.
        Flow: float
        /// The relative error that the residual, and the last correction, leave possible.
        Error: float
    }

/// One load case, as the linear solvers take it.
[<NoEquality; NoComparison>]
type internal RightSide =
    {
        Loads: float[]
        /// The prescribed values, and zeros elsewhere.
        Start: Lazy<Iterate>
        /// For a body that nothing holds: the rigid motion to add to a solution.
        Centring: (Traces -> float[]) option
    }

/// The solution of the linear system, and how it was found.
[<NoEquality; NoComparison>]
type internal Solved =
    {
        Result: Iterate
        Method: string
        Iterations: int
        /// The relative error that was aimed at.
        Target: float
        Warnings: Diagnostic list
    }

/// A linear solver, as iterative refinement uses it.
[<NoEquality; NoComparison>]
type internal Corrector =
    {
        /// From the number of corrections so far, the factor by which the error should fall, and a residual: the
        /// change that takes that residual away. None if the solver fails.
        Correct: int -> float -> float[] -> float[] option
        /// The relative error at which to stop.
        Target: float
        /// Whether to go on until the corrections vanish. The residual alone can hide an error in a soft part.
        IsThorough: bool
    }

/// Iterative refinement: corrects the traces by the residual of the equations until they settle.
module internal IterativeRefinement =
    /// The largest value over the unknowns of the whole problem.
    let private largest (work: Work) (model: DiscreteModel) (value: int -> float) : float =
        let nodes = model.Nodes

        work.Map(
            model.Size,
            Bulk.Range,
            fun first last ->
                let mutable most = -infinity

                for i in first .. last - 1 do
                    if nodes.CountsDof i then most <- Math.Max(most, value i)

                most
        )
        |> Array.fold (fun a b -> Math.Max(a, b)) -infinity
        |> model.Mesh.Whole.Max

    let private magnitude (work: Work) (model: DiscreteModel) (values: float[]) : float =
        largest work model (fun i -> abs values[i])

    /// Sums over a range of unknowns.
    [<NoEquality; NoComparison>]
    type private Residuals =
        {
            /// The net residual of each component.
            Net: float[]
            Greatest: float
            /// The sums of magnitudes on the free unknowns, and on the others.
            Loads: float
            Reactions: float
            /// The greatest difference of a trace from that at the first node.
            Range: float
        }

    let private residuals
        (equations: Equations)
        (loads: float[])
        (traces: Traces, datum: float[])
        (forces: float[])
        (first: int)
        (last: int)
        : Residuals =
        let held, components, net = equations.Constraints.IsEliminated, equations.Model.Components, Array.zeroCreate 3
        let nodes = equations.Model.Nodes
        let mutable c = first % components
        let mutable greatest = 0.0
        let mutable applied = 0.0
        let mutable reactions = 0.0
        let mutable range = 0.0

        for i in first .. last - 1 do
            if nodes.CountsDof i then
                let residual = loads[i] - forces[i]

                if held[i] then
                    reactions <- reactions + abs residual
                else
                    net[c] <- net[c] + residual
                    greatest <- Double.MaxNative(greatest, abs residual)
                    applied <- applied + abs loads[i]

                range <- Double.MaxNative(range, abs (traces.Values[i] - datum[c]))

            c <- if c + 1 = components then 0 else c + 1

        { Net = net; Greatest = greatest; Loads = applied; Reactions = reactions; Range = range }

    let assess (work: Work) (equations: Equations) (loads: float[]) (traces: Traces) : Iterate =
        if equations.Model.Size > Limits.largeSolve then Limits.collectIfLarge ()
        let model, forces = equations.Model, equations.Forces traces
        // The reactions of ties and of periodic sides are no residuals.
        let met =
            if equations.Constraints.Ties.IsEmpty && equations.Constraints.PeriodicNodes.IsEmpty then
                forces.AtNodes
            else
                let left = Array.map2 (-) loads forces.AtNodes
                equations.Constraints.Collect left
                Array.map2 (-) loads left

        let datum =
            model.Mesh.Whole
                .First(
                    if model.Size > 0 && model.Nodes.Has 0 then Some traces.Values[.. model.Components - 1] else None
                )
                .Value

        let parts =
            model.Mesh.Whole.Concat(work.Map(loads.Length, Bulk.Range, residuals equations loads (traces, datum) met))

        let applied, range = Array.sumBy _.Loads parts, parts |> Array.fold (fun most part -> max most part.Range) 0.0
        let level = range + Array.sumBy abs datum

        let softest = model.GlobalCounts.Softest * (if model.Mesh.Dim = 2 then 1.0 else model.Mesh.Extent.Diameter)

        let isAtRest =
            applied = 0.0 && forces.Energy <= softest * (1e-13 * level) ** 2.0 * float model.GlobalCounts.Elements

        let flow =
            if isAtRest then
                0.0
            else
                List.max
                    [ applied; 1e-6 * Array.sumBy _.Reactions parts; forces.Energy / (range + 1e-16 * level + 1e-300) ]

        let residual =
            Array.init 3 (fun c -> abs (parts |> Array.sumBy (fun part -> part.Net[c])))
            |> Array.append (parts |> Array.map _.Greatest)
            |> Array.reduce (fun a b -> Math.Max(a, b))

        { Traces = traces; Forces = forces; Flow = flow; Error = if isAtRest then 0.0 else residual / flow }

    /// Tᵀ (loads - A u)
    let private residual (work: Work) (equations: Equations) (loads: float[]) (state: Iterate) : float[] =
        let forces = state.Forces.AtNodes
        let r = Bulk.init work loads.Length (fun i -> loads[i] - forces[i])
        equations.Constraints.Restrict(work, r)
        r

    /// Traces this small are nothing beside what the loads would cause, were they not taken up by the supports.
    let private negligible (work: Work) (model: DiscreteModel) (loads: float[]) : float =
        1e-4 * magnitude work model loads
        / (model.GlobalCounts.Stiffest * pown model.Mesh.Extent.Diameter (model.Mesh.Dim - 2))

    /// Corrects until the error meets the target or stops falling. `count` corrections were made before.
    let rec private settle
        (work: Work)
        (equations: Equations)
        (loads: float[])
        (corrector: Corrector)
        (count: int)
        (state: Iterate)
        : Iterate =
        match corrector.Correct count (0.1 * corrector.Target / state.Error) (residual work equations loads state) with
        | None -> state
        | Some change ->
            let moved = if corrector.IsThorough then magnitude work equations.Model change else 0.0

            let traces = equations.Constraints.Advance(work, state.Traces, change, count > 0 || corrector.IsThorough)

            let found = assess work equations loads traces

            let next =
                if moved > 0.0 then
                    { found with
                        Error =
                            max
                                found.Error
                                (moved
                                 / max
                                     (magnitude work equations.Model traces.Values)
                                     (negligible work equations.Model loads)) }
                else
                    found

            if
                next.Error <= corrector.Target || count >= 20 || (count >= 3 && not (next.Error < 0.5 * state.Error))
            then
                next
            else
                settle work equations loads corrector (count + 1) next

    /// A part that is stiffer by far than all about it can sit at a wrong level and leave next to no residual.
    /// It shows when the solution is found again from another start.
    let private confirm
        (work: Work)
        (equations: Equations)
        (loads: float[])
        (corrector: Corrector)
        (state: Iterate)
        : Iterate =
        let values, held = state.Traces.Values, equations.Constraints.IsEliminated
        let size = magnitude work equations.Model values + 1e-300
        let start = Bulk.init work values.Length (fun i -> if held[i] then 0.0 else size - values[i])
        equations.Constraints.Expand start
        Vectors.add work 1.0 values start

        let again =
            settle
                work
                equations
                loads
                corrector
                1
                (assess work equations loads (Traces.Of(start, state.Traces.Levels)))

        let gap = largest work equations.Model (fun i -> abs (values[i] - again.Traces.Values[i]))
        { state with Error = max state.Error (gap / size) }

    /// Solves from the prescribed values on.
    let solve (work: Work) (equations: Equations) (right: RightSide) (corrector: Corrector) : Iterate =
        let loads = right.Loads
        let first = settle work equations loads corrector 0 right.Start.Value

        let sure =
            if equations.Model.GlobalCounts.Contrast > 1.001e12 then
                confirm work equations loads corrector first
            else
                first

        match right.Centring with
        | None -> sure
        | Some centring ->
            // The added motion is rigid only to round-off, which a stiff part feels.
            let centred = assess work equations loads (Traces.add work (centring sure.Traces) sure.Traces)

            let settled =
                if centred.Error > corrector.Target then
                    settle work equations loads corrector 1 centred
                else
                    centred

            { settled with Error = max settled.Error sure.Error }

    /// The corrector for a solver that takes a residual and a tolerance. The first solve has the user's tolerance, and
    /// those after it only as much as is missing.
    let ofIteration
        (settings: Settings)
        (model: DiscreteModel)
        (solve: bool -> float -> float[] -> float[] option)
        : Corrector =
        let isThorough = model.GlobalCounts.Contrast > 1e6

        { Correct =
            fun count wanted ->
                solve
                    (count = 0)
                    (if count = 0 then settings.Tolerance
                     elif isThorough then 1e-6
                     else Math.Clamp(wanted, 1e-6, 1e-2))
          Target = max 1e-8 (100.0 * settings.Tolerance)
          IsThorough = isThorough }
