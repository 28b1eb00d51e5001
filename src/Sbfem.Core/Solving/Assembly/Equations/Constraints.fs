namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Numerics

/// The traces that the supports allow, as u = T û + g. The linear solvers see only Tᵀ A T and Tᵀ r, and give changes
/// of û. The prescribed values g belong to the `Loads`.
///
/// Vectors û keep the numbering of u. T makes the eliminated unknowns zero, takes away what the `Ties` forbid, and then
/// gives the copies of periodic nodes, which are eliminated too, the values of their originals.
[<Sealed>]
type internal Constraints
    private
    (model: DiscreteModel, isEliminated: bool[], ties: Ties, periodicNodes: PeriodicNodes, springs: float * float) =
    let leaveAnyFree =
        lazy
            (model.Mesh.Whole.Any(
                Seq.init model.Size id |> Seq.exists (fun dof -> not isEliminated[dof] && model.Nodes.CountsDof dof)
            ))

    /// u = û.
    static member None(model: DiscreteModel) : Constraints =
        Constraints(model, Array.zeroCreate model.Size, Ties.none, PeriodicNodes.None, (0.0, 0.0))

    /// The unknowns that facets and points hold.
    static member Held(model: DiscreteModel) : bool[] =
        let held = PointTerms.heldByFacets model

        for dof, _ in PointTerms.find model |> Array.collect _.Held do
            held[dof] <- true

        for facets in Ties.conductors model do
            if facets |> Array.exists (model.Space.Nodes >> Array.exists (Array.get held)) then
                Code.ConflictingConditions.At(model.Setup.NameOf(model.Setup.EntryAt(facets[0], 0))).Fail
                    "It floats, but touches a prescribed value. Leave a gap between them, or prescribe that value here too."

        held

    /// The supports, with the unknowns `pins` held too. A factor takes stiffer springs for the ties than a multigrid does.
    static member Create(model: DiscreteModel, held: bool[], pins: int[], solver: LinearSolver) : Constraints =
        let all = if pins.Length = 0 && model.PeriodicNodes.IsEmpty then held else Array.copy held
        pins |> Array.iter (fun dof -> all[dof] <- true)

        model.PeriodicNodes.Each(
            model.Components,
            fun copy original ->
                all[original] <- all[original] || all[copy]
                all[copy] <- true
        )

        let ties = Ties.create model all


        let springs =
            match solver with
            | LinearSolver.Direct -> 1e4, 1e6
            | _ -> 10.0, 1e3

        Constraints(model, all, ties, model.PeriodicNodes, springs)

    /// With springs so stiff that a factor meets the ties to seven digits by itself.
    member _.Stiffened: Constraints = Constraints(model, isEliminated, ties, periodicNodes, (1e7, 1e7))

    member _.IsEliminated: bool[] = isEliminated
    member _.Ties: Ties = ties
    member _.PeriodicNodes: PeriodicNodes = periodicNodes
    member _.LeaveAnyFree: bool = leaveAnyFree.Value

    /// Tᵀ A T, but for `Fold`. Where there are ties, it is that only on the vectors that they allow; see `Ties.springs`.
    member _.Reduce(work: Work, system: ElementSystem) : ElementSystem =
        { (if ties.IsEmpty then
               system
           else
               Stiffness.withFacets work model (Ties.springs ties model springs) system) with
            Held = isEliminated }

    member _.Fold(work: Work, system: ElementSystem) : ElementSystem =
        if periodicNodes.IsEmpty then system else Folding.system work periodicNodes model.Components system

    /// Takes away what the ties forbid, from an x that is zero at the eliminated unknowns.
    member _.Project(x: float[]) : unit = Ties.project ties model.Components x

    /// x ← T x, for the same.
    member constraints.Expand(x: float[]) : unit =
        constraints.Project x
        Folding.unfold periodicNodes model.Components x

    /// r ← Tᵀ r, but that the held unknowns keep their entries.
    member constraints.Collect(r: float[]) : unit =
        Folding.fold periodicNodes model.Components r
        constraints.Project r

    /// The operator followed by `Project`.
    member constraints.Tied(operator: Operator) : Operator =
        fun x y ->
            operator x y
            constraints.Project y

    /// r ← Tᵀ r
    member constraints.Restrict(work: Work, r: float[]) : unit =
        Folding.fold periodicNodes model.Components r
        Bulk.each work r.Length (fun i -> if isEliminated[i] then r[i] <- 0.0)
        constraints.Project r

    /// u + T change. The array of the change is used up. Unless `isExact`, the sum is rounded to double precision.
    member constraints.Advance(work: Work, u: Traces, change: float[], isExact: bool) : Traces =
        constraints.Expand change

        if isExact then
            Traces.add work change u
        else
            Vectors.add work 1.0 u.Values change
            Traces.Of(change, u.Levels)
