namespace Sbfem.Core.Meshes

open System
open System.Collections.Generic
open Sbfem.Core

/// A vertex of a plane mesh toward which facets and cells are to get smaller.
[<NoEquality; NoComparison>]
type internal Focus =
    {
        Vertex: int
        Wedges: Wedge[]
        /// At this distance the corner of each cell is cut off. It must be under a third of the vertex's clearance.
        /// None leaves the cells that touch the vertex whole.
        Radius: float option
        /// The facets that must leave the vertex straight.
        Straight: int[]
        /// The direction in which the material conducts best, and by what factor that shortens lengths along it.
        Anisotropy: Point * float
    }

/// What a focus asks of the facets about it. Other processes may know that much of it.
[<NoEquality; NoComparison>]
type private Pull = { At: Point; Vertex: int; Nearest: float; Stretch: Point * float }

/// Cuts a plane mesh so that near each focus no facet is long beside its distance, and no cell is long and thin.
/// Facets are halved, so the two sides of a thin cell get vertices that face each other.
module internal Grading =
    /// The search for a cut costs the cube of this.
    [<Literal>]
    let private MostVertices = 300

    let private length (facet: Facet) : float = (facet.B - facet.A).Length

    /// The part of an old facet that touches the focus.
    let private spoke (editor: PlaneEditor) (focus: Focus) (old: int) : int =
        let wedge = focus.Wedges |> Array.find (fun wedge -> wedge.First = old || wedge.Last = old)

        editor.Outline wedge.Cell
        |> Array.find (fun f ->
            let edge = editor.Edge f
            edge.Origin = old && (edge.From = focus.Vertex || edge.To = focus.Vertex))

    /// Puts a vertex on each facet that leaves the focus, at its radius.
    let private markRadius (editor: PlaneEditor) (focus: Focus) (radius: float) : unit =
        for old in Fan.spokes focus.Wedges do
            while length (editor.Shape(spoke editor focus old)) > 3.0 * radius do
                editor.Split(spoke editor focus old, 0.5) |> ignore

            let f = spoke editor focus old
            let share = radius / length (editor.Shape f)
            editor.Split(f, (if (editor.Edge f).From = focus.Vertex then share else 1.0 - share)) |> ignore

    /// Cuts the corner at the focus off a cell, along chords of the circle about it.
    let private cutCorner (editor: PlaneEditor) (focus: Focus) (radius: float) (wedge: Wedge) : unit =
        let vertices, centre = editor.Vertices wedge.Cell, editor.Point focus.Vertex
        let at, n = Array.IndexOf(vertices, focus.Vertex), vertices.Length
        let before, after = (at + n - 1) % n, (at + 1) % n
        let start = radius * (editor.Point vertices[after] - centre).Unit
        let chords = int (ceil (wedge.Angle / 1.77))

        let via =
            [| for i in chords - 1 .. -1 .. 1 ->
                   let angle = wedge.Angle * float i / float chords
                   centre + cos angle * start + sin angle * Point.Axis(2).Cross start |]

        editor.Cut(wedge.Cell, before, via, after) |> ignore

    /// The far face of a crack may pass through a focus, so distances count as no less than this.
    let private leastDistance (mesh: Mesh) (focus: Focus) : float =
        match focus.Radius with
        | Some radius -> 0.6 * radius
        | None -> Fan.clearance mesh focus.Vertex focus.Wedges

    let private pullsOf (mesh: Mesh) (foci: Focus[]) : Pull[] =
        let own =
            foci
            |> Array.map (fun focus ->
                { At = mesh.Points[focus.Vertex]
                  Vertex = focus.Vertex
                  Nearest = leastDistance mesh focus
                  Stretch = focus.Anisotropy })

        let isOwn (i: int) = mesh.OwnsVertex(foci[i].Wedges |> Array.map _.Cell)

        let all, known =
            mesh.Whole.Concat(Indices.where own.Length isOwn |> Array.map (Array.get own)),
            HashSet(own |> Array.map _.At)

        Array.append
            own
            [| for pull in all do
                   if not (known.Contains pull.At) then { pull with Vertex = -1 } |]

    /// Whether the facet between two vertices is over `ratio` times as long as its distance from some focus.
    let private lengthTest (foci: Pull[]) (ratio: float) : int -> int -> Point -> Point -> bool =
        let places, nearest = foci |> Array.map _.At, foci |> Array.map _.Nearest
        let tree, stretch = BoxTree.OfPoints places, foci |> Array.map (_.Stretch >> snd) |> Array.max

        fun first last a b ->
            let tooLong = ref false

            let judge (i: int) =
                let axis, factor = foci[i].Stretch
                let seen (p: Point) = p - places[i] - ((1.0 - 1.0 / factor) * axis.Dot(p - places[i])) * axis
                let distance = max (Polygons.distance (seen a) (seen b) Point.Zero) (nearest[i] / factor)

                if first <> foci[i].Vertex && last <> foci[i].Vertex && (seen b - seen a).Length > ratio * distance then
                    tooLong.Value <- true

            tree.Near(0.5 * (a + b), (b - a).Length * (0.5 + stretch / ratio), judge)
            tooLong.Value

    /// Cuts a thin cell across, and gives each piece of a cut cell a centre, cutting it again if it has no good one.
    /// False if some piece is left without.
    let rec private shapeCell (editor: PlaneEditor) (mayCut: int -> bool) (cell: int) : bool =
        let facets = editor.Shapes cell
        let search (find: Facet[] -> (int * int) option) = if facets.Length <= MostVertices then find facets else None

        let cutAlong (i: int, j: int) =
            let piece = editor.Cut(cell, i, [||], j)
            shapeCell editor mayCut cell && shapeCell editor mayCut piece

        match (if mayCut cell then search Diagonals.neck else None) with
        | Some neck -> cutAlong neck
        | None when not (editor.WasCut cell) -> true
        | None ->
            let struct (centroid, _) = Kernel.centroid (ReadOnlySpan facets)
            let centre = Kernel.centre (ReadOnlySpan facets) centroid
            let isGood = Kernel.depth (ReadOnlySpan facets) centre > 0.047
            editor.SetCentre(cell, centre)

            match (if isGood || not (mayCut cell) then None else search Diagonals.relief) with
            | Some relief -> cutAlong relief
            | None -> centre.IsFinite

    /// Whether a cell is over 2.7 times as wide as its distance from some focus.
    let private widthTest (editor: PlaneEditor) (foci: Pull[]) : int -> bool =
        let places, nearest = foci |> Array.map _.At, foci |> Array.map _.Nearest
        let tree = BoxTree.OfPoints places

        fun cell ->
            let facets, tooWide = editor.Shapes cell, ref false

            let width =
                facets
                |> Array.fold (fun most f -> facets |> Array.fold (fun far g -> max far (f.A - g.A).Length) most) 0.0

            let judge (i: int) =
                let distance =
                    facets |> Array.map (fun facet -> Polygons.distance facet.A facet.B places[i]) |> Array.min

                if width > 2.7 * max distance nearest[i] then tooWide.Value <- true

            tree.Near(facets[0].A, 1.4 * width, judge)
            tooWide.Value

    /// Grades the editor's mesh. The cells that pass `isKept` get more vertices, but stay whole. Those in `polynomial`
    /// cannot follow small facets as an SBFEM cell does, so they get smaller too. False if a cell
    /// could not be cut into star-shaped pieces; the editor is then of no more use.
    let toward
        (work: Work)
        (mesh: Mesh)
        (editor: PlaneEditor)
        (foci: Focus[])
        (ratio: float)
        (isKept: int -> bool)
        (polynomial: int[])
        : bool =
        let cutOff = foci |> Array.choose (fun focus -> focus.Radius |> Option.map (fun radius -> focus, radius))
        cutOff |> Array.iter (fun (focus, radius) -> markRadius editor focus radius)

        for focus in foci do
            focus.Straight |> Array.iter (spoke editor focus >> editor.Straighten)

        for focus, radius in cutOff do
            focus.Wedges |> Array.iter (cutCorner editor focus radius)

        let pulls = pullsOf mesh foci
        let isTooLong, vertices = lengthTest pulls ratio, HashSet(foci |> Array.map _.Vertex)
        let mayCut (cell: int) = not (isKept cell || vertices.Overlaps(editor.Vertices cell))

        let rec halve (f: int) =
            let edge = editor.Edge f

            if isTooLong edge.From edge.To (editor.Point edge.From) (editor.Point edge.To) then
                let second = editor.Split(f, 0.5)
                halve f
                halve second

        let ends = mesh.Loops.Items

        Bulk.where work mesh.FacetCount (fun f ->
            isTooLong ends[2 * f] ends[2 * f + 1] mesh.Points[ends[2 * f]] mesh.Points[ends[2 * f + 1]])
        |> Array.iter halve

        // A cut through a cell may itself be too long, so the two steps take turns.
        let rec settle (rounds: int) (shaped: int) =
            work.Check()
            Array.iter halve editor.ChangedFacets

            if rounds = 0 || editor.ChangedFacets.Length = shaped then
                true
            else
                editor.ChangedCells |> Array.forall (shapeCell editor mayCut)
                && settle (rounds - 1) editor.ChangedFacets.Length

        let isTooWide, isPolynomial = lazy (widthTest editor pulls), HashSet polynomial
        let changed () = editor.ChangedCells |> Array.filter (editor.OriginOf >> isPolynomial.Contains)

        // Each round cuts cells between the vertices that they have, so their numbering does not matter.
        let rec shrink (rounds: int) (cells: int[]) =
            let halved (cell: int) =
                let facets = editor.Shapes cell
                let cut = if facets.Length <= MostVertices then Diagonals.halving facets else None
                cut |> Option.map (fun (i, j) -> editor.Cut(cell, i, [||], j))

            rounds = 0
            || (cells |> Array.filter (fun cell -> isTooWide.Value cell && mayCut cell) |> Array.choose halved).Length =
                0
            || (settle 2 -1 && shrink (rounds - 1) (changed ()))

        mesh.Whole.All(settle 3 -1 && shrink 60 (Array.distinct (Array.append polynomial (changed ()))))
