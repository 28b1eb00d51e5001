namespace Sbfem.Core.Meshes

open Sbfem.Core
open Sbfem.Core.Numerics

/// The derivative of a tetrahedron's map, by columns.
[<Struct; NoEquality; NoComparison>]
type internal Jacobian =
    { AlongX: Point
      AlongY: Point
      AlongZ: Point }

    /// The matrix of a linear map.
    static member Of(column: Point -> Point) : Jacobian =
        { AlongX = column (Point.Axis 0); AlongY = column (Point.Axis 1); AlongZ = column (Point.Axis 2) }

    member j.Determinant: float = j.AlongX.Dot(j.AlongY.Cross j.AlongZ)

    /// The image of a reference vector.
    member j.Apply(way: Point) : Point = way.X * j.AlongX + way.Y * j.AlongY + way.Z * j.AlongZ

    /// The reference vector that has this image.
    member j.Solve(way: Point) : Point =
        Point(way.Dot(j.AlongY.Cross j.AlongZ), way.Dot(j.AlongZ.Cross j.AlongX), way.Dot(j.AlongX.Cross j.AlongY))
        / j.Determinant

    /// The determinant times the inverse's transpose. It turns reference gradients and normals into those in space.
    member j.Cofactors: Jacobian =
        { AlongX = j.AlongY.Cross j.AlongZ
          AlongY = j.AlongZ.Cross j.AlongX
          AlongZ = j.AlongX.Cross j.AlongY }

    /// At point q of what `TetTable.Apply` gives, whose first three rows are the coordinates.
    static member At(rows: Mat, q: int) : Jacobian =
        let inline column (j: int) = Point(rows[0, j], rows[1, j], rows[2, j])
        { AlongX = column (4 * q + 1); AlongY = column (4 * q + 2); AlongZ = column (4 * q + 3) }

    /// The Jacobian of the straight tetrahedron with these corners.
    static member Straight(corners: Point[]) : Jacobian =
        { AlongX = corners[1] - corners[0]
          AlongY = corners[2] - corners[0]
          AlongZ = corners[3] - corners[0] }

/// A tetrahedron, straight or curved, that is a finite element.
[<ReferenceEquality; NoComparison>]
type internal Tet =
    {
        /// Ascending.
        Vertices: int[]
        /// The map from the reference tetrahedron, as coefficients of `TetBasis`. A straight one has only its corners.
        Shape: Point[]
        /// 1 if the map keeps the orientation, else -1.
        Sense: float
        /// The cell of the problem's mesh that it lies in.
        Cell: int
        /// For each face, the facet of that mesh that it lies on, or -1.
        Facets: int[]
        /// The first tetrahedron that it was cut from, and its corners in the reference coordinates of that one.
        Root: int
        InRoot: Point[]
        /// A bit for each corner on a crack's front. With any, its map is that of `QuarterPoints`.
        OnFront: int
        /// It holds all polynomials of this degree.
        Order: int
    }

    member tet.IsCurved: bool = tet.Shape.Length > 4

module internal Tet =
    let degreeOf (shape: Point[]) : int =
        let mutable degree = 1

        while TetBasis.count degree < shape.Length do
            degree <- degree + 1

        degree

    /// The point and the Jacobian, from the shape functions there.
    let frame (shape: Point[]) (jets: Jet[]) : struct (Point * Jacobian) =
        let mutable at = Point.Zero
        let mutable x = Point.Zero
        let mutable y = Point.Zero
        let mutable z = Point.Zero

        for i in 1 .. shape.Length - 1 do
            let own = if i < 4 then shape[i] - shape[0] else shape[i]
            at <- at + jets[i].Value * own
            x <- x + jets[i].Slope.X * own
            y <- y + jets[i].Slope.Y * own
            z <- z + jets[i].Slope.Z * own

        struct (shape[0] + at, { AlongX = x; AlongY = y; AlongZ = z })

    let pointAt (shape: Point[]) (at: Point) : Point =
        let struct (point, _) = frame shape (TetBasis.at shape.Length at)
        point

    /// Three rows with a shape's coefficients, measured from its first corner.
    let rowsOf (arena: Arena) (shape: Point[]) : Mat =
        let rows = arena.Mat(3, shape.Length)

        for i in 1 .. shape.Length - 1 do
            let own = if i < 4 then shape[i] - shape[0] else shape[i]
            rows[0, i] <- own.X
            rows[1, i] <- own.Y
            rows[2, i] <- own.Z

        rows

    let edgeLength (tet: Tet) (edge: int) : float =
        (tet.Shape[TetBasis.edges[edge][1]] - tet.Shape[TetBasis.edges[edge][0]]).Length

    /// The length of the longest edge.
    let size (tet: Tet) : float = Array.max (Array.init 6 (edgeLength tet))

    /// No point stands off the straight tetrahedron by more.
    let sag (shape: Point[]) : float = Bulges.bound shape[4..]

    let box (tet: Tet) : Box = Box.Around(tet.Shape[..3]).Grown(sag tet.Shape)

    /// The outward normal of a face, times its area for a unit of the reference triangle's.
    let normal (tet: Tet) (face: int) (jacobian: Jacobian) : Point =
        tet.Sense * jacobian.Cofactors.Apply(if face = 0 then Point(1.0, 1.0, 1.0) else -Point.Axis(face - 1))

    /// Without the last degrees, as far as they are round-off.
    let trimmed (shape: Point[]) : Point[] =
        let noise = 1e-11 * Box.Around(shape[..3]).Diameter + 100.0 * Box.Around(shape[..3]).Noise
        let last = max 3 (System.Array.FindLastIndex(shape, fun coefficient -> coefficient.Length > noise))
        Array.truncate (TetBasis.count TetBasis.modes[last].Degree) shape

    /// The reference point that a shape maps nearest to a point, by Newton's method. It may lie a little outside.
    let invert (shape: Point[]) (point: Point) : Point =
        let jets = Array.zeroCreate shape.Length
        let mutable at = TetBasis.middle
        let mutable steps = if shape.Length = 4 then 1 else 20

        while steps > 0 do
            TetBasis.evaluate at jets
            let struct (here, jacobian) = frame shape jets
            let change = jacobian.Solve(point - here)
            at <- at + (if shape.Length = 4 then 1.0 else min 1.0 (0.5 / change.Length)) * change
            steps <- if change.Length < 1e-9 || not (TetBasis.overshoot at < 0.6) then 0 else steps - 1
            if steps = 0 && shape.Length > 4 && change.Length > 1e-4 then at <- Point(nan, nan, nan)

        at

    /// The shape of the part of a root that has these reference corners and these corners in space.
    let shapeWithin (root: Point[]) (part: Point[]) (corners: Point[]) : Point[] =
        if root.Length = 4 then
            corners
        else
            let nodes, jets = TetInterpolation.Inside(degreeOf root), Array.zeroCreate root.Length
            let map = Jacobian.Straight part

            // The straight part maps to a straight one, and leaving it out keeps the digits of a slight bulge.
            let offset (node: Point) =
                TetBasis.evaluate (part[0] + map.Apply node) jets
                let mutable sum = Point.Zero

                for i in 4 .. root.Length - 1 do
                    sum <- sum + jets[i].Value * root[i]

                sum

            let shape = nodes.Coefficients(Array.map offset nodes.Nodes)
            Array.blit corners 0 shape 0 4
            trimmed shape

/// Tetrahedra that fill the cells of a mesh, and meet face to face. The mesh's points keep their numbers.
[<NoEquality; NoComparison>]
type internal TetMesh =
    {
        Points: Point[]
        Tets: Tet[]
        /// The tetrahedra before any refinement.
        Roots: Tet[]
    }
