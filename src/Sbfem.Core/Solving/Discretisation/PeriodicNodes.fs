namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Meshes

/// The nodes that a periodic body has more than once. Of each such set, the lowest is the original and the others its copies.
[<NoEquality; NoComparison>]
type internal PeriodicNodes =
    {
        Seams: Seam[]
        Copies: int[]
        /// The original of each node; empty if there are no copies.
        OriginalOf: int[]
    }

    static member None: PeriodicNodes = { Seams = [||]; Copies = [||]; OriginalOf = [||] }
    member periodicNodes.IsEmpty: bool = periodicNodes.Copies.Length = 0

    member periodicNodes.Original(node: int) : int =
        if periodicNodes.IsEmpty then node else periodicNodes.OriginalOf[node]

    /// Calls `visit copy original` for each unknown of each copy.
    member inline periodicNodes.Each(components: int, [<InlineIfLambda>] visit: int -> int -> unit) : unit =
        for node in periodicNodes.Copies do
            for c in 0 .. components - 1 do
                visit (node * components + c) (periodicNodes.OriginalOf[node] * components + c)

    static member Find(work: Work, space: TraceSpace, seams: Seam[]) : PeriodicNodes =
        let same = UnionFind(if seams.Length = 0 then 0 else space.NodeCount)

        // The straight facets tell the nodes apart, whatever round-off has done to their curves.
        let placesOn (f: int) =
            let facet = { space.Mesh.Facet f with Bulges = Facet.straight }
            space.Reference(facet.Corners).Nodes |> Array.map (fun at -> facet.Frame(at.X, at.Y).At)

        let partners (seam: Seam) =
            let places, nodes = placesOn seam.Second, space.Nodes seam.Second

            let nearest (at: Point) =
                let mutable best = 0

                for j in 1 .. places.Length - 1 do
                    if (places[j] - at).Length < (places[best] - at).Length then best <- j

                nodes[best]

            struct (space.Nodes seam.First, placesOn seam.First |> Array.map (fun at -> nearest (at + seam.Shift)))

        for struct (firsts, seconds) in Bulk.map work seams partners do
            Array.iter2 (fun a b -> same.Union(a, b)) firsts seconds

        let originals = Array.init (if seams.Length = 0 then 0 else space.NodeCount) same.Find

        { Seams = seams
          Copies = Indices.where originals.Length (fun node -> originals[node] <> node)
          OriginalOf = originals }
