namespace Sbfem.Core.Meshes

open System
open Sbfem.Core

/// The cells that a quadtree gives as they are: its leaves inside the body that keep clear of the edges.
[<NoEquality; NoComparison>]
type internal TreeCells =
    {
        /// Each cell's vertices, counter-clockwise, with those that hang on its sides.
        Loops: Lists
        Regions: int[]
        /// The sides that border on the boundary strip along the edges, each with its region.
        Frontier: (int * int * int)[]
        /// Further corners of leaves, which lie in that boundary strip.
        InStrip: int[]
    }

module internal TreeCells =
    /// Their vertices are added to `points`. `hasRoom p width` says whether a corner of a leaf in the boundary strip may be one.
    let ofTree
        (work: Work)
        (tree: Quadtree)
        (regionOf: int[])
        (hasRoom: Point -> float -> bool)
        (points: ResizeArray<Point>)
        : TreeCells =
        let leaves = Leaves.inOrder tree
        let inside, vertices = leaves |> Array.filter (fun leaf -> regionOf[leaf] > 0), LongMap leaves.Length

        let keyOf (x: float) (y: float) =
            Hash.mix (Hash.mix (BitConverter.DoubleToInt64Bits(x + 0.0)) + BitConverter.DoubleToInt64Bits(y + 0.0))

        let cornerX, cornerY = [| 0.0; 1.0; 1.0; 0.0; 0.0 |], [| 0.0; 0.0; 1.0; 1.0; 0.0 |]

        let vertexAt (x: float) (y: float) =
            let v = vertices.GetOrAdd(keyOf x y, points.Count)
            if v = points.Count then points.Add(tree.Place(x, y))
            v

        let corners =
            Array.init (4 * inside.Length) (fun i ->
                let quad = tree.Quad inside[i / 4]
                vertexAt (quad.X + cornerX[i % 4] * quad.Size) (quad.Y + cornerY[i % 4] * quad.Size))

        let inStrip, frontier, loops =
            IntBuffer 0, ResizeArray<int * int * int>(), ListsBuilder(inside.Length, 5 * inside.Length)

        for leaf in leaves |> Array.filter (fun leaf -> regionOf[leaf] = Leaves.Near) do
            for c in 0..3 do
                let quad = tree.Quad leaf
                let x, y = quad.X + cornerX[c] * quad.Size, quad.Y + cornerY[c] * quad.Size

                if vertices.Find(keyOf x y) < 0 && hasRoom (tree.Place(x, y)) (tree.Width leaf) then
                    inStrip.Add(vertexAt x y)

        for cell in 0 .. inside.Length - 1 do
            if cell % 4096 = 0 then work.Check()
            let quad = tree.Quad inside[cell]

            for c in 0..3 do
                let alongX, alongY =
                    quad.Size * (cornerX[c + 1] - cornerX[c]), quad.Size * (cornerY[c + 1] - cornerY[c])

                let x, y = quad.X + cornerX[c] * quad.Size, quad.Y + cornerY[c] * quad.Size

                let side (first: int) (last: int) (share: float) =
                    loops.Add first

                    if
                        regionOf[tree.Leaf(x + share * alongX + 0.25 * alongY, y + share * alongY - 0.25 * alongX)] =
                            Leaves.Near
                    then
                        frontier.Add((first, last, regionOf[inside[cell]]))

                let first, last = corners[4 * cell + c], corners[4 * cell + (c + 1) % 4]

                match vertices.Find(keyOf (x + 0.5 * alongX) (y + 0.5 * alongY)) with
                | -1 -> side first last 0.25
                | hanging ->
                    side first hanging 0.25
                    side hanging last 0.75

            loops.Close()

        { Loops = loops.Build()
          Regions = Array.map (Array.get regionOf) inside
          Frontier = frontier.ToArray()
          InStrip = inStrip.ToArray() }
