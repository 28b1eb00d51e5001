namespace Sbfem.Core.Meshes

open System.Collections.Generic
open Sbfem.Core

/// How a point lies to the nearest front, and the length that edges should have there.
[<Struct; NoEquality; NoComparison>]
type internal FrontBearing =
    {
        Size: float
        /// The front's curve; -1 for a point far from it.
        Curve: int
        /// The way from the front to the point, in space and in the front's axes; and the front's direction.
        Outward: Point
        Across: Point
        Along: Point
    }

    member bearing.IsOnFront: bool = bearing.Across.Length < 1e-3 * bearing.Size

/// How a vertex may move: within a guide, and toward which of its neighbours.
[<NoEquality; NoComparison>]
type private Freedom = { Guide: Guide; Toward: int[] }

/// Makes the tetrahedra about a cut few and well shaped, by collapses, swaps and moves. The body, its inner borders and
/// its cracks stay as they are. `isPinned` gives the places that must
/// keep their vertices and edges.
[<Sealed>]
type internal TetImprovement(work: Work, body: CrackedBody, bearingAt: Point -> FrontBearing, isPinned: Point -> bool) =
    let complex, patches = body.Complex, body.Patches
    let qualities, bearings = Dictionary<int, float>(), Dictionary<int, FrontBearing>()

    /// A collapse may lower the quality to this.
    [<Literal>]
    let Fair = 0.2

    /// An edge with this sweep about a front counts as `Fair`.
    [<Literal>]
    let Widest = 1.4

    let bearingOf (v: int) : FrontBearing =
        if not (bearings.ContainsKey v) then bearings[v] <- bearingAt (complex.Point v)
        bearings[v]

    /// See `QuarterPoints.sweep`. An edge counts as it is seen from the nearest front, and from the corners on that.
    let sweepOf (corners: int[]) (a: int) (b: int) : float =
        let first, last = bearingOf a, bearingOf b

        if first.Curve < 0 || first.Curve <> last.Curve || first.IsOnFront || last.IsOnFront then
            0.0
        else
            let mutable most = QuarterPoints.sweep first.Across last.Across

            for v in corners do
                if (bearingOf v).IsOnFront then
                    let along = (bearingOf v).Along

                    most <-
                        max
                            most
                            (QuarterPoints.sweep
                                (along.Cross(complex.Point a - complex.Point v))
                                (along.Cross(complex.Point b - complex.Point v)))

            most

    /// 1 for a regular tetrahedron, and negative for one that is inside out.
    let straightQuality (v: int[]) : float =
        let a = complex.Point v[0]
        let x, y, z = complex.Point v[1] - a, complex.Point v[2] - a, complex.Point v[3] - a
        let squares = (x.Dot x + y.Dot y + z.Dot z + (x - y).Dot(x - y) + (y - z).Dot(y - z) + (z - x).Dot(z - x)) / 6.0
        sqrt 2.0 * x.Dot(y.Cross z) / (squares * sqrt squares)

    /// With the worst corner of the curved tetrahedron. That counts only in part, since inner edges can still be bent.
    let quality (bendOf: int -> int -> Point) (v: int[]) : float =
        let sweep = TetBasis.edges |> Array.fold (fun most ends -> max most (sweepOf v v[ends[0]] v[ends[1]])) 1e-3
        let straight, bends = straightQuality v, TetBasis.edges |> Array.map (fun ends -> bendOf v[ends[0]] v[ends[1]])

        if bends |> Array.forall (fun bend -> bend.Length = 0.0) then
            min straight (Fair * pown (Widest / sweep) 3)
        else
            let flat = Jacobian.Straight(Array.map complex.Point v)

            let atCorner (corner: int) =
                let add (j: Jacobian) (ends: int[]) (bend: Point) =
                    let other = if ends[0] = corner then ends[1] else ends[0]
                    let slope = if other = 0 then Point(-3.0, -3.0, -3.0) else 3.0 * Point.Axis(other - 1)

                    if ends[0] = corner || ends[1] = corner then
                        { AlongX = j.AlongX + slope.X * bend
                          AlongY = j.AlongY + slope.Y * bend
                          AlongZ = j.AlongZ + slope.Z * bend }
                    else
                        j

                (Array.fold2 add flat TetBasis.edges bends).Determinant

            let least = min (min (atCorner 0) (atCorner 1)) (min (atCorner 2) (atCorner 3))

            if flat.Determinant = 0.0 then
                0.0
            else
                min (min straight (Fair * pown (Widest / sweep) 3)) (least * straight / flat.Determinant)

    let qualityOf (t: int) : float =
        if not (qualities.ContainsKey t) then
            qualities[t] <- quality (fun a b -> body.Bend(a, b)) (complex.Vertices t)

        qualities[t]

    let worstOf (tets: int[]) : float = tets |> Array.fold (fun least t -> min least (qualityOf t)) 1.0

    /// An edge's length over the one that it should have.
    let excess (a: int) (b: int) : float =
        2.0 * (complex.Point a - complex.Point b).Length / ((bearingOf a).Size + (bearingOf b).Size)

    /// The quality of a change's worst tetrahedron, if that is above a level.
    let judge (level: float) (change: Restarring) : float option =
        if change.Tets |> Array.forall (fun (own, _) -> straightQuality own > level) && complex.IsManifold change then
            let made, laid, known = complex.FacesAfter change, complex.LinesAfter change, Dictionary<int, Point>()
            let isStaying (face: int[], _) = not (change.Entity |> Array.forall (fun v -> Array.contains v face))

            let fromApex (other: int) =
                let edge, fresh = [| change.Apex; other |], made |> Array.filter (fst >> Array.contains other)
                let curve = laid |> Array.tryFind (fst >> (=) other) |> Option.fold (fun _ -> snd) -1

                if fresh.Length > 0 then
                    let labels = Array.append fresh (Array.filter isStaying (complex.Faces edge)) |> Array.map snd

                    body.Offset(
                        body.GuideOf(labels, max curve (complex.Line(change.Apex, other))),
                        change.Apex,
                        other,
                        0.5
                    )
                elif (complex.Shell edge).Length > 0 then
                    body.Bend(change.Apex, other)
                else
                    Point.Zero

            let bendOf (a: int) (b: int) =
                if a = change.Apex || b = change.Apex then
                    let other = a + b - change.Apex
                    if not (known.ContainsKey other) then known[other] <- fromApex other
                    known[other]
                else
                    body.Bend(a, b)

            let worst =
                change.Tets
                |> Array.fold
                    (fun least (own, _) -> if least > level then min least (quality bendOf own) else least)
                    1.0

            // An edge that turns by over 50 degrees follows its surface too loosely.
            let isFollowed (KeyValue(other: int, bend: Point)) =
                bend.Length < 0.11 * (complex.Point other - complex.Point change.Apex).Length
                || not (made |> Array.exists (fst >> Array.contains other))

            if worst > level && Seq.forall isFollowed known then Some worst else None
        else
            None

    let kindsOf (faces: (int[] * FaceLabel)[]) : (int * int) list =
        List.sort
            [ for _, label in faces -> (if label.Facet < 0 then -1 else patches.PatchOf label.Facet), label.Crack ]

    let isRidge (kinds: (int * int) list) : bool =
        match kinds with
        | [] -> false
        | [ a; b ] -> a <> b
        | _ -> true

    /// None for a corner.
    let freedomOf (v: int) : Freedom option =
        let faces = complex.Faces [| v |]
        let at (other: int) = faces |> Array.filter (fst >> Array.contains other)
        let onFaces = faces |> Array.collect fst |> Array.distinct |> Array.filter ((<>) v)
        let kindAt (other: int) = kindsOf (at other), complex.Line(v, other)

        match onFaces |> Array.filter (at >> kindsOf >> isRidge) with
        | _ when patches.IsKink v || isPinned (complex.Point v) -> None
        | [||] when faces.Length = 0 -> Some { Guide = body.GuideOf([], -1); Toward = complex.Link [| v |] }
        | [||] when (List.distinct (kindsOf faces)).Length = 1 ->
            Some { Guide = body.GuideOf(v, onFaces[0]); Toward = onFaces }
        | [| a; b |] when kindAt a = kindAt b -> Some { Guide = body.GuideOf(v, a); Toward = [| a; b |] }
        | _ -> None

    let commit (change: Restarring) : bool =
        body.Apply change
        complex.Shell [| change.Apex |] |> Array.iter (qualities.Remove >> ignore)
        true

    let collapse (v: int) (freedom: Freedom) : bool =
        let link, before = complex.Link [| v |], worstOf (complex.Shell [| v |])
        let longest = link |> Array.fold (fun most other -> max most (excess v other)) 0.0

        let isShortEnough (apex: int) (other: int) =
            let limit = if complex.Line(v, other) >= 0 then 1.25 else max 1.7 (1.05 * longest)
            other = apex || excess apex other < (if before < 0.03 then 1.3 * limit else limit)

        let attempt (apex: int) =
            let change = complex.Restar([| v |], apex)
            // An edge of next to no length must go, even if other slivers are still about it.
            let level = if excess v apex < 0.15 && before > 0.0 then 0.5 * before else min Fair before
            (judge level change).IsSome && commit change

        freedom.Toward
        |> Array.filter (fun apex -> (excess v apex < 1.1 || before < Fair) && Array.forall (isShortEnough apex) link)
        |> Array.sortBy (excess v)
        |> Array.exists attempt

    let swap (entity: int[]) : bool =
        let faces, before = complex.Faces entity, worstOf (complex.Shell entity)

        let apexes =
            if isRidge (kindsOf faces) || entity |> Array.forall (complex.Point >> isPinned) then [||]
            elif faces.Length = 0 then complex.Link entity
            else Array.except entity (fst faces[0])

        let better (best: (Restarring * float) option) (apex: int) =
            let change = complex.Restar(entity, apex)
            let level = best |> Option.fold (fun _ -> snd) (before + 0.03 * abs before + 1e-12)
            judge level change |> Option.map (fun found -> change, found) |> Option.orElse best

        Array.fold better None apexes |> Option.exists (fst >> commit)

    /// Toward the middle of its neighbours; and for a poor tetrahedron also away from the face opposite.
    let move (v: int) (freedom: Freedom) : bool =
        let here, ball = complex.Point v, complex.Shell [| v |]
        let before, worst = worstOf ball, complex.Vertices(Array.minBy qualityOf ball)
        let weightOf (other: int) = excess v other / (complex.Point other - here).Length

        let middle =
            (freedom.Toward |> Array.sumBy (fun other -> weightOf other * (complex.Point other - here)))
            / Array.sumBy weightOf freedom.Toward

        let place = System.Array.IndexOf(worst, v)
        let face = Array.map complex.Point (Array.removeAt place worst)
        let area = (if place % 2 = 0 then -1.0 else 1.0) * (face[1] - face[0]).Cross(face[2] - face[0])
        let away = area / sqrt area.Length

        let attempt (step: Point) =
            let change = complex.Restar([| v |], complex.AddPoint(body.Settle(freedom.Guide, here + step, step.Length)))
            (judge (before + 0.02 * abs before + 1e-12) change).IsSome && commit change

        [ middle; 0.4 * middle; if before < 0.3 then yield! [ 0.25 * away; 0.08 * away; 0.02 * away ] ]
        |> List.exists (fun step -> step.IsFinite && step.Length > 0.0 && attempt step)

    /// Splits an edge that goes too far round a front, at a point that is no nearer to the front than need be.
    let widen (a: int, b: int) : bool =
        let first, last, before = bearingOf a, bearingOf b, worstOf (complex.Shell [| a; b |])
        let near, far = sqrt first.Across.Length, sqrt last.Across.Length
        let middle = complex.Point a + (near / (near + far)) * (complex.Point b - complex.Point a)
        let there = bearingAt middle
        let outward = (near * far / there.Across.Length - 1.0) * there.Outward

        let attempt (share: float) =
            let at =
                body.Settle(
                    body.GuideOf(a, b),
                    middle + share * outward,
                    0.3 * (complex.Point b - complex.Point a).Length
                )

            let change = complex.Restar([| a; b |], complex.AddPoint at)
            (judge (min 0.08 before) change).IsSome && commit change

        List.exists attempt [ 0.7; 0.35; 0.0 ]

    /// Works on the vertices that are `isLoose`, and on their tetrahedra.
    member _.Run(isLoose: int -> bool) : unit =
        let sweep (isWanted: int -> bool) (act: int -> Freedom -> bool) =
            work.Check()

            Indices.where complex.PointCount (fun v -> complex.IsUsed v && isLoose v)
            |> Array.filter (fun v -> complex.IsUsed v && isWanted v && freedomOf v |> Option.exists (act v))
            |> Array.length

        let isBelow (level: float) (v: int) = worstOf (complex.Shell [| v |]) < level

        let swaps (level: float) =
            let isPoor (t: int) = Array.exists isLoose (complex.Vertices t) && qualityOf t < level

            complex.Living()
            |> Array.filter (fun t ->
                isPoor t
                && TetBasis.vertices[TetBasis.FirstEdge .. TetBasis.FirstFace + 3]
                   |> Array.exists (Array.map (Array.get (complex.Vertices t)) >> swap))
            |> Array.length

        let isTiny (v: int) = complex.Link [| v |] |> Array.exists (fun other -> excess v other < 0.3)
        sweep isTiny collapse |> ignore

        let splits () =
            [| for t in complex.Living() do
                   for ends in TetBasis.edges do
                       let a, b = complex.Vertices(t)[ends[0]], complex.Vertices(t)[ends[1]]

                       if (isLoose a || isLoose b) && sweepOf (complex.Vertices t) a b > 1.1 * Widest then
                           min a b, max a b |]
            |> Array.distinct
            |> Array.sortByDescending (fun (a, b) -> sweepOf [||] a b)
            |> Array.filter (fun (a, b) -> (complex.Shell [| a; b |]).Length > 0 && widen (a, b))
            |> Array.length

        for round in 1..4 do
            ignore (
                sweep (fun _ -> true) collapse
                + swaps 0.3
                + (if round > 1 then splits () else 0)
                + sweep (isBelow 0.45) move
            )

        let rec mend (left: int) =
            if left > 0 && sweep (isBelow 0.1) collapse + swaps 0.15 + sweep (isBelow 0.15) move > 0 then
                mend (left - 1)

        mend 8
