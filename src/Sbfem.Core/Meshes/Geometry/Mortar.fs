namespace Sbfem.Core.Meshes

open Sbfem.Core

/// Integration over a facet whose two sides have been cut up differently.
module internal Mortar =
    /// The place on a reference facet whose image lies nearest to a point, by the method of Gauss and Newton.
    let placeOn (frameAt: Point -> Frame) (point: Point) : Point =
        let rec improve (at: Point) (steps: int) =
            let frame = frameAt at
            let step = frame.Within(point - frame.At)

            if steps = 0 || not (step.Length > 1e-13) then
                at
            else
                improve (at + min 1.0 (0.5 / step.Length) * step) (steps - 1)

        improve (Point(0.3, 0.3)) 12

    let placeIn (facet: Facet) (point: Point) : Point =
        let found = placeOn (fun at -> facet.Frame(at.X, at.Y)) point
        if facet.Corners = 2 then Point(found.X, 0.0) else found

    /// The common part of two pieces of a reference facet, as intervals or triangles.
    let private common (a: Point[]) (b: Point[]) : Point[][] =
        if a.Length = 2 then
            let low, high = max (min a[0].X a[1].X) (min b[0].X b[1].X), min (max a[0].X a[1].X) (max b[0].X b[1].X)

            [| if high - low > 1e-7 * min (a[1] - a[0]).Length (b[1] - b[0]).Length then
                   [| Point(low, 0.0); Point(high, 0.0) |] |]
        else
            let size = min (Box.Around a).Diameter (Box.Around b).Diameter
            let inside, _ = Polygons.carve (Polygons.areaVector a).Unit (1e-7 * size) a b
            [| for i in 1 .. inside.Length - 2 -> [| inside[0]; inside[i]; inside[i + 1] |] |]

    /// For each pair of pieces of a reference facet that overlap, one from each side: their numbers, and the intervals or
    /// triangles that they have in common.
    let overlaps (own: Point[][], others: Point[][]) : (int * int * Point[][])[] =
        let tree = BoxTree(Array.map Box.Around others)

        [| for i in 0 .. own.Length - 1 do
               let near = ResizeArray<int>()
               tree.Visit((Box.Around own[i]).Grown 1e-12, near.Add)

               for j in near do
                   match common own[i] others[j] with
                   | [||] -> ()
                   | parts -> i, j, parts |]

    /// For each pair of pieces that overlap, one from each side: their numbers, and a rule of points and areas with `n`
    /// points in each direction. A piece is given by its corners, and is straight on the reference facet of the `whole`.
    let rules (whole: Facet) (n: int) (first: Point[][], second: Point[][]) : (int * int * (Point * float)[])[] =
        let own, others = Array.map (Array.map (placeIn whole)) first, Array.map (Array.map (placeIn whole)) second

        let places, weights = Facet.quadrature (min 3 whole.Corners) (Gauss.legendre n)

        let ruleOn (part: Point[]) =
            let along, across = part[1] - part[0], (if part.Length = 2 then Point.Zero else part[2] - part[0])
            let size = if part.Length = 2 then along.Length else along.Cross(across).Length

            (places, weights)
            ||> Array.map2 (fun place weight ->
                let at = part[0] + place.X * along + place.Y * across
                let frame = whole.Frame(at.X, at.Y)
                frame.At, weight * size * frame.Normal.Length)

        [| for i, j, parts in overlaps (own, others) -> i, j, Array.collect ruleOn parts |]
