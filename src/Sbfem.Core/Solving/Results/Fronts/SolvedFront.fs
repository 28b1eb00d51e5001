namespace Sbfem.Core.Solving

open Sbfem.Core

/// A point at which K is given, with what the orders and the lengths of the edges leave unsure of K. Where the
/// faces touch nearby, K1 is small or zero and has a kink. Its uncertainty is then kept apart, and not refined for.
[<NoEquality; NoComparison>]
type private FrontStation =
    { U: float; Fit: FrontFit; K: Point; OfOrder: Point; OfLength: Point; Unsteered: float option }

/// One front of a step on tetrahedra.
[<Sealed>]
type internal SolvedFront(work: Work, pair: TetPair, front: Front) =
    let line, tube = front.Line, FrontTube(pair.Body, pair.Mesh, pair.Sharp, front)
    let profile, integrals = FrontProfile tube, FrontIntegrals(work, pair, tube)
    let high, low = let fine, coarse = integrals.OfHats() in profile.Means fine, profile.Means coarse
    let changes, size = Array.map2 (-) high low, fun (k: Point) -> Point(abs k.X, abs k.Y, abs k.Z)

    /// The fit at a parameter, and how far one of a lower degree is from it.
    let fitAt (width: int) (u: float) : FrontFit * Point =
        let fit = profile.At(5, width, u)
        fit, size (fit.Of high - profile.At(3, (2 * width) / 3, u).Of high)

    /// Hats that refinement has made short have a large scatter, which a fit to more of them evens out. That fit is taken
    /// if K is smooth enough, and if it stays within the scatter (Lepski's rule).
    let fits (places: float[]) : (FrontFit * Point)[] =
        let narrow = Array.map (fitAt 5) places
        let own = narrow |> Array.map (fun (fit, _) -> fit.Of changes)
        let mean = Array.sum own / float own.Length
        let scatter = sqrt (own |> Array.averageBy (fun change -> (change - mean).Dot(change - mean)))

        let widest (i: int) =
            let first, misfit = narrow[i]

            let isSound (fit: FrontFit, rough: Point) =
                fit.Span < 4.0 * line.Spacing places[i]
                && rough.Length <= max misfit.Length (0.5 * scatter)
                && (fit.Of high - first.Of high).Length <= 2.0 * max scatter (own[i] - mean).Length

            [ 13; 10; 7 ]
            |> Seq.map (fun width -> fitAt width places[i])
            |> Seq.tryFind isSound
            |> Option.defaultValue narrow[i]

        Array.init places.Length widest

    let contactPoints =
        [| for state, _ in Option.toArray pair.High.Contact do
               for piece, pressures in state.Pressures |> Array.filter (fun (piece, _) -> piece.Presser.IsCrack) do
                   let sense = if ContactState.IsPressed(piece, pressures) then 1.0 else -1.0
                   yield! Array.map2 (fun at area -> at, sense * area) piece.At piece.Weights |]

    /// Whether the faces press on each other behind the front. K1 is then zero.
    let isShut (u: float) : bool =
        let at = (line.Frame u).At
        let distances = contactPoints |> Array.map (fun (own, _) -> (own - at).Length)
        let reach = max (0.3 * line.Spacing u) (3.0 * Array.fold min infinity distances)

        let near =
            Indices.where distances.Length (fun i -> distances[i] <= reach) |> Array.map (Array.get contactPoints)

        near |> Array.sumBy snd > 0.0

    let sliding (isShut: bool) (k: Point) : Point = if isShut then Point(0.0, k.Y, k.Z) else k

    let stations: FrontStation[] =
        let places = if profile.HasValues then profile.Stations else [||]
        let chosen, rough = Array.unzip (if profile.HasValues then fits places else [||])

        // What all of the front has in common comes from further off, and falls by over half with each order. The rest
        // comes from the tetrahedra at the front, and hardly falls.
        let highest = chosen |> Array.fold (fun most fit -> max most (fit.Of high).X) 0.0
        let touches = places |> Array.map (fun u -> contactPoints.Length > 0 && isShut u)
        let isNear (i: int) (at: Point) = ((line.Frame places[i]).At - at).Length < 0.12 * line.Length

        let isClosing =
            chosen
            |> Array.mapi (fun i fit ->
                touches[i]
                || ((fit.Of high).X < 0.5 * highest
                    && contactPoints |> Array.exists (fun (at, area) -> area > 0.0 && isNear i at)))

        let all = chosen |> Array.mapi (fun i fit -> sliding isClosing[i] (fit.Of changes))
        let whole = Array.map2 (fun (fit: FrontFit) misfit -> size (fit.Of changes) + misfit) chosen rough
        let common = Array.sum all / float all.Length
        let own = all |> Array.map (fun change -> size (change - common))

        // A change may be small by chance, so its neighbours count too.
        let spread (level: float) (all: Point[]) (i: int) =
            let near =
                [| for j in i - 2 .. i + 2 do
                       if line.IsClosed || (j >= 0 && j < all.Length) then all[(j + all.Length) % all.Length] |]

            let local, mean =
                0.4 * all[i] + (0.6 / float near.Length) * Array.sum near, (level / float all.Length) * Array.sum all

            Point(max local.X mean.X, max local.Y mean.Y, max local.Z mean.Z)

        chosen
        |> Array.mapi (fun i fit ->
            let isClosed = Array.forall2 (fun own u -> own || not (isNear i (line.Frame u).At)) touches places

            { U = places[i]
              Fit = fit
              K = sliding isClosed (fit.Of high)
              OfOrder = sliding isClosing[i] (0.8 * size common + 1.2 * spread 1.0 own i)
              OfLength = sliding isClosing[i] (spread 0.0 rough i)
              Unsteered = if isClosing[i] then Some(if isClosed then 0.0 else 1.2 * (spread 0.0 whole i).X) else None })

    let shownOf (station: FrontStation) : Point =
        let doubts = station.OfOrder + station.OfLength
        let least = 0.5 * doubts.Length + 1e-6 * station.K.Length

        if front.IsHalf then
            Point(doubts.X, 0.0)
        else
            Point(max least doubts.X, max least doubts.Y, max least doubts.Z)

    member _.Front: Front = front
    member _.IsShutAnywhere: bool = stations |> Array.exists _.Unsteered.IsSome

    /// For each of the `Points`, the largest uncertainty that refinement answers for.
    member _.Doubts: float list =
        [ for station in stations -> let own = shownOf station in List.max [ own.X; own.Y; own.Z ] ]

    member val Points: FrontPoint list =
        [ for { U = u; K = k } as station in stations ->
              let frame, shown = line.Frame u, shownOf station

              FrontPoint(
                  frame.At,
                  line.Distance u,
                  (frame.Ahead, frame.Normal),
                  // Faces that may touch have no negative K1 but that of their error.
                  (if pair.Body.Setup.Problem.Closure.IsAlways then Point(max 0.0 k.X, k.Y, k.Z) else k),
                  shown + Point(defaultArg station.Unsteered 0.0, 0.0),
                  TipModes.compliances frame.Law
              ) ]

    /// The edges along which K changes too fast, and those of `FrontGrading`. `allowed` gives the uncertainty that a K may have.
    member _.Halved(allowed: Point -> float) : (int * int)[] =
        // The longest of the edges about a point are what limits its fit.
        let longestAt (u: float) =
            let j, count = System.Array.FindLastIndex(tube.Parameters, fun start -> start <= u), tube.EdgeCount

            let near =
                [| for i in j - 1 .. j + 1 do
                       if line.IsClosed || (i >= 0 && i < count) then tube.Edge((i + count) % count) |]

            near |> Array.filter (fun (_, length) -> length > 0.7 * Array.max (Array.map snd near)) |> Array.map fst

        stations
        |> Array.filter (fun own -> own.OfLength.Length > 0.4 * allowed own.K)
        |> Array.collect (_.U >> longestAt)
        |> Array.append (FrontGrading.halved tube)

    /// The rest of what is allowed goes to the lengths of the edges, which `Halved` sees to.
    member _.Excess(allowed: Point -> float) : float =
        let excess (own: FrontStation) =
            own.OfOrder.Length / (allowed own.K - min own.OfLength.Length (0.3 * allowed own.K))

        stations |> Array.fold (fun most own -> max most (excess own)) 0.0

    /// For the sum of the changes of K, in which the least sure count most.
    member _.AddDual(allowed: Point -> float, loads: float[]) : unit =
        let weights = Array.zeroCreate<Point> high.Length

        for own in stations do
            let change = sliding own.Unsteered.IsSome (own.Fit.Of changes)
            let part = (own.OfOrder.Length ** 2.0 / allowed own.K ** 4.0) * change

            for hat, weight in own.Fit.Weights do
                weights[hat] <- weights[hat] + FrontFit.Times(weight, part)

        integrals.AddDual(profile.Means weights, loads)
