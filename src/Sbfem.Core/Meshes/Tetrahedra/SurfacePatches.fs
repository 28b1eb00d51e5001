namespace Sbfem.Core.Meshes

open System
open System.Collections.Generic
open Sbfem.Core

/// The facets of a mesh of tetrahedra that must stay, as smooth patches and the ridges between those. It finds the
/// nearest point of each. `labelOf` is as for `TetDraft`.
[<Sealed>]
type internal SurfacePatches(mesh: Mesh, labelOf: int -> int) =
    let kept, corners = Indices.where mesh.FacetCount (fun f -> labelOf f >= 0), Facet.referenceCorners 3
    let facets = Array.init mesh.FacetCount mesh.Facet

    /// The frame at a share of the way along edge i of a facet, and the derivative along that edge.
    let along (f: int, i: int) (share: float) : Frame * Point =
        let way = corners[(i + 1) % 3] - corners[i]
        let frame = facets[f].Frame(corners[i].X + share * way.X, corners[i].Y + share * way.Y)
        frame, way.X * frame.S + way.Y * frame.T

    let endsOf (f: int, i: int) : int * int = mesh.Loops.Span(f)[i], mesh.Loops.Span(f)[(i + 1) % 3]

    let isFlat (f: int) : bool =
        let normal = (facets[f].B - facets[f].A).Cross(facets[f].C - facets[f].A).Unit
        facets[f].Bulges |> Array.forall (fun bulge -> abs (bulge.Dot normal) < 1e-8 * facets[f].Width)

    /// The sides of facets at each edge.
    let edges: (int * int)[][] =
        Array.allPairs kept [| 0..2 |] |> Array.groupBy (fun side -> endsOf side ||> Soup.edgeKey) |> Array.map snd

    /// Curved facets follow their surface only so closely. The two faces of a crack leave their edge the same way.
    let isSmooth (sides: (int * int)[]) : bool =
        let inward (side: int * int) =
            let frame, way = along side 0.5
            frame.Normal.Cross(way).Unit

        sides.Length = 2
        && labelOf (fst sides[0]) = labelOf (fst sides[1])
        && isFlat (fst sides[0]) = isFlat (fst sides[1])
        && (inward sides[0] + inward sides[1]).Length < (if isFlat (fst sides[0]) then 1e-6 else 0.05)

    let patchOf: int[] =
        let sets = UnionFind mesh.FacetCount

        for sides in Array.filter isSmooth edges do
            sets.Union(fst sides[0], fst sides[1])

        Array.init mesh.FacetCount sets.Find

    let keyOf (sides: (int * int)[]) : int list = List.sort [ for f, _ in sides -> patchOf[f] ]
    let ridgeEdges = edges |> Array.filter (fun sides -> sides.Length <> 2 || keyOf sides |> List.reduce (-) <> 0)
    let ridges = dict [ for key, own in Array.groupBy keyOf ridgeEdges -> key, Array.map Array.head own ]

    let trees =
        dict
            [ for patch, own in kept |> Array.groupBy (Array.get patchOf) ->
                  patch, lazy (own, BoxTree(own |> Array.map (Array.get facets >> Facet.box))) ]

    /// The vertices at which a ridge bends, or a patch has a sharp edge within it.
    let kinks: HashSet<int> =
        let leaving =
            [| for sides in ridgeEdges do
                   fst (endsOf sides[0]), (snd (along sides[0] 0.0)).Unit
                   snd (endsOf sides[0]), -(snd (along sides[0] 1.0)).Unit |]

        let limit = if mesh.Bulges.Length > 0 then 0.02 else 1e-6

        HashSet
            [ for v, ways in Array.groupBy fst leaving do
                  if ways.Length <> 2 || (Array.sumBy snd ways).Length > limit then v
              for sides in edges |> Array.filter (fun sides -> sides.Length = 2 && not (isSmooth sides)) do
                  if patchOf[fst sides[0]] = patchOf[fst sides[1]] then
                      fst (endsOf sides[0])
                      snd (endsOf sides[0]) ]

    let onPatch (patch: int) (point: Point) (reach: float) : Plane list =
        let own, tree = trees[patch].Value
        let near = ResizeArray<int>()
        tree.Near(point, reach, fun i -> near.Add own[i])

        let inside (at: Point) = Point(max 0.0 at.X, max 0.0 at.Y) / max 1.0 (max 0.0 at.X + max 0.0 at.Y)
        let frameAt (f: int) (at: Point) = facets[f].Frame(at.X, at.Y)

        let improve (f: int) (at: Point) =
            let frame = frameAt f at
            inside (at + frame.Within(point - frame.At))

        let start (f: int) =
            let facet = facets[f]
            f, inside ({ At = facet.A; S = facet.B - facet.A; T = facet.C - facet.A }.Within(point - facet.A))

        let miss (f: int, at: Point) = ((frameAt f at).At - point).Length

        let f, at =
            (if near.Count > 0 then near.ToArray() else own)
            |> Array.map start
            |> Array.sortBy miss
            |> Array.truncate 3
            |> Array.map (fun (f, at) -> f, improve f (improve f (improve f at)))
            |> Array.minBy miss

        let frame = frameAt f (improve f (improve f at))
        [ { Through = frame.At; Normal = frame.Normal.Unit } ]

    let onRidge (sides: (int * int)[]) (point: Point) : Plane list =
        let chordOf (side: int * int) = mesh.Points[fst (endsOf side)], mesh.Points[snd (endsOf side)]

        let nearestOn (side: int * int) =
            let improve (share: float) (_: int) =
                let frame, way = along side share
                Math.Clamp(share + (point - frame.At).Dot way / way.Dot way, 0.0, 1.0)

            along side (List.fold improve 0.5 [ 1..6 ])

        let frame, way =
            sides
            |> Array.sortBy (fun side -> (Segment.nearest point (chordOf side) - point).Length)
            |> Array.truncate 3
            |> Array.map nearestOn
            |> Array.minBy (fun (frame, _) -> (frame.At - point).Length)

        [ { Through = frame.At; Normal = frame.Normal.Unit }
          { Through = frame.At; Normal = frame.Normal.Cross(way).Unit } ]

    member _.PatchOf(facet: int) : int = patchOf[facet]
    member _.IsFlat(patch: int) : bool = isFlat patch
    member _.IsKink(vertex: int) : bool = kinks.Contains vertex

    /// The planes that touch a patch or a ridge where that is nearest to a point, which is within `reach`. `patches`
    /// are those of the facets at an edge, ascending.
    member _.Tangents(patches: int list, point: Point, reach: float) : Plane list =
        match ridges.TryGetValue patches, patches with
        | (true, sides), _ -> onRidge sides point
        | _, [] -> []
        | _, patch :: _ when isFlat patch ->
            [ { Through = facets[patch].A; Normal = facets[patch].Middle.Normal.Unit } ]
        | _, patch :: _ -> onPatch patch point reach
