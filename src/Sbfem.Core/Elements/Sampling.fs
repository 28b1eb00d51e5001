namespace Sbfem.Core.Elements

open System.Numerics
open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Meshes

/// A function on an S-element at some radii: row r of U holds its nodal values at radius r, less the offset,
/// and V = ξ ∂U/∂ξ.
[<Struct; NoEquality; NoComparison>]
type internal Rings = { U: Mat; V: Mat }

/// A function on one S-element.
[<NoEquality; NoComparison>]
type internal CellField =
    {
        /// A constant for each component, kept apart so that gradients lose no digits to it.
        Offset: float[]
        Rings: Arena -> float[] -> Rings
        /// For a function that is no trace along rays: component c at a point of the scaled cell, and its gradient there.
        Direct: (int -> Point -> struct (float * Point)) option
    }

/// Evaluates a function, sector by sector, at every pair of a radius r and a point q of a table: sample r × p + q.
/// Everything is in physical space.
[<Sealed>]
type internal Sampler() =
    let mutable points = Array.zeroCreate<Point> 0
    let mutable results = Mat(0, 0)
    let mutable count = 0

    static let load (values: System.Span<float>) (at: int) : Vector<float> = Vector.LoadUnsafe &values[at]

    static let store (target: Mat) (row: int) (column: int) (vector: Point) : unit =
        target[row, column] <- vector.X
        target[row + 1, column] <- vector.Y
        target[row + 2, column] <- vector.Z

    let place (outline: Outline) (s: int) (table: Table) (radial: Rule) (geometry: Mat) : unit =
        let p, size, centre = table.Count, outline.Size, outline.Centre
        let measure = pown size outline.Dim
        let weights = results.Row 0

        for q in 0 .. p - 1 do
            let frame = outline.Facets[s].Frame(table.Points[q].X, table.Points[q].Y)
            let jacobian = InverseJacobian.Of frame
            let ray, weight = size * frame.At, measure * jacobian.Volume * table.Weights[q]

            store geometry 0 q jacobian.Radial
            store geometry 3 q jacobian.AlongS
            store geometry 6 q jacobian.AlongT

            for r in 0 .. radial.At.Length - 1 do
                let xi = radial.At[r]
                points[r * p + q] <- centre + xi * ray
                weights[r * p + q] <- weight * radial.Weights[r] * (if outline.Dim = 2 then xi else xi * xi)

    let alongRays
        (arena: Arena)
        (outline: Outline)
        (s: int)
        (table: Table)
        (radii: float[])
        (rings: Rings)
        (geometry: Mat)
        (c: int)
        (offset: float)
        : unit =
        let local = outline.Local s
        let p, components = table.Count, outline.Components
        let u, v = arena.Packed(radii.Length, local.Length), arena.Packed(radii.Length, local.Length)

        for r in 0 .. radii.Length - 1 do
            for i in 0 .. local.Length - 1 do
                u[r, i] <- rings.U[r, local[i] * components + c]
                v[r, i] <- rings.V[r, local[i] * components + c]

        let surface = Dense.product arena u table.ByNode
        let outward = Dense.product arena v (table.ByNode.Part(0, 0, local.Length, p))

        for r in 0 .. radii.Length - 1 do
            let scale = 1.0 / (radii[r] * outline.Size)
            let values = results.Row(1 + 4 * c).Slice(r * p, p)
            let plain = surface.Row(r).Slice(0, p)
            let alongS = surface.Row(r).Slice(p, p)
            let alongT = surface.Row(r).Slice(2 * p, p)
            let radial = outward.Row r

            for q in 0 .. values.Length - 1 do
                values[q] <- offset + plain[q]

            for axis in 0 .. outline.Dim - 1 do
                let slopes = results.Row(2 + 4 * c + axis).Slice(r * p, p)
                let g0 = geometry.Row axis
                let g1 = geometry.Row(3 + axis)
                let g2 = geometry.Row(6 + axis)

                let mutable q = 0

                while q + Vector<float>.Count <= slopes.Length do
                    let sum = load g0 q * load radial q + load g1 q * load alongS q + load g2 q * load alongT q
                    Vector.StoreUnsafe(scale * sum, &slopes[q])
                    q <- q + Vector<float>.Count

                for rest in q .. slopes.Length - 1 do
                    slopes[rest] <-
                        scale * (g0[rest] * radial[rest] + g1[rest] * alongS[rest] + g2[rest] * alongT[rest])

    member _.Count = count
    member _.Points: Point[] = points

    /// Row 0 holds the weights; rows 1 + 4c to 4 + 4c the value of component c and its three derivatives.
    member _.Results: Mat = results.Part(0, 0, results.Rows, count)

    member _.Weight(i: int) : float = results[0, i]
    member _.Value(c: int, i: int) : float = results[1 + 4 * c, i]

    member _.Gradient(c: int, i: int) : Point =
        Point(results[2 + 4 * c, i], results[3 + 4 * c, i], results[4 + 4 * c, i])

    /// `rings` must be the field's at the rule's radii.
    member _.Sample(outline: Outline, s: int, table: Table, radial: Rule, field: CellField, rings: Rings) : unit =
        let arena = Arena.Scratch
        let mark = arena.CellMark
        count <- table.Count * radial.At.Length

        if points.Length < count then
            points <- Array.zeroCreate count
            results <- Mat(1 + 4 * outline.Components, count)

        let geometry = arena.Packed(9, table.Count)
        place outline s table radial geometry

        for c in 0 .. outline.Components - 1 do
            match field.Direct with
            | None -> alongRays arena outline s table radial.At rings geometry c field.Offset[c]
            | Some evaluate ->
                for i in 0 .. count - 1 do
                    let struct (value, slope) = evaluate c ((1.0 / outline.Size) * (points[i] - outline.Centre))
                    results[1 + 4 * c, i] <- field.Offset[c] + value

                    for axis in 0..2 do
                        results[2 + 4 * c + axis, i] <- slope[axis] / outline.Size

        arena.Release mark

module internal Sampling =
    /// Adds each component's value at a place to `values`, and writes its gradient, by the paper's equation (5).
    /// `facet` is that of the place's sector in the scaled cell, and `size` the cell's. `u` and `v` give an unknown's
    /// entry in `Rings` at the place's radius.
    let inline combine
        (outline: Outline)
        (facet: Facet)
        (size: float)
        (place: Place)
        ([<InlineIfLambda>] u: int -> float)
        ([<InlineIfLambda>] v: int -> float)
        (values: float[])
        (gradients: Point[])
        : unit =
        let shapes = outline.Reference(place.Sector).Evaluate place.Eta
        let jacobian = InverseJacobian.Of(facet.Frame(place.Eta.X, place.Eta.Y))
        let local = outline.Local place.Sector

        for c in 0 .. values.Length - 1 do
            let mutable along = Point.Zero
            let mutable radial = 0.0

            for i in 0 .. local.Length - 1 do
                along <- along + u (local[i] * values.Length + c) * shapes[i]
                radial <- radial + v (local[i] * values.Length + c) * shapes[i].X

            values[c] <- values[c] + along.X

            gradients[c] <-
                (radial * jacobian.Radial + along.Y * jacobian.AlongS + along.Z * jacobian.AlongT) / (place.Xi * size)

    /// Each component's value and gradient at a place whose radius has row r of the rings.
    let onRing (outline: Outline) (field: CellField) (rings: Rings) (r: int) (place: Place) : float[] * Point[] =
        let values, gradients = Array.copy field.Offset, Array.zeroCreate outline.Components

        combine
            outline
            outline.Facets[place.Sector]
            outline.Size
            place
            (fun i -> rings.U[r, i])
            (fun i -> rings.V[r, i])
            values
            gradients

        values, gradients

    let private atRadius (outline: Outline) (field: CellField) (place: Place) (xi: float) : float[] * Point[] =
        match field.Direct with
        | None ->
            Arena.Scratch.Scope(fun () ->
                onRing outline field (field.Rings Arena.Scratch [| xi |]) 0 { place with Xi = xi })
        | Some evaluate ->
            let at = xi * outline.Facets[place.Sector].Frame(place.Eta.X, place.Eta.Y).At

            Array.init outline.Components (fun c ->
                let struct (value, slope) = evaluate c at

                field.Offset[c] + value,
                Point(slope.X, slope.Y, (if outline.Dim = 3 then slope.Z else 0.0)) / outline.Size)
            |> Array.unzip

    /// A radius below this counts as the centre.
    [<Literal>]
    let Centre = 1e-20

    /// Each component's value and gradient at a place. At the centre both are limits. A gradient that grows without
    /// bound there is NaN in an open cell; in a closed one that is the discretisation's doing, and one close by is given.
    let at (outline: Outline) (extent: Extent) (field: CellField) (place: Place) : float[] * Point[] =
        if place.Xi > Centre || field.Direct.IsSome then
            atRadius outline field place place.Xi
        else
            let steepest (slopes: Point[]) = slopes |> Array.sumBy _.Length
            let limit, close = snd (atRadius outline field place Centre), snd (atRadius outline field place 1e-10)
            let usual = steepest (snd (atRadius outline field place 0.5))

            Array.copy field.Offset,
            if steepest limit <= 1.2 * steepest close + 1e-6 * usual then limit
            elif extent = Open then Array.create outline.Components (Point(nan, nan, nan))
            else snd (atRadius outline field place 1e-3)

    /// Panels toward ξ = 1 that n Gauss points each need to integrate the square of the highest power to four digits.
    let outerPanels (n: int) (highestExponent: float) : int =
        System.Math.Clamp(int (ceil (log ((2.0 * highestExponent + 3.0) * 2.6 / float (n * n)) / log 4.0)), 0, 20)

    /// Panels toward a singular centre, as far as coordinates can tell points apart.
    let innerPanels (outline: Outline) : int =
        System.Math.Clamp(int (log (1e-40 + 1e-13 * outline.Centre.Length / outline.Size) / log 0.25), 1, 66)
