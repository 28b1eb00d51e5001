namespace Sbfem.Core.Meshes

open System
open System.Collections.Generic
open Sbfem.Core

/// A straight tetrahedron in a cell of a mesh, with its vertices turning the positive way. `Facets` are as in `Tet`.
[<NoEquality; NoComparison>]
type internal DraftTet = { Vertices: int[]; Facets: int[]; Cell: int }

/// Cuts the cells of a mesh into tetrahedra that meet face to face.
module internal Tetrahedralisation =
    /// A facet's triangles, as corners of it. A quadrilateral is cut from its lowest vertex, so that cells agree.
    let triangles (mesh: Mesh) (f: int) : int[][] =
        let loop = mesh.Loops.Copy f
        let first = Array.IndexOf(loop, Array.min loop)

        Array.init (loop.Length - 2) (fun i ->
            [| first; (first + i + 1) % loop.Length; (first + i + 2) % loop.Length |])

    /// The cones from the cell's lowest vertex, if none of them is flat; else those from its centre, which is added to
    /// the points.
    let ofCell (mesh: Mesh) (points: ResizeArray<Point>) (cell: int) : DraftTet[] =
        let inward =
            [| for f in mesh.FacetsOf.Copy cell do
                   for corners in triangles mesh f do
                       let own = corners |> Array.map (fun c -> mesh.Loops.Span(f)[c])
                       (if mesh.Sense(f, cell) > 0.0 then Array.rev own else own), f |]

        let facetOf (vertices: int[]) (without: int) =
            inward
            |> Array.tryFind (fun (own, _) -> own |> Array.forall (fun v -> v <> without && Array.contains v vertices))
            |> Option.fold (fun _ -> snd) -1

        let cone (apex: int) (own: int[], _: int) =
            let vertices = Array.append own [| apex |]
            { Vertices = vertices; Facets = Array.map (facetOf vertices) vertices; Cell = cell }

        let volume (tet: DraftTet) = Jacobian.Straight(tet.Vertices |> Array.map (fun v -> points[v])).Determinant
        let lowest = Array.min (mesh.CornersOf cell)
        let pulled = inward |> Array.filter (fst >> Array.contains lowest >> not) |> Array.map (cone lowest)

        if
            inward.Length = 4
            || (inward.Length <= 16 && volume (Array.minBy volume pulled) > 0.2 * Array.averageBy volume pulled)
        then
            pulled
        else
            points.Add mesh.Centres[cell]
            Array.map (cone (points.Count - 1)) inward

/// Tetrahedra on their way to a `TetMesh`: straight ones, with the curves of their edges and faces kept apart.
/// `labelOf` gives facets that must stay where they are a number that is not negative, the same for those that are alike.
[<Sealed>]
type internal TetDraft(mesh: Mesh, labelOf: int -> int) =
    let points = ResizeArray mesh.Points
    let tets = ResizeArray(Array.init mesh.CellCount (Tetrahedralisation.ofCell mesh points) |> Array.concat)

    /// Higher degrees are far below any uncertainty that tetrahedra are asked for.
    let degree =
        Seq.init mesh.FacetCount (fun f -> let facet = mesh.Facet f in facet.Degree * (facet.Corners - 2))
        |> Seq.fold max 2
        |> min 6

    /// The coefficients of each curved edge and face, by `Soup.keyOf` its vertices.
    let curves = Dictionary<int64, Point[]>()

    /// For each edge on a facet that must stay: the normal, if two such facets meet there, and go on in one plane.
    let pinned = Dictionary<int64, Point option>()

    /// For an edge with one flat facet so far: its label, and the direction into it.
    let unpaired = Dictionary<int64, int * Point>()

    let isPinned = Array.zeroCreate<bool> mesh.PointCount

    /// The edges and the face of a triangle, each with its places among the functions on that.
    let entities =
        let functions = TetBasis.onFace 3 degree

        [| for entity in [ 4; 5; 7; 13 ] ->
               TetBasis.vertices[entity],
               Indices.where functions.Length (fun i -> TetBasis.modes[functions[i]].Entity = entity) |]

    let addCurves (facet: Facet) (vertices: int[], corners: int[]) : unit =
        let all, noise = FaceCurves.ofFacet degree facet corners, 1e-10 * facet.Width + 100.0 * mesh.Extent.Noise

        for ends, places in entities do
            if places |> Array.exists (fun i -> all[i].Length > noise) then
                curves.TryAdd(Soup.keyOf (Array.map (Array.get vertices) ends), Array.map (Array.get all) places)
                |> ignore

    let pin (facet: Facet) (label: int) (vertices: int[]) : unit =
        let normal = (facet.B - facet.A).Cross(facet.C - facet.A).Unit

        let isFlat =
            Array.append [| facet.D - facet.A |] facet.Bulges
            |> Array.forall (fun way -> abs (way.Dot normal) < 1e-8 * facet.Width)

        for a, b in Soup.edges vertices do
            isPinned[a] <- true

            let key, along = Soup.edgeKey a b, (points[b] - points[a]).Unit
            let way = points[Array.sum vertices - a - b] - points[a]
            let inward = (way - way.Dot along * along).Unit

            if isFlat && not (pinned.ContainsKey key) then
                unpaired[key] <- label, inward
                pinned[key] <- None
            else
                pinned[key] <-
                    match unpaired.TryGetValue key with
                    | true, (other, known) when isFlat && other = label && (known + inward).Length < 1e-8 -> Some normal
                    | _ -> None

                unpaired.Remove key |> ignore

    do
        for f in 0 .. mesh.FacetCount - 1 do
            let facet = mesh.Facet f
            let isCurved = not facet.IsAffine

            for corners in (if isCurved || labelOf f >= 0 then Tetrahedralisation.triangles mesh f else [||]) do
                let sorted = corners |> Array.sortBy (fun c -> mesh.Loops.Span(f)[c])
                let vertices = sorted |> Array.map (fun c -> mesh.Loops.Span(f)[c])
                if isCurved then addCurves facet (vertices, sorted)
                if labelOf f >= 0 then pin facet (labelOf f) vertices

    let shapeOf (vertices: int[]) : Point[] =
        let found =
            TetBasis.vertices
            |> Array.map (fun own ->
                if own.Length = 1 then
                    [| points[vertices[own[0]]] |]
                else
                    curves.GetValueOrDefault(Soup.keyOf (Array.map (Array.get vertices) own), [||]))

        Array.init (if found[4..] |> Array.forall Array.isEmpty then 4 else TetBasis.count degree) (fun i ->
            let mode = TetBasis.modes[i]
            if mode.Rank < found[mode.Entity].Length then found[mode.Entity][mode.Rank] else Point.Zero)

    member _.Count: int = tets.Count
    member _.Vertices(t: int) : int[] = tets[t].Vertices
    member _.PointCount: int = points.Count

    /// Tetrahedron t as it stands.
    member _.Tet(t: int) : Tet =
        let draft = tets[t]
        let order = [| 0..3 |] |> Array.sortBy (Array.get draft.Vertices)
        let vertices = Array.map (Array.get draft.Vertices) order

        { Vertices = vertices
          Shape = Tet.trimmed (shapeOf vertices)
          Sense = Jacobian.Straight(Array.map (Array.get TetBasis.corners) order).Determinant
          Cell = draft.Cell
          Facets = Array.map (Array.get draft.Facets) order
          Root = t
          InRoot = TetBasis.corners
          OnFront = 0
          Order = 1 }

    /// The directions in which a vertex, or the middle of an edge, may move without changing the body.
    member _.Freedoms(entity: int[]) : Point[] =
        let anywhere = TetBasis.corners[1..]

        if entity.Length = 1 then
            if
                entity[0] < isPinned.Length && isPinned[entity[0]]
                || entity[0] >= isPinned.Length && pinned.ContainsKey(Soup.keyOf entity)
            then
                [||]
            else
                anywhere
        else
            match pinned.TryGetValue(Soup.keyOf entity) with
            | false, _ -> anywhere
            | true, Some normal -> [| normal.Cross(points[entity[1]] - points[entity[0]]).Unit |]
            | true, None -> [||]

    /// Moves a vertex, or the middle of an edge.
    member _.Move(entity: int[], shift: Point) : unit =
        if entity.Length = 1 then
            points[entity[0]] <- points[entity[0]] + shift
        else
            let own = curves.GetValueOrDefault(Soup.keyOf entity, [| Point.Zero |])
            curves[Soup.keyOf entity] <- Array.updateAt 0 (own[0] + shift) own

    /// Halves an edge that has freedoms, and all tetrahedra about it. The new edges are straight. Gives the halves.
    member draft.Halve(a: int, b: int) : int[] = draft.Halve(a, b, draft.Ring(a, b))

    /// The tetrahedra about an edge.
    member private _.Ring(a: int, b: int) : int[] =
        Indices.where tets.Count (fun t -> Array.contains a tets[t].Vertices && Array.contains b tets[t].Vertices)

    /// An edge across a crack with both ends on its front belongs to both faces, and would hold them together. This gives
    /// each face a vertex of its own there.
    member draft.PartCracks() : unit =
        let isOuter (f: int) = f >= 0 && mesh.IsBoundary f

        let pinched =
            [| for tet in tets do
                   for face in Indices.where 4 (fun face -> isOuter tet.Facets[face]) do
                       for a, b in Soup.edges (Array.removeAt face tet.Vertices) -> min a b, max a b |]
            |> Array.countBy (fun (a, b) -> struct (a, b))
            |> Array.filter (fun (_, count) -> count > 2)

        for struct (a, b), _ in pinched do
            let ring = draft.Ring(a, b)
            let fans, firstWith = UnionFind ring.Length, Dictionary<int, int>()

            for i, t in Array.indexed ring do
                for face in
                    Indices.where 4 (fun face ->
                        tets[t].Vertices[face] <> a
                        && tets[t].Vertices[face] <> b
                        && not (isOuter tets[t].Facets[face])) do
                    let third = Array.sum tets[t].Vertices - tets[t].Vertices[face] - a - b
                    if not (firstWith.TryAdd(third, i)) then fans.Union(i, firstWith[third])

            for _, fan in Array.indexed ring |> Array.groupBy (fst >> fans.Find) do
                draft.Halve(a, b, Array.map snd fan) |> ignore

    member private _.Halve(a: int, b: int, ring: int[]) : int[] =
        let middle = points.Count
        if ring.Length > 0 then points.Add(0.5 * (points[a] + points[b]))

        for t in ring do
            let whole = tets[t]

            let half (kept: int) (lost: int) =
                { whole with
                    Vertices = whole.Vertices |> Array.map (fun v -> if v = lost then middle else v)
                    Facets = whole.Facets |> Array.mapi (fun i f -> if whole.Vertices[i] = kept then -1 else f) }

            tets[t] <- half a b
            tets.Add(half b a)

            for i in 0..3 do
                if
                    whole.Vertices[i] <> a
                    && whole.Vertices[i] <> b
                    && whole.Facets[i] >= 0
                    && labelOf whole.Facets[i] >= 0
                then
                    pinned[Soup.keyOf [| middle |]] <- None

                    for v in Array.removeAt i whole.Vertices do
                        pinned[Soup.edgeKey v middle] <- pinned[Soup.edgeKey a b]

        Array.append ring [| tets.Count - ring.Length .. tets.Count - 1 |]

    member draft.Build() : TetMesh =
        let roots = Array.init tets.Count draft.Tet
        { Points = points.ToArray(); Tets = roots; Roots = roots }
