namespace Sbfem.Core

open System

/// A number that is not yet sure enough, as a weighted sum of values or stresses at some places.
[<NoEquality; NoComparison>]
type internal TetGoal =
    {
        Places: (TetPlace * float)[]
        IsStress: bool
        Spot: HotSpot option
        /// Its uncertainty over what is allowed.
        Excess: float
        /// What is allowed, as a share of the number.
        Share: float
        /// Whether it need only be known well enough to be compared.
        IsRough: bool
    }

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
            let fine, coarse, cell = pair.High.Function.At place, pair.Low.Function.At place, solution.Space.Cells[place.Tet]
            let (_, jacobian, jets), mean = solution.Frame place, (if components = 3 then Seq.init 3 (fun a -> fine.Flux(a)[a]) |> Seq.average else 0.0)
            let along = Array.init components (fun a -> (fine.Flux a - mean * Point.Axis a) / (fine.Intensity + 1e-300))

            for a in 0 .. components - 1 do
                let onSlope = if goal.IsStress then jacobian.Solve(fine.Medium.Flux(fine.Modulus, a, along)) else Point.Zero
                let onValue = if goal.IsStress then 0.0 else fine.Values[a] - coarse.Values[a]

                for i, number in Array.zip cell.Functions cell.Numbers do
                    loads[number * components + a] <- loads[number * components + a] + weight * (onValue * jets[i].Value + onSlope.Dot jets[i].Slope)

        loads

    /// By how much each of some parts must fall, so that their sum falls by a factor and none is left above the others.
    let private levelled (factor: float) (parts: float[]) : float[] =
        let goal = Array.sum parts / factor
        let left (level: float) = (parts |> Array.sumBy (min level)) - goal
        let rec bisect (low: float) (high: float) = if high < 1.1 * low then low elif left (sqrt (low * high)) > 0.0 then bisect low (sqrt (low * high)) else bisect (sqrt (low * high)) high
        let level = if goal > 0.0 then bisect (goal / float parts.Length) goal else infinity
        parts |> Array.map (fun part -> part / level)

    /// The numbers to work on, the most pressing first. Of many peaks or hot spots, those far apart come first.
    let private goalsOf (pair: TetPair) (contenders: Contender[]) (share: float) (readings: Reading list) : TetGoal[] =
        let atPoint (at: Point, side: Point option) (isStress: bool) (excess: float) =
            pair.Find(at, side, 0.05) |> Option.map (fun place -> { Places = [| place, 1.0 |]; IsStress = isStress; Spot = None; Excess = excess; Share = share; IsRough = false }) |> Option.toArray

        let ofContenders (excess: float) =
            let allowed = (Contenders.highest contenders).Value.Uncertainty.Value / excess
            let level = contenders |> Array.filter (_.IsCompared >> not) |> Array.map (fun own -> own.Known.Value - 0.5 * own.Known.Uncertainty) |> Array.max

            // While the highest is far from sure, the others' uncertainties are mostly the lower space's own errors.
            let first = contenders[0].Known
            let least = if first.Uncertainty > 10.0 * allowed && pair.Mesh.Tets.Length = pair.Mesh.Roots.Length then max (0.8 * first.Value) (first.Value - first.Uncertainty) else -infinity

            let goalOf (own: Contender) =
                let room = allowed + max 0.0 (level - own.Known.Value)
                { Places = own.Places; IsStress = true; Spot = Option.map snd own.Spot; Excess = own.Known.Uncertainty / room; Share = room / level; IsRough = false }

            let isFailing (own: Contender) =
                if own.IsCompared then
                    own.Upper > contenders[0].Known.Value + allowed
                else
                    (goalOf own).Excess > 0.85 && own.Known.Value >= least

            let failing = Array.filter isFailing contenders

            // Cutting for all at once would be wasted on those that a higher one is about to rule out.
            let foremost =
                let add (chosen: Contender list) (own: Contender) =
                    let isNear (other: Contender) = (other.At - own.At).Length < Tet.size pair.Mesh.Tets[(fst other.Places[0]).Tet]
                    if chosen.Length < int Tuning.K2 && not (List.exists isNear chosen) then own :: chosen else chosen

                let chosen = failing |> Array.sortBy (fun own -> -own.Known.Value - 0.5 * own.Known.Uncertainty) |> Array.fold add []
                if chosen.Length < int Tuning.K2 then -infinity else chosen.Head.Known.Value + 0.5 * chosen.Head.Known.Uncertainty

            let failing = failing |> Array.filter (fun own -> own.Crest |> Option.exists (fun crest -> crest.Line >= 0) || own.Known.Value + 0.5 * own.Known.Uncertainty >= foremost)

            // Which hot spot leads cannot be told while they are all far from sure.
            let isRanked (own: Contender) = own.Crest |> Option.forall (fun crest -> crest.Line >= 0 || own.Noise < Tuning.B * own.Known.Value)
            let leaders = Collections.Generic.HashSet(Contenders.leaders (Array.filter isRanked failing), HashIdentity.Reference)

            [| for own in failing do
                   let rough = own.Noise / (Contenders.Comparable * allowed)

                   if own.IsCompared then
                       if leaders.Contains own then { goalOf own with Excess = own.Known.Uncertainty / allowed; Share = share }
                   elif own.Crest.IsNone then goalOf own
                   elif leaders.Contains own then { goalOf own with Share = share }
                   elif rough > 0.85 then { goalOf own with Excess = rough; Share = share; IsRough = true } |]
            |> Array.sortBy (fun goal -> goal.IsRough, -goal.Excess)

        let all =
            [| for reading in readings do
                   match reading.Subject with
                   | Subject.Value(at, side) -> yield! atPoint (at, side) false (reading.Share / share)
                   | Subject.Stress(at, side) -> yield! atPoint (at, side) true (reading.Share / share)
                   | Subject.Highest _ -> yield! ofContenders (reading.Share / share)
                   | _ -> () |]

        let seen = Collections.Generic.HashSet<int * bool>()
        let isApart (goal: TetGoal) = pair.Mesh.Tets[(fst goal.Places[0]).Tet].Vertices |> Array.map (fun v -> seen.Add((v, goal.IsStress))) |> Array.forall id
        let rough, exact = all |> Array.partition _.IsRough
        Array.append (Array.partition isApart exact ||> Array.append) rough

    /// `need` is by how much the tetrahedron's error must fall. An order gains about three times, and a layer four.
    /// `width` is that of the layer that a hot spot in it asks for.
    let private markFor (pair: TetPair) (t: int) (need: float, width: float, isFocused: bool) : TetMark =
        let tet, unchanged = pair.Mesh.Tets[t], { Raise = 0; Halves = false; Width = infinity }

        if width < infinity then
            { unchanged with Raise = (if tet.Order < 4 then 1 else 0); Width = width }
        elif not (need > Tuning.N) then
            unchanged
        elif pair.Sharp.IsAt tet && tet.Order = 5 && need <= 2.0 then
            { unchanged with Raise = 1 }
        elif pair.Sharp.IsAt tet && tet.Order > 4 && Array.exists (pair.Sharp.Touches |> Array.get >> not) tet.Vertices then
            { unchanged with Width = (tet.Shape[..3] |> Array.map pair.Sharp.Distance |> Array.max) * (if need > 8.0 then 0.2 else 0.6) }
        elif tet.Order < (if isFocused then 4 else int Tuning.F) then
            { unchanged with Raise = 1 }
        else
            { unchanged with Halves = not isFocused }

    /// The size that a stress needs at a place. It starts from the face there, and falls with the cube root of the
    /// excess. `share` is the relative uncertainty that the stress may have.
    let private focusAt (pair: TetPair) (place: TetPlace) (excess: float, share: float, isRough: bool) : SizeFocus =
        let tet = pair.Mesh.Tets[place.Tet]
        let face = [| 0..3 |] |> Array.minBy (fun v -> TetBasis.weight v place.At + (if tet.Facets[v] < 0 then 0.01 else 0.0))
        let hollow = if tet.IsCurved && tet.Facets[face] >= 0 then Hollow.ofFace tet face else None
        let focus = { At = Tet.pointAt tet.Shape place.At; Size = 0.0; Order = 4; Reach = 0.0; Along = hollow |> Option.fold (fun _ own -> own.Along) Point.Zero }

        let lengths =
            [| for edge in TetBasis.edges do
                   if not (Array.contains face edge) then (tet.Shape[edge[1]] - tet.Shape[edge[0]]).Length |]
            |> Array.sort

        let present = if focus.Along.Length > 0.0 then lengths[2] else max lengths[0] (min (Tuning.Q * lengths[0]) lengths[1])
        let size = present * Math.Clamp(Math.Cbrt((if tet.Order < 4 then Tuning.O else Tuning.P) / excess), Tuning.R, 1.0)

        match hollow with
        | Some own when tet.Order < 4 && isRough -> { focus with Size = Tuning.Z * own.Radius * Math.Cbrt(share / 0.01) }
        | Some own when tet.Order < 4 -> { focus with Size = min lengths[2] (Tuning.S * own.Radius * Math.Cbrt(share / 0.01)) }
        | _ -> { focus with Size = max size (0.03 * lengths[2]) }

    /// One mark for each tetrahedron. `factors` are those of the higher space and of the lower one.
    let marks (work: Work) (pair: TetPair, contenders: Contender[]) (factors: TetFactor * TetFactor) (share: float) (readings: Reading list) : TetMark[] * SizeFocus[] =
        // While a thin wall is still too stiff in the lower space, the changes of the stress tell nothing.
        let isLocked = readings |> List.exists (fun reading -> reading.Subject.IsValue && reading.Share > Tuning.I2)
        let isWanted (reading: Reading) = reading.Share > 0.9 * share && not (isLocked && (reading.Subject.IsStress || reading.Subject.IsHighest))
        let tets, failing = pair.Mesh.Tets, List.filter isWanted readings
        let goals, needs, widths = goalsOf pair contenders share failing, Array.zeroCreate tets.Length, Array.create tets.Length infinity
        let require (own: float[]) = own |> Array.iteri (fun t need -> if need > needs[t] then needs[t] <- need)
        let aim (excess: float) = min (if isLocked then 5.0 else 30.0) (Tuning.G * excess)
        let chosen = Array.truncate MostDuals goals |> Array.filter (_.IsRough >> not)
        let duals (factor: TetFactor) (solution: TetSolution) = if chosen.Length = 0 then [||] else factor.Solve(chosen |> Array.map (fun goal -> dualLoads pair goal solution.Function))
        let fine, coarse = work.Both((fun () -> duals (fst factors) pair.High), fun () -> duals (snd factors) pair.Low)

        for own in work.Map(chosen.Length, 1, fun g _ -> levelled (aim chosen[g].Excess) (pair.Errors.Effects(fine[g], coarse[g]))) do
            require own

        for reading in failing |> List.filter _.Subject.IsWhole |> List.truncate 1 do
            require (levelled (aim (reading.Share / share)) pair.Errors.Squares)

        let foci = ResizeArray<SizeFocus>()

        // A stress is no surer than the tetrahedron that it is read in, and those beside that.
        for g, goal in Array.indexed goals do
            for place, _ in goal.Places |> Array.filter (fun (_, weight) -> goal.IsStress && weight <> 0.0) do
                let tet, own = tets[place.Tet], pair.Surveys[place.Tet].StressSpread + 1e-300
                let nearest = [| 0..3 |] |> Array.maxBy (fun v -> TetBasis.weight v place.At)
                // A need below two asks for one order or one layer.
                let need = if goal.IsRough && pair.Sharp.IsAt tet then 2.0 else aim goal.Excess
                needs[place.Tet] <- max needs[place.Tet] need

                // An error that is the same all over the tetrahedron comes from elsewhere.
                let local = goal.Excess * pair.Surveys[place.Tet].StressNoise / own

                match goal.Spot with
                | _ when goal.IsRough && not tet.IsCurved -> ()
                | Some _ when goal.IsRough -> ()
                | Some spot when spot.IsAtEnd -> foci.Add { At = spot.At; Along = Point.Zero; Order = 4; Reach = 0.0; Size = (spot.Near.At - spot.At).Length * (if tet.Order < 4 || pair.Sharp.IsAt tet then 1.0 else 0.4) }
                | Some spot when pair.Sharp.IsAt tet -> widths[place.Tet] <- min widths[place.Tet] (Tuning.V * (Tet.pointAt tet.Shape place.At - spot.At).Length)
                | None when goal.IsRough -> foci.Add(focusAt pair place (goal.Excess, goal.Share, true))
                | None when local > Tuning.D || (tet.Order >= int Tuning.F && local > 0.5) ->
                    let focus = focusAt pair place (local, goal.Share, false)
                    foci.Add { focus with Reach = Tuning.Y * focus.Size; Order = 5 }
                | _ -> ()

                for t in (if g < chosen.Length then [||] else pair.Around tet.Vertices[nearest]) do
                    needs[t] <- max needs[t] (0.5 * need * min 1.0 (pair.Surveys[t].StressSpread / own))

        let tree = BoxTree.OfPoints [| for focus in foci -> focus.At |]

        let isFocused (tet: Tet) =
            let found = ref false
            tree.Visit((Tet.box tet).Grown(0.5 * Tet.size tet), fun _ -> found.Value <- true)
            found.Value

        Array.init tets.Length (fun t -> markFor pair t (needs[t], widths[t], needs[t] > 1.0 && isFocused tets[t])), foci.ToArray()
