namespace Sbfem.Core.Meshes

open System.Collections.Generic
open Sbfem.Core

/// What a triangle between tetrahedra lies on: a facet of the body's mesh, a crack, or both. -1 stands for none.
[<Struct>]
type internal FaceLabel = { Facet: int; Crack: int }

/// A change of a `TetComplex`: the tetrahedra at a vertex, an edge or a face give way to cones from one apex. From a
/// new point that is a split, or for a vertex a move. From a neighbour it is a collapse or a swap (Coupez, 1994).
[<NoEquality; NoComparison>]
type internal Restarring =
    {
        Entity: int[]
        Apex: int
        Removed: int[]
        /// The new tetrahedra, each with the old one that it stems from.
        Tets: (int[] * int)[]
    }

/// Tetrahedra that can be split, merged and swapped. Labelled triangles and edges stay a part of them.
[<Sealed>]
type internal TetComplex(mesh: TetMesh, isKept: int -> bool) =
    let points, cells = ResizeArray mesh.Points, ResizeArray(mesh.Tets |> Array.map _.Cell)
    let balls = ResizeArray(mesh.Points |> Array.map (fun _ -> ResizeArray<int>()))
    let faces, lines = Dictionary<int64, FaceLabel>(), Dictionary<int64, int>()

    let onLines = HashSet<int>()

    /// Each turns the positive way. One that is gone has no vertices.
    let tets = ResizeArray<int[]>()

    let add (vertices: int[]) : unit =
        vertices |> Array.iter (fun v -> balls[v].Add tets.Count)
        tets.Add vertices

    let hasAll (entity: int[]) (vertices: int[]) : bool =
        let mutable found = true

        for v in entity do
            found <- found && System.Array.IndexOf(vertices, v) >= 0

        found

    /// What becomes of a simplex that holds the entity.
    let cones (entity: int[]) (apex: int) (vertices: int[]) : int[][] =
        if System.Array.IndexOf(vertices, apex) >= 0 then
            [||]
        else
            entity |> Array.map (fun gone -> vertices |> Array.map (fun v -> if v = gone then apex else v))

    do
        for tet in mesh.Tets do
            let v = tet.Vertices
            add (if tet.Sense > 0.0 then v else [| v[1]; v[0]; v[2]; v[3] |])

            for face in Indices.where 4 (fun face -> tet.Facets[face] >= 0 && isKept tet.Facets[face]) do
                faces[Soup.keyOf (Array.removeAt face v)] <- { Facet = tet.Facets[face]; Crack = -1 }

    member _.PointCount: int = points.Count
    member _.Point(v: int) : Point = points[v]
    member _.Vertices(t: int) : int[] = tets[t]
    member _.Cell(t: int) : int = cells[t]
    member _.Living() : int[] = Indices.where tets.Count (fun t -> tets[t].Length > 0)
    member _.IsUsed(v: int) : bool = balls[v].Count > 0

    member _.AddPoint(at: Point) : int =
        points.Add at
        balls.Add(ResizeArray())
        points.Count - 1

    /// The tetrahedra that hold a vertex, an edge or a face.
    member _.Shell(entity: int[]) : int[] = balls[entity[0]].FindAll(fun t -> hasAll entity tets[t]).ToArray()

    /// Their other vertices.
    member _.Link(entity: int[]) : int[] =
        let found = ResizeArray<int>()

        for t in balls[entity[0]] do
            if hasAll entity tets[t] then
                for v in tets[t] do
                    if System.Array.IndexOf(entity, v) < 0 && not (found.Contains v) then found.Add v

        found.ToArray()

    member _.Label(face: int[]) : FaceLabel option =
        match faces.TryGetValue(Soup.keyOf face) with
        | true, label -> Some label
        | _ -> None

    member _.SetLabel(face: int[], label: FaceLabel) : unit = faces[Soup.keyOf face] <- label

    /// The number of the curve that an edge follows, or -1.
    member _.Line(a: int, b: int) : int = lines.GetValueOrDefault(Soup.edgeKey a b, -1)

    member _.SetLine(a: int, b: int, curve: int) : unit =
        lines[Soup.edgeKey a b] <- curve
        onLines.UnionWith [ a; b ]

    /// The edges that join two points of curves, and follow none.
    member complex.Chords() : (int * int)[] =
        [| for v in Seq.sort onLines do
               for other in complex.Link [| v |] do
                   if v < other && onLines.Contains other && complex.Line(v, other) < 0 then v, other |]

    /// The labelled triangles that hold an entity.
    member _.Faces(entity: int[]) : (int[] * FaceLabel)[] =
        let found, seen = ResizeArray<int[] * FaceLabel>(), ResizeArray<int64>()

        for t in balls[entity[0]] do
            if hasAll entity tets[t] then
                let whole = Soup.keyOf tets[t]

                for i in 0..3 do
                    let key = whole - Hash.mix (int64 tets[t].[i])

                    if
                        faces.ContainsKey key && System.Array.IndexOf(entity, tets[t][i]) < 0 && not (seen.Contains key)
                    then
                        seen.Add key
                        found.Add((Array.removeAt i tets[t], faces[key]))

        found.ToArray()

    member complex.Restar(entity: int[], apex: int) : Restarring =
        let removed = complex.Shell entity

        { Entity = entity
          Apex = apex
          Removed = removed
          Tets = removed |> Array.collect (fun t -> cones entity apex tets[t] |> Array.map (fun own -> own, t)) }

    /// The labelled triangles that a change makes.
    member complex.FacesAfter(change: Restarring) : (int[] * FaceLabel)[] =
        complex.Faces change.Entity
        |> Array.collect (fun (face, label) ->
            cones change.Entity change.Apex face |> Array.map (fun own -> own, label))

    /// The far ends of the apex's edges that a change lays on curves, each with its curve.
    member complex.LinesAfter(change: Restarring) : (int * int)[] =
        match change.Entity with
        | [| v |] -> complex.Link [| v |] |> Array.map (fun other -> other, complex.Line(v, other))
        | [| a; b |] -> [| a, complex.Line(a, b); b, complex.Line(a, b) |]
        | _ -> [||]
        |> Array.filter (fun (other, curve) -> curve >= 0 && other <> change.Apex)

    /// False if a change would make an edge or a labelled triangle that is there already, or one of the `Chords`.
    member complex.IsManifold(change: Restarring) : bool =
        let beside = change.Removed |> Array.map (fun t -> tets[t]) |> Array.filter (Array.contains change.Apex)
        let joined = complex.Link [| change.Apex |]
        let isNew (v: int) = not (Array.contains v joined) || beside |> Array.exists (Array.contains v)

        let isChord (v: int) =
            onLines.Contains v
            && v <> change.Apex
            && (onLines.Contains change.Apex || change.Entity.Length = 1 && onLines.Contains change.Entity[0])
            && complex.Line(change.Apex, v) < 0
            && not (complex.LinesAfter change |> Array.exists (fst >> (=) v))

        change.Tets.Length > 0
        && not (Array.exists isChord (complex.Link change.Entity))
        && Array.forall isNew (complex.Link change.Entity)
        && complex.FacesAfter change |> Array.forall (fst >> Soup.keyOf >> faces.ContainsKey >> not)

    member complex.Apply(change: Restarring) : unit =
        let made, laid = complex.FacesAfter change, complex.LinesAfter change

        for face, _ in complex.Faces change.Entity do
            faces.Remove(Soup.keyOf face) |> ignore

        lines.Remove(Soup.keyOf change.Entity) |> ignore
        made |> Array.iter complex.SetLabel
        laid |> Array.iter (fun (other, curve) -> complex.SetLine(change.Apex, other, curve))

        for t in change.Removed do
            tets[t] |> Array.iter (fun v -> balls[v].Remove t |> ignore)
            tets[t] <- [||]

        for vertices, origin in change.Tets do
            cells.Add cells[origin]
            add vertices
