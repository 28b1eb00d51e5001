namespace Sbfem.Core.Meshes

open System.Collections.Generic
open Sbfem.Core

/// What an edge or a point must stay on.
[<Struct>]
type internal Guide =
    {
        /// The patch of each facet at the edge, ascending.
        Patches: int list
        /// The crack whose plane it lies in, and the curve of an outline that it follows; or -1.
        Crack: int
        Curve: int
    }

/// Tetrahedra with the true surfaces of their body and their cracks. An edge or a face that has not changed keeps its
/// curve from `first`. A new one follows the surface that it lies on, or else is straight.
[<Sealed>]
type internal CrackedBody(first: TetMesh, complex: TetComplex, patches: SurfacePatches, outlines: CrackOutline[]) =
    let curves = outlines |> Array.collect _.Curves
    let nodes = TetInterpolation.OnFace CrackedBody.Degree

    /// The places of an entity's functions among those of the face 0, 1, 2.
    let placesOf (entity: int) : int[] =
        let functions = TetBasis.onFace 3 CrackedBody.Degree
        Indices.where functions.Length (fun i -> TetBasis.modes[functions[i]].Entity = entity)

    let edgePlaces, facePlaces = placesOf TetBasis.FirstEdge, placesOf (TetBasis.FirstFace + 3)

    /// The coefficients of the edges and faces of the first tetrahedra, by `Soup.keyOf`.
    let kept = Dictionary<int64, Point[]>()

    /// How far the middle of each edge stands off its chord.
    let bends = Dictionary<int64, Point>()

    do
        for tet in first.Tets do
            for entity in TetBasis.FirstEdge .. TetBasis.FirstFace + 3 do
                let key = Soup.keyOf (Array.map (Array.get tet.Vertices) TetBasis.vertices[entity])

                if not (kept.ContainsKey key) || kept[key].Length = 0 then
                    kept[key] <-
                        Indices.where tet.Shape.Length (fun i -> TetBasis.modes[i].Entity = entity)
                        |> Array.map (Array.get tet.Shape)

    /// The nearest point that lies in all planes. One that is nearly parallel to those before it is left out.
    let meeting (planes: Plane list) (point: Point) : Point =
        let step (at: Point, known: Point list) (plane: Plane) =
            let way = known |> List.fold (fun (rest: Point) own -> rest - rest.Dot own * own) plane.Normal

            if way.Length < 0.01 then
                at, known
            else
                at - (plane.Height at / way.Dot way) * way, way.Unit :: known

        fst (List.fold step (point, []) planes)

    /// The degree of new curves.
    static member Degree: int = 6

    member _.Complex: TetComplex = complex
    member _.Patches: SurfacePatches = patches

    /// For an edge with these labelled triangles, on a curve or with -1 on none.
    member _.GuideOf(labels: FaceLabel seq, curve: int) : Guide =
        { Patches =
            List.sort
                [ for label in labels do
                      if label.Facet >= 0 then patches.PatchOf label.Facet ]
          Crack = labels |> Seq.fold (fun found label -> max found label.Crack) -1
          Curve = curve }

    member body.GuideOf(a: int, b: int) : Guide =
        body.GuideOf(Seq.map snd (complex.Faces [| a; b |]), complex.Line(a, b))

    /// Whether all that lies between two points of a guide lies on it too.
    member _.IsStraight(guide: Guide) : bool =
        (guide.Curve < 0 || curves[guide.Curve].Steps = 1)
        && match guide.Patches with
           | [] -> true
           | [ a; b ] when a = b -> patches.IsFlat a
           | _ -> false

    /// The point of a guide that is nearest to a point, which is within `reach`.
    member _.Settle(guide: Guide, point: Point, reach: float) : Point =
        let rec settle (at: Point) (steps: int) =
            let next =
                meeting
                    [ yield! patches.Tangents(guide.Patches, at, reach)
                      if guide.Crack >= 0 then outlines[guide.Crack].Plane
                      if guide.Curve >= 0 then curves[guide.Curve].Tangent at ]
                    at

            if steps = 0 || not ((next - at).Length > 1e-6 * reach) then next else settle next (steps - 1)

        settle point (if guide.Patches.IsEmpty || guide.Crack < 0 then 0 else 6)

    /// How far the point of a guide stands off a chord, at a share of its length. Its ends may miss the guide by a little.
    member body.Offset(guide: Guide, a: int, b: int, share: float) : Point =
        let chord = complex.Point b - complex.Point a
        let at = complex.Point a + share * chord
        let off = if body.IsStraight guide then Point.Zero else body.Settle(guide, at, 0.3 * chord.Length) - at
        if off.Length > 1e-7 * chord.Length then off else Point.Zero

    member body.Bend(a: int, b: int) : Point =
        let key = Soup.edgeKey a b

        if not (bends.ContainsKey key) then
            bends[key] <-
                match kept.TryGetValue key with
                | true, own -> if own.Length = 0 then Point.Zero else own[0]
                | _ -> body.Offset(body.GuideOf(a, b), a, b, 0.5)

        bends[key]

    /// Lets an edge follow its guide, after that has changed.
    member _.Renew(a: int, b: int) : unit =
        kept.Remove(Soup.edgeKey a b) |> ignore
        bends.Remove(Soup.edgeKey a b) |> ignore

    member body.Apply(change: Restarring) : unit =
        for face, _ in complex.FacesAfter change do
            face |> Array.iter (fun v -> body.Renew(change.Apex, v))

        complex.Apply change

    /// Splits an edge at the point of a guide that is nearest to a point.
    member body.Split(a: int, b: int, guide: Guide, near: Point) : int =
        let v = complex.AddPoint(body.Settle(guide, near, 0.3 * (complex.Point a - complex.Point b).Length))
        body.Apply(complex.Restar([| a; b |], v))
        v

    member private body.EdgeCurve(a: int, b: int) : Point[] =
        match kept.TryGetValue(Soup.edgeKey a b), body.GuideOf(a, b) with
        | (true, own), _ -> own
        | _, guide when body.IsStraight guide -> [||]
        | _, guide ->
            let offset (node: Point) =
                if node.Y < 1e-9 && node.X > 1e-9 && node.X < 1.0 - 1e-9 then
                    body.Offset(guide, a, b, node.X)
                else
                    Point.Zero

            Array.map (Array.get (nodes.Coefficients(Array.map offset nodes.Nodes))) edgePlaces

    /// `shape` has the triangle as its face 3, with the curves of its edges alone.
    member private body.FaceCurve(face: int[], shape: Lazy<Point[]>) : Point[] =
        let isKept (entity: int[]) = kept.ContainsKey(Soup.keyOf entity)

        match complex.Label face with
        | _ when isKept face && Soup.edges face |> Array.forall (fun (a, b) -> isKept [| a; b |]) ->
            kept[Soup.keyOf face]
        | Some label when label.Facet >= 0 && not (patches.IsFlat(patches.PatchOf label.Facet)) ->
            let guide, reach = body.GuideOf([ label; label ], -1), 0.3 * Box.Around(shape.Value[..2]).Diameter

            let offset (node: Point) =
                let at = Tet.pointAt shape.Value node

                if min (min node.X node.Y) (1.0 - node.X - node.Y) > 1e-9 then
                    body.Settle(guide, at, reach) - at
                else
                    Point.Zero

            Array.map (Array.get (nodes.Coefficients(Array.map offset nodes.Nodes))) facePlaces
        | _ -> [||]

    /// The tetrahedra as they stand. `facetOf` numbers the labels.
    member body.Build(facetOf: FaceLabel -> int) : TetMesh =
        let used, known = Indices.where complex.PointCount complex.IsUsed, Dictionary<int64, Point[]>()
        let number = Indices.inverse complex.PointCount used

        let shapeOf (parts: Point[][]) =
            Array.init
                (if parts[4..] |> Array.forall Array.isEmpty then 4 else TetBasis.count CrackedBody.Degree)
                (fun i ->
                    let mode = TetBasis.modes[i]
                    if mode.Rank < parts[mode.Entity].Length then parts[mode.Entity][mode.Rank] else Point.Zero)

        let rec curveOf (entity: int[]) : Point[] =
            let key = Soup.keyOf entity

            if entity.Length > 1 && entity.Length < 4 && not (known.ContainsKey key) then
                let ofEdges (own: int[]) =
                    if own.Length > 2 || (own.Length = 2 && own[1] = 3) then
                        [||]
                    else
                        curveOf (own |> Array.map (fun i -> entity[i % 3]))

                known[key] <-
                    if entity.Length = 2 then
                        body.EdgeCurve(entity[0], entity[1])
                    else
                        body.FaceCurve(entity, lazy (shapeOf (Array.map ofEdges TetBasis.vertices)))

            if entity.Length = 1 then [| complex.Point entity[0] |] else known.GetValueOrDefault(key, [||])

        let tetOf (i: int) (t: int) =
            let order = [| 0..3 |] |> Array.sortBy (Array.get (complex.Vertices t))
            let vertices = Array.map (Array.get (complex.Vertices t)) order

            { Vertices = Array.map (Array.get number) vertices
              Shape = Tet.trimmed (shapeOf (TetBasis.vertices |> Array.map (Array.map (Array.get vertices) >> curveOf)))
              Sense = Jacobian.Straight(Array.map (Array.get TetBasis.corners) order).Determinant
              Cell = complex.Cell t
              Facets =
                Array.init 4 (fun face ->
                    complex.Label(Array.removeAt face vertices) |> Option.fold (fun _ -> facetOf) -1)
              Root = i
              InRoot = TetBasis.corners
              OnFront = 0
              Order = 1 }

        let tets = Array.mapi tetOf (complex.Living())
        { Points = Array.map complex.Point used; Tets = tets; Roots = tets }
