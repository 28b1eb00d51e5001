namespace Sbfem.Core.Meshes

open Sbfem.Core

/// Fills the boundary strip between the edges of a plan and the squares inside it.
module internal BoundaryStrip =
    /// Labels the triangles that lie under the squares.
    [<Literal>]
    let private Covered = 0x40000000

    let private isCell (label: int) : bool = label > 0 && label < Covered

    /// The middles of the edges that span more than the user's size. Those of thin triangles are left to the segments.
    let private tooLong (sizing: Sizing) (mesh: Triangulation) (labels: int[]) : Point[] =
        [| for h in 0 .. mesh.HalfEdges - 1 do
               if h < mesh.Twin h && isCell labels[h / 3] && mesh.IsFree h then
                   let a, b = mesh.Point(mesh.Origin h), mesh.Point(mesh.Target h)
                   let middle = 0.5 * (a + b)

                   let isThick (g: int) =
                       Polygons.distance a b (mesh.Point(mesh.Target(g / 3 * 3 + (g + 1) % 3))) > 0.1 * (b - a).Length

                   if
                       max (abs (b.X - a.X)) (abs (b.Y - a.Y)) > 1.05 * sizing.At middle
                       && isThick h
                       && isThick (mesh.Twin h)
                   then
                       middle |]

    /// The polygons of the boundary strip, each with its region. `borders` are the segments, each as its two ends and the
    /// regions to its left and its right. Further vertices are added to `points`.
    let fill
        (work: Work)
        (rules: Merging.Rules)
        (points: ResizeArray<Point>)
        (borders: (int * int * int * int)[])
        (loose: int[])
        (squares: TreeCells)
        : (int * int[])[] =
        let constraints =
            Array.append borders (squares.Frontier |> Array.map (fun (a, b, region) -> a, b, Covered + region, region))

        let ends = constraints |> Array.collect (fun (a, b, _, _) -> [| a; b |])
        let given = Bulk.occurring Work.Serial points.Count (Array.concat [ ends; loose; squares.InStrip ])
        let places, local = given |> Array.map (fun v -> points[v]), Indices.inverse points.Count given
        let mesh, vertexOf = Triangulation(Box.Around places), ResizeArray(Array.append (Array.create 4 -1) given)
        mesh.Add(work, places)

        for a, b, left, right in constraints do
            mesh.Constrain(4 + local[a], 4 + local[b], left ^^^ right)

        let rec refined (rounds: int) =
            let labels = mesh.Labels()

            match (if rounds = 0 then [||] else tooLong rules.Sizing mesh labels) with
            | [||] -> labels
            | middles ->
                vertexOf.AddRange(seq { points.Count .. points.Count + middles.Length - 1 })
                points.AddRange middles
                mesh.Add(work, middles)
                refined (rounds - 1)

        let labels = refined 6

        // Of segments that lie on each other, one has the region that is left.
        for _, own in constraints |> Array.groupBy (fun (a, b, _, _) -> Soup.edgeKey a b) do
            let a, b, _, _ = own[0]
            let found = labels[mesh.LeftOf(4 + local[a], 4 + local[b])]

            if own |> Array.forall (fun (first, _, left, right) -> found <> (if first = a then left else right)) then
                raise (TangledException points[a])

        let kept = Indices.where labels.Length (fun t -> isCell labels[t])
        let number = Indices.inverse labels.Length kept

        let free =
            Indices.where mesh.HalfEdges (fun h -> h < mesh.Twin h && isCell labels[h / 3] && mesh.IsFree h)
            |> Array.sortBy (fun h -> -(mesh.Point(mesh.Target h) - mesh.Point(mesh.Origin h)).Length)
            |> Array.map (fun h ->
                struct (number[h / 3], number[mesh.Twin h / 3], vertexOf[mesh.Origin h], vertexOf[mesh.Target h]))

        let triangles = kept |> Array.map (fun t -> Array.init 3 (fun i -> vertexOf[mesh.Origin(3 * t + i)]))
        Merging.merge work rules triangles free |> Array.map (fun (t, loop) -> labels[kept[t]], loop)
