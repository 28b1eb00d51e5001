namespace Sbfem.Core.Solving

open System
open Sbfem.Core
open Sbfem.Core.Numerics

/// The equations with their factor or their multigrid hierarchy, which is made once and serves any number of load
/// cases. It serves one caller at a time, and must be disposed of, since a factor lies outside the managed heap.
[<Sealed>]
type internal LinearSystem
    private (work: Work, settings: Settings, equations: Equations, ordered: Lazy<Fronts> option, room: Cholesky option)
    =
    let mutable spare = room
    let mutable factor: Result<Cholesky, float> option = None
    let mutable hierarchy: Hierarchy option = None
    let mutable custom: IPreparedSolver option = None
    let mutable isAccurate = false
    let costs = SolverCosts(work, equations.Model, equations.System, ?ordered = ordered)
    let breakEven = lazy (SolverChoice.breakEven equations.Model costs)

    let factorised (meanwhile: unit -> unit) : Result<Cholesky, float> =
        match factor, spare with
        | None, Some earlier ->
            spare <- None
            factor <- Some(Ok(DirectSolver.into work equations earlier))
        | None, None -> factor <- Some(DirectSolver.factorise work equations costs.Fronts meanwhile)
        | Some _, _ -> ()

        factor.Value

    let multigrid () : Hierarchy =
        // Once the direct solver has proved too large, there is nothing to leave to it.
        let isLastResort = settings.Solver.IsIterative || factor.IsSome

        if hierarchy.IsNone then
            hierarchy <- Some(new Hierarchy(work, equations, costs, isLastResort, costs.IsCareful))

        hierarchy.Value

    let dropHierarchy () : unit =
        hierarchy |> Option.iter (fun made -> (made :> IDisposable).Dispose())
        hierarchy <- None

    let prepared () : IPreparedSolver =
        if custom.IsNone then custom <- Some(PreparedSolvers.create work settings equations costs)
        custom.Value

    let direct (right: RightSide) : Result<Solved, float> =
        factorised (right.Start.Force >> ignore)
        |> Result.map (fun made -> DirectSolver.solve work equations made isAccurate right)

    let iterative (limit: int) (right: RightSide) : Result<Solved, SbfemError> =
        let outcome =
            IterativeSolver.solve work settings equations (PreparedSolvers.ofHierarchy limit (multigrid ())) right
        // The factor may need its memory.
        if outcome.IsError then dropHierarchy ()
        outcome

    let directIfItFits (right: RightSide) : Solved =
        direct right
        |> Result.defaultWith (fun bytes ->
            match iterative settings.MaxIterations right with
            | Ok solved -> solved
            | Error _ ->
                Code.NotConverged.Fail
                    $"{DirectSolver.shortOfMemory bytes} The iterative solver did not converge in {settings.MaxIterations} iterations. Allow more, or use a lower order or fewer cells.")

    let automatic (right: RightSide) : Solved =
        match breakEven.Value with
        // Thin cells or a slender body can take many more iterations than expected, so the loss is cut short.
        | Some even when factor.IsNone && 30.0 + even < float settings.MaxIterations ->
            iterative (30 + int even) right |> Result.defaultWith (fun _ -> directIfItFits right)
        | Some _ when factor.IsNone ->
            iterative settings.MaxIterations right
            |> Result.defaultWith (fun _ ->
                let note =
                    Code.SolverChanged.Warn "The iterative solver did not converge, and the direct solver took over."

                match direct right with
                | Ok solved -> { solved with Warnings = [ note ] }
                | Error _ -> directIfItFits right)
        | _ -> directIfItFits right

    new(work: Work, settings: Settings, equations: Equations) = new LinearSystem(work, settings, equations, None, None)
    member _.Equations: Equations = equations

    /// Gives way to other equations. If they have the same pattern, they get its ordering and the room of its factor.
    member system.Replaced(next: Equations) : LinearSystem =
        let inline same (a: 'T[]) (b: 'T[]) = obj.ReferenceEquals(a, b) || Linq.Enumerable.SequenceEqual(a, b)
        let own, other = equations.System, next.System

        let isAlike =
            costs.Fronts.IsValueCreated
            && same own.Held other.Held
            && same own.Dofs.Start other.Dofs.Start
            && same own.Dofs.Items other.Dofs.Items

        let kept = factor |> Option.bind Result.toOption |> Option.filter (fun _ -> isAlike)
        if kept.IsSome then factor <- None
        (system :> IDisposable).Dispose()
        new LinearSystem(work, settings, next, (if isAlike then Some costs.Fronts else None), kept)

    /// Makes the factor or the hierarchy now, for many solves.
    member _.Prepare() : unit =
        match settings.Solver with
        | _ when not equations.Constraints.LeaveAnyFree -> ()
        | LinearSolver.Custom _ -> prepared () |> ignore
        | LinearSolver.Direct -> factorised ignore |> Result.defaultWith DirectSolver.refuse |> ignore
        | LinearSolver.Auto when breakEven.Value.IsNone && (factorised ignore).IsOk -> ()
        | LinearSolver.Auto
        | LinearSolver.Iterative -> (multigrid ()).Prepare()

        match factor with
        | Some(Ok made) -> isAccurate <- DirectSolver.isAccurate work equations made
        | _ -> ()

    /// `centring` is for bodies that nothing holds; see `RightSide`.
    member _.Solve(loads: Loads, centring: (Traces -> float[]) option) : Solved =
        let start = lazy (IterativeRefinement.assess work equations loads.Vector loads.Prescribed)
        let right = { Loads = loads.Vector; Start = start; Centring = centring }

        match settings.Solver with
        | _ when not equations.Constraints.LeaveAnyFree ->
            { Result = start.Value; Method = "direct"; Iterations = 0; Target = 0.0; Warnings = [] }
        | LinearSolver.Custom _ -> Outcome.get (IterativeSolver.solve work settings equations (prepared ()) right)
        | LinearSolver.Direct -> direct right |> Result.defaultWith DirectSolver.refuse
        | LinearSolver.Iterative -> Outcome.get (iterative settings.MaxIterations right)
        | LinearSolver.Auto -> automatic right

    interface IDisposable with
        member _.Dispose() =
            match factor with
            | Some(Ok made) -> (made :> IDisposable).Dispose()
            | _ -> ()

            spare |> Option.iter (fun room -> (room :> IDisposable).Dispose())
            spare <- None
            factor <- None
            dropHierarchy ()
            custom |> Option.iter _.Dispose()
            custom <- None
