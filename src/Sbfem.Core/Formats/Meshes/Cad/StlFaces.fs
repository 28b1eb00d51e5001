namespace Sbfem.Core.Formats

open System
open System.Collections.Generic
open Sbfem.Core
open Sbfem.Core.Meshes

/// A closed surface of triangles as a model of flat faces, which Gmsh can mesh at any size without changing its shape.
/// Without `merges`, each triangle is a face.
[<Sealed>]
type internal StlFaces(points: Point[], triangles: int[][], merges: bool) =
    let normals = triangles |> Array.map (fun t -> (points[t[1]] - points[t[0]]).Cross(points[t[2]] - points[t[0]]))
    let owner = Dictionary<int64, int>()
    let keyOf (a: int) (b: int) : int64 = Hash.mix ((int64 a <<< 32) + int64 b)
    do triangles |> Array.iteri (fun t -> Soup.edges >> Array.iter (fun (a, b) -> owner[keyOf a b] <- t))
    let across (a: int, b: int) : int = owner[keyOf b a]

    /// Each triangle's face, named by its largest triangle, whose plane holds the others to the digits of the file.
    let faceOf =
        let found, box = Array.create triangles.Length -1, Box.Around points
        let slack = 1e-6 * max box.Diameter (max box.Min.Length box.Max.Length)

        for seed in Array.init triangles.Length id |> Array.sortBy (fun t -> -normals[t].Length, t) do
            let normal, origin, pending = normals[seed].Unit, points[triangles[seed][0]], Stack [ seed ]

            while pending.Count > 0 do
                let t = pending.Pop()

                if
                    found[t] < 0
                    && (t = seed
                        || (merges
                            && triangles[t] |> Array.forall (fun v -> abs (normal.Dot(points[v] - origin)) <= slack)
                            && normal.Dot normals[t] > -slack * box.Diameter))
                then
                    found[t] <- seed
                    Soup.edges triangles[t] |> Array.iter (across >> pending.Push)

        found

    let faces = Array.init triangles.Length id |> Array.groupBy (Array.get faceOf)

    let rimOf (own: int[]) : (int * int)[] =
        own
        |> Array.collect (fun t -> Soup.edges triangles[t])
        |> Array.filter (fun edge -> faceOf[across edge] <> faceOf[own[0]])

    let rims = faces |> Array.map (snd >> rimOf)

    /// Each triangle's set, among those that neighbours form if they pass a test. The sets count from 0.
    let setsBy (areJoined: int -> int -> bool) : int[] =
        let sets, numbers = UnionFind triangles.Length, Dictionary<int, int>()

        for a, b in Array.concat rims do
            let first, second = faceOf[across (a, b)], faceOf[across (b, a)]
            if areJoined first second then sets.Union(first, second)

        faces |> Array.iter (fun (seed, _) -> numbers.TryAdd(sets.Find seed, numbers.Count) |> ignore)
        faceOf |> Array.map (fun seed -> numbers[sets.Find seed])

    member _.Count: int = faces.Length

    /// The faces that are over a hundred times as long as wide, as the facets of a finely drawn cylinder are.
    member _.Strips: int =
        faces
        |> Array.sumBy (fun (_, own) ->
            let span =
                (Box.Around(own |> Array.collect (Array.get triangles) |> Array.map (Array.get points))).Diameter

            if span * span > 50.0 * (own |> Array.sumBy (fun t -> normals[t].Length)) then 1 else 0)

    /// Each triangle's patch, from 0. Faces that meet at under 40 degrees are one patch.
    member val Patches: int[] = setsBy (fun first second -> normals[first].Unit.Dot normals[second].Unit > 0.766)

    /// A script that makes the solid, as volume 1. It suits both of Gmsh's kernels.
    member _.Script() : string list =
        let list (numbers: int seq) = String.Join(",", numbers)
        let lines, shellOf = Dictionary<int64, int>(), setsBy (fun _ _ -> true)
        let line (a: int, b: int) = if a < b then lines[keyOf a b] else -lines[keyOf b a]

        // The outer loop of a face comes first.
        let loops =
            (faces, rims)
            ||> Array.map2 (fun (seed, _) rim ->
                CuttingUp.loopsOf rim
                |> Array.sortBy (fun loop ->
                    -(Polygons.areaVector (Array.map (Array.get points) loop)).Dot normals[seed]))

        let starts = loops |> Array.scan (fun count own -> count + own.Length) 0
        let shells = faces |> Array.map fst |> Array.groupBy (Array.get shellOf)

        [ for v in Array.concat rims |> Array.map fst |> Array.distinct do
              $"""Point({v + 1}) = {{{String.Join(",", points[v].ToArray 3 |> Array.map GmshProgram.Number)}}};"""

          for a, b in Array.concat rims |> Array.filter (fun (a, b) -> a < b) do
              lines[keyOf a b] <- lines.Count + 1
              $"Line({lines.Count}) = {{{a + 1},{b + 1}}};"

          for i, loop in Array.indexed (Array.concat loops) do
              $"Curve Loop({i + 1}) = {{{list (Array.map line (Soup.edges loop))}}};"

          for i, (seed, _) in Array.indexed faces do
              $"Plane Surface({seed + 1}) = {{{starts[i] + 1}:{starts[i + 1]}}};"

          for shell, seeds in shells do
              $"Surface Loop({shell + 1}) = {{{list (Array.map ((+) 1) seeds)}}};"

          $"Volume(1) = {{1:{shells.Length}}};" ]
