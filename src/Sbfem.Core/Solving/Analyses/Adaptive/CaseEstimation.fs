namespace Sbfem.Core.Solving

open System
open System.Collections.Generic
open System.Diagnostics
open Sbfem.Core
open Sbfem.Core.Model

/// The static analysis of several load cases on S-elements. At each order they share one system.
module internal CaseEstimation =
    /// Lets `compute` solve any case at any order; None stands for the loads of all cases.
    let private sharing
        (run: Run, cells: OpenCells, model: DiscreteModel)
        (compute: (CaseLoads option -> Run) -> 'T)
        : 'T =
        let systems = Dictionary<int, DiscreteModel * LinearSystem * FreeBodies>()

        let solve (case: CaseLoads option) (order: int) =
            if not (systems.ContainsKey order) then
                let settings, own =
                    if order = model.Space.Order then run.Settings, model else Estimation.companion run cells order

                let system, bodies = Static.assembleFrom (snd (CellLoads.beside run.Known own)) run.Work settings own
                systems[order] <- own, system, bodies

            let own, system, bodies = systems[order]
            let loaded = case |> Option.fold (fun _ -> own.In) own

            Static.solveOn
                run.Work
                (system, bodies)
                (Stopwatch.StartNew())
                (loaded, Particulars(own.Count, own.Components))

        try
            compute (fun case -> { run with AtOrder = Some(solve case) })
        finally
            for _, system, _ in systems.Values do
                (system :> IDisposable).Dispose()

    /// The estimate for the loads of all cases, in which each element has the largest error that it has in any.
    let analysis (problems: Problem list) : AdaptiveAnalysis<unit> =
        let loads = ref []

        let rec combined (cells: OpenCells, model: DiscreteModel) (all: Estimated<unit> list) : Estimated<unit> =
            let cases = all.Tail |> List.map _.Assessed
            let largest (pick: Assessed -> float[]) = cases |> List.map pick |> List.reduce (Array.map2 max)

            let confirm (run: Run) =
                sharing (run, cells, model) (fun runFor ->
                    (None :: List.map Some loads.Value, all)
                    ||> List.map2 (fun case own -> own.Confirm.Value(runFor case))
                    |> combined (cells, model))

            { all.Head with
                Assessed = { all.Head.Assessed with Squares = largest _.Squares; Hidden = largest _.Hidden }
                Cases = List.zip problems cases
                Confirm = all.Head.Confirm |> Option.map (fun _ -> confirm) }

        let solve (run: Run) (searches: bool) (cells: OpenCells) (model: DiscreteModel) =
            if loads.Value.IsEmpty then loads.Value <- List.map run.Root.LoadsOf problems

            sharing (run, cells, model) (fun runFor ->
                None :: List.map Some loads.Value
                |> List.map (fun case -> Estimation.ofStatic.Solve (runFor case) searches cells model)
                |> combined (cells, model))

        { Estimation.ofStatic with Solve = solve }
