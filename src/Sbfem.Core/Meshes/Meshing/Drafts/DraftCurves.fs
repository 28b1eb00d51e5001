namespace Sbfem.Core.Meshes

open System
open Sbfem.Core

/// The curves of a draft's elements, from their further nodes. The first element that bends an edge or a face decides.
[<Sealed>]
type internal DraftCurves(points: ResizeArray<Point>) =
    let curves, known = ResizeArray<int[] * Point[]>(), LongMap 16

    let mutable isFree = false

    let add (loop: int[]) (bulges: Point[]) : unit =
        if bulges.Length > 0 && known.GetOrAdd(Soup.keyOf loop, curves.Count) = curves.Count then
            curves.Add((loop, bulges))

    let noiseAt (v: int) : float = 1e-13 * points[v].Length

    /// A node that only slides along the chord, as in a quarter-point element, leaves the edge straight.
    let isBent (first: int) (inner: ReadOnlySpan<int>) (last: int) : bool =
        let origin = points[first]
        let chord = points[last] - origin
        let least = (1e-6 * chord.Length + 1e-15 * origin.Length) * chord.Length
        let mutable found = false

        for v in inner do
            found <- found || (points[v] - origin).Cross(chord).Length > least

        found

    /// The curve through equally spaced nodes.
    let edgeThrough (first: int) (inner: int[]) (last: int) : Point[] =
        let origin, chord = points[first], points[last] - points[first]

        if isFree && inner.Length > 1 then
            let lengths =
                Array.concat [ [| first |]; inner; [| last |] ]
                |> Array.pairwise
                |> Array.scan (fun sum (a, b) -> sum + (points[b] - points[a]).Length) 0.0

            inner
            |> Array.mapi (fun i v ->
                let share = lengths[i + 1] / Array.last lengths in
                Point(share, 0.0), points[v] - origin - share * chord)
            |> Bulges.throughAt 2 (inner.Length + 1) (noiseAt first)
        elif inner.Length = 1 then
            let bulge = points[inner[0]] - origin - 0.5 * chord
            let slide = bulge.Dot chord / chord.Dot chord
            // A quarter point that also stands off gives the parabola through it. As given, the edge would leave its
            // end at a right angle.
            [| if abs slide > 0.2 && abs slide < 0.45 then
                   (1.0 / (1.0 - 4.0 * slide * slide)) * (bulge - slide * chord)
               else
                   bulge |]
        else
            Bulges.through Spacing.Even 2 (inner.Length + 1) (noiseAt first) (fun i at ->
                points[inner[i]] - origin - at.X * chord)

    /// The facet that a face's edges alone would make.
    let rimOf (loop: int[]) : Facet =
        let bulgesOf (a: int, b: int) =
            match known.Find(Soup.edgeKey a b) with
            | -1 -> Facet.straight
            | i -> if (fst curves[i])[0] = a then snd curves[i] else Bulges.reversed 2 (snd curves[i])

        let bulges = Bulges.join loop.Length (Array.map bulgesOf (Soup.edges loop)) [||]
        Facet.ofLoop (loop |> Array.map (fun v -> points[v])) (ReadOnlySpan [| 0 .. loop.Length - 1 |]) bulges

    /// `nodeAt i place` is inner node i, which the edges alone would put at that place. Nodes that only slide within
    /// that surface are passed over.
    let addFace (order: int) (loop: int[]) (nodeAt: int -> Point -> Point) : unit =
        if known.Find(Soup.keyOf loop) < 0 then
            let rim, isBent = rimOf loop, ref false

            let offsetAt (i: int) (at: Point) =
                let frame = rim.Frame(at.X, at.Y)
                let offset = nodeAt i frame.At - frame.At

                if
                    abs (offset.Dot frame.Normal) >
                        1e-9 * frame.Normal.Length ** 1.5 * (if rim.IsCurved then 1.0 else 1e3)
                then
                    isBent.Value <- true

                offset

            let normal = (rim.B - rim.A).Cross(rim.C - rim.A).Unit

            let isPlane =
                isFree
                && Array.append [| nodeAt 0 rim.A - rim.A |] rim.Bulges
                   |> Array.forall (fun way -> abs (way.Dot normal) < 1e-9 * rim.Width)

            // The place on the rim's facet that is nearest to a node, and how far the node stands off it.
            let nearest (i: int) (column: int, row: int) =
                let step (at: Point) (_: int) =
                    let frame = rim.Frame(at.X, at.Y)
                    at + frame.Within(nodeAt i frame.At - frame.At)

                let at = List.fold step (Point(float column, float row) / float order) [ 1..2 ]
                at, offsetAt i at

            let bulges =
                if not isFree then
                    Bulges.through Spacing.Even loop.Length order (noiseAt loop[0]) offsetAt
                elif isPlane then
                    [||]
                else
                    Bulges.throughAt
                        loop.Length
                        order
                        (noiseAt loop[0])
                        (Array.mapi nearest (Bulges.innerLattice loop.Length order))

            if isBent.Value then add loop bulges

    /// For an element of order 2 with nodes beyond those of its edges. Formats disagree on their order, so each face
    /// takes the one nearest to where it should be.
    let addMiddles (layout: Layout) (nodes: int[]) : unit =
        let kind = layout.Kind
        let others = nodes[kind.Corners + layout.Edges.Length ..] |> Array.map (fun v -> points[v])

        let quadrilaterals =
            if kind.Dimension = 2 then [| [| 0 .. kind.Corners - 1 |] |]
            // The hexahedron of 24 nodes has none in its bottom and top.
            elif kind.Corners = 8 && others.Length = 4 then kind.Faces[2..]
            else kind.Faces
            |> Array.filter (fun face -> face.Length = 4)

        if others.Length >= quadrilaterals.Length then
            for face in quadrilaterals do
                addFace 2 (Array.map (Array.get nodes) face) (fun _ place ->
                    others |> Array.minBy (fun p -> (p - place).Length))

    /// Lets the further nodes stand for the shape alone, and not for its parameters. Gmsh spaces them unevenly, which a
    /// polynomial of low degree follows some ten times worse than it could follow the surface.
    member _.ChooseParameters() : unit = isFree <- true

    member _.ToArray() : (int[] * Point[])[] = curves.ToArray()

    member _.Add(loop: int[], bulges: Point[]) : unit = add loop bulges

    member _.Add(layout: Layout, nodes: ReadOnlySpan<int>) : unit =
        let each, corners = layout.Order - 1, layout.Kind.Corners

        for e in 0 .. layout.Edges.Length - 1 do
            let first, last = nodes[layout.Edges[e][0]], nodes[layout.Edges[e][1]]
            let inner = nodes.Slice(corners + e * each, each)

            if isBent first inner last && known.Find(Soup.edgeKey first last) < 0 then
                add [| first; last |] (edgeThrough first (inner.ToArray()) last)

        if nodes.Length > corners + layout.Edges.Length * each then
            let all = nodes.ToArray()
            if layout.Order = 2 then addMiddles layout all

            for face, inner in layout.Faces do
                addFace layout.Order (Array.map (Array.get all) face) (fun i _ -> points[all[inner[i]]])
