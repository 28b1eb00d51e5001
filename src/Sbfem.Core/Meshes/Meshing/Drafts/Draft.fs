namespace Sbfem.Core.Meshes

open System
open System.Collections.Generic
open Sbfem.Core

/// Where a saved piece belongs. All pieces of one mesh have the same stamp.
type internal PiecePlace = { Index: int; Count: int; CellsBefore: int64; Stamp: int }

/// Points, elements of any dimension and groups, as a reader finds them. The elements of the highest dimension
/// become cells; those one lower name facets.
[<Sealed>]
type internal Draft() =
    let points = ResizeArray<Point>()
    let shells = Array.init 4 (fun _ -> SoupBuilder(0, 0, 0))
    let labels = Array.init 4 (fun _ -> ResizeArray<int64>())
    let groups = DraftGroups()
    let curves = DraftCurves points
    let notes = ResizeArray<Diagnostic>()
    let noted = HashSet<Diagnostic>()
    let middles, isMiddle = LongMap 16, HashSet<int>()
    let mutable offPlane = false
    let mutable breadth = Breadth.Unstated

    let requirePoints (nodes: ReadOnlySpan<int>) (label: int64) : unit =
        for v in nodes do
            if v < 0 || v >= points.Count then
                Code.InvalidCell.Fail
                    $"Cell {label} uses point {v}, but the points are numbered 0 to {points.Count - 1}. Mend the cell's point list."

    let close (dimension: int) (label: int64) : int =
        let index = shells[dimension].Count
        if index >= Limits.cells then Limits.requireCells "The mesh" (float index + 1.0) 0.0
        shells[dimension].CloseCell index
        labels[dimension].Add label
        index

    let elements (dimension: int) (allPoints: Point[]) : Soup =
        { shells[dimension].Build(dimension, allPoints) with
            Naming = { Naming.None with Labels = labels[dimension].ToArray() } }

    /// The cells with their groups, and with warnings about elements that lie on none of them.
    let named (work: Work) (d: int) (listsCracksTwice: bool) : Soup =
        let allPoints = points.ToArray()
        let all = Array.init (d + 1) (fun dimension -> elements dimension allPoints)
        let cells, found = all[d], work.Map(d, 1, fun i _ -> if i = 0 then [||] else Marks.faces work all[d] all[i])
        let naming = groups.Naming(d, allPoints, fun dimension -> Marks.corners all[dimension])

        let tagger =
            Tagger
                { cells with
                    Curves = curves.ToArray()
                    Naming =
                        { naming with
                            Labels = cells.Naming.Labels
                            Breadth = (if d = 2 && not breadth.IsUnstated then breadth else naming.Breadth) } }

        for KeyValue(name, members) in groups.Of(d - 1) do
            tagger.Add(name, members |> Seq.collect (Array.get found[d - 1]))

        for set in groups.Spanning d do
            tagger.Add(set.Name, tagger.SpannedBy(set.Nodes, middles, isMiddle.Contains))

        { tagger.Tagged with
            Notes =
                [ yield! notes
                  for i in d - 1 .. -1 .. 1 do
                      yield! Marks.strays d all[i] found[i] (groups.Of i)
                  if listsCracksTwice then yield! Marks.closedCracks d all[d - 1] found[d - 1] (groups.Of(d - 1)) ] }

    /// For a piece that Sbfem saved: its place among the others, and where it is not joined to them.
    member val Piece: PiecePlace option = None with get, set

    member val Cracks: Point[] = [||] with get, set

    /// It counts only if the cells are plane.
    member _.Breadth
        with get (): Breadth = breadth
        and set (stated: Breadth) = breadth <- stated

    member _.PointCount: int = points.Count
    member _.Point(index: int) : Point = points[index]
    member _.Note(warning: Diagnostic) : unit = if noted.Add warning then notes.Add warning

    member _.Groups: DraftGroups = groups
    member _.Curves: DraftCurves = curves

    /// The dimension of the cells so far.
    member _.Dimension: int = if shells[3].Count > 0 then 3 else 2

    member _.Count(dimension: int) : int = shells[dimension].Count
    member draft.HasCells: bool = shells[draft.Dimension].Count > 0

    /// How the maker of this format gets cells where there are none, or only a surface of them.
    member val Advice = "Mesh the area or the volume itself, and save that." with get, set

    /// Whether doubled points are known to be meant, so that they are kept apart without a warning.
    member val MeansItsCracks = false with get, set

    /// Where a saved mesh has cracks that doubled points do not show.
    member val Cuts = Array.empty<Point> with get, set

    /// Whether to record the middle nodes of edges, by which node sets tell their facets exactly.
    member val HasNodeSets = false with get, set

    /// The coordinates as the file gave them, if the reader has moved its points. Their digits tell its rounding.
    member val AsWritten = ResizeArray<Point>()

    /// Where each part of a partitioned file starts among the points; the parts are joined where they touch.
    member val PartStarts = ResizeArray<int>()

    /// Whether a facet that a group lists twice stands for the two sides of a crack.
    member val ListsCracksTwice = false with get, set

    /// Points that are joined to others of them at the same place, whatever else is kept apart.
    member val Tied = HashSet<int>()

    /// What the reader still has to do with the finished mesh.
    member val Finish: Mesh -> Mesh = id with get, set

    /// Whether the cells may be put in another order. They keep their labels.
    member val MayReorder = false with get, set

    member _.AddPoint(point: Point) : int =
        if not (abs point.X + abs point.Y + abs point.Z < 1e50) then
            Code.InvalidCell.Fail
                $"A coordinate of point {points.Count + 1} is not a finite number (below 1e50). Mend it."

        offPlane <- offPlane || point.Z <> 0.0
        points.Add point
        points.Count - 1

    /// Gives the element's index among those of its dimension.
    member draft.Add(layout: Layout, nodes: ReadOnlySpan<int>, label: int64) : int =
        let kind = layout.Kind
        let shell = shells[kind.Dimension]
        requirePoints nodes label

        if nodes.Length < kind.Corners + layout.Edges.Length * (layout.Order - 1) || kind.Corners <= kind.Dimension then
            Code.InvalidCell.Fail $"Cell {label} has {nodes.Length} points, too few for its type. Mend its point list."

        if kind.Corners > Limits.cellFaces then
            Code.OverLimit.Fail $"Cell {label} has {kind.Corners} vertices; the limit is {Limits.cellFaces}. Divide it."

        if kind.Dimension < 2 then shell.Face(nodes.Slice(0, kind.Corners), -1)

        shell.Faces(kind.Faces, nodes)

        if layout.Order > 1 then curves.Add(layout, nodes)

        if layout.Order = 2 && draft.HasNodeSets then
            for e in 0 .. layout.Edges.Length - 1 do
                let edge, middle = layout.Edges[e], nodes[kind.Corners + e]

                if
                    nodes[edge[0]] <> nodes[edge[1]]
                    && middles.GetOrAdd(Hash.pair nodes[edge[0]] nodes[edge[1]], middle) = middle
                then
                    isMiddle.Add middle |> ignore

        close kind.Dimension label

    member draft.AddPolygon(corners: int[], label: int64) : int =
        let kind = if corners.Length = 3 then CellKinds.triangle else CellKinds.polygon corners.Length
        draft.Add(CellKinds.linear kind, ReadOnlySpan corners, label)

    /// Adds an edge or a face of an element, to name a facet by. Gives its dimension, and its index among those.
    member draft.AddSide(corners: int[], label: int64) : struct (int * int) =
        let kind = if corners.Length = 2 then CellKinds.line else CellKinds.polygon corners.Length
        kind.Dimension, draft.Add(CellKinds.linear kind, ReadOnlySpan corners, label)

    /// Makes room for so many more elements of a kind.
    member _.Expect(count: int, kind: CellKind) : unit =
        shells[kind.Dimension].Expect(min count Limits.cells, kind.Faces)
        labels[kind.Dimension].EnsureCapacity(labels[kind.Dimension].Count + count) |> ignore

    member _.AddPolyhedron(faces: int[][], label: int64) : int =
        if faces.Length > Limits.cellFaces || faces |> Array.exists (fun face -> face.Length > Limits.cellFaces) then
            Code.OverLimit.Fail
                $"Cell {label} has too many faces or vertices; the limit is {Limits.cellFaces}. Divide it."

        if faces.Length < 4 || faces |> Array.exists (fun face -> face.Length < 3) then
            Code.InvalidCell.Fail
                $"Cell {label} needs four faces or more, each of three points or more. Mend its faces."

        for face in faces do
            requirePoints (ReadOnlySpan face) label
            shells[3].Face(ReadOnlySpan face, -1)

        close 3 label

    /// For cells that a mesher has made to fit; see `Naming.IsTetrahedral`.
    member _.BuildTetrahedra(work: Work) : Mesh =
        let soup = Soup.inSpatialOrder work (named work 3 false)

        Topology.build work { soup with Naming = { soup.Naming with IsTetrahedral = true } } None
        |> Topology.separateFans work

    member draft.Build(work: Work, asked: bool option) : Mesh =
        let d, merge = draft.Dimension, (if asked.IsNone && draft.MeansItsCracks then Some false else asked)

        if not draft.HasCells then
            let found = if shells[1].Count > 0 then $""", only {Show.plural shells[1].Count "line"}""" else ""
            Code.NoCells.Fail $"There are no surface or volume cells{found}. {draft.Advice}"

        let tagged = named work d draft.ListsCracksTwice
        let flat = if d = 2 && offPlane then Flattening.flatten work draft.Advice tagged else tagged

        if (Welding.bounds work flat).Diameter < 1e-50 then
            Code.InvalidCell.Fail "The mesh is smaller than 1e-50. Check its coordinates."

        let partOf (v: int) = draft.PartStarts.FindLastIndex(fun start -> start <= v)

        let seams =
            if draft.PartStarts.Count > 1 && merge.IsNone && not (Welding.cellsOwnTheirPoints flat) then
                Welding.coincident work flat (Welding.usedPoints work flat)
                |> Array.filter (fun (a, b) -> partOf a <> partOf b)
            else
                [||]

        let tied =
            match
                Array.filter draft.Tied.Contains (if draft.Tied.Count = 0 then [||] else Welding.usedPoints work flat)
            with
            | [||] -> flat
            | points -> Welding.join flat (Welding.coincident work flat points)

        let joined =
            if seams.Length = 0 then
                tied
            else
                (Welding.join tied seams)
                    .Note(
                        Code.PiecesJoined.Warn
                            $"Joined the file's pieces at {seams.Length} shared points. To keep them apart, load the mesh with merging off."
                    )

        let written = if draft.AsWritten.Count > 0 then draft.AsWritten else points
        let rounding = Rounding.ofPoints written.Count (fun i -> written[i])

        let mesh =
            Topology.repair work (if draft.MayReorder then Soup.inSpatialOrder work joined else joined) merge rounding

        match List.ofSeq groups.Spanned @ List.map _.Name (groups.Spanning d) with
        | [] -> mesh
        | names -> NodeSets.settle names mesh
        |> draft.Finish
