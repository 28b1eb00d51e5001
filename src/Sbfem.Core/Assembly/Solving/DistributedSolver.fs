namespace Sbfem.Core

open System

/// Solves the equations on several processes. A solver that takes shells gets our products and our smoother, which are made
/// once; any other gets the matrix, each time anew. It must be disposed of on all processes.
[<Sealed>]
type internal DistributedSolver(work: Work, solver: IDistributedSolver, settings: Settings, equations: Equations) =
    let model, system = equations.Model, equations.System
    let processes, c = model.Processes, model.Components
    let rankOf = Array.init system.Count (fun e -> if e < model.Count then -1 else 0)

    do
        for rank in 0 .. processes.Ranks - 1 do
            model.Share rank |> Array.iter (fun e -> rankOf[e] <- rank)

    let total (part: float) : float =
        let sum = [| part |]
        processes.Sum sum
        sum[0]

    let multigridOf (shell: IShellSolver) : Subdomain * SharedMultigrid =
        let part, operator, vertices =
            processes.Collectively(fun () ->
                let owners = Subdomain.owners processes.Ranks c system rankOf
                let own = Subdomain.create work processes.Rank c system owners

                own,
                (if processes.Ranks = 1 then equations.Operator else ElementOperator(work, c, own.System)),
                Subdomain.vertices work processes.Rank owners own (CoarseSpace.level work model))

        let coordinates (nodes: int[]) =
            let positions, box = model.Space.Positions(), model.Mesh.Extent

            Array.init (nodes.Length * c) (fun i ->
                (positions[part.Wholes[nodes[i / c]]] - box.Middle)[i % c] / box.Diameter)

        let degree = CycleChoice.degree model (CycleChoice.leastEffort model)
        part, new SharedMultigrid(work, shell, total, (part.Nodes, operator), vertices, coordinates, degree)

    /// The springs that stand for ties are far too stiff for our smoother.
    let multigrid: Lazy<Subdomain * SharedMultigrid> option =
        match solver with
        | :? IMayTakeShells as able when equations.Constraints.Ties.IsEmpty ->
            able.Shell |> Option.map (fun shell -> lazy (multigridOf shell))
        | _ -> None

    let change (tolerance: float) (residual: float[]) : float[] * int =
        match multigrid |> Option.map _.Value with
        | Some(_, cycle) when processes.Ranks = 1 ->
            let struct (found, iterations) = cycle.Solve(residual, tolerance)
            found, iterations
        | Some(part, cycle) ->
            let inline wholeOf (i: int) = part.Wholes[i / c] * c + i % c

            let struct (own, iterations) =
                cycle.Solve(
                    Bulk.init work part.Nodes.Rows (fun i ->
                        if i < part.Nodes.OwnedRows then residual[wholeOf i] else 0.0),
                    tolerance
                )

            let whole = Array.zeroCreate system.Size
            Bulk.each work part.Nodes.OwnedRows (fun i -> whole[wholeOf i] <- own[i])
            processes.Sum whole
            whole, iterations
        | None ->
            let rows = DistributedSystem(model, system, rankOf, residual)
            let struct (own, iterations) = solver.Solve(rows, tolerance, work.Cancellation)
            rows.Gather own, iterations

    member _.Solve(right: RightSide) : Solved =
        let steps = ref 0

        let solve (_: bool) (tolerance: float) (residual: float[]) =
            let found, iterations = change tolerance residual
            steps.Value <- steps.Value + iterations
            Some found

        let corrector = IterativeRefinement.ofIteration settings model solve
        // With ties each correction gains little, so the last would only just meet the target.
        let aim = (if equations.Constraints.Ties.IsEmpty then 1.0 else 0.03) * corrector.Target
        let result = IterativeRefinement.solve work equations right { corrector with Target = aim }

        { Result = result
          Method = solver.Name
          Iterations = steps.Value
          Target = corrector.Target
          Warnings = [] }

    interface IDisposable with
        member _.Dispose() =
            multigrid
            |> Option.filter _.IsValueCreated
            |> Option.iter (fun made -> (snd made.Value :> IDisposable).Dispose())
