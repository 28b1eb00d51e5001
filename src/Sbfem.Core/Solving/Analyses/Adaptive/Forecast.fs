namespace Sbfem.Core.Solving

open System

/// What is known of one element's error.
[<Struct; NoEquality; NoComparison>]
type internal Symptom =
    {
        /// The square of its part of the relative error.
        Square: float
        /// By how much that error falls with one more order.
        Decay: float
        /// The power of the size with which it falls at a singular ridge; infinite if the solution is smooth there.
        Exponent: float
    }

/// An order, and how often each element is to be halved.
[<NoEquality; NoComparison>]
type internal Choice =
    {
        Order: int
        Levels: int[]
        /// The least square of an error that it is worth one new element to remove.
        Threshold: float
        /// The expected square of the error.
        Square: float
        /// The expected number of elements over the present one.
        Growth: float
    }

/// Forecasts what halving cells and raising the order would gain and cost, and picks the cheapest way to a goal.
module internal Forecast =
    /// Beyond this decay, the facets do not yet resolve the solution, and a forecast holds for one halving at most.
    [<Literal>]
    let Unresolved = 0.42

    /// The decay on an interval half as long. A pole at distance a from the middle of [-1, 1] gives 1 / (a + √(a² + 1)).
    let private onHalf (decay: float) : float =
        let distance = 1.0 / decay - decay
        1.0 / (distance + sqrt (distance * distance + 1.0))

    /// Calls `halving level priority gain cells` for an element's halvings in turn, while they matter. Gives its square
    /// at the new order before any of them.
    let inline private halvings
        (d: int)
        (order: int, raised: int)
        (negligible: float)
        (symptom: Symptom)
        ([<InlineIfLambda>] halving: int -> float -> float -> float -> unit)
        : float =
        let isSingular = Double.IsFinite symptom.Exponent

        let start =
            if isSingular then
                symptom.Square * ((float order + 0.5) / (float raised + 0.5)) ** (4.0 * symptom.Exponent)
            else
                symptom.Square * pown (max 0.04 symptom.Decay) (2 * (raised - order))

        let mutable square, decay, cells, level = start, symptom.Decay, 1.0, 1

        while square > negligible && level <= 20 do
            let next =
                square * (if isSingular then 4.0 ** -symptom.Exponent else pown (onHalf decay / decay) (2 * raised))

            let added = if isSingular then float (2 * d - 1) else cells * float ((1 <<< d) - 1)
            halving level (square / added) (square - next) added
            square <- next
            decay <- onHalf decay
            cells <- cells + (if isSingular then 0.0 else added)
            level <- level + 1

        start

    /// The halvings at one order that bring the square of the error to the goal, the most useful first, as far as the
    /// elements grow by no more than `most` times.
    let atOrder (d: int) (order: int, raised: int) (goal: float) (most: float) (symptoms: Symptom[]) : Choice =
        let priorities, offers = ResizeArray<float>(), ResizeArray<struct (int * int * float * float)>()
        let count = symptoms |> Array.sumBy (fun symptom -> if symptom.Square > 0.0 then 1.0 else 0.0) |> max 1.0
        let mutable square = 0.0

        for e in 0 .. symptoms.Length - 1 do
            let offer (level: int) (priority: float) (gain: float) (added: float) =
                priorities.Add -priority
                offers.Add(struct (e, level, gain, added))

            square <- square + halvings d (order, raised) (0.02 * goal / count) symptoms[e] offer

        let sorted, keys, levels = offers.ToArray(), priorities.ToArray(), Array.zeroCreate symptoms.Length
        Array.Sort(keys, sorted)
        let mutable cells, i = count, 0

        // Elements that are alike by symmetry are treated alike.
        while i < sorted.Length && cells < most * count && (square > goal || (i > 0 && keys[i] < 0.999 * keys[i - 1])) do
            let struct (e, level, gain, added) = sorted[i]
            levels[e] <- max levels[e] level
            square <- square - gain
            cells <- cells + added
            i <- i + 1

        { Order = raised
          Levels = levels
          Threshold = (if i = 0 then 0.0 else -keys[i - 1])
          Square = square
          Growth = cells / count }

    /// The choice among some orders that reaches the goal at the least cost, or else comes nearest to it, with at most
    /// `room` times the unknowns.
    let best (d: int) (order: int) (orders: int list) (goal: float) (room: float) (symptoms: Symptom[]) : Choice =
        let unknowns (raised: int) = pown (float raised / float order) (d - 1)
        // Cutting some cells makes others be cut too.
        let cost (choice: Choice) =
            (1.0 + (if d = 2 then 1.3 else 2.0) * (choice.Growth - 1.0))
            * (float choice.Order + 1.0) ** (if d = 2 then 2.0 else 4.2)

        let fitting = orders |> List.filter (fun raised -> unknowns raised <= room)

        (if fitting.IsEmpty then [ order ] else fitting)
        |> List.map (fun raised -> atOrder d (order, raised) goal (room / unknowns raised) symptoms)
        |> List.minBy (fun choice -> max goal choice.Square, cost choice)
