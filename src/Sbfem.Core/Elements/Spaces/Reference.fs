namespace Sbfem.Core

open Sbfem.Core.Numerics
open Sbfem.Core.Meshes
open Sbfem.Core.Elements

/// Where a function is sampled when its trace is interpolated.
type NodeSet =
    /// The nodes of the traces, which stay accurate at high orders.
    | GaussLobatto
    /// Evenly spaced nodes.
    | EquallySpaced

/// Shape functions at p points of a reference facet.
[<NoEquality; NoComparison>]
type internal Table =
    {
        Points: Point[]
        Weights: float[]
        /// nodes × 3p: N, then ∂N/∂s, then ∂N/∂t
        ByNode: Mat
        /// Its transpose.
        ByPoint: Mat
        /// nodes² × 9p: column (3β + α) p + q holds φα_i φβ_j at point q, with φ = N, ∂N/∂s, ∂N/∂t.
        Pairs: Lazy<Mat>
    }

    member table.Count: int = table.Points.Length

/// The nodal basis of P_k or Q_k on a reference facet, with nodes in the order of `Facet.lattice`. Every edge carries
/// Gauss–Lobatto nodes, so triangles and quadrilaterals join; inside a triangle they are Blyth and Pozrikidis's.
[<Sealed>]
type internal Reference private (corners: int, order: int) =
    static let known = Array.zeroCreate<Reference>(5 * 64)
    let line, lattice = Gauss.lobatto order, Facet.lattice corners order

    let nodes = Array.map (Bulges.node corners line) lattice

    /// Products of (value, ∂s, ∂t).
    let times (a: Point) (b: Point) : Point = Point(a.X * b.X, a.Y * b.X + a.X * b.Y, a.Z * b.X + a.X * b.Z)

    /// Dubiner's orthogonal basis on the triangle.
    let orthogonal (at: Point) : Point[] =
        let x, y = Point(2.0 * at.X + at.Y - 1.0, 2.0, 1.0), Point(1.0 - at.Y, 0.0, -1.0)
        let legendre = Array.create (order + 1) (Point(1.0, 0.0, 0.0))

        for n in 0 .. order - 1 do
            legendre[n + 1] <-
                (1.0 / float (n + 1))
                * (float (2 * n + 1) * times x legendre[n] - float n * times (times y y) legendre[max 0 (n - 1)])

        lattice
        |> Array.map (fun (i, j) ->
            let a, t = float (2 * i + 1), 2.0 * at.Y - 1.0
            times legendre[i] (Point(Gauss.jacobi j a 0.0 t, 0.0, 2.0 * Gauss.jacobiSlope j a 0.0 t)))

    /// The inverse of the matrix whose column j holds the values of `basis` at point j.
    let invert (basis: Point -> Point[]) (points: Point[]) : Mat =
        let values = Array.map basis points
        Dense.inverse (Arena 0) (Mat.Init(points.Length, points.Length, fun i j -> values[j].[i].X)) 0.0

    let toNodal = if corners = 3 then invert orthogonal nodes else Mat(0, 0)

    let evaluate (at: Point) : Point[] =
        if corners = 3 then
            let modes = orthogonal at

            Array.init nodes.Length (fun i ->
                let mutable sum = Point.Zero

                for j in 0 .. modes.Length - 1 do
                    sum <- sum + toNodal[i, j] * modes[j]

                sum)
        elif corners = 2 then
            Quadrature.lagrange line at.X
        else
            let along, across = Quadrature.lagrange line at.X, Quadrature.lagrange line at.Y
            lattice |> Array.map (fun (i, j) -> times along[i] (Point(across[j].X, 0.0, across[j].Y)))

    let tabulate (points: Point[], weights: float[]) : Table =
        let shapes, p = Array.map evaluate points, points.Length
        let byNode = Mat.Init(nodes.Length, 3 * p, fun i j -> shapes[j % p].[i].[j / p])

        { Points = points
          Weights = weights
          ByNode = byNode
          ByPoint = Mat.Init(3 * p, nodes.Length, fun j i -> byNode[i, j])
          Pairs =
            lazy
                (Mat.Init(
                    nodes.Length * nodes.Length,
                    9 * p,
                    fun ij at ->
                        byNode[ij / nodes.Length, at / p % 3 * p + at % p]
                        * byNode[ij % nodes.Length, at / p / 3 * p + at % p]
                )) }

    let spaced = lattice |> Array.map (fun (i, j) -> Point(float i / float order, float j / float order))
    let fromSpaced = lazy (invert evaluate spaced)
    let tables = Memo<Table>()
    let gauss (n: int) : Table = tables.Get(n, fun () -> tabulate (Facet.quadrature corners (Gauss.legendre n)))

    let products =
        lazy
            (let table = gauss (order + 1)
             let p, m = table.Count, nodes.Length

             let factor (a: int) (q: int) (i: int) =
                 if a = 1 then
                     -(table.Points[q].X * table.ByPoint[p + q, i] + table.Points[q].Y * table.ByPoint[2 * p + q, i])
                 else
                     table.ByPoint[max 0 (a - 1) * p + q, i]

             let all = Mat(16, m * m)

             for ab in 0..15 do
                 Dense.setInner
                     1.0
                     (Mat.Init(p, m, fun q i -> table.Weights[q] * factor (ab / 4) q i))
                     (Mat.Init(p, m, factor (ab % 4)))
                     (Mat(all.Data, ab * m * m, m, m, m))

             all)

    let onEdges =
        let numbers = Lists.GroupBy(lattice |> Array.map (fun (i, j) -> i + (order + 1) * j), (order + 1) * (order + 1))
        let ends = Facet.referenceCorners corners

        Array.init (if corners = 2 then 1 else corners) (fun e ->
            Array.init (order + 1) (fun step ->
                let at = float (order - step) * ends[e] + float step * ends[(e + 1) % corners]
                numbers.Span(int at.X + (order + 1) * int at.Y)[0]))

    static member Of(corners: int, order: int) : Reference =
        if isNull (box known[corners * 64 + order]) then
            known[corners * 64 + order] <- Reference(corners, order)

        known[corners * 64 + order]

    member _.Size: int = nodes.Length
    member _.Nodes: Point[] = nodes

    /// The nodes along each edge, ends included.
    member _.Edges: int[][] = onEdges

    member val CornerNodes: int[] = if corners = 2 then [| 0; order |] else onEdges |> Array.map Array.head

    member val Inner: int[] =
        if corners = 2 then
            [| 1 .. order - 1 |]
        else
            Indices.where nodes.Length (fun i -> not (Array.exists (Array.contains i) onEdges))

    /// Every shape function at a point, as (value, ∂s, ∂t).
    member _.Evaluate(at: Point) : Point[] = evaluate at

    member _.Tabulate(points: Point[]) : Table = tabulate (points, Array.create points.Length 1.0)

    /// points × nodes: N alone, for rules with many points.
    member _.Values(points: Point[]) : Mat =
        let values = Mat(points.Length, nodes.Length)

        for q in 0 .. points.Length - 1 do
            let shapes = evaluate points[q]

            for i in 0 .. nodes.Length - 1 do
                values[q, i] <- shapes[i].X

        values

    member _.Gauss(n: int) : Table = gauss n

    /// As exact as `Gauss n`, and on a triangle with fewer points where that can be.
    member _.Economical(n: int) : Table =
        let rule () = if corners = 3 then TriangleRules.ofDegree (2 * n - 2) else None
        tables.Get(2000 + n, fun () -> rule () |> Option.map tabulate |> Option.defaultWith (fun () -> gauss n))

    member _.Clustered(n: int) : Table =
        tables.Get(1000 + n, fun () -> tabulate (Facet.quadrature corners (Quadrature.clustered n)))

    /// At the equally spaced points of `Facet.lattice corners n`.
    member r.Lattice(n: int) : Table =
        tables.Get(
            -n,
            fun () ->
                r.Tabulate(
                    Facet.lattice corners n |> Array.map (fun (i, j) -> Point(float i / float n, float j / float n))
                )
        )

    /// Row 4a + b holds the nodes × nodes matrix ∫ φa φbᵀ, with φ = N, -η·∇N, ∂N/∂s, ∂N/∂t.
    member _.Products: Mat = products.Value

    /// The nodal values of the polynomial that agrees with a function at a set of points of a facet.
    member _.Interpolate(facet: Facet, set: NodeSet, values: Point[] -> float[]) : float[] =
        let found =
            values ((if set = GaussLobatto then nodes else spaced) |> Array.map (fun at -> facet.Frame(at.X, at.Y).At))

        if set = GaussLobatto then
            found
        else
            (Dense.product (Arena 0) (Mat.OfRow found) fromSpaced.Value).Row(0).ToArray()
