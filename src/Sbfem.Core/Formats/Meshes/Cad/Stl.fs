namespace Sbfem.Core.Formats

open System
open System.Collections.Generic
open Sbfem.Core
open Sbfem.Core.Meshes

/// Reads the triangles of an STL file, and sorts them into closed bodies.
module internal Stl =
    let isBinary (bytes: byte[]) : bool =
        bytes.Length >= 134 && int64 bytes.Length = 84L + 50L * int64 (BitConverter.ToUInt32(bytes, 80))

    let private corners (bytes: byte[]) : Point[] =
        let count = if bytes.Length < 84 then 0L else int64 (BitConverter.ToUInt32(bytes, 80))

        if
            count > 0L && 84L + 50L * count <= int64 bytes.Length && (isBinary bytes || Array.contains 0uy bytes[..83])
        then
            let value (at: int) = float (BitConverter.ToSingle(bytes, at))

            Array.init (3 * int count) (fun i ->
                let at = 96 + 50 * (i / 3) + 12 * (i % 3) in Point(value at, value (at + 4), value (at + 8)))
        else
            let scanner, found = Scanner(bytes, false), ResizeArray<Point>()

            while not scanner.AtEnd do
                if scanner.Word().Equals("vertex", StringComparison.OrdinalIgnoreCase) then
                    found.Add(Point(scanner.Float(), scanner.Float(), scanner.Float()))

            found.ToArray()

    /// The triangles, with corners joined that agree to the digits of single precision.
    let private welded (given: Point[]) : Point[] * int[][] =
        if given.Length < 12 || given.Length % 3 <> 0 || given |> Array.exists (fun p -> not (p.Length < 1e50)) then
            Code.DamagedFile.Fail
                "It is no whole STL surface: it has under four triangles, is cut short, or has a coordinate that is no number. Export it again."

        let points = Array.distinct given

        let number, tree, same =
            points |> Array.mapi (fun i p -> p, i) |> dict, BoxTree.OfPoints points, UnionFind points.Length

        let slack = 2e-7 * (Box.Around points).Diameter
        points |> Array.iteri (fun i p -> tree.Near(p, slack, fun j -> same.Union(i, j)))

        points,
        Array.chunkBySize 3 (given |> Array.map (fun p -> same.Find number[p]))
        |> Array.filter (fun t -> t[0] <> t[1] && t[1] <> t[2] && t[2] <> t[0])
        |> Array.distinctBy Soup.keyOf

    /// The closed surfaces, each with its triangles turned one way.
    let private shells (points: Point[]) (triangles: int[][]) : int[][][] =
        let uses = Dictionary<int64, (int * int * int) list>()

        for t, triangle in Array.indexed triangles do
            for a, b in Soup.edges triangle do
                uses[Soup.edgeKey a b] <- (t, a, b) :: uses.GetValueOrDefault(Soup.edgeKey a b, [])

        // Members 2t and 2t + 1 stand for triangle t as it is, and reversed.
        let ways = UnionFind(2 * triangles.Length)

        for own in uses.Values do
            match own with
            | [ s, a, _; t, b, _ ] ->
                ways.Union(2 * s, 2 * t + (if a = b then 1 else 0))
                ways.Union(2 * s + 1, 2 * t + (if a = b then 0 else 1))
            | _ ->
                let _, a, b = own.Head
                let cause = if own.Length = 1 then "has a hole" else $"has {own.Length} triangles"

                Code.OpenOutline.Fail
                    $"The surface does not close one body: it {cause} at the edge from {points[a].Show 3} to {points[b].Show 3}. Make it watertight, or export the model as STEP."

        Array.init triangles.Length id
        |> Array.groupBy (fun t -> ways.Find(2 * t) / 2)
        |> Array.map (
            snd >> Array.map (fun t -> if ways.Find(2 * t) % 2 = 0 then triangles[t] else Array.rev triangles[t])
        )

    /// The volume that triangles enclose; negative if they turn inward.
    let volume (points: Point[]) (triangles: int[][]) : float =
        let origin = points[triangles[0][0]]

        triangles
        |> Array.sumBy (fun t ->
            (points[t[0]] - origin).Dot((points[t[1]] - origin).Cross(points[t[2]] - origin)) / 6.0)

    /// The points, and for each body its triangles, turned outward: those of its outer surface and of its cavities.
    let bodies (bytes: byte[]) : Point[] * int[][][] =
        let points, triangles = welded (corners bytes)
        let all = shells points triangles |> Array.sortBy (fun shell -> -abs(volume points shell))
        let faces = all |> Array.map (Array.map (fun loop -> { Loop = loop; Tag = -1 }))
        let boxes = all |> Array.map (fun shell -> Box.Around(Array.concat shell |> Array.map (Array.get points)))

        let around (i: int) =
            let inside = Polygons.mean (all[i][0] |> Array.map (Array.get points))

            Indices.where i (fun j ->
                boxes[j].Contains boxes[i].Min
                && boxes[j].Contains boxes[i].Max
                && Cleaning.encloses points faces[j] inside)

        let placed (i: int) =
            let outer = around i
            let isCavity = outer.Length % 2 = 1

            (if isCavity then Array.last outer else i),
            (if (volume points all[i] < 0.0) = isCavity then all[i] else Array.map Array.rev all[i])

        points, Array.init all.Length placed |> Array.groupBy fst |> Array.map (snd >> Array.collect snd)

    let write (points: Point[]) (triangles: int[][]) : byte[] =
        let vertex (v: int) = "vertex " + String.Join(" ", points[v].ToArray 3 |> Array.map GmshProgram.Number) + "\n"

        let facet (triangle: int[]) =
            "facet normal 0 0 0\nouter loop\n" + String.Concat(Array.map vertex triangle) + "endloop\nendfacet\n"

        Text.Encoding.ASCII.GetBytes("solid body\n" + String.Concat(Array.map facet triangles) + "endsolid body\n")
