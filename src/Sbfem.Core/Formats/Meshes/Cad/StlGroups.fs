namespace Sbfem.Core.Formats

open Sbfem.Core
open Sbfem.Core.Meshes

/// Names the groups of an STL model's mesh. Gmsh divides a surface as it needs, so each of its surfaces is looked up among the triangles.
module internal StlGroups =
    let private distance (corners: Point[]) (point: Point) : float =
        let normal = (Polygons.areaVector corners).Unit

        if [ 0..2 ] |> List.forall (fun i -> Polygons.turn normal corners[i] corners[(i + 1) % 3] point >= 0.0) then
            abs (normal.Dot(point - corners[0]))
        else
            [ for i in 0..2 -> Polygons.distance corners[i] corners[(i + 1) % 3] point ] |> List.min

    /// The patches are numbered on from body to body. A facet that two bodies share is in a patch of each.
    let apply (points: Point[]) (bodies: (StlBody * StlFaces)[]) (mesh: Mesh) : Mesh =
        let firsts = bodies |> Array.scan (fun next (_, faces) -> next + Array.max faces.Patches + 1) 1

        let triangles =
            [| for i, (body, faces) in Array.indexed bodies do
                   for triangle, patch in Array.zip body.Triangles faces.Patches ->
                       Array.map (Array.get points) triangle, i, firsts[i] + patch |]

        let tree = BoxTree(triangles |> Array.map (fun (corners, _, _) -> Box.Around corners))

        let rec patchesAt (radius: float) (point: Point) =
            let near = ResizeArray<float * int * int>()

            tree.Near(
                point,
                radius,
                fun t -> let corners, body, patch = triangles[t] in near.Add((distance corners point, body, patch))
            )

            match near |> Seq.filter (fun (gap, _, _) -> gap <= radius) |> Seq.sort |> List.ofSeq with
            | [] -> patchesAt (4.0 * radius) point
            | (least, _, _) :: _ as found ->
                found
                |> List.filter (fun (gap, _, _) -> gap <= least + 3.0 * mesh.Slack)
                |> List.distinctBy (fun (_, body, _) -> body)
                |> List.map (fun (_, _, patch) -> patch)

        let groups = Array.create mesh.Naming.TagGroups.Length []

        for tag, facets in
            Indices.where mesh.FacetCount (fun f -> mesh.Tags[f] >= 0) |> Array.groupBy (Array.get mesh.Tags) do
            let widest = mesh.Facet(facets |> Array.maxBy (Measures.facet mesh))
            groups[tag] <- patchesAt (10.0 * mesh.Slack) widest.Middle.At |> List.sort |> List.map string

        let numbered = Map mesh.Naming.CellGroups

        let named =
            [ for i, (body, _) in Array.indexed bodies do
                  if bodies.Length > 1 && body.Name <> "" && not (numbered.ContainsKey body.Name) then
                      body.Name, defaultArg (numbered.TryFind(string (i + 1))) [||] ]
            |> List.groupBy fst
            |> List.map (fun (name, parts) -> name, Array.concat (List.map snd parts))

        { mesh with
            Naming = { mesh.Naming with TagGroups = groups; CellGroups = mesh.Naming.CellGroups @ named } }
