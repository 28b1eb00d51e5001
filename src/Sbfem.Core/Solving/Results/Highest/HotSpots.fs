namespace Sbfem.Core.Solving

open System
open Sbfem.Core
open Sbfem.Core.Model

/// A place on a singular edge, with the two points on the surface from which its structural stress is extrapolated.
[<NoEquality; NoComparison>]
type internal HotSpot =
    {
        At: Point
        /// The wall's thickness, and whether the edge ends within that.
        Thickness: float
        IsAtEnd: bool
        Near: SkinPoint
        Far: SkinPoint
        /// False if the near point lies by a hole or a fillet, whose own peak would be extrapolated too.
        Extrapolates: bool
        /// Whether the stress only jumps at the edge, so that this is its true limit.
        IsBounded: bool
    }

    /// The weights of the values at the two points. The result is never below either value.
    member spot.Weights(near: float, far: float) : float * float =
        if far > near then 0.0, 1.0
        elif spot.Extrapolates then 5.0 / 3.0, -2.0 / 3.0
        else 1.0, 0.0

    member spot.Combine(near: float, far: float) : float =
        let a, b = spot.Weights(near, far)
        a * near + b * far

/// The singular places of a body, and the points near them at which stresses are read. The rule is that for the hot
/// spot of a weld (Niemi, Fricke and Maddox, "Structural Hot-Spot Stress Approach to Fatigue Analysis of Welded
/// Components", 2018): from 0.4 and 1.0 wall thicknesses away. All of this follows from the body's shape and conditions.
/// `points` are further singular points, and `carrying` the point entries that carry a load. Neither has a structural stress.
[<Sealed>]
type internal HotSpots(setup: Setup, jumps: Jump[], points: (SingularCause * Point)[], carrying: int seq) =
    let facets, slack = SkinFacet.gather setup, setup.Mesh.Slack
    let skin = Skin facets

    let creases =
        let places = Collections.Generic.HashSet(jumps |> Array.map _.At)
        Creases.find setup.Physics setup.Mesh.Naming.IsMade places.Contains facets |> PunchEdges.mark setup facets

    let surfaceOf, surfaceCount = Creases.surfaces facets creases

    let surfacesAlong (line: Point[]) : Set<int> =
        let rec gather (found: Set<int>) (at: Point) =
            match skin.Nearest(at, 1e3 * slack, fun f -> not (found.Contains surfaceOf[f])) with
            | Some near -> gather (found.Add surfaceOf[near.Facet]) at
            | None -> found

        PeakSearch.spread 16 [| 0 .. line.Length - 1 |]
        |> Array.map (Array.get line)
        |> Array.append [| line[0]; Array.last line |]
        |> Array.fold gather Set.empty

    let edges =
        // The edge of a punch is singular in the part under it too.
        let withOpposite (edge: SingularEdge) =
            let isPunch = edge.Stretches[0] |> Array.exists (fun (side, _, _) -> facets[side.Facet].MayTouch)

            let below (at: Point) =
                skin.Nearest(
                    at,
                    0.05 * setup.Mesh.Extent.Diameter,
                    fun f -> facets[f].MayTouch && not (edge.Touched.Contains surfaceOf[f])
                )

            if isPunch then
                { edge with
                    Touched =
                        edge.Touched
                        + Set
                            [ for found in Option.toList (below edge.Line[edge.Line.Length / 2]) ->
                                  surfaceOf[found.Facet] ] }
            else
                edge

        let ofSkin = SingularEdges.find facets creases surfaceOf |> Array.map withOpposite
        let isNew (_, at: Point) = ofSkin |> Array.forall (fun edge -> not (edge.IsWithin(at, slack)))

        Array.concat
            [ ofSkin
              Creases.coneTips facets creases
              |> Array.map (fun (key, at) -> SingularEdges.ofPoint SingularCause.Notch at [| key |])
              points |> Array.filter isNew |> Array.map (fun (cause, at) -> SingularEdges.ofPoint cause at [||])
              [| for entry in carrying do
                     for at in setup.Spots[entry].Places -> [| at |]
                     yield! Sites.chained slack setup.Spots[entry].Edges |]
              |> Array.distinctBy (fun line -> line[0], Array.last line)
              |> Array.map (fun line -> { SingularEdges.ofLine line with Touched = surfacesAlong line }) ]

    /// The sides of edges on each surface, as 2 × edge + side.
    let sidesOn =
        Lists.GroupBy(
            edges |> Array.collect (fun edge -> if edge.HasStructuralStress then edge.Surfaces else [| -1; -1 |]),
            surfaceCount
        )

    /// A length and a middle of the body that do not depend on the frame.
    let scale, middle =
        let measures =
            facets
            |> Array.map _.Shape.Middle.Normal.Length
            |> Array.mapi (fun f own -> if facets[f].Corners.Length = 3 then 0.5 * own else own)

        let total = Array.sum measures + 1e-300

        (if setup.Mesh.Dim = 2 then 0.25 * total else sqrt total),
        Array.fold2
            (fun sum (facet: SkinFacet) measure -> sum + (measure / total) * facet.Shape.Middle.At)
            Point.Zero
            facets
            measures

    /// A step along a surface, and the direction after it; or how far it came before the surface ended.
    let step (here: SkinPoint, way: Point) (length: float) : Result<SkinPoint * Point, float> =
        let target = here.At + length * way

        match skin.Nearest(target, 1.1 * length, fun f -> surfaceOf[f] = surfaceOf[here.Facet]) with
        | Some there ->
            let rest = target - there.At

            if (rest - rest.Dot there.Normal * there.Normal).Length < 0.02 * length then
                Ok(there, (way - way.Dot there.Normal * there.Normal).Unit)
            else
                Error(max 0.0 ((there.At - here.At).Dot way))
        | None -> Error 0.0

    /// The points after each of some steps, as far as the surface goes.
    let rec walk (start: SkinPoint * Point) (lengths: float list) : SkinPoint list =
        match List.tryHead lengths |> Option.map (step start) with
        | Some(Ok next) -> fst next :: walk next lengths.Tail
        | _ -> []

    /// The wall's thickness beside a point of an edge. It is at most half the way to the end of the surface, and at
    /// most the way over which the surface turns by 30 degrees.
    let thicknessAt (start: SkinPoint * Point) : float =
        let rec march (here: SkinPoint * Point) (gone: float) (limit: float) =
            let next = min (max (5e-4 * scale) (1.7 * gone)) (2.0 * limit)

            match step here (next - gone) with
            | Error more -> min limit (0.5 * (gone + more))
            | Ok(there, way) ->
                let turn = acos (min 1.0 (there.Normal.Dot (fst start).Normal)) / (Math.PI / 6.0)

                let wall =
                    if limit = infinity then
                        skin.Thickness(there, next) |> Option.fold (fun _ -> max gone) limit
                    else
                        limit

                if turn > 1.0 then min wall (next / turn)
                elif next >= 2.0 * wall || next > 1e3 * scale then min wall next
                else march (there, way) next wall

        march start 0.0 infinity

    /// Shares of an edge's length. Those of a loop start where it is farthest from the body's middle.
    let shifted (edge: SingularEdge) (shares: float[]) : float[] =
        if edge.IsClosed then
            let farthest = [| 0 .. edge.Line.Length - 1 |] |> Array.maxBy (fun i -> (edge.Line[i] - middle).Length)
            shares |> Array.map (fun share -> (share + edge.Lengths[farthest] / edge.Length) % 1.0)
        elif edge.Length = 0.0 then
            [| 0.0 |]
        else
            shares

    /// In elasticity a held side has none, unless both are.
    let isRead (edge: SingularEdge) (side: int) : bool =
        let isHeld (own: int) =
            let first, _, _ = edge.Stretches[0][own]
            let f = first.Facet
            facets[f].IsAxis || (setup.Physics.IsElastic && (facets[f].Held > 0 || facets[f].IsMirror))

        edge.HasStructuralStress && (not (isHeld side) || (isHeld (1 - side) && not setup.IsAxisymmetric))

    /// For each side, the median along its edge; 0 if it has none. Where the stress only jumps, it is read much closer.
    let thicknesses: Lazy<float>[] =
        Array.init (2 * edges.Length) (fun i ->
            lazy
                (let edge = edges[i / 2]

                 if isRead edge (i % 2) then
                     let all =
                         shifted edge [| 0.1; 0.3; 0.5; 0.7; 0.9 |]
                         |> Array.map (SingularEdges.at facets edge (i % 2) >> thicknessAt)

                     (Array.sort all)[all.Length / 2] * (if edge.IsBounded then 0.1 else 1.0)
                 else
                     0.0))

    /// Within this distance of an edge, stresses off its two sides are its own.
    let reachOf (e: int) : float =
        match [ thicknesses[2 * e].Value; thicknesses[2 * e + 1].Value ] |> List.filter ((<) 0.0) with
        // The faces of a crack cannot touch within the tiny open cell at its tip, which disturbs the stress about it.
        | [] when edges[e].Length = 0.0 && edges[e].Stretches.Length > 0 ->
            let side, _, _ = edges[e].Stretches[0][0]
            let f = facets[side.Facet].Facet
            if setup.MayClose f then 0.5 * setup.Touching.Value.Mesh.Facet(setup.TouchingRoot f).Width else 0.0
        | [] -> 0.0
        | own -> 0.4 * min (List.min own) (if edges[e].Length > 0.0 then edges[e].Length else infinity)

    let nearest (point: Point) : (int * Point) option =
        let mutable best = None
        let mutable least = infinity

        for e in 0 .. edges.Length - 1 do
            if best.IsNone || edges[e].Box.Grown(least).Contains point then
                let at = edges[e].NearestTo point

                if (at - point).Length < least then
                    best <- Some(e, at)
                    least <- (at - point).Length

        best

    /// `surface` is -1 inside the body. Only a `share` of each edge's reach counts, and edge `but` not at all.
    let isShaded (share: float) (but: int) (point: Point) (surface: int) : bool =
        (surface >= 0
         && sidesOn.Copy surface
            |> Array.exists (fun i ->
                i / 2 <> but
                && edges[i / 2]
                    .IsWithin(
                        point,
                        share * (if thicknesses[i].Value > 0.0 then 0.4 * thicknesses[i].Value else reachOf (i / 2))
                    )))
        || nearest point
           |> Option.exists (fun (e, at) ->
               e <> but
               && (surface < 0 || edges[e].Touched.Contains surface || edges[e].Touched.IsEmpty)
               && (at - point).Length < max slack (share * reachOf e))

    let spotAt (e: int) (side: int) (share: float) : HotSpot option =
        let edge, thickness = edges[e], thicknesses[2 * e + side].Value
        let start = SingularEdges.at facets edge side share
        let isClear (point: SkinPoint) = not (isShaded 0.97 e point.At edge.Surfaces[side])

        match walk start [ 0.4 * thickness; 0.6 * thickness ] with
        | [ near; far ] when isClear near && isClear far ->
            Some
                { At = (fst start).At
                  Thickness = thickness
                  IsAtEnd = not edge.IsClosed && min share (1.0 - share) * edge.Length < thickness
                  Near = near
                  Far = far
                  IsBounded = edge.IsBounded
                  Extrapolates =
                    skin.Nearest(near.At, 0.2 * thickness, fun f -> not (edge.Touched.Contains surfaceOf[f])).IsNone }
        | _ -> None

    let spots: Lazy<Lazy<HotSpot option>[]>[] =
        Array.init (2 * edges.Length) (fun i ->
            lazy
                (let edge, thickness = edges[i / 2], thicknesses[i].Value

                 let count =
                     2 * int (Math.Clamp(1.03 * edge.Length / thickness, (if edge.IsClosed then 32.0 else 8.0), 96.0))

                 if thickness > slack then
                     shifted
                         edge
                         (Array.init (count + 1) (fun k -> Math.Clamp(float k / float count, 1e-6, 1.0 - 1e-6)))
                     |> Array.map (fun share -> lazy (spotAt (i / 2) (i % 2) share))
                 else
                     [||]))

    let numbers = lazy (dict [ for f in 0 .. facets.Length - 1 -> struct (facets[f].Facet, facets[f].Cell), f ])

    let kinks =
        lazy
            (let most = Array.zeroCreate setup.Mesh.CellCount

             for crease in creases do
                 for side in crease.Sides do
                     most[facets[side.Facet].Cell] <- max most[facets[side.Facet].Cell] crease.Kink

             most)

    /// The relative error of the stress in a cell of the whole mesh that comes from its facets missing their surface.
    /// A surface that was inferred from vertices may have a wrong curvature, of which its kinks show only a small part.
    member _.ShapeError(cell: int) : float =
        (if setup.Mesh.Naming.HasRestoredCurves then 8.0 else 1.0) * kinks.Value[cell]

    /// Whether an edge is one of the facets that an entry governs.
    member _.Borders(edge: int, entry: int) : bool =
        edges[edge].Stretches[0] |> Array.exists (fun (side, _, _) -> Array.contains entry facets[side.Facet].Entries)

    member _.Dimension: int = setup.Mesh.Dim
    member _.Skin: Skin = skin
    member _.Edges: SingularEdge[] = edges
    member _.SurfaceOf(skinFacet: int) : int = surfaceOf[skinFacet]

    /// The surface of a facet of the whole mesh as one of its cells sees it; -1 if it is not on the skin.
    member _.SurfaceAt(facet: int, cell: int) : int =
        match numbers.Value.TryGetValue(struct (facet, cell)) with
        | true, f -> surfaceOf[f]
        | _ -> -1

    /// Its number on the skin, which it must be on.
    member _.SkinFacetAt(facet: int, cell: int) : int = numbers.Value[struct (facet, cell)]

    /// The side of the nearest edge, as 2 × edge + side, if a point of a surface lies within `reach` or two wall
    /// thicknesses of that. It is the side that is read, and of two such the one on that surface.
    member _.SideBeside(point: Point, surface: int, reach: float) : int option =
        nearest point
        |> Option.bind (fun (e, at) ->
            [ 2 * e; 2 * e + 1 ]
            |> List.filter (fun i -> thicknesses[i].Value > 0.0)
            |> List.sortBy (fun i -> edges[e].Surfaces[i % 2] <> surface)
            |> List.tryFind (fun i -> (at - point).Length < max reach (2.0 * thicknesses[i].Value)))

    member _.Thickness(side: int) : float = thicknesses[side].Value

    member _.Walk(start: SkinPoint, way: Point, lengths: float list) : SkinPoint list = walk (start, way) lengths

    /// The hot spots along one side of an edge, in order. None where the surface is too short, or another edge too near.
    member _.Along(edge: int, side: int) : Lazy<HotSpot option>[] = spots[2 * edge + side].Value

    /// The nearest singular edge, and its nearest point.
    member _.NearestEdge(point: Point) : (int * Point) option = nearest point

    /// Whether a point of a surface, or with -1 of the interior, is so near a singular edge that the structural stress
    /// stands for it. A surface that does not touch the edge, such as that of a hole, is never so near.
    member _.IsShaded(point: Point, surface: int) : bool = isShaded 1.0 -1 point surface
