namespace Sbfem.Core.Elements

open System
open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Meshes

/// Q_k on a straight quadrilateral or hexahedron, with Gauss–Lobatto nodes; those on the boundary are the trace nodes.
module internal TensorCell =
    /// The tensor products of Lagrange polynomials at a point of the unit square or cube, each with its gradient.
    let private shapes (d: int) (line: float[]) (at: Point) : struct (float * Point)[] =
        let m = line.Length

        let xs, ys, zs =
            Quadrature.lagrange line at.X,
            Quadrature.lagrange line at.Y,
            (if d = 3 then Quadrature.lagrange line at.Z else [| Point(1.0, 0.0) |])

        Array.init (pown m d) (fun i ->
            let x, y, z = xs[i % m], ys[i / m % m], zs[i / (m * m)]
            struct (x.X * y.X * z.X, Point(x.Y * y.X * z.X, x.X * y.Y * z.X, x.X * y.X * z.Y)))

    /// The image of a reference point, the rows of J⁻¹ there, and |J|. Corners are in the order x + 2 y + 4 z.
    let private map (d: int) (corners: Point[]) (at: Point) : Point * InverseJacobian =
        let sum (part: float -> Point -> float) =
            Array.map2
                (fun (struct (value, slope)) (p: Point) -> part value slope * p)
                (shapes d [| 0.0; 1.0 |] at)
                corners
            |> Array.sum

        sum (fun value _ -> value),
        InverseJacobian.Of
            { At = sum (fun _ g -> g.X)
              S = sum (fun _ g -> g.Y)
              T = if d = 3 then sum (fun _ g -> g.Z) else Point.Axis 2 }

    let private physical (jacobian: InverseJacobian) (slope: Point) : Point =
        slope.X * jacobian.Radial + slope.Y * jacobian.AlongS + slope.Z * jacobian.AlongT

    let private invert (d: int) (corners: Point[]) (x: Point) : Point * InverseJacobian =
        let rec improve (at: Point) (steps: int) =
            let image, jacobian = map d corners at

            let change =
                Point(jacobian.Radial.Dot(x - image), jacobian.AlongS.Dot(x - image), jacobian.AlongT.Dot(x - image))

            if change.Length < 1e-14 || steps = 0 then
                at + change, jacobian
            else
                improve (at + change) (steps - 1)

        improve (Point(0.5, 0.5, 0.5)) 30

    let private cornersOf (outline: Outline) : Point[] =
        let mesh = outline.Space.Mesh
        let owns (cell: int) = cell >= 0 && mesh.Centres[cell].Equals outline.Centre
        let straight = Seq.init outline.Sectors (fun s -> outline.Facets[s].IsCurved) |> Seq.forall not

        match
            mesh.Sides[2 * outline.FacetId 0 .. 2 * outline.FacetId 0 + 1]
            |> Array.tryFind owns
            |> Option.bind (CellKinds.standardCorners mesh)
        with
        | Some vertices when vertices.Length = (1 <<< mesh.Dim) && straight ->
            Array.init vertices.Length (fun bits ->
                (1.0 / outline.Size) * (mesh.Points[vertices[Grid.cornerBits[bits]]] - outline.Centre))
        | _ ->
            Code.UnsupportedCombination.Fail
                "The tensor space needs a straight quadrilateral or hexahedron, and this cell is neither. Choose another space for it."

    let private requireConvex (d: int) (corners: Point[]) : unit =
        let signs =
            Array.init corners.Length (fun bits ->
                snd (map d corners (Point(float (bits &&& 1), float (bits >>> 1 &&& 1), float (bits >>> 2)))))
            |> Array.map (fun jacobian -> jacobian.Radial.Cross(jacobian.AlongS).Dot jacobian.AlongT)

        if not (Array.min signs * Array.max signs > 0.0 && Double.IsFinite(Array.sum signs)) then
            Code.UnsupportedCombination.Fail "The tensor space needs a convex cell. Choose another space for this one."

    /// The position of point i in a tensor grid with m points on each axis.
    let private digits (d: int) (m: int) (i: int) : int[] = [| i % m; i / m % m; i / (m * m) |][.. d - 1]

    /// The number of each node of the tensor grid, and how many lie inside. `positions` are the trace nodes.
    let private numberNodes (d: int) (k: int) (corners: Point[]) (positions: Point[]) : int[] * int =
        let line = Gauss.lobatto k

        let inner =
            Indices.where (pown (k + 1) d) (fun i -> digits d (k + 1) i |> Array.forall (fun j -> j > 0 && j < k))

        // Inner nodes come first, then the trace nodes in their own order.
        let number =
            Indices.inverse (pown (k + 1) d) inner
            |> Array.mapi (fun i place ->
                let at = fst (map d corners (Point.Of(digits d (k + 1) i |> Array.map (Array.get line))))

                if place >= 0 then
                    place
                else
                    inner.Length
                    + ([| 0 .. positions.Length - 1 |] |> Array.minBy (fun j -> (positions[j] - at).Length)))

        number, inner.Length

    /// A Gauss point, J⁻¹ and the weight there, and each shape function with its reference gradient.
    type private GaussPoint = Point * InverseJacobian * float * struct (float * Point)[]

    let private quadrature (d: int) (k: int) (corners: Point[]) : GaussPoint[] =
        let line = Gauss.lobatto k
        let rule = Gauss.legendre (k + 2)

        Array.init (pown (k + 2) d) (fun q ->
            let at = Point.Of(digits d (k + 2) q |> Array.map (Array.get rule.At))
            let x, jacobian = map d corners at

            x,
            jacobian,
            jacobian.Volume * (digits d (k + 2) q |> Array.fold (fun w j -> w * rule.Weights[j]) 1.0),
            shapes d line at)

    let private stiffness (home: Arena) (medium: Medium) (number: int[]) (samples: GaussPoint[]) : Mat =
        let components = medium.Components
        let size = number.Length * components
        let whole, strains, fluxes = home.Mat(size, size), Mat(3 * components, size), Mat(3 * components, size)

        for _, jacobian, weight, values in samples do
            values
            |> Array.iteri (fun i (struct (_, slope)) ->
                for b in 0 .. components - 1 do
                    for row in 0 .. 3 * components - 1 do
                        strains[row, number[i] * components + b] <-
                            if row / 3 = b then (physical jacobian slope)[row % 3] else 0.0

                        fluxes[row, number[i] * components + b] <-
                            medium.Apply(row / 3, b, physical jacobian slope)[row % 3])

            Dense.addInner weight strains fluxes whole

        whole

    /// Component c at a point of the scaled cell, and its gradient, from the values at all nodes.
    let private evaluate
        (d: int)
        (line: float[])
        (corners: Point[])
        (number: int[])
        (components: int)
        (all: Mat)
        (c: int)
        (x: Point)
        : struct (float * Point) =
        let at, jacobian = invert d corners x
        let values = shapes d line at
        let mutable sum = 0.0
        let mutable gradient = Point.Zero

        for i in 0 .. values.Length - 1 do
            let struct (value, slope) = values[i]
            sum <- sum + all[0, number[i] * components + c] * value
            gradient <- gradient + all[0, number[i] * components + c] * slope

        struct (sum, physical jacobian gradient)

    let create (home: Arena) (outline: Outline) (cell: ScaledCell) : ILocalCell =
        let d, k, components = outline.Dim, outline.Space.Order, outline.Components
        let corners = cornersOf outline

        requireConvex d corners

        let number, inner = numberNodes d k corners (outline.Positions())

        let samples = quadrature d k corners

        let size, whole = number.Length * components, stiffness home (outline.Medium 0) number samples

        let condensed = Condensation(whole, inner * components)
        ScaledCell.projectNullSpace cell condensed.Stiffness

        let respond (own: Outline) (loading: Loading) =
            let load, density = Array.zeroCreate size, Mat(components, samples.Length)

            loading.Source
            |> Option.iter (fun source ->
                source (samples |> Array.map (fun (x, _, _, _) -> own.Centre + own.Size * x)) density)

            for q, (_, _, weight, values) in Array.indexed samples do
                for i, struct (value, _) in Array.indexed values do
                    for c in 0 .. components - 1 do
                        load[number[i] * components + c] <-
                            load[number[i] * components + c]
                            + weight * value * density[c, q] * own.Size * own.Size / own.Modulus

            let vector, energy, inside = condensed.SolveParticular load
            { Loading = loading; Vector = vector.Data; Energy = energy; Inside = inside }

        let field (keep: Arena) (traces: float[]) (particular: Particular option) =
            let all =
                condensed.Extend(
                    keep,
                    Mat.OfRow(traces |> Array.mapi (fun i u -> u - traces[i % components])),
                    particular
                )

            { Offset = traces[.. components - 1]
              Rings = (fun _ _ -> Unchecked.defaultof<Rings>)
              Direct = Some(evaluate d (Gauss.lobatto k) corners number components all) }

        { new ILocalCell with
            member _.Stiffness = condensed.Stiffness
            member _.HighestExponent = float (d * k)
            member _.SolveParticular(own, loading) = respond own loading
            member _.Field(keep, traces, particular) = field keep traces particular
            member _.Polynomials = None
            member _.Powers = None }
