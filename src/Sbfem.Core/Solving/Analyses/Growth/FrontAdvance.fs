namespace Sbfem.Core.Solving

open System
open Sbfem.Core
open Sbfem.Core.Meshes

/// A point of a growing front.
[<Struct; NoEquality; NoComparison>]
type internal FrontSample =
    { Ahead: Point
      Place: GrowingPlace }

    member sample.At: Point = sample.Place.At

/// Fronts of one flat crack that follow one another, as equally spaced points.
[<NoEquality; NoComparison>]
type internal FrontChain =
    { Crack: int
      IsClosed: bool
      Samples: FrontSample[] }

    member chain.Length: float = chain.Samples |> Array.sumBy _.Place.Weight

/// Moves the fronts of flat cracks.
module internal FrontAdvance =
    [<Literal>]
    let private Points = 48

    /// The factor on the loads that opens a point most in a cycle; 0 if it stays closed.
    let opening (reversal: float) (point: FrontPoint) : float = if point.K1 > 0.0 then 1.0 else -reversal

    /// A crack that is loaded in shear would turn a little, and then have the K of the greatest hoop stress.
    let private placeOf (reversal: float) (point: FrontPoint) : float * float =
        let factor = opening reversal point
        let k1, k2 = factor * point.K1, factor * point.K2

        abs factor * point.Equivalent,
        abs factor * point.Uncertainty.K1 + abs (TipGrowth.drive (k1, k2) - Double.Hypot(k1, k2))

    /// Beyond its first and its last point, a front has their K.
    let private sampleAt (reversal: float) (front: CrackFront) (share: float) (weight: float) : FrontSample =
        let points, distance = Array.ofList front.Points, share * front.Length
        let j = Array.FindLastIndex(points, fun own -> own.Distance <= distance)

        let a, b =
            points[max 0 j], points[if front.IsClosed then (j + 1) % points.Length else min (j + 1) (points.Length - 1)]

        let span = (b.Distance - a.Distance + front.Length) % front.Length
        let part = if span > 1e-9 * front.Length then Math.Clamp((distance - a.Distance) / span, 0.0, 1.0) else 0.0

        let mixed (pick: float * float -> float) =
            (1.0 - part) * pick (placeOf reversal a) + part * pick (placeOf reversal b)

        let at, ahead = front.Along share
        { Ahead = ahead; Place = { At = at; K = mixed fst; Doubt = mixed snd; Weight = weight } }

    /// Joins the fronts that meet at corners.
    let chains (slack: float) (reversal: float) (fronts: CrackFront list) : FrontChain[] =
        let follows (a: CrackFront) (b: CrackFront) =
            a.CrackIndex = b.CrackIndex && (fst (a.Along 1.0) - fst (b.Along 0.0)).Length < slack

        let rec grow (chain: CrackFront list, rest: CrackFront list) =
            match
                rest |> List.tryFind (follows (List.last chain)),
                rest |> List.tryFind (fun own -> follows own chain.Head)
            with
            | Some next, _ -> grow (chain @ [ next ], List.except [ next ] rest)
            | _, Some before -> grow (before :: chain, List.except [ before ] rest)
            | _ -> chain, rest

        let sampled (chain: CrackFront list) =
            let starts = chain |> List.scan (fun sum own -> sum + own.Length) 0.0 |> Array.ofList
            let count = if chain.Length > 1 then 2 * Points else Points
            let spacing = Array.last starts / float count

            { Crack = chain.Head.CrackIndex.Value
              IsClosed = follows (List.last chain) chain.Head
              Samples =
                Array.init count (fun k ->
                    let distance = (float k + 0.5) * spacing
                    let i = Array.FindLastIndex(starts, fun start -> start <= distance)
                    sampleAt reversal chain[i] ((distance - starts[i]) / chain[i].Length) spacing) }

        fronts
        |> Array.unfold (function
            | [] -> None
            | first :: rest -> let chain, others = grow ([ first ], rest) in Some(sampled chain, others))

    /// Multiplies each wave along a chain by a factor of its wave number. An open chain is mirrored at its ends.
    let filtered (chain: FrontChain) (factor: float -> float) (values: float[]) : float[] =
        let whole = if chain.IsClosed then values else Array.append values (Array.rev values)
        let n, length = whole.Length, (if chain.IsClosed then 1.0 else 2.0) * chain.Length

        let kernel =
            Array.init n (fun apart ->
                Array.init n (fun wave ->
                    factor (Math.Tau * float (min wave (n - wave)) / length)
                    * Double.CosPi(2.0 * float (wave * apart) / float n))
                |> Array.average)

        Array.init values.Length (fun i ->
            whole |> Array.mapi (fun j own -> kernel[(i - j + n) % n] * own) |> Array.sum)

    /// Rounds the bends whose radius is below a length. Corners have no K, and would be left behind.
    let private rounded (isClosed: bool) (radius: float) (given: Point[]) : Point[] =
        let n = given.Length

        let relax (points: Point[]) (_: int) =
            points
            |> Array.mapi (fun i here ->
                let before, after = points[(i + n - 1) % n], points[(i + 1) % n]
                let bend = ((after - here).Unit - (here - before).Unit).Length
                let isSharp = bend > min 0.45 (0.5 * ((after - here).Length + (here - before).Length) / radius)
                if isSharp && (isClosed || (i > 0 && i < n - 1)) then 0.6 * here + 0.2 * (before + after) else here)

        List.fold relax given [ 1..40 ]

    /// A chain's points with its start cut off or carried on, so that it begins just outside the body.
    let private fromOutside (isInBody: Point -> bool) (reach: float) (points: Point[]) : Point[] =
        match Array.findIndex isInBody points with
        | 0 ->
            let step = points[0] - points[1]
            let further = Array.init (2 + int (reach / step.Length)) (fun k -> points[0] + float (k + 1) * step)

            let count =
                further |> Array.tryFindIndex (isInBody >> not) |> Option.fold (fun _ own -> own + 2) further.Length

            Array.append (Array.rev (Array.truncate count further)) points
        | first -> points[max 0 (first - 2) ..]

    /// The curve of a chain whose points have advanced by some lengths; None if it has left the body.
    let curveOf
        (isInBody: Point -> bool)
        (plane: Plane)
        (scale: float)
        (chain: FrontChain)
        (steps: float[])
        : CrackCurve option =
        let flat (at: Point) = at - plane.Height at * plane.Normal

        let moved =
            (chain.Samples, steps)
            ||> Array.map2 (fun own step -> flat (own.At + step * own.Ahead))
            |> rounded chain.IsClosed (0.15 * scale)

        let trimmed = fromOutside isInBody (4.0 * Array.max steps + 0.2 * chain.Length) >> Array.rev
        let turn = (chain.Samples[1].At - chain.Samples[0].At).Cross(plane.Normal).Dot chain.Samples[0].Ahead

        if (Array.filter isInBody moved).Length < 2 then
            None
        else
            let points = if chain.IsClosed then moved else trimmed (trimmed moved)
            Some(CrackCurve.Through(plane.Normal, (if turn > 0.0 then points else Array.rev points), chain.IsClosed))
