namespace Sbfem.Core.Solving

open System
open Sbfem.Core

/// A front's own axes at one of its points. Ahead × Normal = Along.
[<Struct; NoEquality; NoComparison>]
type internal FrontFrame =
    {
        At: Point
        Ahead: Point
        Normal: Point
        Along: Point
        /// The length for a unit of the front's parameter.
        Speed: float
        /// How fast the axes turn, and the front leaves the third axis, for a unit of length. Both are in these axes.
        Spin: Point
        Drift: Point
        /// 1 / μ in X and Poisson's ratio in Y, and their change for a unit of length.
        Law: Point
        LawSlope: Point
    }

    member frame.Local(way: Point) : Point = Point(frame.Ahead.Dot way, frame.Normal.Dot way, frame.Along.Dot way)

    /// The length along the front's parallel through a local point, for a unit of its own.
    member frame.Stretch(local: Point) : float = 1.0 + frame.Spin.X * local.Y - frame.Spin.Y * local.X

/// A crack's front as a curve with axes that turn smoothly. Its parameter runs from i to i + 1 along edge i, and beyond
/// its ends it goes on straight. `edges` give a point, the crack's normal there, and its `FrontFrame.Law`.
/// `squares` are its exact directions at its first and its last end, where those are known.
[<Sealed>]
type internal FrontLine(edges: (float -> Point * Point * Point)[], isClosed: bool, squares: Point option * Point option)
    =
    let count, nodes = edges.Length, Gauss.lobatto 6

    /// Newton's divided differences.
    let fit (values: Point[]) : Point[] =
        let found = Array.copy values

        for step in 1 .. nodes.Length - 1 do
            for k in nodes.Length - 1 .. -1 .. step do
                found[k] <- (found[k] - found[k - 1]) / (nodes[k] - nodes[k - step])

        found

    /// A polynomial and its derivative.
    let evaluate (terms: Point[]) (share: float) : struct (Point * Point) =
        let mutable value = terms[terms.Length - 1]
        let mutable slope = Point.Zero

        for k in terms.Length - 2 .. -1 .. 0 do
            slope <- value + (share - nodes[k]) * slope
            value <- terms[k] + (share - nodes[k]) * value

        struct (value, slope)

    let samples = edges |> Array.map (fun edge -> Array.unzip3 (Array.map edge nodes))
    let places = samples |> Array.map (fun (points, _, _) -> fit points)
    let laws = samples |> Array.map (fun (_, _, own) -> fit own)

    /// Unit vectors at the nodes, with the slight jumps between edges spread over those.
    let smoothed (start: Point option, finish: Point option) (ways: Point[][]) : Point[][] =
        Array.init count (fun i ->
            let jump (first: int) =
                if isClosed || (first >= 0 && first + 1 < count) then
                    0.5 * (ways[(first + 1) % count][0] - Array.last ways[(first + count) % count])
                elif first < 0 then
                    start |> Option.fold (fun _ exact -> ways[0][0] - exact) Point.Zero
                else
                    finish |> Option.fold (fun _ exact -> exact - Array.last ways[first]) Point.Zero

            fit (
                Array.map2
                    (fun share (way: Point) -> (way + share * jump i - (1.0 - share) * jump (i - 1)).Unit)
                    nodes
                    ways[i]
            ))

    let slopeAt (i: int) (share: float) : Point = let struct (_, slope) = evaluate places[i] share in slope

    let tangents =
        smoothed squares (Array.init count (fun i -> nodes |> Array.map (fun share -> (slopeAt i share).Unit)))

    let normals = smoothed (None, None) (samples |> Array.map (fun (_, own, _) -> own))

    let lengthTo (i: int) (share: float) : float =
        let rule = Gauss.legendre 4

        share
        * Array.fold2 (fun sum at weight -> sum + weight * (slopeAt i (share * at)).Length) 0.0 rule.At rule.Weights

    let starts = Array.init count (fun i -> lengthTo i 1.0) |> Array.scan (+) 0.0

    /// The edge, and the share of it.
    let split (u: float) : struct (int * float) =
        let own = if isClosed then u - float count * floor (u / float count) else u
        let i = Math.Clamp(int own, 0, count - 1)
        struct (i, own - float i)

    let marks =
        Array.init (4 * count + 1) (fun k ->
            let struct (i, share) = split (0.25 * float k) in
            let struct (at, _) = evaluate places[i] share in
            at)

    member _.Count: int = count
    member _.IsClosed: bool = isClosed
    member _.Length: float = starts[count]
    member val Box: Box = Box.Around marks

    /// The length from the start.
    member _.Distance(u: float) : float =
        let struct (i, share) = split u
        starts[i] + lengthTo i share + (if isClosed then starts[count] * floor (u / float count) else 0.0)

    /// The length of the edges about a point.
    member _.Spacing(u: float) : float =
        let struct (i, share) = split u

        let lengthOf (own: int) =
            let j = (if isClosed then (own + count) % count else Math.Clamp(own, 0, count - 1)) in
            starts[j + 1] - starts[j]

        let t = Math.Clamp(share, 0.0, 1.0)
        0.5 * (lengthOf i + (1.0 - t) * lengthOf (i - 1) + t * lengthOf (i + 1))

    member _.Frame(u: float) : FrontFrame =
        let struct (i, beyond) = split u
        let share = Math.Clamp(beyond, 0.0, 1.0)
        let struct (at, way), struct (tangent, bend) = evaluate places[i] share, evaluate tangents[i] share
        let struct (given, tilt), struct (law, lawSlope) = evaluate normals[i] share, evaluate laws[i] share
        let along = tangent.Unit
        let ahead = given.Cross(along).Unit
        let normal, speed = along.Cross ahead, way.Dot along
        let rate = if share = beyond then 1.0 / speed else 0.0

        { At = at + ((beyond - share) * speed) * along
          Ahead = ahead
          Normal = normal
          Along = along
          Speed = speed
          Spin = rate * Point(-bend.Dot normal, bend.Dot ahead, -tilt.Dot ahead)
          Drift = rate * Point(way.Dot ahead, way.Dot normal)
          Law = law
          LawSlope = rate * lawSlope }

    /// The parameter at which a point lies across the front, from a guess. NaN for a point near the centre of a bend.
    member line.Locate(point: Point, guess: float) : float =
        let rec improve (u: float) (steps: int) =
            let frame = line.Frame u
            let local = frame.Local(point - frame.At)
            let step = Math.Clamp(local.Z / (frame.Speed * max 0.2 (frame.Stretch local)), -0.7, 0.7)

            if abs step < 1e-4 then (if frame.Stretch local > 0.2 then u + step else nan)
            elif steps > 0 then improve (u + step) (steps - 1)
            else nan

        if Double.IsNaN guess then nan else improve guess 30

    member line.Locate(point: Point) : float =
        line.Locate(
            point,
            0.25
            * float ([| 0 .. marks.Length - 1 |] |> Array.minBy (fun k -> (marks[k] - point).Dot(marks[k] - point)))
        )
