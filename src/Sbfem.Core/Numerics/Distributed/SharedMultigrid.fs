namespace Sbfem.Core.Numerics

open System
open Sbfem.Core

/// The cycle of `Multigrid` on several processes: each smooths on its own elements, and the solver inverts the level of the
/// vertices. Between its steps all vectors are zero at the ghosts. `coordinates` gives those of some nodes.
/// It must be disposed of on all processes.
[<Sealed>]
type internal SharedMultigrid
    (
        work: Work,
        processes: Communicator,
        solver: IDistributedSolver,
        nodes: SharedNodes * ElementOperator,
        vertices: VertexLevel * SharedNodes,
        coordinates: int[] -> float[]
    ) =
    let (fine, elements), (level, coarse) = nodes, vertices
    let system, owned, isLinear = elements.System, fine.OwnedRows, coarse.AllNodes = fine.AllNodes
    let halo, coarseHalo = processes.Natively(fun () -> solver.Connect fine, solver.Connect coarse)
    let clearGhosts (x: float[]) : unit = Array.Clear(x, owned, fine.Rows - owned)

    let inverse, coarseHeld =
        let restricted = if isLinear then system else VertexLevel.restrict work system level
        let places () = coordinates level.Nodes[.. coarse.Owned - 1]

        let matrix = SharedMatrix(work, coarse, coarseHalo, restricted, 0.0, places)

        processes.Natively(fun () -> solver.Invert matrix), Indices.where restricted.Size (Array.get restricted.Held)

    /// Runs a product of this process's elements, and adds up what all have for each node.
    let shared (product: Operator) : Operator =
        fun x y ->
            halo.Fill x
            product x y
            halo.Collect y
            clearGhosts x
            clearGhosts y

    let correction () : Operator =
        let down, coarseB, coarseX =
            Sparse.transpose level.Interpolation, Array.zeroCreate coarse.Rows, Array.zeroCreate coarse.Rows

        fun residual x ->
            Array.Clear coarseB
            VertexLevel.addProduct work level.Components down residual coarseB
            coarseHalo.Collect coarseB
            coarseHeld |> Array.iter (fun dof -> coarseB[dof] <- 0.0)
            inverse.Apply(coarseB, coarseX)
            coarseHalo.Fill coarseX
            VertexLevel.addProduct work level.Components level.Interpolation coarseX x
            elements.ClearHeld x
            clearGhosts x

    let cycle (degree: int) : Operator =
        Limits.collectBetweenStages ()

        let reciprocal (values: float[]) =
            Bulk.init work values.Length (fun i -> if values[i] > 0.0 then 1.0 / values[i] else 0.0)

        let rough, diagonal = elements.SinglePrecision(), reciprocal (elements.InverseDiagonal())
        halo.Collect diagonal
        halo.Fill diagonal
        let everywhere = reciprocal diagonal

        let ofOwned =
            if owned = fine.Rows then
                everywhere
            else
                Bulk.init work fine.Rows (fun i -> if i < owned then everywhere[i] else 0.0)

        // A ghost passes on only what this process's elements change.
        let relax (weight: float) (b: float[]) (x: float[]) (y: float[]) =
            rough (Outflow.Relaxed(b, everywhere, weight)) x y

            for i in owned .. fine.Rows - 1 do
                y[i] <- y[i] - x[i]

        let top =
            { Inverse = ofOwned
              Relax = (fun weight b -> shared (relax weight b))
              Residual = fun b -> shared (rough (Outflow.Residual b)) }

        Chebyshev.cycle
            work
            top
            (Chebyshev.radiusAmong work processes.Total (shared (rough Outflow.Product)) ofOwned degree)
            degree
            (correction ())

    let onVertices (b: float[]) (x: float[]) : unit =
        inverse.Apply(b, x)
        elements.ClearHeld x

    let apply = shared (fun x y -> elements.Apply(x, y))
    let mutable precondition: Operator = onVertices
    let mutable factor: PartSolve option = None

    let dropFactor () : unit =
        factor |> Option.iter (fun made -> made.Release())
        factor <- None

    /// Solves on a part, runs a cycle on what that leaves, and solves on the part again.
    let around (solve: Operator) (inner: Operator) : Operator =
        let rest, change = Array.zeroCreate fine.Rows, Array.zeroCreate fine.Rows

        let leave (b: float[]) (x: float[]) =
            apply x rest
            Bulk.each work owned (fun i -> rest[i] <- b[i] - rest[i])

        fun b x ->
            Array.Clear x
            solve b x
            leave b x
            inner rest change
            Vectors.add work 1.0 change x
            leave b x
            solve rest x

    /// Makes the cycle, with a smoother of some degree. `exact` has the unknowns to solve for before and after it, and the
    /// operations that their factor may take.
    member _.Design(degree: int, exact: (bool[] * float) option) : unit =
        dropFactor ()
        let inner = if isLinear then onVertices else processes.Natively(fun () -> cycle degree)

        let factorOf (part: bool[] * float) =
            SharedFactor.create work (processes, solver) (fine, halo) (system, coordinates) part

        factor <- processes.Natively(fun () -> Option.map factorOf exact)
        precondition <- factor |> Option.fold (fun plain made -> around made.Add plain) inner

    /// For a b that is zero where held and at the ghosts. `project` takes from a vector what further constraints forbid.
    /// For the rest see `IDistributedSolver.Iterate`.
    member _.Solve
        (b: float[], x: float[], tolerance: float, patience: int, project: float[] -> unit)
        : struct (int * bool) =
        let projected (operator: Operator) =
            Action<float[], float[]>(fun source image ->
                operator source image
                project image)

        processes.Natively(fun () ->
            solver.Iterate(fine, projected apply, projected precondition, b, x, tolerance, patience, work.Cancellation))

    interface IDisposable with
        member _.Dispose() =
            dropFactor ()
            inverse.Dispose()
            coarseHalo.Dispose()
            halo.Dispose()
