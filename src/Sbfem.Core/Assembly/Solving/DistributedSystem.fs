namespace Sbfem.Core

open System

/// This process's rows, for a solver that wants them assembled. It needs the whole mesh.
[<Sealed>]
type internal DistributedSystem(model: DiscreteModel, system: ElementSystem, right: float[]) =
    let components, processes = model.Components, model.Processes

    /// The first process adds in the elements on facets.
    let rankOf = Array.init system.Count (fun e -> if e < model.Count then -1 else 0)

    do
        for rank in 0 .. processes.Ranks - 1 do
            model.Share rank |> Array.iter (fun e -> rankOf[e] <- rank)

    /// A node belongs to the lowest process that touches it, and one that none does to the last.
    let nodesOf =
        let owner = Array.create model.Space.NodeCount (processes.Ranks - 1)

        for e in 0 .. system.Count - 1 do
            for dof in system.Dofs.Span e do
                owner[dof / components] <- min owner[dof / components] rankOf[e]

        Lists.GroupBy(owner, processes.Ranks)

    let place = Indices.inverse model.Space.NodeCount nodesOf.Items
    let first, last = nodesOf.Start[processes.Rank] * components, nodesOf.Start[processes.Rank + 1] * components
    let rowOf (dof: int) : int = place[dof / components] * components + dof % components
    let dofOf (row: int) : int = nodesOf.Items[row / components] * components + row % components

    /// The whole solution, from each process's rows.
    member _.Gather(own: float[]) : float[] =
        let whole = Array.zeroCreate system.Size
        own |> Array.iteri (fun i value -> whole[dofOf (first + i)] <- value)
        processes.Sum whole
        whole

    interface IDistributedSystem with
        member _.Size = system.Size
        member _.FirstRow = first
        member _.RowCount = last - first
        member _.BlockSize = components
        member _.RightSide() = Array.init (last - first) (fun i -> right[dofOf (first + i)])

        member _.Coordinates() = ShellSystem.Coordinates(model, nodesOf.Copy processes.Rank)

        member _.CountEntries() =
            let ownRow (dof: int) =
                if rowOf dof >= first && rowOf dof < last && not system.Held[dof] then rowOf dof - first else -1

            let elementsOf = Lists(system.Dofs.Start, Array.map ownRow system.Dofs.Items).Transpose(last - first)
            let inside, outside = Array.zeroCreate (last - first), Array.zeroCreate (last - first)
            let seenIn = Array.create system.Size -1

            for i in 0 .. last - first - 1 do
                if system.Held[dofOf (first + i)] then inside[i] <- 1

                for e in elementsOf.Span i do
                    for dof in system.Dofs.Span e do
                        if seenIn[dof] <> i && not system.Held[dof] then
                            seenIn[dof] <- i
                            if ownRow dof >= 0 then inside[i] <- inside[i] + 1 else outside[i] <- outside[i] + 1

            struct (inside, outside)

        member _.ForEachBlock(add: Action<int, int[], float[]>) =
            let widest = system.Matrices |> Array.fold (fun most m -> max most m.Size) 1
            let rows, values = Array.zeroCreate widest, Array.zeroCreate (widest * widest)

            for e in Indices.where system.Count (fun e -> rankOf[e] = processes.Rank) do
                let dofs = system.Dofs.Span e
                let block = Mat(values, 0, dofs.Length, dofs.Length, dofs.Length)
                Array.Clear(values, 0, dofs.Length * dofs.Length)
                Arena.Scratch.Scope(fun () -> Dense.add system.Scales[e] (system.Matrix(e).Whole Arena.Scratch) block)

                for i in 0 .. dofs.Length - 1 do
                    rows[i] <- if system.Held[dofs[i]] then -1 else rowOf dofs[i]

                add.Invoke(dofs.Length, rows, values)

            for row in first .. last - 1 do
                if system.Held[dofOf row] then add.Invoke(1, [| row |], [| 1.0 |])
