namespace Sbfem.Core.Meshes

open System
open System.Collections.Generic
open Sbfem.Core

/// Cuts polygonal faces into facets, and cells that are not star-shaped into ones that are.
module internal CuttingUp =
    /// A direction along which no two vertices of a grid are level.
    let rank (p: Point) : float = p.X + 1.6180339887 * p.Y + 2.7182818285 * p.Z

    /// Where a loop starts and which way it runs (1 or -1) when written in the one way that depends on its shape alone.
    let canonical (points: Point[]) (loop: ReadOnlySpan<int>) : struct (int * int) =
        let n = loop.Length
        let mutable first = 0

        let inline before (a: int) (b: int) =
            let step = rank (points[b] - points[a])
            step > 0.0 || (step = 0.0 && a < b)

        for i in 1 .. n - 1 do
            if before loop[i] loop[first] then first <- i

        let forward =
            if n = 2 then
                first = 0
            else
                before loop[if first = n - 1 then 0 else first + 1] loop[if first = 0 then n - 1 else first - 1]

        struct (first, (if forward then 1 else -1))

    /// A quadrilateral stays whole if every corner turns the same way, by a degree or more.
    let private isFacet (points: Point[]) (loop: ReadOnlySpan<int>) : bool =
        let mutable good = loop.Length <= 4

        if loop.Length = 4 then
            let normal = (points[loop[2]] - points[loop[0]]).Cross(points[loop[3]] - points[loop[1]])

            for i in 0..3 do
                let u, v =
                    points[loop[(i + 1) &&& 3]] - points[loop[i]],
                    points[loop[(i + 2) &&& 3]] - points[loop[(i + 1) &&& 3]]

                let turn = normal.Dot(u.Cross v)
                good <- good && turn > 0.0 && turn * turn > 3e-4 * normal.Dot normal * u.Dot u * v.Dot v

        good

    let private triangles (soup: Soup) (cell: int) (face: Face) : Face[] =
        let struct (first, way) = canonical soup.Points (ReadOnlySpan face.Loop)
        let n = face.Loop.Length
        let loop = Array.init n (fun i -> face.Loop[(first + way * i + n) % n])

        match Polygons.triangulate (loop |> Array.map (fun v -> soup.Points[v])) with
        | Some found ->
            found
            |> Array.map (fun t ->
                { face with Loop = (if way > 0 then t else Array.rev t) |> Array.map (fun i -> loop[i]) })
        | None ->
            Code.InvalidCell.Fail
                $"A face of {soup.Describe cell} has no area, or its edges cross. Check the order of its vertices."

    /// Every face becomes triangles or one quadrilateral, the same from both sides.
    let intoFacets (work: Work) (soup: Soup) : Soup =
        let needsWork (cell: int) =
            let mutable found = false

            for f in soup.CellStart[cell] .. soup.CellStart[cell + 1] - 1 do
                found <- found || not (isFacet soup.Points (soup.Faces.Span f))

            found

        Soup.rewrite soup (if soup.Dim = 2 then [||] else Bulk.where work soup.Count needsWork) (fun cell ->
            [| Soup.faces soup cell
               |> Array.collect (fun face ->
                   if isFacet soup.Points (ReadOnlySpan face.Loop) then [| face |] else triangles soup cell face) |])

    /// Strings directed edges into closed loops.
    let loopsOf (edges: (int * int)[]) : int[][] =
        let leaving = edges |> Array.groupBy fst |> Array.map (fun (a, group) -> a, Queue(Array.map snd group)) |> dict

        [| for start, _ in edges do
               let loop = ResizeArray<int>()
               let mutable v = start

               while leaving.ContainsKey v && leaving[v].Count > 0 do
                   loop.Add v
                   v <- leaving[v].Dequeue()

               if loop.Count > 0 then loop.ToArray() |]

    /// Triangles, joined again wherever the union stays convex (Hertel and Mehlhorn).
    let private cutPolygon (soup: Soup) (rejoin: bool) (cell: int) : Face[][] =
        let faces = Soup.faces soup cell
        let tags = faces |> Array.map (fun face -> (face.Loop[0], face.Loop[1]), face.Tag) |> dict
        let loop = loopsOf (Array.ofSeq tags.Keys) |> Array.concat
        let corners = loop |> Array.map (fun v -> soup.Points[v])

        match Polygons.crossing corners with
        | None -> ()
        | Some(i, j) ->
            Code.InvalidCell.Fail
                $"Two edges of {soup.Describe cell} cross: those that start at {corners[i]} and {corners[j]}. List its vertices in order round the cell; if it is curved, use smaller cells there."

        let found =
            Polygons.triangulate corners
            |> Option.defaultWith (fun () ->
                Code.InvalidCell.Fail $"The outline of {soup.Describe cell} intersects itself. Mend its vertices.")

        let owner = Dictionary<int * int, int[]>()

        let claim (piece: int[]) =
            for edge in Soup.edges piece do
                owner[edge] <- piece

        found |> Array.iter (Array.map (fun i -> loop[i]) >> claim)

        let from (v: int) (piece: int[]) =
            let at = Array.IndexOf(piece, v)
            Array.init (piece.Length - 1) (fun i -> piece[(at + i) % piece.Length])

        for a, b in owner.Keys |> Seq.filter (fun (a, b) -> rejoin && a < b && owner.ContainsKey((b, a))) |> Array.ofSeq do
            let union = Array.append (from b owner[(a, b)]) (from a owner[(b, a)])

            if union.Length <= 32 && Polygons.isConvex -1e-9 (union |> Array.map (fun v -> soup.Points[v])) then
                owner.Remove((a, b)) |> ignore
                owner.Remove((b, a)) |> ignore
                claim union

        owner.Values
        |> Seq.distinct
        |> Seq.map (
            Soup.edges
            >> Array.map (fun (a, b) ->
                { Loop = [| a; b |]; Tag = if tags.ContainsKey((a, b)) then tags[(a, b)] else -1 })
        )
        |> Array.ofSeq

    /// Halves the curved edges of the given polygons until they are nearly straight, and then cuts the polygons up.
    let rec private cutCurvedPolygons (soup: Soup) (cells: int[]) (halvings: int) : Soup =
        let table = CurveTable soup
        let points, curves = ResizeArray soup.Points, ResizeArray soup.Curves
        let middle, ends = Dictionary<int64, int[]>(), HashSet<int>()

        for cell in (if halvings < 6 then cells else [||]) do
            let edges = soup.FaceRange cell |> Array.map soup.Corners

            let thickness =
                abs (edges |> Array.sumBy (fun e -> (e[0] - edges[0][0]).Cross(e[1] - e[0]).Z))
                / (edges |> Array.sumBy (fun e -> (e[1] - e[0]).Length))

            for face in Soup.faces soup cell do
                let a, b = face.Loop[0], face.Loop[1]
                let loop = ReadOnlySpan face.Loop
                let edge = Facet.ofLoop soup.Points loop (table.Bulges loop)

                if
                    Bulges.bound edge.Bulges > (if halvings = 0 then 0.0 else 0.03 * thickness)
                    && middle.TryAdd(Hash.pair a b, [| points.Count |])
                then
                    for v, at in [ a, 0.0; b, 1.0 ] do
                        curves.Add(
                            ([| v; points.Count |], Facet.bulgesWithin edge [| Point(at, 0.0); Point(0.5, 0.0) |])
                        )

                    points.Add edge.Middle.At
                    ends.Add a |> ignore

        let finer =
            Soup.rewriteNear
                { soup with Points = points.ToArray(); Curves = curves.ToArray() }
                ends
                (Soup.insert (fun a b -> middle.GetValueOrDefault(Hash.pair a b, [||])))

        if middle.Count > 0 then
            cutCurvedPolygons finer cells (halvings + 1)
        else
            Soup.rewrite soup cells (cutPolygon soup (halvings = 0))

    /// The plane of the facet that has the most of the cell in front of it.
    let private worstPlane (soup: Soup) (cell: int) : Point -> float =
        let corners = soup.Vertices(cell).ToArray() |> Array.distinct |> Array.map (fun v -> soup.Points[v])
        let slack = 1e-7 * soup.Box(cell).Diameter + 10.0 * soup.Box(cell).Noise

        soup.FaceRange cell
        |> Array.map (fun f ->
            let origin, normal = Polygons.mean (soup.Corners f), (Polygons.areaVector (soup.Corners f)).Unit
            fun (q: Point) -> if abs (normal.Dot(q - origin)) < slack then 0.0 else normal.Dot(q - origin))
        |> Array.maxBy (fun height ->
            min (corners |> Array.map height |> Array.max) -(corners |> Array.map height |> Array.min))

    /// The faces that close the part of a cell below a plane.
    let lidsOn (cell: Lazy<string>) (below: Face[]) : Face[] =
        let edges = below |> Array.collect (fun face -> Soup.edges face.Loop) |> HashSet

        let lids =
            edges
            |> Seq.map (fun (a, b) -> b, a)
            |> Seq.filter (edges.Contains >> not)
            |> Array.ofSeq
            |> loopsOf
            |> Array.map (fun loop -> { Loop = loop; Tag = -1 })

        if lids.Length = 0 || lids |> Array.exists (fun lid -> lid.Loop.Length < 3) then
            Code.InvalidCell.Fail
                $"The faces of {cell.Value} intersect each other. Mend its vertices, or mesh that part again."

        lids

    /// Cuts polyhedra by a plane each. Cells that touch one already cut wait for the next round.
    let private cutPolyhedra (soup: Soup) (cells: int[]) : Soup =
        let points = ResizeArray soup.Points
        let crossings, touched = Dictionary<int64, int[]>(), HashSet<int>()
        let halves, pieces = Dictionary<int64, Point -> float>(), Dictionary<int, Face[][]>()
        let between (a: int) (b: int) = crossings.GetValueOrDefault(Hash.pair a b, [||])
        let level (height: Point -> float) (v: int) = if v >= soup.Points.Length then 0.0 else height points[v]

        // The parts of a face below and above the plane.
        let sever (height: Point -> float) (face: Face) =
            let loop = (Soup.insert between face).[0].Loop

            let part (side: float) =
                if loop |> Array.exists (fun v -> side * level height v > 0.0) then
                    [| { face with Loop = loop |> Array.filter (fun v -> side * level height v >= 0.0) } |]
                else
                    [||]

            match part -1.0, part 1.0 with
            | [||], [||] ->
                let corners = face.Loop |> Array.map (fun v -> points[v])

                if height (corners[0] + (Box.Around corners).Diameter * (Polygons.areaVector corners).Unit) > 0.0 then
                    [| face |], [||]
                else
                    [||], [| face |]
            | both -> both

        for cell in cells do
            if not (touched.Overlaps(soup.Vertices(cell).ToArray())) then
                let height, faces = worstPlane soup cell, Soup.faces soup cell
                touched.UnionWith(soup.Vertices(cell).ToArray())

                for face in faces do
                    halves[Soup.keyOf face.Loop] <- height

                    for a, b in Soup.edges face.Loop do
                        let ha, hb = height points[a], height points[b]

                        if ha * hb < 0.0 && crossings.TryAdd(Hash.pair a b, [| points.Count |]) then
                            points.Add(points[a] + (ha / (ha - hb)) * (points[b] - points[a]))

                let below, above = faces |> Array.map (sever height) |> Array.unzip
                let lids = lidsOn (lazy (soup.Describe cell)) (Array.concat below)

                pieces[cell] <-
                    Array.append
                        (Soup.shells (Array.append (Array.concat below) lids))
                        (Soup.shells (Array.append (Array.concat above) (Array.map Soup.reversed lids)))

        let change (face: Face) =
            match halves.TryGetValue(Soup.keyOf face.Loop) with
            | true, height -> sever height face ||> Array.append
            | _ -> Soup.insert between face

        let cut =
            Soup.rewrite { soup with Points = points.ToArray() } (Array.ofSeq pieces.Keys) (fun cell -> pieces[cell])

        Soup.rewriteNear cut touched change

    /// One round of cutting up the given cells. Their pieces may need another.
    let cells (soup: Soup) (chosen: int[]) : Soup =
        let corners = HashSet(chosen |> Array.collect (fun cell -> soup.Vertices(cell).ToArray()))
        let lost, kept = soup.Curves |> Array.partition (fst >> Array.forall corners.Contains)

        if soup.Dim = 2 then
            cutCurvedPolygons soup chosen 0
        elif lost.Length > 0 then
            { soup with Curves = kept }
                .Note(
                    Code.CellsStraightened.Warn
                        $"Straightened cells too curved to be star-shaped, such as {soup.Describe chosen[0]}. Refine the mesh there."
                )
        else
            cutPolyhedra soup chosen
