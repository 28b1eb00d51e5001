namespace Sbfem.Core.Meshes

open Sbfem.Core

/// A plane, by one of its points and its unit normal; in 2D, a line. The side that the normal points to is ahead.
[<Struct; NoEquality; NoComparison>]
type internal Plane =
    { Through: Point
      Normal: Point }

    member plane.Height(point: Point) : float = plane.Normal.Dot(point - plane.Through)
    member plane.Reversed: Plane = { Through = plane.Through; Normal = -plane.Normal }

/// Quadrature on what a plane leaves of facets and cells, and on the cut itself.
module internal Clipping =
    /// Where a test changes between two numbers, at the first of which it gives `first`.
    let private change (holds: float -> bool) (first: bool) (low: float, high: float) : float =
        let halve (a: float, b: float) (_: int) =
            if holds (0.5 * (a + b)) = first then 0.5 * (a + b), b else a, 0.5 * (a + b)

        fst (List.fold halve (low, high) [ 1..48 ])

    /// The stretches from 0 to 1 on which a test holds. Those shorter than a sixteenth may be missed.
    let stretches (holds: float -> bool) : (float * float)[] =
        let samples = Array.init 17 (fun i -> float i / 16.0, holds (float i / 16.0))

        [| if snd samples[0] then 0.0
           for (a, first), (b, second) in Array.pairwise samples do
               if first <> second then change holds first (a, b)
           if snd samples[16] then 1.0 |]
        |> Array.chunkBySize 2
        |> Array.map (fun ends -> ends[0], ends[1])

    let private onStretches (rule: Rule) (all: (float * float)[]) : (float * float)[] =
        [| for a, b in all do
               for at, weight in Array.zip rule.At rule.Weights -> a + (b - a) * at, (b - a) * weight |]

    /// Whether a facet has points ahead, and whether it has others.
    let reach (side: Plane) (facet: Facet) : bool * bool =
        let levels = Array.init facet.Corners (facet.Corner >> side.Height)

        let all =
            if
                facet.IsCurved
                && Array.min levels < Bulges.bound facet.Bulges
                && Array.max levels > -Bulges.bound facet.Bulges
            then
                fst (Facet.quadrature facet.Corners (Gauss.legendre 12))
                |> Array.map (fun at -> side.Height(facet.Frame(at.X, at.Y).At))
                |> Array.append levels
            else
                levels

        Array.max all > 0.0, Array.min all <= 0.0

    /// The polygons of the reference face that lie ahead, and the sides of those that lie on the plane.
    let private clipFace (side: Plane) (facet: Facet) (count: int) : (Point[] * Point[])[] =
        let isIn (at: Point) = side.Height(facet.Frame(at.X, at.Y).At) > 0.0
        let node (i: int) (j: int) = Point(float i, float j) / float count

        let clipped (corners: Point[]) =
            let inside = Array.map isIn corners

            let outline =
                [| for k in 0..2 do
                       let a, b = corners[k], corners[(k + 1) % 3]
                       if inside[k] then a, false

                       if inside[k] <> inside[(k + 1) % 3] then
                           a + change (fun share -> isIn (a + share * (b - a))) inside[k] (0.0, 1.0) * (b - a), true |]

            Array.map fst outline, outline |> Array.filter snd |> Array.map fst

        [| for i, j in Seq.allPairs (seq { 0 .. count - 1 }) (seq { 0 .. count - 1 }) do
               if facet.Corners = 4 || i + j < count then clipped [| node i j; node (i + 1) j; node i (j + 1) |]

               if facet.Corners = 4 || i + j < count - 1 then
                   clipped [| node (i + 1) j; node (i + 1) (j + 1); node i (j + 1) |] |]

    /// Points on the part of a facet ahead, each with its normal times its area. A flat face is cut into
    /// `count` parts along each side.
    let onFacet (side: Plane) (count: int) (facet: Facet) : (Point * Point)[] =
        let framed (at: Point, weight: float) = let frame = facet.Frame(at.X, at.Y) in frame.At, weight * frame.Normal

        if facet.Corners = 2 then
            stretches (fun share -> side.Height(facet.Frame(share, 0.0).At) > 0.0)
            |> onStretches (Gauss.legendre 12)
            |> Array.map (fun (share, weight) -> framed (Point(share, 0.0), weight))
        else
            let places, weights = Facet.quadrature 3 (Gauss.legendre (if facet.IsAffine then 4 else 2))

            [| for polygon, _ in clipFace side facet (if facet.IsAffine then count else 12) do
                   for k in 2 .. polygon.Length - 1 do
                       let a, b = polygon[k - 1] - polygon[0], polygon[k] - polygon[0]

                       for at, weight in Array.zip places weights ->
                           framed (polygon[0] + at.X * a + at.Y * b, weight * a.Cross(b).Z) |]

    /// A point amid a cell's cut, and points on its rim with weights w. The cut's integral is Σ w ∫ f ξ^(d - 2) dξ, along the
    /// rays from that point to those. Each straight stretch of the rim gets the points of `rule`.
    let private rimOf (side: Plane) (rule: Rule) (mesh: Mesh) (cell: int) : Point * (Point * float)[] =
        let facets =
            mesh.FacetsOf.Copy cell
            |> Array.map (fun f -> mesh.OutwardFacet(f, cell))
            |> Array.filter (fun facet -> reach side facet = (true, true))

        if mesh.Dim = 2 then
            let along = side.Normal.Cross(Point.Axis 2)

            let ends =
                [| for facet in facets do
                       for a, b in stretches (fun share -> side.Height(facet.Frame(share, 0.0).At) > 0.0) do
                           for share in List.filter (fun share -> share > 0.0 && share < 1.0) [ a; b ] ->
                               facet.Frame(share, 0.0) |]

            let apex = Polygons.mean (ends |> Array.map _.At)

            apex,
            ends
            |> Array.map (fun frame ->
                frame.At, System.Math.CopySign(1.0, frame.Normal.Dot along) * along.Dot(frame.At - apex))
        else
            let sides =
                [| for facet in facets do
                       for _, ends in
                           clipFace side facet (if facet.IsAffine then 1 else 24)
                           |> Array.filter (fun (_, ends) -> ends.Length = 2) do
                           let a, b = facet.Frame(ends[0].X, ends[0].Y), facet.Frame(ends[1].X, ends[1].Y)

                           (if (b.At - a.At).Cross(side.Normal).Dot a.Normal > 0.0 then a.At, b.At else b.At, a.At),
                           facet.IsAffine |]

            let apex = Polygons.mean (sides |> Array.map (fun ((a, b), _) -> 0.5 * (a + b)))

            apex,
            [| for (a, b), isLong in sides do
                   for share, weight in onStretches (if isLong then rule else Gauss.legendre 1) [| 0.0, 1.0 |] ->
                       a + share * (b - a), weight * (a - apex).Cross(b - apex).Dot side.Normal |]

    /// Points on a cell's cut, with their areas; with a test, on the part of it that passes.
    let onCut (side: Plane) (test: (Point -> bool) option) (mesh: Mesh) (cell: int) : (Point * float)[] =
        let apex, rim = rimOf side (Gauss.legendre (if test.IsSome then 32 else 5)) mesh cell

        [| for last, weight in rim do
               let kept =
                   test
                   |> Option.fold
                       (fun _ holds -> stretches (fun xi -> holds (apex + xi * (last - apex))))
                       [| 0.0, 1.0 |]

               for xi, along in onStretches (Gauss.legendre (if mesh.Dim = 2 then 16 else 5)) kept ->
                   apex + xi * (last - apex), weight * along * pown xi (mesh.Dim - 2) |]

    /// Points in the part of a cut cell that lies ahead, with their volumes. That part is a cone from a point of the cut.
    let inCell (side: Plane) (mesh: Mesh) (cell: int) : (Point * float)[] =
        let apex, radial = fst (rimOf side (Gauss.legendre 1) mesh cell), Gauss.legendre 4

        [| for f in mesh.FacetsOf.Copy cell do
               for last, area in onFacet side 1 (mesh.OutwardFacet(f, cell)) do
                   for xi, weight in Array.zip radial.At radial.Weights ->
                       apex + xi * (last - apex), weight * pown xi (mesh.Dim - 1) * area.Dot(last - apex) |]
