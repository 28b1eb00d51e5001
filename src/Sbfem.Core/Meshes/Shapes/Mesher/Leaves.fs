namespace Sbfem.Core.Meshes

open System
open Sbfem.Core

/// Sorts the leaves of a quadtree into those that keep clear of all segments, each in its region, and the others.
module internal Leaves =
    /// Stands in place of a region for a node that a segment comes close to.
    [<Literal>]
    let Near = -1

    /// Whether the segment from a to b meets a box.
    let private meets (box: Box) (a: Point) (b: Point) : bool =
        let along, half = b - a, 0.5 * (box.Max - box.Min)

        box.Meets(Box.Empty.With(a).With b)
        && abs (along.Cross(box.Middle - a).Z) <= abs along.X * half.Y + abs along.Y * half.X

    /// Calls `visit` with each node that comes within 0.3 of its width of a segment, before its children.
    let rec private along (tree: Quadtree) (a: Point) (b: Point) (sag: float) (visit: int -> unit) (node: int) : unit =
        if meets (tree.Box(node).Grown(0.3 * tree.Width node + sag)) a b then
            visit node

            if tree.FirstChild node >= 0 then
                for child in tree.FirstChild node .. tree.FirstChild node + 3 do
                    along tree a b sag visit child

    /// Each node's region, or `Near`. `changes` says what crossing each segment does to the region, by exclusive or.
    let regions (work: Work) (tree: Quadtree) (sizing: Sizing) (index: ArcIndex) (changes: int[]) : int[] =
        let eachNear (visit: int -> int -> unit) =
            for i in 0 .. changes.Length - 1 do
                if i % 1024 = 0 then work.Check()
                along tree (index.Arc i).Start (index.Arc i).End (index.Sag i) (visit i) 0

        eachNear (fun i ->
            let size = sizing.At(index.Arc(i).At 0.5) * (1.0 + 1e-9)
            fun node -> if tree.Width node > size then tree.Divide node)

        let found = Array.zeroCreate<int> tree.Count
        eachNear (fun _ node -> found[node] <- Near)

        // The nearest clear leaf to the left has been seen already.
        let regionOf (quad: Quad) =
            let y = quad.Y + 0.5 * quad.Size

            let rec leftOf (x: float) =
                let leaf = tree.Leaf(Math.BitDecrement x, y)

                if x <= -1.0 then -2.0, 0
                elif found[leaf] = Near then leftOf (tree.Quad leaf).X
                else (tree.Quad leaf).X + 0.5 * (tree.Quad leaf).Size, found[leaf]

            let x, known = leftOf quad.X
            let region = ref known

            index.Walk(
                tree.Place(x, y).X,
                tree.Place(quad.X + 0.5 * quad.Size, y),
                fun i way -> if way % 2 <> 0 then region.Value <- region.Value ^^^ changes[i]
            )

            region.Value

        let rec descend (node: int) (above: int) =
            if found[node] <> Near then found[node] <- if above = Near then regionOf (tree.Quad node) else above

            if tree.FirstChild node >= 0 then
                for child in tree.FirstChild node .. tree.FirstChild node + 3 do
                    descend child found[node]

        descend 0 Near
        found

    /// Divides the leaves inside the body until they are no wider than the user's size.
    let refineInside (work: Work) (tree: Quadtree) (sizing: Sizing) (regionOf: int[]) (isSized: int -> bool) : unit =
        let rec refine (node: int) =
            if node % 1024 = 0 then work.Check()
            if tree.FirstChild node < 0 && sizing.IsBelow(tree.Box node, tree.Width node) then tree.Divide node

            if tree.FirstChild node >= 0 then
                for child in tree.FirstChild node .. tree.FirstChild node + 3 do
                    refine child

        for node in Indices.where regionOf.Length (fun node -> regionOf[node] = Near && tree.FirstChild node < 0) do
            if sizing.IsFarBelow(tree.Box node, tree.Width node) then tree.Divide node

        Indices.where regionOf.Length (fun node -> regionOf[node] > 0 && tree.FirstChild node < 0 && not (isSized node))
        |> Array.iter refine

    /// The leaves along a space-filling curve.
    let inOrder (tree: Quadtree) : int[] =
        let found = IntBuffer tree.Count

        let rec descend (node: int) =
            if tree.FirstChild node < 0 then
                found.Add node
            else
                for child in tree.FirstChild node .. tree.FirstChild node + 3 do
                    descend child

        descend 0
        found.ToArray()
