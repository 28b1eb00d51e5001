namespace Sbfem.Core.Meshes

open System
open System.Collections.Generic
open Sbfem.Core

/// Cuts the cells of a solid along flat borders, and along their surfaces.
module internal SolidCuts =
    /// The triangle of a curved facet with these reference corners. If `isCut`, its first edge lies in the plane.
    let private curvedPart (plane: Plane) (facet: Facet) (part: Point[]) (isCut: bool) : Point[] =
        let at (place: Point) = facet.Frame(place.X, place.Y).At
        let along = part[1] - part[0]
        let across = Point(-along.Y, along.X)

        // A straight line of the reference facet is no plane curve. This is the shift onto the plane, by Newton's method.
        let shift (share: float) =
            let improve (amount: float) (_: int) =
                let place = part[0] + share * along + amount * across
                let frame = facet.Frame(place.X, place.Y)
                let next = amount - plane.Height frame.At / plane.Normal.Dot(across.X * frame.S + across.Y * frame.T)
                if abs next < 0.3 then next else amount

            List.fold improve 0.0 [ 1..6 ]

        let map (place: Point) =
            let first, second = 1.0 - place.X - place.Y, place.X
            let share = 0.5 * (1.0 + second - first)
            let isMoved = isCut && first * second > 1e-12
            let amount = if isMoved then first * second * shift share / (share * (1.0 - share)) else 0.0
            at (Facet.within part place + amount * across)

        Facet.fit 3 (Math.Clamp((facet.Corners - 2) * facet.Degree, 6, Bulges.MaxDegree)) map

    /// Cuts all cells with vertices on both sides, which are -1 and 1. `shareOf` says where an edge is cut, from its ends and
    /// from the point at each share of it. Without a plane the cuts are straight in the reference facets.
    let private between
        (work: Work)
        (sides: int[])
        (shareOf: int * int -> (float -> Point) -> float)
        (plane: Plane option)
        (mesh: Mesh)
        : Mesh =
        let points, crossings, curves = ResizeArray mesh.Points, LongMap 64, ResizeArray<int[] * Point[]>()
        let sideOf (v: int) = if v < sides.Length then sides[v] else 0

        let isCrossed (vertices: int[]) =
            Array.exists (sideOf >> (=) 1) vertices && Array.exists (sideOf >> (=) -1) vertices

        // The faces that a facet becomes.
        let sever (f: int) : int[][] =
            let facet, loop = mesh.Facet f, mesh.Loops.Copy f
            let reference = Facet.referenceCorners loop.Length
            let isFlat = not facet.IsCurved && Polygons.warp (Array.init loop.Length facet.Corner) < 1e-9

            let outline =
                [| for i in 0 .. loop.Length - 1 do
                       let j = (i + 1) % loop.Length
                       loop[i], reference[i]

                       if sideOf loop[i] * sideOf loop[j] < 0 then
                           let place (share: float) = reference[i] + share * (reference[j] - reference[i])
                           let at (share: float) = facet.Frame((place share).X, (place share).Y).At
                           let share = shareOf (loop[i], loop[j]) at
                           let v = crossings.GetOrAdd(Hash.pair loop[i] loop[j], points.Count)
                           if v = points.Count then points.Add(at share)
                           v, place share |]

            let facesOn (side: int) =
                let part = outline |> Array.filter (fun (v, _) -> sideOf v <> -side)
                let n = part.Length
                let isOnPlane (i: int) = sideOf (fst part[i % n]) = 0
                let start = Seq.init n id |> Seq.tryFind (fun i -> isOnPlane i && isOnPlane (i + 1))

                let shapeOf (places: Point[]) (isCut: bool) =
                    match plane with
                    | Some own -> curvedPart own facet places isCut
                    | None ->
                        let degree = min Bulges.MaxDegree ((facet.Corners - 2) * facet.Degree)
                        Facet.fit places.Length degree (Facet.within places >> fun at -> facet.Frame(at.X, at.Y).At)

                if isFlat then
                    [| Array.map fst part |]
                elif plane.IsNone && n = 4 then
                    curves.AddRange(Soup.curvesOf (Array.map fst part) (shapeOf (Array.map snd part) false))
                    [| Array.map fst part |]
                else
                    // A fan whose first triangle has the cut.
                    Array.init (n - 2) (fun k ->
                        let vertices, places =
                            Array.unzip [| for i in [ 0; k + 1; k + 2 ] -> part[(defaultArg start 0 + i) % n] |]

                        curves.AddRange(Soup.curvesOf vertices (shapeOf places (k = 0 && start.IsSome)))
                        vertices)

            Array.append (facesOn -1) (facesOn 1)

        let faces =
            Array.init mesh.FacetCount (fun f ->
                let loop = mesh.Loops.Copy f

                if isCrossed loop then
                    sever f
                else
                    curves.AddRange(Soup.curvesOf loop (mesh.Facet f).Bulges)
                    [| loop |])

        let builder, sources = SoupBuilder(0, 0, 0), ResizeArray<int>()

        for cell in 0 .. mesh.CellCount - 1 do
            let own =
                [| for f in mesh.FacetsOf.Copy cell do
                       for loop in faces[f] ->
                           { Loop = (if mesh.Sense(f, cell) > 0.0 then loop else Array.rev loop); Tag = mesh.Tags[f] } |]

            let pieces =
                if isCrossed (mesh.CornersOf cell) then
                    let isBelow (face: Face) =
                        match Array.sumBy sideOf face.Loop with
                        | 0 ->
                            let area = Polygons.areaVector (face.Loop |> Array.map (fun v -> points[v]))
                            plane |> Option.exists (fun own -> own.Normal.Dot area > 0.0)
                        | sum -> sum < 0

                    let below, above = Array.partition isBelow own
                    let lids = CuttingUp.lidsOn (lazy (mesh.Describe cell)) below

                    Array.append
                        (Soup.shells (Array.append below lids))
                        (Soup.shells (Array.append above (Array.map Soup.reversed lids)))
                else
                    [| own |]

            for piece in pieces do
                builder.Cell(piece, sources.Count)
                sources.Add mesh.Source[cell]

        Topology.build
            work
            { builder.Build(3, points.ToArray()) with
                Curves = curves.ToArray()
                Naming = Subdivision.naming mesh (sources.ToArray())
                Notes = mesh.Notes }
            None

    /// Cuts all cells that the plane passes through. Vertices within `slack` of it count as lying on it.
    let cut (work: Work) (slack: float) (plane: Plane) (mesh: Mesh) : Mesh =
        let sides =
            mesh.Points |> Array.map (fun p -> if abs (plane.Height p) <= slack then 0 else sign (plane.Height p))

        between work sides (fun _ at -> Roots.between (at >> plane.Height) 0.0 1.0) (Some plane) mesh

    /// Cuts a layer off all cells that touch some vertices. `thicknessAt` gives each of those its outward normal, as long as
    /// the layer is thick there; and None for other vertices.
    let peel (work: Work) (thicknessAt: int -> Point option) (mesh: Mesh) : Mesh =
        let sides = Array.init mesh.PointCount (fun v -> if (thicknessAt v).IsSome then -1 else 1)

        let fromSurface (v: int) (other: int) =
            let thickness = (thicknessAt v).Value
            thickness.Length / max (2.0 * thickness.Length) (thickness.Unit.Dot(mesh.Points[v] - mesh.Points[other]))

        between work sides (fun (a, b) _ -> if sides[a] < 0 then fromSurface a b else 1.0 - fromSurface b a) None mesh

    /// The plane of a border about one of its points, if it is flat there. `way` crosses it, and `reach` is small.
    let private planeAt (border: LevelSet) (mesh: Mesh) (point: Point) (way: Point) (reach: float) : Plane option =
        let side = way.Cross(Point.Axis([ 0..2 ] |> List.minBy (fun axis -> abs way[axis]))).Unit

        let beside (step: Point) =
            let at = point + reach * step
            border.Between(at - (8.0 * reach) * way, at + (8.0 * reach) * way)

        match List.map beside [ side; way.Cross side; -side; -way.Cross side ] with
        | [ Some a; Some b; Some c; Some d ] ->
            let found = (a - c).Cross(b - d).Unit

            let normal =
                Point.Of(found.ToArray 3 |> Array.map (fun part -> if abs part < 1e-10 then 0.0 else part)).Unit

            let plane = { Through = point; Normal = normal }
            let isOn (p: Point) = abs (plane.Height p) <= 1e-9 * reach + 100.0 * mesh.Extent.Noise
            if List.forall isOn [ a; b; c; d ] then Some plane else None
        | _ -> None

    /// The mesh with cuts along the flat parts of a border. `segments` gives the lines of a mesh on which to look for it, and
    /// a crossing within the share `margin` of a line's end does not count.
    let follow
        (work: Work)
        (segments: Mesh -> (Point * Point) seq)
        (margin: float)
        (border: LevelSet)
        (whole: Mesh)
        : Mesh =
        let rec cutUpTo (count: int) (known: Plane list) (mesh: Mesh) =
            let planesOn (a: Point, b: Point) =
                let length = (b - a).Length
                let least = max (margin * length) (4.0 * mesh.Slack)

                if ConditionChanges.mayChange border.Side 0.0 (Box.Empty.With(a).With b) then
                    ConditionChanges.along border.Side mesh.Slack (fun share -> a + share * (b - a)) 0.0
                    |> Array.filter (fun share -> min share (1.0 - share) * length > least)
                    |> Array.map (fun share -> a + share * (b - a))
                    |> Array.filter (fun at -> known |> List.forall (fun plane -> abs (plane.Height at) > least))
                    |> Array.choose (fun at ->
                        [ 1e-2; 1e-4 ]
                        |> List.tryPick (fun share -> planeAt border mesh at (b - a).Unit (share * length)))
                    |> Array.filter (fun plane -> min (abs (plane.Height a)) (abs (plane.Height b)) > least)
                else
                    [||]

            match segments mesh |> Seq.collect planesOn |> Seq.tryHead with
            | Some plane when count > 0 ->
                // Thin pieces of curved cells may be no polyhedra. The caller finds that the border is not followed.
                match Outcome.attempt (fun () -> cut work (3.0 * mesh.Slack) plane mesh) with
                | Error(BadMesh _) -> mesh
                | outcome -> cutUpTo (count - 1) (plane :: known) (Outcome.get outcome)
            | _ -> mesh

        cutUpTo 100 [] whole

    /// The chords of the edges of some facets.
    let edgesOf (mesh: Mesh) (facets: int seq) : (Point * Point) seq =
        let seen = HashSet<int64>()

        seq {
            for f in facets do
                for a, b in Soup.edges (mesh.Loops.Copy f) do
                    if seen.Add(Hash.pair a b) then mesh.Points[a], mesh.Points[b]
        }
