namespace Sbfem.Core

open System
open System.Collections.Generic
open Sbfem.Core.Solving

/// Why the stress or the flux has no limit at a place.
type SingularCause =
    /// A sharp re-entrant corner or edge. A fillet removes it.
    | Notch = 0
    /// A support, or a prescribed value, ends or jumps.
    | Support = 1
    /// A load ends or jumps.
    | Load = 2
    /// Materials meet each other at a corner, or meet the surface.
    | Junction = 3
    /// A crack's tip or front, or the end of an inner line.
    | Crack = 4
    /// A load or a support on no area.
    | Point = 5

/// An edge of one skin facet; in 2D, one of its ends.
[<Struct>]
type internal SkinEdge = { Facet: int; Edge: int }

/// Where two facets of a skin meet.
[<NoEquality; NoComparison>]
type internal Crease =
    {
        Sides: SkinEdge[]
        /// The body's angle between them.
        Angle: float
        /// By how much the facets miss a smooth surface that they stand for, as an angle.
        Kink: float
        Cause: SingularCause option
        /// Whether the stress only jumps there, and stays finite.
        IsBounded: bool
    }

/// Finds the creases of a skin, and tells which are singular. The criteria are those of a wedge (Williams, 1952).
module internal Creases =
    let private degree: float = Math.PI / 180.0

    let private referenceEnds (facet: SkinFacet) (edge: int) : int * int =
        edge, (if facet.Corners.Length = 2 then edge else (edge + 1) % facet.Corners.Length)

    let ends (facets: SkinFacet[]) (side: SkinEdge) : int64 * int64 =
        let facet = facets[side.Facet]
        let first, last = referenceEnds facet side.Edge
        facet.Corners[first], facet.Corners[last]

    /// The point at a share of the way along an edge, and the direction into its facet at right angles to the edge.
    let along (facets: SkinFacet[]) (side: SkinEdge) (share: float) : SkinPoint * Point =
        let facet = facets[side.Facet]
        let corners, (first, last) = Facet.referenceCorners facet.Corners.Length, referenceEnds facet side.Edge
        let way = corners[last] - corners[first]
        let frame = facet.Shape.Frame(corners[first].X + share * way.X, corners[first].Y + share * way.Y)

        { At = frame.At; Normal = frame.Normal.Unit; Facet = side.Facet },
        if corners.Length = 2 then
            float (1 - 2 * side.Edge) * frame.S.Unit
        else
            frame.Normal.Cross(way.X * frame.S + way.Y * frame.T).Unit

    /// Loads that no one stress can give on both sides. Also says whether only the normal tractions are at fault.
    let private mismatch
        (physics: Physics)
        (f: SkinFacet, n: Point)
        (g: SkinFacet, m: Point)
        (angle: float)
        : bool option =
        let a, b = f.Load - f.Pressure * n, g.Load - g.Pressure * m
        let isFlat, size = angle > 135.0 * degree, 0.02 * max a.Length b.Length
        let shear (traction: Point) (normal: Point) = traction - traction.Dot normal * normal

        if f.HasEntriesOf g then
            None
        elif f.IsYielding || g.IsYielding then
            (if isFlat then Some false else None)
        elif not physics.IsElastic then
            (if isFlat && (a - b).Length > size then Some false else None)
        elif
            abs ((shear a n).Dot m - (shear b m).Dot n) > size || (isFlat && (shear a n - shear b m).Length > size)
        then
            Some false
        elif abs (a.Dot m - b.Dot n) > 5.0 * size then
            Some true
        else
            None

    /// `slight` is the least bend that counts as a corner. `jumps` says whether prescribed values jump between the two.
    let private classify
        (physics: Physics)
        (slight: float, jumps: bool)
        (f: SkinFacet, n: Point)
        (g: SkinFacet, m: Point)
        (angle: float)
        : (SingularCause * bool) option =
        let unbounded (cause: SingularCause) (isSingular: bool) = if isSingular then Some(cause, false) else None
        let isBent, isSquare = abs (angle - Math.PI) > slight, abs (angle - 90.0 * degree) < 0.5 * slight
        let isObtuse = angle > 90.0 * degree && not isSquare
        let isClamped (facet: SkinFacet) = facet.Held = physics.Components

        if f.IsAxis || g.IsAxis then
            unbounded SingularCause.Notch (isObtuse && f.IsAxis <> g.IsAxis)
        elif angle > 350.0 * degree || (f.IsMirror <> g.IsMirror && not isBent && f.Held + g.Held <= 1) then
            Some(SingularCause.Crack, false)
        elif f.IsInner <> g.IsInner then
            unbounded SingularCause.Junction (not (isSquare && (f.IsMirror || g.IsMirror || not physics.IsElastic)))
        elif f.IsInner then
            unbounded SingularCause.Junction (isBent || not (f.HasEntriesOf g))
        elif jumps then
            Some(SingularCause.Support, false)
        elif f.IsMirror || g.IsMirror then
            unbounded SingularCause.Support (isObtuse && (isBent || not (f.IsMirror && g.IsMirror)))
        elif f.Held <> g.Held then
            let isSharpEnough =
                physics.IsElastic && f.Contracts && (isClamped f || isClamped g) && angle > 55.0 * degree

            unbounded SingularCause.Support (isObtuse || isSharpEnough)
        elif angle > Math.PI + slight then
            Some(SingularCause.Notch, false)
        elif f.Held > 0 then
            None
        else
            mismatch physics (f, n) (g, m) angle |> Option.map (fun isBounded -> SingularCause.Load, isBounded)

    /// The sides at each edge, in pairs that enclose one material.
    let private pairs (facets: SkinFacet[]) : SkinEdge[][] =
        let sides =
            [| for f in 0 .. facets.Length - 1 do
                   for e in 0 .. facets[f].Corners.Length - 1 -> { Facet = f; Edge = e } |]

        let known = LongMap sides.Length

        let edgeOf =
            sides
            |> Array.map (fun side ->
                let a, b = ends facets side in known.GetOrAdd(Hash.mix a + Hash.mix b, known.Count))

        let byEdge = Lists.GroupBy(edgeOf, known.Count)

        [| for edge in 0 .. byEdge.Count - 1 do
               match byEdge.Copy edge |> Array.map (Array.get sides) with
               | [| _; _ |] as two -> two
               | several ->
                   for _, own in several |> Array.groupBy (fun side -> facets[side.Facet].Material) do
                       // Of the four sides of an inner sheet, those on one side run along the edge in opposite ways.
                       let forward, backward =
                           own
                           |> Array.partition (fun side ->
                               if facets[side.Facet].Corners.Length = 2 then
                                   side.Edge = 0
                               else
                                   (ends facets side ||> (<)))

                       for side in (if backward.Length > 0 then forward else [||]) do
                           let here, way = along facets side 0.5

                           let opening (other: SkinEdge) =
                               let away = snd (along facets other 0.5)
                               (atan2 -(away.Dot here.Normal) (away.Dot way) + Math.Tau - 1e-6) % Math.Tau

                           [| side; Array.minBy opening backward |] |]

    /// `isMade` says that the facets follow the true surface, so that even a slight bend is meant.
    let find (physics: Physics) (isMade: bool) (isJump: Point -> bool) (facets: SkinFacet[]) : Crease[] =
        pairs facets
        |> Array.map (fun sides ->
            let (first, _), (second, away) = along facets sides[0] 0.5, along facets sides[1] 0.5
            let f, g = facets[first.Facet], facets[second.Facet]
            let turn = atan2 (first.Normal.Cross second.Normal).Length (first.Normal.Dot second.Normal)
            let isOneFace = f.Face <> 0L && f.Face = g.Face && turn < 45.0 * degree

            let angle =
                if isOneFace || not (turn > 0.0) then Math.PI
                elif turn > 3.14 || first.Normal.Dot away > 0.0 then Math.PI + turn
                else Math.PI - turn

            let jumps =
                f.Held > 0 && g.Held > 0 && not (f.HasEntriesOf g) && isJump (fst (along facets sides[0] 0.0)).At

            let slight = (if isMade then 3.0 else 20.0) * degree
            let found = classify physics (slight, jumps) (f, first.Normal) (g, second.Normal) angle

            { Sides = sides
              Angle = if abs (angle - Math.PI) > slight then angle else Math.PI
              Kink = if abs (angle - Math.PI) > slight || not (turn > 0.0) then 0.0 else turn
              Cause = Option.map fst found
              IsBounded = found |> Option.exists snd })

    /// Numbers the smooth surfaces: the facets that are joined without a bend, and are alike in all else.
    let surfaces (facets: SkinFacet[]) (creases: Crease[]) : int[] * int =
        let sets = UnionFind facets.Length

        let isFlat =
            facets
            |> Array.map (fun { Shape = shape } ->
                let normal = shape.Middle.Normal.Unit
                shape.Bulges |> Array.forall (fun bulge -> abs (bulge.Dot normal) < 1e-7 * shape.Width))

        for crease in creases do
            let a, b = crease.Sides[0].Facet, crease.Sides[1].Facet
            let f, g = facets[a], facets[b]
            let isOneShape = if f.Face <> 0L then f.Face = g.Face || (isFlat[a] && isFlat[b]) else isFlat[a] = isFlat[b]

            if
                crease.Angle = Math.PI && crease.Cause.IsNone && isOneShape && f.HasEntriesOf g && f.IsInner = g.IsInner
            then
                sets.Union(a, b)

        sets.Labels()

    /// The tips of conical holes, as a drill leaves them. No crease leads to such a tip.
    let coneTips (facets: SkinFacet[]) (creases: Crease[]) : (int64 * Point)[] =
        let onCreases = HashSet<int64>()

        for crease in creases |> Array.filter (fun crease -> crease.Angle <> Math.PI && crease.Cause.IsSome) do
            let a, b = ends facets crease.Sides[0]
            onCreases.UnionWith [ a; b ]

        [| for f in 0 .. facets.Length - 1 do
               for edge in
                   0 .. (if facets[f].Shape.IsCurved && facets[f].Face <> 0L then facets[f].Corners.Length - 1 else -1) do
                   if not (onCreases.Contains facets[f].Corners[edge]) then
                       facets[f].Corners[edge], { Facet = f; Edge = edge } |]
        |> Array.groupBy fst
        |> Array.choose (fun (key, around) ->
            let tip = facets[(snd around[0]).Facet].Shape.Corner (snd around[0]).Edge
            let near = around |> Array.map (fun (_, side) -> fst (along facets side 0.02))
            let axis = (near |> Array.sumBy _.Normal).Unit

            if near.Length > 2 && near |> Array.forall (fun point -> (point.At - tip).Unit.Dot axis > 0.15) then
                Some(key, tip)
            else
                None)
