namespace Sbfem.Core.Solving

open System
open System.Collections.Generic
open Sbfem.Core
open Sbfem.Core.Meshes

/// A singular edge from corner to corner, or all the way round. In 2D, and at a point load, it is one point.
[<NoEquality; NoComparison>]
type internal SingularEdge =
    {
        Cause: SingularCause
        IsBounded: bool
        /// Points along it, and how far along each lies.
        Line: Point[]
        Lengths: float[]
        Box: Box
        IsClosed: bool
        /// For each stretch of the line: the two sides, each with its shares of their edge at the stretch's ends.
        Stretches: (SkinEdge * float * float)[][]
        /// The surface on each of the two sides, and all surfaces that touch it.
        Surfaces: int[]
        Touched: Set<int>
        /// The edge's vertices in pairs, with the keys of `SkinFacet.Corners`.
        Links: (int64 * int64)[]
    }

    member edge.Length: float = Array.last edge.Lengths

    /// Whether beam or plate theory has a stress for it.
    member edge.HasStructuralStress: bool = edge.Stretches.Length > 0 && edge.Cause <> SingularCause.Crack

    member edge.NearestTo(point: Point) : Point =
        let mutable best = edge.Line[0]
        let mutable least = infinity

        for i in 1 .. edge.Line.Length - 1 do
            let at = Segment.nearest point (edge.Line[i - 1], edge.Line[i])

            if (at - point).Dot(at - point) < least then
                best <- at
                least <- (at - point).Dot(at - point)

        best

    /// Whether it comes within a distance of a point.
    member edge.IsWithin(point: Point, distance: float) : bool =
        edge.Box.Grown(distance).Contains point && (edge.NearestTo point - point).Length < distance

    /// Whether a point lies on it. A curved one stands a little off its line.
    member edge.IsOn(point: Point, slack: float) : bool =
        edge.IsWithin(
            point,
            slack
            + (if edge.Stretches.Length > edge.Links.Length then
                   0.03 * edge.Length / float edge.Stretches.Length
               else
                   0.0)
        )

/// Joins singular creases into edges.
module internal SingularEdges =
    let ofPoint (cause: SingularCause) (at: Point) (vertices: int64[]) : SingularEdge =
        { Cause = cause
          IsBounded = false
          Line = [| at |]
          Lengths = [| 0.0 |]
          Box = Box.Empty.With at
          IsClosed = false
          Stretches = [||]
          Surfaces = [||]
          Touched = Set.empty
          Links = vertices |> Array.map (fun v -> v, v) }

    /// A line that carries a load on no area.
    let ofLine (line: Point[]) : SingularEdge =
        { ofPoint SingularCause.Point line[0] [||] with
            Line = line
            Lengths = Array.pairwise line |> Array.scan (fun sum (a, b) -> sum + (b - a).Length) 0.0
            Box = Box.Around line }

    /// The creases that follow one another without a corner, each as the side that runs forward and the other one.
    /// All of a kind keep the same surface on their left, so they run the same way.
    let private chains (facets: SkinFacet[]) (creases: SkinEdge[][]) : SkinEdge[][][] =
        let ends (i: int) = Creases.ends facets creases[i].[0]
        let starting, isFollower = Dictionary<int64, int>(), Array.zeroCreate<bool> creases.Length
        creases |> Array.iteri (fun i _ -> starting[fst (ends i)] <- i)

        let next =
            Array.init creases.Length (fun i ->
                match starting.TryGetValue(snd (ends i)) with
                | true, other when
                    other <> i
                    && not isFollower[other]
                    && (snd (Creases.along facets creases[i].[0] 1.0))
                        .Dot(snd (Creases.along facets creases[other].[0] 0.0))
                        >
                        0.93
                    ->
                    isFollower[other] <- true
                    other
                | _ -> -1)

        let isTaken = Array.zeroCreate<bool> creases.Length

        let follow (i: int) =
            if i < 0 || isTaken[i] then
                None
            else
                isTaken[i] <- true
                Some(creases[i], next[i])

        // What is left after the chains with a beginning are loops.
        Array.append (Indices.where creases.Length (fun i -> not isFollower[i])) [| 0 .. creases.Length - 1 |]
        |> Array.map (Array.unfold follow)
        |> Array.filter (Array.isEmpty >> not)

    let private ofChain
        (facets: SkinFacet[])
        (surfaceOf: int[], surfacesAt: int64 -> int seq)
        (cause: SingularCause, isBounded: bool)
        (chain: SkinEdge[][])
        : SingularEdge =
        let stretches =
            [| for sides in chain do
                   let shape = facets[sides[0].Facet].Shape

                   let n =
                       if shape.Corners > 2 && (Bulges.ofEdge shape.Corners shape.Bulges sides[0].Edge).Length > 0 then
                           6
                       else
                           1

                   for i in 0 .. n - 1 do
                       let first, last = float i / float n, float (i + 1) / float n
                       [| sides[0], first, last; sides[1], 1.0 - first, 1.0 - last |] |]

        let pointAt (pick: float * float -> float) (stretch: (SkinEdge * float * float)[]) =
            let side, first, last = stretch[0]
            (fst (Creases.along facets side (pick (first, last)))).At

        let line = Array.append [| pointAt fst stretches[0] |] (Array.map (pointAt snd) stretches)
        let links = chain |> Array.map (fun sides -> Creases.ends facets sides[0])

        { Cause = cause
          IsBounded = isBounded
          Line = line
          Lengths = Array.pairwise line |> Array.scan (fun sum (a, b) -> sum + (b - a).Length) 0.0
          Box = Box.Around line
          IsClosed = chain.Length > 1 && fst links[0] = snd (Array.last links)
          Stretches = stretches
          Surfaces = chain[0] |> Array.map (fun side -> surfaceOf[side.Facet])
          Touched = Set(links |> Seq.collect (fun (a, b) -> Seq.append (surfacesAt a) (surfacesAt b)))
          Links = links }

    let find (facets: SkinFacet[]) (creases: Crease[]) (surfaceOf: int[]) : SingularEdge[] =
        let singular, surfaces = creases |> Array.filter _.Cause.IsSome, Dictionary<int64, HashSet<int>>()

        for crease in singular do
            let a, b = Creases.ends facets crease.Sides[0]
            surfaces[a] <- HashSet()
            surfaces[b] <- HashSet()

        for f in 0 .. facets.Length - 1 do
            for corner in facets[f].Corners do
                if surfaces.ContainsKey corner then surfaces[corner].Add surfaceOf[f] |> ignore

        let sidesOf (crease: Crease) = crease.Sides |> Array.sortBy (fun side -> surfaceOf[side.Facet])

        let kindOf (crease: Crease) =
            (crease.Cause.Value, crease.IsBounded), sidesOf crease |> Array.map (fun side -> surfaceOf[side.Facet])

        [| for (kind, _), own in Array.groupBy kindOf singular do
               let all = Array.map sidesOf own

               for chain in (if facets[0].Corners.Length = 2 then Array.map Array.singleton all else chains facets all) do
                   ofChain facets (surfaceOf, fun corner -> surfaces[corner]) kind chain |]

    /// The point at a share of an edge's length as one side has it, and the direction away from the edge on that side.
    let at (facets: SkinFacet[]) (edge: SingularEdge) (side: int) (share: float) : SkinPoint * Point =
        let length = share * edge.Length
        let i = Math.Clamp(Array.FindLastIndex(edge.Lengths, fun own -> own <= length), 0, edge.Stretches.Length - 1)
        let own, first, last = edge.Stretches[i][side]
        let part = (length - edge.Lengths[i]) / (edge.Lengths[i + 1] - edge.Lengths[i] + 1e-300)
        Creases.along facets own (first + part * (last - first))
