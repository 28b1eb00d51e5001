namespace Sbfem.Core.Numerics

open System
open Sbfem.Core

/// What goes into a multigrid cycle.
[<NoEquality; NoComparison>]
type internal CycleDesign =
    {
        /// The smoother's degree on the elements.
        Degree: int
        /// Whether linear elements are coarsened as they are, and never assembled.
        IsMatrixFree: bool
        /// How weak a coupling may be that joins nodes to an aggregate; see `Aggregation`.
        LeastShare: float
        /// The floating-point operations that a factor of the vertex level may take; 0 to coarsen that further instead.
        VertexBudget: float
        /// Without such a factor, the runs of the algebraic cycle that stand for one solve on the vertices.
        VertexRuns: int
        /// The unknowns that are solved for exactly before and after the cycle; empty for none.
        Exact: bool[]
        /// The operations that their factor may take.
        ExactBudget: float
    }

/// Multilevel preconditioners for a system: Chebyshev smoothing on the elements, and below that the level of the
/// vertices. Cycles of different designs share what they can. It serves one caller at a time, and must be disposed
/// of, since it may hold factors.
[<Sealed>]
type internal Multigrid(work: Work, elements: ElementOperator, vertexLevel: Lazy<VertexLevel>) =
    let system, factors = elements.System, Collections.Concurrent.ConcurrentBag<Cholesky>()
    let isLinear () : bool = vertexLevel.Value.Nodes.Length * vertexLevel.Value.Components = system.Size
    let coarse = lazy (if isLinear () then system else VertexLevel.restrict work system vertexLevel.Value)
    let restriction = lazy (Sparse.transpose vertexLevel.Value.Interpolation)
    let assembled = lazy (Sparse.assembleBlocks work vertexLevel.Value.Components coarse.Value)
    let mutable algebraicCycle: Operator option = None
    let rough, inverse = lazy (elements.SinglePrecision()), lazy (elements.InverseDiagonal())
    let mutable vertexSolve: (float[] -> float[]) option = None

    let factorised (part: ElementSystem) (budget: float) : (float[] -> float[]) option =
        AffordableFactor.tryCreate work part budget
        |> Option.map (fun factor ->
            factors.Add factor
            fun b -> factor.Solve(work, b))

    let algebraic (design: CycleDesign) : Operator =
        if algebraicCycle.IsNone then
            algebraicCycle <-
                Some(AlgebraicMultigrid.cycle work design.LeastShare assembled.Value vertexLevel.Value.Modes)

        algebraicCycle.Value

    let onVertices (design: CycleDesign) : Operator =
        if vertexSolve.IsNone && design.VertexBudget > 0.0 then
            vertexSolve <- factorised coarse.Value design.VertexBudget

        match vertexSolve with
        | Some solve -> fun b x -> Array.Copy(solve b, x, x.Length)
        | None when design.VertexRuns > 1 ->
            Chebyshev.accelerated work assembled.Value (algebraic design) design.VertexRuns
        | None -> algebraic design

    let coarseCorrection (design: CycleDesign) : Operator =
        let below, level, down = onVertices design, vertexLevel.Value, restriction.Value
        let coarseB, coarseX = Array.zeroCreate coarse.Value.Size, Array.zeroCreate coarse.Value.Size

        fun residual x ->
            Array.Clear coarseB
            VertexLevel.addProduct work level.Components down residual coarseB
            below coarseB coarseX
            VertexLevel.addProduct work level.Components level.Interpolation coarseX x
            elements.ClearHeld x

    let smoother (degree: int) : Smoothable * float =
        { Inverse = inverse.Value
          Relax = fun weight b x y -> rough.Value (Outflow.Relaxed(b, inverse.Value, weight)) x y
          Residual = fun b x y -> rough.Value (Outflow.Residual b) x y },
        Chebyshev.spectralRadius work (rough.Value Outflow.Product) inverse.Value degree

    /// Constants on aggregates have more energy than the smooth functions that they stand for, so their correction is too small.
    let onAggregates (design: CycleDesign) : Operator =
        let t, down, a, modes =
            Aggregation.ofElements work vertexLevel.Value.Components system inverse.Value vertexLevel.Value.Modes

        Limits.collectIfLarge ()

        let below, coarseB, coarseX =
            AlgebraicMultigrid.cycle work design.LeastShare a modes,
            Array.zeroCreate modes.Rows,
            Array.zeroCreate modes.Rows


        fun residual x ->
            Sparse.multiply work down residual coarseB
            below coarseB coarseX

            Sparse.multiplyThen work t coarseX residual (fun first last ->
                for i in first .. last - 1 do
                    x[i] <- x[i] + 1.8 * residual[i])

    let cycle (design: CycleDesign) : Operator =
        if isLinear () && not design.IsMatrixFree then
            onVertices design
        else
            let below () = if isLinear () then onAggregates design else coarseCorrection design
            let correct, (top, radius) = work.Both(below, fun () -> smoother design.Degree)
            Chebyshev.cycle work top radius design.Degree correct

    /// Solves on a part, runs a cycle on what that leaves, and solves on the part again.
    let around (inner: Operator) (part: ElementSystem, dofs: int[]) (solve: float[] -> float[]) : Operator =
        let unheld =
            ElementOperator(work, vertexLevel.Value.Components, { part with Held = Array.zeroCreate part.Size })

        let rest, image = Array.zeroCreate system.Size, Array.zeroCreate part.Size

        fun b x ->
            unheld.Apply(solve (Bulk.pick work b dofs), image)
            Array.Copy(b, rest, b.Length)
            Bulk.each work dofs.Length (fun i -> rest[dofs[i]] <- rest[dofs[i]] - image[i])
            elements.ClearHeld rest
            inner rest x
            // The second solve sets the part's values afresh, so those of the first need not be added.
            unheld.Apply(Bulk.pick work x dofs, image)
            let change = solve (Bulk.init work dofs.Length (fun i -> b[dofs[i]] - image[i]))
            Bulk.each work dofs.Length (fun i -> x[dofs[i]] <- x[dofs[i]] + change[i])

    /// The product with A, by the fastest route that is ready.
    member _.Apply(x: float[], y: float[]) : unit =
        if assembled.IsValueCreated && isLinear () then
            Sparse.multiply work assembled.Value x y
        else
            elements.Apply(x, y)

    /// The relative error that the rounding of the matrices leaves in a solution x of A x = b, at the least. It is large
    /// where a body moves far and deforms little.
    member _.RoundOff(b: float[], x: float[]) : float =
        let diagonal = inverse.Value

        let part (first: int) (last: int) =
            let mutable sum = 0.0

            for i in first .. last - 1 do
                if diagonal[i] > 0.0 then sum <- sum + x[i] * x[i] / diagonal[i]

            sum

        1e-18 * work.Sum(x.Length, Bulk.Range, part) / Vectors.dot work b x

    member _.Cycle(design: CycleDesign) : Operator =
        if design.Exact.Length = 0 then
            cycle design
        else
            let part, dofs = ElementSystem.around work system design.Exact

            match factorised part design.ExactBudget with
            | Some solve when not (Array.contains false design.Exact) -> fun b x -> Array.Copy(solve b, x, x.Length)
            | Some solve -> around (cycle design) (part, dofs) solve
            | None -> cycle design

    interface IDisposable with
        member _.Dispose() =
            while not factors.IsEmpty do
                (snd (factors.TryTake()) :> IDisposable).Dispose()
