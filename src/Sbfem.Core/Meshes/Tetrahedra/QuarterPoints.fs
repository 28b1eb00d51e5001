namespace Sbfem.Core.Meshes

open Sbfem.Core
open Sbfem.Core.Numerics

/// The singular map of a tetrahedron that touches a crack's front (Barsoum, 1976). With ρ the sum of the barycentric
/// coordinates of the corners off the front, those are multiplied by ρ and the others by 1 + ρ. The distance from the front
/// then goes with ρ², so polynomials hold its square root. `mask` is as `Tet.OnFront`, and plain coordinates are those
/// of the tetrahedron without this map.
module internal QuarterPoints =
    let private known = Memo<TetTable>()
    let private isOn (mask: int) (corner: int) : bool = (mask >>> corner) &&& 1 = 1
    let private slopeOf (corner: int) : Point = if corner = 0 then Point(-1.0, -1.0, -1.0) else Point.Axis(corner - 1)

    /// ρ
    let depth (mask: int) (at: Point) : float =
        let mutable sum = 0.0

        for corner in 0..3 do
            if not (isOn mask corner) then sum <- sum + TetBasis.weight corner at

        sum

    let private scaled (mask: int) (on: float, off: float) (at: Point) : Point =
        let inline factor (corner: int) = if isOn mask corner then on else off
        Point(factor 1 * at.X, factor 2 * at.Y, factor 3 * at.Z)

    let toPlain (mask: int) (at: Point) : Point = let rho = depth mask at in scaled mask (1.0 + rho, rho) at

    let ofPlain (mask: int) (at: Point) : Point =
        let rho = sqrt (max 0.0 (depth mask at))
        if mask = 0 then at else scaled mask (1.0 / (1.0 + rho), 1.0 / (rho + 1e-150)) at

    /// The plain barycentric coordinate of a corner, with its gradient in the reference tetrahedron.
    let weight (mask: int) (corner: int) (at: Point) : Jet =
        let origin, own = depth mask Point.Zero, TetBasis.weight corner at

        let rise =
            Point(
                depth mask (Point.Axis 0) - origin,
                depth mask (Point.Axis 1) - origin,
                depth mask (Point.Axis 2) - origin
            )

        let factor = depth mask at + (if isOn mask corner then 1.0 else 0.0)
        { Value = factor * own; Slope = factor * slopeOf corner + own * rise }

    /// A shape with this map, cut down to degree 3 or 4 wherever it touches the front. That alone would give it a slope
    /// away from the front, and could fold it. So the functions of each edge and face that leaves the front take that off.
    let lowered (mask: int) (degree: int) (whole: Point[]) : Point[] =
        let onFront (entity: int) = TetBasis.vertices[entity] |> Array.filter (isOn mask)

        let isKept (i: int) =
            let mode = TetBasis.modes[i]
            let count = (onFront mode.Entity).Length

            i < 4
            || count = 0
            || mode.Degree <= degree - (if count = TetBasis.vertices[mode.Entity].Length then 1 else 0)

        let found =
            Array.init (max whole.Length (TetBasis.count degree)) (fun i ->
                if i < whole.Length && isKept i then whole[i] else Point.Zero)

        for entity in TetBasis.FirstEdge .. TetBasis.FirstFace + 3 do
            match
                Array.map (Array.get TetBasis.corners) (onFront entity),
                Array.except (onFront entity) TetBasis.vertices[entity]
            with
            | on, [| off |] ->
                let starts =
                    if on.Length = 1 then
                        on
                    else
                        [| for k in 1 .. degree - 2 -> on[0] + (float k / float (degree - 1)) * (on[1] - on[0]) |]

                let functions = Indices.where found.Length (fun i -> TetBasis.modes[i].Entity = entity && isKept i)

                let jets, ways =
                    Array.map (TetBasis.at found.Length) starts,
                    starts |> Array.map (fun at -> TetBasis.corners[off] - at)

                let rates =
                    Array.map2
                        (fun (own: Jet[]) (way: Point) -> functions |> Array.map (fun i -> own[i].Slope.Dot way))
                        jets
                        ways

                let slopes =
                    Array.map2
                        (fun own way -> let struct (_, jacobian) = Tet.frame found own in jacobian.Apply way)
                        jets
                        ways

                let gram =
                    Mat.Init(starts.Length, starts.Length, fun a b -> Array.sum (Array.map2 (*) rates[a] rates[b]))

                let amounts = TetInterpolation.Apply(Dense.inverse (Arena 0) gram 0.0, slopes)

                for k, i in Array.indexed functions do
                    found[i] <-
                        found[i]
                        - Array.sum (Array.map2 (fun (own: float[]) (amount: Point) -> own[k] * amount) rates amounts)
            | _ -> ()

        Tet.trimmed found

    /// The least order of a tetrahedron with this map.
    [<Literal>]
    let LeastOrder = 4

    /// A tetrahedron whose edges on a front are cubic, as this map will make them.
    let withCubicFront (isOnFront: int * int -> bool) (tet: Tet) : Tet =
        let isDropped (i: int) =
            match TetBasis.vertices[TetBasis.modes[i].Entity] with
            | [| a; b |] -> TetBasis.modes[i].Degree >= LeastOrder && isOnFront (tet.Vertices[a], tet.Vertices[b])
            | _ -> false

        if Seq.exists isDropped (Seq.init tet.Shape.Length id) then
            { tet with Shape = tet.Shape |> Array.mapi (fun i own -> if isDropped i then Point.Zero else own) }
        else
            tet

    let shape (mask: int) (plain: Point[]) : Point[] =
        if mask = 0 then
            plain
        else
            let nodes = TetInterpolation.Inside(if plain.Length = 4 then 2 else 6)
            let centred = plain |> Array.mapi (fun i own -> if i < 4 then own - plain[0] else own)
            let found = nodes.Coefficients(nodes.Nodes |> Array.map (toPlain mask >> Tet.pointAt centred))
            Array.blit plain 0 found 0 4
            if plain.Length = 4 then Tet.trimmed found else lowered mask LeastOrder found

    /// How far an edge goes round a front or away from it, from the ways across the front to its ends. Polynomials follow
    /// the field about a front only along edges with a sweep of about 1, which is 60 degrees or a factor of 2.6.
    let sweep (first: Point) (last: Point) : float = (last - first).Length / sqrt (first.Length * last.Length)

    /// The tetrahedron without the map.
    let plain (roots: Tet[]) (tet: Tet) : Tet =
        if tet.OnFront = 0 then
            tet
        else
            { tet with OnFront = 0; Shape = Tet.shapeWithin roots[tet.Root].Shape tet.InRoot tet.Shape[..3] }

    /// A rule on the simplex with some corners, whose weights add up to its measure.
    let private onSimplex (n: int) (corners: int[]) : (Point * float)[] =
        if corners.Length = 1 then
            [| TetBasis.corners[corners[0]], 1.0 |]
        else
            let places, weights = Facet.quadrature corners.Length (Gauss.legendre n)
            Array.zip (places |> Array.map (Facet.within (Array.map (Array.get TetBasis.corners) corners))) weights

    /// A rule with n points in each direction, on a face or with 4 inside. It is collapsed toward the front, since the
    /// integrands there have a limit only along each ray.
    let rule (mask: int) (face: int) (n: int) (degree: int) : TetTable =
        let on, off = Array.partition (isOn mask) (Array.except [ face ] [| 0..3 |])

        let collapsed () =
            let radial = Gauss.legendre n

            let points, weights =
                Array.unzip
                    [| for rho, weight in Array.zip radial.At radial.Weights do
                           let measure = weight * pown rho (off.Length - 1) * pown (1.0 - rho) (on.Length - 1)

                           for (a, first), (b, second) in Array.allPairs (onSimplex n on) (onSimplex n off) ->
                               (1.0 - rho) * a + rho * b, measure * first * second |]

            TetTable.Of(points, weights, degree)

        if on.Length > 0 then known.Get(((mask * 8 + face) * 16 + n) * 16 + degree, collapsed)
        elif face = 4 then TetTable.Gauss(n, degree)
        else TetTable.OnFace(face, n, degree)

    /// `TetTable.Lattice`, with the points on the front moved half a step off it.
    let lattice (mask: int) (n: int) (degree: int) : TetTable =
        let moved () =
            let off = Indices.where 4 (isOn mask >> not) |> Array.map (Array.get TetBasis.corners) |> Polygons.mean

            let points =
                TetBasis.evenPoints n
                |> Array.map (fun at -> if depth mask at < 1e-9 then at + (0.5 / float n) * (off - at) else at)

            TetTable.Of(points, Array.create points.Length 1.0, degree)

        known.Get(-((mask * 256 + n) * 16 + degree), moved)
