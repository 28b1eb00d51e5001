namespace Sbfem.Core.Solving

open System
open Sbfem.Core
open Sbfem.Core.Model

/// Guesses the von Mises stress from the traces alone, with no element's modes. The strain is the element's mean, which
/// has its shear, except along a facet, where the traces give it.
[<Sealed>]
type internal StressGuess(solution: DiscreteFunction) =
    let model, traces = solution.Model, solution.Traces.Values
    let mesh, materials, c = model.Mesh, model.Setup.Materials, model.Components

    let remembered (compute: int -> 'T) : int -> 'T =
        let known = Collections.Concurrent.ConcurrentDictionary<int, 'T>()
        fun key -> known.GetOrAdd(key, compute)

    let movedAt (node: int) : Point =
        Point(traces[c * node], traces[c * node + 1], (if c = 3 then traces[c * node + 2] else 0.0))

    /// A multiple of the facet's normal times its area, from its corners.
    let areaOf (loop: ReadOnlySpan<int>) : Point =
        let points = mesh.Points

        if loop.Length = 2 then
            (points[loop[1]] - points[loop[0]]).Cross(Point.Axis 2)
        else
            (points[loop[2]] - points[loop[0]]).Cross(points[loop[loop.Length - 1]] - points[loop[1]])

    /// The mean gradient by the divergence theorem: (Σ u ⊗ a)(Σ x ⊗ a)⁻¹, with each facet's mean place x, mean
    /// displacement u and area a. Taken from the first facet's, these give a linear field exactly even if facets are missing.
    let meanGradient (e: int) (meanOn: int -> struct (Point * Point)) : Point[] =
        let facets = model.FacetsOf e
        let centre = model.Places[e]
        let struct (origin, shift) = meanOn facets[0]
        let moved, placed = Array.zeroCreate<Point> c, Array.zeroCreate<Point> 3

        for i in 1 .. facets.Length - 1 do
            let struct (x, u) = meanOn facets[i]
            let area = areaOf (mesh.Loops.Span facets[i])
            let outward, way, change = (if area.Dot(x - centre) < 0.0 then -area else area), x - origin, u - shift

            for k in 0 .. c - 1 do
                moved[k] <- moved[k] + change[k] * outward
                placed[k] <- placed[k] + way[k] * outward

        if c = 2 then placed[2] <- Point.Axis 2
        let across = placed[1].Cross placed[2]
        let volume = placed[0].Dot across

        for k in 0 .. c - 1 do
            let row =
                Point(
                    moved[k].Dot across,
                    moved[k].Dot(placed[2].Cross placed[0]),
                    moved[k].Dot(placed[0].Cross placed[1])
                )
                / volume

            moved[k] <- if row.IsFinite then row else Point.Zero

        moved

    let valueAt (e: int) (sector: int) (struct (x: Point, u: Point)) (gradient: Point[]) : PointValue =
        let cell = model.CellOf(e, sector)

        PointValue.unturned (materials.Medium cell) materials.Modulus[cell] ([| u.X |], gradient)
        |> PointValue.located model e sector x

    /// By how much the stretch along a way differs from that of a gradient.
    let excess (gradient: Point[]) (way: Point) (change: Point) : float =
        let mutable sum = way.Dot change

        for k in 0 .. c - 1 do
            sum <- sum - way[k] * gradient[k].Dot way

        sum / way.Dot way

    let stressWith (mean: PointValue) (gradient: Point[]) : float =
        (snd { mean with Deformation = gradient }.State).VonMises

    let atCorners (f: int) : struct (Point * Point) =
        let loop = mesh.Loops.Span f
        let mutable x = Point.Zero
        let mutable u = Point.Zero

        for v in loop do
            x <- x + mesh.Points[v]
            u <- u + movedAt model.Space.VertexNodes[v]

        struct (x / float loop.Length, u / float loop.Length)

    /// The share of a reference facet that each of its nodes stands for.
    let weights: Lazy<float[]>[] =
        Array.init 5 (fun corners ->
            lazy
                (let reference = model.Space.Reference corners
                 let table = reference.Gauss(model.Space.Order + 1)
                 let shapes = Array.map reference.Evaluate table.Points

                 let integral (node: int) =
                     Array.fold2 (fun sum w (own: Point[]) -> sum + w * own[node].X) 0.0 table.Weights shapes

                 Array.init reference.Size (fun node -> integral node / Array.sum table.Weights)))

    /// The shape functions and their derivatives at each node.
    let shapesAtNodes: Lazy<Point[][]>[] =
        Array.init 5 (fun corners ->
            lazy (let reference = model.Space.Reference corners in Array.map reference.Evaluate reference.Nodes))

    let nodesOn: int -> (Point * Point)[] =
        remembered (fun f ->
            let facet, reference = mesh.Facet f, model.Space.Reference(mesh.Loops.Length f)

            Array.map2
                (fun (at: Point) node -> facet.Frame(at.X, at.Y).At, movedAt node)
                reference.Nodes
                (model.Space.Nodes f))

    let atNodes (f: int) : struct (Point * Point) =
        let add (struct (x: Point, u: Point)) (weight: float) (place: Point, moved: Point) =
            struct (x + weight * place, u + weight * moved)

        Array.fold2 add (struct (Point.Zero, Point.Zero)) weights[mesh.Loops.Length f].Value (nodesOn f)

    let gradientOf: int -> Point[] = remembered (fun e -> meanGradient e atNodes)

    /// For a whole element from its vertices alone, which is enough on a fine mesh.
    member _.Rough(e: int) : float =
        let gradient, nodeOf = meanGradient e atCorners, model.Space.VertexNodes
        let mutable most = 0.0
        let mutable along = Point.Axis 0

        for f in model.FacetsOf e do
            let loop = mesh.Loops.Span f
            let way = mesh.Points[loop[1]] - mesh.Points[loop[0]]
            let more = excess gradient way (movedAt nodeOf[loop[1]] - movedAt nodeOf[loop[0]])

            if abs more > abs most then
                most <- more
                along <- way

        // Bending stretches one side as much as it shortens the other.
        let mean = valueAt e 0 (atCorners (model.FacetsOf(e)[0])) gradient

        let stretched (share: float) =
            stressWith mean (gradient |> Array.mapi (fun k row -> row + (share * along[k]) * along))

        max (stretched (most / along.Dot along)) (stretched (-most / along.Dot along))

    /// The greatest on a facet as one of its cells sees it, or with a `sense` of -1 the least, times the sense.
    member _.OnFacet(sense: float, f: int, cell: int) : float =
        let e, nodes = model.ElementOf cell, nodesOn f
        let mean = valueAt e (model.FacetsOf(e).IndexOf f) (atNodes f) (gradientOf e)
        let gradient = Array.zeroCreate c
        let mutable best = -infinity

        for shapes in shapesAtNodes[mesh.Loops.Length f].Value do
            let mutable s = Point.Zero
            let mutable t = if c = 2 then Point.Axis 2 else Point.Zero
            let mutable us = Point.Zero
            let mutable ut = Point.Zero

            for i in 0 .. shapes.Length - 1 do
                let x, u = nodes[i]
                s <- s + shapes[i].Y * x
                t <- t + shapes[i].Z * x
                us <- us + shapes[i].Y * u
                ut <- ut + shapes[i].Z * u

            let area = s.Cross t
            let normal = area.Unit

            let beyond (way: Point) (change: Point) =
                let rest =
                    change
                    - Point(
                        mean.Deformation[0].Dot way,
                        mean.Deformation[1].Dot way,
                        (if c = 3 then mean.Deformation[2].Dot way else 0.0)
                    )

                rest - rest.Dot(normal) * normal

            // The dual ways of s and t.
            let ds, dt = t.Cross(normal) / area.Length, normal.Cross(s) / area.Length
            let rs, rt = beyond s us, beyond t ut
            let across = -mean.Medium.Narrowing * (rs.Dot ds + rt.Dot dt) * normal

            for k in 0 .. c - 1 do
                gradient[k] <- mean.Deformation[k] + rs[k] * ds + rt[k] * dt + across[k] * normal

            let stress = sense * stressWith mean gradient
            if stress > best then best <- stress

        best
