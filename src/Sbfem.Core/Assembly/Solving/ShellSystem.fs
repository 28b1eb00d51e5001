namespace Sbfem.Core

open System

/// The equations in the hands of a solver that takes shells, with our products and our smoother. It must be made, used
/// and disposed of on all processes.
[<Sealed>]
type internal ShellSystem(work: Work, shell: IShellSolver, equations: Equations) =
    let model, system = equations.Model, equations.System
    let processes, c = model.Processes, model.Components

    /// A process has its values for a periodic node at its own original, which may be another copy for the next.
    let fill (sharing: Sharing) (width: int) (values: float[]) : unit =
        Folding.unfold model.Twins width values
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
            Ties.renumbered processes (Array.get numbers) equations.Constraints.Ties
        | _ -> equations.Constraints.Ties

    let cycle =
        Limits.collectBetweenStages ()
        let operator = if part.Given.IsNone then equations.Operator else ElementOperator(work, c, part.System)
        let degree = int (processes.Max(float (CycleChoice.degree model (CycleChoice.leastEffort model))))
        let coordinates (nodes: int[]) = ShellSystem.Coordinates(model, Array.map part.GivenNode nodes)
        new SharedMultigrid(work, processes, shell, (part.Nodes, operator), vertices, coordinates, degree)

    do Limits.collectBetweenStages ()

    /// Those of some nodes, about the middle of the mesh and scaled to its size.
    static member Coordinates(model: DiscreteModel, nodes: int[]) : float[] =
        let positions, box, c = model.Space.Positions(), model.Mesh.Extent, model.Components
        Array.init (nodes.Length * c) (fun i -> (positions[nodes[i / c]] - box.Middle)[i % c] / box.Diameter)

    /// For a b that the constraints allow. Also gives the iterations.
    member _.Solve(b: float[], tolerance: float) : float[] * int =
        let solve (own: float[]) = cycle.Solve(own, tolerance, Ties.project ties c)

        match part.Given with
        | None -> solve b
        | Some nodes ->
            let inline givenOf (i: int) = nodes[i / c] * c + i % c

            let own, iterations =
                solve (Bulk.init work part.Nodes.Rows (fun i -> if i < part.Nodes.OwnedRows then b[givenOf i] else 0.0))

            let x = Array.zeroCreate system.Size
            Bulk.each work part.Nodes.OwnedRows (fun i -> x[givenOf i] <- own[i])

            match model.Nodes.Sharing with
            | Some sharing -> fill sharing c x
            | None -> processes.Sum x

            x, iterations

    interface IDisposable with
        member _.Dispose() = (cycle :> IDisposable).Dispose()
