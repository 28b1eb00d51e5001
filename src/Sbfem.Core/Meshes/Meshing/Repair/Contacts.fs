namespace Sbfem.Core.Meshes

open System
open Sbfem.Core

/// Which faces lie against which.
module internal Contacts =
    /// For each face, the face of another cell with the same vertices, or -1.
    let partners (work: Work) (soup: Soup) : int[] =
        let faces = soup.Faces
        let keys = Bulk.init work faces.Count (fun f -> Soup.key (faces.Span f))

        let lowest (f: int) =
            let mutable least = Int32.MaxValue

            for v in faces.Span f do
                least <- min least v

            least

        let partner = Bulk.firstsWithin work (Lists.GroupBy(Bulk.init work faces.Count lowest, soup.Points.Length)) keys

        for f in 0 .. partner.Length - 1 do
            if partner[f] = f then
                partner[f] <- -1
            elif partner[partner[f]] < 0 then
                partner[partner[f]] <- f
            else
                Code.OverlappingCells.Fail
                    $"More than two cells share a facet of {soup.Describe(soup.Owner f)}, so some overlap. Remove the extra cells."

        partner

    let normal (corners: Point[]) : Point =
        if corners.Length = 2 then
            (corners[1] - corners[0]).Cross(Point.Axis 2)
        else
            Polygons.areaVector corners

    /// A face without a partner, and how far off it a point may be and still lie on it.
    [<NoEquality; NoComparison>]
    type Loose = { Face: int; Cell: int; Loop: int[]; Corners: Point[]; Normal: Point; Area: float; Slack: float }

    /// `rounding` is how far the source may have moved its points.
    let loose (work: Work) (soup: Soup) (partner: int[]) (rounding: float) : Loose[] =
        let box, faces = Welding.bounds work soup, Bulk.where work partner.Length (fun f -> partner[f] < 0)

        Bulk.map work faces (fun f ->
            let cell = soup.Owner f
            let corners = soup.Corners f
            let vector = normal corners
            let mutable thickness = 0.0

            for v in soup.Vertices cell do
                thickness <- max thickness (abs (vector.Unit.Dot(soup.Points[v] - corners[0])))

            let size = min thickness (Box.Around corners).Diameter

            let slack =
                max (min (1e-3 * size) (2e-5 * box.Diameter)) (min (0.02 * size) (2.0 * rounding)) + 4.0 * box.Noise

            { Face = f
              Cell = cell
              Loop = soup.Faces.Copy f
              Corners = corners
              Normal = vector.Unit
              Area = vector.Length
              Slack = slack })

    /// Whether a point lies on a face, which may be warped or not convex.
    let holds (face: Loose) (slack: float) (q: Point) : bool =
        let p = face.Corners

        let onEdge (a: Point) (b: Point) =
            let struct (along, off) = Polygons.project a b q
            off <= slack && abs (along - 0.5) <= 0.5 + slack / (b - a).Length

        let edges = Array.init p.Length (fun i -> p[i], p[(i + 1) % p.Length])

        if edges |> Array.exists (fun (a, b) -> onEdge a b) then
            true
        elif p.Length = 4 && Polygons.isConvex 0.02 p then
            let eye = q - sqrt face.Area * face.Normal
            let hit = Facet.pierce ((Facet.ofLoop p (ReadOnlySpan [| 0..3 |]) Facet.straight).Moved(eye, 1.0)) (q - eye)
            Facet.overshoot 4 hit <= 0.0 && abs (hit.Z - 1.0) * sqrt face.Area <= slack
        else
            p.Length > 2
            && abs (face.Normal.Dot(q - p[0])) <= slack
            && edges |> Array.sumBy (fun (a, b) -> atan2 (Polygons.turn face.Normal q a b) ((a - q).Dot(b - q))) > 3.0

    /// The pairs of loose faces (each pair once) that face each other from close by.
    let facing (work: Work) (faces: Loose[]) : (int * int)[] =
        let boxes = faces |> Array.map (fun face -> (Box.Around face.Corners).Grown face.Slack)
        let tree = BoxTree boxes

        let pairsIn (first: int) (last: int) =
            let pairs = ResizeArray<int * int>()

            for i in first .. last - 1 do
                tree.Visit(
                    boxes[i],
                    fun j ->
                        if j > i && faces[j].Cell <> faces[i].Cell && faces[j].Normal.Dot faces[i].Normal < -0.7 then
                            pairs.Add((i, j))
                )

            pairs.ToArray()

        Array.concat (work.Map(faces.Length, 512, pairsIn))
