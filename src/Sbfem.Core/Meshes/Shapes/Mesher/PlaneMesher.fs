namespace Sbfem.Core.Meshes

open System
open System.Collections.Generic
open Sbfem.Core

/// A facet on the edges of a plan. Where two edges come too close for a cell between them, it lies on both.
[<NoEquality; NoComparison>]
type internal Border = { From: int; To: int; Bulges: Point[]; Segments: EdgePart list }

/// The polygons that fill a plan.
[<NoEquality; NoComparison>]
type internal Tiling =
    {
        Points: Point[]
        /// Each cell's vertices, counter-clockwise.
        Loops: Lists
        Regions: int[]
        /// The key of a border is `Soup.edgeKey`.
        Borders: Dictionary<int64, Border>
    }

/// Meshes a plan: the squares of a quadtree inside, and polygons in a boundary strip along the edges.
module internal PlaneMesher =
    /// Squares of size 1 fill the plan's box exactly, if that leaves them nearly square.
    let private treeFor (box: Box) (sizing: Sizing) : Quadtree =
        let span = box.Max - box.Min
        let longest = max span.X span.Y
        let size = min longest (defaultArg sizing.Constant (max (min span.X span.Y) (1e-3 * longest)))
        let fitted (length: float) = length / max 1.0 (ceil (length / size - 1e-9))
        let x, y = fitted span.X, fitted span.Y
        let cell = if max x y > 1.5 * min x y then Point(max x y, max x y) else Point(x, y)
        Quadtree(box.Min, cell, max (span.X / cell.X) (span.Y / cell.Y) + 1.0)

    let private bordersOf (segments: EdgePart[]) : Dictionary<int64, Border> =
        let borders = Dictionary<int64, Border>(segments.Length)

        for segment in segments do
            let key = Soup.edgeKey segment.From segment.To

            borders[key] <-
                match borders.TryGetValue key with
                | true, other -> { other with Segments = segment :: other.Segments }
                | _ ->
                    { From = segment.From
                      To = segment.To
                      Bulges = if segment.IsBlunt then Facet.straight else Arc.bulges segment.Arc
                      Segments = [ segment ] }

        borders

    let private facetOf (points: ResizeArray<Point>) (borders: Dictionary<int64, Border>) (a: int) (b: int) : Facet =
        let bulges =
            match borders.TryGetValue(Soup.edgeKey a b) with
            | true, border -> if border.From = a then border.Bulges else Bulges.reversed 2 border.Bulges
            | _ -> Facet.straight

        { Corners = 2; A = points[a]; B = points[b]; C = points[b]; D = points[b]; Bulges = bulges }

    /// The curved segments of the cells that no point sees well.
    let private tooCurved (rules: Merging.Rules) (borders: Dictionary<int64, Border>) (loop: int[]) : EdgePart list =
        let edges = Soup.edges loop
        let facets = edges |> Array.map (fun (a, b) -> rules.Facet a b)
        let struct (centroid, _) = Kernel.centroid (ReadOnlySpan facets)

        let isSeen () =
            Kernel.depth (ReadOnlySpan facets) centroid > 0.08
            || Kernel.depth (ReadOnlySpan facets) (Kernel.centre (ReadOnlySpan facets) centroid) > 0.08

        if facets |> Array.exists _.IsCurved && not (isSeen ()) then
            [ for (a, b), facet in Array.zip edges facets do
                  if facet.IsCurved then yield! borders[Soup.edgeKey a b].Segments ]
        else
            []

    /// With `makesFacets` the polygons along the edges are triangles and convex quadrilaterals.
    let tile (work: Work) (plan: Plan) (sizing: Sizing) (makesFacets: bool) : Tiling =
        let tree = treeFor (Plan.box plan) sizing
        let division = EdgeDivision(work, plan, sizing, tree)
        let changeOf (segment: EdgePart) = plan.Edges[segment.Edge].Left ^^^ plan.Edges[segment.Edge].Right

        // The edges and the inside each refine the tree, and with that ask more of the other.
        let rec settle (before: int[]) =
            let segments = division.Settle()
            let points, count = division.Points, tree.Count

            let dots =
                plan.Loose
                |> Array.map (fun v -> Arc.line points[v] (points[v] + Point(1e-3 * tree.WidthAt points[v], 0.0)))

            let ends = segments |> Array.map (fun segment -> struct (points[segment.From], points[segment.To]))

            let index =
                ArcIndex(
                    Array.append (segments |> Array.map _.Arc) dots,
                    Array.append ends (dots |> Array.map (fun dot -> struct (dot.Start, dot.End)))
                )

            let regions =
                Leaves.regions
                    work
                    tree
                    sizing
                    index
                    (Array.append (Array.map changeOf segments) (Array.zeroCreate dots.Length))

            Leaves.refineInside work tree sizing regions (fun node -> node < before.Length && before[node] > 0)
            if tree.Count = count then segments, index, regions else settle regions

        let rec attempt (rounds: int) (before: int[]) =
            let segments, index, regions = settle before
            work.Report("meshing", 0.5)
            let points, borders = ResizeArray division.Points, bordersOf segments

            let hasRoom (p: Point) (width: float) =
                let isCrowded = ref false

                index.Near(
                    p,
                    width,
                    (fun _ -> true),
                    fun i _ distance ->
                        if distance < 0.42 * max width (0.8 * index.Arc(i).Chord) + index.Sag i then
                            isCrowded.Value <- true
                )

                not isCrowded.Value

            let squares = TreeCells.ofTree work tree regions hasRoom points
            let rules: Merging.Rules = { Facet = facetOf points borders; Sizing = sizing; MakesFacets = makesFacets }

            let band =
                BoundaryStrip.fill
                    work
                    rules
                    points
                    (segments |> Array.map (fun s -> s.From, s.To, plan.Edges[s.Edge].Left, plan.Edges[s.Edge].Right))
                    plan.Loose
                    squares

            match band |> Seq.collect (snd >> tooCurved rules borders) |> Seq.distinct |> Array.ofSeq with
            | [||] ->
                let polygons = ListsBuilder()
                band |> Array.iter (fun (_, loop) -> polygons.AddList(ReadOnlySpan loop))

                { Points = points.ToArray()
                  Loops = Bulk.concatLists work [| squares.Loops; polygons.Build() |]
                  Regions = Array.append squares.Regions (Array.map fst band)
                  Borders = borders }
            | faulty when rounds = 0 -> raise (TangledException faulty[0].Arc.Start)
            | faulty ->
                for segment in faulty do
                    if Arc.turn segment.Arc < 1e-3 then segment.IsBlunt <- true else division.Halve segment

                attempt (rounds - 1) regions

        attempt 16 [||]
