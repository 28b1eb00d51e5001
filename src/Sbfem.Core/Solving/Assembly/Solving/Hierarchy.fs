namespace Sbfem.Core.Solving

open System
open Sbfem.Core
open Sbfem.Core.Numerics

/// Conjugate gradients with a multigrid cycle, which is made stronger whenever it converges slowly. It serves one caller
/// at a time, and must be disposed of. Unless `isLastResort`, it gives up where the direct solver would
/// be faster than a stronger cycle, or that cycle would be little else than the direct solver. With `isCareful` it takes
/// its products by `Equations.ApplyCarefully`.
[<Sealed>]
type internal Hierarchy(work: Work, equations: Equations, costs: SolverCosts, isLastResort: bool, isCareful: bool) =
    let model = equations.Model

    do
        let vertices = float (model.Mesh.PointCount * model.Components)

        let needed =
            130.0 * float model.Size
            + (if CycleChoice.isMatrixFree model costs then 300.0
               elif model.Mesh.Dim = 2 then 400.0
               else 1000.0)
              * vertices
              * float model.Components

        Limits.requireMemory "The iterative solver" needed "Use a lower order or fewer cells, or several machines."

    let multigrid = new Multigrid(work, equations.Operator, lazy (CoarseSpace.level work model))
    let mutable effort = CycleChoice.leastEffort model
    let mutable cycle: Operator option = None

    let apply: Operator =
        if isCareful then
            fun x y -> equations.ApplyCarefully(x, y)
        else
            equations.Constraints.Tied(fun x y -> multigrid.Apply(x, y))

    let prepare () : unit =
        let mayPay () =
            effort = CycleChoice.leastEffort model
            || 50.0 * costs.Iteration(CycleChoice.degree model effort) < costs.Direct

        if cycle.IsNone && (isLastResort || mayPay ()) then
            work.Report("preconditioning", 0.0)
            let design = CycleChoice.design work model costs effort

            if isLastResort || MemoryExtensions.Count(ReadOnlySpan design.Exact, true) < model.Size / 2 then
                cycle <- Some(equations.Constraints.Tied(multigrid.Cycle design))
                Limits.collectIfLarge ()

    /// Whether, at the rate of the last steps, the tolerance is so far off that a stronger cycle will pay.
    /// `reductions` are those of the present cycle, and `steps` counts the earlier ones too.
    let isSlow (reductions: ResizeArray<float>) (steps: int) (tolerance: float) : bool =
        let window, count = 10, reductions.Count

        // A few slow motions, as of stiff inclusions, hold up the first steps and no others.
        if effort.IsUtmost || count < 22 then
            false
        else
            // The residual goes up and down, so the best so far is what counts.
            let best (until: int) = Seq.min (Seq.take until reductions)
            let rate = log (best (count - window) / best count) / float window
            let left = log (best count / tolerance) / (rate + 1e-9)
            left > 25.0 && float steps + left > (if effort.IsUsual then 75.0 else 88.0)

    /// Makes the levels now.
    member _.Prepare() : unit = prepare ()

    /// One pass of the present cycle; None if it has given up.
    member _.Cycle: Operator option = cycle

    /// For a b that is zero where held, with at most `limit` steps. Also says whether the tolerance was met, or else
    /// round-off: steps below that would gain nothing, and iterative refinement does the rest.
    member _.Solve(b: float[], tolerance: float, limit: int) : Iteration * bool =
        let aim, knowsRoundOff = ref tolerance, ref isCareful

        let rec proceed (before: Iteration) =
            prepare ()
            let reductions, givesUp = ResizeArray(), ref false

            let goesOn (reduction: float) (x: float[]) =
                if reduction < 1e-6 && not knowsRoundOff.Value then
                    knowsRoundOff.Value <- true
                    aim.Value <- max tolerance (min 1e-8 (multigrid.RoundOff(b, x)))

                work.Report("iterating", Math.Clamp(log reduction / log aim.Value, 0.0, 1.0))
                reductions.Add reduction
                let steps, isDone = before.Steps + reductions.Count, reduction <= aim.Value
                givesUp.Value <- steps < limit && not isDone && isSlow reductions steps aim.Value
                steps < limit && not isDone && not givesUp.Value

            match cycle with
            | None -> before
            | Some precondition ->
                let start = if before.X.Length > 0 then Some before.X else None
                let run = ConjugateGradients.from work (apply, precondition) b start tolerance goesOn
                let total, isIndefinite = { run with Steps = before.Steps + run.Steps }, Double.IsNaN run.Reduction

                // A smoother that has missed the top of the spectrum is indefinite, and a stronger one looks again.
                if (givesUp.Value || isIndefinite) && not effort.IsUtmost && total.Steps < limit then
                    effort <- if effort.IsUsual then Effort.Strong else Effort.Utmost
                    cycle <- None
                    proceed (if isIndefinite then { total with X = [||] } else total)
                else
                    total

        let run = proceed { X = [||]; Steps = 0; Reduction = 1.0 }
        run, run.Reduction <= aim.Value

    interface IDisposable with
        member _.Dispose() = (multigrid :> IDisposable).Dispose()
