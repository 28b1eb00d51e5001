namespace Sbfem.Core.Meshes

open System
open System.Collections.Generic
open Sbfem.Core

/// Which flat facets of a solid draw a curved surface, and the surface that each of them lies on. Facets are counted by
/// their place in `facets`.
[<Sealed>]
type internal DrawnFacets(work: Work, mesh: Mesh, facets: int[]) =
    /// Facets that turn by less are one plane, and those that turn by more meet in a sharp edge.
    static let leastTurn, mostTurn = 1e-3, 0.542

    let loops, shapes = Array.map mesh.Loops.Copy facets, Array.map mesh.Facet facets
    let normals = shapes |> Array.map _.Middle.Normal.Unit

    let edges =
        [| for i, loop in Array.indexed loops do
               for a, b in Soup.edges loop -> (min a b, max a b), i |]
        |> Array.groupBy fst
        |> Array.map (fun (ends, own) -> ends, Array.map snd own)

    /// From an edge to the middle of a facet, at right angles to the edge.
    let inward (a: int, b: int) (i: int) : Point =
        let along, step = (mesh.Points[b] - mesh.Points[a]).Unit, shapes[i].Middle.At - mesh.Points[a]
        step - step.Dot along * along

    let turn (ends: int * int) (i: int) (j: int) : float =
        atan2 ((inward ends i).Cross(inward ends j)).Length (-(inward ends i).Dot(inward ends j))

    /// The edges across which a surface goes on, each with its two facets and its turn.
    let joints =
        [| for ends, own in edges do
               for i, j in Array.allPairs own own do
                   if i < j && turn ends i j < mostTurn then ends, i, j, turn ends i j |]

    let bends, flats = joints |> Array.partition (fun (_, _, _, angle) -> angle > leastTurn)

    let labelsBy (links: ((int * int) * int * int * float)[]) : int[] =
        let sets = UnionFind facets.Length
        links |> Array.iter (fun (_, i, j, _) -> sets.Union(i, j))
        fst (sets.Labels())

    let planeOf = labelsBy flats

    let facetsAt =
        (Lists(Array.scan (fun sum (loop: int[]) -> sum + loop.Length) 0 loops, Array.concat loops)).Transpose
            mesh.PointCount

    /// The planes of the strips and triangles that draw a curve. Each bends toward two others, and has all its vertices
    /// on those bends. At least two lie side by side, so a single bend or a chamfer stays as it is.
    let curvedPlanes =
        let sides =
            bends
            |> Array.collect (fun (ends, i, j, _) -> [| planeOf[i], planeOf[j], ends; planeOf[j], planeOf[i], ends |])

        let onBends = HashSet(sides |> Seq.collect (fun (own, _, (a, b)) -> [ own, a; own, b ]))
        let pairs = sides |> Array.map (fun (own, other, _) -> own, other) |> Array.distinct
        let steady = HashSet(pairs |> Array.countBy fst |> Array.filter (snd >> (<) 1) |> Array.map fst)

        for i, loop in Array.indexed loops do
            if loop |> Array.exists (fun v -> not (onBends.Contains((planeOf[i], v)))) then
                steady.Remove planeOf[i] |> ignore

        HashSet(
            pairs |> Array.filter (fun (own, other) -> steady.Contains own && steady.Contains other) |> Array.map fst
        )

    let isCore (i: int) : bool = curvedPlanes.Contains planeOf[i]
    let surfaceOf = labelsBy (joints |> Array.filter (fun (_, i, j, _) -> isCore i && isCore j))

    /// About how far the curve stands off each plane.
    let sags =
        let found = Array.zeroCreate<float> facets.Length

        for ends, i, j, angle in bends do
            for own in [ i; j ] do
                found[planeOf[own]] <- max found[planeOf[own]] (0.3 * angle * (inward ends own).Length)

        found

    let touching (among: int[]) : int[] =
        among |> Array.collect (Array.get loops) |> Array.distinct |> Array.collect facetsAt.Copy |> Array.distinct

    /// The facets of the same surface about one, in one ring or two. A quadric would pass through the corners of
    /// any nine quadrilaterals on a surface of revolution.
    let about (i: int) : int[] =
        let isNear (j: int) = surfaceOf[j] = surfaceOf[i] && abs (normals[i].Dot normals[j]) > 0.2

        let widen (known: int[]) (_: int) =
            if (known |> Array.distinctBy (Array.get planeOf)).Length >= 10 then
                known
            else
                Array.filter isNear (touching known)

        List.fold widen [| i |] [ 1; 2 ]

    let pointsOf (among: int[]) : Point[] =
        among |> Array.collect (Array.get loops) |> Array.distinct |> Array.map (Array.get mesh.Points)

    /// For each facet of a curve: a quadric, the least sag about it, and the share of that by which it misses the vertices.
    let fits =
        Bulk.init work facets.Length (fun i ->
            if isCore i then
                let near = about i
                let points, sag = pointsOf near, near |> Array.map (fun j -> sags[planeOf[j]]) |> Array.min
                let quadric = Quadric.fit shapes[i] points
                Some(quadric, sag, Surface.miss quadric points / sag)
            else
                None)

    let smoothlyJoined = labelsBy joints

    /// Where a surface ends or changes its kind, a fit from further inside is the better one.
    let best (i: int) : (ISurface * float) option =
        let corners = pointsOf [| i |]

        let judged (j: int) =
            fits[j] |> Option.map (fun (quadric, sag, miss) -> quadric, max miss (Surface.miss quadric corners / sag))

        touching [| i |]
        |> Array.filter (fun j -> smoothlyJoined[j] = smoothlyJoined[i])
        |> Array.choose (fun j ->
            judged j |> Option.map (fun (quadric, miss) -> (if j = i then 0.3 else 1.0) * (miss + 0.01), quadric, miss))
        |> Array.filter (fun (_, _, miss) -> miss < (if isCore i then 0.5 else 0.2))
        |> Array.sortBy (fun (rank, _, _) -> rank)
        |> Array.tryHead
        |> Option.map (fun (_, quadric, miss) -> quadric :> ISurface, miss)

    /// A plane with a vertex inside it is meant to be flat.
    let widePlanes =
        HashSet(
            seq {
                for v in Array.distinct (Array.concat loops) do
                    match facetsAt.Copy v |> Array.map (Array.get planeOf) |> Array.distinct with
                    | [| plane |] -> plane
                    | _ -> ()
            }
        )

    let surfaces =
        Bulk.init work facets.Length (fun i ->
            if curvedPlanes.Count = 0 || widePlanes.Contains planeOf[i] then None else best i)

    /// Seeks tori among the facets that miss their surface by more than a share of the sag.
    let findTori (least: float) : unit =
        let tried = HashSet<int>()

        let isUnsettled (i: int) =
            not (widePlanes.Contains planeOf[i]) && surfaces[i] |> Option.forall (fun (_, miss) -> miss > least)

        let rec spread (torus: Torus) (tolerance: float) (front: int[]) =
            let taken =
                touching front
                |> Array.filter (fun i -> isUnsettled i && Surface.miss torus (pointsOf [| i |]) < tolerance)

            taken |> Array.iter (fun i -> surfaces[i] <- Some(torus, 0.0))
            if taken.Length > 0 then spread torus tolerance taken

        let seeds =
            [| for i in Indices.where facets.Length isUnsettled do
                   for quadric, sag, miss in Option.toList fits[i] -> miss, i, quadric, sag |]

        for _, i, quadric, sag in seeds |> Array.sortBy (fun (miss, i, _, _) -> miss, i) do
            if isUnsettled i && not (tried.Contains i) then
                work.Check()

                let widen (known: int[]) (_: int) =
                    if (pointsOf known).Length >= 20 then
                        known
                    else
                        touching known |> Array.filter (fun j -> surfaceOf[j] = surfaceOf[i] && isUnsettled j)

                let near = List.fold widen [| i |] [ 1..6 ]
                let points = pointsOf near
                tried.UnionWith(touching [| i |])

                if points.Length > 9 then
                    let torus = Torus.fit quadric points
                    if Surface.miss torus points < least * sag then spread torus (4.0 * least * sag) near

    // The first search is for exact vertices, and the second for rounded ones.
    do List.iter findTori [ 1e-5; 0.005 ]

    /// For each facet that draws a curve, its surface, and by what share of its sag that misses the vertices.
    member _.Surfaces: (ISurface * float) option[] = surfaces

    /// Each edge, with its facets grouped by the smooth surface that they belong to.
    member _.Edges: ((int * int) * int[][]) seq =
        edges
        |> Seq.map (fun (ends, own) ->
            let leader (i: int) = own |> Array.find (fun j -> abs (normals[i].Dot normals[j]) > Math.Cos mostTurn)
            ends, own |> Array.groupBy leader |> Array.map snd)

    /// The edges at which two facets fold back onto each other: the fronts of slits.
    member val Fronts: (int * int)[] =
        [| for ends, own in edges do
               if own.Length = 2 && turn ends own[0] own[1] > Math.PI - 0.02 then ends |]
