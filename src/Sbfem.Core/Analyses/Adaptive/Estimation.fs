namespace Sbfem.Core

open System

/// A solution with the estimate of its error.
[<NoEquality; NoComparison>]
type internal Assessed =
    {
        Cells: OpenCells
        Orders: Orders
        /// Of the next higher order.
        Roughness: Roughness
        /// For each element: the square of its part of the relative error, and of that which hidden loads make.
        Squares: float[]
        Hidden: float[]
        /// For each element, by how much its error falls with one more order.
        Decays: float[]
        /// The squared relative distance to the next order.
        Gain: float
        /// What the squares are relative to.
        Energy: float
    }

    member assessed.Model: DiscreteModel = assessed.Orders.Main.Function.Model
    member assessed.Error: float = sqrt (Array.sum assessed.Squares)

/// Estimates the error of a solution by solving at the orders beside it, on the same elements.
module internal Estimation =
    /// The estimate is made so much larger, so that it is seldom below the true error.
    [<Literal>]
    let private Margin = 1.12

    let private solveAt (work: Work) (settings: Settings) (cells: OpenCells) (order: int) : SolutionData =
        let processes = Communicator settings.Solver

        Static.solveModel
            work
            settings
            (processes.Collectively(fun () -> DiscreteModel.Create(work, OpenCells.companion order cells, processes)))

    /// The energy, or what round-off makes of none: the error of a constant or a rigid motion is not measured against itself.
    let private energyOf (solution: SolutionData) : float =
        let model = solution.Function.Model
        let stiffness = Array.min model.Setup.Materials.Modulus * pown model.Mesh.Extent.Diameter (model.Mesh.Dim - 2)
        let noise = stiffness * (1e-13 * PeakSearch.typical solution.Function.Traces.Values) ** 2.0 * float model.Size
        if solution.Totals.Energy > noise then solution.Totals.Energy else 1e26 * noise + 1e-300

    /// From the next order alone. That is enough to refine by. `accuracy` says which hidden loads are too small to seek.
    let assess
        (work: Work)
        (settings: Settings)
        (accuracy: float)
        (cells: OpenCells)
        (solution: SolutionData)
        : Assessed =
        let model = solution.Function.Model
        let higher = solveAt work settings cells (model.Space.Order + 1)
        work.Report("estimate", 0.0)

        let distances, roughness =
            OrderDistance.squares work solution.Function higher.Function, Roughness higher.Function

        let decays = Bulk.init work model.Count (fun e -> roughness.Decay(roughness.OfElement e))
        let least = 1e-3 * max (accuracy * accuracy * solution.Totals.Energy) (1e-2 * Array.sum distances)
        let hidden = model.Processes.Collectively(fun () -> HiddenLoads.squares work model least)
        let energy = max (energyOf solution) (Array.sum distances + Array.sum hidden)

        let square (e: int) =
            Margin * Margin * (distances[e] / (1.0 - min 0.5 (decays[e] * decays[e])) + hidden[e]) / energy

        { Cells = cells
          Orders =
            { Solutions = [| solution; higher |]
              Reported = 0
              Decay = 0.5
              Shared = max 2e-11 (max solution.Rounding higher.Rounding) + sqrt (Array.sum hidden / energy) }
          Roughness = roughness
          Squares = Array.init model.Count square
          Hidden = hidden |> Array.map (fun part -> part / energy)
          Decays = decays
          Gain = Array.sum distances / energy
          Energy = energy }

    /// Whether two orders more cost little.
    let private isSmall (model: DiscreteModel) : bool =
        model.Size <= (if model.Mesh.Dim = 2 then 4000 else 2500)
        && Seq.init model.Count model.Dofs.Length
           |> Seq.forall (fun n -> n <= (if model.Mesh.Dim = 2 then 500 else 200))

    /// Whether a symmetry may have kept the next order from gaining anything, in one direction or in all.
    let private maySkipAnOrder (assessed: Assessed) : bool =
        let model = assessed.Model

        let terms =
            PeakSearch.spread 2000 [| 0 .. model.Count - 1 |] |> Array.map assessed.Roughness.OfElement |> Terms.Sum

        model.Space.Order < 3 && model.Mesh.CellCount < 20 || terms.Unpaired * 0.01 > terms.Highest

    /// The estimate with a third order: the one below, or where that says too little the second above. Three show the
    /// rate, and so how much of the error the next order leaves too.
    let confirm (work: Work) (settings: Settings) (assessed: Assessed) : Assessed =
        let main, higher = assessed.Orders.Main, assessed.Orders.Solutions[1]
        let k, model = assessed.Model.Space.Order, assessed.Model
        let distances (a: SolutionData) (b: SolutionData) = OrderDistance.squares work a.Function b.Function
        let first = assessed.Gain

        let atLeast (total: float) (squares: float[]) =
            Array.map ((*) (max 1.0 (Margin * Margin * total / (Array.sum squares + 1e-300)))) squares

        let withOrders (solutions: SolutionData[]) (reported: int) (ratio: float) =
            { assessed.Orders with
                Solutions = solutions
                Reported = reported
                Decay = Math.Clamp(sqrt ratio, 0.1, 0.9) }

        let above () =
            let highest = solveAt work settings assessed.Cells (k + 2)
            let parts = distances main highest |> Array.map (fun square -> square / assessed.Energy)
            let second = max 0.0 (Array.sum parts - first)
            let ratio = second / (first + 1e-300)
            // A step that gains more than the one before is no rate to go by.
            let rest = second * (if ratio < 1.0 then Extrapolation.remainder k ratio else 1.5)

            let squares =
                Array.init parts.Length (fun e ->
                    max assessed.Squares[e] (Margin * Margin * (parts[e] + assessed.Hidden[e])))

            { assessed with
                Orders = withOrders [| main; higher; highest |] 0 ratio
                Squares = atLeast (first + second + rest) squares }

        let below () =
            let lower = solveAt work settings assessed.Cells (k - 1)
            let ratio = first / (Array.sum (distances lower main) / assessed.Energy + 1e-300)

            if ratio < 1.0 || assessed.Error < 10.0 * assessed.Orders.Shared then
                Some
                    { assessed with
                        Orders = withOrders [| lower; main; higher |] 1 ratio
                        Squares =
                            atLeast (first * (1.0 + Extrapolation.remainder (k - 1) (min 1.0 ratio))) assessed.Squares }
            else
                None

        // Linear traces cannot follow the rotation of a curved cell.
        let hasOrderBelow = k > (if model.Physics.IsElastic && model.Mesh.Bulges.Length > 0 then 2 else 1)
        let orNone (attempt: unit -> Assessed option) = Outcome.attempt attempt |> Result.defaultValue None

        if hasOrderBelow && not (isSmall model || maySkipAnOrder assessed) then
            [ below; above >> Some ] |> List.tryPick orNone |> Option.defaultValue assessed
        else
            (above >> Some) :: (if hasOrderBelow then [ below ] else [])
            |> List.tryPick orNone
            |> Option.defaultValue assessed

    /// Each cell's part of the error. That of an open cell or of the exterior goes to the cells at its roughest facets.
    let indicators (assessed: Assessed) : float[] =
        let model = assessed.Model
        let squares = assessed.Squares[.. model.Mesh.CellCount - 1]

        for e in model.Mesh.CellCount .. model.Count - 1 do
            let weights = model.Patch(e).Facets |> Array.map (fun f -> (assessed.Roughness.OfFacet f).Weight + 1e-300)

            for cell, weight in Array.zip (model.Patch e).Behind weights do
                squares[cell] <- squares[cell] + assessed.Squares[e] * (weight / Array.sum weights)

        Array.map sqrt squares
