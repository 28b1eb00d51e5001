namespace Sbfem.Core.Solving

open System
open Sbfem.Core
open Sbfem.Core.Meshes

/// A point on the skin, with the outward unit normal.
[<Struct; NoEquality; NoComparison>]
type internal SkinPoint = { At: Point; Normal: Point; Facet: int }

/// A small straight piece of a skin facet, with its corners in space and in the reference facet. In 2D it is a segment.
[<NoEquality; NoComparison>]
type private SkinTile = { Facet: int; Corners: Point[]; Places: Point[] }

/// Answers questions about the shape of a skin. No answer depends on how its surfaces are cut into facets.
[<Sealed>]
type internal Skin(facets: SkinFacet[]) =
    let tilesOf (index: int) : SkinTile[] =
        let facet = facets[index].Shape
        let bend = Bulges.bound facet.Bulges / (Box.Around [| facet.A; facet.B; facet.C |]).Diameter
        let n = Math.Clamp(int (ceil (sqrt (bend / 0.006))), 1, 6)
        let places = Facet.lattice facet.Corners n |> Array.map (fun (i, j) -> Point(float i, float j) / float n)
        let points = places |> Array.map (fun at -> facet.Frame(at.X, at.Y).At)

        [| for tile in Facet.tiles facet.Corners n do
               for own in (if tile.Length = 4 then [| tile[..2]; [| tile[0]; tile[2]; tile[3] |] |] else [| tile |]) ->
                   { Facet = index
                     Corners = Array.map (Array.get points) own
                     Places = Array.map (Array.get places) own } |]

    let tiles = lazy (Array.collect tilesOf [| 0 .. facets.Length - 1 |])
    let tree = lazy (BoxTree(tiles.Value |> Array.map (fun tile -> Box.Around tile.Corners)))

    let frameOf (tile: SkinTile) : Frame =
        { At = tile.Corners[0]
          S = tile.Corners[1] - tile.Corners[0]
          T = if tile.Corners.Length = 2 then Point.Axis 2 else tile.Corners[2] - tile.Corners[0] }

    let blend (corners: Point[]) (at: Point) : Point =
        corners[0] + at.X * (corners[1] - corners[0]) + at.Y * (corners[corners.Length - 1] - corners[0])

    /// The reference point of a tile that is nearest to a point.
    let nearestIn (tile: SkinTile) (point: Point) : Point =
        let inside = frameOf(tile).Within(point - tile.Corners[0])

        if Facet.overshoot tile.Corners.Length inside <= 0.0 then
            inside
        else
            let mutable best = Point.Zero
            let mutable least = infinity

            for e in 0 .. Bulges.edgeCount tile.Corners.Length - 1 do
                let next = (e + 1) % tile.Corners.Length
                let way = tile.Corners[next] - tile.Corners[e]
                let share = Math.Clamp((point - tile.Corners[e]).Dot way / way.Dot way, 0.0, 1.0)
                let miss = (tile.Corners[e] + share * way - point).Length

                if miss < least then
                    best <- (1.0 - share) * TetBasis.corners[e] + share * TetBasis.corners[next]
                    least <- miss

            best

    /// From a place in a tile, the point of the true facet that is nearest to a point.
    let polished (tile: SkinTile) (at: Point) (point: Point) : SkinPoint =
        let facet = facets[tile.Facet].Shape
        let mutable eta = blend tile.Places at
        let mutable frame = facet.Frame(eta.X, eta.Y)

        for _ in 1 .. (if facet.IsCurved then 2 else 0) do
            let moved = eta + frame.Within(point - frame.At)

            if Facet.overshoot facet.Corners moved < 1e-3 then
                eta <- moved
                frame <- facet.Frame(eta.X, eta.Y)

        // Newton's method stalls on a facet that is much distorted. The tile's own point then lies nearer along the surface.
        let normal, onTile = frame.Normal.Unit, blend tile.Corners at
        let lifted = onTile - (onTile - frame.At).Dot normal * normal
        let isNearer = (lifted - point).Length < 0.999 * (frame.At - point).Length
        { At = (if isNearer then lifted else frame.At); Normal = normal; Facet = tile.Facet }

    member _.Facets: SkinFacet[] = facets

    /// The nearest point within a radius, on the wanted facets.
    member _.Nearest(point: Point, radius: float, isWanted: int -> bool) : SkinPoint option =
        let best, all = ref (struct (radius, -1, Point.Zero)), tiles.Value

        tree.Value.Near(
            point,
            radius,
            fun i ->
                if isWanted all[i].Facet then
                    let at, struct (least, _, _) = nearestIn all[i] point, best.Value
                    let miss = (blend all[i].Corners at - point).Length
                    if miss < least then best.Value <- struct (miss, i, at)
        )

        let struct (_, found, at) = best.Value
        if found < 0 then None else Some(polished all[found] at point)

    /// How thick the wall is below a point, if that is less than `reach`. A plane of symmetry or an axis doubles it.
    member _.Thickness(start: SkinPoint, reach: float) : float option =
        let way, best, all = -start.Normal, ref (struct (reach, -1, Point.Zero)), tiles.Value

        tree.Value.Visit(
            Box.Empty.With(start.At).With(start.At + reach * way).Grown(1e-6 * reach),
            fun i ->
                let frame, struct (least, _, _) = frameOf all[i], best.Value
                let normal = frame.Normal
                let depth = (all[i].Corners[0] - start.At).Dot normal / way.Dot normal

                if way.Dot normal > 0.1 * normal.Length && depth > 0.0 && depth < least then
                    let at = frame.Within(start.At + depth * way - all[i].Corners[0])
                    if Facet.overshoot all[i].Corners.Length at < 1e-6 then best.Value <- struct (depth, i, at)
        )

        match best.Value with
        | struct (_, -1, _) -> None
        | struct (depth, found, at) ->
            let hit, other = polished all[found] at (start.At + depth * way), facets[all[found].Facet]
            let whole = (hit.At - start.At).Length * (if other.IsMirror || other.IsAxis then 2.0 else 1.0)
            if whole < reach then Some whole else None
