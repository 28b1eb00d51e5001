namespace Sbfem.Core

open System
open System.Diagnostics
open System.Threading
open Sbfem.Core.Model
open Sbfem.Core.Solving

/// A problem's stiffness with its factor or multigrid hierarchy, kept for solving with other loads. Threads may share
/// it, and then take turns. Dispose of it to free the factor; its solutions stay good.
[<Sealed>]
type PreparedProblem
    private (settings: Settings, work: Work, model: DiscreteModel, system: LinearSystem, bodies: FreeBodies) =
    let gate = obj ()
    let mutable isDisposed = false

    /// The other problem's model on the kept numbering, if its stiffness is the same.
    let modelOf (problem: Problem) : DiscreteModel option =
        let supportsOf (own: DiscreteModel) =
            PointTerms.find own |> Array.collect _.Held |> Array.map fst,
            Ties.conductors own,
            own.Setup.FacetsWithConditions |> Array.filter (fun f -> own.Setup.Condition(f, 0).IsSliding)

        let isHeldAlike (other: DiscreteModel) =
            let areSupportsSame = supportsOf other = supportsOf model

            model.Mesh.Whole.All(
                areSupportsSame
                && Convection.areEqual (Convection.facets work other) system.Equations.Stiffness.Convection
            )

        model.Whole.Collectively(fun () ->
            if problem.Mesh.IsPart = model.Mesh.IsPart then
                model.ForLoadsOf(OpenCells.make work (SingularBalls.setUp work settings Inertia.Ignored problem))
                |> Option.filter isHeldAlike
            else
                None)

    let solve (problem: Problem) (cancellation: CancellationToken) : Solution =
        if isDisposed then raise (ObjectDisposedException(nameof PreparedProblem))
        let clock, own = Stopwatch.StartNew(), { settings with Cancellation = cancellation }
        work.ReportTo(cancellation, settings.Progress)

        match (if problem.IsEstimated then None else modelOf problem) with
        | Some loaded ->
            let blank = Particulars(loaded.Count, loaded.Components)

            model.Whole.Collectively(fun () ->
                Solution(Static.solveLoadCase work (system, bodies) clock problem (loaded, blank), own, true))
        | None -> Adaptive.solve own problem

    /// Computes the elements, and the factor or the hierarchy. The token of the settings covers this call alone.
    static member Create(settings: Settings, problem: Problem) : Result<PreparedProblem, SbfemError> =
        Outcome.attempt (fun () ->
            let work = settings.Work
            let model = Static.discretise work settings Inertia.Ignored problem
            let system, bodies = Static.assemble work settings model
            system.Prepare()
            new PreparedProblem(settings, work, model, system, bodies))

    /// Solves a problem that differs from the prepared one in its sources, body forces, fluxes, tractions, pressures,
    /// or prescribed and ambient values. One that needs another stiffness, an accuracy or an estimate is solved from the start, which
    /// `Solution.ReusedStiffness` tells. The token covers this call alone.
    member this.Solve(problem: Problem, cancellation: CancellationToken) : Result<Solution, SbfemError> =
        try
            Outcome.attempt (fun () ->
                (lock gate (fun () -> solve problem cancellation)).WithCancellation CancellationToken.None)
        finally
            GC.KeepAlive this

    member this.Solve(problem: Problem) : Result<Solution, SbfemError> = this.Solve(problem, CancellationToken.None)

    override _.ToString() : string = $"{model.Setup.Problem.ToString()}, prepared"

    // Several processes can free what they share only together.
    override _.Finalize() : unit = if not settings.IsDistributed then (system :> IDisposable).Dispose()

    interface IDisposable with
        member this.Dispose() =
            lock gate (fun () ->
                isDisposed <- true
                (system :> IDisposable).Dispose())

            GC.SuppressFinalize this
