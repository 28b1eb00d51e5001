namespace Sbfem.Core.Solving

open Sbfem.Core

/// The estimate for several functions, each with a number whose relative error is the square of its own in energy: an
/// eigenvalue, or an effective modulus. How those numbers fall with the order gives the size of the error.
module internal SetEstimation =
    /// The order to compare with first, counted from the model's. A large problem starts with the order below, which costs little.
    let firstComparison (run: Run) (model: DiscreteModel) : int =
        let isQuick = run.Asked.Accuracy.IsNone && run.Asked.Uncertainty.IsSome && Estimation.isLarge 3.0 run.Asked
        if isQuick && model.Space.Order > 1 then -1 else 1

    let nextComparison (above: int) : int = if above < 0 then 1 else 2

    /// For each element, the squared distance between functions of two orders.
    let distances (work: Work) (own: DiscreteFunction) (other: DiscreteFunction) : float[] =
        if other.Model.Setup.OrdersAbove < 0 then
            OrderDistance.squares work true other own
        else
            OrderDistance.squares work true own other

    /// `sum` is one sum of the functions, and `other` the same at another order. `distances` say for each element how much
    /// of the error lies there. `again` compares with a higher order. Unless `isComplete`, some functions were not found.
    /// What it finds comes with the square of each function's relative error.
    let assess
        (run: Run)
        (cells: OpenCells)
        (sum: SolutionData, other: SolutionData)
        (distances: float[])
        (found: 'Found, again: Run -> Estimated<'Found * float[]>)
        (isComplete: bool)
        (falls: float[])
        : Estimated<'Found * float[]> =
        let model, above = sum.Function.Model, other.Function.Model.Setup.OrdersAbove
        let k, solutions = model.Space.Order, (if above < 0 then [| other; sum |] else [| sum; other |])
        let roughness = Roughness solutions[1].Function
        let decays = Bulk.init run.Work model.Count (fun e -> roughness.Decay(roughness.OfElement e))

        let parts =
            Array.init model.Count (fun e -> Estimation.withRest k distances[e] (pown decays[e] (abs above)) 0.0)

        let total = Array.sum parts
        // Even at singular corners, order 2 leaves less of the error than this share of its gain over order 1.
        let margin = if above < 0 then 0.75 else max 1.5 (total / (Array.sum distances + 1e-300))

        // Below round-off the numbers tell nothing, and the sum's distance bounds each function's.
        let squares =
            falls |> Array.map (fun fall -> if fall > 1e-11 then margin * fall else min (margin * (fall + 1e-12)) total)

        let worst = if isComplete then Array.fold max 0.0 squares else 1.0

        let isSure =
            above > 1
            || (above = 1
                && (Estimation.isLarge 3.0 run.Asked || (model.Mesh.Dim = 3 && not (Estimation.isSmall model))))

        let assessed =
            { Cells = cells
              Orders = { Solutions = solutions; Reported = (if above < 0 then 1 else 0); Decay = 0.5; Shared = 2e-10 }
              Roughness = roughness
              Squares =
                parts
                |> Array.map (fun part ->
                    if isComplete && total > 0.0 then worst * part / total else worst / float model.Count)
              Hidden = Array.zeroCreate model.Count
              IsSearched = true
              Decays = decays
              Gain = worst / margin
              Energy = (total + 1e-300) / (worst + 1e-300) }

        // A symmetry can keep one order more from gaining anything.
        { Found = found, squares
          Assessed = assessed
          Readings = None
          Cases = []
          Confirm = if isSure then None else Some again }
