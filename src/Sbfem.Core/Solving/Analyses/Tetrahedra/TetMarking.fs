namespace Sbfem.Core.Solving

open System
open Sbfem.Core
open Sbfem.Core.Meshes

/// Decides where tetrahedra get a higher order, and where they are cut.
module internal TetMarking =
    [<Literal>]
    let HighestOrder = 6

    /// So many numbers get a dual solution in one step.
    [<Literal>]
    let private MostDuals = 8

    /// The right side of a goal's dual problem in one of the two spaces. Of a displacement it picks the direction that is least sure.
    let private dualLoads (pair: TetPair) (goal: TetGoal) (solution: TetFunction) : float[] =
        let components, loads = solution.Space.Components, Array.zeroCreate solution.Space.Size

        for place, weight in goal.Places do
            let fine, coarse, cell =
                pair.High.Function.At place, pair.Low.Function.At place, solution.Space.Cells[place.Tet]

            let (_, jacobian, jets), mean =
                solution.Frame place,
                (if components = 3 then Seq.init 3 (fun a -> fine.Flux(a)[a]) |> Seq.average else 0.0)

            let along = Array.init components (fun a -> (fine.Flux a - mean * Point.Axis a) / (fine.Intensity + 1e-300))

            for a in 0 .. components - 1 do
                let onSlope =
                    if goal.IsStress then jacobian.Solve(fine.Medium.Flux(fine.Modulus, a, along)) else Point.Zero

                let onValue = if goal.IsStress then 0.0 else fine.Values[a] - coarse.Values[a]

                for i, number in Array.zip cell.Functions cell.Numbers do
                    loads[number * components + a] <-
                        loads[number * components + a] + weight * (onValue * jets[i].Value + onSlope.Dot jets[i].Slope)

        loads

    /// By how much each of some parts must fall, so that their sum falls by a factor and none is left above the others.
    let private levelled (factor: float) (parts: float[]) : float[] =
        let goal = Array.sum parts / factor
        let left (level: float) = (parts |> Array.sumBy (min level)) - goal

        let rec bisect (low: float) (high: float) =
            if high < 1.1 * low then low
            elif left (sqrt (low * high)) > 0.0 then bisect low (sqrt (low * high))
            else bisect (sqrt (low * high)) high

        let level = if goal > 0.0 then bisect (goal / float parts.Length) goal else infinity
        parts |> Array.map (fun part -> part / level)

    /// `need` is by how much the tetrahedron's error must fall. An order gains about three times, and a layer four.
    /// `width` is that of the layer that a hot spot in it asks for.
    let private markFor (pair: TetPair) (t: int) (need: float, width: float, isFocused: bool) : TetMark =
        let tet, unchanged = pair.Mesh.Tets[t], { Raise = 0; Halves = false; Width = infinity }
        let isSharp = pair.Sharp.IsAt tet && tet.OnFront = 0

        if width < infinity then
            { unchanged with Raise = (if tet.Order < 4 then 1 else 0); Width = width }
        elif not (need > 1.2) then
            unchanged
        elif isSharp && tet.Order = 5 && need <= 2.0 then
            { unchanged with Raise = 1 }
        elif
            isSharp
            && tet.Order > (if need > 5.0 && not tet.IsCurved then 3 else 4)
            && not (Array.forall (Array.get pair.Sharp.Touches) tet.Vertices)
        then
            let present = pair.Width tet
            { unchanged with Width = present * (if need > 20.0 then 0.09 else 0.3) }
        elif
            tet.Order <
                (if isFocused then 4
                 elif need < 8.0 then HighestOrder
                 else 5)
        then
            { unchanged with Raise = 1 }
        else
            { unchanged with Halves = not isFocused }

    /// The size that a stress needs at a place. It starts from the face there, and falls with the cube root of the
    /// excess. `share` is the relative uncertainty that the stress may have.
    let private focusAt (pair: TetPair) (place: TetPlace) (excess: float, share: float, isLocal: bool) : SizeFocus =
        let tet = pair.Mesh.Tets[place.Tet]

        let face =
            [| 0..3 |] |> Array.minBy (fun v -> TetBasis.weight v place.At + (if tet.Facets[v] < 0 then 0.01 else 0.0))

        let hollow = if tet.IsCurved && tet.Facets[face] >= 0 then Hollow.ofFace tet face else None

        let focus =
            { At = Tet.pointAt tet.Shape place.At
              Size = 0.0
              Order = 4
              Reach = 0.0
              Along = hollow |> Option.fold (fun _ own -> own.Along) Point.Zero }

        let lengths =
            [| for edge in TetBasis.edges do
                   if not (Array.contains face edge) then (tet.Shape[edge[1]] - tet.Shape[edge[0]]).Length |]
            |> Array.sort

        let present =
            if focus.Along.Length > 0.0 then lengths[2] else max lengths[0] (min (1.6 * lengths[0]) lengths[1])

        let size = present * Math.Clamp(Math.Cbrt((if tet.Order < 4 then 1.5 else 0.4) / excess), 0.25, 1.0)

        match hollow with
        | Some own when tet.Order < 4 && isLocal -> { focus with Size = min lengths[2] (0.8 * own.Radius) }
        | Some own when tet.Order < 4 ->
            { focus with Size = min lengths[2] (0.4 * own.Radius * Math.Cbrt(share / 0.01)) }
        | Some own when not isLocal && excess > 2.5 ->
            { focus with
                Size = max (0.03 * lengths[2]) (min size (0.4 * own.Radius * Math.Cbrt(share / 0.01))) }
        | _ -> { focus with Size = max size ((if hollow.IsSome then 0.03 else 0.15) * lengths[2]) }

    /// What a stress asks for at one of its places: a focus, or the width of a layer. An error that is the same all
    /// over the tetrahedron comes from elsewhere, and asks for neither.
    let private cutFor (pair: TetPair) (goal: TetGoal) (place: TetPlace) : SizeFocus option * float =
        let tet, survey = pair.Mesh.Tets[place.Tet], pair.Surveys[place.Tet]

        let at, local =
            Tet.pointAt tet.Shape place.At, goal.Excess * survey.StressNoise / (survey.StressSpread + 1e-300)

        let sharpened (most: float) =
            let focus = focusAt pair place (local, goal.Share, false)

            let longest =
                TetBasis.edges
                |> Array.map (fun ends ->
                    focus.Squeeze(tet.Shape[ends[1]] - tet.Shape[ends[0]], SizeFocus.Stretch).Length)
                |> Array.max

            // A focus keeps the order from rising past 4, so from there on it must cut.
            let size =
                min (min focus.Size (max most (0.1 * focus.Size))) (if tet.Order > 4 then 0.5 * longest else infinity)

            Some { focus with Size = size; Reach = 0.2 * size; Order = 5 }, infinity

        match goal.Kind with
        // Where the edge turns, a tetrahedron can pass close by it without touching it, and so escape the layers.
        | GoalKind.Highest({ Spot = Some(_, spot) } as own) when
            not (pair.Sharp.IsAt tet)
            && Tet.size tet < 4.0 * spot.Thickness
            && survey.StressNoise > 0.04 * own.Known.Value
            ->
            let size = max (0.2 * spot.Thickness) ((if goal.IsLocal then 0.4 else 0.25) * Tet.size tet)
            Some { At = at; Along = Point.Zero; Order = 4; Reach = 0.2 * size; Size = size }, infinity
        | GoalKind.Highest { Spot = Some(_, spot) } ->
            // A focus at the edge's end makes its own vertices.
            let isWanted = pair.Sharp.IsAt tet && not (spot.IsAtEnd && Tet.size tet > 3.0 * spot.Thickness)
            None, (if isWanted then 0.55 * max (0.4 * spot.Thickness) (pair.Sharp.Distance at) else infinity)
        | GoalKind.Highest own when own.Crest.IsBeside ->
            None, (if pair.Sharp.IsAt tet then 0.55 * pair.Sharp.Distance at else infinity)
        | GoalKind.Highest _ when goal.IsLocal ->
            Some(focusAt pair place (min 8.0 goal.Excess, goal.Share, true)), infinity
        | GoalKind.Probe when pair.Sharp.Distance at < Tet.size tet -> sharpened (0.7 * pair.Sharp.Distance at)
        | _ when local > 2.5 || (tet.Order >= 5 && local > 0.5) -> sharpened infinity
        | _ -> None, infinity

    /// Layers that put the two points of a hot spot into the middles of two of them. Once it is known to some per
    /// cent, the layer at the edge itself is what holds it back.
    let private layersFor (pair: TetPair) (rank: int) (goal: TetGoal) : EdgeFocus option =
        match goal.Kind with
        | GoalKind.Highest({ Crest = Crest.Beside side } as own) ->
            let thickness, order = pair.Body.Spots.Thickness side, pair.Mesh.Tets[(fst own.Places[0]).Tet].Order
            let isAtEnd = own.Spot |> Option.exists (snd >> _.IsAtEnd)

            Some
                { At = pair.Body.Spots.Edges[side / 2].NearestTo own.At
                  Width = thickness * (if goal.IsLocal || order < 5 || goal.Excess < 2.0 then 0.22 else 0.22 / 3.5)
                  Length = if isAtEnd then 2.0 * thickness else infinity
                  Order = if own.IsRough then (if rank < 2 then 5 else 4) else min HighestOrder (order + 1)
                  Middle = own.Spot |> Option.fold (fun _ (_, spot) -> 0.5 * (spot.Near.At + spot.Far.At)) own.At
                  Reach = 0.7 * thickness }
        | _ -> None

    /// Adds what the stresses need where they are read: none is surer than its own tetrahedron. Those after the first
    /// `solved`, which had no dual solution, also ask for the tetrahedra beside that.
    let private locally
        (pair: TetPair)
        (aim: float -> float)
        (goals: TetGoal[], solved: int)
        (known: float[])
        : TetPlan =
        let tets, foci, needs = pair.Mesh.Tets, ResizeArray<SizeFocus>(), Array.copy known
        let widths = Array.create tets.Length infinity

        for g, goal in Array.indexed goals do
            for place, _ in goal.Places |> Array.filter (fun (_, weight) -> goal.IsStress && weight <> 0.0) do
                let tet, own = tets[place.Tet], pair.Surveys[place.Tet].StressSpread + 1e-300
                let nearest = [| 0..3 |] |> Array.maxBy (fun v -> TetBasis.weight v place.At)

                let focus, width = cutFor pair goal place

                let need =
                    if goal.IsLocal || (goal.IsLayered && tet.Order < HighestOrder) then
                        (if tet.Order < 4 then 2.0 else 0.0)
                    else
                        aim goal.Excess

                needs[place.Tet] <- max needs[place.Tet] need
                widths[place.Tet] <- min widths[place.Tet] width
                Option.iter foci.Add focus

                for t in (if g < solved then [||] else pair.Around tet.Vertices[nearest]) do
                    needs[t] <- max needs[t] (0.5 * need * min 1.0 (pair.Surveys[t].StressSpread / own))

        let tree = BoxTree.OfPoints [| for focus in foci -> focus.At |]

        let isFocused (tet: Tet) =
            let found = ref false
            tree.Visit((Tet.box tet).Grown(0.5 * Tet.size tet), fun _ -> found.Value <- true)
            found.Value

        { Marks =
            Array.init tets.Length (fun t -> markFor pair t (needs[t], widths[t], needs[t] > 1.0 && isFocused tets[t]))
          Foci = foci.ToArray()
          EdgeFoci = Array.mapi (layersFor pair) goals |> Array.choose id
          Halved = [||] }

    /// Gives the plan for an effort, and the goals that it serves. An effort below 1 is the share of the goals to serve,
    /// and one above asks for so many times more of each. `factors` are those of the higher space and of the lower one.
    let marks
        (work: Work)
        (pair: TetPair, contenders: int option -> Contender[], fronts: TetFronts)
        (factors: TetFactor * TetFactor)
        (share: float)
        (readings: Reading list)
        : float -> TetPlan * TetGoal[] =
        let isLocked = TetGoals.isLocked readings

        let isWanted (reading: Reading) =
            reading.Share > 0.9 * share && not (isLocked && (reading.Subject.IsStress || reading.Subject.IsHighest))

        let failing = List.filter isWanted readings

        let goals, aim =
            TetGoals.choose pair contenders share failing,
            fun (excess: float) -> min (if isLocked then 5.0 else 30.0) (2.0 * excess)

        let chosen = Array.truncate MostDuals goals |> Array.filter (_.IsLocal >> not)

        let duals (factor: TetFactor) (solution: TetSolution) =
            if chosen.Length = 0 then
                [||]
            else
                factor.Solve(chosen |> Array.map (fun goal -> dualLoads pair goal solution.Function))

        let fine, coarse = work.Both((fun () -> duals (fst factors) pair.High), fun () -> duals (snd factors) pair.Low)

        // The layers of a goal see to the tetrahedra about it. The others must fall by their own share of its error.
        let needsOf (goal: TetGoal) (effects: float[]) =
            match layersFor pair 0 goal with
            | Some focus when pair.Mesh.Tets[(fst goal.Places[0]).Tet].Order < HighestOrder ->
                let rest =
                    Array.map2
                        (fun (tet: Tet) own -> if focus.Covers tet.Shape[..3] then 0.0 else own)
                        pair.Mesh.Tets
                        effects

                levelled (min 10.0 (aim goal.Excess * Array.sum rest / (Array.sum effects + 1e-300))) rest
            | _ -> levelled (aim goal.Excess) effects

        let effects = work.Map(chosen.Length, 1, fun g _ -> pair.Errors.Effects(fine[g], coarse[g]))

        let onFronts =
            failing
            |> List.tryFind _.Subject.IsIntensity
            |> Option.map (fun _ ->
                let loads = [| fronts.DualLoads() |]

                let fine, coarse =
                    work.Both((fun () -> (fst factors).Solve loads), fun () -> (snd factors).Solve loads)

                fronts.Excess share, pair.Errors.Effects(fine[0], coarse[0]))

        fun effort ->
            let pressed (goal: TetGoal) =
                { goal with Excess = max 0.65 effort * goal.Excess; IsLocal = goal.IsLocal && effort < 3.0 }

            let served = Array.truncate (max 3 (int (ceil (effort * float goals.Length)))) goals |> Array.map pressed

            let needs =
                [| yield! Seq.map2 (pressed >> needsOf) (Seq.truncate served.Length chosen) effects
                   for reading in failing |> List.filter _.Subject.IsWhole |> List.truncate 1 do
                       levelled (aim (max 0.65 effort * reading.Share / share)) pair.Errors.Squares
                   for excess, own in Option.toList onFronts do
                       levelled (aim (0.7 * max 0.65 effort * excess)) own |]
                |> Array.fold
                    (Array.map2 (fun most need -> if need > most then need else most))
                    (Array.zeroCreate pair.Mesh.Tets.Length)

            let plan = locally pair aim (served, chosen.Length) needs
            { plan with Halved = if onFronts.IsSome then fronts.Halved share else [||] }, served

    /// The plan that does all that those of several load cases do.
    let together (plans: TetPlan[]) : TetPlan =
        let both (a: TetMark) (b: TetMark) =
            { Raise = max a.Raise b.Raise; Halves = a.Halves || b.Halves; Width = min a.Width b.Width }

        { Marks = plans |> Array.map _.Marks |> Array.reduce (Array.map2 both)
          Foci = plans |> Array.collect _.Foci
          EdgeFoci = plans |> Array.collect _.EdgeFoci
          Halved = plans |> Array.collect _.Halved }
