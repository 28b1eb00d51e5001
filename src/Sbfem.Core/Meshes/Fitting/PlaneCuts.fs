namespace Sbfem.Core.Meshes

open System
open Sbfem.Core

/// Cuts the cells of a plane mesh along borders. A cell that a border does not cross in one gentle curve is halved first.
[<Sealed>]
type internal PlaneCuts(work: Work, mesh: Mesh) =
    let editor, slack, diameter = PlaneEditor mesh, mesh.Slack, mesh.Extent.Diameter
    let pieces = ResizeArray<int>()

    /// The area between the cuts and the borders that they stand for.
    let mutable missed = 0.0

    /// Well above what any smooth border needs.
    let mostCells = 30 * mesh.CellCount + 20_000

    let boxOf (cell: int) : Box =
        editor.Shapes cell |> Array.fold (fun box facet -> box.Joined(Facet.box facet)) Box.Empty

    let inward (frame: Frame) : Point = -frame.Normal.Unit

    /// Gives a facet a vertex wherever the border crosses it.
    let split (border: LevelSet) (f: int) : unit =
        let facet = editor.Shape f

        let liesOnBorder (share: float) =
            let frame = facet.Frame(share, 0.0)
            let step = min (3.0 * slack) (1e-3 * facet.Width) * inward frame
            border.Holds(frame.At + step) <> border.Holds(frame.At - step)

        if not (List.forall liesOnBorder [ 0.05; 0.5; 0.95 ]) then
            // From the far end, since the first part keeps the facet's number.
            ConditionChanges.along
                border.Side
                slack
                (fun share -> facet.Frame(share, 0.0).At)
                (2.0 * Bulges.bound facet.Bulges)
            |> Array.sortDescending
            |> Array.fold
                (fun rest share ->
                    if (rest - share) * facet.Width > 3.0 * slack then
                        editor.Split(f, share / rest) |> ignore
                        share
                    else
                        rest)
                1.0
            |> ignore

    /// The side of the border just inside each facet of a cell.
    let sidesOf (border: LevelSet) (cell: int) : bool[] =
        let within = 0.01 * (boxOf cell).Diameter

        editor.Shapes cell
        |> Array.map (fun facet ->
            border.Holds(facet.Middle.At + min (4.0 * slack) (min within (1e-3 * facet.Width)) * inward facet.Middle))

    /// Whether a patch of the other side lies inside a cell.
    let hasIsland (border: LevelSet) (cell: int) (side: bool) : bool =
        let shapes = editor.Shapes cell
        let steps = shapes |> Array.collect (Facet.polyline >> Array.pairwise)

        let margin =
            5.0 * slack + 0.03 * (shapes |> Array.fold (fun most facet -> max most (Bulges.bound facet.Bulges)) 0.0)

        let isInside (p: Point) =
            abs (steps |> Array.sumBy (fun (a, b) -> Fan.angle (a - p) (b - p))) > Math.PI
            && steps |> Array.forall (fun (a, b) -> Polygons.distance a b p > margin)

        let box = (boxOf cell).Grown(-3.0 * slack)
        let flat = { Min = Point(box.Min.X, box.Min.Y); Max = Point(box.Max.X, box.Max.Y) }
        border.Search(flat, fun p -> border.Holds p <> side && isInside p).IsSome

    /// The border between two of its points as a facet, if it turns by 30 degrees or less and has no kink.
    let curveBetween (border: LevelSet) (a: Point) (b: Point) : Facet option =
        let chord, across = (b - a).Length, Point(a.Y - b.Y, b.X - a.X)

        let offset (reach: float) (share: float) =
            let at = a + share * (b - a)

            border.Between(at - reach * across, at + reach * across)
            |> Option.fold (fun _ found -> (found - at).Dot across.Unit) nan

        // The ends may be vertices that lie a little off the border.
        let atEnd (share: float) =
            [ min 0.08 (20.0 * slack / chord); 0.08 ]
            |> Seq.map (fun reach -> offset reach share)
            |> Seq.tryFind Double.IsFinite

        let first, last = defaultArg (atEnd 0.0) 0.0, defaultArg (atEnd 1.0) 0.0
        missed <- missed + 0.5 * chord * (min (3.0 * slack) (abs first) + min (3.0 * slack) (abs last))
        let height (share: float) = offset 0.08 share - (1.0 - share) * first - share * last
        let shares, precision = [| 0.03; 0.27; 0.5; 0.71; 0.97 |], 1e-10 * diameter + 100.0 * mesh.Extent.Noise

        let heights, straight =
            Array.map height shares, Facet.ofLoop [| a; b |] (ReadOnlySpan [| 0; 1 |]) Facet.straight

        if heights |> Array.forall (fun own -> abs own <= precision) then
            Some straight
        else
            let bulges =
                Bulges.through Spacing.Lobatto 2 Bulges.MaxDegree (1e-3 * precision) (fun _ at ->
                    height at.X * across.Unit)

            let fits (share: float) (own: float) =
                abs ((Bulges.offset 2 bulges (Point(share, 0.0))).Dot across.Unit - own) <= 10.0 * precision

            missed <- missed + 10.0 * precision * chord
            if Array.forall2 fits shares heights then Some { straight with Bulges = bulges } else None

    /// A scaling centre that lies deeper behind the facets than a share of the cell's width, or NaN.
    let centreOf (least: float) (facets: Facet[]) : Point =
        let mean = Polygons.mean (facets |> Array.collect (fun facet -> [| facet.A; facet.Middle.At |]))
        let centre = Kernel.centre (ReadOnlySpan facets) mean

        if centre.IsFinite && Kernel.depth (ReadOnlySpan facets) centre > least then
            centre
        else
            Point(nan, nan)

    /// A point well inside a cell. The scaling centre of a thin, curved one may lie on its very edge.
    let inside (cell: int) : Point =
        let centre = editor.Centre cell
        0.5 * (centre + (editor.Shapes cell |> Array.map _.Middle.At |> Array.maxBy (fun at -> (at - centre).Length)))

    /// Cuts a cell along a curve from its vertex i to its vertex j, if both pieces are star-shaped. Gives the new piece.
    let cutAlong (cell: int) (i: int, j: int) (curve: Facet) : int option =
        let shapes = editor.Shapes cell
        let n = shapes.Length
        let run (first: int) (last: int) = Array.init ((last - first + n) % n) (fun step -> shapes[(first + step) % n])

        let half (first: float) (last: float) =
            Facet.ofLoop
                [| curve.Frame(first, 0.0).At; curve.Frame(last, 0.0).At |]
                (ReadOnlySpan [| 0; 1 |])
                (Facet.bulgesWithin curve [| Point(first, 0.0); Point(last, 0.0) |])

        // No two facets may join the same two vertices.
        let cuts = if min (run i j).Length (run j i).Length = 1 then [| half 0.0 0.5; half 0.5 1.0 |] else [| curve |]

        // A curve is tested at a few points only, and may pass a shallower centre on the wrong side.
        let least = if curve.IsCurved then 0.03 else 0.0
        let inner = centreOf least (Array.append (run i j) (cuts |> Array.rev |> Array.map _.Reversed))
        let outer = centreOf least (Array.append (run j i) cuts)

        if inner.IsFinite && outer.IsFinite then
            let piece = editor.Cut(cell, i, cuts[1..] |> Array.map _.A, j)
            let facets = editor.Outline cell
            cuts |> Array.iteri (fun k cut -> editor.Bend(facets[facets.Length - cuts.Length + k], cut.Bulges))
            editor.SetCentre(piece, inner)
            editor.SetCentre(cell, outer)
            pieces.Add piece
            Some piece
        else
            None

    /// The places in a cell's outline at which the side changes, with new vertices where needed; and its first facet's side.
    let crossings (border: LevelSet) (cell: int) : int[] * bool =
        editor.Outline cell |> Array.iter (split border)
        let sides = sidesOf border cell
        Indices.where sides.Length (fun i -> sides[i] <> sides[(i + sides.Length - 1) % sides.Length]), sides[0]

    /// Two vertices of a cell in the order in which facets run; see `CuttingUp.canonical`.
    let ordered (cell: int) (places: int[]) : (int * int) * Facet =
        let at (i: int) = editor.Point(editor.Vertices(cell)[i])

        let i, j =
            if CuttingUp.rank (at places[1] - at places[0]) > 0.0 then
                places[0], places[1]
            else
                places[1], places[0]

        (i, j), Facet.ofLoop [| at i; at j |] (ReadOnlySpan [| 0; 1 |]) Facet.straight

    /// Cuts a cell across its longest extent: through its centre, or else as near to that as leaves both pieces star-shaped.
    let halve (cell: int) : int option =
        let centre, corners = editor.Centre cell, editor.Shapes cell |> Array.map _.A
        let farthest (p: Point) = corners |> Array.maxBy (fun q -> (q - p).Length)
        let first = farthest centre
        let along = farthest first - first

        let cutAt (through: Point, normal: Point) =
            let line =
                { Name = ""
                  Side = Condition.Function(fun p -> (p - through).Dot normal < 0.0)
                  Matters = fun _ -> true }

            match fst (crossings line cell) with
            | [| _; _ |] as places -> ordered cell places ||> cutAlong cell
            | _ -> None

        let turned = Point(-along.Y, along.X)
        let middle = centre + (0.5 - (centre - first).Dot along / along.Dot along) * along
        [ middle, along; centre, along; centre, along + turned; centre, turned ] |> List.tryPick cutAt

    let rec follow (border: LevelSet) (cell: int) : unit =
        let box = boxOf cell

        if pieces.Count > mostCells then
            Code.OverLimit.At(border.Name).Fail
                "Its condition changes too often for the mesh to follow. To judge each cell by its centre, give an order, or for a material graded = false."

        if box.Diameter > 30.0 * slack && border.MayCross(box.Grown(-3.0 * slack)) then
            work.Check()

            let isDone =
                match crossings border cell with
                | [||], side -> not (hasIsland border cell side)
                | [| _; _ |] as places, _ ->
                    let ends, chord = ordered cell places
                    let curve = curveBetween border chord.A chord.B

                    let sliver =
                        curve |> Option.fold (fun _ own -> Bulges.bound own.Bulges * chord.Width) (box.Diameter ** 2.0)

                    // At a cusp or a kink no piece is ever fit, so the last bit is taken as straight.
                    if (Option.bind (cutAlong cell ends) curve).IsSome then
                        true
                    elif sliver < 1e-9 * diameter ** 2.0 then
                        missed <- missed + sliver
                        (cutAlong cell ends chord).IsSome || box.Diameter < 1e3 * slack
                    else
                        false
                | _ -> false

            if not isDone then
                match halve cell with
                | Some piece ->
                    follow border cell
                    follow border piece
                | None when box.Diameter < 1e3 * slack -> missed <- missed + box.Diameter ** 2.0
                | None ->
                    Code.UnfollowedCondition.At(border.Name).Fail
                        $"The mesh cannot be cut along its condition near {box.Middle.Show 2}. Give that part a shape of its own. To judge each cell by its centre instead, give an order."

    /// Cuts some cells of the mesh, and the pieces that earlier borders have made of them.
    member _.Follow(border: LevelSet, cells: int[]) : unit =
        let chosen = Collections.Generic.HashSet cells
        let earlier = pieces.ToArray() |> Array.filter (editor.OriginOf >> chosen.Contains)
        Array.append cells earlier |> Array.iter (follow border)

    /// The mesh, in which each piece is selected by its own centre.
    member _.Build() : Mesh =
        if pieces.Count = 0 then
            mesh
        else
            let cut = editor.Build().Mesh

            { cut with
                Source = [| 0 .. cut.CellCount - 1 |]
                Centroids =
                    Array.init cut.CellCount (fun cell ->
                        if editor.WasCut cell then inside cell else cut.Centroids[cell])
                Naming =
                    { Subdivision.naming mesh cut.Source with
                        Misfit = mesh.Naming.Misfit + 1e-7 + 10.0 * missed / diameter ** 2.0 } }
