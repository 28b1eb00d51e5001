namespace Sbfem.Core.Meshes

open System.Collections.Generic
open Sbfem.Core

/// The edges and vertices of some tetrahedra at which the solution is singular.
[<NoEquality; NoComparison>]
type internal SharpEdges =
    {
        /// The key of an edge is `Hash.pair` of its ends.
        Edges: Set<int64>
        /// Those that are parts of crack fronts.
        Fronts: Set<int64>
        /// For each point, whether it lies on one of the edges.
        Touches: bool[]
        /// From a point to the nearest of their true curves.
        Distance: Point -> float
    }

    static member EndsOf(key: int64) : int[] = [| int (key >>> 32); int (key &&& 0xFFFFFFFFL) |]
    member sharp.IsAt(tet: Tet) : bool = tet.Vertices |> Array.exists (Array.get sharp.Touches)

/// What a step of refinement does to one tetrahedron.
[<Struct; NoEquality; NoComparison>]
type internal TetMark =
    {
        /// How much the tetrahedron's order rises.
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

/// A place on a singular edge, about which the tetrahedra are to lie in layers.
[<NoEquality; NoComparison>]
type internal EdgeFocus =
    {
        At: Point
        /// The width of the innermost layer.
        Width: float
        /// The length of the layers along the edge.
        Length: float
        /// The tetrahedra within `Reach` of `Middle` get at least this order.
        Order: int
        Middle: Point
        Reach: float
    }

    /// Whether a tetrahedron with these corners has an edge within that reach.
    member focus.Covers(corners: Point[]) : bool =
        TetBasis.edges
        |> Array.exists (fun ends ->
            (Segment.nearest focus.Middle (corners[ends[0]], corners[ends[1]]) - focus.Middle).Length < focus.Reach)

/// What one step of refinement does. There is a mark for each tetrahedron.
[<NoEquality; NoComparison>]
type internal TetPlan =
    {
        Marks: TetMark[]
        Foci: SizeFocus[]
        EdgeFoci: EdgeFocus[]
        /// Further edges to halve.
        Halved: (int * int)[]
    }

    static member None(mesh: TetMesh) : TetPlan =
        { Marks = Array.create mesh.Tets.Length { Raise = 0; Halves = false; Width = infinity }
          Foci = [||]
          EdgeFoci = [||]
          Halved = [||] }

/// Refines tetrahedra by cutting edges. All tetrahedra about an edge are cut with it, so they still meet face to face.
[<Sealed>]
type private TetCutter(given: TetMesh, sharp: SharpEdges) =
    let points, tets = ResizeArray given.Points, ResizeArray given.Tets
    let edges, touches = HashSet sharp.Edges, ResizeArray sharp.Touches
    let fronts = HashSet sharp.Fronts
    let distances = Dictionary<int, float>()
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

    /// How far a part of a singular edge stands off its chord.
    member _.Sag(a: int, b: int) : float = sharp.Distance(0.5 * (points[a] + points[b]))

    /// The parts of the singular edges.
    member _.Links: (int * int)[] = [| for ends in Seq.map SharpEdges.EndsOf edges -> ends[0], ends[1] |]

    /// Gives the tetrahedra at a vertex at least an order, if they are wanted.
    member _.Raise(v: int, order: int, isWanted: Point[] -> bool) : unit =
        for t in around[v] do
            if tets[t].Order < order && isWanted (tets[t].Vertices |> Array.map (fun own -> points[own])) then
                tets[t] <- { tets[t] with Order = order }

    member _.IsCurved(tet: Tet) : bool = given.Roots[tet.Root].IsCurved
    member _.Touches(v: int) : bool = touches[v]

    /// The edges that join two points of fronts, and are no parts of those.
    member cutter.Chords: (int * int)[] =
        let onFront = HashSet(Seq.collect SharpEdges.EndsOf fronts)

        [| for v in Seq.sort onFront do
               for other in cutter.Joined v do
                   if v < other && onFront.Contains other && not (fronts.Contains(Hash.pair v other)) then v, other |]

    /// The far ends of a vertex's edges that are not singular.
    member cutter.Neighbours(v: int) : int[] =
        cutter.Joined v |> Array.filter (fun other -> not (edges.Contains(Hash.pair v other)))

    /// How far a vertex is from all singular edges.
    member _.Distance(v: int) : float =
        if not (distances.ContainsKey v) then
            distances[v] <- if touches[v] then 0.0 else sharp.Distance points[v]

        distances[v]

    /// How far a point is from the singular edges at a vertex, or by it.
    member cutter.Across(v: int, other: int) : float =
        let way = points[other] - points[v]

        if touches[v] then
            let ends = cutter.Joined v |> Array.filter (fun own -> edges.Contains(Hash.pair v own))

            ends
            |> Array.fold (fun least own -> min least (way.Cross((points[own] - points[v]).Unit).Length)) way.Length
        else
            cutter.Distance other

    /// Cuts the edge from a to b at a share of its length, if it is still there. `ordered` gives a part's order from
    /// the whole, and from whether it is the part at a.
    member _.Cut(a: int, b: int, share: float, ordered: Tet -> bool -> int) : unit =
        let fresh = points.Count

        for t in around[a].FindAll(fun t -> Array.contains b tets[t].Vertices) do
            let whole = tets[t]
            let i, j = System.Array.IndexOf(whole.Vertices, a), System.Array.IndexOf(whole.Vertices, b)
            let at = (1.0 - share) * whole.InRoot[i] + share * whole.InRoot[j]

            if points.Count = fresh then
                points.Add(Tet.pointAt given.Roots[whole.Root].Shape at)
                around.Add(ResizeArray())
                touches.Add(edges.Remove(Hash.pair a b))
                if touches[fresh] then edges.UnionWith [ Hash.pair a fresh; Hash.pair b fresh ]
                if fronts.Remove(Hash.pair a b) then fronts.UnionWith [ Hash.pair a fresh; Hash.pair b fresh ]

            // The new vertex has the highest number, so it goes last. The shape follows when all cuts are made.
            let part (kept: int) (lost: int) =
                let inline withLast (last: 'T) (all: 'T[]) = Array.append (Array.removeAt lost all) [| last |]

                { whole with
                    Vertices = withLast fresh whole.Vertices
                    Shape = [||]
                    Order = ordered whole (kept = i)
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
        let all, onFront = points.ToArray(), HashSet(Seq.collect SharpEdges.EndsOf fronts)

        let shaped (tet: Tet) =
            let mask = Array.foldBack (fun v bits -> 2 * bits + (if onFront.Contains v then 1 else 0)) tet.Vertices 0

            if tet.Shape.Length > 0 && mask = tet.OnFront then
                tet
            else
                let plain =
                    Tet.shapeWithin given.Roots[tet.Root].Shape tet.InRoot (Array.map (Array.get all) tet.Vertices)

                { tet with Shape = QuarterPoints.shape mask plain; OnFront = mask }

        { given with Points = all; Tets = Bulk.map work (tets.ToArray()) shaped },
        { sharp with Edges = Set edges; Fronts = Set fronts; Touches = touches.ToArray() }

module internal TetRefinement =
    /// Each layer about a singular edge is so many times wider than the one inside it.
    [<Literal>]
    let private Grading = 3.5

    /// The longest first, which keeps the angles away from 180 degrees.
    let private cutAll (cutter: TetCutter) (ordered: Tet -> bool -> int) (cuts: (int * int * float) seq) : unit =
        for a, b, share in
            cuts
            |> Seq.distinctBy (fun (a, b, _) -> Hash.pair a b)
            |> Seq.sortBy (fun (a, b, _) -> -cutter.Length(a, b), a, b)
            |> Array.ofSeq do
            cutter.Cut(a, b, share, ordered)

    let private halve (cutter: TetCutter) (edges: (int * int) seq) : unit =
        cutAll cutter (fun whole _ -> whole.Order) (edges |> Seq.map (fun (a, b) -> a, b, 0.5))

    /// Cuts the edges that lead away from some singular vertices, from the outermost layer inward. Each vertex has the
    /// width of its innermost one. The singular edges stay whole, so the new tetrahedra are long along them, where the
    /// solution is smooth. A high order is wasted on those that still touch the edge, but slender curved ones lock without.
    let rec private addLayers (cutter: TetCutter) (left: int) (widths: (int * float)[]) : unit =
        // A vertex that all but lies on an edge, as the middle of a chord may, needs them too.
        let close =
            [| for v, wanted in widths do
                   for other in cutter.Neighbours v do
                       if not (cutter.Touches other) && cutter.Distance other < 0.45 * wanted then other, wanted |]

        let cuts =
            [ for v, wanted in Array.append widths (Array.distinctBy fst close) do
                  let ends = cutter.Neighbours v |> Array.map (fun other -> other, cutter.Across(v, other))
                  let widest = ends |> Array.fold (fun most (_, width) -> max most width) 0.0
                  let level = wanted * Grading ** max 0.0 (floor (System.Math.Log(widest / (1.6 * wanted), Grading)))

                  for other, width in ends do
                      if width > 1.6 * level then v, other, level / width ]

        let ordered (whole: Tet) (isInner: bool) =
            if isInner then min (if cutter.IsCurved whole then 5 else 4) whole.Order else whole.Order

        if left > 0 && not cuts.IsEmpty then
            let between, outward = cuts |> List.partition (fun (_, other, _) -> cutter.Touches other)
            halve cutter [ for a, b, _ in between -> a, b ]

            if between.IsEmpty then cutAll cutter ordered outward

            addLayers cutter (left - 1) widths

    /// Halves the singular edges at each focus down to its length, and gives the vertices that need its layers.
    /// A layer that bends by much more than its width would fold in the lower space.
    let rec private verticesAt (cutter: TetCutter) (foci: EdgeFocus[]) : (int * float)[] =
        let links = cutter.Links

        let near =
            [| for focus in foci do
                   for a, b in links do
                       let gap, length =
                           (Segment.nearest focus.At (cutter.Point a, cutter.Point b) - focus.At).Length,
                           cutter.Length(a, b)

                       if gap < min focus.Length (0.15 * length) + focus.Width then
                           a,
                           b,
                           focus,
                           length > focus.Length + 2.0 * gap
                           || (length > 8.0 * focus.Width && cutter.Sag(a, b) > 2.0 * focus.Width) |]

        match near |> Array.filter (fun (_, _, _, isLong) -> isLong) with
        | [||] -> near |> Array.collect (fun (a, b, focus, _) -> [| a, focus.Width; b, focus.Width |])
        | long ->
            halve cutter [ for a, b, _, _ in long -> a, b ]
            verticesAt cutter foci

    let private raiseAbout (cutter: TetCutter) (foci: EdgeFocus[]) : unit =
        for focus in foci |> Array.filter (fun focus -> focus.Order > 4) do
            for v in 0 .. cutter.PointCount - 1 do
                cutter.Raise(v, focus.Order, focus.Covers)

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
            cutter.Cut(a, b, share, fun whole _ -> max order whole.Order)
            offerAt (cutter.PointCount - 1)

    let apply (work: Work) (plan: TetPlan) (mesh: TetMesh, sharp: SharpEdges) : TetMesh * SharpEdges =
        let raised =
            Array.map2
                (fun (tet: Tet) mark -> if mark.Raise = 0 then tet else { tet with Order = tet.Order + mark.Raise })
                mesh.Tets
                plan.Marks

        let cutter = TetCutter({ mesh with Tets = raised }, sharp)

        halve
            cutter
            [ yield! plan.Halved
              for tet, mark in Array.zip mesh.Tets plan.Marks do
                  for edge in 0 .. (if mark.Halves then 5 else -1) do
                      if Tet.edgeLength tet edge > 0.6 * Tet.size tet then
                          tet.Vertices[TetBasis.edges[edge][0]], tet.Vertices[TetBasis.edges[edge][1]] ]

        let focused = verticesAt cutter plan.EdgeFoci

        for v, _ in focused do
            cutter.Raise(v, 4, fun _ -> true)

        [| yield! focused
           for tet, mark in Array.zip mesh.Tets plan.Marks do
               for v in tet.Vertices do
                   if mark.Width < infinity && cutter.Touches v then v, mark.Width |]
        |> Array.sortBy snd
        |> Array.distinctBy fst
        |> addLayers cutter 10

        raiseAbout cutter plan.EdgeFoci
        gradeToward cutter plan.Foci
        halve cutter cutter.Chords
        cutter.Build work
