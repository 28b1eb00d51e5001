namespace Sbfem.Core

/// Chooses between the direct and the iterative solver, by their estimated times.
module internal SolverChoice =
    /// None if the direct solver should be faster; else the number of iterations that would take as long as it.
    let breakEven (model: DiscreteModel) (costs: SolverCosts) : float option =
        let effort, contrast = CycleChoice.leastEffort model, model.Setup.Materials.Contrast
        let iteration = costs.Iteration(CycleChoice.degree model effort)

        // Making the hierarchy is counted as some iterations more.
        let expected =
            (if not effort.IsUsual then 70.0
             elif model.Physics.IsElastic then 28.0
             else 20.0)
            * (if contrast > 1e3 then 2.0 else 1.0)

        // The iteration measures energy, and would leave few digits in a part that is softer by far than the rest.
        if costs.Direct > 0.15 && contrast < 1e12 && expected * iteration < costs.Direct then
            Some(costs.Direct / iteration)
        else
            None
