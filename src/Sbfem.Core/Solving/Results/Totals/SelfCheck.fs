namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Model

/// What a solve finds when it checks itself, as relative errors.
[<NoEquality; NoComparison>]
type internal SelfCheck =
    {
        /// What refinement left in the equations.
        Equations: float
        /// What the rounding of the elements' matrices can do, the element that has most of it, and whether that is a patch.
        Matrices: float * (string * bool)
        /// By how much the reported totals and the sources fail to cancel.
        Balance: float
        /// What the user's own tolerance allows.
        Allowed: float
    }

/// Says how many digits round-off has left, when it has left few.
module internal SelfCheck =
    /// The relative error of the entries of an element's matrix: the most that thin cantilevers have shown.
    [<Literal>]
    let private MatrixError = 2e-13

    /// `totals` are all that enters the body, each by components.
    let private measure (equations: Equations) (result: Iterate) (target: float) (totals: float[] list) : SelfCheck =
        let diagonal, worst = equations.DiagonalEnergy result.Traces

        let net =
            totals
            |> List.reduce (Array.map2 (+))
            |> Array.skip (if equations.Model.Setup.HasHoop then 1 else 0)
            |> Array.sumBy abs

        let relative (part: float) (whole: float) = if result.Flow = 0.0 || part = 0.0 then 0.0 else part / abs whole

        // In a thin conductor the error of K's entries grows with the cells' aspect ratio, which is about √excess.
        let excess = relative diagonal result.Forces.Energy

        let entryError =
            if not equations.Model.Physics.IsElastic then max MatrixError (1e-16 * sqrt excess) else MatrixError

        { Equations = result.Error
          Matrices = entryError * excess, worst
          Balance = relative net (max result.Flow (totals |> List.sumBy (Array.sumBy abs)))
          Allowed = 100.0 * target }

    let private cause (model: DiscreteModel) (check: SelfCheck) : string =
        let moduli, contrast, (rounding, (worst, isPatch)) =
            model.Setup.Materials.Modulus, model.GlobalCounts.Contrast, check.Matrices

        let isMixedPatch = isPatch && contrast > 1e6

        if rounding > 0.01 * max check.Equations check.Balance && not isMixedPatch then
            $"some cells are too thin, or their material too anisotropic or too nearly incompressible, as at {worst}. Use cells that are less long, or a less extreme material."
        elif contrast > 1e6 then
            let stiffest =
                model.Mesh.Whole
                    .First(
                        Array.tryFindIndex ((=) model.GlobalCounts.Stiffest) moduli |> Option.map model.Mesh.Describe
                    )
                    .Value

            $"the materials differ by {Show.rough contrast}, the stiffest being at {stiffest}. Lower its conductivity or modulus: beyond 1e6 times its surroundings, it hardly changes the answer."
        else
            "the body is too slender, or held too weakly. Hold it more firmly, or use the direct solver."

    /// Checks the residual, the balance of the totals and the rounding of the matrices. Gives a bound on the
    /// relative error from round-off, and warnings. Fails if no digit is left.
    let run
        (equations: Equations)
        (loads: Loads)
        (solved: Solved)
        (boundaries: BoundaryTotal list)
        : float * Diagnostic list =
        let entering =
            loads.SourceTotals
            :: [ for boundary in boundaries -> [| for part in boundary.Total -> part / equations.Model.Setup.Breadth |] ]

        let model, check = equations.Model, measure equations solved.Result solved.Target entering
        let rounding = System.Math.Max(check.Equations, fst check.Matrices)
        let error = System.Math.Max(rounding, check.Balance)

        rounding,
        if rounding <= max 1e-6 check.Allowed && check.Balance <= max 1e-7 check.Allowed then
            []
        elif rounding < 1e-4 * error && error < 0.1 then
            [ Code.UnbalancedTotals.Warn
                  $"The totals balance only to {Show.rough error} of their size, so expect no more digits of them. Loads that vary sharply beside a singular point do this: use smaller cells there." ]
        elif error < 0.1 then
            [ Code.DigitsLost.Warn
                  $"""Round-off leaves only about {Show.plural (int (-log10 error)) "digit"} of the solution: {cause model check}""" ]
        else
            Code.RoundOff.Fail $"Round-off leaves no correct digits of the solution: {cause model check}"
