namespace Sbfem.Core.Formats

open System
open Sbfem.Core
open Sbfem.Core.Meshes

/// A coarse layer for a mesh with more cells than a page can hold, after Rossignac and Borrel (1993): vertices that lie
/// close together become one of them. Only those that edges connect do, so the two faces of a crack stay apart.
module internal Clustering =
    /// The place along Morton's curve through the mesh's box.
    let private code (box: Box) (at: Point) : int64 =
        let spread (axis: int) =
            let mutable bits = int64 (Math.Clamp((at[axis] - box.Min[axis]) / box.Diameter, 0.0, 1.0) * 2097151.0)
            bits <- (bits ||| (bits <<< 32)) &&& 0x1F00000000FFFFL
            bits <- (bits ||| (bits <<< 16)) &&& 0x1F0000FF0000FFL
            bits <- (bits ||| (bits <<< 8)) &&& 0x100F00F00F00F00FL
            bits <- (bits ||| (bits <<< 4)) &&& 0x10C30C30C30C30C3L
            ((bits ||| (bits <<< 2)) &&& 0x1249249249249249L) <<< axis

        spread 0 ||| spread 1 ||| spread 2

    /// For each of some vertices, its box. Boxes are halved until they hold few enough, so a fine region keeps its detail.
    let private boxes (mesh: Mesh) (vertices: int[]) (most: int) : int[] =
        let codes, sorted = vertices |> Array.map (fun v -> code mesh.Extent mesh.Points[v]), Array.copy vertices
        let boxOf, size = Array.create mesh.PointCount -1, max 1 (int (1.5 * float vertices.Length / float most + 0.4))
        Array.Sort(codes, sorted)

        let rec halve (first: int) (last: int) =
            if last - first <= size || codes[first] = codes[last - 1] then
                for i in first .. last - 1 do
                    boxOf[sorted[i]] <- first
            else
                let bit = Numerics.BitOperations.Log2(uint64 (codes[first] ^^^ codes[last - 1]))
                let mutable middle = first

                while (codes[middle] >>> bit) &&& 1L = 0L do
                    middle <- middle + 1

                halve first middle
                halve middle last

        halve 0 sorted.Length
        boxOf

    /// 2 inside the body and 1 on a flat surface; less on an edge, and least at a corner.
    let private flatness (mesh: Mesh) : float[] =
        let sums, counts = Array.create mesh.PointCount Point.Zero, Array.zeroCreate<float> mesh.PointCount

        for f in mesh.BoundaryFacets() do
            let normal = mesh.Sense(f, mesh.CellAt f) * mesh.Facet(f).Middle.Normal.Unit

            for v in mesh.Loops.Span f do
                sums[v] <- sums[v] + normal
                counts[v] <- counts[v] + 1.0

        Array.map2 (fun (sum: Point) count -> if count = 0.0 then 2.0 else sum.Length / count) sums counts

    /// A layer of about `most` points; and for each of those, a cell that has it.
    let coarse (mesh: Mesh) (shown: LayerOf) (most: int) : Layer * int[] =
        let facets =
            match shown with
            | LayerOf.Facets isShown -> Indices.where mesh.FacetCount isShown
            | LayerOf.Cells -> Array.init mesh.FacetCount id

        let cellAt, sets, flat = Array.create mesh.PointCount -1, UnionFind mesh.PointCount, flatness mesh

        for f in facets do
            for v in mesh.Loops.Span f do
                cellAt[v] <- mesh.CellAt f

        let vertices = Indices.where mesh.PointCount (fun v -> cellAt[v] >= 0)
        let boxOf = boxes mesh vertices most

        for f in facets do
            let loop = mesh.Loops.Span f

            for k in 0 .. loop.Length - 1 do
                let next = loop[(k + 1) % loop.Length]
                if boxOf[loop[k]] = boxOf[next] then sets.Union(loop[k], next)

        // The sharpest vertex of each cluster stands for it, which keeps the body's edges and corners.
        let target, leaders = Array.create mesh.PointCount -1, ResizeArray<int>()

        for v in vertices do
            if sets.Find v = v then
                target[v] <- leaders.Count
                leaders.Add v
            else
                target[v] <- target[sets.Find v]
                if flat[v] < flat[leaders[target[v]]] - 1e-3 then leaders[target[v]] <- v

        let builder, known = LayerBuilder(mesh, shown), LongMap most

        let isNew (a: int, b: int, c: int, d: int) =
            let count = known.Count

            known.GetOrAdd(Hash.mix (int64 a) + Hash.mix (int64 b) + Hash.mix (int64 c) + Hash.mix (int64 d), count) =
                count

        for f in facets do
            let loop = mesh.Loops.Span f
            let a, b = target[loop[0]], target[loop[1]]

            if mesh.Dim = 2 && mesh.IsBoundary f then builder.AddLine(f, a, b)

            for side in 2 * f .. 2 * f + 1 do
                let cell = mesh.Sides[side]

                // A cell is a cone from its first vertex over its facets.
                let apex = if cell < 0 then a else target[mesh.Loops.Span(mesh.FacetsOf.Span(cell)[0])[0]]

                if mesh.Dim = 2 && apex <> a && apex <> b && a <> b && isNew (apex, a, b, -1) then
                    builder.AddTriangle(cell, f, apex, a, b)

                for k in 2 .. (if cell < 0 then 0 else loop.Length - 1) do
                    let c, d = target[loop[k - 1]], target[loop[k]]

                    if shown.IsFacets then
                        builder.AddTriangle(cell, f, a, c, d)
                    elif apex <> a && apex <> c && apex <> d && a <> c && a <> d && c <> d && isNew (apex, a, c, d) then
                        builder.AddTetrahedron(cell, apex, a, c, d)

        { builder.Build [| for v in leaders -> mesh.Points[v] |] with IsCoarse = true },
        [| for v in leaders -> cellAt[v] |]
