namespace Sbfem.Core.Meshes

open System
open Sbfem.Core

/// A square of a quadtree, in the tree's own coordinates. Those are sums of powers of two, and so exact.
[<Struct; NoEquality; NoComparison>]
type internal Quad = { X: float; Y: float; Size: float }

/// A quadtree that is refined step by step, and in which leaves that touch never differ by more than one level.
/// Its squares of size 1 are `cell` wide and high, and one has its corner at `origin`. Node 0 is the root.
[<Sealed>]
type internal Quadtree(origin: Point, cell: Point, cellsAcross: float) =
    let root = { X = -1.0; Y = -1.0; Size = Math.ScaleB(1.0, Math.ILogB(cellsAcross + 1.5) + 1) }
    let quads, firstChild = ResizeArray [ root ], ResizeArray [ -1 ]
    let widest = max cell.X cell.Y

    let childAt (node: int) (x: float) (y: float) : int =
        let quad = quads[node]

        firstChild[node]
        + (if x >= quad.X + 0.5 * quad.Size then 1 else 0)
        + (if y >= quad.Y + 0.5 * quad.Size then 2 else 0)

    let holds (x: float) (y: float) : bool = min x y >= -1.0 && max x y < root.Size - 1.0

    let rec divide (node: int) : unit =
        let quad = quads[node]
        let half = 0.5 * quad.Size

        if firstChild[node] < 0 then
            if quads.Count % 65536 = 1 then Limits.requireCells "The mesh" (0.6 * float quads.Count) 600.0
            firstChild[node] <- quads.Count

            for i in 0..3 do
                quads.Add { X = quad.X + half * float (i % 2); Y = quad.Y + half * float (i / 2); Size = half }
                firstChild.Add -1

            // The neighbours that are no siblings must exist too.
            let outward (at: float) =
                at + half + (if (at + 1.0) % (2.0 * quad.Size) = 0.0 then -quad.Size else quad.Size)

            reach (outward quad.X) (quad.Y + half) quad.Size
            reach (quad.X + half) (outward quad.Y) quad.Size
            reach (outward quad.X) (outward quad.Y) quad.Size

    and reach (x: float) (y: float) (size: float) : unit =
        let mutable node = 0

        while holds x y && quads[node].Size > size do
            divide node
            node <- childAt node x y

    member _.Count: int = quads.Count
    member _.Quad(node: int) : Quad = quads[node]

    /// The first of a node's four children, which run along x and then y; -1 for a leaf.
    member _.FirstChild(node: int) : int = firstChild[node]

    member _.Width(node: int) : float = quads[node].Size * widest
    member _.Place(x: float, y: float) : Point = Point(origin.X + x * cell.X, origin.Y + y * cell.Y)
    member _.Local(p: Point) : Point = Point((p.X - origin.X) / cell.X, (p.Y - origin.Y) / cell.Y)

    member tree.Box(node: int) : Box =
        let quad = quads[node]
        { Min = tree.Place(quad.X, quad.Y); Max = tree.Place(quad.X + quad.Size, quad.Y + quad.Size) }

    member _.Divide(node: int) : unit = divide node

    /// The leaf at a point in the tree's coordinates; outside the root, the nearest.
    member _.Leaf(x: float, y: float) : int =
        let mutable node = 0

        while firstChild[node] >= 0 do
            node <- childAt node x y

        node

    /// The width of the leaf at a point.
    member tree.WidthAt(p: Point) : float = let at = tree.Local p in tree.Width(tree.Leaf(at.X, at.Y))

    /// Makes the leaf at a point no wider than asked.
    member tree.Refine(p: Point, width: float) : unit =
        let at = tree.Local p
        reach at.X at.Y (max (1e-14 * root.Size) (width / widest * (1.0 + 1e-9)))
