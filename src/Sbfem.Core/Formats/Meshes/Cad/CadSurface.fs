namespace Sbfem.Core.Formats

open System
open Sbfem.Core
open Sbfem.Core.Meshes

/// Where Gmsh is to make smaller facets than elsewhere, by the numbers of a CAD model's curves and faces.
type internal LocalSizes =
    {
        /// How many segments each of some curves gets.
        Segments: Map<int, int>
        /// Faces whose facets are no larger than those along their curves.
        Faces: Set<int>
    }

    static member None: LocalSizes = { Segments = Map.empty; Faces = Set.empty }

/// An edge of a facet on a face of a CAD model, and how far the face stands off its middle.
[<NoEquality; NoComparison>]
type internal CadEdge = { A: int; B: int; Face: int; Sag: float }

/// The quadratic triangles that Gmsh has laid on a CAD model. It finds those that are too coarse to be filled with
/// tetrahedra, so that only their faces need smaller ones.
[<Sealed>]
type internal CadSurface(bytes: byte[]) =
    let draft, triangles, segments = Draft(), ResizeArray<CadEdge[]>(), ResizeArray<int * int * int>()

    let add (entity: int) (nodes: int[]) : unit =
        let edge (k: int) =
            let a, b = nodes[k], nodes[(k + 1) % 3]
            let toMiddle, way = draft.Point nodes[3 + k] - draft.Point a, draft.Point b - draft.Point a
            { A = a; B = b; Face = entity; Sag = toMiddle.Cross(way).Length / (way.Length + 1e-300) }

        if nodes.Length = 6 then triangles.Add(Array.init 3 edge)
        if nodes.Length = 3 then segments.Add((entity, nodes[0], nodes[1]))

    do GmshReader(bytes, draft, Listener = Some add).Read()

    let keyOf (edge: CadEdge) : int64 = Soup.edgeKey edge.A edge.B
    let length (a: int) (b: int) : float = (draft.Point a - draft.Point b).Length
    let cornersOf (t: int) : Point[] = triangles[t] |> Array.map (fun edge -> draft.Point edge.A)
    let tree = BoxTree(Array.init triangles.Count (cornersOf >> Box.Around))
    let byEdge = Linq.Enumerable.ToLookup(segments, (fun (_, a, b) -> Soup.edgeKey a b), fun (curve, _, _) -> curve)
    let byCurve = Linq.Enumerable.ToLookup(segments, (fun (curve, _, _) -> curve), fun (_, a, b) -> length a b)
    let byFace = Linq.Enumerable.ToLookup(Seq.concat triangles, fun edge -> edge.Face)

    /// Whether the edge passes through a triangle that it does not touch, or its own triangle lies folded onto that.
    let meets (own: int) (k: int) (other: int) : bool =
        let edge, corners = triangles[own][k], cornersOf other
        let start = draft.Point edge.A
        let way = draft.Point edge.B - start

        match Indices.where 3 (fun i -> triangles[other].[i].A <> edge.A && triangles[other].[i].A <> edge.B) with
        | [| apex |] ->
            way.Cross((cornersOf own)[(k + 2) % 3] - start).Unit.Dot(way.Cross(corners[apex] - start).Unit) > 0.9999
        | [| _; _; _ |] ->
            let frame = { AlongX = corners[1] - corners[0]; AlongY = corners[2] - corners[0]; AlongZ = -way }
            let at = frame.Solve(start - corners[0])

            abs frame.Determinant > 1e-7 * way.Length * frame.AlongX.Cross(frame.AlongY).Length
            && List.min [ at.X; at.Y; 1.0 - at.X - at.Y; at.Z; 1.0 - at.Z ] > -1e-6
        | _ -> false

    /// Of some edges that are together at fault, those that stand farthest off.
    let mostBent (edges: CadEdge[]) : CadEdge[] =
        let most = edges |> Array.fold (fun most edge -> max most edge.Sag) 0.0
        edges |> Array.filter (fun edge -> edge.Sag > max (0.6 * most) (1e-6 * length edge.A edge.B))

    /// The share of the facets that lie on some faces.
    member _.ShareOn(faces: Set<int>) : float =
        float (faces |> Seq.sumBy (fun face -> Seq.length byFace[face])) / float (3 * triangles.Count)

    /// The edges that make facets cross, those that stand for two curves at once, and those that span a third of a turn.
    member _.Crossing() : CadEdge[] =
        let isWrong (edge: CadEdge) = Seq.length byEdge[keyOf edge] > 1 || edge.Sag > 0.28 * length edge.A edge.B
        let found = ResizeArray(Seq.concat triangles |> Seq.filter isWrong)

        for own in 0 .. triangles.Count - 1 do
            for k, edge in Array.indexed triangles[own] do
                tree.Visit(
                    Box.Around [| draft.Point edge.A; draft.Point edge.B |],
                    fun other ->
                        if other <> own && meets own k other then
                            found.AddRange(mostBent (Array.append triangles[own] triangles[other]))
                )

        found |> Seq.distinctBy keyOf |> Array.ofSeq

    /// Of the edges between some corners, those that stand farthest off.
    member _.MostBent(corners: Point[]) : CadEdge[] =
        let found, box = ResizeArray<CadEdge>(), Box.Around corners
        let isCorner (v: int) = corners |> Array.exists (fun own -> (own - draft.Point v).Length < 1e-9 * box.Diameter)

        tree.Visit(
            box,
            fun t -> found.AddRange(triangles[t] |> Array.filter (fun own -> isCorner own.A && isCorner own.B))
        )

        mostBent (found.ToArray())

    /// Sizes at which some edges are shorter. One on a curve cuts that into more segments. One within a face first makes
    /// the face follow its curves, since Gmsh may have spanned most of a bore with it, and then cuts those.
    member _.Finer(edges: CadEdge[], sizes: LocalSizes) : LocalSizes =
        let onCurves, within = edges |> Array.partition (keyOf >> byEdge.Contains)
        let countOf (curve: int) = Seq.length byCurve[curve]

        let alongFace (face: int, own: CadEdge[]) =
            let curves = byFace[face] |> Seq.collect (fun edge -> byEdge[keyOf edge]) |> Seq.distinct |> List.ofSeq
            let widest = curves |> List.fold (fun most curve -> max most (Seq.average byCurve[curve])) 0.0
            let size = 0.62 * (own |> Array.fold (fun least edge -> min least (length edge.A edge.B)) widest)

            [ for curve in curves ->
                  curve, int (min (4.0 * float (countOf curve)) (ceil (Seq.sum byCurve[curve] / size))) ]

        let wanted =
            [ for edge in onCurves do
                  for curve in byEdge[keyOf edge] -> curve, int (ceil (1.6 * float (countOf curve)))
              yield! within |> Array.groupBy _.Face |> Seq.filter (fst >> sizes.Faces.Contains) |> Seq.collect alongFace ]
            |> List.filter (fun (curve, count) -> count > countOf curve)

        { Segments = Map(List.sortBy snd (Map.toList sizes.Segments @ wanted))
          Faces = sizes.Faces + Set(within |> Array.map _.Face) }
