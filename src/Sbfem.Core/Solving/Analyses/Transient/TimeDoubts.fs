namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Model

/// Two solutions at one reported time.
[<NoEquality; NoComparison>]
type internal Instant =
    { Moment: Moment
      Orders: Orders }

    static member Of(moment: Moment, solutions: SolutionData[], reported: int, shared: float) : Instant =
        { Moment = moment
          Orders = { Solutions = solutions; Reported = reported; Decay = 0.5; Shared = shared } }

/// What a number is measured against: the largest of its kind at any time.
[<RequireQualifiedAccess>]
type internal ResultKind =
    | Value
    | Flux
    | Total

/// Gathers the uncertainties of the reported numbers over the times of one run.
[<Sealed>]
type internal TimeDoubts(problem: Problem, model: DiscreteModel, jumps: Jump[]) =
    /// The share of each of these readings is still the uncertainty itself.
    let seen = ResizeArray<ResultKind * Reading>()

    let words = problem.Physics.Words
    let mutable least = infinity
    let mutable most = -infinity
    let mutable energy = 0.0
    let mutable stress = 0.0
    let mutable total = 0.0

    let measureOf (kind: ResultKind) : float =
        let size, d, modulus = model.Mesh.Extent.Diameter, model.Mesh.Dim, Array.min model.Setup.Materials.Modulus
        let largest = max (abs least) (abs most)
        let range = if problem.Physics.IsElastic then largest else max (most - least) (0.1 * largest)
        // A solid may travel far with little stress.
        let flux = if problem.Physics.IsElastic then sqrt (energy * modulus / pown size d) else modulus * range / size

        match kind with
        | ResultKind.Value -> range
        | ResultKind.Flux when problem.Physics.IsElastic -> max (max stress flux) (1e-6 * modulus * range / size)
        | ResultKind.Flux -> max (energy / (range + 1e-300) / pown size (d - 1)) flux
        | ResultKind.Total ->
            max
                total
                ((if problem.Physics.IsElastic then 1e-3 else 0.1) * flux * pown size (d - 1) * model.Setup.Breadth)

    /// The energy of a change by the range of the values across the body.
    member _.EnergyOfRange: float =
        Array.min model.Setup.Materials.Modulus
        * measureOf ResultKind.Value ** 2.0
        * pown model.Mesh.Extent.Diameter (model.Mesh.Dim - 2)

    /// The greatest so far.
    member _.Energy: float = energy

    member _.Note(kind: ResultKind, name: string, subject: Subject, uncertainty: float) : unit =
        if uncertainty < infinity then
            seen.Add((kind, { Name = name; Subject = subject; Share = uncertainty }))

    member doubts.Add(instant: Instant) : unit =
        let main, time = instant.Orders.Main, Show.number instant.Moment.Time
        let found = OrderUncertainties(instant.Orders, jumps, [||]) :> IUncertainties
        least <- min least (Array.min main.Function.Traces.Values)
        most <- max most (Array.max main.Function.Traces.Values)

        // At t = 0 there is only the initial state, which may jump.
        if instant.Moment.Time > 0.0 then
            energy <- max energy main.Totals.Energy

            for at, side in problem.Probes do
                let place = $"at {at.Show problem.Mesh.Dim} at t = {time}"

                for own in Option.toList (found.At(at, side)) do
                    doubts.Note(ResultKind.Value, $"the {words.Value} {place}", Subject.Value(at, side), own.Value)
                    let name = if problem.Physics.IsElastic then "stress" else "flux"
                    doubts.Note(ResultKind.Flux, $"the {name} {place}", Subject.Stress(at, side), own.Flux)

                    if problem.Physics.IsElastic && own.Flux < infinity then
                        stress <-
                            main.Function.At at |> Option.fold (fun known state -> max known state.Intensity) stress

            for i, (own, uncertainty) in List.indexed (List.zip main.Totals.Boundaries.Value found.Boundaries) do
                if uncertainty < infinity then
                    total <- own.Total |> List.fold (fun known part -> max known (abs part)) total

                let name = $"the {words.Flux} of {problem.BoundaryName i} at t = {time}"
                doubts.Note(ResultKind.Total, name, Subject.Whole, uncertainty)

    /// The greatest uncertainty of a kind at any time.
    member _.Greatest(kind: ResultKind) : float =
        seen |> Seq.filter (fst >> (=) kind) |> Seq.fold (fun known (_, reading) -> max known reading.Share) 0.0

    /// The least sure reading at each place, the worst first. `others` are readings of the whole.
    member _.Readings(others: Reading list) : Reading list =
        others @ [ for kind, own in seen -> { own with Share = own.Share / (measureOf kind + 1e-300) } ]
        |> List.sortByDescending _.Share
        |> List.distinctBy (fun reading -> reading.Subject.Place |> Option.map string)

module internal TimeDoubts =
    /// Layers and waves are smooth, and suit a high order. A large mesh is taken to be made for a low one.
    let withFirstOrder (order: int) (problem: Problem) : Problem =
        if Estimation.isLarge 0.3 problem then problem else { problem with Order = max order problem.Order }

    /// The run on a model, beside the run at the order below or above. `shared` is the relative error of both.
    let instants
        (run: Run)
        (schedule: Schedule)
        (isFinest: bool, shared: float)
        (cells: OpenCells, model: DiscreteModel)
        : Instant seq =
        let order = model.Space.Order + (if isFinest then -1 else 1)
        let other = DiscreteModel.Create(run.Work, OpenCells.companion order cells, run.Settings)
        let follow = TimeSteps.follow run.Settings schedule run.Asked

        (follow model, follow other)
        ||> Seq.map2 (fun (moment, own) (_, beside) ->
            if isFinest then
                Instant.Of(moment, [| beside; own |], 1, shared)
            else
                Instant.Of(moment, [| own; beside |], 0, shared))

    let assess (run: Run) (cells: OpenCells) (instant: Instant) : Assessed =
        let pair = instant.Orders.Solutions[0], instant.Orders.Solutions[1]

        if instant.Orders.Reported = 1 then
            Estimation.withLower run cells pair
        else
            Estimation.assess run cells pair

    /// The error in energy guards the field between the probes. Its square is about the relative error of a value.
    let ofField (model: DiscreteModel) (jumps: Jump[]) (squares: float[]) : Reading =
        let weights = Marking.weights model jumps (Ridges.find model.Setup jumps)

        { Name = "the field"
          Subject = Subject.Whole
          Share = 10.0 * Array.sum (Array.map2 (*) weights squares) }

    /// Each instant of the last step as a solution with its estimate.
    let answers
        (settings: Settings)
        (refined: Refined<'Found>, seconds: float)
        (adjust: IUncertainties -> IUncertainties)
        (instants: Instant seq)
        : (Moment * Solution) seq =
        let indicators = Estimation.indicators refined.Last.Assessed

        instants
        |> Seq.map (fun instant ->
            let orders = { instant.Orders with Shared = instant.Orders.Shared + refined.Flaw }
            let found = adjust (OrderUncertainties(orders, refined.Last.Jumps, indicators))
            let main = ScaledApproximation(orders.Main.Answering(refined.Run.Asked, refined.Warnings))
            instant.Moment, Solution(main, Estimate(found, refined.Steps, refined.Reason, seconds), settings))
