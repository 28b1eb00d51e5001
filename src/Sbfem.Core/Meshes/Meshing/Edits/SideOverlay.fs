namespace Sbfem.Core.Meshes

open System.Collections.Generic
open Sbfem.Core

/// Lays opposite sides of a 3D mesh over each other, and cuts both into the polygons that they have in common.
module internal SideOverlay =
    /// A convex part of a side, which turns outward, and the facets that it is made of.
    [<NoEquality; NoComparison>]
    type private Tile = { Facets: int[]; Corners: Point[]; Side: int }

    let private refuseCurves (mesh: Mesh) (f: int) : 'T =
        Code.UnmatchedSides.Fail
            $"Opposite sides of the box are divided differently near {mesh.Facet(f).Middle.At.Show 3}, where the facets are curved and cannot be cut to fit. Mesh the sides alike, as Gmsh's Periodic does, or move the box so that no curved surface meets them."

    /// With `mayJoin`, the facets of one face of a cell make one tile, since their diagonals would cut the other side to shreds.
    let private tilesOf (period: Period) (mesh: Mesh) (mayJoin: bool) (facets: int[]) : Tile[] =
        let loopOf (f: int) = mesh.OutwardLoop(f, mesh.CellAt f)
        let sideOf (f: int) = System.Numerics.BitOperations.TrailingZeroCount(period.SidesOf(mesh.Facet f))

        let tile (own: int[]) (loop: int[]) =
            { Facets = own; Corners = Array.map (Array.get mesh.Points) loop; Side = sideOf own[0] }

        let ofFace (_, own: int[]) =
            let edges = HashSet(own |> Array.collect (loopOf >> Soup.edges))

            match
                CuttingUp.loopsOf (edges |> Seq.filter (fun (a, b) -> not (edges.Contains((b, a)))) |> Array.ofSeq)
            with
            | [| rim |] when
                mayJoin
                && own |> Array.forall (loopOf >> Array.forall (fun v -> Array.contains v rim))
                && Polygons.isConvex -1e-9 (tile own rim).Corners
                ->
                [| tile own rim |]
            | _ -> own |> Array.map (fun f -> tile [| f |] (loopOf f))

        facets |> Array.groupBy (fun f -> mesh.CellAt f, sideOf f, mesh.Tags[f]) |> Array.collect ofFace

    /// For each tile that faces others, the parts that it shares with them and then the rest.
    let private partsOf (period: Period) (tiles: Tile[]) : (Tile * Point[][])[] =
        let tree = BoxTree(tiles |> Array.map (fun tile -> Box.Around tile.Corners))
        let outward (tile: Tile) = float (2 * (tile.Side % 2) - 1) * Point.Axis(tile.Side / 2)
        let shared = ResizeArray<int * Point[]>()

        for i in Indices.where tiles.Length (fun i -> tiles[i].Side % 2 = 0) do
            let step = period.Step(tiles[i].Side / 2)
            let moved = tiles[i].Corners |> Array.map (fun p -> p + step)

            let meet (j: int) =
                if tiles[j].Side = tiles[i].Side + 1 then
                    let common = fst (Polygons.carve (outward tiles[j]) period.Slack tiles[j].Corners moved)

                    if common.Length > 0 then
                        shared.Add((i, common |> Array.map (fun p -> p - step)))
                        shared.Add((j, Array.rev common))

            tree.Visit((Box.Around moved).Grown period.Slack, meet)

        [| for i, own in Seq.groupBy fst shared ->
               let common = own |> Seq.map snd |> Array.ofSeq

               let without (rest: Point[] list) (tool: Point[]) =
                   rest |> List.collect (Polygons.carve (outward tiles[i]) period.Slack tool >> snd)

               let area (polygon: Point[]) = (Polygons.areaVector polygon).Length
               let left = area tiles[i].Corners - Array.sumBy area common
               let isCovered = left <= 4.0 * period.Slack * (Box.Around tiles[i].Corners).Diameter

               tiles[i],
               (if isCovered then
                    common
                else
                    Array.append common (Array.ofList (Array.fold without [ tiles[i].Corners ] common))) |]

    /// The vertices on the sides, and the places where some are to be. A place gets its number when it is first used.
    [<Sealed>]
    type private SidePoints(period: Period, mesh: Mesh, wanted: Point[]) =
        let points, slack = ResizeArray mesh.Points, period.Slack
        let known = Indices.where mesh.PointCount (fun v -> period.SidesAt mesh.Points[v] <> 0)
        let room, shifts = period.Box.Grown slack, period.Shifts

        let places =
            [| for v in known -> mesh.Points[v]
               yield! wanted
               for p in wanted do
                   yield! shifts |> Array.map (fun shift -> p + shift) |> Array.filter room.Contains |]

        let numbers, tree = Array.append known (Array.create (places.Length - known.Length) -1), BoxTree.OfPoints places

        let firstNear (at: Point) : int =
            let first = ref System.Int32.MaxValue
            tree.Near(at, 2.0 * slack, fun i -> first.Value <- min first.Value i)
            first.Value

        let numberOf (i: int) : int =
            if numbers[i] < 0 then
                numbers[i] <- points.Count
                points.Add places[i]

            numbers[i]

        member _.Points: Point[] = points.ToArray()

        /// Of coincident vertices, as on a crack, one of `own`.
        member _.VertexAt(own: int[], at: Point) : int =
            own
            |> Array.tryFind (fun v -> (points[v] - at).Length <= 2.0 * slack)
            |> Option.defaultWith (fun () -> numberOf (firstNear at))

        /// The vertices within an edge on a side, in order.
        member _.Between(a: int, b: int) : int[] =
            let found, from, onto = ResizeArray<float * int>(), points[a], points[b]

            let offer (i: int) =
                let struct (along, off) = Polygons.project from onto places[i]

                if
                    off <= 2.0 * slack
                    && min along (1.0 - along) * (onto - from).Length > 2.0 * slack
                    && firstNear places[i] = i
                then
                    found.Add((along, i))

            if period.SidesAt from &&& period.SidesAt onto <> 0 then
                tree.Visit(Box.Empty.With(from).With(onto).Grown(2.0 * slack), offer)

            found |> Seq.sort |> Seq.map (snd >> numberOf) |> Array.ofSeq

    /// The cells keep their faces' origins as tags, and their own numbers as sources.
    let private rebuilt (work: Work) (mesh: Mesh) (soup: Soup) : Edited =
        let built = Topology.build work { soup with Naming = Naming.None } None

        { Mesh =
            { built with
                Tags = built.Tags |> Array.map (fun f -> if f < 0 then f else mesh.Tags[f])
                Source = Array.map (Array.get mesh.Source) built.Source
                Centroids = Array.map (Array.get mesh.Centroids) built.Source
                Naming = mesh.Naming }
          CellOrigin = built.Source
          FacetOrigin = built.Tags
          Changed = [| 0 .. built.CellCount - 1 |] }

    /// Cuts those of some facets on the sides that face others; None if none does. The edges of the box can need a second round.
    let cut (work: Work) (period: Period) (mayJoin: bool) (mesh: Mesh) (facets: int[]) : Edited option =
        match partsOf period (tilesOf period mesh mayJoin facets) with
        | [||] -> None
        | parts ->
            let vertices, replaced =
                SidePoints(period, mesh, parts |> Array.collect (snd >> Array.concat)), Dictionary<int, int[][]>()

            for tile, polygons in parts do
                let own = Array.collect mesh.Loops.Copy tile.Facets

                let loopOf (polygon: Point[]) =
                    polygon |> Array.map (fun at -> vertices.VertexAt(own, at)) |> Array.distinct

                for f in tile.Facets do
                    if mesh.Facet(f).IsCurved then refuseCurves mesh f

                    replaced[f] <-
                        if f = tile.Facets[0] then
                            Array.map loopOf polygons |> Array.filter (fun loop -> loop.Length > 2)
                        else
                            [||]

            let change (face: Face) =
                let loops = replaced.GetValueOrDefault(face.Tag, [| face.Loop |])

                let faces =
                    loops
                    |> Array.collect (fun loop ->
                        Soup.insert (fun a b -> vertices.Between(a, b)) { face with Loop = loop })

                let old = mesh.Facet face.Tag

                let isBent () =
                    old.Bulges
                    |> Array.exists (fun bulge -> abs (bulge.Dot old.Middle.Normal.Unit) > 1e-3 * period.Slack)

                if old.IsCurved && faces[0].Loop.Length > face.Loop.Length && isBent () then
                    refuseCurves mesh face.Tag

                faces

            let soup =
                Soup.ofMesh { mesh with Tags = Array.init mesh.FacetCount id; Source = Array.init mesh.CellCount id }

            let onSides = HashSet(Indices.where mesh.PointCount (fun v -> period.SidesAt mesh.Points[v] <> 0))
            let changed = Soup.rewriteNear soup onSides change
            Some(rebuilt work mesh { changed with Points = vertices.Points })
