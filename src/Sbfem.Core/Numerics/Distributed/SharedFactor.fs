namespace Sbfem.Core.Numerics

open System
open Sbfem.Core

/// An exact solve for some of the unknowns, while the others are held.
[<NoEquality; NoComparison>]
type internal PartSolve =
    {
        /// Adds the solution for b to x.
        Add: Operator
        Release: unit -> unit
    }

/// Factors of a part of a system on several processes. `wanted` marks the unknowns that this process asks for, and
/// `budget` is in operations for each process.
module internal SharedFactor =
    let private none: PartSolve = { Add = (fun _ _ -> ()); Release = ignore }

    /// Each process solves for the wanted unknowns that no other has; nothing if their factor costs too much.
    let private apart
        (work: Work)
        (nodes: SharedNodes, halo: IHalo)
        (system: ElementSystem)
        (wanted: bool[], budget: float)
        : PartSolve =
        let others = Array.init nodes.Rows (fun i -> if i < nodes.OwnedRows then 0.0 else 1.0)
        halo.Collect others
        let part, dofs = ElementSystem.around work system (wanted |> Array.mapi (fun i is -> is && others[i] = 0.0))

        match (if Array.contains false part.Held then AffordableFactor.tryCreate work part budget else None) with
        | None -> none
        | Some factor ->
            { Add =
                fun b x ->
                    factor.Solve(work, Bulk.pick work b dofs)
                    |> Array.iteri (fun i change -> x[dofs[i]] <- x[dofs[i]] + change)
              Release = (factor :> IDisposable).Dispose }

    /// Those unknowns that any process marks.
    let private markedByAny (halo: IHalo) (size: int) (marked: int[]) : bool[] =
        let marks = Array.zeroCreate size
        marked |> Array.iter (fun i -> marks[i] <- 1.0)
        halo.Collect marks
        halo.Fill marks
        marks |> Array.map (fun mark -> mark > 0.0)

    /// Some of the nodes in a numbering of their own, and the old number of each of their unknowns.
    let private subset
        (processes: Communicator)
        (nodes: SharedNodes, halo: IHalo)
        (isKept: bool[])
        : SharedNodes * int[] =
        let c, rows = nodes.Components, Indices.where nodes.Rows (Array.get isKept)
        let isOwned = Array.init nodes.Rows (fun row -> row < nodes.OwnedRows)
        // Each node goes by its first row, since the halo fills rows.
        let firstRows = Array.init (rows.Length / c) (fun node -> rows[c * node])
        Subdomain.number { Processes = processes; IsOwned = isOwned; Fill = halo.Fill } c firstRows, rows

    /// One factor for all processes, made by the solver. None if that costs too much, or fails.
    let private together
        (work: Work)
        (processes: Communicator, solver: IDistributedSolver)
        (nodes: SharedNodes, halo: IHalo)
        (system: ElementSystem, coordinates: int[] -> float[])
        (wanted: bool[], budget: float)
        : PartSolve option =
        let isWanted = markedByAny halo nodes.Rows (Indices.where nodes.Rows (Array.get wanted))
        let part, dofs = ElementSystem.around work system isWanted
        let flops, bytes = if Array.contains false part.Held then AffordableFactor.cost work part else 0.0, 0.0
        // Dissected together, the parts of a solid cost each process as much as all cost apart. They may share a machine.
        let growth = float processes.Ranks

        if processes.Any(growth * flops > budget || 4.0 * growth * bytes > Limits.memory ()) then
            None
        else
            let own, rows = subset processes (nodes, halo) (markedByAny halo nodes.Rows dofs)
            let numbers, c = Indices.inverse nodes.Rows rows, nodes.Components
            let isHeld = rows |> Array.map (fun row -> system.Held[row] || not isWanted[row])

            let renumbered =
                { part with
                    Size = rows.Length
                    Dofs = Lists(part.Dofs.Start, part.Dofs.Items |> Array.map (fun dof -> numbers[dofs[dof]]))
                    Held = isHeld }

            let places () = coordinates (Array.init own.Owned (fun node -> rows[c * node] / c))
            use links = solver.Connect own
            // A body that only ties hold has a singular matrix.
            let inverse = solver.Factor(SharedMatrix(work, own, links, renumbered, 1e-14, places))
            let right, change = Array.zeroCreate rows.Length, Array.zeroCreate rows.Length
            let free = Indices.where own.OwnedRows (fun i -> not isHeld[i])

            let add (b: float[]) (x: float[]) =
                free |> Array.iter (fun i -> right[i] <- b[rows[i]])
                inverse.Apply(right, change)
                free |> Array.iter (fun i -> x[rows[i]] <- x[rows[i]] + change[i])

            if isNull (box inverse) then None else Some { Add = add; Release = inverse.Dispose }

    /// Iterations grow with the number of processes if each solves apart, so one factor for all comes first.
    let create
        (work: Work)
        (processes: Communicator, solver: IDistributedSolver)
        (nodes: SharedNodes * IHalo)
        (system: ElementSystem, coordinates: int[] -> float[])
        (part: bool[] * float)
        : PartSolve =
        (if processes.Ranks > 1 && solver.CanFactor then
             together work (processes, solver) nodes (system, coordinates) part
         else
             None)
        |> Option.defaultWith (fun () -> apart work nodes system part)
