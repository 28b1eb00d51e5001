namespace Sbfem.Core.Solving

open System
open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Core.Model

/// A solution with the estimate of its error.
[<NoEquality; NoComparison>]
type internal Assessed =
    {
        Cells: OpenCells
        Orders: Orders
        /// The roughness of the solution at the next higher order.
        Roughness: Roughness
        /// For each element: the square of its part of the relative error, and of that which hidden loads make.
        Squares: float[]
        Hidden: float[]
        /// Whether hidden loads were looked for.
        IsSearched: bool
        /// For each element, by how much its error falls with one more order.
        Decays: float[]
        /// The squared relative distance to the next order.
        Gain: float
        /// What the squares are relative to.
        Energy: float
    }

    member assessed.Model: DiscreteModel = assessed.Orders.Main.Function.Model
    member assessed.HasHiddenLoad(e: int) : bool = assessed.Hidden[e] > 0.1 * assessed.Squares[e]
    /// Whether the estimate rests on a lower order alone, and so is too large.
    member assessed.IsFromBelow: bool = assessed.Orders.Reported = assessed.Orders.Solutions.Length - 1

    member assessed.Error: float = sqrt (Array.sum assessed.Squares)

/// What all solves of one run have in common.
[<NoEquality; NoComparison>]
type internal Run =
    {
        Work: Work
        Settings: Settings
        /// The problem as the user gave it. The problem of `Root` has an accuracy to steer by, even if this one has
        /// only an uncertainty.
        Asked: Problem
        /// The error below which a step may be the last.
        Gate: float
        /// The problem on its own mesh.
        Root: Setup
        Known: KnownMatrices option
        /// For one of several load cases, its solution at an order on the step's elements.
        AtOrder: (int -> SolutionData) option
        /// The last solution of a nonlinear problem, which the next starts from.
        Latest: SolutionData option ref
    }

    member run.Problem: Problem = run.Root.Problem

    /// The accuracy or the uncertainty that was asked for, or else 1.
    member run.Allowed: float = defaultArg (run.Asked.Accuracy |> Option.orElse run.Asked.Uncertainty) 1.0

    member run.Solve(settings: Settings, model: DiscreteModel) : SolutionData =
        if model.Setup.IsNonlinear then
            let found = NonlinearStatic.solveModel (run.Known, run.Latest.Value) run.Work settings model
            run.Latest.Value <- Some found
            found
        else
            Static.solveModel run.Known run.Work settings model

/// What one step of an analysis has found, with its estimate.
[<NoEquality; NoComparison>]
type internal Estimated<'Found> =
    {
        Found: 'Found
        /// Where an analysis finds several functions, the solutions in this are sums of them.
        Assessed: Assessed
        /// The numbers that an uncertainty holds for, if they are not those of the main solution.
        Readings: Reading list option
        /// For load cases, each one's problem and estimate.
        Cases: (Problem * Assessed) list
        /// Gives a surer estimate at a further cost, if there is one.
        Confirm: (Run -> Estimated<'Found>) option
    }

/// An analysis, as adaptive refinement drives it.
[<NoEquality; NoComparison>]
type internal AdaptiveAnalysis<'Found> =
    {
        Inertia: Inertia
        /// Whether the relative errors of the reported numbers are the square of that in energy, as for eigenvalues.
        /// If not, each number's uncertainty is read from the solution.
        IsErrorSquared: bool
        /// Solves and estimates. The flag asks for a search for loads that are too narrow for any order to see.
        Solve: Run -> bool -> OpenCells -> DiscreteModel -> Estimated<'Found>
    }

/// Estimates the error of a solution by solving at the orders beside it, on the same elements.
module internal Estimation =
    /// The estimate is made so much larger, so that it is seldom below the true error.
    [<Literal>]
    let private Margin = 1.12

    let companion (run: Run) (cells: OpenCells) (order: int) : Settings * DiscreteModel =
        // Only its distance from the reported solution counts, and that is about the accuracy, or its square in a total.
        let enough = min 1e-6 (0.1 * (defaultArg run.Problem.Accuracy 1e-4) ** 2.0)

        let model =
            run.Settings.Collectively(fun () ->
                DiscreteModel.Create(run.Work, OpenCells.companion order cells, run.Settings))

        { run.Settings with Tolerance = max run.Settings.Tolerance enough }, model

    let private solveAt (run: Run) (cells: OpenCells) (order: int) : SolutionData =
        match run.AtOrder with
        | Some shared -> shared order
        | None -> run.Solve(companion run cells order)

    /// What no order shows: round-off, the tolerance of the nonlinear solver, and the open cells at the tips of cracks that close.
    let private leastError (setup: Setup) : float =
        if setup.Problem.Closure.IsAlways && setup.IsNonlinear then 1e-6
        elif setup.IsNonlinear then 1e-8
        else 2e-11

    /// The energy, or what round-off makes of none: the error of a constant or a rigid motion is not measured against itself.
    let private energyOf (solution: SolutionData) : float =
        let model = solution.Function.Model
        let stiffness = Array.min model.Setup.Materials.Modulus * pown model.Mesh.Extent.Diameter (model.Mesh.Dim - 2)
        let noise = stiffness * (1e-13 * PeakSearch.typical solution.Function.Traces.Values) ** 2.0 * float model.Size
        // A heated body that is held all round has stress but no displacement.
        max
            (1e-3 * LocalMaterial.thermalEnergy model.Setup)
            (if solution.Totals.Energy > noise then solution.Totals.Energy else 1e26 * noise + 1e-300)

    /// Whether two orders more, and quadrature on every cell, cost little.
    let isSmall (model: DiscreteModel) : bool =
        model.Size <= (if model.Mesh.Dim = 2 then 3000 else 2000)
        && Seq.init model.Count model.Dofs.Length |> Seq.forall (fun n -> n <= 250)

    /// Whether the user's own mesh has so many times the unknowns from which a higher order takes long.
    let isLarge (times: float) (problem: Problem) : bool =
        let mesh = problem.Mesh
        let nodes = float mesh.FacetCount * (if mesh.Dim = 2 then 1.4 else 0.7 * float (mesh.Loops.Length 0 - 2) ** 1.7)

        not mesh.Naming.IsMade
        && nodes * float problem.Physics.Components > times * (if mesh.Dim = 2 then 1e5 else 3e4)

    /// An element's square with the margin, and with what the next order leaves if the error goes on falling by `decay`.
    /// A slow decay is believed only at high orders.
    let withRest (order: int) (distance: float) (decay: float) (hidden: float) : float =
        Margin * Margin * (distance / (1.0 - min (if order < 4 then 0.5 else 0.81) (decay * decay)) + hidden)

    /// Estimates the error from the solution of the next order alone, which is enough to refine by.
    let assess (run: Run) (cells: OpenCells) (solution: SolutionData, higher: SolutionData) : Assessed =
        let model = solution.Function.Model
        run.Work.Report("estimate", 0.0)

        let distances, roughness =
            OrderDistance.squares run.Work true solution.Function higher.Function, Roughness higher.Function

        let decays = Bulk.init run.Work model.Count (fun e -> roughness.Decay(roughness.OfElement e))
        let energy = max (energyOf solution) (Array.sum distances)

        { Cells = cells
          Orders =
            { Solutions = [| solution; higher |]
              Reported = 0
              Decay = 0.5
              Shared = List.max [ leastError model.Setup; solution.Rounding; higher.Rounding ] }
          Roughness = roughness
          Squares = Array.init model.Count (fun e -> withRest model.Space.Order distances[e] decays[e] 0.0 / energy)
          Hidden = Array.zeroCreate model.Count
          IsSearched = false
          Decays = decays
          Gain = Array.sum distances / energy
          Energy = energy }

    /// With the error from loads that no order has seen.
    let withHiddenLoads (run: Run) (assessed: Assessed) : Assessed =
        if assessed.IsSearched then
            assessed
        else
            let least = 1e-3 * assessed.Energy * max (defaultArg run.Problem.Accuracy 0.0 ** 2.0) (1e-2 * assessed.Gain)

            let hidden = run.Settings.Collectively(fun () -> HiddenLoads.squares run.Work assessed.Model least)
            let energy = max assessed.Energy (assessed.Gain * assessed.Energy + Array.sum hidden)
            let shrink = assessed.Energy / energy

            { assessed with
                Orders = { assessed.Orders with Shared = assessed.Orders.Shared + sqrt (Array.sum hidden / energy) }
                Squares =
                    Array.map2
                        (fun square part -> shrink * square + Margin * Margin * part / energy)
                        assessed.Squares
                        hidden
                Hidden = hidden |> Array.map (fun part -> part / energy)
                IsSearched = true
                Gain = shrink * assessed.Gain
                Energy = energy }

    /// Whether a symmetry may have kept the next order from gaining anything, in one direction or in all.
    let private maySkipAnOrder (assessed: Assessed) : bool =
        let terms =
            PeakSearch.spread 2000 [| 0 .. assessed.Model.Count - 1 |]
            |> Array.map assessed.Roughness.OfElement
            |> Terms.Sum

        0.01 * terms.Unpaired > terms.Highest

    /// The squared relative distance between two solutions, for each element.
    let private distances (run: Run) (assessed: Assessed) (low: SolutionData) (high: SolutionData) : float[] =
        OrderDistance.squares run.Work (not (isSmall assessed.Model)) low.Function high.Function
        |> Array.map (fun square -> square / assessed.Energy)

    /// With three orders, whose second step is `ratio` times the first in its square, and which leave `total` at least.
    let private withThird
        (assessed: Assessed)
        (solutions: SolutionData[], reported: int)
        (ratio: float)
        (total: float)
        (squares: float[])
        : Assessed =
        let factor = max 1.0 (Margin * Margin * total / (Array.sum squares + 1e-300))

        { assessed with
            Orders =
                { assessed.Orders with
                    Solutions = solutions
                    Reported = reported
                    Decay = Math.Clamp(sqrt ratio, 0.1, 0.9) }
            Squares = Array.map ((*) factor) squares }

    let private withOrderAbove (run: Run) (assessed: Assessed) : Assessed option =
        let main, higher, k = assessed.Orders.Main, assessed.Orders.Solutions[1], assessed.Model.Space.Order
        let highest = solveAt run assessed.Cells (k + 2)
        let toNext, toHighest = distances run assessed main higher, distances run assessed main highest
        let first = Array.sum toNext
        let second = max 0.0 (Array.sum toHighest - first)
        let ratio = second / (first + 1e-300)
        // A step that gains more than the one before gives no rate to go by.
        let rest = second * (if ratio < 1.0 then Extrapolation.remainder k ratio else 1.5)

        Array.init toNext.Length (fun e ->
            max
                (withRest k toNext[e] assessed.Decays[e] assessed.Hidden[e])
                (withRest k toHighest[e] 0.0 assessed.Hidden[e]))
        |> withThird assessed ([| main; higher; highest |], 0) ratio (first + second + rest)
        |> Some

    /// None if the steps do not shrink, and are no round-off either.
    let private withOrderBelow (run: Run) (assessed: Assessed) : Assessed option =
        let main, k = assessed.Orders.Main, assessed.Model.Space.Order
        let lower = solveAt run assessed.Cells (k - 1)
        let ratio = assessed.Gain / (Array.sum (distances run assessed lower main) + 1e-300)
        let total = assessed.Gain * (1.0 + Extrapolation.remainder (k - 1) (min 1.0 ratio))

        if ratio < 1.0 || assessed.Error < 10.0 * assessed.Orders.Shared then
            Some(withThird assessed ([| lower; main; assessed.Orders.Solutions[1] |], 1) ratio total assessed.Squares)
        else
            None

    /// The estimate with a third order: the one below, or where that is cheap or needed the second above. Three show
    /// the rate, and so how much of the error the next order leaves too.
    let confirm (run: Run) (assessed: Assessed) : Assessed =
        let model = assessed.Model
        // Linear traces cannot follow the rotation of a curved cell.
        let hasOrderBelow =
            model.Space.Order > (if model.Physics.IsElastic && model.Mesh.Bulges.Length > 0 then 2 else 1)

        (if not hasOrderBelow then [ withOrderAbove ]
         elif isSmall model || maySkipAnOrder assessed then [ withOrderAbove; withOrderBelow ]
         else [ withOrderBelow; withOrderAbove ])
        |> List.tryPick (fun third -> Outcome.attempt (fun () -> third run assessed) |> Result.defaultValue None)
        |> Option.defaultValue assessed

    /// Estimates the error from the order below, which costs little. Their distance is the error of the lower solution, and so
    /// bounds that of the reported one as long as an order halves the error.
    let withLower (run: Run) (cells: OpenCells) (lower: SolutionData, solution: SolutionData) : Assessed =
        let found = assess run cells (lower, solution)

        { found with
            Orders = { found.Orders with Reported = 1 }
            Squares = found.Squares |> Array.map ((*) 0.25)
            Gain = 0.25 * found.Gain }

    /// The static analysis. Its solution is the main one of the estimate's orders.
    let ofStatic: AdaptiveAnalysis<unit> =
        let solve (run: Run) (searches: bool) (cells: OpenCells) (model: DiscreteModel) =
            let k = model.Space.Order
            let solution = if run.AtOrder.IsSome then solveAt run cells k else run.Solve(run.Settings, model)
            let searched (plain: Assessed) = if searches then withHiddenLoads run plain else plain
            let fromAbove (own: Run) = assess own cells (solution, solveAt own cells (k + 1))

            let confirmed (assessed: Assessed) (own: Run) =
                { Found = ()
                  Assessed = confirm own (withHiddenLoads own assessed)
                  Readings = None
                  Cases = []
                  Confirm = None }

            if run.Asked.Accuracy.IsNone && run.Asked.Uncertainty.IsSome && k > 1 && isLarge 1.0 run.Asked then
                let assessed = searched (withLower run cells (solveAt run cells (k - 1), solution))

                { Found = ()
                  Assessed = assessed
                  Readings = None
                  Cases = []
                  Confirm = Some(fun own -> confirmed (fromAbove own) own) }
            else
                let assessed = searched (fromAbove run)
                { Found = (); Assessed = assessed; Readings = None; Cases = []; Confirm = Some(confirmed assessed) }

        { Inertia = Inertia.Ignored; IsErrorSquared = false; Solve = solve }

    /// Each cell's part of the error. That of an open cell or of the exterior goes to the cells at its roughest facets.
    let indicators (assessed: Assessed) : float[] =
        let model = assessed.Model
        let squares = assessed.Squares[.. model.Mesh.CellCount - 1]

        for e in model.Mesh.CellCount .. model.Count - 1 do
            let weights = model.Patch(e).Facets |> Array.map (fun f -> (assessed.Roughness.OfFacet f).Weight + 1e-300)
            let total = Array.sum weights

            for cell, weight in Array.zip (model.Patch e).Behind weights do
                squares[cell] <- squares[cell] + assessed.Squares[e] * (weight / total)

        Array.map sqrt squares
