namespace Sbfem.Core

open Sbfem.Core.Solving

/// Why refinement ended. Later releases may add reasons.
type StopReason =
    /// No uncertainty or accuracy was asked for, so nothing was refined.
    | NotAsked = 0
    /// The result is as sure as was asked.
    | Reached = 1
    /// Round-off is as large as the error that is left.
    | RoundOff = 2
    /// A finer problem would not fit in memory.
    | Memory = 3
    /// A finer problem would pass `Problem.MaxUnknowns`.
    | Unknowns = 4
    /// A further step would pass `Problem.MaxSeconds`.
    | Seconds = 5
    /// A prescribed value jumps, or a load or a reaction acts on no area.
    | InfiniteEnergy = 6
    /// The error stopped falling, or a finer problem could not be solved.
    | NoProgress = 7
    /// The cells follow a material or a CAD model less closely than was asked.
    | Model = 8
    /// See `Interruption`.
    | Interrupted = 9

/// One step of refinement.
[<Sealed>]
type AccuracyStep
    internal
    (dofs: int64, cells: int, order: int, error: float, steered: float, uncertainty: float option, seconds: float) =
    /// The error, less what lies beside a jump and so cannot fall.
    member internal _.Steered: float = steered

    /// The number of unknowns.
    member _.Dofs: int64 = dofs
    /// The number of cells.
    member _.Cells: int = cells
    /// The highest in use.
    member _.Order: int = order
    /// The estimated relative error in the energy norm.
    member _.Error: float = error

    /// If an uncertainty was asked for: the greatest of any reported number, as a share of the largest of its kind.
    member _.Uncertainty: float option = uncertainty

    /// The time that refining, solving and estimating took.
    member _.Seconds: float = seconds
    override _.ToString() : string = $"{Show.count (float dofs)} unknowns at order {order}, error {Show.brief error}"

/// The uncertainties of the numbers of an `IApproximation`.
type internal IUncertainties =
    abstract Mesh: Mesh
    abstract Indicators: float[]
    abstract Energy: float
    abstract Boundaries: float list
    abstract Points: float list
    abstract Singularities: SingularityUncertainty list
    /// For each crack front, the place of its least sure K, and that one's uncertainty as a share.
    abstract Fronts: (Point * float) list
    abstract Through: Selection -> float
    abstract Of: Extreme -> float
    /// Of numbers that are typically of some size. Those that are `isSampled` stem from stresses or fluxes at points.
    abstract OfNumbers: typical: float * isSampled: bool * read: (IResultField -> float[]) -> float
    /// None outside the body.
    abstract At: Point * side: Point option -> PointUncertainty option

/// Those of a solution on S-elements, from the orders beside it.
[<Sealed>]
type internal OrderUncertainties(orders: Orders, jumps: Jump[], indicators: float[]) =
    let setup = orders.Main.Function.Model.Setup
    let fields = orders.Solutions |> Array.map (fun own -> ScaledField own :> IResultField)

    interface IUncertainties with
        member _.Mesh = setup.TrueMesh()
        member _.Indicators = indicators
        member _.Fronts = []
        member _.Energy = Uncertainty.ofEnergy orders jumps
        member _.At(point, side) = Uncertainty.at orders jumps point side
        member _.Of extreme = Uncertainty.ofExtreme orders jumps extreme
        member _.OfNumbers(typical, _, read) = Uncertainty.ofQuantity orders typical (Array.map read fields)
        member _.Singularities = List.init orders.Main.Singularities.Length (Uncertainty.ofSingularity orders)

        member _.Points =
            List.init orders.Main.Totals.Points.Length (fun i ->
                Uncertainty.ofForce orders (fun one -> one.Totals.Points[i]))

        member _.Boundaries =
            List.init setup.Problem.Boundaries.Length (fun i ->
                Uncertainty.ofTotal orders jumps (setup.Governed i) (fun one -> one.Totals.Boundaries.Value[i]))

        member _.Through facets =
            let chosen = setup.Select facets

            Uncertainty.ofTotal orders jumps chosen (fun one -> Totals.selected one.Totals chosen)

/// How accurate a solution is, as a whole and in each number that it gives. An uncertainty says how far a number may be
/// off, in any of its components, and is infinite for a number that does not converge.
[<Sealed>]
type Estimate internal (found: IUncertainties, steps: AccuracyStep list, stop: StopReason, seconds: float) =
    let mesh, indicators = lazy found.Mesh, lazy found.Indicators
    let boundaries, points, singularities = lazy found.Boundaries, lazy found.Points, lazy found.Singularities

    let at (point: Point) (side: Point option) : Result<PointUncertainty, SbfemError> =
        Outcome.attempt (fun () ->
            found.At(point, side)
            |> Option.defaultWith (fun () ->
                Code.OutsideBody.Fail $"The point {point} lies outside the body. Move it inside."))

    member internal _.Uncertainties: IUncertainties = found
    member internal _.Indicator(cell: int) : float = indicators.Value[cell]

    /// The estimate of sqrt(a(e, e) / a(u, u)), for the error e of the solution u.
    member _.Error: float = (List.last steps).Error

    /// Whether an uncertainty or an accuracy was asked for, and was reached.
    member _.Reached: bool = stop = StopReason.Reached

    /// Why refinement ended.
    member _.Stop: StopReason = stop

    /// The last one is that of the solution.
    member _.Steps: AccuracyStep list = steps

    /// The time of all steps, those that were given up too.
    member _.Seconds: float = seconds

    /// The mesh that was solved on: the problem's, refined, and cut about singular points or into tetrahedra.
    member _.Mesh: Mesh = mesh.Value

    /// Each cell's part of the error, as a new array. Their squares add up to that of `Error`.
    member _.Indicators() : float[] = Array.copy indicators.Value

    /// The uncertainty of the energy.
    member _.Energy: float = found.Energy

    /// The uncertainty of each of `Solution.Boundaries`.
    member _.Boundaries: float list = boundaries.Value

    /// The uncertainties of each of `Solution.Singularities`.
    member _.Singularities: SingularityUncertainty list = singularities.Value

    /// The uncertainty of one of the solution's extremes.
    /// It is infinite too if the memory does not suffice to find it, so that a solution that only just fits is not lost.
    member _.Of(extreme: Extreme) : float =
        match Outcome.attempt (fun () -> found.Of extreme) with
        | Error(TooLarge _) -> infinity
        | outcome -> Outcome.get outcome

    /// The uncertainty of `Solution.At`.
    member _.At(point: Point) : Result<PointUncertainty, SbfemError> = at point None

    /// The uncertainty of `Solution.AtSide`.
    member _.AtSide(point: Point, toward: Point) : Result<PointUncertainty, SbfemError> = at point (Some toward)

    /// The uncertainty of each of `Solution.Points`.
    member _.Points: float list = points.Value

    /// The uncertainty of `Solution.Through`.
    member _.Through(facets: Selection) : Result<float, SbfemError> = Outcome.attempt (fun () -> found.Through facets)

    override estimate.ToString() : string =
        $"""error {Show.brief estimate.Error} after {Show.plural steps.Length "step"}"""
