namespace Sbfem.Core.Elements

open System.Collections.Generic
open Sbfem.Core
open Sbfem.Core.Meshes

/// The image of the unit cube [0, 1]^Dim: a stretch of a ray, a facet, or a sector.
[<NoEquality; NoComparison>]
type internal Region =
    {
        Dim: int
        /// A point of the region, and its measure per unit of the cube's there.
        Map: Point -> struct (Point * float)
        /// How far the region may stand off from the box of its corners.
        Sag: float
    }

/// A field to integrate.
[<NoEquality; NoComparison>]
type internal Integrand =
    {
        Values: Point[] -> float[]
        /// None for a function, which can only be sampled.
        Bounds: Box -> Interval option
        /// A magnitude that is typical of it; 0 if none is known.
        Scale: float
    }

/// A smaller cube within the unit cube, with what a Gauss rule finds on it.
[<NoEquality; NoComparison>]
type internal Panel =
    {
        Corner: Point
        Size: float
        Measure: float
        Integral: float
        /// The greatest magnitude that was sampled.
        Peak: float
        /// How far the integral may be off.
        Doubt: float
    }

/// Adaptive integration of users' fields, which may jump or peak anywhere.
module internal Cubature =
    let segment (a: Point) (b: Point) : Region =
        { Dim = 1; Map = (fun at -> struct (a + at.X * (b - a), (b - a).Length)); Sag = 0.0 }

    /// The point of the reference facet for a point of the unit square, and the ratio of their measures.
    let collapse (corners: int) (at: Point) : struct (Point * float) =
        if corners = 3 then struct (Point(at.X * (1.0 - at.Y), at.Y), 1.0 - at.Y) else struct (at, 1.0)

    let facet (own: Facet) : Region =
        let map (at: Point) =
            let struct (eta, ratio) = collapse own.Corners at
            let frame = own.Frame(eta.X, eta.Y)
            struct (frame.At, ratio * frame.Normal.Length)

        { Dim = min 2 (own.Corners - 1); Map = map; Sag = Bulges.bound own.Bulges }

    /// The cone from a centre over a facet. The cube's last axis is ξ.
    let sector (centre: Point) (own: Facet) : Region =
        let surface = facet own

        let map (at: Point) =
            let struct (eta, ratio) = collapse own.Corners (Point(at.X, (if surface.Dim = 1 then 0.0 else at.Y)))
            let frame, xi = own.Frame(eta.X, eta.Y), at[surface.Dim]
            let ray = frame.At - centre
            struct (centre + xi * ray, ratio * pown xi surface.Dim * abs (ray.Dot frame.Normal))

        { surface with Dim = surface.Dim + 1; Map = map }

    /// The points and weights of the tensor rule with n Gauss points on each axis, laid on a part of the unit cube.
    let gauss (dimension: int) (n: int) (corner: Point) (size: float) : (Point * float)[] =
        let line = Gauss.legendre n

        Array.init (pown n dimension) (fun i ->
            let along (values: float[]) (unused: float) (axis: int) =
                if axis < dimension then values[i / pown n axis % n] else unused

            let at, weight = along line.At 0.0, along line.Weights 1.0
            corner + size * Point(at 0, at 1, at 2), pown size dimension * weight 0 * weight 1 * weight 2)

    /// The corners of the unit cube.
    let corners (dimension: int) : Point[] =
        Array.init (1 <<< dimension) (fun i -> Point(float (i &&& 1), float (i >>> 1 &&& 1), float (i >>> 2)))

    /// Slightly inside, so that a jump on the panel's own border does not count.
    let boxOf (region: Region) (corner: Point) (size: float) : Box =
        let place (at: Point) =
            let struct (point, _) = region.Map(corner + size * (Point(1e-9, 1e-9, 1e-9) + (1.0 - 2e-9) * at))
            point

        Box.Around(Array.map place (corners region.Dim)).Grown(region.Sag * size * size)

    let private examine (region: Region) (integrand: Integrand) (n: int) (corner: Point) (size: float) : Panel =
        let integrate (count: int) =
            let rule = gauss region.Dim count corner size
            let places = rule |> Array.map (fst >> region.Map)
            let weights = Array.map2 (fun (_, weight) (struct (_, density)) -> weight * density) rule places
            let values = integrand.Values(places |> Array.map (fun (struct (point, _)) -> point))
            Array.sum weights, Array.sum (Array.map2 (*) weights values), values

        let (measure, integral, values), (_, check, _) = integrate n, integrate (n + 1)
        let low, high = Array.min values, Array.max values
        let peak = max -low high

        let unseen =
            match integrand.Bounds(boxOf region corner size) with
            | Some bounds when bounds.Jumps || bounds.Width > 4.0 * (high - low) + 0.25 * max peak integrand.Scale ->
                if System.Double.IsFinite bounds.Width then bounds.Width else max peak integrand.Scale
            | _ -> 0.0

        { Corner = corner
          Size = size
          Measure = measure
          Integral = integral
          Peak = peak
          Doubt = abs (check - integral) + unseen * measure }

    /// Panels that tile the region, on which n Gauss points an axis reach the relative tolerance; or the best that
    /// `limit` panels can do. The search starts from `parts` panels an axis.
    let panels (region: Region) (integrand: Integrand) (n: int) (tolerance: float) (parts: int, limit: int) : Panel[] =
        let queue, finest = PriorityQueue<Panel, float>(), ResizeArray<Panel>()

        let add (corner: Point) (size: float) =
            let panel = examine region integrand n corner size
            if size > 1e-11 then queue.Enqueue(panel, -panel.Doubt) else finest.Add panel
            panel

        let start =
            Array.init (pown parts region.Dim) (fun i ->
                let size = 1.0 / float parts
                add (size * Point(float (i % parts), float (i / parts % parts), float (i / parts / parts))) size)

        let mutable gross = start |> Array.sumBy (fun panel -> max integrand.Scale panel.Peak * panel.Measure)

        while queue.Count > 0 && queue.Count < limit && queue.Peek().Doubt > tolerance * gross do
            let worst = queue.Dequeue()

            for at in corners region.Dim do
                let half = add (worst.Corner + (0.5 * worst.Size) * at) (0.5 * worst.Size)
                gross <- max gross (abs half.Integral)

        [| for struct (panel, _) in queue.UnorderedItems do
               panel
           yield! finest |]

    /// A field as it is, with no check that its values are finite.
    let ofField (field: Field) (slack: float) (scale: float) : Integrand =
        { Values = Field.uncheckedValues field slack; Bounds = Field.bounds field slack; Scale = scale }

    /// The same less a constant, so that a small feature on a high level stands out.
    let ofFieldLess (level: float) (field: Field) (slack: float) (scale: float) : Integrand =
        let whole = ofField field slack scale
        { whole with Values = whole.Values >> Array.map (fun value -> value - level) }

    let middle (region: Region) (panel: Panel) : Point =
        let struct (at, _) = region.Map(panel.Corner + (0.5 * panel.Size) * Array.last (corners region.Dim))
        at
