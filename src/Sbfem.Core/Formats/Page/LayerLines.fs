namespace Sbfem.Core.Formats

open System
open Sbfem.Core
open Sbfem.Core.Meshes

/// The lines to draw on a layer of triangles, each by its two ends.
[<NoEquality; NoComparison>]
type internal LayerLines =
    {
        /// Sharp edges, boundaries, and the borders of regions.
        Outline: int[]
        /// For each of those, a facet and a cell that it lies on.
        OutlineFacets: int[]
        OutlineCells: int[]
        /// The other edges of the cells.
        Edges: int[]
    }

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal LayerLines =
    /// The cosine of the least angle between two triangles that counts as a sharp edge.
    [<Literal>]
    let private Sharp = 0.8

    let private ofParts (outline: (int * int * int * int)[]) (edges: int[]) : LayerLines =
        { Outline = outline |> Array.collect (fun (a, b, _, _) -> [| a; b |])
          OutlineFacets = outline |> Array.map (fun (_, _, f, _) -> f)
          OutlineCells = outline |> Array.map (fun (_, _, _, cell) -> cell)
          Edges = edges }

    let inPlane (isOutline: int -> bool) (layer: Layer) : LayerLines =
        let outline, edges = ResizeArray(), IntBuffer 0

        for i in 0 .. layer.LineFacets.Length - 1 do
            let f, a, b = layer.LineFacets[i], layer.Lines[2 * i], layer.Lines[2 * i + 1]

            if isOutline f then
                outline.Add((a, b, f, layer.Mesh.CellAt f))
            else
                edges.Add a
                edges.Add b

        ofParts (outline.ToArray()) (edges.ToArray())

    /// `areApart` tells whether two facets lie in different regions.
    let onSurface (areApart: int -> int -> bool) (layer: Layer) : LayerLines =
        let corners, firsts = layer.Simplices, LongMap layer.Simplices.Length
        let endOf (k: int) = corners[k - k % 3 + (k + 1) % 3]
        let isMatched = Array.zeroCreate corners.Length
        let outline, edges = ResizeArray(), IntBuffer 0
        let addOutline (k: int) = outline.Add((corners[k], endOf k, layer.Facets[k / 3], layer.Cells[k / 3]))

        let normal (t: int) =
            let origin = layer.Points[corners[3 * t]]
            (layer.Points[corners[3 * t + 1]] - origin).Cross(layer.Points[corners[3 * t + 2]] - origin).Unit

        for k in 0 .. corners.Length - 1 do
            let other = firsts.GetOrAdd(Hash.pair corners[k] (endOf k), k)

            if other <> k then
                let f, g = layer.Facets[k / 3], layer.Facets[other / 3]
                isMatched[k] <- true
                isMatched[other] <- true

                if f <> g && (areApart f g || abs ((normal (k / 3)).Dot(normal (other / 3))) < Sharp) then
                    addOutline k
                elif not layer.IsCoarse && layer.Cells[k / 3] <> layer.Cells[other / 3] then
                    edges.Add corners[k]
                    edges.Add(endOf k)

        Array.iter addOutline (Indices.where corners.Length (fun k -> not isMatched[k]))
        ofParts (outline.ToArray()) (edges.ToArray())
