namespace Sbfem.Core.Formats

open System
open System.Collections.Generic
open Sbfem.Core
open Sbfem.Core.Meshes

/// A body of an STL file. Its triangles turn outward, and those of its outer surface come first.
[<NoEquality; NoComparison>]
type internal StlBody =
    {
        Triangles: int[][]
        Name: string
        /// For an insert, the place of the body about it.
        Host: int option
    }

/// Reads the triangles of an STL file, and sorts them into closed bodies.
module internal Stl =
    let isBinary (bytes: byte[]) : bool =
        bytes.Length >= 134 && int64 bytes.Length = 84L + 50L * int64 (BitConverter.ToUInt32(bytes, 80))

    /// The corners, and for each triangle the first triangle and the name of its `solid` in a text file.
    let private corners (bytes: byte[]) : Point[] * (int -> int * string) =
        let count = if bytes.Length < 84 then 0L else int64 (BitConverter.ToUInt32(bytes, 80))

        if
            count > 0L && 84L + 50L * count <= int64 bytes.Length && (isBinary bytes || Array.contains 0uy bytes[..83])
        then
            let value (at: int) = float (BitConverter.ToSingle(bytes, at))

            Array.init (3 * int count) (fun i ->
                let at = 96 + 50 * (i / 3) + 12 * (i % 3) in Point(value at, value (at + 4), value (at + 8))),
            fun _ -> 0, ""
        else
            let scanner, found, solids = Scanner(bytes, false), ResizeArray<Point>(), ResizeArray [ 0, "" ]

            while not scanner.AtEnd do
                match scanner.Word().ToLowerInvariant() with
                | "vertex" -> found.Add(Point(scanner.Float(), scanner.Float(), scanner.Float()))
                | "solid" when not (scanner.Peek().Equals("facet", StringComparison.OrdinalIgnoreCase)) ->
                    solids.Add((found.Count / 3, scanner.Line()))
                | "solid" -> solids.Add((found.Count / 3, ""))
                | _ -> ()

            found.ToArray(), fun triangle -> solids.FindLast(fun (first, _) -> first <= triangle)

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

        points, Array.chunkBySize 3 (given |> Array.map (fun p -> same.Find number[p]))

    /// Equal for triangles that have the same corners and face the same way.
    let private facing (triangle: int[]) : (int * int)[] = Array.sort (Soup.edges triangle)

    /// The closed surfaces among some of the triangles, each with its triangles turned as most of them are, and its first one.
    let private shells (points: Point[]) (all: int[][]) (among: int[]) : (int[][] * int)[] =
        let chosen = among |> Array.distinctBy (fun t -> facing all[t])
        let triangles = Array.map (Array.get all) chosen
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
        |> Array.map (fun (_, own) ->
            let usual = own |> Array.countBy (fun t -> ways.Find(2 * t)) |> Array.maxBy snd |> fst

            own |> Array.map (fun t -> if ways.Find(2 * t) = usual then triangles[t] else Array.rev triangles[t]),
            chosen[own[0]])

    /// Bodies that share edges can be told apart only by the order of the file. A run of triangles ends where it closes.
    let private runs (triangles: int[][]) (among: int[]) : int[][] =
        let unpaired, found, current = HashSet<int64>(), ResizeArray<int[]>(), ResizeArray<int>()

        for t in among do
            current.Add t

            for a, b in Soup.edges triangles[t] do
                if not (unpaired.Remove(Soup.edgeKey a b)) then unpaired.Add(Soup.edgeKey a b) |> ignore

            if unpaired.Count = 0 || t = Array.last among then
                found.Add(current.ToArray())
                current.Clear()

        found.ToArray()

    /// The volume that triangles enclose; negative if they turn inward.
    let volume (points: Point[]) (triangles: int[][]) : float =
        let origin = points[triangles[0][0]]

        triangles
        |> Array.sumBy (fun t ->
            (points[t[0]] - origin).Dot((points[t[1]] - origin).Cross(points[t[2]] - origin)) / 6.0)

    /// A surface inside another bounds a cavity if the two face opposite ways, and an insert if it is another `solid` of the
    /// file. Otherwise `hasInserts` must tell.
    let bodies (hasInserts: bool option) (bytes: byte[]) : Point[] * StlBody[] =
        let given, solidOf = corners bytes
        let points, triangles = welded given
        let sound = Indices.where triangles.Length (fun t -> (Array.distinct triangles[t]).Length = 3)

        // Some files have every triangle once for each side. Where only some are, they part two bodies.
        let once = sound |> Array.distinctBy (fun t -> Soup.keyOf triangles[t])
        let taken = if 2 * once.Length <= sound.Length then once else sound

        let found =
            Outcome.attempt (fun () -> shells points triangles taken)
            |> Result.defaultWith (fun _ ->
                Outcome.attempt (fun () -> runs triangles taken |> Array.collect (shells points triangles))
                |> Result.defaultWith (fun _ -> shells points triangles once))

        let outward = found |> Array.map (fst >> volume points) |> Array.maxBy abs |> sign

        // A cavity comes before the body that fills it.
        let all, solids =
            found
            |> Array.sortBy (fun (shell, first) ->
                -float32(abs (volume points shell)), outward * sign (volume points shell), first)
            |> Array.map (fun (shell, first) -> shell, solidOf first)
            |> Array.unzip

        let faces = all |> Array.map (Array.map (fun loop -> { Loop = loop; Tag = -1 }))
        let boxes = all |> Array.map (fun shell -> Box.Around(Array.concat shell |> Array.map (Array.get points)))
        let senses, hosts = all |> Array.map (volume points >> sign), Array.create all.Length -1

        let around (i: int) =
            let corners =
                all[i] |> Array.map (Array.map (Array.get points)) |> Array.maxBy (Polygons.areaVector >> _.Length)

            let inside =
                Polygons.mean corners - 1e-5 * float senses[i] * boxes[i].Diameter * (Polygons.areaVector corners).Unit

            Indices.where i (fun j ->
                boxes[j].Contains boxes[i].Min
                && boxes[j].Contains boxes[i].Max
                && Cleaning.encloses points faces[j] inside)
            |> Array.tryLast
            |> Option.filter (fun j -> hosts[j] < 0)

        let isInsert (i: int) (outer: int) =
            match hasInserts with
            | _ when senses[i] <> senses[outer] -> false
            | Some chosen -> chosen
            | None when fst solids[i] <> fst solids[outer] -> true
            | None ->
                Code.UnsupportedFile.Fail
                    $"The closed surface about {boxes[i].Middle.Show 3} lies inside another, and faces the same way. It may be an insert, or a cavity whose triangles are turned wrongly. Say which, with inserts = true or false."

        let outers =
            Array.init all.Length (fun i ->
                let outer = around i
                hosts[i] <- defaultArg (outer |> Option.filter (isInsert i >> not)) -1
                outer)

        let filled = Indices.where all.Length (fun i -> hosts[i] < 0)

        let turned (sense: int) (i: int) = if senses[i] = sense then all[i] else Array.map Array.rev all[i]

        points,
        [| for i in filled ->
               { Triangles =
                   Array.append
                       (turned 1 i)
                       (Indices.where all.Length (fun j -> hosts[j] = i) |> Array.collect (turned -1))
                 Name = snd solids[i]
                 Host = outers[i] |> Option.map (fun outer -> Array.IndexOf(filled, outer)) } |]

    let write (points: Point[]) (triangles: int[][]) : byte[] =
        let vertex (v: int) = "vertex " + String.Join(" ", points[v].ToArray 3 |> Array.map GmshProgram.Number) + "\n"

        let facet (triangle: int[]) =
            "facet normal 0 0 0\nouter loop\n" + String.Concat(Array.map vertex triangle) + "endloop\nendfacet\n"

        Text.Encoding.ASCII.GetBytes("solid body\n" + String.Concat(Array.map facet triangles) + "endsolid body\n")
