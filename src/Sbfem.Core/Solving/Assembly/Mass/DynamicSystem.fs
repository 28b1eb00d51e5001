namespace Sbfem.Core.Solving

open System
open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Meshes
open Sbfem.Core.Elements

/// The stiffness K and the mass M of a model, on its traces and its bubbles, with its supports. Vectors may be longer
/// than `Size`. It serves one caller at a time.
[<Sealed>]
type internal DynamicSystem(work: Work, model: DiscreteModel, stiffness: Stiffness, mass: Mass) =
    let size, traces, held = mass.System.Size, model.Size, Constraints.Held model
    let supports = Constraints.Create(model, held, [||], LinearSolver.Iterative)

    let unheld, inertia =
        Equations(work, model, stiffness, Constraints.None model), ElementOperator(work, model.Components, mass.System)

    /// The masses on rigid faces, as unknowns and a vector w for each term w wᵀ.
    let carried = supports.Ties.Rigid |> Array.collect (fst >> _.Inertias)

    let heldDofs = Bulk.where work traces (fun dof -> held[dof])

    /// The diagonals of K and of M on the bubbles.
    let ofBubbles, ownMass =
        let k, m = Array.zeroCreate (size - traces), Array.zeroCreate (size - traces)

        Bulk.each work model.Own.Length (fun i ->
            let e = model.Own[i]
            let matrix, n, first = mass.System.Matrix e, model.Dofs.Length e, mass.FirstBubble[e] - traces

            for j in 0 .. matrix.Size - n - 1 do
                k[first + j] <- stiffness.Matrices.Scales[e]
                m[first + j] <- mass.System.Scales[e] * matrix[n + j, n + j])

        k, m

    /// Refuses what has no mass matrix. `what` names the analysis.
    static member Require(what: string, problem: Problem) : unit =
        if problem.Periodic.Count > 0 then
            Code.UnsupportedCombination.Fail
                $"Periodic sides are not built for {what}. Give those sides conditions, or mesh several periods."

        match problem.UnboundedEntry with
        | Some entry ->
            Code.UnsupportedCombination.At(problem.BoundaryName entry).Fail
                $"An unbounded medium is not built for {what}. Mesh enough of it, and give its far side a condition."
        | None -> ()

    static member Create(work: Work, model: DiscreteModel, purpose: MassUse) : DynamicSystem =
        let stiffness = Stiffness.assemble work model
        DynamicSystem(work, model, stiffness, Mass.assemble work model stiffness purpose)

    member _.Work: Work = work
    member _.Model: DiscreteModel = model
    member _.Stiffness: Stiffness = stiffness
    member _.Mass: Mass = mass
    member _.Size: int = size
    member _.Held: bool[] = held
    member _.Supports: Constraints = supports

    /// K on the traces, with nothing held.
    member _.Unheld: Equations = unheld
    member _.BubbleStiffness: float[] = ofBubbles
    member _.BubbleMass: float[] = ownMass

    /// y = M x, held rows and columns included.
    member _.Inertia(x: float[], y: float[]) : unit =
        inertia.Apply(x, y)
        model.Nodes.Sum y

        for dofs, row in carried do
            let amount = Array.fold2 (fun sum dof part -> sum + part * x[dof]) 0.0 dofs row
            Array.iter2 (fun dof part -> y[dof] <- y[dof] + amount * part) dofs row

    /// y = K x, likewise.
    member _.Forces(x: float[], y: float[]) : unit =
        unheld.Operator.Apply(x, y)
        model.Nodes.Sum y
        Bulk.each work ofBubbles.Length (fun j -> y[traces + j] <- ofBubbles[j] * x[traces + j])

    member dynamics.InertiaOf(x: float[]) : float[] =
        let y = Array.zeroCreate size
        dynamics.Inertia(x, y)
        y

    member dynamics.ForcesOf(x: float[]) : float[] =
        let y = Array.zeroCreate size
        dynamics.Forces(x, y)
        y

    /// xᵀ K x, without the round-off that a large rigid motion would cause.
    member _.Energy(x: float[]) : float =
        unheld.Forces(Traces.Of(x[.. traces - 1], None)).Energy
        + (Seq.init ofBubbles.Length (fun j -> ofBubbles[j] * x[traces + j] * x[traces + j]) |> Seq.sum)

    member _.ClearHeld(x: float[]) : unit =
        for dof in heldDofs do
            x[dof] <- 0.0

    member _.ClearHeld(columns: Mat) : unit =
        for dof in heldDofs do
            columns.Row(dof).Clear()

    /// Leaves what the supports allow.
    member dynamics.Restrict(x: float[]) : unit =
        dynamics.ClearHeld x
        supports.Project x

    /// The function that is 1 in one component.
    member _.Uniform(c: int) : float[] =
        Bulk.init work size (fun i -> if i < traces && i % model.Components = c then 1.0 else 0.0)

    /// The relative error of an eigenvalue λ that the size of the cells alone causes: that of a wave in one dimension,
    /// (k! / (2k)!)² (ω h / c)^2k / (2k + 1), as a mean over the body. It is at most 1.
    member _.Dispersion(eigenvalue: float) : float =
        let k, masses = model.Space.Order, mass.System.Scales
        let constant = List.fold (fun product i -> product / float (i * i)) (1.0 / float (2 * k + 1)) [ k + 1 .. 2 * k ]

        let ofElement (e: int) =
            let square =
                eigenvalue * masses[e] / stiffness.Matrices.Scales[e] * 4.0 / float (model.Mesh.Dim * model.Mesh.Dim)

            masses[e] * min 1.0 (constant * pown square k)

        Array.sumBy ofElement model.Own / Array.sumBy (Array.get masses) model.Own

    /// The bodies that nothing holds.
    member _.FreeBodies() : FreeBodies = FreeBodies(model, Partition.pieces model.Mesh, held, stiffness.Convection)
