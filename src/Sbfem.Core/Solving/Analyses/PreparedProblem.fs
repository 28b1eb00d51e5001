namespace Sbfem.Core

open System
open System.Diagnostics
open System.Threading
open Sbfem.Core.Model
open Sbfem.Core.Solving

/// What a `PreparedProblem` holds of the problem whose stiffness it has.
[<NoEquality; NoComparison>]
type private Kept = { Asked: Problem; Model: DiscreteModel; System: LinearSystem; Bodies: FreeBodies }

/// A problem's numbering, element matrices and ordering, with its factor or multigrid hierarchy, kept for solving with other
/// loads and materials. Threads may share it, and then take turns. Dispose of it to free the factor; its solutions stay good.
[<Sealed>]
type PreparedProblem private (settings: Settings, work: Work, first: Kept) =
    let gate = obj ()
    let mutable kept = first
    let mutable isDisposed = false

    static let supportsOf (own: DiscreteModel) : int[] * int[][] * int[] =
        PointTerms.find own |> Array.collect _.Held |> Array.map fst,
        Ties.conductors own,
        own.Setup.FacetsWithConditions |> Array.filter (fun f -> own.Setup.Condition(f, 0).IsSliding)

    /// The other problem's model on the kept numbering, if it has the same elements and supports.
    let modelOf (problem: Problem) : DiscreteModel option =
        let model = kept.Model

        model.Whole.Collectively(fun () ->
            if problem.Mesh.IsPart = model.Mesh.IsPart && not (problem.HasRigidFaces || kept.Asked.HasRigidFaces) then
                model.ForElementsOf(OpenCells.make work (SingularBalls.setUp work settings Inertia.Ignored problem))
                |> Option.filter (fun other -> model.Mesh.Whole.All(supportsOf other = supportsOf model))
            else
                None)

    /// Whether the kept matrices serve a model, if those of its closed cells are scaled by their moduli.
    let areScalable (asked: Problem) (other: DiscreteModel) : bool =
        let before, now = kept.Model.Setup.Materials, other.Setup.Materials
        let graded = Indices.where (if now.HasGraded then now.IsGraded.Length else 0) (Array.get now.IsGraded)

        let isSameLaw (earlier: LawEntries, own: LawEntries) =
            Linq.Enumerable.SequenceEqual(
                (ConstitutiveLaw.create kept.Asked earlier).Fields,
                (ConstitutiveLaw.create asked own).Fields,
                HashIdentity.Reference
            )

        now.HasMediaOf before
        && other.Patches
           |> Array.collect _.Behind
           |> Array.append graded
           |> Array.forall (fun cell -> now.Modulus[cell] = before.Modulus[cell])
        && graded
           |> Array.map (fun cell -> before.Entries cell, now.Entries cell)
           |> Array.distinct
           |> Array.forall isSameLaw

    /// Makes the kept system that of a model, and tells whether it was so already.
    let adopt (asked: Problem) (model: DiscreteModel) : bool =
        let stiffness, moduli, isScalable =
            kept.System.Equations.Stiffness, kept.Model.Setup.Materials.Modulus, areScalable asked model

        let isSame =
            Convection.areEqual (Convection.facets work model) stiffness.Convection
            && isScalable
            && Linq.Enumerable.SequenceEqual(moduli, model.Setup.Materials.Modulus)

        if model.Mesh.Whole.All isSame then
            true
        else
            let hooks =
                { AssemblyHooks.None with Earlier = if isScalable then Some(stiffness.Matrices, moduli) else None }

            let equations, bodies = Static.equationsOf (hooks, [||]) work settings model
            kept <- { Asked = asked; Model = model; System = kept.System.Replaced equations; Bodies = bodies }
            false

    let solve (asked: Problem) (cancellation: CancellationToken) : Solution =
        if isDisposed then raise (ObjectDisposedException(nameof PreparedProblem))
        let clock, own, loan = Stopwatch.StartNew(), { settings with Cancellation = cancellation }, Loan asked
        work.ReportTo(cancellation, settings.Progress)

        match (if asked.IsEstimated || Dependence.isNonlinear asked then None else modelOf loan.Problem) with
        | Some model ->
            model.Whole.Collectively(fun () ->
                let isReused, blank = adopt asked model, Particulars(model.Count, model.Components)
                let data = Static.solveLoadCase work (kept.System, kept.Bodies) clock loan.Problem (model, blank)
                let solution = Solution(data, own, isReused).Settled()
                loan.Settle(work, lazy model.Setup)

                if CrackClosure.isNeeded solution then
                    Adaptive.solve own { asked with Closure = Closure.Always }
                else
                    solution)
        | None -> Adaptive.solve own asked

    /// Computes the elements, and the factor or the hierarchy. The token of the settings covers this call alone.
    static member Create(settings: Settings, problem: Problem) : Result<PreparedProblem, SbfemError> =
        Outcome.attempt (fun () ->
            Dependence.requireLinear "a prepared problem" problem
            let work, loan = settings.Work, Loan problem
            let model = Static.discretise work settings Inertia.Ignored loan.Problem
            let system, bodies = Static.assemble work settings model
            system.Prepare()
            loan.Settle(work, lazy model.Setup)
            new PreparedProblem(settings, work, { Asked = problem; Model = model; System = system; Bodies = bodies }))

    /// Solves a problem on the same mesh, at the same order and with the same supports. Other loads need only the kept
    /// factor, which `Solution.ReusedStiffness` tells. Other materials get a new factor, which is then the kept one. Any other
    /// problem is solved from the start. The token covers this call alone.
    member this.Solve(problem: Problem, cancellation: CancellationToken) : Result<Solution, SbfemError> =
        try
            Outcome.attempt (fun () -> lock gate (fun () -> solve problem cancellation))
        finally
            GC.KeepAlive this

    /// The same without a token.
    member this.Solve(problem: Problem) : Result<Solution, SbfemError> = this.Solve(problem, CancellationToken.None)

    override _.ToString() : string = $"{kept.Asked.ToString()}, prepared"

    // Several processes can free what they share only together.
    override _.Finalize() : unit = if not settings.IsDistributed then (kept.System :> IDisposable).Dispose()

    interface IDisposable with
        member this.Dispose() =
            lock gate (fun () ->
                isDisposed <- true
                (kept.System :> IDisposable).Dispose())

            GC.SuppressFinalize this
