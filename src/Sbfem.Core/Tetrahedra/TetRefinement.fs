namespace Sbfem.Core

open System.Collections.Generic

/// The edges and vertices of some tetrahedra at which the solution is singular.
[<NoEquality; NoComparison>]
type internal SharpEdges =
    {
        /// By `Hash.pair`.
        Edges: Set<int64>
        /// For each point, whether it lies on one.
        Touches: bool[]
        /// From a point to the nearest of their true curves.
        Distance: Point -> float
    }

    member sharp.IsAt(tet: Tet) : bool = tet.Vertices |> Array.exists (Array.get sharp.Touches)

/// What a step of refinement does to one tetrahedron.
[<Struct; NoEquality; NoComparison>]
type internal TetMark =
    {
        /// By how much its order rises.
        Raise: int
        /// Whether its long edges are halved.
        Halves: bool
        /// Layers are cut off toward the singular edge that it touches, until none there is wider than this.
        Width: float
    }

/// A point toward which tetrahedra are to get smaller, and the length of the edges there.
[<Struct; NoEquality; NoComparison>]
type internal SizeFocus =
    {
        At: Point
        Size: float
        /// How far that length holds. Beyond, the edges may grow.
        Reach: float
        /// The least order of the smallest tetrahedra.
        Order: int
        /// A direction in which the solution varies little, as along a fillet; or zero.
        Along: Point
    }

    /// Edges may be so many times longer in that direction.
    static member Stretch: float = 2.5

    /// By how much the edges may grow with each unit of distance.
    static member Growth: float = 2.5

    /// A vector with its part in that direction so many times shorter.
    member focus.Squeeze(way: Point, times: float) : Point =
        way - ((1.0 - 1.0 / times) * way.Dot focus.Along) * focus.Along

/// Refines tetrahedra by cutting edges. All tetrahedra about an edge are cut with it, so they still meet face to face.
[<Sealed>]
type private TetCutter(given: TetMesh, sharp: SharpEdges) =
    let points, tets = ResizeArray given.Points, ResizeArray given.Tets
    let edges, touches = HashSet sharp.Edges, ResizeArray sharp.Touches
    let around = ResizeArray(Array.init given.Points.Length (fun _ -> ResizeArray<int>()))

    do
        for t in 0 .. tets.Count - 1 do
            for v in tets[t].Vertices do
                around[v].Add t

    member _.Length(a: int, b: int) : float = (points[a] - points[b]).Length
    member _.Point(v: int) : Point = points[v]
    member _.PointCount: int = points.Count

    /// The far ends of a vertex's edges.
    member _.Joined(v: int) : int[] =
        [| for t in around[v] do
               yield! tets[t].Vertices |]
        |> Array.distinct
        |> Array.filter ((<>) v)

    member _.Touches(v: int) : bool = touches[v]

    /// The far ends of a vertex's edges that are not singular.
    member cutter.Neighbours(v: int) : int[] =
        cutter.Joined v |> Array.filter (fun other -> not (edges.Contains(Hash.pair v other)))

    /// How far a point is from the singular edges at a vertex.
    member cutter.Across(v: int, other: int) : float =
        let way = points[other] - points[v]
        let ends = cutter.Joined v |> Array.filter (fun own -> edges.Contains(Hash.pair v own))
        ends |> Array.fold (fun least own -> min least (way.Cross((points[own] - points[v]).Unit).Length)) way.Length

    /// How far from a curved singular edge the chord over two of its parts like this one would pass; 0 for other edges.
    member _.Bulge(v: int, other: int) : float =
        if edges.Contains(Hash.pair v other) then
            4.0 * sharp.Distance(0.5 * (points[v] + points[other]))
        else
            0.0

    /// Cuts the edge from a to b at a share of its length, if it is still there. The parts get at least an order.
    /// With order 0 a short first part is a layer, which starts again from order 4.
    member _.Cut(a: int, b: int, share: float, order: int) : unit =
        let fresh, isLayer = points.Count, order = 0 && share < 0.5

        for t in around[a].FindAll(fun t -> Array.contains b tets[t].Vertices) do
            let whole = tets[t]
            let i, j = System.Array.IndexOf(whole.Vertices, a), System.Array.IndexOf(whole.Vertices, b)
            let at = (1.0 - share) * whole.InRoot[i] + share * whole.InRoot[j]

            if points.Count = fresh then
                points.Add(Tet.pointAt given.Roots[whole.Root].Shape at)
                around.Add(ResizeArray())
                touches.Add(edges.Remove(Hash.pair a b))
                if touches[fresh] then edges.UnionWith [ Hash.pair a fresh; Hash.pair b fresh ]

            // The new vertex has the highest number, so it goes last. The shape follows when all cuts are made.
            let part (kept: int) (lost: int) =
                let inline withLast (last: 'T) (all: 'T[]) = Array.append (Array.removeAt lost all) [| last |]

                { whole with
                    Vertices = withLast fresh whole.Vertices
                    Shape = [||]
                    Order = (if isLayer && kept = i then min 4 whole.Order else max order whole.Order)
                    Sense = if lost % 2 = 1 then whole.Sense else -whole.Sense
                    Facets = withLast whole.Facets[lost] (Array.updateAt kept -1 whole.Facets)
                    InRoot = withLast at whole.InRoot }

            tets[t] <- part i j
            tets.Add(part j i)
            around[b].Remove t |> ignore
            around[fresh].Add t

            for v in tets[tets.Count - 1].Vertices do
                around[v].Add(tets.Count - 1)

    member _.Build(work: Work) : TetMesh * SharpEdges =
        let all = points.ToArray()

        let shaped (tet: Tet) =
            if tet.Shape.Length > 0 then
                tet
            else
                { tet with
                    Shape =
                        Tet.shapeWithin given.Roots[tet.Root].Shape tet.InRoot (Array.map (Array.get all) tet.Vertices) }

        { given with Points = all; Tets = Bulk.map work (tets.ToArray()) shaped },
        { sharp with Edges = Set edges; Touches = touches.ToArray() }

module internal TetRefinement =
    /// Each layer about a singular edge is this share of the one outside it.
    [<Literal>]
    let Grading = 0.3

    /// The longest first, which keeps the angles away from 180 degrees.
    let private cutAll (cutter: TetCutter) (cuts: (int * int * float) seq) : unit =
        for a, b, share in
            cuts
            |> Seq.distinctBy (fun (a, b, _) -> Hash.pair a b)
            |> Seq.sortBy (fun (a, b, _) -> -cutter.Length(a, b), a, b)
            |> Array.ofSeq do
            cutter.Cut(a, b, share, 0)

    /// Cuts the edges that lead farthest away from some singular vertices. The singular edges stay whole, so the new tetrahedra are
    /// long along them, where the solution is smooth; only a curved one is halved. Each vertex has its wanted width.
    let rec private addLayers (cutter: TetCutter) (left: int) (widths: (int * float)[]) : unit =
        let bent =
            [ for v, wanted in widths do
                  for other in cutter.Joined v do
                      if cutter.Bulge(v, other) > wanted then v, other, 0.5 ]

        cutAll cutter bent

        let cuts =
            [ for v, wanted in widths do
                  let ends = cutter.Neighbours v |> Array.map (fun other -> other, cutter.Across(v, other))
                  let widest = ends |> Array.fold (fun most (_, width) -> max most width) 0.0

                  for other, width in ends do
                      if width > max wanted (1.2 * Grading * widest) then
                          v, other, (if cutter.Touches other then 0.5 else Grading) ]

        if left > 0 && not (cuts.IsEmpty && bent.IsEmpty) then
            cutAll cutter cuts
            addLayers cutter (left - 1) widths

    /// Cuts edges, the longest first, until none is longer than a focus's size and a multiple of its distance from that.
    let private gradeToward (cutter: TetCutter) (foci: SizeFocus[]) : unit =
        let queue, tree =
            PriorityQueue<struct (int * int * float * int), struct (float * int * int)>(),
            BoxTree.OfPoints(foci |> Array.map _.At)

        let offer (a: int) (b: int) =
            let first, last = cutter.Point a, cutter.Point b
            // The most by which it is too long, its length for that focus, and its share that is nearest to that.
            let worst = ref (struct (1.0, 0.0, 0.5, 0))

            tree.Visit(
                Box.Empty.With(first).With(last).Grown(SizeFocus.Stretch * cutter.Length(a, b) / SizeFocus.Growth),
                fun i ->
                    let way, toFocus = foci[i].Squeeze(last - first, 2.0), foci[i].Squeeze(foci[i].At - first, 2.0)

                    let share, struct (most, _, _, _) =
                        System.Math.Clamp(toFocus.Dot way / way.Dot way, 0.0, 1.0), worst.Value

                    let length = foci[i].Squeeze(last - first, SizeFocus.Stretch).Length

                    let excess =
                        length
                        / (foci[i].Size + SizeFocus.Growth * max 0.0 ((share * way - toFocus).Length - foci[i].Reach))

                    if excess > most then
                        worst.Value <-
                            struct (excess, length, share, (if length < 1.6 * foci[i].Size then foci[i].Order else 4))
            )

            // An edge that leads away from the focus is cut nearer to that end.
            let struct (excess, length, nearest, order) = worst.Value

            let share =
                if excess < 2.0 || abs (nearest - 0.5) < 0.35 then 0.5
                elif nearest < 0.5 then 0.35
                else 0.65

            if excess > 1.0 then queue.Enqueue(struct (a, b, share, order), struct (-length, a, b))

        let offerAt (v: int) =
            for other in cutter.Joined v do
                if other < v then offer other v

        Array.iter offerAt [| 0 .. (if foci.Length > 0 then cutter.PointCount - 1 else -1) |]

        while queue.Count > 0 do
            let struct (a, b, share, order) = queue.Dequeue()
            cutter.Cut(a, b, share, order)
            offerAt (cutter.PointCount - 1)

    /// There is one mark for each tetrahedron.
    let apply
        (work: Work)
        (marks: TetMark[], foci: SizeFocus[])
        (mesh: TetMesh, sharp: SharpEdges)
        : TetMesh * SharpEdges =
        let raised =
            Array.map2
                (fun (tet: Tet) mark -> if mark.Raise = 0 then tet else { tet with Order = tet.Order + mark.Raise })
                mesh.Tets
                marks

        let cutter = TetCutter({ mesh with Tets = raised }, sharp)

        cutAll
            cutter
            [ for tet, mark in Array.zip mesh.Tets marks do
                  for edge in 0 .. (if mark.Halves then 5 else -1) do
                      if Tet.edgeLength tet edge > 0.6 * Tet.size tet then
                          tet.Vertices[TetBasis.edges[edge][0]], tet.Vertices[TetBasis.edges[edge][1]], 0.5 ]

        [| for tet, mark in Array.zip mesh.Tets marks do
               for v in tet.Vertices do
                   if mark.Width < infinity && cutter.Touches v then v, mark.Width |]
        |> Array.sortBy snd
        |> Array.distinctBy fst
        |> addLayers cutter 5

        // Foci that the mesh already meets would leave their numbers as unsure as they are.
        for shrinking in [ 1.0; 0.7; 0.5; 0.35; 0.25 ] do
            if shrinking = 1.0 || cutter.PointCount = mesh.Points.Length then
                gradeToward cutter [| for focus in foci -> { focus with Size = shrinking * focus.Size } |]

        cutter.Build work
