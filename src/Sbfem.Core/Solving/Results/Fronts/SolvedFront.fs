namespace Sbfem.Core.Solving

open Sbfem.Core

/// A point at which K is given, with what the orders and the lengths of the edges leave unsure of K.
[<NoEquality; NoComparison>]
type private FrontStation = { U: float; Fit: FrontFit; K: Point; OfOrder: Point; OfLength: Point }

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

    let stations: FrontStation[] =
        let places = if profile.HasValues then profile.Stations else [||]
        let chosen, rough = Array.unzip (if profile.HasValues then fits places else [||])

        // What all of the front has in common comes from further off, and falls by over half with each order. The rest
        // comes from the tetrahedra at the front, and hardly falls.
        let all = chosen |> Array.map (fun fit -> fit.Of changes)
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
            { U = places[i]
              Fit = fit
              K = fit.Of high
              OfOrder = 0.8 * size common + 1.2 * spread 1.0 own i
              OfLength = spread 0.0 rough i })

    member _.Front: Front = front

    member val Points: FrontPoint list =
        [ for { U = u; K = k } as station in stations ->
              let frame, doubts = line.Frame u, station.OfOrder + station.OfLength
              let least = 0.5 * doubts.Length + 1e-6 * k.Length

              let shown =
                  if front.IsHalf then
                      Point(doubts.X, 0.0)
                  else
                      Point(max least doubts.X, max least doubts.Y, max least doubts.Z)

              FrontPoint(
                  frame.At,
                  line.Distance u,
                  (frame.Ahead, frame.Normal),
                  k,
                  shown,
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
            let change = own.Fit.Of changes
            let part = (own.OfOrder.Length ** 2.0 / allowed own.K ** 4.0) * change

            for hat, weight in own.Fit.Weights do
                weights[hat] <- weights[hat] + FrontFit.Times(weight, part)

        integrals.AddDual(profile.Means weights, loads)
