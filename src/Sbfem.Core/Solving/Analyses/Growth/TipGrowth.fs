namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Core.Model

/// A crack tip, with the shape whose first or last corner it is.
[<NoEquality; NoComparison>]
type internal CrackEnd =
    {
        Shape: int
        IsLast: bool
        At: Point
        Ahead: Point
        Factors: float * float
        /// The K that drives it, and how far that may be off.
        Drive: float
        Doubt: float
        /// The angle by which it turns next.
        Turn: float
    }

    member tip.Heading: Point = cos tip.Turn * tip.Ahead + sin tip.Turn * Point.Axis(2).Cross tip.Ahead

/// Plane shapes at one step of growth.
[<NoEquality; NoComparison>]
type internal GrownShapes = { Shapes: Shape[]; Ends: CrackEnd[]; Solution: Solution }

/// Lets the cracks among some plane shapes grow in the direction of the greatest hoop stress, after Erdogan and Sih.
module internal TipGrowth =
    let private turn (k1: float, k2: float) : float =
        if k2 = 0.0 then 0.0 else -2.0 * atan2 (2.0 * k2) (k1 + sqrt (k1 * k1 + 8.0 * k2 * k2))

    /// sqrt(2π r) σθθ in that direction; zero for a tip that is pressed shut.
    let drive (k1: float, k2: float) : float =
        let half = 0.5 * turn (k1, k2)
        if k1 < -1e-3 * abs k2 then 0.0 else cos half * cos half * (k1 * cos half - 3.0 * k2 * sin half)

    let private endsOf (reversal: float) (shapes: Shape[]) (solution: Solution) : CrackEnd[] =
        let slack, materials = solution.Function.Model.Mesh.Slack, solution.Function.Model.Setup.Materials

        let isWhole (tip: CrackTip) =
            let across = (100.0 * slack) * Point.Axis(2).Cross tip.Field.Value.Ahead

            [ tip.At + across; tip.At - across ]
            |> List.forall (fun at -> Locator.Of(solution.Function.Model.Mesh).Find at >= 0)

        let isShut (tip: CrackTip) = solution.Problem.Closure.IsAlways && fst tip.Field.Value.Factors = 0.0

        let doubtAt (at: Point) =
            solution.Estimate
            |> Option.bind (fun estimate ->
                List.zip solution.Singularities estimate.Singularities |> List.tryFind (fun (own, _) -> own.At = at))
            |> Option.bind (snd >> _.StressIntensity)
            |> Option.fold (fun _ (first, second) -> max first second) 0.0

        [| for i, shape in Array.indexed shapes do
               match shape.Kind with
               | ShapeKind.Path way when shape.Role = Role.Crack ->
                   for isLast, corner in [ false, way[0]; true, Array.last way ] do
                       for tip in
                           solution.CrackTips
                           |> List.filter (fun tip ->
                               match corner with
                               | Waypoint.Corner at -> (tip.At - at).Length <= slack
                               | _ -> false) do
                           let cells = Sites.verticesAt solution.Function.Model.Mesh tip.At |> Array.map snd

                           if tip.Field.IsNone then
                               Code.CannotGrow.Fail
                                   $"""The crack tip at {tip.At.Show 2} has no K, so it cannot grow: {defaultArg tip.Reason "it is not in an elastic body"}."""
                           elif not (isWhole tip) then
                               Code.CannotGrow.Fail
                                   $"The crack tip at {tip.At.Show 2} lies on a line of symmetry, whose support does not move with the tip. Model both sides of the crack."
                           elif
                               (tip.TStress.IsNone && not (isShut tip))
                               || cells |> Array.exists (fun cell -> not (materials.Medium cell).IsIsotropicSolid)
                           then
                               Code.CannotGrow.Fail
                                   $"The crack tip at {tip.At.Show 2} lies in an anisotropic material or on an interface, where the greatest hoop stress does not give its direction. Cracks grow only within an isotropic material."

                           let given, previous = tip.Field.Value.Factors, way[if isLast then way.Length - 2 else 1]
                           let scaled (factor: float) = factor * fst given, factor * snd given
                           let factor = if drive (scaled -reversal) > drive given then -reversal else 1.0
                           let (k1, k2), doubt = scaled factor, abs factor * doubtAt tip.At

                           { Shape = i
                             IsLast = isLast
                             At = tip.At
                             Ahead =
                               match previous with
                               | Waypoint.Corner at -> (tip.At - at).Unit
                               | Waypoint.Via _ -> tip.Field.Value.Ahead
                             Factors = given
                             Drive = if isShut tip then 0.0 else drive (k1, k2)
                             Doubt = doubt
                             // A straight path may be unstable, and the error of K2 must not start it turning.
                             Turn =
                               if isShut tip || abs k2 <= max (2.0 * doubt) (1e-3 * abs k1) then 0.0 else turn (k1, k2) }
               | _ -> () |]

    /// How far a ray goes until it meets one of some segments, apart from those at its start.
    let private reach (start: Point, way: Point) (least: float) (segments: (Point * Point) seq) : float =
        let distanceTo (p: Point, q: Point) =
            let area = way.Cross(q - p).Z
            let t, s = (p - start).Cross(q - p).Z / area, (p - start).Cross(way).Z / area
            if t > least && s >= -1e-9 && s <= 1.0 + 1e-9 then t else infinity

        segments |> Seq.fold (fun nearest segment -> min nearest (distanceTo segment)) infinity

    let private extended (grown: Shape[]) (tip: CrackEnd, corner: Point) : Shape[] =
        match grown[tip.Shape].Kind with
        | ShapeKind.Path way ->
            let fromTip = if tip.IsLast then Array.rev way else way
            let rest = if tip.Turn = 0.0 && fromTip[1].IsCorner then fromTip[1..] else fromTip
            let longer = Array.append [| Waypoint.Corner corner |] rest

            Array.updateAt
                tip.Shape
                { grown[tip.Shape] with Kind = ShapeKind.Path(if tip.IsLast then Array.rev longer else longer) }
                grown
        | _ -> grown

    /// The length of a crack within the box of the body.
    let private lengthOf (body: Box) (shape: Shape) : float =
        let inside (Waypoint.Corner at | Waypoint.Via at) =
            Point(System.Math.Clamp(at.X, body.Min.X, body.Max.X), System.Math.Clamp(at.Y, body.Min.Y, body.Max.Y))

        match shape.Kind with
        | ShapeKind.Path way -> Array.map inside way |> Array.pairwise |> Array.sumBy (fun (a, b) -> (b - a).Length)
        | _ -> 0.0

    /// Tips whose K differ by less than is known of them grow alike, so that a symmetric crack stays so.
    let private placesOf (ends: CrackEnd[]) : GrowingPlace[] =
        let drives = ends |> Array.map _.Drive

        (ends, drives)
        ||> Array.map2 (fun tip own ->
            let alike = drives |> Array.filter (fun other -> abs (other - own) <= max (2.0 * tip.Doubt) (2e-4 * own))

            { At = tip.At
              K = (if own > 1e-3 * Array.max drives then Array.average alike else 0.0)
              Doubt = tip.Doubt
              Weight = 1.0 })

    /// The first stage. `meshOf` meshes shapes, and throws if it cannot. With `isFixed`, the tips advance as they are told;
    /// otherwise the change of their shares over the last step is carried on, which makes the steps of second order.
    let start
        (settings: Settings)
        (isFixed: bool, reversal: float)
        (shapes: Shape[])
        (meshOf: Shape[] -> Mesh)
        (problem: Problem)
        : GrowthStage<GrownShapes> =
        let solve (step: int) (grown: Shape[]) =
            let own = { settings with Progress = fun stage -> settings.Progress($"crack step {step}: " + stage) }
            let mesh = settings.Collectively(fun () -> meshOf grown)

            let solution =
                Adaptive.solve
                    own
                    { problem with Mesh = { mesh with Naming = { mesh.Naming with HasGrown = step > 0 } } }

            { Shapes = grown; Ends = endsOf reversal grown solution; Solution = solution }

        let rec stageOf (step: int, size: float) (last: (float[] * float) option) (cracks: GrownShapes) =
            let mesh, ends = cracks.Solution.Problem.Mesh, cracks.Ends
            let outlines = mesh.BoundaryFacets() |> Array.collect (mesh.Facet >> Facet.polyline >> Array.pairwise)
            let rooms = ends |> Array.map (fun tip -> reach (tip.At, tip.Heading) mesh.Slack outlines)

            let places, lengths =
                placesOf ends, ends |> Array.map (fun tip -> lengthOf mesh.Extent cracks.Shapes[tip.Shape])

            let greatest = (places |> Array.maxBy _.K).K

            let scale =
                Array.map2 (fun (own: GrowingPlace) length -> length * greatest / (own.K + 1e-300)) places lengths
                |> Array.min

            let advance (shares: float[]) (length: float) =
                let ahead =
                    match last with
                    | Some(before, earlier) when not isFixed ->
                        (shares, before)
                        ||> Array.map2 (fun now own ->
                            if now * own > 0.0 then now * (now / own) ** (0.5 * length / earlier) else now)
                    | _ -> shares

                let steps = ahead |> Array.map (fun own -> if own > 1e-3 then length * own / Array.max ahead else 0.0)
                let moving = Indices.where ends.Length (fun i -> steps[i] > 0.0)
                let wayOf (i: int) = ends[i].At, ends[i].At + steps[i] * ends[i].Heading

                let roomOf (i: int) =
                    min rooms[i] (reach (ends[i].At, ends[i].Heading) (1e-3 * steps[i]) (Seq.map wayOf moving))

                // A ligament of less than a fiftieth of the step counts as broken.
                match moving |> Array.tryFind (fun i -> roomOf i <= 1.02 * steps[i]) with
                | Some i ->
                    Error
                        { End = GrowthEnd.Through
                          Cause =
                            $"the tip at {ends[i].At.Show 2} would meet a boundary, a hole or a crack at {(ends[i].At + roomOf i * ends[i].Heading).Show 2}" }
                | None ->
                    GrowthSteps.attempt (fun () ->
                        match
                            solve
                                (step + 1)
                                (moving
                                 |> Array.map (fun i -> ends[i], snd (wayOf i))
                                 |> Array.fold extended cracks.Shapes)
                        with
                        | next when next.Ends.Length = ends.Length ->
                            Ok(stageOf (step + 1, size + Array.sum steps) (Some(shares, length)) next)
                        | _ -> Error { End = GrowthEnd.Through; Cause = "a tip would leave the body" })

            // The tip that will get there first, by the way of the fastest.
            let roomAt (speeds: float[]) =
                let toTip (i: int) (j: int) =
                    let way = ends[j].At - ends[i].At

                    if ends[i].Heading.Dot way > 0.7 * way.Length then
                        way.Length / (speeds[i] + speeds[j] + 1e-300)
                    else
                        infinity

                let timeOf (i: int) =
                    Array.init ends.Length (toTip i) |> Array.fold min (rooms[i] / (speeds[i] + 1e-300))

                Array.max speeds * Array.min (Array.init ends.Length timeOf)

            let turning =
                (ends, places) ||> Array.map2 (fun tip own -> abs tip.Turn * own.K / (greatest + 1e-300)) |> Array.max

            { Cracks = cracks
              Dimension = 2
              Places = places
              Size = size
              Scale = scale
              Stray = last |> Option.fold (fun _ (_, length) -> 0.5 * turning * length / scale) 0.0
              Room = roomAt
              Advance = advance }

        match solve 0 shapes with
        | { Ends = [||] } ->
            Code.CannotGrow.Fail
                "No crack among the shapes has a tip inside the body, so nothing can grow. Add a crack as a shape, with the body on both sides."
        | first ->
            let size =
                first.Ends
                |> Array.distinctBy _.Shape
                |> Array.sumBy (fun tip -> lengthOf first.Solution.Problem.Mesh.Extent shapes[tip.Shape])

            stageOf (0, size) None first
