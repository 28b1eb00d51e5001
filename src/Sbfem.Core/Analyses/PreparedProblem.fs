namespace Sbfem.Core

open System
open System.Diagnostics
open System.Threading

/// A problem's stiffness with its factor or multigrid hierarchy, kept for solving with other loads. Threads may share
/// it, and then take turns. Dispose of it to free the factor; its solutions stay good.
[<Sealed>]
type PreparedProblem
    private (settings: Settings, work: Work, model: DiscreteModel, system: LinearSystem, bodies: FreeBodies) =
    let gate = obj ()
    let mutable isDisposed = false

    /// The other problem's model on the kept numbering, if its stiffness is the same.
    let modelOf (definition: Definition) : DiscreteModel option =
        let supportsOf (own: DiscreteModel) =
            PointTerms.find own |> Array.collect _.Held |> Array.map fst,
            Ties.conductors own,
            own.Setup.FacetsWithConditions |> Array.filter (fun f -> own.Setup.Condition(f, 0).IsSliding)

        let isHeldAlike (other: DiscreteModel) =
            let areSupportsSame = supportsOf other = supportsOf model

            model.Mesh.Parts.All(
                areSupportsSame
                && Convection.areEqual (Convection.facets work other) system.Equations.Stiffness.Convection
            )

        model.Processes.Collectively(fun () ->
            if definition.Mesh.IsPart = model.Mesh.IsPart then
                model.ForLoadsOf(OpenCells.make work (Static.setUp work model.Processes definition))
                |> Option.filter isHeldAlike
            else
                None)

    let solve (definition: Definition) (cancellation: CancellationToken) : Solution =
        if isDisposed then raise (ObjectDisposedException(nameof PreparedProblem))
        let clock, own = Stopwatch.StartNew(), { settings with Cancellation = cancellation }
        work.ReportTo(cancellation, settings.Progress)

        match (if definition.IsEstimated then None else modelOf definition) with
        | Some loaded ->
            let blank = Responses(loaded.Count, loaded.Components)

            model.Processes.Collectively(fun () ->
                Solution(Static.solveLoadCase work (system, bodies) clock definition (loaded, blank), own, true))
        | None -> Adaptive.solve own definition

    /// Computes the elements, and the factor or the hierarchy. The token of the settings covers this call alone.
    static member Create(settings: Settings, definition: Definition) : Result<PreparedProblem, SbfemError> =
        Outcome.attempt (fun () ->
            let work = settings.Work
            let model = Static.discretise work (Communicator settings.Solver) definition
            let system, bodies = Static.assemble work settings model
            system.Prepare()
            new PreparedProblem(settings, work, model, system, bodies))

    /// Solves a problem that differs from the prepared one in its sources, body forces, fluxes, tractions, pressures,
    /// or prescribed and ambient values. One that needs another stiffness, an accuracy or an estimate is solved from the start, which
    /// `Solution.ReusedStiffness` tells. The token covers this call alone.
    member this.Solve(definition: Definition, cancellation: CancellationToken) : Result<Solution, SbfemError> =
        try
            Outcome.attempt (fun () ->
                (lock gate (fun () -> solve definition cancellation)).WithCancellation CancellationToken.None)
        finally
            GC.KeepAlive this

    member this.Solve(definition: Definition) : Result<Solution, SbfemError> =
        this.Solve(definition, CancellationToken.None)

    override _.ToString() : string = $"{model.Setup.Definition.ToString()}, prepared"

    // Several processes can free what they share only together.
    override _.Finalize() : unit = if not settings.Solver.IsDistributed then (system :> IDisposable).Dispose()

    interface IDisposable with
        member this.Dispose() =
            lock gate (fun () ->
                isDisposed <- true
                (system :> IDisposable).Dispose())

            GC.SuppressFinalize this
