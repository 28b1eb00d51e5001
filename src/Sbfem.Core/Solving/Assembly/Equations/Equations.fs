namespace Sbfem.Core.Solving

open System
open Microsoft.FSharp.NativeInterop
open Sbfem.Core
open Sbfem.Core.Numerics

/// A x for some traces x, on all unknowns.
[<NoEquality; NoComparison>]
type internal Forces =
    {
        AtNodes: float[]
        /// xᵀ A x over the closed cells.
        CellEnergy: float
        /// The energy of all elements together.
        Energy: float
    }

/// The stiffness of a model under its constraints. Products with A are taken on each element's deformation, so that
/// they keep their digits; see `Deformations`. It serves one caller at a time.
[<Sealed>]
type internal Equations(work: Work, model: DiscreteModel, stiffness: Stiffness, constraints: Constraints) =
    let deformations, system = stiffness.Deformations, constraints.Reduce(work, stiffness.System)

    let operator, folded = lazy (ElementOperator(work, model.Components, system)), constraints.Fold(work, system)
    let periodicNodes = constraints.PeriodicNodes

    let foldedOperator =
        if periodicNodes.IsEmpty then operator else lazy (ElementOperator(work, model.Components, folded))

    let write (traces: Traces) (e: int) (target: Span<float>) (step: int) : unit =
        if e < model.Count then
            deformations.Write(e, traces, Removal.Motion, target, step) |> ignore
        elif e >= stiffness.System.Count then
            // The traces meet the ties, so their springs are slack.
            for i in 0 .. system.Dofs.Length e - 1 do
                target[i * step] <- 0.0
        else
            let nodes = stiffness.Convection[e - model.Count].Dofs

            for i in 0 .. nodes.Length - 1 do
                target[i * step] <- traces.OverAmbient(e - model.Count, nodes[i])

    let equilibrate (e: int) (forces: Span<float>) (step: int) : unit =
        if e < model.Count then deformations.Equilibrate(e, forces, step)

    let product (traces: Traces) (y: float[]) : float =
        let lengthOf (e: int) (step: int) = (system.Dofs.Length e - 1) * step + 1

        let source =
            { new IElementValues with
                member _.Write(e, target, step) =
                    write traces e (Span(NativePtr.toVoidPtr target, lengthOf e step)) step

                member _.Amend(e, forces, step) = equilibrate e (Span(NativePtr.toVoidPtr forces, lengthOf e step)) step }

        operator.Value.Product(source, y)

    /// An element's deformation d, and its nodal forces K d.
    let forcesOn (traces: Traces) (e: int) : float[] * float[] =
        let own, forces = Array.zeroCreate (system.Dofs.Length e), Array.zeroCreate (system.Dofs.Length e)
        write traces e (Span own) 1

        Arena.Scratch.Scope(fun () ->
            Dense.setProduct system.Scales[e] (Mat.OfRow own) (system.Matrix(e).Whole Arena.Scratch) (Mat.OfRow forces))

        equilibrate e (Span forces) 1
        own, forces

    /// The owned patches and convective facets.
    let others = lazy (system.Sequence |> Array.filter (fun e -> e >= model.Mesh.CellCount))

    member _.Model: DiscreteModel = model
    member _.Stiffness: Stiffness = stiffness
    member _.Constraints: Constraints = constraints

    /// Tᵀ A T
    member _.System: ElementSystem = folded
    member _.Operator: ElementOperator = foldedOperator.Value

    /// The nodal forces of an owned element.
    member _.ForcesOf(traces: Traces, e: int) : float[] = snd (forcesOn traces e)

    member _.Forces(traces: Traces) : Forces =
        let y = Array.zeroCreate system.Size
        let energy = if traces.IsZero then 0.0 else product traces y

        let energies =
            [| energy - (others.Value |> Array.sumBy (fun e -> forcesOn traces e ||> Array.map2 (*) |> Array.sum))
               energy |]

        model.Nodes.Sum y
        model.Whole.Sum energies
        { AtNodes = y; CellEnergy = energies[0]; Energy = energies[1] }

    /// y = Tᵀ A T x, like `Operator.Apply`, but without the round-off that the motion of a stiff part would cause.
    member _.ApplyCarefully(x: float[], y: float[]) : unit =
        Folding.unfold periodicNodes model.Components x
        product (Traces.Of(x, None)) y |> ignore
        periodicNodes.Each(model.Components, fun copy _ -> x[copy] <- 0.0)
        constraints.Restrict(work, y)

    /// Σ K_ii d_i² over all elements, where d is an element's deformation; and the element with the greatest part,
    /// with whether it is a patch.
    /// The entries of K are rounded, so the energy is uncertain by a few round-offs of this. Many cells are sampled.
    member _.DiagonalEnergy(traces: Traces) : float * (string * bool) =
        let own, stride = model.Own, 1 + model.Own.Length / 10_000

        let sampled, patches =
            [| for i in 0..stride .. own.Length - 1 -> own[i] |],
            others.Value |> Array.filter (fun e -> e < model.Count)

        let parts =
            [| for e in Array.append (Array.filter (fun e -> e < model.Mesh.CellCount) sampled) patches ->
                   let deformation, k = fst (deformations.Of(e, traces, Removal.Motion)), system.Matrix e
                   let mutable sum = 0.0

                   for j in 0 .. deformation.Length - 1 do
                       sum <- sum + k[j, j] * deformation[j] * deformation[j]

                   (if e < model.Mesh.CellCount then float stride else 1.0) * system.Scales[e] * sum, e |]

        let total = [| Array.sumBy fst parts |]
        model.Whole.Sum total
        let most, worst = Array.fold max (-1.0, 0) parts

        total[0],
        snd (
            Array.maxBy fst (model.Mesh.Whole.Concat [| most, (model.Describe worst, worst >= model.Mesh.CellCount) |])
        )
