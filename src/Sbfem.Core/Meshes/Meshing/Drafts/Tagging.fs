namespace Sbfem.Core.Meshes

open System
open System.Collections.Generic
open Sbfem.Core

/// Gives a soup's faces their tags, one group after the other. Takes over the soup's array of tags.
[<Sealed>]
type internal Tagger(soup: Soup) =
    let tags = ResizeArray<string list>()
    let facesAt = lazy (soup.Faces.Transpose soup.Points.Length)
    let inSet = lazy (Array.create soup.Points.Length -1)
    let mutable sets = 0

    member _.Add(name: string, faces: int seq) : unit =
        let becomes = Dictionary<int, int>()

        for f in faces do
            let old = soup.FaceTags[f]

            if old < 0 || tags[old].Head <> name then
                if becomes.TryAdd(old, tags.Count) then tags.Add(name :: (if old < 0 then [] else tags[old]))
                soup.FaceTags[f] <- becomes[old]

    /// The faces whose corners are all in a set of nodes. If the set has nodes from the middles of edges, then theirs
    /// must be in it too. `middles` gives the middle node by the pair of an edge's ends.
    member _.SpannedBy(nodes: int[], middles: LongMap, isMiddle: int -> bool) : ResizeArray<int> =
        let stamp, stamps, faces = sets, inSet.Value, ResizeArray<int>()
        let needsMiddles = Array.exists isMiddle nodes
        sets <- sets + 1
        nodes |> Array.iter (fun v -> stamps[v] <- stamp)

        let isSpanned (f: int) =
            let loop = soup.Faces.Span f
            let mutable all = true

            for v in loop do
                all <- all && stamps[v] = stamp

            for i in 0 .. (if all && needsMiddles then loop.Length - 1 else -1) do
                let middle = middles.Find(Hash.pair loop[i] loop[(i + 1) % loop.Length])
                all <- all && (middle < 0 || stamps[middle] = stamp)

            all

        for v in nodes do
            for f in facesAt.Value.Span v do
                if soup.Faces.Span(f)[0] = v && isSpanned f then faces.Add f

        faces

    member _.Tagged: Soup = { soup with Naming = { soup.Naming with TagGroups = tags.ToArray() } }

/// Finds where elements of lower dimension, the marks, lie on the cells.
module internal Marks =
    /// Hardly any loop repeats a corner, and looking is far cheaper than hashing.
    let private distinct (loop: int[]) : int[] =
        let mutable repeats = loop.Length > 16

        for i in 1 .. (if repeats then 0 else loop.Length - 1) do
            for j in 0 .. i - 1 do
                repeats <- repeats || loop[i] = loop[j]

        if repeats then Array.distinct loop else loop

    let corners (marks: Soup) (element: int) : int[] = distinct (marks.Vertices(element).ToArray())

    /// The same for points with the same coordinates.
    let private placeOf (p: Point) : int64 =
        let bits (value: float) = BitConverter.DoubleToInt64Bits(value + 0.0)
        Hash.mix (Hash.mix (Hash.mix (bits p.X) + bits p.Y) + bits p.Z)

    /// For each of the chosen marks, the faces that have it among their `parts`. `identity` tells points apart.
    let private search
        (work: Work)
        (soup: Soup)
        (marks: Soup)
        (chosen: int[])
        (identity: int -> int64)
        (parts: int[] -> int[][])
        : int list[] =
        let keyOf (loop: int[]) = distinct loop |> Array.fold (fun sum v -> sum + identity v) 0L
        let slotOf, wanted = LongMap chosen.Length, LongMap chosen.Length
        let slots = chosen |> Array.mapi (fun i mark -> slotOf.GetOrAdd(keyOf (corners marks mark), i))

        for mark in chosen do
            for v in marks.Vertices mark do
                wanted.GetOrAdd(identity v, 0) |> ignore

        let found = Array.create chosen.Length []

        if chosen.Length > 0 then
            let near = Array.init soup.Points.Length (fun v -> wanted.Find(identity v) >= 0)

            let isCandidate (f: int) =
                let mutable count = 0

                for v in soup.Faces.Span f do
                    if near[v] then count <- count + 1

                count > marks.Dim

            for f in Bulk.where work soup.Faces.Count isCandidate do
                for part in parts (soup.Faces.Copy f) do
                    match slotOf.Find(keyOf part) with
                    | -1 -> ()
                    | slot -> found[slot] <- f :: found[slot]

        Array.map (Array.get found) slots

    /// The faces that each mark lies on, or along if it is a line in 3D. A mark may have its own copies of their points.
    let faces (work: Work) (soup: Soup) (marks: Soup) : int list[] =
        let parts (loop: int[]) =
            if marks.Dim = soup.Dim - 1 then
                [| loop |]
            else
                Soup.edges loop |> Array.map (fun (a, b) -> [| a; b |])

        let found = search work soup marks (Array.init marks.Count id) (int64 >> Hash.mix) parts
        let others = Indices.where marks.Count (fun mark -> found[mark].IsEmpty)

        search work soup marks others (fun v -> placeOf soup.Points[v]) parts
        |> Array.iteri (fun i faces -> found[others[i]] <- faces)

        found

    /// A warning about the marks that lie on no cell, if there are any.
    let strays
        (d: int)
        (marks: Soup)
        (found: int list[])
        (groups: Dictionary<string, ResizeArray<int>>)
        : Diagnostic list =
        let isStray (mark: int) = found[mark].IsEmpty && (corners marks mark).Length > marks.Dim

        match Indices.where marks.Count isStray with
        | [||] -> []
        | strays ->
            let what, part, structure =
                if marks.Dim = 2 then "surface element", "face", "shells" else "line element", "edge", "beams"

            let losers =
                match
                    [ for KeyValue(name, members) in groups do
                          if members.Exists isStray then Show.quoted name ]
                with
                | [] -> ""
                | names -> $""" They are missing from {Show.list (List.truncate 5 names)}."""

            [ Code.NotRead.Warn
                  $"Left out {Show.plural strays.Length what} lying on no {part} of a cell, such as element {marks.Naming.Label strays[0]} near {marks.Box(strays[0]).Middle.Show d}.{losers} Sbfem solves no {structure}: if they are part of the body, mesh that part with {d}D cells." ]

    /// Gmsh's Crack plugin lists each facet of a crack twice, once for each side. Where it found no node to double, the
    /// two are the same, and the crack is closed.
    let closedCracks
        (d: int)
        (marks: Soup)
        (found: int list[])
        (groups: Dictionary<string, ResizeArray<int>>)
        : Diagnostic list =
        groups
        |> Seq.tryPick (fun group ->
            group.Value
            |> Seq.filter (fun mark -> found[mark].Length = 2)
            |> Seq.distinct
            |> Seq.groupBy (fun mark -> found[mark].Head)
            |> Seq.tryFind (fun (_, copies) -> Seq.length copies = 2)
            |> Option.map (fun (_, copies) ->
                let middle = corners marks (Seq.head copies) |> Array.map (Array.get marks.Points) |> Polygons.mean

                Code.DoubtfulFile.Warn
                    $"The group {Show.quoted group.Key} has both sides of a crack at {middle.Show d}, but they share all their corners, so the crack is closed there. Mesh it with two facets or more across, or open it with cut."))
        |> Option.toList
