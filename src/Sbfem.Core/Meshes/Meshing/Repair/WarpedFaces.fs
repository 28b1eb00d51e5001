namespace Sbfem.Core.Meshes

open System
open System.Collections.Generic
open Sbfem.Core

/// A polyhedron's face whose corners do not lie in a plane leaves its surface open to choice. The usual triangles can
/// pierce the other faces of a thin cell, as where Neper cuts a tessellation with a torus.
module internal WarpedFaces =
    /// Triangles for a loop, which the points `behind` should see from the back, and those `before` from the front.
    let private spanning (soup: Soup) (loop: int[]) (behind: Point list) (before: Point list) : int[][] option =
        let weight (a: Point) (b: Point) (c: Point) =
            let normal = (b - a).Cross(c - a).Unit
            let depth (sense: float) (p: Point) = sense * normal.Dot(a - p) / (Polygons.mean [| a; b; c |] - p).Length
            1.0 + 0.05 / max 1e-9 (List.min (List.map (depth 1.0) behind @ List.map (depth -1.0) before))

        Polygons.film weight (loop |> Array.map (Array.get soup.Points))
        |> Option.map (Array.map (Array.map (Array.get loop)))

    /// The soup with its warped faces spanned by triangles that the middles of their cells can see; None if it has
    /// none. A warped face of a standard solid has its surface, so a solid that fails is twisted.
    let spanned (soup: Soup) : Soup option =
        let uses = Dictionary<int64, ResizeArray<int * int[]>>()

        for cell in 0 .. (if soup.Dim = 3 then soup.Count - 1 else -1) do
            let faces = soup.FaceRange cell
            let isStandard = faces.Length <= 6 && faces |> Array.forall (fun f -> soup.Faces.Length f <= 4)

            for f in faces |> Array.filter (fun f -> soup.Faces.Length f > 3 && Polygons.warp (soup.Corners f) > 1e-3) do
                let key = Soup.key (soup.Faces.Span f)
                uses.TryAdd(key, ResizeArray()) |> ignore
                uses[key].Add((if isStandard then -1 else cell), soup.Faces.Copy f)

        let middle (cell: int) =
            soup.Vertices(cell).ToArray() |> Array.distinct |> Array.map (Array.get soup.Points) |> Polygons.mean

        let found = Dictionary<int64, int[] * int[][]>()

        for KeyValue(key, sides) in uses do
            match sides |> Seq.filter (fun (cell, _) -> cell >= 0) |> List.ofSeq with
            | [] -> ()
            | (cell, loop) :: others ->
                spanning soup loop [ middle cell ] (others |> List.map (fst >> middle))
                |> Option.iter (fun triangles -> found[key] <- (loop, triangles))

        let replace (face: Face) =
            match found.TryGetValue(Soup.keyOf face.Loop) with
            | true, (loop, triangles) ->
                let isForward = face.Loop[(Array.IndexOf(face.Loop, loop[0]) + 1) % loop.Length] = loop[1]

                triangles
                |> Array.map (fun corners -> { face with Loop = (if isForward then corners else Array.rev corners) })
            | _ -> [| face |]

        found.Values
        |> Seq.tryHead
        |> Option.map (fun (loop, _) ->
            let at = Polygons.mean (Array.map (Array.get soup.Points) loop)

            (Soup.rewriteNear soup (HashSet(found.Values |> Seq.collect fst)) replace)
                .Note(
                    Code.WarpedFaces.Warn
                        $"""Spanned {Show.plural found.Count "warped face"}, such as that at {at.Show 3}, with triangles that keep the cells whole. The corners do not fix such a surface; use smaller cells if it matters."""
                ))
