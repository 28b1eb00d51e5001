namespace Sbfem.Core.Meshes

open Sbfem.Core

/// Space divided into one box for each part, by recursive bisection. A cell belongs where its centre lies.
[<NoEquality; NoComparison; RequireQualifiedAccess>]
type internal Territories =
    | One of part: int
    | Halves of axis: int * level: float * below: Territories * above: Territories

    member territories.PartAt(point: Point) : int =
        match territories with
        | One part -> part
        | Halves(axis, level, below, above) -> (if point[axis] < level then below else above).PartAt point

    /// The least coordinate along an axis that a part has, and the least that it no longer has.
    member territories.Range(part: int, axis: int) : float * float =
        let rec search (node: Territories) (low: float, high: float) =
            match node with
            | One own -> if own = part then Some(low, high) else None
            | Halves(across, level, below, above) ->
                search below (low, (if across = axis then min high level else high))
                |> Option.orElseWith (fun () -> search above ((if across = axis then max low level else low), high))

        (search territories (-infinity, infinity)).Value

/// Keeps an even share of however many points it is offered, enough to divide them among so many parts.
[<Sealed>]
type internal EvenSample(parts: int) =
    let kept = ResizeArray<Point>()
    let mutable stride = 1L
    let mutable offered = 0L
    static member Size(parts: int) : int = 20_000 + 500 * parts

    member _.Offer(point: Point) : unit =
        // One of each stride, at a place of its own: a fixed place would fall into step with a grid.
        if offered &&& (stride - 1L) = (Hash.mix (offered / stride) &&& (stride - 1L)) then kept.Add point
        offered <- offered + 1L

        if offered = 2L * int64 (EvenSample.Size parts) * stride then
            for i in 0 .. kept.Count / 2 - 1 do
                kept[i] <- kept[2 * i + int (Hash.mix (stride + int64 i) &&& 1L)]

            kept.RemoveRange(kept.Count / 2, kept.Count / 2)
            stride <- 2L * stride

    member _.Points: Point[] = kept.ToArray()

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Territories =
    /// The level that leaves about a share of some numbers below it. Equal numbers stay together.
    let private levelFor (share: float) (numbers: float[]) : float =
        System.Array.Sort numbers
        let wanted = share * float numbers.Length

        match Indices.where numbers.Length (fun i -> i > 0 && numbers[i] > numbers[i - 1]) with
        | [||] -> infinity
        | steps -> numbers[steps |> Array.minBy (fun i -> abs (float i - wanted))]

    /// Boxes that each hold about as many of the sample's points.
    let divide (parts: int) (sample: Point[]) : Territories =
        let rec halve (first: int) (count: int) (points: Point[]) =
            if count = 1 then
                Territories.One first
            else
                let box, lower = Box.Around points, count / 2
                // Where nothing is left to divide this gives x, which a plane mesh has too.
                let axis = [ 0; 1; 2 ] |> List.maxBy (fun a -> box.Max[a] - box.Min[a])
                let level = levelFor (float lower / float count) (points |> Array.map (fun p -> p[axis]))
                let below, above = points |> Array.partition (fun p -> p[axis] < level)
                Territories.Halves(axis, level, halve first lower below, halve (first + lower) (count - lower) above)

        halve 0 parts sample

    let ofPoints (parts: int) (points: Point[]) : Territories =
        let sample = EvenSample parts
        Array.iter sample.Offer points
        divide parts sample.Points

/// That a mesh is to be made in parts.
[<NoEquality; NoComparison>]
type internal Division =
    {
        Processes: Communicator
        /// The axes along which the problem is periodic.
        Periodic: int[]
        /// Leaves out of some centres those of cells that will be removed, so that the parts come out even.
        Remaining: Point[] -> Point[]
    }

    /// None for one process, and for a solver that takes only the assembled matrix of a whole mesh.
    static member Among(processes: Communicator, periodic: int[]) : Division option =
        if processes.Ranks > 1 && processes.Solver.IsSome then
            Some { Processes = processes; Periodic = periodic; Remaining = id }
        else
            None

    member division.Territories(sample: Point[]) : Territories =
        Territories.divide division.Processes.Ranks (division.Remaining sample)

    /// Of the leaves of a tree, which `each` visits: this process's own, the number of each among all, and the others that
    /// meet the box about them. A void leaf is no process's own. `requireRoom` gets the count as the own ones grow.
    member division.Leaves
        (
            each: ('T -> unit) -> unit,
            centreOf: 'T -> Point,
            boxOf: 'T -> Box,
            isVoid: 'T -> bool,
            requireRoom: int -> unit
        ) : ResizeArray<'T> * int64[] * ResizeArray<'T> =
        let sample = EvenSample division.Processes.Ranks
        each (fun leaf -> if not (isVoid leaf) then sample.Offer(centreOf leaf))
        let territories, count, reach = division.Territories sample.Points, ref 0L, ref Box.Empty
        let own, numbers, beside = ResizeArray<'T>(), ResizeArray<int64>(), ResizeArray<'T>()
        let isOwn (leaf: 'T) = not (isVoid leaf) && territories.PartAt(centreOf leaf) = division.Processes.Rank

        each (fun leaf ->
            if isOwn leaf then
                requireRoom (own.Count + 1)
                own.Add leaf
                numbers.Add count.Value
                reach.Value <- reach.Value.Joined(boxOf leaf)

            count.Value <- count.Value + 1L)

        each (fun leaf -> if reach.Value.Meets(boxOf leaf) && not (isOwn leaf) then beside.Add leaf)
        own, numbers.ToArray(), beside
