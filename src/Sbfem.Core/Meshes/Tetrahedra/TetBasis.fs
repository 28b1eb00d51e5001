namespace Sbfem.Core.Meshes

open System
open Sbfem.Core
open Sbfem.Core.Numerics

/// A function's value and gradient at one point.
[<Struct; NoEquality; NoComparison>]
type internal Jet =
    { Value: float
      Slope: Point }

    static member inline Product(a: Jet, b: Jet) : Jet =
        { Value = a.Value * b.Value; Slope = a.Value * b.Slope + b.Value * a.Slope }

    static member inline Combine(s: float, a: Jet, t: float, b: Jet) : Jet =
        { Value = s * a.Value + t * b.Value; Slope = s * a.Slope + t * b.Slope }

/// One function of the hierarchical basis. It belongs to an entity: a vertex (0 to 3), an edge (4 to 9), a face (10 to
/// 13) or the interior (14), and is zero on every entity that does not hold that one.
[<NoEquality; NoComparison>]
type internal TetMode =
    {
        Entity: int
        Degree: int
        /// Its place among the functions of its entity.
        Rank: int
        /// The degree of its last polynomial factor, and the two functions before it in that factor's recurrence.
        Step: int
        Previous: int
        Earlier: int
    }

/// Hierarchical shape functions on the tetrahedron x, y, z ≥ 0, x + y + z ≤ 1. They come degree by degree, so the first
/// `count p` span P_p. Two tetrahedra that list their vertices in ascending order agree on a face that they share.
/// With barycentric λ and Q_n the Jacobi polynomial P^(1,1), scaled to be homogeneous, they are λa on a vertex,
/// λa λb Q_i on an edge, that times λc Q_j on a face, and that times λd Q_k inside (Schöberl and Zaglmayr, 2005).
module internal TetBasis =
    [<Literal>]
    let MaxDegree = 8

    [<Literal>]
    let Entities = 15

    [<Literal>]
    let FirstEdge = 4

    [<Literal>]
    let FirstFace = 10

    /// The vertices of each entity. Face i lies opposite vertex i.
    let vertices: int[][] =
        Array.concat
            [ [| [| 0 |]; [| 1 |]; [| 2 |]; [| 3 |] |]
              [| [| 0; 1 |]; [| 0; 2 |]; [| 0; 3 |]; [| 1; 2 |]; [| 1; 3 |]; [| 2; 3 |] |]
              [| [| 1; 2; 3 |]; [| 0; 2; 3 |]; [| 0; 1; 3 |]; [| 0; 1; 2 |]; [| 0; 1; 2; 3 |] |] ]

    let edges: int[][] = vertices[FirstEdge .. FirstFace - 1]
    let faces: int[][] = vertices[FirstFace .. FirstFace + 3]
    let corners: Point[] = [| Point.Zero; Point.Axis 0; Point.Axis 1; Point.Axis 2 |]
    let middle: Point = Point(0.25, 0.25, 0.25)

    /// The dimension of P_degree.
    let count (degree: int) : int = (degree + 1) * (degree + 2) * (degree + 3) / 6

    /// The functions up to a degree on an entity with so many vertices.
    let countOn (vertexCount: int) (degree: int) : int =
        match vertexCount with
        | 1 -> 1
        | 2 -> degree - 1
        | 3 -> (degree - 1) * (degree - 2) / 2
        | _ -> (degree - 1) * (degree - 2) * (degree - 3) / 6

    let modes: TetMode[] =
        let found = ResizeArray<TetMode>()

        let add (entity: int) (degree: int) (step: int) (previous: int) =
            found.Add
                { Entity = entity
                  Degree = degree
                  Rank = found.FindAll(fun mode -> mode.Entity = entity).Count
                  Step = step
                  Previous = previous
                  Earlier = if step > 0 then found[previous].Previous else previous }

        for v in 0..3 do
            add v 1 0 v

        for degree in 2..MaxDegree do
            for entity in FirstEdge .. Entities - 1 do
                let own = vertices[entity]

                let side =
                    Array.FindIndex(vertices, fun other -> other.AsSpan().SequenceEqual(own.AsSpan(0, own.Length - 1)))

                for i in 0 .. count (degree - 1) - 1 do
                    if found[i].Degree = degree - 1 && found[i].Entity = entity then
                        add entity degree (found[i].Step + 1) i
                    elif found[i].Degree = degree - 1 && found[i].Entity = side then
                        add entity degree 0 i

        found.ToArray()

    /// Writes the first functions at a point, as many as there is room for.
    let evaluate (at: Point) (jets: Jet[]) : unit =
        jets[0] <- { Value = 1.0 - at.X - at.Y - at.Z; Slope = Point(-1.0, -1.0, -1.0) }
        jets[1] <- { Value = at.X; Slope = Point(1.0, 0.0, 0.0) }
        jets[2] <- { Value = at.Y; Slope = Point(0.0, 1.0, 0.0) }
        jets[3] <- { Value = at.Z; Slope = Point(0.0, 0.0, 1.0) }
        let all, ends = modes, vertices

        for i in 4 .. jets.Length - 1 do
            let mode = all[i]
            let own = ends[mode.Entity]
            let last = jets[own[own.Length - 1]]

            if mode.Step = 0 then
                jets[i] <- Jet.Combine(4.0, Jet.Product(jets[mode.Previous], last), 0.0, last)
            else
                let mutable rest = jets[own[0]]

                for v in 1 .. own.Length - 2 do
                    rest <- Jet.Combine(1.0, rest, 1.0, jets[own[v]])

                // (n + 2) Q_n = (2n + 1) x Q_(n-1) - (n - 1) s² Q_(n-2)
                let n = float mode.Step
                let x = Jet.Combine(1.0, last, -1.0, rest)
                let s = Jet.Combine(1.0, last, 1.0, rest)

                jets[i] <-
                    Jet.Combine(
                        (2.0 * n + 1.0) / (n + 2.0),
                        Jet.Product(x, jets[mode.Previous]),
                        (1.0 - n) / (n + 2.0),
                        Jet.Product(Jet.Product(s, s), jets[mode.Earlier])
                    )

    /// The first so many functions at a point.
    let at (functions: int) (point: Point) : Jet[] =
        let jets = Array.zeroCreate functions
        evaluate point jets
        jets

    /// The functions that are not zero on each face. All four lists are in the same order.
    let private faceFunctions: int[][] =
        faces
        |> Array.map (fun face ->
            Indices.where modes.Length (fun i ->
                vertices[modes[i].Entity] |> Array.forall (fun v -> Array.contains v face)))

    let onFace (face: int) (degree: int) : int[] = Array.sub faceFunctions[face] 0 ((degree + 1) * (degree + 2) / 2)

    /// The point of a face that is (s, t) in the reference triangle.
    let facePoint (face: int) (at: Point) : Point =
        let own = faces[face]
        (1.0 - at.X - at.Y) * corners[own[0]] + at.X * corners[own[1]] + at.Y * corners[own[2]]

    /// The barycentric coordinate of a vertex.
    let weight (vertex: int) (at: Point) : float = if vertex = 0 then 1.0 - at.X - at.Y - at.Z else at[vertex - 1]

    /// How far a point lies outside; not positive inside.
    let overshoot (at: Point) : float = max (max -at.X -at.Y) (max -at.Z (at.X + at.Y + at.Z - 1.0))

    /// A point near the given one that is not outside.
    let clamp (at: Point) : Point =
        let inside = Point(max 0.0 at.X, max 0.0 at.Y, max 0.0 at.Z)
        inside / (inside.X + inside.Y + inside.Z + max 0.0 (weight 0 at))

    /// The points (i, j, k) with i + j + k ≤ n.
    let lattice (n: int) : (int * int * int)[] =
        [| for k in 0..n do
               for j in 0 .. n - k do
                   for i in 0 .. n - k - j -> i, j, k |]

    let evenPoints (n: int) : Point[] =
        lattice n |> Array.map (fun (i, j, k) -> Point(float i, float j, float k) / float n)

/// Finds the coefficients of some hierarchical functions from the values at as many nodes.
[<Sealed>]
type internal TetInterpolation private (nodes: Point[], functions: int[]) =
    static let known = Memo<TetInterpolation>()

    let inverse =
        let jets = Array.map (TetBasis.at (max 4 (Array.max functions + 1))) nodes
        Dense.inverse (Arena 0) (Mat.Init(nodes.Length, nodes.Length, fun q i -> jets[q].[functions[i]].Value)) 0.0

    static member Inside(degree: int) : TetInterpolation =
        known.Get(degree, fun () -> TetInterpolation(TetBasis.evenPoints degree, [| 0 .. TetBasis.count degree - 1 |]))

    /// For the functions `TetBasis.onFace`, with nodes (s, t) in the reference triangle.
    static member OnFace(degree: int) : TetInterpolation =
        known.Get(
            -degree,
            fun () ->
                TetInterpolation(
                    Facet.lattice 3 degree |> Array.map (Bulges.node 3 (Gauss.lobatto degree)),
                    TetBasis.onFace 3 degree
                )
        )

    /// A matrix times a column of vectors.
    static member Apply(matrix: Mat, values: Point[]) : Point[] =
        Array.init matrix.Rows (fun i ->
            let row = matrix.Row i
            let mutable sum = Point.Zero

            for q in 0 .. row.Length - 1 do
                sum <- sum + row[q] * values[q]

            sum)

    member _.Nodes: Point[] = nodes
    member _.Coefficients(values: Point[]) : Point[] = TetInterpolation.Apply(inverse, values)

/// The hierarchical functions at some points of the reference tetrahedron.
[<Sealed>]
type internal TetTable private (points: Point[], weights: float[], degree: int) =
    static let known = Memo<TetTable>()
    let count = TetBasis.count degree
    let byPoint = Mat(4 * points.Length, count)

    do
        for q in 0 .. points.Length - 1 do
            let jets = TetBasis.at count points[q]

            for i in 0 .. count - 1 do
                byPoint[4 * q, i] <- jets[i].Value
                byPoint[4 * q + 1, i] <- jets[i].Slope.X
                byPoint[4 * q + 2, i] <- jets[i].Slope.Y
                byPoint[4 * q + 3, i] <- jets[i].Slope.Z

    let byFunction = Dense.transpose (Arena 0) byPoint

    static let remembered (kind: int) (n: int) (degree: int) (rule: unit -> Point[] * float[]) : TetTable =
        known.Get((kind * 64 + n) * 16 + degree, fun () -> let at, shares = rule () in TetTable(at, shares, degree))

    /// The point of the tetrahedron for a point of the unit cube, and the ratio of their measures.
    static member Collapse(at: Point) : struct (Point * float) =
        struct (Point(at.X * at.Y * at.Z, (1.0 - at.X) * at.Y * at.Z, (1.0 - at.Y) * at.Z), at.Y * at.Z * at.Z)

    static member Of(at: Point[], shares: float[], degree: int) : TetTable = TetTable(at, shares, degree)

    /// A collapsed Gauss–Jacobi rule with n³ points, which is exact to degree 2n - 1.
    static member Gauss(n: int, degree: int) : TetTable =
        remembered 0 n degree (fun () ->
            let a, b, c = Gauss.legendre n, Gauss.withPower n 1, Gauss.withPower n 2

            Array.init (n * n * n) (fun q ->
                let i, j, k = q % n, q / n % n, q / n / n
                let struct (at, ratio) = TetTable.Collapse(Point(a.At[i], b.At[j], c.At[k]))
                at, ratio * a.Weights[i] * b.Weights[j] * c.Weights[k])
            |> Array.unzip)

    /// A rule with n² points on a face. Its weights are for the reference triangle.
    static member OnFace(face: int, n: int, degree: int) : TetTable =
        remembered (1 + face) n degree (fun () ->
            let at, shares = Facet.quadrature 3 (Gauss.legendre n)
            Array.map (TetBasis.facePoint face) at, shares)

    /// At the points of `TetBasis.lattice n`.
    static member Lattice(n: int, degree: int) : TetTable =
        remembered 5 n degree (fun () -> TetBasis.evenPoints n, Array.create (TetBasis.count n) 1.0)

    member _.Points: Point[] = points
    member _.Weights: float[] = weights
    member _.Count: int = points.Length

    /// Row 4q holds the values at point q, and the next three rows their derivatives.
    member _.ByPoint: Mat = byPoint

    /// For functions with their coefficients in rows: a row for each, with the columns as the rows of `ByPoint`.
    member _.Apply(arena: Arena, coefficients: Mat) : Mat =
        let found = arena.Unset(coefficients.Rows, byFunction.Cols)
        Dense.setProduct 1.0 coefficients (byFunction.RowRange(0, coefficients.Cols)) found
        found
