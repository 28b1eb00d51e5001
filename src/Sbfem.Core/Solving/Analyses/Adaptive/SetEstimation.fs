namespace Sbfem.Core.Solving

open Sbfem.Core

/// The estimate for several functions, each with a number whose relative error is the square of its own in energy: an
/// eigenvalue, or an effective modulus. How those numbers fall with the order gives the size of the error.
module internal SetEstimation =
    /// `sum` is one sum of the functions, and `higher` the same at a higher order. `distances` say for each element how much
    /// of the error lies there. `again` compares with two orders more. Unless `isComplete`, some functions were not found.
    /// What it finds comes with the square of each function's relative error.
    let assess
        (run: Run)
        (cells: OpenCells)
        (sum: SolutionData, higher: SolutionData)
        (distances: float[])
        (found: 'Found, again: Run -> Estimated<'Found * float[]>)
        (isComplete: bool)
        (falls: float[])
        : Estimated<'Found * float[]> =
        let model, roughness = sum.Function.Model, Roughness higher.Function
        let k, above = model.Space.Order, higher.Function.Model.Setup.OrdersAbove
        let decays = Bulk.init run.Work model.Count (fun e -> roughness.Decay(roughness.OfElement e))
        let parts = Array.init model.Count (fun e -> Estimation.withRest k distances[e] (pown decays[e] above) 0.0)
        let margin, total = max 1.5 (Array.sum parts / (Array.sum distances + 1e-300)), Array.sum parts

        // Below round-off the numbers tell nothing, and the sum's distance bounds each function's.
        let squares =
            falls |> Array.map (fun fall -> if fall > 1e-11 then margin * fall else min (margin * (fall + 1e-12)) total)

        let worst = if isComplete then Array.fold max 0.0 squares else 1.0
        let isSure = above > 1 || (model.Mesh.Dim = 3 && not (Estimation.isSmall model))

        let assessed =
            { Cells = cells
              Orders = { Solutions = [| sum; higher |]; Reported = 0; Decay = 0.5; Shared = 2e-10 }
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
          Confirm = if isSure then None else Some again }
