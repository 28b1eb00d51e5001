namespace Sbfem.Core.Meshes

open System
open Sbfem.Core

/// Joins triangles into rounder polygons, which have fewer facets.
module internal Merging =
    /// What a joined cell may be like.
    [<NoEquality; NoComparison>]
    type Rules =
        {
            /// The facet from one vertex to another.
            Facet: int -> int -> Facet
            Sizing: Sizing
            /// Whether a cell must be a triangle or a convex quadrilateral, to serve as a facet of a prism.
            MakesFacets: bool
        }

    [<NoEquality; NoComparison>]
    type private Polygon =
        {
            Loop: int[]
            Facets: Facet[]
            /// The area over the square of the perimeter.
            Roundness: float
            /// The depth of the cell's centroid; see `Kernel.depth`.
            Depth: Lazy<float>
        }

    let private polygon (loop: int[]) (facets: Facet[]) : Polygon =
        let struct (centroid, area) = Kernel.centroid (ReadOnlySpan facets)
        let perimeter = facets |> Array.sumBy (fun facet -> (facet.B - facet.A).Length)

        { Loop = loop
          Facets = facets
          Roundness = area / (perimeter * perimeter)
          Depth = lazy (Kernel.depth (ReadOnlySpan facets) centroid) }

    /// The union of two polygons across the edge from a to b of the first, if that is an improvement.
    let private union (rules: Rules) (first: Polygon) (second: Polygon) (a: int) (b: int) : Polygon option =
        let from (v: int) (own: Polygon) =
            let at = Array.IndexOf(own.Loop, v)

            Array.init (own.Loop.Length - 1) (fun i ->
                own.Loop[(at + i) % own.Loop.Length], own.Facets[(at + i) % own.Loop.Length])

        let loop, facets = Array.unzip (Array.append (from b first) (from a second))
        let joined, box = polygon loop facets, Box.Around(facets |> Array.map _.A)

        // A cell may bend inward as far as two facets of one curve do, and no more.
        let turnsWell (i: int) =
            let before, after = facets[(i + facets.Length - 1) % facets.Length], facets[i]

            if rules.MakesFacets then
                min
                    (Fan.angle (before.B - before.A) (after.B - after.A))
                    (Fan.angle (before.Frame(1.0, 0.0).S) (after.Frame(0.0, 0.0).S))
                    >
                    0.2
            else
                Fan.angle (before.B - before.A) (after.B - after.A) > -0.56

        if
            joined.Roundness > (1.0 + 1e-6) * min first.Roundness second.Roundness
            && turnsWell 0
            && turnsWell (first.Loop.Length - 1)
            && (Array.distinct loop).Length = loop.Length
            && max (box.Max.X - box.Min.X) (box.Max.Y - box.Min.Y)
               <= 1.05 * rules.Sizing.At(0.5 * (facets[0].A + facets[first.Loop.Length - 1].A))
            && (joined.Depth.Value >= 0.25 || joined.Depth.Value >= min first.Depth.Value second.Depth.Value)
        then
            Some joined
        else
            None

    /// Gives each polygon with one of its triangles. `edges` are those that may go, each as two triangles and as its two
    /// ends in the first of them, the longest first.
    let merge
        (work: Work)
        (rules: Rules)
        (triangles: int[][])
        (edges: struct (int * int * int * int)[])
        : (int * int[])[] =
        let polygons =
            triangles
            |> Array.map (fun loop -> polygon loop (Soup.edges loop |> Array.map (fun (a, b) -> rules.Facet a b)))

        let sets, most = UnionFind triangles.Length, (if rules.MakesFacets then 4 else 8)

        for _ in 1..2 do
            for struct (s, t, a, b) in edges do
                let i, j = sets.Find s, sets.Find t
                if s % 1024 = 0 then work.Check()

                if i <> j && polygons[i].Loop.Length + polygons[j].Loop.Length - 2 <= most then
                    union rules polygons[i] polygons[j] a b
                    |> Option.iter (fun joined ->
                        sets.Union(i, j)
                        polygons[min i j] <- joined)

        Indices.where triangles.Length (fun t -> sets.Find t = t) |> Array.map (fun t -> t, polygons[t].Loop)
