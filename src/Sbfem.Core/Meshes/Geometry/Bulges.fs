namespace Sbfem.Core.Meshes

open System
open Sbfem.Core
open Sbfem.Core.Numerics

/// One shape function by which a facet bends: of an edge, or with `Edge` = -1 of the face. I and J are the degrees of its
/// Chebyshev factors.
[<Struct>]
type internal BulgeMode = { Edge: int; I: int; J: int }

/// Where the points lie through which a curve is given.
[<RequireQualifiedAccess>]
type internal Spacing =
    | Lobatto
    | Even

/// How a curved facet stands off the straight one with its corners: a polynomial, as one vector for each mode. Modes
/// come degree by degree, so a shorter array is a lower degree. Those of degree 2 are how far the middle of each edge,
/// and then of a quadrilateral, stands off. No mode exceeds 1 in size.
module internal Bulges =
    /// An arc of 30 degrees is exact to round-off at this degree.
    [<Literal>]
    let MaxDegree = 10

    let edgeCount (corners: int) : int = if corners = 2 then 1 else corners

    /// The number of modes up to a degree.
    let count (corners: int) (degree: int) : int =
        match corners with
        | 2 -> degree - 1
        | 3 -> (degree + 1) * (degree + 2) / 2 - 3
        | _ -> (degree + 1) * (degree + 1) - 4

    /// The least degree that has so many modes.
    let degree (corners: int) (modes: int) : int =
        let mutable found = 1

        while count corners found < modes do
            found <- found + 1

        found

    let private modesOf (corners: int) : BulgeMode[] =
        let found = ResizeArray<BulgeMode>()

        for n in 0 .. MaxDegree - 2 do
            for e in 0 .. edgeCount corners - 1 do
                found.Add { Edge = e; I = n; J = 0 }

            for i in 0..n do
                if corners = 3 && i < n then found.Add { Edge = -1; I = i; J = n - 1 - i }
                if corners = 4 then found.Add { Edge = -1; I = i; J = n }
                if corners = 4 && i < n then found.Add { Edge = -1; I = n; J = i }

        found.ToArray()

    let private modes: BulgeMode[][] = [| [||]; [||]; modesOf 2; modesOf 3; modesOf 4 |]

    /// Products of (value, ∂s, ∂t).
    let inline private times (a: Point) (b: Point) : Point =
        Point(a.X * b.X, a.Y * b.X + a.X * b.Y, a.Z * b.X + a.X * b.Z)

    /// T_n(x) times a factor, all as (value, ∂s, ∂t).
    let private chebyshev (n: int) (x: Point) (factor: Point) : Point =
        let mutable current = factor
        let mutable next = if n = 0 then factor else times x factor

        for _ in 2..n do
            let following = 2.0 * times x next - current
            current <- next
            next <- following

        next

    /// The shape function of mode i, as (value, ∂s, ∂t).
    let shape (corners: int) (i: int) (s: float) (t: float) : Point =
        let mode, one, x, y = modes[corners].[i], Point(1.0, 0.0, 0.0), Point(s, 1.0, 0.0), Point(t, 0.0, 1.0)
        let inline between (n: int) (a: Point) (b: Point) = chebyshev n (b - a) (4.0 * times a b)

        match corners, mode.Edge with
        // Tetrahedra of second order are by far the commonest curved cells.
        | 3, 0 when i = 0 -> Point(4.0 * (1.0 - s - t) * s, 4.0 * (1.0 - 2.0 * s - t), -4.0 * s)
        | 3, 1 when i = 1 -> Point(4.0 * s * t, 4.0 * t, 4.0 * s)
        | 3, 2 when i = 2 -> Point(4.0 * (1.0 - s - t) * t, -4.0 * t, 4.0 * (1.0 - s - 2.0 * t))
        | 2, _ -> between mode.I (one - x) x
        | 3, 0 -> between mode.I (one - x - y) x
        | 3, 1 -> between mode.I x y
        | 3, 2 -> between mode.I y (one - x - y)
        | 3, _ ->
            chebyshev mode.I (2.0 * x - one) (chebyshev mode.J (2.0 * y - one) (27.0 * times (times x y) (one - x - y)))
        | _, 0 -> times (between mode.I (one - x) x) (one - y)
        | _, 1 -> times (between mode.I (one - y) y) x
        | _, 2 -> times (between mode.I x (one - x)) y
        | _, 3 -> times (between mode.I y (one - y)) (one - x)
        | _ -> times (between mode.I (one - x) x) (between mode.J (one - y) y)

    /// The stand-off at a reference point.
    let offset (corners: int) (bulges: Point[]) (at: Point) : Point =
        let mutable sum = Point.Zero

        for i in 0 .. bulges.Length - 1 do
            if bulges[i].Dot bulges[i] > 0.0 then sum <- sum + (shape corners i at.X at.Y).X * bulges[i]

        sum

    /// No point stands off by more.
    let bound (bulges: Point[]) : float =
        let mutable sum = 0.0

        for bulge in bulges do
            sum <- sum + bulge.Length

        sum

    /// Those of the same surface with the opposite normal: a segment runs backward, and otherwise s and t trade places.
    let reversed (corners: int) (bulges: Point[]) : Point[] =
        let all = modes[corners]

        Array.init bulges.Length (fun i ->
            let mode = all[i]

            if mode.Edge >= 0 then
                float (1 - 2 * (mode.I % 2)) * bulges[i + edgeCount corners - 1 - 2 * mode.Edge]
            else
                bulges[Array.FindIndex(all, fun other -> other.Edge < 0 && other.I = mode.J && other.J = mode.I)])

    /// Where mode n of an edge comes among a facet's.
    let place (corners: int) (edge: int) (n: int) : int = count corners (n + 1) + edge

    /// The places of the face's own modes, up to a degree.
    let private inFace (corners: int) (upTo: int) : int[] =
        Indices.where (count corners upTo) (fun i -> modes[corners].[i].Edge < 0)

    let private withoutTail (noise: float) (part: Point[]) : Point[] =
        Array.truncate (Array.FindLastIndex(part, fun bulge -> bulge.Length > noise) + 1) part

    /// The modes of one edge, as of a segment that runs the same way. None if it is straight.
    let ofEdge (corners: int) (bulges: Point[]) (edge: int) : Point[] =
        withoutTail 0.0 (Array.init (degree corners bulges.Length - 1) (fun n -> bulges[place corners edge n]))

    /// The modes that are zero on all edges.
    let ofFace (corners: int) (bulges: Point[]) : Point[] =
        withoutTail 0.0 (inFace corners (degree corners bulges.Length) |> Array.map (fun i -> bulges[i]))

    /// The least degree whose face has so many modes of its own.
    let faceDegree (corners: int) (faceModes: int) : int =
        let mutable found = 1

        while count corners found - edgeCount corners * (found - 1) < faceModes do
            found <- found + 1

        found

    /// A facet's bulges from those of its edges and of its face.
    let join (corners: int) (edges: Point[][]) (face: Point[]) : Point[] =
        let most = edges |> Array.fold (fun most edge -> max most (edge.Length + 1)) (faceDegree corners face.Length)
        let bulges, places = Array.zeroCreate (count corners most), inFace corners most
        edges |> Array.iteri (fun e -> Array.iteri (fun n bulge -> bulges[place corners e n] <- bulge))
        face |> Array.iteri (fun i bulge -> bulges[places[i]] <- bulge)
        bulges

    let private line (spacing: Spacing) (order: int) : float[] =
        if spacing.IsLobatto then
            Gauss.lobatto order
        else
            Array.init (order + 1) (fun i -> float i / float order)

    /// The reference point of lattice point (i, j), given the nodes of an edge. Inside a triangle this is the rule of
    /// Blyth and Pozrikidis.
    let node (corners: int) (onEdge: float[]) (i: int, j: int) : Point =
        let s, t = onEdge[i], onEdge[j]

        if corners = 3 then
            let r = onEdge[onEdge.Length - 1 - i - j]
            Point((1.0 + 2.0 * s - t - r) / 3.0, (1.0 + 2.0 * t - s - r) / 3.0)
        else
            Point(s, t)

    /// The lattice points inside a reference facet, row by row.
    let innerLattice (corners: int) (order: int) : (int * int)[] =
        [| for j in (if corners = 2 then [| 0 |] else [| 1 .. order - 1 |]) do
               for i in 1 .. (if corners = 3 then order - 1 - j else order - 1) -> i, j |]

    let private interpolations = Memo<Point[] * Mat>()

    /// The nodes inside a segment or a face, and the matrix from the values there to the modes that vanish on its rim.
    let private interpolation (spacing: Spacing) (corners: int) (order: int) : Point[] * Mat =
        interpolations.Get(
            16 * order + 2 * corners + (if spacing.IsLobatto then 1 else 0),
            fun () ->
                let nodes = Array.map (node corners (line spacing order)) (innerLattice corners order)
                let own = if corners = 2 then [| 0 .. order - 2 |] else inFace corners order
                let values = Mat.Init(own.Length, own.Length, fun q i -> (shape corners own[i] nodes[q].X nodes[q].Y).X)
                nodes, (if own.Length = 0 then values else Dense.inverse (Arena 0) values 0.0)
        )

    /// The modes of a segment, or a face's own, that stand off by `offsetAt i place` at each inner node. The last ones
    /// are left out as long as they are below `noise`.
    let through
        (spacing: Spacing)
        (corners: int)
        (order: int)
        (noise: float)
        (offsetAt: int -> Point -> Point)
        : Point[] =
        let nodes, inverse = interpolation spacing corners order
        let values = Array.mapi offsetAt nodes

        Array.init nodes.Length (fun i ->
            let mutable sum = Point.Zero

            for q in 0 .. nodes.Length - 1 do
                sum <- sum + inverse[i, q] * values[q]

            sum)
        |> withoutTail noise

    /// The same modes through nodes at other places, one for each mode, with what each stands off.
    let throughAt (corners: int) (order: int) (noise: float) (nodes: (Point * Point)[]) : Point[] =
        let own, n = (if corners = 2 then [| 0 .. order - 2 |] else inFace corners order), nodes.Length

        let system =
            Mat.Init(
                n,
                n + 3,
                fun q i ->
                    if i < n then (shape corners own[i] (fst nodes[q]).X (fst nodes[q]).Y).X else (snd nodes[q])[i - n]
            )

        Dense.eliminate system
        Array.init n (fun i -> Point(system[i, n], system[i, n + 1], system[i, n + 2])) |> withoutTail noise
