namespace Sbfem.Core.Formats

open System.Collections.Generic
open Sbfem.Core
open Sbfem.Core.Meshes

/// An edge, a face or an element of a deck, by its nodes.
type internal DeckPiece =
    {
        Corners: int[]
        /// The two corners of each edge, by their places, and its middle node or -1.
        Edges: (int * int * int)[]
        Dimension: int
    }

    member piece.Middles: int[] =
        [| for _, _, middle in piece.Edges do
               if middle >= 0 then middle |]

    member piece.Nodes: int[] = Array.append piece.Corners piece.Middles

/// What a set of nodes covers.
[<NoEquality; NoComparison>]
type internal Cover = { Faces: ElementSide[]; Lines: DeckPiece[]; Points: int[] }

/// The faces and edges of a deck's cells, and groups of them for the mesh to come.
[<Sealed>]
type internal DeckFaces(model: DeckModel, surfaces: DeckSurfaces) =
    let draft, d, elements = model.Draft, model.Draft.Dimension, model.Elements
    let cells = lazy (Indices.where elements.Count (fun e -> elements[e].Dimension = d))
    let groups = Dictionary<int * int[], string>(HashIdentity.Structural)

    let cellsAt =
        lazy
            (System.Linq.Enumerable.ToLookup(
                cells.Value |> Seq.collect (fun e -> elements[e].Nodes |> Seq.map (fun node -> node, e)),
                fst,
                snd
            ))

    let sidesOf (e: int) : ElementSide[] =
        Array.init elements[e].Type.Layout.Value.Kind.Faces.Length (fun f -> { Element = e; Face = f })

    let middleOf (e: int) (a: int, b: int) : int =
        let layout, nodes = elements[e].Type.Layout.Value, elements[e].Nodes

        layout.Edges
        |> Array.tryFindIndex (fun edge -> Hash.pair nodes[edge[0]] nodes[edge[1]] = Hash.pair a b)
        |> Option.filter (fun _ -> layout.Order = 2)
        |> Option.fold (fun _ i -> nodes[layout.Kind.Corners + i]) -1

    let pieceOf (side: ElementSide) : DeckPiece =
        let corners = Array.distinct (surfaces.Corners side)
        let ends = Soup.edges [| 0 .. corners.Length - 1 |]

        { Corners = corners
          Edges = ends |> Array.map (fun (i, j) -> i, j, middleOf side.Element (corners[i], corners[j]))
          Dimension = d - 1 }

    let linesOf (face: DeckPiece) : DeckPiece[] =
        [| for i, j, middle in face.Edges ->
               { Corners = Array.sort [| face.Corners[i]; face.Corners[j] |]
                 Edges = [| 0, 1, middle |]
                 Dimension = 1 } |]

    /// The pieces that have corners in common, directly or through others.
    let connected (pieceFor: 'T -> DeckPiece) (items: 'T[]) : 'T[][] =
        let sets, first = UnionFind items.Length, Dictionary<int, int>()

        for i in 0 .. items.Length - 1 do
            for node in (pieceFor items[i]).Corners do
                first.TryAdd(node, i) |> ignore
                sets.Union(i, first[node])

        [| for _, own in Array.groupBy sets.Find [| 0 .. items.Length - 1 |] -> Array.map (Array.get items) own |]

    /// A piece is covered if the set has all its nodes. So are several that adjoin, if it has all their corners and none of
    /// their middle nodes. The nodal forces of a load leave out the corners of a triangle of second order.
    let covered (pieceFor: 'T -> DeckPiece) (has: int -> bool) (isLoad: bool) (items: 'T[]) : 'T[] =
        let byCorners =
            items
            |> Array.filter (fun item ->
                let own = pieceFor item in Array.forall has own.Corners && not (Array.exists has own.Middles))

        [| for item in items do
               let own = pieceFor item

               if Array.forall has own.Nodes || (isLoad && own.Middles.Length = 3 && Array.forall has own.Middles) then
                   item
           for patch in connected pieceFor byCorners do
               if patch.Length > 1 then
                   yield! patch |> Array.filter (fun item -> (pieceFor item).Middles.Length > 0) |]

    member _.Dimension: int = d
    member _.Model: DeckModel = model
    member _.Surfaces: DeckSurfaces = surfaces
    member _.Cells: int[] = cells.Value

    member _.Point(node: int) : Point =
        if d = 2 then Point(draft.Point(node).X, draft.Point(node).Y) else draft.Point node

    member _.CellsAt(node: int) : int seq = cellsAt.Value[node]
    member _.IsInBody(node: int) : bool = cellsAt.Value.Contains node
    member _.Piece(side: ElementSide) : DeckPiece = pieceOf side
    member _.Patches(sides: ElementSide[]) : ElementSide[][] = connected pieceOf sides
    member _.Chains(lines: DeckPiece[]) : DeckPiece[][] = connected id lines
    member _.Free: ElementSide[] = cells.Value |> Array.collect sidesOf |> Array.filter surfaces.IsFree

    member _.Whole(e: int) : DeckPiece =
        let layout, nodes = elements[e].Type.Layout.Value, elements[e].Nodes

        { Corners = nodes[.. layout.Kind.Corners - 1]
          Edges =
            layout.Edges
            |> Array.mapi (fun i edge ->
                edge[0], edge[1], (if layout.Order = 2 then nodes[layout.Kind.Corners + i] else -1))
          Dimension = d }

    /// The faces with a node of a set, each inner one from one side only.
    member _.Touching(nodes: int seq) : ElementSide[] =
        let has = HashSet nodes

        has
        |> Seq.collect (fun node -> cellsAt.Value[node])
        |> Seq.distinct
        |> Seq.sort
        |> Seq.collect sidesOf
        |> Seq.filter (fun side ->
            let own = pieceOf side in own.Corners.Length >= d && Array.exists has.Contains own.Nodes)
        |> Seq.distinctBy (fun side -> Soup.keyOf (pieceOf side).Corners)
        |> Array.ofSeq

    /// The faces that some nodes of the body cover, the edges that the rest cover, and the nodes that are still left.
    /// An inner face counts only if it has a node that the outer ones lack.
    member faces.Cover(nodes: int seq, isLoad: bool) : Cover =
        let has = HashSet(Seq.filter faces.IsInBody nodes)
        let near = faces.Touching has
        let outer, inner = Array.partition surfaces.IsFree near
        let onOuter = covered pieceOf has.Contains isLoad outer
        let taken = HashSet(onOuter |> Seq.collect (pieceOf >> _.Nodes))

        let isNew (piece: DeckPiece) =
            piece.Nodes |> Array.exists (fun node -> has.Contains node && not (taken.Contains node))

        let within = covered pieceOf has.Contains isLoad inner |> Array.filter (pieceOf >> isNew)
        taken.UnionWith(within |> Seq.collect (pieceOf >> _.Nodes))

        let edges =
            if d = 3 && not (taken.IsSupersetOf has) then
                near |> Array.collect (pieceOf >> linesOf) |> Array.distinct
            else
                [||]

        let lines = covered id has.Contains isLoad edges |> Array.filter isNew
        taken.UnionWith(lines |> Seq.collect _.Nodes)

        { Faces = Array.append onOuter within
          Lines = lines
          Points = Array.sort (Array.ofSeq (Seq.except taken has)) }

    /// The name of a group that no list shows.
    member private _.Group(dimension: int, key: int[], members: unit -> int seq) : string =
        if groups.TryAdd((dimension, key), $"deck group {groups.Count}") then
            draft.Groups.Members(groups[(dimension, key)], dimension).AddRange(members ())
            draft.Groups.Unlist(groups[(dimension, key)], dimension)

        groups[(dimension, key)]

    member faces.GroupOf(sides: ElementSide[]) : string =
        let mark (side: ElementSide) =
            let struct (_, index) = draft.AddSide(surfaces.Corners side, elements[side.Element].Label) in index

        faces.Group(
            d - 1,
            Array.sort [| for side in sides -> 8 * side.Element + side.Face |],
            fun () -> Seq.map mark sides
        )

    member faces.GroupOf(own: int[]) : string =
        faces.Group(d, Array.sort own, fun () -> own |> Seq.map (fun e -> elements[e].Index))
