namespace Sbfem.Core

open Sbfem.Core.Meshes
open Sbfem.Core.Solving

/// How a solve went.
type Statistics =
    {
        /// "direct", "iterative", a distributed solver's name, or "interpolated".
        Solver: string
        /// Those of the iterative solver; 0 for the direct one.
        Iterations: int
        /// How many element matrices had to be computed for the owned elements.
        DistinctElements: int
        /// The time for the element matrices and the loads.
        ElementSeconds: float
        /// The time for the linear system.
        SolveSeconds: float
    }

/// What a solve leaves behind. Solutions that differ only in their cancellation token share it.
[<Sealed>]
type internal SolutionData
    (
        problem: Problem,
        solution: DiscreteFunction,
        totals: Totals,
        warnings: Diagnostic list,
        statistics: Statistics,
        rounding: float
    ) =
    let model = solution.Model
    let described = lazy (model.OfAllSingular(SingularExpansion.describe solution))

    /// Only crack tips, and the ends of the symmetric halves of cracks, can give warnings.
    let mayBeTip (_, kind: SingularKind) : bool =
        kind = SingularKind.CrackTip || (kind = SingularKind.ConditionChange && model.Physics.IsPlaneElastic)

    let crackTips =
        lazy
            (SingularExpansion.crackTips
                model
                (if model.Mesh.Whole.Any(Array.exists mayBeTip model.SingularElements) then described.Value else [||]))

    let search = lazy (ExtremeSearch(solution, Totals.activePoints model totals))
    let extremes = lazy (search.Value.Run problem.IsEstimated)

    let allWarnings = lazy (model.Mesh.Whole.Warnings warnings @ snd crackTips.Value)

    let measures =
        lazy
            (let mesh = problem.Mesh

             if model.Setup.IsAxisymmetric then
                 Measures.turnedBody mesh,
                 mesh.Whole.Total(mesh.OwnBoundaryFacets() |> Array.sumBy (Measures.turnedFacet mesh))
             else
                 Measures.body mesh, Measures.boundary mesh)

    let unknowns = lazy (model.CountUnknowns())

    /// Works out what the parts of a mesh can only find together, so that any one may be asked for it afterwards. The
    /// extremes take too long for that.
    member _.Settle() : unit =
        if model.Mesh.IsPart then
            ignore (described.Value, allWarnings.Value, measures.Value, unknowns.Value, totals.Boundaries.Value)

    /// The area or volume, and the perimeter or surface.
    member _.Measures: float * float = measures.Value

    member _.Unknowns: int64 = unknowns.Value
    member _.Extremes: Extremes * Extremes list = extremes.Value
    member _.ExtremesIn(entry: int) : Extremes = lock search (fun () -> search.Value.OfMaterial entry)
    member _.Problem: Problem = problem
    member _.Function: DiscreteFunction = solution
    member _.Totals: Totals = totals
    member _.Statistics: Statistics = statistics

    /// A bound on the relative error that round-off and the linear solver leave.
    member _.Rounding: float = rounding

    /// The same solution as the answer to the problem that was asked, with further warnings.
    member _.Answering(asked: Problem, more: Diagnostic list) : SolutionData =
        SolutionData(asked, solution, totals, warnings @ more, statistics, rounding)

    member _.WithContact(state: ContactState) : SolutionData =
        SolutionData(problem, solution, { totals with Contact = Some state }, warnings, statistics, rounding)

    member _.Warnings: Diagnostic list = allWarnings.Value
    member _.Described: Described[] = described.Value
    member _.Singularities: Singularity list = [ for one in described.Value -> one.Point ]
    member _.CrackTips: CrackTip list = fst crackTips.Value
