namespace Sbfem.Core.Solving

open System
open Sbfem.Core
open Sbfem.Core.Numerics

/// The equations in the hands of a distributed solver, with Sbfem's matrix-free products and smoother. The multigrid cycle is
/// made stronger whenever it converges slowly. It must be made, used and disposed of on all processes.
[<Sealed>]
type internal DistributedSystem(work: Work, solver: IDistributedSolver, equations: Equations) =
    let model, system = equations.Model, equations.System
    let processes, c = model.Processes, model.Components

    /// A process has its values for a periodic node at its own original, which may be another copy for the next.
    let fill (sharing: Sharing) (width: int) (values: float[]) : unit =
        Folding.unfold model.PeriodicNodes width values
        sharing.Fill(values, width)

    let part, vertices =
        let level = CoarseSpace.level work model

        match model.Nodes.Sharing with
        | _ when processes.Ranks = 1 -> Subdomain.whole system level
        | Some sharing ->
            Subdomain.create
                work
                { Processes = processes; IsOwned = sharing.IsOwned; Fill = fill sharing 1 }
                system
                level
        | None -> Subdomain.create work (Subdomain.ownershipOfWhole work processes c system) system level

    let ties =
        match part.Given with
        | Some nodes when not equations.Constraints.Ties.IsEmpty ->
            let numbers = Indices.inverse model.Space.NodeCount nodes[.. part.Nodes.Owned - 1]
            Ties.renumbered model.Whole (Array.get numbers) equations.Constraints.Ties
        | _ -> equations.Constraints.Ties

    let cycle =
        Limits.collectBetweenStages ()
        let operator = if part.Given.IsNone then equations.Operator else ElementOperator(work, c, part.System)

        // About the middle of the mesh, and scaled to its size.
        let coordinates (nodes: int[]) =
            let positions, box = model.Space.Positions(), model.Mesh.Extent

            Array.init (nodes.Length * c) (fun i ->
                (positions[part.GivenNode nodes[i / c]] - box.Middle)[i % c] / box.Diameter)

        new SharedMultigrid(work, processes, solver, (part.Nodes, operator), vertices, coordinates)

    let mutable effort =
        if processes.Any((CycleChoice.leastEffort model).IsStrong) then Effort.Strong else Effort.Usual

    let design () : unit =
        let degree = int (processes.Max(float (CycleChoice.degree model effort)))

        let exact () =
            let flat =
                if effort.IsUtmost then Array.create model.Size true else CycleChoice.ofFlatCells work model effort

            let iteration = SolverCosts(work, model, part.System).Iteration degree

            Array.init part.Nodes.Rows (fun i -> flat.Length > 0 && flat[part.GivenNode(i / c) * c + i % c]),
            SolverCosts.Operations(1000.0 * iteration)

        let chosen = if effort.IsUsual then None else Some(exact ())
        cycle.Design(degree, chosen |> Option.filter (fst >> Array.contains true >> processes.Any))
        Limits.makeRoomForLibrary ()

    let rec iterate (b: float[]) (x: float[]) (tolerance: float) (before: int) : int =
        let patience =
            match effort with
            | Effort.Usual -> 100
            | Effort.Strong -> 150
            | Effort.Utmost -> 0

        match cycle.Solve(b, x, tolerance, patience, Ties.project ties c) with
        | struct (steps, true) -> before + steps
        | struct (steps, false) ->
            effort <- if effort.IsUsual then Effort.Strong else Effort.Utmost
            design ()
            iterate b x tolerance (before + steps)

    do design ()

    let solveFor (b: float[]) (tolerance: float) : struct (float[] * int) =
        let solve (own: float[]) =
            let x = Array.zeroCreate own.Length
            struct (x, iterate own x tolerance 0)

        match part.Given with
        | None -> solve b
        | Some nodes ->
            let inline givenOf (i: int) = nodes[i / c] * c + i % c

            let struct (own, iterations) =
                solve (Bulk.init work part.Nodes.Rows (fun i -> if i < part.Nodes.OwnedRows then b[givenOf i] else 0.0))

            let x = Array.zeroCreate system.Size
            Bulk.each work part.Nodes.OwnedRows (fun i -> x[givenOf i] <- own[i])

            match model.Nodes.Sharing with
            | Some sharing -> fill sharing c x
            | None -> processes.Sum x

            struct (x, iterations)

    interface IPreparedSolver with
        member _.Solve(b, tolerance, _) = solveFor b tolerance
        member _.Dispose() = (cycle :> IDisposable).Dispose()
