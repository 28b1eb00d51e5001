namespace Sbfem.Core.Solving

open Sbfem.Core.Numerics

/// Chooses between the direct and the iterative solver, by their estimated times.
module internal SolverChoice =
    /// None if the direct solver should be faster; else the number of iterations that would take as long as it.
    let breakEven (model: DiscreteModel) (costs: SolverCosts) : float option =
        let effort, contrast = CycleChoice.leastEffort model, model.Setup.Materials.Contrast
        let iteration = costs.Iteration(CycleChoice.degree model effort)

        // Making the hierarchy is counted as some iterations more.
        let expected =
            (if not effort.IsUsual then 75.0
             elif model.Physics.IsElastic then 28.0
             else 20.0)
            * (if costs.IsCareful then 1.5 else 1.0)

        let iterative = expected * iteration

        // Where the cells are few and large, the ordering costs little, and settles it. A close call goes to the
        // direct solver, whose time is the surer.
        let direct =
            if costs.RoughDirect > max 0.15 iterative && costs.Ordering < 0.06 * iterative then
                0.7 * costs.Direct
            else
                costs.RoughDirect

        // The iteration measures energy, and would leave few digits in a part that is softer by far than the rest.
        if direct > 0.15 && contrast < 1e12 && iterative < direct then Some(direct / iteration) else None

    /// Whether factors serve a run in time better than iterations. It has about so many `solves` at so many `shifts`, and
    /// there is `room` for so many factors.
    let isDirectInTime
        (model: DiscreteModel)
        (costs: SolverCosts)
        (solves: float, shifts: float)
        (room: Lazy<float>)
        : bool =
        let iterating = solves * (if model.Physics.IsElastic || shifts > 2.0 then 10.0 else 5.0) * costs.Iteration 2

        shifts * costs.RoughDirect < 3.0 * iterating + 1.0
        && shifts * costs.Direct + solves * 1.5e-9 * Fronts.fill costs.Fronts.Value < iterating + 1.0
        && room.Value >= 1.0

    /// Whether Lanczos with a factor finds so many modes sooner than LOBPCG with a multigrid.
    let isDirectForModes (model: DiscreteModel) (costs: SolverCosts) (count: int) : bool =
        let degree = CycleChoice.degree model (CycleChoice.leastEffort model)
        let iterating = 25.0 * float (count + 3) * costs.Iteration degree
        costs.RoughDirect < 1.0 + 4.0 * iterating && costs.Direct < 1.0 + iterating
